//! The records of all tables and files, put on one timeline.

use super::{
    interval, namesakes,
    pile::{Pile, Record},
    remarks, sum,
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result, suggest},
        text::{excerpt, msg},
    },
    cases::{Account, Options, Region, Timeline, region::add, time::LaidOut, words::same},
};

/// The most regions times periods that are held in memory.
const CELL_LIMIT: usize = 50_000_000;

/// The result of step 3.
pub struct Tally {
    pub timeline: Timeline,
    /// Each region, with a count for every period.
    pub regions: Vec<Region>,
    /// All regions together.
    pub sum: Region,
}

/// Adds up the records by region and period. `files` is where a message points that is about no
/// single row.
pub fn tally(
    mut pile: Pile,
    options: &Options,
    files: &Location,
    account: &mut Account,
) -> Result<Tally> {
    // Make the timeline.
    let interval = interval::settle(&mut pile, options, files, account)?;
    let laid_out = Timeline::lay_out(&pile.moments_of(Record::has_cases), interval, options.weeks);
    check_size(&pile, &laid_out.timeline, files)?;

    // Put the records on it, and let them go, as they may take much memory.
    let regions = fill(&pile, &laid_out, options)?;
    let timeline = laid_out.timeline;
    pile.records = Vec::new();

    // Settle which regions there are.
    let mut regions = namesakes::join(&pile, regions, options, files)?;
    keep_only(&mut regions, &options.only, files)?;
    sum::drop_hidden_total(&mut regions, files, account);

    let sum = sum::of_regions(&regions, files, account);
    remarks::make(&timeline, &regions, files, account);
    Ok(Tally {
        timeline,
        regions,
        sum,
    })
}

/// Refuses more counts than can be held, as when a wrong column was taken as the regions.
fn check_size(pile: &Pile, timeline: &Timeline, files: &Location) -> Result<()> {
    let regions = pile.places.len();
    let periods = timeline.periods.len();
    if regions * periods <= CELL_LIMIT {
        return Ok(());
    }

    Err(Error::input(
        files.clone(),
        msg!(
            "error.too_many_cells",
            regions = regions,
            periods = periods,
            limit = CELL_LIMIT
        ),
        msg!("hint.flag_column", flag = "--region"),
    ))
}

/// One region for each place as the rows name it, in the pile's order.
fn fill(pile: &Pile, laid_out: &LaidOut, options: &Options) -> Result<Vec<Region>> {
    let mut regions = blank_regions(pile, laid_out.timeline.periods.len());

    // Look each moment up once, and not for each of its records.
    let positions: Vec<Option<usize>> = pile
        .moments
        .iter()
        .map(|moment| laid_out.positions.get(moment).copied())
        .collect();

    for record in pile.records.iter().filter(|record| record.has_cases()) {
        let Some(at) = positions[record.moment as usize] else {
            continue;
        };

        let region = &mut regions[record.place as usize];
        if region.cases[at].is_some() && !options.sum {
            let first = first_of_period(pile, record, &positions);
            let what = format!("{} {}", region.name, laid_out.timeline.code(at));
            return Err(repeated(pile, first, record, what.trim()));
        }

        add(&mut region.cases[at], record.cases.get());
        if let Some(deaths) = region.deaths.get_mut(at) {
            add(deaths, record.deaths.get());
        }
    }
    Ok(regions)
}

/// A region for each place, with every count still missing.
fn blank_regions(pile: &Pile, periods: usize) -> Vec<Region> {
    let has_deaths = pile
        .records
        .iter()
        .any(|record| record.deaths.get().is_some());
    let periods_of_deaths = if has_deaths { periods } else { 0 };

    let mut regions = Vec::with_capacity(pile.places.len());
    for place in pile.places.values() {
        regions.push(Region {
            name: place.name.clone(),
            cases: vec![None; periods],
            deaths: vec![None; periods_of_deaths],
            population: place.census.map(|census| census.population),
        });
    }
    regions
}

/// The first record with cases that has the same place and period as this one.
fn first_of_period<'a>(
    pile: &'a Pile,
    record: &'a Record,
    positions: &[Option<usize>],
) -> &'a Record {
    let position = |record: &Record| positions[record.moment as usize];
    let mut counted = pile.records.iter().filter(|other| other.has_cases());
    counted
        .find(|other| other.place == record.place && position(other) == position(record))
        .unwrap_or(record)
}

/// The refusal of a second record for one place and period, which `what` names.
fn repeated(pile: &Pile, first: &Record, second: &Record, what: &str) -> Error {
    let hint = if first.source != second.source {
        msg!("hint.repeated_across")
    } else if let Some(example) = &pile.sources[second.source as usize].filter {
        msg!("hint.repeated_by", example = example)
    } else {
        msg!("hint.repeated_rows")
    };

    let first = pile.location_of(first).to_string();
    let message = msg!("error.repeated_period", what = what, first = first);
    Error::input(pile.location_of(second), message, hint)
}

/// Keeps the regions that `--only` names, each of which must be there. Without names, all stay.
fn keep_only(regions: &mut Vec<Region>, names: &[String], files: &Location) -> Result<()> {
    for name in names {
        if !regions.iter().any(|region| same(&region.name, name)) {
            return Err(Error::input(
                files.clone(),
                msg!("error.no_such_region", name = excerpt(name, 40)),
                suggest(name, regions.iter().map(|region| region.name.as_str())),
            ));
        }
    }

    if !names.is_empty() {
        regions.retain(|region| names.iter().any(|name| same(&region.name, name)));
    }
    Ok(())
}
