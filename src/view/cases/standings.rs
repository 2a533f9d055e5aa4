//! The ranked regions, and the words for where a region stands.

use super::names::name;
use crate::{
    base::text::{Locale, say},
    study::{Situation, Standing, Status},
    surveillance::{growth::Trend, rt::Rt},
    view::{Block, Table},
};

/// A printed table ranks this many regions. A terminal shows all.
const PRINTED_RANKS: usize = 120;

/// A status in a word or two.
pub fn status(status: Status, locale: Locale) -> String {
    locale.word(match status {
        Status::Act => "status.act",
        Status::Watch => "status.watch",
        Status::NoReport => "status.no_report",
        Status::Unjudged => "status.unjudged",
        Status::NoSignal => "status.no_signal",
    })
}

/// A trend in a word or two.
pub fn trend(trend: Trend, locale: Locale) -> String {
    locale.word(match trend {
        Trend::Growing => "trend.growing",
        Trend::Falling => "trend.falling",
        Trend::Unclear => "trend.unclear",
    })
}

/// A trend for a table that names it only where it is clear.
pub(super) fn clear_trend(direction: Trend, locale: Locale) -> String {
    match direction {
        Trend::Growing | Trend::Falling => trend(direction, locale),
        Trend::Unclear => String::new(),
    }
}

/// Rt for a table: its mean if that can be relied on, else "too few cases" or nothing.
pub fn rt(rt: Option<Rt>, locale: Locale) -> String {
    let Some(rt) = rt else {
        return String::new();
    };
    match rt.reliable() {
        Some(estimate) => locale.decimals(estimate.value, 2),
        None if rt.has_too_few_cases => locale.word("cases.too_few"),
        None => String::new(),
    }
}

/// A channel's limit. It is cut off after the last digit that a count shows, so that it is never
/// rounded up to the count that passed it.
pub fn limit(limit: f64, locale: Locale) -> String {
    let rounded_down = if limit >= 10.0 {
        limit.floor()
    } else {
        (10.0 * limit).floor() / 10.0
    };
    locale.count(rounded_down)
}

/// The table of all regions in the last period, the most urgent first.
pub fn ranking(situation: &Situation, locale: Locale) -> Vec<Block> {
    let standings = situation.standings();
    let shown = if locale.is_typeset() {
        standings.len().min(PRINTED_RANKS)
    } else {
        standings.len()
    };

    let interval = situation.data.timeline.interval;
    let year = locale.say(&interval.span(situation.last_year().len()));
    let rows = standings[..shown]
        .iter()
        .map(|standing| row(situation, standing, locale));

    let table = Table::new(caption(situation, &standings, shown, locale))
        .words(locale, &["column.region", "column.status", "column.trend"])
        .numbers(locale, &["column.cases", "column.before", "column.limit"])
        .numbers_under(["Rt", &year, "IR", "CFR"]);
    vec![table.rows(rows)]
}

/// Names the period, explains the rates that the table has, and says if it is cut short.
fn caption(situation: &Situation, standings: &[&Standing], shown: usize, locale: Locale) -> String {
    let timeline = &situation.data.timeline;
    let period = timeline.name(situation.last(), locale);
    let mut sentences = vec![say!(locale, "caption.ranking", period = period)];

    let year = timeline.interval.span(situation.last_year().len());
    if standings
        .iter()
        .any(|standing| standing.incidence.is_some())
    {
        sentences.push(say!(locale, "caption.incidence", span = year.clone()));
    }
    if standings.iter().any(|standing| standing.fatality.is_some()) {
        sentences.push(say!(locale, "caption.fatality", span = year));
    }

    let count = standings.len();
    if shown < count {
        sentences.push(say!(
            locale,
            "caption.ranking_part",
            shown = shown,
            count = count
        ));
    }
    sentences.join(" ")
}

/// One region's cells. What is not known stays empty.
fn row(situation: &Situation, standing: &Standing, locale: Locale) -> Vec<String> {
    let cases = standing.cases.map(|cases| locale.count(cases));
    let previous = standing.previous_cases.map(|cases| locale.count(cases));
    let endemic_limit = standing.limit.map(|value| limit(value, locale));
    let incidence = standing.incidence.map(|rate| locale.decimals(rate, 1));
    let fatality = standing.fatality.map(|share| locale.percent(share));

    // A year of one period would only repeat that period's count.
    let year_cases = (situation.last_year().len() > 1).then(|| locale.count(standing.year_cases));

    vec![
        name(&situation.data, situation.region(standing.region), locale),
        status(standing.status, locale),
        clear_trend(standing.trend, locale),
        cases.unwrap_or_default(),
        previous.unwrap_or_default(),
        endemic_limit.unwrap_or_default(),
        rt(standing.rt, locale),
        year_cases.unwrap_or_default(),
        incidence.unwrap_or_default(),
        fatality.unwrap_or_default(),
    ]
}
