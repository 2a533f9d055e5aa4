//! The values of a case series between its counts, and where the curve cannot be trusted.

use jiff::civil::Date;

use super::size::too_short;
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::{Error, Result},
        text::{excerpt, msg},
        yaml::Place,
    },
    cases::{Dataset, Timeline},
    surveillance::interpolate::{Curve, FEWEST_POINTS, Method},
};

/// Unless times are asked for, the curve is given this many times in each period.
const SHOWN_PER_PERIOD: usize = 2;
/// The whole curve is searched for swings this many times in each period.
const SEARCHED_PER_PERIOD: usize = 8;

/// A curve through the sum of a file's regions, at chosen times.
#[derive(Clone, Debug)]
pub struct Interpolation {
    /// The method that was asked for. A series of two or three counts may get a simpler one.
    pub method: Method,
    /// The curve at each time, in the order in which they were asked for.
    pub points: Vec<Interpolated>,
    /// The codes of the periods near which the curve leaves the range of its counts, whether or
    /// not they were asked for.
    pub swings: Vec<String>,
}

impl Interpolation {
    /// Each time is a period's number from 1, a period's code or a date. With none, the curve is
    /// given at each period and halfway between.
    ///
    /// Refuses a series with fewer than two counts, and a time outside the counts.
    pub fn new(data: &Dataset, method: Method, times: &[String]) -> Result<Self> {
        let Some(curve) = Curve::through(&data.sum.cases, method) else {
            return Err(too_short(data, FEWEST_POINTS));
        };

        let points: Vec<Interpolated> = positions(&data.timeline, curve.domain(), times)?
            .into_iter()
            .map(|x| Interpolated::new(&curve, &data.sum.cases, x))
            .collect();

        Ok(Self {
            method,
            swings: swings(&data.timeline, &curve, &points),
            points,
        })
    }
}

/// The curve at one time.
#[derive(Clone, Copy, Debug)]
pub struct Interpolated {
    /// The time, in periods counted from 1.
    pub x: f64,
    /// The position on the timeline, if the time is that of a period.
    pub period: Option<usize>,
    /// The curve's value.
    pub value: f64,
    /// The period's count, if it has one.
    pub observed: Option<f64>,
    /// Whether the value lies outside the range of the counts that it is made from.
    pub swings: bool,
}

impl Interpolated {
    fn new(curve: &Curve, cases: &[Option<f64>], x: f64) -> Self {
        let period = (x.fract() == 0.0).then(|| x as usize - 1);
        Self {
            x,
            period,
            value: curve.at(x),
            observed: period.and_then(|at| cases[at]),
            swings: curve.swings_at(x),
        }
    }
}

/// The codes of the periods that are nearest to a swing of the curve, sorted and each once.
fn swings(timeline: &Timeline, curve: &Curve, points: &[Interpolated]) -> Vec<String> {
    let asked = points
        .iter()
        .filter(|point| point.swings)
        .map(|point| point.x);
    let found = grid(curve.domain(), SEARCHED_PER_PERIOD).filter(|x| curve.swings_at(*x));

    let mut codes: Vec<String> = asked
        .chain(found)
        .map(|x| timeline.code(x.round() as usize - 1))
        .collect();
    codes.sort();
    codes.dedup();
    codes
}

/// Even steps across a domain whose ends are whole numbers.
fn grid(domain: Bounds, per_period: usize) -> impl Iterator<Item = f64> {
    let steps = domain.map(|end| per_period * end as usize);
    (steps.lower..=steps.upper).map(move |step| step as f64 / per_period as f64)
}

/// Where the times that were asked for lie on the curve.
fn positions(timeline: &Timeline, domain: Bounds, times: &[String]) -> Result<Vec<f64>> {
    if times.is_empty() {
        return Ok(grid(domain, SHOWN_PER_PERIOD).collect());
    }

    let mut positions = Vec::new();
    for time in times {
        match position(timeline, time.trim()) {
            Some(x) if domain.contains(x) => positions.push(x),
            _ => return Err(outside(timeline, domain, time)),
        }
    }
    Ok(positions)
}

/// Reads a period's code, a period's number from 1, or a date. Codes come first, since that of a
/// year is a number too.
fn position(timeline: &Timeline, text: &str) -> Option<f64> {
    let has_code = |at: &usize| timeline.code(*at).eq_ignore_ascii_case(text);
    if let Some(at) = (0..timeline.periods.len()).find(has_code) {
        return Some(at as f64 + 1.0);
    }

    if let Ok(number) = text.parse() {
        return Some(number);
    }
    position_of_date(timeline, text.parse().ok()?)
}

/// The position of noon on a date. A count stands at the middle of its period.
fn position_of_date(timeline: &Timeline, date: Date) -> Option<f64> {
    const HOURS_TO_NOON: f64 = 12.0;

    let begun = timeline
        .periods
        .partition_point(|period| period.start <= date);
    let at = begun.checked_sub(1)?;

    let start = timeline.periods[at].start;
    let hours_to = |end: Date| end.duration_since(start).as_hours() as f64;
    let share = (hours_to(date) + HOURS_TO_NOON) / hours_to(timeline.period(at + 1).start);
    Some(at as f64 + 0.5 + share)
}

/// The refusal of a time that cannot be read, or that lies outside the counts.
fn outside(timeline: &Timeline, domain: Bounds, time: &str) -> Error {
    let cause = msg!("error.outside_data", text = excerpt(time, 40));
    let hint = msg!(
        "hint.outside_data",
        first = domain.lower,
        last = domain.upper,
        example = timeline.code(domain.lower as usize - 1)
    );
    Place::Flag("--at".to_owned()).error(cause, hint)
}
