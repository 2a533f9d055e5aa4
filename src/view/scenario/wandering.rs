//! What is said only of a fit with shocks.

use super::model::listed;
use crate::{
    analysis::fit::Wandering,
    base::text::{Locale, listing, say},
    expr::print::rounded,
    scenario::Scenario,
    study::fitting::Fitting,
    view::{
        Block, Cell, KeyNumber, Table,
        cases::charts,
        chart::{Ink, Mark, Point},
    },
};

const BAND_SHADE: f64 = 0.2;

/// How well the counts in a range of periods were predicted, each from the earlier ones.
pub fn verdict(fitting: &Fitting, range: String, locale: Locale) -> String {
    let quality = &fitting.fit.quality;
    let mut sentences = Vec::new();
    if quality.is_poor() {
        sentences.push(locale.word("fit.ahead_poor"));
    }

    let unit = fitting.data.timeline.interval.singular();
    let share = locale.percent(quality.explained);
    sentences.push(say!(
        locale,
        "fit.ahead",
        unit = unit,
        share = share,
        range = range
    ));

    if let Some(ratio) = quality.against_persistence {
        let key = if quality.is_beaten() {
            "fit.ahead_worse"
        } else {
            "fit.ahead_better"
        };
        sentences.push(say!(
            locale,
            key,
            share = locale.percent((ratio - 1.0).abs())
        ));
    }
    sentences.join(" ")
}

/// Names the periods whose zeros were not believed, if there are any.
pub fn false_zeros(fitting: &Fitting, locale: Locale) -> Option<String> {
    let periods = &fitting.fit.wandering.as_ref()?.false_zeros;
    let names = periods
        .iter()
        .map(|at| fitting.data.timeline.name(fitting.first + at, locale));
    (!periods.is_empty()).then(|| say!(locale, "fit.false_zeros", periods = listing(names)))
}

/// How large the shocks are.
pub fn size(wandering: &Wandering, locale: Locale) -> KeyNumber {
    let range = locale.interval(wandering.shock.bounds().map(|end| locale.decimals(end, 2)));
    KeyNumber {
        value: locale.decimals(wandering.shock.value, 2),
        label: say!(
            locale,
            "key.shock",
            range = range,
            share = locale.percent(wandering.persistence.value)
        ),
    }
}

/// The factor on transmission in each period, around a line at 1.
pub fn path(fitting: &Fitting, wandering: &Wandering, locale: Locale) -> Block {
    let periods = fitting.periods();
    let factor = |at: usize| wandering.path[at - periods.start];
    let usual = [periods.start, periods.end - 1].map(|at| Point::new(at as f64, 1.0));

    let band = charts::band(&periods, |at| Some(factor(at).bounds()));
    charts::over(
        &fitting.data.timeline,
        &periods,
        locale.word("chart.transmission"),
        locale,
    )
    .shaded(locale.word("column.interval"), Ink::Blue, BAND_SHADE, band)
    .with("", Ink::Grey, Mark::line(usual))
    .with(
        locale.word("column.median"),
        Ink::Blue,
        charts::line(&periods, |at| Some(factor(at).value)),
    )
    .figure(locale.word("caption.transmission"))
}

/// Each compartment at the end of the data.
pub fn state(scenario: &Scenario, wandering: &Wandering, locale: Locale) -> Block {
    let model = scenario.model();
    let number = |value: f64| locale.significant(rounded(value, 2), 2);

    let rows = wandering
        .state
        .iter()
        .enumerate()
        .take(listed(locale))
        .map(|(at, own)| {
            [
                Cell::name(&model.names[at]),
                model.labels[at]
                    .as_ref()
                    .map_or("", |label| label.get(locale.lang))
                    .into(),
                number(own.value).into(),
                locale.interval(own.bounds().map(number)).into(),
            ]
        });
    Table::new(locale.word("caption.last_state"))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(locale, &["column.median", "column.interval"])
        .rows(rows)
}
