//! The two meanings of a comma: Indonesian's decimal mark, and the mark between arguments.

use crate::expr::Arity;

/// What a comma between two digits means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comma {
    /// It is part of a number: `0,75`.
    InNumber,
    /// It parts two arguments: `max(0,1 - x)`.
    Separator,
}

impl Comma {
    /// What it means in the arguments of a call, or `None` if that cannot be told. `text` starts
    /// just after the opening bracket.
    ///
    /// `max(0,1 - x)` has two arguments, and so has `max(0,75, x)`; `max(0,75,x)` could have three.
    pub fn in_arguments(text: &str, arity: Arity) -> Option<Self> {
        if arity == Arity::Exactly(1) {
            return Some(Self::InNumber);
        }
        let marks = Marks::count(text.as_bytes());

        // Where the number of arguments is known, one reading at most gives it.
        if let Arity::Exactly(count) = arity {
            let certain = marks.clear + marks.others;
            if certain + 1 >= count {
                return Some(Self::InNumber);
            }
            return (certain + marks.between_digits < count).then_some(Self::Separator);
        }

        // A writer who parts one pair of arguments clearly is taken to part them all so.
        if marks.clear > 0 {
            return Some(Self::InNumber);
        }

        // A lone comma must part the arguments, since there are at least two.
        let is_ambiguous = marks.between_digits > 0 && marks.between_digits + marks.others > 1;
        if is_ambiguous {
            None
        } else {
            Some(Self::Separator)
        }
    }
}

/// The commas and semicolons of one call, without those in brackets inside it.
#[derive(Default)]
struct Marks {
    /// Semicolons, and commas before a space. These can only part arguments.
    clear: usize,
    /// Commas with a digit on each side.
    between_digits: usize,
    /// All other commas.
    others: usize,
}

impl Marks {
    /// Counts up to the bracket that closes the call.
    fn count(text: &[u8]) -> Self {
        let mut marks = Self::default();
        let mut depth = 0;

        for (index, byte) in text.iter().enumerate() {
            match byte {
                b'(' | b'[' => depth += 1,
                b')' if depth == 0 => break,
                b')' | b']' => depth -= 1,
                b';' if depth == 0 => marks.clear += 1,
                b',' if depth == 0 => marks.add_comma(text, index),
                _ => {}
            }
        }
        marks
    }

    /// Counts the comma at `index` by what stands beside it.
    fn add_comma(&mut self, text: &[u8], index: usize) {
        let follows_digit = text[..index].last().is_some_and(u8::is_ascii_digit);
        let next = text.get(index + 1).copied().unwrap_or(b' ');

        if next == b' ' {
            self.clear += 1;
        } else if follows_digit && next.is_ascii_digit() {
            self.between_digits += 1;
        } else {
            self.others += 1;
        }
    }
}
