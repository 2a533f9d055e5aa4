//! What is odd about counts that were read without fault.

use super::running::look_running;
use crate::{
    base::{
        diagnostic::Location,
        text::{Message, listing, msg},
    },
    cases::{Account, Options, Region, Timeline, Weeks},
};

/// Zeros that follow at least this many cases may be periods that are not yet filled in. It is a
/// rule of thumb.
const CASES_BEFORE_ZEROS: f64 = 10.0;

/// Warns of what the user should check, and says how weeks were numbered.
pub fn make(
    timeline: &Timeline,
    regions: &[Region],
    options: &Options,
    files: &Location,
    account: &mut Account,
) {
    let Region { cases, people, .. } = Region::sum_of(regions);
    let are_as_read = people.is_none() && !options.cumulative;
    let warnings = [
        missing_periods(timeline, &cases),
        trailing_zeros(timeline, &cases).filter(|_| people.is_none()),
        more_deaths_than_cases(regions),
        (are_as_read && look_running(timeline, regions)).then(|| msg!("warning.never_falls")),
        unknown_week_53(timeline),
    ];
    for warning in warnings.into_iter().flatten() {
        account.warn(files.clone(), warning);
    }

    if let Some(numbering) = timeline.numbering {
        let reading = match numbering.weeks {
            Weeks::Iso => msg!("reading.iso"),
            Weeks::Mmwr if numbering.is_known => msg!("reading.mmwr"),
            Weeks::Mmwr => msg!("reading.mmwr_assumed"),
        };
        account.note(files.clone(), reading);
    }
}

/// Periods for which no region has a count.
fn missing_periods(timeline: &Timeline, cases: &[Option<f64>]) -> Option<Message> {
    let missing: Vec<usize> = (0..cases.len()).filter(|&at| cases[at].is_none()).collect();
    if missing.is_empty() {
        return None;
    }

    let periods = listing(missing.iter().map(|&at| timeline.code(at)));
    Some(msg!(
        "warning.missing",
        count = missing.len(),
        periods = periods
    ))
}

/// A sudden fall to zero at the end.
fn trailing_zeros(timeline: &Timeline, cases: &[Option<f64>]) -> Option<Message> {
    let last_other = cases.iter().rposition(|count| *count != Some(0.0))?;
    let zeros = cases.len() - last_other - 1;

    let is_sudden = zeros > 0 && cases[last_other]? >= CASES_BEFORE_ZEROS;
    is_sudden.then(|| {
        msg!(
            "warning.trailing_zeros",
            span = timeline.interval.span(zeros)
        )
    })
}

/// Periods in which a region has more deaths than cases.
fn more_deaths_than_cases(regions: &[Region]) -> Option<Message> {
    let mut count: usize = 0;
    for region in regions {
        let periods = region.deaths.iter().zip(&region.cases);
        count += periods.filter(|(deaths, cases)| deaths > cases).count();
    }
    (count > 0).then(|| msg!("warning.more_deaths", count = count))
}

/// A week 53 in a year that has none.
fn unknown_week_53(timeline: &Timeline) -> Option<Message> {
    let years = timeline.odd_years();
    if years.is_empty() {
        return None;
    }
    Some(msg!(
        "warning.week_53",
        years = listing(years.iter().map(i16::to_string))
    ))
}
