//! A scenario fitted to its case data, and saved with what the fit found.

use std::path::Path;

use jiff::civil::Date;

use super::observed;
use crate::{
    analysis::{
        Output, Response,
        fit::{Fit, Observations},
    },
    base::{
        diagnostic::Result,
        files::Existing,
        progress::Progress,
        stats::old_central_95,
        text::{Label, msg},
        yaml::Draft,
    },
    cases::Dataset,
    expr::print,
    scenario::{Clock, FitPlan, Scenario},
};

pub const STARTS: usize = 24;

#[derive(Clone, Debug)]
pub struct Fitting {
    pub data: Dataset,
    /// The position in the data of the first period that was fitted.
    pub first: usize,
    pub observations: Observations,
    pub fit: Fit,
    /// The scenario holds this fit already.
    pub is_recalled: bool,
    /// The estimate and its 95% interval.
    pub r0: Option<[f64; 3]>,
    /// For a scenario without a calendar, the start of the data.
    pub assumed_start: Option<Date>,
}

/// What a saved scenario says about the fit that it came from.
#[derive(Clone, Debug)]
pub struct Provenance {
    /// The source of each fitted parameter.
    pub source: Label,
    /// These go wherever the saved scenario's results go.
    pub notes: Vec<Label>,
}

pub fn is_planned(scenario: &Scenario) -> bool {
    scenario.data.is_some()
        && scenario
            .fit
            .as_ref()
            .is_some_and(|plan| !plan.parameters.is_empty())
}

impl Fitting {
    /// The fit that the scenario has saved, if it still holds, or else the usual search.
    pub fn recall_or_search(
        scenario: &Scenario,
        _analysis: &crate::analysis::Analysis,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        Self::new(scenario, None, seed, progress)
    }

    #[deprecated = "scaffolding: use Fitting::recall_or_search"]
    pub fn new(
        scenario: &Scenario,
        starts: Option<usize>,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let missing =
            |key: &str| scenario.refusal(msg!("error.missing_key", key = key), msg!("hint.no_fit"));
        let source = scenario.data.as_ref().ok_or_else(|| missing("data"))?;
        let plan = scenario
            .fit
            .as_ref()
            .filter(|plan| !plan.parameters.is_empty())
            .ok_or_else(|| missing("fit: parameters"))?;
        // A parameter that the user has set keeps its value.
        let open = plan
            .parameters
            .iter()
            .copied()
            .filter(|parameter| !scenario.parameters[*parameter].overridden);
        let plan = FitPlan {
            parameters: open.collect(),
            ..plan.clone()
        };
        if plan.parameters.is_empty() {
            return Err(plan
                .place
                .error(msg!("error.fit_all_set"), msg!("hint.flag_unused")));
        }
        let data = observed::read(source, progress)?;
        let assumed_start = scenario
            .clock
            .start
            .is_none()
            .then_some(data.timeline.periods[0].start);
        let clock = Clock {
            start: scenario.clock.start.or(assumed_start),
            ..scenario.clock.clone()
        };
        let edges = observed::edges(&clock, &data).unwrap_or_default();
        let inside = observed::within(&edges, clock.end);
        let first = inside.first().copied().unwrap_or(0);
        let observations = Observations {
            edges: inside.iter().map(|at| edges[*at].max(0.0)).collect(),
            counts: data.sum.cases[first..first + inside.len().saturating_sub(1)].to_vec(),
        };
        let recalled = starts
            .is_none()
            .then(|| Fit::recalled(scenario, &plan, &observations, seed, progress))
            .flatten();
        let is_recalled = recalled.is_some();
        let fit = recalled.map_or_else(
            || {
                Fit::new(
                    scenario,
                    &plan,
                    &observations,
                    starts.unwrap_or(STARTS),
                    seed,
                    progress,
                )
            },
            Ok,
        )?;
        let points: Vec<Vec<f64>> = [fit
            .estimates
            .iter()
            .map(|estimate| estimate.value)
            .collect()]
        .into_iter()
        .chain(fit.draws.clone())
        .collect();
        let r0 = Response::new(scenario)?
            .values(
                Output::R0,
                &plan.parameters,
                &points,
                1.0,
                &progress.silent(),
            )
            .ok()
            .map(|values| {
                let [low, high] = old_central_95(values[1..].iter().copied());
                [values[0], low.min(values[0]), high.max(values[0])]
            });
        progress.check().map(|()| Self {
            data,
            first,
            observations,
            fit,
            is_recalled,
            r0,
            assumed_start,
        })
    }

    /// Counts that lie before the run's start or after its end.
    pub fn left_out(&self) -> usize {
        self.data.sum.cases.iter().flatten().count() - self.observations.size()
    }

    /// `notes` go wherever the saved scenario's results go.
    pub fn save(
        &self,
        scenario: &Scenario,
        Provenance { source, notes }: &Provenance,
        path: &Path,
        existing: Existing,
    ) -> Result<()> {
        let number = |value: f64| Draft::Text(print::number(print::rounded(value, 8)));
        let label = |label: &Label| {
            Draft::Map(
                [("en", &label.en), ("id", &label.id)]
                    .map(|(lang, text)| (lang.to_owned(), Draft::Text(text.clone())))
                    .into(),
            )
        };
        scenario.save_edited(path, existing, |draft| {
            draft.remove("published");
            self.assumed_start
                .into_iter()
                .for_each(|start| draft.at("time").at("start").set(start));
            let plan = draft.at("fit");
            FitPlan::RESULT_KEYS
                .into_iter()
                .for_each(|key| plan.remove(key));
            *plan.at("notes") = Draft::List(notes.iter().map(label).collect());
            *plan.at("log_likelihood") = number(self.fit.quality.score.log_likelihood);
            let name = |parameter: usize| &**scenario.parameters[parameter].name();
            *plan.at("parameters") = Draft::List(
                self.fit
                    .estimates
                    .iter()
                    .map(|estimate| Draft::Text(name(estimate.parameter).to_owned()))
                    .collect(),
            );
            for (at, estimate) in self.fit.estimates.iter().enumerate() {
                let (name, [low, high]) = (name(estimate.parameter), estimate.interval);
                let parameter = draft.at("parameters").at(name);
                parameter.remove("illustrative");
                *parameter.at("value") = number(estimate.value);
                *parameter.at("source") = label(source);
                *draft.at("fit").at("estimates").at(name) =
                    Draft::List([low, estimate.value, high].map(number).into());
                *draft.at("fit").at("draws").at(name) = Draft::List(
                    self.fit
                        .draws
                        .iter()
                        .map(|draw| number(print::rounded(draw[at], 6)))
                        .collect(),
                );
            }
        })
    }
}
