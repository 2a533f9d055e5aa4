//! What a model implies without running it: equilibria, reproduction numbers and stability.

pub mod bifurcation;
mod branching;
mod closed_form;
pub mod control;
mod design;
mod disease_free;
mod equilibria;
mod faces;
pub mod fit;
mod linear;
mod newton;
mod reproduction;
mod response;
mod routh;
pub mod sensitivity;
mod space;
mod stability;
mod tipping;

pub use branching::extinction_chances;
pub use closed_form::{Derivation, starred};
pub use design::{Axis, Design};
pub use disease_free::without_infection;
pub use linear::{Eigenvalue, Matrix};
pub use reproduction::NextGeneration;
pub use response::{Output, Response};
pub use routh::{Repair, RouthTable};
pub use space::Space;
pub use stability::{Equilibrium, Kind, Verdict};
pub use tipping::Tipping;

use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, listing, msg},
    },
    scenario::Scenario,
    simulate::even_times,
};

/// R0 and all that it comes from.
#[derive(Clone, Debug)]
pub struct Threshold {
    pub disease_free: Vec<f64>,
    pub matrices: NextGeneration,
    pub per_person: Option<f64>,
    pub derivation: Option<Derivation>,
}

impl Threshold {
    /// The share of people who must be immune to stop the spread.
    pub fn share_to_immunise(&self) -> Option<f64> {
        self.per_person
            .filter(|number| *number > 1.0)
            .map(|number| 1.0 - 1.0 / number)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub space: Space,
    pub threshold: Option<Threshold>,
    /// The same matrix's radius at the initial state.
    pub r_start: Option<f64>,
    /// With rates that depend on time, R0 is frozen at time 0, and this is its range when frozen at other times.
    pub frozen_range: Option<[f64; 2]>,
    pub depends_on_time: bool,
    pub has_imports: bool,
    /// The disease-free state that R0 belongs to, then the endemic states, the most infected first.
    pub equilibria: Vec<Equilibrium>,
    /// Further states without infection, such as one without mosquitoes.
    pub other_equilibria: Vec<Equilibrium>,
    pub warnings: Vec<Message>,
}

impl Analysis {
    pub fn new(scenario: &Scenario, progress: &Progress) -> Result<Self> {
        let (model, mut rates) = (scenario.model(), scenario.system.evaluator());
        let start = scenario.initial_state(&mut rates)?;
        let space = Space::new(&rates, &start);
        let disease_free = disease_free::disease_free_state(&rates, &space, &start);
        let mut analysis = Self {
            space,
            depends_on_time: scenario.system.depends_on_time(),
            ..Self::default()
        };
        if !model.infected.is_empty() {
            let cleared = disease_free
                .clone()
                .unwrap_or_else(|| disease_free::without_infection(model, &start));
            rates.load(cleared.iter().copied());
            analysis.has_imports = model
                .infected
                .iter()
                .any(|compartment| rates.derivative(*compartment) > 0.0);
            analysis.r_start = reproduction::next_generation_matrix(&rates, &start)
                .ok()
                .map(|matrices| matrices.radius);
        }
        match threshold(scenario, disease_free.as_deref()) {
            Ok(threshold) => analysis.threshold = Some(threshold),
            Err(reason) => analysis.warnings.push(reason),
        }
        analysis
            .warnings
            .extend(analysis.has_imports.then(|| msg!("r0.imports")));
        if analysis.depends_on_time {
            analysis.warnings.push(msg!("equilibria.time_dependent"));
            analysis.frozen_range = analysis
                .r0()
                .map(|r0| analysis.range_over_time(scenario, &start, r0, progress))
                .transpose()?;
        } else if !analysis.space.active.is_empty() {
            analysis.find_equilibria(scenario, &start, disease_free.as_deref(), progress)?;
        }
        Ok(analysis)
    }

    pub fn r0(&self) -> Option<f64> {
        self.threshold
            .as_ref()
            .map(|threshold| threshold.matrices.radius)
    }

    pub fn endemic(&self) -> impl Iterator<Item = &Equilibrium> {
        self.equilibria
            .iter()
            .filter(|equilibrium| equilibrium.kind == Kind::Endemic)
    }

    /// Whether a state has all that the disease-free state has. One without its Wolbachia, say, is another story.
    pub fn shares_populations(&self, equilibrium: &Equilibrium) -> bool {
        self.threshold
            .iter()
            .flat_map(|threshold| threshold.disease_free.iter().zip(&equilibrium.state))
            .all(|(free, own)| *free == 0.0 || *own > 0.0)
    }

    fn range_over_time(
        &self,
        scenario: &Scenario,
        start: &[f64],
        r0: f64,
        progress: &Progress,
    ) -> Result<[f64; 2]> {
        // Without infection, a model whose seasons act only on transmission rests where it did at time 0.
        let (mut rates, mut range) = (scenario.system.evaluator(), [r0; 2]);
        let mut state = self
            .threshold
            .as_ref()
            .map_or(start, |threshold| &threshold.disease_free)
            .to_vec();
        // A prime number of times, so that they do not all fall in one season.
        for time in even_times(scenario.clock.end, if start.len() > 60 { 13 } else { 97 }) {
            progress.check()?;
            rates.set_time(time);
            let Some(found) = disease_free::near(&rates, &self.space, start, &state) else {
                continue;
            };
            state = found;
            if let Ok(NextGeneration { radius, .. }) =
                reproduction::next_generation_matrix(&rates, &state)
            {
                range = [range[0].min(radius), range[1].max(radius)];
            }
        }
        Ok(range)
    }

    fn find_equilibria(
        &mut self,
        scenario: &Scenario,
        start: &[f64],
        disease_free: Option<&[f64]>,
        progress: &Progress,
    ) -> Result<()> {
        let (model, rates) = (scenario.model(), scenario.system.evaluator());
        let search = equilibria::search(&rates, &self.space, start, disease_free, progress)?;
        for state in search.states {
            let is_main =
                disease_free.is_none_or(|main| main == state) || model.infected.is_empty();
            let equilibrium = Equilibrium::at(&rates, &self.space, state);
            if is_main || equilibrium.kind == Kind::Endemic {
                self.equilibria.push(equilibrium);
            } else if !search.disease_free_continuum {
                self.other_equilibria.push(equilibrium);
            }
        }
        let infected = |equilibrium: &Equilibrium| {
            model
                .infected
                .iter()
                .map(|compartment| equilibrium.state[*compartment])
                .sum::<f64>()
        };
        self.equilibria.sort_by(|a, b| {
            (a.kind == Kind::Endemic)
                .cmp(&(b.kind == Kind::Endemic))
                .then(infected(b).total_cmp(&infected(a)))
        });
        let undecided = self
            .equilibria
            .iter()
            .any(|equilibrium| equilibrium.verdict == Verdict::Undecided);
        let remarks = [
            (
                search.disease_free_continuum,
                msg!("equilibria.disease_free_continuum"),
            ),
            (
                search.endemic_continuum,
                msg!("equilibria.endemic_continuum"),
            ),
            (search.is_partial, msg!("equilibria.partial")),
            (
                self.r0().is_some_and(|r0| r0 > 1.0 + 1e-6)
                    && self.endemic().next().is_none()
                    && !search.disease_free_continuum,
                msg!("equilibria.endemic_missed"),
            ),
            (
                self.other_equilibria
                    .iter()
                    .any(|other| other.verdict == Verdict::Stable)
                    || self.endemic().any(|state| {
                        state.verdict == Verdict::Stable && !self.shares_populations(state)
                    }),
                msg!("equilibria.two_outcomes"),
            ),
            (undecided, msg!("equilibria.undecided")),
            (
                self.equilibria.is_empty(),
                msg!(
                    "equilibria.none",
                    names = listing(
                        self.space
                            .active
                            .iter()
                            .map(|compartment| &model.names[*compartment])
                    )
                ),
            ),
        ];
        self.warnings.extend(
            remarks
                .into_iter()
                .filter_map(|(applies, remark)| applies.then_some(remark)),
        );
        Ok(())
    }
}

fn threshold(scenario: &Scenario, disease_free: Option<&[f64]>) -> Result<Threshold, Message> {
    if scenario.model().infected.is_empty() {
        return Err(msg!("r0.no_infected"));
    }
    let (state, rates) = (
        disease_free.ok_or_else(|| msg!("r0.no_disease_free"))?,
        scenario.system.evaluator(),
    );
    let matrices = reproduction::next_generation_matrix(&rates, state)?;
    let derivation = closed_form::derive(scenario, &rates, state, &matrices);
    Ok(Threshold {
        disease_free: state.to_vec(),
        per_person: matrices.per_person(scenario.model()),
        matrices,
        derivation,
    })
}

#[cfg(test)]
mod tests;
