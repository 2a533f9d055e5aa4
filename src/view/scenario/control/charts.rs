//! The charts of a control: each parameter's schedule, and the runs with and without it.

use crate::{
    base::text::Locale,
    scenario::{ParameterRange, Scenario},
    study::control::Control,
    view::{
        Block,
        chart::{Chart, Figure, Ink, Mark, Point},
        scenario::{described_parameter, time_axis},
    },
};

/// The most controls that get a chart. The table has them all.
const MOST_SCHEDULES: usize = 6;

/// All the charts, as one figure.
pub fn figure(scenario: &Scenario, control: &Control, locale: Locale) -> Block {
    let shown = control.plan.controls.len().min(MOST_SCHEDULES);
    let mut charts: Vec<Chart> = (0..shown)
        .map(|at| schedule(scenario, control, at, locale))
        .collect();

    let model = scenario.model();
    let infected = model.infected_people();
    if !infected.is_empty() {
        let title = locale.word("chart.infected_people");
        charts.push(both_runs(scenario, control, title, &infected, locale));
    }

    // The cumulative cases are the column after the compartments.
    if model.cases.is_some() {
        let title = locale.word("chart.cumulative_cases");
        charts.push(both_runs(scenario, control, title, &[model.size()], locale));
    }

    Block::Figure(Figure {
        caption: locale.word("caption.control"),
        charts,
    })
}

/// The schedule of the plan's control number `at`, as a staircase between its two bounds.
fn schedule(scenario: &Scenario, control: &Control, at: usize, locale: Locale) -> Chart {
    let ParameterRange { parameter, range } = control.plan.controls[at];

    let mut stairs = Vec::new();
    for (edge, values) in control.edges.windows(2).zip(&control.optimum.schedule) {
        stairs.push(Point::new(edge[0], values[at]));
        stairs.push(Point::new(edge[1], values[at]));
    }

    let until = control.plan.until;
    let level = |value: f64| Mark::line([Point::new(0.0, value), Point::new(until, value)]);

    let title = described_parameter(scenario, parameter, locale);
    Chart::new(title, time_axis(scenario, locale))
        .with("", Ink::Grey, level(range.lower))
        .with("", Ink::Grey, level(range.upper))
        .with("", Ink::Blue, Mark::line(stairs))
}

/// The sum of some columns, without control and with it.
fn both_runs(
    scenario: &Scenario,
    control: &Control,
    title: String,
    columns: &[usize],
    locale: Locale,
) -> Chart {
    let Control { with, without, .. } = control;
    let chart = Chart::new(title, time_axis(scenario, locale));

    let label = locale.word("chart.without_control");
    let chart = chart.line(label, Ink::Red, &without.times, &without.total(columns));

    let label = locale.word("chart.with_control");
    chart.line(label, Ink::Blue, &with.times, &with.total(columns))
}
