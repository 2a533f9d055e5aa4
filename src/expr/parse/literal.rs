//! A number inside an expression: where it ends, and what it is worth.

use super::{
    comma::Comma,
    fault::{Fault, Parsed},
};
use crate::{
    base::text::{Message, msg},
    expr::numeral::{self, Numeral},
};

/// A number with a dot and three decimals is doubted from this size on. A rule of thumb: 5.173 is
/// an everyday decimal, but 53.131 looks like Indonesian thousands.
const DOUBTED_FROM: f64 = 10.0;

/// A number as it was typed, such as `1,5e-3`.
pub struct Literal<'a> {
    /// All of it.
    pub text: &'a str,
    /// The digits and marks: `1,5`.
    mantissa: &'a str,
    /// What follows them, if anything: `e-3`.
    exponent: &'a str,
}

impl<'a> Literal<'a> {
    /// The number with which `rest` starts.
    pub fn at_start(rest: &'a str, comma: Comma) -> Self {
        let (mantissa, after) = rest.split_at(mantissa_length(rest.as_bytes(), comma));
        let exponent = &after[..exponent_length(after.as_bytes())];
        let text = &rest[..mantissa.len() + exponent.len()];
        Self {
            text,
            mantissa,
            exponent,
        }
    }

    /// The number's value. A doubt about how it was meant goes to `doubts`.
    pub fn value(&self, doubts: &mut Vec<Message>) -> Parsed<f64> {
        let mantissa = self.read_mantissa(doubts)?;

        // Going through text rounds once, where multiplying by a power of ten would round again.
        match format!("{mantissa}{}", self.exponent).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(value),
            _ => Err(Fault::bad_number(self.text)),
        }
    }

    /// The value of the digits and marks, choosing where they have two readings.
    fn read_mantissa(&self, doubts: &mut Vec<Message>) -> Parsed<f64> {
        match numeral::read(self.mantissa) {
            None => Err(Fault::bad_number(self.text)),
            Some(Numeral::Plain(value)) => Ok(value),
            Some(Numeral::Ambiguous {
                mark,
                as_decimal,
                as_thousands,
            }) => {
                // Before an exponent, a mark is decimal.
                if !self.exponent.is_empty() {
                    return Ok(as_decimal);
                }

                if mark == ',' {
                    return Err(Fault::ambiguous_number(self.text, as_decimal, as_thousands));
                }

                // A dot is decimal. But a last zero, as in 155.000, also suggests thousands.
                if self.text.ends_with('0') || as_decimal >= DOUBTED_FROM {
                    doubts.push(msg!(
                        "warning.dot_read_as_decimal",
                        text = self.text,
                        thousands = as_thousands.to_string()
                    ));
                }
                Ok(as_decimal)
            }
        }
    }
}

/// The length of the digits and marks at the start. A comma belongs to them only before a digit.
fn mantissa_length(text: &[u8], comma: Comma) -> usize {
    for (index, byte) in text.iter().enumerate() {
        let belongs = match byte {
            b'0'..=b'9' | b'.' => true,
            b',' => comma == Comma::InNumber && text.get(index + 1).is_some_and(u8::is_ascii_digit),
            _ => false,
        };
        if !belongs {
            return index;
        }
    }
    text.len()
}

/// The length of the exponent at the start, or 0. An `e` without digits is no exponent.
fn exponent_length(text: &[u8]) -> usize {
    let prefix = match text {
        [b'e' | b'E', b'+' | b'-', ..] => 2,
        [b'e' | b'E', ..] => 1,
        _ => return 0,
    };

    let digits = text[prefix..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    if digits == 0 { 0 } else { prefix + digits }
}
