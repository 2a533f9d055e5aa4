//! The network sorted into the parts of a scenario.
//!
//! | a quantity that | becomes |
//! |---|---|
//! | reactions or a rate rule change | a compartment |
//! | follows from compartments | a definition |
//! | is constant, or follows from the time alone | a parameter |

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::{
    changes::Changes,
    network::{Kind, Law, Network, Quantity, Reaction},
    start::{Starts, Use, no_value},
    symbols::Symbols,
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Message, listing, msg},
    },
    expr::{Expr, Function, Name},
};

/// A scenario's mathematics, ready to be written as flows or as equations.
#[derive(Debug, Default)]
pub struct Plan {
    /// Each compartment's initial value.
    pub initial: IndexMap<Name, Expr>,
    /// Each compartment's rate of change, in which a reaction's name stands for its rate.
    pub equations: IndexMap<Name, Expr>,
    /// The reactions' rates are among them.
    pub definitions: IndexMap<Name, Expr>,
    pub parameters: IndexMap<Name, Expr>,
    /// The same changes as the equations, if all of them are plain moves.
    pub moves: Option<Vec<Move>>,
    pub labels: HashMap<Name, String>,
}

/// A reaction that takes one individual from a compartment, or adds one to another, or both.
#[derive(Debug)]
pub struct Move {
    /// The reaction's, and so that of its rate.
    pub name: Name,
    pub from: Option<Name>,
    pub to: Option<Name>,
    /// Whether the file allows its rate to be negative.
    pub is_reversible: bool,
}

impl Plan {
    /// Sorts the network. What a user should know about the outcome goes to `remarks`.
    pub fn new(symbols: &mut Symbols<'_>, remarks: &mut Vec<Message>) -> Result<Self> {
        let network = &symbols.network;
        let of_state = network.following(reads_state);
        let of_time = network.following(|own| own.formula().is_some_and(Expr::uses_time));
        let varying: HashSet<Name> = of_state.union(&of_time).cloned().collect();
        check_past(network, &of_time)?;

        let mut plan = Self {
            equations: resolve_changes(&mut symbols.network, &varying)?,
            moves: moves(&symbols.network),
            ..Self::default()
        };
        plan.sort(symbols, &of_state, &varying)?;
        plan.leave_out_unused(&symbols.network, remarks)?;

        let mut uncharted = Vec::new();
        for (name, quantity) in &symbols.network.quantities {
            if let Some(label) = &quantity.label {
                plan.labels.insert(name.clone(), label.clone());
            }
            if matches!(quantity.kind, Kind::Species(_)) && !quantity.is_state() {
                uncharted.push(name);
            }
        }
        if !uncharted.is_empty() {
            remarks.push(msg!("sbml.remark.no_column", names = listing(uncharted)));
        }
        Ok(plan)
    }

    /// The names that the formulas use, apart from the equations' own.
    pub fn used_names(&self) -> HashSet<&Name> {
        let sections = [&self.initial, &self.definitions, &self.parameters];
        let formulas = sections.into_iter().flat_map(IndexMap::values);
        formulas.flat_map(Expr::names).collect()
    }

    /// Gives each quantity its place. One that has no value gets none.
    fn sort(
        &mut self,
        symbols: &mut Symbols<'_>,
        of_state: &HashSet<Name>,
        varying: &HashSet<Name>,
    ) -> Result<()> {
        let names: Vec<Name> = symbols.network.quantities.keys().cloned().collect();
        let mut starts = Starts::new(symbols, varying);

        for name in names {
            let quantity = &starts.symbols.network.quantities[&name];
            let (section, formula) = match quantity.formula().cloned() {
                Some(formula) if of_state.contains(&name) => (&mut self.definitions, formula),
                Some(formula) => (&mut self.parameters, formula),
                None if quantity.is_state() => {
                    (&mut self.initial, starts.of(&name, Use::InitialValue)?)
                }
                None if quantity.start.is_some() => {
                    (&mut self.parameters, starts.of(&name, Use::Parameter)?)
                }
                None => continue,
            };
            section.insert(name, formula);
        }

        // A first value that has become a parameter is written in that one place only.
        for holder in starts.finish()? {
            if let Some(initial) = self.initial.get_mut(&holder.of) {
                *initial = Expr::Name(holder.name.clone());
            }
            self.parameters.insert(holder.name, holder.formula);
        }
        Ok(())
    }

    /// What has no value must not be needed. A container's size that has cancelled out everywhere
    /// would be a parameter that changes nothing.
    fn leave_out_unused(
        &mut self,
        network: &Network<'_>,
        remarks: &mut Vec<Message>,
    ) -> Result<()> {
        let mut used = self.used_names();
        used.extend(self.equations.values().flat_map(Expr::names));

        let mut idle_sizes = HashSet::new();
        let mut valueless = Vec::new();
        for (name, quantity) in &network.quantities {
            let is_fixed = quantity.law == Law::Fixed;
            let has_no_value = is_fixed && quantity.start.is_none();

            if used.contains(name) {
                if has_no_value {
                    return Err(no_value(name, quantity));
                }
            } else if is_fixed && quantity.kind == Kind::Container {
                idle_sizes.insert(name);
            } else if has_no_value {
                valueless.push(name);
            }
        }

        self.parameters.retain(|name, _| !idle_sizes.contains(name));
        if !valueless.is_empty() {
            remarks.push(msg!("sbml.remark.valueless", names = listing(valueless)));
        }
        Ok(())
    }
}

/// Whether a quantity is a compartment, or belongs with the rates of compartments.
fn reads_state(quantity: &Quantity<'_>) -> bool {
    quantity.is_state() || quantity.kind == Kind::Reaction || matches!(quantity.law, Law::RateOf(_))
}

/// Before time 0 a scenario's compartments keep their initial values. In SBML an initial
/// assignment that reads the time gives a past of its own, which a delay would see.
fn check_past(network: &Network<'_>, of_time: &HashSet<Name>) -> Result<()> {
    let has_delay = network.quantities.values().any(|own| match &own.law {
        Law::Rate(formula) | Law::Assigned(formula) => formula.calls(Function::Delay),
        _ => false,
    });
    if !has_delay {
        return Ok(());
    }

    let reads_time =
        |start: &Expr| start.uses_time() || start.names().iter().any(|own| of_time.contains(*own));
    for (name, quantity) in &network.quantities {
        if quantity.start.as_ref().is_some_and(reads_time) {
            let message = msg!("sbml.error.own_past", name = name);
            let hint = msg!("sbml.hint.plain_start");
            return Err(quantity.element.error(message, hint));
        }
    }
    Ok(())
}

/// Gives each use of `rateOf` its formula, and returns the compartments' equations.
fn resolve_changes(
    network: &mut Network<'_>,
    varying: &HashSet<Name>,
) -> Result<IndexMap<Name, Expr>> {
    let changes = Changes::new(network, varying);
    let mut equations = IndexMap::new();
    let mut rates: IndexMap<Name, (Name, Expr)> = IndexMap::new();
    let mut repeats = Vec::new();

    for (name, quantity) in &network.quantities {
        if quantity.is_state() {
            equations.insert(name.clone(), changes.of_value(name)?);
        } else if let Law::RateOf(target) = &quantity.law {
            // A long equation is written out once, however often its rate is asked for.
            match rates.get(target) {
                Some((first, _)) => repeats.push((name.clone(), Expr::Name(first.clone()))),
                None => {
                    rates.insert(target.clone(), (name.clone(), changes.of_meaning(target)?));
                }
            }
        }
    }

    for (name, rate) in rates.into_values().chain(repeats) {
        network.quantities[&name].law = Law::Assigned(rate);
    }
    Ok(equations)
}

/// The reactions as moves, if there are any, and nothing changes in any other way.
fn moves(network: &Network<'_>) -> Option<Vec<Move>> {
    let mut laws = network.quantities.values().map(|quantity| &quantity.law);
    if laws.any(|law| matches!(law, Law::Rate(_))) {
        return None;
    }

    let reactions = network.reactions.iter();
    let effective = reactions.filter(|reaction| !reaction.changes.is_empty());
    let moves: Vec<Move> = effective.map(as_move).collect::<Option<_>>()?;
    (!moves.is_empty()).then_some(moves)
}

fn as_move(reaction: &Reaction) -> Option<Move> {
    let mut from = None;
    let mut to = None;

    for (species, change) in &reaction.changes {
        let end = match change.constant()? {
            -1.0 => &mut from,
            1.0 => &mut to,
            _ => return None,
        };
        if end.replace(species.clone()).is_some() {
            return None;
        }
    }

    Some(Move {
        name: reaction.name.clone(),
        from,
        to,
        is_reversible: reaction.is_reversible,
    })
}
