//! The day on which the command was given.

use jiff::{Timestamp, ZonedDateTime, civil::Date, tz::TimeZone};

use super::frozen;

/// Today, or for a job's task the day on which the job was made.
pub fn today() -> Date {
    let noted = frozen::setting("date", || Some(local_date().to_string()));
    let date = noted.and_then(|text| text.parse().ok());
    date.unwrap_or_else(local_date)
}

/// The local date, unless the environment pins another.
fn local_date() -> Date {
    pinned_date().unwrap_or_else(|| ZonedDateTime::now().date())
}

/// The date in UTC of `SOURCE_DATE_EPOCH`, which counts seconds from 1970.
fn pinned_date() -> Option<Date> {
    let seconds = std::env::var("SOURCE_DATE_EPOCH").ok()?.parse().ok()?;
    let time = Timestamp::from_second(seconds).ok()?;
    Some(time.to_zoned_datetime(TimeZone::UTC).date())
}
