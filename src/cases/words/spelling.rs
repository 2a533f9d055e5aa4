//! Splitting and comparing texts, whoever typed them.

use unicode_normalization::UnicodeNormalization;

/// Only so many letters of a text are split into words, which bounds the work for a huge cell.
const LETTER_LIMIT: usize = 300;

/// Lower-case words and numbers: `JumlahKasus_2024` is `jumlah`, `kasus`, `2024`.
pub fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut previous = ' ';

    for letter in text.chars().take(LETTER_LIMIT) {
        if letter.is_alphanumeric() {
            match tokens.last_mut() {
                Some(token) if continues(previous, letter) => token.extend(letter.to_lowercase()),
                _ => tokens.push(letter.to_lowercase().collect()),
            }
        }
        previous = letter;
    }
    tokens
}

/// Whether a letter or digit belongs to the same token as the character before it.
fn continues(previous: char, letter: char) -> bool {
    let starts_with_capital = previous.is_lowercase() && letter.is_uppercase();
    previous.is_alphanumeric()
        && previous.is_numeric() == letter.is_numeric()
        && !starts_with_capital
}

/// Whether two texts are equal but for case and the space around them.
pub fn same(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

/// Whether a token is one of these words, which are set apart by spaces.
pub fn is_among(token: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == token)
}

/// Whether any word of a text is one of these, which are set apart by spaces.
pub fn says_any(text: &str, words: &str) -> bool {
    tokens(text).iter().any(|token| is_among(token, words))
}

/// Whether the text holds one of the digits 0 to 9.
pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// A place's name without what varies between typists: case, punctuation, and how a letter is
/// encoded.
pub fn place_key(name: &str) -> String {
    let plain = name.nfkc().collect::<String>().to_lowercase();
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || ".,*'`_".contains(c);
    let words: Vec<&str> = plain
        .split(is_gap)
        .filter(|word| !word.is_empty())
        .collect();

    // A name of nothing but punctuation must not become the empty name.
    if words.is_empty() {
        plain
    } else {
        words.join(" ")
    }
}
