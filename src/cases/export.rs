//! When a file was exported, which decides which of its periods had ended.

use jiff::civil::Date;

use super::{Account, Cutoff, Options, Region, Timeline};
use crate::base::{diagnostic::Location, text::msg, today::today};

/// The last day of which a file can know.
pub fn as_of(
    options: &Options,
    timeline: &Timeline,
    sum: &Region,
    files: &Location,
    account: &mut Account,
) -> Date {
    let last_day = |cutoff: &Cutoff| {
        cutoff.last_day(
            timeline
                .numbering
                .map_or(options.assumed_weeks(), |numbering| numbering.weeks),
        )
    };
    if let Some(given) = options.as_of.as_ref().or(options.until.as_ref()) {
        return last_day(given);
    }

    // Cases in a period that has not begun are of another calendar, such as a simulation's.
    let date = options.report_date.unwrap_or_else(today);
    let mut periods = timeline.periods.iter().zip(&sum.cases);
    if periods.any(|(period, cases)| period.start > date && *cases > Some(0.0)) {
        account.warn(files.clone(), msg!("warning.future", date = date));
        return timeline.last_day(timeline.periods.len() - 1);
    }
    date
}

/// The day up to which a list holds all reports: as the flags say, or else that of its last report.
/// There is none without dates of report, or if `--until` has cut it by onset alone.
pub fn end_of_reports(options: &Options, sum: &Region) -> Option<Date> {
    let reports = sum.people.as_ref()?.reports.keys();
    let latest = reports.map(|report| report.received).max()?;

    match options.end_of_reports() {
        Some(end) => Some(end.last_day(options.assumed_weeks())),
        None => options.until.is_none().then_some(latest),
    }
}
