//! Reading `--vary`, which gives one axis of a grid.

use crate::{
    analysis::Axis,
    base::{
        bounds::Bounds,
        diagnostic::Result,
        text::{excerpt, msg},
        yaml::{Node, Place, Value},
    },
    model::FormulaReader,
    scenario::Scenario,
    study::sweep::spanning_axis,
};

/// The most characters of the flag that an error repeats.
const QUOTED_LENGTH: usize = 60;

/// Reads `NAME=LOW:HIGH:COUNT`.
///
/// Without a count the axis has `usual_count` values. A bare name gets the axis that `usual_axis`
/// gives for its parameter, and is refused if there is none.
pub fn read_axis(
    scenario: &Scenario,
    text: &str,
    usual_count: u64,
    usual_axis: impl Fn(usize) -> Option<Axis>,
) -> Result<Axis> {
    let place = Place::Flag(format!("--vary {}", excerpt(text, QUOTED_LENGTH)));
    let refusal = || place.error(msg!("error.axis"), msg!("hint.vary"));

    let (name, numbers) = text.split_once('=').unwrap_or((text, ""));
    let parameter = scenario.find_parameter(name.trim(), &place)?;
    if numbers.is_empty() {
        return usual_axis(parameter).ok_or_else(refusal);
    }

    let fields: Vec<&str> = numbers.split(':').collect();
    let ([lower, upper] | [lower, upper, _]) = fields[..] else {
        return Err(refusal());
    };
    let range = Bounds::new(
        read_number(scenario, lower, &place)?,
        read_number(scenario, upper, &place)?,
    );
    let count = match fields.get(2) {
        Some(count) => count.trim().parse().map_err(|_| refusal())?,
        None => usual_count,
    };

    spanning_axis(parameter, range, count).ok_or_else(refusal)
}

/// Reads a number as the scenario's file would, so that it may be a formula or have a unit.
fn read_number(scenario: &Scenario, text: &str, place: &Place) -> Result<f64> {
    FormulaReader::new(scenario.clock.unit).number(&Node {
        place: place.clone(),
        value: Value::Text(text.to_owned()),
    })
}
