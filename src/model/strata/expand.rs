//! From an expression with indices and sums to one with flat names.

use super::{
    families::{QUOTED, Strata},
    pattern::{Binding, Slot},
    stratum::Level,
};
use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{excerpt, msg},
        yaml::Place,
    },
    expr::{Expr, Function, Indexed, Name, Total},
};

/// An expanded term. It is `None` if it names a level that there is not, as `S[a + 1]` does in the
/// last one. Such a term is left out of the sum in which it stands.
type Term = Option<Expr>;

impl Strata {
    /// The expression with each index at its level, and each sum written out. `None` if all of it
    /// is left out.
    pub fn expand(&self, expr: &Expr, binding: &Binding, place: &Place) -> Result<Term> {
        let mut expansion = Expansion {
            strata: self,
            binding: binding.clone(),
            place,
        };

        // What knows nothing of strata stays exactly as it was typed.
        if self.concerns(expr) {
            expansion.term(expr)
        } else {
            Ok(Some(expr.clone()))
        }
    }

    /// Whether an expression has a sum, a subscript, an index or a family's name in it.
    pub fn concerns(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.walk(&mut |node| {
            found |= match node {
                Expr::Indexed(_) | Expr::Total(_) => true,
                Expr::Name(name) => {
                    self.families.contains_key(name) || self.of_index(name).is_some()
                }
                _ => false,
            }
        });
        found
    }
}

/// The expansion of one formula.
struct Expansion<'a> {
    strata: &'a Strata,
    binding: Binding,
    place: &'a Place,
}

impl Expansion<'_> {
    fn term(&mut self, expr: &Expr) -> Result<Term> {
        Ok(match expr {
            Expr::Number(_) | Expr::Time | Expr::Pi | Expr::Duration { .. } => Some(expr.clone()),
            Expr::Name(name) => Some(self.name(name)?),
            Expr::Indexed(indexed) => self.member(indexed)?,
            Expr::Total(total) => Some(self.total(total)?),
            Expr::Negative(inner) => self.term(inner)?.map(|inner| -inner),
            Expr::Sum(terms) => {
                let terms = terms.iter().map(|term| self.term(term));
                let terms: Vec<Term> = terms.collect::<Result<_>>()?;
                Some(Expr::sum(terms.into_iter().flatten()))
            }
            Expr::Product { over, under } => self.product(over, under)?,
            Expr::Power(base, exponent) => {
                let both = self.term(base)?.zip(self.term(exponent)?);
                both.map(|(base, exponent)| base.power(exponent))
            }
            Expr::Call(function, arguments) => self.call(*function, arguments)?,
        })
    }

    /// All of some expressions, or `None` if any is left out.
    fn all(&mut self, exprs: &[Expr]) -> Result<Option<Vec<Expr>>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    fn product(&mut self, over: &[Expr], under: &[Expr]) -> Result<Term> {
        // Most terms of a sparse coupling end at their first factor.
        let mut factors = Vec::new();
        for factor in over {
            match self.term(factor)? {
                Some(factor) if !factor.is_zero() => factors.push(factor),
                nothing => return Ok(nothing),
            }
        }
        Ok(self.all(under)?.map(|under| Expr::fraction(factors, under)))
    }

    /// A name without subscripts. An index of numbered levels is its number.
    fn name(&self, name: &Name) -> Result<Expr> {
        if self.strata.families.contains_key(name) {
            let bare = Indexed {
                stem: name.clone(),
                subscripts: Vec::new(),
            };
            return Err(self.strata.wrong_subscripts(&bare, self.place));
        }
        let Some(stratum) = self.strata.of_index(name) else {
            return Ok(Expr::Name(name.clone()));
        };

        let stratum = &self.strata.list[stratum];
        match stratum.number(self.bound(name)?) {
            Some(number) => Ok(Expr::Number(number)),
            None => {
                let message = msg!("error.named_index", index = name, stratum = &stratum.name);
                let hint = msg!("hint.named_index", index = name, level = &stratum.levels[0]);
                Err(self.place.error(message, hint))
            }
        }
    }

    fn member(&self, indexed: &Indexed) -> Result<Term> {
        let Some(family) = self.strata.families.get(&indexed.stem) else {
            // An unknown name gets its error where all names are checked.
            if !self.strata.plain.contains(&indexed.stem) && !self.strata.is_empty() {
                return Ok(Some(Expr::Name(indexed.to_string().into())));
            }
            return Err(self.strata.wrong_subscripts(indexed, self.place));
        };
        if family.strata.len() != indexed.subscripts.len() {
            return Err(self.strata.wrong_subscripts(indexed, self.place));
        }

        let mut levels = Vec::with_capacity(family.strata.len());
        for (&stratum, subscript) in family.strata.iter().zip(&indexed.subscripts) {
            match self.level(subscript, stratum)? {
                Some(level) => levels.push(level),
                None => return Ok(None),
            }
        }

        if family
            .listed
            .as_ref()
            .is_some_and(|own| !own.contains(&levels))
        {
            return Ok(Some(Expr::ZERO));
        }
        let name = self.strata.member_name(&indexed.stem, &levels);
        Ok(Some(Expr::Name(name)))
    }

    /// The level that a subscript names, if there is one.
    fn level(&self, subscript: &Name, stratum: usize) -> Result<Option<Level>> {
        Ok(match self.strata.slot(subscript, stratum, self.place)? {
            Slot::Level(level) => Some(level),
            Slot::Index { index, shift } => {
                self.strata.list[stratum].shifted(self.bound(&index)?, shift)
            }
        })
    }

    /// The level of an index, which something must have bound.
    fn bound(&self, index: &str) -> Result<Level> {
        self.binding.level(index).ok_or_else(|| {
            let message = msg!("error.unbound_index", index = index);
            self.place
                .error(message, msg!("hint.unbound_index", index = index))
        })
    }

    fn total(&mut self, total: &Total) -> Result<Expr> {
        let stratum = self.strata.of_index(&total.index);
        let stratum = stratum.ok_or_else(|| self.unknown_index(&total.index))?;
        let except = match &total.except {
            Some(except) => self.level(except, stratum)?,
            None => None,
        };

        let mut terms = Vec::new();
        for level in 0..self.strata.list[stratum].levels.len() {
            if Some(level) != except {
                self.binding.bind(&total.index, level);
                terms.extend(self.term(&total.term)?.filter(|term| !term.is_zero()));
                self.binding.unbind();
            }
        }
        Ok(Expr::sum(terms))
    }

    fn unknown_index(&self, name: &str) -> Error {
        let indices = self.strata.list.iter().flat_map(|own| &own.indices);
        let hint = if self.strata.is_empty() {
            msg!("hint.add_strata")
        } else {
            suggest(name, indices.map(|index| &**index))
        };
        let message = msg!("error.not_an_index", name = excerpt(name, QUOTED));
        self.place.error(message, hint)
    }
}

/// Calls and conditions. Whatever the indices alone decide is decided here, and costs no run anything.
impl Expansion<'_> {
    fn call(&mut self, function: Function, arguments: &[Expr]) -> Result<Term> {
        match (function, arguments) {
            (Function::If, [condition, then, otherwise]) => self.choice(condition, then, otherwise),
            (Function::And | Function::Or, parts) => self.joined(function, parts),
            (_, [left, right]) if function.is_comparison() => {
                self.comparison(function, left, right)
            }
            _ => Ok(self.all(arguments)?.map(|all| Expr::call(function, all))),
        }
    }

    fn choice(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) -> Result<Term> {
        match self.term(condition)? {
            None => Ok(None),
            Some(Expr::Number(0.0)) => self.term(otherwise),
            Some(Expr::Number(_)) => self.term(then),
            Some(open) => {
                let then = self.term(then)?.unwrap_or(Expr::ZERO);
                let otherwise = self.term(otherwise)?.unwrap_or(Expr::ZERO);
                Ok(Some(Expr::call(Function::If, vec![open, then, otherwise])))
            }
        }
    }

    /// `and` or `or`, without the parts that are decided.
    fn joined(&mut self, joint: Function, parts: &[Expr]) -> Result<Term> {
        let decisive = f64::from(joint == Function::Or);

        let mut open = Vec::new();
        for part in parts {
            match self.term(part)? {
                None => return Ok(None),
                Some(Expr::Number(truth)) if truth == decisive => {
                    return Ok(Some(Expr::Number(decisive)));
                }
                Some(Expr::Number(_)) => {}
                Some(part) => open.push(part),
            }
        }

        if open.len() > 1 {
            return Ok(Some(Expr::Call(joint, open)));
        }
        Ok(open.pop().or(Some(Expr::Number(1.0 - decisive))))
    }

    fn comparison(&mut self, function: Function, left: &Expr, right: &Expr) -> Result<Term> {
        let decided = |a: f64, b: f64| Some(Expr::Number(function.apply(a, b)));
        if let Some((own, other)) = self.levels(left, right)? {
            return Ok(decided(own, other));
        }
        if let Some((own, other)) = self.levels(right, left)? {
            return Ok(decided(other, own));
        }

        let Some((left, right)) = self.term(left)?.zip(self.term(right)?) else {
            return Ok(None);
        };
        Ok(match left.constant().zip(right.constant()) {
            Some((a, b)) if !a.is_nan() && !b.is_nan() => decided(a, b),
            _ => Some(Expr::Call(function, vec![left, right])),
        })
    }

    /// What to compare, if one side is an index and the other an index or a level of its stratum.
    /// Named levels compare by their order.
    fn levels(&self, own: &Expr, other: &Expr) -> Result<Option<(f64, f64)>> {
        let (Expr::Name(index), Expr::Name(other)) = (own, other) else {
            return Ok(None);
        };
        let Some(at) = self.strata.of_index(index) else {
            return Ok(None);
        };

        // Beside a number, any name but `first` and `last` is left to be a number too.
        let stratum = &self.strata.list[at];
        let is_level = stratum.level(other).is_some() && !self.strata.plain.contains(other);
        if stratum.number(0).is_some() && !is_level {
            return Ok(None);
        }

        let value = |level: Level| stratum.number(level).unwrap_or(level as f64);
        let own = value(self.bound(index)?);
        Ok(self.level(other, at)?.map(|other| (own, value(other))))
    }
}
