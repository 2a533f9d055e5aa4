//! How bad a season will be: its total, its peak and the peak's time.

use std::ops::Range;

use jiff::civil::Date;
use rayon::prelude::*;

use super::{prospect::Reach, situation::Situation};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        stats::median,
        text::{Message, msg},
    },
    cases::{Interval, Timeline, days_between},
    surveillance::{
        excess::evened_at_end,
        forecast::{
            Quantiles, Replay,
            season::{Analogues, FEWEST_SEASONS, usual_start},
        },
    },
};

/// The courses that are drawn for a forecast.
const DRAWS: usize = 2000;

/// Those for each of many regions, and for each season of a track record.
const ROUGH_DRAWS: usize = 400;

/// A track record replays at most this many seasons.
const REPLAYED_SEASONS: usize = 10;

/// The forecast of one series' season.
#[derive(Clone, Debug)]
pub struct SeasonAhead {
    /// The region's position in the file. `None` is the sum of the regions.
    pub region: Option<usize>,
    /// The season's periods, which may lie past the end of the timeline.
    pub periods: Range<usize>,
    /// Whether its start was found from the counts, and not given.
    pub is_start_inferred: bool,
    /// How many of its periods have a finished count.
    pub counted: usize,
    /// Their cases.
    pub so_far: f64,
    pub draws: Vec<SeasonDraw>,
    pub total: Quantiles,
    pub peak: Quantiles,
    /// The peak's place in the season, from 1.
    pub peak_period: Quantiles,
    /// The count of each period.
    pub course: Vec<Quantiles>,
    /// How many earlier seasons it rests on.
    pub earlier: usize,
    /// The median total of those.
    pub usual_total: f64,
    /// The chance that the total will be above that.
    pub chance_above_usual: f64,
    /// How forecasts from the same point of earlier seasons did. Not made for each of many regions.
    pub record: SeasonRecord,
}

/// What one course of a season comes to.
#[derive(Clone, Copy, Debug)]
pub struct SeasonDraw {
    pub total: f64,
    pub peak: f64,
    /// From 1. Of equal counts the first is the peak.
    pub peak_period: usize,
}

/// A season forecast's track record.
#[derive(Clone, Copy, Debug, Default)]
pub struct SeasonRecord {
    pub seasons: usize,
    /// Those whose total lay in its 90% range.
    pub held: usize,
}

impl SeasonAhead {
    /// The season that begins with the period of `start`, or else the one that holds the next period.
    /// It agrees with the forecast of the next periods that has this `reach`.
    pub fn of(
        situation: &Situation,
        region: Option<usize>,
        start: Option<Date>,
        reach: Reach,
    ) -> Result<Self> {
        let timeline = &situation.data.timeline;
        let cases = finished(situation, region);
        let refusal = |message: Message, hint: Message| {
            Error::input(Location::file(&situation.data.files[0]), message, hint)
        };
        let too_short = || {
            let message = msg!("error.too_few_seasons", needed = FEWEST_SEASONS);
            refusal(message, msg!("hint.too_few_seasons"))
        };
        if !matches!(timeline.interval, Interval::Week | Interval::Month) {
            return Err(too_short());
        }

        let first = match start {
            None => usual_start(timeline, cases).ok_or_else(too_short)?,
            Some(date) => open_season(timeline, cases.len(), date).ok_or_else(|| {
                let end = timeline.last_day(cases.len().saturating_sub(1));
                let message = msg!("error.season_start", date = date, end = end);
                refusal(message, msg!("hint.season_start"))
            })?,
        };

        let analogues = Analogues::new(timeline, cases, first).ok_or_else(too_short)?;
        let next = next_periods(situation, region, reach);
        Ok(Self {
            is_start_inferred: start.is_none(),
            record: track_record(timeline, cases, &analogues, &next),
            ..Self::draw(situation, region, &analogues, &next, DRAWS)
        })
    }

    /// The same season in each region that has enough earlier ones. None if the file has only one.
    pub fn of_regions(&self, situation: &Situation, reach: Reach) -> Vec<Self> {
        if !situation.has_several_regions() {
            return Vec::new();
        }

        let forecast = |index: usize| {
            let cases = finished(situation, Some(index));
            let analogues = Analogues::new(&situation.data.timeline, cases, self.periods.start)?;
            let next = next_periods(situation, Some(index), reach);
            Some(Self::draw(
                situation,
                Some(index),
                &analogues,
                &next,
                ROUGH_DRAWS,
            ))
        };
        let regions = (0..situation.data.regions.len()).into_par_iter();
        regions.filter_map(forecast).collect()
    }

    fn draw(
        situation: &Situation,
        region: Option<usize>,
        analogues: &Analogues<'_>,
        next: &Replay,
        count: usize,
    ) -> Self {
        let periods = analogues.season.clone();
        let cases = finished(situation, region);
        let known_in = |from: usize| cases.iter().skip(from).take(periods.len()).flatten();

        // An unfinished period has at least the cases that are reported already.
        let reported = situation.region(region).cases.iter().skip(periods.start);
        let mut courses = analogues.courses(count, next);
        for course in &mut courses {
            for (drawn, least) in course.iter_mut().zip(reported.clone()) {
                *drawn = drawn.max(least.unwrap_or(0.0));
            }
        }
        let draws: Vec<SeasonDraw> = courses.iter().map(|own| SeasonDraw::of(own)).collect();

        // A season's missing counts are taken to be like its others.
        let total_from = |&from: &usize| {
            let sum: f64 = known_in(from).sum();
            sum * periods.len() as f64 / known_in(from).count() as f64
        };
        let usual_total = median(analogues.earlier.iter().map(total_from));
        let above = draws.iter().filter(|draw| draw.total > usual_total).count();
        let in_period = |at: usize| Quantiles::of_draws(courses.iter().map(|course| course[at]));

        Self {
            region,
            is_start_inferred: false,
            counted: known_in(periods.start).count(),
            so_far: known_in(periods.start).sum::<f64>() + 0.0,
            total: Quantiles::of_draws(draws.iter().map(|draw| draw.total)),
            peak: Quantiles::of_draws(draws.iter().map(|draw| draw.peak)),
            peak_period: Quantiles::of_draws(draws.iter().map(|draw| draw.peak_period as f64)),
            course: (0..periods.len()).map(in_period).collect(),
            earlier: analogues.earlier.len(),
            usual_total,
            chance_above_usual: above as f64 / count as f64,
            record: SeasonRecord::default(),
            draws,
            periods,
        }
    }

    /// The position on the timeline of the season's period of this number, from 1.
    pub fn position(&self, number: f64) -> usize {
        self.periods.start + number as usize - 1
    }
}

impl SeasonDraw {
    fn of(course: &[f64]) -> Self {
        let peak = course.iter().copied().fold(0.0, f64::max);
        Self {
            total: course.iter().sum(),
            peak,
            peak_period: 1 + course.iter().position(|count| *count == peak).unwrap_or(0),
        }
    }
}

fn finished(situation: &Situation, region: Option<usize>) -> &[Option<f64>] {
    let ending = &situation.standing(region).ending;
    ending.counts(situation.region(region))
}

/// The forecasts of the next periods from each finished one.
fn next_periods(situation: &Situation, region: Option<usize>, reach: Reach) -> Replay {
    let timeline = &situation.data.timeline;
    let cases = finished(situation, region);
    let unfinished = timeline.periods.len() - cases.len();

    let pooled = situation.pooling().of(region, reach.weather);
    let horizon = unfinished + reach.horizon(timeline.interval);
    Replay::new(timeline, &evened_at_end(cases), horizon, pooled)
}

/// The period with which a season that starts on a date begins, if that season is not over and
/// begins within a year after the `finished` periods.
fn open_season(timeline: &Timeline, finished: usize, date: Date) -> Option<usize> {
    let length = timeline.interval.per_year();
    let mut candidates = (finished + 1).saturating_sub(length)..=finished + length;

    // Weeks that restart with each year may begin a day or two before or after the usual one.
    candidates.find(|&at| {
        let days = days_between(timeline.period(at).start, date);
        match timeline.interval {
            Interval::Week => days.abs() <= 3,
            _ => days >= 0 && date <= timeline.last_day(at),
        }
    })
}

/// Forecasts each earlier season that is known in full, from as far into it as this one is.
fn track_record(
    timeline: &Timeline,
    cases: &[Option<f64>],
    now: &Analogues<'_>,
    next: &Replay,
) -> SeasonRecord {
    let mut record = SeasonRecord::default();

    for &start in now.earlier.iter().take(REPLAYED_SEASONS) {
        let truth: Option<f64> = cases[start..start + now.season.len()].iter().copied().sum();
        let known = &cases[..(start + cases.len()).saturating_sub(now.season.start)];

        if let (Some(truth), Some(then)) = (truth, Analogues::new(timeline, known, start)) {
            let courses = then.courses(ROUGH_DRAWS, next);
            let totals = Quantiles::of_draws(courses.iter().map(|course| course.iter().sum()));
            record.seasons += 1;
            record.held += usize::from(totals.central_90().contains(truth));
        }
    }
    record
}
