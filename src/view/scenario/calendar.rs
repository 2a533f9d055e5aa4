//! A run's times as an official reads them: dates where there is a calendar, and else whole days.

use jiff::ToSpan;

use super::wording::time_axis;
use crate::{
    base::text::Locale,
    expr::{TimeUnit, print::rounded},
    scenario::Scenario,
    view::{
        cases::charts::short_month,
        chart::{Chart, Scale, Tick},
    },
};

/// Beyond this many days, a time is told in years.
const YEARS_BEYOND_DAYS: f64 = 1100.0;
/// An axis names at least and, if it can, at most this many months.
const FEWEST_TICKS: usize = 3;
const MOST_TICKS: usize = 9;

/// "14 February 2019", "day 44" or "year 12". A terminal keeps to the scenario's own unit.
pub fn when(scenario: &Scenario, time: f64, locale: Locale) -> String {
    let clock = &scenario.clock;
    if !locale.is_typeset() {
        return locale.say(&clock.moment(time));
    }
    if let Some(date) = clock.date_at(time) {
        return locale.date(date);
    }

    let days = time * clock.unit.days();
    locale.say(&if days > YEARS_BEYOND_DAYS {
        TimeUnit::Year.moment(rounded(days / TimeUnit::Year.days(), 2))
    } else {
        TimeUnit::Day.moment(days.round())
    })
}

/// An empty chart over the whole run. In print, its axis has the months of the calendar.
pub fn over_run(title: String, scenario: &Scenario, locale: Locale) -> Chart {
    let ticks = month_ticks(scenario, locale);
    if !locale.is_typeset() || ticks.len() < FEWEST_TICKS {
        return Chart::new(title, time_axis(scenario, locale));
    }

    let mut chart = Chart::new(title, "");
    chart.x.scale = Scale::named(ticks);
    chart
}

/// Every month, or the first of each quarter, half-year or year. None without a calendar.
fn month_ticks(scenario: &Scenario, locale: Locale) -> Vec<Tick> {
    let clock = &scenario.clock;
    let Some(start) = clock.start else {
        return Vec::new();
    };

    let months: Vec<_> = start
        .first_of_month()
        .series(1.month())
        .map_while(|date| Some((date, clock.time_of(date).filter(|&at| at <= clock.end)?)))
        .filter(|&(_, at)| at >= 0.0)
        .collect();
    let step = [1, 3, 6]
        .into_iter()
        .find(|step| months.len() <= step * MOST_TICKS);

    let ticks = months.into_iter().filter_map(|(date, at)| {
        let label = match step {
            Some(_) => format!("{} {}", short_month(date.month(), locale), date.year()),
            None => date.year().to_string(),
        };
        ((date.month() as usize - 1).is_multiple_of(step.unwrap_or(12)))
            .then_some(Tick { at, label })
    });
    ticks.collect()
}
