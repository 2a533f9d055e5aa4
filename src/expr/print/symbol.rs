//! Names as Typst mathematics: `beta_mh` is a Greek letter with a subscript.

use crate::expr::{Indexed, is_name};

/// The Greek letters that a name may spell out.
const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi",
    "omega",
];

/// A name as Typst mathematics. A final `*` marks a value at equilibrium.
pub fn typst_name(name: &str) -> String {
    match name.strip_suffix('*') {
        Some(name) => format!("{}^*", with_subscripts(name)),
        None => with_subscripts(name),
    }
}

/// The name's first part, with the others below it, and after them any indices.
fn with_subscripts(name: &str) -> String {
    let Some(Indexed { stem, subscripts }) = Indexed::parse(name) else {
        return symbol(name);
    };

    // In a condition, a level such as `5-14` stands where a name would.
    if !is_name(&stem) && subscripts.is_empty() {
        return subscript(&stem);
    }

    // A name with a stray underscore, such as `_x`, stays in one piece.
    let mut parts = parts(&stem);
    if parts.contains(&"") {
        parts = vec![&stem];
    }

    let own = parts[1..].iter().map(|part| symbol(part));
    let below: Vec<String> = own
        .chain(subscripts.iter().map(|one| subscript(one)))
        .collect();
    if below.is_empty() {
        return symbol(parts[0]);
    }
    format!("{}_({})", symbol(parts[0]), below.join(" comma "))
}

/// An index such as `a + 1`, or a level. A level may be any text, and stays text.
pub(super) fn subscript(text: &str) -> String {
    let is_letter = |text: &str| text.len() == 1 && text.starts_with(char::is_alphabetic);
    if is_letter(text) {
        return symbol(text);
    }

    if let Some(at) = text.find(['+', '-'])
        && is_letter(text[..at].trim())
        && let Ok(shift) = text[at + 1..].trim().parse::<u32>()
    {
        return format!("{} {} {shift}", text[..at].trim(), &text[at..=at]);
    }

    let safe = text.replace(|c: char| c.is_control() || "\\\"".contains(c), "");
    format!("\"{safe}\"")
}

/// Splits a name at its underscores, or failing those before its last digits, as in `I2`.
fn parts(name: &str) -> Vec<&str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name[stem.len()..];

    if name.contains('_') || digits.is_empty() {
        name.split('_').collect()
    } else {
        vec![stem, digits]
    }
}

/// One part of a name. Whatever is not a known letter goes inside quotes, so that it stays text
/// and Typst never runs it.
fn symbol(part: &str) -> String {
    let safe: String = part
        .chars()
        .filter(|c| c.is_alphanumeric() || *c == '_')
        .collect();
    let is_letter = part.len() == 1 && part.starts_with(|c: char| c.is_ascii_alphanumeric());

    if is_letter || is_greek(part) {
        safe
    } else if part.bytes().all(|b| b.is_ascii_digit()) {
        format!("\"{safe}\"")
    } else {
        format!("italic(\"{safe}\")")
    }
}

/// Whether this spells a Greek letter as Typst does: `lambda`, or `Lambda` for the capital.
fn is_greek(part: &str) -> bool {
    GREEK
        .iter()
        .any(|letter| part.eq_ignore_ascii_case(letter) && part[1..] == letter[1..])
}
