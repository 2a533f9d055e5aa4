//! A fit: its estimates, how well it follows the data, and what it cannot tell.

use super::{described_parameter, wandering};
use crate::{
    analysis::fit::{Doubt, Fitted},
    base::{
        bounds::Bounds,
        text::{Label, Lang, Locale, say},
    },
    model::Usual,
    scenario::Scenario,
    study::fitting::{Fitting, Provenance},
    view::{
        Block, Cell, KeyNumber, Table,
        cases::{charts, reading, unfinished},
        chart::{Ink, Mark, Point, Slice},
    },
};

/// The band is light, so that the line and the dots stand out on it.
const BAND_SHADE: f64 = 0.2;

/// All that there is to say about a fit.
pub fn blocks(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<Block> {
    let mut blocks = findings(scenario, fitting, locale);

    // In a report, the other sections would seem to use the estimates.
    if locale.is_typeset() && !fitting.is_recalled {
        blocks.push(Block::Paragraph(locale.word("fit.unsaved")));
    }
    blocks
}

/// The same, for a page on which everything rests on the fit.
pub fn findings(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<Block> {
    let wandering = fitting.fit.wandering.as_ref();
    let mut notes = doubts(scenario, fitting, locale);
    notes.push(locale.word(if wandering.is_some() {
        "fit.method_shocks"
    } else {
        "fit.method"
    }));

    let mut blocks = vec![
        Block::Finding(verdict(fitting, locale)),
        estimates(scenario, fitting, locale),
        Block::Keys(key_numbers(scenario, fitting, locale)),
        Block::Bullets(notes),
        counts_figure(fitting, locale),
        residuals_figure(fitting, locale),
    ];
    if let Some(wandering) = wandering {
        blocks.push(wandering::path(fitting, wandering, locale));
        blocks.push(wandering::state(scenario, wandering, locale));
    }
    blocks
}

/// Every reason to be careful: a poor fit, the doubts, and what was odd in the case file.
pub fn warnings(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<String> {
    let mut warnings = Vec::new();
    if fitting.fit.quality.is_poor() {
        warnings.push(verdict(fitting, locale));
    }

    warnings.extend(doubts(scenario, fitting, locale));
    warnings.extend(reading::sentences(&fitting.data.account.warnings, locale));
    warnings
}

/// The source, the verdict and the doubts in both languages, for a saved scenario to carry.
pub fn provenance(scenario: &Scenario, fitting: &Fitting) -> Provenance {
    let english = Locale::terminal(Lang::En);
    let indonesian = Locale::terminal(Lang::Id);

    let source = Label {
        en: say!(english, "fit.source", name = fitting.data.name()),
        id: say!(indonesian, "fit.source", name = fitting.data.name()),
    };

    let mut notes = vec![Label {
        en: verdict(fitting, english),
        id: verdict(fitting, indonesian),
    }];
    let in_english = doubts(scenario, fitting, english);
    let in_indonesian = doubts(scenario, fitting, indonesian);
    for (en, id) in in_english.into_iter().zip(in_indonesian) {
        notes.push(Label { en, id });
    }

    if fitting.fit.wandering.is_some() {
        notes.push(Label {
            en: english.word("fit.runs_without_shocks"),
            id: indonesian.word("fit.runs_without_shocks"),
        });
    }

    Provenance { source, notes }
}

/// How much of the counts' variation the model accounts for, and over which periods.
fn verdict(fitting: &Fitting, locale: Locale) -> String {
    let range = fitted_periods(fitting, locale);
    let quality = &fitting.fit.quality;
    let share = locale.percent(quality.explained);
    if fitting.fit.wandering.is_some() {
        return wandering::verdict(fitting, range, locale);
    }

    let key = if quality.is_poor() {
        "fit.poor"
    } else {
        "fit.fair"
    };
    say!(locale, key, range = range, share = share)
}

fn fitted_periods(fitting: &Fitting, locale: Locale) -> String {
    let periods = fitting.periods();
    let ends = Bounds::new(periods.start, periods.end - 1);
    locale.interval(ends.map(|at| fitting.data.timeline.name(at, locale)))
}

/// Which of the file's counts were fitted.
pub fn span(fitting: &Fitting, locale: Locale) -> String {
    let key = if fitting.left_out() > 0 {
        "fit.span_latest"
    } else {
        "fit.span"
    };
    say!(locale, key, range = fitted_periods(fitting, locale))
}

/// What weakens the fit: first for each parameter, and then as a whole.
fn doubts(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<String> {
    let fit = &fitting.fit;
    let mut doubts: Vec<String> = fit
        .parameters
        .iter()
        .filter_map(|fitted| doubt_about(scenario, fitted, locale))
        .collect();

    for pair in fit.wandering.iter().flat_map(|own| &own.entangled) {
        let [first, second] = pair.map(|own| described_parameter(scenario, own, locale));
        doubts.push(say!(
            locale,
            "fit.entangled",
            first = first,
            second = second
        ));
    }

    // The method, the errors and the search.
    if let Some(obstacle) = fitting.obstacle {
        doubts.push(say!(
            locale,
            "fit.without_shocks",
            reason = obstacle.reason()
        ));
    }
    if fit.quality.has_runs() {
        let correlation = locale.decimals(fit.quality.autocorrelation, 2);
        doubts.push(say!(locale, "fit.runs", correlation = correlation));
    }
    if !fit.has_converged {
        doubts.push(say!(locale, "fit.unconverged"));
    }
    if let Some(starts) = fit.starts.filter(|starts| starts.is_lone()) {
        doubts.push(say!(locale, "fit.lone_start", count = starts.all));
    }

    // The data.
    doubts.extend(wandering::false_zeros(fitting, locale));
    doubts.extend(unfinished::left_out(&fitting.data, &fitting.ending, locale));
    if fitting.left_out() > 0 && scenario.clock.now.is_some() {
        doubts.push(span(fitting, locale));
    } else if fitting.left_out() > 0 {
        doubts.push(say!(locale, "fit.left_out", count = fitting.left_out()));
    }
    if let Some(start) = fitting.assumed_start {
        doubts.push(say!(locale, "fit.assumed_start", date = start));
    }
    doubts
}

/// Why one estimate should not be taken at its word, if there is a reason.
fn doubt_about(scenario: &Scenario, fitted: &Fitted, locale: Locale) -> Option<String> {
    let key = match fitted.doubt()? {
        Doubt::Unidentified => "fit.unidentified",
        Doubt::OnBound => "fit.on_bound",
        Doubt::OpenBelow => "fit.open_below",
        Doubt::OpenAbove => "fit.open_above",
    };

    let name = described_parameter(scenario, fitted.parameter, locale);
    Some(say!(locale, key, name = name))
}

/// The table of the fitted parameters.
fn estimates(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Block {
    let interval = |ends: Bounds| locale.interval(ends.map(|end| locale.significant(end, 3)));

    let mut rows = Vec::new();
    for fitted in &fitting.fit.parameters {
        let parameter = &scenario.parameters[fitted.parameter];
        let label = parameter.label.as_ref();
        rows.push([
            Cell::name(parameter.name()),
            label.map_or("", |label| label.get(locale.lang)).into(),
            locale.number(fitted.estimate.value).into(),
            interval(fitted.estimate.bounds()).into(),
            interval(fitted.range).into(),
        ]);
    }

    let caption = if fitting.fit.wandering.is_some() {
        "caption.estimates_shocks"
    } else {
        "caption.estimates"
    };
    Table::new(locale.word(caption))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(
            locale,
            &["column.estimate", "column.interval", "column.range"],
        )
        .rows(rows)
}

/// R0 with its interval, the AIC and the dispersion.
fn key_numbers(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<KeyNumber> {
    let mut numbers = Vec::new();
    if let Some(r0) = fitting.r0 {
        let key = if scenario.has_frozen_r0() {
            "key.fitted_r0_frozen"
        } else {
            match scenario.span_of_r0() {
                None => "key.fitted_r0",
                Some(Usual::AverageYear) => "key.fitted_r0_average_year",
                Some(Usual::WholeSpan) => "key.fitted_r0_span",
            }
        };
        let range = locale.interval(r0.bounds().map(|end| locale.ratio(end)));
        numbers.push(KeyNumber {
            value: locale.ratio(r0.value),
            label: say!(locale, key, range = range),
        });
    }

    let quality = &fitting.fit.quality;
    numbers.push(KeyNumber {
        value: locale.decimals(quality.aic, 1),
        label: locale.word("key.aic"),
    });
    numbers.push(KeyNumber {
        value: locale.significant(quality.score.dispersion, 3),
        label: locale.word("key.dispersion"),
    });
    if let Some(wandering) = &fitting.fit.wandering {
        numbers.push(wandering::size(wandering, locale));
    }
    numbers
}

/// The reported counts, against the model's mean and the band of counts that it expects.
pub fn counts_figure(fitting: &Fitting, locale: Locale) -> Block {
    let Fitting { data, fit, .. } = fitting;
    let unit = data.timeline.interval.singular();
    let title = say!(locale, "chart.cases_per", name = data.name(), unit = unit);

    let slices = places(fitting).zip(&fit.band);
    let band = Mark::band(slices.map(|(x, &y)| Slice { x, y }));
    let means = places(fitting).zip(&fit.means);
    let model = Mark::line(means.map(|(x, &y)| Point::new(x, y)));
    let reported = dots(fitting, &fitting.observations.counts);

    let caption = if fit.wandering.is_some() {
        "caption.fit_ahead"
    } else {
        "caption.fit"
    };
    charts::over(&data.timeline, &fitting.periods(), title, locale)
        .shaded(locale.word("chart.predicted"), Ink::Blue, BAND_SHADE, band)
        .with(locale.word("chart.model"), Ink::Blue, model)
        .with(locale.word("chart.reported"), Ink::Black, reported)
        .figure(locale.word(caption))
}

/// The residuals, around a line at zero.
fn residuals_figure(fitting: &Fitting, locale: Locale) -> Block {
    let has_shocks = fitting.fit.wandering.is_some();
    let title = locale.word(if has_shocks {
        "chart.misses"
    } else {
        "chart.residuals"
    });
    let zero = Mark::line(places(fitting).map(|x| Point::new(x, 0.0)));

    charts::over(&fitting.data.timeline, &fitting.periods(), title, locale)
        .with("", Ink::Grey, zero)
        .with("", Ink::Black, dots(fitting, &fitting.fit.residuals))
        .figure(locale.word("caption.residuals"))
}

/// A dot for each fitted period that has a value.
fn dots(fitting: &Fitting, values: &[Option<f64>]) -> Mark {
    let pairs = places(fitting).zip(values);
    Mark::dots(pairs.filter_map(|(x, &y)| Some(Point::new(x, y?))))
}

/// Where each fitted period lies on a chart's axis of time.
fn places(fitting: &Fitting) -> impl Iterator<Item = f64> {
    fitting.periods().map(|period| period as f64)
}
