//! Users' text, made safe and short enough to show.

/// Stands where text was cut.
const ELLIPSIS: &str = "...";

/// How many names a listing shows, and how many letters of each.
const LISTED_NAMES: usize = 14;
const LISTED_LETTERS: usize = 60;

/// One line of text with nothing in it that a terminal would obey or that reorders its neighbours.
pub fn inert(text: &str) -> String {
    text.chars().map(harmless).collect()
}

fn harmless(c: char) -> char {
    match c {
        // Breaks and tabs.
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        // Changes of writing direction.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '?',
        // Not allowed in XML, and so not in a figure.
        '\u{fffe}' | '\u{ffff}' => '?',
        c if c.is_control() => '?',
        c => c,
    }
}

/// At most `limit` characters, with a mark where the rest was cut.
pub fn excerpt(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        return text.to_owned();
    }

    let kept = limit.saturating_sub(ELLIPSIS.len());
    text.chars().take(kept).collect::<String>() + ELLIPSIS
}

/// Names in a row, cut short when there are too many to read.
pub fn listing<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    listing_up_to(LISTED_NAMES, names)
}

/// The same, with room for so many.
pub fn listing_up_to<T: AsRef<str>>(most: usize, names: impl IntoIterator<Item = T>) -> String {
    let mut shown = Vec::new();
    for name in names {
        if shown.len() == most {
            shown.push(ELLIPSIS.to_owned());
            break;
        }
        shown.push(excerpt(name.as_ref(), LISTED_LETTERS));
    }
    shown.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_made_harmless() {
        assert_eq!(inert("a\x1b[31m\u{9b}b\nc"), "a?[31m?b c");
    }
}
