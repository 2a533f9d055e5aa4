//! Reading a model typed as flows, and deriving its equations.

use super::compartments::infection_of_uninfected;
use crate::{
    base::{
        diagnostic::{Errors, Result, suggest},
        text::{excerpt, msg},
        yaml::Node,
    },
    expr::Expr,
    model::{
        Compartment, Flow, Formula, FormulaReader, Model,
        strata::{Binding, IndexedFlow, Key, Pattern},
    },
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
    let mut flows = Vec::new();
    let mut indexed = Vec::new();
    for item in node.items_of("flows") {
        errors.attempt(|| {
            let written = Written::read(model, item, formulas)?;
            let first = flows.len();
            flows.extend(written.expand(model, formulas)?);
            indexed.push(written.indexed((first..flows.len()).collect()));
            Ok(())
        });
    }
    errors.check()?;

    for name in node.items_of("cases") {
        mark_as_cases(&mut flows, &indexed, name)?;
    }

    model.set_flows(flows);
    derive_equations(model);
    if let Some(form) = &mut model.indexed {
        form.flows = indexed;
        form.derive_equations(&model.strata);
    }
    Ok(())
}

/// One item of `flows`, which stands for a flow at each level of the indices in its ends.
struct Written<'a> {
    node: &'a Node,
    name: Option<String>,
    from: Option<End>,
    to: Option<End>,
    /// Its `where`.
    condition: Option<Formula>,
    /// Its `new_infection`.
    is_new_infection: Option<bool>,
    rate: Formula,
}

/// A flow's `from` or `to`.
struct End {
    key: Key,
    pattern: Pattern,
}

impl<'a> Written<'a> {
    fn read(model: &Model, node: &'a Node, formulas: &mut FormulaReader) -> Result<Self> {
        node.only(&["name", "from", "to", "where", "rate", "new_infection"])?;

        let end = |node: &Node| {
            let key = model.key_of_compartment(node.text()?, &node.place)?;
            let pattern = model.strata.pattern(&key.name, &key.place)?;
            Ok(End { key, pattern })
        };
        let from = node.optional("from", end)?;
        let to = node.optional("to", end)?;
        if from.as_ref().map(|end| &end.pattern) == to.as_ref().map(|end| &end.pattern) {
            let message = msg!("error.flow_goes_nowhere");
            return Err(node.place.error(message, msg!("hint.flow_goes_nowhere")));
        }

        Ok(Self {
            node,
            from,
            to,
            is_new_infection: node.optional("new_infection", Node::boolean)?,
            name: node.optional("name", Node::text)?.map(str::to_owned),
            condition: node.optional("where", |own| formulas.parse_condition(own))?,
            rate: formulas.parse(node.require("rate")?)?,
        })
    }

    /// The flows that it stands for.
    fn expand(&self, model: &Model, formulas: &mut FormulaReader) -> Result<Vec<Flow>> {
        let ends = self.from.iter().chain(&self.to);
        let indices = Pattern::indices_of(ends.map(|end| &end.pattern));

        let mut flows = Vec::new();
        for binding in model.strata.bindings(&indices) {
            let Some((from, to)) = self.route(model, &binding)? else {
                continue;
            };
            if from == to || !self.holds_for(model, &binding)? {
                continue;
            }

            // A pair that a coupling file leaves out makes no flow.
            let rate = formulas.expand(&self.rate, &binding)?;
            if rate.expr.is_zero() && !self.rate.expr.is_zero() {
                continue;
            }

            // Unless it says otherwise, a flow into the infected from anywhere else is a new
            // infection.
            let is_new_infection = self
                .is_new_infection
                .unwrap_or(model.enters_infected(from, to));
            if is_new_infection && to.is_none_or(|to| !model.is_infected(to)) {
                return Err(infection_of_uninfected(&self.node.place));
            }

            flows.push(Flow {
                name: self.name.clone(),
                from,
                to,
                rate,
                is_new_infection,
                is_case: false,
            });
        }
        Ok(flows)
    }

    /// Where the flow comes from and goes to. `None` if either end has no level.
    fn route(&self, model: &Model, binding: &Binding) -> Result<Option<Route>> {
        let mut route = [None, None];
        for (slot, end) in route.iter_mut().zip([&self.from, &self.to]) {
            if let Some(End { key, pattern }) = end {
                *slot = model.compartment_at(pattern, binding, &key.place)?;
                if slot.is_none() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(route.into()))
    }

    /// Whether its `where` holds. That must be decided by the indices alone.
    fn holds_for(&self, model: &Model, binding: &Binding) -> Result<bool> {
        let Some(Formula { expr, place }) = &self.condition else {
            return Ok(true);
        };

        let expanded = model.strata.expand(expr, binding, place)?;
        let truth = expanded.map_or(Some(0.0), |condition| condition.constant());
        truth
            .map(|truth| truth != 0.0)
            .ok_or_else(|| place.error(msg!("error.flow_where"), msg!("hint.flow_where")))
    }

    fn indexed(self, members: Vec<usize>) -> IndexedFlow {
        IndexedFlow {
            name: self.name,
            from: self.from.map(|end| end.key.name),
            to: self.to.map(|end| end.key.name),
            condition: self.condition.map(|condition| condition.expr),
            rate: self.rate.expr,
            members,
        }
    }
}

/// A flow's two ends.
type Route = (Option<Compartment>, Option<Compartment>);

/// Marks every flow that has the node's name. There must be at least one.
fn mark_as_cases(flows: &mut [Flow], written: &[IndexedFlow], node: &Node) -> Result<()> {
    let name = node.text()?;

    let known = || written.iter().filter_map(|flow| flow.name.as_deref());
    if !known().any(|own| own == name) {
        let message = msg!("error.unknown_flow", name = excerpt(name, 40));
        return Err(node.place.error(message, suggest(name, known())));
    }

    for flow in flows {
        flow.is_case |= flow.name.as_deref() == Some(name);
    }
    Ok(())
}

/// Each compartment changes by what flows in, less what flows out.
fn derive_equations(model: &mut Model) {
    for compartment in 0..model.size() {
        let gains = model.inflows(compartment).map(rate_of);
        let losses = model.outflows(compartment).map(|flow| -rate_of(flow));
        let change = Expr::sum(gains.chain(losses));

        let infections = model
            .inflows(compartment)
            .filter(|flow| flow.is_new_infection);
        let infections = Expr::sum(infections.map(rate_of));

        model.derivatives[compartment].expr = change;
        model.new_infections.push(infections);
    }

    let cases = || model.flows.iter().filter(|flow| flow.is_case);
    model.cases = cases().next().map(|_| Expr::sum(cases().map(rate_of)));
}

fn rate_of(flow: &Flow) -> Expr {
    flow.rate.expr.clone()
}
