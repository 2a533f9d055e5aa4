//! A case file's counts as a sheet and as figures.

use crate::{
    base::text::{Locale, say},
    cases::{Dataset, Region},
    study::{ChannelSeries, Interpolation, Situation},
    view::{
        Block,
        cases::{charts, name},
        chart::{Chart, Ink, Mark, Point},
        sheet::{Sheet, Value},
    },
};

/// A row for each region and period, with the columns of `cases --csv`.
pub fn sheet(data: &Dataset, locale: Locale) -> Sheet {
    // A file without deaths gets no column for them.
    let mut header = vec!["region", "period", "cases"];
    if !data.sum.deaths.is_empty() {
        header.push("deaths");
    }

    let periods: Vec<Value> = (0..data.timeline.periods.len())
        .map(|at| Value::period(&data.timeline.code(at), locale))
        .collect();

    let mut rows = Vec::new();
    for region in &data.regions {
        let name = Value::text(&full_name(data, region));
        for (at, period) in periods.iter().enumerate() {
            let count = |counts: &[Option<f64>]| {
                counts
                    .get(at)
                    .copied()
                    .flatten()
                    .map_or(Value::Empty, Value::number)
            };
            let mut row = vec![
                name.clone(),
                period.clone(),
                count(&region.cases),
                count(&region.deaths),
            ];
            row.truncate(header.len());
            rows.push(row);
        }
    }

    Sheet {
        caption: String::new(),
        header: header.into_iter().map(str::to_owned).collect(),
        rows,
    }
}

/// A region's name as the file has it. One without a name is called after the file.
pub fn full_name(data: &Dataset, region: &Region) -> String {
    if region.name.is_empty() {
        data.name()
    } else {
        region.name.clone()
    }
}

/// The sum of the regions over all periods.
pub fn figure(data: &Dataset, locale: Locale) -> Block {
    let line = charts::line(&(0..data.timeline.periods.len()), |at| data.sum.cases[at]);
    empty_chart(data, locale)
        .with("", Ink::Blue, line)
        .with("", Ink::Blue, reported(data))
        .figure(locale.word("plot.counts"))
}

/// The sum against its endemic channel.
pub fn channel(situation: &Situation, channel: &ChannelSeries, locale: Locale) -> Block {
    charts::whole_channel(situation, channel, locale).figure(locale.word("caption.history"))
}

/// The counts, and the values between them.
pub fn interpolated(data: &Dataset, curve: &Interpolation, locale: Locale) -> Block {
    // The curve counts its periods from 1, and the chart from 0.
    let between = curve.points.iter().filter(|point| point.observed.is_none());
    let between = Mark::dots(between.map(|point| Point::new(point.x - 1.0, point.value)));

    empty_chart(data, locale)
        .with(locale.word("cases.interpolated"), Ink::Red, between)
        .with(locale.word("chart.reported"), Ink::Blue, reported(data))
        .figure(locale.word("plot.between"))
}

fn empty_chart(data: &Dataset, locale: Locale) -> Chart {
    let timeline = &data.timeline;
    let title = say!(
        locale,
        "chart.cases_per",
        name = name(data, &data.sum, locale),
        unit = timeline.interval.singular()
    );
    charts::over(timeline, &(0..timeline.periods.len()), title, locale)
}

/// A dot for each period that has a count.
fn reported(data: &Dataset) -> Mark {
    let counts = data.sum.cases.iter().enumerate();
    Mark::dots(counts.filter_map(|(at, count)| Some(Point::new(at as f64, (*count)?))))
}
