//! Files that several tests read.

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

/// An official form: titles, merged headings, numbered columns, totals and a signature.
pub const FORM: &str = "\
LAPORAN KASUS DBD KOTA CONTOH
TAHUN 2023

No;Kecamatan;Jumlah Penduduk;Bulan;;;;Jumlah;;IR
;;;Jan;;Peb;;P;M
;;;P;M;P;M
1;2;3;4;5;6;7;8;9;10
1;Utara;12.500;1.200;2;30;0;1.230;2;9,8
2;Selatan;8.000;5;0;-;;5;0;0,6
JUMLAH;;20.500;1.205;2;30;0;1.235;2

Sumber: Dinas Kesehatan
;;;;;Kepala Dinas
";

/// An OpenDocument workbook with a sheet of notes and a sheet for each of two months.
pub fn workbook() -> Vec<u8> {
    let notes = sheet_xml("Catatan", "Diisi tiap bulan");
    let may = sheet_xml("MEI", "Tahun 2024\nDesa,Kasus\nA,1\nB,2");
    let june = sheet_xml("JUNI", "Tahun 2024\nDesa,Kasus\nA,3\nB,4");
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>\
         {notes}{may}{june}\
         </office:spreadsheet></office:body></office:document-content>"
    );

    let entries = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ];
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        zip.start_file(name, stored).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A sheet of OpenDocument, from lines of cells with commas between them.
fn sheet_xml(name: &str, lines: &str) -> String {
    let mut rows = String::new();
    for line in lines.lines() {
        let cells: String = line.split(',').map(cell_xml).collect();
        rows += &format!("<table:table-row>{cells}</table:table-row>");
    }
    format!("<table:table table:name=\"{name}\">{rows}</table:table>")
}

/// A cell of OpenDocument, which is typed as a number if it is one.
fn cell_xml(text: &str) -> String {
    if text.parse::<f64>().is_ok() {
        format!("<table:table-cell office:value-type=\"float\" office:value=\"{text}\"/>")
    } else {
        let paragraph = format!("<text:p>{text}</text:p>");
        format!("<table:table-cell office:value-type=\"string\">{paragraph}</table:table-cell>")
    }
}

/// A register as a clinic keeps it: two tiers of headings, ages under L and P, several dates, a
/// count about each home, rows that are only numbered, a total and a signature. Whatever could tell
/// who somebody is holds "Zq" or "0812".
pub const REGISTER: &str = "\
REGISTER PENDERITA DBD
Petugas : Zqani

No;Nama Penderita;NIK;Umur;;Alamat;Desa;No HP;Tgl Lapor;Tgl Mulai Demam;Tgl Keluar;Kasus DBD serumah;Keadaan Pulang
;;;L;P
1;Budi Zqa;3509000812000001;3;;Jl. Zq 1;Maju;081200000001;16/01/2024;13/01/2024;20/01/2024;2;Sembuh
2;Siti Zqb;3509000812000002;;8 bln;Jl. Zq 2;Jaya;081200000002;17/01/2024;13/01/2024;18/01/2024;0;Meninggal
3;Agus Zqc;3509000812000003;14;;Jl. Zq 3;Maju;081200000003;18/01/2024;15/01/2024;22/01/2024;3;Sembuh
4;Dewi Zqd;3509000812000004;;15;Jl. Zq 4;;081200000004;19/01/2024;16/01/2024;23/01/2024;1;Sembuh
5;Rina Zqe;3509000812000005;;45;Jl. Zq 5;Jaya;081200000005;20/01/2024;;24/01/2024;0;Sembuh
6;Joko Zqf;3509000812000006;44;;Jl. Zq 6;Maju;081200000006;21/01/2024;18/01/1916;25/01/2024;0;Sembuh
7;AGUS ZQC;3509000812000003;14;;Jl. Zq 3;Maju;081200000003;22/01/2024;15/01/2024;22/01/2024;3;Sembuh
8;Wati Zqg;3509000812000008;;61;Jl. Zq 8;Jaya;081200000008;23/01/2024;20/01/2024;27/01/2024;4;Dirawat
9
10
JUMLAH;;;4;4

;;;;;;;;;Kepala Puskesmas
;;;;;;;;;dr. Zqani
";

/// A web page with merged cells, as systems export under the name of a workbook.
pub const PAGE: &str = "<table><tr><td rowspan=2>Kecamatan<td colspan=2>Jan 2024\
<td colspan=2>Feb 2024<tr><td>P<td>M<td>P<td>M<tr><td>A &amp; B<td>1.200<td>1<td>3<td>&nbsp;\
<tr><td>C<td>4<td>0<td>5<td>1</table>";
