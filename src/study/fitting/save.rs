//! Saving a scenario with what its fit found.

use std::{iter, path::Path};

use super::fitted::Fitting;
use crate::{
    analysis::fit::{Outset, Wandering},
    base::{bounds::Estimate, diagnostic::Result, files::Existing, text::Label, yaml::Draft},
    expr::print,
    scenario::{FitPlan, Scenario},
};

/// The significant digits of a saved estimate or log-likelihood.
const DIGITS: usize = 8;

/// The draws are many and random, so they get fewer.
const DRAW_DIGITS: usize = 6;

/// What a saved scenario says about the fit that it came from.
#[derive(Clone, Debug)]
pub struct Provenance {
    /// The source of each fitted parameter.
    pub source: Label,
    /// These go wherever the saved scenario's results go.
    pub notes: Vec<Label>,
}

impl Fitting {
    /// Writes the scenario with the estimates as its values, and with all that recalls the fit.
    pub fn save(
        &self,
        scenario: &Scenario,
        provenance: &Provenance,
        path: &Path,
        existing: Existing,
    ) -> Result<()> {
        scenario.save_edited(path, existing, |draft| {
            // Published results belong to the values before the fit.
            draft.remove("published");
            if let Some(start) = self.assumed_start {
                draft.at("time").at("start").set(start);
            }

            self.write_values(scenario, &provenance.source, draft.at("parameters"));
            self.write_results(scenario, &provenance.notes, draft.at("fit"));
        })
    }

    /// Makes each estimate its parameter's value.
    fn write_values(&self, scenario: &Scenario, source: &Label, parameters: &mut Draft) {
        for fitted in &self.fit.parameters {
            let parameter = parameters.at(scenario.parameters[fitted.parameter].name());
            parameter.remove("illustrative");
            *parameter.at("value") = number(fitted.estimate.value);
            *parameter.at("source") = in_both_languages(source);
        }
    }

    /// Puts this fit's results under `fit`, in place of any earlier ones.
    fn write_results(&self, scenario: &Scenario, notes: &[Label], plan: &mut Draft) {
        for key in FitPlan::RESULT_KEYS {
            plan.remove(key);
        }
        *plan.at("notes") = Draft::List(notes.iter().map(in_both_languages).collect());
        *plan.at("log_likelihood") = number(self.fit.quality.score.log_likelihood);

        let parameters = &self.fit.parameters;
        let names: Vec<&str> = parameters
            .iter()
            .map(|fitted| &**scenario.parameters[fitted.parameter].name())
            .collect();
        *plan.at("parameters") = Draft::List(names.iter().copied().map(text).collect());

        for (at, name) in names.into_iter().enumerate() {
            *plan.at("estimates").at(name) = between_its_ends(parameters[at].estimate);

            let draws = self.fit.draws.iter();
            let values = draws.map(|draw| number(print::rounded(draw[at], DRAW_DIGITS)));
            *plan.at("draws").at(name) = Draft::List(values.collect());
        }

        if let Some(wandering) = &self.fit.wandering {
            write_noise(wandering, plan.at("noise"));
        }
    }
}

fn write_noise(wandering: &Wandering, noise: &mut Draft) {
    let list = |part: fn(&Outset) -> f64| {
        let draws = wandering
            .outsets
            .iter()
            .map(|own| print::rounded(part(own), DRAW_DIGITS));
        Draft::List(
            iter::once(part(&wandering.likeliest))
                .chain(draws)
                .map(number)
                .collect(),
        )
    };

    *noise.at("shock") = list(|own| own.noise.shock);
    *noise.at("persistence") = list(|own| own.noise.persistence);
    *noise.at("scatter") = list(|own| own.noise.scatter);
}

fn text(text: &str) -> Draft {
    Draft::Text(text.to_owned())
}

fn number(value: f64) -> Draft {
    Draft::Text(print::number(print::rounded(value, DIGITS)))
}

/// The list of the lower end, the value and the upper end.
fn between_its_ends(estimate: Estimate) -> Draft {
    Draft::List(vec![
        number(estimate.lower),
        number(estimate.value),
        number(estimate.upper),
    ])
}

fn in_both_languages(label: &Label) -> Draft {
    let entries = [
        ("en".to_owned(), text(&label.en)),
        ("id".to_owned(), text(&label.id)),
    ];
    Draft::Map(entries.into())
}
