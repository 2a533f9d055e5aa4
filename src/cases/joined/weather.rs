//! `--weather`: a table that is joined to the counts by period, or by place and period.

use std::collections::HashSet;

use jiff::{ToSpan, civil::Date};

use super::search;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        text::msg,
    },
    cases::{
        account::Account,
        plain::{PlainFile, PlainTable},
        region::Region,
        time::Interval,
        weather::{Element, Observation, columns_among},
    },
};

/// Gives the regions the weather of a file, in place of their own of the same elements. Tells the
/// file's hash.
pub fn join(origin: &Origin, regions: &mut [Region], account: &mut Account) -> Result<Vec<u8>> {
    let location = Location::file(origin);
    let file = PlainFile::read(origin)?;
    let table = file.table_where(|heading| Element::named_by(heading).is_some());
    let table = table.ok_or_else(|| {
        let message = msg!("error.no_weather");
        Error::input(location.clone(), message, msg!("hint.no_weather"))
    })?;

    let days = last_days(&table)?;
    let owners = owners(&table, &days, regions, &location, account)?;
    let headings = table.headings();

    for column in columns_among(&headings) {
        let values = table.numbers(column.index, &mut account.warnings)?;
        let observed: Vec<Option<Observation>> = values
            .into_iter()
            .zip(&days)
            .map(|(value, &day)| column.observe(value?, day))
            .collect();

        for (region, rows) in regions.iter_mut().zip(&owners) {
            if !rows.is_empty() {
                region.weather.retain(|own| own.element != column.element);
                region
                    .weather
                    .extend(rows.iter().filter_map(|&at| observed[at]));
            }
        }

        let heading = &headings[column.index].1;
        let note = msg!(
            "reading.weather",
            element = column.element.name(),
            column = heading
        );
        account.note(location.clone(), note);
    }

    Ok(file.hash.clone())
}

/// The last day that each row covers.
fn last_days(table: &PlainTable<'_>) -> Result<Vec<Date>> {
    let refusal = || table.refuse(msg!("error.weather_times"), msg!("hint.weather_times"));
    let starts = table.dates()?.ok_or_else(refusal)?;

    let mut distinct = starts.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let interval = Interval::between(&distinct).ok_or_else(refusal)?;

    // A month may be dated by any of its days.
    let last_day = |start: Date| match interval {
        Interval::Month => start.last_of_month(),
        _ => start
            .saturating_add(interval.step())
            .saturating_sub(1.day()),
    };
    Ok(starts.into_iter().map(last_day).collect())
}

/// For each region, its rows, by their positions among the table's entries.
///
/// If the table names none of the regions, every row is everybody's.
fn owners(
    table: &PlainTable<'_>,
    days: &[Date],
    regions: &[Region],
    location: &Location,
    account: &mut Account,
) -> Result<Vec<Vec<usize>>> {
    let mut measured = table.headings();
    measured.retain(|(_, heading)| Element::named_by(heading).is_some());
    let measured: Vec<usize> = measured.into_iter().map(|(column, _)| column).collect();

    let matching = search::find(&search::register_without(table, &measured), regions);
    if matching.known() > 0 {
        search::account_for(
            &matching,
            regions,
            &msg!("places.weather"),
            location,
            account,
        );
        return Ok((0..regions.len())
            .map(|at| matching.rows_of(at).to_vec())
            .collect());
    }

    let distinct: HashSet<&Date> = days.iter().collect();
    if distinct.len() < days.len() {
        return Err(table.refuse(msg!("error.weather_places"), msg!("hint.weather_places")));
    }
    Ok(vec![(0..days.len()).collect(); regions.len()])
}
