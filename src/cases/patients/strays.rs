//! Telling the dates that belong to a list from those with a mistyped year.
//!
//! All numbers here are rules of thumb.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::{base::bounds::Bounds, cases::time::days_between};

/// Dates further apart than this are in different clusters.
const GAP_DAYS: i64 = 180;

/// A cluster is small if it has no more than this many rows, or one row in so many.
const FEW_ROWS: usize = 3;
const ROWS_PER_STRAY: usize = 50;

/// It must also be this many times smaller than the largest cluster.
const TIMES_SMALLER: usize = 4;

/// A small cluster is astray if its gap is this many times the usual step between dates.
const STEPS_IN_A_GAP: f64 = 10.0;

/// Within a year of the others, a date is astray only if another year would put it this near them.
const NEAR_DAYS: i64 = 31;
const DAYS_IN_YEAR: i64 = 365;

/// Across a gap of this many days, any lesser cluster is astray.
const DECADE_DAYS: i64 = 3650;

/// A silence within the list is pointed out if it has this many days, and this many usual steps.
const SILENCE_DAYS: i64 = 60;
const STEPS_IN_A_SILENCE: f64 = 25.0;

/// The rows of one date.
#[derive(Clone, Copy, Default)]
pub struct Rows {
    pub all: usize,
    /// Those of them in which another date is of another year.
    pub disputed: usize,
}

/// The rows of each date.
pub type Calendar = BTreeMap<Date, Rows>;

/// Dates that follow each other without a long gap.
struct Cluster {
    dates: Bounds<Date>,
    days_with_rows: usize,
    rows: usize,
}

impl Cluster {
    /// Whether a date would lie in it or near it, were it a year earlier or later.
    fn has_in_another_year(&self, date: Date) -> bool {
        [-DAYS_IN_YEAR, DAYS_IN_YEAR].into_iter().any(|shift| {
            days_between(self.dates.lower, date) + shift >= -NEAR_DAYS
                && days_between(self.dates.upper, date) + shift <= NEAR_DAYS
        })
    }

    fn usual_step(&self) -> f64 {
        let span = days_between(self.dates.lower, self.dates.upper);
        (span + 1) as f64 / self.days_with_rows as f64
    }
}

/// The first and the last date that are believed. There are none if the calendar is empty.
pub fn believed(calendar: &Calendar) -> Option<Bounds<Date>> {
    // A date that its own row disputes must lie among those that are not disputed.
    let all_rows: usize = calendar.values().map(|rows| rows.all).sum();
    let disputed: usize = calendar.values().map(|rows| rows.disputed).sum();
    let is_sound = |rows: &Rows| rows.disputed < rows.all || 2 * disputed > all_rows;
    let mut sound = calendar
        .iter()
        .filter(|(_, rows)| is_sound(rows))
        .map(|(date, _)| *date);
    let first = sound.next()?;
    let last = sound.next_back().unwrap_or(first);

    let clusters = clusters(calendar.range(first..=last));
    let main = (0..clusters.len()).max_by_key(|&at| clusters[at].rows)?;
    let reach =
        |outwards: &mut dyn Iterator<Item = &Cluster>| reach(&clusters[main], outwards, all_rows);

    let lower = reach(&mut clusters[..main].iter().rev()).lower;
    let upper = reach(&mut clusters[main + 1..].iter()).upper;
    Some(Bounds::new(lower, upper))
}

/// The dates of the furthest cluster on one side of the main one that is not astray.
fn reach(
    main: &Cluster,
    outwards: &mut dyn Iterator<Item = &Cluster>,
    all_rows: usize,
) -> Bounds<Date> {
    let mut furthest = main.dates;
    for cluster in outwards {
        let gap = days_between(furthest.upper, cluster.dates.lower)
            .max(days_between(cluster.dates.upper, furthest.lower));
        let is_small = cluster.rows <= FEW_ROWS.max(all_rows / ROWS_PER_STRAY)
            && TIMES_SMALLER * cluster.rows <= main.rows;
        let is_far = gap as f64 >= STEPS_IN_A_GAP * main.usual_step()
            && (gap > DAYS_IN_YEAR || main.has_in_another_year(cluster.dates.lower));

        let is_astray = (is_small && is_far) || (gap >= DECADE_DAYS && cluster.rows < main.rows);
        if !is_astray {
            furthest = cluster.dates;
        }
    }
    furthest
}

fn clusters<'a>(dates: impl Iterator<Item = (&'a Date, &'a Rows)>) -> Vec<Cluster> {
    let mut clusters: Vec<Cluster> = Vec::new();
    for (&date, rows) in dates {
        match clusters.last_mut() {
            Some(last) if days_between(last.dates.upper, date) <= GAP_DAYS => {
                last.dates.upper = date;
                last.days_with_rows += 1;
                last.rows += rows.all;
            }
            _ => clusters.push(Cluster {
                dates: Bounds::new(date, date),
                days_with_rows: 1,
                rows: rows.all,
            }),
        }
    }
    clusters
}

/// The two dates around the longest silence among these, if it is so long that rows may be lacking
/// or a date may be mistyped.
pub fn long_silence(dates: &[Date]) -> Option<Bounds<Date>> {
    let gap = |pair: &[Date]| days_between(pair[0], pair[1]);
    let longest = dates.windows(2).max_by_key(|pair| gap(pair))?;

    let others = days_between(dates[0], dates[dates.len() - 1]) - gap(longest);
    let usual_step = (others + 1) as f64 / (dates.len() - 1) as f64;
    let is_long =
        gap(longest) >= SILENCE_DAYS && gap(longest) as f64 >= STEPS_IN_A_SILENCE * usual_step;
    is_long.then(|| Bounds::new(longest[0], longest[1]))
}
