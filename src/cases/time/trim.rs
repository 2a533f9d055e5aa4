//! Cutting a text down to its date, or into the two dates of a range.

use std::ops::RangeInclusive;

use crate::cases::words::{is_among, tokens};

/// The days of the week, in Indonesian and English.
const WEEKDAYS: &str = "senin selasa rabu kamis jumat jum'at sabtu minggu ahad monday tuesday \
                        wednesday thursday friday saturday sunday mon tue wed thu fri sat sun";

/// What may follow a time of day.
const ZONES: &str = "wib wita wit am pm";

/// What may stand between the first and the last day of a period.
const RANGE_MARKS: [&str; 7] = ["/", " - ", "–", " s/d ", " s.d. ", " sampai ", " to "];

/// How many bytes one end of a range may have, from `1/1/24` up.
const DATE_LENGTHS: RangeInclusive<usize> = 6..=24;

/// The digits of a date as Excel counts it.
const EXCEL_DIGITS: usize = 5;

/// A text without the weekday before its date, and without the time of day after it.
pub fn bare(text: &str) -> &str {
    // A whole number may have been saved as 2024.0.
    let text = text.strip_suffix(".0").unwrap_or(text);
    without_clock(without_weekday(text))
}

/// Each way to cut a text into two parts that are long enough for dates.
pub fn halves(text: &str) -> impl Iterator<Item = [&str; 2]> {
    let may_be_range = (2 * DATE_LENGTHS.start()..3 * DATE_LENGTHS.end()).contains(&text.len());
    let marks = RANGE_MARKS.into_iter().filter(move |_| may_be_range);

    marks
        .flat_map(|mark| text.match_indices(mark))
        .map(|(at, mark)| [&text[..at], &text[at + mark.len()..]])
        .filter(|halves| halves.iter().all(|half| DATE_LENGTHS.contains(&half.len())))
}

/// As in `Senin, 8 Januari 2024`. Without a comma, "minggu" is a week and not Sunday.
fn without_weekday(text: &str) -> &str {
    let Some((first, rest)) = text.split_once(' ') else {
        return text;
    };
    let first = first.to_lowercase();
    let is_weekday = is_among(first.trim_end_matches(','), WEEKDAYS) && first != "minggu";
    if is_weekday { rest } else { text }
}

/// As in `2024-01-31 08:30`, `2024-01-31T08:30`, `31/01/2024 08.30` and Excel's `45322.35`.
fn without_clock(text: &str) -> &str {
    let text = match text.rsplit_once(' ') {
        Some((time, zone)) if is_among(&zone.to_lowercase(), ZONES) => time,
        _ => text,
    };

    if let Some(colon) = text.find(':')
        && let Some(gap) = text[..colon].rfind([' ', 'T'])
        && text[gap + 1..colon].parse::<u8>().is_ok()
    {
        return &text[..gap];
    }

    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if let Some((date, clock)) = text.rsplit_once(' ')
        && clock.contains('.')
        && clock
            .split('.')
            .all(|part| part.len() <= 2 && is_digits(part))
        && tokens(date).len() == 3
    {
        return date;
    }

    match text.split_once(['.', ',']) {
        Some((days, part)) if days.len() == EXCEL_DIGITS && is_digits(days) && is_digits(part) => {
            // Three digits would be thousands.
            if part.len() == 3 { text } else { days }
        }
        _ => text,
    }
}
