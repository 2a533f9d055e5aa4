//! Reading a model typed as equations, as papers print them.

use super::{
    compartments::infection_of_uninfected,
    entries::{self, Formulas},
};
use crate::{
    base::{
        diagnostic::{Errors, Result},
        text::msg,
        yaml::{Entry, Node},
    },
    expr::Expr,
    model::{Compartment, FormulaReader, Model, inferred, strata::Key},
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

    model.set_flows(inferred::flows(model, &cases));
    model.case_compartments = cases;
    Ok(())
}

/// Reads one equation for each compartment.
fn read_derivatives(
    model: &mut Model,
    equations: &Node,
    formulas: &mut FormulaReader,
) -> Result<()> {
    let read = of_compartments(model, equations.entries()?, formulas)?;

    let mut has_equation = vec![false; model.size()];
    for equation in read.flat {
        let compartment = model.find(&equation.name, &equation.formula.place)?;
        model.derivatives[compartment] = equation.formula;
        has_equation[compartment] = true;
    }

    // A list of compartments may have named one that has no equation.
    if let Some(lacking) = has_equation.iter().position(|has| !has) {
        equations.require(&model.names[lacking])?;
    }

    if let Some(form) = &mut model.indexed {
        form.equations = read.indexed;
    }
    Ok(())
}

/// Reads entries whose keys are compartments.
fn of_compartments(
    model: &Model,
    entries: &[Entry],
    formulas: &mut FormulaReader,
) -> Result<Formulas> {
    let mut errors = Errors::default();
    let keys: Vec<Key> = entries
        .iter()
        .filter_map(|entry| errors.attempt(|| model.key_of_compartment(&entry.key, &entry.place)))
        .collect();
    errors.check()?;

    entries::read(entries, &keys, formulas)
}

/// Reads which terms are new infections. Equations do not show that, so a model with infected
/// compartments must say it.
fn read_new_infections(model: &mut Model, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
    if !model.infected.is_empty() {
        node.require("new_infections")?;
    }

    model.new_infections = vec![Expr::ZERO; model.size()];
    let entries = node.entries_of("new_infections")?;
    let read = of_compartments(model, entries, formulas)?;

    for infection in read.flat {
        // The key is to blame, where there is one for this very compartment.
        let entry = entries.iter().find(|entry| *entry.key == *infection.name);
        let place = entry.map_or(&infection.formula.place, |entry| &entry.place);

        let compartment = model.find(&infection.name, place)?;
        if !model.is_infected(compartment) {
            return Err(infection_of_uninfected(place));
        }

        model.new_infections[compartment] = infection.formula.expr.clone();
        model.typed_infections.push(infection.formula);
    }

    if let Some(form) = &mut model.indexed {
        form.new_infections = read.indexed;
    }
    Ok(())
}

/// The compartments whose new infections count as cases. Each name must have some.
fn case_compartments(model: &Model, items: &[Node]) -> Result<Vec<Compartment>> {
    let cases = model.read_compartments(items)?;

    for item in items {
        let named = model.read_compartments(std::slice::from_ref(item))?;
        if named.iter().all(|&at| model.new_infections[at].is_zero()) {
            let message = msg!("error.cases_without_infection", name = item.text()?);
            return Err(item.place.error(message, msg!("hint.cases_in_equations")));
        }
    }
    Ok(cases)
}
