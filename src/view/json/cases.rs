//! The JSON of `cases`, and the keys with which every result from a case file begins.

use serde::Serialize;

use crate::{
    base::text::Locale,
    cases::{
        Dataset, Interval, Region, Timeline, Weeks,
        people::{Ages, Groups, Heads, Sex, in_order},
    },
    study::{Ending, Extent},
    view::cases::reading::sentences,
};

/// A count, which JSON gives without a decimal point.
pub(super) fn whole_number(count: f64) -> i64 {
    count as i64
}

/// The codes of the unfinished periods.
pub(super) fn codes(timeline: &Timeline, ending: &Ending) -> Vec<String> {
    ending
        .unfinished
        .clone()
        .map(|at| timeline.code(at))
        .collect()
}

/// Which periods a file covers, and what to doubt.
#[derive(Debug, Serialize)]
pub(super) struct CaseFileJson {
    interval: Interval,
    first: String,
    last: String,
    /// Whether each region has only its latest results.
    abridged: bool,
    /// The doubts about the file, to which a command may add its own.
    pub warnings: Vec<String>,
}

impl CaseFileJson {
    pub fn new(data: &Dataset, extent: Extent, locale: Locale) -> Self {
        let timeline = &data.timeline;
        Self {
            interval: timeline.interval,
            first: timeline.code(0),
            last: timeline.code(timeline.periods.len() - 1),
            abridged: extent == Extent::Latest,
            warnings: sentences(&data.account.warnings, locale),
        }
    }
}

/// What was read from a case file.
#[derive(Debug, Serialize)]
pub struct CasesJson {
    #[serde(flatten)]
    file: CaseFileJson,
    /// How many periods have a count.
    periods: usize,
    regions: usize,
    total: i64,
    deaths: Option<i64>,
    /// The codes of the periods for which no region has a count.
    missing: Vec<String>,
    /// The numbering of a file that numbers its weeks.
    weeks: Option<Weeks>,
    /// What was decided while reading.
    reading: Vec<String>,
    by_region: Vec<RegionJson>,
    /// Whether each row was one patient.
    line_list: bool,
    /// The patients of a list by age group and by sex. Empty where the file does not tell.
    by_age: Vec<GroupJson>,
    by_sex: Vec<GroupJson>,
}

impl CasesJson {
    /// The extent is that which the file's estimates and alerts get.
    pub fn new(data: &Dataset, extent: Extent, locale: Locale) -> Self {
        let timeline = &data.timeline;
        let missing = data.missing();
        let people = data.sum.people.clone().unwrap_or_default();
        let has_deaths = !data.sum.deaths.is_empty();
        let name_of_sex = |sex: Sex| match sex {
            Sex::Male => "male".to_owned(),
            Sex::Female => "female".to_owned(),
        };

        Self {
            file: CaseFileJson::new(data, extent, locale),
            periods: timeline.periods.len() - missing.len(),
            regions: data.regions.len(),
            total: whole_number(data.total()),
            deaths: data.total_deaths().map(whole_number),
            missing: missing.iter().map(|at| timeline.code(*at)).collect(),
            weeks: timeline.numbering.map(|numbering| numbering.weeks),
            reading: sentences(&data.account.readings, locale),
            by_region: data.regions.iter().map(RegionJson::new).collect(),
            line_list: data.is_line_list(),
            by_age: GroupJson::all(&people.by_age, Ages::code, has_deaths),
            by_sex: GroupJson::all(&people.by_sex, name_of_sex, has_deaths),
        }
    }
}

/// What was read of one region.
#[derive(Debug, Serialize)]
struct RegionJson {
    name: String,
    total: i64,
    /// How many periods have a count.
    periods: usize,
    deaths: Option<i64>,
    population: Option<f64>,
}

impl RegionJson {
    fn new(region: &Region) -> Self {
        Self {
            name: region.name.clone(),
            total: whole_number(region.total()),
            periods: region.cases.iter().flatten().count(),
            deaths: region.total_deaths().map(whole_number),
            population: region.population,
        }
    }
}

/// The patients of one age group or one sex.
#[derive(Debug, Serialize)]
struct GroupJson {
    name: String,
    total: usize,
    deaths: Option<usize>,
}

impl GroupJson {
    fn all<G: Copy>(groups: &Groups<G>, name: fn(G) -> String, has_deaths: bool) -> Vec<Self> {
        let entry = |(group, heads): (Option<G>, Heads)| Self {
            name: group.map_or_else(|| "unknown".to_owned(), name),
            total: heads.cases,
            deaths: has_deaths.then_some(heads.deaths),
        };
        in_order(groups).into_iter().map(entry).collect()
    }
}
