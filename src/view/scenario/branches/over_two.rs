//! The map of R0 over two parameters, as shaded cells or as a table.

use crate::{
    analysis::{Axis, Output},
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    scenario::Scenario,
    study::levers::Map,
    view::{
        Block, Table,
        chart::{Chart, Corners, Ink, Mark, Point},
        scenario::{described_parameter, sensitivity::quantity},
    },
};

/// The most values across that the table shows.
const TABLE_COLUMNS: u64 = 9;

/// The most values up that the table shows.
const TABLE_ROWS: u64 = 15;

/// The shadings of the map. They grow darker with R0, so that a grey printer keeps their order.
const CLASSES: [Class; 4] = [
    Class {
        from: 0.0,
        until: Some(1.0),
        ink: Ink::Blue,
        shade: 0.12,
    },
    Class {
        from: 1.0,
        until: Some(2.0),
        ink: Ink::Red,
        shade: 0.35,
    },
    Class {
        from: 2.0,
        until: Some(4.0),
        ink: Ink::Red,
        shade: 0.72,
    },
    Class {
        from: 4.0,
        until: None,
        ink: Ink::Black,
        shade: 0.85,
    },
];

/// The values of R0 that are shaded alike.
struct Class {
    from: f64,
    /// Where the next class begins.
    until: Option<f64>,
    ink: Ink,
    shade: f64,
}

impl Class {
    fn contains(&self, r0: f64) -> bool {
        r0 >= self.from && self.until.is_none_or(|until| r0 < until)
    }

    /// Its entry in the legend.
    fn label(&self, locale: Locale) -> String {
        match self.until {
            Some(until) if self.from == 0.0 => format!("R0 < {until}"),
            Some(until) => {
                let ends = Bounds::new(self.from, until);
                locale.interval(ends.map(|end| locale.number(end)))
            }
            None => format!("R0 > {}", self.from),
        }
    }
}

/// The map as a figure, with a dot at the scenario's own values.
pub fn map(scenario: &Scenario, map: &Map, locale: Locale) -> Block {
    let across = described_parameter(scenario, map.across.parameter, locale);
    let up = described_parameter(scenario, map.up.parameter, locale);
    let mut chart = Chart::new(say!(locale, "chart.map", name = up), across);
    chart.x.range = Some(map.across.range());
    chart.y.range = Some(map.up.range());

    for class in &CLASSES {
        let cells = cells_in(map, class);
        if !cells.is_empty() {
            let boxes = Mark::boxes(cells);
            chart = chart.shaded(class.label(locale), class.ink, class.shade, boxes);
        }
    }

    let current = Mark::dots([Point::new(map.current_across, map.current_up)]);
    chart = chart.with(locale.word("chart.current"), Ink::Blue, current);

    let caption = if scenario.has_frozen_r0() {
        "caption.map_frozen"
    } else if scenario.system.depends_on_time() {
        "caption.map_seasonal"
    } else {
        "caption.map"
    };
    let mut sentences = vec![locale.word(caption)];
    sentences.extend(
        scenario
            .span_of_r0()
            .map(|usual| locale.say(&usual.remark())),
    );
    chart.figure(sentences.join(" "))
}

/// The cells whose R0 is in a class.
fn cells_in(map: &Map, class: &Class) -> Vec<Corners> {
    let mut cells = Vec::new();
    for column in 0..map.across.count {
        for row in 0..map.up.count {
            if map.r0(column, row).is_some_and(|r0| class.contains(r0)) {
                let across = extent(&map.across, column);
                let up = extent(&map.up, row);
                cells.push(Corners {
                    from: Point::new(across.lower, up.lower),
                    to: Point::new(across.upper, up.upper),
                });
            }
        }
    }
    cells
}

/// A cell reaches halfway to its neighbours.
fn extent(axis: &Axis, index: u64) -> Bounds {
    let centre = axis.value(index);
    let half_step = (axis.value(1) - axis.value(0)) / 2.0;
    Bounds::new(centre - half_step, centre + half_step)
}

/// The terminal's form of the map: some of its rows and columns as numbers.
pub fn map_table(scenario: &Scenario, map: &Map, locale: Locale) -> Block {
    let columns = evenly_chosen(&map.across, TABLE_COLUMNS);

    let across = scenario.parameters[map.across.parameter].name();
    let up = scenario.parameters[map.up.parameter].name();
    let mut header = vec![format!("{up} \\ {across}")];
    for &column in &columns {
        header.push(locale.significant(map.across.value(column), 3));
    }

    // The highest value comes first, as in the figure.
    let mut rows = Vec::new();
    for row in evenly_chosen(&map.up, TABLE_ROWS).into_iter().rev() {
        let mut cells = vec![locale.significant(map.up.value(row), 3)];
        for &column in &columns {
            cells.push(match map.r0(column, row) {
                Some(r0) => locale.decimals(r0, 2),
                None => "-".to_owned(),
            });
        }
        rows.push(cells);
    }

    Table::new(quantity(scenario, Output::R0, locale))
        .numbers_under(header)
        .rows(rows)
}

/// The numbers of at most this many values of an axis, from its first to its last.
fn evenly_chosen(axis: &Axis, most: u64) -> Vec<u64> {
    let count = axis.count.min(most);
    (0..count)
        .map(|step| step * (axis.count - 1) / (count - 1))
        .collect()
}
