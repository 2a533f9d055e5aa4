//! The objective of a schedule by RK4, and its gradient by running the same steps and the tape backwards.

use super::INTERVALS;
use crate::{
    base::diagnostic::Result,
    expr::{
        scalar::Dual,
        tape::{Instruction, Operation, Register, Stage, execute},
    },
    model::{Definition, Setting, System},
    scenario::{ControlPlan, Scenario},
};

const NODES: [f64; 4] = [0.0, 0.5, 0.5, 1.0];
const WEIGHTS: [f64; 4] = [1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0];

pub struct Problem {
    system: System,
    /// What must be computed again when the time, the state or a control changes.
    code: Vec<Instruction>,
    /// The registers without control, and with the controlled parameters open to be set.
    registers: [Vec<f64>; 2],
    controls: Vec<(Register, [f64; 2])>,
    cost: Register,
    start: Vec<f64>,
    until: f64,
}

/// Adds each result's share of the adjoint to its operands.
fn run_backwards(code: &[Instruction], values: &[f64], adjoints: &mut [f64]) {
    for Instruction {
        operation,
        a,
        b,
        out,
    } in code.iter().rev()
    {
        let (x, y, seed) = (
            values[a.index()],
            values[b.index()],
            std::mem::take(&mut adjoints[out.index()]),
        );
        let [by_a, by_b] = match operation {
            _ if seed == 0.0 => continue,
            Operation::Add => [1.0, 1.0],
            Operation::Subtract => [1.0, -1.0],
            Operation::Multiply => [y, x],
            Operation::Divide => [1.0 / y, -values[out.index()] / y],
            other => {
                let slopes = other
                    .apply(
                        Dual {
                            value: x,
                            slopes: [1.0, 0.0],
                        },
                        Dual {
                            value: y,
                            slopes: [0.0, 1.0],
                        },
                    )
                    .slopes;
                slopes.map(|slope| if slope.is_finite() { slope } else { 0.0 })
            }
        };
        adjoints[a.index()] += seed * by_a;
        adjoints[b.index()] += seed * by_b;
    }
}

impl Problem {
    pub fn new(scenario: &Scenario, plan: &ControlPlan) -> Result<Self> {
        let mut model = scenario.model().clone();
        // With its space, this name cannot be one of the user's.
        model.definitions.push(Definition {
            name: "running cost".into(),
            formula: plan.cost.clone(),
        });
        let parameters: Vec<&Definition> = scenario
            .parameters
            .iter()
            .map(|parameter| &parameter.definition)
            .collect();
        let system = System::compile(model, &parameters, &scenario.initial)?;
        let (mut rates, cost) = (
            system.evaluator(),
            system.definitions[system.definitions.len() - 1],
        );
        let (start, free) = (
            scenario.initial_state(&mut rates)?,
            rates.registers().to_vec(),
        );
        rates.adjust(
            plan.vary
                .iter()
                .map(|(parameter, [low, _])| (*parameter, Setting::fixed(*low))),
        );
        let controls: Vec<_> = plan
            .vary
            .iter()
            .map(|(parameter, range)| (system.offset(*parameter), *range))
            .collect();
        let needed = system
            .tape
            .needed_for(system.derivatives.iter().copied().chain([cost]));
        let mut changes: Vec<bool> = vec![false; needed.len()];
        controls
            .iter()
            .for_each(|(register, _)| changes[register.index()] = true);
        let mut code = Vec::new();
        for step in system
            .tape
            .all_code()
            .filter(|step| needed[step.out.index()])
        {
            changes[step.out.index()] = system.tape.stage(step.out) != Stage::Fixed
                || changes[step.a.index()]
                || changes[step.b.index()];
            code.extend(changes[step.out.index()].then_some(*step));
        }
        let registers = [free, rates.registers().to_vec()];
        Ok(Self {
            system,
            code,
            registers,
            controls,
            cost,
            start,
            until: plan.until,
        })
    }

    pub fn work(&self, steps: usize) -> usize {
        12 * INTERVALS * steps * (self.code.len() + self.start.len())
    }

    /// The controls of one stretch, from their shares of their ranges.
    pub fn values<'a>(&'a self, shares: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.controls
            .iter()
            .zip(shares)
            .map(|((_, [low, high]), share)| (low + share * (high - low)).clamp(*low, *high))
    }

    fn load(
        &self,
        registers: &mut [f64],
        shares: Option<&[f64]>,
        step: usize,
        steps: usize,
        node: usize,
        state: &[f64],
    ) {
        let own = shares.map_or(&[][..], |shares| {
            &shares[step / steps * self.controls.len()..]
        });
        self.controls
            .iter()
            .zip(self.values(own))
            .for_each(|((register, _), value)| registers[register.index()] = value);
        registers[self.system.time.index()] =
            (step as f64 + NODES[node]) * self.until / (INTERVALS * steps) as f64;
        self.system
            .states
            .iter()
            .zip(state)
            .for_each(|(register, value)| registers[register.index()] = *value);
        execute(&self.code, registers);
    }

    /// `visit` sees the state at every stage of every step.
    fn forward(&self, shares: Option<&[f64]>, steps: usize, mut visit: impl FnMut(&[f64])) -> f64 {
        let (mut registers, length) = (
            self.registers[usize::from(shares.is_some())].clone(),
            self.until / (INTERVALS * steps) as f64,
        );
        let [mut state, mut trial, mut next] = std::array::from_fn(|_| self.start.clone());
        let mut objective = 0.0;
        for step in 0..INTERVALS * steps {
            for (node, weight) in WEIGHTS.into_iter().enumerate() {
                visit(&trial);
                self.load(&mut registers, shares, step, steps, node, &trial);
                objective += length * weight * registers[self.cost.index()];
                for (at, slope) in self
                    .system
                    .derivatives
                    .iter()
                    .map(|register| registers[register.index()])
                    .enumerate()
                {
                    next[at] += length * weight * slope;
                    trial[at] = NODES
                        .get(node + 1)
                        .map_or(next[at], |ahead| state[at] + length * ahead * slope);
                }
            }
            state.copy_from_slice(&next);
        }
        objective
    }

    /// Without shares, the parameters are as the scenario has them. `steps` is the number in each stretch.
    pub fn objective(&self, shares: Option<&[f64]>, steps: usize) -> f64 {
        self.forward(shares, steps, |_| {})
    }

    pub fn objective_and_gradient(&self, shares: &[f64], steps: usize) -> (f64, Vec<f64>) {
        let (size, length, mut stages) = (
            self.start.len(),
            self.until / (INTERVALS * steps) as f64,
            Vec::new(),
        );
        let objective = self.forward(Some(shares), steps, |state| stages.extend_from_slice(state));
        let (mut registers, mut adjoints) = (
            self.registers[1].clone(),
            vec![0.0; self.registers[1].len()],
        );
        let [mut costate, mut earlier, mut of_stage] = std::array::from_fn(|_| vec![0.0; size]);
        let mut gradient = vec![0.0; shares.len()];
        for (index, state) in stages.chunks(size).enumerate().rev() {
            let (step, node) = (index / 4, index % 4);
            self.load(&mut registers, Some(shares), step, steps, node, state);
            adjoints[self.cost.index()] += length * WEIGHTS[node];
            for (at, register) in self.system.derivatives.iter().enumerate() {
                adjoints[register.index()] += length
                    * (WEIGHTS[node] * costate[at]
                        + NODES
                            .get(node + 1)
                            .map_or(0.0, |ahead| ahead * of_stage[at]));
            }
            run_backwards(&self.code, &registers, &mut adjoints);
            for (at, register) in self.system.states.iter().enumerate() {
                of_stage[at] = std::mem::take(&mut adjoints[register.index()]);
                earlier[at] += of_stage[at];
            }
            for (at, (register, [low, high])) in self.controls.iter().enumerate() {
                gradient[step / steps * self.controls.len() + at] +=
                    (high - low) * std::mem::take(&mut adjoints[register.index()]);
            }
            if node == 0 {
                costate.copy_from_slice(&earlier);
            }
        }
        (objective, gradient)
    }
}
