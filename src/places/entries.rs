//! The places of a register, as one of its columns names them.
//!
//! Several rows may be one place: its islands, its villages, or its years. They may also be two
//! places of one name, which another column tells apart.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::{
    code::Code,
    identity::apart,
    name::{Name, kind_called},
    register::{Column, Register, Role},
    spellings::Kind,
};

/// One place of a register.
pub struct Entry {
    pub rows: Vec<usize>,
    /// As it is written.
    pub text: String,
    pub name: Name,
}

/// The places that one column names.
pub struct Entries<'a> {
    pub all: Vec<Entry>,
    /// The column that names them.
    pub column: &'a Column,
    /// The columns that say something of a whole place, and not of one of its rows.
    pub describing: Vec<&'a Column>,
    by_core: HashMap<String, Vec<usize>>,
}

impl<'a> Entries<'a> {
    pub fn new(register: &'a Register, column: &'a Column) -> Self {
        let names: Vec<Name> = column
            .values
            .iter()
            .map(|own| Name::new(apart(own).0))
            .collect();
        let mut rows_by_value = vec![Vec::new(); names.len()];
        for (row, &value) in column.cells.iter().enumerate() {
            rows_by_value[value].push(row);
        }

        // Namesakes are rare. Where most names are repeated, the rows are the parts of places.
        let repeated: Vec<&Vec<usize>> = (rows_by_value.iter().zip(&names))
            .filter(|(rows, name)| rows.len() > if name.is_bare_and_shared() { 2 } else { 1 })
            .map(|(rows, _)| rows)
            .collect();
        let has_parts = 2 * repeated.len() >= names.len();

        let is_describing = |other: &&Column| {
            let is_constant = |rows: &&&Vec<usize>| {
                rows.iter()
                    .all(|&row| other.cells[row] == other.cells[rows[0]])
            };
            let is_mostly_constant =
                2 * repeated.iter().filter(is_constant).count() > repeated.len();
            other.role != Role::Idle && (!has_parts || is_mostly_constant)
        };
        let describing: Vec<&Column> = register.columns.iter().filter(is_describing).collect();

        let mut entries = Self {
            all: Vec::new(),
            column,
            describing,
            by_core: HashMap::new(),
        };
        for (value, rows) in rows_by_value.into_iter().enumerate() {
            entries.add(&column.values[value], &names[value], rows, has_parts);
        }
        entries.settle_kinds();
        entries.index();
        entries
    }

    /// Adds the places among the rows that have one text.
    fn add(&mut self, text: &str, name: &Name, rows: Vec<usize>, has_parts: bool) {
        let mut places: IndexMap<Vec<usize>, Vec<usize>> = IndexMap::new();
        for row in rows {
            let mut key: Vec<usize> = self.describing.iter().map(|own| own.cells[row]).collect();

            // Nothing else may tell a regency from its city.
            let is_doubtful =
                name.is_bare_and_shared() && !has_parts && self.kind_in(row).is_none();
            if text.is_empty() || (is_doubtful && self.codes_in(row).next().is_none()) {
                key.push(row);
            }
            places.entry(key).or_default().push(row);
        }

        for rows in places.into_values() {
            self.all.push(Entry {
                name: name.clone().of_kind(self.kind_in(rows[0])),
                text: text.to_owned(),
                rows,
            });
        }
    }

    /// Tells the regency from the city of a shared name by its code, or else by the custom of
    /// writing only one of the two kinds.
    fn settle_kinds(&mut self) {
        let stated: HashSet<Kind> = self.all.iter().filter_map(|own| own.name.kind()).collect();
        let bare = self
            .all
            .iter()
            .filter(|own| own.name.kind().is_none())
            .count();
        let unstated = match (
            stated.contains(&Kind::City),
            stated.contains(&Kind::Regency),
        ) {
            _ if 2 * bare < self.all.len() => None,
            (true, false) => Some(Kind::Regency),
            (false, true) => Some(Kind::City),
            _ => None,
        };

        // A code that many places share is that of a larger one.
        let own_codes: Vec<&Column> = (self.code_columns())
            .filter(|own| 2 * own.values.len() > self.all.len())
            .collect();

        for entry in self
            .all
            .iter_mut()
            .filter(|own| own.name.is_bare_and_shared())
        {
            let written = own_codes.iter().map(|own| own.text(entry.rows[0]));
            let mut codes = written.chain(apart(&entry.text).1).filter_map(Code::new);
            let kind = codes.find_map(|code| code.kind()).or(unstated);
            entry.name = entry.name.clone().of_kind(kind);
        }
    }

    fn index(&mut self) {
        for (at, entry) in self.all.iter().enumerate() {
            for reading in &entry.name.readings {
                self.by_core
                    .entry(reading.core.clone())
                    .or_default()
                    .push(at);
            }
        }
    }

    /// The places that may have this name. One that also states its kind goes before the others.
    pub fn named(&self, name: &Name) -> Vec<usize> {
        let lists = name
            .readings
            .iter()
            .filter_map(|own| self.by_core.get(&own.core));
        let mut found: Vec<usize> = lists.flatten().copied().collect();
        found.sort_unstable();
        found.dedup();

        let agreement = |at: &usize| name.agreement(&self.all[*at].name);
        let best = found.iter().filter_map(agreement).max();
        found.retain(|at| best.is_some() && agreement(at) == best);
        found
    }

    pub fn code_columns(&self) -> impl Iterator<Item = &'a Column> {
        let all = self.describing.iter().copied();
        all.filter(|own| own.role == Role::Codes)
    }

    /// A place's codes, in any system.
    pub fn codes(&self, entry: usize) -> impl Iterator<Item = Code> {
        self.codes_in(self.all[entry].rows[0])
    }

    /// A place's text in one of the describing columns.
    pub fn text(&self, entry: usize, column: &'a Column) -> &'a str {
        column.text(self.all[entry].rows[0])
    }

    fn codes_in(&self, row: usize) -> impl Iterator<Item = Code> {
        self.code_columns()
            .filter_map(move |own| Code::new(own.text(row)))
    }

    fn kind_in(&self, row: usize) -> Option<Kind> {
        let mut kinds = self.describing.iter().filter(|own| own.role == Role::Kinds);
        kinds.find_map(|own| kind_called(own.text(row)))
    }
}
