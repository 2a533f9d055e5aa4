//! A fit: its estimates, how well it follows the data, and what it cannot tell.

use std::path::Path;

use serde_json::{Value, json};

use super::described_parameter;
use crate::{
    analysis::fit::Estimate,
    base::{
        diagnostic::Result,
        files::Existing,
        text::{Label, Lang, Locale, msg, say},
    },
    scenario::Scenario,
    study::fitting::{Fitting, Provenance},
    view::{
        Block, Cell, KeyNumber, Table, bullets,
        cases::{charts, reading},
        chart::{Ink, Mark},
        json::{by_name, merged, origin},
    },
};

fn verdict(fitting: &Fitting, locale: Locale) -> String {
    let (quality, timeline) = (&fitting.fit.quality, &fitting.data.timeline);
    let range = locale.old_interval(
        [fitting.first, fitting.first + fitting.fit.means.len() - 1]
            .map(|at| timeline.name(at, locale)),
    );
    say!(
        locale,
        if quality.is_poor() {
            "fit.poor"
        } else {
            "fit.fair"
        },
        range = range,
        share = locale.percent(quality.explained)
    )
}

fn doubts(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<String> {
    let fit = &fitting.fit;
    let doubt = |estimate: &Estimate| {
        let key = match estimate.open_ends() {
            _ if !estimate.is_pinned_down() => "fit.unidentified",
            _ if estimate.is_on_bound() => "fit.on_bound",
            [true, _] => "fit.open_below",
            [_, true] => "fit.open_above",
            _ => return None,
        };
        Some(msg!(
            key,
            name = described_parameter(scenario, estimate.parameter, locale)
        ))
    };
    let remarks = [
        fit.quality.has_runs().then(|| {
            msg!(
                "fit.runs",
                correlation = locale.decimals(fit.quality.autocorrelation, 2)
            )
        }),
        (!fit.has_converged).then(|| msg!("fit.unconverged")),
        fit.starts
            .filter(|[reached, all]| *reached == 1 && *all > 1)
            .map(|[_, all]| msg!("fit.lone_start", count = all)),
        (fitting.left_out() > 0).then(|| msg!("fit.left_out", count = fitting.left_out())),
        fitting
            .assumed_start
            .map(|start| msg!("fit.assumed_start", date = start)),
    ];
    fit.estimates
        .iter()
        .filter_map(doubt)
        .chain(remarks.into_iter().flatten())
        .map(|remark| locale.say(&remark))
        .collect()
}

pub fn warnings(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<String> {
    let poor = fitting
        .fit
        .quality
        .is_poor()
        .then(|| verdict(fitting, locale));
    poor.into_iter()
        .chain(doubts(scenario, fitting, locale))
        .chain(reading::sentences(&fitting.data.account.warnings, locale))
        .collect()
}

#[deprecated = "scaffolding: use fitting.save(scenario, &fit::provenance(..), path, existing)"]
pub fn save(scenario: &Scenario, fitting: &Fitting, path: &Path, existing: Existing) -> Result<()> {
    fitting.save(scenario, &provenance(scenario, fitting), path, existing)
}

/// The verdict and the doubts in both languages, for a saved scenario to carry.
pub fn provenance(scenario: &Scenario, fitting: &Fitting) -> Provenance {
    let [en, id] = [Lang::En, Lang::Id].map(Locale::terminal).map(|locale| {
        let source = say!(locale, "fit.source", name = fitting.data.name());
        [source, verdict(fitting, locale)]
            .into_iter()
            .chain(doubts(scenario, fitting, locale))
            .collect::<Vec<_>>()
    });
    let labels: Vec<Label> = en
        .into_iter()
        .zip(id)
        .map(|(en, id)| Label { en, id })
        .collect();
    Provenance {
        source: labels[0].clone(),
        notes: labels[1..].to_vec(),
    }
}

/// The counts against the model.
pub fn counts_figure(fitting: &Fitting, locale: Locale) -> Block {
    let [counts, _] = figures(fitting, locale);
    counts
}

#[deprecated = "scaffolding: use counts_figure"]
pub fn figures(
    Fitting {
        data,
        first,
        observations,
        fit,
        ..
    }: &Fitting,
    locale: Locale,
) -> [Block; 2] {
    let periods = *first..first + fit.means.len();
    let dots = |values: &[Option<f64>]| {
        Mark::old_dots(
            periods
                .clone()
                .zip(values)
                .filter_map(|(at, value)| Some((at as f64, (*value)?)))
                .collect(),
        )
    };
    let title = say!(
        locale,
        "chart.cases_per",
        name = data.name(),
        unit = data.timeline.interval.singular()
    );
    let course = charts::over(&data.timeline, &periods, title, locale)
        .shaded(
            locale.word("chart.predicted"),
            Ink::Blue,
            0.2,
            charts::band(&periods, |at| Some(fit.band[at - first])),
        )
        .with(
            locale.word("chart.model"),
            Ink::Blue,
            charts::line(&periods, |at| Some(fit.means[at - first])),
        )
        .with(
            locale.word("chart.reported"),
            Ink::Black,
            dots(&observations.counts),
        );
    let residuals = charts::over(
        &data.timeline,
        &periods,
        locale.word("chart.residuals"),
        locale,
    )
    .with("", Ink::Grey, charts::line(&periods, |_| Some(0.0)));
    [
        course.figure(locale.word("caption.fit")),
        residuals
            .with("", Ink::Black, dots(&fit.residuals))
            .figure(locale.word("caption.residuals")),
    ]
}

pub fn blocks(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Vec<Block> {
    let (fit, three) = (&fitting.fit, |value: f64| locale.significant(value, 3));
    let row = |estimate: &Estimate| {
        let parameter = &scenario.parameters[estimate.parameter];
        let meaning = parameter
            .label
            .as_ref()
            .map_or("", |label| label.get(locale.lang))
            .to_owned();
        let cells = [
            meaning,
            locale.number(estimate.value),
            locale.old_interval(estimate.interval.map(three)),
            locale.old_interval(estimate.range.map(three)),
        ];
        [Cell::name(parameter.name())]
            .into_iter()
            .chain(cells.map(Cell::from))
    };
    let table = Table::new(locale.word("caption.estimates"))
        .words(locale, &["column.symbol", "column.meaning"]);
    let table = table
        .numbers(
            locale,
            &["column.estimate", "column.interval", "column.range"],
        )
        .rows(fit.estimates.iter().map(row));
    let r0 = fitting.r0.map(|[r0, low, high]| {
        let key = if scenario.system.depends_on_time() {
            "key.fitted_r0_frozen"
        } else {
            "key.fitted_r0"
        };
        (
            locale.ratio(r0),
            say!(
                locale,
                key,
                range = locale.old_interval([low, high].map(|end| locale.ratio(end)))
            ),
        )
    });
    let keys = [
        (locale.decimals(fit.quality.aic, 1), locale.word("key.aic")),
        (
            three(fit.quality.score.dispersion),
            locale.word("key.dispersion"),
        ),
    ];
    let keys = Block::Keys(
        r0.into_iter()
            .chain(keys)
            .map(|(value, label)| KeyNumber { value, label })
            .collect(),
    );
    let unsaved = (!fitting.is_recalled && locale.typeset).then(|| locale.word("fit.unsaved"));
    let notes = doubts(scenario, fitting, locale)
        .into_iter()
        .chain([locale.word("fit.method")])
        .chain(unsaved)
        .collect();
    [Block::Finding(verdict(fitting, locale)), table, keys]
        .into_iter()
        .chain(bullets(notes))
        .chain(figures(fitting, locale))
        .collect()
}

pub fn json(scenario: &Scenario, fitting: &Fitting, locale: Locale) -> Value {
    let (fit, quality) = (&fitting.fit, &fitting.fit.quality);
    let estimate = |estimate: &Estimate| {
        let found = json!({
            "estimate": estimate.value, "lower": estimate.interval[0], "upper": estimate.interval[1], "range": estimate.range,
            "identifiable": estimate.is_pinned_down(), "on_bound": estimate.is_on_bound(), "open_ends": estimate.open_ends(),
        });
        (&**scenario.parameters[estimate.parameter].name(), found)
    };
    let period = |at: usize| {
        let (code, [lower, upper]) = (fitting.data.timeline.code(fitting.first + at), fit.band[at]);
        json!({"period": code, "observed": fitting.observations.counts[at], "fitted": fit.means[at], "lower": lower, "upper": upper, "residual": fit.residuals[at]})
    };
    let results = json!({
        "parameters": by_name(fit.estimates.iter().map(estimate)),
        "r0": fitting.r0.map(|[estimate, lower, upper]| json!({"estimate": estimate, "lower": lower, "upper": upper})),
        "log_likelihood": quality.score.log_likelihood, "aic": quality.aic, "dispersion": quality.score.dispersion,
        "explained": quality.explained, "autocorrelation": quality.autocorrelation, "poor": quality.is_poor(), "converged": fit.has_converged,
        "starts": fit.starts.map(|[reached, all]| json!({"all": all, "at_best": reached})), "observations": fitting.observations.size(),
        "periods": (0..fit.means.len()).map(period).collect::<Vec<_>>(), "warnings": warnings(scenario, fitting, locale),
    });
    merged(origin(scenario, locale), results)
}
