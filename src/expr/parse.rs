//! ```text
//! sum      = product { ("+" | "-") product }
//! product  = signed { ("*" | "/") signed }
//! signed   = ("+" | "-") signed | power
//! power    = atom [ "^" signed ]
//! atom     = number [ unit ] | unit | "t" | "pi" | name | function "(" sum { "," sum } ")" | "(" sum ")"
//! ```

use super::{
    Expr, Function, TimeUnit,
    numeral::{self, Numeral},
};
use crate::base::text::{Message, excerpt, msg};

const DEPTH_LIMIT: usize = 64;

/// What is wrong with an expression; the caller knows where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub message: Message,
    pub hint: Message,
}

type Parsed<T> = Result<T, Fault>;

/// Durations are converted to `unit`. Doubts about how a number was meant go to `doubts`.
pub fn parse(text: &str, unit: TimeUnit, doubts: &mut Vec<Message>) -> Parsed<Expr> {
    // Word processors replace these signs when a formula is pasted from a paper.
    let text = text
        .replace(['−', '–'], "-")
        .replace(['×', '·'], "*")
        .replace("**", "^");
    let mut parser = Parser {
        whole: &text,
        rest: &text,
        unit,
        depth: 0,
        decimal_commas: true,
        doubts,
    };
    let expr = parser.sum()?;
    if parser.peek().is_some() {
        Err(parser.unexpected())
    } else {
        Ok(expr)
    }
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

pub fn is_reserved(name: &str) -> bool {
    matches!(name, "t" | "pi")
        || TimeUnit::from_english(name).is_some()
        || Function::TYPED
            .iter()
            .any(|function| function.name() == name)
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

struct Parser<'a> {
    whole: &'a str,
    rest: &'a str,
    unit: TimeUnit,
    depth: usize,
    /// False where a comma between digits parts two arguments.
    decimal_commas: bool,
    doubts: &'a mut Vec<Message>,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, sign: char) -> bool {
        let found = self.peek() == Some(sign);
        if found {
            self.take(sign.len_utf8());
        }
        found
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn upcoming_word(&mut self) -> &'a str {
        self.peek();
        &self.rest[..self
            .rest
            .find(|c| !continues_name(c))
            .unwrap_or(self.rest.len())]
    }

    fn unexpected(&mut self) -> Fault {
        let expression = excerpt(self.whole, 60);
        let Some(next) = self.peek() else {
            return Fault {
                message: msg!("error.expression_ends", expression = expression),
                hint: msg!("hint.expression_ends"),
            };
        };
        let hint = match next {
            '%' => msg!("hint.percent"),
            c if continues_name(c) || c == '(' => msg!("hint.missing_operator"),
            _ => msg!("hint.expression"),
        };
        Fault {
            message: msg!(
                "error.expression_unexpected",
                found = excerpt(self.rest, 12),
                expression = expression
            ),
            hint,
        }
    }

    fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        if self.depth == DEPTH_LIMIT {
            return Err(Fault {
                message: msg!("error.too_deep", limit = DEPTH_LIMIT),
                hint: msg!("hint.use_define"),
            });
        }
        let outer_commas = self.decimal_commas;
        self.depth += 1;
        let expr = rule(self);
        self.depth -= 1;
        self.decimal_commas = outer_commas;
        expr
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let mut terms = vec![self.product()?];
        loop {
            if self.eat('+') {
                terms.push(self.product()?);
            } else if self.eat('-') {
                terms.push(Expr::Negative(Box::new(self.product()?)));
            } else {
                return Ok(if terms.len() == 1 {
                    terms.remove(0)
                } else {
                    Expr::Sum(terms)
                });
            }
        }
    }

    fn product(&mut self) -> Parsed<Expr> {
        let (mut over, mut under) = (vec![self.signed()?], Vec::new());
        loop {
            if self.eat('*') {
                over.push(self.signed()?);
            } else if self.eat('/') {
                under.push(self.signed()?);
            } else if over.len() == 1 && under.is_empty() {
                return Ok(over.remove(0));
            } else if let Expr::Negative(first) = &over[0] {
                over[0] = (**first).clone();
                return Ok(-Expr::Product { over, under });
            } else {
                return Ok(Expr::Product { over, under });
            }
        }
    }

    fn signed(&mut self) -> Parsed<Expr> {
        if self.eat('-') {
            return Ok(-self.nested(Self::signed)?);
        }
        if self.eat('+') {
            return self.nested(Self::signed);
        }
        let base = self.atom()?;
        Ok(if self.eat('^') {
            Expr::Power(Box::new(base), Box::new(self.nested(Self::signed)?))
        } else {
            base
        })
    }

    fn atom(&mut self) -> Parsed<Expr> {
        match self.peek() {
            Some('(') => self.nested(|parser| {
                parser.eat('(');
                parser.decimal_commas = true;
                let inner = parser.sum()?;
                if parser.eat(')') {
                    Ok(inner)
                } else {
                    Err(parser.unexpected())
                }
            }),
            Some(c) if c.is_ascii_digit() || c == '.' => {
                let amount = self.number()?;
                let word = self.upcoming_word();
                let Some(unit) = TimeUnit::from_word(word) else {
                    return Ok(Expr::Number(amount));
                };
                self.take(word.len());
                Ok(self.duration(amount, unit))
            }
            Some(c) if starts_name(c) => self.word(),
            _ => Err(self.unexpected()),
        }
    }

    fn duration(&self, amount: f64, unit: TimeUnit) -> Expr {
        Expr::Duration {
            amount,
            unit,
            value: amount * unit.days() / self.unit.days(),
        }
    }

    fn word(&mut self) -> Parsed<Expr> {
        let word = self.upcoming_word();
        self.take(word.len());
        if self.peek() == Some('(') {
            return self.nested(|parser| parser.call(word));
        }
        Ok(match (word, TimeUnit::from_english(word)) {
            ("t", _) => Expr::Time,
            ("pi", _) => Expr::Pi,
            (_, Some(unit)) => self.duration(1.0, unit),
            _ => Expr::Name(word.into()),
        })
    }

    fn call(&mut self, name: &str) -> Parsed<Expr> {
        let Some(function) = Function::TYPED
            .into_iter()
            .find(|function| function.name() == name)
        else {
            let hint = if name == "log" {
                msg!("hint.did_you_mean", wrong = name, right = "ln")
            } else {
                msg!("hint.functions", name = excerpt(name, 40))
            };
            return Err(Fault {
                message: msg!("error.unknown_function", name = excerpt(name, 40)),
                hint,
            });
        };
        self.eat('(');
        self.decimal_commas = !function.takes_many() || self.commas_between_digits_are_decimal()?;
        let mut arguments = vec![self.sum()?];
        while self.eat(',') || self.eat(';') {
            arguments.push(self.sum()?);
        }
        if !self.eat(')') {
            return Err(self.unexpected());
        }
        if function.takes_many() != (arguments.len() > 1) {
            let hint = if function.takes_many() {
                "hint.many_arguments"
            } else {
                "hint.one_argument"
            };
            return Err(Fault {
                message: msg!("error.arguments", name = name),
                hint: msg!(hint, name = name),
            });
        }
        Ok(Expr::Call(function, arguments))
    }

    /// `max(0,1 - x)` has two arguments, and so has `max(0,75, x)`; `max(0,75,x)` could have three.
    fn commas_between_digits_are_decimal(&self) -> Parsed<bool> {
        let bytes = self.rest.as_bytes();
        let (mut depth, mut between_digits, mut spaced, mut others) = (0, 0, 0, 0);
        for (index, byte) in bytes.iter().enumerate() {
            let next = bytes.get(index + 1).copied().unwrap_or(b' ');
            match byte {
                b'(' => depth += 1,
                b')' if depth == 0 => break,
                b')' => depth -= 1,
                b';' if depth == 0 => spaced += 1,
                b',' if depth > 0 => {}
                b',' if next == b' ' => spaced += 1,
                b',' if next.is_ascii_digit() && index > 0 && bytes[index - 1].is_ascii_digit() => {
                    between_digits += 1
                }
                b',' => others += 1,
                _ => {}
            }
        }
        if spaced == 0 && between_digits > 0 && between_digits + others > 1 {
            return Err(Fault {
                message: msg!(
                    "error.ambiguous_commas",
                    expression = excerpt(self.whole, 60)
                ),
                hint: msg!("hint.ambiguous_commas"),
            });
        }
        Ok(spaced > 0)
    }

    fn number(&mut self) -> Parsed<f64> {
        let bytes = self.rest.as_bytes();
        let digit_at = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
        let in_mantissa = |index: usize| {
            digit_at(index)
                || bytes[index] == b'.'
                || (bytes[index] == b',' && self.decimal_commas && digit_at(index + 1))
        };
        let length = (0..bytes.len())
            .find(|index| !in_mantissa(*index))
            .unwrap_or(bytes.len());
        let exponent_digits =
            length + 1 + usize::from(matches!(bytes.get(length + 1), Some(b'+' | b'-')));
        let has_exponent =
            matches!(bytes.get(length), Some(b'e' | b'E')) && digit_at(exponent_digits);
        let end = if has_exponent {
            (exponent_digits..bytes.len())
                .find(|index| !digit_at(*index))
                .unwrap_or(bytes.len())
        } else {
            length
        };
        let text = self.take(end);
        let (mantissa, exponent) = text.split_at(length);
        let invalid = || Fault {
            message: msg!("error.number", text = excerpt(text, 40)),
            hint: msg!("hint.number"),
        };
        let value = match numeral::read(mantissa).ok_or_else(invalid)? {
            Numeral::Plain(value) => value,
            Numeral::Ambiguous { as_decimal, .. } if has_exponent => as_decimal,
            Numeral::Ambiguous {
                mark: ',',
                as_decimal,
                as_thousands,
            } => {
                let hint = msg!(
                    "hint.ambiguous_number",
                    thousands = as_thousands.to_string(),
                    decimal = as_decimal.to_string()
                );
                return Err(Fault {
                    message: msg!("error.ambiguous_number", text = text),
                    hint,
                });
            }
            Numeral::Ambiguous {
                as_decimal,
                as_thousands,
                ..
            } => {
                // 5.173 is an everyday decimal, but 155.000 and 53.131 look like Indonesian thousands.
                if text.ends_with('0') || as_decimal >= 10.0 {
                    self.doubts.push(msg!(
                        "warning.dot_read_as_decimal",
                        text = text,
                        thousands = as_thousands.to_string()
                    ));
                }
                as_decimal
            }
        };
        format!("{value}{exponent}")
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
            .ok_or_else(invalid)
    }
}
