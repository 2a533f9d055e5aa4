//! R0 and the numbers that follow from it.

use super::{
    closed_form::{self, Derivation},
    disease_free,
    reproduction::{NextGeneration, Transmission},
    seasonal::Season,
    size::has_whole_matrices,
    space::Space,
};
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::Result,
        progress::Progress,
        stats::sorted,
        text::{Message, msg},
    },
    expr::Expr,
    model::Evaluator,
    scenario::Scenario,
    simulate::even_times,
};

/// The people infected per person are R0² if the two differ by at most this share, which leaves
/// room for rounding alone.
const SAME_AS_SQUARE: f64 = 1e-7;

/// Beside each even time, this many between switches are probed at most.
const SWITCHES_PER_INTERVAL: usize = 4;

/// R0 and all that it comes from.
#[derive(Clone, Debug)]
pub struct Threshold {
    /// The state at which the matrices are taken.
    pub disease_free: Vec<f64>,
    /// The spectral radius of F·V⁻¹ at time 0, which is R0 if rates do not change.
    pub radius: f64,
    /// The three matrices, unless the model is too large for them.
    pub matrices: Option<NextGeneration>,
    /// The people that one person infects. `None` when infection can go on without people.
    pub per_person: Option<f64>,
    /// The same steps as formulas. `None` when the model is too large or too intricate.
    pub derivation: Option<Derivation>,
    /// Where rates repeat, R0 comes from this.
    pub season: Option<Season>,
}

impl Threshold {
    /// Fails with the reason why the model has no R0.
    pub(super) fn new(
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        space: &Space,
        state: &[f64],
        season: Option<Season>,
    ) -> Result<Self, Message> {
        let transmission = Transmission::at(rates, space, state);
        let radius = transmission.radius()?;
        if transmission.contradicts_growth(radius) {
            return Err(msg!("r0.against_growth"));
        }

        let per_person = match &season {
            Some(season) => season.per_person,
            None => transmission.per_person(rates, space, state),
        };
        let matrices = has_whole_matrices(scenario.model()).then(|| transmission.whole());
        let matrices = matrices.transpose()?;
        let derivation = matrices
            .as_ref()
            .and_then(|numbers| closed_form::derive(scenario, rates, space, state, numbers));

        Ok(Self {
            disease_free: state.to_vec(),
            radius,
            matrices,
            per_person,
            derivation,
            season,
        })
    }

    /// The basic reproduction number.
    pub fn r0(&self) -> f64 {
        match &self.season {
            Some(season) => season.r0,
            None => self.radius,
        }
    }

    /// R0 in closed form, if one was found.
    pub fn formula(&self) -> Option<&Expr> {
        self.derivation.as_ref()?.r0.as_ref()
    }

    /// Whether one person infects R0² people, as in a plain host-vector model.
    pub fn per_person_is_square(&self) -> bool {
        let square = self.r0() * self.r0();
        self.per_person
            .is_some_and(|number| (number - square).abs() <= SAME_AS_SQUARE * number)
    }

    /// The share of people who must be immune to stop the spread: `1 - 1/T`, where one person
    /// infects T people. `None` when there is no spread to stop.
    pub fn share_to_immunise(&self) -> Option<f64> {
        let number = self.per_person?;
        (number > 1.0).then_some(1.0 - 1.0 / number)
    }

    /// The lowest and the highest R0 with the rates frozen at times throughout the run.
    pub(super) fn range_over_time(
        &self,
        scenario: &Scenario,
        space: &Space,
        start: &[f64],
        progress: &Progress,
    ) -> Result<Bounds> {
        let mut rates = scenario.system.evaluator();
        let mut range = Bounds::new(self.r0(), self.r0());

        // Each disease-free state is sought from the one before. Where the seasons act only on
        // transmission, it never moves from where it was at time 0.
        let mut state = self.disease_free.clone();

        for time in probe_times(&rates, scenario.clock.end, frozen_intervals(start.len())) {
            progress.check()?;
            rates.set_time(time);

            let Some(found) = disease_free::near(&rates, space, start, &state) else {
                continue;
            };
            state = found;

            if let Ok(radius) = Transmission::at(&rates, space, &state).radius() {
                range = range.including(radius);
            }
        }
        Ok(range)
    }
}

/// Even times up to `end`, and one between each two switches, which the even ones could miss. Of
/// very many switches only some get one.
pub(super) fn probe_times(rates: &Evaluator<'_>, end: f64, intervals: usize) -> Vec<f64> {
    let mut times = even_times(end, intervals);

    let switches = rates.switches(0.0, end).unwrap_or_default();
    let stride = switches
        .len()
        .div_ceil(SWITCHES_PER_INTERVAL * intervals)
        .max(1);
    let between = switches.windows(2).step_by(stride);
    times.extend(between.map(|pair| (pair[0] + pair[1]) / 2.0));

    sorted(times)
}

/// Into how many parts the run is cut for freezing the rates. The number is prime, so that the
/// times do not all fall in one season. A large model gets fewer, since each costs more.
fn frozen_intervals(compartments: usize) -> usize {
    const LARGE_MODEL: usize = 60;
    if compartments > LARGE_MODEL { 13 } else { 97 }
}
