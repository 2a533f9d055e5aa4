//! What the headings over one column of numbers say: what is counted, when, and where.

use super::kind::Kind;
use crate::cases::{
    time::{Found, Hint, Stamp},
    words::{Meaning, Word, has_digit, is_kind_of_place, says_any, tokens},
};

/// The words for what is tested, visited or handed out.
const ACTIVITIES: &str = "test tests tested tes diperiksa pemeriksaan sampel samples endemis endemic \
                          pe penyelidikan kader jumantik jentik vaksin vaccine doses penyuluhan";

/// What the headings at one depth have in common, over all columns of numbers.
pub struct Level {
    /// How they are read as times.
    pub hint: Hint,
    /// Those that are a single letter, in lower case.
    pub letters: Vec<String>,
}

/// The headings of a column of numbers, taken apart.
#[derive(Default)]
pub struct Caption {
    /// What the numbers are, if the headings say.
    pub kind: Option<Kind>,
    /// The period that they name, if any.
    pub stamp: Stamp,
    /// The kinds of word beside the period, with single letters such as P and M explained.
    pub meaning: Meaning,
    /// The headings that might name a place.
    pub place: String,
    /// Whether they call the column a total.
    pub is_total: bool,
    /// Whether the lowest heading itself says cases, and not only one merged above it.
    pub says_cases: bool,
    /// Whether they hold a word that the vocabulary lacks, such as the name of a rare disease.
    pub has_unknown_word: bool,
}

impl Caption {
    /// Reads a column's headings from the top down. Where two disagree, the lower one usually wins.
    pub fn read(headings: &[&str], levels: &[Level]) -> Self {
        let mut caption = Self::default();
        let mut names: Vec<String> = Vec::new();

        for (depth, (heading, level)) in headings.iter().zip(levels).enumerate() {
            // Take the period out.
            let mut text = heading.to_string();
            if let Some(found) = period_in(heading, level.hint) {
                caption.stamp = found.stamp.or(caption.stamp);
                text = found.rest;
            }

            // The rest may say what is counted.
            let meaning = meaning_of(&text, level);
            let is_activity = counts_activity(&text, meaning);
            let kind = if is_activity {
                Some(Kind::Rate)
            } else {
                Kind::named_by(meaning)
            };
            if !caption.overrules(kind) {
                caption.kind = kind.or(caption.kind);
            }
            caption.meaning = caption.meaning.and(meaning);
            caption.says_cases = kind == Some(Kind::Cases);
            caption.has_unknown_word |= text.len() > 1 && !Meaning::is_known(&text);

            // "Jumlah" is a total, unless it goes on to say of what it is the number.
            caption.is_total |=
                meaning.has(Word::Total) || (meaning.has(Word::Number) && kind.is_none());

            // Or it may name a place, though "Kecamatan" over a row of names is no part of them.
            let is_lowest = depth + 1 == headings.len();
            let is_over_names = !is_lowest && is_kind_of_place(&text);
            if meaning.is_name() && !text.is_empty() && !is_over_names {
                names.push(text);
            }
        }
        caption.place = names.join(" ");

        // Without a number, "Umur" is over ages and not over the count of an age group.
        let has_number = headings.iter().any(|heading| has_digit(heading));
        if caption.kind.is_none() && caption.meaning.has(Word::Age) && !has_number {
            caption.kind = Some(Kind::Age);
        }
        caption
    }

    /// Whether the headings so far hold against a lower one of this kind: "Kasus" under "Malaria"
    /// or under "Meninggal" is not dengue cases. Under "Kasus dan kematian" it is.
    fn overrules(&self, lower: Option<Kind>) -> bool {
        if self.meaning.has(Word::And) {
            return false;
        }

        match (self.kind, lower) {
            (Some(Kind::OtherDisease), Some(Kind::Cases | Kind::Deaths)) => {
                !self.meaning.has(Word::Dengue)
            }
            (Some(Kind::Deaths), Some(Kind::Cases)) => !self.meaning.has(Word::Patients),
            (Some(Kind::Rate), Some(Kind::Cases)) => {
                self.meaning.has(Word::Rate) && !self.meaning.has(Word::Number)
            }
            _ => false,
        }
    }
}

/// Whether a heading that names dengue counts the work against it, as "Dengue tests" does.
fn counts_activity(text: &str, meaning: Meaning) -> bool {
    meaning.has(Word::Dengue)
        && !meaning.has_any(&[Word::Patients, Word::Deaths])
        && says_any(text, ACTIVITIES)
        && !says_any(text, "positif positive confirmed konfirmasi terkonfirmasi")
}

/// The period in a heading, unless what looks like one is part of something else.
fn period_in(heading: &str, hint: Hint) -> Option<Found> {
    let found = Stamp::find(heading, hint)?;
    let meaning = Meaning::of(heading);
    let has_year = found.stamp.year.is_some();

    // "Puskesmas 2" is a name. A single letter, as in "Jan P", is not.
    let is_name = found.rest.len() > 1 && Meaning::of(&found.rest).is_name();

    // "> 15" is an age group.
    let is_age = meaning.has(Word::Age) && !has_year;

    // The number in "denv1" is no week or month, since no word says so.
    let is_other_number = !found.rest.is_empty()
        && !has_year
        && has_digit(heading)
        && !meaning.has_any(&[Word::Week, Word::Month]);

    if is_name || is_age || is_other_number {
        return None;
    }
    Some(found)
}

/// What a heading means among those beside it.
fn meaning_of(text: &str, level: &Level) -> Meaning {
    if let Some(word) = word_of_letter(text, level) {
        return Meaning::only(word);
    }

    // "Kasus L" and "Kasus P" are the cases of each sex.
    let meaning = Meaning::of(text);
    let ends_in_sex = tokens(text)
        .last()
        .is_some_and(|last| last == "l" || last == "p");
    if ends_in_sex && meaning.has_any(&[Word::Cases, Word::Deaths, Word::Population]) {
        meaning.with(Word::Sex)
    } else {
        meaning
    }
}

/// P is "penderita" beside M, "meninggal", but "perempuan" beside L; M is "male" beside F.
fn word_of_letter(text: &str, level: &Level) -> Option<Word> {
    let is_beside = |letter: &str| level.letters.iter().any(|other| other == letter);
    match text.to_lowercase().as_str() {
        "l" | "f" => Some(Word::Sex),
        "p" if is_beside("l") => Some(Word::Sex),
        "m" if is_beside("f") => Some(Word::Sex),
        "p" | "k" => Some(Word::Cases),
        "m" => Some(Word::Deaths),
        _ => None,
    }
}
