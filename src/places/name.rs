//! A place's name, apart from how it is spelt.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::spellings::{
    DIRECTIONS, IDLE, Kind, LEADING, OTHER_NAMES, PROVINCES, RENAMED_REGENCIES, SHARED, TRAILING,
    WORDS,
};

/// Only so many letters of a text are read, which bounds the work for a huge one.
const LETTER_LIMIT: usize = 200;

/// A name that a narrow field has cut short lacks at most so many letters.
const MOST_LOST_LETTERS: usize = 2;
/// What is left has at least so many, and its last word does too. "Ilir Barat I" is whole.
const SHORTEST_CUT_NAME: usize = 10;
const SHORTEST_CUT_WORD: usize = 5;

/// One way to read a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reading {
    pub kind: Option<Kind>,
    /// The name itself in its usual form: lower case, without spaces.
    pub core: String,
}

/// How well two names agree. The better sorts last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    /// One of them does not say what kind of place it is.
    Core,
    CoreAndKind,
}

/// All the ways to read a name. "Kota Baru" is a city called Baru, or the regency of Kotabaru.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// The likeliest first. There are none if the text has no letters or digits.
    pub readings: Vec<Reading>,
    may_be_cut: bool,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let words = words(text);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let Some(last) = words.last() else {
            return Self::default();
        };

        let mut readings = Vec::from_iter(without_kind(&words));
        readings.push(Reading::new(None, &words));

        let is_long = |text: &str, least: usize| text.chars().count() >= least;
        let may_be_cut = is_long(last, SHORTEST_CUT_WORD)
            && is_long(&readings[0].core, SHORTEST_CUT_NAME)
            && last.chars().all(char::is_alphabetic);
        Self {
            readings,
            may_be_cut,
        }
    }

    /// The kind that the name states.
    pub fn kind(&self) -> Option<Kind> {
        self.readings.first()?.kind
    }

    /// The name of a place whose kind is known from elsewhere.
    pub fn of_kind(mut self, kind: Option<Kind>) -> Self {
        let Some(kind) = kind else { return self };

        self.readings
            .retain(|reading| reading.kind.is_none_or(|own| own == kind));
        for reading in &mut self.readings {
            reading.settle(kind);
        }
        self
    }

    /// Whether it is one of the names of both a regency and a city, and does not say which.
    pub fn is_bare_and_shared(&self) -> bool {
        let is_shared = |own: &Reading| SHARED.split(' ').any(|name| name == own.core);
        self.kind().is_none() && self.readings.first().is_some_and(is_shared)
    }

    /// `None` if the two cannot be the same place.
    pub fn agreement(&self, other: &Self) -> Option<Agreement> {
        let agreements = self.pairs(other).filter(|(a, b)| a.core == b.core);
        agreements
            .map(|(a, b)| match a.kind.and(b.kind) {
                Some(_) => Agreement::CoreAndKind,
                None => Agreement::Core,
            })
            .max()
    }

    /// Whether this is the other name without its last letters, as "Sulawesi Selata" is.
    pub fn is_cut_from(&self, other: &Self) -> bool {
        let is_start = |(cut, whole): (&Reading, &Reading)| {
            let lost = whole.core.strip_prefix(&cut.core);
            lost.is_some_and(|lost| {
                lost.len() <= MOST_LOST_LETTERS && lost.chars().all(char::is_alphabetic)
            })
        };
        self.may_be_cut && self.pairs(other).any(is_start)
    }

    /// The fewest letters that must change to make this name the other.
    pub fn distance(&self, other: &Self) -> usize {
        let distances = self
            .pairs(other)
            .map(|(a, b)| strsim::levenshtein(&a.core, &b.core));
        distances.min().unwrap_or(usize::MAX)
    }

    /// The readings of the two that do not state different kinds.
    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Reading, &'a Reading)> {
        let own = self.readings.iter();
        own.flat_map(|a| other.readings.iter().map(move |b| (a, b)))
            .filter(|(a, b)| a.kind.zip(b.kind).is_none_or(|(a, b)| a == b))
    }
}

impl Reading {
    fn new(kind: Option<Kind>, words: &[&str]) -> Self {
        let core = in_indonesian_order(words);
        let usual = |table: &[(&'static str, &str)]| {
            let mut rows = table.iter();
            let row = rows.find(|(_, others)| others.split(' ').any(|other| other == core))?;
            Some(row.0.to_owned())
        };

        let may_be_province = kind.is_none_or(|kind| kind == Kind::Province);
        let province = usual(PROVINCES).filter(|_| may_be_province);
        let kind = kind.or(province.as_ref().map(|_| Kind::Province));

        let mut reading = Self {
            kind: None,
            core: province.or_else(|| usual(OTHER_NAMES)).unwrap_or(core),
        };
        if let Some(kind) = kind {
            reading.settle(kind);
        }
        reading
    }

    fn settle(&mut self, kind: Kind) {
        self.kind = Some(kind);

        let renamed = RENAMED_REGENCIES.iter().find(|(old, _)| *old == self.core);
        if let (Kind::Regency, Some((_, present))) = (kind, renamed) {
            self.core = (*present).to_owned();
        }
    }
}

/// The kind that a text is the word for, as "Kabupaten" and "Kota Administrasi" are.
pub fn kind_called(text: &str) -> Option<Kind> {
    let phrase = words(text).join(" ");
    let (_, kind) = LEADING.iter().find(|(own, _)| *own == phrase)?;
    *kind
}

/// The words that tell, in lower case and without accents.
pub fn words(text: &str) -> Vec<String> {
    // Marks are accents only on Latin letters. In other scripts they are parts of the spelling.
    let mut plain = String::new();
    for letter in text.chars().take(LETTER_LIMIT).nfkd() {
        let is_accent = plain.ends_with(|last: char| last.is_ascii()) && is_combining_mark(letter);
        if !is_accent && !matches!(letter, '\'' | '’' | '`') {
            plain.extend(letter.to_lowercase());
        }
    }

    // The letters of "D.K.I." make one word.
    let is_gap = |letter: char| !letter.is_alphanumeric() && !is_combining_mark(letter);
    let mut words: Vec<String> = Vec::new();
    let mut follows_initial = false;
    for word in plain.split(is_gap).filter(|word| !word.is_empty()) {
        let is_initial = word.len() == 1 && word.chars().all(char::is_alphabetic);
        match words.last_mut() {
            Some(last) if is_initial && follows_initial => last.push_str(word),
            _ => words.push(word.to_owned()),
        }
        follows_initial = is_initial;
    }

    words.retain(|word| !IDLE.contains(&word.as_str()));
    words
}

/// The reading of a name that has a word for its kind before or after it.
fn without_kind(words: &[&str]) -> Option<Reading> {
    if let Some((kind, rest)) = after_one_of(LEADING, words) {
        // Only a province has two titles, as in "Provinsi DKI Jakarta".
        let second = after_one_of(LEADING, rest);
        let second = second.filter(|(own, _)| *own == kind && kind == Some(Kind::Province));
        return Some(Reading::new(kind, second.map_or(rest, |(_, rest)| rest)));
    }

    TRAILING.iter().find_map(|(phrase, kind)| {
        let phrase: Vec<&str> = phrase.split(' ').collect();
        let rest = words.strip_suffix(&phrase[..])?;
        (!rest.is_empty()).then(|| Reading::new(*kind, rest))
    })
}

/// What the first phrase means with which the words begin, and the words that follow it.
fn after_one_of<'a, T: Copy>(
    phrases: &[(&str, T)],
    words: &'a [&'a str],
) -> Option<(T, &'a [&'a str])> {
    phrases.iter().find_map(|(phrase, meaning)| {
        let mut rest = words;
        for wanted in phrase.split(' ') {
            rest = rest.split_first().filter(|(own, _)| **own == wanted)?.1;
        }
        (!rest.is_empty()).then_some((*meaning, rest))
    })
}

/// The usual form of each word, joined: "West Java" is `jawabarat`, and "Riau Islands" is
/// `kepulauanriau`.
fn in_indonesian_order(words: &[&str]) -> String {
    let (direction, words) = after_one_of(DIRECTIONS, words).unwrap_or(("", words));
    let (islands, words) = match words {
        [rest @ .., "islands"] if !rest.is_empty() => ("kepulauan", rest),
        _ => ("", words),
    };

    let mut core = islands.to_owned();
    for word in words {
        let usual = WORDS.iter().find(|(own, _)| own == word);
        core += usual.map_or(*word, |(_, usual)| usual);
    }
    core + direction
}
