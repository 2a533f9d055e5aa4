//! `--weather`: a table that is joined to the counts by period, or by place and period.

use std::collections::{HashMap, HashSet};

use jiff::{ToSpan, civil::Date};

use super::element::{Element, Observation, columns_among};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        text::{listing, msg},
    },
    cases::{
        account::Account,
        plain::{PlainFile, PlainTable},
        region::Region,
        time::Interval,
        words::place_key,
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
    let owners = owners(&table, &days, regions)?;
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

    let without = regions
        .iter()
        .zip(&owners)
        .filter(|(_, rows)| rows.is_empty());
    let names: Vec<&str> = without.map(|(region, _)| &*region.name).collect();
    if !names.is_empty() {
        account.warn(
            location,
            msg!("warning.no_weather_for", names = listing(names)),
        );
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
/// The column of places is the one that names most regions. Without one, every row is everybody's.
fn owners(table: &PlainTable<'_>, days: &[Date], regions: &[Region]) -> Result<Vec<Vec<usize>>> {
    let named = regions_by_name(regions);
    let rows_by_region = |column: usize| {
        let mut owners = vec![Vec::new(); regions.len()];
        for (at, &row) in table.rows.iter().enumerate() {
            if let Some(&Some(region)) = named.get(&place_key(table.text(row, column))) {
                owners[region].push(at);
            }
        }
        owners
    };
    let found = |owners: &Vec<Vec<usize>>| owners.iter().filter(|rows| !rows.is_empty()).count();

    let others = table.headings().into_iter();
    let others = others.filter(|(_, heading)| Element::named_by(heading).is_none());
    let best = others
        .map(|(column, _)| rows_by_region(column))
        .max_by_key(found);
    if let Some(owners) = best.filter(|owners| found(owners) > 0) {
        return Ok(owners);
    }

    let distinct: HashSet<&Date> = days.iter().collect();
    if distinct.len() < days.len() {
        return Err(table.refuse(msg!("error.weather_places"), msg!("hint.weather_places")));
    }
    Ok(vec![(0..days.len()).collect(); regions.len()])
}

/// The region that each name or code means. One that two regions share means neither.
fn regions_by_name(regions: &[Region]) -> HashMap<String, Option<usize>> {
    let mut named = HashMap::new();
    for (index, region) in regions.iter().enumerate() {
        for name in region.aliases.iter().chain([&region.name]) {
            let meant = named.entry(place_key(name)).or_insert(Some(index));
            *meant = meant.filter(|own| *own == index);
        }
    }
    named.remove("");
    named
}
