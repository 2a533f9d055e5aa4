//! A stratified model as a paper prints it: each compartment, flow and equation once, with indices.

use super::{families::Strata, pattern::split_shift};
use crate::{
    base::text::Label,
    expr::{Expr, Function, Indexed, Name, Total},
};

/// The model before it was expanded. Nothing is computed from it.
#[derive(Clone, Debug, Default)]
pub struct IndexedForm {
    /// One for each family, and for each compartment that has no strata.
    pub compartments: Vec<IndexedCompartment>,
    pub definitions: Vec<IndexedFormula>,
    /// As typed. There are none in a model typed as equations.
    pub flows: Vec<IndexedFlow>,
    /// The rates of change: as typed, or derived from the flows. In a derived one, a condition
    /// stands as a factor, which is 1 where it holds and else 0.
    pub equations: Vec<IndexedFormula>,
    /// As typed beside equations.
    pub new_infections: Vec<IndexedFormula>,
}

#[derive(Clone, Debug)]
pub struct IndexedCompartment {
    pub name: Indexed,
    pub label: Option<Label>,
    /// The positions of its members in the flat model.
    pub members: Vec<usize>,
}

/// `name: expression`, such as `force[i]: beta[i] * I[i] / N`.
#[derive(Clone, Debug)]
pub struct IndexedFormula {
    pub name: Indexed,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct IndexedFlow {
    pub name: Option<String>,
    pub from: Option<Indexed>,
    /// It may be of the same family as `from`, as with ageing.
    pub to: Option<Indexed>,
    /// Its `where`.
    pub condition: Option<Expr>,
    pub rate: Expr,
    /// The positions of the flat model's flows that it stands for.
    pub members: Vec<usize>,
}

impl IndexedForm {
    /// Gives each compartment what flows in, less what flows out.
    pub(in crate::model) fn derive_equations(&mut self, strata: &Strata) {
        self.spell_out_levels(strata);

        for compartment in &self.compartments {
            let name = &compartment.name;
            let is_own = |end: &&Indexed| end.stem == name.stem;

            let gains = self.flows.iter().filter_map(|flow| {
                let end = flow.to.as_ref().filter(is_own)?;
                Some(seen_from(name, end, flow.from.as_ref(), flow, strata))
            });
            let losses = self.flows.iter().filter_map(|flow| {
                let end = flow.from.as_ref().filter(is_own)?;
                Some(-seen_from(name, end, flow.to.as_ref(), flow, strata))
            });

            self.equations.push(IndexedFormula {
                name: name.clone(),
                expr: Expr::sum(gains.chain(losses)),
            });
        }
    }

    /// Gives `first` and `last` their levels' own names, which the derived conditions use too.
    fn spell_out_levels(&mut self, strata: &Strata) {
        let as_they_are = Renaming {
            strata,
            pairs: Vec::new(),
            taken: Vec::new(),
        };

        for flow in &mut self.flows {
            flow.rate = as_they_are.expr(&flow.rate);
            for end in flow.from.iter_mut().chain(&mut flow.to) {
                *end = as_they_are.indexed(end);
            }
        }
    }
}

/// A flow's rate in terms of the indices of the compartment `own`, which is at its `end`.
fn seen_from(
    own: &Indexed,
    end: &Indexed,
    other_end: Option<&Indexed>,
    flow: &IndexedFlow,
    strata: &Strata,
) -> Expr {
    let mut renaming = Renaming {
        strata,
        pairs: Vec::new(),
        taken: own.subscripts.clone(),
    };

    // Each subscript of the end either tells what one of the flow's indices is, or picks a level.
    let mut conditions = Vec::new();
    for (wanted, subscript) in own.subscripts.iter().zip(&end.subscripts) {
        let (base, shift) = split_shift(subscript);
        if strata.of_index(base).is_some() && !renaming.knows(base) {
            renaming.pairs.push((base.into(), shifted(wanted, -shift)));
        } else if renaming.subscript(subscript) != *wanted {
            let level = renaming.subscript(subscript);
            conditions.push(comparison(Function::Equal, wanted, &level));
        }
    }

    // The other end's own indices are summed over.
    let others = other_end.map_or(&[][..], |other| &other.subscripts);
    let mut summed = Vec::new();
    for (base, _) in others.iter().map(|subscript| split_shift(subscript)) {
        if strata.of_index(base).is_some() && !renaming.knows(base) {
            summed.push(renaming.bind_anew(base));
        }
    }

    // Nobody ages out of the last level, or into the first.
    for subscript in others {
        conditions.extend(within_levels(&renaming.subscript(subscript), strata));
    }
    conditions.extend(flow.condition.iter().map(|own| renaming.expr(own)));

    let mut term = renaming.expr(&flow.rate);
    for index in summed.into_iter().rev() {
        term = total(index, &mut conditions, term);
    }
    conditions.push(term);
    Expr::fraction(conditions, Vec::new())
}

/// The sum of a term over an index. It takes in the conditions that speak of the index.
fn total(index: Name, conditions: &mut Vec<Expr>, term: Expr) -> Expr {
    let speaks_of_it = |own: &mut Expr| {
        own.names()
            .iter()
            .any(|name| split_shift(name).0 == &*index)
    };
    let mut factors: Vec<Expr> = conditions.extract_if(.., speaks_of_it).collect();

    let except = match &factors[..] {
        [Expr::Call(Function::Unequal, sides)] => match &sides[..] {
            [Expr::Name(a), Expr::Name(b)] if *a == index => Some(b.clone()),
            [Expr::Name(a), Expr::Name(b)] if *b == index => Some(a.clone()),
            _ => None,
        },
        _ => None,
    };
    if except.is_some() {
        factors.clear();
    }

    factors.push(term);
    Expr::Total(Box::new(Total {
        index,
        except,
        term: Expr::fraction(factors, Vec::new()),
    }))
}

/// The condition under which a shifted index has a level.
fn within_levels(subscript: &str, strata: &Strata) -> Option<Expr> {
    let (base, shift) = split_shift(subscript);
    let stratum = &strata.list[strata.of_index(base)?];
    let reach = shift.unsigned_abs().min(stratum.levels.len());

    let (order, edge) = match shift {
        0 => return None,
        1.. => (Function::Less, stratum.levels.len() - reach),
        _ => (Function::Greater, reach - 1),
    };
    let function = if reach == 1 { Function::Unequal } else { order };
    Some(comparison(function, base, &stratum.levels[edge]))
}

fn comparison(function: Function, index: &str, level: &str) -> Expr {
    let sides = [index, level].map(|side| Expr::Name(side.into()));
    Expr::Call(function, sides.to_vec())
}

/// `a - 1` for `a` and -1.
fn shifted(subscript: &str, more: isize) -> Name {
    let (base, shift) = split_shift(subscript);
    match shift.saturating_add(more) {
        _ if more == 0 => subscript.into(),
        0 => base.into(),
        shift @ 1.. => format!("{base} + {shift}").into(),
        shift => format!("{base} - {}", shift.unsigned_abs()).into(),
    }
}

/// What each of a flow's indices is called in an equation.
#[derive(Clone)]
struct Renaming<'a> {
    strata: &'a Strata,
    pairs: Vec<(Name, Name)>,
    /// The indices that mean something in the equation already.
    taken: Vec<Name>,
}

impl Renaming<'_> {
    fn knows(&self, index: &str) -> bool {
        self.pairs.iter().any(|(own, _)| **own == *index)
    }

    /// Gives the index of a sum a name that is free: its own, another of its stratum, or its own
    /// with a prime.
    fn bind_anew(&mut self, index: &str) -> Name {
        let stratum = self.strata.of_index(index).map(|at| &self.strata.list[at]);
        let siblings = stratum
            .into_iter()
            .flat_map(|own| own.indices.iter().cloned());
        let primed = (1..).map(|count| Name::from(format!("{index}{}", "′".repeat(count))));

        let mut candidates = [Name::from(index)]
            .into_iter()
            .chain(siblings)
            .chain(primed);
        let free = candidates.find(|name| !self.taken.contains(name));
        let free = free.unwrap_or_else(|| index.into());

        self.taken.push(free.clone());
        self.pairs.push((index.into(), free.clone()));
        free
    }

    fn subscript(&self, subscript: &Name) -> Name {
        let (base, shift) = split_shift(subscript);
        match self.pairs.iter().rfind(|(own, _)| **own == *base) {
            Some((_, renamed)) => shifted(renamed, shift),
            None => subscript.clone(),
        }
    }

    fn indexed(&self, name: &Indexed) -> Indexed {
        let strata = self.strata.of_family(&name.stem);
        let subscript = |(at, own): (usize, &Name)| {
            let stratum = strata.get(at).map(|stratum| &self.strata.list[*stratum]);
            let level = stratum.and_then(|stratum| Some(&stratum.levels[stratum.level(own)?]));
            level.cloned().unwrap_or_else(|| self.subscript(own))
        };

        Indexed {
            stem: name.stem.clone(),
            subscripts: name.subscripts.iter().enumerate().map(subscript).collect(),
        }
    }

    fn expr(&self, expr: &Expr) -> Expr {
        let all = |exprs: &[Expr]| exprs.iter().map(|own| self.expr(own)).collect();
        match expr {
            Expr::Number(_) | Expr::Time | Expr::Pi | Expr::Duration { .. } => expr.clone(),
            Expr::Name(name) => as_number(&self.subscript(name)),
            Expr::Indexed(indexed) => Expr::Indexed(Box::new(self.indexed(indexed))),
            Expr::Total(total) => {
                let mut inner = self.clone();
                Expr::Total(Box::new(Total {
                    except: total.except.as_ref().map(|own| self.subscript(own)),
                    index: inner.bind_anew(&total.index),
                    term: inner.expr(&total.term),
                }))
            }
            Expr::Negative(inner) => -self.expr(inner),
            Expr::Sum(terms) => Expr::Sum(all(terms)),
            Expr::Product { over, under } => Expr::Product {
                over: all(over),
                under: all(under),
            },
            Expr::Power(base, exponent) => self.expr(base).power(self.expr(exponent)),
            Expr::Call(function, arguments) => Expr::Call(*function, all(arguments)),
        }
    }
}

/// A name, or a shifted index as a sum.
fn as_number(subscript: &Name) -> Expr {
    let (base, shift) = split_shift(subscript);
    let size = Expr::Number(shift.unsigned_abs() as f64);
    Expr::sum([
        Expr::Name(base.into()),
        if shift < 0 { -size } else { size },
    ])
}
