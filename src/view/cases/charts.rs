//! Charts over a case file's calendar. The x of a period is its position on the timeline.

use std::ops::Range;

use super::names::name;
use crate::{
    base::{
        bounds::{Bounds, Estimate},
        text::{Locale, say},
    },
    cases::{Dataset, Interval, Region, Timeline},
    study::{ChannelSeries, Situation},
    surveillance::{nowcast::Nowcast, rt::Rt},
    view::chart::{Chart, Ink, Mark, Point, Scale, Slice, Tick},
};

/// Enough periods to make a curve, however long each is.
const FEWEST_PERIODS: usize = 12;

/// An axis over more days than this names only the years.
const YEARS_BEYOND_DAYS: f64 = 1200.0;
/// From this many days it names only the first month of each quarter.
const QUARTERS_FROM_DAYS: f64 = 400.0;
/// Over more days than this it names the months, and up to it each period's first day.
const MONTHS_BEYOND_DAYS: f64 = 100.0;

/// Where the top of Rt's axis may lie. It always leaves room above 1, and a spike after near
/// silence must not flatten the rest.
const RT_CEILING: Bounds = Bounds::new(2.0, 6.0);

/// How much ink the channel's usual range gets, and how much the nowcast and Rt.
const USUAL_SHADE: f64 = 0.28;
const NOWCAST_SHADE: f64 = 0.3;
const RT_SHADE: f64 = 0.25;

/// The last `years` of the timeline, or enough periods to make a curve.
pub fn last_years(timeline: &Timeline, years: usize) -> Range<usize> {
    let wanted = years.saturating_mul(timeline.interval.per_year());
    let end = timeline.periods.len();
    end.saturating_sub(wanted.max(FEWEST_PERIODS))..end
}

/// An empty chart whose axis names the years, months or days of these periods, which may lie past
/// the end.
pub fn over(timeline: &Timeline, periods: &Range<usize>, title: String, locale: Locale) -> Chart {
    let spacing = Spacing::new(timeline.interval, periods.len());
    let ticks = periods.clone().filter_map(|at| {
        Some(Tick {
            at: at as f64,
            label: spacing.label(timeline, at, locale)?,
        })
    });

    // Each period reaches half a step to either side of its position.
    let edges = Bounds::new(periods.start, periods.end).map(|at| at as f64 - 0.5);

    let mut chart = Chart::new(title, "");
    chart.x.scale = Scale::named(ticks);
    chart.x.range = Some(edges);
    chart
}

/// The same, titled for a region's counts.
pub(super) fn of_counts(
    data: &Dataset,
    region: &Region,
    periods: &Range<usize>,
    locale: Locale,
) -> Chart {
    let title = say!(
        locale,
        "chart.cases_per",
        name = name(data, region, locale),
        unit = data.timeline.interval.singular()
    );
    over(&data.timeline, periods, title, locale)
}

/// How far apart the ticks of a calendar's axis are.
#[derive(Clone, Copy)]
enum Spacing {
    Years,
    Quarters,
    Months,
    Periods,
}

impl Spacing {
    /// The spacing that suits an axis over this many periods.
    fn new(interval: Interval, periods: usize) -> Self {
        let days = periods as f64 * interval.days();
        if days > YEARS_BEYOND_DAYS || interval == Interval::Year {
            Self::Years
        } else if days >= QUARTERS_FROM_DAYS {
            Self::Quarters
        } else if days > MONTHS_BEYOND_DAYS || interval >= Interval::Month {
            Self::Months
        } else {
            Self::Periods
        }
    }

    /// The label of a period, if it has a tick.
    fn label(self, timeline: &Timeline, at: usize, locale: Locale) -> Option<String> {
        let period = timeline.period(at);
        let start = period.start;
        let month = short_month(start.month(), locale);
        let month_and_year = || format!("{month} {}", start.year());

        // The timeline's first period opens its month if it starts in the month's first week.
        let opens_month = match at.checked_sub(1) {
            Some(before) => timeline.period(before).start.month() != start.month(),
            None => start.day() <= 7,
        };
        let opens_quarter = opens_month && start.month() % 3 == 1;

        match self {
            Self::Years => (period.number == 1).then(|| period.year.to_string()),
            Self::Quarters => opens_quarter.then(month_and_year),
            Self::Months => opens_month.then(month_and_year),
            Self::Periods => Some(format!("{} {month}", start.day())),
        }
    }
}

/// The first three letters of a month, which counts from 1.
pub fn short_month(month: i8, locale: Locale) -> &'static str {
    &locale.month(month)[..3]
}

/// A line through each period's value, with a gap where there is none.
pub fn line(periods: &Range<usize>, value: impl Fn(usize) -> Option<f64>) -> Mark {
    let point = |at: usize| Point::new(at as f64, value(at).unwrap_or(f64::NAN));
    Mark::line(periods.clone().map(point))
}

/// A band between each period's edges, with a gap where there are none.
pub fn band(periods: &Range<usize>, edges: impl Fn(usize) -> Option<Bounds>) -> Mark {
    const GAP: Bounds = Bounds::new(f64::NAN, f64::NAN);
    Mark::band(periods.clone().map(|at| Slice {
        x: at as f64,
        y: edges(at).unwrap_or(GAP),
    }))
}

/// A region's counts against its endemic channel, over all of the channel's periods.
pub fn whole_channel(situation: &Situation, channel: &ChannelSeries, locale: Locale) -> Chart {
    ChannelChart::new(situation, channel, locale).chart()
}

/// The same over the timeline's last `years`.
pub fn recent_channel(
    situation: &Situation,
    channel: &ChannelSeries,
    years: usize,
    locale: Locale,
) -> Chart {
    let recent = ChannelChart {
        periods: last_years(&situation.data.timeline, years),
        ..ChannelChart::new(situation, channel, locale)
    };
    recent.chart()
}

/// The chart of a region's counts and channel, in two layers, so that a forecast's bands can go
/// between them.
pub(super) struct ChannelChart<'a> {
    data: &'a Dataset,
    region: &'a Region,
    channel: &'a ChannelSeries,
    /// The periods that are not fully reported.
    unfinished: Range<usize>,
    /// What those will come to, if this is the sum of a list with dates of report.
    nowcasts: &'a [Nowcast],
    /// Those of the channel's periods that are shown.
    periods: Range<usize>,
    locale: Locale,
}

impl<'a> ChannelChart<'a> {
    pub(super) fn new(
        situation: &'a Situation,
        channel: &'a ChannelSeries,
        locale: Locale,
    ) -> Self {
        let is_sum = channel.region.is_none() || !situation.has_several_regions();
        let nowcasts = situation.nowcasts.as_ref().filter(|_| is_sum);
        Self {
            unfinished: situation.standing(channel.region).ending.unfinished.clone(),
            nowcasts: nowcasts.map_or(&[], |nowcasts| &nowcasts.weeks),
            data: &situation.data,
            region: situation.region(channel.region),
            channel,
            periods: channel.periods.clone(),
            locale,
        }
    }

    /// Both layers.
    fn chart(&self) -> Chart {
        let mut chart = self.background();
        if !self.nowcasts.is_empty() {
            let label = self.locale.word("chart.nowcast");
            chart = chart.shaded(label, Ink::Ochre, NOWCAST_SHADE, self.nowcast_band());
        }
        self.add_lines(chart)
    }

    /// A band that opens from the last complete week into the nowcasts' ranges.
    fn nowcast_band(&self) -> Mark {
        let range = |at: usize| match self.nowcasts.iter().find(|week| week.at == at) {
            Some(week) => Some(week.range),
            None => self.region.cases[at].map(|count| Bounds::new(count, count)),
        };
        band(
            &(self.nowcasts[0].at.saturating_sub(1)..self.periods.end),
            range,
        )
    }

    /// The lower layer: the axes, and the channel's usual range.
    pub(super) fn background(&self) -> Chart {
        let locale = self.locale;
        let chart = of_counts(self.data, self.region, &self.periods, locale);
        if !self.has_channel() {
            return chart;
        }

        let usual = band(&self.periods, |at| {
            Some(self.channel.at(at)?.quartiles.middle_half())
        });
        chart.shaded(locale.word("chart.usual"), Ink::Grey, USUAL_SHADE, usual)
    }

    /// The upper layer: the channel's limit, and the counts.
    pub(super) fn add_lines(&self, mut chart: Chart) -> Chart {
        if self.has_channel() {
            let limit = line(&self.periods, |at| Some(self.channel.at(at)?.limit));
            chart = chart.with(self.locale.word("chart.limit"), Ink::Red, limit);
        }

        let expected = |at: usize| self.channel.expected(at);
        if self.periods.clone().any(|at| expected(at).is_some()) {
            let label = self.locale.word("chart.expected");
            chart = chart.with(label, Ink::Green, line(&self.periods, expected));
        }

        let counts = line(&self.periods, |at| self.count(at));
        let dots = self.periods.clone().filter_map(|at| self.lone_count(at));
        chart = chart
            .with(self.locale.word("chart.reported"), Ink::Blue, counts)
            .with("", Ink::Blue, Mark::dots(dots));

        // Unfinished counts are not joined to the line, which would make them a fall.
        let partial = |at: usize| Some(Point::new(at as f64, self.region.cases[at]?));
        let shown = self
            .unfinished
            .clone()
            .filter(|at| self.periods.contains(at));
        let partial: Vec<Point> = shown.filter_map(partial).collect();
        if partial.is_empty() {
            return chart;
        }
        chart.with(
            self.locale.word("chart.unfinished"),
            Ink::Ochre,
            Mark::dots(partial),
        )
    }

    /// Whether any period that is shown has a channel.
    fn has_channel(&self) -> bool {
        self.periods.clone().any(|at| self.channel.at(at).is_some())
    }

    /// The count of a period, if it is a finished one.
    fn count(&self, at: usize) -> Option<f64> {
        *self.region.cases[..self.unfinished.start].get(at)?
    }

    /// A count between two gaps, which has no line to lie on.
    fn lone_count(&self, at: usize) -> Option<Point> {
        let follows_count = at > 0 && self.count(at - 1).is_some();
        if follows_count || self.count(at + 1).is_some() {
            return None;
        }
        Some(Point::new(at as f64, self.count(at)?))
    }
}

/// Rt with its interval over the last `years`. `None` when there is no estimate to show.
pub fn rt(
    data: &Dataset,
    region: &Region,
    estimates: &[Rt],
    years: usize,
    locale: Locale,
) -> Option<Chart> {
    let periods = last_years(&data.timeline, years);
    let estimate = |at: usize| {
        let found = estimates.binary_search_by_key(&at, |rt| rt.at).ok()?;
        estimates[found].reliable()
    };

    // An estimate between two gaps has no line to lie on.
    let shown = periods
        .clone()
        .filter(|at| estimate(at + 1).is_some())
        .filter_map(estimate);
    let highest = shown.map(|rt| rt.upper).reduce(f64::max)?;
    let ceiling = highest.ceil().clamp(RT_CEILING.lower, RT_CEILING.upper);

    let title = say!(locale, "chart.rt", name = name(data, region, locale));
    let mut chart = over(&data.timeline, &periods, title, locale);
    chart.y.range = Some(Bounds::new(0.0, ceiling));

    let interval = band(&periods, |at| estimate(at).map(Estimate::bounds));
    let threshold = line(&periods, |_| Some(1.0));
    let mean = line(&periods, |at| estimate(at).map(|rt| rt.value));
    let chart = chart
        .shaded("", Ink::Blue, RT_SHADE, interval)
        .with("", Ink::Grey, threshold)
        .with("", Ink::Blue, mean);
    Some(chart)
}
