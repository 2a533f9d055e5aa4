//! The disease-free state as formulas, by eliminating one compartment at a time.

use super::symbols::{agrees, at_disease_free_state, starred};
use crate::{
    expr::{
        Expr,
        algebra::{Algebra, Atom, Rational},
    },
    model::{Compartment, Model},
};

/// A compartment, and the atom of its starred name.
#[derive(Clone, Copy)]
struct Unknown {
    compartment: Compartment,
    atom: Atom,
}

/// A value of one unknown that satisfies one equation.
struct Root {
    unknown: Unknown,
    /// It may hold the unknowns that are eliminated later.
    value: Rational,
}

/// The disease-free state, as far as it could be solved for.
pub struct Solution {
    /// In the order of elimination.
    roots: Vec<Root>,
}

impl Solution {
    /// Solves the equations "rate of change = 0" of the uninfected compartments. Where one has
    /// several roots, the numerical `state` tells which is meant.
    pub fn new(
        algebra: &mut Algebra<'_>,
        model: &Model,
        state: &[f64],
        tallies: &[Compartment],
    ) -> Self {
        let mut remaining = Remaining::new(algebra, model, tallies);
        let mut roots = Vec::new();
        while let Some(root) = remaining.eliminate(algebra, state) {
            roots.push(root);
        }

        // What the equations leave free and starts empty stays empty, like the recovered of a
        // closed population.
        for &unknown in &remaining.unknowns {
            if state[unknown.compartment] == 0.0 && remaining.leaves_free(unknown) {
                roots.push(Root {
                    unknown,
                    value: Rational::number(0.0),
                });
            }
        }
        Self { roots }
    }

    /// Replaces each starred name that was solved for by its value.
    pub fn resolve(&self, formula: &Rational) -> Option<Rational> {
        let mut resolved = formula.clone();
        for root in &self.roots {
            resolved = resolved.substitute(root.unknown.atom, &root.value)?;
        }
        Some(resolved)
    }

    /// A compartment's value, if it was solved for.
    pub fn value_of(&self, compartment: Compartment) -> Option<Rational> {
        let mut roots = self.roots.iter();
        let root = roots.find(|root| root.unknown.compartment == compartment)?;
        self.resolve(&root.value)
    }
}

/// The part of the system that is still to be solved.
struct Remaining {
    unknowns: Vec<Unknown>,
    /// Each is zero at the disease-free state.
    equations: Vec<Rational>,
}

/// A root that could be eliminated next.
struct Candidate {
    /// The equation that it would use up.
    equation: usize,
    root: Root,
    /// How many other unknowns it holds.
    unknowns: usize,
    /// How many nodes its formula has.
    size: usize,
}

impl Remaining {
    /// An equation that is too large to simplify is left out.
    fn new(algebra: &mut Algebra<'_>, model: &Model, tallies: &[Compartment]) -> Self {
        let uninfected: Vec<Compartment> = (0..model.size())
            .filter(|at| !model.is_infected(*at) && !tallies.contains(at))
            .collect();

        let mut unknowns = Vec::new();
        for &compartment in &uninfected {
            let name = starred(&model.names[compartment]);
            if let Some(atom) = algebra.atom(Expr::Name(name)) {
                unknowns.push(Unknown { compartment, atom });
            }
        }

        let mut equations = Vec::new();
        for &compartment in &uninfected {
            if let Some(change) = model.inline(&model.derivatives[compartment].expr)
                && let Some(equation) = algebra.simplify(&at_disease_free_state(model, &change))
            {
                equations.push(equation);
            }
        }

        Self {
            unknowns,
            equations,
        }
    }

    /// Solves one equation for one unknown, taking the simplest root there is, and puts it into
    /// the other equations.
    fn eliminate(&mut self, algebra: &Algebra<'_>, state: &[f64]) -> Option<Root> {
        let Candidate { equation, root, .. } = self
            .candidates(algebra, state)
            .into_iter()
            .min_by_key(|candidate| (candidate.unknowns, candidate.size))?;

        self.unknowns
            .retain(|other| other.compartment != root.unknown.compartment);
        self.equations.remove(equation);
        self.equations = self
            .equations
            .iter()
            .filter_map(|other| other.substitute(root.unknown.atom, &root.value))
            .collect();
        Some(root)
    }

    /// The roots of the equations' linear factors that have their unknown's numerical value.
    fn candidates(&self, algebra: &Algebra<'_>, state: &[f64]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (index, equation) in self.equations.iter().enumerate() {
            for &unknown in &self.unknowns {
                for value in equation.linear_roots(unknown.atom) {
                    let formula = algebra.expr(&value);
                    if !agrees(algebra.value(&formula), state[unknown.compartment]) {
                        continue;
                    }

                    candidates.push(Candidate {
                        equation: index,
                        unknowns: self.unknowns_in(&value),
                        size: formula.size(),
                        root: Root { unknown, value },
                    });
                }
            }
        }
        candidates
    }

    /// How many of the unknowns a formula holds.
    fn unknowns_in(&self, formula: &Rational) -> usize {
        self.unknowns
            .iter()
            .filter(|unknown| formula.contains(unknown.atom))
            .count()
    }

    /// Whether no equation says anything about this unknown.
    fn leaves_free(&self, unknown: Unknown) -> bool {
        let mut equations = self.equations.iter();
        !equations.any(|equation| equation.contains(unknown.atom))
    }
}
