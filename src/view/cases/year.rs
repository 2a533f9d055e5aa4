//! The table of the year so far, beside last year's and the targets.

use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    study::{Situation, YearSoFar},
    surveillance::response::Targets,
    view::{Block, Table},
};

/// The columns after the span. One that no year has a value for is left out.
const COLUMNS: [&str; 4] = [
    "column.cases",
    "column.deaths",
    "year.incidence",
    "year.fatality",
];

/// A row's name, and its value in each of the columns.
type Row = (String, [Option<String>; 4]);

/// `None` if no period of the year is finished and counted.
pub fn table(situation: &Situation, years: &[YearSoFar], locale: Locale) -> Option<Block> {
    let mut rows: Vec<Row> = years
        .iter()
        .map(|year| row(situation, year, locale))
        .collect();

    let shown: Vec<usize> = (0..COLUMNS.len())
        .filter(|&at| rows.iter().any(|(_, values)| values[at].is_some()))
        .collect();
    if shown.is_empty() {
        return None;
    }

    let targets = targets(&situation.targets, locale);
    if shown.iter().any(|&at| targets.1[at].is_some()) {
        rows.push(targets);
    }

    let columns: Vec<&'static str> = shown.iter().map(|&at| COLUMNS[at]).collect();
    let cells = rows.into_iter().map(|(name, values)| {
        let mut cells = vec![name];
        cells.extend(
            shown
                .iter()
                .map(|&at| values[at].clone().unwrap_or_default()),
        );
        cells
    });
    let table = Table::new(String::new()).words(locale, &["year.so_far"]);
    Some(table.numbers(locale, &columns).rows(cells))
}

fn row(situation: &Situation, year: &YearSoFar, locale: Locale) -> Row {
    let ends = Bounds::new(year.periods.start, year.periods.end - 1);
    let ends = ends.map(|at| situation.data.timeline.name(at, locale));
    let mut span = if year.periods.len() == 1 {
        ends.lower
    } else {
        locale.interval(ends)
    };
    if !year.is_complete {
        span = say!(locale, "year.incomplete", span = span);
    }

    let values = [
        Some(locale.count(year.cases)),
        year.deaths.map(|own| locale.count(own)),
        year.incidence.map(|own| locale.decimals(own, 1)),
        year.fatality.map(|own| locale.percent(own)),
    ];
    (span, values)
}

fn targets(targets: &Targets, locale: Locale) -> Row {
    let name = match &targets.label {
        Some(label) => label.get(locale.lang).to_owned(),
        None => locale.word("year.target"),
    };
    let under = |limit: String| say!(locale, "year.under", limit = limit);

    let incidence = targets.incidence.map(|own| under(locale.number(own)));
    let fatality = targets.fatality.map(|own| under(locale.percent(own)));
    (name, [None, None, incidence, fatality])
}
