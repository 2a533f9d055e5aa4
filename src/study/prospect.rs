//! A region's forecast, its chance of crossing the endemic channel, and the method's track record
//! there.

use rayon::prelude::*;

use super::{history::ChannelSeries, pooling::Sources, situation::Situation, size::too_short};
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::{Error, Location, Result},
        text::msg,
    },
    cases::Interval,
    surveillance::{
        excess::evened_at_end,
        forecast::{Backtest, FEWEST_COUNTS, Quantiles, Replay, Weather},
    },
};

/// The most periods that are forecast: a year of weeks.
pub const LONGEST_HORIZON: usize = 53;
/// Backtests replay this many years, where the series has them.
const REPLAYED_YEARS: usize = 4;
/// A rule of thumb: fewer scored forecasts than this say nothing about skill.
const FEWEST_SCORED: usize = 12;
/// A rule of thumb: a score within 2% of that of persistence is neither better nor worse.
const SAME_AS_PERSISTENCE: Bounds = Bounds::new(0.98, 1.02);
/// A forecast is set against the year before it, but against no fewer or more periods than these.
const LEADING_PERIODS: Bounds<usize> = Bounds::new(18, 52);

/// How far a forecast looks ahead, how far its track record looks back, and what it may use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// The periods to forecast, at least one. The default is 7 days, 4 weeks, 3 months, 2 quarters
    /// or a year.
    pub horizon: Option<usize>,
    /// The last periods that the track record replays. The default is four years.
    pub replayed: Option<usize>,
    pub weather: Weather,
}

impl Reach {
    /// This many periods ahead, with the usual track record.
    pub fn ahead(periods: usize) -> Result<Self> {
        if !(1..=LONGEST_HORIZON).contains(&periods) {
            return Err(Error::input(
                Location::file("forecast"),
                msg!("error.horizon", limit = LONGEST_HORIZON),
                msg!("hint.horizon"),
            ));
        }
        Ok(Self {
            horizon: Some(periods),
            ..Self::default()
        })
    }

    pub(super) fn horizon(self, interval: Interval) -> usize {
        let usual = match interval {
            Interval::Day => 7,
            Interval::Week => 4,
            Interval::Month => 3,
            Interval::Quarter => 2,
            Interval::Year => 1,
        };
        self.horizon.unwrap_or(usual).max(1)
    }

    fn replayed(self, interval: Interval) -> usize {
        let usual = (REPLAYED_YEARS * interval.per_year()).max(FEWEST_SCORED);
        self.replayed.unwrap_or(usual)
    }
}

/// The forecasts of a whole case file.
#[derive(Clone, Debug)]
pub struct Forecasts {
    /// That of the sum of the regions. `None` if it has too few counts, though some region has
    /// enough.
    pub whole: Option<Prospect>,
    /// Those of the regions.
    pub regions: RegionalForecasts,
}

impl Forecasts {
    /// Refuses a file in which neither the sum nor any region has enough counts.
    pub fn new(situation: &Situation, reach: Reach) -> Result<Self> {
        let whole = Prospect::of(situation, None, reach);
        let regions = RegionalForecasts::new(situation, reach);

        if whole.is_none() && regions.prospects.is_empty() {
            return Err(too_short(&situation.data, FEWEST_COUNTS));
        }
        Ok(Self { whole, regions })
    }
}

/// The forecasts of a file's regions. There are none if the file has only one.
#[derive(Clone, Debug, Default)]
pub struct RegionalForecasts {
    /// One for each region with enough counts, in the file's order.
    pub prospects: Vec<Prospect>,
    /// The positions of the regions that have too few counts, or none for the last period.
    pub left_out: Vec<usize>,
}

impl RegionalForecasts {
    pub fn new(situation: &Situation, reach: Reach) -> Self {
        if !situation.has_several_regions() {
            return Self::default();
        }

        let attempts: Vec<Option<Prospect>> = (0..situation.data.regions.len())
            .into_par_iter()
            .map(|index| Prospect::of(situation, Some(index), reach))
            .collect();

        let left_out = (0..attempts.len())
            .filter(|index| attempts[*index].as_ref().is_none_or(|own| own.is_late))
            .collect();
        Self {
            prospects: attempts.into_iter().flatten().collect(),
            left_out,
        }
    }

    /// The forecasts that start from the last period and have not beaten persistence.
    pub fn no_better(&self) -> impl Iterator<Item = &Prospect> {
        self.prospects.iter().filter(|prospect| {
            let skill = prospect.record.skill;
            !prospect.is_late && skill.is_some_and(|skill| skill.merit != Merit::Better)
        })
    }

    /// The forecasts that start from the last period, the likeliest to cross its limit first.
    /// Those without a limit come last.
    pub fn by_risk(&self) -> Vec<&Prospect> {
        let chance = |prospect: &Prospect| prospect.risk.map_or(-1.0, |risk| risk.chance);

        let mut current: Vec<&Prospect> = self.prospects.iter().collect();
        current.retain(|prospect| !prospect.is_late);
        current.sort_by(|a, b| chance(b).total_cmp(&chance(a)));
        current
    }
}

/// The forecast of one series.
#[derive(Clone, Debug)]
pub struct Prospect {
    /// The region's position in the file. `None` is the sum of the regions.
    pub region: Option<usize>,
    /// The last finished period with a count, from which the forecast starts.
    pub origin: usize,
    /// Whether the last finished period lacks its count.
    pub is_late: bool,
    /// If not, history was too short to learn the seasons, and simpler members stood in.
    pub is_seasonal: bool,
    /// What it took from other regions and the weather.
    pub sources: Sources,
    /// The unfinished periods after the origin.
    pub bridge: Vec<Ahead>,
    /// The periods after those, in order.
    pub ahead: Vec<Ahead>,
    /// Where among them the limit is likeliest to be crossed. `None` without a channel.
    pub risk: Option<Risk>,
    /// The endemic channel, from about a year before the origin to the last period ahead.
    pub channel: ChannelSeries,
    /// How the method did on this series' own past.
    pub record: TrackRecord,
}

impl Prospect {
    /// Forecasts the region at this position in the file, or with `None` the sum. Gives `None` if
    /// it has too few counts.
    pub fn of(situation: &Situation, region: Option<usize>, reach: Reach) -> Option<Self> {
        let timeline = &situation.data.timeline;
        let interval = timeline.interval;
        let horizon = reach.horizon(interval);

        // Missing periods at the end are forecast like any others. Unfinished ones are forecast
        // too, but the horizons count from the last of them.
        let ending = &situation.standing(region).ending;
        let cases = &situation.region(region).cases;
        let origin = origin(cases, ending.finished())?;
        let is_late = origin < ending.judged();
        let bridged = if is_late {
            0
        } else {
            situation.last() - origin
        };
        let pooling = situation.pooling();
        let replay = Replay::new(
            timeline,
            &evened_at_end(&cases[..=origin]),
            bridged + horizon,
            pooling.of(region, reach.weather),
        );

        let leading = interval
            .per_year()
            .clamp(LEADING_PERIODS.lower, LEADING_PERIODS.upper);
        let periods = origin.saturating_sub(leading)..origin + bridged + horizon + 1;
        let channel = ChannelSeries::over(situation, region, periods);

        let mut bridge = ahead(&replay, origin, &channel)?;
        let mut ahead = bridge.split_off(bridged);
        for ahead in &mut ahead {
            ahead.horizon -= bridged;
        }

        // The track record is that of forecasts as far from their origin as these.
        let replayed = reach.replayed(interval);
        let backtests =
            Backtest::by_horizon(timeline, &cases[..=origin], &replay, replayed).split_off(bridged);

        Some(Self {
            region,
            origin,
            is_late,
            bridge,
            is_seasonal: origin >= replay.seasonal_from,
            sources: pooling.sources(&replay, origin, bridged + 1, reach.weather),
            risk: highest_risk(&ahead),
            ahead,
            channel,
            record: TrackRecord::new(backtests),
        })
    }
}

/// The last finished period with a count. An unfinished count that has already passed that one is
/// the better start.
fn origin(cases: &[Option<f64>], finished: usize) -> Option<usize> {
    let mut origin = cases[..finished].iter().rposition(Option::is_some)?;
    while cases
        .get(origin + 1)
        .is_some_and(|next| *next > cases[origin])
    {
        origin += 1;
    }
    Some(origin)
}

/// The forecast for one coming period.
#[derive(Clone, Copy, Debug)]
pub struct Ahead {
    /// The period's position on the timeline, which may lie past its end.
    pub at: usize,
    /// How many periods after the file's last that is, or after the origin if that is late.
    pub horizon: usize,
    /// The counts that may come.
    pub quantiles: Quantiles,
    /// The limit of the endemic channel, where there is one.
    pub limit: Option<f64>,
    /// The chance that the count is above that limit.
    pub chance_above: Option<f64>,
}

/// The forecast from `origin` at each horizon. `None` if too few counts came before it.
fn ahead(replay: &Replay, origin: usize, channel: &ChannelSeries) -> Option<Vec<Ahead>> {
    let mut ahead = Vec::new();
    for (horizon, predictions) in (1..).zip(&replay.predictions) {
        let prediction = predictions[origin]?;
        let at = origin + horizon;
        let limit = channel.at(at).map(|channel| channel.limit);

        ahead.push(Ahead {
            at,
            horizon,
            quantiles: prediction.quantiles(),
            limit,
            chance_above: limit.map(|limit| prediction.chance_above(limit)),
        });
    }
    Some(ahead)
}

/// The chance that the endemic limit is crossed in one coming period.
#[derive(Clone, Copy, Debug)]
pub struct Risk {
    /// The period's position on the timeline.
    pub at: usize,
    /// From 0 to 1.
    pub chance: f64,
}

/// The highest risk of the coming periods, and of equal ones the latest.
fn highest_risk(ahead: &[Ahead]) -> Option<Risk> {
    let risks = ahead.iter().filter_map(|ahead| {
        Some(Risk {
            at: ahead.at,
            chance: ahead.chance_above?,
        })
    });
    risks.max_by(|a, b| a.chance.total_cmp(&b.chance))
}

/// The scores of a series' past forecasts.
#[derive(Clone, Debug)]
pub struct TrackRecord {
    /// For each horizon, from 1.
    pub by_horizon: Vec<Backtest>,
    /// For all horizons together.
    pub overall: Backtest,
    /// `None` if the series is too short or too flat to show any.
    pub skill: Option<Skill>,
}

impl TrackRecord {
    fn new(by_horizon: Vec<Backtest>) -> Self {
        let overall: Backtest = by_horizon.iter().sum();
        let ratio = overall
            .against_persistence()
            .filter(|_| overall.forecasts >= FEWEST_SCORED);

        Self {
            by_horizon,
            overall,
            skill: ratio.map(Skill::new),
        }
    }
}

/// How past forecasts compare with persistence, which assumes no change.
#[derive(Clone, Copy, Debug)]
pub struct Skill {
    /// Their score over that of persistence. Below 1 is better.
    pub ratio: f64,
    /// What that ratio comes to.
    pub merit: Merit,
}

impl Skill {
    fn new(ratio: f64) -> Self {
        let merit = if ratio < SAME_AS_PERSISTENCE.lower {
            Merit::Better
        } else if ratio > SAME_AS_PERSISTENCE.upper {
            Merit::Worse
        } else {
            Merit::Same
        };
        Self { ratio, merit }
    }

    /// The share by which the error was smaller or larger than that of persistence.
    pub fn margin(self) -> f64 {
        (self.ratio - 1.0).abs()
    }
}

/// The verdict on past forecasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merit {
    /// They beat persistence.
    Better,
    /// They did about as well.
    Same,
    /// Persistence beat them.
    Worse,
}
