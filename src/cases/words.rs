//! What the words of a heading mean, in Indonesian and English.

use unicode_normalization::UnicodeNormalization;

/// A place's name without what varies between typists: case, punctuation, and how a letter is encoded.
pub fn place_key(name: &str) -> String {
    let plain = name.nfkc().collect::<String>().to_lowercase();
    let words: Vec<&str> = plain
        .split(|c: char| c.is_whitespace() || c.is_control() || ".,*'`_".contains(c))
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        plain
    } else {
        words.join(" ")
    }
}

/// A title up to where it starts to say when the file was made, which is not the period of its counts.
pub fn before_file_date(title: &str) -> &str {
    const MARKS: [&str; 11] = [
        "export",
        "generated",
        "printed",
        "download",
        "updated",
        "created",
        "cetak",
        "unduh",
        "ekspor",
        "diperbarui",
        "dibuat",
    ];
    let lower = title.to_ascii_lowercase();
    &title[..MARKS
        .iter()
        .filter_map(|mark| lower.find(mark))
        .min()
        .unwrap_or(title.len())]
}

/// Lower-case words and numbers: `JumlahKasus_2024` is `jumlah`, `kasus`, `2024`.
pub fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut previous = ' ';
    for letter in text.chars().take(300) {
        let is_new = !previous.is_alphanumeric()
            || previous.is_numeric() != letter.is_numeric()
            || (previous.is_lowercase() && letter.is_uppercase());
        if letter.is_alphanumeric() {
            tokens.extend(is_new.then(String::new));
            tokens
                .last_mut()
                .into_iter()
                .for_each(|token| token.extend(letter.to_lowercase()));
        }
        previous = letter;
    }
    tokens
}

pub fn same(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Cases,
    Deaths,
    Population,
    /// "Jumlah" is both "number of" and "total".
    Number,
    Total,
    Cumulative,
    /// A rate, a measurement or anything else that is not a count of cases.
    Other,
    Code,
    Sex,
    Age,
    Disease,
    OtherDisease,
    Region,
    Date,
    End,
    Year,
    Quarter,
    Month,
    Week,
    Day,
}

const VOCABULARY: [(Word, &str); 20] = [
    (
        Word::Cases,
        "kasus case cases casos casos penderita pasien patients dbd dd dss dengue dhf df denv positif positive confirmed konfirmasi terkonfirmasi suspek suspect suspected probable infected infections notifications notified reported kejadian kesakitan sakit incidence",
    ),
    (
        Word::Deaths,
        "meninggal kematian mati mgl wafat death deaths died dead killed fatal fatalities obitos muertes",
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
        "ir cfr rate ratio rasio persen persentase percent pct proporsi rata rerata mean average avg median max min suhu temp temperature tavg kelembaban kelembapan humidity hujan rain rainfall precipitation precip angin wind abj kepadatan density luas lat latitude lon long lng longitude index indeks lag sembuh recovered fogging target ribu ribuan 100000 000 ditangani prediksi predicted forecast insiden insidensi satuan",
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
        "malaria chikungunya cikungunya zika diare diarrhoea diarrhea campak measles tifoid typhoid tb tbc ispa pneumonia covid leptospirosis kusta hiv rabies",
    ),
    (
        Word::Region,
        "provinsi propinsi prov province kabupaten kab kabkota kabko kota kecamatan kec puskesmas pkm kelurahan desa wilayah daerah lokasi region regency district subdistrict city county state area location loc adm admin village municipality municipio country negara",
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

/// The kinds of word that a text holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Meaning(u32);

impl Meaning {
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text);
        let known = VOCABULARY.iter().filter(|(_, words)| {
            words
                .split(' ')
                .any(|word| tokens.iter().any(|token| token == word))
        });
        let meaning = known.fold(Self::default(), |meaning, (word, _)| meaning.with(*word));
        // "<1 th", "5 - 14 tahun", "45+".
        let numbers: Vec<u32> = tokens
            .iter()
            .filter_map(|token| token.parse().ok())
            .collect();
        let is_span = !numbers.is_empty()
            && numbers.iter().all(|number| *number < 100)
            && (text.contains(['<', '>', '+', '≥', '≤'])
                || (numbers.len() == 2 && text.contains(['-', '–'])));
        let is_age = is_span
            && tokens.iter().all(|token| {
                token.parse::<u32>().is_ok()
                    || ["th", "thn", "tahun", "y", "yr", "yrs", "years"].contains(&token.as_str())
            });
        match () {
            () if is_age => Self::default().with(Word::Age),
            () if text.contains('%') => meaning.with(Word::Other),
            () if tokens == ["l", "p"]
                || tokens == ["lk", "pr"]
                || (tokens.contains(&"laki".to_owned())
                    && tokens.contains(&"perempuan".to_owned())) =>
            {
                Self(meaning.0 & !(1 << Word::Sex as u32)).with(Word::Total)
            }
            () => meaning,
        }
    }

    pub fn with(self, word: Word) -> Self {
        Self(self.0 | 1 << word as u32)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, word: Word) -> bool {
        self.0 & 1 << word as u32 != 0
    }

    pub fn has_any(self, words: &[Word]) -> bool {
        words.iter().any(|word| self.has(*word))
    }

    /// It could be the name of a place.
    pub fn is_name(self) -> bool {
        self.0 & !Self::default().with(Word::Region).with(Word::Day).0 == 0
    }

    pub fn is_not_cases(self) -> bool {
        self.has_any(&[
            Word::Deaths,
            Word::Population,
            Word::Other,
            Word::OtherDisease,
        ]) && !self.has(Word::Cases)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    Total,
    /// A mean, a rate or the like.
    Other,
}

/// Whether a row with this label sums up other rows.
pub fn summary(label: &str) -> Option<Summary> {
    let tokens = tokens(label);
    let is = |token: Option<&String>, words: &str| {
        token.is_some_and(|token| words.split(' ').any(|word| word == token))
    };
    let joined = tokens.concat();
    if is(
        tokens.first(),
        "total totals jumlah jml jlh subtotal grand semua seluruh keseluruhan",
    ) || is(tokens.last(), "total")
        || is(Some(&joined), "total jumlah all sum overall 合計 總計")
    {
        return Some(Summary::Total);
    }
    (is(
        tokens.first(),
        "rerata average mean median cfr incidence persentase",
    ) || joined.starts_with("ratarata")
        || joined.starts_with("angkakesakitan")
        || is(Some(&joined), "ir max min"))
    .then_some(Summary::Other)
}
