//! The ranked regions, and their signals in words.

use super::name;
use crate::{
    base::text::{Locale, listing, say},
    study::{Situation, Standing, Status},
    surveillance::{
        channel::FEWEST_YEARS,
        growth::Trend,
        rt::Rt,
        rules::{Level, Test},
        signals::Signal,
    },
    view::{Block, Table},
};

/// A printed table ranks this many regions, and lists this many signals.
const RANKED: usize = 120;
const LISTED: usize = 40;

pub fn status(status: Status, locale: Locale) -> String {
    locale.word(
        [
            "status.act",
            "status.watch",
            "status.no_report",
            "status.unjudged",
            "status.no_signal",
        ][status as usize],
    )
}

pub fn trend(trend: Trend, locale: Locale) -> String {
    locale.word(["trend.growing", "trend.falling", "trend.unclear"][trend as usize])
}

pub fn rt(rt: Option<Rt>, locale: Locale) -> String {
    match rt.map(|rt| (rt.reliable(), rt.has_too_few_cases)) {
        Some((Some([mean, ..]), _)) => locale.decimals(mean, 2),
        Some((None, true)) => locale.word("cases.too_few"),
        _ => String::new(),
    }
}

/// Never rounded up to the count that passed it.
pub fn limit(limit: f64, locale: Locale) -> String {
    locale.count(if limit >= 10.0 {
        limit.floor()
    } else {
        (10.0 * limit).floor() / 10.0
    })
}

/// Which rule fired, on which numbers.
pub fn explain(situation: &Situation, signal: &Signal<'_>, locale: Locale) -> String {
    let counts = [signal.observed, signal.reference].map(|number| locale.count(number));
    let (key, [observed, reference]) = match signal.rule.test {
        Test::AboveChannel => (
            "signal.above_channel",
            [
                locale.count(signal.observed),
                limit(signal.reference, locale),
            ],
        ),
        Test::AfterNone { .. } => ("signal.after_none", counts),
        Test::Rising { .. } => ("signal.rising", counts),
        Test::TimesPrevious { .. } => ("signal.times_previous", counts),
        Test::TimesLastYear { .. } => ("signal.times_last_year", counts),
        Test::YearOnYear { .. } => ("signal.year_on_year", counts),
        Test::Fatality { .. } => (
            "signal.fatality",
            [signal.observed, signal.reference].map(|share| locale.percent(share)),
        ),
    };
    let numbers = say!(
        locale,
        key,
        observed = observed,
        reference = reference,
        span = situation.data.timeline.interval.span(signal.span)
    );
    format!("{}: {numbers}", signal.rule.label.get(locale.lang))
}

pub fn no_channel(years: usize, locale: Locale) -> String {
    say!(
        locale,
        [
            "signal.no_earlier_year",
            "signal.one_earlier_year",
            "signal.no_channel"
        ][years.min(2)],
        years = years,
        needed = FEWEST_YEARS
    )
}

pub fn channel_method(situation: &Situation, locale: Locale) -> String {
    let excluded = &situation.criteria.exclude_years;
    let method = say!(
        locale,
        "cases.channel_method",
        unit = situation.data.timeline.interval.singular(),
        needed = FEWEST_YEARS
    );
    if excluded.is_empty() {
        method
    } else {
        format!(
            "{method} {}",
            say!(
                locale,
                "cases.excluded",
                years = listing(excluded.iter().map(i16::to_string))
            )
        )
    }
}

pub fn ranking(situation: &Situation, locale: Locale) -> Vec<Block> {
    let (data, last, standings) = (&situation.data, situation.last(), situation.standings());
    let row = |standing: &Standing| {
        let region = situation.region(standing.region);
        let count = |count: Option<f64>| count.map_or(String::new(), |count| locale.count(count));
        [
            name(data, region, locale),
            status(standing.status, locale),
            if standing.trend == Trend::Unclear {
                String::new()
            } else {
                trend(standing.trend, locale)
            },
            count(standing.cases),
            count(last.checked_sub(1).and_then(|before| region.cases[before])),
            standing
                .limit
                .map_or(String::new(), |value| limit(value, locale)),
            rt(standing.rt, locale),
            count(Some(standing.year_cases).filter(|_| situation.last_year().len() > 1)),
            standing
                .incidence
                .map_or(String::new(), |incidence| locale.decimals(incidence, 1)),
            standing
                .fatality
                .map_or(String::new(), |share| locale.percent(share)),
        ]
    };
    let (span, shown) = (
        data.timeline.interval.span(situation.last_year().len()),
        if locale.typeset { RANKED } else { usize::MAX },
    );
    let caption = [
        Some(say!(
            locale,
            "caption.ranking",
            period = data.timeline.name(last, locale)
        )),
        standings
            .iter()
            .any(|standing| standing.incidence.is_some())
            .then(|| say!(locale, "caption.incidence", span = span.clone())),
        standings
            .iter()
            .any(|standing| standing.fatality.is_some())
            .then(|| say!(locale, "caption.fatality", span = span.clone())),
        (standings.len() > shown).then(|| {
            say!(
                locale,
                "caption.ranking_part",
                shown = shown,
                count = standings.len()
            )
        }),
    ];
    let table = Table::new(caption.into_iter().flatten().collect::<Vec<_>>().join(" "))
        .words(locale, &["column.region", "column.status", "column.trend"])
        .numbers(locale, &["column.cases", "column.before", "column.limit"]);
    vec![
        table
            .numbers_under([
                "Rt".to_owned(),
                locale.say(&span),
                "IR".to_owned(),
                "CFR".to_owned(),
            ])
            .rows(standings.iter().take(shown).map(row)),
    ]
}

/// One row for each region and period that has signals.
pub fn signal_table(
    situation: &Situation,
    caption: String,
    cells: impl Iterator<Item = (Option<usize>, usize)>,
    most: usize,
    locale: Locale,
) -> Option<Block> {
    let data = &situation.data;
    let row = |(region, at): (Option<usize>, usize)| {
        let watch = situation.watch(region);
        let (signals, baseline) = (watch.signals(at), watch.baseline(at));
        let level = if signals.first()?.level == Level::Act {
            Status::Act
        } else {
            Status::Watch
        };
        let why = signals
            .iter()
            .map(|signal| explain(situation, signal, locale))
            .chain(
                baseline
                    .channel
                    .is_none()
                    .then(|| no_channel(baseline.years, locale)),
            );
        let name = if data.regions.len() > 1 {
            name(data, watch.region, locale)
        } else {
            String::new()
        };
        Some([
            name,
            data.timeline.code(at),
            status(level, locale),
            why.collect::<Vec<_>>().join(" "),
        ])
    };
    let mut rows: Vec<[String; 4]> = cells.filter_map(row).take(most.saturating_add(1)).collect();
    let caption = if rows.len() > most {
        format!(
            "{caption} {}",
            say!(locale, "caption.signals_part", shown = most)
        )
    } else {
        caption
    };
    rows.truncate(most);
    (!rows.is_empty()).then(|| {
        Table::new(caption)
            .words(locale, &["column.region"])
            .numbers(locale, &["column.period"])
            .words(locale, &["column.status", "column.why"])
            .rows(rows)
    })
}

pub fn history(
    situation: &Situation,
    region: Option<usize>,
    most: usize,
    locale: Locale,
) -> Option<Block> {
    let caption = say!(
        locale,
        "caption.signal_history",
        name = name(&situation.data, situation.region(region), locale)
    );
    signal_table(
        situation,
        caption,
        (0..=situation.last()).rev().map(|at| (region, at)),
        most,
        locale,
    )
}

/// Every region's signals now, and the earlier ones of the whole.
pub fn recent_signals(situation: &Situation, locale: Locale) -> Vec<Block> {
    let [now, earlier] = if locale.typeset {
        [LISTED, if situation.ranked.len() > 1 { 6 } else { 15 }]
    } else {
        [usize::MAX; 2]
    };
    let cells = situation
        .ranked
        .iter()
        .filter(|_| situation.ranked.len() > 1)
        .map(|standing| (standing.region, situation.last()));
    [
        signal_table(
            situation,
            locale.word("caption.signals_now"),
            cells,
            now,
            locale,
        ),
        history(situation, None, earlier, locale),
    ]
    .into_iter()
    .flatten()
    .collect()
}
