//! The result of forecasting a case file.

use crate::{
    base::{bounds::Bounds, text::Locale},
    cases::Timeline,
    study::{
        Situation,
        prospect::{Ahead, Forecasts, Prospect},
    },
    view::cases::{forecast, reading},
};

/// The counts that may come, judged from past counts alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// For the file as a whole. `None` if the sum has too few counts, though a region has enough.
    pub whole: Option<RegionForecast>,
    /// For each region with enough counts, in the file's order. Empty if the file has only one.
    pub regions: Vec<RegionForecast>,
    /// The regions that were left out, and what was odd in the file.
    pub warnings: Vec<String>,
}

/// The forecast of one region, or of their sum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RegionForecast {
    /// Empty for the sum.
    pub name: String,
    /// The periods after this region's last count, in order.
    pub ahead: Vec<Prediction>,
    /// How the method did on this region's own past, in words.
    pub track_record: String,
    /// Reasons to doubt this forecast.
    pub warnings: Vec<String>,
}

/// The count of one coming period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// Such as `2024-W05` or `2024-02`.
    pub period: String,
    /// The count is as likely to be above this as below.
    pub median: f64,
    /// The range that should hold the count 5 times in 10.
    pub middle_50: Bounds,
    /// The range that should hold it 9 times in 10.
    pub middle_90: Bounds,
    /// The chance that it is above the limit of the endemic channel, if there is one.
    pub chance_above_limit: Option<f64>,
}

impl Forecast {
    pub(super) fn new(situation: &Situation, forecasts: &Forecasts, locale: Locale) -> Self {
        let of = |prospect| RegionForecast::new(situation, prospect, locale);

        let mut warnings = reading::sentences(&situation.data.account.warnings, locale);
        if let Some(sentence) = forecast::left_out(situation, &forecasts.regions, locale) {
            warnings.insert(0, sentence);
        }

        Self {
            whole: forecasts.whole.as_ref().map(of),
            regions: forecasts.regions.prospects.iter().map(of).collect(),
            warnings,
        }
    }
}

impl RegionForecast {
    fn new(situation: &Situation, prospect: &Prospect, locale: Locale) -> Self {
        let timeline = &situation.data.timeline;
        let ahead = prospect
            .ahead
            .iter()
            .map(|ahead| Prediction::new(timeline, ahead));

        Self {
            name: situation.region(prospect.region).name.clone(),
            ahead: ahead.collect(),
            track_record: forecast::track_record(prospect, locale),
            warnings: forecast::warnings(situation, prospect, locale),
        }
    }
}

impl Prediction {
    fn new(timeline: &Timeline, ahead: &Ahead) -> Self {
        Self {
            period: timeline.code(ahead.at),
            median: ahead.quantiles.median(),
            middle_50: ahead.quantiles.central_50(),
            middle_90: ahead.quantiles.central_90(),
            chance_above_limit: ahead.chance_above,
        }
    }
}
