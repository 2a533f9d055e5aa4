//! An equilibrium and its local stability.
//!
//! An equilibrium is stable if every eigenvalue of its Jacobian has a negative real part. The Routh
//! table tells the same but rounds differently, so a verdict stands only where the two agree.
//!
//! Memory changes the test. With a fractional order α, every eigenvalue must have an argument
//! beyond `απ/2` (Matignon, 1996). With delays, the roots of the `characteristic` equation take the
//! place of the eigenvalues.
//!
//! Where none of these can be found, comparison matrices judge. They never err but often cannot tell.

use std::{collections::BTreeMap, f64::consts::FRAC_PI_2};

use serde::Serialize;

use super::{
    characteristic::{Root, rightmost_roots},
    lagged::{Differentiator, Lagged, lags_agree},
    linear::{Eigenvalue, Matrix},
    pattern::rate_of_change,
    routh::{DEGREE_LIMIT, RouthTable, characteristic_polynomial, routh_table},
    sides::is_on_threshold,
    size::has_whole_matrices,
    space::Space,
    sparse::{LARGEST_BLOCK, Sparse, all_eigenvalues, count_right_of, is_left_of},
};
use crate::{
    base::text::{Message, msg},
    model::{Compartment, Evaluator, Model},
};

/// To a comparison matrix, a real part within this share of the largest entry is zero.
const NEUTRAL: f64 = 1e-10;

/// Slopes whose sum is within this share of their sizes cancel.
const CANCELS: f64 = 1e-7;

/// A root's real part has a sign only if it is this many times the root's error.
const CLEAR_OF_ERROR: f64 = 3.0;

/// A delay's length is held against that at time 0 at these powers of e, to see if it changes.
const LAG_PROBES: std::ops::Range<i32> = -2..12;

/// A state in which nothing changes, with the evidence on its stability.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub kind: Kind,
    /// The value of every compartment.
    pub state: Vec<f64>,
    /// The largest rate of change that is left.
    pub residual: f64,
    /// Its rows and columns are those of [`Space::independent`]. A large model has none, nor has
    /// one with delays.
    pub jacobian: Option<Matrix>,
    /// The largest real part first. With delays, the rightmost roots of the characteristic
    /// equation. Empty if they could not be computed.
    pub eigenvalues: Vec<Eigenvalue>,
    /// The Jacobian's characteristic polynomial, from the highest power down. `None` where a Routh
    /// table could not be trusted, or does not apply.
    pub polynomial: Option<Vec<f64>>,
    /// The Routh table of that polynomial.
    pub routh: Option<RouthTable>,
    /// The order of the derivatives.
    pub order: f64,
    /// Whether a delay keeps some individuals out of a total that is conserved without it.
    pub has_transit: bool,
    /// What the verdict rests on.
    pub test: Test,
    /// What the evidence says together.
    pub verdict: Verdict,
}

/// The way in which an equilibrium's stability was judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Test {
    /// By the real parts of the Jacobian's eigenvalues, and the Routh table if there is one.
    Eigenvalues,
    /// By the arguments of the eigenvalues, since the order is fractional.
    Matignon,
    /// By the roots of the characteristic equation, since there are delays.
    Roots,
    /// By comparison matrices, since the model is too large for its eigenvalues.
    Comparison,
    /// By comparison matrices, since there are delays and their roots could not be found.
    DelayComparison,
    /// The same, since the length of a delay changes with time.
    ChangingDelay,
    /// Not at all, since the state lies on the threshold of a condition.
    OnThreshold,
}

/// Whether an equilibrium has infection in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Every infected compartment is empty.
    DiseaseFree,
    /// At least one is not.
    Endemic,
}

/// What becomes of a small disturbance of an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// Every disturbance dies away.
    Stable,
    /// Some disturbance grows.
    Unstable,
    /// The largest real part is zero, so the linear test says nothing.
    Marginal,
    /// The tests disagree, or none can tell.
    Undecided,
}

impl Equilibrium {
    /// What some compartments hold together.
    pub fn total(&self, compartments: &[usize]) -> f64 {
        compartments.iter().map(|&at| self.state[at]).sum()
    }

    /// Judges a state that is known to be at rest.
    pub fn at(rates: &Evaluator<'_>, space: &Space, state: Vec<f64>) -> Self {
        let mut equilibrium = Self {
            kind: Kind::of(rates.model(), &state),
            residual: residual(rates, space, &state),
            state,
            jacobian: None,
            eigenvalues: Vec::new(),
            polynomial: None,
            routh: None,
            order: rates.order(),
            has_transit: false,
            test: Test::Eigenvalues,
            verdict: Verdict::Undecided,
        };
        let state = &equilibrium.state;

        if is_on_threshold(rates, state) {
            equilibrium.test = Test::OnThreshold;
            return equilibrium;
        }

        let full = space.pattern.jacobian(rates, state, &space.active);
        match with_delays(rates, space, state, &space.active) {
            Some(lagged) => equilibrium.judge_with_delays(rates, space, &full, &lagged),
            None => equilibrium.judge(rates.model(), space, &full),
        }
        equilibrium
    }

    /// By how much an eigenvalue lies on the unstable side, or below zero on the stable one.
    pub fn excess(&self, value: &Eigenvalue) -> f64 {
        excess(value, self.order)
    }

    /// The eigenvalues along which a disturbance grows.
    pub fn growing(&self) -> impl Iterator<Item = &Eigenvalue> {
        self.eigenvalues.iter().filter(|own| self.excess(own) > 0.0)
    }

    /// How many of those there are.
    pub fn unstable_directions(&self) -> usize {
        self.growing().count()
    }

    /// The least size of an eigenvalue's argument, in right angles. Orders below it are stable.
    pub fn least_argument(&self) -> f64 {
        let arguments = self
            .eigenvalues
            .iter()
            .map(|own| own.im.abs().atan2(own.re));
        arguments.fold(f64::INFINITY, f64::min) / FRAC_PI_2
    }

    /// Judges by the Jacobian over all active compartments.
    fn judge(&mut self, model: &Model, space: &Space, full: &Sparse) {
        let reduced = space.reduced(full);
        self.jacobian = has_whole_matrices(model).then(|| reduced.dense());

        if let Some(eigenvalues) = all_eigenvalues(&reduced) {
            if self.order < 1.0 {
                self.test = Test::Matignon;
            } else {
                self.polynomial = self.jacobian.as_ref().and_then(usable_polynomial);
                self.routh = self.polynomial.as_deref().map(routh_table);
            }
            self.verdict = Verdict::of(&eigenvalues, self.order, self.routh.as_ref());
            self.eigenvalues = eigenvalues;
        } else if reduced.is_finite() && reduced.height() > LARGEST_BLOCK {
            self.test = Test::Comparison;
            self.verdict = by_comparison(full, &reduced, space.laws.len(), self.order);
        }
    }

    /// Judges by the slopes at each lag, which must add up to the `full` Jacobian. They do not where
    /// a guard on an empty compartment reads it at another time than the rate does.
    fn judge_with_delays(
        &mut self,
        rates: &Evaluator<'_>,
        space: &Space,
        full: &Sparse,
        lagged: &Lagged,
    ) {
        let is_steady = lags_agree(rates, LAG_PROBES.map(|power| (0.0, f64::from(power).exp())));
        self.test = if is_steady {
            Test::DelayComparison
        } else {
            Test::ChangingDelay
        };

        let gap = lagged.without_delays().plus(-1.0, full);
        let size = full.largest().max(lagged.present.largest());
        if !gap.is_finite() || gap.largest() > CANCELS * size {
            return;
        }

        // A total that the delays do not keep cannot be taken out, but still makes a zero root.
        self.has_transit = !keeps_totals(space, lagged);
        let (equation, zeros) = match self.has_transit {
            true => (lagged.clone(), space.laws.len()),
            false => (lagged.map(|matrix| space.reduced(matrix)), 0),
        };

        match is_steady
            .then(|| roots(&equation, zeros, self.order))
            .flatten()
        {
            Some(roots) => {
                self.test = Test::Roots;
                self.verdict = Verdict::of_roots(&roots);
                self.eigenvalues = roots.iter().map(|root| root.value).collect();
            }
            None => self.verdict = by_comparison_with_delays(&equation, zeros, self.order),
        }
    }
}

impl Test {
    /// Why this test has left a verdict open.
    pub fn excuse(self) -> Message {
        match self {
            Self::Eigenvalues => msg!("equilibria.undecided"),
            Self::Matignon | Self::Roots => msg!("equilibria.close_call"),
            Self::Comparison => msg!("equilibria.too_large"),
            Self::DelayComparison => msg!("equilibria.no_roots"),
            Self::ChangingDelay => msg!("equilibria.changing_delay"),
            Self::OnThreshold => msg!("equilibria.on_threshold"),
        }
    }
}

impl Kind {
    fn of(model: &Model, state: &[f64]) -> Self {
        if model.infected.iter().any(|&at| state[at] > 0.0) {
            Self::Endemic
        } else {
            Self::DiseaseFree
        }
    }
}

impl Verdict {
    /// `None` where the question is left open.
    pub(crate) fn is_stable(self) -> Option<bool> {
        match self {
            Self::Stable => Some(true),
            Self::Unstable => Some(false),
            Self::Marginal | Self::Undecided => None,
        }
    }

    /// The verdict of the leading eigenvalue, unless the Routh table contradicts it.
    fn of(eigenvalues: &[Eigenvalue], order: f64, routh: Option<&RouthTable>) -> Self {
        let excesses = eigenvalues.iter().map(|value| excess(value, order));
        let leading = excesses.reduce(f64::max).unwrap_or(0.0);
        if leading == 0.0 {
            return Self::Marginal;
        }

        let is_stable = leading < 0.0;
        if routh.is_some_and(|table| table.stable != Some(is_stable)) {
            Self::Undecided
        } else if is_stable {
            Self::Stable
        } else {
            Self::Unstable
        }
    }

    /// The verdict of the rightmost root. Without any, all lie far to the left.
    fn of_roots(roots: &[Root]) -> Self {
        match roots.first() {
            None => Self::Stable,
            Some(root) if root.value.re == 0.0 => Self::Marginal,
            Some(root) if root.value.re.abs() < CLEAR_OF_ERROR * root.error => Self::Undecided,
            Some(root) => Self::of(&[root.value], 1.0, None),
        }
    }

    /// The verdict on a whole, from those on its blocks.
    fn worst(verdicts: &[Self]) -> Self {
        let mut by_weight = [Self::Unstable, Self::Undecided, Self::Marginal].into_iter();
        let worst = by_weight.find(|verdict| verdicts.contains(verdict));
        worst.unwrap_or(Self::Stable)
    }
}

/// Whether delays make the populations of a disease-free state cycle, although nobody is infected.
pub fn cycles_without_infection(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> bool {
    let mut present = space.uninfected(rates.model());
    present.retain(|&at| state[at] > 0.0);

    let lagged = with_delays(&rates.sealed(), space, state, &present);
    let roots = lagged.and_then(|lagged| roots(&lagged, 0, rates.order()));

    let mut roots = roots.iter().flatten();
    roots.any(|root| root.value.im != 0.0 && root.value.re > NEUTRAL.sqrt() * root.value.im.abs())
}

/// The distance of an eigenvalue from the ray at the angle `order π/2`, on the side of the real
/// axis. At order 1 that is its real part.
fn excess(value: &Eigenvalue, order: f64) -> f64 {
    let (sine, cosine) = ((1.0 - order) * FRAC_PI_2).sin_cos();
    value.re * cosine - value.im.abs() * sine
}

/// The slopes among some compartments at each lag. `None` if no delay has a part in them.
fn with_delays(
    rates: &Evaluator<'_>,
    space: &Space,
    state: &[f64],
    compartments: &[Compartment],
) -> Option<Lagged> {
    if !rates.system.has_delayed_compartments() {
        return None;
    }

    let mut differentiator = Differentiator::new(rates, space, compartments);
    let [lagged] = differentiator.slopes(state, |at, _| state[at], [rate_of_change]);
    (!lagged.links.is_empty()).then_some(lagged)
}

/// The rightmost roots, for which the method needs ordinary derivatives.
fn roots(equation: &Lagged, zeros: usize, order: f64) -> Option<Vec<Root>> {
    (order == 1.0).then(|| rightmost_roots(equation, zeros))?
}

/// Whether whatever a delay takes from a conserved total, it gives back at once.
fn keeps_totals(space: &Space, lagged: &Lagged) -> bool {
    let mut parts = vec![Vec::new(); space.scales.len()];
    for (law, own) in space.laws.iter().enumerate() {
        for term in &own.terms {
            parts[term.compartment].push((law, term.weight));
        }
    }

    // For each total, column and lag: the sum of the slopes, and that of their sizes.
    let mut sums: BTreeMap<_, (f64, f64)> = BTreeMap::new();
    for link in &lagged.links {
        for &(law, weight) in &parts[space.active[link.row]] {
            let (net, size) = sums
                .entry((law, link.column, link.lag.to_bits()))
                .or_default();
            *net += weight * link.value;
            *size += (weight * link.value).abs();
        }
    }

    sums.values().all(|(net, size)| net.abs() <= CANCELS * size)
}

/// The verdict on a Jacobian that has blocks too large for their eigenvalues.
fn by_comparison(full: &Sparse, reduced: &Sparse, conserved: usize, order: f64) -> Verdict {
    let margin = NEUTRAL * full.largest();
    let blocks = reduced.irreducible_blocks();
    let verdicts: Vec<Verdict> = blocks
        .iter()
        .map(|own| of_block(own, margin, order))
        .collect();

    // Taking a total out changes signs. Left in, each must be the only eigenvalue that is zero.
    let has_only_totals = || count_right_of(full, -margin, 2.0 * margin) == Some(conserved);
    match Verdict::worst(&verdicts) {
        Verdict::Undecided if conserved > 0 && has_only_totals() => Verdict::Stable,
        worst => worst,
    }
}

/// The verdict on an irreducible block without delays.
fn of_block(block: &Sparse, margin: f64, order: f64) -> Verdict {
    if block.height() > LARGEST_BLOCK {
        return of_comparison_matrix(block, margin);
    }

    let eigenvalues = all_eigenvalues(block);
    eigenvalues.map_or(Verdict::Undecided, |own| Verdict::of(&own, order, None))
}

/// What a block's comparison matrix proves. It holds at any order, since an eigenvalue that it
/// shows to be unstable is real.
fn of_comparison_matrix(block: &Sparse, margin: f64) -> Verdict {
    match (is_left_of(block, -margin), is_left_of(block, margin)) {
        (Some(true), _) => Verdict::Stable,
        (_, Some(false)) => Verdict::Unstable,
        (Some(false), Some(true)) => Verdict::Marginal,
        _ => Verdict::Undecided,
    }
}

/// The verdict that holds whatever the lengths of the delays: a block is stable if its losses
/// outweigh the sizes of all other slopes. Where none of those is negative, it is unstable otherwise.
fn by_comparison_with_delays(equation: &Lagged, zeros: usize, order: f64) -> Verdict {
    let margin = NEUTRAL * equation.present.largest();

    let verdict_on = |block: &Lagged| {
        if block.links.is_empty() {
            return of_block(&block.present, margin, order);
        }

        let mut others = block
            .present
            .couplings()
            .chain(block.links.iter().map(|own| own.value));
        let is_exact = others.all(|slope| slope >= 0.0);

        let sizes = block
            .present
            .map(|row, column, own| if row == column { own } else { own.abs() });
        let comparison = sizes.plus(1.0, &block.gathered(|link| link.value.abs()));
        match of_comparison_matrix(&comparison, margin) {
            Verdict::Unstable | Verdict::Marginal if !is_exact => Verdict::Undecided,
            verdict => verdict,
        }
    };

    let verdicts: Vec<Verdict> = equation
        .irreducible_blocks()
        .iter()
        .map(verdict_on)
        .collect();
    match Verdict::worst(&verdicts) {
        Verdict::Marginal if zeros > 0 => Verdict::Undecided,
        worst => worst,
    }
}

/// The largest rate of change at a state, tallies aside.
fn residual(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> f64 {
    let mut rates = rates.clone();
    rates.load(state.iter().copied());

    let changes = space.active.iter().map(|&at| rates.derivative(at).abs());
    changes.fold(0.0, f64::max)
}

/// The characteristic polynomial, unless its degree is too high or a coefficient overflows.
fn usable_polynomial(jacobian: &Matrix) -> Option<Vec<f64>> {
    if jacobian.nrows() > DEGREE_LIMIT {
        return None;
    }

    let coefficients = characteristic_polynomial(jacobian)?;
    let is_finite = coefficients.iter().all(|value| value.is_finite());
    is_finite.then_some(coefficients)
}
