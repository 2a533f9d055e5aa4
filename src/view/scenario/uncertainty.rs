//! Bands and intervals from doubt about the parameters.

use super::{fan::FanBand, people, time_axis, wording::parameter_names};
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    expr::print::rounded,
    scenario::Scenario,
    study::{
        Study,
        uncertainty::{Bands, DRAWS, R0Spread},
    },
    view::{
        Block, Table,
        chart::{Chart, Figure, Ink},
    },
};

/// The significant digits of an interval's ends, and of the time of the peak.
const DIGITS: usize = 3;

/// The section on uncertainty: what was drawn, and what that does to the results.
pub fn blocks(study: &Study, bands: &Bands, r0: Option<R0Spread>, locale: Locale) -> Vec<Block> {
    let scenario = &*study.scenario;

    let mut sentences = source_sentences(scenario, bands, locale);
    sentences.push(locale.word("doubt.limits"));
    if let Some(spread) = r0 {
        sentences.push(r0_sentence(scenario, spread, locale));
    }
    let mut blocks = vec![Block::Paragraph(sentences.join(" "))];

    // A model with neither infected people nor cases has nothing more to show.
    let charts = charts(study, bands, locale);
    if !charts.is_empty() {
        let caption = locale.word("caption.bands");
        blocks.push(table(study, bands, locale));
        blocks.push(Block::Figure(Figure { caption, charts }));
    }
    blocks
}

/// Says where R0 lies over the draws, and how often it is above 1.
pub fn r0_sentence(scenario: &Scenario, spread: R0Spread, locale: Locale) -> String {
    let key = if scenario.has_frozen_r0() {
        "doubt.r0_frozen"
    } else {
        "doubt.r0"
    };

    say!(
        locale,
        key,
        range = locale.interval(spread.middle_95.map(|r0| locale.ratio(r0))),
        share = locale.percent(spread.above_one),
        draws = DRAWS as usize
    )
}

/// Says how many cases there could be. `None` if the model counts none.
pub fn cases_sentence(scenario: &Scenario, bands: &Bands, locale: Locale) -> Option<String> {
    scenario.model().cases.as_ref()?;

    let range = range_of_people(scenario, bands.cases(), locale);
    Some(say!(locale, "doubt.cases", range = range))
}

/// Adds the band of nine draws in ten, for the sum of these columns, to a chart.
pub fn banded(chart: Chart, bands: &Bands, columns: &[usize], locale: Locale) -> Chart {
    let label = locale.word("chart.draws_90");
    with_band(chart, FanBand::MIDDLE_90, label, bands, columns)
}

/// The chart with one more band, if the draws have kept these columns.
fn with_band(
    chart: Chart,
    band: FanBand,
    label: String,
    bands: &Bands,
    columns: &[usize],
) -> Chart {
    match bands.band(columns, band.tail) {
        Some(ranges) => band.draw(chart, label, &bands.times, ranges),
        None => chart,
    }
}

/// Names the parameters that were drawn from their ranges, and those that a fit drew.
fn source_sentences(scenario: &Scenario, bands: &Bands, locale: Locale) -> Vec<String> {
    let mut ranged = Vec::new();
    let mut fitted = Vec::new();
    for parameter in &bands.design.parameters {
        let own = &scenario.parameters[*parameter];
        let mut fit_draws = scenario.fit.iter().flat_map(|fit| &fit.saved_draws);
        if fit_draws.any(|draws| draws.parameter == *parameter) {
            fitted.push(own);
        } else {
            ranged.push(own);
        }
    }

    let mut sentences = Vec::new();
    if !ranged.is_empty() {
        sentences.push(say!(
            locale,
            "doubt.ranged",
            names = parameter_names(ranged)
        ));
    }
    if !fitted.is_empty() {
        sentences.push(say!(
            locale,
            "doubt.fitted",
            names = parameter_names(fitted)
        ));
    }
    sentences
}

/// Fans of the people infected and of the cumulative cases, as far as the model has them.
fn charts(study: &Study, bands: &Bands, locale: Locale) -> Vec<Chart> {
    let model = study.scenario.model();
    let mut charts = Vec::new();

    let infected = model.infected_people();
    if !infected.is_empty() {
        let title = locale.word("chart.infected_people");
        charts.push(fan(study, bands, title, &infected, locale));
    }

    // The cases are the column after the last compartment.
    if model.cases.is_some() {
        let title = locale.word("chart.cumulative_cases");
        charts.push(fan(study, bands, title, &[model.size()], locale));
    }
    charts
}

/// The sum of these columns under the scenario's own values, over two bands of the draws.
fn fan(study: &Study, bands: &Bands, title: String, columns: &[usize], locale: Locale) -> Chart {
    let chart = Chart::new(title, time_axis(&study.scenario, locale));
    let chart = banded(chart, bands, columns, locale);

    let label = locale.word("chart.draws_50");
    let chart = with_band(chart, FanBand::MIDDLE_50, label, bands, columns);

    let curve = &study.curve;
    let label = locale.word("chart.own_values");
    chart.line(label, Ink::Blue, &curve.times, &curve.total(columns))
}

/// The cases, the peak and its time: each under the scenario's own values, and over the draws.
fn table(study: &Study, bands: &Bands, locale: Locale) -> Block {
    let scenario = &*study.scenario;
    let outcome = &study.curve.outcome;
    let label = |key: &'static str| say!(locale, key, unit = scenario.clock.unit.singular());
    let time = |time: f64| locale.significant(time, DIGITS);

    let mut rows = Vec::new();
    if let Some(cases) = outcome.cases {
        rows.push([
            label("column.cases"),
            people(scenario, cases, locale),
            range_of_people(scenario, bands.cases(), locale),
        ]);
    }
    if let Some(peak) = outcome.peak {
        rows.push([
            label("chart.infected_peak"),
            people(scenario, peak.value, locale),
            range_of_people(scenario, bands.peak(), locale),
        ]);
        rows.push([
            label("doubt.peak_time"),
            time(peak.time),
            locale.interval(bands.peak_time().map(time)),
        ]);
    }

    Table::new(String::new())
        .words(locale, &["column.quantity"])
        .numbers(locale, &["column.value", "column.draws_95"])
        .rows(rows)
}

/// "1,230 to 4,560".
fn range_of_people(scenario: &Scenario, range: Bounds, locale: Locale) -> String {
    locale.interval(range.map(|end| people(scenario, rounded(end, DIGITS), locale)))
}
