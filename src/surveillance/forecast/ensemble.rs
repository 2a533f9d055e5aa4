//! The weighted mean of several members, with the spread that its own errors call for.

use super::{
    blend::Blend,
    history::History,
    members::Member,
    prediction::Prediction,
    spread::{Errors, Liveliness},
};

/// Nothing is learned from errors until this many counts have been seen beyond one horizon's
/// worth. The first forecasts rest on too little to tell how later ones will do.
const WARM_UP_COUNTS: usize = 2;
/// The squared error with which every member starts, so that the first weights are equal and
/// finite.
const TINY_SQUARES: f64 = 1e-9;

/// The ensemble's forecast from every origin, each from the errors that had been seen by then.
pub fn predictions(
    history: &History,
    members: &[Member],
    horizon: usize,
    mut blend: Blend,
) -> Vec<Prediction> {
    let mut contenders: Vec<Contender> = members
        .iter()
        .map(|member| Contender::new(member.forecasts(history, horizon)))
        .collect();
    let mut errors = Errors::new();
    let mut liveliness = Liveliness::new();
    let mut counts_seen = 0;

    let mut predictions: Vec<Prediction> = Vec::with_capacity(history.logs.len());
    for (origin, log) in history.logs.iter().enumerate() {
        if let Some(log) = *log {
            // This count tests the forecasts that were made a horizon earlier.
            if counts_seen >= WARM_UP_COUNTS + horizon && history.logs[origin - horizon].is_some() {
                let past = origin - horizon;
                for contender in &mut contenders {
                    contender.score(past, log);
                }
                let centre = predictions[past].centre;
                errors.add(log - centre, centre);
                blend.score(past, centre, log);
            }

            liveliness.add(history, origin);
            counts_seen += 1;
        }

        let own = weighted_mean(&contenders, origin);
        let blended = blend.next_centre(own);
        let centre = blended.unwrap_or(own);

        let variance = errors.variance(centre, horizon) * liveliness.factor();
        let variance = blend.next_variance(variance, blended.is_some());
        predictions.push(Prediction::new(
            centre,
            variance,
            errors.count(),
            blended.is_some(),
        ));
    }
    predictions
}

/// The members' forecasts from one origin, weighted by how each has done so far.
fn weighted_mean(contenders: &[Contender], origin: usize) -> f64 {
    let weighted: f64 = contenders
        .iter()
        .map(|contender| contender.weight() * contender.forecasts[origin])
        .sum();
    let weights: f64 = contenders.iter().map(Contender::weight).sum();
    weighted / weights
}

/// One member's forecasts, and how far they have missed.
struct Contender {
    /// By origin.
    forecasts: Vec<f64>,
    /// The sum of the squared errors that have been seen.
    squares: f64,
}

impl Contender {
    fn new(forecasts: Vec<f64>) -> Self {
        Self {
            forecasts,
            squares: TINY_SQUARES,
        }
    }

    /// Learns what came of the forecast from `origin`.
    fn score(&mut self, origin: usize, outcome: f64) {
        self.squares += (outcome - self.forecasts[origin]).powi(2);
    }

    /// The inverse square of the summed squared errors.
    fn weight(&self) -> f64 {
        self.squares.powi(-2)
    }
}
