//! Everything that a situation report shows.

use super::{
    estimates::Estimates,
    history::{ChannelSeries, Closeup, Histories},
    prospect::{Prospect, Reach, RegionalForecasts},
    season_ahead::SeasonAhead,
    shading::Shading,
    situation::Situation,
    size::Extent,
    standing::Status,
    year::YearSoFar,
};

/// A report looks closer at this many regions.
const CLOSEUPS: usize = 8;

/// What page one needs beyond the situation.
#[derive(Clone, Debug)]
pub struct Briefing {
    /// Growth, Rt and the seasons.
    pub estimates: Estimates,
    /// The endemic channel over the whole timeline.
    pub channel: ChannelSeries,
    /// The forecast. `None` with too few counts.
    pub prospect: Option<Prospect>,
    /// The year so far, and the same part of the year before.
    pub years: Vec<YearSoFar>,
}

impl Briefing {
    /// Estimates and forecasts the sum of the regions.
    pub fn new(situation: &Situation) -> Self {
        Self::of(situation, None)
    }

    /// The same for the region at this position in the file.
    pub fn of(situation: &Situation, region: Option<usize>) -> Self {
        Self {
            estimates: Estimates::of(situation, region),
            channel: ChannelSeries::new(situation, region),
            prospect: Prospect::of(situation, region, Reach::default()),
            years: YearSoFar::with_last_year(situation, region),
        }
    }
}

/// What a whole report needs beyond the situation.
#[derive(Clone, Debug)]
pub struct Bulletin {
    /// The results for the sum of the regions, which page one and the body share.
    pub briefing: Briefing,
    /// The signals of earlier periods.
    pub histories: Histories,
    /// The most urgent regions that have reported. Empty if the file has only one.
    pub closeups: Vec<Closeup>,
    /// Each region's forecast.
    pub forecasts: RegionalForecasts,
    /// The last year's cases, for a map.
    pub burden: Shading,
    /// The forecasts, likewise.
    pub outlook: Option<Shading>,
    /// The season of the sum of the regions, if there are enough earlier ones.
    pub season: Option<SeasonAhead>,
}

impl Bulletin {
    /// Computes every part. One for which the file is too short stays empty.
    pub fn new(situation: &Situation) -> Self {
        // The sum comes first, since it fits the pool on all threads.
        let briefing = Briefing::new(situation);
        let forecasts = RegionalForecasts::new(situation, Reach::default());

        Self {
            briefing,
            histories: Histories::new(situation, Extent::of(&situation.data)),
            closeups: closeups(situation),
            burden: Shading::of_burden(situation),
            outlook: Shading::of_forecasts(situation, &forecasts),
            forecasts,
            season: SeasonAhead::of(situation, None, None, Reach::default()).ok(),
        }
    }
}

/// A closer look at the top of the ranking.
fn closeups(situation: &Situation) -> Vec<Closeup> {
    if !situation.has_several_regions() {
        return Vec::new();
    }

    situation
        .ranked
        .iter()
        .filter(|standing| standing.status != Status::NoReport)
        .take(CLOSEUPS)
        .map(|standing| Closeup::new(situation, standing.region))
        .collect()
}
