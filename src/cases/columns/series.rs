//! Grouping the columns of counts by the period or the region in their headings.
//!
//! A long table has one series. A wide table has one for each period or region, and often one more
//! for their total.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{
    column::{Column, with_values},
    kind::Kind,
    rivals::{Group, choose},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{listing, msg},
    },
    cases::{
        cells::Table,
        time::Stamp,
        words::{Word, same},
    },
};

/// The columns that give one record for each row.
#[derive(Clone, Debug)]
pub struct Series {
    /// The period that the headings name, if they do.
    pub stamp: Stamp,
    /// The region that the headings name, if they do.
    pub region: Option<String>,
    /// Whether it sums other series, and serves only as a check.
    pub is_total: bool,
    /// At least one column. Several are parts, such as the sexes, and are added.
    pub cases: Vec<usize>,
    /// Any number of columns, which are added in the same way.
    pub deaths: Vec<usize>,
    /// The same for the people who live in the region.
    pub population: Vec<usize>,
}

impl Series {
    /// The indices of all its columns.
    pub fn columns(&self) -> impl Iterator<Item = usize> + '_ {
        let counts = self.cases.iter().chain(&self.deaths);
        counts.chain(&self.population).copied()
    }
}

/// A table's series, of which at least one is no total. `rows` are those that could be records,
/// and `region` is the column that tells their regions apart.
pub fn gather(
    table: &Table<'_>,
    columns: &[Column<'_>],
    rows: &[usize],
    region: Option<usize>,
) -> Result<Vec<Series>> {
    let mut all = Vec::new();

    for (key, members) in group(columns, Spread::of(columns, region)) {
        let rivals = rivals_for_cases(&members);
        let cases = match choose(table.sheet, rows, &rivals) {
            Some(cases) if !cases.is_empty() => cases,
            None if !key.is_total => {
                let names = with_values(table.sheet, rivals);
                return Err(table.refuse(
                    msg!("error.two_counts", names = names),
                    msg!("hint.flag_column", flag = "--count"),
                ));
            }
            // Deaths without cases make no series, and a total that is in doubt is not checked.
            _ => continue,
        };

        let deaths = choose(
            table.sheet,
            rows,
            &of_dengue(of_kind(&members, Kind::Deaths)),
        );
        let population = population(table, columns, rows, &key);
        all.push(Series {
            stamp: key.stamp,
            region: key.region,
            is_total: key.is_total,
            cases,
            deaths: deaths.unwrap_or_default(),
            population,
        });
    }

    if all.iter().all(|series| series.is_total) {
        return Err(no_count(table, columns));
    }
    Ok(all)
}

/// The refusal of a table that has no column of new cases, which says what it has instead.
fn no_count(table: &Table<'_>, columns: &[Column<'_>]) -> Error {
    let with = |passes: fn(&Column<'_>) -> bool| {
        with_values(table.sheet, columns.iter().filter(|column| passes(column)))
    };

    let running = with(|column| {
        column.kind == Kind::RunningTotal && column.caption.kind != Some(Kind::Deaths)
    });
    if !running.is_empty() {
        let message = msg!("error.only_running", names = running);
        return table.refuse(message, msg!("hint.cumulative"));
    }

    let rates = with(|column| column.kind == Kind::Rate && column.meaning.has(Word::Rate));
    if !rates.is_empty() {
        return table.refuse(msg!("error.only_rates", names = rates), msg!("hint.rates"));
    }

    // Words may be people's names, so only numbers are shown.
    let mut names = with(|column| column.kind.is_passed_over() && column.kind != Kind::Identifier);
    if names.is_empty() {
        names = listing(columns.iter().map(Column::name));
    }
    table.refuse(
        msg!("error.no_count", names = names),
        msg!("hint.count_or_list"),
    )
}

/// What tells a table's columns of cases apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spread {
    /// Nothing: they are rivals, or parts of one count.
    Single,
    /// The years in their headings.
    Years,
    /// The quarters, months, weeks or days in their headings.
    PartsOfYears,
    /// The regions in their headings.
    Regions,
}

impl Spread {
    fn of(columns: &[Column<'_>], region: Option<usize>) -> Self {
        let counts = columns.iter().filter(|column| column.kind.may_be_cases());
        let captions: Vec<_> = counts.map(|column| &column.caption).collect();

        if captions
            .iter()
            .any(|caption| caption.stamp.is_finer_than_a_year())
        {
            return Self::PartsOfYears;
        }
        if captions.iter().any(|caption| !caption.stamp.is_empty()) {
            return Self::Years;
        }

        // Headings are regions only if the rows are not, and if each is a name or a total.
        let rows_are_regions = region.is_some_and(|index| columns[index].varies());
        let all_named = captions
            .iter()
            .all(|caption| !caption.place.is_empty() || caption.is_total);
        let mut names: HashSet<&str> = captions
            .iter()
            .map(|caption| caption.place.as_str())
            .collect();
        names.remove("");

        if !rows_are_regions && all_named && names.len() > 1 {
            Self::Regions
        } else {
            Self::Single
        }
    }

    /// Whether a column lacks what tells the others apart, and so can only be their total.
    fn is_total(self, column: &Column<'_>) -> bool {
        let caption = &column.caption;
        match self {
            Self::Single => false,
            Self::Years => caption.stamp.is_empty(),
            Self::PartsOfYears => !caption.stamp.is_finer_than_a_year(),
            Self::Regions => caption.place.is_empty(),
        }
    }
}

/// What the columns of one series share.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    stamp: Stamp,
    region: Option<String>,
    is_total: bool,
}

/// The columns of cases and deaths of each series, from left to right.
fn group<'a>(columns: &'a [Column<'a>], spread: Spread) -> IndexMap<Key, Vec<&'a Column<'a>>> {
    let mut groups: IndexMap<Key, Vec<&Column<'_>>> = IndexMap::new();

    for column in columns {
        if !column.kind.may_be_cases() && column.kind != Kind::Deaths {
            continue;
        }

        // Numbers of which nothing at all is said are not taken as the total of the others.
        let caption = &column.caption;
        let is_total = spread.is_total(column);
        let says_nothing =
            column.kind == Kind::Number && !caption.is_total && caption.stamp.is_empty();
        if is_total && says_nothing {
            continue;
        }

        let key = Key {
            stamp: caption.stamp,
            region: (spread == Spread::Regions).then(|| caption.place.clone()),
            is_total,
        };
        groups.entry(key).or_default().push(column);
    }
    groups
}

/// The columns of a series that might be its cases.
fn rivals_for_cases<'a>(members: &[&'a Column<'a>]) -> Vec<&'a Column<'a>> {
    // Beside columns that say cases, other numbers count only as their parts or their total.
    let mut rivals = of_dengue(of_kind(members, Kind::Cases));
    let mut unnamed = of_kind(members, Kind::Number);
    if !rivals.is_empty() {
        unnamed.retain(|column| is_part_or_total(column));
    }
    rivals.extend(unnamed);

    // Beside "P" under one merged heading, "di fogging" is a remark on the cases and no rival to
    // them.
    let mut merged_above: Vec<&[&str]> = Vec::new();
    for column in rivals.iter().filter(|column| column.caption.says_cases) {
        if let [above @ .., _] = column.headings
            && !above.is_empty()
        {
            merged_above.push(above);
        }
    }
    rivals.retain(|column| {
        let is_beside_cases = merged_above
            .iter()
            .any(|above| column.headings.starts_with(above));
        column.caption.says_cases || is_part_or_total(column) || !is_beside_cases
    });
    rivals
}

/// Beside "Kasus DBD", "Kasus Skabies" is another disease, though the vocabulary lacks it.
fn of_dengue<'a>(mut rivals: Vec<&'a Column<'a>>) -> Vec<&'a Column<'a>> {
    let says_dengue = |column: &Column<'_>| column.caption.meaning.has(Word::Dengue);
    if rivals.iter().any(|column| says_dengue(column)) {
        rivals.retain(|column| {
            says_dengue(column) || !column.caption.has_unknown_word || column.caption.is_total
        });
    }
    rivals
}

fn is_part_or_total(column: &Column<'_>) -> bool {
    column.caption.is_total || Group::of(column) != Group::Everyone
}

fn of_kind<'a>(members: &[&'a Column<'a>], kind: Kind) -> Vec<&'a Column<'a>> {
    members
        .iter()
        .copied()
        .filter(|column| column.kind == kind)
        .collect()
}

/// The column that holds the population of a series' year and region, or else its parts.
fn population(table: &Table<'_>, columns: &[Column<'_>], rows: &[usize], key: &Key) -> Vec<usize> {
    let mut rivals = Vec::new();
    for column in columns
        .iter()
        .filter(|column| column.kind == Kind::Population)
    {
        let caption = &column.caption;
        let fits_year = caption.stamp.is_empty() || caption.stamp.year == key.stamp.year;
        let fits_region = key
            .region
            .as_ref()
            .is_none_or(|region| same(&caption.place, region));
        if fits_year && fits_region {
            rivals.push(column);
        }
    }

    choose(table.sheet, rows, &rivals).unwrap_or_default()
}
