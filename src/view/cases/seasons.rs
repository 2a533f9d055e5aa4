//! The seasons and cycles of a series, and its gaps.

use super::charts::short_month;
use crate::{
    base::text::{Locale, listing, say},
    cases::{Interval, Timeline},
    study::{Estimates, Guess},
    surveillance::season::{Cycle, Season},
    view::{
        Block,
        chart::{Chart, Figure, Ink, Mark, Point, Scale, Slice, Tick},
    },
};

/// How much ink the middle half of the years gets.
const PROFILE_SHADE: f64 = 0.25;
/// The lengths of cycle, in years, at which the periodogram's axis has a tick.
const TICKED_YEARS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

/// The typical year and the strongest cycles, if the series is long enough, and then guesses for
/// its missing periods.
pub fn blocks(timeline: &Timeline, estimates: &Estimates, locale: Locale) -> Vec<Block> {
    let interval = timeline.interval;
    let mut blocks = Vec::new();

    if let Some(peak) = estimates.peak {
        let mut sentences = vec![peak_sentence(interval, peak, locale)];
        let mut charts = vec![profile_chart(interval, &estimates.profile, locale)];
        if !estimates.periodogram.is_empty() {
            sentences.push(cycles_sentence(interval, &estimates.cycles, locale));
            charts.push(periodogram_chart(interval, &estimates.periodogram, locale));
        }

        let caption = locale.word("caption.season");
        blocks.push(Block::Paragraph(sentences.join(" ")));
        blocks.push(Block::Figure(Figure { caption, charts }));
    }

    if !estimates.guesses.is_empty() {
        blocks.push(gaps(timeline, &estimates.guesses, locale));
    }
    blocks
}

/// When in a typical year cases are highest.
fn peak_sentence(interval: Interval, peak: Season, locale: Locale) -> String {
    let when = if interval == Interval::Month {
        locale.month(peak.number as i8).to_owned()
    } else {
        say!(
            locale,
            "unit.moment",
            unit = interval.singular(),
            time = peak.number
        )
    };
    say!(locale, "season.peak", when = when)
}

/// Each cycle's length, with its share of the variance.
fn cycles_sentence(interval: Interval, cycles: &[Cycle], locale: Locale) -> String {
    let units = locale.say(&interval.plural());

    let mut entries = Vec::new();
    for cycle in cycles {
        let length = locale.significant(cycle.period, 3);
        let share = locale.percent(cycle.power);
        entries.push(format!("{length} {units} ({share})"));
    }
    say!(locale, "season.cycles", cycles = entries.join("; "))
}

/// The median year, with its middle half shaded.
fn profile_chart(interval: Interval, profile: &[Season], locale: Locale) -> Chart {
    let title = locale.word("chart.profile");
    let mut chart = Chart::new(title, locale.say(&interval.singular()));
    if interval == Interval::Month {
        chart.x.scale = Scale::named((1..=12).map(|month| Tick {
            at: f64::from(month),
            label: short_month(month, locale).to_owned(),
        }));
    }

    let middle_half = profile.iter().map(|season| Slice {
        x: season.number as f64,
        y: season.quartiles.middle_half(),
    });
    let median = profile
        .iter()
        .map(|season| Point::new(season.number as f64, season.quartiles.median));

    chart
        .shaded("", Ink::Blue, PROFILE_SHADE, Mark::band(middle_half))
        .with("", Ink::Blue, Mark::line(median))
}

/// Each cycle's percentage of the variance, over the logarithm of its length.
fn periodogram_chart(interval: Interval, periodogram: &[Cycle], locale: Locale) -> Chart {
    let axis = say!(locale, "axis.cycle", units = interval.plural());
    let mut chart = Chart::new(locale.word("chart.periodogram"), axis);

    chart.x.scale = Scale::named(TICKED_YEARS.map(|years| {
        let periods = years * interval.per_year() as f64;
        Tick {
            at: periods.ln(),
            label: locale.number(periods),
        }
    }));

    let points = periodogram
        .iter()
        .map(|cycle| Point::new(cycle.period.ln(), 100.0 * cycle.power));
    chart.with("", Ink::Blue, Mark::line(points))
}

/// What the monotone curve would put into the missing periods.
fn gaps(timeline: &Timeline, guesses: &[Guess], locale: Locale) -> Block {
    let entries = guesses
        .iter()
        .map(|guess| format!("{}: {}", timeline.code(guess.at), locale.count(guess.cases)));
    Block::Paragraph(say!(locale, "season.gaps", guesses = listing(entries)))
}
