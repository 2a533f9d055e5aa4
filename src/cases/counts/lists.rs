//! What lists of patients need on the way to counts: zeros within their span, and age groups.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::pile::Pile;
use crate::cases::{
    People, Region, Weeks,
    time::{LaidOut, Moment, days_between},
};

/// Between two lists, as between the sheets of two months, a silence of up to so many days has no
/// cases. A longer one may be a list that is lacking, and is missing.
const LONGEST_SILENCE_DAYS: i64 = 62;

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

/// Gives zeros to the periods that the lists cover, and sorts the patients' ages into groups.
pub fn complete(pile: &Pile, laid_out: &LaidOut, regions: &mut [Region]) {
    let covered = covered(pile, laid_out);

    let mut everyone = People::default();
    for people in regions.iter().filter_map(|region| region.people.as_ref()) {
        everyone.absorb(people);
    }
    let groups = everyone.age_groups();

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
