//! The ways in which people write the names of Indonesia's places.
//!
//! Both sides of a match go through these tables, so they do no harm to other countries' names.

/// What a name says that it is the name of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Province,
    /// A kabupaten.
    Regency,
    /// A kota.
    City,
    /// A kecamatan.
    Subdistrict,
    /// A kelurahan or a desa.
    Village,
    /// A puskesmas, which stands for the area that it serves.
    Clinic,
}

impl Kind {
    /// The kind that stands for all those of the same tier of government.
    pub fn tier(self) -> Self {
        match self {
            Self::City => Self::Regency,
            other => other,
        }
    }
}

/// The words before a name, with the kind that they state. Longer ones come first.
pub const LEADING: &[(&str, Option<Kind>)] = &[
    ("daerah khusus ibu kota", Some(Kind::Province)),
    ("daerah khusus ibukota", Some(Kind::Province)),
    ("daerah khusus", Some(Kind::Province)),
    ("daerah istimewa", Some(Kind::Province)),
    ("d istimewa", Some(Kind::Province)),
    ("special capital region", Some(Kind::Province)),
    ("special region", Some(Kind::Province)),
    ("dki", Some(Kind::Province)),
    ("dkj", Some(Kind::Province)),
    ("dk", Some(Kind::Province)),
    ("di", Some(Kind::Province)),
    ("provinsi", Some(Kind::Province)),
    ("propinsi", Some(Kind::Province)),
    ("province", Some(Kind::Province)),
    ("prov", Some(Kind::Province)),
    ("prop", Some(Kind::Province)),
    ("kabupaten", Some(Kind::Regency)),
    ("kab", Some(Kind::Regency)),
    ("regency", Some(Kind::Regency)),
    ("kota madya", Some(Kind::City)),
    ("kotamadya", Some(Kind::City)),
    ("kodya", Some(Kind::City)),
    ("kota", Some(Kind::City)),
    ("city", Some(Kind::City)),
    ("kecamatan", Some(Kind::Subdistrict)),
    ("kec", Some(Kind::Subdistrict)),
    ("distrik", Some(Kind::Subdistrict)),
    ("kelurahan", Some(Kind::Village)),
    ("kel", Some(Kind::Village)),
    ("desa", Some(Kind::Village)),
    ("uptd puskesmas", Some(Kind::Clinic)),
    ("upt puskesmas", Some(Kind::Clinic)),
    ("puskesmas", Some(Kind::Clinic)),
    ("pkm", Some(Kind::Clinic)),
    ("district", None),
];

/// The words after a name, likewise.
pub const TRAILING: &[(&str, Option<Kind>)] = &[
    ("special capital region", Some(Kind::Province)),
    ("special region", Some(Kind::Province)),
    ("province", Some(Kind::Province)),
    ("regency", Some(Kind::Regency)),
    ("kabupaten", Some(Kind::Regency)),
    ("kab", Some(Kind::Regency)),
    ("city", Some(Kind::City)),
    ("kota", Some(Kind::City)),
    ("district", None),
];

/// Words that tell no two places apart.
pub const IDLE: [&str; 7] = [
    "administrasi",
    "administratif",
    "administrative",
    "adm",
    "of",
    "dan",
    "and",
];

/// Single words, each with its usual form.
pub const WORDS: &[(&str, &str)] = &[
    ("kep", "kepulauan"),
    ("peg", "pegunungan"),
    ("tj", "tanjung"),
    ("tg", "tanjung"),
    ("sumatra", "sumatera"),
    ("java", "jawa"),
    ("moluccas", "maluku"),
    ("celebes", "sulawesi"),
    ("borneo", "kalimantan"),
    ("i", "1"),
    ("ii", "2"),
    ("iii", "3"),
    ("iv", "4"),
    ("v", "5"),
];

/// What English puts before a name, and Indonesian after it. Longer ones come first.
pub const DIRECTIONS: &[(&str, &str)] = &[
    ("south east", "tenggara"),
    ("south west", "baratdaya"),
    ("southeast", "tenggara"),
    ("southwest", "baratdaya"),
    ("north", "utara"),
    ("south", "selatan"),
    ("east", "timur"),
    ("west", "barat"),
    ("central", "tengah"),
    ("highland", "pegunungan"),
];

/// Each province's name without spaces, with its abbreviations and its older names.
pub const PROVINCES: &[(&str, &str)] = &[
    ("aceh", "nad nanggroeacehdarussalam nangroeacehdarussalam"),
    ("sumaterautara", "sumut"),
    ("sumaterabarat", "sumbar"),
    ("sumateraselatan", "sumsel"),
    ("kepulauanriau", "kepri"),
    (
        "kepulauanbangkabelitung",
        "babel kepulauanbabel bangkabelitung",
    ),
    ("jakarta", "dki dkj dkijakarta jakartaraya"),
    ("jawabarat", "jabar"),
    ("jawatengah", "jateng"),
    ("jawatimur", "jatim"),
    ("yogyakarta", "diy diyogyakarta"),
    ("nusatenggarabarat", "ntb"),
    ("nusatenggaratimur", "ntt"),
    ("kalimantanbarat", "kalbar"),
    ("kalimantantengah", "kalteng"),
    ("kalimantanselatan", "kalsel"),
    ("kalimantantimur", "kaltim"),
    ("kalimantanutara", "kaltara"),
    ("sulawesiutara", "sulut"),
    ("sulawesitengah", "sulteng"),
    ("sulawesiselatan", "sulsel"),
    ("sulawesitenggara", "sultra"),
    ("sulawesibarat", "sulbar"),
    ("malukuutara", "malut"),
    ("papua", "irianjaya"),
    ("papuabarat", "pabar irianjayabarat"),
];

/// The same for other places.
pub const OTHER_NAMES: &[(&str, &str)] = &[
    ("yogyakarta", "yogya jogja jogjakarta jogyakarta"),
    ("jakartapusat", "jakpus jakartatengah"),
    ("jakartautara", "jakut"),
    ("jakartabarat", "jakbar"),
    ("jakartaselatan", "jaksel"),
    ("jakartatimur", "jaktim"),
    ("kepulauanseribu", "kepulauanthousand pulauseribu"),
    ("tangerangselatan", "tangsel"),
    ("surakarta", "solo"),
    ("toba", "tobasamosir tobasa"),
    ("pasangkayu", "mamujuutara"),
    ("kepulauantanimbar", "malukutenggarabarat"),
    ("kepulauanselayar", "selayar"),
    ("kepulauanyapen", "yapenwaropen"),
    ("sijunjung", "sawahluntosijunjung"),
    ("padangsidimpuan", "padangsidempuan"),
    ("limapuluhkota", "limapuluhkoto 50kota"),
    ("pangkajenekepulauan", "pangkep"),
    ("sidenrengrappang", "sidrap"),
    ("polewalimandar", "polman"),
    (
        "kepulauansiautagulandangbiaro",
        "sitaro kepulauansitaro siautagulandangbiaro",
    ),
    ("ogankomeringulu", "oku"),
    ("ogankomeringulutimur", "okutimur"),
    ("ogankomeringuluselatan", "okuselatan"),
    ("ogankomeringilir", "oki"),
    ("penukalabablematangilir", "pali"),
    ("makassar", "makasar ujungpandang"),
];

/// Regencies that gave up a name which another place still has, each with its present one.
pub const RENAMED_REGENCIES: &[(&str, &str)] = &[("pontianak", "mempawah"), ("pasir", "paser")];

/// The names that belong to both a regency and a city.
pub const SHARED: &str = "bandung banjar bekasi bima blitar bogor cirebon gorontalo jayapura \
    kediri kupang madiun magelang malang mojokerto pasuruan pekalongan probolinggo semarang serang \
    solok sorong sukabumi tangerang tasikmalaya tegal";
