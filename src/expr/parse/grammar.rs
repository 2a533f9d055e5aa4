//! The parser, with one method for each rule of the grammar.

use super::{
    comma::Comma,
    fault::{Fault, Parsed},
    literal::Literal,
    names::{continues_name, is_name, starts_name},
};
use crate::{
    base::text::Message,
    expr::{Arity, Expr, Function, Indexed, TimeUnit, Total},
};

/// How deep brackets, signs and powers may nest. The parser and all that walks a tree recurse, so
/// without a limit an input could overflow the stack.
const DEPTH_LIMIT: usize = 64;

/// Parses a whole expression.
///
/// Durations are converted to `unit`. Doubts about how a number was meant go to `doubts`.
pub fn parse(text: &str, unit: TimeUnit, doubts: &mut Vec<Message>) -> Parsed<Expr> {
    parse_by(|parser| parser.sum(), text, unit, doubts)
}

/// Parses a whole condition, such as `i != j`.
pub fn parse_condition(text: &str, unit: TimeUnit, doubts: &mut Vec<Message>) -> Parsed<Expr> {
    parse_by(|parser| parser.condition(), text, unit, doubts)
}

/// Parses a whole text by one rule.
fn parse_by(
    rule: fn(&mut Parser<'_>) -> Parsed<Expr>,
    text: &str,
    unit: TimeUnit,
    doubts: &mut Vec<Message>,
) -> Parsed<Expr> {
    // Word processors replace these signs when a formula is pasted from a paper.
    let text = text
        .replace(['−', '–'], "-")
        .replace(['×', '·'], "*")
        .replace('≤', "<=")
        .replace('≥', ">=")
        .replace('≠', "!=")
        .replace("**", "^");

    let mut parser = Parser {
        whole: &text,
        rest: &text,
        unit,
        depth: 0,
        comma: Comma::InNumber,
        doubts,
    };
    let expr = rule(&mut parser)?;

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

    /// `unit | "t" | "pi" | name [ subscripts ] | call`
    fn word(&mut self) -> Parsed<Expr> {
        let word = self.peek_word();
        self.skip(word.len());

        match self.peek() {
            Some('(') if word == "sum" => return self.nested(Self::total),
            Some('(') => return self.nested(|parser| parser.call(word)),
            Some('[') => return self.subscripts(word),
            _ => {}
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

    /// `"[" text { "," text } "]"`, after a name.
    fn subscripts(&mut self, stem: &str) -> Parsed<Expr> {
        let length = self.rest.find(']').map_or(self.rest.len(), |end| end + 1);
        let text = format!("{stem}{}", &self.rest[..length]);
        self.skip(length);

        match Indexed::parse(&text) {
            Some(indexed) => Ok(Expr::Indexed(Box::new(indexed))),
            None => Err(Fault::bad_subscripts(&text)),
        }
    }

    /// The arguments in their brackets, after the function's name.
    fn call(&mut self, name: &str) -> Parsed<Expr> {
        let function = Function::from_name(name).ok_or_else(|| Fault::unknown_function(name))?;
        self.open_arguments(function.arity())?;

        let first = match function {
            Function::If => self.condition()?,
            _ => self.sum()?,
        };
        let mut arguments = vec![first];
        while self.eat(',') || self.eat(';') {
            arguments.push(self.sum()?);
        }
        self.expect(')')?;

        if !function.arity().allows(arguments.len()) {
            return Err(Fault::wrong_arguments(function));
        }
        Ok(Expr::Call(function, arguments))
    }

    /// `"(" name [ "!=" text ] comma sum ")"`, after the word `sum`.
    fn total(&mut self) -> Parsed<Expr> {
        self.eat('(');
        let (head, _) = self
            .rest
            .split_once([',', ';'])
            .ok_or_else(Fault::sum_without_index)?;
        self.skip(head.len() + 1);

        let (index, except) = match head.split_once("!=") {
            Some((index, except)) => (index.trim(), Some(except.trim())),
            None => (head.trim(), None),
        };
        if !is_name(index) || except == Some("") {
            return Err(Fault::sum_without_index());
        }

        self.comma = Comma::InNumber;
        let term = self.sum()?;
        if matches!(self.peek(), Some(',' | ';')) {
            return Err(Fault::sum_without_index());
        }
        self.expect(')')?;

        Ok(Expr::Total(Box::new(Total {
            index: index.into(),
            except: except.map(Into::into),
            term,
        })))
    }

    /// Takes the opening bracket of a call. What a comma means must be settled before the first
    /// number is read.
    fn open_arguments(&mut self, arity: Arity) -> Parsed<()> {
        self.eat('(');
        self.comma = Comma::in_arguments(self.rest, arity)
            .ok_or_else(|| Fault::ambiguous_commas(self.whole))?;
        Ok(())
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

/// The rules for conditions.
impl Parser<'_> {
    /// `condition = clause { "or" clause }`
    fn condition(&mut self) -> Parsed<Expr> {
        self.joined(Function::Or, |parser| {
            parser.joined(Function::And, Self::test)
        })
    }

    /// What a rule reads, once or with the word of `joint` between.
    fn joined(
        &mut self,
        joint: Function,
        rule: impl Fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let mut parts = vec![rule(self)?];
        while self.peek_word() == joint.name() {
            self.skip(joint.name().len());
            parts.push(rule(self)?);
        }
        Ok(all_of(joint, parts))
    }

    /// `test = "(" condition ")" | sum comparison sum { comparison sum }`
    fn test(&mut self) -> Parsed<Expr> {
        if self.peek() == Some('(') && brackets_hold_condition(self.rest) {
            return self.nested(|parser| {
                parser.eat('(');
                parser.comma = Comma::InNumber;
                let inner = parser.condition()?;
                parser.expect(')')?;
                Ok(inner)
            });
        }

        // `0 < t < 5` is two comparisons, as on paper.
        let mut left = self.sum()?;
        let mut comparisons = Vec::new();
        while let Some(comparison) = self.comparison() {
            let right = self.sum()?;
            comparisons.push(Expr::Call(comparison, vec![left, right.clone()]));
            left = right;

            // The middle is copied, so nested chains would double at each level.
            if left.calls(Function::If) {
                break;
            }
        }

        if comparisons.is_empty() {
            return Err(Fault::no_comparison(self.whole));
        }
        Ok(all_of(Function::And, comparisons))
    }

    /// Takes the sign of a comparison, if one comes next.
    fn comparison(&mut self) -> Option<Function> {
        self.peek()?;
        let mut comparisons = Function::COMPARISONS.into_iter();
        let found = comparisons.find(|own| self.rest.starts_with(own.name()))?;
        self.skip(found.name().len());
        Some(found)
    }
}

/// The parts under one `and` or `or`. A single part needs none.
fn all_of(joint: Function, mut parts: Vec<Expr>) -> Expr {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    Expr::Call(joint, parts)
}

/// Whether the brackets with which the text starts hold a comparison outside any call, as in
/// `(a < b or c < d)`, and not a part of a sum, as in `(a + b) < c`.
fn brackets_hold_condition(text: &str) -> bool {
    // For each open bracket, whether it is that of a call or stands within one.
    let mut in_call = Vec::new();
    let mut word_start = 0;

    for (at, c) in text.char_indices() {
        let is_in_call = in_call.last() == Some(&true);
        match c {
            '(' | '[' => {
                let word = text[word_start..at].trim();
                let is_call = !matches!(word, "" | "and" | "or");
                in_call.push(is_in_call || is_call);
            }
            ')' | ']' if in_call.len() <= 1 => return false,
            ')' | ']' => drop(in_call.pop()),
            '<' | '>' | '=' if !is_in_call => return true,
            _ => {}
        }

        let starts_word = continues_name(c) && !text[..at].ends_with(continues_name);
        if starts_word {
            word_start = at;
        } else if !continues_name(c) && !c.is_whitespace() {
            word_start = at + c.len_utf8();
        }
    }
    false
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
