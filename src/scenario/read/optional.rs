//! Reading the optional parts of a scenario: strategies, control, fit, data and published values.

use super::{control, fit, published, reader::Reader, strategies};
use crate::{
    base::{
        diagnostic::{Errors, Result},
        yaml::Node,
    },
    model::FormulaReader,
    scenario::{DataSource, Scenario},
};

/// Adds the optional parts to a scenario. None depends on another, so their errors are reported
/// together.
pub fn read(root: &Node, scenario: &mut Scenario, formulas: &mut FormulaReader) -> Result<()> {
    let mut reader = Reader {
        rates: scenario.system.evaluator(),
        scenario,
        formulas,
    };
    let mut errors = Errors::default();

    let strategies = root
        .entries_of("strategies")?
        .iter()
        .filter_map(|entry| errors.attempt(|| strategies::read(&mut reader, entry)))
        .collect();

    let control = root
        .get("control")
        .and_then(|node| errors.attempt(|| control::read(&mut reader, node)));

    let fit = root
        .get("fit")
        .and_then(|node| errors.attempt(|| fit::read(&mut reader, node)));

    let origin = &reader.scenario.source.origin;
    let data = reader.scenario.data.clone().or_else(|| {
        let node = root.get("data")?;
        errors.attempt(|| DataSource::written(node, origin))
    });

    let published = root
        .items_of("published")
        .iter()
        .filter_map(|node| errors.attempt(|| published::read(&mut reader, node)))
        .collect();

    errors.check()?;

    scenario.strategies = strategies;
    scenario.control = control;
    scenario.fit = fit;
    scenario.data = data;
    scenario.published = published;
    Ok(())
}
