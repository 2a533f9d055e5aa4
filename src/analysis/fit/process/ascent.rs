//! The likeliest point, by Fisher scoring with Marquardt's damping.
//!
//! A log count is about normal, with the mean m and the variance v that the filter expects. So with
//! primes for slopes along the coordinates, and the identity for the prior,
//!
//! ```text
//! information = 1 + Σ (m' m'ᵀ / v + v' v'ᵀ / (2 v²))
//! ```

use super::{
    filter::Pass,
    setup::{FURTHEST_SCORE, Point, Setup},
    shock::Noise,
    surprise::LogMean,
};
use crate::{
    analysis::{Design, Matrix},
    base::{bounds::Bounds, diagnostic::Result},
    scenario::ParameterRange,
};

/// The noise from which every search starts.
const FIRST_NOISE: Noise = Noise {
    shock: 0.25,
    persistence: 0.3,
    scatter: 0.25,
};

/// A start lies at least this far inside each range, since a score at its end hardly moves.
const INSIDE: f64 = 0.02;

/// Points that are tried for each start that was asked for, and starts for each that is climbed.
const SCREENED_PER_START: usize = 4;
const STARTS_PER_CLIMB: usize = 8;

/// After the first rounds, those this far behind in log posterior are given up.
const FIRST_ROUNDS: usize = 6;
const HOPELESS: f64 = 15.0;
pub const FURTHER_ROUNDS: usize = 30;

/// Slopes are differences over this share of a standard deviation, and at most over this score.
const DIFFERENCE_SHARE: f64 = 0.2;
const LONGEST_DIFFERENCE: f64 = 0.02;

/// The steps that a round tries: each one's damping, and the share of it that is taken.
const TRIALS: [(f64, f64); 4] = [(0.0, 1.0), (2.0, 0.7), (20.0, 0.4), (200.0, 0.1)];

/// No step moves a score by more.
const LONGEST_STEP: f64 = 1.5;

/// A climber has arrived once a round gains less log posterior than this.
const LEAST_GAIN: f64 = 0.01;

/// A log count's variance is about one over its mean. Without this limit, a mean that is far too
/// low would seem to tell nothing.
const GREATEST_COUNTING_VARIANCE: f64 = 10.0;

/// A point on its way up.
#[derive(Clone, Debug)]
pub struct Summit {
    pub point: Point,
    /// The log posterior there.
    pub height: f64,
    pub information: Matrix,
    pub has_arrived: bool,
    /// A coordinate that stays where it is.
    held: Option<usize>,
    /// The log count that was expected in each period, with its whole variance.
    expected: Vec<LogMean>,
}

/// The log posterior of a point, up to a constant.
pub fn height(point: &Point, pass: &Pass) -> f64 {
    pass.log_likelihood - point.norm_squared() / 2.0
}

impl Summit {
    fn at(point: &Point, pass: Pass) -> Self {
        let of_count = |mean: LogMean| LogMean {
            variance: mean.variance
                + (-mean.centre).exp().min(GREATEST_COUNTING_VARIANCE)
                + pass.noise.scatter.powi(2),
            ..mean
        };
        Self {
            point: point.clone(),
            height: height(point, &pass),
            information: Matrix::identity(point.len(), point.len()),
            has_arrived: false,
            held: None,
            expected: pass
                .periods
                .iter()
                .map(|own| of_count(own.expected))
                .collect(),
        }
    }

    fn difference(&self, coordinate: usize) -> f64 {
        let deviation = self.information[(coordinate, coordinate)].sqrt().recip();
        (DIFFERENCE_SHARE * deviation).min(LONGEST_DIFFERENCE)
    }

    fn neighbours(&self) -> impl Iterator<Item = Point> {
        (0..self.point.len()).map(|coordinate| {
            let mut neighbour = self.point.clone();
            neighbour[coordinate] += self.difference(coordinate);
            neighbour
        })
    }

    /// Sets the information from the neighbours, and gives the points to try.
    fn plan(
        &mut self,
        neighbours: &[Option<Self>],
        counts: &[Option<f64>],
    ) -> [Point; TRIALS.len()] {
        let size = self.point.len();
        let differences = Point::from_fn(size, |at, _| self.difference(at));
        let slopes = |change: &dyn Fn(&Self) -> f64| {
            Point::from_fn(size, |at, _| match &neighbours[at] {
                Some(other) if self.held != Some(at) => change(other) / differences[at],
                _ => 0.0,
            })
        };

        let mut information = Matrix::identity(size, size);
        for (period, own) in self
            .expected
            .iter()
            .enumerate()
            .filter(|(at, _)| counts[*at].is_some())
        {
            let of_centre = slopes(&|other| other.expected[period].centre - own.centre);
            let of_variance = slopes(&|other| other.expected[period].variance - own.variance);
            information.ger(1.0 / own.variance, &of_centre, &of_centre, 1.0);
            information.ger(0.5 / own.variance.powi(2), &of_variance, &of_variance, 1.0);
        }

        // A difference gives the slope halfway along it, which the curvature corrects.
        let mut gradient = slopes(&|other| other.height - self.height);
        gradient += information.diagonal().component_mul(&differences) / 2.0;
        if let Some(held) = self.held {
            gradient[held] = 0.0;
        }
        self.information = information;

        TRIALS.map(|(damping, share)| {
            let damped = &self.information + Matrix::identity(size, size) * damping;
            let step = damped
                .cholesky()
                .map_or(Point::zeros(size), |own| own.solve(&gradient));
            let point = &self.point + &step * (share * (LONGEST_STEP / step.amax()).min(1.0));
            point.map(|score| score.clamp(-FURTHEST_SCORE, FURTHEST_SCORE))
        })
    }

    /// Moves to the best of the trials, if that is higher.
    fn choose(&mut self, trials: &[Option<Self>]) {
        let best = trials
            .iter()
            .flatten()
            .max_by(|a, b| a.height.total_cmp(&b.height));
        let best = best.filter(|own| own.height > self.height);
        self.has_arrived = best.is_none_or(|own| own.height < self.height + LEAST_GAIN);

        if let Some(best) = best {
            self.point.clone_from(&best.point);
            self.height = best.height;
            self.expected.clone_from(&best.expected);
        }
    }
}

impl Setup<'_> {
    /// Climbs on the first so many periods from the scenario's own values and from the best of a
    /// Latin hypercube. The highest comes first. There are none if no start can be run.
    pub(super) fn summits(&self, starts: usize, periods: usize, seed: u64) -> Result<Vec<Summit>> {
        let range = Bounds::new(INSIDE, 1.0 - INSIDE);
        let cube: Vec<ParameterRange> = (0..self.problem.size())
            .map(|parameter| ParameterRange { parameter, range })
            .collect();
        let own = self.problem.own_point().into_iter();
        let own: Vec<f64> = own
            .map(|share| share.clamp(range.lower, range.upper))
            .collect();

        let screened = Design::latin_hypercube(&cube, (SCREENED_PER_START * starts) as u64, seed);
        let mut summits = self.footholds(&screened.points(), periods)?;
        highest_first(&mut summits);
        summits.truncate(starts / STARTS_PER_CLIMB);
        summits.extend(self.footholds(&[own], periods)?);

        self.climb(&mut summits, periods, FIRST_ROUNDS)?;
        highest_first(&mut summits);
        let hopeful = summits.partition_point(|own| own.height > summits[0].height - HOPELESS);
        self.climb(&mut summits[..hopeful], periods, FURTHER_ROUNDS)?;
        highest_first(&mut summits);
        Ok(summits)
    }

    /// Climbs from one point, perhaps with one coordinate held. `None` if it cannot be run.
    pub(super) fn summit_near(
        &self,
        point: Point,
        held: Option<usize>,
        periods: usize,
        rounds: usize,
    ) -> Result<Option<Summit>> {
        let start = self.passes(&[point], periods, Summit::at)?.remove(0);
        let mut summits = Vec::from_iter(start.map(|own| Summit { held, ..own }));
        self.climb(&mut summits, periods, rounds)?;
        Ok(summits.pop())
    }

    fn footholds(&self, shares: &[Vec<f64>], periods: usize) -> Result<Vec<Summit>> {
        let points: Vec<Point> = shares
            .iter()
            .map(|own| self.point(own, FIRST_NOISE))
            .collect();
        Ok(self
            .passes(&points, periods, Summit::at)?
            .into_iter()
            .flatten()
            .collect())
    }

    fn climb(&self, summits: &mut [Summit], periods: usize, rounds: usize) -> Result<()> {
        for _ in 0..rounds {
            let mut moving: Vec<&mut Summit> =
                summits.iter_mut().filter(|own| !own.has_arrived).collect();

            let neighbours: Vec<Point> = moving.iter().flat_map(|own| own.neighbours()).collect();
            let neighbours = self.passes(&neighbours, periods, Summit::at)?;

            let mut trials = Vec::new();
            for (summit, around) in moving.iter_mut().zip(neighbours.chunks(self.size())) {
                trials.extend(summit.plan(around, &self.data().counts));
            }

            let trials = self.passes(&trials, periods, Summit::at)?;
            for (summit, tried) in moving.iter_mut().zip(trials.chunks(TRIALS.len())) {
                summit.choose(tried);
            }
        }
        Ok(())
    }
}

fn highest_first(summits: &mut [Summit]) {
    summits.sort_by(|a, b| b.height.total_cmp(&a.height));
}
