//! The values of a series between its counts.

use crate::{
    base::text::{Locale, listing, say},
    cases::Timeline,
    study::{Interpolated, Interpolation},
    view::{Block, Table},
};

/// What `interpolate` prints: a row for each time.
pub fn blocks(timeline: &Timeline, interpolation: &Interpolation, locale: Locale) -> Vec<Block> {
    let rows = interpolation.points.iter().map(|point| {
        [
            locale.significant(point.x, 7),
            point.period.map_or(String::new(), |at| timeline.code(at)),
            locale.decimals(point.value, 2),
            note(point, locale),
        ]
    });

    let table = Table::new(String::new())
        .numbers(locale, &["column.number", "column.period", "column.cases"])
        .words(locale, &["column.note"]);
    vec![table.rows(rows)]
}

/// What kind of value this is.
fn note(point: &Interpolated, locale: Locale) -> String {
    if point.swings {
        locale.word("cases.swings")
    } else if point.observed.is_some() {
        locale.word("chart.reported")
    } else {
        locale.word("cases.interpolated")
    }
}

/// Where the curve swings outside the range of its counts. `None` if it never does.
pub fn warning(interpolation: &Interpolation, locale: Locale) -> Option<String> {
    if interpolation.swings.is_empty() {
        return None;
    }
    let periods = listing(&interpolation.swings);
    Some(say!(locale, "warning.swings", periods = periods))
}
