//! Many deterministic runs of one scenario under different parameter values, on lanes and threads.

use rayon::prelude::*;

use super::{
    Method, Run,
    landmarks::landmarks,
    lanes::{LANES, Lanes, Vectors},
    outcome::Peak,
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    expr::{
        Function,
        tape::{Operation, Register, Stage},
    },
    model::System,
    scenario::{Scenario, Strategy},
};

/// A lane that will need more steps than this is stiff, and is cheaper by the implicit method.
const STEP_LIMIT: f64 = 20_000.0;
const STEPS_BETWEEN_CHECKS: usize = 128;

/// What one run of a batch comes to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    /// The compartments and the cumulative cases at each of the batch's times, row after row.
    pub rows: Vec<f64>,
    /// The same at the end.
    pub last: Vec<f64>,
    pub peak: Peak,
}

impl Course {
    pub fn cases(&self) -> f64 {
        self.last[self.last.len() - 1]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    pub scenario: &'a Scenario,
    /// The parameters that each point gives values for.
    pub parameters: &'a [usize],
    pub strategy: Option<&'a Strategy>,
    pub end: f64,
    pub times: &'a [f64],
    pub relative: f64,
    /// The share of the usual work after which a run that has left its lane is given up.
    pub effort: f64,
    pub vectors: Vectors,
}

/// Waves alone hide no short pulse, so where they turn need not be found again for every run.
fn is_gentle(system: &System) -> bool {
    system
        .tape
        .code(Stage::Time)
        .iter()
        .all(|step| match step.operation {
            Operation::Divide => system.tape.stage(step.b) == Stage::Fixed,
            Operation::Power => false,
            Operation::Call(function) => matches!(function, Function::Sin | Function::Cos),
            _ => true,
        })
}

/// The fixed values that can move a landmark. One that only scales a finished curve cannot.
fn shaping(system: &System) -> Vec<Register> {
    let mut shapes = std::collections::BTreeSet::new();
    for step in if is_gentle(system) {
        &[]
    } else {
        system.tape.code(Stage::Time)
    }
    .iter()
    .rev()
    {
        if shapes.contains(&step.out)
            || !matches!(step.operation, Operation::Multiply | Operation::Divide)
        {
            shapes.extend([step.a, step.b]);
        }
    }
    shapes
        .into_iter()
        .filter(|register| system.tape.stage(*register) == Stage::Fixed)
        .collect()
}

/// A phase's landmarks under the scenario's own values. They serve every run in which these registers are the same.
struct Stops {
    given: Vec<(Register, f64)>,
    times: Vec<f64>,
}

/// A run in a lane. It leaves the lane, to be solved alone, at the first sign of trouble.
struct Rider<'a> {
    run: Run<'a>,
    rows: Vec<f64>,
    /// Times to land on in this phase, the next one last.
    stops: Vec<f64>,
    steps: usize,
    has_left: bool,
}

impl<'a> Batch<'a> {
    pub const TOLERANCE: f64 = 1e-6;

    /// The scenario's own horizon and chosen strategy, and no rows.
    pub fn new(scenario: &'a Scenario, parameters: &'a [usize]) -> Self {
        let (strategy, end) = (scenario.strategy(), scenario.clock.end);
        Self {
            scenario,
            parameters,
            strategy,
            end,
            times: &[],
            relative: Self::TOLERANCE,
            effort: 0.2,
            vectors: Vectors::widest(),
        }
    }

    fn run(&self, point: &[f64]) -> Result<Run<'a>> {
        Run::new(
            self.scenario,
            self.scenario.rates_at(self.parameters, point),
            self.strategy,
            self.end,
        )
    }

    /// `keep` makes each run's result from its point and its course, on the thread that solved it.
    pub fn map<T: Send>(
        &self,
        points: &[Vec<f64>],
        progress: &Progress,
        keep: impl Fn(&[f64], Result<Course>) -> T + Sync,
    ) -> Result<Vec<T>> {
        let shared = self.shared_stops();
        let chunk = |points: &[Vec<f64>]| {
            let courses = self.chunk(points, shared.as_deref(), progress);
            progress.advance(points.len() as u64);
            points
                .iter()
                .zip(courses)
                .map(|(point, course)| keep(point, course))
                .collect::<Vec<_>>()
        };
        let chunks: Vec<Vec<T>> = points
            .par_chunks(LANES)
            .with_max_len(1)
            .map(|points| progress.check().map(|()| chunk(points)))
            .collect::<Result<_>>()?;
        progress
            .check()
            .map(|()| chunks.into_iter().flatten().collect())
    }

    /// Fails if any run does.
    pub fn solve(&self, points: &[Vec<f64>], progress: &Progress) -> Result<Vec<Course>> {
        self.map(points, progress, |point, course| {
            course.map_err(|error| self.scenario.blame(self.parameters, point, error))
        })?
        .into_iter()
        .collect()
    }

    fn shared_stops(&self) -> Option<Vec<Stops>> {
        let system = &self.scenario.system;
        let (mut run, shaping) = (
            Run::new(self.scenario, system.evaluator(), self.strategy, self.end).ok()?,
            shaping(system),
        );
        let mut stops = Vec::new();
        for phase in &run.phases {
            phase.apply_settings(&mut run.rates).ok()?;
            let given = shaping
                .iter()
                .map(|register| (*register, run.rates.register(*register)))
                .collect();
            stops.push(Stops {
                given,
                times: landmarks(&run.rates, phase.from, phase.until),
            });
        }
        Some(stops)
    }

    fn chunk(
        &self,
        points: &[Vec<f64>],
        shared: Option<&[Stops]>,
        progress: &Progress,
    ) -> Vec<Result<Course>> {
        let rider = |run: Run<'a>| Rider {
            run,
            rows: Vec::new(),
            stops: Vec::new(),
            steps: 0,
            has_left: false,
        };
        let mut riders: Vec<Option<Rider<'a>>> = points
            .iter()
            .map(|point| self.run(point).ok().map(rider))
            .collect();
        let mut lanes = Lanes::new(&self.scenario.system, self.relative, self.vectors);
        for (lane, Rider { run, .. }) in riding(&mut riders) {
            lanes
                .state
                .iter_mut()
                .zip(&run.start)
                .for_each(|(pack, value)| pack.0[lane] = *value);
            let smallest = run
                .start
                .iter()
                .copied()
                .filter(|value| *value > 0.0)
                .fold(1.0, f64::min)
                .max(1e-12);
            (lanes.floor.0[lane], lanes.step.0[lane]) =
                (1e-4 * self.relative * smallest, 1e-5 * self.end);
        }
        for phase in 0..riders
            .iter()
            .flatten()
            .next()
            .map_or(0, |rider| rider.run.phases.len())
        {
            for (lane, rider) in riding(&mut riders) {
                rider.has_left = rider
                    .begin(phase, shared.map(|stops| &stops[phase]), lane, &mut lanes)
                    .is_err();
            }
            lanes.restart();
            self.ride(phase, &mut riders, &mut lanes, progress);
        }
        let finish = |(lane, (rider, point)): (usize, (Option<Rider<'a>>, &Vec<f64>))| {
            let Some(Rider {
                mut rows,
                has_left: false,
                run,
                ..
            }) = rider
            else {
                return self.alone(point, progress);
            };
            let last: Vec<f64> = lanes.state.iter().map(|pack| pack.0[lane]).collect();
            rows.extend(
                last.iter()
                    .cycle()
                    .take(self.times.len() * last.len() - rows.len()),
            );
            let peak = Peak {
                value: lanes.peak.0[lane],
                time: lanes.peak_time.0[lane],
            };
            Ok(Course {
                peak: peak.unless_level(
                    run.model()
                        .infected_people()
                        .iter()
                        .map(|at| last[*at])
                        .sum(),
                    self.end,
                ),
                rows,
                last,
            })
        };
        riders
            .into_iter()
            .zip(points)
            .enumerate()
            .map(finish)
            .collect()
    }

    /// Steps until every lane has reached the phase's end or has left.
    fn ride(
        &self,
        phase: usize,
        riders: &mut [Option<Rider<'a>>],
        lanes: &mut Lanes<'_>,
        progress: &Progress,
    ) {
        for round in 1_usize.. {
            let is_check = round.is_multiple_of(STEPS_BETWEEN_CHECKS);
            if is_check
                || (0..LANES).fold(false, |any, lane| {
                    any | (lanes.time.0[lane] >= lanes.target.0[lane])
                })
            {
                let mut is_moving = false;
                for (lane, rider) in riding(riders) {
                    let time = lanes.time.0[lane];
                    if time >= lanes.target.0[lane] {
                        lanes.target.0[lane] = rider.land(phase, self.times, lane, lanes);
                    }
                    let is_under_way = time < lanes.target.0[lane];
                    if is_check && is_under_way {
                        rider.steps += STEPS_BETWEEN_CHECKS;
                        let allowed = STEP_LIMIT + 4.0 * self.times.len() as f64;
                        rider.has_left = rider.steps as f64 > allowed * (0.05 + time / self.end)
                            || progress.check().is_err();
                    }
                    rider.has_left |= lanes.fault.0[lane] > 0.0;
                    if rider.has_left {
                        lanes.target.0[lane] = time;
                    }
                    is_moving |= is_under_way && !rider.has_left;
                }
                if !is_moving {
                    return;
                }
            }
            lanes.advance();
        }
    }

    fn alone(&self, point: &[f64], progress: &Progress) -> Result<Course> {
        let (method, mut rows) = (
            Method::Adaptive {
                relative: self.relative / 10.0,
                effort: self.effort,
            },
            Vec::new(),
        );
        let outcome = self.run(point)?.stream(
            method,
            self.times.iter().copied(),
            progress,
            &mut |_, state| {
                rows.extend(state);
                Ok(())
            },
        )?;
        let last = outcome
            .last
            .into_iter()
            .chain([outcome.cases.unwrap_or(0.0)])
            .collect();
        Ok(Course {
            rows,
            last,
            peak: outcome.peak.unwrap_or_default(),
        })
    }
}

fn riding<'r, 'a>(
    riders: &'r mut [Option<Rider<'a>>],
) -> impl Iterator<Item = (usize, &'r mut Rider<'a>)> {
    riders
        .iter_mut()
        .enumerate()
        .filter_map(|(lane, rider)| Some((lane, rider.as_mut().filter(|rider| !rider.has_left)?)))
}

impl Rider<'_> {
    fn begin(
        &mut self,
        phase: usize,
        shared: Option<&Stops>,
        lane: usize,
        lanes: &mut Lanes<'_>,
    ) -> Result<()> {
        let (phase, rates) = (&self.run.phases[phase], &mut self.run.rates);
        let mut state: Vec<f64> = lanes.state.iter().map(|pack| pack.0[lane]).collect();
        phase.begin(rates, &mut state)?;
        lanes
            .state
            .iter_mut()
            .zip(state)
            .for_each(|(pack, value)| pack.0[lane] = value);
        lanes
            .registers
            .iter_mut()
            .zip(rates.registers())
            .for_each(|(pack, value)| pack.0[lane] = *value);
        let shared = shared.filter(|stops| {
            stops
                .given
                .iter()
                .all(|(register, value)| rates.register(*register) == *value)
        });
        self.stops = shared.map_or_else(
            || landmarks(rates, phase.from, phase.until),
            |stops| stops.times.clone(),
        );
        self.stops.reverse();
        Ok(())
    }

    /// Writes the rows that are due, and gives the next time to land on.
    fn land(&mut self, phase: usize, times: &[f64], lane: usize, lanes: &Lanes<'_>) -> f64 {
        let (time, until) = (lanes.time.0[lane], self.run.phases[phase].until);
        let due = |rows: &[f64]| {
            times
                .get(rows.len() / lanes.state.len())
                .copied()
                .filter(|due| *due < until * (1.0 - 1e-13))
        };
        while due(&self.rows).is_some_and(|due| due <= time) {
            self.rows
                .extend(lanes.state.iter().map(|pack| pack.0[lane]));
        }
        while self.stops.pop_if(|stop| *stop <= time).is_some() {}
        due(&self.rows)
            .into_iter()
            .chain(self.stops.last().copied())
            .fold(until, f64::min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        simulate::even_times,
        testing::{assert_close, named, scenario},
    };

    #[test]
    fn lanes_agree_with_the_single_solver_under_every_strategy_and_give_the_same_bits_on_any_vectors()
     {
        let (scenario, times, progress) = (
            named("cape-verde", &[]),
            even_times(365.0, 73),
            Progress::default(),
        );
        let points: Vec<Vec<f64>> = (0..3)
            .map(|step| vec![0.4 + 0.3 * f64::from(step)])
            .collect();
        for strategy in [None]
            .into_iter()
            .chain(scenario.strategies.iter().map(Some))
        {
            let batch = Batch {
                strategy,
                times: &times,
                ..Batch::new(&scenario, &[1])
            };
            let courses = batch.solve(&points, &progress).unwrap();
            assert_eq!(
                Batch {
                    vectors: Vectors::Baseline,
                    ..batch
                }
                .solve(&points[1..], &progress)
                .unwrap(),
                courses[1..]
            );
            for (point, course) in points.iter().zip(&courses) {
                let alone = Batch {
                    relative: 1e-9,
                    ..batch
                }
                .alone(point, &progress)
                .unwrap();
                course
                    .rows
                    .iter()
                    .zip(&alone.rows)
                    .for_each(|(found, right)| assert_close(*found, *right, 1e-4));
                assert_close(course.peak.value, alone.peak.value, 1e-4);
                assert_close(course.peak.time, alone.peak.time, 1e-3);
            }
        }
    }

    #[test]
    fn a_stiff_draw_falls_back_and_a_faulty_one_fails_alone() {
        let flows = "{from: A, to: B, rate: k * A}, {from: B, to: A, rate: k * B}, {to: C, rate: 100 * exp(-((t - when) / 0.01)^2)}";
        let scenario = scenario(&format!(
            "model: {{compartments: [A, B, C], flows: [{flows}]}}\ntime: {{unit: day, end: 100}}\nparameters: {{k: 1, when: 50}}\ninitial: {{A: 10}}"
        ));
        let points = [vec![0.01, 33.3], vec![1e7, 70.0], vec![-1.0, 5.0]];
        let courses = Batch::new(&scenario, &[0, 1])
            .map(&points, &Progress::default(), |_, course| {
                course.map(|course| course.last)
            })
            .unwrap();
        for (course, left) in courses.iter().zip([5.0 + 5.0 * (-2.0_f64).exp(), 5.0]) {
            assert_close(course.as_ref().unwrap()[0], left, 1e-5);
            assert_close(
                course.as_ref().unwrap()[2],
                std::f64::consts::PI.sqrt(),
                1e-4,
            );
        }
        assert!(
            courses[2]
                .as_ref()
                .unwrap_err()
                .to_string()
                .contains("negative")
        );
    }
}
