//! Which of a map's entries gives each member, where one for a level wins over one for all.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::{
    families::{Key, QUOTED, Strata},
    pattern::{Binding, Pattern},
    stratum::Level,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Label, excerpt, msg},
    },
    expr::Name,
};

/// The key of an entry, such as one of `parameters`.
pub struct Keyed<'a> {
    pub key: &'a Key,
    pub pattern: Pattern,
    /// The only bindings for which it has a value, where a file lists them.
    pub listed: Option<Vec<Binding>>,
}

/// One flat name, and where its value comes from.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: Name,
    pub levels: Vec<Level>,
    /// The entry's position in its map.
    pub entry: usize,
    /// The levels of the indices in the entry's key.
    pub binding: Binding,
}

/// The entry that has the best claim to a member so far.
struct Claim {
    entry: usize,
    binding: Binding,
    /// An earlier entry whose claim is as good.
    rival: Option<usize>,
}

impl Strata {
    /// A key that must have all its subscripts, and that has a value for each level.
    pub fn keyed<'a>(&self, key: &'a Key) -> Result<Keyed<'a>> {
        Ok(Keyed {
            key,
            pattern: self.pattern(&key.name, &key.place)?,
            listed: None,
        })
    }

    /// The members that these entries give: family by family as they are first named, and within
    /// each by level. Of two entries for a member, that with fewer indices wins.
    pub fn members(&self, entries: &[Keyed<'_>]) -> Result<Vec<Member>> {
        let freedom: Vec<usize> = entries
            .iter()
            .map(|own| own.pattern.indices().len())
            .collect();

        let mut families: IndexMap<&Name, BTreeMap<Vec<Level>, Claim>> = IndexMap::new();
        for (entry, keyed) in entries.iter().enumerate() {
            let claims = families.entry(&keyed.pattern.stem).or_default();
            let bindings = match &keyed.listed {
                Some(listed) => listed.clone(),
                None => self.bindings(&keyed.pattern.indices()).collect(),
            };

            for binding in bindings {
                let Some(levels) = self.levels_of(&keyed.pattern, &binding) else {
                    continue;
                };
                let earlier = claims.get(&levels).map(|claim| claim.entry);
                if earlier.is_none_or(|earlier| freedom[entry] <= freedom[earlier]) {
                    let rival = earlier.filter(|earlier| freedom[entry] == freedom[*earlier]);
                    let claim = Claim {
                        entry,
                        binding,
                        rival,
                    };
                    claims.insert(levels, claim);
                }
            }
        }

        let mut members = Vec::new();
        for (stem, claims) in families {
            for (levels, claim) in claims {
                let name = self.member_name(stem, &levels);
                if let Some(rival) = claim.rival {
                    return Err(given_twice(
                        &name,
                        entries[rival].key,
                        entries[claim.entry].key,
                    ));
                }
                members.push(Member {
                    name,
                    levels,
                    entry: claim.entry,
                    binding: claim.binding,
                });
            }
        }
        Ok(members)
    }

    /// The label of a family as that of one member: "Susceptible (child)".
    pub fn member_label(&self, label: &Label, stem: &str, levels: &[Level]) -> Label {
        if levels.is_empty() {
            return label.clone();
        }

        let levels = self.level_names(stem, levels).join(", ");
        Label {
            en: format!("{} ({levels})", label.en),
            id: format!("{} ({levels})", label.id),
        }
    }
}

fn given_twice(name: &Name, first: &Key, second: &Key) -> Error {
    if first.name == second.name {
        let message = msg!("error.repeated_name", name = name);
        return second.place.error(message, msg!("hint.repeated"));
    }

    let message = msg!(
        "error.given_twice",
        name = name,
        first = excerpt(&first.name.to_string(), QUOTED),
        second = excerpt(&second.name.to_string(), QUOTED)
    );
    second
        .place
        .error(message, msg!("hint.given_twice", name = name))
}
