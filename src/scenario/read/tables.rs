//! The files from which a scenario takes levels, values and series: `{file, column}`.

use std::{collections::BTreeMap, rc::Rc};

use crate::{
    base::{
        diagnostic::{Result, suggest},
        files::Origin,
        text::{excerpt, listing, msg},
        yaml::{Node, Place},
    },
    cases::{PlainFile, PlainTable},
    model::strata::{Binding, FreeIndex, Strata},
    scenario::TableFile,
};

/// The files that have been read. Each is read once, however many values come from it.
#[derive(Default)]
pub struct Tables(BTreeMap<Origin, Rc<PlainFile>>);

/// A column that a scenario asks for.
pub struct Wanted<'a> {
    file: Rc<PlainFile>,
    /// The file as it is named.
    pub name: &'a str,
    pub heading: &'a str,
    place: &'a Place,
}

impl Wanted<'_> {
    pub fn table(&self) -> Result<PlainTable<'_>> {
        self.file.table_with(self.heading, self.place)
    }
}

impl Tables {
    /// Reads the file that a map names under `file`. It lies beside the file that has the map.
    pub fn open<'a>(&mut self, node: &'a Node) -> Result<Wanted<'a>> {
        let name = node.require("file")?.text()?;
        let column = node.require("column")?;
        let origin = match &node.place {
            Place::File { source, .. } => source.origin.sibling(name),
            Place::Flag(_) => Origin::Disk(name.into()),
        };

        if !self.0.contains_key(&origin) {
            if !origin.exists() {
                let message = msg!("error.no_table_file", file = origin.to_string());
                let place = &node.require("file")?.place;
                return Err(place.error(message, msg!("hint.no_table_file")));
            }
            self.0
                .insert(origin.clone(), Rc::new(PlainFile::read(&origin)?));
        }

        Ok(Wanted {
            file: self.0[&origin].clone(),
            name,
            heading: column.text()?,
            place: &column.place,
        })
    }

    pub fn into_files(self) -> Vec<TableFile> {
        let files = self.0.into_iter().map(|(origin, file)| TableFile {
            origin,
            hash: file.hash.clone(),
        });
        files.collect()
    }
}

/// The levels that each row of a table is for, from the columns that are named after the indices
/// or their strata.
pub fn bindings_of_rows(
    table: &PlainTable<'_>,
    indices: &[FreeIndex],
    strata: &Strata,
) -> Result<Vec<Binding>> {
    let columns = columns_of(table, indices, strata)?;

    let mut bindings = Vec::with_capacity(table.rows.len());
    for &row in &table.rows {
        let mut binding = Binding::default();
        for (own, &column) in indices.iter().zip(&columns) {
            let stratum = &strata.list[own.stratum];
            let text = table.text(row, column);

            let level = stratum.position_in_any_case(text).ok_or_else(|| {
                let level = excerpt(text, 40);
                let message = msg!(
                    "error.unknown_level",
                    level = level,
                    stratum = &stratum.name
                );
                let known = stratum.levels.iter().map(|level| &**level);
                table.refuse_row(row, message, suggest(text, known))
            })?;
            binding.bind(&own.index, level);
        }
        bindings.push(binding);
    }
    Ok(bindings)
}

/// The column of each index. A stratum's name, or another of its indices, will do where only one
/// index runs over it.
fn columns_of(
    table: &PlainTable<'_>,
    indices: &[FreeIndex],
    strata: &Strata,
) -> Result<Vec<usize>> {
    let column_of = |own: &FreeIndex| {
        let stratum = &strata.list[own.stratum];
        let mut headings = vec![&own.index];
        if indices
            .iter()
            .filter(|other| other.stratum == own.stratum)
            .count()
            == 1
        {
            headings.push(&stratum.name);
            headings.extend(stratum.indices.iter().filter(|index| **index != own.index));
        }

        let columns = headings.iter().filter_map(|heading| table.find(heading));
        let mut columns = columns.filter(|column| *column != table.column);
        columns.next().ok_or_else(|| {
            let message = msg!("error.no_level_column", stratum = &stratum.name);
            table.refuse(
                message,
                msg!("hint.no_level_column", names = listing(headings)),
            )
        })
    };
    indices.iter().map(column_of).collect()
}
