//! Reproduction numbers from the next-generation matrix (van den Driessche and Watmough, 2002).
//!
//! The rate of change of each infected compartment is split into new infections and all else:
//!
//! ```text
//! dx[i]/dt = 𝓕[i](x) - 𝓥[i](x)        F = ∂𝓕/∂x        V = ∂𝓥/∂x
//! ```
//!
//! R0 is the spectral radius of `K = F·V⁻¹` at the disease-free state. With many infected
//! compartments K is dense although F and V are not, so its radius is found without forming it.

use super::{
    linear::{Matrix, Slopes, eigenvalues, select, spectral_radius},
    pattern::Rate,
    size::WHOLE_MATRIX_LIMIT,
    space::Space,
    sparse::{Sparse, generation_radius},
};
use crate::{
    base::text::{Message, msg},
    expr::scalar::Scalar,
    model::{Compartment, Evaluator, Host},
};

/// An entry that is negative by less than this share of the largest one is a rounded zero.
const ROUNDING: f64 = 1e-9;

/// If the largest entries of V and its inverse multiply to this much, V is singular but for
/// rounding.
const SINGULAR: f64 = 1e17;

/// Further from 1 than this, rounding cannot put R0 on the wrong side.
const CLEAR_OF_ONE: f64 = 1e-6;

/// With more infected compartments than this, iteration is quicker than all the eigenvalues.
const FEW_INFECTED: usize = 32;

/// F and V at one state. Rows and columns follow the space's list of infected compartments.
#[derive(Clone, Debug)]
pub struct Transmission {
    f: Sparse,
    v: Sparse,
}

/// The next-generation matrix and its factors, as whole matrices.
#[derive(Clone, Debug)]
pub struct NextGeneration {
    /// The rate at which one individual in the column's compartment infects others into the row's.
    pub f: Matrix,
    /// The rates of all other changes, with losses counted as positive.
    pub v: Matrix,
    /// F·V⁻¹: the infections in the row's compartment that one in the column's causes in all.
    pub k: Matrix,
    /// The spectral radius of K.
    pub radius: f64,
}

impl Transmission {
    /// The slopes of the new infections and of all other changes at a state.
    pub fn at(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> Self {
        let [f, v] = slopes(rates, space, state, [infections, transitions]);
        Self { f, v }
    }

    /// From the two matrices.
    pub fn of(f: Sparse, v: Sparse) -> Self {
        Self { f, v }
    }

    /// The whole matrices. Fails, with the reason, where the method's assumptions do not hold.
    pub fn whole(&self) -> Result<NextGeneration, Message> {
        NextGeneration::new(self.f.dense(), self.v.dense())
    }

    /// The spectral radius of F·V⁻¹. Fails, with the reason, where the method's assumptions do not
    /// hold.
    pub fn radius(&self) -> Result<f64, Message> {
        if !self.is_for_iteration() {
            return Ok(self.whole()?.radius);
        }

        if !self.f.is_finite() || !self.v.is_finite() {
            return Err(msg!("r0.not_differentiable"));
        }
        let least = -ROUNDING * self.f.largest();
        if self.f.values().any(|entry| entry < least) {
            return Err(msg!("r0.negative_infections"));
        }
        if !self.only_moves() {
            return Err(msg!("r0.removes_others"));
        }

        let f = self.f.map(|_, _, entry| entry.max(0.0));
        let v = self
            .v
            .map(|row, column, entry| if row == column { entry } else { entry.min(0.0) });
        generation_radius(&f, &v).ok_or_else(|| msg!("r0.no_exit"))
    }

    /// Whether R0 and the growth rate of a few infections are clearly on different sides. They
    /// never are where F holds only new infections and V only moves and losses.
    pub fn contradicts_growth(&self, radius: f64) -> bool {
        if self.is_for_iteration() {
            return false;
        }

        let growth = self.f.plus(-1.0, &self.v).dense();
        let leading = eigenvalues(&growth).and_then(|all| all.first().copied());
        let is_clear = (radius - 1.0).abs() > CLEAR_OF_ONE;
        is_clear && leading.is_some_and(|rate| rate.re * (radius - 1.0) < 0.0)
    }

    /// The people that one person infects at the state, wherever the model counts its cases.
    pub fn per_person(&self, rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> Option<f64> {
        let model = rates.model();
        let is_person = |&at: &Compartment| model.hosts[at] == Host::Human;
        let people: Vec<bool> = space.infected.iter().map(is_person).collect();
        if !model.counts_passages() {
            return self.type_number(&people);
        }

        let [passages] = slopes(rates, space, state, [|rates, at| rates.passages(at)]);
        let without = Self {
            f: self.f.plus(-1.0, &passages).map(|_, _, own| own.max(0.0)),
            v: self.v.plus(-1.0, &passages),
        };
        without.type_number(&people)
    }

    /// The radius with only the infections of people counted as new. `None` when the others alone
    /// keep the infection going.
    fn type_number(&self, is_person: &[bool]) -> Option<f64> {
        if !self.is_for_iteration() {
            return self.whole().ok()?.type_number(is_person);
        }
        if !is_person.contains(&true) {
            return None;
        }

        let rows = |wanted: bool| {
            self.f
                .map(|row, _, entry| if is_person[row] == wanted { entry } else { 0.0 })
        };
        let of_people = Self {
            f: rows(true),
            v: self.v.plus(-1.0, &rows(false)),
        };
        of_people.radius().ok()
    }

    /// Whether no infected compartment speeds the losses of another, but for rounding.
    fn only_moves(&self) -> bool {
        let most = ROUNDING * self.v.largest();
        self.v.couplings().all(|entry| entry <= most)
    }

    /// Whether the radius is found by iteration, which needs a V that only moves individuals.
    fn is_for_iteration(&self) -> bool {
        let size = self.f.height();
        size > WHOLE_MATRIX_LIMIT || (size > FEW_INFECTED && self.only_moves())
    }
}

/// The slopes of some kinds of rate among the infected compartments.
fn slopes<const N: usize>(
    rates: &Evaluator<'_>,
    space: &Space,
    state: &[f64],
    kinds: [Rate; N],
) -> [Sparse; N] {
    let plan = space.pattern.plan(&space.infected, &space.infected);
    plan.slopes(&mut rates.lift(), state, &space.infected, kinds)
}

/// 𝓕: the new infections.
fn infections(rates: &Evaluator<'_, Slopes>, at: Compartment) -> Slopes {
    rates.new_infections(at)
}

/// 𝓥: the new infections less the whole rate of change.
fn transitions(rates: &Evaluator<'_, Slopes>, at: Compartment) -> Slopes {
    rates.new_infections(at).add(rates.derivative(at).neg())
}

/// V⁻¹: the mean time that one who enters the column's compartment spends in the row's.
///
/// `None` unless all these times are finite and none is negative, as when every infection ends.
fn durations(v: &Matrix) -> Option<Matrix> {
    let inverse = v.clone().lu().try_inverse()?;
    if inverse.iter().any(|entry| !entry.is_finite()) {
        return None;
    }

    let is_non_negative = inverse.min() >= -ROUNDING * inverse.amax();
    let is_regular = inverse.amax() * v.amax() < SINGULAR;
    (is_non_negative && is_regular).then_some(inverse)
}

impl NextGeneration {
    /// From F and V. Fails, with the reason, where the method's assumptions do not hold.
    pub(super) fn new(f: Matrix, v: Matrix) -> Result<Self, Message> {
        if f.iter().chain(&v).any(|entry| !entry.is_finite()) {
            return Err(msg!("r0.not_differentiable"));
        }

        let Some(durations) = durations(&v) else {
            return Err(msg!("r0.no_exit"));
        };
        if f.min() < -ROUNDING * f.amax() {
            return Err(msg!("r0.negative_infections"));
        }

        // Adding zero turns -0.0 into 0.0.
        let k = (&f * durations).map(|entry| entry + 0.0);
        let radius = spectral_radius(&k).ok_or_else(|| msg!("r0.not_differentiable"))?;
        Ok(Self { f, v, k, radius })
    }

    /// People infected by one person, through any number of mosquitoes: the type-reproduction
    /// number of Roberts and Heesterbeek (2003). With K split into people (p) and others (o),
    ///
    /// ```text
    /// T = ρ(Kpp + Kpo (I - Koo)⁻¹ Kop)
    /// ```
    ///
    /// `None` when mosquitoes alone keep the infection going.
    fn type_number(&self, is_person: &[bool]) -> Option<f64> {
        let (people, others): (Vec<usize>, Vec<usize>) =
            (0..is_person.len()).partition(|&at| is_person[at]);

        if others.is_empty() {
            return Some(self.radius);
        }

        let among_others = select(&self.k, &others, &others);
        if people.is_empty() || spectral_radius(&among_others)? >= 1.0 {
            return None;
        }

        let among_people = select(&self.k, &people, &people);
        let to_others = select(&self.k, &others, &people);
        let to_people = select(&self.k, &people, &others);

        // The others that one person infects, and all that those infect among themselves.
        let identity = Matrix::identity(others.len(), others.len());
        let all_others = (identity - among_others).lu().solve(&to_others)?;
        spectral_radius(&(among_people + to_people * all_others))
    }
}
