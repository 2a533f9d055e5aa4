//! The JSON of `fit`.

use serde::Serialize;

use super::{ByName, OriginJson, named};
use crate::{
    analysis::fit::Fitted,
    base::{
        bounds::{Bounds, Estimate},
        text::Locale,
    },
    scenario::Scenario,
    study::fitting::Fitting,
    view::scenario::fit::warnings,
};

/// A scenario fitted to its case counts.
#[derive(Debug, Serialize)]
pub struct FitJson {
    #[serde(flatten)]
    origin: OriginJson,
    parameters: ByName<FittedJson>,
    r0: Option<EstimateJson>,
    log_likelihood: f64,
    aic: f64,
    dispersion: f64,
    /// The share of a constant mean's deviance that the model accounts for.
    explained: f64,
    /// Between each residual and the next.
    autocorrelation: f64,
    poor: bool,
    converged: bool,
    starts: Option<StartsJson>,
    /// The number of counts that were fitted.
    observations: usize,
    periods: Vec<PeriodJson>,
    warnings: Vec<String>,
}

impl FitJson {
    pub fn new(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Self {
        let fit = &fitting.fit;
        let quality = &fit.quality;

        let parameters = fit.parameters.iter().map(|fitted| {
            let name = scenario.parameters[fitted.parameter].name();
            (name, FittedJson::new(fitted))
        });
        let starts = fit.starts.map(|starts| StartsJson {
            all: starts.all,
            at_best: starts.at_best,
        });
        let periods = (0..fit.means.len()).map(|at| PeriodJson::new(fitting, at));

        Self {
            origin: OriginJson::new(scenario, locale),
            parameters: named(parameters),
            r0: fitting.r0.map(EstimateJson::new),
            log_likelihood: quality.score.log_likelihood,
            aic: quality.aic,
            dispersion: quality.score.dispersion,
            explained: quality.explained,
            autocorrelation: quality.autocorrelation,
            poor: quality.is_poor(),
            converged: fit.has_converged,
            starts,
            observations: fitting.observations.size(),
            periods: periods.collect(),
            warnings: warnings(scenario, fitting, locale),
        }
    }
}

/// A best value with its 95% interval.
#[derive(Debug, Serialize)]
struct EstimateJson {
    estimate: f64,
    lower: f64,
    upper: f64,
}

impl EstimateJson {
    fn new(estimate: Estimate) -> Self {
        Self {
            estimate: estimate.value,
            lower: estimate.lower,
            upper: estimate.upper,
        }
    }
}

/// One fitted parameter.
#[derive(Debug, Serialize)]
struct FittedJson {
    #[serde(flatten)]
    estimate: EstimateJson,
    /// The values that were searched.
    range: Bounds,
    identifiable: bool,
    on_bound: bool,
    /// Whether each end of the interval is only the end of the range.
    open_ends: Bounds<bool>,
}

impl FittedJson {
    fn new(fitted: &Fitted) -> Self {
        Self {
            estimate: EstimateJson::new(fitted.estimate),
            range: fitted.range,
            identifiable: fitted.is_pinned_down(),
            on_bound: fitted.is_on_bound(),
            open_ends: fitted.open_ends(),
        }
    }
}

/// How many starts there were, and how many of them reached the best fit.
#[derive(Debug, Serialize)]
struct StartsJson {
    all: usize,
    at_best: usize,
}

/// One period's count, beside the model's mean and the range that should hold 90% of counts.
#[derive(Debug, Serialize)]
struct PeriodJson {
    period: String,
    observed: Option<f64>,
    fitted: f64,
    lower: f64,
    upper: f64,
    residual: Option<f64>,
}

impl PeriodJson {
    /// `at` counts from the first period that was fitted.
    fn new(fitting: &Fitting, at: usize) -> Self {
        let fit = &fitting.fit;
        Self {
            period: fitting.data.timeline.code(fitting.first + at),
            observed: fitting.observations.counts[at],
            fitted: fit.means[at],
            lower: fit.band[at].lower,
            upper: fit.band[at].upper,
            residual: fit.residuals[at],
        }
    }
}
