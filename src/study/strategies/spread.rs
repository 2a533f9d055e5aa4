//! The strategies over draws of the uncertain parameters.

use super::measures;
use crate::{
    analysis::Design,
    base::{bounds::Bounds, diagnostic::Result, progress::Progress, stats::central_95},
    model::Evaluator,
    scenario::{Scenario, Strategy},
    simulate::{Batch, Course},
};

/// For each measure of a strategy, the range that holds 95% of the draws.
#[derive(Clone, Debug)]
pub struct Spread {
    pub cases: Bounds,
    pub averted: Bounds,
    pub averted_share: Bounds,
    pub peak: Bounds,
    pub peak_delay: Bounds,
    pub deaths: Bounds,
    /// Infinite where a draw averts nothing.
    pub cost_per_case: Bounds,
    /// The share of the draws in which no strategy has fewer cases.
    pub best: f64,
}

/// The spread of each strategy. The first of them must be `None`, for doing nothing.
///
/// Every strategy meets the same draws, so that their differences are not blurred by the draws'
/// own.
pub fn spreads(
    scenario: &Scenario,
    strategies: &[Option<&Strategy>],
    design: &Design,
    progress: &Progress,
) -> Result<Vec<Spread>> {
    progress.expect(design.count * strategies.len() as u64);
    let points = design.points();

    let usual = Batch::new(scenario, &design.parameters);
    let mut courses = Vec::new();
    for &strategy in strategies {
        let batch = Batch { strategy, ..usual };
        courses.push(batch.solve(&points, progress)?);
    }

    let draws = Draws {
        scenario,
        parameters: &design.parameters,
        points: &points,
        courses: &courses,
    };
    Ok(strategies
        .iter()
        .zip(&courses)
        .map(|(strategy, own)| draws.spread(*strategy, own))
        .collect())
}

/// The runs of all strategies at all draws.
struct Draws<'a> {
    scenario: &'a Scenario,
    /// The parameters that were drawn.
    parameters: &'a [usize],
    /// Their values in each draw.
    points: &'a [Vec<f64>],
    /// For each strategy, its run in each draw. Doing nothing comes first.
    courses: &'a [Vec<Course>],
}

impl Draws<'_> {
    /// The spread of the strategy whose runs are `own`.
    fn spread(&self, strategy: Option<&Strategy>, own: &[Course]) -> Spread {
        let baseline = &self.courses[0];
        let averted = |draw: usize| measures::averted(baseline[draw].cases(), own[draw].cases());
        let wins = (0..own.len()).filter(|&draw| self.is_best(draw, &own[draw]));

        Spread {
            cases: self.range(|draw| own[draw].cases()),
            averted: self.range(averted),
            averted_share: self
                .range(|draw| averted(draw) / baseline[draw].cases().max(f64::MIN_POSITIVE)),
            peak: self.range(|draw| own[draw].peak.value),
            peak_delay: self.range(|draw| own[draw].peak.time - baseline[draw].peak.time),
            deaths: self.range(|draw| self.deaths(draw, &own[draw])),
            cost_per_case: self.range(|draw| match self.cost(draw, strategy) {
                Some(cost) => cost / averted(draw).max(0.0),
                None => f64::NAN,
            }),
            best: wins.count() as f64 / self.points.len() as f64,
        }
    }

    /// The middle 95% of a measure over the draws.
    fn range(&self, measure: impl Fn(usize) -> f64) -> Bounds {
        central_95((0..self.points.len()).map(measure))
    }

    /// Whether no strategy has fewer cases in a draw than this run of it.
    fn is_best(&self, draw: usize, course: &Course) -> bool {
        self.courses
            .iter()
            .all(|other| measures::averted(other[draw].cases(), course.cases()) >= 0.0)
    }

    fn deaths(&self, draw: usize, course: &Course) -> f64 {
        let first = self.rates(draw).initial_values();
        measures::deaths(self.scenario, &first, &course.last)
    }

    /// A strategy's cost, which may be written in terms of what is drawn.
    fn cost(&self, draw: usize, strategy: Option<&Strategy>) -> Option<f64> {
        let formula = strategy?.cost.as_ref()?;
        self.scenario.amount(formula, &self.rates(draw)).ok()
    }

    fn rates(&self, draw: usize) -> Evaluator<'_> {
        self.scenario.rates_at(self.parameters, &self.points[draw])
    }
}
