//! The bifurcation diagram: the people infected at each equilibrium, along one parameter.

use crate::{
    analysis::bifurcation::{self, Bifurcation, Change, SpecialPoint},
    base::text::{Locale, say},
    scenario::Scenario,
    view::{
        Block, Cell, Table,
        chart::{Chart, Ink, Mark, Point},
        scenario::{described_parameter, people},
    },
};

/// Leaves a gap in a line.
const GAP: Point = Point::new(f64::NAN, f64::NAN);

/// The diagram, and what happens at its special points.
pub fn diagram(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Vec<Block> {
    let name = scenario.parameters[found.axis.parameter].name();
    let caption = say!(locale, "caption.bifurcation", name = name);

    let mut blocks = vec![
        chart(scenario, found, locale).figure(caption),
        special_points(scenario, found, locale),
    ];

    if !scenario.system.state_switches.is_empty() {
        blocks.push(Block::Paragraph(locale.word("branch.conditions")));
    }
    if found.points().any(|point| point.equilibrium.has_transit) {
        blocks.push(Block::Paragraph(locale.word("equilibria.transit")));
    }
    blocks
}

fn chart(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Chart {
    let parameter = described_parameter(scenario, found.axis.parameter, locale);
    let mut chart = Chart::new(locale.word("chart.equilibrium"), parameter);
    chart.x.range = Some(found.axis.range());

    // The branches, in one ink where they are stable and in another where they are not.
    if let Some(line) = stretches(found, |from, to| from.is_stable_until(to)) {
        chart = chart.with(locale.word("chart.stable"), Ink::Blue, line);
    }
    if let Some(line) = stretches(found, |from, to| !from.is_stable_until(to)) {
        chart = chart.with(locale.word("chart.unstable"), Ink::Red, line);
    }

    // An upright line at the scenario's own value.
    let highest = found.points().map(|at| at.infected).fold(0.0, f64::max);
    let top = if highest > 0.0 { highest } else { 1.0 };
    let upright = Mark::line([
        Point::new(found.current, 0.0),
        Point::new(found.current, top),
    ]);
    chart = chart.with(locale.word("chart.current"), Ink::Grey, upright);

    if !found.special_points.is_empty() {
        let special = found.special_points.iter();
        let dots = Mark::dots(special.map(|special| place(&special.point)));
        chart = chart.with(locale.word("chart.special"), Ink::Black, dots);
    }
    chart
}

/// One line through the wanted stretches of all branches, with gaps between. `None` if it is empty.
fn stretches(
    found: &Bifurcation,
    is_wanted: impl Fn(&bifurcation::Point, &bifurcation::Point) -> bool,
) -> Option<Mark> {
    let mut points = Vec::new();
    for branch in &found.branches {
        for pair in branch.windows(2) {
            if is_wanted(&pair[0], &pair[1]) {
                points.extend([place(&pair[0]), place(&pair[1])]);
            } else {
                points.extend([GAP, GAP]);
            }
        }
        points.push(GAP);
    }

    // Stretches that follow each other share a point.
    points.dedup();

    let is_visible = points.iter().any(|point| point.x.is_finite());
    is_visible.then(|| Mark::line(points))
}

/// Where an equilibrium is drawn.
fn place(point: &bifurcation::Point) -> Point {
    Point::new(point.value, point.infected)
}

/// A table of the special points, or a sentence that says that there are none.
fn special_points(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Block {
    let name = scenario.parameters[found.axis.parameter].name();
    if found.special_points.is_empty() {
        let range = locale.interval(found.axis.range().map(|end| locale.number(end)));
        return Block::Paragraph(say!(locale, "branch.none", name = name, range = range));
    }

    let rows = found.special_points.iter().map(|special| {
        [
            locale.significant(special.point.value, 5),
            people(scenario, special.point.infected, locale),
            meaning(special, locale),
        ]
    });

    Table::new(String::new())
        .numbers_under([Cell::name(name)])
        .numbers(locale, &["column.infected"])
        .words(locale, &["column.meaning"])
        .rows(rows)
}

/// What happens at a special point.
fn meaning(special: &SpecialPoint, locale: Locale) -> String {
    locale.word(match special.change {
        Change::Transcritical if special.stays_unstable => "branch.still_unstable",
        Change::Transcritical if special.is_threshold() => "branch.threshold",
        Change::Transcritical => "branch.exchange",
        Change::Fold => "branch.fold",
        Change::Hopf => "branch.hopf",
    })
}
