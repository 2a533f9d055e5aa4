//! Bands and intervals from doubt about the parameters.

use super::{summary::people, time_axis};
use crate::{
    base::{
        stats::old_central_95,
        text::{Locale, listing, say},
    },
    expr::print::rounded,
    scenario::Scenario,
    study::{
        Study,
        uncertainty::{Bands, DRAWS, R0Spread},
    },
    view::{
        Block, Table,
        chart::{Chart, Figure, Ink, Mark},
    },
};

pub fn r0_sentence(scenario: &Scenario, spread: R0Spread, locale: Locale) -> String {
    let key = if scenario.system.depends_on_time() {
        "doubt.r0_frozen"
    } else {
        "doubt.r0"
    };
    say!(
        locale,
        key,
        range = locale.old_interval(spread.interval.map(|r0| locale.ratio(r0))),
        share = locale.percent(spread.above_one),
        draws = DRAWS as usize
    )
}

pub fn banded(chart: Chart, bands: &Bands, columns: &[usize], locale: Locale) -> Chart {
    chart.shaded(
        locale.word("chart.draws_90"),
        Ink::Blue,
        0.18,
        Mark::old_band(bands.band(columns, 0.05)),
    )
}

pub fn cases_sentence(scenario: &Scenario, bands: &Bands, locale: Locale) -> Option<String> {
    let range = old_central_95(bands.courses.iter().map(|course| course.cases()))
        .map(|cases| people(scenario, rounded(cases, 3), locale));
    scenario
        .model()
        .cases
        .as_ref()
        .map(|_| say!(locale, "doubt.cases", range = locale.old_interval(range)))
}

pub fn blocks(study: &Study, bands: &Bands, r0: Option<R0Spread>, locale: Locale) -> Vec<Block> {
    let (scenario, model, curve) = (&*study.scenario, study.scenario.model(), &study.curve);
    let is_fitted = |parameter: &usize| {
        scenario
            .fit
            .iter()
            .flat_map(|fit| &fit.draws)
            .any(|(own, _)| own == parameter)
    };
    let (fitted, ranged): (Vec<usize>, Vec<usize>) = bands
        .design
        .parameters
        .iter()
        .partition(|parameter| is_fitted(parameter));
    let sources = [("doubt.ranged", ranged), ("doubt.fitted", fitted)]
        .into_iter()
        .filter(|(_, parameters)| !parameters.is_empty());
    let sources = sources.map(|(key, parameters)| {
        say!(
            locale,
            key,
            names = listing(parameters.iter().map(|at| scenario.parameters[*at].name()))
        )
    });
    let text: Vec<String> = sources
        .chain([locale.word("doubt.limits")])
        .chain(r0.map(|spread| r0_sentence(scenario, spread, locale)))
        .collect();
    let chart = |(title, columns): (&'static str, Vec<usize>)| {
        banded(
            Chart::new(locale.word(title), time_axis(scenario, locale)),
            bands,
            &columns,
            locale,
        )
        .shaded(
            locale.word("chart.draws_50"),
            Ink::Blue,
            0.42,
            Mark::old_band(bands.band(&columns, 0.25)),
        )
        .line(
            locale.word("chart.own_values"),
            Ink::Blue,
            &curve.times,
            &curve.total(&columns),
        )
    };
    let series = [
        ("chart.infected_people", model.infected_people()),
        (
            "chart.cumulative_cases",
            model.cases.iter().map(|_| model.size()).collect(),
        ),
    ];
    let charts: Vec<Chart> = series
        .into_iter()
        .filter(|(_, columns)| !columns.is_empty())
        .map(chart)
        .collect();
    let over =
        |of: fn(&crate::simulate::Course) -> f64| old_central_95(bands.courses.iter().map(of));
    let counts = |value: f64, range: [f64; 2]| {
        (
            people(scenario, value, locale),
            range.map(|end| people(scenario, rounded(end, 3), locale)),
        )
    };
    let rows = [
        (
            "column.cases",
            curve
                .outcome
                .cases
                .map(|cases| counts(cases, over(|course| course.cases()))),
        ),
        (
            "chart.infected_peak",
            curve
                .outcome
                .peak
                .map(|peak| counts(peak.value, over(|course| course.peak.value))),
        ),
        (
            "doubt.peak_time",
            curve.outcome.peak.map(|peak| {
                (
                    locale.significant(peak.time, 3),
                    over(|course| course.peak.time).map(|time| locale.significant(time, 3)),
                )
            }),
        ),
    ];
    let rows = rows.into_iter().filter_map(|(key, found)| {
        found.map(|(value, range)| {
            [
                say!(locale, key, unit = scenario.clock.unit.singular()),
                value,
                locale.old_interval(range),
            ]
        })
    });
    let table = Table::new(String::new())
        .words(locale, &["column.quantity"])
        .numbers(locale, &["column.value", "column.draws_95"])
        .rows(rows);
    let drawn = (!charts.is_empty()).then(|| {
        [
            table,
            Block::Figure(Figure {
                caption: locale.word("caption.bands"),
                charts,
            }),
        ]
    });
    [Block::Paragraph(text.join(" "))]
        .into_iter()
        .chain(drawn.into_iter().flatten())
        .collect()
}
