//! The run: a small chart for each compartment, and a table of values over time.

use super::wording::{described, time_axis};
use crate::{
    base::text::{Locale, say},
    model::{Compartment, Host, Model},
    study::Study,
    view::{
        Align, Block, Cell, Table, capitalised,
        chart::{Chart, Figure, Ink},
    },
};

/// No more compartments than this are shown apart. In a larger model, those that differ only in a
/// last part of their name are added up, and this many of the sums are shown.
const APART: usize = 24;

/// Further charts start a new figure.
const CHARTS_IN_A_FIGURE: usize = 8;

/// A table with a value above this is taken to count individuals, not shares.
const COUNTS_INDIVIDUALS: f64 = 100.0;

/// So far below one individual, digits would only be false precision.
const NEGLIGIBLE: f64 = 0.01;

/// The figures of people, mosquitoes and others, then the table.
pub fn blocks(study: &Study, locale: Locale) -> Vec<Block> {
    let model = study.scenario.model();
    let groups = groups(model);
    let mut blocks = Vec::new();

    if groups.len() < model.size() {
        let shown: usize = groups.iter().map(|group| group.members.len()).sum();
        let count = model.size();
        let remark = say!(locale, "course.grouped", shown = shown, count = count);
        blocks.push(Block::Paragraph(remark));
    }

    for host in [Host::Human, Host::Mosquito, Host::Other] {
        let charts = charts(study, &groups, host, locale);
        for charts in charts.chunks(CHARTS_IN_A_FIGURE) {
            blocks.push(Block::Figure(Figure {
                caption: caption(host, locale),
                charts: charts.to_vec(),
            }));
        }
    }

    blocks.push(table(study, &groups, locale));
    blocks
}

/// Compartments of one host that share a chart and a column.
struct Group {
    /// `I_h_*` for `I_h_1`, `I_h_2` and so on.
    name: String,
    host: Host,
    members: Vec<Compartment>,
}

/// The groups that are shown, in the order of their first members.
fn groups(model: &Model) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for compartment in 0..model.size() {
        let name = group_name(model, compartment);
        let host = model.hosts[compartment];

        let is_same = |group: &Group| group.name == name && group.host == host;
        if let Some(known) = groups.iter().position(is_same) {
            groups[known].members.push(compartment);
        } else if groups.len() < APART {
            groups.push(Group {
                name,
                host,
                members: vec![compartment],
            });
        }
    }
    groups
}

/// A compartment's own name, or in a large model that name with a star for its last part.
fn group_name(model: &Model, compartment: Compartment) -> String {
    let name = &model.names[compartment];
    let stem = match name.rfind('_') {
        Some(underscore) => &name[..=underscore],
        None => name.trim_end_matches(|c: char| c.is_ascii_digit()),
    };

    if model.size() > APART && stem.len() < name.len() {
        format!("{stem}*")
    } else {
        name.to_string()
    }
}

/// The caption of a figure with one host's charts.
fn caption(host: Host, locale: Locale) -> String {
    locale.word(match host {
        Host::Human => "caption.people",
        Host::Mosquito => "caption.mosquitoes",
        Host::Other => "caption.others",
    })
}

/// A chart for each of a host's groups. The cumulative cases go with the people.
fn charts(study: &Study, groups: &[Group], host: Host, locale: Locale) -> Vec<Chart> {
    let model = study.scenario.model();
    let curve = &study.curve;
    let mut charts = Vec::new();

    for group in groups.iter().filter(|group| group.host == host) {
        let title = match group.members[..] {
            [only] => described(model, only, locale),
            _ => group.name.clone(),
        };
        charts.push(chart(study, title, &curve.total(&group.members), locale));
    }

    if host == Host::Human && model.cases.is_some() {
        let title = locale.word("chart.cumulative_cases");
        charts.push(chart(study, title, curve.cumulative_cases(), locale));
    }
    charts
}

/// One line over the times of the study's curve.
fn chart(study: &Study, title: String, values: &[f64], locale: Locale) -> Chart {
    let time = time_axis(&study.scenario, locale);
    Chart::new(title, time).line("", Ink::Blue, &study.curve.times, values)
}

/// A column of the table.
struct Column {
    header: Cell,
    values: Vec<f64>,
}

/// A row for each time of the study's table.
fn table(study: &Study, groups: &[Group], locale: Locale) -> Block {
    let columns = columns(study, groups, locale);
    let mut values = columns.iter().flat_map(|column| &column.values);
    let counts_individuals = values.any(|&value| value > COUNTS_INDIVIDUALS);

    let mut rows = Vec::new();
    for (index, &time) in study.table.times.iter().enumerate() {
        let mut row = vec![locale.significant(time, 7)];
        for column in &columns {
            let value = column.values[index];
            if counts_individuals && value > 0.0 && value < NEGLIGIBLE {
                row.push(format!("<{}", locale.number(NEGLIGIBLE)));
            } else {
                row.push(locale.significant(value, 3));
            }
        }
        rows.push(row);
    }

    let unit = locale.say(&study.scenario.clock.unit.singular());
    Table::new(locale.word("caption.values"))
        .column(Align::Right, capitalised(&unit))
        .numbers_under(columns.into_iter().map(|column| column.header))
        .rows(rows)
}

/// A column for each group, and one for the cumulative cases.
fn columns(study: &Study, groups: &[Group], locale: Locale) -> Vec<Column> {
    let model = study.scenario.model();
    let mut columns = Vec::new();

    for group in groups {
        let header = match group.members[..] {
            [only] => Cell::name(&model.names[only]),
            _ => group.name.as_str().into(),
        };
        let values = study.table.total(&group.members);
        columns.push(Column { header, values });
    }

    if model.cases.is_some() {
        columns.push(Column {
            header: locale.word("chart.cumulative_cases").into(),
            values: study.table.cumulative_cases().to_vec(),
        });
    }
    columns
}
