//! The growth and the Rt of a series.

use super::{charts, names::name, seasons, standings, unfinished};
use crate::{
    base::{
        bounds::Estimate,
        text::{Locale, say},
    },
    cases::{Dataset, Interval, Region, Timeline},
    study::{Estimates, Estimation, Phase, Timing},
    surveillance::{
        growth::{FEWEST_POINTS, Trend},
        rt::Rt,
        take_off::TakeOff,
    },
    view::{Block, Table, section},
};

/// A table lists this many of the latest rising phases, or of the latest values of Rt.
const LISTED: usize = 12;
/// The years that the chart of Rt shows.
const CHARTED_YEARS: usize = 5;

/// What `estimate` prints: a section on growth, with the regions at its end, and one on seasons.
pub fn blocks(data: &Dataset, estimation: &Estimation, locale: Locale) -> Vec<Block> {
    let whole = &estimation.whole;

    let mut on_growth = Vec::from_iter(
        unfinished::left_out(data, &estimation.ending, locale).map(Block::Paragraph),
    );
    on_growth.extend(growth(data, &data.sum, whole, estimation.timing, locale));
    if !whole.rt.is_empty() {
        on_growth.push(rt_table(&data.timeline, &whole.rt, locale));
    }
    if !estimation.regions.is_empty() {
        on_growth.push(region_table(data, &estimation.regions, locale));
    }

    let on_seasons = seasons::blocks(&data.timeline, whole, locale);

    let mut blocks = section(locale.word("section.growth"), on_growth);
    blocks.extend(section(locale.word("section.season"), on_seasons));
    blocks
}

/// A series' growth now and in its rising phases, its Rt, and how they were estimated. Nothing if
/// it is too short for a rate.
pub fn growth(
    data: &Dataset,
    region: &Region,
    estimates: &Estimates,
    timing: Timing,
    locale: Locale,
) -> Vec<Block> {
    let timeline = &data.timeline;
    if timeline.periods.len() < FEWEST_POINTS {
        return Vec::new();
    }

    let name = name(data, region, locale);
    let direction = standings::direction(estimates.direction, locale);
    let course = say!(locale, "course.plain", direction = direction);
    let mut blocks = vec![
        Block::Paragraph(format!("{name}: {course} {}", now(data, estimates, locale))),
        phase_table(timeline, &estimates.phases, locale),
    ];

    if let Some(chart) = charts::rt(data, region, &estimates.rt, CHARTED_YEARS, locale) {
        blocks.push(chart.figure(locale.word("caption.rt")));
    }
    blocks.push(Block::Paragraph(method(timeline.interval, timing, locale)));

    if let Some(found) = estimates.take_off
        && timing.generation.is_resolved()
    {
        blocks.push(Block::Paragraph(take_off(timeline.interval, found, locale)));
    }
    blocks
}

/// How cases are changing at the end of the series, and Rt there.
pub(super) fn now(data: &Dataset, estimates: &Estimates, locale: Locale) -> String {
    let growth = recent_growth(data.timeline.interval, estimates, locale);
    let Some(rt) = estimates.current_rt else {
        return growth;
    };

    let is_unconfirmed = |own: Estimate| {
        estimates.direction.trend == Trend::Unclear && (own.lower > 1.0 || own.upper < 1.0)
    };
    let rt = match rt.reliable() {
        Some(estimate) if is_unconfirmed(estimate) => {
            say!(
                locale,
                "growth.rt_unconfirmed",
                value = reproduction(estimate, locale)
            )
        }
        Some(estimate) => say!(locale, "growth.rt", value = reproduction(estimate, locale)),
        None if rt.has_too_few_cases => locale.word("growth.rt_few"),
        None => locale.word("growth.rt_early"),
    };
    format!("{growth} {rt}")
}

/// The change in each of the last few periods, as a percentage.
fn recent_growth(interval: Interval, estimates: &Estimates, locale: Locale) -> String {
    let Some(Phase { growth, .. }) = estimates.recent else {
        return locale.word("growth.unknown");
    };

    let change = with_interval(growth.change(), locale, |share| {
        let sign = if share > 0.0 { "+" } else { "" };
        format!("{sign}{}", locale.percent(share))
    });

    say!(
        locale,
        "growth.now",
        span = interval.span(growth.periods()),
        change = change,
        unit = interval.singular()
    )
}

/// The latest rising phases, or a sentence that there are none.
fn phase_table(timeline: &Timeline, phases: &[Phase], locale: Locale) -> Block {
    if phases.is_empty() {
        return Block::Paragraph(locale.word("growth.no_phase"));
    }

    let key = if phases.len() > LISTED {
        "caption.phases_latest"
    } else {
        "caption.phases"
    };
    let interval = timeline.interval;
    let caption = say!(
        locale,
        key,
        unit = interval.singular(),
        units = interval.plural()
    );

    let rows = latest(phases).iter().map(|Phase { growth, r0 }| {
        [
            timeline.code(growth.first),
            timeline.code(growth.last),
            locale.count(growth.cases),
            with_interval(growth.rate, locale, |rate| locale.significant(rate, 2)),
            locale.significant(growth.doubling_time(), 2),
            r0.map_or(String::new(), |r0| reproduction(r0, locale)),
        ]
    });

    Table::new(caption)
        .words(locale, &["column.from", "column.until"])
        .numbers(
            locale,
            &["column.cases", "column.growth", "column.doubling"],
        )
        .numbers_under(["R0"])
        .rows(rows)
}

/// The latest values of Rt.
fn rt_table(timeline: &Timeline, estimates: &[Rt], locale: Locale) -> Block {
    let rows = latest(estimates).iter().map(|rt| {
        let value = match rt.reliable() {
            Some(estimate) => reproduction(estimate, locale),
            None => standings::rt(Some(*rt), locale),
        };
        [timeline.code(rt.at), value]
    });

    Table::new(locale.word("caption.rt_table"))
        .words(locale, &["column.period"])
        .numbers_under(["Rt"])
        .rows(rows)
}

/// Each region's trend and Rt in the last period.
fn region_table(data: &Dataset, regions: &[Estimates], locale: Locale) -> Block {
    let rows = data.regions.iter().zip(regions).map(|(region, estimates)| {
        [
            name(data, region, locale),
            standings::direction(estimates.direction, locale),
            standings::rt(estimates.current_rt, locale),
        ]
    });

    Table::new(String::new())
        .words(locale, &["column.region", "column.trend"])
        .numbers_under(["Rt"])
        .rows(rows)
}

/// How Rt was estimated, or why it could not be.
fn method(interval: Interval, timing: Timing, locale: Locale) -> String {
    let generation = timing.generation;
    if !generation.is_resolved() {
        return locale.word("growth.too_coarse");
    }

    let key = if generation.outlasts_a_period() {
        "growth.method"
    } else {
        "growth.method_coarse"
    };
    let days = generation.in_steps(interval.days());
    let window = interval.span(timing.window);
    say!(locale, key, mean = days.mean, sd = days.sd, window = window)
}

/// The Bima study's estimate, with the warning that goes with it.
fn take_off(interval: Interval, found: TakeOff, locale: Locale) -> String {
    say!(
        locale,
        "growth.take_off",
        span = interval.span(found.periods),
        intercept = locale.significant(found.intercept, 3),
        rate = locale.significant(found.rate, 5),
        fit = locale.decimals(100.0 * found.r_squared, 2),
        r0 = locale.ratio(found.r0)
    )
}

/// The end of a list, as far as a table shows it.
fn latest<T>(items: &[T]) -> &[T] {
    &items[items.len().saturating_sub(LISTED)..]
}

/// A reproduction number with its interval: "1.25 (1.10 to 1.41)".
fn reproduction(estimate: Estimate, locale: Locale) -> String {
    with_interval(estimate, locale, |value| locale.decimals(value, 2))
}

/// A value, and its interval in brackets, each number as `show` writes it.
fn with_interval(estimate: Estimate, locale: Locale, show: impl Fn(f64) -> String) -> String {
    let value = show(estimate.value);
    let interval = locale.interval(estimate.bounds().map(show));
    format!("{value} ({interval})")
}
