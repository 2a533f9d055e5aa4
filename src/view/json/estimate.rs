//! The JSON of `estimate`.

use serde::Serialize;

use super::cases::{CaseFileJson, codes, whole_number};
use crate::{
    base::{bounds::Bounds, text::Locale},
    cases::{Dataset, Region, Timeline},
    study::{Estimates, Estimation, Extent, Phase},
    surveillance::{
        growth::Trend,
        quartiles::Quartiles,
        rt::Rt,
        season::{Cycle, Season},
        take_off::TakeOff,
    },
    view::cases::unfinished,
};

/// The estimates of the sum of a file's regions, and under `by_region` those of each.
#[derive(Debug, Serialize)]
pub struct EstimateJson {
    #[serde(flatten)]
    file: CaseFileJson,
    generation: GenerationJson,
    window: usize,
    /// The codes of the last periods, which were left out.
    unfinished: Vec<String>,
    #[serde(flatten)]
    whole: SeriesJson,
    by_region: Vec<SeriesJson>,
}

impl EstimateJson {
    pub fn new(data: &Dataset, estimation: &Estimation, locale: Locale) -> Self {
        let timeline = &data.timeline;
        let extent = estimation.extent;
        let generation = estimation.timing.generation;

        let whole = SeriesJson::new(timeline, &data.sum, &estimation.whole, Extent::Full, locale);
        let mut by_region = Vec::new();
        for (region, estimates) in data.regions.iter().zip(&estimation.regions) {
            by_region.push(SeriesJson::new(timeline, region, estimates, extent, locale));
        }

        let mut file = CaseFileJson::new(data, extent, locale);
        file.warnings
            .splice(..0, unfinished::left_out(data, &estimation.ending, locale));

        Self {
            file,
            unfinished: codes(timeline, &estimation.ending),
            generation: GenerationJson {
                mean: generation.mean,
                sd: generation.sd,
            },
            window: estimation.timing.window,
            whole,
            by_region,
        }
    }
}

/// The generation time, in the file's periods.
#[derive(Debug, Serialize)]
struct GenerationJson {
    mean: f64,
    sd: f64,
}

/// The estimates of one series.
#[derive(Debug, Serialize)]
struct SeriesJson {
    name: String,
    trend: Trend,
    recent: Option<PhaseJson>,
    /// The rising phases.
    growth: Vec<PhaseJson>,
    take_off: Option<TakeOffJson>,
    rt: Vec<RtJson>,
    /// The strongest cycles.
    cycles: Vec<CycleJson>,
    /// `null` where the results are abridged, as is the periodogram.
    season: Option<Vec<SeasonJson>>,
    periodogram: Option<Vec<CycleJson>>,
}

impl SeriesJson {
    fn new(
        timeline: &Timeline,
        region: &Region,
        estimates: &Estimates,
        extent: Extent,
        locale: Locale,
    ) -> Self {
        let phase = |phase| PhaseJson::new(timeline, phase);
        let rt = |rt| RtJson::new(timeline, rt);
        let season = estimates.profile.iter().map(SeasonJson::new);
        let periodogram = estimates.periodogram.iter().map(CycleJson::new);
        let is_full = extent == Extent::Full;

        Self {
            name: region.name.clone(),
            trend: estimates.direction.trend,
            recent: estimates.recent.as_ref().map(phase),
            growth: estimates.phases.iter().map(phase).collect(),
            take_off: estimates
                .take_off
                .map(|found| TakeOffJson::new(found, locale)),
            rt: estimates.rt.iter().map(rt).collect(),
            cycles: estimates.cycles.iter().map(CycleJson::new).collect(),
            season: is_full.then(|| season.collect()),
            periodogram: is_full.then(|| periodogram.collect()),
        }
    }
}

/// A stretch's growth rate per period and its R0, each with its 95% interval.
#[derive(Debug, Serialize)]
struct PhaseJson {
    first: String,
    last: String,
    cases: i64,
    rate: f64,
    lower: f64,
    upper: f64,
    r0: Option<f64>,
    r0_lower: Option<f64>,
    r0_upper: Option<f64>,
}

impl PhaseJson {
    fn new(timeline: &Timeline, Phase { growth, r0 }: &Phase) -> Self {
        Self {
            first: timeline.code(growth.first),
            last: timeline.code(growth.last),
            cases: whole_number(growth.cases),
            rate: growth.rate.value,
            lower: growth.rate.lower,
            upper: growth.rate.upper,
            r0: r0.map(|r0| r0.value),
            r0_lower: r0.map(|r0| r0.lower),
            r0_upper: r0.map(|r0| r0.upper),
        }
    }
}

/// The Bima study's estimate, which never comes without its caveat.
#[derive(Debug, Serialize)]
struct TakeOffJson {
    rate: f64,
    intercept: f64,
    r_squared: f64,
    r0: f64,
    periods: usize,
    caveat: String,
}

impl TakeOffJson {
    fn new(found: TakeOff, locale: Locale) -> Self {
        Self {
            rate: found.rate,
            intercept: found.intercept,
            r_squared: found.r_squared,
            r0: found.r0,
            periods: found.periods,
            caveat: locale.word("growth.caveat"),
        }
    }
}

/// Rt in one period. It keeps its numbers when it is flagged, though screens and reports hide them.
#[derive(Debug, Serialize)]
pub(super) struct RtJson {
    /// The period's number from 1.
    index: usize,
    period: String,
    mean: Option<f64>,
    lower: Option<f64>,
    upper: Option<f64>,
    /// The interval that allows for the scatter of the counts.
    plausible: Option<Bounds>,
    too_few_cases: bool,
    early: bool,
}

impl RtJson {
    pub fn new(timeline: &Timeline, rt: &Rt) -> Self {
        Self {
            index: rt.at + 1,
            period: timeline.code(rt.at),
            mean: rt.estimate.map(|estimate| estimate.value),
            lower: rt.estimate.map(|estimate| estimate.lower),
            upper: rt.estimate.map(|estimate| estimate.upper),
            plausible: rt.plausible,
            too_few_cases: rt.has_too_few_cases,
            early: rt.is_early,
        }
    }
}

/// A cycle's length in periods, and its share of the variance.
#[derive(Debug, Serialize)]
struct CycleJson {
    period: f64,
    power: f64,
}

impl CycleJson {
    fn new(cycle: &Cycle) -> Self {
        Self {
            period: cycle.period,
            power: cycle.power,
        }
    }
}

/// One week or month of the typical year.
#[derive(Debug, Serialize)]
struct SeasonJson {
    number: usize,
    mean: f64,
    #[serde(flatten)]
    quartiles: QuartilesJson,
}

impl SeasonJson {
    fn new(season: &Season) -> Self {
        Self {
            number: season.number,
            mean: season.mean,
            quartiles: QuartilesJson::new(season.quartiles),
        }
    }
}

/// The keys for the quartiles of a season or a channel.
#[derive(Debug, Serialize)]
pub(super) struct QuartilesJson {
    lower_quartile: f64,
    median: f64,
    upper_quartile: f64,
}

impl QuartilesJson {
    pub fn new(quartiles: Quartiles) -> Self {
        Self {
            lower_quartile: quartiles.lower,
            median: quartiles.median,
            upper_quartile: quartiles.upper,
        }
    }
}
