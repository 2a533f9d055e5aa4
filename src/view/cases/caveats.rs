//! What a reader must know before relying on a situation report.

use super::reading;
use crate::{
    base::{
        text::{Locale, say},
        today::today,
    },
    cases::{Dataset, days_between},
    study::{Situation, Standing},
};

/// Counts are old once the period after the last has been over for more days than this.
const OLD_DAYS: f64 = 60.0;

/// Whether the counts ended long before the report's date.
pub fn is_old(data: &Dataset) -> bool {
    let timeline = &data.timeline;
    let end = timeline.last_day(timeline.periods.len() - 1);
    let age = days_between(end, data.options.report_date.unwrap_or_else(today));
    age as f64 > timeline.interval.days() + OLD_DAYS
}

/// The caveats on a region or the sum, the weightiest first. `doubts` is how many of the doubts
/// about the data are stated.
pub fn of(
    situation: &Situation,
    standing: &Standing,
    doubts: usize,
    locale: Locale,
) -> Vec<String> {
    let data = &situation.data;
    let period = data.timeline.name(situation.last(), locale);
    let is_old = is_old(data);

    let mut points = Vec::new();
    if is_old {
        points.push(say!(locale, "situation.old", period = period.clone()));
    }
    if !standing.judgement.has_history() {
        points.push(locale.word("situation.no_history"));
    }

    let all = reading::sentences(&data.account.warnings, locale);
    let unstated = all.len().saturating_sub(doubts);
    let mut stated: Vec<String> = all.into_iter().take(doubts).collect();
    if unstated > 0 {
        stated.push(say!(locale, "situation.more_doubts", count = unstated));
    }
    if !stated.is_empty() {
        points.push(stated.join(" "));
    }

    if standing.ending.cause.is_none() && !is_old {
        points.push(say!(locale, "situation.delay", period = period));
    }
    if points.is_empty() {
        points.push(locale.word("situation.signals_only"));
    }
    points
}
