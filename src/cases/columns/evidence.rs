//! Making sure that the columns that were taken as cases are counts of cases.
//!
//! Any figure can be added up, so it is a count only if something says so and nothing says
//! otherwise. The heading has the first word, and then what stands around the table.

use super::{
    column::{Column, with_values},
    kind::Kind,
    series::Series,
};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, msg},
    },
    cases::{
        Account, Options,
        cells::{Table, Value},
        words::{Meaning, Word, is_among, says_any, states_a_scale, tokens},
    },
};

/// The headings that programs give to a column that has none.
const PLACEHOLDERS: &str = "x y v col column kolom var series data";

/// The headings of a column that says in what the figures are measured.
const UNIT_HEADINGS: &str =
    "satuan unit units measure metric indicator indikator variable variabel";

/// Notes are sought in this many rows at the end of a table.
const FOOTER_ROWS: usize = 12;

/// Fewer figures than this may all be in the thousands by chance.
const FEWEST_FIGURES: usize = 3;

/// Refuses figures that may be something else than cases, or warns where the doubt is slight.
pub fn check(
    table: &Table<'_>,
    columns: &[Column<'_>],
    series: &[Series],
    options: &Options,
    account: &mut Account,
) -> Result<()> {
    let counted = series.iter().filter(|series| !series.is_total);
    let indices = counted.flat_map(|series| &series.cases);
    let case = Case {
        table,
        columns,
        cases: indices.map(|&index| &columns[index]).collect(),
        is_chosen: options.count.is_some(),
    };

    case.check_for_rates(account)?;
    case.check_for_decimals(account)?;
    case.check_heading(options, account)?;

    let headings = case.cases[0].caption.meaning;
    let is_running = headings.and(case.titles()).has(Word::Cumulative);
    let has_other_running = columns
        .iter()
        .any(|column| column.kind == Kind::RunningTotal);
    if is_running && !options.cumulative && (headings.has(Word::Cumulative) || !has_other_running) {
        table.warn(account, msg!("warning.cumulative"));
    }
    Ok(())
}

/// The case for and against some columns.
struct Case<'a> {
    table: &'a Table<'a>,
    columns: &'a [Column<'a>],
    /// The columns that were taken as cases. There is at least one.
    cases: Vec<&'a Column<'a>>,
    /// Whether `--count` names them.
    is_chosen: bool,
}

/// A text around the figures that calls them rates.
struct RateMention {
    text: String,
    /// Whether it must be about them, whatever their heading says.
    is_binding: bool,
}

impl Case<'_> {
    fn heading(&self) -> Meaning {
        self.cases[0].caption.meaning
    }

    fn titles(&self) -> Meaning {
        Meaning::of(&self.table.titles.join(" "))
    }

    fn candidates(&self) -> String {
        with_values(self.table.sheet, self.cases.iter().copied())
    }

    /// Rates may be whole numbers, so only words can tell them from counts.
    fn check_for_rates(&self, account: &mut Account) -> Result<()> {
        let name = self.cases[0].name();
        let says_patients = self.heading().has(Word::Patients);

        let Some(mention) = self.rate_mention() else {
            let texts = format!("{name} {}", self.table.titles.join(" "));
            let is_explained = says_patients || self.titles().has(Word::Patients);
            if says_any(&texts, "incidence") && !is_explained && !self.is_chosen {
                let warning = msg!("warning.maybe_rates", text = "incidence", name = name);
                self.table.warn(account, warning);
            }
            return Ok(());
        };

        let text = excerpt(&mention.text, 80);
        if !self.is_chosen && (mention.is_binding || !says_patients) {
            let message = msg!("error.rates", text = text, names = self.candidates());
            return Err(self.table.refuse(message, msg!("hint.rates")));
        }
        self.table.warn(
            account,
            msg!("warning.maybe_rates", text = text, name = name),
        );
        Ok(())
    }

    /// What calls the figures rates: a column of units, a title, a note or a name.
    fn rate_mention(&self) -> Option<RateMention> {
        let sheet = self.table.sheet;
        let mention = |text: &str, is_binding: bool| RateMention {
            text: text.to_owned(),
            is_binding,
        };

        // A column of rates explains any talk of them, but for a unit beside a silent heading.
        let mut others = self
            .columns
            .iter()
            .filter(|column| column.kind == Kind::Rate);
        let has_rates = others.any(|column| {
            column.meaning.has(Word::Rate) || says_any(&column.name(), "incidence insiden")
        });
        if has_rates && self.heading().has(Word::Patients) {
            return None;
        }

        let units = self
            .columns
            .iter()
            .filter(|column| !column.is_numeric && says_any(&column.name(), UNIT_HEADINGS));
        let mut stated = units.flat_map(|column| column.sample(sheet));
        if let Some(unit) = stated.find(|unit| says_only_rates(unit)) {
            return Some(mention(unit, true));
        }
        if has_rates {
            return None;
        }

        if let Some(title) = self
            .table
            .titles
            .iter()
            .find(|title| says_only_rates(title))
        {
            let says_number = self.heading().has(Word::Number);
            return Some(mention(title, states_a_scale(title) && !says_number));
        }

        let last_rows = self.table.body.clone().rev().take(FOOTER_ROWS);
        let mut notes = last_rows
            .filter(|&row| sheet.numbers(row).next().is_none())
            .flat_map(|row| sheet.texts(row));
        if let Some(note) = notes.find(|note| states_a_scale(note) && says_only_rates(note)) {
            return Some(mention(note, false));
        }

        let names = [sheet.name.clone(), sheet.file.stem()];
        let name = names.iter().find(|name| says_only_rates(name))?;
        Some(mention(name, false))
    }

    /// Figures that all have three digits after one mark may be rates with three decimals.
    fn check_for_decimals(&self, account: &mut Account) -> Result<()> {
        let sheet = self.table.sheet;
        let cells = self.cases.iter().flat_map(|column| &column.distinct);
        let figures: Vec<_> = cells
            .filter(|cell| {
                sheet
                    .value(**cell)
                    .number()
                    .is_some_and(|number| number != 0.0)
            })
            .collect();

        let is_in_doubt = |cell: &&_| matches!(sheet.value(**cell), Value::Grouped(_));
        let has_decimals = |cell: &&_| {
            sheet
                .value(**cell)
                .decimal()
                .is_some_and(|number| number.fract() != 0.0)
        };
        if figures.len() < FEWEST_FIGURES
            || !figures.iter().all(is_in_doubt)
            || !figures.iter().any(has_decimals)
        {
            return Ok(());
        }

        // A file's separator goes with its decimal mark.
        let example = sheet.text(*figures[0]);
        let is_decimal_mark = match sheet.separator {
            Some(b',') => Some(example.contains('.')),
            Some(b';') => Some(example.contains(',')),
            _ => None,
        };
        let says_cases = self.is_chosen || self.heading().and(self.titles()).has(Word::Patients);

        match (is_decimal_mark, says_cases) {
            (Some(true), false) => {
                let message = msg!("error.three_decimals", names = self.candidates());
                return Err(self.table.refuse(message, msg!("hint.rates")));
            }
            (Some(true), true) | (None, false) => {
                let warning = msg!("warning.three_decimals", example = example);
                self.table.warn(account, warning);
            }
            (Some(false), _) | (None, true) => {}
        }
        Ok(())
    }

    /// The headings of a wide table have no room to say "cases", but that of a lone column has.
    fn check_heading(&self, options: &Options, account: &mut Account) -> Result<()> {
        let column = self.cases[0];
        let name = column.name();
        let titles = self.titles();

        if titles.is_not_cases() && !self.is_chosen && !self.heading().has(Word::Dengue) {
            let is_other_disease = titles.has(Word::OtherDisease);
            if column.kind == Kind::Number || is_other_disease {
                self.table
                    .warn(account, msg!("warning.title_not_cases", name = name));
                return Ok(());
            }
        }

        let is_lone = self.cases.len() == 1 && column.caption.stamp.is_empty();
        let count_words = [Word::Number, Word::Total, Word::New, Word::Cumulative];
        let says_count = self.heading().has_any(&count_words) && !says_any(&name, "value nilai");
        if column.kind != Kind::Number || !is_lone {
            return Ok(());
        }
        if says_count && !column.caption.has_unknown_word {
            return Ok(());
        }

        let is_number = |token: &String| token.parse::<u32>().is_ok();
        let is_placeholder = column.headings.is_empty()
            || tokens(&name)
                .iter()
                .all(|token| is_among(token, PLACEHOLDERS) || is_number(token));
        let is_value = self.heading().has(Word::Number) && !column.caption.has_unknown_word;

        let is_about_cases = self.surroundings_say_cases();
        if is_value && is_about_cases {
            return Ok(());
        }
        if is_placeholder || is_value || is_about_cases || options.is_vouched_for {
            self.table
                .warn(account, msg!("warning.count_guessed", name = name));
            return Ok(());
        }

        let message = msg!("error.count_unnamed", names = self.candidates());
        Err(self.table.refuse(message, msg!("hint.count_or_list")))
    }

    /// Whether a title, a name or a column that never changes speaks of dengue or of cases.
    fn surroundings_say_cases(&self) -> bool {
        let sheet = self.table.sheet;
        let constant = self.columns.iter().filter(|column| !column.varies());
        let mut texts: Vec<&str> = constant.flat_map(|column| column.texts(sheet)).collect();

        let stem = sheet.file.stem();
        texts.extend([sheet.name.as_str(), &stem]);
        let meanings = texts.into_iter().map(Meaning::of);
        meanings.fold(self.titles(), Meaning::and).has(Word::Cases)
    }
}

/// Whether a text speaks of rates, and not of cases as well, as "Kasus dan IR" does.
fn says_only_rates(text: &str) -> bool {
    let meaning = Meaning::of(text);
    let says_both = meaning.has(Word::And) && meaning.has_any(&[Word::Patients, Word::Number]);
    meaning.has(Word::Rate) && !says_both && !says_any(text, "target")
}
