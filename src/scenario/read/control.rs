//! Reading a problem of optimal control.

use super::{parameters::bounds, reader::Reader, scope::Scope, time::positive};
use crate::{
    base::{diagnostic::Result, text::msg, yaml::Node},
    model::Formula,
    scenario::{ControlPlan, ParameterRange},
};

/// A scenario's `control`.
pub fn read(reader: &mut Reader<'_>, node: &Node) -> Result<ControlPlan> {
    node.only(&["until", "vary", "minimise"])?;

    let until = match node.get("until") {
        Some(time) => positive(reader.moment(time)?, "until", time)?,
        None => reader.scenario.clock.end,
    };

    let controls = controls(reader, node.require("vary")?)?;
    if controls.is_empty() {
        let message = msg!("error.missing_key", key = "vary");
        return Err(node.place.error(message, msg!("hint.no_control")));
    }

    let cost = running_cost(reader, node.require("minimise")?)?;
    Ok(ControlPlan {
        until,
        controls,
        cost,
    })
}

/// The parameters that may vary, each as `name: [low, high]`.
fn controls(reader: &mut Reader<'_>, vary: &Node) -> Result<Vec<ParameterRange>> {
    let mut controls = Vec::new();
    for entry in vary.entries()? {
        let parameters = reader.scenario.find_parameters(&entry.key, &entry.place)?;
        let range = bounds(&entry.node, reader.formulas)?;

        // A later entry, as for one level, replaces an earlier one's bounds.
        for (parameter, _) in parameters {
            controls.retain(|own: &ParameterRange| own.parameter != parameter);
            controls.push(ParameterRange { parameter, range });
        }
    }
    Ok(controls)
}

/// The cost may use every name that the model's own rates may.
fn running_cost(reader: &mut Reader<'_>, node: &Node) -> Result<Formula> {
    let cost = reader.formulas.read(node)?;

    let model = reader.scenario.model();
    let parameters = reader.scenario.parameter_names();
    let compartments = model.names.iter().map(|name| &**name);
    let definitions = model.definitions.iter().map(|definition| &*definition.name);
    let series = model.series.iter().map(|series| &*series.name);
    let names = parameters
        .chain(compartments)
        .chain(definitions)
        .chain(series);
    Scope::new(names).check(&cost)?;

    Ok(cost)
}
