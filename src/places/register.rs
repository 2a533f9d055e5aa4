//! Rows of text that may name places: a map's properties, or a table's cells.

use indexmap::IndexSet;

use super::{
    code::Code,
    name::{kind_called, words},
};

/// The headings of columns that only number the rows.
const SERIAL_HEADINGS: &str = "objectid fid ogc cartodb no nomor nomer";

/// The words in the heading of a measurement, which differs between the parts of one place.
const MEASURE_WORDS: &str =
    "area luas luaswh leng length perimeter shape lat lon latitude longitude";

/// How the headings of larger places begin.
const PARENT_STARTS: &str = "prov prop kab kota kec wadm adm name region state district parent";

/// The columns of a table or the properties of a map.
#[derive(Clone, Debug, Default)]
pub struct Register {
    pub(super) columns: Vec<Column>,
    pub(super) rows: usize,
}

impl Register {
    /// Adds a column, with a cell for each row.
    pub fn add<T: AsRef<str>>(&mut self, heading: &str, cells: impl IntoIterator<Item = T>) {
        let mut values: IndexSet<String> = IndexSet::new();
        let mut number = |text: &str| match values.get_index_of(text) {
            Some(known) => known,
            None => values.insert_full(text.to_owned()).0,
        };
        let cells: Vec<usize> = cells
            .into_iter()
            .map(|cell| number(cell.as_ref().trim()))
            .collect();

        self.rows = cells.len();
        self.columns.push(Column {
            heading: heading.to_owned(),
            role: Role::of(heading, &values),
            values,
            cells,
        });
    }
}

/// One column. Each different text is kept once.
#[derive(Clone, Debug)]
pub struct Column {
    pub heading: String,
    pub role: Role,
    pub values: IndexSet<String>,
    /// Each row's position among the values.
    pub cells: Vec<usize>,
}

impl Column {
    pub fn text(&self, row: usize) -> &str {
        &self.values[self.cells[row]]
    }

    /// Whether its heading may be that of the larger places.
    pub fn may_hold_parents(&self) -> bool {
        let is_parent = |word: &String| PARENT_STARTS.split(' ').any(|own| word.starts_with(own));
        self.role == Role::Names && words(&self.heading).iter().any(is_parent)
    }
}

/// What a column's cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Names,
    Codes,
    /// Words such as "Kabupaten" and "Kota".
    Kinds,
    /// Nothing that tells a place: serial numbers, measurements or blanks.
    Idle,
}

impl Role {
    fn of(heading: &str, values: &IndexSet<String>) -> Self {
        let filled: Vec<&String> = values.iter().filter(|own| !own.is_empty()).collect();
        let most = |holds: fn(&str) -> bool| {
            2 * filled.iter().filter(|own| holds(own)).count() > filled.len()
        };

        let heading = words(heading);
        let says = |list: &str| {
            list.split(' ')
                .any(|own| heading.iter().any(|word| word == own))
        };
        let counts_rows = filled.iter().enumerate().all(|(at, own)| {
            let first = filled[0].parse::<usize>().ok().filter(|first| *first <= 1);
            first.is_some_and(|first| own.parse() == Ok(first + at))
        });

        if filled.is_empty() {
            Self::Idle
        } else if most(|own| kind_called(own).is_some()) {
            Self::Kinds
        } else if !most(|own| Code::new(own).is_some() && !own.contains(' ')) {
            Self::Names
        } else if says("kode code kd pcode") {
            Self::Codes
        } else if says(SERIAL_HEADINGS) || says(MEASURE_WORDS) || counts_rows {
            Self::Idle
        } else {
            Self::Codes
        }
    }
}
