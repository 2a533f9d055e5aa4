//! The JSON of `fit`.

use serde::Serialize;

use super::{ByName, OriginJson, named};
use crate::{
    analysis::fit::{Fitted, Outset, Wandering},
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
    /// `process` or `observation`: the method that was used.
    noise: &'static str,
    /// `null` for a fit without shocks.
    process: Option<ProcessJson>,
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
            noise: if fit.wandering.is_some() {
                "process"
            } else {
                "observation"
            },
            process: fit
                .wandering
                .as_ref()
                .map(|own| ProcessJson::new(scenario, fitting, own)),
            periods: periods.collect(),
            warnings: warnings(scenario, fitting, locale),
        }
    }
}

/// A best value with its 95% interval.
#[derive(Debug, Serialize)]
pub(super) struct EstimateJson {
    estimate: f64,
    lower: f64,
    upper: f64,
}

impl EstimateJson {
    pub fn new(estimate: Estimate) -> Self {
        Self {
            estimate: estimate.value,
            lower: estimate.lower,
            upper: estimate.upper,
        }
    }
}

/// What only a fit with shocks has.
#[derive(Debug, Serialize)]
struct ProcessJson {
    /// The standard deviation of the log shocks, the share of one that lasts into the next period,
    /// and the counts' own scatter.
    shock: EstimateJson,
    persistence: EstimateJson,
    scatter: EstimateJson,
    /// The predictions' error over that of repeating the last count.
    against_persistence: Option<f64>,
    /// Pairs of parameters that the data cannot tell apart.
    entangled: Vec<[String; 2]>,
    /// The factor on transmission in each of the periods.
    transmission: Vec<EstimateJson>,
    /// The compartments at the end of the last.
    state: ByName<EstimateJson>,
    draws: Vec<DrawJson>,
}

/// Parameters and a last state that are plausible together.
#[derive(Debug, Serialize)]
struct DrawJson {
    parameters: ByName<f64>,
    shock: f64,
    persistence: f64,
    scatter: f64,
    state: ByName<f64>,
}

impl ProcessJson {
    fn new(scenario: &Scenario, fitting: &Fitting, wandering: &Wandering) -> Self {
        let name = |parameter: usize| scenario.parameters[parameter].name().to_string();
        let fitted = || fitting.fit.parameters.iter().map(|own| name(own.parameter));
        let compartments = &scenario.model().names;

        let draw = |(outset, state): (&Outset, &Vec<f64>)| DrawJson {
            parameters: named(fitted().zip(outset.values.iter().copied())),
            shock: outset.noise.shock,
            persistence: outset.noise.persistence,
            scatter: outset.noise.scatter,
            state: named(compartments.iter().zip(state.iter().copied())),
        };
        let estimates =
            |all: &[Estimate]| Vec::from_iter(all.iter().copied().map(EstimateJson::new));

        Self {
            shock: EstimateJson::new(wandering.shock),
            persistence: EstimateJson::new(wandering.persistence),
            scatter: EstimateJson::new(wandering.scatter),
            against_persistence: fitting.fit.quality.against_persistence,
            entangled: wandering
                .entangled
                .iter()
                .map(|pair| pair.map(name))
                .collect(),
            transmission: estimates(&wandering.path),
            state: named(compartments.iter().zip(estimates(&wandering.state))),
            draws: wandering
                .outsets
                .iter()
                .zip(&wandering.states)
                .map(draw)
                .collect(),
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
