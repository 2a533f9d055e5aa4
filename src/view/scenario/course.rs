//! The run: a small chart for each compartment, and a table of values over time. The levels of a
//! compartment are added up.

use indexmap::IndexMap;

use super::wording::{labelled, time_axis};
use crate::{
    base::text::{Locale, say},
    model::{Compartment, Host, Model, strata::IndexedCompartment},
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
    let groups = groups(model, locale);
    let mut blocks = Vec::new();

    let shown: usize = groups.iter().map(|group| group.members.len()).sum();
    let count = model.size();
    if groups.iter().any(|group| group.is_total) {
        blocks.push(Block::Paragraph(locale.word("course.totals")));
    }
    if shown < count || groups.iter().any(Group::is_starred) {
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
    /// `I_h` for all its levels, or `I_h_*` for `I_h_1`, `I_h_2` and so on.
    name: String,
    title: String,
    host: Host,
    members: Vec<Compartment>,
    /// Whether it adds up levels.
    is_total: bool,
}

impl Group {
    fn is_starred(&self) -> bool {
        self.name.ends_with('*') && self.members.len() > 1
    }
}

/// The groups that are shown, in the order of their first members.
fn groups(model: &Model, locale: Locale) -> Vec<Group> {
    let families = model.families();
    let is_large = families.len() > APART;

    let mut groups: IndexMap<(String, Host), Group> = IndexMap::new();
    for IndexedCompartment {
        name,
        label,
        members,
    } in families
    {
        let name = &name.stem;
        let host = model.hosts[members[0]];
        let shared = if is_large {
            starred(name)
        } else {
            name.to_string()
        };
        let is_total = members.len() > 1;

        if let Some(group) = groups.get_mut(&(shared.clone(), host)) {
            group.name.clone_from(&shared);
            group.title = shared;
            group.members.extend(members);
            group.is_total |= is_total;
        } else if groups.len() < APART {
            let group = Group {
                name: name.to_string(),
                title: labelled(name, label.as_ref(), locale),
                host,
                members,
                is_total,
            };
            groups.insert((shared, host), group);
        }
    }
    groups.into_values().collect()
}

/// A name with a star for its last part, if it has parts.
fn starred(name: &str) -> String {
    let stem = match name.rfind('_') {
        Some(underscore) => &name[..=underscore],
        None => name.trim_end_matches(|c: char| c.is_ascii_digit()),
    };

    if stem.len() < name.len() {
        format!("{stem}*")
    } else {
        name.to_owned()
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
        let title = group.title.clone();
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
        let header = if group.is_starred() {
            group.name.as_str().into()
        } else {
            Cell::name(&group.name)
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
