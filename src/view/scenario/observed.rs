//! A scenario beside its case data.

use crate::{
    base::text::{Locale, say},
    study::{Estimates, Study, observed::Observed},
    view::{
        Block, bullets,
        cases::{charts, estimates, reading},
        chart::Ink,
    },
};

/// How the model compares with the reported cases, and whether the two are far apart.
pub fn verdict(study: &Study, locale: Locale) -> Option<(String, bool)> {
    let Observed { situation, gap, .. } = match study.observed.as_ref()? {
        Ok(observed) => observed,
        Err(error) => {
            return Some((
                say!(
                    locale,
                    "observed.unread",
                    cause = error.render(locale).swap_remove(0)
                ),
                false,
            ));
        }
    };
    let (gap, timeline, clock) = ((*gap)?, &situation.data.timeline, &study.scenario.clock);
    let range = locale.old_interval([gap.first, gap.last].map(|at| timeline.name(at, locale)));
    let key = if gap.overlaps {
        "observed.same_periods"
    } else {
        "observed.other_periods"
    };
    let numbers = say!(
        locale,
        key,
        modelled = say!(
            locale,
            if gap.reporting < 1.0 {
                "observed.reported_cases"
            } else {
                "observed.cases"
            },
            count = locale.count(gap.modelled),
            share = locale.percent(gap.reporting)
        ),
        reported = locale.count(gap.reported),
        range = range,
        span = clock.unit.span(clock.end)
    );
    Some((
        if gap.is_far() {
            say!(locale, "observed.far", numbers = numbers)
        } else {
            numbers
        },
        gap.is_far(),
    ))
}

pub fn blocks(study: &Study, locale: Locale) -> Vec<Block> {
    let mut blocks: Vec<Block> = verdict(study, locale)
        .map(|(text, _)| Block::Paragraph(text))
        .into_iter()
        .collect();
    let Some(Ok(Observed {
        situation,
        modelled,
        ..
    })) = &study.observed
    else {
        return blocks;
    };
    let data = &situation.data;
    let mut chart = charts::channel(situation, None, usize::MAX, locale);
    if modelled.iter().any(Option::is_some) {
        chart = chart.with(
            locale.word("chart.model"),
            Ink::Black,
            charts::line(&(0..modelled.len()), |at| modelled[at]),
        );
    }
    blocks.push(chart.figure(locale.word("caption.history")));
    let found = Estimates::new(data, &data.sum, situation.timing);
    blocks.extend(
        estimates::growth(data, &data.sum, &found, situation.timing, locale)
            .into_iter()
            .chain(estimates::season(data, &data.sum, &found, locale)),
    );
    blocks.extend(bullets(reading::sentences(&data.account.warnings, locale)));
    blocks
}
