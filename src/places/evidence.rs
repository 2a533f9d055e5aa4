//! What the regions that are beyond doubt tell about the others.

use std::collections::HashMap;

use super::{
    code::Code, entries::Entries, identity::Sought, name::Name, register::Column, spellings::Kind,
};

/// So many regions must share their tier or their larger place before the others are taken to.
const FEWEST_WITNESSES: usize = 3;

/// A name this few letters from another may be its misspelling.
const MOST_MISTYPED: usize = 2;

/// A region and the one place that has its name.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub region: &'a Sought,
    pub entry: usize,
}

/// The places under each code of one column.
pub struct CodeIndex(HashMap<Code, Vec<usize>>);

impl CodeIndex {
    pub fn new<'a>(entries: &Entries<'a>, column: &'a Column) -> Self {
        let mut index: HashMap<Code, Vec<usize>> = HashMap::new();
        for entry in 0..entries.all.len() {
            if let Some(code) = Code::new(entries.text(entry, column)) {
                index.entry(code).or_default().push(entry);
            }
        }
        Self(index)
    }

    /// The places that have one of a region's codes.
    pub fn find(&self, region: &Sought) -> Vec<usize> {
        let lists = region.codes.iter().filter_map(|code| self.0.get(code));
        lists.flatten().copied().collect()
    }

    /// Whether the names bear its codes out, and never contradict them.
    fn is_borne_out(&self, pairs: &[Pair<'_>]) -> bool {
        let mut has_witness = false;
        for pair in pairs {
            let found = self.find(pair.region);
            if !found.is_empty() && !found.contains(&pair.entry) {
                return false;
            }
            has_witness |= !found.is_empty();
        }
        has_witness
    }
}

/// What the settled pairs have in common.
pub struct Evidence<'a> {
    entries: &'a Entries<'a>,
    /// The columns whose codes are of the case file's system.
    codes: Vec<CodeIndex>,
    /// The columns of the larger places that the case file names too.
    parents: Vec<&'a Column>,
    /// The larger places in which all lie.
    homes: Vec<(&'a Column, &'a str)>,
    /// The province of all their codes.
    province: Option<String>,
    tier: Option<Kind>,
}

impl<'a> Evidence<'a> {
    pub fn new(entries: &'a Entries<'a>, regions: &[Sought], pairs: &[Pair<'_>]) -> Self {
        let indices = entries
            .code_columns()
            .map(|own| CodeIndex::new(entries, own));

        // A column of larger places knows most of those that the case file names.
        let is_parent = |column: &&Column| {
            let names: Vec<Name> = column.values.iter().map(|own| Name::new(own)).collect();
            let is_known = |own: &&Sought| {
                names
                    .iter()
                    .any(|name| name.agreement(&own.within).is_some())
            };
            column.heading != entries.column.heading && regions.iter().any(|own| is_known(&own))
        };
        let has_parents = regions.iter().any(|own| !own.within.readings.is_empty());
        let candidates = entries.describing.iter().copied();
        let parents = candidates.clone().filter(|_| has_parents).filter(is_parent);

        let home_in = |column: &'a Column| {
            let home = common(pairs, |entry| Some(entries.text(entry, column)))?;
            Some((column, home))
        };
        let homes = candidates
            .filter(|own| own.may_hold_parents())
            .filter_map(home_in);

        Self {
            entries,
            codes: indices.filter(|index| index.is_borne_out(pairs)).collect(),
            parents: parents.collect(),
            homes: homes.collect(),
            province: common(pairs, |entry| province(entries, entry)),
            tier: common(pairs, |entry| Some(entries.all[entry].name.kind()?.tier())),
        }
    }

    /// Drops those of the places with a region's name that it cannot be.
    pub fn narrow(&self, region: &Sought, found: &mut Vec<usize>) {
        let entries = self.entries;
        let has_code = |entry: usize| entries.codes(entry).any(|own| region.codes.contains(&own));

        // A district may have moved to a new province, but its name is then still its own.
        let is_district = |entry: usize| {
            let kind = region.name.kind().or(entries.all[entry].name.kind());
            kind.map(Kind::tier) == Some(Kind::Regency)
        };
        let is_within = |entry: usize| self.lies_within(entry, &region.within);
        found.retain(|&entry| {
            is_within(entry) != Some(false) || is_district(entry) || has_code(entry)
        });

        prefer(found, has_code);
        prefer(found, |entry| is_within(entry) == Some(true));
        prefer(found, |entry| {
            let tier = entries.all[entry].name.kind().map(Kind::tier);
            self.tier.is_none() || tier.is_none() || tier == self.tier
        });
        for &(column, home) in &self.homes {
            prefer(found, |entry| entries.text(entry, column) == home);
        }
        if self.province.is_some() {
            prefer(found, |entry| province(entries, entry) == self.province);
        }
    }

    /// The places that a region's codes mean, if its name is not nearer to another's.
    pub fn by_code(&self, region: &Sought) -> Vec<usize> {
        let mut found: Vec<usize> = self.codes.iter().flat_map(|own| own.find(region)).collect();
        found.sort_unstable();
        found.dedup();

        let distance = |entry: usize| region.name.distance(&self.entries.all[entry].name);
        if let [only] = found[..] {
            let nearest = (0..self.entries.all.len()).min_by_key(|&entry| distance(entry));
            let is_rival = |&other: &usize| distance(other) < distance(only).min(MOST_MISTYPED + 1);
            found.extend(nearest.filter(is_rival));
        }
        found
    }

    /// `None` unless both the region and the register name larger places.
    fn lies_within(&self, entry: usize, parent: &Name) -> Option<bool> {
        let names = |column: &&'a Column| {
            let own = Name::new(self.entries.text(entry, column));
            own.agreement(parent).is_some()
        };
        let is_known = !self.parents.is_empty() && !parent.readings.is_empty();
        is_known.then(|| self.parents.iter().any(names))
    }
}

/// Keeps the places that pass a test, unless none does.
fn prefer(found: &mut Vec<usize>, passes: impl Fn(usize) -> bool) {
    if found.len() > 1 && found.iter().any(|&entry| passes(entry)) {
        found.retain(|&entry| passes(entry));
    }
}

/// What all of enough pairs have.
fn common<T: PartialEq>(pairs: &[Pair<'_>], of: impl Fn(usize) -> Option<T>) -> Option<T> {
    let first = of(pairs.first()?.entry)?;
    let is_shared = pairs
        .iter()
        .all(|own| of(own.entry).as_ref() == Some(&first));
    (is_shared && pairs.len() >= FEWEST_WITNESSES).then_some(first)
}

fn province(entries: &Entries<'_>, entry: usize) -> Option<String> {
    entries
        .codes(entry)
        .find_map(|code| code.province().map(str::to_owned))
}
