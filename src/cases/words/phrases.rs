//! Words that mean something else together than apart.

use super::{spelling::tokens, vocabulary::Word};

/// What follows "angka" in the name of a rate.
const INDONESIAN_RATES: [&str; 5] = ["kesakitan", "kematian", "insiden", "insidens", "bebas"];

/// What follows 100 in "100k" and its likes.
const THOUSANDS: [&str; 4] = ["k", "rb", "ribu", "000"];

/// The kinds of word that a text's phrases and signs add.
pub fn words_in(text: &str, tokens: &[String]) -> impl Iterator<Item = Word> {
    let pairs = || tokens.windows(2).map(|pair| (&*pair[0], &*pair[1]));
    let is_rate = text.contains(['%', '‰']) || pairs().any(is_rate);
    let is_hospital = pairs().any(|pair| pair == ("rumah", "sakit"));

    let found = [
        (Word::Rate, is_rate),
        (Word::Other, is_rate),
        (Word::Cumulative, pairs().any(is_up_to_now)),
        (Word::Facility, is_hospital),
        (Word::And, text.contains('&')),
    ];
    found
        .into_iter()
        .filter_map(|(word, is_there)| is_there.then_some(word))
}

/// The tokens that keep their own meaning. A "rumah sakit" is neither a house nor an illness, and
/// "Desa Dd" is a village.
pub fn single_words(tokens: &[String]) -> impl Iterator<Item = &str> {
    let token = |at: usize| tokens.get(at).map_or("", String::as_str);
    let is_in_phrase = move |at: usize| {
        let before = at.checked_sub(1).map_or("", token);
        matches!(
            (before, token(at), token(at + 1)),
            (_, "rumah", "sakit")
                | ("rumah", "sakit", _)
                | ("desa" | "kel" | "kec", "dd" | "df", _)
        )
    };

    (0..tokens.len())
        .filter(move |&at| !is_in_phrase(at))
        .map(token)
}

/// Whether a text says per how many people its figures are.
pub fn states_a_scale(text: &str) -> bool {
    let tokens = tokens(text);
    let mut pairs = tokens.windows(2).map(|pair| (&*pair[0], &*pair[1]));
    pairs.any(is_scale)
}

/// As in "angka kesakitan".
fn is_rate(pair: (&str, &str)) -> bool {
    is_scale(pair) || (pair.0 == "angka" && INDONESIAN_RATES.contains(&pair.1))
}

/// As in "per 1000" and "100k".
fn is_scale(pair: (&str, &str)) -> bool {
    match pair {
        ("per", "100" | "1000" | "10000" | "100000" | "capita" | "kapita") => true,
        ("100", next) => THOUSANDS.contains(&next),
        _ => false,
    }
}

/// As in "year to date" and "s/d bulan ini".
fn is_up_to_now(pair: (&str, &str)) -> bool {
    matches!(
        pair,
        ("to", "date")
            | ("so", "far")
            | (
                "d" | "sd" | "dengan" | "sampai" | "hingga",
                "bulan" | "minggu" | "saat"
            )
    )
}
