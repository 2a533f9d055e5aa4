//! Making sure that the patients of a list have dengue.

use indexmap::IndexMap;

use super::{field::Field, list::List};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, listing, msg},
    },
    cases::{
        Account,
        cells::{Cell, Sheet},
        columns::filter::Filter,
        words::{Meaning, Word, says_any},
    },
};

/// A column with more values than this holds remarks, and no classes.
pub const MOST_CLASSES: usize = 30;

/// How the codes of dengue begin in ICD-10.
const ICD_CODES: [&str; 3] = ["A90", "A91", "A97"];

/// The words for a patient who proved to be no case.
const RULED_OUT: &str = "discarded descartado negative negatif bukan excluded ruled not";

/// The words for a case that is not sure.
const UNSURE: &str = "suspek suspect suspected tersangka probable possible";

/// Refuses a list that mixes diseases, and warns of patients who may be no cases. A column that
/// `--where` names is the user's own affair.
pub fn check(
    list: &List<'_>,
    rows: &[usize],
    filter: &Filter,
    account: &mut Account,
) -> Result<()> {
    let classes = list.with(|field| matches!(field, Field::Diagnosis | Field::Status));

    for index in classes.into_iter().filter(|&index| !filter.names(index)) {
        let column = &list.columns[index];
        let is_diagnosis = list.fields[index] == Field::Diagnosis;
        if !is_diagnosis
            && (column.distinct.len() > MOST_CLASSES || !column.meaning.has(Word::Class))
        {
            continue;
        }

        let values = Values::of(list.sheet(), rows, index);
        let name = column.name();
        if is_diagnosis && !says_any(&name, "penyerta sekunder secondary comorbid awal banding") {
            check_diseases(list, &values, &name, account)?;
        }

        let ruled_out = values.rows_saying(|text| says_any(text, RULED_OUT));
        if ruled_out > 0 {
            let warning = msg!("warning.ruled_out", count = ruled_out, name = &name);
            list.table.warn(account, warning);
        }

        let unsure = values.rows_saying(|text| says_any(text, UNSURE));
        if unsure > 0 && unsure < rows.len() {
            list.table
                .note(account, msg!("reading.unsure", count = unsure, name = name));
        }
    }
    Ok(())
}

fn check_diseases(
    list: &List<'_>,
    values: &Values<'_>,
    name: &str,
    account: &mut Account,
) -> Result<()> {
    let is_other = |text: &str| Meaning::of(text).has(Word::OtherDisease) && !is_dengue(text);

    // Only the names of diseases are shown, since a cell may hold anything.
    let texts = || values.texts().filter(|text| text.split(' ').count() <= 4);
    if let Some(dengue) = texts().find(|text| is_dengue(text))
        && values.rows_saying(is_other) > 0
    {
        let diseases = listing(texts().filter(|text| is_dengue(text) || is_other(text)));
        let example = format!("{name}={}", excerpt(dengue, 40));
        return Err(list.table.refuse(
            msg!("error.diseases", column = name, values = diseases),
            msg!("hint.where_example", example = example),
        ));
    }

    let is_class = |text: &str| Meaning::of(text).has(Word::Cases) || says_any(text, RULED_OUT);
    let unnamed = values.rows_saying(|text| is_other(text) || !(is_dengue(text) || is_class(text)));
    if unnamed > 0 {
        let warning = msg!("warning.other_diagnoses", count = unnamed, name = name);
        list.table.warn(account, warning);
    }
    Ok(())
}

fn is_dengue(text: &str) -> bool {
    let upper = text.to_uppercase();
    Meaning::of(text).has(Word::Dengue) || ICD_CODES.iter().any(|code| upper.contains(code))
}

/// The values of a column, with how many rows have each.
struct Values<'a> {
    sheet: &'a Sheet,
    rows: IndexMap<Cell, usize>,
}

impl<'a> Values<'a> {
    fn of(sheet: &'a Sheet, rows: &[usize], column: usize) -> Self {
        let mut counted: IndexMap<Cell, usize> = IndexMap::new();
        for cell in rows.iter().map(|&row| sheet.cell(row, column)) {
            if !sheet.value(cell).is_blank() {
                *counted.entry(cell).or_default() += 1;
            }
        }
        Self {
            sheet,
            rows: counted,
        }
    }

    fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.rows.keys().map(|cell| self.sheet.text(*cell))
    }

    fn rows_saying(&self, says: impl Fn(&str) -> bool) -> usize {
        let saying = self
            .rows
            .iter()
            .filter(|(cell, _)| says(self.sheet.text(**cell)));
        saying.map(|(_, rows)| rows).sum()
    }
}
