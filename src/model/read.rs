//! From YAML to a [`Model`].

use std::collections::HashSet;

use super::{Compartment, Definition, Flow, Form, Formula, Model, Symbol, inferred, populations};
use crate::{
    base::{
        diagnostic::{Diagnostic, Errors, Result, suggest},
        text::{Label, excerpt, msg},
        yaml::{Entry, Node, Place},
    },
    expr::{self, Expr, Name, TimeUnit},
};

const KEYS: [&str; 13] = [
    "deaths",
    "format",
    "title",
    "notes",
    "compartments",
    "infected",
    "mosquitoes",
    "define",
    "cases",
    "flows",
    "equations",
    "new_infections",
    "symbols",
];
const COMPARTMENT_LIMIT: usize = 500;
/// Each warning costs a reading of the file to locate.
const WARNING_LIMIT: usize = 10;

/// Parses expressions in a scenario's unit of time, and keeps the warnings.
pub struct FormulaReader {
    pub unit: TimeUnit,
    pub warnings: Vec<Diagnostic>,
}

impl FormulaReader {
    /// A reader that converts durations to `unit`.
    pub fn new(unit: TimeUnit) -> Self {
        Self {
            unit,
            warnings: Vec::new(),
        }
    }

    pub fn read(&mut self, node: &Node) -> Result<Formula> {
        let mut doubts = Vec::new();
        let expr = expr::parse(node.text()?, self.unit, &mut doubts)
            .map_err(|fault| node.place.error(fault.message, fault.hint))?;
        let room = WARNING_LIMIT.saturating_sub(self.warnings.len());
        self.warnings.extend(
            doubts
                .into_iter()
                .take(room)
                .map(|doubt| node.place.warning(doubt)),
        );
        Ok(Formula {
            expr,
            place: node.place.clone(),
        })
    }

    /// A number, which may be written as arithmetic or as a duration.
    pub fn number(&mut self, node: &Node) -> Result<f64> {
        let value = self
            .read(node)?
            .expr
            .constant()
            .filter(|value| value.is_finite());
        value.ok_or_else(|| {
            node.place.error(
                msg!(
                    "error.number",
                    text = excerpt(node.text().unwrap_or(""), 40)
                ),
                msg!("hint.number"),
            )
        })
    }
}

pub fn check_name(name: &str, place: &Place) -> Result<Name> {
    if !expr::is_name(name) {
        return Err(place.error(
            msg!("error.bad_name", name = excerpt(name, 40)),
            msg!("hint.bad_name"),
        ));
    }
    if expr::is_reserved(name) || name == "cumulative_cases" {
        return Err(place.error(
            msg!("error.reserved_name", name = name),
            msg!("hint.reserved_name", name = name),
        ));
    }
    Ok(name.into())
}

pub fn read(node: &Node, formulas: &mut FormulaReader) -> Result<Model> {
    node.check_format(1)?;
    node.only(&KEYS)?;
    let form = match (node.get("flows"), node.get("equations")) {
        (Some(_), None) => Form::Flows,
        (None, Some(_)) => Form::Equations,
        _ => {
            return Err(node.place.error(
                msg!("error.flows_or_equations"),
                msg!("hint.flows_or_equations"),
            ));
        }
    };
    let declared = compartments(node, form)?;
    let mut model = Model {
        title: node.optional("title", Node::label)?,
        notes: node
            .items_of("notes")
            .iter()
            .map(Node::label)
            .collect::<Result<_>>()?,
        form,
        names: declared
            .iter()
            .map(|compartment| compartment.name.clone())
            .collect(),
        labels: declared
            .iter()
            .map(|compartment| compartment.label.clone())
            .collect(),
        hosts: Vec::new(),
        infected: Vec::new(),
        listed_deaths: None,
        definitions: Vec::new(),
        flows: Vec::new(),
        derivatives: declared
            .into_iter()
            .map(|compartment| Formula {
                expr: Expr::ZERO,
                place: compartment.place,
            })
            .collect(),
        new_infections: Vec::new(),
        typed_infections: Vec::new(),
        cases: None,
        symbols: node
            .entries_of("symbols")?
            .iter()
            .map(symbol)
            .collect::<Result<_>>()?,
    };
    model.infected = model.read_compartments(node.items_of("infected"))?;
    let mut errors = Errors::default();
    for entry in node.entries_of("define")? {
        let definition = errors.attempt(|| {
            Ok(Definition {
                name: check_name(&entry.key, &entry.place)?,
                formula: formulas.read(&entry.node)?,
            })
        });
        model.definitions.extend(definition);
    }
    errors.attempt(|| match form {
        Form::Flows => model.read_flows(node, formulas),
        Form::Equations => model.read_equations(node, formulas),
    });
    errors.check()?;
    model.listed_deaths = node.optional("deaths", |list| model.read_compartments(list.items()))?;
    let mosquitoes = node.optional("mosquitoes", |list| model.read_compartments(list.items()))?;
    model.hosts = populations::hosts(&model, mosquitoes.as_deref());
    Ok(model)
}

struct Declared {
    name: Name,
    label: Option<Label>,
    place: Place,
}

/// A list of names, a list of `name: label`, or a map of them. Equations name their own compartments.
fn compartments(model: &Node, form: Form) -> Result<Vec<Declared>> {
    let is_listed = form == Form::Flows || model.get("compartments").is_some();
    let node = model.require(if is_listed {
        "compartments"
    } else {
        "equations"
    })?;
    let mut declared = Vec::new();
    for item in node.items() {
        if !item.is_map() && is_listed {
            declared.push(Declared {
                name: check_name(item.text()?, &item.place)?,
                label: None,
                place: item.place.clone(),
            });
            continue;
        }
        for entry in item.entries()? {
            let is_labelled = is_listed && !entry.node.items().is_empty();
            let label = is_labelled.then(|| entry.node.label()).transpose()?;
            declared.push(Declared {
                name: check_name(&entry.key, &entry.place)?,
                label,
                place: entry.place.clone(),
            });
        }
    }
    if !(1..=COMPARTMENT_LIMIT).contains(&declared.len()) {
        return Err(node.place.error(
            msg!(
                "error.compartment_count",
                count = declared.len(),
                limit = COMPARTMENT_LIMIT
            ),
            msg!("hint.compartment_count"),
        ));
    }
    let mut seen = HashSet::new();
    match declared
        .iter()
        .find(|compartment| !seen.insert(&compartment.name))
    {
        Some(twice) => Err(twice.place.error(
            msg!("error.repeated_name", name = &twice.name),
            msg!("hint.repeated"),
        )),
        None => Ok(declared),
    }
}

fn symbol(entry: &Entry) -> Result<(String, Symbol)> {
    entry.node.only(&["label", "unit"])?;
    Ok((
        entry.key.clone(),
        Symbol {
            label: entry.node.optional("label", Node::label)?,
            unit: entry.node.optional("unit", Node::label)?,
        },
    ))
}

impl Model {
    pub fn find(&self, name: &str, place: &Place) -> Result<Compartment> {
        self.position(name).ok_or_else(|| {
            place.error(
                msg!("error.unknown_compartment", name = excerpt(name, 40)),
                suggest(name, self.names.iter().map(|name| &**name)),
            )
        })
    }

    pub fn read_compartment(&self, node: &Node) -> Result<Compartment> {
        self.find(node.text()?, &node.place)
    }

    fn read_compartments(&self, items: &[Node]) -> Result<Vec<Compartment>> {
        let mut list = Vec::new();
        for item in items {
            let compartment = self.read_compartment(item)?;
            if list.contains(&compartment) {
                return Err(item.place.error(
                    msg!("error.repeated_name", name = &self.names[compartment]),
                    msg!("hint.repeated"),
                ));
            }
            list.push(compartment);
        }
        Ok(list)
    }

    fn read_flow(&self, node: &Node, formulas: &mut FormulaReader) -> Result<Flow> {
        node.only(&["name", "from", "to", "rate", "new_infection"])?;
        let (from, to) = (
            node.optional("from", |end| self.read_compartment(end))?,
            node.optional("to", |end| self.read_compartment(end))?,
        );
        if from == to {
            return Err(node.place.error(
                msg!("error.flow_goes_nowhere"),
                msg!("hint.flow_goes_nowhere"),
            ));
        }
        let infected =
            |end: Option<Compartment>| end.is_some_and(|compartment| self.is_infected(compartment));
        let is_new_infection = node
            .optional("new_infection", Node::boolean)?
            .unwrap_or(infected(to) && !infected(from));
        if is_new_infection && !infected(to) {
            return Err(node.place.error(
                msg!("error.infection_of_uninfected"),
                msg!("hint.list_as_infected"),
            ));
        }
        let name = node.optional("name", Node::text)?.map(str::to_owned);
        Ok(Flow {
            name,
            from,
            to,
            rate: formulas.read(node.require("rate")?)?,
            is_new_infection,
            is_case: false,
        })
    }

    fn read_flows(&mut self, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
        if let Some(stray) = node.get("new_infections") {
            return Err(stray.place.error(
                msg!("error.new_infections_with_flows"),
                msg!("hint.new_infections_with_flows"),
            ));
        }
        let mut errors = Errors::default();
        self.flows = node
            .items_of("flows")
            .iter()
            .filter_map(|item| errors.attempt(|| self.read_flow(item, formulas)))
            .collect();
        errors.check()?;
        for item in node.items_of("cases") {
            // Several flows may share a name, such as the same infection in each district.
            let name = item.text()?;
            let named = |flow: &Flow| flow.name.as_deref() == Some(name);
            if !self.flows.iter().any(named) {
                return Err(item.place.error(
                    msg!("error.unknown_flow", name = excerpt(name, 40)),
                    suggest(
                        name,
                        self.flows.iter().filter_map(|flow| flow.name.as_deref()),
                    ),
                ));
            }
            self.flows
                .iter_mut()
                .for_each(|flow| flow.is_case |= named(flow));
        }
        let rates = |wanted: &dyn Fn(&Flow) -> bool| {
            self.flows
                .iter()
                .filter(|flow| wanted(flow))
                .map(|flow| flow.rate.expr.clone())
                .collect::<Vec<_>>()
        };
        for (compartment, derivative) in self.derivatives.iter_mut().enumerate() {
            let losses = rates(&|flow| flow.from == Some(compartment))
                .into_iter()
                .map(|rate| -rate);
            derivative.expr = Expr::sum(
                rates(&|flow| flow.to == Some(compartment))
                    .into_iter()
                    .chain(losses),
            );
            self.new_infections.push(Expr::sum(rates(&|flow| {
                flow.is_new_infection && flow.to == Some(compartment)
            })));
        }
        self.cases = Some(rates(&|flow| flow.is_case))
            .filter(|rates| !rates.is_empty())
            .map(Expr::sum);
        Ok(())
    }

    fn read_equations(&mut self, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
        let equations = node.require("equations")?;
        let mut errors = Errors::default();
        for entry in equations.entries()? {
            if let Some((compartment, formula)) = errors.attempt(|| {
                Ok((
                    self.find(&entry.key, &entry.place)?,
                    formulas.read(&entry.node)?,
                ))
            }) {
                self.derivatives[compartment] = formula;
            }
        }
        errors.check()?;
        self.names
            .iter()
            .try_for_each(|name| equations.require(name).map(drop))?;
        self.new_infections = vec![Expr::ZERO; self.size()];
        let listed = if self.infected.is_empty() {
            node.entries_of("new_infections")?
        } else {
            node.require("new_infections")?.entries()?
        };
        for entry in listed {
            let compartment = self.find(&entry.key, &entry.place)?;
            if !self.is_infected(compartment) {
                return Err(entry.place.error(
                    msg!("error.infection_of_uninfected"),
                    msg!("hint.list_as_infected"),
                ));
            }
            let formula = formulas.read(&entry.node)?;
            self.new_infections[compartment] = formula.expr.clone();
            self.typed_infections.push(formula);
        }
        let mut cases = Vec::new();
        for (item, compartment) in node
            .items_of("cases")
            .iter()
            .zip(self.read_compartments(node.items_of("cases"))?)
        {
            if self.new_infections[compartment].is_zero() {
                return Err(item.place.error(
                    msg!(
                        "error.cases_without_infection",
                        name = &self.names[compartment]
                    ),
                    msg!("hint.cases_in_equations"),
                ));
            }
            cases.push(compartment);
        }
        self.cases = (!cases.is_empty()).then(|| {
            Expr::sum(
                cases
                    .iter()
                    .map(|compartment| self.new_infections[*compartment].clone()),
            )
        });
        self.flows = inferred::flows(self, &cases);
        Ok(())
    }
}
