//! A region's counts, and adding them up when some are missing.

use super::{people::People, weather::Observation};
use crate::places::Identity;

/// A count for each period of the timeline. Missing is `None`, never zero.
pub type Counts = Vec<Option<f64>>;

/// One place, with its counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    /// The name as the file first spells it. Empty when the file names no region.
    pub name: String,
    /// The new cases in each period.
    pub cases: Counts,
    /// The deaths in each period. Empty when the file has no deaths.
    pub deaths: Counts,
    /// The population from `--population`, or else the latest that the file gives.
    pub population: Option<f64>,
    /// Its codes, its kind, and its name without what tells it apart.
    pub identity: Identity,
    /// Its patients by age and by sex, if the file is a list of them.
    pub people: Option<People>,
    /// What is known of its weather, in no order.
    pub weather: Vec<Observation>,
}

impl Region {
    /// The name of the region that holds the patients whose place is not known.
    pub const UNKNOWN: &str = "(unknown)";

    /// Whether it is that region, and so no place.
    pub fn is_unknown(&self) -> bool {
        self.name == Self::UNKNOWN
    }

    /// The cases of all periods.
    pub fn total(&self) -> f64 {
        // An empty sum is -0, and adding 0 drops the sign.
        self.cases.iter().flatten().sum::<f64>() + 0.0
    }

    /// The deaths of all periods, if the file has deaths.
    pub fn total_deaths(&self) -> Option<f64> {
        let has_deaths = !self.deaths.is_empty();
        has_deaths.then(|| self.deaths.iter().flatten().sum())
    }

    /// A region without a name that holds the sum of the counts that are there. It has a
    /// population only if all parts have one.
    pub(super) fn sum_of(parts: &[Self]) -> Self {
        Self {
            name: String::new(),
            cases: sum_by_period(parts, |part| &part.cases),
            deaths: sum_by_period(parts, |part| &part.deaths),
            population: parts.iter().map(|part| part.population).sum(),
            identity: Identity::default(),
            people: all_people(parts),
            weather: Vec::new(),
        }
    }
}

/// Adds a count to a sum, which stays missing until the first count comes.
pub fn add(sum: &mut Option<f64>, count: Option<f64>) {
    if let Some(count) = count {
        *sum = Some(sum.unwrap_or(0.0) + count);
    }
}

/// The patients of all regions, if they have any.
pub fn all_people(regions: &[Region]) -> Option<People> {
    let mut all: Option<People> = None;
    for people in regions.iter().filter_map(|region| region.people.as_ref()) {
        all.get_or_insert_default().absorb(people);
    }
    all
}

/// Adds up one kind of count over the regions, period by period.
fn sum_by_period(regions: &[Region], counts_of: fn(&Region) -> &Counts) -> Counts {
    let length = regions.first().map_or(0, |first| counts_of(first).len());
    let mut sums = vec![None; length];
    for region in regions {
        for (sum, count) in sums.iter_mut().zip(counts_of(region)) {
            add(sum, *count);
        }
    }
    sums
}
