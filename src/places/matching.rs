//! Finding the regions of a case file among the places of a register.
//!
//! Names decide. Codes only settle what names leave open, because a bare code may be another
//! place's in the other system.

use std::collections::HashMap;

use super::{
    code::is_dotted,
    entries::Entries,
    evidence::{CodeIndex, Evidence, Pair},
    identity::{Identity, Sought},
    name::Agreement,
    register::{Column, Register, Role},
};

/// If fewer than one region in so many is known to a register, the likeness is taken for chance.
const RAREST_KNOWN: usize = 4;

/// What became of one region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// It is the place at this position.
    Place(usize, Ground),
    /// It may be any of these places, or another region may be this one.
    Doubtful(Vec<usize>),
    Nothing,
}

/// Why a region is taken to be a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Name,
    /// One of the two names lacks its last letters.
    CutName,
    /// The names differ, but the code is of a system that other regions' names bear out.
    Code,
    /// No name could be compared, so nothing shows that the two systems are the same.
    CodeAlone,
}

/// One place of a register.
#[derive(Clone, Debug)]
pub struct Place {
    pub name: String,
    pub rows: Vec<usize>,
}

/// The regions of a case file, found in a register. No two are the same place.
#[derive(Clone, Debug)]
pub struct Matching {
    /// The heading of the column that names the places.
    pub column: String,
    pub places: Vec<Place>,
    /// For each region, in order.
    pub found: Vec<Found>,
}

impl Matching {
    /// `are_apart` tells whether two regions are surely not one place under two spellings.
    pub fn new(
        register: &Register,
        regions: &[&Identity],
        are_apart: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let regions: Vec<Sought> = regions.iter().copied().map(Sought::new).collect();

        if let Some(entries) = naming_column(register, &regions) {
            let found = by_names(&entries, &regions, are_apart);
            let known = found.iter().filter(|own| **own != Found::Nothing).count();
            if RAREST_KNOWN * known >= regions.len().min(entries.all.len()) {
                return Self::of(entries, found);
            }
        }

        by_codes_alone(register, &regions).unwrap_or_else(|| Self {
            column: String::new(),
            places: Vec::new(),
            found: vec![Found::Nothing; regions.len()],
        })
    }

    fn of(entries: Entries<'_>, found: Vec<Found>) -> Self {
        let places = entries.all.into_iter().map(|entry| Place {
            name: entry.text,
            rows: entry.rows,
        });
        Self {
            column: entries.column.heading.clone(),
            places: places.collect(),
            found,
        }
    }

    /// The position of a region's place.
    pub fn place_of(&self, region: usize) -> Option<usize> {
        match self.found[region] {
            Found::Place(place, _) => Some(place),
            Found::Doubtful(_) | Found::Nothing => None,
        }
    }

    /// The rows of a region. There are none if it is unmatched.
    pub fn rows_of(&self, region: usize) -> &[usize] {
        self.place_of(region)
            .map_or(&[], |place| &self.places[place].rows)
    }

    /// How many regions the register knows of, whether they are in doubt or not.
    pub fn known(&self) -> usize {
        self.found
            .iter()
            .filter(|own| **own != Found::Nothing)
            .count()
    }
}

/// The places of the column that knows most of the regions' names.
fn naming_column<'a>(register: &'a Register, regions: &[Sought]) -> Option<Entries<'a>> {
    let merit = |entries: &Entries<'_>| {
        let found: Vec<Vec<usize>> = regions.iter().map(|own| entries.named(&own.name)).collect();
        let known = found.iter().filter(|own| !own.is_empty()).count();

        // Many a kecamatan has a village of its own name. So of two columns that know as many, the
        // one of larger places is taken, unless the other says what its places are.
        let has_kind = |&entry: &usize| entries.all[entry].name.kind().is_some();
        let states_kinds = found.iter().flatten().all(has_kind);
        (
            known,
            states_kinds,
            usize::MAX - entries.column.values.len(),
        )
    };

    let names = register
        .columns
        .iter()
        .filter(|own| own.role == Role::Names);
    let rated = names.rev().map(|column| {
        let entries = Entries::new(register, column);
        (merit(&entries), entries)
    });
    let ((known, ..), best) = rated.max_by_key(|(merit, _)| *merit)?;
    (known > 0).then_some(best)
}

fn by_names(
    entries: &Entries<'_>,
    regions: &[Sought],
    are_apart: impl Fn(usize, usize) -> bool,
) -> Vec<Found> {
    // Learn from the names that only one place has.
    let mut options: Vec<Vec<usize>> = regions.iter().map(|own| entries.named(&own.name)).collect();
    let pairs: Vec<Pair<'_>> = (regions.iter().zip(&options))
        .filter(|(_, found)| found.len() == 1)
        .map(|(region, found)| Pair {
            region,
            entry: found[0],
        })
        .collect();
    let evidence = Evidence::new(entries, regions, &pairs);

    // Settle the others by that.
    let mut grounds = vec![Ground::Name; regions.len()];
    for ((region, found), ground) in regions.iter().zip(&mut options).zip(&mut grounds) {
        if found.is_empty() {
            *found = cut_names(entries, region);
            *ground = Ground::CutName;
        }
        evidence.narrow(region, found);
        if found.is_empty() {
            *found = evidence.by_code(region);
            *ground = Ground::Code;
        }
    }

    // Beside "Kota Bandung", "Bandung" can only be the regency.
    let owners = claims(&options);
    for (region, found) in options.iter_mut().enumerate() {
        let is_taken = |entry: &usize| {
            let mut others = owners.get(entry).into_iter().flatten();
            others.any(|&other| other != region && are_apart(region, other))
        };
        if found.iter().filter(|entry| !is_taken(entry)).count() == 1 {
            found.retain(|entry| !is_taken(entry));
        }
    }

    let strength = |region: usize, entry: usize| {
        let agreement = regions[region].name.agreement(&entries.all[entry].name);
        (agreement, grounds[region] == Ground::CutName)
    };
    settle(options, &grounds, strength)
}

/// The places whose names are the region's but for the last letters of either.
fn cut_names(entries: &Entries<'_>, region: &Sought) -> Vec<usize> {
    let is_near = |entry: &usize| {
        let own = &entries.all[*entry].name;
        region.name.is_cut_from(own) || own.is_cut_from(&region.name)
    };
    (0..entries.all.len()).filter(is_near).collect()
}

/// Matches by the columns that hold most of the regions' codes. A code counts only if all of those
/// that have it give it to the same place.
fn by_codes_alone(register: &Register, regions: &[Sought]) -> Option<Matching> {
    let mut columns: Vec<&Column> = register.columns.iter().collect();
    columns.retain(|own| own.role == Role::Codes);

    let is_dotted_column = |own: &&Column| own.values.iter().any(|text| is_dotted(text));
    if regions.iter().any(|own| own.has_dotted_code) && columns.iter().any(is_dotted_column) {
        columns.retain(is_dotted_column);
    }

    let hits = |column: &Column| {
        let index = CodeIndex::new(&Entries::new(register, column), column);
        regions
            .iter()
            .filter(|own| !index.find(own).is_empty())
            .count()
    };
    let rated: Vec<(usize, &Column)> = columns.into_iter().map(|own| (hits(own), own)).collect();
    let most = rated.iter().map(|(hits, _)| *hits).max()?;
    if 2 * most <= regions.len() {
        return None;
    }

    let best: Vec<&Column> = rated
        .iter()
        .filter(|own| own.0 == most)
        .map(|own| own.1)
        .collect();
    let entries = Entries::new(register, best[0]);
    let indices: Vec<CodeIndex> = best
        .iter()
        .map(|own| CodeIndex::new(&entries, own))
        .collect();

    let options = regions.iter().map(|region| {
        let mut found: Vec<usize> = indices.iter().flat_map(|own| own.find(region)).collect();
        found.sort_unstable();
        found.dedup();
        found
    });
    let grounds = vec![Ground::CodeAlone; regions.len()];
    let found = settle(options.collect(), &grounds, |_, _| (None, false));
    Some(Matching::of(entries, found))
}

/// For each place, the regions that can be no other.
fn claims(options: &[Vec<usize>]) -> HashMap<usize, Vec<usize>> {
    let mut claims: HashMap<usize, Vec<usize>> = HashMap::new();
    for (region, found) in options.iter().enumerate() {
        if let [only] = found[..] {
            claims.entry(only).or_default().push(region);
        }
    }
    claims
}

/// Gives a place to the region that can be no other, if its claim is stronger than any other's.
fn settle(
    options: Vec<Vec<usize>>,
    grounds: &[Ground],
    strength: impl Fn(usize, usize) -> (Option<Agreement>, bool),
) -> Vec<Found> {
    let claims = claims(&options);
    let wins = |region: usize, entry: usize| {
        let mut rivals = claims[&entry].iter().filter(|other| **other != region);
        rivals.all(|&other| strength(other, entry) < strength(region, entry))
    };

    let verdict = |(region, found): (usize, Vec<usize>)| match found[..] {
        [] => Found::Nothing,
        [only] if wins(region, only) => Found::Place(only, grounds[region]),
        _ => Found::Doubtful(found),
    };
    options.into_iter().enumerate().map(verdict).collect()
}
