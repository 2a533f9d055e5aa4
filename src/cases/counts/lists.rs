//! What lists of patients need on the way to counts: their span, its zeros, and age groups.

use std::ops::RangeInclusive;

use jiff::{ToSpan, civil::Date};

use super::pile::Pile;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::msg,
    },
    cases::{
        Account, Cutoff, Options, Region, Weeks,
        people::Report,
        region::all_people,
        time::{LaidOut, Moment, days_between},
    },
};

/// Between two lists, as between the sheets of two months, a silence of up to so many days has no
/// cases. A longer one may be a list that is lacking, and is missing.
const LONGEST_SILENCE_DAYS: i64 = 62;

/// The delays of so many last days are kept. Older ones say little of how reports come now.
const DAYS_OF_REPORTS: i64 = 280;

/// Ends every list on this day at the latest.
pub fn cut_off(pile: &mut Pile, last_day: Date, weeks: Weeks) {
    pile.spans
        .retain(|span| span.first.start(weeks) <= last_day);

    for span in &mut pile.spans {
        if span.last.start(weeks) > last_day {
            span.last = span.last.moved_to(last_day, weeks);
        }
    }
}

/// Makes the lists what they were on a day: without the patients who fell ill or were reported
/// later, and with no cases from the last patient up to it.
pub fn run_up_to(
    pile: &mut Pile,
    end: &Cutoff,
    options: &Options,
    files: &Location,
    account: &mut Account,
) -> Result<()> {
    let weeks = options.assumed_weeks();
    let day = end.last_day(weeks);

    let before = pile.records.len();
    pile.records.retain(|record| {
        let onset = pile.moments[record.moment as usize].start(weeks);
        days_between(onset, day) >= record.delay.unwrap_or(0).into()
    });
    if pile.records.is_empty() {
        let message = msg!("error.nothing_until", date = day);
        return Err(Error::input(files.clone(), message, msg!("hint.until")));
    }
    if pile.records.len() < before {
        let count = before - pile.records.len();
        account.note(
            files.clone(),
            msg!("reading.reported_later", count = count, date = day),
        );
    }

    let last_day = options
        .until
        .as_ref()
        .map_or(day, |until| until.last_day(weeks).min(day));
    cut_off(pile, last_day, weeks);
    if let Some(latest) = pile
        .spans
        .iter_mut()
        .max_by_key(|span| span.last.start(weeks))
    {
        latest.last = latest.last.moved_to(last_day, weeks);
    }
    Ok(())
}

/// Gives each place the dates of onset and of report of its latest patients.
pub fn add_reports(pile: &Pile, laid_out: &LaidOut, regions: &mut [Region]) {
    let periods = &laid_out.timeline.periods;
    let last = periods[periods.len() - 1].start;

    for record in &pile.records {
        let Some(delay) = record.delay else {
            continue;
        };

        let onset = pile.moments[record.moment as usize].start(Weeks::Mmwr);
        if days_between(onset, last) <= DAYS_OF_REPORTS
            && let Some(people) = &mut regions[record.place as usize].people
        {
            let received = onset.saturating_add(i32::from(delay).days());
            *people
                .reports
                .entry(Report { onset, received })
                .or_default() += 1;
        }
    }
}

/// Gives zeros to the periods that the lists cover, and sorts the patients' ages into groups.
pub fn complete(pile: &Pile, laid_out: &LaidOut, regions: &mut [Region]) {
    let covered = covered(pile, laid_out);

    let groups = all_people(regions).unwrap_or_default().age_groups();

    for region in regions {
        // A place whose patients were all left out is no region.
        let Some(people) = region.people.as_mut().filter(|people| people.count() > 0) else {
            continue;
        };
        people.group_ages(&groups);

        for at in covered.iter().cloned().flatten() {
            if region.cases[at].is_none() {
                region.cases[at] = Some(0.0);
                if let Some(deaths) = region.deaths.get_mut(at) {
                    *deaths = Some(0.0);
                }
            }
        }
    }
}

/// The stretches of the timeline that the lists cover.
fn covered(pile: &Pile, laid_out: &LaidOut) -> Vec<RangeInclusive<usize>> {
    let position = |moment: Moment| laid_out.positions[&moment];
    let mut spans: Vec<_> = pile
        .spans
        .iter()
        .map(|span| position(span.first)..=position(span.last))
        .collect();
    spans.sort_by_key(|span| *span.start());

    let periods = &laid_out.timeline.periods;
    let mut covered: Vec<RangeInclusive<usize>> = Vec::new();
    for span in spans {
        let follows = |last: &&mut RangeInclusive<usize>| {
            let silence = days_between(periods[*last.end()].start, periods[*span.start()].start);
            silence <= LONGEST_SILENCE_DAYS
        };
        match covered.last_mut().filter(follows) {
            Some(last) => *last = *last.start()..=*last.end().max(span.end()),
            None => covered.push(span),
        }
    }
    covered
}
