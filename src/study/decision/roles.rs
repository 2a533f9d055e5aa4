//! What part each uncertain parameter has in a decision.

use crate::{
    model::Host,
    scenario::{FitPlan, ParameterRange, Scenario},
};

/// The uncertain parameters by their parts.
pub struct Roles {
    /// The scenario's plan, and every other parameter that bears on the counts so far.
    pub plan: FitPlan,
    /// Those that only strategies use, of which the counts say nothing.
    pub assumed: Vec<ParameterRange>,
    /// The positions in the plan of those that counts cannot settle: the share reported, and how
    /// many people are immune.
    pub unsettled: Vec<usize>,
}

impl Roles {
    pub fn new(scenario: &Scenario) -> Self {
        let empty = || FitPlan::empty(scenario.clock.place.clone());
        let mut plan = scenario.fit.clone().unwrap_or_else(empty);
        plan.parameters
            .retain(|&own| !scenario.parameters[own].overridden);

        let in_reporting = |parameter: usize| {
            let name = scenario.parameters[parameter].name();
            plan.reporting
                .iter()
                .any(|own| own.expr.names().contains(&name))
        };
        let unused = scenario.system.unused_parameters();
        let mut others = scenario.ranges();
        others.retain(|own| !plan.parameters.contains(&own.parameter));
        let (assumed, bearing): (Vec<ParameterRange>, Vec<ParameterRange>) = others
            .into_iter()
            .partition(|own| unused.contains(&own.parameter) && !in_reporting(own.parameter));

        let steady = bearing.iter().map(|own| own.parameter);
        let steady = steady.filter(|&own| !scenario.system.parameter_varies(own));
        let parameters: Vec<usize> = plan.parameters.iter().copied().chain(steady).collect();

        let is_unsettled =
            |at: &usize| in_reporting(parameters[*at]) || sets_immunity(scenario, parameters[*at]);
        let unsettled = (0..parameters.len()).filter(is_unsettled).collect();

        plan.parameters = parameters;
        Self {
            plan,
            assumed,
            unsettled,
        }
    }
}

/// Whether a parameter is written in the initial values of uninfected people, and of no infected.
fn sets_immunity(scenario: &Scenario, parameter: usize) -> bool {
    let model = scenario.model();
    let name = scenario.parameters[parameter].name();

    let people = (0..model.size()).filter(|&at| model.hosts[at] == Host::Human);
    let mut set = people
        .filter(|&at| scenario.initial[at].formula.expr.names().contains(&name))
        .peekable();
    set.peek().is_some() && set.all(|at| !model.is_infected(at))
}
