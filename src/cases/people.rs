//! Patients by age group and by sex.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

/// The age groups of Indonesia's dengue reports, in whole years.
const USUAL_GROUPS: [Ages; 5] = [
    Ages::new(0, 0),
    Ages::new(1, 4),
    Ages::new(5, 14),
    Ages::new(15, 44),
    Ages::new(45, Ages::OLDEST),
];

/// A span of ages in completed years, with both ends. One patient's age is a span of one year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ages {
    pub youngest: u8,
    pub oldest: u8,
}

impl Ages {
    /// A higher age is a slip or a code. A group that reaches it is open-ended.
    pub const OLDEST: u8 = 120;

    pub const fn new(youngest: u8, oldest: u8) -> Self {
        Self { youngest, oldest }
    }

    /// As `<1`, `5-14` and `45+`, which read the same in every language.
    pub fn code(self) -> String {
        match (self.youngest, self.oldest) {
            (0, 0) => "<1".to_owned(),
            (youngest, Self::OLDEST) => format!("{youngest}+"),
            (youngest, oldest) if youngest == oldest => youngest.to_string(),
            (youngest, oldest) => format!("{youngest}-{oldest}"),
        }
    }

    fn holds(self, other: Self) -> bool {
        self.youngest <= other.youngest && other.oldest <= self.oldest
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sex {
    Male,
    Female,
}

/// What is kept of one patient, besides the time and the place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Person {
    pub ages: Option<Ages>,
    pub sex: Option<Sex>,
}

/// The patients of one group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Heads {
    pub cases: usize,
    pub deaths: usize,
}

/// A group with its patients. `None` is the group of those of whom the list does not say.
pub type Groups<G> = BTreeMap<Option<G>, Heads>;

/// When a patient fell ill, and when that was reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Report {
    pub onset: Date,
    pub received: Date,
}

/// The patients of a region.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct People {
    pub by_age: Groups<Ages>,
    pub by_sex: Groups<Sex>,
    /// How many of the latest patients had each pair of dates, if the list has dates of report.
    pub reports: BTreeMap<Report, usize>,
}

impl People {
    /// How many they are.
    pub fn count(&self) -> usize {
        self.by_sex.values().map(|heads| heads.cases).sum()
    }

    /// The share of them that a group is.
    pub fn share(&self, heads: Heads) -> f64 {
        heads.cases as f64 / self.count().max(1) as f64
    }

    /// Adds a patient, under the age as the list gives it.
    pub(super) fn add(&mut self, person: Person, has_died: bool) {
        let one = Heads {
            cases: 1,
            deaths: usize::from(has_died),
        };
        add_to(&mut self.by_age, person.ages, one);
        add_to(&mut self.by_sex, person.sex, one);
    }

    /// Adds the patients of another region.
    pub(super) fn absorb(&mut self, other: &Self) {
        for (&ages, &heads) in &other.by_age {
            add_to(&mut self.by_age, ages, heads);
        }
        for (&sex, &heads) in &other.by_sex {
            add_to(&mut self.by_sex, sex, heads);
        }
        for (&report, &patients) in &other.reports {
            *self.reports.entry(report).or_default() += patients;
        }
    }

    /// The groups that suit these patients: the usual ones, or else the list's own if those cannot
    /// be sorted into them.
    pub(super) fn age_groups(&self) -> Vec<Ages> {
        let own: BTreeSet<Ages> = self.by_age.keys().flatten().copied().collect();
        let own: Vec<Ages> = own.into_iter().collect();
        if own.is_empty() {
            return own;
        }

        let fits = |ages: &Ages| USUAL_GROUPS.iter().any(|group| group.holds(*ages));
        let are_groups = own
            .iter()
            .filter(|ages| ages.youngest < ages.oldest)
            .count();
        let are_distinct = own
            .windows(2)
            .all(|pair| pair[0].youngest < pair[1].youngest);

        if !own.iter().all(fits) && are_distinct && 2 * are_groups >= own.len() {
            own
        } else {
            USUAL_GROUPS.to_vec()
        }
    }

    /// Sorts the ages into these groups, all of which then appear.
    pub(super) fn group_ages(&mut self, groups: &[Ages]) {
        let mut grouped: Groups<Ages> = Groups::new();
        grouped.extend(groups.iter().map(|group| (Some(*group), Heads::default())));

        for (ages, &heads) in &self.by_age {
            let group = ages.and_then(|ages| groups.iter().find(|group| group.holds(ages)));
            add_to(&mut grouped, group.copied(), heads);
        }
        self.by_age = grouped;
    }
}

/// The groups in order, with the unknown one last. There are none if nobody's group is known.
pub fn in_order<G: Copy>(groups: &Groups<G>) -> Vec<(Option<G>, Heads)> {
    let all = groups.iter().map(|(group, heads)| (*group, *heads));
    let (mut known, unknown): (Vec<_>, Vec<_>) = all.partition(|(group, _)| group.is_some());
    if !known.is_empty() {
        known.extend(unknown);
    }
    known
}

fn add_to<G: Ord>(groups: &mut Groups<G>, group: Option<G>, heads: Heads) {
    let sum = groups.entry(group).or_default();
    sum.cases += heads.cases;
    sum.deaths += heads.deaths;
}
