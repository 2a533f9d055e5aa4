//! The parser, with one method for each rule of the grammar.

use super::{
    comma::Comma,
    fault::{Fault, Parsed},
    literal::Literal,
    names::{continues_name, starts_name},
};
use crate::{
    base::text::Message,
    expr::{Expr, Function, TimeUnit},
};

/// How deep brackets, signs and powers may nest. The parser and all that walks a tree recurse, so
/// without a limit an input could overflow the stack.
const DEPTH_LIMIT: usize = 64;

/// Parses a whole expression.
///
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
        comma: Comma::InNumber,
        doubts,
    };
    let expr = parser.sum()?;

    match parser.peek() {
        None => Ok(expr),
        Some(_) => Err(parser.unexpected()),
    }
}

/// A place in the text of one expression.
struct Parser<'a> {
    /// The whole expression, for errors to quote.
    whole: &'a str,
    /// What is still to be read.
    rest: &'a str,
    /// The scenario's unit of time.
    unit: TimeUnit,
    /// How many brackets, signs and powers enclose this place.
    depth: usize,
    /// What a comma between digits means here.
    comma: Comma,
    doubts: &'a mut Vec<Message>,
}

/// The rules.
impl Parser<'_> {
    /// `sum = product { ("+" | "-") product }`
    fn sum(&mut self) -> Parsed<Expr> {
        let mut terms = vec![self.product()?];
        loop {
            if self.eat('+') {
                terms.push(self.product()?);
            } else if self.eat('-') {
                terms.push(Expr::Negative(Box::new(self.product()?)));
            } else {
                break;
            }
        }

        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        Ok(Expr::Sum(terms))
    }

    /// `product = signed { ("*" | "/") signed }`
    fn product(&mut self) -> Parsed<Expr> {
        let mut over = vec![self.signed()?];
        let mut under = Vec::new();
        loop {
            if self.eat('*') {
                over.push(self.signed()?);
            } else if self.eat('/') {
                under.push(self.signed()?);
            } else {
                break;
            }
        }

        if over.len() == 1 && under.is_empty() {
            return Ok(over.remove(0));
        }

        // A leading minus belongs to the whole product: `-a * b` is `-(a * b)`.
        if let Expr::Negative(first) = &over[0] {
            over[0] = (**first).clone();
            return Ok(-Expr::Product { over, under });
        }
        Ok(Expr::Product { over, under })
    }

    /// `signed = ("+" | "-") signed | power`
    fn signed(&mut self) -> Parsed<Expr> {
        if self.eat('-') {
            Ok(-self.nested(Self::signed)?)
        } else if self.eat('+') {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    /// `power = atom [ "^" signed ]`
    fn power(&mut self) -> Parsed<Expr> {
        let base = self.atom()?;
        if !self.eat('^') {
            return Ok(base);
        }

        let exponent = self.nested(Self::signed)?;
        Ok(Expr::Power(Box::new(base), Box::new(exponent)))
    }

    /// An atom, whose kind shows in its first character.
    fn atom(&mut self) -> Parsed<Expr> {
        match self.peek() {
            Some('(') => self.nested(Self::bracketed),
            Some('0'..='9' | '.') => self.quantity(),
            Some(c) if starts_name(c) => self.word(),
            _ => Err(self.unexpected()),
        }
    }

    /// `"(" sum ")"`
    fn bracketed(&mut self) -> Parsed<Expr> {
        self.eat('(');

        // There are no arguments to part here, even if the brackets stand in a call.
        self.comma = Comma::InNumber;
        let inner = self.sum()?;

        self.expect(')')?;
        Ok(inner)
    }

    /// `number [ unit ]`
    fn quantity(&mut self) -> Parsed<Expr> {
        let literal = Literal::at_start(self.rest, self.comma);
        self.skip(literal.text.len());
        let amount = literal.value(self.doubts)?;

        let word = self.peek_word();
        let Some(unit) = TimeUnit::from_word(word) else {
            return Ok(Expr::Number(amount));
        };
        self.skip(word.len());
        Ok(self.duration(amount, unit))
    }

    /// `unit | "t" | "pi" | name | call`
    fn word(&mut self) -> Parsed<Expr> {
        let word = self.peek_word();
        self.skip(word.len());

        if self.peek() == Some('(') {
            return self.nested(|parser| parser.call(word));
        }

        // A unit on its own is one of it, as in `0.5 / day`.
        if let Some(unit) = TimeUnit::from_english(word) {
            return Ok(self.duration(1.0, unit));
        }

        Ok(match word {
            "t" => Expr::Time,
            "pi" => Expr::Pi,
            name => Expr::Name(name.into()),
        })
    }

    /// `"(" sum { ("," | ";") sum } ")"`, after the function's name.
    fn call(&mut self, name: &str) -> Parsed<Expr> {
        let function = Function::from_name(name).ok_or_else(|| Fault::unknown_function(name))?;
        self.eat('(');

        // What a comma means must be settled before the first number is read.
        self.comma = if function.takes_many() {
            Comma::in_arguments(self.rest).ok_or_else(|| Fault::ambiguous_commas(self.whole))?
        } else {
            Comma::InNumber
        };

        let mut arguments = vec![self.sum()?];
        while self.eat(',') || self.eat(';') {
            arguments.push(self.sum()?);
        }
        self.expect(')')?;

        let has_many = arguments.len() > 1;
        if has_many != function.takes_many() {
            return Err(Fault::wrong_arguments(function));
        }
        Ok(Expr::Call(function, arguments))
    }

    /// Follows a rule one level deeper. What the rule settles about commas ends with it.
    fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        if self.depth == DEPTH_LIMIT {
            return Err(Fault::too_deep(DEPTH_LIMIT));
        }

        let outer_comma = self.comma;
        self.depth += 1;
        let expr = rule(self);
        self.depth -= 1;
        self.comma = outer_comma;
        expr
    }

    /// A duration, with its value in the scenario's unit.
    fn duration(&self, amount: f64, unit: TimeUnit) -> Expr {
        let value = amount * unit.days() / self.unit.days();
        Expr::Duration {
            amount,
            unit,
            value,
        }
    }
}

/// Moving through the text.
impl<'a> Parser<'a> {
    /// Steps over spaces, and gives the next character without taking it.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    /// Steps over spaces, and gives the next word without taking it. It may be empty.
    fn peek_word(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        let end = self.rest.find(|c| !continues_name(c));
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    /// Steps over this many bytes.
    fn skip(&mut self, length: usize) {
        self.rest = &self.rest[length..];
    }

    /// Takes the sign if it comes next, and tells whether it did.
    fn eat(&mut self, sign: char) -> bool {
        let found = self.peek() == Some(sign);
        if found {
            self.skip(sign.len_utf8());
        }
        found
    }

    /// Takes a sign that must come next.
    fn expect(&mut self, sign: char) -> Parsed<()> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    /// The fault that whatever comes next does not belong here.
    fn unexpected(&self) -> Fault {
        Fault::unexpected(self.whole, self.rest.trim_start())
    }
}
