//! What an office does on a signal, and the targets that it reports against.

use crate::base::{
    diagnostic::Result,
    text::{Label, msg},
    yaml::Node,
};

/// The usual steps at each level of signal.
#[derive(Clone, Debug)]
pub struct Steps {
    pub act: Vec<Label>,
    pub watch: Vec<Label>,
}

impl Steps {
    pub(super) fn read(node: &Node) -> Result<Self> {
        node.only(&["act", "watch"])?;
        let list =
            |key| -> Result<Vec<Label>> { node.items_of(key).iter().map(Node::label).collect() };
        Ok(Self {
            act: list("act")?,
            watch: list("watch")?,
        })
    }
}

/// What a year's figures should stay under.
#[derive(Clone, Debug)]
pub struct Targets {
    /// Whose targets they are.
    pub label: Option<Label>,
    /// Cases per 100,000 people.
    pub incidence: Option<f64>,
    /// Deaths per case.
    pub fatality: Option<f64>,
}

impl Targets {
    /// `number` reads the positive number under one of the node's keys.
    pub(super) fn read(node: &Node, number: fn(&Node, &str) -> Result<f64>) -> Result<Self> {
        node.only(&["label", "incidence", "fatality"])?;

        let fatality = node.optional("fatality", |own| match number(node, "fatality")? {
            share if share < 1.0 => Ok(share),
            value => {
                let cause = msg!("error.not_a_chance", value = value);
                Err(own.place.error(cause, msg!("hint.not_a_chance")))
            }
        })?;
        Ok(Self {
            label: node.optional("label", Node::label)?,
            incidence: node.optional("incidence", |_| number(node, "incidence"))?,
            fatality,
        })
    }
}
