//! The words that headings are made of.

/// A kind of word. The many spellings of each are in the `VOCABULARY`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Cases, patients, or dengue by any of its names.
    Cases,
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
    /// A code or a serial number.
    Code,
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
    /// The end of a period, or the day on which a record was changed.
    End,
    Year,
    Quarter,
    Month,
    Week,
    Day,
}

/// Each kind of word with its spellings, which are in lower case and set apart by spaces.
pub const VOCABULARY: [(Word, &str); 20] = [
    (
        Word::Cases,
        "kasus case cases casos casos penderita pasien patients dbd dd dss dengue dhf df denv \
         positif positive confirmed konfirmasi terkonfirmasi suspek suspect suspected probable \
         infected infections notifications notified reported kejadian kesakitan sakit incidence",
    ),
    (
        Word::Deaths,
        "meninggal kematian mati mgl wafat death deaths died dead killed fatal fatalities \
         obitos muertes",
    ),
    (
        Word::Population,
        "penduduk pddk pdd populasi population pop",
    ),
    (
        Word::Number,
        "jumlah jml jlh jmlh count counts n value nilai banyaknya",
    ),
    (
        Word::Total,
        "total totals sum subtotal semua all overall keseluruhan nasional national",
    ),
    (
        Word::Cumulative,
        "kumulatif kumulasi akumulasi cumulative cum cumsum ytd",
    ),
    (
        Word::Other,
        "ir cfr rate ratio rasio persen persentase percent pct proporsi rata rerata mean \
         average avg median max min suhu temp temperature tavg kelembaban kelembapan humidity \
         hujan rain rainfall precipitation precip angin wind abj kepadatan density luas lat \
         latitude lon long lng longitude index indeks lag sembuh recovered fogging target ribu \
         ribuan 100000 000 ditangani prediksi predicted forecast insiden insidensi satuan",
    ),
    (
        Word::Code,
        "no nomor id kode kd code iso uuid gid fid objectid unnamed geocode",
    ),
    (
        Word::Sex,
        "laki lk pria perempuan pr wanita male female males females kelamin gender sex jk",
    ),
    (Word::Age, "umur usia age ages aged"),
    (
        Word::Disease,
        "penyakit disease diseases diagnosis diagnosa pathogen",
    ),
    (
        Word::OtherDisease,
        "malaria chikungunya cikungunya zika diare diarrhoea diarrhea campak measles tifoid \
         typhoid tb tbc ispa pneumonia covid leptospirosis kusta hiv rabies",
    ),
    (
        Word::Region,
        "provinsi propinsi prov province kabupaten kab kabkota kabko kota kecamatan kec \
         puskesmas pkm kelurahan desa wilayah daerah lokasi region regency district subdistrict \
         city county state area location loc adm admin village municipality municipio country \
         negara",
    ),
    (
        Word::Date,
        "tanggal tgl date dates waktu time periode period fecha datetime timestamp",
    ),
    (
        Word::End,
        "end ending akhir until sampai selesai update updated modified created",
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
];
