//! The result of analysing a scenario.

use std::collections::BTreeMap;

use crate::{
    analysis::{self, Kind, Outlook, Verdict},
    base::{bounds::Bounds, text::Locale},
    study::{Examination, Review},
    view::scenario::{summary, warnings},
};

/// Whether infection spreads, and where the model can come to rest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The verdict. Act on this, and not on R0 alone.
    pub outlook: Outlook,
    /// The verdict in words.
    pub finding: String,
    /// The basic reproduction number, if the model has one. Where rates repeat it is the periodic
    /// R0. Where they change without repeating it is frozen at time 0, and no threshold.
    pub r0: Option<f64>,
    /// The middle 95% of R0, if parameters are uncertain.
    pub r0_interval: Option<Bounds>,
    /// The reproduction number in the initial state, which may be far from the disease-free one.
    pub r_start: Option<f64>,
    /// The equilibria that were found. A search can miss some in a large model.
    pub equilibria: Vec<Equilibrium>,
    /// What the result rests on, and reasons to doubt it.
    pub warnings: Vec<String>,
}

/// A state in which nothing changes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equilibrium {
    /// Whether there is infection in it.
    pub kind: Kind,
    /// What becomes of a small disturbance.
    pub stability: Verdict,
    /// Each compartment's size, by name. One that only keeps a tally, as of deaths, is left out.
    pub state: BTreeMap<String, f64>,
}

impl Analysis {
    pub(super) fn new(examination: &Examination, locale: Locale) -> Self {
        let review = &examination.review;
        let Review {
            scenario,
            analysis,
            published,
        } = review;

        let mut doubts = summary::caveats(scenario, analysis, published, locale);
        doubts.extend(warnings(scenario, analysis, locale));

        let equilibria = analysis
            .equilibria
            .iter()
            .map(|found| Equilibrium::new(review, found));

        Self {
            outlook: analysis.outlook,
            finding: summary::finding(scenario, analysis, locale),
            r0: analysis.r0(),
            r0_interval: examination.r0_spread.map(|spread| spread.middle_95),
            r_start: analysis.r_start,
            equilibria: equilibria.collect(),
            warnings: doubts,
        }
    }
}

impl Equilibrium {
    fn new(review: &Review, found: &analysis::Equilibrium) -> Self {
        let names = &review.scenario.model().names;

        let mut state = BTreeMap::new();
        for &compartment in &review.analysis.space.active {
            state.insert(names[compartment].to_string(), found.state[compartment]);
        }

        Self {
            kind: found.kind,
            stability: found.verdict,
            state,
        }
    }
}
