//! What a column would say of a patient, were its table a list.

use super::{age, sex};
use crate::cases::{
    cells::Sheet,
    columns::{
        column::{Column, has_long_number},
        hint::lack_years,
        kind::Kind,
    },
    people::Sex,
    time::{Hint, Stamp, Unit},
    words::{Meaning, Word, has_digit, says_any, tokens},
};

/// The words for a patient, as opposed to a relative or a member of staff.
const PATIENT: &str = "pasien patient penderita px paciente kasus case";

/// What happened on a date. The earlier ones date a case better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    Onset,
    Admission,
    Diagnosis,
    Report,
    /// The heading does not say.
    Unnamed,
    Test,
    /// The row was written.
    Entry,
    /// A discharge, a visit to the home or the like, which dates no case.
    Later,
    Death,
}

impl Event {
    /// The event that a heading names. "Tanggal bebas demam" is no onset, and "tanggal laporan
    /// masuk" no admission.
    pub fn named_by(meaning: Meaning) -> Self {
        let ranked = [
            (Word::Deaths, Self::Death),
            (Word::Later, Self::Later),
            (Word::End, Self::Later),
            (Word::Around, Self::Later),
            (Word::Edited, Self::Entry),
            (Word::Onset, Self::Onset),
            (Word::Report, Self::Report),
            (Word::Admission, Self::Admission),
            (Word::Disease, Self::Diagnosis),
            (Word::Test, Self::Test),
            (Word::Clinical, Self::Test),
        ];
        let found = ranked.into_iter().find(|(word, _)| meaning.has(*word));
        found.map_or(Self::Unnamed, |(_, event)| event)
    }

    /// Whether it comes so soon after the illness begins that it may date the case.
    pub fn dates_a_case(self) -> bool {
        self < Self::Later
    }
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// The name of the patient.
    PatientName,
    /// A name that may be anybody's, or a place's.
    Name,
    /// An address, a telephone number, or the name of a relative or of a member of staff.
    Contact,
    /// The number of an identity card or of a medical record.
    PersonalId,
    /// The number of the case.
    CaseId,
    /// Any other code, or the number of the row.
    Serial,
    Birth,

    /// The day of an event.
    Date(Event),
    /// A month, a week or another part of a time.
    Period,
    Place,

    /// The age of one person.
    Age,
    /// A span of ages.
    AgeGroup,
    /// Whether the age is in years, months or days.
    AgeUnit,
    Sex,
    /// What is filled in for one sex only: a tick, or the age.
    OfSex(Sex),
    /// Whether the patient died.
    Death,
    /// How the illness ended, how sure the case is, or a remark that may say so.
    Status,
    Diagnosis,
    /// A measurement, or a count about the patient's home or past.
    Clinical,

    /// Numbers whose heading says cases.
    Count,
    /// Any other numbers.
    Figure,
    /// Any other words, or nothing.
    Other,
}

impl Field {
    /// Whether it may tell who somebody is.
    pub fn is_personal(self) -> bool {
        matches!(
            self,
            Self::PatientName
                | Self::Name
                | Self::Contact
                | Self::PersonalId
                | Self::CaseId
                | Self::Birth
        )
    }

    /// Tells a column by its headings and by the cells of these rows.
    pub fn of(sheet: &Sheet, column: &Column<'_>, rows: &[usize]) -> Self {
        let meaning = column.meaning;
        if let Some(personal) = personal(sheet, column) {
            return personal;
        }
        if holds_dates(sheet, column) {
            return Self::Date(Event::named_by(meaning));
        }
        if column.distinct.is_empty() && !meaning.has(Word::Deaths) {
            return Self::Other;
        }

        if let Some(sex) = sex::of_column(sheet, column, rows) {
            Self::OfSex(sex)
        } else if let Some(age) = of_age(sheet, column) {
            age
        } else if sex::is_column(sheet, column) {
            Self::Sex
        } else if is_place(column) {
            Self::Place
        } else if column.is_numeric {
            of_numbers(sheet, column)
        } else {
            of_words(sheet, column)
        }
    }
}

/// The field of a column that may tell who somebody is.
fn personal(sheet: &Sheet, column: &Column<'_>) -> Option<Field> {
    // Under a merged "Alamat" or "Identitas", the lowest heading tells.
    let own = Meaning::of(column.headings.last().unwrap_or(&""));
    let is_told = own.has_any(&[Word::Region, Word::Age, Word::Sex, Word::Date, Word::Name]);
    let is_letter = column
        .headings
        .last()
        .is_some_and(|lowest| lowest.len() == 1);
    let meaning = if is_told || is_letter {
        own
    } else {
        column.meaning
    };

    let is_of_patient = says_any(&column.name(), PATIENT);
    let is_of_thing = meaning.has_any(&[Word::Region, Word::Facility, Word::Disease, Word::Date]);
    let is_count = column.is_numeric && meaning.has_any(&[Word::Cases, Word::Number]);
    let has_long_numbers = column.sample(sheet).any(has_long_number);

    let says_birth = column.meaning.has(Word::Birth) || tokens(&column.name()) == ["d", "o", "b"];
    let is_others = meaning.has(Word::Person) && !is_of_patient && meaning.has(Word::Region);

    if says_birth && !meaning.has(Word::Age) {
        Some(Field::Birth)
    } else if meaning.has(Word::PersonalId) && !is_count {
        Some(Field::PersonalId)
    } else if meaning.has(Word::Name) && is_of_patient && !is_of_thing {
        Some(Field::PatientName)
    } else if (meaning.has(Word::Name) && meaning.has(Word::Person))
        || (is_others && !column.is_numeric)
    {
        Some(Field::Contact)
    } else if meaning.has(Word::Name) && !is_of_thing && !meaning.has(Word::Month) {
        Some(Field::Name)
    } else if meaning.has(Word::Contact) && (!is_count || has_long_numbers) {
        Some(Field::Contact)
    } else if meaning.has(Word::Id) && is_of_patient && !is_of_thing {
        Some(Field::CaseId)
    } else if is_only_a_person(column, meaning) {
        Some(if is_of_patient {
            Field::PatientName
        } else {
            Field::Contact
        })
    } else {
        None
    }
}

/// Whether words stand under a heading such as "Pasien" or "Dokter".
fn is_only_a_person(column: &Column<'_>, meaning: Meaning) -> bool {
    let lowest = column.headings.last().unwrap_or(&"");
    !column.is_numeric
        && meaning.has(Word::Person)
        && Meaning::is_all(lowest, &[Word::Person, Word::Filler])
}

/// Whether at least half of a column's cells are days, or a third where its heading says so.
fn holds_dates(sheet: &Sheet, column: &Column<'_>) -> bool {
    let says_date = column.meaning.has(Word::Date)
        || (Event::named_by(column.meaning) <= Event::Report
            && !column
                .meaning
                .has_any(&[Word::Number, Word::Patients, Word::Code]));
    if column.is_numeric && !says_date {
        return false;
    }

    let days = column.sample(sheet).filter(|text| is_day(text)).count();
    let cells_per_day = if says_date { 3 } else { 2 };
    days > 0 && cells_per_day * days >= column.sample(sheet).count()
}

/// Whether a text is a whole date.
pub fn is_day(text: &str) -> bool {
    let stamp = Stamp::parse(text, Hint::of_unit(Some(Unit::Date)));
    stamp.is_some_and(|stamp| stamp.date().is_some())
}

/// The field of a column that is about ages, and not the count of one age group.
fn of_age(sheet: &Sheet, column: &Column<'_>) -> Option<Field> {
    let name = column.name();
    let is_unit = |text: &str| age::unit_in(text).is_some() && !has_digit(text);
    let may_be_units = column.meaning.has(Word::Age) || says_any(&name, "satuan unit");
    if may_be_units && column.sample(sheet).all(is_unit) {
        return Some(Field::AgeUnit);
    }

    // An "n" that follows the word for age counts nothing.
    let says_number = column.meaning.has(Word::Number) && !name.to_lowercase().ends_with("_n");
    let is_figure = says_number || column.meaning.has(Word::Rate) || has_digit(&name);
    if !column.meaning.has(Word::Age) || is_figure {
        return None;
    }
    if says_any(&name, "mean median average rata rerata") {
        return Some(Field::Figure);
    }

    let ages = column
        .sample(sheet)
        .filter_map(|text| age::parse(text, 1.0));
    let spans = ages.filter(|age| matches!(age, age::Age::Span(_))).count();
    let says_group = says_any(
        &name,
        "group grp band category kelompok kel golongan gol kategori",
    );

    match (2 * spans >= column.sample(sheet).count(), says_group) {
        (true, _) => Some(Field::AgeGroup),
        // The groups have names or numbers whose ages are not known.
        (false, true) => Some(Field::Other),
        (false, false) => Some(Field::Age),
    }
}

/// "Kasus di desa" is a count, and "status desa" no place.
fn is_place(column: &Column<'_>) -> bool {
    let figures = [
        Word::Cases,
        Word::Deaths,
        Word::Number,
        Word::Population,
        Word::Other,
    ];
    let is_figure = column.is_numeric && column.meaning.has_any(&figures);
    let is_about_place = column
        .meaning
        .has_any(&[Word::Outcome, Word::Class, Word::Remark]);
    column.meaning.has(Word::Region) && !is_figure && !is_about_place
}

fn of_numbers(sheet: &Sheet, column: &Column<'_>) -> Field {
    let meaning = column.meaning;
    let figures = [Word::Cases, Word::Deaths, Word::Number, Word::Total];

    if column.sample(sheet).all(has_long_number)
        && !meaning.has_any(&figures)
        && !meaning.has(Word::Code)
    {
        return Field::Contact;
    }

    // As "hari sakit" and "DBD ke-" are.
    let is_ordinal = meaning.has(Word::Cases)
        && column
            .name()
            .to_lowercase()
            .trim_end_matches('-')
            .ends_with(" ke");
    let is_days_ill = meaning.has(Word::Day) && meaning.has(Word::Onset);
    let is_about_one =
        meaning.has_any(&[Word::Clinical, Word::Around]) || is_ordinal || is_days_ill;
    if is_about_one && !meaning.has(Word::Rate) {
        return Field::Clinical;
    }
    if Unit::named_by(meaning).is_some() && !meaning.has_any(&figures) && !has_period(column) {
        return Field::Period;
    }

    match Kind::named_by(meaning) {
        Some(Kind::Cases) => Field::Count,
        Some(Kind::Deaths) => Field::Death,
        Some(Kind::Identifier) => Field::Serial,
        None if meaning.has_any(&[Word::Number, Word::Total, Word::Sex, Word::Age]) => Field::Count,
        None if meaning.has_any(&[Word::Outcome, Word::Class]) => Field::Status,
        None if column.headings.is_empty() && column.index == 0 => Field::Serial,
        _ => Field::Figure,
    }
}

fn of_words(sheet: &Sheet, column: &Column<'_>) -> Field {
    let meaning = column.meaning;
    let hint = Hint {
        lacks_year: lack_years(column.sample(sheet)),
        ..Hint::of_unit(Unit::named_by(meaning))
    };
    let is_time = |text: &str| Stamp::parse(text, hint).is_some();
    let times = column.sample(sheet).filter(|text| is_time(text)).count();

    if 2 * times > column.sample(sheet).count() {
        Field::Period
    } else if meaning.has(Word::Code) && !meaning.has(Word::Disease) {
        let is_of_case = meaning.has(Word::Cases);
        if is_of_case {
            Field::CaseId
        } else {
            Field::Serial
        }
    } else if meaning.has(Word::Around) {
        Field::Other
    } else if meaning.has(Word::Deaths) {
        Field::Death
    } else if meaning.has(Word::Disease) {
        Field::Diagnosis
    } else if meaning.has(Word::Clinical) {
        Field::Clinical
    } else if meaning.has_any(&[Word::Outcome, Word::Class, Word::Remark]) {
        Field::Status
    } else {
        Field::Other
    }
}

/// Whether a heading names one period, as those of a wide table do.
pub fn has_period(column: &Column<'_>) -> bool {
    let is_period = |heading: &&str| {
        let found = Stamp::find(heading, Hint::default());
        let is_numbered = heading.parse::<u8>().is_ok();
        is_numbered || found.is_some_and(|found| found.stamp.year.is_some() || found.rest.len() < 2)
    };
    column.headings.iter().any(is_period)
}
