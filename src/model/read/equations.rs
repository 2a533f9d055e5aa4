//! Reading a model typed as equations, as papers print them.

use super::compartments::infection_of_uninfected;
use crate::{
    base::{
        diagnostic::{Errors, Result},
        text::msg,
        yaml::Node,
    },
    expr::Expr,
    model::{Compartment, FormulaReader, Model, inferred},
};

/// Gives the model its rates of change, new infections and cases, and the flows that they imply.
pub fn read(model: &mut Model, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
    read_derivatives(model, node.require("equations")?, formulas)?;
    read_new_infections(model, node, formulas)?;

    let cases = case_compartments(model, node.items_of("cases"))?;
    if !cases.is_empty() {
        let rates = cases
            .iter()
            .map(|&compartment| model.new_infections[compartment].clone());
        model.cases = Some(Expr::sum(rates));
    }

    model.flows = inferred::flows(model, &cases);
    Ok(())
}

/// Reads one equation for each compartment.
fn read_derivatives(
    model: &mut Model,
    equations: &Node,
    formulas: &mut FormulaReader,
) -> Result<()> {
    let mut errors = Errors::default();
    for entry in equations.entries()? {
        errors.attempt(|| {
            let compartment = model.find(&entry.key, &entry.place)?;
            model.derivatives[compartment] = formulas.read(&entry.node)?;
            Ok(())
        });
    }
    errors.check()?;

    // A list of compartments may have named one that has no equation.
    for name in &model.names {
        equations.require(name)?;
    }
    Ok(())
}

/// Reads which terms are new infections. Equations do not show that, so a model with infected
/// compartments must say it.
fn read_new_infections(model: &mut Model, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
    if !model.infected.is_empty() {
        node.require("new_infections")?;
    }

    model.new_infections = vec![Expr::ZERO; model.size()];
    for entry in node.entries_of("new_infections")? {
        let compartment = model.find(&entry.key, &entry.place)?;
        if !model.is_infected(compartment) {
            return Err(infection_of_uninfected(&entry.place));
        }

        let formula = formulas.read(&entry.node)?;
        model.new_infections[compartment] = formula.expr.clone();
        model.typed_infections.push(formula);
    }
    Ok(())
}

/// The compartments whose new infections count as cases. Each must have some.
fn case_compartments(model: &Model, items: &[Node]) -> Result<Vec<Compartment>> {
    let cases = model.read_compartments(items)?;

    for (item, &compartment) in items.iter().zip(&cases) {
        if model.new_infections[compartment].is_zero() {
            let message = msg!(
                "error.cases_without_infection",
                name = &model.names[compartment]
            );
            return Err(item.place.error(message, msg!("hint.cases_in_equations")));
        }
    }
    Ok(cases)
}
