//! The records of all tables and files, before they are on a timeline.
//!
//! There may be millions. So sources, places and moments are each kept once, and a record holds
//! only their numbers.

use indexmap::{IndexMap, IndexSet};

use crate::{
    base::diagnostic::Location,
    cases::{Weeks, people::Person, time::Moment, weather::WeatherColumn, words::place_key},
    places::Identity,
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
    pub population: Count,
    /// The patient, if the row is one.
    pub person: Person,
    /// The days from the patient's date to the report, if the row has both.
    pub delay: Option<u8>,
}

impl Record {
    /// Whether the record has a count of cases, even if that is zero.
    pub fn has_cases(&self) -> bool {
        self.cases.get().is_some()
    }
}

/// A value of the weather beside a record.
pub struct Measure {
    pub place: u32,
    pub moment: u32,
    pub column: WeatherColumn,
    pub value: f64,
}

/// A table that records come from.
pub struct Source {
    /// Its sheet.
    pub location: Location,
    /// A filter that might tell repeated rows apart, such as `sex=male`.
    pub filter: Option<String>,
}

/// A place as the rows name it. What they do not say is empty.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Place {
    pub name: String,
    /// Such as "Kabupaten" or "Kota".
    pub kind: String,
    /// The larger place that it lies in.
    pub within: String,
    pub codes: Vec<String>,
    /// The smaller places that these rows are about.
    pub parts: Vec<String>,
}

impl Place {
    /// A place of which only the name is known.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..Self::default()
        }
    }

    /// What other files may know it by.
    pub(super) fn identity(&self) -> Identity {
        Identity {
            name: self.name.clone(),
            kind: self.kind.clone(),
            within: self.within.clone(),
            codes: self.codes.clone(),
        }
    }

    /// The same without what varies between typists.
    fn key(&self) -> Self {
        let keys = |texts: &[String]| texts.iter().map(|text| place_key(text)).collect();
        Self {
            name: place_key(&self.name),
            kind: place_key(&self.kind),
            within: place_key(&self.within),
            codes: keys(&self.codes),
            parts: keys(&self.parts),
        }
    }
}

/// The time that a list of patients covers, in which a period without a row has no cases.
#[derive(Clone, Copy)]
pub struct Span {
    pub first: Moment,
    pub last: Moment,
}

/// All records so far, in the order of the files.
#[derive(Default)]
pub struct Pile {
    pub(super) sources: Vec<Source>,
    /// Each place under its key, in the first spelling that came.
    pub(super) places: IndexMap<Place, Place>,
    pub moments: IndexSet<Moment>,
    pub records: Vec<Record>,
    pub weather: Vec<Measure>,
    /// How the weeks are numbered, if a table shows it.
    pub(super) weeks: Option<Weeks>,
    /// The span of each list of patients. There are none if the records are counts.
    pub spans: Vec<Span>,
}

impl Pile {
    /// Adds a table, and gives its number.
    pub fn add_source(&mut self, source: Source) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    /// The number of a place, which is added if it is new.
    pub fn add_place(&mut self, place: Place) -> u32 {
        let entry = self.places.entry(place.key());
        let number = entry.index() as u32;
        entry.or_insert(place);
        number
    }

    /// Whether the records come from more than one sheet or file.
    pub fn has_several_sheets(&self) -> bool {
        let mut pairs = self.sources.windows(2);
        pairs.any(|pair| pair[0].location.file != pair[1].location.file)
    }

    /// Whether each record is one patient.
    pub fn is_list(&self) -> bool {
        !self.spans.is_empty()
    }

    /// The number of a moment, which is added if it is new.
    pub fn add_moment(&mut self, moment: Moment) -> u32 {
        let (number, _) = self.moments.insert_full(moment);
        number as u32
    }

    /// The row that a record comes from.
    pub fn location_of(&self, record: &Record) -> Location {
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
