//! Reading compartments: where a model declares them, and wherever a file names them.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{Label, excerpt, msg},
        yaml::{Node, Place},
    },
    expr::{Indexed, Name, stem_of},
    model::{
        Compartment, Form, Model,
        formula::declaring_key,
        strata::{Binding, IndexedCompartment, Key, Keyed, Pattern, Strata},
    },
};

/// The most compartments that a model may have, once its strata are expanded.
pub const COMPARTMENT_LIMIT: usize = 10_000;

/// A compartment, or a family of them, as the model declares it.
pub struct Declared {
    pub key: Key,
    label: Option<Label>,
}

impl Declared {
    fn new(name: &str, label: Option<Label>, place: &Place) -> Result<Self> {
        let key = declaring_key(name, place)?;
        Ok(Self { key, label })
    }
}

/// The flat model's compartments.
pub struct Compartments {
    pub names: Vec<Name>,
    pub labels: Vec<Option<Label>>,
    /// Where each is declared.
    pub places: Vec<Place>,
    pub indexed: Vec<IndexedCompartment>,
}

/// The model's compartments, in their order. Equations name their own, and so need no list.
pub fn declared(model: &Node, form: Form, strata: &Strata) -> Result<Vec<Declared>> {
    let (declared, place) = if form == Form::Flows || model.get("compartments").is_some() {
        let list = model.require("compartments")?;
        (listed(list)?, &list.place)
    } else {
        let equations = model.require("equations")?;
        (named_by(equations)?, &equations.place)
    };

    // An entry for one level of a family adds nothing to that for all.
    let mut families: IndexMap<&Name, (f64, f64)> = IndexMap::new();
    for Declared { key, .. } in &declared {
        let count = strata.combinations([&key.name]);
        let (largest, entries) = families.entry(&key.name.stem).or_default();
        *largest = largest.max(count);
        *entries += 1.0;
    }
    let counts = families
        .values()
        .map(|(largest, entries)| largest.max(*entries));
    check_count(counts.sum::<f64>() as usize, place)?;
    Ok(declared)
}

/// One compartment for each level of what is declared.
pub fn expanded(declared: &[Declared], strata: &Strata) -> Result<Compartments> {
    let keyed = declared.iter().map(|own| strata.keyed(&own.key));
    let keyed: Vec<Keyed<'_>> = keyed.collect::<Result<_>>()?;
    let members = strata.members(&keyed)?;
    check_count(members.len(), &declared[0].key.place)?;

    let mut indexed: IndexMap<&Name, IndexedCompartment> = IndexMap::new();
    let mut labels = Vec::new();
    for (at, member) in members.iter().enumerate() {
        let own = &declared[member.entry];
        let stem = &own.key.name.stem;

        let family = indexed
            .entry(stem)
            .or_insert_with(|| family(stem, declared, strata));
        family.members.push(at);

        // A label that was written for one level needs no level added.
        let of_member = |label: &Label| strata.member_label(label, stem, &member.levels);
        labels.push(match &own.label {
            Some(label) if member.binding.is_empty() => Some(label.clone()),
            label => label.as_ref().or(family.label.as_ref()).map(of_member),
        });
    }

    Ok(Compartments {
        places: members
            .iter()
            .map(|own| declared[own.entry].key.place.clone())
            .collect(),
        names: members.into_iter().map(|own| own.name).collect(),
        labels,
        indexed: indexed.into_values().collect(),
    })
}

/// A family under the most general of its declarations, so far without members.
fn family(stem: &Name, declared: &[Declared], strata: &Strata) -> IndexedCompartment {
    let own = || declared.iter().filter(|own| own.key.name.stem == *stem);
    let has_only_indices = |own: &&Declared| {
        let subscripts = &own.key.name.subscripts;
        subscripts.iter().all(|one| strata.of_index(one).is_some())
    };

    let general = own().find(has_only_indices);
    IndexedCompartment {
        name: general.map_or_else(|| strata.general_name(stem), |own| own.key.name.clone()),
        label: general.and_then(|own| own.label.clone()),
        members: Vec::new(),
    }
}

/// A list of names, a list of `name: label`, or a map of them.
fn listed(list: &Node) -> Result<Vec<Declared>> {
    let mut declared = Vec::new();

    for item in list.items() {
        if !item.is_map() {
            declared.push(Declared::new(item.text()?, None, &item.place)?);
            continue;
        }

        for entry in item.entries()? {
            let is_bare = entry.node.items().is_empty();
            let label = if is_bare {
                None
            } else {
                Some(entry.node.label()?)
            };
            declared.push(Declared::new(&entry.key, label, &entry.place)?);
        }
    }
    Ok(declared)
}

/// The left-hand sides of the equations.
fn named_by(equations: &Node) -> Result<Vec<Declared>> {
    let mut declared = Vec::new();
    for item in equations.items() {
        for entry in item.entries()? {
            declared.push(Declared::new(&entry.key, None, &entry.place)?);
        }
    }
    Ok(declared)
}

/// Refuses no compartments, and too many.
fn check_count(count: usize, place: &Place) -> Result<()> {
    if (1..=COMPARTMENT_LIMIT).contains(&count) {
        return Ok(());
    }

    let message = msg!(
        "error.compartment_count",
        count = count,
        limit = COMPARTMENT_LIMIT
    );
    Err(place.error(message, msg!("hint.compartment_count")))
}

impl Model {
    /// The compartment of this name, or an error at `place` that suggests another.
    pub fn find(&self, name: &str, place: &Place) -> Result<Compartment> {
        if let Some(compartment) = self.position(name) {
            return Ok(compartment);
        }

        // It may be spelled in another way, as `E[first]` is.
        let key = self.key_of_compartment(name, place)?;
        let pattern = self.strata.pattern(&key.name, place)?;
        self.compartment_at(&pattern, &Binding::default(), place)?
            .ok_or_else(|| self.unknown_compartment(name, place))
    }

    /// Parses the name of a compartment, or of some of a family of them.
    pub fn key_of_compartment(&self, text: &str, place: &Place) -> Result<Key> {
        let key = Key::parse(text, place)?;
        if self.has_stem(&key.name.stem) {
            Ok(key)
        } else {
            Err(self.unknown_compartment(text, place))
        }
    }

    /// The compartment that a pattern names. `None` if it has no level, as `S[a + 1]` may not.
    pub fn compartment_at(
        &self,
        pattern: &Pattern,
        binding: &Binding,
        place: &Place,
    ) -> Result<Option<Compartment>> {
        let Some(name) = self.strata.name_of(pattern, binding) else {
            return Ok(None);
        };
        let found = self.position(&name);
        found
            .map(Some)
            .ok_or_else(|| self.unknown_compartment(&name, place))
    }

    /// The compartments that a name stands for. A family's bare name means all of its members.
    pub fn find_all(&self, name: &Indexed, place: &Place) -> Result<Vec<Compartment>> {
        let pattern = self.strata.pattern_or_all(name, place)?;
        let indices = pattern.indices();
        if indices.is_empty() {
            return Ok(vec![self.find(&name.to_string(), place)?]);
        }

        let bindings = self.strata.bindings(&indices);
        let names = bindings.filter_map(|binding| self.strata.name_of(&pattern, &binding));
        Ok(names.filter_map(|name| self.position(&name)).collect())
    }

    /// The compartments that a list names, each once at most.
    pub(super) fn read_compartments(&self, items: &[Node]) -> Result<Vec<Compartment>> {
        let mut list = Vec::new();
        let mut seen = HashSet::new();

        for item in items {
            let key = self.key_of_compartment(item.text()?, &item.place)?;
            for compartment in self.find_all(&key.name, &item.place)? {
                if !seen.insert(compartment) {
                    let message = msg!("error.repeated_name", name = &self.names[compartment]);
                    return Err(item.place.error(message, msg!("hint.repeated")));
                }
                list.push(compartment);
            }
        }
        Ok(list)
    }

    /// Whether this is the name of a compartment, or of a family of them.
    fn has_stem(&self, stem: &str) -> bool {
        let is_family = || {
            let mut families = self.indexed.iter().flat_map(|form| &form.compartments);
            families.any(|family| *family.name.stem == *stem)
        };
        self.position(stem).is_some() || is_family()
    }

    fn unknown_compartment(&self, name: &str, place: &Place) -> Error {
        let message = msg!("error.unknown_compartment", name = excerpt(name, 40));

        let stem = stem_of(name);
        let hint = if self.has_stem(stem) {
            let relatives = self.names.iter().filter(|own| stem_of(own) == stem);
            suggest("", relatives.map(|own| &**own))
        } else {
            let mut stems: Vec<&str> = self.names.iter().map(|own| stem_of(own)).collect();
            stems.dedup();
            suggest(stem, stems)
        };
        place.error(message, hint)
    }
}

/// The error for a new infection that does not end in an infected compartment.
pub fn infection_of_uninfected(place: &Place) -> Error {
    place.error(
        msg!("error.infection_of_uninfected"),
        msg!("hint.list_as_infected"),
    )
}
