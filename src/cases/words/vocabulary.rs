//! The words that headings are made of.

/// A kind of word. The many spellings of each are in the `VOCABULARY`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Cases, patients, or dengue by any of its names.
    Cases,
    /// Those of these words that are about people, and not only about the disease.
    Patients,
    /// Those that name dengue.
    Dengue,
    /// New, as opposed to cumulative.
    New,
    Deaths,
    Population,
    /// A number of something. "Jumlah" is both "number of" and "total".
    Number,
    /// A sum over places, periods or groups.
    Total,
    /// A running total.
    Cumulative,
    /// A rate, a measurement or anything else that is not a count of cases.
    Other,
    /// Those of these words that make a rate or a share.
    Rate,
    /// A code or a serial number.
    Code,
    /// Those of these words that never mean "number of", as "no." may.
    Id,
    /// A sex, or the word for it.
    Sex,
    /// An age group, or the word for age.
    Age,
    /// The word for a disease or a diagnosis, not the name of one.
    Disease,
    /// The name of a disease that is not dengue.
    OtherDisease,
    /// A kind of place, such as a province or a village.
    Region,
    /// A date or a period, of no stated length.
    Date,
    /// The end of a period.
    End,
    /// The making or changing of a record.
    Edited,
    Year,
    Quarter,
    Month,
    Week,
    Day,
    /// A word that joins two subjects.
    And,
    /// A word that adds nothing to a heading, such as "of".
    Filler,

    /// The word for a name.
    Name,
    /// A patient, a relative or a member of staff.
    Person,
    /// A part of an address, or a way to reach someone.
    Contact,
    /// A number that is given to a person, such as the NIK.
    PersonalId,
    Birth,
    /// The beginning of the illness, or its signs.
    Onset,
    /// Coming into care.
    Admission,
    /// Telling the health office.
    Report,
    /// A test or its sample.
    Test,
    /// What comes after the diagnosis, such as discharge or fogging, or has nothing to do with it.
    Later,
    /// How the illness ended.
    Outcome,
    /// How sure or how severe a case is.
    Class,
    /// A remark.
    Remark,
    /// What is measured on one patient.
    Clinical,
    /// What makes a count one about a patient: the household, or earlier illness.
    Around,
    /// A place of care.
    Facility,
    /// What makes a place another than where the patient lives.
    Elsewhere,
}

/// A kind of word with its spellings, which are in lower case and set apart by spaces.
pub type Entry = (Word, &'static str);

/// The words of all tables.
pub const VOCABULARY: &[Entry] = &[
    (
        Word::Cases,
        "positif positive confirmed konfirmasi terkonfirmasi suspek suspect suspected probable \
         infected infections notifications notified reported kejadian kesakitan sakit incidence",
    ),
    (
        Word::Patients,
        "kasus case cases casos penderita pasien patients 病例數 確定病例數",
    ),
    (Word::Dengue, "dbd dd dss dengue dhf df denv berdarah"),
    (Word::New, "new baru novos nuevos"),
    (
        Word::Deaths,
        "meninggal kematian mati mgl wafat death deaths died dead killed fatal fatalities \
         deceased meningal óbito obito obitos óbitos muertes",
    ),
    (
        Word::Population,
        "penduduk pddk pdd populasi population pop",
    ),
    (
        Word::Number,
        "jumlah jml jlh jmlh jum count counts n value nilai banyaknya freq frequency frekuensi",
    ),
    (
        Word::Total,
        "total totals sum subtotal semua all overall keseluruhan nasional national",
    ),
    (
        Word::Cumulative,
        "kumulatif kumulasi akumulasi akumulatif kum cumulative cumul cum cumsum ytd accum \
         accumulated acumulado acumulados running",
    ),
    (
        Word::Other,
        "ratio rasio pct proporsi rata rerata mean average avg median max min suhu temp \
         temperature tavg kelembaban kelembapan humidity hujan rain rainfall precipitation precip \
         angin wind kepadatan density luas lat latitude lon long lng longitude index indeks lag \
         sembuh recovered fogging target ribu ribuan juta thousands millions ditangani prediksi \
         predicted forecast est estimate estimated estimasi perkiraan expected threshold insiden \
         satuan numerator denominator factor multiplier divisor 000",
    ),
    (
        Word::Rate,
        "ir cfr rate rates persen persentase percent percentage abj insidens insidensi incidencia \
         incidência morbidity morbiditas prevalensi prevalence taxa tasa 100000",
    ),
    (Word::Code, "no iso gid fid objectid unnamed"),
    (
        Word::Id,
        "nomor nomer id kode kd code uuid uid geocode pcode codigo código geocodigo",
    ),
    (
        Word::Sex,
        "laki lk pria perempuan pr wanita male female males females kelamin gender sex sexo jk \
         jenkel 性別",
    ),
    (Word::Age, "umur usia age ages aged idade edad 年齡 年齡層"),
    (
        Word::Disease,
        "penyakit disease diseases diagnosis diagnosa diagnose diagnosed didiagnosis dx pathogen \
         icd",
    ),
    (
        Word::OtherDisease,
        "malaria chikungunya cikungunya chik zika diare diarrhoea diarrhea campak measles tifoid \
         typhoid thypoid tifus tipes tb tbc tuberculosis tuberkulosis ispa pneumonia covid \
         leptospirosis kusta leprosy hiv aids rabies hepatitis difteri diphtheria pertusis \
         pertussis tetanus kolera cholera filariasis influenza disentri dysentery hfmd polio \
         meningitis encephalitis rubella",
    ),
    (
        Word::Region,
        "provinsi propinsi prov province kabupaten kab kabkota kabko kota kecamatan kec \
         puskesmas pkm kelurahan kel desa wilayah daerah lokasi region regency district \
         subdistrict city county state area location loc adm admin village municipality municipio \
         município country negara barangay township commune dusun distrik \
         organisation organization organisationunit \
         org orgunit orgunitlevel 居住縣市 居住鄉鎮",
    ),
    (
        Word::Date,
        "tanggal tgl date dates waktu time periode period fecha datetime timestamp dt",
    ),
    (
        Word::End,
        "end ending ended akhir berakhir until sampai selesai",
    ),
    (
        Word::Edited,
        "update updated modified created version versi versao entry entri input timestamp \
         submission submitted",
    ),
    (
        Word::Year,
        "tahun thn year years yr ano año epiyear yyyy 年",
    ),
    (Word::Quarter, "triwulan tw kuartal quarter q"),
    (
        Word::Month,
        "bulan bln month months mes mês yearmonth yyyymm 月",
    ),
    (
        Word::Week,
        "minggu mgg mg pekan week weeks wk w epiweek eweek ew semana yearweek weekofyear 週",
    ),
    (Word::Day, "hari day days"),
    (Word::And, "dan and serta vs"),
    (
        Word::Filler,
        "of the per ke yang orang jiwa demam fever hemorrhagic haemorrhagic number num weekly \
         monthly daily mingguan bulanan harian l p",
    ),
];

/// The further words of a list of patients.
pub const REGISTER_VOCABULARY: &[Entry] = &[
    (
        Word::Name,
        "nama name names nm nome nombre surname firstname lastname fullname inisial initials",
    ),
    (
        Word::Person,
        "pasien patient penderita px paciente ortu tua kk ibu ayah suami wali kepala petugas \
         pelapor kader dokter doctor physician parent guardian mother father officer reporter \
         person",
    ),
    (
        Word::Contact,
        "alamat address addr jalan jl street rt rw telp tlp telepon telpon hp handphone phone \
         telephone tel mobile wa whatsapp email kontak contact nip endereco direccion",
    ),
    (
        Word::PersonalId,
        "nik ktp rm norm mrn medrec rekam cm bpjs jkn epid passport paspor ssn identitas",
    ),
    (
        Word::Birth,
        "lahir birth dob ttl lhr bdate birthdate nac nacimiento born birthday nasc nascimento",
    ),
    (
        Word::Onset,
        "onset donset sakit gejala demam panas symptom symptoms fever illness sintomas síntomas inicio sin 發病日",
    ),
    (
        Word::Admission,
        "masuk mrs dirawat rawat perawatan inap admission admitted admit dadmit hospitalisation \
         hospitalization hospitalised hospitalized kunjungan berobat datang visit consultation \
         consult",
    ),
    (
        Word::Report,
        "lapor laporan dilaporkan pelaporan kdrs report reported reporting notification notified \
         notifikasi notific terima diterima received 通報日",
    ),
    (
        Word::Test,
        "lab laboratorium periksa pemeriksaan tes test tested sampel sample spesimen specimen \
         collection konfirmasi confirmation",
    ),
    (
        Word::Later,
        "keluar pulang krs sembuh bebas discharge discharged recovery recovered outcome pe \
         penyelidikan investigation fogging foging psn larvasidasi rujuk dirujuk travel \
         perjalanan vaksin vaccination",
    ),
    (
        Word::Outcome,
        "outcome kondisi keadaan status luaran keluaran hasil condition disposition evolucao",
    ),
    (
        Word::Class,
        "klasifikasi classification class kriteria kategori category definition result hasil \
         status derajat grade severity",
    ),
    (
        Word::Remark,
        "keterangan ket catatan remark remarks note notes",
    ),
    (
        Word::Clinical,
        "trombosit trombo platelet platelets plt hematokrit hematocrit haematocrit hct ht hb \
         hemoglobin leukosit wbc ns igm igg pcr rdt serotype serotipe bb berat weight los",
    ),
    (
        Word::Around,
        "rumah serumah sekitar keluarga tetangga kontak lingkungan radius lain lainnya tambahan \
         riwayat pernah sebelumnya kali lama pe household house home family neighbour neighbours \
         neighbor neighbors neighbourhood neighborhood nearby contact contacts secondary previous \
         prior past history episodes",
    ),
    (
        Word::Facility,
        "puskesmas pkm faskes fasyankes rs rsud klinik hospital clinic facility",
    ),
    (
        Word::Elsewhere,
        "infected infection infeksi penularan perjalanan travel lahir birth sekolah school kerja \
         work rujukan pelapor reporting",
    ),
];

/// Each narrow kind of word, with the wider kind that its words also are.
pub const WIDER: [(Word, Word); 4] = [
    (Word::Patients, Word::Cases),
    (Word::Dengue, Word::Cases),
    (Word::Rate, Word::Other),
    (Word::Id, Word::Code),
];
