//! Flows as events: what each does to the counts, and which counts its rate reads.

use crate::{
    base::{diagnostic::Result, text::msg},
    expr::{
        scalar::Scalar,
        tape::{Instruction, Register, Stage},
    },
    model::{Compartment, Evaluator, Host, System},
};

/// Counts hold the compartments, the cumulative cases, and then the outside, where births come from and deaths go.
#[derive(Clone, Copy, Debug)]
pub struct Jump {
    pub from: usize,
    pub to: usize,
    pub cases: i64,
}

#[derive(Debug)]
pub struct Event {
    pub jump: Jump,
    pub source: Option<Compartment>,
    /// The compartments that the rate reads, its source among them.
    pub inputs: Vec<Compartment>,
    /// The part of the tape that this rate needs.
    code: Vec<Instruction>,
    rate: Register,
}

impl Event {
    #[inline]
    pub fn evaluate<T: Scalar>(
        &self,
        evaluator: &mut Evaluator<'_, T>,
        value_of: impl Fn(Compartment) -> T,
    ) -> T {
        self.inputs
            .iter()
            .for_each(|input| evaluator.put(*input, value_of(*input)));
        evaluator.run(&self.code);
        evaluator.register(self.rate)
    }

    /// Nobody can leave an empty compartment, whatever the rate says.
    #[inline]
    pub fn is_blocked(&self, counts: &[i64]) -> bool {
        self.source.is_some_and(|source| counts[source] == 0)
    }
}

#[derive(Debug)]
pub struct Events {
    pub all: Vec<Event>,
    /// For each compartment, the events whose rates read it.
    pub readers: Vec<Vec<usize>>,
    pub depends_on_time: bool,
}

impl Events {
    pub fn new(system: &System) -> Self {
        let (model, outside) = (&system.model, system.model.size() + 1);
        let event = |(flow, rate): (&crate::model::Flow, &Register)| {
            let needed = system.tape.needed_for([*rate]);
            let infects_person =
                flow.is_new_infection && flow.to.is_some_and(|to| model.hosts[to] == Host::Human);
            let cases = if model.cases.is_some() {
                flow.is_case
            } else {
                infects_person
            }
            .into();
            Event {
                jump: Jump {
                    from: flow.from.unwrap_or(outside),
                    to: flow.to.unwrap_or(outside),
                    cases,
                },
                source: flow.from,
                inputs: (0..model.size())
                    .filter(|at| needed[system.states[*at].index()] || flow.from == Some(*at))
                    .collect(),
                code: system
                    .tape
                    .code(Stage::State)
                    .iter()
                    .filter(|step| needed[step.out.index()])
                    .copied()
                    .collect(),
                rate: *rate,
            }
        };
        let all: Vec<Event> = model.flows.iter().zip(&system.flows).map(event).collect();
        let mut readers = vec![Vec::new(); model.size()];
        all.iter().enumerate().for_each(|(index, event)| {
            event
                .inputs
                .iter()
                .for_each(|input| readers[*input].push(index))
        });
        Self {
            all,
            readers,
            depends_on_time: system.depends_on_time(),
        }
    }

    /// Every event's rate, checked.
    pub fn rates(
        &self,
        evaluator: &mut Evaluator<'_>,
        time: f64,
        counts: &[i64],
        out: &mut Vec<f64>,
    ) -> Result<()> {
        /// Rounding may leave a rate such as `r * (1 - X / K)` this far below zero.
        const ROUNDING: f64 = 1e-9;
        evaluator.set_time(time);
        evaluator.load(counts.iter().map(|count| *count as f64));
        out.clear();
        for (index, (event, rate)) in self.all.iter().zip(evaluator.flow_rates()).enumerate() {
            let is_blocked = event.is_blocked(counts);
            if !(is_blocked || (-ROUNDING..f64::INFINITY).contains(&rate)) {
                let (model, when) = (evaluator.model(), || msg!("when.at", time = time));
                let flow = &model.flows[index];
                if !rate.is_finite() {
                    evaluator.check(f64::INFINITY, when)?;
                }
                let message = msg!(
                    "error.negative_flow",
                    flow = model.describe(flow),
                    value = rate,
                    when = when()
                );
                return Err(flow.rate.place.error(message, msg!("hint.negative_event")));
            }
            out.push(if is_blocked { 0.0 } else { rate.max(0.0) });
        }
        Ok(())
    }
}

/// The event whose share of the rates holds `point`.
pub fn pick(rates: impl IntoIterator<Item = f64>, mut point: f64) -> Option<usize> {
    rates.into_iter().position(|rate| {
        point -= rate;
        point < 0.0
    })
}
