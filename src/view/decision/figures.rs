//! The counts so far, and the year ahead.

use std::ops::Range;

use super::words::{label, place};
use crate::{
    base::text::{Locale, say},
    study::decision::{Course, Decision},
    surveillance::forecast::Quantiles,
    view::{
        Block,
        cases::charts,
        chart::{Chart, Ink, Mark, Point, Slice},
    },
};

/// The years of counts that lead up to the projection.
const YEARS_BEFORE: usize = 2;

const BAND_SHADE: f64 = 0.22;

/// The projection without action and under the advised strategy. With a flaw, only the counts.
pub fn outlook(decision: &Decision, locale: Locale) -> Block {
    let past = charts::last_years(&decision.fitting.data.timeline, YEARS_BEFORE);
    if decision.flaw.is_some() {
        let chart = with_counts(empty(decision, &past, locale), decision, &past, locale);
        return chart.figure(locale.word("caption.counts_only"));
    }

    let mut chart = without_action(decision, &(past.start..decision.year.periods.end), locale);
    if let Some(choice) = decision.advised() {
        chart = chart.with(
            label(choice, locale),
            Ink::Red,
            median(decision, &choice.course),
        );
    }
    with_counts(chart, decision, &past, locale).figure(locale.word("caption.outlook"))
}

/// The projection without action beside the statistical forecast.
pub fn second_opinion(decision: &Decision, locale: Locale) -> Option<Block> {
    let ahead = &decision.opinion.as_ref()?.prospect.ahead;
    let past = charts::last_years(&decision.fitting.data.timeline, 1);
    let line = |part: fn(Quantiles) -> f64| {
        Mark::line(
            ahead
                .iter()
                .map(|own| Point::new(own.at as f64, part(own.quantiles))),
        )
    };

    let chart = without_action(decision, &(past.start..decision.year.periods.end), locale)
        .with(
            locale.word("chart.statistical"),
            Ink::Red,
            line(Quantiles::median),
        )
        .with(
            locale.word("chart.statistical_90"),
            Ink::Green,
            line(|own| own.central_90().lower),
        )
        .with("", Ink::Green, line(|own| own.central_90().upper));
    Some(with_counts(chart, decision, &past, locale).figure(locale.word("caption.second_opinion")))
}

fn empty(decision: &Decision, periods: &Range<usize>, locale: Locale) -> Chart {
    let timeline = &decision.fitting.data.timeline;
    let unit = timeline.interval.singular();
    let title = say!(
        locale,
        "chart.cases_per",
        name = place(decision, locale),
        unit = unit
    );
    charts::over(timeline, periods, title, locale)
}

fn without_action(decision: &Decision, periods: &Range<usize>, locale: Locale) -> Chart {
    let pairs = decision
        .year
        .periods
        .clone()
        .zip(&decision.baseline.periods);
    let band = Mark::band(pairs.map(|(at, own)| Slice {
        x: at as f64,
        y: own.bounds(),
    }));

    empty(decision, periods, locale)
        .shaded(
            locale.word("chart.no_action_90"),
            Ink::Blue,
            BAND_SHADE,
            band,
        )
        .with(
            locale.word("chart.no_action"),
            Ink::Blue,
            median(decision, &decision.baseline),
        )
}

fn median(decision: &Decision, course: &Course) -> Mark {
    let pairs = decision.year.periods.clone().zip(&course.periods);
    Mark::line(pairs.map(|(at, own)| Point::new(at as f64, own.value)))
}

fn with_counts(chart: Chart, decision: &Decision, periods: &Range<usize>, locale: Locale) -> Chart {
    let fitting = &decision.fitting;
    let counts = fitting.ending.counts(&fitting.data.sum);
    let dots = periods
        .clone()
        .filter_map(|at| Some(Point::new(at as f64, (*counts.get(at)?)?)));
    chart.with(locale.word("chart.reported"), Ink::Black, Mark::dots(dots))
}
