//! Outbreak signals in words: which rule fired, where, when and on which numbers.

use super::{names::name, standings, unfinished};
use crate::{
    base::text::{Locale, listing, say},
    study::{History, Situation, Standing, Status},
    surveillance::{
        channel::{Baseline, FEWEST_YEARS},
        rules::{Level, Test},
        signals::{Judgement, Signal},
    },
    view::{Block, Table},
};

/// A printed table lists this many regions with signals in the last period. A terminal shows all.
const PRINTED_REGIONS: usize = 40;
/// A printed table lists this many of the whole's periods with signals.
const PRINTED_PERIODS: usize = 15;
/// Or this many, where the regions have a table too.
const PRINTED_PERIODS_BESIDE_REGIONS: usize = 6;

/// Which rule fired, on which numbers.
pub fn explain(situation: &Situation, signal: &Signal, locale: Locale) -> String {
    let test = signal.rule.test;
    let evidence = signal.evidence;
    let key = match test {
        Test::AboveExpected(_) => "signal.above_expected",
        Test::AboveRecent(_) => "signal.above_recent",
        Test::SustainedGrowth { .. } => "signal.sustained_growth",
        Test::AboveChannel => "signal.above_channel",
        Test::AfterNone { .. } => "signal.after_none",
        Test::Rising { .. } => "signal.rising",
        Test::TimesPrevious { .. } => "signal.times_previous",
        Test::TimesLastYear { .. } => "signal.times_last_year",
        Test::YearOnYear { .. } => "signal.year_on_year",
        Test::Fatality { .. } => "signal.fatality",
    };

    let observed = match test {
        Test::Fatality { .. } => locale.percent(evidence.observed),
        _ => locale.count(evidence.observed),
    };
    let reference = match test {
        Test::Fatality { .. } => locale.percent(evidence.reference),
        Test::AboveChannel => standings::limit(evidence.reference, locale),
        Test::AboveExpected(_) | Test::AboveRecent(_) => {
            standings::expected(evidence.reference, locale)
        }
        _ => locale.count(evidence.reference),
    };
    let span = situation.data.timeline.interval.span(evidence.span);

    let numbers = say!(
        locale,
        key,
        observed = observed,
        reference = reference,
        threshold = locale.count(evidence.threshold.unwrap_or(0.0)),
        span = span
    );
    format!("{}: {numbers}", signal.rule.label.get(locale.lang))
}

/// Why a period has no endemic channel. `None` if it has one.
pub fn no_channel(baseline: Baseline, locale: Locale) -> Option<String> {
    if baseline.channel.is_some() {
        return None;
    }

    let key = match baseline.years {
        0 => "signal.no_earlier_year",
        1 => "signal.one_earlier_year",
        _ => "signal.no_channel",
    };
    Some(say!(
        locale,
        key,
        years = baseline.years,
        needed = FEWEST_YEARS
    ))
}

/// A sentence for each of a period's signals, and one more if it has no channel.
pub fn reasons(situation: &Situation, judgement: &Judgement, locale: Locale) -> Vec<String> {
    let mut reasons: Vec<String> = judgement
        .signals
        .iter()
        .map(|signal| explain(situation, signal, locale))
        .collect();

    if let Some(note) = no_channel(judgement.baseline, locale) {
        reasons.push(note);
    }
    reasons
}

/// How a region's level and direction go together, which period its status is for, and why it has it.
pub fn story(situation: &Situation, standing: &Standing, locale: Locale) -> Vec<String> {
    let mut story = Vec::from_iter(standings::course(standing, locale));
    story.extend(unfinished::of_verdict(situation, standing, locale));
    story.extend(reasons(situation, &standing.judgement, locale));
    story
}

/// How the expected count and its threshold are made. `None` if no region has them.
pub fn expected_method(situation: &Situation, locale: Locale) -> Option<String> {
    let strictness = situation.rules.iter().find_map(|rule| match rule.test {
        Test::AboveExpected(strictness) => Some(strictness),
        _ => None,
    })?;

    let mut standings = situation.standings().into_iter();
    let key = if standings.any(|standing| standing.judgement.expected.is_some()) {
        "cases.expected_method"
    } else {
        "cases.no_expected"
    };
    Some(say!(
        locale,
        key,
        chance = locale.percent(strictness.chance)
    ))
}

/// How the endemic channel is made, and which years were left out of it.
pub fn channel_method(situation: &Situation, locale: Locale) -> String {
    let unit = situation.data.timeline.interval.singular();
    let method = say!(
        locale,
        "cases.channel_method",
        unit = unit,
        needed = FEWEST_YEARS
    );

    let excluded = &situation.criteria.exclude_years;
    if excluded.is_empty() {
        return method;
    }

    let years = listing(excluded.iter().map(i16::to_string));
    format!("{method} {}", say!(locale, "cases.excluded", years = years))
}

/// Every region's signals in the last period, and then those of the whole in all periods.
pub fn overview(situation: &Situation, whole: &History, locale: Locale) -> Vec<Block> {
    let mut tables = Vec::new();
    let mut printed_periods = PRINTED_PERIODS;

    if situation.has_several_regions() {
        let most = locale.is_typeset().then_some(PRINTED_REGIONS);
        tables.push(current(situation, most, locale));
        printed_periods = PRINTED_PERIODS_BESIDE_REGIONS;
    }

    let most = locale.is_typeset().then_some(printed_periods);
    tables.push(latest_first(situation, whole, most, locale));
    tables.into_iter().flatten().collect()
}

/// All of a region's signals, the latest first. `None` if it has had none.
pub fn history(situation: &Situation, history: &History, locale: Locale) -> Option<Block> {
    latest_first(situation, history, None, locale)
}

/// The regions' signals in the last period, in the order of the ranking.
fn current(situation: &Situation, most: Option<usize>, locale: Locale) -> Option<Block> {
    let rows = situation
        .ranked
        .iter()
        .filter_map(|standing| row(situation, standing.region, &standing.judgement, locale));
    table(locale.word("caption.signals_now"), rows, most, locale)
}

/// One region's signals, going back in time.
fn latest_first(
    situation: &Situation,
    history: &History,
    most: Option<usize>,
    locale: Locale,
) -> Option<Block> {
    let name = name(&situation.data, situation.region(history.region), locale);
    let caption = say!(locale, "caption.signal_history", name = name);

    let rows = history
        .periods
        .iter()
        .rev()
        .filter_map(|judgement| row(situation, history.region, judgement, locale));
    table(caption, rows, most, locale)
}

/// The cells of one region in one period. `None` if no rule fired.
fn row(
    situation: &Situation,
    region: Option<usize>,
    judgement: &Judgement,
    locale: Locale,
) -> Option<Vec<String>> {
    let status = match judgement.level()? {
        Level::Act => Status::Act,
        Level::Watch => Status::Watch,
    };

    // A file's only region needs no name, and the table drops the empty column.
    let name = if situation.has_several_regions() {
        name(&situation.data, situation.region(region), locale)
    } else {
        String::new()
    };

    Some(vec![
        name,
        situation.data.timeline.code(judgement.at),
        standings::status(status, locale),
        reasons(situation, judgement, locale).join(" "),
    ])
}

/// A table of signals, whose caption says so if it has only the first `most` rows. `None` without
/// rows.
fn table(
    mut caption: String,
    mut rows: impl Iterator<Item = Vec<String>>,
    most: Option<usize>,
    locale: Locale,
) -> Option<Block> {
    let shown: Vec<_> = rows.by_ref().take(most.unwrap_or(usize::MAX)).collect();
    if shown.is_empty() {
        return None;
    }

    if rows.next().is_some() {
        caption.push(' ');
        caption += &say!(locale, "caption.signals_part", shown = shown.len());
    }

    let table = Table::new(caption)
        .words(locale, &["column.region"])
        .numbers(locale, &["column.period"])
        .words(locale, &["column.status", "column.why"]);
    Some(table.rows(shown))
}
