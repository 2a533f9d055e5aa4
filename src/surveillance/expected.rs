//! The count that a period would have without an epidemic, after Farrington and Noufaily.
//!
//! A curve of the seasons is fitted to all earlier years. The stretches that stand far above it are
//! set aside as epidemics, and it is fitted again. What scatter is left, which includes that
//! between good and bad years, tells how far an ordinary count may lie above it.

use std::{cell::OnceCell, f64::consts::TAU, ops::RangeInclusive};

use nalgebra::SVector;

use super::{
    regression::{Fit, Observation},
    scatter::{
        LEAST_SCATTER, Spread, centre_and_spread, log_count, moving_mean, without_false_zeros,
    },
};
use crate::{
    base::stats::{median, sorted},
    cases::{Interval, Timeline},
};

/// The curve is a constant and three harmonics of the year.
const HARMONICS: usize = 3;
const TERMS: usize = 1 + 2 * HARMONICS;
type Terms = SVector<f64, TERMS>;

/// The penalty on the second harmonic. It grows with the fourth power, as a curve's bending does.
const BENDING_PENALTY: f64 = 4.0;

/// A curve needs nearly so many years of counts. A file of years needs one more.
pub const FEWEST_YEARS: usize = 2;
const KNOWN_SHARE: f64 = 0.9;

/// A year counts half as much as one so many years later, since places and reporting change.
const HALF_LIFE_YEARS: f64 = 8.0;

/// Epidemics are told in counts that are averaged over this many days to either side.
const SMOOTHING_DAYS: f64 = 30.0;

/// A stretch is an epidemic if it stands so many deviations above the others, and so many times.
const EPIDEMIC_DEVIATIONS: f64 = 2.2;
const EPIDEMIC_FACTOR: f64 = 1.5;

/// How often epidemics are set aside, and how many steps each estimate then takes.
const ROUNDS: usize = 3;
const STEPS: usize = 3;

/// The scatter from which the first round starts. It is also what a file of years is drawn towards,
/// as if so many further years had shown it, since a few years cannot tell their own.
const FIRST_SCATTER: f64 = 0.1;
const FURTHER_YEARS: f64 = 3.0;

/// The curve is itself in doubt, by the scatter times this over the number of years.
const DOUBT_OF_ONE_YEAR: f64 = 2.5;

/// The expected counts of one series. Each quarter of a year has its own curve, which is fitted
/// only if it is asked for.
pub struct Expectations<'a> {
    timeline: &'a Timeline,
    cases: &'a [Option<f64>],
    excluded_years: &'a [i16],
    /// By the number of quarters that each is fitted to.
    curves: Vec<OnceCell<Option<Curve>>>,
}

impl<'a> Expectations<'a> {
    pub fn new(
        timeline: &'a Timeline,
        cases: &'a [Option<f64>],
        excluded_years: &'a [i16],
    ) -> Self {
        let quarters = cases.len() / quarter(timeline.interval) + 1;
        Self {
            timeline,
            cases,
            excluded_years,
            curves: (0..quarters).map(|_| OnceCell::new()).collect(),
        }
    }

    /// The curve by which a period is judged. It knows nothing of the last quarter of a year, in
    /// which an epidemic may have begun. `None` with too few earlier years.
    pub fn curve_for(&self, at: usize) -> Option<&Curve> {
        let quarter = quarter(self.timeline.interval);
        let quarters = (at + 1).checked_sub(quarter)? / quarter;

        let curve = self.curves.get(quarters)?.get_or_init(|| {
            let is_kept = |at: usize| {
                !self
                    .excluded_years
                    .contains(&self.timeline.periods[at].year)
            };
            let earlier = (0..quarters * quarter).map(|at| self.cases[at].filter(|_| is_kept(at)));
            Curve::fit(
                self.timeline,
                &without_false_zeros(&earlier.collect::<Vec<_>>()),
            )
        });
        curve.as_ref()
    }

    /// The expected count of one period.
    pub fn mean(&self, at: usize) -> Option<f64> {
        Some(self.curve_for(at)?.mean(self.timeline, at))
    }
}

/// The periods in a quarter of a year, and at least one.
fn quarter(interval: Interval) -> usize {
    (interval.per_year() / 4).max(1)
}

/// The seasons of the years without an epidemic.
pub struct Curve {
    fit: Fit<TERMS>,
    /// The scatter that all periods of a year share, and that of each by itself.
    shared_scatter: f64,
    own_scatter: f64,
}

impl Curve {
    fn fit(timeline: &Timeline, cases: &[Option<f64>]) -> Option<Self> {
        let interval = timeline.interval;
        let per_year = interval.per_year() as f64;
        let needed = FEWEST_YEARS + usize::from(interval == Interval::Year);
        if (cases.iter().flatten().count() as f64) < KNOWN_SHARE * per_year * needed as f64 {
            return None;
        }

        let mut history = History::new(timeline, cases);
        let mut scatter = FIRST_SCATTER;
        let mut fit = None;
        for _ in 0..ROUNDS {
            history.set_epidemics_aside();
            fit = Fit::new(&mut history.observations, scatter, &penalties(), STEPS);
            scatter = history.scatter(1, scatter);
        }

        // The sum of two periods has the shared scatter, and half of each one's own.
        let kept = history
            .observations
            .iter()
            .filter(|period| period.weight > 0.0);
        let years = kept.count() as f64 / per_year;
        let shared = if interval == Interval::Year {
            scatter = (years * scatter + FURTHER_YEARS * FIRST_SCATTER) / (years + FURTHER_YEARS);
            scatter
        } else {
            (2.0 * history.scatter(2, scatter) - scatter).clamp(0.0, scatter)
        };

        let doubt = 1.0 + DOUBT_OF_ONE_YEAR / years;
        Some(Self {
            fit: fit?,
            shared_scatter: doubt * shared,
            own_scatter: doubt * (scatter - shared),
        })
    }

    /// The expected count of one period.
    pub fn mean(&self, timeline: &Timeline, at: usize) -> f64 {
        self.fit.mean(&terms(timeline, at))
    }

    /// The distribution of the sum of some periods.
    pub fn spread(&self, timeline: &Timeline, periods: RangeInclusive<usize>) -> Spread {
        Spread {
            scatter: self.shared_scatter + self.own_scatter / periods.clone().count() as f64,
            mean: periods.map(|at| self.mean(timeline, at)).sum(),
        }
    }
}

/// The counts to which a curve is being fitted.
struct History {
    /// One for each period. A missing count has no weight.
    observations: Vec<Observation<TERMS>>,
    /// What each would weigh for its age alone.
    weights: Vec<f64>,
    /// The moving mean of the counts, and how many periods it reaches to either side.
    smoothed: Vec<Option<f64>>,
    reach: usize,
}

impl History {
    /// Starts from the median of each week or month over the years, which no one epidemic moves.
    fn new(timeline: &Timeline, cases: &[Option<f64>]) -> Self {
        let per_year = timeline.interval.per_year();
        let reach = (SMOOTHING_DAYS / timeline.interval.days()).round() as usize;
        let smoothed = moving_mean(cases, reach);

        let season = |at: usize| (timeline.periods[at].number as usize - 1).min(per_year - 1);
        let mut by_season = vec![Vec::new(); per_year];
        for (at, level) in smoothed.iter().enumerate() {
            by_season[season(at)].extend(*level);
        }
        let typical: Vec<f64> = by_season.into_iter().map(typical).collect();

        let mut observations = Vec::new();
        let mut weights = Vec::new();
        for (at, count) in cases.iter().enumerate() {
            let years_ago = (cases.len() - 1 - at) as f64 / per_year as f64;
            weights.push(count.map_or(0.0, |_| 0.5_f64.powf(years_ago / HALF_LIFE_YEARS)));
            observations.push(Observation {
                terms: terms(timeline, at),
                count: count.unwrap_or(0.0),
                weight: 0.0,
                mean: typical[season(at)],
            });
        }
        Self {
            observations,
            weights,
            smoothed,
            reach,
        }
    }

    /// Gives no weight to the periods whose smoothed counts stand far above their means.
    fn set_epidemics_aside(&mut self) {
        let is_known = |at: usize| self.weights[at] > 0.0;
        let periods = 0..self.observations.len();
        let means: Vec<Option<f64>> = periods
            .clone()
            .map(|at| is_known(at).then(|| self.observations[at].mean))
            .collect();
        let means = moving_mean(&means, self.reach);

        let excess = |at: usize| Some(log_count(self.smoothed[at]?) - log_count(means[at]?));
        let known: Vec<f64> = periods
            .filter(|&at| is_known(at))
            .filter_map(excess)
            .collect();
        let (centre, spread) = centre_and_spread(&known);
        let highest = centre + (EPIDEMIC_DEVIATIONS * spread).max(EPIDEMIC_FACTOR.ln());

        for (at, period) in self.observations.iter_mut().enumerate() {
            let is_epidemic = excess(at) > Some(highest);
            period.weight = if is_epidemic { 0.0 } else { self.weights[at] };
        }
    }

    /// The scatter of the sums of `span` kept periods, by weighted moments from a first guess.
    fn scatter(&self, span: usize, mut scatter: f64) -> f64 {
        for _ in 0..STEPS {
            let (mut excess, mut weights) = (0.0, 0.0);
            for run in self.observations.windows(span) {
                let count: f64 = run.iter().map(|period| period.count).sum();
                let mean: f64 = run.iter().map(|period| period.mean).sum();
                let kept = run.iter().map(|period| period.weight).fold(1.0, f64::min);

                let weight = kept / (1.0 / mean + scatter).powi(2);
                excess += weight * ((count - mean).powi(2) - mean) / mean.powi(2);
                weights += weight;
            }
            scatter = (excess / weights).max(LEAST_SCATTER);
        }
        scatter
    }
}

/// The level of a season among its years. Of two years, the higher may be an epidemic.
fn typical(levels: Vec<f64>) -> f64 {
    const LOWEST: f64 = 0.1;

    let level = if levels.len() == 2 {
        sorted(levels)[0]
    } else {
        median(levels)
    };
    level.max(LOWEST)
}

/// The constant, and the sine and cosine of each harmonic in the middle of a period.
fn terms(timeline: &Timeline, at: usize) -> Terms {
    let middle =
        f64::from(timeline.period(at).start.day_of_year()) + timeline.interval.days() / 2.0;
    let angle = TAU * middle / Interval::Year.days();

    Terms::from_fn(|term, _| match term {
        0 => 1.0,
        _ if term.div_ceil(2) > resolved(timeline.interval) => 0.0,
        _ if term % 2 == 1 => (term.div_ceil(2) as f64 * angle).sin(),
        _ => (term.div_ceil(2) as f64 * angle).cos(),
    })
}

/// How many harmonics periods of this length can show.
fn resolved(interval: Interval) -> usize {
    HARMONICS.min(interval.per_year() / 2)
}

fn penalties() -> Terms {
    Terms::from_fn(|term, _| BENDING_PENALTY * (term.div_ceil(2) as f64 / 2.0).powi(4))
}
