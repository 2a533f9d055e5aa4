//! The records of all tables and files, put on one timeline.

use super::{
    interval, lists, namesakes,
    pile::{Pile, Record},
    population, remarks, running, subtotals, sum,
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::msg,
    },
    cases::{
        Account, Cutoff, Options, People, Region, Timeline, Weeks,
        region::add,
        time::{LaidOut, Moment},
    },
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
    let weeks = options.weeks.or(pile.weeks);
    if let Some(until) = &options.until {
        cut_off(&mut pile, until, weeks, files, account)?;
    }
    if let Some(end) = options.end_of_reports().filter(|_| pile.is_list()) {
        lists::run_up_to(&mut pile, end, options, files, account)?;
    }
    let interval = interval::settle(&mut pile, options, files, account)?;
    let mut moments = pile.moments_of(Record::has_cases);
    moments.extend(pile.spans.iter().flat_map(|span| [span.first, span.last]));
    let laid_out = Timeline::lay_out(&moments, interval, weeks);
    check_size(&pile, &laid_out.timeline, files)?;

    // Put the records on it, and let them go, as they may take much memory.
    let mut regions = fill(&pile, &laid_out, options)?;
    lists::add_reports(&pile, &laid_out, &mut regions);
    lists::complete(&pile, &laid_out, &mut regions);
    let timeline = laid_out.timeline;
    pile.records = Vec::new();

    // Settle which regions there are.
    let mut regions = namesakes::join(&pile, regions, options, files)?;
    namesakes::keep_only(&mut regions, &options.only, files)?;
    if !pile.is_list() {
        subtotals::drop(&mut regions, files, account);
    }
    if options.cumulative {
        running::undo(&timeline, &mut regions, files, account)?;
        regions.retain(|region| region.cases.iter().any(Option::is_some));
    }
    if regions.is_empty() {
        return Err(interval::no_cases(files));
    }

    let sum = sum::of_regions(&regions, files, account);
    remarks::make(&timeline, &regions, options, files, account);
    Ok(Tally {
        timeline,
        regions,
        sum,
    })
}

/// Drops the records of the periods that begin after `--until`.
fn cut_off(
    pile: &mut Pile,
    until: &Cutoff,
    weeks: Option<Weeks>,
    files: &Location,
    account: &mut Account,
) -> Result<()> {
    let weeks = weeks.or_else(|| Moment::numbering(&pile.moments_of(Record::has_cases)));
    let weeks = weeks.unwrap_or(Weeks::Mmwr);
    let last_day = until.last_day(weeks);

    let is_late: Vec<bool> = pile
        .moments
        .iter()
        .map(|moment| moment.start(weeks) > last_day)
        .collect();
    pile.records
        .retain(|record| !is_late[record.moment as usize]);
    lists::cut_off(pile, last_day, weeks);

    if !pile.records.iter().any(Record::has_cases) {
        let message = msg!("error.nothing_until", date = last_day);
        return Err(Error::input(files.clone(), message, msg!("hint.until")));
    }
    account.note(files.clone(), msg!("reading.until", date = last_day));
    Ok(())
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
        if region.cases[at].is_some() && !options.sum && !pile.is_list() {
            let first = first_of_period(pile, record, &positions);
            let what = format!("{} {}", region.name, laid_out.timeline.code(at));
            return Err(repeated(pile, first, record, what.trim()));
        }

        add(&mut region.cases[at], record.cases.get());
        if let Some(deaths) = region.deaths.get_mut(at) {
            add(deaths, record.deaths.get());
        }
        if let Some(people) = &mut region.people {
            people.add(record.person, record.deaths.get() == Some(1.0));
        }
    }

    for measure in &pile.weather {
        if let Some(at) = positions[measure.moment as usize] {
            let last_day = laid_out.timeline.last_day(at);
            let observation = measure.column.observe(measure.value, last_day);
            regions[measure.place as usize].weather.extend(observation);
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
    for (place, population) in pile.places.values().zip(population::of_places(pile)) {
        regions.push(Region {
            name: place.name.clone(),
            cases: vec![None; periods],
            deaths: vec![None; periods_of_deaths],
            population,
            identity: place.identity(),
            people: pile.is_list().then(People::default),
            weather: Vec::new(),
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
