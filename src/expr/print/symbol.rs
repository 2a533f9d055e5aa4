//! Names as Typst mathematics: `beta_mh` is a Greek letter with a subscript.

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

/// The name's first part, with the others below it.
fn with_subscripts(name: &str) -> String {
    // A name with a stray underscore, such as `_x`, stays in one piece.
    let parts = parts(name);
    if parts.len() < 2 || parts.contains(&"") {
        return symbol(name);
    }

    let subscripts: Vec<String> = parts[1..].iter().map(|part| symbol(part)).collect();
    format!("{}_({})", symbol(parts[0]), subscripts.join(" comma "))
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
