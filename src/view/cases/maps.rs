//! The maps of status, of incidence and of the forecast.

use std::sync::Arc;

use super::{forecast, names::short_name, standings};
use crate::{
    base::text::{Locale, listing, say},
    study::{
        Situation, Status,
        prospect::RegionalForecasts,
        shading::{Measure, Shading},
    },
    view::{
        Block, capitalised,
        map::{Area, Class, Fill, Map},
    },
};

/// Each region's status. `None` if the file has no map.
pub fn status(situation: &Situation, locale: Locale) -> Option<Block> {
    let fill = |status: Status| match status {
        Status::Act => Fill::Shade(Fill::DARKEST),
        Status::Watch => Fill::Shade(Fill::DARKEST / 2),
        Status::NoSignal => Fill::Shade(0),
        Status::Unjudged => Fill::Unjudged,
        Status::NoReport => Fill::NoData,
    };

    let mut statuses = vec![Status::NoReport; situation.data.regions.len()];
    for standing in &situation.ranked {
        if let Some(region) = standing.region {
            statuses[region] = standing.status;
        }
    }

    let mut listed = vec![Status::Act, Status::Watch, Status::NoSignal];
    if statuses.contains(&Status::Unjudged) {
        listed.push(Status::Unjudged);
    }
    let class = |status: Status| Class {
        fill: fill(status),
        label: standings::status(status, locale),
    };

    let period = situation.data.timeline.name(situation.judged(), locale);
    let shades = Shades {
        title: say!(locale, "map.status", period = period),
        meaning: locale.word("map.status_meaning"),
        legend: listed.into_iter().map(class).collect(),
        regions: statuses.into_iter().map(class).collect(),
    };
    shades.on_map(situation, locale)
}

/// The last year's incidence, or without populations its cases.
pub fn burden(situation: &Situation, shading: &Shading, locale: Locale) -> Option<Block> {
    let timeline = &situation.data.timeline;
    let span = timeline.interval.span(situation.last_year().len());
    let period = timeline.name(situation.last(), locale);

    let time = match situation.last_year().len() {
        1 => period,
        _ => say!(locale, "map.span_to", span = span, period = period),
    };

    let (title, meaning) = match shading.measure {
        Measure::Incidence => ("map.incidence", "map.incidence_meaning"),
        _ => ("map.cases", "map.cases_meaning"),
    };
    let title = say!(locale, title, time = time);
    Shades::of(shading, title, locale.word(meaning), locale).on_map(situation, locale)
}

/// The chance of passing the endemic limit, or without limits the next period's cases.
pub fn outlook(
    situation: &Situation,
    forecasts: &RegionalForecasts,
    shading: &Shading,
    locale: Locale,
) -> Option<Block> {
    let timeline = &situation.data.timeline;
    let span = timeline
        .interval
        .span(forecasts.by_risk().first()?.ahead.len());
    let period = timeline.name(situation.last() + 1, locale);

    let (title, meaning) = match shading.measure {
        Measure::Chance => (
            say!(locale, "map.chance", span = span),
            "map.chance_meaning",
        ),
        _ => (
            say!(locale, "map.next", period = period),
            "map.next_meaning",
        ),
    };
    Shades::of(shading, title, locale.word(meaning), locale).on_map(situation, locale)
}

/// What one map says, apart from its shapes.
struct Shades {
    title: String,
    meaning: String,
    legend: Vec<Class>,
    /// Each region's fill, with its own value.
    regions: Vec<Class>,
}

impl Shades {
    fn of(shading: &Shading, title: String, meaning: String, locale: Locale) -> Self {
        let classes = shading.breaks.len() + 1;
        let number = |value: f64| match shading.measure {
            Measure::Incidence => locale.decimals(value, 1),
            Measure::Cases => locale.count(value),
            Measure::Chance => forecast::chance(value, locale),
            Measure::NextCases => forecast::about(value, locale),
        };
        let limit = |at: usize| {
            let value = *shading.breaks.get(at)?;
            Some(match shading.measure {
                Measure::Chance => number(value),
                _ => locale.count(value),
            })
        };

        let class = |class: usize| Class {
            fill: Fill::of_class(class, classes),
            label: match (class.checked_sub(1).and_then(limit), limit(class)) {
                (None, Some(high)) => format!("<{high}"),
                (Some(low), Some(high)) => say!(locale, "map.between", low = low, high = high),
                (Some(low), None) => format!("{low}+"),
                (None, None) => all_values(shading, number, locale),
            },
        };
        let region = |value: &Option<f64>| match *value {
            Some(value) => Class {
                fill: Fill::of_class(shading.class_of(value), classes),
                label: number(value),
            },
            None => no_data(locale),
        };

        Self {
            title,
            meaning,
            legend: (0..classes).map(class).collect(),
            regions: shading.values.iter().map(region).collect(),
        }
    }

    fn on_map(mut self, situation: &Situation, locale: Locale) -> Option<Block> {
        let data = &situation.data;
        let mapping = data.mapping.as_ref()?;
        let plan = Arc::clone(mapping.plan.as_ref()?);

        let mut caption = self.meaning;
        if !mapping.unmatched.is_empty() {
            let absent = say!(locale, "map.unmatched", names = listing(&mapping.unmatched));
            caption = format!("{caption} {absent}");
        }
        self.legend.push(no_data(locale));

        let areas = data
            .regions
            .iter()
            .zip(self.regions)
            .map(|(region, class)| Area {
                name: short_name(data, region, locale),
                fill: class.fill,
                value: class.label,
            });
        let urgent = situation.with_status(Status::Act);

        Some(Block::Map(Map {
            title: self.title,
            caption,
            plan,
            areas: areas.collect(),
            urgent: urgent
                .iter()
                .filter_map(|standing| standing.region)
                .collect(),
            urgency: capitalised(&standings::status(Status::Act, locale)),
            legend: self.legend,
        }))
    }
}

fn no_data(locale: Locale) -> Class {
    Class {
        fill: Fill::NoData,
        label: locale.word("map.no_data"),
    }
}

/// The label of a class that holds every value.
fn all_values(shading: &Shading, number: impl Fn(f64) -> String, locale: Locale) -> String {
    let highest = shading.values.iter().flatten().copied().fold(0.0, f64::max);
    say!(locale, "map.up_to", high = number(highest))
}
