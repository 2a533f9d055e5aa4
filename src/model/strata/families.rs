//! The strata of a model, and by which of them each name is divided.

use std::collections::{HashMap, HashSet};

use super::stratum::{Level, Stratum};
use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{excerpt, msg},
        yaml::Place,
    },
    expr::{Indexed, Name, stem_of},
};

/// How many letters of a name an error quotes.
pub(super) const QUOTED: usize = 40;

/// A name as a file declares or mentions it, such as `C[a, b]`, `I[child]` or `beta`.
#[derive(Clone, Debug)]
pub struct Key {
    pub name: Indexed,
    pub place: Place,
}

impl Key {
    pub fn parse(text: &str, place: &Place) -> Result<Self> {
        let name = Indexed::parse(text).ok_or_else(|| {
            let message = msg!("error.subscripts", name = excerpt(text, QUOTED));
            place.error(message, msg!("hint.subscripts"))
        })?;
        let place = place.clone();
        Ok(Self { name, place })
    }

    /// Whether it has no brackets.
    pub fn is_bare(&self) -> bool {
        self.name.subscripts.is_empty()
    }
}

/// The names that share a stem.
#[derive(Clone, Debug)]
pub(super) struct Family {
    /// The stratum of each subscript, by its place in the list of strata.
    pub strata: Vec<usize>,
    /// The members that a file lists, where all others are 0.
    pub listed: Option<HashSet<Vec<Level>>>,
}

/// All strata of a model, with the families of compartments, definitions, parameters and series.
#[derive(Clone, Debug, Default)]
pub struct Strata {
    pub list: Vec<Stratum>,
    pub(super) families: HashMap<Name, Family>,
    /// The names that are declared without subscripts.
    pub(super) plain: HashSet<Name>,
}

impl Strata {
    pub fn new(list: Vec<Stratum>) -> Self {
        Self {
            list,
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The stratum over which an index runs.
    pub fn of_index(&self, index: &str) -> Option<usize> {
        let has_it = |stratum: &Stratum| stratum.indices.iter().any(|own| **own == *index);
        self.list.iter().position(has_it)
    }

    /// The stratum of each of a family's subscripts. None if the name is no family's.
    pub fn of_family(&self, stem: &str) -> &[usize] {
        self.families.get(stem).map_or(&[], |own| &own.strata)
    }

    /// Whether a file gave this family, and left out some members, which are then 0.
    pub fn has_gaps(&self, stem: &str) -> bool {
        self.families.get(stem).is_some_and(|family| {
            let sizes = family.strata.iter().map(|at| self.list[*at].levels.len());
            let all = sizes.fold(1, usize::saturating_mul);
            family.listed.as_ref().is_some_and(|own| own.len() < all)
        })
    }

    /// A member's flat name: `Y[1,2]`.
    pub fn member_name(&self, stem: &str, levels: &[Level]) -> Name {
        if levels.is_empty() {
            return stem.into();
        }
        format!("{stem}[{}]", self.level_names(stem, levels).join(",")).into()
    }

    /// The names of a member's levels.
    pub fn level_names(&self, stem: &str, levels: &[Level]) -> Vec<&str> {
        let strata = self.of_family(stem).iter().zip(levels);
        strata
            .map(|(stratum, level)| &*self.list[*stratum].levels[*level])
            .collect()
    }

    /// The level of each subscript in a flat name. None for a name that is no member.
    pub fn levels_in(&self, name: &str) -> Vec<Level> {
        let Some(Indexed { stem, subscripts }) = Indexed::parse(name) else {
            return Vec::new();
        };
        let strata = self.of_family(&stem).iter().zip(&subscripts);
        strata
            .filter_map(|(stratum, level)| self.list[*stratum].position(level))
            .collect()
    }

    /// The level that a flat name has in one stratum. Of two, as in `Y[1,2]`, the last counts.
    pub fn level_in(&self, name: &str, stratum: usize) -> Option<Level> {
        let strata = self.of_family(stem_of(name));
        let at = strata.iter().rposition(|own| *own == stratum)?;
        self.levels_in(name).get(at).copied()
    }

    /// A name as it is, but a family's bare one with its indices.
    pub fn spelled_out(&self, name: Indexed) -> Indexed {
        if name.subscripts.is_empty() {
            self.general_name(&name.stem)
        } else {
            name
        }
    }

    /// A family with an index in each place: `C[a, b]`.
    pub fn general_name(&self, stem: &str) -> Indexed {
        let mut subscripts: Vec<Name> = Vec::new();
        for &stratum in self.of_family(stem) {
            let indices = &self.list[stratum].indices;
            let unused = indices.iter().find(|index| !subscripts.contains(index));
            subscripts.push(unused.unwrap_or(&indices[0]).clone());
        }
        let stem = stem.into();
        Indexed { stem, subscripts }
    }
}

/// Learning the families from the keys that declare them.
impl Strata {
    /// Takes note of keys that stand together, such as those of `parameters`.
    pub fn declare(&mut self, keys: &[Key]) -> Result<()> {
        let mut by_stem: HashMap<&Name, Vec<&Key>> = HashMap::new();
        for key in keys.iter().filter(|key| !key.is_bare()) {
            by_stem.entry(&key.name.stem).or_default().push(key);
        }

        for key in keys {
            let stem = &key.name.stem;
            self.check_is_no_index(key)?;

            // A name that is declared twice gets its error where all names are checked.
            if self.families.contains_key(stem) {
                continue;
            }
            let Some(relatives) = by_stem.get(stem) else {
                self.plain.insert(stem.clone());
                continue;
            };

            let places = 0..relatives[0].name.subscripts.len();
            let strata = places.map(|at| self.stratum_at(at, relatives));
            let family = Family {
                strata: strata.collect::<Result<_>>()?,
                listed: None,
            };
            self.families.insert(stem.clone(), family);
        }
        Ok(())
    }

    /// Makes 0 of all members of a family but these.
    pub fn restrict(&mut self, stem: &str, listed: HashSet<Vec<Level>>) {
        if let Some(family) = self.families.get_mut(stem) {
            family.listed = Some(listed);
        }
    }

    fn check_is_no_index(&self, key: &Key) -> Result<()> {
        let stem = &key.name.stem;
        match self.of_index(stem) {
            None => Ok(()),
            Some(stratum) => {
                let stratum = &self.list[stratum].name;
                let message = msg!("error.index_taken", name = stem, stratum = stratum);
                Err(key.place.error(message, msg!("hint.index_taken")))
            }
        }
    }

    /// The stratum of one subscript of a family: that of an index there, or else the only one that
    /// has the level.
    fn stratum_at(&self, at: usize, keys: &[&Key]) -> Result<usize> {
        let subscripts = || keys.iter().filter_map(|key| key.name.subscripts.get(at));
        if let Some(stratum) = subscripts().find_map(|own| self.of_index(own)) {
            return Ok(stratum);
        }

        let has_all = |at: &usize| subscripts().all(|own| self.list[*at].level(own).is_some());
        let candidates: Vec<usize> = (0..self.list.len()).filter(has_all).collect();
        match candidates[..] {
            [stratum] => Ok(stratum),
            [] => Err(self.no_stratum(keys[0], at)),
            _ => {
                let name = excerpt(&keys[0].name.to_string(), QUOTED);
                let message = msg!("error.which_stratum", name = name);
                Err(keys[0].place.error(message, msg!("hint.which_stratum")))
            }
        }
    }

    fn no_stratum(&self, key: &Key, at: usize) -> Error {
        let subscript = &key.name.subscripts[at];
        let known = self
            .list
            .iter()
            .flat_map(|own| own.indices.iter().chain(&own.levels));
        let hint = if self.is_empty() {
            msg!("hint.add_strata")
        } else {
            suggest(subscript, known.map(|name| &**name))
        };

        let message = msg!("error.unknown_index", name = excerpt(subscript, QUOTED));
        key.place.error(message, hint)
    }
}
