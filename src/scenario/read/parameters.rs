//! Reading a scenario's parameters and initial values.

use crate::{
    base::{
        bounds::Bounds,
        diagnostic::{Errors, Result},
        text::msg,
        yaml::{Entry, Node},
    },
    expr::Expr,
    model::{Definition, Formula, FormulaReader, Model, System, check_name},
    scenario::{Override, Parameter, overrides::overridden},
};

/// The values that a scenario gives to its model, with the overrides in place.
pub struct Values {
    pub parameters: Vec<Parameter>,
    /// Each compartment's initial value, in the model's order.
    pub initial: Vec<Definition>,
}

impl Values {
    /// Reads `parameters` and `initial`. The names in their formulas are not checked yet.
    pub fn read(
        root: &Node,
        model: &Model,
        overrides: &[Override],
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let mut errors = Errors::default();

        let mut parameters = Vec::new();
        for entry in root.entries_of("parameters")? {
            if let Some(read) = errors.attempt(|| parameter(entry, model, overrides, formulas)) {
                parameters.push(read);
            }
        }
        let initial = errors.attempt(|| initial(root, model, overrides, formulas));

        errors.check()?;
        Ok(Self {
            parameters,
            initial: initial.unwrap_or_default(),
        })
    }

    /// The parameters' names and formulas.
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.parameters
            .iter()
            .map(|parameter| &parameter.definition)
    }

    /// Compiles the model with these values.
    pub fn compile(&self, model: Model) -> Result<System> {
        let parameters: Vec<&Definition> = self.definitions().collect();
        System::compile(model, &parameters, &self.initial)
    }
}

/// `name: expression`, or a map with `value` and more about it.
fn parameter(
    entry: &Entry,
    model: &Model,
    overrides: &[Override],
    formulas: &mut FormulaReader,
) -> Result<Parameter> {
    let name = check_name(&entry.key, &entry.place)?;
    let node = &entry.node;

    let written = if node.is_map() {
        node.only(&["value", "range", "label", "unit", "source", "illustrative"])?;
        node.require("value")?
    } else {
        node
    };
    let change = overridden(overrides, &name);
    let formula = formulas.read(change.as_ref().unwrap_or(written))?;

    // The model's own label and unit stand in for any that the scenario leaves out.
    let symbol = model.symbols.get(&*name).cloned().unwrap_or_default();

    Ok(Parameter {
        definition: Definition { name, formula },
        range: node.optional("range", |range| bounds(range, formulas))?,
        label: node.optional("label", Node::label)?.or(symbol.label),
        unit: node.optional("unit", Node::label)?.or(symbol.unit),
        source: node.optional("source", Node::label)?,
        illustrative: node
            .optional("illustrative", Node::boolean)?
            .unwrap_or(false),
        overridden: change.is_some(),
    })
}

/// `[low, high]`.
pub fn bounds(node: &Node, formulas: &mut FormulaReader) -> Result<Bounds> {
    if let [lower, upper] = node.items() {
        let lower = formulas.number(lower)?;
        let upper = formulas.number(upper)?;
        if lower <= upper {
            return Ok(Bounds::new(lower, upper));
        }
    }
    Err(node.place.error(msg!("error.bounds"), msg!("hint.bounds")))
}

/// Each compartment's initial value: its override, or else the file's, or else 0.
fn initial(
    root: &Node,
    model: &Model,
    overrides: &[Override],
    formulas: &mut FormulaReader,
) -> Result<Vec<Definition>> {
    let place = &root.get("initial").unwrap_or(root).place;
    let mut initial = Vec::new();
    for name in &model.names {
        let formula = Formula {
            expr: Expr::ZERO,
            place: place.clone(),
        };
        initial.push(Definition {
            name: name.clone(),
            formula,
        });
    }

    for entry in root.entries_of("initial")? {
        let formula = formulas.read(&entry.node)?;
        let compartment = model.find(&entry.key, &entry.place)?;
        initial[compartment].formula = formula;
    }

    for definition in &mut initial {
        if let Some(node) = overridden(overrides, &definition.name) {
            definition.formula = formulas.read(&node)?;
        }
    }
    Ok(initial)
}
