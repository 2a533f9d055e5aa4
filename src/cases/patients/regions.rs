//! The region of each patient.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};

use super::{field::Field, list::List, memo::Memo};
use crate::{
    base::{diagnostic::Result, text::msg},
    cases::{
        Options, Region,
        cells::{Cell, EMPTY, Value},
        columns::{
            column::{find, has_long_number},
            identity::{Places, Sample, holds_kinds},
        },
        counts::{Pile, naming, pile::Place},
        words::{Meaning, Word, has_digit, says_any},
    },
};

/// The finest column of places is taken that has no more than this many, as a province has
/// subdistricts. More would each have too few patients to judge.
const MOST_REGIONS: usize = 1000;

/// The words with which a street's name begins.
const STREETS: &str = "jl jln jalan gg gang street st road rd blok perum perumahan kp kampung";

/// Refuses `--region` and `--where` on a column that may tell who somebody is.
pub fn refuse_personal(list: &List<'_>, options: &Options) -> Result<()> {
    let filtered = options
        .filters
        .iter()
        .filter_map(|filter| Some(filter.split_once('=')?.0));

    for name in filtered.chain(options.region.as_deref()) {
        if let Ok(index) = find(list.table, &list.columns, name)
            && (list.fields[index].is_personal() || holds_addresses(list, index))
        {
            let message = msg!("error.personal_column", name = list.names([index]));
            return Err(list.table.refuse(message, msg!("hint.personal_column")));
        }
    }
    Ok(())
}

/// Reads the place of each row.
pub struct Reader<'a> {
    list: &'a List<'a>,
    options: &'a Options,
    pub places: Places,
    /// The columns that tell places apart.
    telling: Vec<usize>,
    /// The number in the pile of each place that has come.
    numbers: HashMap<Vec<Cell>, u32>,
    /// Whether each cell that has come can name a region.
    usable: Memo<bool>,
    /// The names of places that more than one patient has, and so are no patient's own.
    common: HashSet<Cell>,
    /// The current row's cells in those columns.
    cells: Vec<Cell>,
}

impl<'a> Reader<'a> {
    pub fn new(list: &'a List<'a>, options: &'a Options) -> Result<Self> {
        let places = choose(list, options)?;
        Ok(Self {
            list,
            options,
            telling: places.telling(),
            common: places
                .name
                .map(|column| common_cells(list, column))
                .unwrap_or_default(),
            places,
            numbers: HashMap::new(),
            usable: Memo::default(),
            cells: Vec::new(),
        })
    }

    /// The number of a row's place, unless it names none. Its cells are `cell_in` each column.
    pub fn read(
        &mut self,
        row: usize,
        pile: &mut Pile,
        cell_in: impl Fn(usize) -> Cell,
    ) -> Option<u32> {
        let sheet = self.list.sheet();
        if self
            .places
            .name
            .is_some_and(|column| self.is_misplaced(row, cell_in(column)))
        {
            return None;
        }

        let mut is_usable = |cell: Cell| {
            let is_name = || !sheet.value(cell).is_blank() && !is_address(sheet.text(cell));
            self.usable.get(cell, is_name)
        };
        if self
            .places
            .name
            .is_some_and(|column| !is_usable(cell_in(column)))
        {
            return None;
        }

        // Codes are long numbers by right.
        self.cells.clear();
        for &column in &self.telling {
            let cell = cell_in(column);
            let is_kept = self.places.codes.contains(&column) || is_usable(cell);
            self.cells.push(if is_kept { cell } else { EMPTY });
        }
        if let Some(known) = self.numbers.get(&self.cells) {
            return Some(*known);
        }

        let kept = |column: usize| {
            let position = self.telling.iter().position(|other| *other == column);
            position.map_or(EMPTY, |position| self.cells[position])
        };
        let number = pile.add_place(naming::place(sheet, &self.places, self.options, kept));
        self.numbers.insert(self.cells.clone(), number);
        Some(number)
    }

    /// Whether a name or an address may stand in a row's cell for the place.
    fn is_misplaced(&self, row: usize, place: Cell) -> bool {
        let list = self.list;
        let sheet = list.sheet();
        if self.common.contains(&place) {
            return false;
        }

        // The row's cells have slipped to one side, or one was typed in the wrong column.
        let last_headed = list
            .columns
            .iter()
            .rposition(|column| !column.headings.is_empty());
        let is_too_long = sheet.separator.is_some()
            && last_headed.is_some_and(|last| sheet.row(row).len() > last + 1);
        let is_astray = |(column, field): (usize, &Field)| {
            let cell = sheet.cell(row, column);
            let is_no_name =
                sheet.value(cell).is_number() || cell == place || self.common.contains(&cell);
            match field {
                Field::Name | Field::PatientName => is_no_name,
                Field::Age => sheet.value(cell) == Value::Text && !has_digit(sheet.text(cell)),
                _ => false,
            }
        };

        // A house has a number, where the other places have none.
        let has_house_number = |cell: &Cell| {
            sheet
                .text(*cell)
                .matches(|c: char| c.is_ascii_digit())
                .count()
                > 1
        };
        let is_house = has_house_number(&place)
            && !self.common.is_empty()
            && !self.common.iter().any(has_house_number);

        is_too_long || is_house || list.fields.iter().enumerate().any(is_astray)
    }
}

/// The cells that a column has more than once.
fn common_cells(list: &List<'_>, column: usize) -> HashSet<Cell> {
    let mut seen = HashSet::new();
    let cells = list
        .table
        .body
        .clone()
        .map(|row| list.sheet().cell(row, column));
    cells
        .filter(|cell| *cell != EMPTY && !seen.insert(*cell))
        .collect()
}

/// The region of the patients without a place.
pub fn unknown() -> Place {
    Place::named(Region::UNKNOWN)
}

/// The columns of places. Where patients live goes before where they were treated.
fn choose(list: &List<'_>, options: &Options) -> Result<Places> {
    let sheet = list.sheet();
    let mut all = list.all(Field::Place);
    all.retain(|&index| !holds_addresses(list, index) && !holds_kinds(sheet, &list.columns[index]));

    let fullest = all.iter().map(|&index| list.filled(index)).max();
    all.sort_by_cached_key(|&index| {
        let column = &list.columns[index];
        let places = places_in(list, index);
        let is_sparse = Some(2 * list.filled(index)) < fullest;
        let is_not_home = column.meaning.has_any(&[Word::Facility, Word::Elsewhere]);
        let is_code = column.is_numeric || column.meaning.has(Word::Code);
        (
            places > MOST_REGIONS,
            is_sparse,
            places < 2,
            is_not_home,
            Reverse(places),
            is_code,
        )
    });

    let sample = Sample::new(sheet, &list.columns, &list.sample);
    let is_place = |index: usize| list.fields[index] == Field::Place;
    sample.put_regions_first(list.table, &mut all, options, is_place)?;

    // Only a larger place that the regions lie in tells namesakes apart.
    if let Some(&name) = all.first() {
        let is_larger = |index: usize| {
            let is_home = !list.columns[index]
                .meaning
                .has_any(&[Word::Facility, Word::Elsewhere]);
            is_home && sample.lie_within(name, index)
        };
        all.retain(|&index| index == name || is_larger(index));
    }

    let mut places = sample.describe(all, false);
    places
        .codes
        .retain(|&index| list.fields[index] == Field::Place);
    Ok(places)
}

/// How many different places a column has in the whole table, counted a little past the limit.
fn places_in(list: &List<'_>, column: usize) -> usize {
    let mut cells: HashSet<Cell> = HashSet::new();
    for row in list.table.body.clone() {
        let cell = list.sheet().cell(row, column);
        if !list.sheet().value(cell).is_blank() && cells.insert(cell) && cells.len() > MOST_REGIONS
        {
            break;
        }
    }
    cells.len()
}

/// Whether a column's cells are mostly addresses, whatever its heading says.
fn holds_addresses(list: &List<'_>, index: usize) -> bool {
    let column = &list.columns[index];
    let texts = column.sample(list.sheet());
    let addresses = texts.clone().filter(|text| is_address(text)).count();
    !column.meaning.has(Word::Code) && 2 * addresses > texts.count()
}

/// Whether a text names a street or a house, or holds a telephone number.
fn is_address(text: &str) -> bool {
    let is_numbered =
        has_digit(text) && (says_any(text, "no") || Meaning::of(text).has(Word::Contact));
    let first_word = text.split([' ', '.']).next().unwrap_or_default();
    let is_street =
        says_any(first_word, "jl jln gg") || (has_digit(text) && says_any(text, STREETS));

    // The longest codes of places have ten digits, and none begins with a zero.
    let is_code = text.len() <= 10 && !text.starts_with('0') && text.parse::<u64>().is_ok();
    is_numbered || is_street || (has_long_number(text) && !is_code)
}
