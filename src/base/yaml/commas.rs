//! Puts back together the values that a comma tore apart.
//!
//! Inside `{…}` and `[…]` YAML ends a value at any comma, so `{p: 0,75}` would silently be 0, and
//! `{rate: min(a, b)}` two entries.

use super::raw::{Kind, Raw};

/// One `key: value` of a map.
pub(super) struct RawEntry {
    pub key: Raw,
    pub value: Raw,
}

/// A map's entries. The torn-off end of a value looks like a key with no value of its own.
pub(super) fn mend_map(children: Vec<Raw>, source: &str) -> Vec<RawEntry> {
    let mut joiner = Joiner::new(source, TightComma::Decimal);
    let mut entries: Vec<RawEntry> = Vec::new();
    let mut children = children.into_iter();

    while let (Some(key), Some(value)) = (children.next(), children.next()) {
        if value.kind == Kind::Empty
            && let Some(previous) = entries.last_mut()
            && joiner.join(&mut previous.value, &key)
        {
            continue;
        }

        joiner.start(&value);
        entries.push(RawEntry { key, value });
    }
    entries
}

/// A list's items. `[30,37]` is two numbers, but in `[0,5, 1,5]` the spaces show which commas part
/// the items.
pub(super) fn mend_list(children: Vec<Raw>, source: &str) -> Vec<Raw> {
    let is_spaced = children
        .windows(2)
        .filter_map(|pair| comma_between(&pair[0], &pair[1], source))
        .any(|gap| gap != ",");
    let tight_comma = if is_spaced {
        TightComma::Decimal
    } else {
        TightComma::Separator
    };

    let mut joiner = Joiner::new(source, tight_comma);
    let mut items: Vec<Raw> = Vec::new();

    for item in children {
        if let Some(previous) = items.last_mut()
            && joiner.join(previous, &item)
        {
            continue;
        }

        joiner.start(&item);
        items.push(item);
    }
    items
}

/// What a comma with a digit on each side is.
#[derive(Clone, Copy, PartialEq)]
enum TightComma {
    Decimal,
    Separator,
}

/// Goes through the values of one list or map, and joins those that belong together.
struct Joiner<'a> {
    source: &'a str,
    tight_comma: TightComma,
    /// How many round brackets the value so far has left open.
    open: isize,
}

impl<'a> Joiner<'a> {
    fn new(source: &'a str, tight_comma: TightComma) -> Self {
        Self {
            source,
            tight_comma,
            open: 0,
        }
    }

    /// Begins a new value.
    fn start(&mut self, value: &Raw) {
        self.open = open_brackets(&value.text);
    }

    /// Adds `right` to `left` if the comma between them belongs to one value, and says if it did.
    fn join(&mut self, left: &mut Raw, right: &Raw) -> bool {
        let Some(gap) = comma_between(left, right, self.source) else {
            return false;
        };

        let is_digit = |c: char| c.is_ascii_digit();
        let is_tight =
            gap == "," && left.text.ends_with(is_digit) && right.text.starts_with(is_digit);
        let is_decimal = is_tight && self.tight_comma == TightComma::Decimal;
        if self.open <= 0 && !is_decimal {
            return false;
        }

        self.open += open_brackets(&right.text);
        left.text.push_str(gap);
        left.text.push_str(&right.text);
        true
    }
}

/// The source between two unquoted scalars, when it is one comma and perhaps spaces.
fn comma_between<'a>(left: &Raw, right: &Raw, source: &'a str) -> Option<&'a str> {
    let left_end = left.offset? + left.text.len();
    let gap = source.get(left_end..right.offset?)?;
    (gap.trim() == ",").then_some(gap)
}

fn open_brackets(text: &str) -> isize {
    text.matches('(').count() as isize - text.matches(')').count() as isize
}
