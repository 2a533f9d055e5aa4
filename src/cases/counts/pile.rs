//! The records of all tables and files, before they are on a timeline.
//!
//! There may be millions. So sources, places and moments are each kept once, and a record holds
//! only their numbers.

use indexmap::{IndexMap, IndexSet};

use crate::{
    base::diagnostic::Location,
    cases::{Weeks, time::Moment, words::place_key},
};

/// A count that may be missing. Missing is NaN here, which takes half the room of an `Option`.
#[derive(Clone, Copy, Debug)]
pub struct Count(f64);

impl Count {
    pub fn new(count: Option<f64>) -> Self {
        Self(count.unwrap_or(f64::NAN))
    }

    /// The count, unless it is missing.
    pub fn get(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }
}

/// The counts of one place in one period, as one row gives them.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// Its number among the pile's places.
    pub place: u32,
    /// Its number among the pile's moments.
    pub moment: u32,
    /// Its number among the pile's sources.
    pub source: u32,
    /// The row's line in the file.
    pub line: u32,
    pub cases: Count,
    pub deaths: Count,
}

impl Record {
    /// Whether the record has a count of cases, even if that is zero.
    pub fn has_cases(&self) -> bool {
        self.cases.get().is_some()
    }
}

/// A table that records come from.
pub struct Source {
    /// Its sheet.
    pub location: Location,
    /// A filter that might tell repeated rows apart, such as `sex=male`.
    pub filter: Option<String>,
}

/// A place's two names, without what varies between typists.
#[derive(PartialEq, Eq, Hash)]
pub struct PlaceKey {
    pub name: String,
    qualifier: String,
}

/// A place as the rows name it.
pub struct Place {
    /// The first spelling that came.
    pub name: String,
    /// The row's other place, such as its province, which tells namesakes apart.
    pub qualifier: String,
    /// The latest population that a row gave.
    pub census: Option<Census>,
}

/// A population, and when it was given.
#[derive(Clone, Copy)]
pub struct Census {
    moment: Moment,
    pub population: f64,
}

/// All records so far, in the order of the files.
#[derive(Default)]
pub struct Pile {
    pub(super) sources: Vec<Source>,
    pub(super) places: IndexMap<PlaceKey, Place>,
    pub(super) moments: IndexSet<Moment>,
    pub(super) records: Vec<Record>,
}

impl Pile {
    /// Adds a table, and gives its number.
    pub(super) fn add_source(&mut self, source: Source) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    /// The number of a place, which is added if it is new.
    pub(super) fn add_place(&mut self, name: &str, qualifier: &str) -> u32 {
        let entry = self.places.entry(PlaceKey {
            name: place_key(name),
            qualifier: place_key(qualifier),
        });

        let number = entry.index() as u32;
        entry.or_insert_with(|| Place {
            name: name.to_owned(),
            qualifier: qualifier.to_owned(),
            census: None,
        });
        number
    }

    /// The number of a moment, which is added if it is new.
    pub(super) fn add_moment(&mut self, moment: Moment) -> u32 {
        let (number, _) = self.moments.insert_full(moment);
        number as u32
    }

    /// Keeps a place's population, unless a later one is known.
    pub(super) fn add_population(&mut self, place: u32, moment: Moment, population: f64) {
        // Either numbering of weeks will do to tell which is later.
        let start = |moment: Moment| moment.start(Weeks::Mmwr);

        let census = &mut self.places[place as usize].census;
        if census.is_none_or(|known| start(known.moment) <= start(moment)) {
            *census = Some(Census { moment, population });
        }
    }

    /// The row that a record comes from.
    pub(super) fn location_of(&self, record: &Record) -> Location {
        Location {
            line: Some(record.line as usize),
            ..self.sources[record.source as usize].location.clone()
        }
    }

    /// The distinct moments of the records that pass a test.
    pub(super) fn moments_of(&self, passes: impl Fn(&Record) -> bool) -> Vec<Moment> {
        let mut is_used = vec![false; self.moments.len()];
        for record in self.records.iter().filter(|record| passes(record)) {
            is_used[record.moment as usize] = true;
        }

        let moments = self.moments.iter().zip(is_used);
        moments
            .filter(|(_, is_used)| *is_used)
            .map(|(moment, _)| *moment)
            .collect()
    }
}
