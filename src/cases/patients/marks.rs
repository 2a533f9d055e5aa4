//! Weighing the signs that a table is a list of patients.
//!
//! A list shows itself by columns that only one person can have. Some of those leave no doubt, such
//! as a patient's name. Others, such as the sex, also split counts, and several must come together.
//! The numbers here are rules of thumb.

use std::collections::HashMap;

use super::{
    ages,
    field::{Event, Field, has_period},
    list::List,
    outcome,
};
use crate::cases::{
    cells::Cell,
    columns::column::Column,
    words::{Meaning, Word, says_any},
};

/// In fewer rows than this, a column may have a new value in each by chance.
pub const FEWEST_ROWS: usize = 5;

/// Counts may rise by exactly one in fewer steps than this.
const FEWEST_STEPS: usize = 7;

/// A table is sparse if it has a row for fewer than one in so many of its ages and times.
const CELLS_PER_ROW: usize = 4;

/// Sparse counts are nearly all 1. They are no counts of cases if one in so many is more.
const ROWS_PER_LARGER_COUNT: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    List,
    /// A list that has a column which could be taken for the cases.
    LikelyList,
    Counts,
    Doubt,
}

/// The signs of a list that a table has.
pub struct Marks {
    /// How many leave no doubt that a row is one person.
    sure: usize,
    /// How many of the others it has.
    likely: usize,
    has_single_ages: bool,
    /// Whether each row has another name, on dates that differ.
    has_names: bool,
}

impl Marks {
    /// Finds the marks. On the way, columns such as "No. Kasus" are told from counts.
    pub fn find(list: &mut List<'_>) -> Self {
        let others = Self::of(list);
        for index in list.with(|field| matches!(field, Field::Count | Field::Clinical)) {
            if list.columns[index].meaning.has(Word::Cases)
                && holds_case_numbers(list, index, &others)
            {
                list.fields[index] = Field::CaseId;
            }
        }
        Self::of(list)
    }

    fn of(list: &List<'_>) -> Self {
        let has = |field: Field| list.all(field).iter().any(|&index| list.filled(index) > 0);
        let is_unique = |field: Field| list.all(field).iter().any(|&index| list.is_unique(index));
        let sure = [
            has(Field::PatientName),
            is_unique(Field::PersonalId),
            is_unique(Field::Birth),
            is_unique(Field::CaseId),
        ];

        let of_illness = [
            Event::Onset,
            Event::Admission,
            Event::Diagnosis,
            Event::Report,
            Event::Death,
        ];
        let events = of_illness
            .into_iter()
            .filter(|event| has(Field::Date(*event)));
        let has_single_ages = ages::are_single(list);
        let has_names = is_unique(Field::Name) && list.dates_vary();
        let likely = [
            has_single_ages,
            has_names,
            has(Field::AgeGroup),
            has(Field::Sex) || list.with(|field| matches!(field, Field::OfSex(_))).len() == 2,
            outcome::is_stated(list),
            has(Field::Date(Event::Onset)) || has(Field::Date(Event::Admission)),
            events.count() > 1,
        ];

        // Tables of clinics and of surveys have these too, so they only add to other marks.
        let supporting = [
            has(Field::Clinical),
            is_unique(Field::Contact) && list.dates_vary(),
        ];

        let count = |marks: &[bool]| marks.iter().filter(|is_there| **is_there).count();
        let is_supported = count(&sure) + count(&likely) > 0;
        Self {
            sure: count(&sure),
            likely: count(&likely) + if is_supported { count(&supporting) } else { 0 },
            has_single_ages,
            has_names,
        }
    }

    fn all(&self) -> usize {
        self.sure + self.likely
    }

    /// Whether the rows could hardly be groups of people.
    pub fn are_of_individuals(&self) -> bool {
        self.sure > 0 || self.has_single_ages || self.has_names
    }

    pub fn verdict(&self, list: &List<'_>) -> Verdict {
        let numeric = list
            .columns
            .iter()
            .filter(|column| column.is_numeric && !column.distinct.is_empty());
        let is_wide = numeric.filter(|column| has_period(column)).count() > 1;
        if self.all() == 0 || (is_wide && self.sure == 0) {
            return Verdict::Counts;
        }
        if (self.sure > 0 || self.has_names) && self.all() > 1 {
            return Verdict::List;
        }

        let counts = list.all(Field::Count);
        let is_tally = counts.iter().any(|&index| is_all_ones(list, index));
        if counts.is_empty() {
            self.without_counts(list)
        } else if is_tally && (self.are_of_individuals() || (self.all() > 1 && list.dates_vary())) {
            Verdict::List
        } else {
            self.beside_counts(list, &counts)
        }
    }

    /// Other numbers may be counts under a heading that is not known.
    fn without_counts(&self, list: &List<'_>) -> Verdict {
        let may_be_counts = |(column, field): (&Column<'_>, &Field)| match field {
            Field::Figure => true,
            Field::Death => column.is_numeric && !column.distinct.is_empty(),
            Field::Clinical => {
                column.is_numeric && column.meaning.has_any(&[Word::Cases, Word::Number])
            }
            _ => false,
        };
        let has_figures = list.columns.iter().zip(&list.fields).any(may_be_counts);

        if !has_figures || self.sure > 0 || (self.are_of_individuals() && self.all() > 1) {
            Verdict::List
        } else if self.all() > 2 {
            Verdict::LikelyList
        } else {
            Verdict::Counts
        }
    }

    fn beside_counts(&self, list: &List<'_>, counts: &[usize]) -> Verdict {
        if self.sure > 0 || self.has_names {
            // The names are of people if another column has the places.
            let has_places = list.first(Field::Place).is_some();
            return if has_places || self.sure > 0 {
                Verdict::LikelyList
            } else {
                Verdict::Doubt
            };
        }
        if !self.has_single_ages || self.all() < 2 || is_full_grid(list) {
            return Verdict::Counts;
        }

        if counts
            .iter()
            .any(|&index| may_be_counts_by_age(list, index))
        {
            Verdict::Doubt
        } else {
            Verdict::LikelyList
        }
    }
}

/// Counts by single ages that do not fill a grid leave out their zeros, and are plainly headed.
fn may_be_counts_by_age(list: &List<'_>, column: usize) -> bool {
    let values = list
        .sample
        .iter()
        .map(|&row| list.sheet().value_at(row, column));
    let counts: Vec<f64> = values.filter_map(|value| value.number()).collect();
    let larger = counts.iter().filter(|count| **count > 1.0).count();

    let variety = |passes: fn(Field) -> bool| {
        let varieties = list
            .with(passes)
            .into_iter()
            .map(|index| list.columns[index].distinct.len());
        varieties.max().unwrap_or(1)
    };
    let cells = variety(|field| matches!(field, Field::Age | Field::OfSex(_)))
        * variety(|field| matches!(field, Field::Date(_) | Field::Period));
    let is_sparse = CELLS_PER_ROW * list.table.body.len() < cells;

    Meaning::is_known(&list.columns[column].name())
        && !counts.contains(&0.0)
        && !(is_sparse && ROWS_PER_LARGER_COUNT * larger > counts.len())
}

/// Whether a column says 1 in every row that has anything, as a tally for a pivot table does.
pub fn is_all_ones(list: &List<'_>, column: usize) -> bool {
    let sheet = list.sheet();
    let mut numbers = list
        .table
        .body
        .clone()
        .filter_map(|row| sheet.value_at(row, column).number());

    // The last may be their total.
    let last = numbers.next_back();
    let mut ones = 0.0;
    let are_ones = numbers.all(|number| {
        ones += 1.0;
        number == 1.0
    });
    are_ones && ones > 1.0 && (last == Some(1.0) || last == Some(ones))
}

/// Whether every age comes equally often, as in a table with a row for each age and period.
fn is_full_grid(list: &List<'_>) -> bool {
    let Some(column) = list.first(Field::Age) else {
        return false;
    };

    let sheet = list.sheet();
    let mut rows_by_age: HashMap<Cell, usize> = HashMap::new();
    for cell in list.table.body.clone().map(|row| sheet.cell(row, column)) {
        if sheet.value(cell).is_number() {
            *rows_by_age.entry(cell).or_default() += 1;
        }
    }

    let (fewest, most) = (rows_by_age.values().min(), rows_by_age.values().max());
    fewest == most && fewest > Some(&1)
}

/// Whether a column that says cases holds their numbers, and no counts.
fn holds_case_numbers(list: &List<'_>, index: usize, others: &Marks) -> bool {
    let column = &list.columns[index];
    let cells = column.distinct.iter();
    let numbers: Vec<f64> = cells
        .filter_map(|cell| list.sheet().value(*cell).number())
        .collect();

    // A number may come twice, where a patient was entered twice.
    if numbers.len() < FEWEST_ROWS || 10 * numbers.len() < 9 * list.filled(index) {
        return false;
    }

    // "Case no." and "No. Kasus" number one case, and "No. of cases" counts several.
    let name = column.name();
    let says_number = column.meaning.has(Word::Code) || says_any(&name, "number num ke");
    let is_singular =
        !says_any(&name, "of cases patients casos") && !column.meaning.has(Word::Number);

    let steps_of_one = numbers.windows(2).filter(|pair| pair[1] == pair[0] + 1.0);
    let steps_of_one = steps_of_one.count();
    let counts_up = 2 * steps_of_one > numbers.len();
    if others.are_of_individuals() {
        return says_number || counts_up;
    }

    // No count rises by exactly one from row to row for long.
    let is_serial = steps_of_one >= FEWEST_STEPS && 10 * steps_of_one >= 8 * numbers.len();
    let is_beside_patients = others.all() > 0 || list.dates_repeat();
    let is_called_so = says_number && is_singular && (counts_up || list.dates_repeat());
    list.dates_vary() && (is_called_so || (is_serial && is_beside_patients))
}
