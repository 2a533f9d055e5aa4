//! What the run tab can chart.

use super::level;
use crate::{
    base::text::{Label, Locale, say},
    model::{
        Compartment, Host, Model,
        strata::{IndexedCompartment, Subgroup},
    },
    study::Study,
    view::scenario::labelled,
};

/// Less than this of one individual is what a solver leaves of nobody.
const NOBODY: f64 = 0.005;

/// One line of the run tab.
pub struct Series {
    subject: Subject,
    /// The columns of the curve that add up to it. The cases of one level have none.
    pub columns: Vec<usize>,
    /// The level that it is of, unless it is of all.
    level: Option<Subgroup>,
}

/// What a series counts.
enum Subject {
    /// The infected people together.
    Infected,
    /// A compartment, with whatever levels it has.
    Family(IndexedCompartment),
    /// Cumulative cases.
    Cases,
}

impl Series {
    /// The series at a level, in the order in which they are listed. Compartments that its stratum
    /// does not divide are left out, and if it divides none, the totals stand in.
    pub fn all(study: &Study, level: Option<Subgroup>) -> Vec<Self> {
        let model = study.scenario.model();
        let series = |subject, columns| Self {
            subject,
            columns,
            level,
        };
        let narrowed = |members: &[Compartment]| match level {
            Some(group) => model.members_in(members, group),
            None => members.to_vec(),
        };

        let mut all = Vec::new();
        for family in model.families() {
            let columns = narrowed(&family.members);
            if !columns.is_empty() {
                all.push(series(Subject::Family(family), columns));
            }
        }
        if all.is_empty() {
            return Self::all(study, None);
        }

        // The sum of one compartment would only repeat it.
        let mut infected = narrowed(&model.infected_people());
        infected.sort();
        if !infected.is_empty() && all.iter().all(|own| own.columns != infected) {
            all.insert(0, series(Subject::Infected, infected));
        }

        // The cases in all are in the column after the compartments.
        match level {
            _ if model.cases.is_none() => {}
            None => all.push(series(Subject::Cases, vec![model.size()])),
            Some(group) if study.outcome_at(group).is_some() => {
                all.push(series(Subject::Cases, Vec::new()));
            }
            Some(_) => {}
        }
        all
    }

    /// The position of the series to show first: the infected people, if there are any.
    pub fn first_choice(all: &[Self], model: &Model) -> usize {
        let infected = model.infected_people();
        let is_of_infected = |series: &Self| {
            let mut columns = series.columns.iter();
            columns.len() > 0 && columns.all(|column| infected.contains(column))
        };
        all.iter().position(is_of_infected).unwrap_or(0)
    }

    /// Whether the two count the same, at whatever levels.
    pub fn is_like(&self, other: &Self) -> bool {
        match (&self.subject, &other.subject) {
            (Subject::Family(one), Subject::Family(other)) => one.name == other.name,
            (Subject::Infected, Subject::Infected) | (Subject::Cases, Subject::Cases) => true,
            _ => false,
        }
    }

    pub fn level(&self) -> Option<Subgroup> {
        self.level
    }

    /// Its value at each time of the study's curve.
    pub fn values(&self, study: &Study) -> Vec<f64> {
        let outcome = self.level.and_then(|group| study.outcome_at(group));
        match (&self.subject, outcome) {
            (Subject::Cases, Some(outcome)) => outcome.cumulative_cases.clone(),
            _ => study.curve.total(&self.columns),
        }
    }

    /// The same, with 0 for a trace of one individual. Shares and densities keep their traces.
    pub fn counts(&self, study: &Study) -> Vec<f64> {
        let mut values = self.values(study);

        let hosts = &study.scenario.model().hosts;
        let is_human = |&column: &usize| hosts.get(column).is_none_or(|host| *host == Host::Human);
        let is_of_individuals =
            self.columns.iter().all(is_human) || values.iter().any(|value| *value > 1.0);
        let has_traces = values
            .iter()
            .any(|value| *value != 0.0 && value.abs() < NOBODY);

        if has_traces && is_of_individuals && !study.scenario.is_in_shares() {
            for value in values.iter_mut().filter(|value| value.abs() < NOBODY) {
                *value = 0.0;
            }
        }
        values
    }

    /// The series that counts the same in another study, if it has one.
    pub fn counterpart(&self, study: &Study, other: &Study) -> Option<Self> {
        let model = study.scenario.model();
        let other_model = other.scenario.model();
        let level = match self.level {
            Some(group) => Some(level::carried_over(
                group,
                &model.strata,
                &other_model.strata,
            )?),
            None => None,
        };

        // Two models may use one letter for different things.
        let is_same = |own: &Self| own.is_like(self) && own.label() == self.label();
        let mut candidates = Self::all(other, level);
        candidates.retain(|own| own.level == level);

        // The infected people may be one compartment in one model, and several in the other.
        let is_all_infected =
            |own: &Self| self.is_all_infected(model) && own.is_all_infected(other_model);
        let found = candidates
            .iter()
            .position(is_same)
            .or_else(|| candidates.iter().position(is_all_infected))?;
        Some(candidates.swap_remove(found))
    }

    fn is_all_infected(&self, model: &Model) -> bool {
        let infected = model.infected_people();
        let is_whole = self.columns.len() == infected.len()
            && infected.iter().all(|at| self.columns.contains(at));
        matches!(self.subject, Subject::Infected) || (is_whole && !infected.is_empty())
    }

    fn label(&self) -> Option<&Label> {
        match &self.subject {
            Subject::Family(family) => family.label.as_ref(),
            Subject::Infected | Subject::Cases => None,
        }
    }

    /// Its name in words, for where there is room.
    pub fn plain_name(&self, locale: Locale) -> String {
        match (&self.subject, self.label()) {
            (_, Some(label)) => label.get(locale.lang).to_owned(),
            (Subject::Family(family), None) => family.name.stem.to_string(),
            (Subject::Infected, None) => locale.word("chart.infected_people"),
            (Subject::Cases, None) => locale.word("chart.cumulative_cases"),
        }
    }

    /// Its name beside its sparkline.
    pub fn short_name(&self, locale: Locale) -> String {
        match &self.subject {
            Subject::Infected => locale.word("tui.infected"),
            Subject::Family(family) => family.name.stem.to_string(),
            Subject::Cases => locale.word("tui.cases"),
        }
    }

    /// Its name above the large chart.
    pub fn full_name(&self, model: &Model, locale: Locale) -> String {
        let strata = &model.strata;
        let at =
            |name: String, level: &str| say!(locale, "tui.at_level", name = name, level = level);

        let name = match (&self.subject, self.level) {
            (Subject::Family(family), Some(group)) => {
                let name = level::narrowed(&family.name, group, strata).to_string();
                return labelled(&name, family.label.as_ref(), locale);
            }
            (Subject::Family(family), None) => {
                let name = labelled(&family.name.stem, family.label.as_ref(), locale);
                return match family.members.len() {
                    1 => name,
                    _ => at(name, &locale.word("tui.all_levels")),
                };
            }
            (Subject::Infected, _) => locale.word("chart.infected_people"),
            (Subject::Cases, _) => locale.word("chart.cumulative_cases"),
        };

        match self.level {
            Some(group) => at(name, level::name_of(group, strata)),
            None => name,
        }
    }
}
