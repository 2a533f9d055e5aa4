//! How the model would have done on the file's own past.
//!
//! At the start of each of the last quarters it is fitted to the counts until then, and run for a
//! year. Each quarter's total is then held against the truth, on the scale of `ln(1 + count)`.

use std::ops::Range;

use crate::{
    analysis::fit::{Observations, Outset, Setup},
    base::{
        diagnostic::Result,
        stats::{mean, median},
    },
};

/// The most origins, and the fewest quarters before one.
const ORIGINS: usize = 12;
const FEWEST_QUARTERS: usize = 6;

/// The runs whose median is a projection.
const DRAWS: usize = 64;

/// The seasonal baseline looks back so many years.
const BASELINE_YEARS: usize = 5;

/// The model's past projections against two simple rules.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// How many quarters' totals were projected and scored.
    pub quarters: usize,
    /// The factor by which they were typically off.
    pub typical_miss: f64,
    /// Their mean error over that of repeating the last month. Below 1 is better.
    pub against_persistence: f64,
    /// The same for repeating the same quarter of earlier years.
    pub against_seasons: Option<f64>,
}

/// The errors for one quarter from one origin.
struct Errors {
    own: f64,
    persistence: f64,
    seasons: Option<f64>,
}

impl Record {
    /// `None` if nothing could be scored.
    pub(super) fn new(
        setup: &Setup<'_>,
        data: &Observations,
        per_year: usize,
        seed: u64,
    ) -> Result<Option<Self>> {
        let quarter = per_year / 4;
        let length = data.counts.len();
        let backwards = (1..=ORIGINS)
            .rev()
            .filter_map(|count| length.checked_sub(count * quarter));
        let origins: Vec<usize> = backwards
            .filter(|own| *own >= FEWEST_QUARTERS * quarter)
            .collect();

        let mut all = Vec::new();
        for (&origin, outset) in origins.iter().zip(setup.outsets_after(&origins, seed)?) {
            let departures = Outset::departures(outset.as_slice(), DRAWS, seed);
            let edges = &data.edges[origin..=length.min(origin + 4 * quarter)];
            let courses: Vec<Vec<f64>> = setup
                .futures(&departures, &[], None, edges)?
                .into_iter()
                .flatten()
                .collect();

            for ahead in (0..edges.len() - 1).step_by(quarter) {
                let totals = courses
                    .iter()
                    .map(|own| own[ahead..ahead + quarter].iter().sum());
                let periods = origin + ahead..origin + ahead + quarter;

                // A model that cannot be run has said nothing, and is scored as if it said zero.
                let projected = if courses.is_empty() {
                    0.0
                } else {
                    median(totals)
                };
                all.extend(Errors::new(
                    &data.counts,
                    per_year,
                    origin,
                    periods,
                    projected,
                ));
            }
        }
        Ok(Self::of(&all))
    }

    fn of(all: &[Errors]) -> Option<Self> {
        let ratio = |baseline: fn(&Errors) -> Option<f64>| {
            let pairs = all.iter().filter_map(|own| Some((own.own, baseline(own)?)));
            let (own, other) =
                pairs.fold((0.0, 0.0), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
            (other > 0.0).then(|| own / other)
        };

        Some(Self {
            quarters: all.len(),
            against_persistence: ratio(|own| Some(own.persistence))?,
            against_seasons: ratio(|own| own.seasons),
            typical_miss: median(all.iter().map(|own| own.own)).exp(),
        })
    }
}

impl Errors {
    fn new(
        counts: &[Option<f64>],
        per_year: usize,
        origin: usize,
        periods: Range<usize>,
        projected: f64,
    ) -> Option<Self> {
        // A gap of under half the periods is filled at the level of the others.
        let log_total = |within: Range<usize>| {
            let known: Vec<f64> = counts[within.clone()].iter().flatten().copied().collect();
            (2 * known.len() > within.len()).then(|| (mean(&known) * periods.len() as f64).ln_1p())
        };
        let truth = log_total(periods.clone())?;

        let earlier = (1..=BASELINE_YEARS).filter_map(|years| {
            let start = periods.start.checked_sub(years * per_year)?;
            log_total(start..start + periods.len())
        });
        let earlier: Vec<f64> = earlier.collect();

        Some(Self {
            own: (projected.ln_1p() - truth).abs(),
            persistence: (log_total(origin - per_year / 12..origin)? - truth).abs(),
            seasons: (!earlier.is_empty()).then(|| (mean(&earlier) - truth).abs()),
        })
    }
}
