//! Reading a scenario's `time`, and moments wherever they stand.

use jiff::civil::Date;

use super::anchor::{Anchor, NOW, mentions};
use crate::{
    base::{
        diagnostic::{Result, suggest},
        text::{excerpt, msg},
        yaml::Node,
    },
    expr::{Expr, TimeUnit},
    model::FormulaReader,
    scenario::{
        Clock, Override,
        overrides::{TIME_END, TIME_STEP, overridden},
    },
};

/// The most rows that one run may have.
const ROW_LIMIT: usize = 10_000_000;

/// Unless a step is given, a run of at least this length has a row for each unit of time. A rule
/// of thumb: fewer rows draw no smooth curve.
const LONG_RUN: f64 = 20.0;

/// A shorter run is cut into this many steps.
const STEPS_OF_SHORT_RUN: f64 = 100.0;

/// The first year of four digits. Any before it is more likely a day or a shortened year.
const FIRST_YEAR: i16 = 1000;

/// The unit of time. The keys of `time` are checked here too.
pub fn unit(time: &Node) -> Result<TimeUnit> {
    time.only(&["unit", "end", "step", "start"])?;

    let node = time.require("unit")?;
    let word = node.text()?;
    TimeUnit::from_word(word).ok_or_else(|| {
        let message = msg!("error.unknown_unit", name = excerpt(word, 40));
        node.place
            .error(message, suggest(word, TimeUnit::ALL.map(TimeUnit::name)))
    })
}

/// The clock, with the overrides of its end and its step.
pub fn clock(
    time: &Node,
    overrides: &[Override],
    anchor: &Anchor,
    formulas: &mut FormulaReader,
) -> Result<Clock> {
    let end = match overridden(overrides, TIME_END) {
        Some(node) => node,
        None => time.require("end")?.clone(),
    };
    let step = overridden(overrides, TIME_STEP).or_else(|| time.get("step").cloned());

    // The calendar comes before the end, which may be a date.
    let mut clock = Clock {
        unit: formulas.unit,
        end: 0.0,
        step: 0.0,
        start: time.optional("start", date)?,
        now: None,
        place: time.place.clone(),
    };
    clock.now = anchor.now.and_then(|date| clock.time_of(date));
    clock.end = moment(&clock, &end, formulas)?;

    // A run reaches to the end of a file that is given, unless the user says otherwise.
    let is_given = anchor
        .data
        .as_ref()
        .is_some_and(|data| data.flags().is_some());
    if is_given && overridden(overrides, TIME_END).is_none() {
        clock.end = clock.end.max(clock.now.unwrap_or(0.0));
    }
    clock.end = positive(clock.end, "end", &end)?;
    clock.step = match &step {
        Some(node) => positive(formulas.number(node)?, "step", node)?,
        None if clock.end >= LONG_RUN => 1.0,
        None => clock.end / STEPS_OF_SHORT_RUN,
    };

    if clock.rows() > ROW_LIMIT {
        let rows = clock.end / clock.step + 1.0;
        let message = msg!("error.too_many_rows", rows = rows, limit = ROW_LIMIT);
        let culprit = step.unwrap_or(end);
        return Err(culprit.place.error(message, msg!("hint.too_many_rows")));
    }
    Ok(clock)
}

/// Passes on the value that was read from `node` under `key`, if it is positive.
pub fn positive(value: f64, key: &str, node: &Node) -> Result<f64> {
    if value > 0.0 {
        return Ok(value);
    }

    let message = msg!("error.not_positive", name = key, value = value);
    Err(node.place.error(message, msg!("hint.not_positive")))
}

/// A time as a number, a duration or a date.
pub fn moment(clock: &Clock, node: &Node, formulas: &mut FormulaReader) -> Result<f64> {
    if !looks_like_date(node.text()?) {
        return number_from_now(clock.now, node, formulas);
    }

    clock.time_of(date(node)?).ok_or_else(|| {
        let message = msg!("error.date_without_start");
        node.place.error(message, msg!("hint.date_without_start"))
    })
}

/// A number in which `now` may stand.
pub fn number_from_now(now: Option<f64>, node: &Node, formulas: &mut FormulaReader) -> Result<f64> {
    if !mentions(node, NOW) {
        return formulas.number(node);
    }
    let expr = formulas.parse(node)?.expr;

    let now = now.ok_or_else(|| {
        node.place.error(
            msg!("error.now_without_data"),
            msg!("hint.now_without_data"),
        )
    })?;
    let known = expr.substitute(&|name| (&**name == NOW).then_some(Expr::Number(now)));
    known
        .constant()
        .filter(|own| own.is_finite())
        .map_or_else(|| formulas.number(node), Ok)
}

/// Four digits and a dash, and then only digits and dashes. `2018-01` is thus no subtraction.
fn looks_like_date(text: &str) -> bool {
    let starts_with_year = text.find('-') == Some(4);
    starts_with_year && text.bytes().all(|b| b.is_ascii_digit() || b == b'-')
}

fn date(node: &Node) -> Result<Date> {
    let text = node.text()?;
    parse_date(text).ok_or_else(|| {
        let message = msg!("error.date", text = excerpt(text, 40));
        node.place.error(message, msg!("hint.date"))
    })
}

/// `2018`, `2018-01` or `2018-01-15`. A month or a day that is left out is the first.
fn parse_date(text: &str) -> Option<Date> {
    let mut parts = text.split('-');
    let year = parts.next()?.parse().ok()?;
    let month = parts.next().unwrap_or("1").parse().ok()?;
    let day = parts.next().unwrap_or("1").parse().ok()?;

    if year < FIRST_YEAR || parts.next().is_some() {
        return None;
    }
    Date::new(year, month, day).ok()
}
