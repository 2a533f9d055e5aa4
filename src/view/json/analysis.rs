//! The JSON of `analyze`, which reports and the library give too.

use serde::Serialize;

use super::{
    published::ComparisonJson,
    shared::{ByName, OriginJson, OutcomeJson, named},
};
use crate::{
    analysis::{
        Analysis, Eigenvalue, Equilibrium, Kind, Matrix, Outlook, Repair, RouthRow, RouthTable,
        Season, Space, Test, Threshold, Verdict,
    },
    base::{bounds::Bounds, text::Locale},
    model::{Compartment, Model, Usual},
    scenario::Scenario,
    study::{Comparison, Examination, Study},
    view::scenario::warnings,
};

/// The output of `analyze`.
#[derive(Debug, Serialize)]
pub struct AnalyzeJson {
    #[serde(flatten)]
    analysis: AnalysisJson,
    /// The middle 95% of R0 over draws of the uncertain parameters.
    r0_interval: Option<Bounds>,
}

impl AnalyzeJson {
    pub fn new(examination: &Examination, locale: Locale) -> Self {
        let review = &examination.review;
        Self {
            analysis: AnalysisJson::new(
                &review.scenario,
                &review.analysis,
                &review.published,
                locale,
            ),
            r0_interval: examination.r0_spread.map(|spread| spread.middle_95),
        }
    }
}

/// The analysis and the outcome of the run, for a report's template and for the library.
#[derive(Debug, Serialize)]
pub struct StudyJson {
    #[serde(flatten)]
    analysis: AnalysisJson,
    #[serde(flatten)]
    outcome: OutcomeJson,
}

impl StudyJson {
    pub fn new(study: &Study, locale: Locale) -> Self {
        Self {
            analysis: AnalysisJson::new(&study.scenario, &study.analysis, &study.published, locale),
            outcome: OutcomeJson::new(&study.curve.outcome),
        }
    }
}

/// What a model implies without running it.
#[derive(Debug, Serialize)]
struct AnalysisJson {
    #[serde(flatten)]
    origin: OriginJson,
    r0: Option<f64>,
    /// Rates change without repeating, so `r0` is only the value at time 0.
    r0_is_frozen: bool,
    r_start: Option<f64>,
    r0_per_person: Option<f64>,
    r0_formula: Option<String>,
    r0_frozen_range: Option<Bounds>,
    /// `null` unless rates repeat.
    season: Option<SeasonJson>,
    share_to_immunise: Option<f64>,
    outlook: Outlook,
    /// The values at time 0.
    parameters: ByName<f64>,
    next_generation: Option<NextGenerationJson>,
    /// The rows and columns of every equilibrium's Jacobian.
    jacobian_compartments: Vec<String>,
    equilibria: Vec<EquilibriumJson>,
    other_equilibria: Vec<EquilibriumJson>,
    published: Vec<ComparisonJson>,
    warnings: Vec<String>,
}

impl AnalysisJson {
    fn new(
        scenario: &Scenario,
        analysis: &Analysis,
        published: &[Comparison],
        locale: Locale,
    ) -> Self {
        let model = scenario.model();
        let space = &analysis.space;
        let threshold = analysis.threshold.as_ref();
        let formula = threshold.and_then(Threshold::formula);
        let parameter_names = scenario.parameters.iter().map(|own| own.name());

        Self {
            origin: OriginJson::new(scenario, locale),
            r0: analysis.r0(),
            r0_is_frozen: analysis.is_frozen(),
            r_start: analysis.r_start,
            r0_per_person: threshold.and_then(|threshold| threshold.per_person),
            r0_formula: formula.map(ToString::to_string),
            r0_frozen_range: analysis.frozen_range,
            season: analysis.season().map(SeasonJson::new),
            share_to_immunise: analysis.share_to_immunise(),
            outlook: analysis.outlook,
            parameters: named(parameter_names.zip(analysis.parameters.iter().copied())),
            next_generation: threshold.map(|own| NextGenerationJson::new(model, space, own)),
            jacobian_compartments: names(model, &space.independent()),
            equilibria: equilibria(model, space, &analysis.equilibria),
            other_equilibria: equilibria(model, space, &analysis.other_equilibria),
            published: published
                .iter()
                .map(|comparison| ComparisonJson::new(scenario, comparison, locale))
                .collect(),
            warnings: warnings(scenario, analysis, locale),
        }
    }
}

/// The orbit that a model with repeating rates follows without infection.
#[derive(Debug, Serialize)]
struct SeasonJson {
    period: f64,
    /// What repeats in place of the measured series, if the rates read any.
    series: Option<Usual>,
    /// From when to when the frozen R0 is above 1. None if it stays on one side.
    growing: Vec<Bounds>,
    /// The Floquet multipliers of the infected compartments, the largest first.
    multipliers: Vec<ComplexJson>,
    uninfected_multipliers: Vec<ComplexJson>,
}

impl SeasonJson {
    fn new(season: &Season) -> Self {
        Self {
            period: season.orbit.period(),
            series: season.usual,
            growing: season.growing(),
            multipliers: complex(&season.of_infection),
            uninfected_multipliers: complex(&season.of_populations),
        }
    }
}

/// The matrices that R0 comes from, at time 0.
#[derive(Debug, Serialize)]
struct NextGenerationJson {
    /// The rows and columns of the three matrices.
    compartments: Vec<String>,
    disease_free_state: ByName<f64>,
    /// The matrices are `null` in a large model.
    f: Option<Vec<Vec<f64>>>,
    v: Option<Vec<Vec<f64>>>,
    k: Option<Vec<Vec<f64>>>,
}

impl NextGenerationJson {
    fn new(model: &Model, space: &Space, threshold: &Threshold) -> Self {
        let matrices = threshold.matrices.as_ref();
        Self {
            compartments: names(model, &space.infected),
            disease_free_state: state(model, space, &threshold.disease_free),
            f: matrices.map(|own| rows(&own.f)),
            v: matrices.map(|own| rows(&own.v)),
            k: matrices.map(|own| rows(&own.k)),
        }
    }
}

/// An equilibrium, with the evidence on its stability.
#[derive(Debug, Serialize)]
struct EquilibriumJson {
    kind: Kind,
    state: ByName<f64>,
    /// `null` where the verdict is neither stable nor unstable.
    stable: Option<bool>,
    verdict: Verdict,
    /// What the verdict rests on.
    judged_by: Test,
    residual: f64,
    eigenvalues: Vec<ComplexJson>,
    /// The coefficients, from the highest power down.
    characteristic_polynomial: Option<Vec<f64>>,
    routh: Option<RouthJson>,
    /// `null` in a large model.
    jacobian: Option<Vec<Vec<f64>>>,
}

impl EquilibriumJson {
    fn new(model: &Model, space: &Space, equilibrium: &Equilibrium) -> Self {
        Self {
            kind: equilibrium.kind,
            state: state(model, space, &equilibrium.state),
            stable: equilibrium.verdict.is_stable(),
            verdict: equilibrium.verdict,
            judged_by: equilibrium.test,
            residual: equilibrium.residual,
            eigenvalues: complex(&equilibrium.eigenvalues),
            characteristic_polynomial: equilibrium.polynomial.clone(),
            routh: equilibrium.routh.as_ref().map(RouthJson::new),
            jacobian: equilibrium.jacobian.as_ref().map(rows),
        }
    }
}

/// A complex number, as the list `[real, imaginary]`.
#[derive(Debug, Serialize)]
struct ComplexJson(f64, f64);

fn complex(values: &[Eigenvalue]) -> Vec<ComplexJson> {
    values
        .iter()
        .map(|own| ComplexJson(own.re, own.im))
        .collect()
}

/// A Routh table and its verdict.
#[derive(Debug, Serialize)]
struct RouthJson {
    rows: Vec<RouthRowJson>,
    sign_changes: usize,
    /// `null` when there are roots on the imaginary axis and none to its right.
    stable: Option<bool>,
}

impl RouthJson {
    fn new(table: &RouthTable) -> Self {
        Self {
            rows: table.rows.iter().map(RouthRowJson::new).collect(),
            sign_changes: table.sign_changes,
            stable: table.stable,
        }
    }
}

/// The row of one power of s.
#[derive(Debug, Serialize)]
struct RouthRowJson {
    power: usize,
    entries: Vec<f64>,
    repair: Option<Repair>,
}

impl RouthRowJson {
    fn new(row: &RouthRow) -> Self {
        Self {
            power: row.power,
            entries: row.entries.clone(),
            repair: row.repair,
        }
    }
}

/// A list of equilibria, in the same order.
fn equilibria(model: &Model, space: &Space, equilibria: &[Equilibrium]) -> Vec<EquilibriumJson> {
    equilibria
        .iter()
        .map(|equilibrium| EquilibriumJson::new(model, space, equilibrium))
        .collect()
}

/// A state by compartment, without the tallies.
fn state(model: &Model, space: &Space, state: &[f64]) -> ByName<f64> {
    named(space.active.iter().map(|&at| (&model.names[at], state[at])))
}

/// The names of these compartments.
fn names(model: &Model, compartments: &[Compartment]) -> Vec<String> {
    let names = compartments.iter().map(|&at| model.names[at].to_string());
    names.collect()
}

/// A matrix row by row. Adding zero turns -0.0 into 0.0.
fn rows(matrix: &Matrix) -> Vec<Vec<f64>> {
    matrix
        .row_iter()
        .map(|row| row.iter().map(|entry| entry + 0.0).collect())
        .collect()
}
