//! What a scenario takes from its case file before anything else is read: its calendar under
//! `--data`, the time `now`, and a parameter whose value is `population`.

use jiff::civil::Date;

use crate::{
    base::{
        diagnostic::Result,
        files::Origin,
        text::msg,
        yaml::{Entry, Node, Value},
    },
    cases::{Dataset, Interval},
    expr::print,
    scenario::{
        DataSource, FitPlan, Override,
        overrides::{DATA_FILE, DATA_FLAGS, DATA_PEOPLE, overridden},
    },
};

/// In an action's times and in `time.end`, the end of the data.
pub const NOW: &str = "now";

/// As a parameter's whole value, the population of the data.
const POPULATION: &str = "population";

/// Of a file that is given, only the last so many years are run: transmission long ago says little
/// about today's.
const YEARS_OF_MONTHS: usize = 10;
const YEARS_OF_WEEKS: usize = 5;

/// A scenario's place in the real world.
#[derive(Default)]
pub struct Anchor {
    /// `None` unless it was needed so early.
    pub data: Option<DataSource>,
    /// The day after the last period, if the scenario speaks of it or the file was given.
    pub now: Option<Date>,
}

/// Writes into the scenario's tree what it takes from its case file.
pub fn cast(root: &mut Node, origin: &Origin, overrides: &[Override]) -> Result<Anchor> {
    let has_parameter = |name: &str| {
        root.get("parameters")
            .is_some_and(|own| own.get(name).is_some())
    };
    let wants_now = !has_parameter(NOW) && times_of(root).any(|own| mentions(own, NOW));
    let wants_population = !has_parameter(POPULATION) && population_entries(root).next().is_some();

    let mut source = match (overridden(overrides, DATA_FILE), root.get("data")) {
        (Some(file), _) => {
            let flags = overridden(overrides, DATA_FLAGS);
            DataSource::given(file.text()?, flags.as_ref().map_or(Ok(""), Node::text)?)?
        }
        (None, Some(node)) if wants_now || wants_population => DataSource::written(node, origin)?,
        _ => return Ok(Anchor::default()),
    };
    let data = source.read_now()?;

    let time = root.require("time")?;
    if source.flags().is_some() || time.get("start").is_none() {
        set(
            entry_in(root, "time"),
            "start",
            first_day(&data).to_string(),
        );
    }
    if source.flags().is_some() {
        forget_results(root);
    }
    if wants_population {
        give_population(root, &data, &source, overrides)?;
    }

    let end = data.timeline.period(data.timeline.periods.len()).start;
    Ok(Anchor {
        now: (wants_now || source.flags().is_some()).then_some(end),
        data: Some(source),
    })
}

/// The parts of a scenario in which `now` may stand.
fn times_of(root: &Node) -> impl Iterator<Item = &Node> {
    let strategies = root.entries_of("strategies").unwrap_or_default().iter();
    let actions = strategies.flat_map(|own| own.node.items_of("actions"));
    let times = actions.flat_map(|action| ["from", "until", "at"].map(|key| action.items_of(key)));

    let ends = [("time", "end"), ("control", "until")];
    times.flatten().chain(
        ends.into_iter()
            .filter_map(|(part, key)| root.get(part)?.get(key)),
    )
}

/// Whether a name stands in a node's text.
pub fn mentions(node: &Node, name: &str) -> bool {
    let is_gap = |letter: char| !letter.is_alphanumeric() && letter != '_';
    node.text()
        .is_ok_and(|text| text.split(is_gap).any(|word| word == name))
}

/// The parameters whose value is `population`.
fn population_entries(root: &Node) -> impl Iterator<Item = &Entry> {
    let entries = root.entries_of("parameters").unwrap_or_default().iter();
    entries.filter(|entry| {
        let value = entry.node.get("value").unwrap_or(&entry.node);
        value.text().is_ok_and(|text| text.trim() == POPULATION)
    })
}

fn give_population(
    root: &mut Node,
    data: &Dataset,
    source: &DataSource,
    overrides: &[Override],
) -> Result<()> {
    let typed = overridden(overrides, DATA_PEOPLE);
    let known = match &typed {
        Some(node) => Some(node.text()?.to_owned()),
        None => data.sum.population.map(print::number),
    };

    let names: Vec<String> = population_entries(root)
        .map(|entry| entry.key.clone())
        .collect();
    for name in names {
        // What the user has set takes the place of any value.
        let is_set = overridden(overrides, &name).is_some();
        let value = known
            .clone()
            .or(is_set.then(|| "1".to_owned()))
            .ok_or_else(|| {
                let message = msg!(
                    "error.population_needed",
                    name = &name,
                    file = source.file.to_string()
                );
                source
                    .place
                    .error(message, msg!("hint.population_needed", name = &name))
            })?;

        let node = entry_in(entry_in(root, "parameters"), &name);
        if node.is_map() {
            set(node, "value", value);
        } else {
            node.value = Value::Text(value);
        }
    }
    Ok(())
}

/// The first day of the periods that are run.
fn first_day(data: &Dataset) -> Date {
    let timeline = &data.timeline;
    let years = match timeline.interval {
        Interval::Day | Interval::Week => YEARS_OF_WEEKS,
        Interval::Month => YEARS_OF_MONTHS,
        Interval::Quarter | Interval::Year => usize::MAX,
    };

    let kept = years.saturating_mul(timeline.interval.per_year());
    let first = timeline.periods.len().saturating_sub(kept);
    let counted = (first..timeline.periods.len()).find(|&at| data.sum.cases[at].is_some());
    timeline.periods[counted.unwrap_or(first)].start
}

/// A saved fit belongs to the scenario's own counts.
fn forget_results(root: &mut Node) {
    if root.get("fit").is_some()
        && let Value::Map(entries) = &mut entry_in(root, "fit").value
    {
        entries.retain(|entry| !FitPlan::RESULT_KEYS.contains(&entry.key.as_str()));
    }
}

/// The node under a key, which is added if a map lacks it. Anything but a map gives itself, and is
/// refused when it is read.
fn entry_in<'a>(node: &'a mut Node, key: &str) -> &'a mut Node {
    if !node.is_map() {
        return node;
    }

    let place = node.place.clone();
    let Value::Map(entries) = &mut node.value else {
        unreachable!("the node is a map");
    };
    let at = entries
        .iter()
        .position(|entry| entry.key == key)
        .unwrap_or(entries.len());
    if at == entries.len() {
        entries.push(Entry {
            key: key.to_owned(),
            place: place.clone(),
            node: Node {
                place,
                value: Value::Empty,
            },
        });
    }
    &mut entries[at].node
}

fn set(map: &mut Node, key: &str, text: String) {
    entry_in(map, key).value = Value::Text(text);
}
