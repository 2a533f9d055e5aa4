//! Flows as events: what each does to the counts, and which counts its rate reads.
//!
//! The *counts* of a run are its compartments, then the cumulative cases, and last the *outside*,
//! where births come from and deaths go. With the outside among them, every event takes from one
//! count and adds to another, and making it needs no branch.

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::{
        scalar::Scalar,
        tape::{Instruction, Register, Stage},
    },
    model::{Compartment, Evaluator, Flow, Host, Model, System},
    simulate::phase::Move,
};

/// How many counts come after the compartments: the cases and the outside.
pub const EXTRA_COUNTS: usize = 2;

/// Rounding may leave a rate such as `r * (1 - X / K)` this far below zero.
const ROUNDING: f64 = 1e-9;

/// The move of one individual from one count to another.
#[derive(Clone, Copy, Debug)]
pub struct Jump {
    pub from: usize,
    pub to: usize,
    /// What it adds to the cumulative cases: 0 or 1.
    pub cases: i64,
}

impl Jump {
    /// The jump of each individual that a pulse moves.
    pub fn of_pulse(pulse: Move, model: &Model) -> Self {
        let (from, to) = match pulse {
            Move::Share { from, to, .. } => (from, to.unwrap_or(outside(model))),
            Move::Arrival { to, .. } => (outside(model), to),
        };
        Self { from, to, cases: 0 }
    }

    /// The jump of each individual in a flow.
    fn of_flow(flow: &Flow, model: &Model) -> Self {
        // In a model that does not say what a case is, every new infection of a person is one.
        let is_case = if model.cases.is_some() {
            flow.is_case
        } else {
            flow.is_new_infection && flow.to.is_some_and(|to| model.hosts[to] == Host::Human)
        };

        Self {
            from: flow.from.unwrap_or(outside(model)),
            to: flow.to.unwrap_or(outside(model)),
            cases: i64::from(is_case),
        }
    }
}

/// Where the outside stands among the counts.
fn outside(model: &Model) -> usize {
    model.size() + 1
}

/// One flow of the model.
#[derive(Debug)]
pub struct Event {
    pub jump: Jump,
    /// The compartment that it takes from, unless it comes from outside.
    pub source: Option<Compartment>,
    /// The compartments that the rate reads, its source among them.
    pub inputs: Vec<Compartment>,
    /// The part of the tape that this rate needs.
    code: Vec<Instruction>,
    /// Where that code leaves the rate.
    rate: Register,
}

impl Event {
    /// The event of a flow whose rate the tape computes in this register.
    fn new(system: &System, flow: &Flow, rate: Register) -> Self {
        let is_needed = system.tape.needed_for([rate]);
        let inputs = (0..system.model.size())
            .filter(|&at| is_needed[system.states[at].index()] || flow.from == Some(at))
            .collect();

        let mut code = system.tape.code(Stage::State).to_vec();
        code.retain(|instruction| is_needed[instruction.out.index()]);
        code.shrink_to_fit();

        Self {
            jump: Jump::of_flow(flow, &system.model),
            source: flow.from,
            inputs,
            code,
            rate,
        }
    }

    /// Computes this rate alone, unchecked, at the evaluator's time.
    #[inline]
    pub fn evaluate<T: Scalar>(
        &self,
        evaluator: &mut Evaluator<'_, T>,
        value_of: impl Fn(Compartment) -> T,
    ) -> T {
        for &input in &self.inputs {
            evaluator.put(input, value_of(input));
        }
        evaluator.run(&self.code);
        evaluator.register(self.rate)
    }

    /// Nobody can leave an empty compartment, whatever the rate says.
    #[inline]
    pub fn is_blocked(&self, counts: &[i64]) -> bool {
        self.source.is_some_and(|source| counts[source] == 0)
    }
}

/// All events of a model.
#[derive(Debug)]
pub struct Events {
    /// In the order of the model's flows.
    pub all: Vec<Event>,
    /// For each compartment, the events whose rates read it.
    pub readers: Vec<Vec<usize>>,
    /// Whether rates can change while the counts stay the same.
    pub depends_on_time: bool,
}

impl Events {
    /// The events of a model that is made of flows.
    pub fn new(system: &System) -> Self {
        let flows = system.model.flows.iter().zip(&system.flows);
        let all: Vec<Event> = flows
            .map(|(flow, &rate)| Event::new(system, flow, rate))
            .collect();

        let mut readers = vec![Vec::new(); system.model.size()];
        for (index, event) in all.iter().enumerate() {
            for &input in &event.inputs {
                readers[input].push(index);
            }
        }

        Self {
            all,
            readers,
            depends_on_time: system.depends_on_time(),
        }
    }

    /// Whether any rate reads this count. None reads the cases or the outside.
    #[inline]
    pub fn is_read(&self, at: usize) -> bool {
        self.readers
            .get(at)
            .is_some_and(|readers| !readers.is_empty())
    }

    /// Writes every event's rate. Fails if one that could happen is negative or undefined.
    pub fn rates(
        &self,
        evaluator: &mut Evaluator<'_>,
        time: f64,
        counts: &[i64],
        out: &mut Vec<f64>,
    ) -> Result<()> {
        evaluator.set_time(time);
        evaluator.load(counts.iter().map(|&count| count as f64));

        out.clear();
        for (index, (event, rate)) in self.all.iter().zip(evaluator.flow_rates()).enumerate() {
            let is_blocked = event.is_blocked(counts);
            let is_valid = (-ROUNDING..f64::INFINITY).contains(&rate);
            if !is_blocked && !is_valid {
                return Err(invalid_rate(evaluator, index, rate, time));
            }
            out.push(if is_blocked { 0.0 } else { rate.max(0.0) });
        }
        Ok(())
    }
}

/// The error for a flow whose rate, as the evaluator has just computed it, no event can have.
#[cold]
fn invalid_rate(evaluator: &Evaluator<'_>, flow: usize, rate: f64, time: f64) -> Error {
    let when = || msg!("when.at", time = time);

    // The evaluator can tell which operation made a rate undefined.
    if !rate.is_finite()
        && let Err(error) = evaluator.check(f64::INFINITY, when)
    {
        return error;
    }

    let model = evaluator.model();
    let flow = &model.flows[flow];
    let message = msg!(
        "error.negative_flow",
        flow = model.describe(flow),
        value = rate,
        when = when()
    );
    flow.rate.place.error(message, msg!("hint.negative_event"))
}

/// The event whose share holds `point`, when the rates are laid end to end from zero.
///
/// For a point that is uniform up to their sum, each event is picked in proportion to its rate.
pub fn pick(rates: impl IntoIterator<Item = f64>, mut point: f64) -> Option<usize> {
    for (index, rate) in rates.into_iter().enumerate() {
        point -= rate;
        if point < 0.0 {
            return Some(index);
        }
    }
    None
}
