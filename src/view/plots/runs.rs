//! The rows of `simulate` and `sweep` as figures.

use super::numbers::Numbers;
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    scenario::Scenario,
    view::{
        chart::{Chart, Figure, Ink, Mark, Point, Slice},
        scenario::{described_parameter, labelled, time_axis},
    },
};

/// More compartments or parameters than these would make a picture too long to look at.
const MOST_COMPARTMENTS: usize = 16;
const MOST_PARAMETERS: usize = 6;

/// More dots than this only cover each other.
const MOST_DOTS: usize = 2000;

/// Its multiples spread evenly, and never keep step with the axes of a grid.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

const BAND_SHADE: f64 = 0.2;

/// A chart over time for the cumulative cases, and one for each compartment.
pub fn course(scenario: &Scenario, numbers: &Numbers, locale: Locale) -> Figure {
    let model = scenario.model();
    let families = model.families();
    let chart = |title: String, columns: &[String]| {
        let empty = Chart::new(title, time_axis(scenario, locale));
        with_total(empty, numbers, columns, locale)
    };

    let mut charts = Vec::new();
    let cases = ["cumulative_cases".to_owned()];
    charts.extend(chart(locale.word("chart.cumulative_cases"), &cases));

    for family in families.iter().take(MOST_COMPARTMENTS) {
        let title = labelled(&family.name.stem, family.label.as_ref(), locale);
        let members = family.members.iter();
        let columns: Vec<String> = members.map(|at| model.names[*at].to_string()).collect();
        charts.extend(chart(title, &columns));
    }

    let mut caption = vec![locale.word("plot.course")];
    if families.len() < model.size() {
        caption.push(locale.word("plot.summed"));
    }
    if families.len() > MOST_COMPARTMENTS {
        caption.push(say!(
            locale,
            "plot.first",
            shown = MOST_COMPARTMENTS,
            count = families.len()
        ));
    }

    let caption = caption.join(" ");
    Figure { caption, charts }
}

/// Draws the sum of some columns: its values in one run, or its mean over many.
fn with_total(
    mut chart: Chart,
    numbers: &Numbers,
    columns: &[String],
    locale: Locale,
) -> Option<Chart> {
    let times = numbers.column_at(0);
    let total = |suffix: &str| {
        let mut total = vec![0.0; times.len()];
        for name in columns {
            let values = numbers.column(&format!("{name}{suffix}"))?;
            for (sum, value) in total.iter_mut().zip(values) {
                *sum += value;
            }
        }
        Some(total)
    };

    if let Some(values) = total("") {
        return Some(chart.line("", Ink::Blue, &times, &values));
    }

    // Means can be added up, but quantiles cannot.
    if let ([_], Some(lower), Some(median), Some(upper)) =
        (columns, total("_q05"), total("_q50"), total("_q95"))
    {
        let slices = (0..times.len()).map(|at| Slice {
            x: times[at],
            y: Bounds::new(lower[at], upper[at]),
        });
        chart = chart
            .shaded(
                locale.word("plot.middle_90"),
                Ink::Blue,
                BAND_SHADE,
                Mark::band(slices),
            )
            .line(locale.word("chart.median"), Ink::Blue, &times, &median);
    }
    Some(chart.line(locale.word("plot.mean"), Ink::Red, &times, &total("_mean")?))
}

/// Each result of a sweep against each of the parameters, whose columns come first.
pub fn sweep(
    scenario: &Scenario,
    parameters: &[usize],
    numbers: &Numbers,
    locale: Locale,
) -> Figure {
    let results = [
        ("r0", "R0".to_owned()),
        ("cases", locale.word("chart.cumulative_cases")),
        ("peak", locale.word("chart.infected_peak")),
    ];
    let runs = drawn_runs(numbers.rows.len());

    let mut charts = Vec::new();
    for (heading, title) in results {
        let values = numbers.column(heading).unwrap_or_default();
        if !values.iter().any(|value| value.is_finite()) {
            continue;
        }

        for (column, parameter) in parameters.iter().enumerate().take(MOST_PARAMETERS) {
            let points = runs
                .iter()
                .map(|run| Point::new(numbers.rows[*run][column], values[*run]));
            let dots = Mark::dots(points.filter(|point| point.y.is_finite()));
            let chart = Chart::new(&title, described_parameter(scenario, *parameter, locale));
            charts.push(chart.with("", Ink::Blue, dots));
        }
    }

    let count = numbers.rows.len();
    let mut caption = vec![if runs.len() < count {
        say!(locale, "plot.some_runs", shown = runs.len(), count = count)
    } else {
        locale.word("plot.runs")
    }];
    if parameters.len() > MOST_PARAMETERS {
        caption.push(say!(
            locale,
            "plot.first_parameters",
            shown = MOST_PARAMETERS,
            count = parameters.len()
        ));
    }

    let caption = caption.join(" ");
    Figure { caption, charts }
}

/// The positions of the runs that get a dot.
fn drawn_runs(count: usize) -> Vec<usize> {
    if count <= MOST_DOTS {
        return (0..count).collect();
    }

    let position = |dot: usize| ((dot as f64 * GOLDEN_RATIO).fract() * count as f64) as usize;
    let mut runs: Vec<usize> = (0..MOST_DOTS).map(position).collect();
    runs.sort_unstable();
    runs.dedup();
    runs
}
