//! Reading the age of each patient of a list.

use jiff::civil::Date;

use super::{
    age::{Age, FEWEST_AGES, parse, unit_in, unit_named},
    field::Field,
    list::List,
    memo::Memo,
};
use crate::cases::{
    cells::Value,
    people::Ages,
    time::{Hint, Stamp, days_between},
    words::{Word, tokens},
};

/// Whether the table gives the ages of single people.
pub fn are_single(list: &List<'_>) -> bool {
    let mut all = Vec::new();
    for index in columns(list) {
        let texts = list.columns[index].sample(list.sheet());
        all.extend(texts.filter(|text| matches!(parse(text, 1.0), Some(Age::Years(_)))));
    }
    all.len() >= FEWEST_AGES || (all.len() > 1 && 2 * all.len() > list.sample.len())
}

/// The columns that hold ages.
fn columns(list: &List<'_>) -> Vec<usize> {
    let mut columns = list.all(Field::Age);

    // Registers often write the age under L or P.
    let of_sexes = list.with(|field| matches!(field, Field::OfSex(_)));
    columns.extend(
        of_sexes
            .into_iter()
            .filter(|&index| list.columns[index].meaning.has(Word::Age)),
    );
    columns
}

/// A column of ages.
struct Source {
    index: usize,
    /// The years that a bare number stands for.
    unit: f64,
    known: Memo<Option<Age>>,
}

/// Reads the ages of a list's patients.
pub struct Reader<'a> {
    list: &'a List<'a>,
    sources: Vec<Source>,
    /// The column that says in what each age is.
    units: Option<usize>,
    /// The dates of birth, if no column has the ages.
    births: Option<usize>,
    hint: Hint,
}

impl<'a> Reader<'a> {
    /// `hint` is how the list's dates are read.
    pub fn new(list: &'a List<'a>, hint: Hint) -> Self {
        let mut columns = columns(list);
        let births = list.first(Field::Birth).filter(|_| columns.is_empty());
        if columns.is_empty() {
            columns.extend(list.first(Field::AgeGroup));
        }

        let source = |index: usize| {
            let words = tokens(&list.columns[index].name());
            let mut units = words
                .iter()
                .filter(|word| word.len() > 1)
                .filter_map(|word| unit_named(word));
            Source {
                index,
                unit: units.next().unwrap_or(1.0),
                known: Memo::default(),
            }
        };
        let mut sources: Vec<Source> = columns.into_iter().map(source).collect();
        sources.sort_by(|a, b| b.unit.total_cmp(&a.unit));

        Self {
            list,
            sources,
            units: list.first(Field::AgeUnit),
            births,
            hint,
        }
    }

    /// The columns that are read.
    pub fn columns(&self) -> Vec<usize> {
        let ages = self.sources.iter().map(|source| source.index);
        ages.chain(self.units).chain(self.births).collect()
    }

    /// The age of the patient in a row, who fell ill on this date.
    pub fn read(&mut self, row: usize, date: Date) -> Option<Ages> {
        let age = self.stated(row).or_else(|| self.since_birth(row, date))?;
        match age {
            Age::Span(ages) => Some(ages),
            Age::Years(years) => {
                // Twelve twelfths are a year, whatever the rounding.
                let whole = (years + 1e-9).floor();
                let is_age = (0.0..=f64::from(Ages::OLDEST)).contains(&whole);
                is_age.then(|| Ages::new(whole as u8, whole as u8))
            }
        }
    }

    /// The age in the column with the longest unit that has one. Months beside years add nothing
    /// to the completed years.
    fn stated(&mut self, row: usize) -> Option<Age> {
        let sheet = self.list.sheet();
        let unit_of_row = self
            .units
            .and_then(|column| unit_in(sheet.text(sheet.cell(row, column))));

        self.sources.iter_mut().find_map(|source| {
            let cell = sheet.cell(row, source.index);
            match sheet.value(cell) {
                Value::Number(number) => {
                    Some(Age::Years(number * unit_of_row.unwrap_or(source.unit)))
                }
                _ => source
                    .known
                    .get(cell, || parse(sheet.text(cell), source.unit)),
            }
        })
    }

    fn since_birth(&self, row: usize, date: Date) -> Option<Age> {
        let sheet = self.list.sheet();
        let text = sheet.text(sheet.cell(row, self.births?));

        // The place of birth may come first, and two digits of a year may be of the last century.
        let mut birth = Stamp::find(text, self.hint)?.stamp.date()?;
        if days_between(birth, date) < 0 && !text.contains(&birth.year().to_string()) {
            birth = birth.with().year(birth.year() - 100).build().ok()?;
        }

        let has_had_birthday = (date.month(), date.day()) >= (birth.month(), birth.day());
        let years = date.year() - birth.year() - i16::from(!has_had_birthday);
        Some(Age::Years(f64::from(years)))
    }
}
