//! Reading an action that moves or adds individuals, once, at listed times or again and again.

use super::{reader::Reader, time::positive};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, msg},
        yaml::{Node, Value},
    },
    expr::Indexed,
    model::{
        Compartment, Model,
        strata::{Binding, Key, Pattern},
    },
    scenario::{Act, Action, Pulse, Strategy, Times, strategy::REPEAT_LIMIT},
};

/// The keys by which an action is known to be a pulse.
pub const KEYS: [&str; 4] = ["at", "every", "move", "add"];

/// Adds an action's pulses to the strategy: its `move`, and then its `add`.
pub fn read(reader: &mut Reader<'_>, action: &Node, strategy: &mut Strategy) -> Result<()> {
    let times = if action.get("every").is_some() {
        action.only(&["from", "until", "every", "move", "add"])?;
        repeated_times(reader, action)?
    } else {
        if action.get("at").is_none() && action.get("from").is_some() {
            action.require("every")?;
        }
        action.only(&["at", "move", "add"])?;
        Times::Listed(pulse_times(reader, action.require("at")?)?)
    };

    if action.get("add").is_none() {
        action.require("move")?;
    }
    if let Some(node) = action.get("move") {
        node.only(&["from", "to", "fraction"])?;
        node.require("from")?;
        add_pulse(reader, node, "fraction", times.clone(), strategy)?;
    }
    if let Some(node) = action.get("add") {
        node.only(&["to", "amount"])?;
        node.require("to")?;
        add_pulse(reader, node, "amount", times, strategy)?;
    }
    Ok(())
}

/// A pulse with an act for each level of its `from` and `to`.
fn add_pulse(
    reader: &mut Reader<'_>,
    node: &Node,
    amount_key: &str,
    times: Times,
    strategy: &mut Strategy,
) -> Result<()> {
    let scenario = reader.scenario;
    let model = scenario.model();
    let from = node.optional("from", |end| End::read(end, model))?;
    let to = node.optional("to", |end| End::read(end, model))?;
    let written = reader.formulas.parse(node.require(amount_key)?)?;

    // Those who leave one compartment cannot all go to each of several.
    let indices = Pattern::indices_of(from.iter().chain(&to).map(|end| &end.pattern));
    if let (Some(from), Some(to)) = (&from, &to)
        && indices.len() > from.pattern.indices().len()
    {
        let message = msg!(
            "error.move_to_many",
            from = from.key.name.to_string(),
            to = to.key.name.to_string()
        );
        return Err(to.key.place.error(message, msg!("hint.move_to_many")));
    }

    let mut acts = Vec::new();
    for binding in model.strata.bindings(&indices) {
        let source = from
            .as_ref()
            .map(|end| end.at(&binding, model))
            .transpose()?;
        let target = to.as_ref().map(|end| end.at(&binding, model)).transpose()?;

        acts.push(match (source, target) {
            (Some(None), _) | (_, Some(None)) | (None, None) => continue,
            (Some(Some(from)), to) => {
                let fraction = reader.amount_at(&written, &binding)?;
                scenario.share(&fraction, &reader.rates)?;
                Act::Move {
                    from,
                    to: to.flatten(),
                    fraction,
                }
            }
            (None, Some(Some(to))) => {
                let amount = reader.amount_at(&written, &binding)?;
                scenario.number_added(&amount, &reader.rates)?;
                Act::Add { to, amount }
            }
        });
    }
    if acts.is_empty() {
        return Ok(());
    }

    strategy.actions.push(Action::Pulse {
        from: from.map(|end| end.name(model)),
        to: to.map(|end| end.name(model)),
        amount: written,
        pulse: strategy.pulses.len(),
    });
    strategy.pulses.push(Pulse { times, acts });
    Ok(())
}

/// A pulse's `from` or `to`. A family's bare name means each of its levels.
struct End {
    key: Key,
    pattern: Pattern,
}

impl End {
    fn read(node: &Node, model: &Model) -> Result<Self> {
        let key = model.key_of_compartment(node.text()?, &node.place)?;
        let pattern = model.strata.pattern_or_all(&key.name, &key.place)?;
        Ok(Self { key, pattern })
    }

    fn at(&self, binding: &Binding, model: &Model) -> Result<Option<Compartment>> {
        model.compartment_at(&self.pattern, binding, &self.key.place)
    }

    fn name(self, model: &Model) -> Indexed {
        model.strata.spelled_out(self.key.name)
    }
}

/// `from`, `until` and `every`. Without its ends, a pulse is repeated throughout the run.
fn repeated_times(reader: &mut Reader<'_>, action: &Node) -> Result<Times> {
    let (from, until) = reader.period(action)?;
    if from < 0.0 {
        let place = &action.require("from")?.place;
        return Err(place.error(msg!("error.before_start"), msg!("hint.before_start")));
    }

    let node = action.require("every")?;
    let every = positive(reader.number(node)?, "every", node)?;
    if (until.min(reader.scenario.clock.end) - from) / every > REPEAT_LIMIT as f64 {
        let message = msg!("error.too_many_pulses", limit = REPEAT_LIMIT);
        return Err(node.place.error(message, msg!("hint.too_many_pulses")));
    }
    Ok(Times::Repeated { from, until, every })
}

/// One time or a list of them. None may be before the start, or be listed twice.
fn pulse_times(reader: &mut Reader<'_>, list: &Node) -> Result<Vec<f64>> {
    let mut times = Vec::new();

    for node in &parted_times(reader, list) {
        let time = reader.moment(node)?;
        if time < 0.0 {
            return Err(node
                .place
                .error(msg!("error.before_start"), msg!("hint.before_start")));
        }
        if times.contains(&time) {
            let message = msg!("error.repeated_name", name = excerpt(node.text()?, 40));
            return Err(node.place.error(message, msg!("hint.repeated")));
        }
        times.push(time);
    }
    Ok(times)
}

/// The items of a list of times. In `[10,20, 30]` the spaces make the first comma look decimal,
/// but times that rise when they are parted are more likely meant so. Only halves, as in
/// `[1,5, 30]`, are left joined.
fn parted_times(reader: &mut Reader<'_>, list: &Node) -> Vec<Node> {
    let items = list.items();
    let is_joined = |text: &&str| {
        let is_bare = text
            .chars()
            .all(|c| c.is_ascii_digit() || ",.-".contains(c));
        is_bare && text.contains(',')
    };
    let joined = |item: &Node| item.text().ok().filter(is_joined).map(str::to_owned);
    let texts: Vec<String> = items.iter().filter_map(joined).collect();
    if items.len() < 2 || texts.is_empty() {
        return items.to_vec();
    }

    let mut parted = Vec::new();
    for item in items {
        match joined(item) {
            Some(text) => parted.extend(text.split(',').map(|piece| Node {
                place: item.place.clone(),
                value: Value::Text(piece.to_owned()),
            })),
            None => parted.push(item.clone()),
        }
    }

    let times: Result<Vec<f64>> = parted.iter().map(|node| reader.moment(node)).collect();
    if !times.is_ok_and(|times| times.is_sorted_by(|a, b| a < b)) {
        return items.to_vec();
    }

    // No decimal ends in a zero, or has a second mark.
    let is_decimal =
        |text: &String| !text.ends_with('0') && text.replacen(',', ".", 1).parse::<f64>().is_ok();
    if !texts.iter().all(is_decimal) {
        return parted;
    }

    let are_halves = texts.iter().all(|text| text.ends_with(",5"));
    let chosen = if are_halves { items.to_vec() } else { parted };
    let doubt = msg!(
        "warning.list_two_ways",
        text = &texts[0],
        count = chosen.len()
    );
    reader.formulas.warnings.push(list.place.warning(doubt));
    chosen
}
