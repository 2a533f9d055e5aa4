//! Inside `{…}` and `[…]` YAML ends a value at any comma, so `{p: 0,75}` would silently be 0
//! and `{rate: min(a, b)}` two entries. These functions put such values back together.

use super::read::{Kind, Raw};

/// The source between two unquoted scalars, when it is one comma and perhaps spaces.
fn comma_between<'a>(left: &Raw, right: &Raw, source: &'a str) -> Option<&'a str> {
    source
        .get(left.offset? + left.text.len()..right.offset?)
        .filter(|gap| gap.trim() == ",")
}

fn is_decimal_comma(left: &Raw, right: &Raw, source: &str) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    comma_between(left, right, source) == Some(",")
        && left.text.ends_with(digit)
        && right.text.starts_with(digit)
}

fn open_brackets(text: &str) -> isize {
    text.matches('(').count() as isize - text.matches(')').count() as isize
}

/// Joins `right` to `left` if the comma between them belongs to one value. `open` counts left's open brackets.
fn join(left: &mut Raw, right: &Raw, source: &str, open: &mut isize, decimal_commas: bool) -> bool {
    let Some(gap) = comma_between(left, right, source) else {
        return false;
    };
    let belongs = *open > 0 || (decimal_commas && is_decimal_comma(left, right, source));
    if belongs {
        *open += open_brackets(&right.text);
        left.text.extend([gap, &right.text]);
    }
    belongs
}

pub fn mend_map(children: Vec<Raw>, source: &str) -> Vec<(Raw, Raw)> {
    let mut entries: Vec<(Raw, Raw)> = Vec::new();
    let (mut children, mut open) = (children.into_iter(), 0);
    while let (Some(key), Some(value)) = (children.next(), children.next()) {
        if !(value.kind == Kind::Empty
            && entries
                .last_mut()
                .is_some_and(|(_, previous)| join(previous, &key, source, &mut open, true)))
        {
            open = open_brackets(&value.text);
            entries.push((key, value));
        }
    }
    entries
}

/// `[30,37]` is two numbers, but in `[0,5, 1,5]` the spaces show which commas part the items.
pub fn mend_list(children: Vec<Raw>, source: &str) -> Vec<Raw> {
    let spaced = children
        .windows(2)
        .any(|pair| comma_between(&pair[0], &pair[1], source).is_some_and(|gap| gap != ","));
    let (mut items, mut open): (Vec<Raw>, isize) = (Vec::new(), 0);
    for item in children {
        if !items
            .last_mut()
            .is_some_and(|previous| join(previous, &item, source, &mut open, spaced))
        {
            open = open_brackets(&item.text);
            items.push(item);
        }
    }
    items
}
