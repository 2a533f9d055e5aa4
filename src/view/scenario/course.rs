//! The run: a small chart for each compartment, and a table of values over time.

use indexmap::IndexMap;

use super::{described, time_axis};
use crate::{
    base::text::{Locale, say},
    model::{Compartment, Host, Model},
    study::Study,
    view::{
        Align, Block, Cell, Table, capitalised,
        chart::{Chart, Figure, Ink},
    },
};

/// In a model with more compartments than this, those that differ only in a last part of their name are added up.
const APART: usize = 24;
const CHARTS_IN_A_FIGURE: usize = 8;

/// The compartments that share a chart, by its name: `I_h_*` for `I_h_1`, `I_h_2` and so on.
fn groups(model: &Model) -> IndexMap<(String, Host), Vec<Compartment>> {
    let mut groups: IndexMap<_, Vec<Compartment>> = IndexMap::new();
    for (compartment, name) in model.names.iter().enumerate() {
        let stem = name
            .rfind('_')
            .map_or(name.trim_end_matches(|c: char| c.is_ascii_digit()), |at| {
                &name[..=at]
            });
        let title = if model.size() > APART && stem.len() < name.len() {
            format!("{stem}*")
        } else {
            name.to_string()
        };
        groups
            .entry((title, model.hosts[compartment]))
            .or_default()
            .push(compartment);
    }
    groups.truncate(APART);
    groups
}

pub fn blocks(study: &Study, locale: Locale) -> Vec<Block> {
    let (scenario, curve) = (&*study.scenario, &study.curve);
    let (model, groups) = (scenario.model(), groups(scenario.model()));
    let chart = |title: String, ink: Ink, values: &[f64]| {
        Chart::new(title, time_axis(scenario, locale)).line("", ink, &curve.times, values)
    };
    let shown: usize = groups.values().map(Vec::len).sum();
    let mut blocks: Vec<Block> = (groups.len() < model.size())
        .then(|| {
            Block::Paragraph(say!(
                locale,
                "course.grouped",
                shown = shown,
                count = model.size()
            ))
        })
        .into_iter()
        .collect();
    for (host, caption) in [
        (Host::Human, "caption.people"),
        (Host::Mosquito, "caption.mosquitoes"),
        (Host::Other, "caption.others"),
    ] {
        let of_group = |((name, _), members): (&(String, Host), &Vec<Compartment>)| {
            let title = if let [only] = members.as_slice() {
                described(model, *only, locale)
            } else {
                name.clone()
            };
            chart(title, Ink::Blue, &curve.total(members))
        };
        let mut charts: Vec<Chart> = groups
            .iter()
            .filter(|((_, own), _)| *own == host)
            .map(of_group)
            .collect();
        charts.extend((host == Host::Human && model.cases.is_some()).then(|| {
            chart(
                locale.word("chart.cumulative_cases"),
                Ink::Blue,
                curve.cumulative_cases(),
            )
        }));
        blocks.extend(charts.chunks(CHARTS_IN_A_FIGURE).map(|charts| {
            Block::Figure(Figure {
                caption: locale.word(caption),
                charts: charts.to_vec(),
            })
        }));
    }
    let mut columns: Vec<(Cell, Vec<f64>)> = groups
        .iter()
        .map(|((name, _), members)| {
            (
                if members.len() > 1 {
                    name.as_str().into()
                } else {
                    Cell::name(&model.names[members[0]])
                },
                study.table.total(members),
            )
        })
        .collect();
    columns.extend(model.cases.is_some().then(|| {
        (
            locale.word("chart.cumulative_cases").into(),
            study.table.cumulative_cases().to_vec(),
        )
    }));
    // Far below one individual, digits would only be false precision.
    let largest = columns
        .iter()
        .flat_map(|(_, values)| values)
        .fold(0.0, |largest: f64, value| largest.max(*value));
    let shown = |value: f64| {
        if largest > 100.0 && value > 0.0 && value < 0.01 {
            format!("<{}", locale.number(0.01))
        } else {
            locale.significant(value, 3)
        }
    };
    let rows = study.table.times.iter().enumerate().map(|(row, time)| {
        std::iter::once(locale.significant(*time, 7))
            .chain(columns.iter().map(move |(_, values)| shown(values[row])))
    });
    let table = Table::new(locale.word("caption.values")).column(
        Align::Right,
        capitalised(&locale.say(&scenario.clock.unit.singular())),
    );
    blocks.push(
        table
            .numbers_under(columns.iter().map(|(header, _)| header.clone()))
            .rows(rows),
    );
    blocks
}
