//! The JSON of `forecast --season`.

use serde::Serialize;

use super::{
    cases::whole_number,
    shared::{ByName, named},
};
use crate::{
    base::text::Locale,
    study::{Situation, season_ahead::SeasonAhead},
    surveillance::forecast::Quantiles,
    view::cases::season_ahead::{finding, notes},
};

/// The season of the sum of a file's regions, and under `by_region` that of each.
#[derive(Debug, Serialize)]
pub struct SeasonJson {
    /// The codes of its first and last period.
    start: String,
    end: String,
    #[serde(flatten)]
    whole: SeriesJson,
    finding: String,
    notes: Vec<String>,
    /// The earlier seasons that were replayed, and those whose total lay in its 90% range.
    replayed: usize,
    held: usize,
    by_region: Vec<SeriesJson>,
    samples: Vec<SampleJson>,
}

#[derive(Debug, Serialize)]
struct SeriesJson {
    name: String,
    so_far: i64,
    total: ByName<i64>,
    peak: ByName<i64>,
    peak_period: ByName<i64>,
    earlier_seasons: usize,
    usual_total: f64,
    chance_above_usual: f64,
}

#[derive(Debug, Serialize)]
struct SampleJson {
    peak: i64,
    peak_period: usize,
    total: i64,
}

impl SeasonJson {
    pub fn new(
        situation: &Situation,
        whole: &SeasonAhead,
        regions: &[SeasonAhead],
        locale: Locale,
    ) -> Self {
        let timeline = &situation.data.timeline;
        let samples = whole.draws.iter().map(|draw| SampleJson {
            peak: whole_number(draw.peak),
            peak_period: draw.peak_period,
            total: whole_number(draw.total),
        });

        Self {
            start: timeline.code(whole.periods.start),
            end: timeline.code(whole.periods.end - 1),
            whole: SeriesJson::new(situation, whole),
            finding: finding(situation, whole, locale),
            notes: notes(whole, locale),
            replayed: whole.record.seasons,
            held: whole.record.held,
            by_region: regions
                .iter()
                .map(|own| SeriesJson::new(situation, own))
                .collect(),
            samples: samples.collect(),
        }
    }
}

impl SeriesJson {
    fn new(situation: &Situation, season: &SeasonAhead) -> Self {
        Self {
            name: situation.region(season.region).name.clone(),
            so_far: whole_number(season.so_far),
            total: by_level(season.total),
            peak: by_level(season.peak),
            peak_period: by_level(season.peak_period),
            earlier_seasons: season.earlier,
            usual_total: season.usual_total,
            chance_above_usual: season.chance_above_usual,
        }
    }
}

/// Quantiles under their levels, such as "0.025".
pub(super) fn by_level(quantiles: Quantiles) -> ByName<i64> {
    let levels = quantiles.each();
    named(levels.map(|own| (own.level.to_string(), whole_number(own.count))))
}
