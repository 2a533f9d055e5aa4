//! The stops that keep a step no longer than the shortest delay, so that it reads only a past
//! that is known. This is Bellman's method of steps.

use super::leg::Leg;
use crate::expr::enclosure::Enclosure;

/// A very short delay does not force more steps on a run than this. Steps are then so short that
/// the history can bridge them.
const MOST_FORCED_STEPS: f64 = 20_000.0;

/// A gap that is longer than a whole number of delays by this share of one is so by rounding.
const ROUNDING: f64 = 1e-9;

/// The times that a solver must land on in a leg of a run that ends at `end`. The last is the
/// leg's end.
pub fn stops_of(leg: &Leg<'_>, end: f64) -> Vec<f64> {
    let landmarks = leg.piece.stops(leg.rates);
    let Some(shortest) = shortest_delay(leg) else {
        return landmarks;
    };
    let longest_step = shortest.max(end / MOST_FORCED_STEPS);

    let mut stops = Vec::new();
    let mut from = leg.piece.from;
    for landmark in landmarks {
        let gap = landmark - from;
        let steps = (gap / longest_step - ROUNDING).ceil() as usize;
        stops.extend((1..steps).map(|step| from + gap * step as f64 / steps as f64));
        stops.push(landmark);
        from = landmark;
    }
    stops
}

/// A lower bound on the delays of compartments in a leg, leaving out those that are zero throughout.
fn shortest_delay(leg: &Leg<'_>) -> Option<f64> {
    leg.history?;
    let mut bounds = leg.rates.lift::<Enclosure>();
    bounds.set_time(Enclosure {
        lower: leg.piece.earliest,
        upper: leg.piece.latest,
    });

    let lags = leg.rates.system.lags.iter();
    lags.filter(|lag| !lag.states.is_empty())
        .map(|lag| bounds.register(lag.length))
        .filter(|length| length.upper != 0.0)
        .map(|length| length.lower)
        .reduce(f64::min)
}
