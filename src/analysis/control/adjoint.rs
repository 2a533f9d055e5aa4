//! The objective of a schedule by RK4, and its gradient by running the same steps and the tape
//! backwards.
//!
//! A schedule is given as `shares`: stretch after stretch, each control's value as a share of its
//! range. `steps` is the number of Runge-Kutta steps in each stretch.

use std::mem::take;

use super::{
    grid::{Grid, Step},
    limits,
};
use crate::{
    base::{bounds::Bounds, diagnostic::Result, text::msg},
    expr::{
        Expr, Name,
        scalar::Dual,
        tape::{Instruction, Operation, Register, Stage},
    },
    model::{Adjustment, Definition, System},
    scenario::{ControlPlan, Scenario},
};

/// The stages of the classical Runge-Kutta method. Each starts from the slope of the one before.
const STAGES: usize = 4;

/// How far into the step each stage lies.
const NODES: [f64; STAGES] = [0.0, 0.5, 0.5, 1.0];

/// Each stage's part in the step.
const WEIGHTS: [f64; STAGES] = [1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0];

/// The tape runs through three times for each stage of a gradient: once on the way out, and
/// forwards and backwards on the way back.
const PASSES: usize = 3;

/// A model and its running cost, compiled together.
pub struct Problem {
    system: System,
    /// What must be computed again when the time, the state or a control changes.
    code: Vec<Instruction>,
    /// The registers with the parameters as the scenario has them.
    uncontrolled: Vec<f64>,
    /// The registers with the controlled parameters open to be set.
    controlled: Vec<f64>,
    controls: Vec<Dial>,
    /// Holds the running cost.
    cost: Register,
    /// The initial state.
    start: Vec<f64>,
    grid: Grid,
}

/// Where a control is set, and how far it can be turned.
struct Dial {
    register: Register,
    range: Bounds,
}

/// The objective of a schedule, and its derivative by each share.
pub struct Evaluation {
    pub objective: f64,
    pub gradient: Vec<f64>,
}

impl Problem {
    /// Compiles the scenario's model with the plan's running cost.
    pub fn new(scenario: &Scenario, plan: &ControlPlan) -> Result<Self> {
        let system = compile_with_cost(scenario, plan)?;
        let cost = system.definitions[system.definitions.len() - 1];

        let mut rates = system.evaluator();
        let start = scenario.initial_state(&mut rates)?;
        let uncontrolled = rates.registers().to_vec();

        let dials: Vec<Register> = plan
            .controls
            .iter()
            .map(|own| system.offset(own.parameter))
            .collect();
        limits::check(scenario, plan, &rates, &dials)?;
        scenario.check_series(&rates, plan.until)?;

        let Some(switches) = rates.switches(0.0, plan.until) else {
            return Err(plan.cost.place.error(
                msg!("error.control_unresolved"),
                msg!("hint.control_unresolved"),
            ));
        };
        let can_jump = !system.timed_switches.is_empty();
        let grid = Grid::new(plan.until, can_jump.then_some(&switches));

        // Once a parameter is fixed, its value is whatever its offset's register holds.
        let mut controls = Vec::new();
        let mut adjustments = Vec::new();
        for control in &plan.controls {
            adjustments.push(Adjustment::fixed(control.parameter, control.range.lower));
            controls.push(Dial {
                register: system.offset(control.parameter),
                range: control.range,
            });
        }
        rates.apply(adjustments);
        let controlled = rates.registers().to_vec();

        Ok(Self {
            code: changing_code(&system, &dials, cost),
            system,
            uncontrolled,
            controlled,
            controls,
            cost,
            start,
            grid,
        })
    }

    /// Roughly how many operations of the tape one gradient takes.
    pub fn work(&self, steps: usize) -> usize {
        PASSES * STAGES * self.grid.steps(steps).len() * (self.code.len() + self.start.len())
    }

    /// The controls of one stretch, from their shares of their ranges.
    pub fn values<'a>(&'a self, shares: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.controls.iter().zip(shares).map(|(dial, share)| {
            let range = dial.range;
            (range.lower + share * range.width()).clamp(range.lower, range.upper)
        })
    }

    /// The integral of the running cost. Without shares, the parameters are as the scenario has
    /// them.
    pub fn objective(&self, shares: Option<&[f64]>, steps: usize) -> f64 {
        self.forward(shares, steps, |_| {})
    }

    /// The objective with its gradient, which is exact for these steps.
    pub fn evaluate(&self, shares: &[f64], steps: usize) -> Evaluation {
        let mut states = Vec::new();
        let objective = self.forward(Some(shares), steps, |state| states.extend_from_slice(state));

        Evaluation {
            objective,
            gradient: self.backward(shares, steps, &states),
        }
    }

    /// Integrates the model and the running cost. `visit` sees the state at every stage of every
    /// step.
    fn forward(&self, shares: Option<&[f64]>, steps: usize, mut visit: impl FnMut(&[f64])) -> f64 {
        let mut registers = match shares {
            Some(_) => self.controlled.clone(),
            None => self.uncontrolled.clone(),
        };

        // The state at the step's start, at the current stage, and at the step's end.
        let mut state = self.start.clone();
        let mut trial = self.start.clone();
        let mut next = self.start.clone();
        let mut objective = 0.0;

        for step in self.grid.steps(steps) {
            let length = step.length;
            for (stage, weight) in WEIGHTS.into_iter().enumerate() {
                visit(&trial);
                self.load(&mut registers, shares, step, stage, &trial);
                objective += length * weight * registers[self.cost.index()];

                for (at, register) in self.system.derivatives.iter().enumerate() {
                    let slope = registers[register.index()];
                    next[at] += length * weight * slope;
                    trial[at] = match NODES.get(stage + 1) {
                        Some(ahead) => state[at] + length * ahead * slope,
                        None => next[at],
                    };
                }
            }
            state.copy_from_slice(&next);
        }
        objective
    }

    /// The gradient, from going back through the `states` that the forward pass visited.
    ///
    /// The adjoint of a quantity is the derivative of the objective by it.
    fn backward(&self, shares: &[f64], steps: usize, states: &[f64]) -> Vec<f64> {
        let size = self.start.len();
        let steps = self.grid.steps(steps);
        let mut registers = self.controlled.clone();
        let mut adjoints = vec![0.0; registers.len()];

        // The adjoints of the state at the step's end, at the following stage, and at its start.
        let mut costate = vec![0.0; size];
        let mut of_stage = vec![0.0; size];
        let mut earlier = vec![0.0; size];
        let mut gradient = vec![0.0; shares.len()];

        for (index, state) in states.chunks(size).enumerate().rev() {
            let step = steps[index / STAGES];
            let length = step.length;
            let stage = index % STAGES;
            self.load(&mut registers, Some(shares), step, stage, state);

            // A stage's cost counts towards the objective, and its slopes towards both the step's
            // end and the following stage.
            adjoints[self.cost.index()] += length * WEIGHTS[stage];
            for (at, register) in self.system.derivatives.iter().enumerate() {
                let onwards = NODES
                    .get(stage + 1)
                    .map_or(0.0, |ahead| ahead * of_stage[at]);
                adjoints[register.index()] += length * (WEIGHTS[stage] * costate[at] + onwards);
            }
            run_backwards(&self.code, &registers, &mut adjoints);

            // Collect what has arrived at the tape's inputs.
            for (at, register) in self.system.states.iter().enumerate() {
                of_stage[at] = take(&mut adjoints[register.index()]);
                earlier[at] += of_stage[at];
            }
            let stretch = self.first_share(step);
            for (at, Dial { register, range }) in self.controls.iter().enumerate() {
                gradient[stretch + at] += range.width() * take(&mut adjoints[register.index()]);
            }

            if stage == 0 {
                costate.copy_from_slice(&earlier);
            }
        }
        gradient
    }

    /// Sets the controls, the time and the state, and computes the slopes and the cost there.
    fn load(
        &self,
        registers: &mut [f64],
        shares: Option<&[f64]>,
        step: Step,
        stage: usize,
        state: &[f64],
    ) {
        if let Some(shares) = shares {
            let values = self.values(&shares[self.first_share(step)..]);
            for (dial, value) in self.controls.iter().zip(values) {
                registers[dial.register.index()] = value;
            }
        }

        registers[self.system.time.index()] = self.grid.time(step, NODES[stage]);
        for (register, value) in self.system.states.iter().zip(state) {
            registers[register.index()] = *value;
        }

        self.system.tape.execute(&self.code, registers);
    }

    /// Where the shares begin of the stretch that a step lies in.
    fn first_share(&self, step: Step) -> usize {
        step.stretch * self.controls.len()
    }
}

/// The scenario's model, with the running cost as its last definition.
fn compile_with_cost(scenario: &Scenario, plan: &ControlPlan) -> Result<System> {
    let mut model = scenario.model().clone();
    // With its space, this name cannot be one of the user's.
    let name: Name = "running cost".into();

    // As the rate of cases, it has its switches found.
    model.cases = Some(Expr::Name(name.clone()));
    model.definitions.push(Definition {
        name,
        formula: plan.cost.clone(),
    });

    let parameters: Vec<&Definition> = scenario
        .parameters
        .iter()
        .map(|parameter| &parameter.definition)
        .collect();
    System::compile(model, &parameters, &scenario.initial)
}

/// The instructions behind the slopes and the cost that depend on the time, the state or a control.
fn changing_code(system: &System, dials: &[Register], cost: Register) -> Vec<Instruction> {
    let tape = &system.tape;
    let needed = tape.needed_for(system.derivatives.iter().copied().chain([cost]));

    let follows = limits::following(system, dials);
    let changes = |out: Register| tape.stage(out) != Stage::Fixed || follows[out.index()];

    let code = tape.all_code().copied();
    code.filter(|step| needed[step.out.index()] && changes(step.out))
        .collect()
}

/// Reverse-mode differentiation: passes each result's adjoint on to its operands, by the chain
/// rule. `values` are the registers after the code has run.
fn run_backwards(code: &[Instruction], values: &[f64], adjoints: &mut [f64]) {
    for instruction in code.iter().rev() {
        let Instruction { a, b, out, .. } = *instruction;
        let x = values[a.index()];
        let y = values[b.index()];
        let adjoint = take(&mut adjoints[out.index()]);
        if adjoint == 0.0 {
            continue;
        }

        let partials = match instruction.operation {
            Operation::Add => Partials::new(1.0, 1.0),
            Operation::Subtract => Partials::new(1.0, -1.0),
            Operation::Multiply => Partials::new(y, x),
            Operation::Divide => Partials::new(1.0 / y, -values[out.index()] / y),
            // No control moves the time at which a series is read.
            Operation::Read(_) => continue,
            other => Partials::of(other, x, y),
        };
        adjoints[a.index()] += adjoint * partials.by_a;
        adjoints[b.index()] += adjoint * partials.by_b;
    }
}

/// The derivatives of an operation's result by its two operands.
struct Partials {
    by_a: f64,
    by_b: f64,
}

impl Partials {
    #[inline]
    fn new(by_a: f64, by_b: f64) -> Self {
        Self { by_a, by_b }
    }

    /// For any operation, by dual numbers. A derivative that does not exist counts as zero.
    #[inline]
    fn of(operation: Operation, x: f64, y: f64) -> Self {
        let a = Dual {
            value: x,
            slopes: [1.0, 0.0],
        };
        let b = Dual {
            value: y,
            slopes: [0.0, 1.0],
        };

        let slopes = operation.apply(a, b).slopes;
        let finite = |slope: f64| if slope.is_finite() { slope } else { 0.0 };
        Self::new(finite(slopes[0]), finite(slopes[1]))
    }
}
