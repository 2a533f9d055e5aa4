//! A run of a stratified model, level by level: who falls ill, and when.
//!
//! A case belongs to the level of the compartment that it enters, or failing that of the one that
//! it leaves. Where a compartment has a stratum twice, as `Y[i, j]` has, its last index counts.

use crate::{
    base::{diagnostic::Result, progress::Progress, stats::sorted},
    expr::Expr,
    model::{Compartment, Host, Model, strata::Level},
    scenario::Scenario,
    simulate::{Method, Peak, Run, even_times},
};

/// A level's peak is the highest of its values at so many even steps, which is good to three digits.
const PEAK_INTERVALS: usize = 3000;

/// The run divided by one stratum.
#[derive(Clone, Debug)]
pub struct Breakdown {
    /// The stratum's place in the model's list.
    pub stratum: usize,
    /// One for each of its levels, in their order.
    pub levels: Vec<LevelOutcome>,
    /// The cases of flows that have no level, if there are such flows.
    pub elsewhere: Option<LevelOutcome>,
    /// The cases in all, if the model counts any.
    cases: Option<f64>,
}

/// What a run comes to at one level, or at several together.
#[derive(Clone, Debug, Default)]
pub struct LevelOutcome {
    /// The people at the start, if everyone has a level. Nobody has a serotype before infection.
    pub people: Option<f64>,
    /// The cases at the end, if the model counts any.
    pub cases: Option<f64>,
    /// The cases up to each of the times that were asked for.
    pub cumulative_cases: Vec<f64>,
    /// The compartments of the level's infected people.
    pub infected: Vec<Compartment>,
    /// When most of them were infected, if any ever were.
    pub peak: Option<Peak>,
}

impl LevelOutcome {
    /// The cases for each thousand of the people at the start.
    pub fn cases_per_thousand(&self) -> Option<f64> {
        let people = self.people.filter(|people| *people > 0.0)?;
        Some(1000.0 * self.cases? / people)
    }

    /// What levels are ranked by: their cases, or else their peak.
    fn burden(&self) -> f64 {
        let peak = self.peak.map(|peak| peak.value);
        self.cases.or(peak).unwrap_or(0.0)
    }
}

impl Breakdown {
    /// One for each stratum that divides the cases, or without cases the infected people. Stages
    /// that everyone passes through divide no cases. A model without such strata is not run.
    pub fn all(
        scenario: &Scenario,
        method: Method,
        times: &[f64],
        progress: &Progress,
    ) -> Result<Vec<Self>> {
        let model = scenario.model();
        let strata = 0..model.strata.list.len();
        let divisions: Vec<Division> = strata.filter_map(|at| Division::new(model, at)).collect();
        if divisions.is_empty() {
            return Ok(Vec::new());
        }

        let rates = divisions.iter().flat_map(|own| own.case_rates.clone());
        let tallied = scenario.with_tallies(rates.collect())?;
        let run = Run::of(&tallied)?;

        let mut watches = Vec::new();
        let mut first_tally = model.size();
        for division in &divisions {
            watches.push(Watch::new(division, first_tally, &run.start));
            first_tally += division.case_rates.len();
        }

        let grid = even_times(scenario.clock.end, PEAK_INTERVALS);
        let mut all_times = sorted(times.iter().chain(&grid).copied());
        all_times.dedup();

        let mut wanted = times.iter().peekable();
        let outcome = run.stream(method, all_times, progress, &mut |time, state| {
            for watch in &mut watches {
                watch.follow_peaks(time, state);
            }
            while wanted.next_if(|own| **own <= time).is_some() {
                for watch in &mut watches {
                    watch.keep_cases(state);
                }
            }
            Ok(())
        })?;

        let finished = watches
            .into_iter()
            .map(|own| own.finish(&outcome.last, run.end));
        Ok(finished.collect())
    }

    /// The levels, with the most cases first.
    pub fn ranked(&self) -> Vec<Level> {
        self.ranked_by(LevelOutcome::burden)
    }

    /// The levels, with the most cases for their people first.
    pub fn ranked_by_rate(&self) -> Vec<Level> {
        self.ranked_by(|level| level.cases_per_thousand().unwrap_or(0.0))
    }

    fn ranked_by(&self, measure: impl Fn(&LevelOutcome) -> f64) -> Vec<Level> {
        let of = |level: &Level| measure(&self.levels[*level]);
        let mut ranked: Vec<Level> = (0..self.levels.len()).collect();
        ranked.sort_by(|a, b| of(b).total_cmp(&of(a)));
        ranked
    }

    /// So many cases as a share of all, if there are any.
    pub fn share_of(&self, cases: f64) -> Option<f64> {
        let all = self.cases.filter(|all| *all > 0.0)?;
        Some(cases / all)
    }

    /// The people and the cases of some levels together. Their peaks do not add up.
    pub fn together(&self, levels: &[Level]) -> LevelOutcome {
        let own = || levels.iter().map(|level| &self.levels[*level]);
        LevelOutcome {
            people: own().map(|level| level.people).sum(),
            cases: own().map(|level| level.cases).sum(),
            ..LevelOutcome::default()
        }
    }
}

/// What a stratum makes of a model's people and cases.
struct Division {
    stratum: usize,
    /// The compartments of each level's people, if everyone has a level.
    people: Option<Vec<Vec<Compartment>>>,
    infected: Vec<Vec<Compartment>>,
    /// Each level's rate of cases, and last that of the flows without a level, if there are any.
    /// Empty if the model counts no cases.
    case_rates: Vec<Expr>,
}

impl Division {
    /// `None` unless at least two levels have cases or, where none are counted, infected people.
    fn new(model: &Model, stratum: usize) -> Option<Self> {
        let count = model.strata.list[stratum].levels.len();
        let level_of = |at: Compartment| model.strata.level_in(&model.names[at], stratum);
        let by_level = |compartments: &[Compartment]| {
            let mut levels = vec![Vec::new(); count];
            for &at in compartments {
                if let Some(level) = level_of(at) {
                    levels[level].push(at);
                }
            }
            levels
        };

        let mut terms: Vec<Vec<Expr>> = vec![Vec::new(); count + 1];
        for source in model.case_sources() {
            let level = [source.to, source.from]
                .into_iter()
                .flatten()
                .find_map(level_of);
            terms[level.unwrap_or(count)].push(source.rate.clone());
        }
        terms.pop_if(|elsewhere| elsewhere.is_empty());

        let infected = by_level(&model.infected_people());
        let divided = if model.cases.is_some() {
            terms[..count].iter().filter(|own| !own.is_empty()).count()
        } else {
            terms.clear();
            infected.iter().filter(|own| !own.is_empty()).count()
        };

        let people = (0..model.size()).filter(|&at| model.hosts[at] == Host::Human);
        let people: Vec<Compartment> = people.collect();
        let all_have_levels = people.iter().all(|&at| level_of(at).is_some());

        (divided > 1).then(|| Self {
            stratum,
            people: all_have_levels.then(|| by_level(&people)),
            infected,
            case_rates: terms.into_iter().map(Expr::sum).collect(),
        })
    }
}

/// One breakdown while the run goes on.
struct Watch {
    stratum: usize,
    levels: Vec<LevelOutcome>,
    /// The places in the state of the division's tallies.
    tallies: std::ops::Range<usize>,
}

impl Watch {
    fn new(division: &Division, first_tally: usize, start: &[f64]) -> Self {
        let people = division.people.as_ref();
        let levels = division.infected.iter().enumerate();
        let levels = levels.map(|(level, infected)| LevelOutcome {
            people: people.map(|people| total(&people[level], start)),
            infected: infected.clone(),
            ..LevelOutcome::default()
        });

        Self {
            stratum: division.stratum,
            levels: levels.collect(),
            tallies: first_tally..first_tally + division.case_rates.len(),
        }
    }

    fn follow_peaks(&mut self, time: f64, state: &[f64]) {
        for level in &mut self.levels {
            let value = total(&level.infected, state);
            if value > level.peak.map_or(0.0, |peak| peak.value) {
                level.peak = Some(Peak { value, time });
            }
        }
    }

    fn keep_cases(&mut self, state: &[f64]) {
        for (level, cases) in self.levels.iter_mut().zip(&state[self.tallies.clone()]) {
            level.cumulative_cases.push(*cases);
        }
    }

    /// The breakdown, given the compartments at the end.
    fn finish(mut self, last: &[f64], end: f64) -> Breakdown {
        let tallies = &last[self.tallies];
        for (at, level) in self.levels.iter_mut().enumerate() {
            let infected = total(&level.infected, last);
            level.peak = level.peak.map(|peak| peak.unless_level(infected, end));
            level.cases = tallies.get(at).copied();
        }

        let elsewhere = tallies.get(self.levels.len()).map(|cases| LevelOutcome {
            cases: Some(*cases),
            ..LevelOutcome::default()
        });
        Breakdown {
            stratum: self.stratum,
            elsewhere,
            cases: (!tallies.is_empty()).then(|| tallies.iter().sum()),
            levels: self.levels,
        }
    }
}

fn total(compartments: &[Compartment], state: &[f64]) -> f64 {
    compartments.iter().map(|&at| state[at]).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, scenario};

    fn breakdowns(text: &str) -> Vec<Breakdown> {
        let progress = Progress::default();
        Breakdown::all(&scenario(text), Method::ACCURATE, &[0.0, 5.0], &progress).unwrap()
    }

    /// In two towns, people fall ill at the rate `r` and recover at the rate 1.
    fn two_towns(model: &str) -> String {
        format!(
            "strata: {{town: {{levels: [A, B], indices: [i]}}}}
time: {{unit: day, end: 10}}
parameters: {{'r[i]': [0.1, 2]}}
initial: {{'S[i]': [1000, 300]}}
model: {model}"
        )
    }

    #[test]
    fn cases_and_peaks_are_those_of_the_exact_solution_in_both_forms_of_a_model() {
        let as_flows = "
  compartments: ['S[i]', 'I[i]']
  infected: [I]
  cases: [onset]
  flows:
    - {name: onset, from: 'S[i]', to: 'I[i]', rate: 'r[i] * S[i]'}
    - {from: 'I[i]', rate: 'I[i]'}";
        let as_equations = "
  infected: [I]
  cases: [I]
  equations: {'S[i]': '-r[i] * S[i]', 'I[i]': 'r[i] * S[i] - I[i]'}
  new_infections: {'I[i]': 'r[i] * S[i]'}";

        for model in [as_flows, as_equations] {
            let found = breakdowns(&two_towns(model));
            let towns = [(1000.0, 0.1_f64), (300.0, 2.0)];

            for (level, (people, rate)) in found[0].levels.iter().zip(towns) {
                let cases_by = |time: f64| people * (1.0 - (-rate * time).exp());
                assert_eq!(level.people, Some(people));
                assert_close(level.cases.unwrap(), cases_by(10.0), 1e-6);
                assert_close(level.cumulative_cases[1], cases_by(5.0), 1e-6);

                // At the peak, as many recover as fall ill.
                let time = rate.ln() / (rate - 1.0);
                let peak = level.peak.unwrap();
                assert_close(peak.time, time, 5e-3);
                assert_close(peak.value, rate * people * (-rate * time).exp(), 1e-4);
            }
        }
    }

    #[test]
    fn cases_without_a_level_are_kept_apart() {
        let found = breakdowns(&two_towns(
            "
  compartments: ['S[i]', 'I[i]', V]
  infected: [I, V]
  cases: [onset]
  flows:
    - {name: onset, from: 'S[i]', to: 'I[i]', rate: 'r[i] * S[i]'}
    - {name: onset, to: V, rate: 3}",
        ));

        let elsewhere = found[0].elsewhere.as_ref().unwrap();
        assert_close(elsewhere.cases.unwrap(), 30.0, 1e-6);
        assert_eq!(found[0].levels[0].people, None);
    }
}
