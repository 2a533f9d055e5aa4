//! The whole probability distribution of a small population, from Kolmogorov's forward equation.
//!
//! States are listed up to a ceiling on each count, and the chance that leaks past it is tracked (Munsky and
//! Khammash, 2006). Time advances by uniformisation (Jensen, 1953), with rates averaged over each window.

use indexmap::IndexSet;
use statrs::distribution::{Binomial, Discrete, Poisson};

use super::{Process, events::Jump};
use crate::{
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        text::msg,
    },
    expr::{enclosure::Enclosure, scalar::Scalar},
    simulate::Move,
};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub states: usize,
    /// Transitions followed in all.
    pub work: f64,
}

impl Limits {
    /// Some tens of seconds.
    pub const ASKED_FOR: Self = Self {
        states: 600_000,
        work: 2e10,
    };
    /// A moment, for a report that has much else to do.
    pub const IN_PASSING: Self = Self {
        states: 25_000,
        work: 1e8,
    };
}

const LEAK: f64 = 1e-7;
/// The chance left out of each Poisson sum.
const TAIL: f64 = 1e-13;

/// The distribution at one time.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub time: f64,
    /// Of each compartment.
    pub means: Vec<f64>,
    pub deviations: Vec<f64>,
    pub cases: f64,
    /// The chance of each number of infected individuals, from none. In a model without infection, everyone counts.
    pub infected: Vec<f64>,
}

impl Snapshot {
    pub fn mean_infected(&self) -> f64 {
        self.infected
            .iter()
            .enumerate()
            .map(|(count, chance)| count as f64 * chance)
            .sum()
    }
}

struct Lattice<'a> {
    process: &'a Process<'a>,
    states: IndexSet<Vec<i64>>,
    /// The events, and then the pulses' moves.
    jumps: Vec<Jump>,
    /// For each state and jump, the state that it leads to. One past the last state is the leak.
    targets: Vec<u32>,
}

fn too_large(process: &Process<'_>, limits: Limits) -> Error {
    process.run.scenario.refusal(
        msg!("error.too_many_states", limit = limits.states),
        msg!("hint.too_many_states"),
    )
}

impl<'a> Lattice<'a> {
    fn new(
        process: &'a Process<'a>,
        ceilings: &[i64],
        limits: Limits,
        progress: &Progress,
    ) -> Result<Self> {
        let (run, events, size) = (&process.run, &process.events.all, process.start.len());
        let (mut rates, mut by_phase) = (run.rates.clone(), Vec::new());
        for phase in &run.phases {
            phase.apply_settings(&mut rates)?;
            by_phase.push(rates.lift::<Enclosure>());
            by_phase.last_mut().into_iter().for_each(|bounds| {
                bounds.set_time(Enclosure {
                    lower: phase.from,
                    upper: phase.until,
                })
            });
        }
        let moves = run.phases.iter().flat_map(|phase| &phase.moves);
        let moves = moves.map(|Move { from, to, .. }| Jump {
            from: *from,
            to: to.unwrap_or(size + 1),
            cases: 0,
        });
        let jumps: Vec<Jump> = events.iter().map(|event| event.jump).chain(moves).collect();
        let (mut states, mut targets, mut next) =
            (IndexSet::from([process.start.clone()]), Vec::new(), 0);
        while let Some(state) = states.get_index(next).cloned() {
            progress.check()?;
            if states.len() > limits.states
                || states.len() * (size + jumps.len()) > 30 * limits.states
            {
                return Err(too_large(process, limits));
            }
            for (index, jump) in jumps.iter().enumerate() {
                let mut target = state.clone();
                target
                    .get_mut(jump.from)
                    .into_iter()
                    .for_each(|count| *count -= 1);
                target
                    .get_mut(jump.to)
                    .into_iter()
                    .for_each(|count| *count += 1);
                let can_happen = events.get(index).is_none_or(|event| {
                    by_phase.iter_mut().any(|bounds| {
                        event
                            .evaluate(bounds, |at| Enclosure::constant(state[at] as f64))
                            .upper
                            > 0.0
                    })
                });
                let is_inside = target
                    .iter()
                    .zip(ceilings)
                    .all(|(count, ceiling)| (0..=*ceiling).contains(count));
                targets.push(if can_happen && is_inside {
                    states.insert_full(target).0 as u32
                } else {
                    u32::MAX
                });
            }
            next += 1;
        }
        targets
            .iter_mut()
            .for_each(|target| *target = (*target).min(states.len() as u32));
        Ok(Self {
            process,
            states,
            jumps,
            targets,
        })
    }

    fn pulse(&self, jump: usize, fraction: f64, chances: &[f64]) -> Vec<f64> {
        let mut after = vec![0.0; chances.len()];
        after[self.states.len()] = chances[self.states.len()];
        for (index, state) in self
            .states
            .iter()
            .enumerate()
            .filter(|(index, _)| chances[*index] > 0.0)
        {
            let (count, mut target) = (state[self.jumps[jump].from] as u64, index);
            let Ok(moved) = Binomial::new(fraction, count) else {
                continue;
            };
            for number in 0..=count {
                after[target] += chances[index] * moved.pmf(number);
                target = self
                    .targets
                    .get(target * self.jumps.len() + jump)
                    .map_or(target, |next| *next as usize);
            }
        }
        after
    }

    /// Moves the chances on by `length`, and gives the cases expected meanwhile.
    fn evolve(
        &self,
        rates: &Rates,
        length: f64,
        chances: &mut Vec<f64>,
        progress: &Progress,
    ) -> Result<f64> {
        let Ok(steps) = Poisson::new(rates.fastest * length) else {
            return Ok(0.0);
        };
        let (mut current, mut next) = (
            std::mem::replace(chances, vec![0.0; self.states.len() + 1]),
            Vec::new(),
        );
        let (mut left, mut cases, events) = (1.0, 0.0, self.process.events.all.len());
        for step in 0.. {
            progress.check()?;
            let weight = steps.pmf(step);
            left -= weight;
            chances
                .iter_mut()
                .zip(&current)
                .for_each(|(sum, chance)| *sum += weight * chance);
            if step as f64 > steps.lambda() && weight < TAIL {
                break;
            }
            next.clone_from(&current);
            for (index, chance) in current[..self.states.len()]
                .iter()
                .enumerate()
                .filter(|(_, chance)| **chance > 1e-30)
            {
                let (share, own) = (
                    chance / rates.fastest,
                    &rates.all[index * events..][..events],
                );
                for ((rate, target), jump) in own
                    .iter()
                    .zip(&self.targets[index * self.jumps.len()..])
                    .zip(&self.jumps)
                {
                    next[index] -= share * rate;
                    next[*target as usize] += share * rate;
                    cases += left * share * rate * jump.cases as f64;
                }
            }
            std::mem::swap(&mut current, &mut next);
        }
        Ok(cases)
    }

    fn snapshot(&self, time: f64, chances: &[f64], cases: f64) -> Snapshot {
        let (model, weighted) = (self.process.run.model(), || self.states.iter().zip(chances));
        let total: f64 = weighted().map(|(_, chance)| chance).sum();
        let expected = |of: &dyn Fn(&[i64]) -> f64| {
            weighted()
                .map(|(state, chance)| chance * of(state))
                .sum::<f64>()
                / total
        };
        let means: Vec<f64> = (0..model.size())
            .map(|at| expected(&|state| state[at] as f64))
            .collect();
        let deviations = (0..model.size())
            .map(|at| {
                expected(&|state| (state[at] as f64 - means[at]).powi(2))
                    .max(0.0)
                    .sqrt()
            })
            .collect();
        let mut infected = vec![0.0];
        for (state, chance) in weighted().filter(|(_, chance)| **chance > 1e-16) {
            let count: i64 = if model.infected.is_empty() {
                state.iter().sum()
            } else {
                model.infected.iter().map(|at| state[*at]).sum()
            };
            infected.resize(infected.len().max(count as usize + 1), 0.0);
            infected[count as usize] += chance / total;
        }
        Snapshot {
            time,
            means,
            deviations,
            cases,
            infected,
        }
    }

    /// `None` when too much leaks past the ceilings.
    fn solve(
        &self,
        times: &[f64],
        limits: Limits,
        progress: &Progress,
    ) -> Result<Option<Vec<Snapshot>>> {
        let (process, mut evaluator) = (self.process, self.process.run.rates.clone());
        let mut chances = vec![0.0; self.states.len() + 1];
        chances[0] = 1.0;
        let (mut snapshots, mut cases, mut time, mut next_move) =
            (Vec::new(), 0.0, 0.0, process.events.all.len());
        let windows: usize = process.windows.iter().map(Vec::len).sum();
        for (phase, ends) in process.run.phases.iter().zip(&process.windows) {
            phase.apply_settings(&mut evaluator)?;
            for pulse in &phase.moves {
                chances = self.pulse(next_move, pulse.fraction, &chances);
                next_move += 1;
            }
            let mut known: Option<Rates> = None;
            for until in ends.iter().copied() {
                while time < until {
                    let due = times.get(snapshots.len()).copied().unwrap_or(f64::INFINITY);
                    if due <= time * (1.0 + 1e-13) {
                        snapshots.push(self.snapshot(due, &chances, cases));
                        continue;
                    }
                    let to = until.min(due);
                    let rates = match known.take().filter(|_| !process.events.depends_on_time) {
                        Some(rates) => rates,
                        None => Rates::between(self, &mut evaluator, time, to)?,
                    };
                    let passes =
                        rates.fastest * process.run.end + 12.0 * (times.len() + windows) as f64;
                    if passes * self.targets.len() as f64 > limits.work {
                        return Err(too_large(process, limits));
                    }
                    cases += self.evolve(&rates, to - time, &mut chances, progress)?;
                    (known, time) = (Some(rates), to);
                    if chances[self.states.len()] > LEAK {
                        return Ok(None);
                    }
                }
            }
        }
        let rest: Vec<Snapshot> = times[snapshots.len()..]
            .iter()
            .map(|due| self.snapshot(*due, &chances, cases))
            .collect();
        Ok(Some([snapshots, rest].concat()))
    }
}

/// Each event's rate in each state.
struct Rates {
    all: Vec<f64>,
    fastest: f64,
}

impl Rates {
    /// The mean of the rates at Gauss's two points.
    fn between(
        lattice: &Lattice<'_>,
        evaluator: &mut crate::model::Evaluator<'_>,
        from: f64,
        until: f64,
    ) -> Result<Self> {
        let (mut rates, mut own, mut later) = (
            Self {
                all: Vec::new(),
                fastest: 0.0,
            },
            Vec::new(),
            Vec::new(),
        );
        let (events, reach) = (&lattice.process.events, (until - from) / 12.0_f64.sqrt());
        for state in &lattice.states {
            events.rates(evaluator, (from + until) / 2.0 - reach, state, &mut own)?;
            events.rates(evaluator, (from + until) / 2.0 + reach, state, &mut later)?;
            own.iter_mut()
                .zip(&later)
                .for_each(|(rate, later)| *rate = (*rate + later) / 2.0);
            rates.fastest = rates.fastest.max(own.iter().sum());
            rates.all.extend(&own);
        }
        Ok(rates)
    }
}

pub fn solve(
    process: &Process<'_>,
    times: &[f64],
    limits: Limits,
    progress: &Progress,
) -> Result<Vec<Snapshot>> {
    let mut ceilings = vec![0; process.start.len()];
    for population in process.run.model().populations() {
        let size: i64 = population.iter().map(|member| process.start[*member]).sum();
        if size > limits.states as i64 {
            return Err(too_large(process, limits));
        }
        population
            .iter()
            .for_each(|member| ceilings[*member] = size + 16);
    }
    loop {
        if let Some(snapshots) =
            Lattice::new(process, &ceilings, limits, progress)?.solve(times, limits, progress)?
        {
            return Ok(snapshots);
        }
        ceilings
            .iter_mut()
            .for_each(|ceiling| *ceiling += *ceiling / 2);
    }
}
