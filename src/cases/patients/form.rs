//! Telling a list of patients from a table of counts.

use super::{
    field::{Event, Field},
    list::List,
    marks::{FEWEST_ROWS, Marks, Verdict, is_all_ones},
    regions,
};
use crate::{
    base::{diagnostic::Result, text::msg},
    cases::{
        Account, Options,
        cells::Table,
        columns::column::{find_all, with_values},
        words::says_any,
    },
};

/// What a table is.
pub enum Form<'a> {
    List(List<'a>),
    /// A table of counts, with the columns that may tell who somebody is.
    Counts {
        personal: Vec<usize>,
    },
}

/// Tells what a table is. A real doubt is refused.
pub fn form_of<'a>(
    table: &'a Table<'a>,
    options: &Options,
    account: &mut Account,
) -> Result<Form<'a>> {
    let mut list = List::new(table);
    if options.line_list {
        return Ok(Form::List(list));
    }
    refuse_list_without_headings(&list, options)?;

    let marks = Marks::find(&mut list);
    let verdict = marks.verdict(&list);
    let counts = list.with(|field| matches!(field, Field::Count | Field::Figure));

    match verdict {
        Verdict::List | Verdict::LikelyList if !is_count_chosen(&list, options)? => {
            if verdict == Verdict::LikelyList && !counts.is_empty() {
                table.warn(
                    account,
                    msg!("warning.not_added", names = list.names(counts)),
                );
            }
            return Ok(Form::List(list));
        }
        Verdict::List | Verdict::LikelyList => regions::refuse_personal(&list, options)?,
        Verdict::Doubt if options.count.is_none() => doubt(&list, options, account)?,
        Verdict::Doubt | Verdict::Counts => {}
    }

    let personal = personal_among_counts(&list, &marks);
    Ok(Form::Counts { personal })
}

/// Refuses a table that may be either. `--sum` settles it for counts, with a warning.
fn doubt(list: &List<'_>, options: &Options, account: &mut Account) -> Result<()> {
    let counts = list.all(Field::Count);
    if options.sum {
        let warning = msg!("warning.maybe_list", names = list.names(counts));
        list.table.warn(account, warning);
        return Ok(());
    }

    let names = with_values(
        list.sheet(),
        counts.iter().map(|&index| &list.columns[index]),
    );
    let message = msg!("error.list_or_counts", names = names);
    Err(list.table.refuse(message, msg!("hint.list_or_counts")))
}

/// The columns of a table of counts that may tell who somebody is.
fn personal_among_counts(list: &List<'_>, marks: &Marks) -> Vec<usize> {
    let is_personal = |index: &usize| {
        let column = &list.columns[*index];
        match list.fields[*index] {
            // Places come again on other dates, and people do not.
            Field::Other => list.dates_vary() && list.is_all_different(*index),
            field if marks.are_of_individuals() => field.is_personal(),
            // Here a bare name is a place's, and so is the number of a neighbourhood.
            Field::Name => false,
            field => {
                field.is_personal() && !column.is_numeric && !says_any(&column.name(), "rt rw")
            }
        }
    };
    (0..list.columns.len()).filter(is_personal).collect()
}

/// Whether `--count` names real counts in what looks like a list. Ages and codes are refused.
fn is_count_chosen(list: &List<'_>, options: &Options) -> Result<bool> {
    let Some(name) = &options.count else {
        return Ok(false);
    };

    let chosen = find_all(list.table, &list.columns, name)?;
    if chosen.iter().all(|&index| is_all_ones(list, index)) {
        return Ok(false);
    }
    if chosen
        .iter()
        .all(|&index| matches!(list.fields[index], Field::Count | Field::Figure))
    {
        return Ok(true);
    }

    let message = msg!("error.count_in_list", name = list.names(chosen));
    Err(list.table.refuse(message, msg!("hint.count_in_list")))
}

/// Without headings, ages cannot be told from counts, nor people from places.
fn refuse_list_without_headings(list: &List<'_>, options: &Options) -> Result<()> {
    let has_headings = list
        .columns
        .iter()
        .any(|column| !column.headings.is_empty());
    let is_dated = list.first(Field::Date(Event::Unnamed)).is_some();
    if has_headings || !is_dated || list.sample.len() < FEWEST_ROWS {
        return Ok(());
    }

    // A place comes again on other dates, unless all rows have one date.
    let texts = list.with(|field| matches!(field, Field::Other | Field::Contact));
    let has_names =
        list.dates_vary() && texts.into_iter().any(|index| list.is_all_different(index));
    let has_sex = list.first(Field::Sex).is_some() && options.count.is_none() && !options.sum;

    if has_names || has_sex {
        return Err(list.table.refuse(
            msg!("error.list_without_headings"),
            msg!("hint.list_headings"),
        ));
    }
    Ok(())
}
