//! The periodic R0, from ever finer slices.

use super::{
    floquet::Linearised,
    leaping,
    marched::Marched,
    orbit::{Failure, Orbit},
    slices::Slices,
    spread::{ALL_INFECTIONS, Divisor, Split, Spread},
    stepping,
};
use crate::{
    analysis::{
        disease_free::{people_remain, unsettled},
        size::has_whole_matrices,
        space::Space,
    },
    base::text::{Message, msg},
    model::{Cycle, Evaluator},
    scenario::Scenario,
};

/// The most times that the slices are halved.
const MOST_HALVINGS: usize = 7;

/// The most slices of one period.
const MOST_SLICES: usize = 200_000;

/// The most values of one orbit, for all its slices and compartments.
const MOST_VALUES: usize = 10_000_000;

/// R0 has settled once a halving changes it by less than this share. Its error is then a third of
/// that at most, and far less after extrapolation.
const SETTLED: f64 = 1e-3;

/// An R0 below this is settled as if it were this large.
const NEGLIGIBLE_R0: f64 = 1e-3;

/// With more compartments than this in play, a period is gone through step by step, and not by
/// products of whole matrices.
const WHOLE_LIMIT: usize = 40;

/// The same with delays, where whole matrices serve only the populations.
const WHOLE_LIMIT_WITH_DELAYS: usize = 16;

/// The way in which a period is gone through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// By matrix exponentials, which are exact however fast the rates.
    Whole,
    /// The same for the populations, but step by step for infection, which has delays.
    Delayed,
    /// All step by step, with sparse matrices.
    Sparse,
}

impl Way {
    /// The way that suits a model.
    pub fn of(rates: &Evaluator<'_>, space: &Space) -> Self {
        match (rates.system.has_delayed_compartments(), space.active.len()) {
            (false, ..=WHOLE_LIMIT) => Self::Whole,
            (true, ..=WHOLE_LIMIT_WITH_DELAYS) => Self::Delayed,
            _ => Self::Sparse,
        }
    }

    /// The orbit that the start of this one leads to, with any imported infection shut out.
    pub(super) fn orbit(
        self,
        rates: &Evaluator<'_>,
        space: &Space,
        mut orbit: Orbit,
    ) -> Result<Orbit, Failure> {
        let rates = &rates.sealed();
        match self {
            Self::Whole | Self::Delayed => leaping::settle(rates, space, &mut orbit)?,
            Self::Sparse => stepping::settle(rates, space, &mut orbit)?,
        }

        orbit.clear_what_died_out(space);
        Ok(orbit)
    }

    /// F and V along an orbit.
    pub(super) fn spread(
        self,
        rates: &Evaluator<'_>,
        space: &Space,
        orbit: &Orbit,
        split: Split,
    ) -> Result<Box<dyn Spread>, Message> {
        Ok(match self {
            Self::Whole => Box::new(Linearised::new(rates, space, orbit, split)?),
            Self::Delayed | Self::Sparse => Box::new(Marched::new(rates, space, orbit, split)?),
        })
    }
}

/// The periodic R0, and the orbit that it belongs to.
pub struct Periodic {
    pub r0: f64,
    /// What the finest slices gave, before extrapolation.
    pub(super) finest: Divisor,
    pub orbit: Orbit,
    pub way: Way,
}

impl Periodic {
    /// `rates` must have any series in their usual year. Fails with the reason why there is no
    /// periodic R0.
    pub fn new(
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        space: &Space,
        start: &[f64],
        cycle: Cycle,
    ) -> Result<Self, Message> {
        if rates.order() < 1.0 {
            return Err(msg!("r0.fractional_season"));
        }

        let slices = Slices::first(rates, cycle).filter(|own| is_affordable(&own.halved(), start));
        let slices = slices.ok_or_else(|| {
            msg!(
                "r0.long_period",
                period = scenario.clock.unit.span(cycle.period.round())
            )
        })?;
        let mut search = Search {
            scenario,
            rates,
            space,
            start,
            slices,
            way: Way::of(rates, space),
        };
        let found = search.with_people();

        // Rates that are too fast for steps do not trouble whole matrices.
        let can_be_whole =
            has_whole_matrices(rates.model()) && !rates.system.has_delayed_compartments();
        if search.way == Way::Sparse && can_be_whole && matches!(found, Ok(None)) {
            search.way = Way::Whole;
            return search
                .with_people()?
                .ok_or_else(|| msg!("r0.season_unresolved"));
        }
        found?.ok_or_else(|| msg!("r0.season_unresolved"))
    }
}

/// The search for a periodic R0. It comes to `None` where no slices are fine enough.
struct Search<'a> {
    scenario: &'a Scenario,
    rates: &'a Evaluator<'a>,
    space: &'a Space,
    start: &'a [f64],
    /// The coarsest.
    slices: Slices,
    way: Way,
}

impl Search<'_> {
    /// Along the model's own orbit, or that with its people held if they grow or die out.
    fn with_people(&self) -> Result<Option<Periodic>, Message> {
        let own = self.along(self.rates, false);
        if let Ok(Some(found)) = &own
            && people_remain(self.rates.model(), self.start, &found.orbit.start)
        {
            return own;
        }

        match self.scenario.held_system() {
            Some(held) => self.along(&self.rates.moved_to(held), true),
            None => own,
        }
    }

    /// Along the orbit of `populations`.
    fn along(
        &self,
        populations: &Evaluator<'_>,
        is_held: bool,
    ) -> Result<Option<Periodic>, Message> {
        let Self {
            rates, space, way, ..
        } = *self;
        let levels = std::iter::successors(Some(self.slices.clone()), |own| Some(own.halved()));

        let mut from = self.start.to_vec();
        let mut coarser: Option<Divisor> = None;
        for slices in levels
            .take(MOST_HALVINGS + 1)
            .take_while(|own| is_affordable(own, self.start))
        {
            let guess = Orbit::starting(rates.model(), &from, slices, is_held);
            let orbit = match way.orbit(populations, space, guess) {
                Ok(orbit) => orbit,
                Err(Failure::TooCoarse) => continue,
                Err(Failure::TooFast) => break,
                Err(Failure::Unsettled) => return Err(unsettled(rates)),
            };
            orbit.check(populations, space)?;
            from.clone_from(&orbit.start);

            let finer = way
                .spread(rates, space, &orbit, ALL_INFECTIONS)?
                .r0(coarser);
            if let (Some(coarser), Some(finer)) = (coarser, finer)
                && (finer.value - coarser.value).abs() <= SETTLED * finer.value.max(NEGLIGIBLE_R0)
            {
                let r0 = extrapolated(coarser.value, finer.value);
                return Ok(Some(Periodic {
                    r0,
                    finest: finer,
                    orbit,
                    way,
                }));
            }

            // Steps are as short as the rates need already, so finer slices would not help.
            if finer.is_none() && way != Way::Whole {
                break;
            }
            coarser = finer;
        }
        Ok(None)
    }
}

/// Whether an orbit of such states can be held in these slices.
fn is_affordable(slices: &Slices, state: &[f64]) -> bool {
    slices.count() <= MOST_SLICES && slices.count() * state.len() <= MOST_VALUES
}

/// Richardson's extrapolation from a number of slices and twice as many.
fn extrapolated(coarser: f64, finer: f64) -> f64 {
    (finer + (finer - coarser) / 3.0).max(0.0)
}
