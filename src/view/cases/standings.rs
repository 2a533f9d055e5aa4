//! The ranked regions, and the words for where a region stands.

use super::names::name;
use crate::{
    base::text::{Locale, say},
    study::{Height, Situation, Standing, Status},
    surveillance::{direction::Direction, growth::Trend, rt::Rt},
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

/// How high cases are and where they are going, in one sentence. `None` without a count.
pub fn course(standing: &Standing, locale: Locale) -> Option<String> {
    standing.cases?;
    let direction = direction(standing.direction, locale);

    let key = match (standing.height(), standing.direction.trend) {
        (Height::High, Trend::Falling) => "course.high_falling",
        (Height::High, Trend::Growing) => "course.high_growing",
        (Height::High, Trend::Unclear) => "course.high",
        (Height::Raised, _) => "course.raised",
        (Height::Ordinary, Trend::Growing) => "course.expected_growing",
        (Height::Ordinary, _) => "course.expected",
        (Height::Unknown, _) => "course.plain",
    };
    Some(say!(locale, key, direction = direction))
}

/// A direction in a few words, with a leaning where nothing can be claimed.
pub(super) fn direction(direction: Direction, locale: Locale) -> String {
    match (direction.trend, direction.leaning) {
        (Trend::Unclear, Trend::Growing) => locale.word("trend.perhaps_growing"),
        (Trend::Unclear, Trend::Falling) => locale.word("trend.perhaps_falling"),
        (claimed, _) => trend(claimed, locale),
    }
}

/// An expected count, to the nearest case unless it is small.
pub fn expected(mean: f64, locale: Locale) -> String {
    if mean < 10.0 {
        locale.decimals(mean, 1)
    } else {
        locale.count(mean.round())
    }
}

/// The heading of the cases that are held against the expected ones, if they are those of more than
/// one period.
pub fn compared_span(situation: &Situation, locale: Locale) -> Option<String> {
    let standings = situation.standings().into_iter();
    let spans =
        standings.filter_map(|standing| standing.judgement.comparison.map(|found| found.span));
    let span = spans.min().filter(|span| *span > 1)?;
    Some(locale.say(&situation.data.timeline.interval.span(span)))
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

/// The table of all regions in the judged period, the most urgent first.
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
        .numbers(locale, &["column.cases", "column.before"])
        .numbers_under([
            compared_span(situation, locale).unwrap_or_else(|| locale.word("column.compared"))
        ])
        .numbers(
            locale,
            &["column.expected", "column.threshold", "column.limit"],
        )
        .numbers_under(["Rt", &year, "IR", "CFR"]);
    vec![table.rows(rows)]
}

/// Names the period, explains the rates that the table has, and says if it is cut short.
fn caption(situation: &Situation, standings: &[&Standing], shown: usize, locale: Locale) -> String {
    let timeline = &situation.data.timeline;
    let period = timeline.name(situation.judged(), locale);
    let mut sentences = vec![say!(locale, "caption.ranking", period = period)];
    if standings
        .iter()
        .any(|standing| standing.judgement.comparison.is_some())
    {
        let key = match compared_span(situation, locale) {
            Some(_) => "caption.expected_sum",
            None => "caption.expected",
        };
        sentences.push(locale.word(key));
    }
    if standings
        .iter()
        .any(|standing| standing.judgement.at != situation.judged())
    {
        sentences.push(locale.word("caption.other_period"));
    }

    let year = timeline.interval.span(situation.last_year().len());
    if standings
        .iter()
        .any(|standing| standing.incidence.is_some())
    {
        sentences.push(say!(locale, "caption.incidence", span = year.clone()));
    }
    if situation.is_ranked_by_incidence && situation.has_several_regions() {
        sentences.push(locale.word("caption.by_incidence"));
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

    // One period's cases have their own column.
    let comparison = standing.judgement.comparison;
    let compared = comparison
        .filter(|found| found.span > 1)
        .map(|found| locale.count(found.observed));

    let mut name = name(&situation.data, situation.region(standing.region), locale);
    if standing.judgement.at != situation.judged() {
        name += &format!(" ({})", situation.data.timeline.code(standing.judgement.at));
    }

    vec![
        name,
        status(standing.status, locale),
        clear_trend(standing.direction.trend, locale),
        cases.unwrap_or_default(),
        previous.unwrap_or_default(),
        compared.unwrap_or_default(),
        comparison.map_or(String::new(), |found| expected(found.expected, locale)),
        comparison.map_or(String::new(), |found| locale.count(found.threshold)),
        endemic_limit.unwrap_or_default(),
        rt(standing.rt, locale),
        year_cases.unwrap_or_default(),
        incidence.unwrap_or_default(),
        fatality.unwrap_or_default(),
    ]
}
