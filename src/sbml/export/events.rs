//! A strategy's pulses, as SBML's events: one for each time and each compartment acted on.

use super::{changes::Changes, ids::Ids, math, xml::Xml};
use crate::{
    base::{diagnostic::Result, text::msg},
    expr::{Expr, Function, Name},
    scenario::{Act, Scenario},
};

/// The most events in one file. Each takes about 1 kB.
const EVENT_LIMIT: usize = 50_000;

/// The pulses of the chosen strategy, if there is one, up to the end of the run.
pub struct Events {
    /// In the order in which they are done when they fall at one time.
    jumps: Vec<Jump>,
}

/// What one act of a pulse does, and when.
struct Jump {
    times: Vec<f64>,
    /// Each compartment's new value, in terms of the old ones.
    values: Vec<(Name, Expr)>,
}

impl Events {
    pub fn new(scenario: &Scenario, changes: &Changes<'_>) -> Result<Self> {
        let mut jumps = Vec::new();
        let mut count = 0;

        for pulse in scenario.strategy().iter().flat_map(|own| &own.pulses) {
            let times = pulse.times.up_to(scenario.clock.end);
            count += times.len() * pulse.acts.len();
            if count > EVENT_LIMIT {
                let message = msg!("sbml.error.too_many_events", limit = EVENT_LIMIT);
                return Err(scenario.refusal(message, msg!("sbml.hint.too_many_events")));
            }

            for act in in_order(&pulse.acts) {
                jumps.push(Jump {
                    times: times.clone(),
                    values: new_values(act, scenario, changes)?,
                });
            }
        }

        jumps.retain(|jump| !jump.times.is_empty());
        Ok(Self { jumps })
    }

    pub fn is_empty(&self) -> bool {
        self.jumps.is_empty()
    }

    /// Writes `listOfEvents`. Of events at one time, that of the higher priority comes first.
    pub fn write(&self, xml: &mut Xml, ids: &Ids) {
        let priorities = (1..=self.jumps.len()).rev();
        let ranked = self.jumps.iter().zip(priorities);

        xml.list("listOfEvents", ranked, |xml, (jump, priority)| {
            for &time in &jump.times {
                jump.write(xml, time, priority, ids);
            }
        });
    }
}

impl Jump {
    fn write(&self, xml: &mut Xml, time: f64, priority: usize, ids: &Ids) {
        let is_due = vec![Expr::Time, Expr::Number(time)];
        let is_due = Expr::Call(Function::GreaterOrEqual, is_due);
        let priority = Expr::Number(priority as f64);

        // An event sees what those before it have done, and one at time 0 happens too.
        let event = [("useValuesFromTriggerTime", "false")];
        let trigger = [("initialValue", "false"), ("persistent", "true")];

        xml.element("event", &event, |xml| {
            xml.element("trigger", &trigger, |xml| math::write(xml, &is_due, ids));
            xml.element("priority", &[], |xml| math::write(xml, &priority, ids));
            xml.list("listOfEventAssignments", &self.values, |xml, own| {
                let (name, value) = own;
                xml.element("eventAssignment", &[("variable", ids.of(name))], |xml| {
                    math::write(xml, value, ids);
                });
            });
        });
    }
}

/// A pulse's acts in the order of a run: a level that another feeds goes first, so that nobody
/// moves twice.
fn in_order(acts: &[Act]) -> Vec<&Act> {
    let mut acts: Vec<&Act> = acts.iter().collect();
    acts.sort_by_key(|act| match **act {
        Act::Move {
            from, to: Some(to), ..
        } if to > from => -(from as isize) - 1,
        Act::Move { from, .. } => from as isize,
        Act::Add { .. } => 0,
    });
    acts
}

/// An amount that a run would refuse is refused here too.
fn new_values(act: &Act, scenario: &Scenario, changes: &Changes<'_>) -> Result<Vec<(Name, Expr)>> {
    let rates = scenario.system.evaluator();
    let names = &scenario.model().names;
    let old = |at: usize| Expr::Name(names[at].clone());
    let raised = |at: usize, by: Expr| (names[at].clone(), Expr::sum([old(at), by]));

    match act {
        Act::Add { to, amount } => {
            scenario.number_added(amount, &rates)?;
            Ok(vec![raised(*to, changes.amount(amount)?)])
        }
        Act::Move { from, to, .. } if *to == Some(*from) => Ok(Vec::new()),
        Act::Move { from, to, fraction } => {
            scenario.share(fraction, &rates)?;
            let moved = changes.amount(fraction)? * old(*from);

            let mut values = vec![raised(*from, -moved.clone())];
            values.extend(to.map(|to| raised(to, moved)));
            Ok(values)
        }
    }
}
