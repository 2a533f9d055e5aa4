//! What the subscripts of a name mean, and which members it stands for.

use super::{
    families::{QUOTED, Strata},
    stratum::Level,
};
use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{excerpt, msg},
        yaml::Place,
    },
    expr::{Indexed, Name},
};

/// The level for which each index stands at present.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Binding(Vec<(Name, Level)>);

impl Binding {
    /// An index's level. That of an inner sum hides an outer one's.
    pub fn level(&self, index: &str) -> Option<Level> {
        let (_, level) = self.0.iter().rfind(|(own, _)| **own == *index)?;
        Some(*level)
    }

    /// The levels, in the order in which their indices were bound.
    pub fn levels(&self) -> impl Iterator<Item = Level> + '_ {
        self.0.iter().map(|(_, level)| *level)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bind(&mut self, index: &Name, level: Level) {
        self.0.push((index.clone(), level));
    }

    /// Takes back the last [`Self::bind`].
    pub(super) fn unbind(&mut self) {
        self.0.pop();
    }
}

/// What one subscript means.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Slot {
    /// `a`, or `a + 1`.
    Index {
        index: Name,
        shift: isize,
    },
    Level(Level),
}

/// A name whose subscripts are understood.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub stem: Name,
    /// Each subscript, with its stratum.
    pub(super) slots: Vec<(usize, Slot)>,
}

/// An index, and the stratum over which it runs.
#[derive(Clone, Debug, PartialEq)]
pub struct FreeIndex {
    pub index: Name,
    pub stratum: usize,
}

impl Pattern {
    /// The indices in some patterns, each once, from left to right.
    pub fn indices_of<'a>(patterns: impl IntoIterator<Item = &'a Self>) -> Vec<FreeIndex> {
        let mut found: Vec<FreeIndex> = Vec::new();
        for (stratum, slot) in patterns.into_iter().flat_map(|own| &own.slots) {
            if let Slot::Index { index, .. } = slot
                && found.iter().all(|own| own.index != *index)
            {
                found.push(FreeIndex {
                    index: index.clone(),
                    stratum: *stratum,
                });
            }
        }
        found
    }

    pub fn indices(&self) -> Vec<FreeIndex> {
        Self::indices_of([self])
    }
}

impl Strata {
    /// Reads the subscripts of a name. A family must have all of its own.
    pub fn pattern(&self, name: &Indexed, place: &Place) -> Result<Pattern> {
        let strata = self.of_family(&name.stem);
        if strata.len() != name.subscripts.len() {
            return Err(self.wrong_subscripts(name, place));
        }

        let mut slots = Vec::with_capacity(strata.len());
        for (&stratum, subscript) in strata.iter().zip(&name.subscripts) {
            slots.push((stratum, self.slot(subscript, stratum, place)?));
        }
        let stem = name.stem.clone();
        Ok(Pattern { stem, slots })
    }

    /// The same, where a family's bare name means all of its members. Two such names whose strata
    /// are the same get the same indices, and so go level by level.
    pub fn pattern_or_all(&self, name: &Indexed, place: &Place) -> Result<Pattern> {
        if !name.subscripts.is_empty() {
            return self.pattern(name, place);
        }

        let strata = self.of_family(&name.stem);
        let mut slots = Vec::new();
        for (at, &stratum) in strata.iter().enumerate() {
            let earlier = strata[..at].iter().filter(|own| **own == stratum).count();

            // A stratum may have fewer indices than the family has places for it.
            let own = &self.list[stratum];
            let spare = || format!("{} {earlier}", own.name).into();
            let index = own.indices.get(earlier).cloned().unwrap_or_else(spare);
            slots.push((stratum, Slot::Index { index, shift: 0 }));
        }
        let stem = name.stem.clone();
        Ok(Pattern { stem, slots })
    }

    /// Every way to give the indices levels, with the last index changing fastest.
    pub fn bindings<'a>(&'a self, indices: &'a [FreeIndex]) -> impl Iterator<Item = Binding> + 'a {
        let size = |own: &FreeIndex| self.list[own.stratum].levels.len();
        let count = indices.iter().map(size).fold(1, usize::saturating_mul);

        (0..count).map(move |number| {
            let mut binding = Binding::default();
            let mut stride = count;
            for own in indices {
                stride /= size(own);
                binding.bind(&own.index, number / stride % size(own));
            }
            binding
        })
    }

    /// The levels of the member that a pattern names. `None` if a shift leads past the last level
    /// or before the first, or if an index is not bound.
    pub fn levels_of(&self, pattern: &Pattern, binding: &Binding) -> Option<Vec<Level>> {
        let level = |(stratum, slot): &(usize, Slot)| match slot {
            Slot::Level(level) => Some(*level),
            Slot::Index { index, shift } => {
                self.list[*stratum].shifted(binding.level(index)?, *shift)
            }
        };
        pattern.slots.iter().map(level).collect()
    }

    /// The levels of a pattern's indices for which it names this member, if there are any.
    pub fn binding_for(&self, pattern: &Pattern, name: &str) -> Option<Binding> {
        let levels = self.levels_in(name);

        let mut binding = Binding::default();
        for ((stratum, slot), level) in pattern.slots.iter().zip(&levels) {
            if let Slot::Index { index, shift } = slot
                && binding.level(index).is_none()
            {
                binding.bind(
                    index,
                    self.list[*stratum].shifted(*level, shift.checked_neg()?)?,
                );
            }
        }
        (self.levels_of(pattern, &binding)? == levels).then_some(binding)
    }

    /// The flat name of the one member that a text names, however it is spelled.
    pub fn flat_name(&self, text: &str, place: &Place) -> Option<Name> {
        let name = Indexed::parse(text)?;
        let is_complete = self.of_family(&name.stem).len() == name.subscripts.len();
        let pattern = is_complete.then(|| self.pattern(&name, place).ok())??;
        self.name_of(&pattern, &Binding::default())
    }

    /// That member's flat name.
    pub fn name_of(&self, pattern: &Pattern, binding: &Binding) -> Option<Name> {
        let levels = self.levels_of(pattern, binding)?;
        Some(self.member_name(&pattern.stem, &levels))
    }

    /// Reads one subscript. A level's own name comes before any other reading, as for `0-4`.
    pub(super) fn slot(&self, text: &Name, stratum: usize, place: &Place) -> Result<Slot> {
        let own = &self.list[stratum];
        if own.indices.contains(text) {
            let index = text.clone();
            return Ok(Slot::Index { index, shift: 0 });
        }
        if let Some(level) = own.level(text) {
            return Ok(Slot::Level(level));
        }

        let (base, shift) = split_shift(text);
        match self.of_index(base) {
            Some(other) if other != stratum => {
                let message = msg!(
                    "error.index_of_other_stratum",
                    index = base,
                    own = &self.list[other].name,
                    wanted = &own.name
                );
                let indices = own.indices.iter().map(|index| &**index);
                Err(place.error(message, suggest("", indices)))
            }
            Some(_) => Ok(Slot::Index {
                index: base.into(),
                shift,
            }),

            // `last - 1`. But `5-9` is a slip for a level, and no subtraction.
            None => own
                .level(base)
                .filter(|_| matches!(base, "first" | "last"))
                .and_then(|level| own.shifted(level, shift))
                .map(Slot::Level)
                .ok_or_else(|| self.unknown_level(text, stratum, place)),
        }
    }

    /// The error for a level that a stratum does not have.
    pub fn unknown_level(&self, text: &str, stratum: usize, place: &Place) -> Error {
        let own = &self.list[stratum];
        let message = msg!(
            "error.unknown_level",
            level = excerpt(text, QUOTED),
            stratum = &own.name
        );
        let known = own.indices.iter().chain(&own.levels);
        place.error(message, suggest(text, known.map(|name| &**name)))
    }

    /// The error for a name with too many subscripts, or too few.
    pub(super) fn wrong_subscripts(&self, name: &Indexed, place: &Place) -> Error {
        let written = excerpt(&name.to_string(), QUOTED);
        let stem = excerpt(&name.stem, QUOTED);

        if !self.families.contains_key(&name.stem) {
            let message = msg!("error.not_stratified", name = &written, stem = stem);
            return place.error(message, msg!("hint.not_stratified", name = written));
        }

        let general = self.general_name(&name.stem);
        let total = general
            .subscripts
            .iter()
            .rfold(general.to_string(), |term, index| {
                format!("sum({index}, {term})")
            });
        let general = general.to_string();
        let message = msg!("error.subscript_count", name = written, general = &general);
        let hint = msg!("hint.subscript_count", general = general, total = total);
        place.error(message, hint)
    }
}

/// `a + 1` as `a` and 1. Any other text has no shift.
pub(super) fn split_shift(text: &str) -> (&str, isize) {
    let shifted = text.rfind(['+', '-']).and_then(|at| {
        let (base, shift) = text.split_at(at);
        Some((base.trim(), shift.replace(' ', "").parse().ok()?))
    });
    shifted.unwrap_or((text, 0))
}
