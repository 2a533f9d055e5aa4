//! Settling the one interval that all counts have.

use std::collections::BTreeSet;

use super::pile::{Pile, Record};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::{listing, msg},
    },
    cases::{Account, Interval, Options, time::Moment},
};

/// Settles the interval, and drops the records of any other. `files` is where a message points
/// that is about no single row.
pub fn settle(
    pile: &mut Pile,
    options: &Options,
    files: &Location,
    account: &mut Account,
) -> Result<Interval> {
    // A bare date has the interval that the user chose, or else the one that the steps suggest.
    let implied = Moment::implied_interval(&pile.moments_of(|_| true));
    let of_bare_dates = options.interval.or(implied);

    let found = intervals(pile, of_bare_dates, files)?;
    let interval = match options.interval {
        Some(chosen) if found.contains(&chosen) => chosen,
        Some(_) => {
            let hint = msg!("hint.choices", choices = names(&found));
            return Err(Error::input(
                files.clone(),
                msg!("error.no_such_interval"),
                hint,
            ));
        }
        None => the_only(pile, &found, of_bare_dates)?,
    };

    // Drop the rest.
    let before = pile.records.len();
    pile.records.retain(|record| {
        let moment = pile.moments[record.moment as usize];
        moment.interval().or(of_bare_dates) == Some(interval)
    });
    let dropped = before - pile.records.len();
    if dropped > 0 {
        account.note(
            files.clone(),
            msg!("reading.other_intervals", count = dropped),
        );
    }

    if let Some(implied) = implied
        && implied > interval
    {
        let warning = msg!("warning.interval_forced", unit = implied.singular());
        account.warn(files.clone(), warning);
    }
    Ok(interval)
}

/// The intervals of the records that have cases, from the shortest. There is at least one.
fn intervals(
    pile: &Pile,
    of_bare_dates: Option<Interval>,
    files: &Location,
) -> Result<Vec<Interval>> {
    let mut found = BTreeSet::new();
    for moment in pile.moments_of(Record::has_cases) {
        let Some(interval) = moment.interval().or(of_bare_dates) else {
            return Err(Error::input(
                files.clone(),
                msg!("error.irregular"),
                msg!("hint.interval"),
            ));
        };
        found.insert(interval);
    }

    if found.is_empty() {
        return Err(no_cases(files));
    }
    Ok(found.into_iter().collect())
}

/// The refusal of files in which no row has a count.
pub fn no_cases(files: &Location) -> Error {
    Error::input(files.clone(), msg!("error.no_cases"), msg!("hint.no_table"))
}

/// The one interval that was found. Of several, the first row that has not the shortest is refused.
fn the_only(pile: &Pile, found: &[Interval], of_bare_dates: Option<Interval>) -> Result<Interval> {
    let shortest = found[0];
    let odd = pile.records.iter().find(|record| {
        let moment = pile.moments[record.moment as usize];
        record.has_cases() && moment.interval().or(of_bare_dates) != Some(shortest)
    });

    match odd {
        None => Ok(shortest),
        Some(record) => Err(Error::input(
            pile.location_of(record),
            msg!("error.mixed_intervals", names = names(found)),
            msg!("hint.interval"),
        )),
    }
}

/// The intervals as `--interval` calls them.
fn names(intervals: &[Interval]) -> String {
    listing(intervals.iter().map(|interval| interval.name()))
}
