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
