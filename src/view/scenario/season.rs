//! A model with repeating rates: when transmission can grow, and the stability of its orbit.

use super::wording::time_axis;
use crate::{
    analysis::{Eigenvalue, Season},
    base::{
        bounds::Bounds,
        text::{Locale, listing, say},
    },
    expr::print::rounded,
    model::Usual,
    scenario::Scenario,
    view::{
        Block, Table,
        chart::{Chart, Ink},
    },
};

/// A period within this many days of a year is told in months of the calendar.
const YEAR: Bounds = Bounds::new(360.0, 366.0);

/// With more stretches of growth than this, a sentence only counts them.
const MOST_STRETCHES: usize = 3;

/// A table lists no more multipliers of each kind than this.
const MULTIPLIER_LIMIT: usize = 12;

/// A time of the period: its month if the period is a year of a calendar, or else "day 36".
pub fn moment(scenario: &Scenario, period: f64, time: f64, locale: Locale) -> String {
    let clock = &scenario.clock;
    match clock.date_at(time) {
        Some(date) if is_calendar_year(scenario, period) => locale.month(date.month()).to_owned(),
        _ => locale.say(&clock.unit.moment(time)),
    }
}

fn is_calendar_year(scenario: &Scenario, period: f64) -> bool {
    let clock = &scenario.clock;
    clock.start.is_some() && YEAR.contains(period * clock.unit.days())
}

/// "over all seasons", or what stands in for a measured series.
pub fn over(usual: Option<Usual>, locale: Locale) -> String {
    locale.word(match usual {
        None => "season.over_all",
        Some(Usual::AverageYear) => "season.over_average_year",
        Some(Usual::WholeSpan) => "season.over_span",
    })
}

/// "365 days".
pub fn period(scenario: &Scenario, period: f64, locale: Locale) -> String {
    let unit = scenario.clock.unit;
    locale.say(&unit.span(rounded(period, 5)))
}

/// Says at which times a few cases can multiply.
pub fn when(scenario: &Scenario, season: &Season, locale: Locale) -> String {
    let stretches = season.growing();
    let length = season.orbit.period();
    let period = period(scenario, length, locale);

    if stretches.is_empty() {
        let is_above = season.frozen_range().is_some_and(|range| range.lower > 1.0);
        let is_span = season.usual == Some(Usual::WholeSpan);

        return locale.word(match (is_above, is_span) {
            (true, false) => "season.always",
            (false, false) => "season.never",
            (true, true) => "season.always_in_span",
            (false, true) => "season.never_in_span",
        });
    }
    if stretches.len() > MOST_STRETCHES {
        return say!(
            locale,
            "season.often",
            count = stretches.len(),
            period = period
        );
    }

    let stretches = listing(stretches.into_iter().map(|stretch| {
        let ends = stretch.map(|time| moment(scenario, length, time, locale));
        say!(locale, "season.stretch", from = ends.lower, to = ends.upper)
    }));
    let key = if is_calendar_year(scenario, length) {
        "season.when_yearly"
    } else {
        "season.when"
    };
    say!(locale, key, stretches = stretches, period = period)
}

/// How R0 is found where rates repeat, and the frozen values beside it.
pub fn threshold(scenario: &Scenario, season: &Season, locale: Locale) -> Vec<Block> {
    let method = say!(
        locale,
        "season.method",
        period = period(scenario, season.orbit.period(), locale),
        r0 = locale.significant(season.r0, 4)
    );

    let range = season.frozen_range().unwrap_or_default();
    let range = locale.interval(range.map(|end| locale.ratio(end)));
    let frozen = say!(locale, "season.frozen", range = range);

    let ends = [0.0, season.orbit.period()];
    let chart = Chart::new(locale.word("chart.frozen_r0"), time_axis(scenario, locale))
        .line("", Ink::Grey, &ends, &[1.0, 1.0])
        .line(
            locale.word("chart.frozen_r0"),
            Ink::Blue,
            &season.times,
            &season.frozen,
        )
        .line("R0", Ink::Red, &ends, &[season.r0, season.r0]);

    // Series must be made to repeat before the method can say that the rates do.
    let usual = scenario.span_of_r0().map(|own| locale.say(&own.remark()));
    let sentences: Vec<String> = usual.into_iter().chain([method, frozen]).collect();

    vec![
        Block::Paragraph(sentences.join(" ")),
        chart.figure(locale.word("caption.frozen_r0")),
    ]
}

/// The Floquet multipliers of the orbit without infection, and what they say.
pub fn stability(scenario: &Scenario, season: &Season, locale: Locale) -> Vec<Block> {
    let period = period(scenario, season.orbit.period(), locale);
    let mut blocks = vec![Block::Paragraph(say!(
        locale,
        "season.orbit",
        period = &period
    ))];

    let mut rows = Vec::new();
    for (key, multipliers) in [
        ("season.of_infection", &season.of_infection),
        ("season.of_populations", &season.of_populations),
    ] {
        let shown = multipliers.iter().take(MULTIPLIER_LIMIT);
        rows.extend(shown.map(|value| multiplier_row(locale.word(key), value, locale)));
    }
    if !rows.is_empty() {
        blocks.push(
            Table::new(locale.word("caption.multipliers"))
                .words(locale, &["column.compartment"])
                .numbers(locale, &["column.real", "column.imaginary"])
                .rows(rows),
        );
    }

    if let Some(multiplier) = season.multiplier() {
        let key = if season.r0 > 1.0 {
            "season.unstable"
        } else {
            "season.stable"
        };
        let factor = locale.significant(multiplier, 3);
        blocks.push(Block::Paragraph(say!(
            locale,
            key,
            factor = factor,
            period = &period
        )));
    }
    blocks
}

fn multiplier_row(kind: String, value: &Eigenvalue, locale: Locale) -> [String; 3] {
    [
        kind,
        locale.significant(value.re, 3),
        locale.significant(value.im, 3),
    ]
}
