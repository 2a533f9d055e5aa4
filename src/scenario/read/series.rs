//! Reading `series`: measured values over time, from the columns of files.

use std::{collections::HashMap, sync::Arc};

use super::tables::{Tables, bindings_of_rows};
use crate::{
    base::{
        diagnostic::{Errors, Result, suggest},
        text::{excerpt, msg},
        yaml::Node,
    },
    cases::PlainTable,
    expr::{
        curve::{Between, Knot},
        stem_of,
    },
    model::{
        After, FormulaReader, SERIES_LIMIT, Series, Usual, declaring_keys,
        strata::{Keyed, Level, Member},
    },
    scenario::{Clock, record::Record},
};

const KEYS: [&str; 8] = [
    "file",
    "column",
    "between",
    "after",
    "label",
    "unit",
    "source",
    "illustrative",
];

/// The heading of a column of times in the scenario's own unit.
const TIME: &str = "t";

/// The known values of each level of an entry's indices, with the row that each is in.
type Rows = HashMap<Vec<Level>, Vec<(Knot, usize)>>;

/// One series for each entry, or for each level of its indices.
pub fn read(
    root: &Node,
    clock: &Clock,
    tables: &mut Tables,
    formulas: &mut FormulaReader,
) -> Result<Vec<Series>> {
    let entries = root.entries_of("series")?;
    let keys = declaring_keys(entries)?;

    let count: f64 = keys
        .iter()
        .map(|key| formulas.strata.combinations([&key.name]))
        .sum();
    if count > SERIES_LIMIT as f64 {
        let message = msg!("error.too_many_series", limit = SERIES_LIMIT);
        return Err(keys[0].place.error(message, msg!("hint.too_many_strata")));
    }
    let keyed = keys.iter().map(|key| formulas.strata.keyed(key));
    let keyed: Vec<Keyed<'_>> = keyed.collect::<Result<_>>()?;

    let mut errors = Errors::default();
    let mut rows = Vec::new();
    for (entry, keyed) in entries.iter().zip(&keyed) {
        rows.extend(errors.attempt(|| rows_of(&entry.node, keyed, clock, tables, formulas)));
    }
    errors.check()?;

    let mut all = Vec::new();
    for member in formulas.strata.members(&keyed)? {
        let levels: Vec<Level> = member.binding.levels().collect();
        let own = rows[member.entry]
            .get(&levels)
            .map_or(&[][..], Vec::as_slice);
        let knots = own.iter().map(|(knot, _)| *knot).collect();
        all.push(series(
            &entries[member.entry].node,
            &member,
            knots,
            clock,
            formulas,
        )?);
    }
    share_one_span(&mut all);
    Ok(all)
}

/// Series that are shorter than a year repeat the span that they all cover. Each repeating its own,
/// they would drift apart, and pair one week's rain with another's warmth.
fn share_one_span(all: &mut [Series]) {
    let is_short = |series: &Series| series.usual == Usual::WholeSpan;
    let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);

    for series in all.iter().filter(|own| is_short(own)) {
        let span = series.measured.usual.period().unwrap_or(0.0);
        from = from.max(series.rows.lower);
        to = to.min(series.rows.lower + span);
    }

    for series in all.iter_mut().filter(|own| is_short(own) && from < to) {
        let measured = Arc::make_mut(&mut series.measured);
        measured.usual = measured.course.repeated_between(from, to);
    }
}

/// Reads an entry's column. Rows may come in any order, and those without a number are left out.
fn rows_of(
    node: &Node,
    keyed: &Keyed<'_>,
    clock: &Clock,
    tables: &mut Tables,
    formulas: &mut FormulaReader,
) -> Result<Rows> {
    node.only(&KEYS)?;
    let wanted = tables.open(node)?;
    let table = wanted.table()?;

    let times = times(&table, node, clock, formulas)?;
    let bindings = bindings_of_rows(&table, &keyed.pattern.indices(), &formulas.strata)?;
    let values = table.numbers(table.column, &mut formulas.warnings)?;

    let missing = values.iter().filter(|value| value.is_none()).count();
    if missing > 0 {
        let doubt = msg!(
            "warning.series_gaps",
            name = &keyed.pattern.stem,
            count = missing
        );
        formulas.warnings.push(node.place.warning(doubt));
    }

    let mut rows = Rows::new();
    for (at, &row) in table.rows.iter().enumerate() {
        if let Some(value) = values[at] {
            let knot = Knot {
                time: times[at],
                value,
            };
            rows.entry(bindings[at].levels().collect())
                .or_default()
                .push((knot, row));
        }
    }

    let mut repeated = Vec::new();
    for own in rows.values_mut() {
        own.sort_by(|a, b| a.0.time.total_cmp(&b.0.time));
        own.dedup_by(|later, earlier| later.0 == earlier.0);
        let clashes = own
            .windows(2)
            .filter(|pair| pair[0].0.time == pair[1].0.time);
        repeated.extend(clashes.map(|pair| pair[1]));
    }
    if let Some((knot, row)) = repeated.into_iter().min_by_key(|(_, row)| *row) {
        let message = msg!("error.series_repeats", when = clock.moment(knot.time));
        return Err(table.refuse_row(row, message, msg!("hint.series_repeats")));
    }
    Ok(rows)
}

/// The time of each row: its `t`, or else its date.
fn times(
    table: &PlainTable<'_>,
    node: &Node,
    clock: &Clock,
    formulas: &mut FormulaReader,
) -> Result<Vec<f64>> {
    // Weather files often head their temperatures with a capital T.
    let column = table
        .find_exactly(TIME)
        .filter(|column| *column != table.column);
    if let Some(column) = column {
        let numbers = table.numbers(column, &mut formulas.warnings)?;
        let known = table.rows.iter().zip(numbers).map(|(&row, time)| {
            let message = msg!("error.row_without_number", name = TIME);
            time.ok_or_else(|| table.refuse_row(row, message, msg!("hint.number_in_table")))
        });
        return known.collect();
    }

    let dates = table.dates()?;
    let dates = dates.ok_or_else(|| {
        table.refuse(
            msg!("error.series_without_time"),
            msg!("hint.series_without_time"),
        )
    })?;
    let times: Option<Vec<f64>> = dates.into_iter().map(|date| clock.time_of(date)).collect();
    times.ok_or_else(|| {
        let message = msg!("error.date_without_start");
        node.place.error(message, msg!("hint.date_without_start"))
    })
}

fn series(
    node: &Node,
    member: &Member,
    knots: Vec<Knot>,
    clock: &Clock,
    formulas: &FormulaReader,
) -> Result<Series> {
    let name = member.name.clone();
    let joints = [("linear", Between::Linear), ("steps", Between::Steps)];
    let between = choice(node, "between", &joints)?;
    let outside = [
        ("refuse", After::Refuse),
        ("hold", After::Hold),
        ("seasonal", After::Seasonal),
    ];
    let after = choice(node, "after", &outside)?;

    let record = Record::new(knots, between, clock).ok_or_else(|| {
        let message = msg!("error.series_too_short", name = &name);
        node.place.error(message, msg!("hint.series_too_short"))
    })?;
    if after == After::Seasonal && !record.spans_a_year() {
        let message = msg!("error.no_usual_year", name = &name);
        let place = &node.require("after")?.place;
        return Err(place.error(message, msg!("hint.no_usual_year")));
    }

    let label = node.optional("label", Node::label)?;
    let (measured, known) = record.measured(after);
    Ok(Series {
        common_label: label.clone(),
        label: label.map(|own| {
            formulas
                .strata
                .member_label(&own, stem_of(&name), &member.levels)
        }),
        unit: node.optional("unit", Node::label)?,
        source: node.optional("source", Node::label)?,
        illustrative: node
            .optional("illustrative", Node::boolean)?
            .unwrap_or(false),
        file: node.require("file")?.text()?.to_owned(),
        column: node.require("column")?.text()?.to_owned(),
        measured: Arc::new(measured),
        rows: record.rows(),
        known,
        after,
        usual: record.usual(),
        place: node.place.clone(),
        name,
    })
}

/// The choice that is named under a key. The first is the default.
fn choice<T: Copy>(node: &Node, key: &str, choices: &[(&str, T)]) -> Result<T> {
    let Some(node) = node.get(key) else {
        return Ok(choices[0].1);
    };

    let word = node.text()?;
    let found = choices
        .iter()
        .find(|(name, _)| word.eq_ignore_ascii_case(name));
    found.map(|(_, choice)| *choice).ok_or_else(|| {
        let message = msg!(
            "error.unknown_choice_of",
            key = key,
            name = excerpt(word, 40)
        );
        node.place.error(
            message,
            suggest(word, choices.iter().map(|(name, _)| *name)),
        )
    })
}
