//! Running totals: noticing them, and turning them into new counts for `--cumulative`.

use std::ops::Range;

use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::msg,
    },
    cases::{Account, Counts, Interval, Region, Timeline},
};

/// Counts may be running totals if they rise this often, over at least as many periods. Like the
/// other numbers here, it is a rule of thumb.
const FEWEST_RISES: usize = 5;

/// They may also fall, by a correction, once in so many rises.
const RISES_PER_FALL: usize = 10;

/// Deaths beside running totals of cases are taken as such too, unless they fall more often than
/// once in so many rises.
const RISES_PER_FALL_OF_DEATHS: usize = 4;

/// A correction takes back at most this share of a running total, or a few cases.
const CORRECTED_SHARE: f64 = 0.1;
const CORRECTED_CASES: f64 = 3.0;

/// A first total is one period's cases if it is at most so many times the largest of the next few.
const OPENING_FACTOR: f64 = 2.0;
const OPENING_PERIODS: usize = 4;

/// How the counts move from one period to the next.
#[derive(Default)]
struct Steps {
    rises: usize,
    /// The falls within a year.
    falls: usize,
    /// The turns of the year that follow any cases.
    new_years: usize,
    /// Those at which the count falls.
    restarts: usize,
}

impl Steps {
    fn of<'a>(timeline: &Timeline, all: impl Iterator<Item = &'a Counts>) -> Self {
        let mut steps = Self::default();
        for counts in all {
            let known: Vec<(usize, f64)> = known(counts, 0..counts.len()).collect();
            for pair in known.windows(2) {
                let [(from, before), (to, after)] = [pair[0], pair[1]];
                if is_new_year(timeline, from, to) {
                    steps.new_years += usize::from(before > 0.0);
                    steps.restarts += usize::from(after < before);
                } else {
                    steps.rises += usize::from(after > before);
                    steps.falls += usize::from(after < before);
                }
            }
        }
        steps
    }

    fn restart_yearly(&self) -> bool {
        self.restarts > 0 && 2 * self.restarts >= self.new_years
    }
}

/// Whether the counts hardly ever fall, but at a new year.
pub fn look_running(timeline: &Timeline, regions: &[Region]) -> bool {
    let steps = Steps::of(timeline, regions.iter().map(|region| &region.cases));
    timeline.periods.len() > FEWEST_RISES
        && steps.rises >= FEWEST_RISES
        && RISES_PER_FALL * steps.falls <= steps.rises
}

/// Turns each region's running totals into new counts.
pub fn undo(
    timeline: &Timeline,
    regions: &mut [Region],
    files: &Location,
    account: &mut Account,
) -> Result<()> {
    let restarts = Steps::of(timeline, regions.iter().map(|region| &region.cases)).restart_yearly();
    let deaths = Steps::of(timeline, regions.iter().map(|region| &region.deaths));
    let deaths_run = RISES_PER_FALL_OF_DEATHS * deaths.falls <= deaths.rises;

    let mut undoing = Undoing::new(timeline, restarts);
    for region in regions {
        undoing.check(region, files)?;
        region.cases = undoing.new_counts(&region.cases);

        if deaths_run {
            region.deaths = Undoing::new(timeline, restarts).new_counts(&region.deaths);
        }
        for (deaths, cases) in region.deaths.iter_mut().zip(&region.cases) {
            *deaths = cases.and(*deaths);
        }
    }

    let reading = if restarts {
        msg!("reading.cumulative_yearly")
    } else {
        msg!("reading.cumulative")
    };
    account.note(files.clone(), reading);
    if !deaths_run {
        account.warn(files.clone(), msg!("warning.deaths_not_running"));
    }
    if undoing.corrections > 0 {
        let warning = msg!("warning.corrections", count = undoing.corrections);
        account.warn(files.clone(), warning);
    }
    if undoing.unplaced > 0.0 {
        let warning = msg!("warning.unplaced", count = undoing.unplaced as usize);
        account.warn(files.clone(), warning);
    }
    Ok(())
}

/// The turning of running totals into new counts, with what it has met.
struct Undoing<'a> {
    timeline: &'a Timeline,
    /// Whether the totals begin anew each year.
    restarts: bool,
    /// How many totals were lower than the one before.
    corrections: usize,
    /// The cases that belong to several periods together, and so to none.
    unplaced: f64,
}

impl<'a> Undoing<'a> {
    fn new(timeline: &'a Timeline, restarts: bool) -> Self {
        Self {
            timeline,
            restarts,
            corrections: 0,
            unplaced: 0.0,
        }
    }

    /// The stretches of periods over which one total runs.
    fn runs(&self, length: usize) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for at in 0..length {
            match runs.last_mut() {
                Some(run) if !(self.restarts && is_new_year(self.timeline, at - 1, at)) => {
                    run.end += 1;
                }
                _ => runs.push(at..at + 1),
            }
        }
        runs
    }

    /// Refuses a fall that is too deep for a correction.
    fn check(&self, region: &Region, files: &Location) -> Result<()> {
        for run in self.runs(region.cases.len()) {
            let mut highest: f64 = 0.0;
            for (at, total) in known(&region.cases, run) {
                if highest - total > CORRECTED_CASES.max(CORRECTED_SHARE * highest) {
                    let what = format!("{} {}", region.name, self.timeline.code(at));
                    let message = msg!(
                        "error.not_running",
                        what = what.trim(),
                        from = highest as usize,
                        to = total as usize
                    );
                    return Err(Error::input(
                        files.clone(),
                        message,
                        msg!("hint.not_running"),
                    ));
                }
                highest = highest.max(total);
            }
        }
        Ok(())
    }

    fn new_counts(&mut self, totals: &Counts) -> Counts {
        let mut counts = vec![None; totals.len()];
        for run in self.runs(totals.len()) {
            let totals = self.corrected(known(totals, run).collect());

            for pair in totals.windows(2) {
                let [(from, before), (to, after)] = [pair[0], pair[1]];
                if to == from + 1 || after == before {
                    counts[to] = Some(after - before);
                } else {
                    self.unplaced += after - before;
                }
            }

            if let Some(&(at, opening)) = totals.first() {
                if self.is_one_period(at, opening, &counts) {
                    counts[at] = Some(opening);
                } else {
                    self.unplaced += opening;
                }
            }
        }
        counts
    }

    /// The totals, with none higher than a later one, since the later knows better.
    fn corrected(&mut self, mut totals: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
        self.corrections += totals
            .windows(2)
            .filter(|pair| pair[1].1 < pair[0].1)
            .count();

        let mut lowest = f64::INFINITY;
        for (_, total) in totals.iter_mut().rev() {
            lowest = lowest.min(*total);
            *total = lowest;
        }
        totals
    }

    /// Whether the first total of a run is the count of its own period, and holds no earlier ones.
    fn is_one_period(&self, at: usize, opening: f64, counts: &Counts) -> bool {
        let periods = &self.timeline.periods;
        let is_one_year = periods[0].year == periods[periods.len() - 1].year;
        if periods[at].number == 1 && (self.restarts || is_one_year) {
            return true;
        }

        let following = counts[at + 1..].iter().flatten().take(OPENING_PERIODS);
        let largest = following.copied().fold(1.0, f64::max);
        opening <= OPENING_FACTOR * largest
    }
}

/// The counts that are there, with their positions.
fn known(counts: &Counts, positions: Range<usize>) -> impl Iterator<Item = (usize, f64)> {
    positions.filter_map(|at| Some((at, counts[at]?)))
}

/// Whether a total may restart between two periods. In a file of years it never does.
fn is_new_year(timeline: &Timeline, from: usize, to: usize) -> bool {
    timeline.interval != Interval::Year && timeline.periods[from].year != timeline.periods[to].year
}
