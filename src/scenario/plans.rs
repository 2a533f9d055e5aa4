//! The optional parts of a scenario: strategies, control, data, fit and published values.

use super::{Change, Effect, Pulse, Scenario, Strategy, read::Scope};
use crate::{
    base::{
        bounds::Estimate,
        diagnostic::{Errors, Result, suggest},
        files::Origin,
        text::{Label, excerpt, msg},
        yaml::{Entry, Node, Place},
    },
    model::{Compartment, Formula, FormulaReader},
};

#[derive(Clone, Debug)]
pub struct DataSource {
    pub file: Origin,
    /// Also holds the options for reading the file.
    pub node: Node,
}

#[derive(Clone, Debug)]
pub struct ControlPlan {
    pub until: f64,
    /// The parameters that may vary in time, with their bounds.
    pub controls: Vec<super::ParameterRange>,
    #[deprecated = "scaffolding: use controls"]
    pub vary: Vec<(usize, [f64; 2])>,
    pub cost: Formula,
}

#[derive(Clone, Debug)]
pub struct FitPlan {
    pub parameters: Vec<usize>,
    /// The share of the model's cases that is reported.
    pub reporting: Option<Formula>,
    /// Values that a fit found plausible together: the n-th of each list belong to each other.
    pub saved_draws: Vec<SavedDraws>,
    /// What a saved fit found for each parameter.
    pub saved_estimates: Vec<SavedEstimate>,
    #[deprecated = "scaffolding: use saved_draws"]
    pub draws: Vec<(usize, Vec<f64>)>,
    #[deprecated = "scaffolding: use saved_estimates"]
    pub estimates: Vec<(usize, Vec<f64>)>,
    pub log_likelihood: Option<f64>,
    pub notes: Vec<Label>,
    pub place: Place,
}

impl FitPlan {
    /// The keys that saving a fit writes.
    pub const RESULT_KEYS: [&str; 4] = ["notes", "log_likelihood", "estimates", "draws"];
}

/// One parameter's values in the joint draws of a saved fit.
#[derive(Clone, Debug)]
pub struct SavedDraws {
    pub parameter: usize,
    pub values: Vec<f64>,
}

/// One parameter's best value and interval in a saved fit.
#[derive(Clone, Copy, Debug)]
pub struct SavedEstimate {
    pub parameter: usize,
    pub estimate: Estimate,
}

/// The numbers that a source printed, by the quantity that they are of.
#[derive(Clone, Debug)]
pub enum PublishedValue {
    R0(f64),
    Equilibrium(Vec<CompartmentValue>),
    /// The chances of flows' events in the Markov chain's first step.
    StepChances {
        dt: f64,
        chances: Vec<FlowChance>,
    },
}

/// One compartment's size in a published state.
#[derive(Clone, Copy, Debug)]
pub struct CompartmentValue {
    pub compartment: Compartment,
    pub value: f64,
}

/// The published chance that one flow's event happens in a step.
#[derive(Clone, Copy, Debug)]
pub struct FlowChance {
    pub flow: usize,
    pub chance: f64,
}

#[derive(Clone, Debug)]
pub struct Published {
    pub value: PublishedValue,
    #[deprecated = "scaffolding: use value, a PublishedValue"]
    pub quantity: Quantity,
    pub formula: Option<Formula>,
    pub note: Option<Label>,
}

#[derive(Clone, Debug)]
pub enum Quantity {
    R0(f64),
    Equilibrium(Vec<(Compartment, f64)>),
    /// The chances of flows' events in the Markov chain's first step.
    StepChances {
        dt: f64,
        values: Vec<(usize, f64)>,
    },
}

pub fn read(root: &Node, scenario: &mut Scenario, formulas: &mut FormulaReader) -> Result<()> {
    let mut reader = Reader { scenario, formulas };
    let mut errors = Errors::default();
    let strategies = root
        .entries_of("strategies")?
        .iter()
        .filter_map(|entry| errors.attempt(|| reader.strategy(entry)))
        .collect();
    let control = errors
        .attempt(|| root.optional("control", |node| reader.control(node)))
        .flatten();
    let fit = errors
        .attempt(|| root.optional("fit", |node| reader.fit(node)))
        .flatten();
    let data = errors
        .attempt(|| root.optional("data", |node| reader.data(node)))
        .flatten();
    let published = root
        .items_of("published")
        .iter()
        .filter_map(|node| errors.attempt(|| reader.published(node)))
        .collect();
    scenario.control = control;
    (
        scenario.strategies,
        scenario.data,
        scenario.fit,
        scenario.published,
    ) = (strategies, data, fit, published);
    errors.check()
}

/// `[low, high]`.
pub fn bounds(node: &Node, formulas: &mut FormulaReader) -> Result<[f64; 2]> {
    let refusal = || node.place.error(msg!("error.bounds"), msg!("hint.bounds"));
    let [low, high] = node.items() else {
        return Err(refusal());
    };
    let (low, high) = (formulas.number(low)?, formulas.number(high)?);
    if low <= high {
        Ok([low, high])
    } else {
        Err(refusal())
    }
}

struct Reader<'a> {
    scenario: &'a Scenario,
    formulas: &'a mut FormulaReader,
}

impl Reader<'_> {
    fn parameter_names(&self) -> impl Iterator<Item = &str> {
        self.scenario
            .parameters
            .iter()
            .map(|parameter| &**parameter.name())
    }

    fn parameter(&self, name: &str, place: &Place) -> Result<usize> {
        self.scenario.find_parameter(name, place)
    }

    fn formula_of_parameters(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.formulas.read(node)?;
        Scope::new(self.parameter_names()).check(&formula)?;
        Ok(formula)
    }

    /// A formula of parameters that has one value for the whole run.
    fn amount(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.formula_of_parameters(node)?;
        let varies = |name: &&crate::expr::Name| {
            self.parameter(name, &node.place)
                .is_ok_and(|index| self.scenario.system.parameter_varies(index))
        };
        if formula.expr.uses_time() || formula.expr.names().iter().any(varies) {
            return Err(node
                .place
                .error(msg!("error.amount_varies"), msg!("hint.amount_varies")));
        }
        self.scenario
            .amount(&formula, &self.scenario.system.evaluator())
            .map(|_| formula)
    }

    fn share(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.amount(node)?;
        self.scenario
            .share(&formula, &self.scenario.system.evaluator())
            .map(|_| formula)
    }

    fn moment(&mut self, node: &Node) -> Result<f64> {
        self.scenario.clock.read_moment(node, self.formulas)
    }

    fn strategy(&mut self, Entry { key, node, .. }: &Entry) -> Result<Strategy> {
        node.only(&["label", "cost", "actions"])?;
        let mut strategy = Strategy {
            name: key.clone(),
            label: node
                .optional("label", Node::label)?
                .unwrap_or_else(|| Label::same(key)),
            cost: node.optional("cost", |cost| self.amount(cost))?,
            changes: Vec::new(),
            pulses: Vec::new(),
        };
        for action in node.require("actions")?.items() {
            action.only(&["from", "until", "scale", "set", "at", "move"])?;
            if action.get("at").or(action.get("move")).is_some() {
                strategy.pulses.push(self.pulse(action)?);
            } else {
                strategy.changes.extend(self.changes(action)?);
            }
        }
        Ok(strategy)
    }

    fn pulse(&mut self, action: &Node) -> Result<Pulse> {
        action.only(&["at", "move"])?;
        let mut times = Vec::new();
        for node in action.require("at")?.items() {
            let time = self.moment(node)?;
            if time < 0.0 {
                return Err(node
                    .place
                    .error(msg!("error.before_start"), msg!("hint.before_start")));
            }
            if times.contains(&time) {
                return Err(node.place.error(
                    msg!("error.repeated_name", name = excerpt(node.text()?, 40)),
                    msg!("hint.repeated"),
                ));
            }
            times.push(time);
        }
        let (node, model) = (action.require("move")?, self.scenario.model());
        node.only(&["from", "to", "fraction"])?;
        let (from, to) = (
            model.read_compartment(node.require("from")?)?,
            node.optional("to", |to| model.read_compartment(to))?,
        );
        Ok(Pulse {
            times,
            from,
            to,
            fraction: self.share(node.require("fraction")?)?,
        })
    }

    fn changes(&mut self, action: &Node) -> Result<Vec<Change>> {
        let from = action
            .optional("from", |time| self.moment(time))?
            .unwrap_or(0.0);
        let until = action
            .optional("until", |time| self.moment(time))?
            .unwrap_or(f64::INFINITY);
        if until <= from {
            return Err(action
                .place
                .error(msg!("error.empty_period"), msg!("hint.empty_period")));
        }
        action
            .get("set")
            .map_or_else(|| action.require("scale"), Ok)?;
        let mut changes = Vec::new();
        for (key, effect) in [("set", Effect::Set), ("scale", Effect::Scale)] {
            for entry in action.entries_of(key)? {
                changes.push(Change {
                    from,
                    until,
                    parameter: self.parameter(&entry.key, &entry.place)?,
                    effect,
                    amount: self.amount(&entry.node)?,
                });
            }
        }
        Ok(changes)
    }

    fn control(&mut self, node: &Node) -> Result<ControlPlan> {
        node.only(&["until", "vary", "minimise"])?;
        let until = node
            .optional("until", |time| self.moment(time))?
            .unwrap_or(self.scenario.clock.end);
        if until <= 0.0 {
            return Err(node.require("until")?.place.error(
                msg!("error.not_positive", name = "until", value = until),
                msg!("hint.not_positive"),
            ));
        }
        let mut vary = Vec::new();
        for entry in node.require("vary")?.entries()? {
            vary.push((
                self.parameter(&entry.key, &entry.place)?,
                bounds(&entry.node, self.formulas)?,
            ));
        }
        if vary.is_empty() {
            return Err(node.place.error(
                msg!("error.missing_key", key = "vary"),
                msg!("hint.no_control"),
            ));
        }
        let cost = self.formulas.read(node.require("minimise")?)?;
        let model = self.scenario.model();
        let model_names = model
            .names
            .iter()
            .chain(model.definitions.iter().map(|definition| &definition.name));
        Scope::new(
            self.parameter_names()
                .chain(model_names.map(|name| &**name)),
        )
        .check(&cost)
        .map(|()| {
            let vary: Vec<(usize, [f64; 2])> = vary;
            ControlPlan {
                until,
                controls: vary
                    .iter()
                    .map(|(parameter, range)| super::ParameterRange {
                        parameter: *parameter,
                        range: crate::base::bounds::Bounds::from_array(*range),
                    })
                    .collect(),
                vary,
                cost,
            }
        })
    }

    /// Lists of numbers by parameter, all of one length.
    fn lists(
        &mut self,
        parent: &Node,
        name: &str,
        mut length: Option<usize>,
    ) -> Result<Vec<(usize, Vec<f64>)>> {
        let mut lists = Vec::new();
        for Entry { key, place, node } in parent.entries_of(name)? {
            let values: Vec<f64> = node
                .items()
                .iter()
                .map(|value| self.formulas.number(value))
                .collect::<Result<_>>()?;
            let length = *length.get_or_insert(values.len().max(1));
            if values.len() != length {
                return Err(place.error(
                    msg!("error.uneven_draws", count = length),
                    msg!("hint.uneven_draws", key = name),
                ));
            }
            lists.push((self.parameter(key, place)?, values));
        }
        Ok(lists)
    }

    fn fit(&mut self, node: &Node) -> Result<FitPlan> {
        node.only(&[&["parameters", "reporting"][..], &FitPlan::RESULT_KEYS].concat())?;
        let (draws, estimates) = (
            self.lists(node, "draws", None)?,
            self.lists(node, "estimates", Some(3))?,
        );
        let log_likelihood =
            node.optional("log_likelihood", |value| self.formulas.number(value))?;
        let notes = node
            .items_of("notes")
            .iter()
            .map(Node::label)
            .collect::<Result<_>>()?;
        let mut parameters = Vec::new();
        for name in node.items_of("parameters") {
            let parameter = self.parameter(name.text()?, &name.place)?;
            if parameters.contains(&parameter) {
                return Err(name.place.error(
                    msg!("error.repeated_name", name = name.text()?),
                    msg!("hint.repeated"),
                ));
            }
            parameters.push(parameter);
        }
        Ok(FitPlan {
            parameters,
            saved_draws: draws
                .iter()
                .cloned()
                .map(|(parameter, values)| SavedDraws { parameter, values })
                .collect(),
            saved_estimates: estimates
                .iter()
                .map(|(parameter, three)| SavedEstimate {
                    parameter: *parameter,
                    estimate: Estimate {
                        lower: three[0],
                        value: three[1],
                        upper: three[2],
                    },
                })
                .collect(),
            draws,
            estimates,
            log_likelihood,
            notes,
            reporting: node.optional("reporting", |share| self.share(share))?,
            place: node.place.clone(),
        })
    }

    fn data(&mut self, node: &Node) -> Result<DataSource> {
        node.only(&[
            "file",
            "count",
            "date",
            "region",
            "where",
            "sheet",
            "year",
            "interval",
            "date_order",
            "weeks",
            "sum",
            "only",
        ])?;
        let file = node.require("file")?;
        Ok(DataSource {
            file: self.scenario.source.origin.sibling(file.text()?),
            node: node.clone(),
        })
    }

    fn published(&mut self, node: &Node) -> Result<Published> {
        node.only(&["quantity", "value", "formula", "note", "dt"])?;
        let (kind, value) = (node.require("quantity")?, node.require("value")?);
        let quantity = match kind.text()? {
            "r0" | "R0" => Quantity::R0(self.formulas.number(value)?),
            "equilibrium" => {
                let values = value.entries()?.iter().map(|entry| {
                    Ok((
                        self.scenario.model().find(&entry.key, &entry.place)?,
                        self.formulas.number(&entry.node)?,
                    ))
                });
                Quantity::Equilibrium(values.collect::<Result<_>>()?)
            }
            "step_probabilities" => {
                let flows = &self.scenario.model().flows;
                let names = || flows.iter().filter_map(|flow| flow.name.as_deref());
                let mut values = Vec::new();
                for Entry { key, place, node } in value.entries()? {
                    let unknown = || {
                        place.error(
                            msg!("error.unknown_flow", name = excerpt(key, 40)),
                            suggest(key, names()),
                        )
                    };
                    values.push((
                        flows
                            .iter()
                            .position(|flow| flow.name.as_ref() == Some(key))
                            .ok_or_else(unknown)?,
                        self.formulas.number(node)?,
                    ));
                }
                Quantity::StepChances {
                    dt: self.formulas.number(node.require("dt")?)?,
                    values,
                }
            }
            other => {
                return Err(kind.place.error(
                    msg!("error.unknown_quantity", name = excerpt(other, 40)),
                    suggest(other, ["r0", "equilibrium", "step_probabilities"]),
                ));
            }
        };
        let value = match quantity.clone() {
            Quantity::R0(value) => PublishedValue::R0(value),
            Quantity::Equilibrium(values) => PublishedValue::Equilibrium(
                values
                    .into_iter()
                    .map(|(compartment, value)| CompartmentValue { compartment, value })
                    .collect(),
            ),
            Quantity::StepChances { dt, values } => PublishedValue::StepChances {
                dt,
                chances: values
                    .into_iter()
                    .map(|(flow, chance)| FlowChance { flow, chance })
                    .collect(),
            },
        };
        Ok(Published {
            value,
            quantity,
            formula: node.optional("formula", |formula| self.formula_of_parameters(formula))?,
            note: node.optional("note", Node::label)?,
        })
    }
}
