//! The bifurcation diagram, and the map of R0 over two parameters.

use serde_json::{Value, json};

use super::{described_parameter, summary::people};
use crate::{
    analysis::{
        Axis, Verdict,
        bifurcation::{Bifurcation, Change, Point},
    },
    base::text::{Locale, say},
    scenario::Scenario,
    study::levers::Map,
    view::{
        Block, Cell, Table,
        chart::{Chart, Ink, Mark},
        json::{by_name, merged, origin},
    },
};

fn infected(scenario: &Scenario, point: &Point) -> f64 {
    scenario
        .model()
        .infected_people()
        .iter()
        .map(|at| point.equilibrium.state[*at])
        .sum::<f64>()
        + 0.0
}

pub fn diagram(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Vec<Block> {
    let (name, place) = (
        scenario.parameters[found.axis.parameter].name(),
        |point: &Point| (point.value, infected(scenario, point)),
    );
    let mut chart = Chart::new(
        locale.word("chart.equilibrium"),
        described_parameter(scenario, found.axis.parameter, locale),
    );
    chart.x.range = Some(crate::base::bounds::Bounds::from_array(found.axis.range));
    // A stretch takes the verdict of the end that is clear of any special point.
    let is_stable = |pair: &[Point]| {
        let growth = |point: &Point| {
            point
                .equilibrium
                .eigenvalues
                .first()
                .map_or(0.0, |leading| leading.re)
        };
        growth(&pair[0]) + growth(&pair[1]) <= 0.0
    };
    for (key, ink, wanted) in [
        ("chart.stable", Ink::Blue, true),
        ("chart.unstable", Ink::Red, false),
    ] {
        let stretch = |pair: &[Point]| {
            if is_stable(pair) == wanted {
                [place(&pair[0]), place(&pair[1])]
            } else {
                [(f64::NAN, f64::NAN); 2]
            }
        };
        let points = found.branches.iter().flat_map(|branch| {
            branch
                .windows(2)
                .flat_map(stretch)
                .chain([(f64::NAN, f64::NAN)])
        });
        let mut points: Vec<_> = points.collect();
        points.dedup();
        if points.iter().any(|(value, _)| value.is_finite()) {
            chart = chart.with(locale.word(key), ink, Mark::old_line(points));
        }
    }
    let top = found
        .branches
        .iter()
        .flatten()
        .map(|point| infected(scenario, point))
        .fold(0.0, f64::max);
    let current = scenario.system.evaluator().parameter(found.axis.parameter);
    chart = chart.line(
        locale.word("chart.current"),
        Ink::Grey,
        &[current; 2],
        &[0.0, if top > 0.0 { top } else { 1.0 }],
    );
    if !found.changes.is_empty() {
        chart = chart.with(
            locale.word("chart.special"),
            Ink::Black,
            Mark::old_dots(
                found
                    .changes
                    .iter()
                    .map(|(_, point)| place(point))
                    .collect(),
            ),
        );
    }
    let row = |(change, point): &(Change, Point)| {
        let meaning = match change {
            Change::Transcritical if infected(scenario, point) == 0.0 => "branch.threshold",
            Change::Transcritical => "branch.exchange",
            Change::Fold => "branch.fold",
            Change::Hopf => "branch.hopf",
        };
        [
            locale.significant(point.value, 5),
            people(scenario, infected(scenario, point), locale),
            locale.word(meaning),
        ]
    };
    let table = Table::new(String::new())
        .numbers_under([Cell::name(name)])
        .numbers(locale, &["column.infected"])
        .words(locale, &["column.meaning"]);
    let changes = match found.changes.is_empty() {
        true => Block::Paragraph(say!(
            locale,
            "branch.none",
            name = name,
            range = locale.old_interval(found.axis.range.map(|end| locale.number(end)))
        )),
        false => table.rows(found.changes.iter().map(row)),
    };
    vec![
        chart.figure(say!(locale, "caption.bifurcation", name = name)),
        changes,
    ]
}

pub fn map(scenario: &Scenario, Map { across, up, values }: &Map, locale: Locale) -> Block {
    const CLASSES: [(f64, Ink, f64); 4] = [
        (0.0, Ink::Blue, 0.12),
        (1.0, Ink::Red, 0.35),
        (2.0, Ink::Red, 0.72),
        (4.0, Ink::Black, 0.85),
    ];
    let [x_name, y_name] =
        [across, up].map(|axis| described_parameter(scenario, axis.parameter, locale));
    let mut chart = Chart::new(say!(locale, "chart.map", name = y_name), x_name);
    (chart.x.range, chart.y.range) = (
        Some(crate::base::bounds::Bounds::from_array(across.range)),
        Some(crate::base::bounds::Bounds::from_array(up.range)),
    );
    let edge = |axis: &Axis, index: u64, side: f64| {
        axis.value(index) + side * (axis.value(1) - axis.value(0)) / 2.0
    };
    for (class, (from, ink, shade)) in CLASSES.into_iter().enumerate() {
        let until = CLASSES.get(class + 1).map(|(until, ..)| *until);
        let cells = (0..).zip(values).filter(|(_, r0)| {
            r0.is_some_and(|r0| r0 >= from && until.is_none_or(|until| r0 < until))
        });
        let boxes: Vec<_> = cells
            .map(|(at, _)| {
                [-1.0, 1.0].map(|side| {
                    (
                        edge(across, at / up.count, side),
                        edge(up, at % up.count, side),
                    )
                })
            })
            .collect();
        let label = match until {
            Some(until) if class == 0 => format!("R0 < {until}"),
            Some(until) => locale.old_interval([from, until].map(|end| locale.number(end))),
            None => format!("R0 > {from}"),
        };
        if !boxes.is_empty() {
            chart = chart.shaded(label, ink, shade, Mark::old_boxes(boxes));
        }
    }
    let [x, y] = [across, up].map(|axis| scenario.system.evaluator().parameter(axis.parameter));
    let caption = locale.word(if scenario.system.depends_on_time() {
        "caption.map_frozen"
    } else {
        "caption.map"
    });
    chart
        .with(
            locale.word("chart.current"),
            Ink::Blue,
            Mark::old_dots(vec![(x, y)]),
        )
        .figure(caption)
}

/// The terminal's form of the map: some of its rows and columns as numbers.
pub fn map_table(scenario: &Scenario, Map { across, up, values }: &Map, locale: Locale) -> Block {
    let some = |axis: &Axis, most: u64| {
        (0..axis.count.min(most))
            .map(|step| step * (axis.count - 1) / (axis.count.min(most) - 1))
            .collect::<Vec<_>>()
    };
    let (columns, [x_name, y_name]) = (
        some(across, 9),
        [across, up].map(|axis| scenario.parameters[axis.parameter].name()),
    );
    let row = |row: u64| {
        let cells = columns.iter().map(move |column| {
            values[(column * up.count + row) as usize]
                .map_or("-".to_owned(), |r0| locale.decimals(r0, 2))
        });
        [locale.significant(up.value(row), 3)]
            .into_iter()
            .chain(cells)
    };
    let header = [format!("{y_name} \\ {x_name}")].into_iter().chain(
        columns
            .iter()
            .map(|column| locale.significant(across.value(*column), 3)),
    );
    Table::new(super::sensitivity::quantity(
        scenario,
        crate::analysis::Output::R0,
        locale,
    ))
    .numbers_under(header)
    .rows(some(up, 15).into_iter().rev().map(row))
}

pub fn diagram_json(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Value {
    let point = |point: &Point| {
        let (equilibrium, names) = (
            &point.equilibrium,
            scenario.model().names.iter().map(|name| &**name),
        );
        let stable = equilibrium
            .verdict
            .is_stable()
            .map(|_| equilibrium.verdict == Verdict::Stable);
        json!({"value": point.value, "kind": equilibrium.kind, "infected": infected(scenario, point), "stable": stable, "state": by_name(names.zip(equilibrium.state.iter().copied()))})
    };
    let results = json!({
        "parameter": scenario.parameters[found.axis.parameter].name(), "range": found.axis.range,
        "points": found.changes.iter().map(|(change, at)| merged(point(at), json!({"type": change, "stable": null}))).collect::<Vec<_>>(),
        "branches": found.branches.iter().map(|branch| branch.iter().map(point).collect::<Vec<_>>()).collect::<Vec<_>>(),
    });
    merged(origin(scenario, locale), results)
}

pub fn map_json(scenario: &Scenario, Map { across, up, values }: &Map, locale: Locale) -> Value {
    let axes = [across, up];
    let rows: Vec<_> = values.chunks(axes[1].count as usize).collect();
    let axes = axes.map(|axis| json!({"parameter": scenario.parameters[axis.parameter].name(), "values": axis.values()}));
    merged(origin(scenario, locale), json!({"axes": axes, "r0": rows}))
}
