//! How fast cases grow, and when in the year they come: growth rates, R0, Rt and the seasons.

use rayon::prelude::*;

use super::{
    assumptions::{Assumptions, Timing},
    ending::Ending,
    situation::Situation,
    size::{Extent, too_short},
};
use crate::{
    base::{bounds::Estimate, diagnostic::Result},
    cases::{Dataset, Region},
    surveillance::{
        Generation,
        depletion::first_rate,
        direction::Direction,
        growth::{self, Growth},
        interpolate::{Curve, Method},
        phases::rising_phases,
        rt::{self, Rt},
        scatter::Scatter,
        season::{self, Cycle, Season},
        take_off::{TakeOff, take_off},
    },
};

/// The estimates of a whole case file.
#[derive(Clone, Debug)]
pub struct Estimation {
    /// What was assumed, in the file's own periods.
    pub timing: Timing,
    /// Which of the file's last periods are unfinished, and so left out.
    pub ending: Ending,
    /// Those of the sum of the regions.
    pub whole: Estimates,
    /// Those of each region, in the file's order. Empty if the file has only one.
    pub regions: Vec<Estimates>,
    /// How much of each region's estimates has been kept.
    pub extent: Extent,
}

impl Estimation {
    /// Estimates in the file's own periods, even if those are days.
    ///
    /// Refuses a file with too few periods for a growth rate.
    pub fn new(data: &Dataset, assumptions: &Assumptions, extent: Extent) -> Result<Self> {
        let interval = data.timeline.interval;
        let timing = assumptions.timing(interval, interval)?;
        if data.timeline.periods.len() < growth::FEWEST_POINTS {
            return Err(too_short(data, growth::FEWEST_POINTS));
        }

        let ending = Ending::of(data);
        let regions = if data.regions.len() > 1 {
            data.regions
                .par_iter()
                .map(|region| {
                    Estimates::new(data, region, &ending.of_region(data, region), timing)
                        .cut_to(extent)
                })
                .collect()
        } else {
            Vec::new()
        };

        Ok(Self {
            timing,
            whole: Estimates::new(data, &data.sum, &ending, timing),
            ending,
            regions,
            extent,
        })
    }
}

/// The estimates of one series.
#[derive(Clone, Debug)]
pub struct Estimates {
    /// The growth over the last few periods, if they have enough counts.
    pub recent: Option<Phase>,
    /// The direction that it and Rt show.
    pub direction: Direction,
    /// The rises from a trough to a peak, the earliest first.
    pub phases: Vec<Phase>,
    /// The Bima study's estimate, which is given for comparison only.
    pub take_off: Option<TakeOff>,
    /// Rt in each period that has an estimate, the earliest first.
    pub rt: Vec<Rt>,
    /// Rt in the last finished period.
    pub current_rt: Option<Rt>,
    /// The typical year. Empty if the series is too short or too coarse for one.
    pub profile: Vec<Season>,
    /// The week or month in which the typical year is highest.
    pub peak: Option<Season>,
    /// The power of each cycle, the longest first.
    pub periodogram: Vec<Cycle>,
    /// The strongest few of those cycles, the strongest first.
    pub cycles: Vec<Cycle>,
    /// A guess for each missing period between two counts. No estimate uses them.
    pub guesses: Vec<Guess>,
}

impl Estimates {
    /// Estimates one of the file's regions, or their sum, from its finished periods.
    pub fn new(data: &Dataset, region: &Region, ending: &Ending, timing: Timing) -> Self {
        let cases = ending.counts(region);
        let interval = data.timeline.interval;
        let scatter = Scatter::of(cases);
        let steady = |growth: Growth| Phase::new(growth, growth.rate, timing.generation);
        let rising = |growth: Growth| {
            Phase::new(
                growth,
                first_rate(cases, &growth, scatter),
                timing.generation,
            )
        };

        let recent = growth::recent(cases, interval);
        let phases = rising_phases(cases, interval);
        let rt = rt::estimate(cases, timing.generation, timing.window);
        let current_rt = rt::current(&rt, cases);
        let profile = season::profile(&data.timeline, cases);
        let periodogram = season::periodogram(cases);

        Self {
            recent: recent.map(steady),
            direction: Direction::of(cases, interval, recent, current_rt),
            phases: phases.into_iter().map(rising).collect(),
            take_off: take_off(cases, interval),
            current_rt,
            rt,
            peak: season::peak(&profile),
            profile,
            cycles: season::strongest(&periodogram),
            periodogram,
            guesses: guesses(cases),
        }
    }

    /// The same for a region of a situation, or with `None` for the sum.
    pub fn of(situation: &Situation, region: Option<usize>) -> Self {
        let ending = &situation.standing(region).ending;
        Self::new(
            &situation.data,
            situation.region(region),
            ending,
            situation.timing,
        )
    }

    /// Drops what the extent leaves out: all but the latest phase and Rt, and the other long lists.
    fn cut_to(self, extent: Extent) -> Self {
        match extent {
            Extent::Full => self,
            Extent::Latest => Self {
                phases: self.phases.last().copied().into_iter().collect(),
                rt: self.rt.last().copied().into_iter().collect(),
                profile: Vec::new(),
                periodogram: Vec::new(),
                guesses: Vec::new(),
                ..self
            },
        }
    }
}

/// A stretch of a series, with its growth rate and the reproduction number that goes with it.
#[derive(Clone, Copy, Debug)]
pub struct Phase {
    /// The stretch and its rate.
    pub growth: Growth,
    /// At the start of a rising phase, with its 95% interval.
    /// `None` if the periods are too long to resolve a generation.
    pub r0: Option<Estimate>,
}

impl Phase {
    /// R0 is that of `rate`.
    fn new(growth: Growth, rate: Estimate, generation: Generation) -> Self {
        // The reproduction number rises with the rate, so the ends of the interval carry over.
        let r0 = generation.is_resolved().then(|| Estimate {
            value: generation.reproduction(rate.value),
            lower: generation.reproduction(rate.lower),
            upper: generation.reproduction(rate.upper),
        });
        Self { growth, r0 }
    }
}

/// What the monotone curve through the counts would put into a missing period.
#[derive(Clone, Copy, Debug)]
pub struct Guess {
    /// The period's position on the timeline.
    pub at: usize,
    /// The curve's value there.
    pub cases: f64,
}

/// A guess for each missing period that has a count on both sides.
fn guesses(cases: &[Option<f64>]) -> Vec<Guess> {
    if !cases.contains(&None) {
        return Vec::new();
    }
    let Some(curve) = Curve::through(cases, Method::Monotone) else {
        return Vec::new();
    };

    let mut guesses = Vec::new();
    for (at, count) in cases.iter().enumerate() {
        // The curve counts periods from 1.
        let x = at as f64 + 1.0;
        if count.is_none() && curve.domain().contains(x) {
            guesses.push(Guess {
                at,
                cases: curve.at(x),
            });
        }
    }
    guesses
}
