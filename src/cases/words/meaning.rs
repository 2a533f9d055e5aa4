//! What a text says, as the set of the kinds of word in it.

use std::{collections::HashMap, sync::LazyLock};

use super::{
    phrases,
    spelling::{has_digit, tokens},
    vocabulary::{REGISTER_VOCABULARY, VOCABULARY, WIDER, Word},
};

/// The numbers of an age group are below this.
const AGE_LIMIT: u32 = 100;

/// The words that may stand beside the numbers of an age group.
const AGE_UNITS: [&str; 7] = ["th", "thn", "tahun", "y", "yr", "yrs", "years"];

/// The kinds of word that the name of a place does not hold. It may hold a word for a kind of
/// place, or for a day, as Batang Hari does.
const NOT_IN_NAMES: [Word; 18] = [
    Word::Cases,
    Word::Deaths,
    Word::Population,
    Word::Number,
    Word::Total,
    Word::Cumulative,
    Word::Other,
    Word::Code,
    Word::Sex,
    Word::Age,
    Word::Disease,
    Word::OtherDisease,
    Word::Date,
    Word::End,
    Word::Year,
    Word::Quarter,
    Word::Month,
    Word::Week,
];

/// The kinds of word that programs write in one with another word, as in `tglsakit`, `periodname`
/// and `isoweek`.
const COMPOUNDING: [Word; 6] = [
    Word::Date,
    Word::Week,
    Word::Year,
    Word::Name,
    Word::Code,
    Word::Patients,
];

/// The meaning of each spelling in the vocabulary.
static DICTIONARY: LazyLock<HashMap<&str, Meaning>> = LazyLock::new(|| {
    let mut dictionary: HashMap<&str, Meaning> = HashMap::new();
    for &(word, spellings) in VOCABULARY.iter().chain(REGISTER_VOCABULARY) {
        let wider = WIDER.iter().find(|(narrow, _)| *narrow == word);
        let wider = wider.map_or(word, |(_, wider)| *wider);

        for spelling in spellings.split(' ') {
            let meaning = dictionary.entry(spelling).or_default();
            *meaning = meaning.with(word).with(wider);
        }
    }
    dictionary
});

/// The kinds of word that a text holds, with one bit for each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Meaning(u64);

impl Meaning {
    /// What a heading, a title or a cell says.
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text);

        // The "tahun" of "5 - 14 tahun" is not a calendar year.
        if is_age_group(text, &tokens) {
            return Self::only(Word::Age);
        }

        let mut meaning = phrases::words_in(text, &tokens).fold(Self::default(), Self::with);
        for token in phrases::single_words(&tokens) {
            meaning = meaning.and(Self::of_token(token));
        }

        if names_both_sexes(&tokens) && !meaning.has(Word::Other) {
            meaning.without(Word::Sex).with(Word::Total)
        } else {
            meaning
        }
    }

    /// What one lower-case word says, which may be two known words without a space.
    fn of_token(token: &str) -> Self {
        if let Some(known) = DICTIONARY.get(token) {
            return *known;
        }

        let known = |part: &str| DICTIONARY.get(part).filter(|_| part.len() > 1);
        for (at, _) in token.char_indices() {
            let (first, rest) = token.split_at(at);
            if let Some(first) = known(first)
                && let Some(second) = known(rest.strip_prefix("of").unwrap_or(rest))
                && first.and(*second).has_any(&COMPOUNDING)
            {
                return first.and(*second);
            }
        }
        Self::default()
    }

    /// Whether each word of a text is a number, or of one of these kinds.
    pub fn is_all(text: &str, words: &[Word]) -> bool {
        let is_allowed =
            |token: &String| token.parse::<u64>().is_ok() || Self::of_token(token).has_any(words);
        tokens(text).iter().all(is_allowed)
    }

    /// Whether each word of a text is a number or is in the vocabulary.
    pub fn is_known(text: &str) -> bool {
        let is_known = |token: &String| {
            token.parse::<u64>().is_ok() || Self::of_token(token) != Self::default()
        };
        tokens(text).iter().all(is_known)
    }

    /// One kind of word and no other.
    pub fn only(word: Word) -> Self {
        Self(1 << word as u64)
    }

    /// This meaning with one more kind of word.
    pub fn with(self, word: Word) -> Self {
        self.and(Self::only(word))
    }

    /// This meaning with one kind of word taken out.
    pub fn without(self, word: Word) -> Self {
        Self(self.0 & !Self::only(word).0)
    }

    /// What two texts say together.
    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the text holds a word of this kind.
    pub fn has(self, word: Word) -> bool {
        self.0 & Self::only(word).0 != 0
    }

    /// Whether the text holds a word of any of these kinds.
    pub fn has_any(self, words: &[Word]) -> bool {
        words.iter().any(|word| self.has(*word))
    }

    /// Whether the text could be the name of a place.
    pub fn is_name(self) -> bool {
        !self.has_any(&NOT_IN_NAMES)
    }

    /// Whether the text speaks of other figures, and not of dengue cases.
    pub fn is_not_cases(self) -> bool {
        let only_deaths = self.has(Word::Deaths) && !self.has_any(&[Word::Patients, Word::And]);
        let only_other_disease = self.has(Word::OtherDisease) && !self.has(Word::Dengue);
        let only_figures =
            self.has_any(&[Word::Deaths, Word::Population, Word::Other]) && !self.has(Word::Cases);

        only_deaths || only_other_disease || only_figures
    }
}

/// Whether every word of a text is a kind of place, as in "Kabupaten/Kota".
pub fn is_kind_of_place(text: &str) -> bool {
    Meaning::of(text).has(Word::Region)
        && !has_digit(text)
        && Meaning::is_all(text, &[Word::Region])
}

/// Whether the text is an age group, such as `<1 th`, `5 - 14 tahun` or `45+`.
fn is_age_group(text: &str, tokens: &[String]) -> bool {
    let mut ages = 0;
    for token in tokens {
        match token.parse::<u32>() {
            Ok(number) if number < AGE_LIMIT => ages += 1,
            Err(_) if AGE_UNITS.contains(&token.as_str()) => {}
            _ => return false,
        }
    }

    let is_open_ended = ages > 0 && text.contains(['<', '>', '+', '≥', '≤']);
    let is_range = ages == 2 && text.contains(['-', '–']);
    is_open_ended || is_range
}

/// Whether the words are those of men and women together, as in "L+P", which makes a total.
pub(super) fn names_both_sexes(tokens: &[String]) -> bool {
    let has = |word: &str| tokens.iter().any(|token| token == word);
    tokens == ["l", "p"] || tokens == ["lk", "pr"] || (has("laki") && has("perempuan"))
}
