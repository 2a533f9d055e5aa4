//! What is fitted to what, and the space in which the search moves.
//!
//! A *point* has a standard normal score for each parameter, and then for each part of the noise.
//! The score's probability is the share of the range, so an even prior is a normal one without bounds.

use nalgebra::DVector;
use statrs::distribution::{ContinuousCDF, Normal};

use super::shock::Noise;
use crate::{
    analysis::fit::{likelihood::Observations, problem::Problem},
    base::{
        progress::Progress,
        text::{Message, msg},
    },
    scenario::Scenario,
};

/// The greatest σ and τ. Counts that need more are hardly related from one period to the next. The
/// share of σ is the square of an even one, so that a smooth epidemic may have next to none.
const GREATEST_SHOCK: f64 = 1.2;
const GREATEST_SCATTER: f64 = 1.0;

/// The greatest persistence. Its share of that is the cube of an even one, since it takes many
/// counts to tell a lasting drift from another value of a parameter.
const GREATEST_PERSISTENCE: f64 = 0.95;

/// How many scores the noise has.
const NOISES: usize = 3;

/// A score this far out is at the end of its range for any purpose.
pub const FURTHEST_SCORE: f64 = 4.5;

/// Larger models would take minutes.
const MOST_COMPARTMENTS: usize = 100;

/// One shock cannot stand for a period of more days than this.
const LONGEST_PERIOD_DAYS: f64 = 32.0;

pub type Point = DVector<f64>;

/// Why a scenario cannot be fitted with shocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It has a delay or a fractional order, so its state does not say what comes next.
    Memory,
    /// A rate jumps with a compartment.
    Switches,
    NoInfection,
    TooLarge,
    /// Its counts are of quarters or years.
    LongPeriods,
    /// Its rates are too fast for the lanes, or no start could be run.
    Unsolved,
}

impl Obstacle {
    /// The reason, as a clause.
    pub fn reason(self) -> Message {
        msg!(match self {
            Self::Memory => "obstacle.memory",
            Self::Switches => "obstacle.switches",
            Self::NoInfection => "obstacle.no_infection",
            Self::TooLarge => "obstacle.too_large",
            Self::LongPeriods => "obstacle.long_periods",
            Self::Unsolved => "obstacle.unsolved",
        })
    }
}

/// A problem, with its scenario made ready for shocks.
pub struct Setup<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) shocked: Scenario,
    /// Whether the model counts individuals, whose small numbers add to the shocks.
    pub(super) has_individuals: bool,
    pub(super) progress: Progress,
}

impl<'a> Setup<'a> {
    pub(in crate::analysis::fit) fn new(
        problem: Problem<'a>,
        progress: &Progress,
    ) -> Result<Self, Obstacle> {
        let scenario = problem.scenario;
        let is_long =
            |pair: &[f64]| (pair[1] - pair[0]) * scenario.clock.unit.days() > LONGEST_PERIOD_DAYS;

        if scenario.system.has_delayed_compartments() || scenario.model().order.is_some() {
            return Err(Obstacle::Memory);
        } else if !scenario.system.state_switches.is_empty() {
            return Err(Obstacle::Switches);
        } else if scenario.model().size() > MOST_COMPARTMENTS {
            return Err(Obstacle::TooLarge);
        } else if problem.data.edges.windows(2).any(is_long) {
            return Err(Obstacle::LongPeriods);
        }

        Ok(Self {
            shocked: scenario.with_shocks().ok_or(Obstacle::NoInfection)?,
            has_individuals: !scenario.is_in_shares(),
            progress: progress.clone(),
            problem,
        })
    }

    pub(super) fn data(&self) -> &Observations {
        self.problem.data
    }

    /// How many scores a point has.
    pub(super) fn size(&self) -> usize {
        self.problem.size() + NOISES
    }

    /// Each parameter's share of its range at a point.
    pub(super) fn shares(&self, point: &Point) -> Vec<f64> {
        point
            .iter()
            .take(self.problem.size())
            .map(|own| share(*own))
            .collect()
    }

    pub(super) fn values(&self, point: &Point) -> Vec<f64> {
        self.problem.values(&self.shares(point))
    }

    pub(super) fn noise(&self, point: &Point) -> Noise {
        let part = |at: usize| share(point[self.problem.size() + at]);
        Noise {
            shock: GREATEST_SHOCK * part(0).powi(2),
            persistence: GREATEST_PERSISTENCE * part(1).powi(3),
            scatter: GREATEST_SCATTER * part(2),
        }
    }

    /// The point with these shares of the parameters' ranges, and this noise.
    pub(super) fn point(&self, shares: &[f64], noise: Noise) -> Point {
        let of_noise = [
            (noise.shock / GREATEST_SHOCK).sqrt(),
            (noise.persistence / GREATEST_PERSISTENCE).cbrt(),
            noise.scatter / GREATEST_SCATTER,
        ];
        Point::from_iterator(
            self.size(),
            shares.iter().chain(&of_noise).map(|own| score(*own)),
        )
    }
}

fn share(score: f64) -> f64 {
    Normal::standard().cdf(score)
}

fn score(share: f64) -> f64 {
    let score = Normal::standard().inverse_cdf(share.clamp(0.0, 1.0));
    score.clamp(-FURTHEST_SCORE, FURTHEST_SCORE)
}
