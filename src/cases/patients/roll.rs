//! The patients of all lists, before they become records.
//!
//! A mistyped year and a repeated row show only against all other rows, which may be in other
//! sheets and files.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::{
    repeats,
    strays::{self, Calendar},
};
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::Location,
        text::{listing, msg},
    },
    cases::{
        Account, Weeks,
        counts::{
            Pile,
            pile::{Record, Span},
        },
    },
};

/// What is known of a patient's row besides its record.
pub(super) struct Entry {
    /// What rows that look repeated share.
    pub fingerprint: Option<u64>,
    /// Whether another date in the row is of another year.
    pub is_disputed: bool,
}

/// The patients so far. Their records are in the pile, in the same order.
#[derive(Default)]
pub struct Roll {
    pub(super) entries: Vec<Entry>,
    /// The source and the moment of the rows that `--where` left out. They show that the list was
    /// kept at that time.
    pub(super) passed_over: BTreeSet<(u32, u32)>,
    /// Whether any list has been read.
    pub(super) has_lists: bool,
}

impl Roll {
    /// Whether any list has been read.
    pub fn has_lists(&self) -> bool {
        self.has_lists
    }

    /// Points out repeats, drops the dates that are astray, and gives the pile the lists' spans.
    pub fn close(self, pile: &mut Pile, files: &Location, account: &mut Account) {
        // Either numbering of weeks will do to tell what is far off.
        let dates: Vec<Date> = pile
            .moments
            .iter()
            .map(|moment| moment.start(Weeks::Mmwr))
            .collect();
        let calendar = self.calendar(pile, &dates);
        let Some(believed) = strays::believed(&calendar) else {
            return;
        };
        let is_believed =
            |moment: u32| (believed.lower..=believed.upper).contains(&dates[moment as usize]);

        self.warn_of_repeats(pile, files, account);
        let astray: Vec<&Record> = pile
            .records
            .iter()
            .filter(|record| !is_believed(record.moment))
            .collect();
        if !astray.is_empty() {
            let lines = listing(astray.iter().map(|record| line_of(pile, record)));
            let Bounds { lower, upper } = believed;
            let warning = msg!(
                "warning.stray_dates",
                count = astray.len(),
                lines = lines,
                first = lower,
                last = upper
            );
            account.warn(files.clone(), warning);
        }
        pile.records.retain(|record| is_believed(record.moment));

        let kept = pile
            .records
            .iter()
            .map(|record| (record.source, record.moment));
        let all = kept
            .chain(self.passed_over)
            .filter(|&(_, moment)| is_believed(moment));
        pile.spans = spans(pile, all, &dates);

        let days: Vec<Date> = calendar
            .range(believed.lower..=believed.upper)
            .map(|(date, _)| *date)
            .collect();
        if let Some(Bounds { lower, upper }) = strays::long_silence(&days) {
            let warning = msg!("warning.silence", first = lower, last = upper);
            account.warn(files.clone(), warning);
        }
    }

    fn calendar(&self, pile: &Pile, dates: &[Date]) -> Calendar {
        let mut calendar = Calendar::new();
        for (record, entry) in pile.records.iter().zip(&self.entries) {
            let rows = calendar.entry(dates[record.moment as usize]).or_default();
            rows.all += 1;
            rows.disputed += usize::from(entry.is_disputed);
        }
        for &(_, moment) in &self.passed_over {
            calendar.entry(dates[moment as usize]).or_default().all += 1;
        }
        calendar
    }

    fn warn_of_repeats(&self, pile: &Pile, files: &Location, account: &mut Account) {
        let repeats = repeats::find(self.entries.iter().map(|entry| entry.fingerprint));
        if repeats.is_empty() {
            return;
        }

        let line = |at: usize| line_of(pile, &pile.records[at]);
        let pairs = repeats
            .iter()
            .map(|repeat| format!("{} = {}", line(repeat.later), line(repeat.earlier)));
        let warning = msg!(
            "warning.repeats",
            count = repeats.len(),
            lines = listing(pairs)
        );
        account.warn(files.clone(), warning);
    }
}

/// The first and the last moment of each source, among these pairs of their numbers.
fn spans(pile: &Pile, pairs: impl Iterator<Item = (u32, u32)>, dates: &[Date]) -> Vec<Span> {
    let mut ends: BTreeMap<u32, Bounds<usize>> = BTreeMap::new();
    for (source, moment) in pairs {
        let moment = moment as usize;
        let ends = ends.entry(source).or_insert(Bounds::new(moment, moment));
        if dates[moment] < dates[ends.lower] {
            ends.lower = moment;
        }
        if dates[moment] > dates[ends.upper] {
            ends.upper = moment;
        }
    }

    let span = |ends: Bounds<usize>| Span {
        first: pile.moments[ends.lower],
        last: pile.moments[ends.upper],
    };
    ends.into_values().map(span).collect()
}

/// A record's line, with the name of its sheet or file where there are several.
fn line_of(pile: &Pile, record: &Record) -> String {
    if !pile.has_several_sheets() {
        return record.line.to_string();
    }

    let place = pile.location_of(record).to_string();
    place.rsplit('/').next().unwrap_or_default().to_owned()
}
