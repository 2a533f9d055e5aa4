//! Numbers as English and Indonesian writers type them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeral {
    Plain(f64),
    /// One mark followed by three digits: `1,000` or `2.500` may be a fraction or a thousand.
    Ambiguous {
        mark: char,
        as_decimal: f64,
        as_thousands: f64,
    },
}

/// Reads digits with dots and commas; no sign and no exponent.
pub fn read(text: &str) -> Option<Numeral> {
    if !text
        .bytes()
        .all(|b| b.is_ascii_digit() || b == b'.' || b == b',')
    {
        return None;
    }
    let Some(last) = text.rfind(['.', ',']) else {
        return text.parse().ok().map(Numeral::Plain);
    };
    let mark = char::from(text.as_bytes()[last]);
    let (whole, fraction) = (&text[..last], &text[last + 1..]);
    if whole.contains(mark) {
        return ungroup(text, mark)?.parse().ok().map(Numeral::Plain);
    }
    let other = if mark == '.' { ',' } else { '.' };
    if whole.contains(other) {
        return format!("{}.{fraction}", ungroup(whole, other)?)
            .parse()
            .ok()
            .map(Numeral::Plain);
    }
    let as_decimal = format!("{whole}.{fraction}").parse().ok()?;
    Some(
        match ungroup(text, mark).and_then(|digits| digits.parse().ok()) {
            Some(as_thousands) => Numeral::Ambiguous {
                mark,
                as_decimal,
                as_thousands,
            },
            None => Numeral::Plain(as_decimal),
        },
    )
}

/// The digits, if `mark` parts them into proper groups of three.
fn ungroup(text: &str, mark: char) -> Option<String> {
    let mut groups = text.split(mark);
    let first = groups.next()?;
    let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let proper = (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group));
    proper.then(|| text.replace(mark, ""))
}
