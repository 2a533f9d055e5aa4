//! Telling from a table how it numbers its weeks.

use jiff::civil::Date;

use super::column::Column;
use crate::cases::{Weeks, cells::Sheet, words::says_any};

/// The numbering that a column of weeks names, in its heading or as DHIS2 does.
pub fn named(sheet: &Sheet, column: &Column<'_>) -> Option<Weeks> {
    let heading = column.name().to_lowercase();
    let first = column.sample(sheet).next().unwrap_or_default();

    // DHIS2 writes an ISO week as 2024W5, and a week from Sunday as 2024SunW5.
    let is_of_dhis2 = matches!(heading.as_str(), "periodid" | "periodcode") && first.contains('W');

    if heading.contains("mmwr") || says_any(&heading, "cdc") || first.contains("SunW") {
        Some(Weeks::Mmwr)
    } else if says_any(&heading, "iso isoweek isowk") || is_of_dhis2 {
        Some(Weeks::Iso)
    } else {
        None
    }
}

/// The numbering whose weeks all these dates begin, or else end.
pub fn of_dates(dates: impl Iterator<Item = Date>, are_ends: bool) -> Option<Weeks> {
    let weekdays: Vec<_> = dates.map(Date::weekday).collect();
    let &weekday = weekdays.first()?;
    if weekdays.len() < 2 || weekdays.iter().any(|other| *other != weekday) {
        return None;
    }

    let first_day = if are_ends { weekday.next() } else { weekday };
    [Weeks::Mmwr, Weeks::Iso]
        .into_iter()
        .find(|weeks| weeks.first_day() == first_day)
}
