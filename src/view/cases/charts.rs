//! Charts over a case file's calendar. The x of a period is its position on the timeline.

use std::ops::Range;

use super::name;
use crate::{
    base::text::{Locale, say},
    cases::{Dataset, Interval, Region, Timeline},
    study::Situation,
    surveillance::{channel::Channel, rt::Rt},
    view::chart::{Chart, Ink, Mark, Scale},
};

/// The last `years` of the timeline, or enough periods to make a curve.
pub fn last_years(timeline: &Timeline, years: usize) -> Range<usize> {
    timeline
        .periods
        .len()
        .saturating_sub(years.saturating_mul(timeline.interval.per_year()).max(12))
        ..timeline.periods.len()
}

/// An empty chart whose axis names the years, months or days of these periods, which may lie past the end.
pub fn over(timeline: &Timeline, periods: &Range<usize>, title: String, locale: Locale) -> Chart {
    let days = periods.len() as f64 * timeline.interval.days();
    let tick = |at: usize| {
        let (period, before) = (
            timeline.period(at),
            at.checked_sub(1).map(|before| timeline.period(before)),
        );
        let month = &locale.month(period.start.month())[..3];
        let is_new_month = before.map_or(period.start.day() <= 7, |before| {
            before.start.month() != period.start.month()
        });
        let label = match () {
            () if days > 1200.0 || timeline.interval == Interval::Year => {
                (period.number == 1).then(|| period.year.to_string())
            }
            () if days > 100.0 || timeline.interval >= Interval::Month => (is_new_month
                && (days < 400.0 || period.start.month() % 3 == 1))
                .then(|| format!("{month} {}", period.start.year())),
            () => Some(format!("{} {month}", period.start.day())),
        };
        label.map(|label| (at as f64, label))
    };
    let mut chart = Chart::new(title, "");
    (chart.x.scale, chart.x.range) = (
        Scale::old_named(periods.clone().filter_map(tick).collect()),
        Some(crate::base::bounds::Bounds::from_array([
            periods.start as f64 - 0.5,
            periods.end as f64 - 0.5,
        ])),
    );
    chart
}

pub fn line(periods: &Range<usize>, value: impl Fn(usize) -> Option<f64>) -> Mark {
    Mark::old_line(
        periods
            .clone()
            .map(|at| (at as f64, value(at).unwrap_or(f64::NAN)))
            .collect(),
    )
}

pub fn band(periods: &Range<usize>, edges: impl Fn(usize) -> Option<[f64; 2]>) -> Mark {
    Mark::old_band(
        periods
            .clone()
            .map(|at| {
                edges(at).map_or([at as f64, f64::NAN, f64::NAN], |[low, high]| {
                    [at as f64, low, high]
                })
            })
            .collect(),
    )
}

pub fn channel(
    situation: &Situation,
    region: Option<usize>,
    years: usize,
    locale: Locale,
) -> Chart {
    channel_over(
        situation,
        region,
        &last_years(&situation.data.timeline, years),
        locale,
    )
}

pub fn channel_over(
    situation: &Situation,
    region: Option<usize>,
    periods: &Range<usize>,
    locale: Locale,
) -> Chart {
    let (data, watch) = (&situation.data, situation.watch(region));
    let channels: Vec<Option<Channel>> = periods
        .clone()
        .map(|at| watch.baseline(at).channel)
        .collect();
    let (channel, cases) = (
        |at: usize| channels[at - periods.start],
        |at: usize| watch.region.cases.get(at).copied().flatten(),
    );
    let title = say!(
        locale,
        "chart.cases_per",
        name = name(data, watch.region, locale),
        unit = data.timeline.interval.singular()
    );
    let mut chart = over(&data.timeline, periods, title, locale);
    if channels.iter().any(Option::is_some) {
        chart = chart.shaded(
            locale.word("chart.usual"),
            Ink::Grey,
            0.28,
            band(periods, |at| {
                channel(at).map(|channel| [channel.lower_quartile, channel.upper_quartile])
            }),
        );
        chart = chart.with(
            locale.word("chart.limit"),
            Ink::Red,
            line(periods, |at| channel(at).map(|channel| channel.limit)),
        );
    }
    // A count between two gaps has no line to lie on.
    let alone = periods
        .clone()
        .filter(|at| at.checked_sub(1).and_then(cases).is_none() && cases(at + 1).is_none());
    let dots = Mark::old_dots(
        alone
            .filter_map(|at| Some((at as f64, cases(at)?)))
            .collect(),
    );
    chart
        .with(
            locale.word("chart.reported"),
            Ink::Blue,
            line(periods, cases),
        )
        .with("", Ink::Blue, dots)
}

/// `None` when there is no estimate to show.
pub fn rt(
    data: &Dataset,
    region: &Region,
    estimates: &[Rt],
    years: usize,
    locale: Locale,
) -> Option<Chart> {
    /// A spike after near silence would flatten the rest.
    const CEILING: f64 = 6.0;
    let periods = last_years(&data.timeline, years);
    let values = |at: usize| {
        estimates
            .binary_search_by_key(&at, |rt| rt.at)
            .ok()
            .and_then(|found| estimates[found].reliable())
    };
    let highest = periods
        .clone()
        .filter_map(values)
        .map(|[.., upper]| upper)
        .reduce(f64::max)?;
    let mut chart = over(
        &data.timeline,
        &periods,
        say!(locale, "chart.rt", name = name(data, region, locale)),
        locale,
    );
    chart.y.range = Some(crate::base::bounds::Bounds::from_array([
        0.0,
        highest.ceil().clamp(2.0, CEILING),
    ]));
    let chart = chart.shaded(
        "",
        Ink::Blue,
        0.25,
        band(&periods, |at| {
            values(at).map(|[_, lower, upper]| [lower, upper])
        }),
    );
    Some(
        chart
            .with("", Ink::Grey, line(&periods, |_| Some(1.0)))
            .with(
                "",
                Ink::Blue,
                line(&periods, |at| values(at).map(|[mean, ..]| mean)),
            ),
    )
}
