//! How large a formula will be once it is expanded, found without expanding it.

use super::{families::Strata, pattern::split_shift};
use crate::expr::{Expr, Indexed};

/// The most terms that all formulas of a scenario may expand to.
pub const TERM_LIMIT: usize = 10_000_000;

/// A term with more names and numbers than this counts as several, or the limit would not bound
/// the memory.
const LEAVES_PER_TERM: f64 = 4.0;

/// The size of an expanded expression. The counts can pass any integer.
#[derive(Clone, Copy)]
struct Size {
    terms: f64,
    /// Names and numbers.
    leaves: f64,
}

impl Strata {
    /// How many terms one expansion of the expression has.
    pub fn terms_in(&self, expr: &Expr) -> f64 {
        let size = self.size(expr);
        size.terms.max(size.leaves / LEAVES_PER_TERM)
    }

    /// In how many ways the indices in these names can be given levels.
    pub fn combinations<'a>(&self, names: impl IntoIterator<Item = &'a Indexed>) -> f64 {
        let subscripts = names.into_iter().flat_map(|name| &name.subscripts);
        let mut indices: Vec<&str> = subscripts.map(|own| split_shift(own).0).collect();
        indices.sort_unstable();
        indices.dedup();
        indices
            .iter()
            .map(|index| self.levels_under(index))
            .product()
    }

    /// How many levels an index runs over. Anything else names one.
    fn levels_under(&self, index: &str) -> f64 {
        let stratum = self.of_index(index);
        stratum.map_or(1.0, |at| self.list[at].levels.len() as f64)
    }

    fn size(&self, expr: &Expr) -> Size {
        match expr {
            Expr::Total(total) => {
                let one = self.size(&total.term);
                let count = self.levels_under(&total.index);
                Size {
                    terms: count * one.terms,
                    leaves: count * one.leaves,
                }
            }
            Expr::Sum(terms) => {
                let mut size = self.size_of_one_term(terms);
                size.terms += terms.len() as f64 - 1.0;
                size
            }
            Expr::Negative(inner) => self.size(inner),
            Expr::Product { over, under } => self.size_of_one_term(over.iter().chain(under)),
            Expr::Power(base, exponent) => self.size_of_one_term([&**base, &**exponent]),
            Expr::Call(_, arguments) => self.size_of_one_term(arguments),
            _ => Size {
                terms: 1.0,
                leaves: 1.0,
            },
        }
    }

    /// Parts that make one term together, but for the sums inside them.
    fn size_of_one_term<'a>(&self, parts: impl IntoIterator<Item = &'a Expr>) -> Size {
        let mut whole = Size {
            terms: 1.0,
            leaves: 0.0,
        };
        for part in parts {
            let own = self.size(part);
            whole.terms += own.terms - 1.0;
            whole.leaves += own.leaves;
        }
        whole
    }
}
