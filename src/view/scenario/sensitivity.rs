//! What matters most, and how far it must change.

use serde_json::{Value, json};

use super::described_parameter;
use crate::{
    analysis::{
        Analysis, Output, Tipping,
        sensitivity::{Indices, Influence, Sensitivity},
    },
    base::text::{Locale, msg, say},
    scenario::Scenario,
    study::levers::Levers,
    view::{
        Block, Cell, Table, bullets,
        chart::{Chart, Ink, Mark, Scale},
        json::{by_name, merged, origin},
    },
};

const BARS: usize = 12;
const ROWS: usize = 30;

pub fn quantity(scenario: &Scenario, output: Output, locale: Locale) -> String {
    locale.word(match output {
        Output::R0 if scenario.system.depends_on_time() => "key.r0_frozen",
        Output::R0 => "lever.r0",
        Output::Cases => "lever.cases",
        Output::Peak => "lever.peak",
    })
}

/// "Biting rate (B) must fall by 59%, from 0.8 to 0.326."
pub fn tipping(scenario: &Scenario, tipping: &Tipping, r0: f64, locale: Locale) -> String {
    let name = described_parameter(scenario, tipping.parameter, locale);
    let Some(value) = tipping.value else {
        return say!(
            locale,
            "lever.none",
            name = name,
            range = locale.old_interval(tipping.searched.map(|end| locale.significant(end, 2)))
        );
    };
    let key = match (r0 > 1.0, value < tipping.current, tipping.change()) {
        (_, _, None) => "lever.reaches",
        (true, true, _) => "lever.must_fall",
        (true, false, _) => "lever.must_rise",
        (false, true, _) => "lever.may_fall",
        (false, false, _) => "lever.may_rise",
    };
    let share = locale.percent(tipping.change().unwrap_or(0.0).abs());
    let sentence = say!(
        locale,
        key,
        name = name,
        share = share,
        from = locale.significant(tipping.current, 3),
        to = locale.significant(value, 3)
    );
    if tipping.is_not_enough {
        format!("{sentence} {}", locale.word("lever.not_enough"))
    } else {
        sentence
    }
}

/// For page one: the changes that would end the spread, among those that the scenario itself acts on or doubts.
pub fn headline(scenario: &Scenario, levers: &Levers, locale: Locale) -> Option<String> {
    let r0 = levers.sensitivity.value;
    let sentences: Vec<String> = levers
        .headline(scenario)
        .into_iter()
        .map(|one| tipping(scenario, one, r0, locale))
        .collect();
    (!sentences.is_empty())
        .then(|| format!("{} {}", locale.word("lever.lead"), sentences.join(" ")))
}

pub fn tippings(
    scenario: &Scenario,
    analysis: &Analysis,
    tippings: &[Tipping],
    locale: Locale,
) -> Vec<Block> {
    let Some(r0) = analysis.r0().filter(|_| !tippings.is_empty()) else {
        return Vec::new();
    };
    let share = analysis
        .threshold
        .as_ref()
        .and_then(|threshold| threshold.share_to_immunise())
        .filter(|_| !analysis.depends_on_time);
    let immunise = share.map(|share| say!(locale, "lever.immunise", share = locale.percent(share)));
    let frozen = analysis
        .depends_on_time
        .then(|| locale.word("lever.frozen"));
    let sentences = tippings
        .iter()
        .map(|one| tipping(scenario, one, r0, locale))
        .chain(immunise)
        .chain(frozen)
        .collect();
    [Block::Paragraph(locale.word(if r0 > 1.0 {
        "lever.lead"
    } else {
        "lever.lead_below"
    }))]
    .into_iter()
    .chain(bullets(sentences))
    .collect()
}

/// Bars from `centre` to each row's two ends, the longest on top.
fn tornado(
    scenario: &Scenario,
    mut chart: Chart,
    centre: f64,
    mut rows: Vec<(usize, [f64; 2])>,
    labels: [String; 2],
) -> Chart {
    rows.sort_by(|a, b| (b.1[1] - b.1[0]).abs().total_cmp(&(a.1[1] - a.1[0]).abs()));
    rows.truncate(BARS);
    rows.reverse();
    chart.y.scale = Scale::old_named(
        rows.iter()
            .enumerate()
            .map(|(at, (parameter, _))| {
                (
                    at as f64,
                    scenario.parameters[*parameter].name().to_string(),
                )
            })
            .collect(),
    );
    chart.y.range = Some(crate::base::bounds::Bounds::from_array([
        -0.6,
        rows.len() as f64 - 0.4,
    ]));
    let (low, high) = rows
        .iter()
        .flat_map(|(_, ends)| *ends)
        .fold((centre, centre), |(low, high), end| {
            (low.min(end), high.max(end))
        });
    chart.x.range = Some(crate::base::bounds::Bounds::from_array([
        low - 0.05 * (high - low),
        high + 0.05 * (high - low),
    ]));
    let bars = |side: usize| {
        Mark::old_boxes(
            rows.iter()
                .enumerate()
                .map(|(at, (_, ends))| [(centre, at as f64 - 0.3), (ends[side], at as f64 + 0.3)])
                .collect(),
        )
    };
    let [lower, upper] = labels;
    chart
        .shaded(lower, Ink::Blue, 0.4, bars(0))
        .with(upper, Ink::Blue, bars(1))
        .line(
            "",
            Ink::Grey,
            &[centre; 2],
            &[-0.6, rows.len() as f64 - 0.4],
        )
}

pub fn blocks(scenario: &Scenario, found: &Sensitivity, locale: Locale) -> Vec<Block> {
    let what = quantity(scenario, found.output, locale);
    let influence = |parameter: usize| {
        found
            .influences
            .iter()
            .find(|influence| influence.parameter == parameter)
    };
    let weight = |parameter: usize| {
        (
            influence(parameter)
                .and_then(|one| one.indices)
                .map_or(-1.0, |indices| indices.total),
            found.elasticities[parameter].unwrap_or(0.0).abs(),
        )
    };
    let mut order: Vec<usize> = (0..scenario.parameters.len()).collect();
    order.sort_by(|a, b| {
        weight(*b)
            .0
            .total_cmp(&weight(*a).0)
            .then(weight(*b).1.total_cmp(&weight(*a).1))
    });
    let row = |parameter: &usize| {
        let (own, indices) = (
            &scenario.parameters[*parameter],
            influence(*parameter).and_then(|influence| influence.indices),
        );
        let index = |of: fn(Indices) -> f64| {
            indices.map_or(String::new(), |indices| locale.decimals(of(indices), 2))
        };
        let cells = [
            own.label
                .as_ref()
                .map_or("", |label| label.get(locale.lang))
                .to_owned(),
            found.elasticities[*parameter]
                .map_or("-".to_owned(), |elasticity| locale.decimals(elasticity, 3)),
            index(|indices| indices.prcc),
            index(|indices| indices.first),
            index(|indices| indices.total),
        ];
        [Cell::name(own.name())]
            .into_iter()
            .chain(cells.map(Cell::from))
    };
    let has_indices = found
        .influences
        .iter()
        .any(|influence| influence.indices.is_some());
    let notes = [
        Some(msg!("caption.elasticity", what = &what)),
        has_indices.then(|| msg!("caption.indices", samples = found.samples)),
    ];
    let table = Table::new(
        notes
            .iter()
            .flatten()
            .map(|note| locale.say(note))
            .collect::<Vec<_>>()
            .join(" "),
    )
    .words(locale, &["column.symbol", "column.meaning"]);
    let table = table
        .numbers(locale, &["column.elasticity"])
        .numbers_under(["PRCC"])
        .numbers(locale, &["column.sobol_first", "column.sobol_total"]);
    let figure = if found.influences.is_empty() {
        let rows: Vec<_> = order
            .iter()
            .filter_map(|at| {
                Some((
                    *at,
                    [
                        0.0,
                        found.elasticities[*at].filter(|elasticity| elasticity.abs() > 5e-4)?,
                    ],
                ))
            })
            .collect();
        let chart = Chart::new(say!(locale, "chart.elasticity", what = &what), "");
        (rows.len() > 1).then(|| {
            tornado(scenario, chart, 0.0, rows, Default::default())
                .figure(locale.word("caption.elasticity_bars"))
        })
    } else {
        let rows = found
            .influences
            .iter()
            .map(|influence| (influence.parameter, influence.ends))
            .collect();
        let (chart, labels) = (
            Chart::new(crate::view::capitalised(&what), ""),
            ["chart.low_end", "chart.high_end"].map(|key| locale.word(key)),
        );
        Some(
            tornado(scenario, chart, found.value, rows, labels)
                .figure(locale.word("caption.tornado")),
        )
    };
    [table.rows(
        order
            .iter()
            .take(if locale.typeset { ROWS } else { usize::MAX })
            .map(row),
    )]
    .into_iter()
    .chain(figure)
    .collect()
}

pub fn json(
    scenario: &Scenario,
    analysis: &Analysis,
    found: &Sensitivity,
    tippings: &[Tipping],
    locale: Locale,
) -> Value {
    let name = |parameter: usize| &**scenario.parameters[parameter].name();
    let over_ranges = |of: &dyn Fn(&Influence) -> Value| {
        by_name(
            found
                .influences
                .iter()
                .map(|influence| (name(influence.parameter), of(influence))),
        )
    };
    let index = |of: fn(Indices) -> f64| over_ranges(&|influence| json!(influence.indices.map(of)));
    let threshold = |one: &Tipping| {
        let text = tipping(scenario, one, analysis.r0().unwrap_or(f64::NAN), locale);
        json!({"parameter": name(one.parameter), "current": one.current, "value": one.value, "change": one.change(), "ends_transmission": one.value.map(|_| !one.is_not_enough), "text": text})
    };
    let results = json!({
        "of": found.output, "value": found.value, "samples": found.samples,
        "elasticity": by_name(found.elasticities.iter().enumerate().map(|(at, elasticity)| (name(at), *elasticity))),
        "prcc": index(|indices| indices.prcc), "sobol_first": index(|indices| indices.first), "sobol_total": index(|indices| indices.total),
        "at_range_ends": over_ranges(&|influence| json!(influence.ends)),
        "threshold": null, "thresholds": tippings.iter().map(threshold).collect::<Vec<_>>(),
        "share_to_immunise": analysis.threshold.as_ref().filter(|_| !analysis.depends_on_time).and_then(|threshold| threshold.share_to_immunise()),
        "warnings": super::warnings(scenario, analysis, locale),
    });
    merged(origin(scenario, locale), results)
}
