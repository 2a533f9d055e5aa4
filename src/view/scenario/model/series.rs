//! The measured series: where each comes from, how it is read, and its course during the run.

use indexmap::IndexMap;

use super::length::{listed, omitted};
use crate::{
    base::{
        bounds::Bounds,
        text::{Label, Locale, say},
    },
    expr::{curve::Between, stem_of},
    model::{After, Series},
    scenario::Scenario,
    view::{
        Block, Cell, Table,
        chart::{Chart, Figure, Ink, Mark, Point},
        scenario::wording::time_axis,
    },
};

/// The most charts in the figure, and the most levels in one chart.
const MOST_CHARTS: usize = 8;
const MOST_LEVELS: usize = 6;

/// The room above and below a curve whose axis does not start at zero, as a share of its height.
const MARGIN: f64 = 0.2;

/// A table and a figure under their heading, or nothing for a scenario without series.
pub fn series(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let families = families(&scenario.model().series);
    if families.is_empty() {
        return Vec::new();
    }

    let shown = families.iter().take(listed(locale));
    let table = Table::new(locale.word("caption.series"))
        .words(
            locale,
            &["column.symbol", "column.meaning", "column.source"],
        )
        .words(locale, &["column.rows", "column.between", "column.outside"])
        .rows(shown.map(|members| row(scenario, members, locale)));

    let mut caption = locale.word("caption.series_course");
    let drawn = || families.iter().take(MOST_CHARTS);
    if families.len() > MOST_CHARTS || drawn().any(|members| members.len() > MOST_LEVELS) {
        caption = format!("{caption} {}", locale.word("caption.series_part"));
    }
    let charts = drawn().map(|own| chart(scenario, own, locale)).collect();

    let mut blocks = vec![Block::Heading(locale.word("section.series")), table];
    blocks.extend(omitted(families.len(), locale));
    blocks.push(Block::Figure(Figure { caption, charts }));
    blocks
}

/// The series, with the levels together that share a name and a column and are read alike.
fn families(all: &[Series]) -> Vec<Vec<&Series>> {
    let mut families: IndexMap<_, Vec<&Series>> = IndexMap::new();
    for own in all {
        let column = (&own.file, &own.column);
        let key = (stem_of(&own.name), column, between(own), outside(own));
        families.entry(key).or_default().push(own);
    }
    families.into_values().collect()
}

fn row(scenario: &Scenario, members: &[&Series], locale: Locale) -> [Cell; 6] {
    let first = members[0];

    let mut source = Vec::new();
    if first.illustrative {
        source.push(locale.word("model.illustrative"));
    }
    source.extend(
        first
            .source
            .iter()
            .map(|own| own.get(locale.lang).to_owned()),
    );
    source.push(say!(
        locale,
        "model.column",
        column = &first.column,
        file = &first.file
    ));

    let ends = members
        .iter()
        .flat_map(|own| [own.rows.lower, own.rows.upper]);
    let rows = ends.fold(first.rows, Bounds::including);
    let when = |time: f64| match scenario.clock.date_at(time) {
        Some(date) => locale.date(date),
        None => locale.say(&scenario.clock.unit.moment(time)),
    };

    [
        Cell::name(&name(scenario, members)),
        meaning(members, locale).into(),
        source.join("; ").into(),
        locale.interval(rows.map(when)).into(),
        locale.word(between(first)).into(),
        locale.word(outside(first)).into(),
    ]
}

fn name(scenario: &Scenario, members: &[&Series]) -> String {
    let strata = &scenario.model().strata;
    match members {
        [only] => only.name.to_string(),
        _ => strata.general_name(stem_of(&members[0].name)).to_string(),
    }
}

/// "Temperature, degrees Celsius", as far as the scenario says so.
fn meaning(members: &[&Series], locale: Locale) -> String {
    let text = |label: &Label| label.get(locale.lang).to_owned();
    let first = members[0];

    let label = match members {
        [only] => only.label.as_ref(),
        _ => first.common_label.as_ref(),
    };
    let parts: Vec<String> = label.into_iter().chain(&first.unit).map(text).collect();
    parts.join(", ")
}

/// The catalogue's key for how the series goes from row to row.
fn between(series: &Series) -> &'static str {
    match series.measured.course.between() {
        Between::Linear => "model.between_linear",
        Between::Steps => "model.between_steps",
    }
}

/// The same for what it is before its first row and after its last.
fn outside(series: &Series) -> &'static str {
    match series.after {
        After::Refuse => "model.after_refuse",
        After::Hold => "model.after_hold",
        After::Seasonal => "model.after_seasonal",
    }
}

/// A series during the run. Of one with levels, the first few.
fn chart(scenario: &Scenario, members: &[&Series], locale: Locale) -> Chart {
    let end = scenario.clock.end;
    let name = name(scenario, members);
    let title = match meaning(members, locale) {
        meaning if meaning.is_empty() => name,
        meaning => format!("{meaning} ({name})"),
    };
    let mut chart = Chart::new(title, time_axis(scenario, locale));

    // A temperature moves by a few degrees, which an axis from zero would hide.
    let drawn = members.iter().take(MOST_LEVELS);
    let values = drawn.flat_map(|own| <[f64; 2]>::from(own.measured.course.extremes(0.0, end)));
    let nothing = Bounds::new(f64::INFINITY, f64::NEG_INFINITY);
    let range = values.fold(nothing, Bounds::including);
    if range.width() > 0.0 && range.lower > range.width() {
        let margin = MARGIN * range.width();
        chart.y.range = Some(Bounds::new(range.lower - margin, range.upper + margin));
    }

    let [only] = members else {
        for (index, own) in members.iter().take(MOST_LEVELS).enumerate() {
            let mark = Mark::line(outline(own, 0.0, end));
            chart = chart.with(&*own.name, Ink::nth(index), mark);
        }
        return chart;
    };

    // What is only assumed, outside the rows, has an ink of its own.
    let given = only.given().map(|time| time.clamp(0.0, end));
    let gap = Point::new(f64::NAN, f64::NAN);
    let assumed = [
        outline(only, 0.0, given.lower),
        vec![gap],
        outline(only, given.upper, end),
    ];

    if given.lower < given.upper {
        let mark = Mark::line(outline(only, given.lower, given.upper));
        chart = chart.with(locale.word("chart.in_file"), Ink::Blue, mark);
    }
    if given != Bounds::new(0.0, end) {
        let label = locale.word("chart.outside_file");
        chart = chart.with(label, Ink::Red, Mark::line(assumed.concat()));
    }
    chart
}

fn outline(series: &Series, from: f64, to: f64) -> Vec<Point> {
    let corners = series.measured.course.outline(from, to).into_iter();
    corners
        .map(|knot| Point::new(knot.time, knot.value))
        .collect()
}
