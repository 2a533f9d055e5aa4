//! Numbers as English and Indonesian writers type them.
//!
//! English has `1,234.5` where Indonesian has `1.234,5`. So a dot and a comma can each be the
//! decimal mark or part the thousands, and only the shape of the number can tell which.

/// What a run of digits and marks can mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeral {
    /// It can be read in one way only.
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

    // Only the last mark can be the decimal one.
    let Some(last) = text.rfind(['.', ',']) else {
        return plain(text);
    };
    let mark = char::from(text.as_bytes()[last]);
    let whole = &text[..last];
    let fraction = &text[last + 1..];

    // A mark that is repeated parts thousands: 2.345.851.
    if whole.contains(mark) {
        return plain(&ungroup(text, mark)?);
    }

    // Where both marks occur, the first parts thousands: 1.234,5.
    let other = if mark == '.' { ',' } else { '.' };
    if whole.contains(other) {
        let whole = ungroup(whole, other)?;
        return plain(&format!("{whole}.{fraction}"));
    }

    // A single mark is decimal, but may also part thousands if the digits are grouped so.
    let as_decimal = format!("{whole}.{fraction}").parse().ok()?;
    let as_thousands = ungroup(text, mark).and_then(|digits| digits.parse().ok());
    match as_thousands {
        Some(as_thousands) => Some(Numeral::Ambiguous {
            mark,
            as_decimal,
            as_thousands,
        }),
        None => Some(Numeral::Plain(as_decimal)),
    }
}

/// Reads digits that have at most a decimal point among them.
fn plain(digits: &str) -> Option<Numeral> {
    digits.parse().ok().map(Numeral::Plain)
}

/// The digits, if `mark` parts them into proper groups of three.
fn ungroup(text: &str, mark: char) -> Option<String> {
    let is_digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = text.split(mark);

    // The first group may be short, but nobody writes thousands with a leading zero.
    let first = groups.next()?;
    let starts_well = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');

    let is_proper = starts_well && groups.all(|group| group.len() == 3 && is_digits(group));
    is_proper.then(|| text.replace(mark, ""))
}
