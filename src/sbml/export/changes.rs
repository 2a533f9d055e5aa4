//! A strategy's changes to parameters, as formulas of the time.
//!
//! A parameter `p` that is changed gets a rule such as `p = p_base * if(t >= 20, 0.6, 1)`, and
//! `p_base` has the value that the scenario gives it.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::{
    base::diagnostic::Result,
    expr::{Expr, Function, Name},
    model::Formula,
    scenario::{Change, Effect, Scenario},
};

/// What the chosen strategy, if there is one, does to the parameters.
pub struct Changes<'a> {
    scenario: &'a Scenario,
    /// By the parameter's place in the scenario's list.
    by_parameter: BTreeMap<usize, Vec<&'a Change>>,
    /// The parameters that are written in terms of changed ones, however indirectly.
    followers: HashSet<&'a Name>,
    /// Whether a delay may read a parameter before time 0, when no change is in force.
    has_past: bool,
}

impl<'a> Changes<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        let mut by_parameter: BTreeMap<usize, Vec<&Change>> = BTreeMap::new();
        for change in scenario.strategy().iter().flat_map(|own| &own.changes) {
            let own = by_parameter.entry(change.parameter).or_default();
            own.push(change);
        }

        Self {
            scenario,
            followers: followers(scenario, by_parameter.keys().copied()),
            by_parameter,
            has_past: has_delay(scenario),
        }
    }

    /// The name for a parameter's value without the strategy, if the strategy changes it. It has a
    /// space in it, and so is no name of the scenario's.
    pub fn base_of(&self, parameter: usize) -> Option<Name> {
        let name = self.scenario.parameters[parameter].name();
        let is_changed = self.by_parameter.contains_key(&parameter);
        is_changed.then(|| format!("{name} base").into())
    }

    /// Whether a parameter's own formula has different values in the course of the run.
    pub fn formula_varies(&self, parameter: usize) -> bool {
        let name = self.scenario.parameters[parameter].name();
        self.scenario.system.parameter_varies(parameter) || self.followers.contains(name)
    }

    /// Whether the expression reads only parameters that stay the same throughout.
    pub fn is_steady(&self, expr: &Expr) -> bool {
        let stays = |at: usize| !self.formula_varies(at) && !self.by_parameter.contains_key(&at);
        let mut parameters = expr.names().into_iter();
        !expr.uses_time() && parameters.all(|name| self.scenario.position(name).is_some_and(stays))
    }

    /// A changed parameter's value at any time. Of the changes in force, the last that sets it
    /// wins, and all that scale it then multiply that value.
    pub fn rule(&self, parameter: usize, base: Name) -> Result<Expr> {
        let mut value = Expr::Name(base);
        let mut factors = Vec::new();

        for change in &self.by_parameter[&parameter] {
            let amount = self.amount(&change.amount)?;
            match change.effect {
                Effect::Set => value = self.during(change, amount, value),
                Effect::Scale => factors.push(self.during(change, amount, Expr::ONE)),
            }
        }

        factors.insert(0, value);
        Ok(Expr::fraction(factors, Vec::new()))
    }

    /// A strategy's amounts are worked out once, before it acts. So one stays a formula only if
    /// that never has another value.
    pub fn amount(&self, formula: &Formula) -> Result<Expr> {
        if self.is_steady(&formula.expr) {
            return Ok(formula.expr.clone());
        }

        let rates = self.scenario.system.evaluator();
        self.scenario.amount(formula, &rates).map(Expr::Number)
    }

    /// `inside` while the change is in force, and `outside` at other times.
    fn during(&self, change: &Change, inside: Expr, outside: Expr) -> Expr {
        let time_is = |relation, time| Expr::Call(relation, vec![Expr::Time, Expr::Number(time)]);

        let mut limits = Vec::new();
        if change.from > 0.0 || self.has_past {
            limits.push(time_is(Function::GreaterOrEqual, change.from.max(0.0)));
        }
        if change.until.is_finite() {
            limits.push(time_is(Function::Less, change.until));
        }

        let condition = match limits.len() {
            0 => return inside,
            1 => limits.remove(0),
            _ => Expr::Call(Function::And, limits),
        };
        Expr::Call(Function::If, vec![condition, inside, outside])
    }
}

/// Whether any rate or parameter has a delay in it.
pub fn has_delay(scenario: &Scenario) -> bool {
    let parameters = scenario.parameters.iter();
    let mut formulas = scenario.model().formulas();
    formulas.extend(parameters.map(|own| &own.definition.formula));
    formulas.iter().any(|own| own.expr.calls(Function::Delay))
}

/// The parameters whose formulas lead back to any of these.
fn followers(scenario: &Scenario, changed: impl Iterator<Item = usize>) -> HashSet<&Name> {
    let mut users: HashMap<&Name, Vec<&Name>> = HashMap::new();
    for parameter in &scenario.parameters {
        for used in parameter.definition.formula.expr.names() {
            users.entry(used).or_default().push(parameter.name());
        }
    }

    let mut pending: Vec<&Name> = changed.map(|at| scenario.parameters[at].name()).collect();
    let mut found = HashSet::new();
    while let Some(name) = pending.pop() {
        for user in users.remove(name).unwrap_or_default() {
            found.insert(user);
            pending.push(user);
        }
    }
    found
}
