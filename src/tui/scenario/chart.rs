//! The large chart of the run tab.

use super::{comparison::Pair, series::Series, workspace::Workspace};
use crate::{
    base::text::{Locale, say},
    study::Study,
    view::{
        chart::{Chart, Ink, Scale},
        scenario::{time_axis, uncertainty},
    },
};

/// A way to get a series' numbers from a study.
type Values = fn(&Series, &Study) -> Vec<f64>;

/// A series over the whole run, within its bands and beside the other run, if there are any.
pub fn of(workspace: &Workspace, study: &Study, series: &Series, locale: Locale) -> Chart {
    let name = series.full_name(study.scenario.model(), locale);
    let mut chart = Chart::new(name, time_axis(&study.scenario, locale));

    // A log scale is chosen in order to see what is tiny.
    let values_of: Values = if workspace.is_log {
        chart.title = say!(locale, "tui.log", title = &chart.title);
        chart.y.scale = Scale::Log;
        Series::values
    } else {
        Series::counts
    };

    if let Some(bands) = &workspace.bands
        && !series.columns.is_empty()
    {
        chart = uncertainty::banded(chart, bands, &series.columns, locale);
    }

    let mut label = String::new();
    if let Some(pair) = workspace.comparison.pair(study) {
        label = pair.name_of(study, locale);

        // The band is this run's alone.
        for band in &mut chart.series {
            band.label = format!("{label}: {}", band.label);
        }
        chart = with_other_run(chart, pair, series, values_of, locale);
    }
    chart.line(
        label,
        Ink::Blue,
        &study.curve.times,
        &values_of(series, study),
    )
}

/// Adds the same series of the other run, in this one's unit of time.
fn with_other_run(
    mut chart: Chart,
    pair: Pair<'_>,
    series: &Series,
    values_of: Values,
    locale: Locale,
) -> Chart {
    let name = pair.name_of(pair.other, locale);
    let Some(counterpart) = series.counterpart(pair.study, pair.other) else {
        chart.title = say!(
            locale,
            "tui.compare.lacks",
            title = &chart.title,
            other = name
        );
        return chart;
    };

    let clock = &pair.study.scenario.clock;
    if clock.start != pair.other.scenario.clock.start {
        chart.x.label = say!(locale, "tui.compare.axis", unit = clock.unit.plural());
    }

    let factor = pair.contrast().time_factor;
    let times: Vec<f64> = pair
        .other
        .curve
        .times
        .iter()
        .map(|time| time * factor)
        .collect();
    chart.line(name, Ink::Red, &times, &values_of(&counterpart, pair.other))
}
