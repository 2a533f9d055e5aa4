//! The values of indexed names, level by level, where they are few enough for a table.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    expr::{Name, stem_of},
    model::strata::{Level, Strata, Stratum},
    view::{Align, Block, Cell, Table, capitalised},
};

/// A list has no more rows than this, which is room for all of Indonesia's provinces.
const LONGEST_LIST: usize = 40;

/// A matrix has no more columns than this.
const WIDEST_MATRIX: usize = 10;

/// The significant digits of a value.
const DIGITS: usize = 5;

/// The value of each member of a family. One that is missing is 0.
type Values = HashMap<Vec<Level>, f64>;

/// One value if all are shown alike, and else the least and the greatest.
pub fn span(values: impl IntoIterator<Item = f64>, locale: Locale) -> String {
    let mut values = values.into_iter();
    let first = values.next().unwrap_or(f64::NAN);
    let ends = values.fold(Bounds::new(first, first), Bounds::including);

    let ends = ends.map(|end| locale.significant(end, DIGITS));
    if ends.lower == ends.upper {
        ends.lower
    } else {
        locale.interval(ends)
    }
}

/// Tables of the families among some flat names whose values differ by level: for each stratum one
/// with all that it alone divides, and a matrix for each family with two indices.
pub(super) fn tables<'a>(
    values: impl IntoIterator<Item = (&'a Name, f64)>,
    strata: &Strata,
    caption: &'static str,
    locale: Locale,
) -> Vec<Block> {
    let mut families: IndexMap<&str, Values> = IndexMap::new();
    for (name, value) in values {
        let family = families.entry(stem_of(name)).or_default();
        family.insert(strata.levels_in(name), value);
    }
    families.retain(|stem, values| differ(values) || strata.has_gaps(stem));

    let maker = Maker {
        strata,
        caption,
        locale,
    };
    let lists = (0..strata.list.len()).filter_map(|stratum| maker.list(stratum, &families));
    let matrices = families
        .iter()
        .filter_map(|(stem, own)| maker.matrix(stem, own));
    lists.chain(matrices).collect()
}

fn differ(values: &Values) -> bool {
    let first = values.values().next();
    values.values().any(|value| Some(value) != first)
}

struct Maker<'a> {
    strata: &'a Strata,
    /// The catalogue's key for a table's caption.
    caption: &'static str,
    locale: Locale,
}

impl Maker<'_> {
    /// A row for each level of a stratum, and a column for each family that has no other.
    fn list(&self, at: usize, families: &IndexMap<&str, Values>) -> Option<Block> {
        let stratum = &self.strata.list[at];
        let own = families.iter();
        let own: Vec<_> = own
            .filter(|(stem, _)| self.strata.of_family(stem) == [at])
            .collect();
        if own.is_empty() || stratum.levels.len() > LONGEST_LIST {
            return None;
        }

        let names = own.iter().map(|(stem, _)| self.strata.general_name(stem));
        let table = Table::new(self.locale.word(self.caption))
            .column(
                Align::Left,
                capitalised(stratum.label.get(self.locale.lang)),
            )
            .numbers_under(names.map(|name| Cell::name(&name.to_string())));

        Some(table.rows(rows(stratum, |level| {
            let values = own.iter().map(|(_, values)| values.get(&vec![level]));
            values.map(|value| self.shown(value, "-")).collect()
        })))
    }

    /// A family with two indices, of which the first goes down.
    fn matrix(&self, stem: &str, values: &Values) -> Option<Block> {
        let &[down, across] = self.strata.of_family(stem) else {
            return None;
        };
        let [down, across] = [down, across].map(|at| &self.strata.list[at]);
        if down.levels.len() > LONGEST_LIST || across.levels.len() > WIDEST_MATRIX {
            return None;
        }

        let name = self.strata.general_name(stem);
        let axes = say!(
            self.locale,
            "caption.matrix",
            down = &name.subscripts[0],
            across = &name.subscripts[1]
        );
        let table = Table::new(format!("{} {axes}", self.locale.word(self.caption)))
            .column(Align::Left, Cell::name(&name.to_string()))
            .numbers_under(across.levels.iter().map(|level| &**level));

        Some(table.rows(rows(down, |row| {
            let own = (0..across.levels.len()).map(|column| values.get(&vec![row, column]));
            own.map(|value| self.shown(value, "0")).collect()
        })))
    }

    fn shown(&self, value: Option<&f64>, missing: &str) -> String {
        value.map_or(missing.to_owned(), |own| {
            self.locale.significant(*own, DIGITS)
        })
    }
}

/// Each level's name, followed by its cells.
fn rows(stratum: &Stratum, cells: impl Fn(Level) -> Vec<String>) -> Vec<Vec<String>> {
    let levels = stratum.levels.iter().enumerate();
    levels
        .map(|(level, name)| [vec![name.to_string()], cells(level)].concat())
        .collect()
}
