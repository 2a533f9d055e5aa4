//! Reading a model typed as flows, and deriving its equations.

use super::compartments::infection_of_uninfected;
use crate::{
    base::{
        diagnostic::{Errors, Result, suggest},
        text::{excerpt, msg},
        yaml::Node,
    },
    expr::Expr,
    model::{Flow, FormulaReader, Model},
};

/// Gives the model its flows, and the rates of change, new infections and cases that follow.
pub fn read(model: &mut Model, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
    // Each flow says itself whether it is a new infection.
    if let Some(stray) = node.get("new_infections") {
        let message = msg!("error.new_infections_with_flows");
        return Err(stray
            .place
            .error(message, msg!("hint.new_infections_with_flows")));
    }

    let mut errors = Errors::default();
    for item in node.items_of("flows") {
        if let Some(flow) = errors.attempt(|| flow(model, item, formulas)) {
            model.flows.push(flow);
        }
    }
    errors.check()?;

    for name in node.items_of("cases") {
        mark_as_cases(&mut model.flows, name)?;
    }

    derive_equations(model);
    Ok(())
}

/// One item of `flows`.
fn flow(model: &Model, node: &Node, formulas: &mut FormulaReader) -> Result<Flow> {
    node.only(&["name", "from", "to", "rate", "new_infection"])?;

    let from = node.optional("from", |end| model.read_compartment(end))?;
    let to = node.optional("to", |end| model.read_compartment(end))?;
    if from == to {
        let message = msg!("error.flow_goes_nowhere");
        return Err(node.place.error(message, msg!("hint.flow_goes_nowhere")));
    }

    // Unless it says otherwise, a flow into the infected from anywhere else is a new infection.
    let stated = node.optional("new_infection", Node::boolean)?;
    let is_new_infection = stated.unwrap_or(model.enters_infected(from, to));
    if is_new_infection && to.is_none_or(|to| !model.is_infected(to)) {
        return Err(infection_of_uninfected(&node.place));
    }

    let name = node.optional("name", Node::text)?.map(str::to_owned);
    let rate = formulas.read(node.require("rate")?)?;
    Ok(Flow {
        name,
        from,
        to,
        rate,
        is_new_infection,
        is_case: false,
    })
}

/// Marks every flow that has the node's name. There must be at least one.
fn mark_as_cases(flows: &mut [Flow], node: &Node) -> Result<()> {
    let name = node.text()?;
    let is_named = |flow: &Flow| flow.name.as_deref() == Some(name);

    if !flows.iter().any(is_named) {
        let message = msg!("error.unknown_flow", name = excerpt(name, 40));
        let known = flows.iter().filter_map(|flow| flow.name.as_deref());
        return Err(node.place.error(message, suggest(name, known)));
    }

    for flow in flows {
        flow.is_case |= is_named(flow);
    }
    Ok(())
}

/// Each compartment changes by what flows in, less what flows out.
fn derive_equations(model: &mut Model) {
    for compartment in 0..model.size() {
        let here = Some(compartment);

        let gains = rates(&model.flows, |flow| flow.to == here);
        let losses = rates(&model.flows, |flow| flow.from == here);
        let terms = gains
            .into_iter()
            .chain(losses.into_iter().map(|rate| -rate));
        model.derivatives[compartment].expr = Expr::sum(terms);

        let infections = rates(&model.flows, |flow| {
            flow.is_new_infection && flow.to == here
        });
        model.new_infections.push(Expr::sum(infections));
    }

    let cases = rates(&model.flows, |flow| flow.is_case);
    if !cases.is_empty() {
        model.cases = Some(Expr::sum(cases));
    }
}

/// The rates of the flows that are wanted.
fn rates(flows: &[Flow], is_wanted: impl Fn(&Flow) -> bool) -> Vec<Expr> {
    let wanted = flows.iter().filter(|flow| is_wanted(flow));
    wanted.map(|flow| flow.rate.expr.clone()).collect()
}
