//! What the columns beside a place's name say of it: its code, its kind, and the larger place that
//! it lies in. These tell two places of one name apart.

use std::collections::{HashMap, HashSet};

use super::{
    column::{Column, find},
    kind::Kind,
    measures::is_serial,
};
use crate::{
    base::diagnostic::Result,
    cases::{
        Options,
        cells::{Cell, EMPTY, Sheet, Table},
        words::{Meaning, Word, has_digit, is_kind_of_place, says_any, tokens},
    },
};

/// A column with fewer values than this, of which one speaks of cases or deaths, sorts the counts
/// into classes. It is a rule of thumb: a longer list is taken to be of places.
const FEW_CLASSES: usize = 8;

/// Two columns are compared in this many rows.
const SAMPLE_ROWS: usize = 20_000;

/// The columns that place a row.
#[derive(Default)]
pub struct Places {
    /// The column that names the regions.
    pub name: Option<usize>,
    /// The column that says whether a place is a regency or a city.
    pub kind: Option<usize>,
    /// The columns of the regions' codes.
    pub codes: Vec<usize>,
    /// The column of the larger places that they lie in.
    pub within: Option<usize>,
    /// The columns of smaller places, which are added up to the regions that `--region` chose.
    pub parts: Vec<usize>,
    /// Every column of places, with the names first.
    pub all: Vec<usize>,
}

impl Places {
    /// The columns that together tell one place from another.
    pub fn telling(&self) -> Vec<usize> {
        let single = [self.name, self.kind, self.within].into_iter().flatten();
        let several = self.codes.iter().chain(&self.parts).copied();
        single.chain(several).collect()
    }
}

/// Whether every cell of a column is a kind of place, such as "Kabupaten" or "Kota".
pub fn holds_kinds(sheet: &Sheet, column: &Column<'_>) -> bool {
    column.varies() && column.sample(sheet).all(is_kind_of_place)
}

/// Whether a column of words sorts people by sex, age, disease or outcome, and not by place.
pub fn is_category(sheet: &Sheet, column: &Column<'_>) -> bool {
    let categories = [Word::Sex, Word::Age, Word::Disease, Word::Other];
    if column.meaning.has_any(&categories) {
        return true;
    }

    let cells: Vec<Meaning> = column.sample(sheet).map(Meaning::of).collect();
    let all_say = |word: Word| cells.iter().all(|cell| cell.has(word));
    let names_outcome = cells
        .iter()
        .any(|cell| cell.has_any(&[Word::Cases, Word::Deaths]));

    all_say(Word::Sex)
        || all_say(Word::Age)
        || (names_outcome && column.distinct.len() < FEW_CLASSES)
}

/// Some rows of a table, by which its columns are compared.
pub struct Sample<'a> {
    sheet: &'a Sheet,
    columns: &'a [Column<'a>],
    rows: &'a [usize],
}

impl<'a> Sample<'a> {
    pub fn new(sheet: &'a Sheet, columns: &'a [Column<'a>], rows: &'a [usize]) -> Self {
        let rows = &rows[..rows.len().min(SAMPLE_ROWS)];
        Self {
            sheet,
            columns,
            rows,
        }
    }

    /// Puts first the column that names the regions: the one that `--region` chooses, or else the
    /// names that go with a first column of codes. `--region sheet` and `--region file` leave none.
    pub fn put_regions_first(
        &self,
        table: &Table<'_>,
        places: &mut Vec<usize>,
        options: &Options,
        may_name: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let Some(name) = options.region.as_deref() else {
            self.put_names_first(places, may_name);
            return Ok(());
        };

        match find(table, self.columns, name) {
            Ok(chosen) => put_first(places, chosen),
            Err(_) if matches!(name, "sheet" | "file") => places.clear(),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// If the first of these columns holds codes, puts the column of their names before it. That
    /// must be one that `may_name` places.
    fn put_names_first(&self, places: &mut Vec<usize>, may_name: impl Fn(usize) -> bool) {
        let Some(codes) = places.first().map(|&index| &self.columns[index]) else {
            return;
        };
        if !self.holds_codes(codes) {
            return;
        }

        let holds_names = |column: &&Column<'_>| {
            // Most names have one code, unless the headings say that the two belong together.
            let is_as_fine = 2 * column.distinct.len() > codes.distinct.len();
            let is_called_so = column.meaning.has(Word::Name) && !are_of_other_kinds(column, codes);

            column.kind == Kind::Label
                && may_name(column.index)
                && column.meaning.has_any(&[Word::Name, Word::Region])
                && (is_as_fine || is_called_so)
                && !self.holds_codes(column)
                && !is_category(self.sheet, column)
                && !holds_kinds(self.sheet, column)
                && self.settles(codes.index, column.index)
        };

        let candidates = self.columns.iter().filter(holds_names);
        if let Some(names) = candidates.min_by_key(|column| usize::MAX - column.distinct.len()) {
            put_first(places, names.index);
        }
    }

    /// Tells what the other columns say of the places in the first of these.
    pub fn describe(&self, all: Vec<usize>, is_chosen: bool) -> Places {
        let Some(names) = all.first().map(|&index| &self.columns[index]) else {
            return Places::default();
        };

        let is_finer = |index: &usize| {
            let size = |column: &Column<'_>| (column.distinct.len(), column.index);
            is_chosen && size(&self.columns[*index]) > size(names)
        };
        let named = |index: &usize| !self.holds_codes(&self.columns[*index]);
        let finest = all[1..].iter().copied().filter(is_finer).filter(named);
        let finest = finest.map(|index| self.columns[index].distinct.len()).min();

        let mut codes = Vec::new();
        for column in self.columns {
            let is_of_parts = finest.is_some_and(|finest| column.distinct.len() >= finest);
            if !is_of_parts && self.are_codes_of(column, names) {
                codes.push(column.index);
            }
        }

        let others = all[1..]
            .iter()
            .copied()
            .filter(|index| !codes.contains(index));
        let (parts, larger): (Vec<usize>, Vec<usize>) = others.partition(is_finer);
        let mut kinds = self.columns.iter().filter(|column| {
            column.index != names.index && !column.is_numeric && holds_kinds(self.sheet, column)
        });

        Places {
            name: Some(names.index),
            kind: kinds.next().map(|column| column.index),
            codes,
            within: larger
                .iter()
                .copied()
                .find(named)
                .or(larger.first().copied()),
            parts,
            all,
        }
    }

    /// Whether most places of one column lie in only one place of the other.
    pub fn lie_within(&self, smaller: usize, larger: usize) -> bool {
        let pairs: HashSet<[Cell; 2]> = self.pairs(smaller, larger).collect();
        let names: HashSet<Cell> = pairs.iter().map(|pair| pair[0]).collect();
        2 * pairs.len() <= 3 * names.len() + 1
    }

    /// Whether a column holds codes, by its heading or because every cell is mostly digits.
    fn holds_codes(&self, column: &Column<'_>) -> bool {
        let is_code = |text: &str| has_digit(text) && text.matches(char::is_alphabetic).count() < 3;
        column.meaning.has(Word::Code) || column.sample(self.sheet).all(is_code)
    }

    /// Whether a column holds a code for each of these names, and not for each row.
    fn are_codes_of(&self, column: &Column<'_>, names: &Column<'_>) -> bool {
        let is_heading = column.meaning.has(Word::Id)
            || (column.meaning.has(Word::Region) && self.holds_codes(column));
        if column.index == names.index || column.kind == Kind::Time || !is_heading {
            return false;
        }

        // A bare "id" may number the rows, so it does not split a name.
        let is_of_places =
            column.meaning.has(Word::Region) || says_any(&column.name(), "kode kd code geocode");
        let may_split = is_of_places && !is_serial(self.sheet, column);
        let most = if may_split { 2 } else { 1 } * names.distinct.len();

        (1..=most).contains(&column.distinct.len())
            && !column
                .meaning
                .has_any(&[Word::Sex, Word::Age, Word::Disease, Word::Cases])
            && !are_of_other_kinds(column, names)
            && self.settles(column.index, names.index)
    }

    /// Whether each cell of one column goes with only one cell of the other, but for a few that
    /// are spelt in two ways.
    fn settles(&self, from: usize, to: usize) -> bool {
        let mut partners: HashMap<Cell, HashSet<Cell>> = HashMap::new();
        for [own, partner] in self.pairs(from, to) {
            partners.entry(own).or_default().insert(partner);
        }

        let unsettled = partners.values().filter(|all| all.len() > 1).count();
        !partners.is_empty() && 4 * unsettled <= partners.len()
    }

    /// The cells of two columns, in the rows that have both.
    fn pairs(&self, a: usize, b: usize) -> impl Iterator<Item = [Cell; 2]> {
        let rows = self.rows.iter();
        rows.map(move |&row| [a, b].map(|column| self.sheet.cell(row, column)))
            .filter(|pair| !pair.contains(&EMPTY))
    }
}

fn put_first(places: &mut Vec<usize>, column: usize) {
    places.retain(|&index| index != column);
    places.insert(0, column);
}

/// Whether two headings name different kinds of place, as `kode_provinsi` and `nama_kota` do.
fn are_of_other_kinds(a: &Column<'_>, b: &Column<'_>) -> bool {
    // By their first letters, so that "kab" is "kabupaten".
    let kinds = |column: &Column<'_>| -> Vec<String> {
        let words = tokens(&column.name()).into_iter();
        let of_places = words.filter(|word| Meaning::of(word).has(Word::Region));
        of_places
            .filter(|word| !says_any(word, "wilayah daerah region area lokasi location"))
            .map(|word| word.chars().take(3).collect())
            .collect()
    };

    let (a, b) = (kinds(a), kinds(b));
    !a.is_empty() && !b.is_empty() && !a.iter().any(|kind| b.contains(kind))
}
