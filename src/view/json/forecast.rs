//! The JSON of `forecast`.

use serde::Serialize;

use super::{
    cases::{CaseFileJson, codes},
    season::{SeasonJson, by_level},
    shared::ByName,
};
use crate::{
    base::text::Locale,
    cases::Timeline,
    study::{
        Extent, Situation,
        pooling::{Sources, WeatherUse},
        prospect::{Ahead, Forecasts, Prospect, TrackRecord},
    },
    surveillance::forecast::Backtest,
    view::cases::forecast::{Scores, left_out, sources, track_record, warnings},
};

/// The forecast of the sum of a file's regions, and under `by_region` that of each.
#[derive(Debug, Serialize)]
pub struct ForecastJson {
    #[serde(flatten)]
    file: CaseFileJson,
    #[serde(flatten)]
    whole: WholeJson,
    by_region: Vec<RegionJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub season: Option<SeasonJson>,
}

impl ForecastJson {
    pub fn new(
        situation: &Situation,
        forecasts: &Forecasts,
        scores: Scores,
        locale: Locale,
    ) -> Self {
        // Forecasts are never abridged. Their warnings come before those about the file.
        let mut file = CaseFileJson::new(&situation.data, Extent::Full, locale);
        file.warnings
            .splice(..0, own_warnings(situation, forecasts, locale));

        let series = |prospect| SeriesJson::new(situation, prospect, scores, locale);
        let whole = match &forecasts.whole {
            Some(prospect) => WholeJson::Known(Box::new(series(prospect))),
            None => WholeJson::Unknown {
                forecast: Vec::new(),
            },
        };
        let by_region = forecasts
            .regions
            .prospects
            .iter()
            .map(|prospect| RegionJson {
                series: series(prospect),
                warnings: warnings(situation, prospect, locale),
            });

        Self {
            file,
            whole,
            by_region: by_region.collect(),
            season: None,
        }
    }
}

/// What weakens the forecast of the sum, and which regions are left out.
fn own_warnings(situation: &Situation, forecasts: &Forecasts, locale: Locale) -> Vec<String> {
    let mut all = match &forecasts.whole {
        Some(prospect) => warnings(situation, prospect, locale),
        None => Vec::new(),
    };
    if let Some(sentence) = left_out(situation, &forecasts.regions, locale) {
        all.push(sentence);
    }
    all
}

/// The keys for the sum of the regions.
#[derive(Debug, Serialize)]
#[serde(untagged)]
enum WholeJson {
    Known(Box<SeriesJson>),
    /// A sum with too few counts has only an empty `forecast`.
    Unknown {
        forecast: Vec<AheadJson>,
    },
}

/// One region's forecast, with its own warnings.
#[derive(Debug, Serialize)]
struct RegionJson {
    #[serde(flatten)]
    series: SeriesJson,
    warnings: Vec<String>,
}

/// The forecast of one series.
#[derive(Debug, Serialize)]
struct SeriesJson {
    name: String,
    /// The code of the last period whose count was used.
    origin: String,
    unfinished: Vec<String>,
    seasonal: bool,
    sources: SourcesJson,
    forecast: Vec<AheadJson>,
    /// The verdict on past forecasts, in a sentence.
    track_record: String,
    /// Their scores, if those were asked for.
    backtest: Option<BacktestJson>,
}

impl SeriesJson {
    fn new(situation: &Situation, prospect: &Prospect, scores: Scores, locale: Locale) -> Self {
        let timeline = &situation.data.timeline;
        let forecast = prospect
            .ahead
            .iter()
            .map(|ahead| AheadJson::new(timeline, ahead));

        Self {
            name: situation.region(prospect.region).name.clone(),
            origin: timeline.code(prospect.origin),
            unfinished: codes(timeline, &situation.standing(prospect.region).ending),
            seasonal: prospect.is_seasonal,
            sources: SourcesJson::new(&prospect.sources, prospect.ahead.len(), locale),
            forecast: forecast.collect(),
            track_record: track_record(prospect, locale),
            backtest: match scores {
                Scores::Shown => Some(BacktestJson::new(&prospect.record)),
                Scores::Hidden => None,
            },
        }
    }
}

/// What a forecast took from other regions and from the weather.
#[derive(Debug, Serialize)]
struct SourcesJson {
    pooled: bool,
    /// The kinds of weather that the file has.
    weather: Vec<&'static str>,
    weather_used: bool,
    /// The share by which it has cut the squared errors, where it is used.
    weather_gain: Option<f64>,
    notes: Vec<String>,
}

impl SourcesJson {
    fn new(own: &Sources, horizon: usize, locale: Locale) -> Self {
        let weather_gain = match own.weather {
            WeatherUse::Helped { gain, .. } => Some(gain),
            _ => None,
        };
        Self {
            pooled: own.pooled_regions.is_some(),
            weather: own.elements.iter().map(|element| element.key()).collect(),
            weather_used: weather_gain.is_some(),
            weather_gain,
            notes: sources(own, horizon, locale),
        }
    }
}

/// The forecast for one coming period.
#[derive(Debug, Serialize)]
struct AheadJson {
    horizon: usize,
    period: String,
    /// The counts, under their levels such as "0.025".
    quantiles: ByName<i64>,
    limit: Option<f64>,
    chance_above_limit: Option<f64>,
}

impl AheadJson {
    fn new(timeline: &Timeline, ahead: &Ahead) -> Self {
        Self {
            horizon: ahead.horizon,
            period: timeline.code(ahead.at),
            quantiles: by_level(ahead.quantiles),
            limit: ahead.limit,
            chance_above_limit: ahead.chance_above,
        }
    }
}

/// The scores of past forecasts at all horizons together, and at each.
#[derive(Debug, Serialize)]
struct BacktestJson {
    #[serde(flatten)]
    overall: ScoresJson,
    by_horizon: Vec<HorizonJson>,
}

impl BacktestJson {
    fn new(record: &TrackRecord) -> Self {
        let by_horizon = (1..)
            .zip(&record.by_horizon)
            .map(|(horizon, scores)| HorizonJson {
                horizon,
                scores: ScoresJson::new(*scores),
            });
        Self {
            overall: ScoresJson::new(record.overall),
            by_horizon: by_horizon.collect(),
        }
    }
}

/// The scores at one horizon.
#[derive(Debug, Serialize)]
struct HorizonJson {
    horizon: usize,
    #[serde(flatten)]
    scores: ScoresJson,
}

/// Mean weighted interval scores, and the shares of counts within each range. All are `null` if no
/// forecast was scored.
#[derive(Debug, Serialize)]
struct ScoresJson {
    forecasts: usize,
    wis: f64,
    wis_persistence: f64,
    ratio_to_persistence: Option<f64>,
    ratio_to_seasonal: Option<f64>,
    coverage_50: f64,
    coverage_90: f64,
}

impl ScoresJson {
    fn new(scores: Backtest) -> Self {
        Self {
            forecasts: scores.forecasts,
            wis: scores.mean_score(),
            wis_persistence: scores.mean_score_of_persistence(),
            ratio_to_persistence: scores.against_persistence(),
            ratio_to_seasonal: scores.against_seasons(),
            coverage_50: scores.coverage_50(),
            coverage_90: scores.coverage_90(),
        }
    }
}
