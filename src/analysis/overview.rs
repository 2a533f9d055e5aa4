//! The whole analysis of a scenario: its threshold, its equilibria, and what they say together.

use super::{
    cost,
    disease_free::{Baseline, disease_free_state, unsettled, without_infection},
    equilibria::{self, Search},
    flaws::Flaw,
    outlook::Outlook,
    reproduction::Transmission,
    seasonal::Season,
    space::Space,
    stability::{Equilibrium, Kind, Test, Verdict, cycles_without_infection},
    threshold::{Threshold, probe_times},
};
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::Result,
        progress::Progress,
        text::{Message, listing, msg},
    },
    model::{Evaluator, Model, Rhythm},
    scenario::Scenario,
};

/// Within this distance of 1, a small error in a parameter can turn the conclusion round.
const NEAR_THRESHOLD: f64 = 0.1;

/// Above this R0 an endemic state is expected. Closer to 1, it may hold too little infection to
/// be told from the disease-free state.
const EXPECTS_ENDEMIC: f64 = 1.0 + 1e-6;

/// The reproduction number at the start is worth stating once it differs from R0 by this share.
/// A rule of thumb.
const NOTABLE_DIFFERENCE: f64 = 0.02;

/// Imports may have a season, so they are looked for at this many times of a period.
const IMPORT_PROBES: usize = 53;

/// What a scenario's model implies at the scenario's own values.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// Each parameter's value at time 0.
    pub parameters: Vec<f64>,
    /// The initial state.
    pub start: Vec<f64>,
    /// The compartments that equilibria are about, and their conserved totals.
    pub space: Space,
    /// The state that the start leads to without infection, if it settles.
    pub disease_free: Option<Vec<f64>>,
    /// `None` when the model has no R0. A warning then says why.
    pub threshold: Option<Threshold>,
    /// The spectral radius of the next-generation matrix at the initial state.
    pub r_start: Option<f64>,
    /// A slip in the model that leaves it without an R0.
    pub flaw: Option<Flaw>,
    /// With rates that change, the range of R0 when they are frozen at one time or another.
    pub frozen_range: Option<Bounds>,
    /// How rates change with time, with any series in their usual year. Equilibria apply only if they do not.
    pub rhythm: Rhythm,
    /// Whether people grow or shrink without end, so that R0 is that at their first number.
    pub is_held: bool,
    /// Whether delays make the populations cycle around the disease-free state.
    pub cycles: bool,
    /// Whether infection arrives even when nobody is infected.
    pub has_imports: bool,
    /// The disease-free state that R0 belongs to, then the endemic states, the most infected first.
    pub equilibria: Vec<Equilibrium>,
    /// Further states without infection, such as one without mosquitoes.
    pub other_equilibria: Vec<Equilibrium>,
    /// What the reproduction numbers and the equilibria say together.
    pub outlook: Outlook,
    /// What could not be found, or must be read with care.
    pub warnings: Vec<Message>,
}

impl Analysis {
    /// Analyses the scenario without any strategy. Fails only if the initial state is not valid
    /// or the work is cancelled: whatever else cannot be found becomes a warning.
    pub fn new(scenario: &Scenario, progress: &Progress) -> Result<Self> {
        let mut rates = scenario.system.evaluator();
        let start = scenario.initial_state(&mut rates)?;
        let space = Space::new(&rates, &start);

        let mut analysis = Self {
            parameters: (0..scenario.parameters.len())
                .map(|parameter| rates.parameter(parameter))
                .collect(),
            disease_free: disease_free_state(&rates, &space, &start),
            rhythm: rates.in_usual_year().rhythm(),
            start,
            space,
            ..Self::default()
        };

        analysis.find_reproduction_numbers(scenario, &rates);
        if analysis.is_frozen() {
            analysis.find_frozen_range(scenario, progress)?;
        } else if analysis.rhythm == Rhythm::Steady && analysis.has_equilibria() {
            analysis.find_equilibria(scenario, progress)?;
        }

        analysis.outlook = analysis.judge(scenario, progress);
        progress.check()?;
        Ok(analysis)
    }

    /// The basic reproduction number, frozen at time 0 if rates change without repeating.
    pub fn r0(&self) -> Option<f64> {
        self.threshold.as_ref().map(Threshold::r0)
    }

    /// Whether R0 is only the value frozen at time 0, and no threshold.
    pub fn is_frozen(&self) -> bool {
        self.rhythm == Rhythm::Irregular
    }

    /// What the seasons imply, where rates repeat and the model has an R0.
    pub fn season(&self) -> Option<&Season> {
        self.threshold.as_ref()?.season.as_ref()
    }

    /// Whether a run starts about where the seasons would have brought it without infection.
    pub fn starts_in_season(&self) -> bool {
        let on_orbit = self.season().and_then(Season::frozen_at_start);
        on_orbit.zip(self.r_start).is_some_and(|(on_orbit, own)| {
            (own - on_orbit).abs() <= NOTABLE_DIFFERENCE * on_orbit.max(1.0)
        })
    }

    /// Whether R0 is too close to 1 for its side of the threshold to be trusted.
    pub fn is_near_threshold(&self) -> bool {
        let is_near = |r0: f64| (r0 - 1.0).abs() < NEAR_THRESHOLD;
        !self.is_frozen() && self.r0().is_some_and(is_near)
    }

    /// The reproduction number at the start, where it says something that R0 does not.
    pub fn notable_r_start(&self) -> Option<f64> {
        let r_start = self.r_start?;
        let Some(r0) = self.r0() else {
            return Some(r_start);
        };

        let is_apart = (r_start / r0 - 1.0).abs() > NOTABLE_DIFFERENCE;
        let is_across_threshold = (r_start > 1.0) != (r0 > 1.0);
        (is_apart || is_across_threshold).then_some(r_start)
    }

    /// The share of people who must be immune to stop the spread. An R0 that does not decide gives
    /// none.
    pub fn share_to_immunise(&self) -> Option<f64> {
        if self.is_frozen() || self.cycles {
            return None;
        }
        self.threshold.as_ref()?.share_to_immunise()
    }

    /// The equilibria with infection, the most infected first.
    pub fn endemic(&self) -> impl Iterator<Item = &Equilibrium> {
        self.equilibria
            .iter()
            .filter(|equilibrium| equilibrium.kind == Kind::Endemic)
    }

    /// In a flawed model the search would call an endemic state free of disease.
    fn has_equilibria(&self) -> bool {
        self.flaw.is_none() && !self.space.active.is_empty()
    }

    /// Whether a state has all that the disease-free state has. One without its Wolbachia, say,
    /// is another story.
    pub(super) fn shares_populations(&self, equilibrium: &Equilibrium) -> bool {
        let Some(threshold) = &self.threshold else {
            return true;
        };
        let mut pairs = threshold.disease_free.iter().zip(&equilibrium.state);
        pairs.all(|(&free, &own)| free == 0.0 || own > 0.0)
    }

    /// Finds R0 and the number at the start, and whether imports limit their meaning.
    fn find_reproduction_numbers(&mut self, scenario: &Scenario, rates: &Evaluator<'_>) {
        let model = scenario.model();
        if self.space.infected.is_empty() {
            self.warnings.push(msg!("r0.no_infected"));
            return;
        }

        let baseline = Baseline::new(
            scenario,
            rates,
            &self.start,
            self.disease_free.clone(),
            None,
        );
        let cleared = without_infection(model, &self.start);
        let state = baseline.as_ref().map_or(&cleared[..], Baseline::state);

        self.flaw = Flaw::find(scenario, rates, &self.space, state);
        if let Some(flaw) = &self.flaw {
            self.warnings.push(flaw.message.clone());
            return;
        }

        // What grows while nobody is infected must come from outside.
        self.has_imports = has_imports(rates, state, self.rhythm, scenario.clock.end);
        if self.space.is_large()
            && cost::of_r0(&rates.in_usual_year(), &self.space, self.rhythm) > cost::AT_MOST
        {
            self.warnings.push(msg!("r0.too_dense"));
            return;
        }

        let at_start = Transmission::at(rates, &self.space, &self.start);
        self.r_start = at_start.radius().ok();

        match self.find_threshold(scenario, rates, baseline) {
            Ok(threshold) => self.threshold = Some(threshold),
            Err(reason)
                if reason == msg!("r0.no_exit") && rates.system.has_delayed_compartments() =>
            {
                self.warnings.push(msg!("r0.no_exit_without_delays"));
            }
            Err(reason) => self.warnings.push(reason),
        }
        if let Some(usual) = self.season().and_then(|season| season.usual) {
            self.warnings.push(usual.remark());
        }
        if self.is_held && self.threshold.is_some() {
            self.warnings.push(msg!("r0.held"));
        }
        if self.has_imports {
            self.warnings.push(msg!("r0.imports"));
        }
    }

    /// Fails with the reason why the model has no R0.
    fn find_threshold(
        &mut self,
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        baseline: Option<Baseline>,
    ) -> Result<Threshold, Message> {
        let Rhythm::Periodic(cycle) = self.rhythm else {
            let baseline = baseline.ok_or_else(|| unsettled(rates))?;
            self.is_held = matches!(baseline, Baseline::Held(_));
            return Threshold::new(scenario, rates, &self.space, baseline.state(), None);
        };

        let usual = rates.in_usual_year();
        let season = Season::new(scenario, &usual, &self.space, &self.start, cycle)?;
        self.is_held = season.orbit.is_held;
        self.frozen_range = season.frozen_range();

        // The rates of time 0 need not lead to any state, if they lasted.
        let on_orbit = season.orbit.start.clone();
        let state = baseline.as_ref().map_or(&on_orbit[..], Baseline::state);
        Threshold::new(scenario, rates, &self.space, state, Some(season))
    }

    /// Stands in for the equilibria where rates change without repeating.
    fn find_frozen_range(&mut self, scenario: &Scenario, progress: &Progress) -> Result<()> {
        self.warnings.push(msg!("r0.irregular"));

        if let Some(threshold) = &self.threshold {
            let range = threshold.range_over_time(scenario, &self.space, &self.start, progress)?;
            self.frozen_range = Some(range);
        }
        Ok(())
    }

    /// Searches for the equilibria, judges each, and puts them in order.
    fn find_equilibria(&mut self, scenario: &Scenario, progress: &Progress) -> Result<()> {
        let model = scenario.model();
        let rates = scenario.system.evaluator();
        if self.space.is_large() && cost::of_equilibrium(&rates, &self.space) > cost::AT_MOST {
            self.warnings.push(msg!("equilibria.too_dense"));
            return Ok(());
        }

        let disease_free = self.disease_free.as_deref();
        let search = equilibria::search(&rates, &self.space, &self.start, disease_free, progress)?;

        for state in &search.states {
            // Without an R0 to belong to, no state without infection ranks above another.
            let is_main =
                disease_free.is_none_or(|main| main == state) || model.infected.is_empty();

            let equilibrium = Equilibrium::at(&rates, &self.space, state.clone());
            if is_main || equilibrium.kind == Kind::Endemic {
                self.equilibria.push(equilibrium);
            } else if !search.disease_free_continuum {
                self.other_equilibria.push(equilibrium);
            }
        }

        self.equilibria.sort_by(|a, b| {
            let endemic_last = (a.kind == Kind::Endemic).cmp(&(b.kind == Kind::Endemic));
            endemic_last.then(total_infected(model, b).total_cmp(&total_infected(model, a)))
        });

        self.cycles =
            disease_free.is_some_and(|own| cycles_without_infection(&rates, &self.space, own));

        if !scenario.system.state_switches.is_empty() {
            self.warnings.push(msg!("equilibria.conditions"));
        }
        self.warn_of_search(&search);
        self.warn_of_equilibria(model);
        Ok(())
    }

    /// Says where the list of equilibria may not be the whole truth.
    fn warn_of_search(&mut self, search: &Search) {
        if search.disease_free_continuum {
            self.warnings
                .push(msg!("equilibria.disease_free_continuum"));
        }
        if search.endemic_continuum {
            self.warnings.push(msg!("equilibria.endemic_continuum"));
        }
        if search.is_partial {
            self.warnings.push(msg!("equilibria.partial"));
        }
        if self.space.is_large() {
            self.warnings.push(msg!("equilibria.continued"));
        }

        // A closed epidemic ends somewhere on the continuum, and needs no endemic state.
        let expects_endemic =
            self.r0().is_some_and(|r0| r0 > EXPECTS_ENDEMIC) && !search.disease_free_continuum;
        if expects_endemic && !self.is_held && self.endemic().next().is_none() {
            self.warnings.push(msg!("equilibria.endemic_missed"));
        }
    }

    /// Says where the equilibria that were found leave the outcome open.
    fn warn_of_equilibria(&mut self, model: &Model) {
        if self.can_settle_otherwise() {
            self.warnings.push(msg!("equilibria.two_outcomes"));
        }

        if self.endemic().any(|state| state.has_transit) {
            self.warnings.push(msg!("equilibria.transit"));
        }

        let undecided = self.equilibria.iter();
        let undecided = undecided.filter(|state| state.verdict == Verdict::Undecided);
        let mut tests: Vec<Test> = undecided.map(|state| state.test).collect();
        tests.dedup();
        self.warnings.extend(tests.into_iter().map(Test::excuse));

        if self.equilibria.is_empty() && !self.is_held {
            let names = listing(self.space.active.iter().map(|&at| &model.names[at]));
            self.warnings.push(msg!("equilibria.none", names = names));
        }
    }

    /// Whether another start could lead to other populations than those that R0 is about.
    fn can_settle_otherwise(&self) -> bool {
        let foreign = self
            .endemic()
            .filter(|state| !self.shares_populations(state));
        let mut others = self.other_equilibria.iter().chain(foreign);
        others.any(|state| state.verdict == Verdict::Stable)
    }
}

/// Whether infection arrives at a state without any, at any time of a period or else up to `end`.
fn has_imports(rates: &Evaluator<'_>, state: &[f64], rhythm: Rhythm, end: f64) -> bool {
    let (mut rates, end) = match rhythm {
        Rhythm::Periodic(cycle) => (rates.in_usual_year(), cycle.period),
        Rhythm::Irregular => (rates.clone(), end),
        Rhythm::Steady => (rates.clone(), 0.0),
    };
    let times = match rhythm {
        Rhythm::Steady => vec![0.0],
        _ => probe_times(&rates, end, IMPORT_PROBES),
    };
    times.into_iter().any(|time| {
        rates.set_time(time);
        rates.load(state.iter().copied());
        let mut infected = rates.model().infected.iter();
        infected.any(|&at| rates.derivative(at) > 0.0)
    })
}

/// The infected of all hosts together.
fn total_infected(model: &Model, equilibrium: &Equilibrium) -> f64 {
    model.infected.iter().map(|&at| equilibrium.state[at]).sum()
}
