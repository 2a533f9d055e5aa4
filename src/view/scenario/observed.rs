//! A scenario beside its case data.

use super::wording::cause;
use crate::{
    base::text::{Locale, say},
    expr::print::rounded,
    study::{
        ChannelSeries, Study,
        observed::{Background, Footing, Gap, Observed},
    },
    view::{
        Block, bullets,
        cases::{charts, estimates, reading, seasons},
        chart::Ink,
    },
};

/// The comparison with the model, the history of the counts, and what they say on their own.
pub fn section(study: &Study, background: Option<&Background>, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();
    if let Some(text) = comparison(study, locale) {
        blocks.push(Block::Paragraph(text));
    }

    if let Some(Ok(observed)) = &study.observed
        && let Some(background) = background
    {
        let data = &observed.situation.data;
        let timing = observed.situation.timing;
        let found = &background.estimates;

        blocks.push(history(observed, &background.channel, locale));
        blocks.extend(estimates::growth(data, &data.sum, found, timing, locale));
        blocks.extend(seasons::blocks(&data.timeline, found, locale));
        blocks.extend(bullets(reading::sentences(&data.account.warnings, locale)));
    }
    blocks
}

/// How the model compares with the reported cases, or why the data could not be read.
pub fn comparison(study: &Study, locale: Locale) -> Option<String> {
    let observed = match study.observed.as_ref()? {
        Ok(observed) => observed,
        Err(error) => {
            let cause = cause(error, locale);
            return Some(say!(locale, "observed.unread", cause = cause));
        }
    };

    let gap = observed.gap?;
    let numbers = numbers(study, observed, gap, locale);
    if gap.is_far() {
        Some(say!(locale, "observed.far", numbers = numbers))
    } else {
        Some(numbers)
    }
}

/// "For … the model gives 120 cases, and 95 were reported."
fn numbers(study: &Study, observed: &Observed, gap: Gap, locale: Locale) -> String {
    let clock = &study.scenario.clock;
    let timeline = &observed.situation.data.timeline;
    let periods = gap.periods.map(|at| timeline.name(at, locale));

    let key = match gap.footing {
        Footing::SamePeriods => "observed.same_periods",
        Footing::NearestYear => "observed.other_periods",
    };

    say!(
        locale,
        key,
        modelled = modelled_cases(gap, locale),
        reported = locale.count(gap.reported),
        range = locale.interval(periods),
        span = clock.unit.span(clock.end)
    )
}

/// "120 infections", or the reported cases with the share that they are if not all cases are reported.
fn modelled_cases(gap: Gap, locale: Locale) -> String {
    let count = locale.count(rounded(gap.modelled, 3));
    if gap.reporting < 1.0 {
        let share = locale.percent(gap.reporting);
        say!(
            locale,
            "observed.reported_cases",
            count = count,
            share = share
        )
    } else {
        say!(locale, "observed.cases", count = count)
    }
}

/// All the counts against their endemic channel, with the model's cases where the run covers them.
fn history(observed: &Observed, channel: &ChannelSeries, locale: Locale) -> Block {
    let mut chart = charts::whole_channel(&observed.situation, channel, locale);

    let modelled = &observed.modelled;
    if modelled.iter().any(Option::is_some) {
        let line = charts::line(&(0..modelled.len()), |at| modelled[at]);
        chart = chart.with(locale.word("chart.model"), Ink::Black, line);
    }
    chart.figure(locale.word("caption.history"))
}
