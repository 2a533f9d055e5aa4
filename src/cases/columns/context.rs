//! The parts of the time that a table itself lacks, from its titles, its sheet's name, its file's
//! name and `--year`.

use crate::{
    base::{diagnostic::Result, text::msg},
    cases::{
        Account, Options,
        cells::Table,
        time::{Mention, Stamp},
    },
};

/// Parts of the words with which a title goes on to say when the file was made.
const FILE_DATE_MARKS: [&str; 11] = [
    "export",
    "generated",
    "printed",
    "download",
    "updated",
    "created",
    "cetak",
    "unduh",
    "ekspor",
    "diperbarui",
    "dibuat",
];

/// What must be added to the parts of the time that the table has of its `own`. A table that has
/// no year even then is refused.
pub fn find(
    table: &Table<'_>,
    own: Stamp,
    options: &Options,
    account: &mut Account,
) -> Result<Stamp> {
    let titles: Vec<&str> = table
        .titles
        .iter()
        .map(|title| before_file_date(title))
        .collect();
    let title = Mention::of(&titles.join(" ; "));
    let sheet = Mention::of(&table.sheet.name);
    let file = Mention::of(&table.sheet.file.stem());

    // The counts of January to August are neither a month's nor a year's.
    if own.is_empty() && (title.is_partial_year || sheet.is_partial_year) {
        return Err(table.refuse(msg!("error.partial_year"), msg!("hint.times")));
    }

    // The flag goes first, and then what is nearest to the table.
    let flag = Stamp {
        year: options.year,
        ..Stamp::default()
    };
    let mentioned = [title.stamp, sheet.stamp, file.stamp];
    let context = needed(own, flag.or(Stamp::joined(mentioned)));

    if own.or(context).year.is_none() {
        return Err(if own.is_empty() {
            table.refuse(msg!("error.no_time"), msg!("hint.no_time"))
        } else {
            table.refuse(msg!("error.no_year"), msg!("hint.no_year"))
        });
    }

    if !context.is_empty() {
        note(table, context, &mentioned, options, account);
    }
    Ok(context)
}

/// A title up to where it starts to say when the file was made, which is not the period of its
/// counts.
fn before_file_date(title: &str) -> &str {
    let lower = title.to_ascii_lowercase();
    let marks = FILE_DATE_MARKS.iter().filter_map(|mark| lower.find(mark));
    &title[..marks.min().unwrap_or(title.len())]
}

/// Those of the offered parts that the table needs.
fn needed(own: Stamp, offered: Stamp) -> Stamp {
    // A table with no time is that of one period. A week stands without its month.
    if own.is_empty() {
        let mut period = offered;
        if period.week.is_some() {
            period.month = None;
            period.quarter = None;
        }
        return period;
    }

    // Any other table may lack its year, and a table of days also its month.
    let mut needed = Stamp::default();
    if own.year.is_none() {
        needed.year = offered.year;
    }
    if own.day.is_some() && own.month.is_none() {
        needed.month = offered.month;
    }
    needed
}

/// Says what was taken, and warns if one of the texts says otherwise.
fn note(
    table: &Table<'_>,
    context: Stamp,
    mentioned: &[Stamp],
    options: &Options,
    account: &mut Account,
) {
    let period = code(context);

    // The year of the flag is meant to overrule the texts.
    let has_flag = options.year.is_some();
    let is_disputed = mentioned.iter().any(|stamp| {
        let other_year = !has_flag && differ(stamp.year, context.year);
        other_year || differ(stamp.month, context.month)
    });
    if is_disputed {
        table.warn(account, msg!("warning.context_differs", period = &period));
    }

    let key = if has_flag {
        "reading.year_flag"
    } else {
        "reading.context"
    };
    table.note(account, msg!(key, period = period));
}

/// Whether two parts are both known, and not the same.
fn differ<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}

/// The parts of a stamp in the manner of 2024-05 and 2024-W05.
fn code(stamp: Stamp) -> String {
    let parts = [
        stamp.year.map(|year| year.to_string()),
        stamp.month.map(|month| format!("{month:02}")),
        stamp.week.map(|week| format!("W{week:02}")),
        stamp.quarter.map(|quarter| format!("Q{quarter}")),
    ];
    let known: Vec<String> = parts.into_iter().flatten().collect();
    known.join("-")
}
