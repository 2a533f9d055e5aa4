//! Telling the user which columns were taken as what, and which of those choices to doubt.

use std::collections::HashSet;

use super::{
    column::{Column, indices, names},
    hint::note_order,
    layout::Layout,
    series::Series,
};
use crate::{
    base::text::{listing, msg},
    cases::{Account, Options, cells::Table, words::Word},
};

/// How a table holds its cases.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    OneColumn,
    /// In columns that are added, such as those of the sexes.
    Parts,
    ColumnPerPeriod,
    ColumnPerRegion,
}

impl Shape {
    /// The shape that the first series shows.
    fn of(first: &Series) -> Self {
        if first.region.is_some() {
            Self::ColumnPerRegion
        } else if !first.stamp.is_empty() {
            Self::ColumnPerPeriod
        } else if first.cases.len() > 1 {
            Self::Parts
        } else {
            Self::OneColumn
        }
    }

    /// The sentence that names the columns of cases.
    fn key(self) -> &'static str {
        match self {
            Self::OneColumn => "reading.count",
            Self::Parts => "reading.count_of_parts",
            Self::ColumnPerPeriod => "reading.count_by_period",
            Self::ColumnPerRegion => "reading.count_by_region",
        }
    }
}

/// Names the columns of cases, deaths and population, and warns where they are a guess.
pub fn on_counts(
    table: &Table<'_>,
    columns: &[Column<'_>],
    series: &[Series],
    account: &mut Account,
) {
    let counted: Vec<&Series> = series.iter().filter(|series| !series.is_total).collect();
    let first = counted[0];
    let shape = Shape::of(first);

    let mut note = |key: &'static str, indices: Vec<usize>| {
        if !indices.is_empty() {
            table.note(account, msg!(key, names = short_names(columns, indices)));
        }
    };
    let cases = counted.iter().flat_map(|series| &series.cases);
    let deaths = counted.iter().flat_map(|series| &series.deaths);
    let population = counted.iter().flat_map(|series| &series.population);
    note(shape.key(), cases.copied().collect());
    note("reading.deaths", deaths.copied().collect());
    note("reading.population", population.copied().collect());

    if shape == Shape::ColumnPerRegion {
        doubt_regions(table, columns, account);
    }
}

/// The names of up to three columns, or else the first, the last and how many there are.
fn short_names(columns: &[Column<'_>], mut indices: Vec<usize>) -> String {
    // Many series may share their columns of population.
    let mut seen = HashSet::new();
    indices.retain(|index| seen.insert(*index));

    match indices[..] {
        [first, _, _, .., last] => {
            let first = columns[first].name();
            let last = columns[last].name();
            format!("{first} ... {last} ({})", indices.len())
        }
        _ => names(columns, indices),
    }
}

/// Warns of the numbers that were passed over where each column is a region, since a region's name
/// may happen to hold a word such as "luas".
fn doubt_regions(table: &Table<'_>, columns: &[Column<'_>], account: &mut Account) {
    let left_out = indices(columns, |column| {
        let may_number_rows = column.index == 0 || column.caption.meaning.has(Word::Code);
        column.kind.is_passed_over() && !may_number_rows
    });

    if !left_out.is_empty() {
        let names = names(columns, left_out);
        table.warn(account, msg!("warning.not_regions", names = names));
    }
}

/// Names the columns of times and of regions, and says which columns and rows were left out.
pub fn on_layout(table: &Table<'_>, layout: &Layout<'_>, options: &Options, account: &mut Account) {
    let times = &layout.times;
    if !times.start.is_empty() {
        let names = names(&layout.columns, times.indices());
        table.note(account, msg!("reading.date", names = names));
    }

    if times.start.iter().any(|time| time.hint.ends_week) {
        table.note(account, msg!("reading.week_ending"));
    }

    let order = times.start.iter().find_map(|time| time.hint.order);
    note_order(table, order, account);

    if let Some(region) = layout.places.name {
        table.note(account, msg!("reading.region", name = layout.name(region)));
    }

    let skipped = skipped_columns(layout);
    if !skipped.is_empty() {
        let count = skipped.len();
        let names = names(&layout.columns, skipped);
        table.note(
            account,
            msg!("reading.columns_skipped", count = count, names = names),
        );
    }

    let count = table.body.len() - layout.rows.len();
    if count > 0 {
        let filters = listing(&options.filters);
        table.note(
            account,
            msg!("reading.filtered", count = count, filters = filters),
        );
    }
}

/// The columns that hold something, but give no time, region or count.
fn skipped_columns(layout: &Layout<'_>) -> Vec<usize> {
    let mut used: HashSet<usize> = layout.times.indices().collect();
    used.extend(layout.places.name);
    for series in &layout.series {
        used.extend(series.columns());
    }

    indices(&layout.columns, |column| {
        !used.contains(&column.index) && !column.distinct.is_empty()
    })
}
