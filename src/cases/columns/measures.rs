//! The pass that tells what each column of numbers is, from its headings and its cells.

use super::{
    caption::Caption,
    column::{Column, find_all, indices},
    kind::Kind,
    levels,
};
use crate::{
    base::diagnostic::Result,
    cases::{
        Options,
        cells::{Sheet, Table},
        words::{Summary, Word, says_any},
    },
};

/// Whether a column numbers the rows is judged from this many of its values.
const SERIAL_SAMPLE: usize = 50;

/// A population with decimals is one of people, and not of thousands, from here up. Few districts
/// have so many thousands.
const SMALLEST_CROWD: f64 = 5000.0;

/// Gives every column of numbers its caption and its kind.
pub fn mark(table: &Table<'_>, columns: &mut [Column<'_>], options: &Options) -> Result<()> {
    let chosen = match &options.count {
        Some(name) => find_all(table, columns, name)?,
        None => Vec::new(),
    };

    // Find the columns of numbers.
    for column in columns.iter_mut() {
        if column.kind == Kind::Number && is_blank(column) {
            column.kind = Kind::Blank;
        }
    }
    let numbers = indices(columns, |column| {
        let is_chosen = chosen.contains(&column.index) && !is_blank(column);
        column.kind == Kind::Number || is_chosen || is_damaged_count(table.sheet, column)
    });

    // Read their headings.
    let side_by_side: Vec<&Column<'_>> = numbers.iter().map(|&index| &columns[index]).collect();
    let levels = levels::read(table, &side_by_side, options)?;
    for &index in &numbers {
        columns[index].caption = Caption::read(columns[index].headings, &levels);
    }

    // Judge each in the light of the others.
    let judge = Judge {
        sheet: table.sheet,
        chosen,
        has_headings: numbers
            .iter()
            .any(|&index| !columns[index].headings.is_empty()),
        has_plain_cases: numbers
            .iter()
            .any(|&index| is_plainly_cases(&columns[index].caption)),
        has_patients: numbers.iter().any(|&index| {
            let caption = &columns[index].caption;
            caption.kind == Some(Kind::Cases) && caption.meaning.has(Word::Patients)
        }),
    };
    for &index in &numbers {
        columns[index].kind = judge.kind_of(&columns[index]);
    }
    name_total_as_region(table.sheet, columns);
    Ok(())
}

fn is_blank(column: &Column<'_>) -> bool {
    column.headings.is_empty() && column.distinct.is_empty()
}

/// A column of cases stays one when it holds stray words, so that they are reported and not passed
/// over.
fn is_damaged_count(sheet: &Sheet, column: &Column<'_>) -> bool {
    !column.is_numeric
        && column.kind != Kind::Blank
        && column.meaning.has(Word::Cases)
        && column
            .distinct
            .iter()
            .any(|cell| sheet.value(*cell).is_number())
}

/// Whether headings say cases, and not those of one period or place, nor a total.
fn is_plainly_cases(caption: &Caption) -> bool {
    caption.kind == Some(Kind::Cases)
        && caption.stamp.is_empty()
        && caption.place.is_empty()
        && !caption.is_total
        && !caption.meaning.has(Word::Cumulative)
}

/// What is known of all columns of numbers together.
struct Judge<'a> {
    sheet: &'a Sheet,
    /// The columns that `--count` names.
    chosen: Vec<usize>,
    /// Whether any of them has a heading.
    has_headings: bool,
    /// Whether any of them is plainly the cases.
    has_plain_cases: bool,
    /// Whether any of them has a word for cases or patients.
    has_patients: bool,
}

impl Judge<'_> {
    /// The headings decide, unless the user or the cells say otherwise.
    fn kind_of(&self, column: &Column<'_>) -> Kind {
        if self.chosen.contains(&column.index) {
            return Kind::Cases;
        }

        match column.caption.kind {
            Some(Kind::Cases) | None if !self.chosen.is_empty() => Kind::Spare,
            Some(Kind::Cases) if self.is_incidence_rate(column) => Kind::Rate,
            Some(Kind::Population) if column.has_fractions && !self.has_crowds(column) => {
                Kind::Rate
            }
            Some(named) => named,
            None => self.kind_of_unnamed(column),
        }
    }

    /// "Incidence" is used for both the new cases and their rate.
    fn is_incidence_rate(&self, column: &Column<'_>) -> bool {
        let is_beside_cases = self.has_patients && !column.meaning.has(Word::Patients);
        says_any(&column.name(), "incidence") && (column.has_fractions || is_beside_cases)
    }

    /// Whether most numbers are large enough for populations, which have decimals if they come
    /// from a grid. Smaller ones with decimals are thousands or millions of people.
    fn has_crowds(&self, column: &Column<'_>) -> bool {
        let cells = column.distinct.iter();
        let numbers = cells.filter_map(|cell| self.sheet.value(*cell).decimal());
        let large = numbers.filter(|number| *number >= SMALLEST_CROWD).count();
        2 * large > column.distinct.len()
    }

    /// What numbers are whose headings do not say.
    fn kind_of_unnamed(&self, column: &Column<'_>) -> Kind {
        let is_first = column.index == 0;
        let is_stray = column.headings.is_empty() && (self.has_headings || is_first);
        let is_running = column.caption.meaning.has(Word::Cumulative);
        let is_outdone = self.has_plain_cases && column.caption.stamp.is_empty() && !is_running;

        if column.has_fractions {
            Kind::Rate
        } else if is_first && is_serial(self.sheet, column) {
            Kind::Identifier
        } else if is_stray || is_outdone {
            Kind::Spare
        } else {
            Kind::Number
        }
    }
}

/// Among columns that are regions, "Total Persada" is one more unless it is as large as a total.
fn name_total_as_region(sheet: &Sheet, columns: &mut [Column<'_>]) {
    let largest = |column: &Column<'_>| {
        let numbers = column
            .distinct
            .iter()
            .filter_map(|cell| sheet.value(*cell).number());
        numbers.fold(0.0, f64::max)
    };
    let is_region =
        |column: &&Column<'_>| column.kind == Kind::Number && !column.caption.place.is_empty();
    let largest_part = columns
        .iter()
        .filter(is_region)
        .map(largest)
        .fold(0.0, f64::max);

    for column in columns {
        let name = column.name();
        let may_be_name =
            column.kind == Kind::Number && Summary::of(&name) == Some(Summary::TotalOrName);
        if may_be_name && largest(column) < largest_part {
            column.caption.is_total = false;
            column.caption.place = name;
        }
    }
}

/// Whether a column numbers the rows, from 0 or from 1.
pub fn is_serial(sheet: &Sheet, column: &Column<'_>) -> bool {
    let mut sample = column.distinct.iter().take(SERIAL_SAMPLE).zip(1..);
    let counts_up = sample.all(|(cell, position)| {
        let number = sheet.value(*cell).number();
        number.is_some_and(|number| (0.0..=1.0).contains(&(f64::from(position) - number)))
    });
    counts_up && column.distinct.len() > 2
}
