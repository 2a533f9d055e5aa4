//! What a text says, as the set of the kinds of word in it.

use std::{collections::HashMap, sync::LazyLock};

use super::{
    spelling::tokens,
    vocabulary::{VOCABULARY, Word},
};

/// The numbers of an age group are below this.
const AGE_LIMIT: u32 = 100;

/// The words that may stand beside the numbers of an age group.
const AGE_UNITS: [&str; 7] = ["th", "thn", "tahun", "y", "yr", "yrs", "years"];

/// The meaning of each spelling in the vocabulary.
static DICTIONARY: LazyLock<HashMap<&str, Meaning>> = LazyLock::new(|| {
    let mut dictionary: HashMap<&str, Meaning> = HashMap::new();
    for (word, spellings) in VOCABULARY {
        for spelling in spellings.split(' ') {
            let meaning = dictionary.entry(spelling).or_default();
            *meaning = meaning.with(word);
        }
    }
    dictionary
});

/// The kinds of word that a text holds, with one bit for each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Meaning(u32);

impl Meaning {
    /// What a heading, a title or a cell says.
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text);

        // The "tahun" of "5 - 14 tahun" is not a calendar year.
        if is_age_group(text, &tokens) {
            return Self::only(Word::Age);
        }

        let mut meaning = Self::default();
        for token in &tokens {
            if let Some(known) = DICTIONARY.get(token.as_str()) {
                meaning = meaning.and(*known);
            }
        }

        if text.contains('%') {
            meaning.with(Word::Other)
        } else if names_both_sexes(&tokens) {
            meaning.without(Word::Sex).with(Word::Total)
        } else {
            meaning
        }
    }

    /// One kind of word and no other.
    pub fn only(word: Word) -> Self {
        Self(1 << word as u32)
    }

    /// This meaning with one more kind of word.
    pub fn with(self, word: Word) -> Self {
        self.and(Self::only(word))
    }

    /// This meaning with one kind of word taken out.
    fn without(self, word: Word) -> Self {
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

    /// Whether the text could be the name of a place. That may hold a word for a kind of place,
    /// or for a day, as Batang Hari does, but no other known word.
    pub fn is_name(self) -> bool {
        self.without(Word::Region).without(Word::Day) == Self::default()
    }

    /// Whether the text speaks of other figures, and not of cases.
    pub fn is_not_cases(self) -> bool {
        let others = [
            Word::Deaths,
            Word::Population,
            Word::Other,
            Word::OtherDisease,
        ];
        self.has_any(&others) && !self.has(Word::Cases)
    }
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
fn names_both_sexes(tokens: &[String]) -> bool {
    let has = |word: &str| tokens.iter().any(|token| token == word);
    tokens == ["l", "p"] || tokens == ["lk", "pr"] || (has("laki") && has("perempuan"))
}
