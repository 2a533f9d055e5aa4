//! The layout of a flow diagram.
//!
//! Each population has a row of boxes, and the arrows are numbered as in the table of flows.

use serde::Serialize;

use super::math::Math;
use crate::model::{Compartment, Model};

/// More rows than this cannot be read on a page.
const ROW_LIMIT: usize = 4;

/// More boxes in a row than this cannot be read on a page.
const COLUMN_LIMIT: usize = 14;

/// A flow diagram, as a Typst template reads it.
#[derive(Clone, Debug, Serialize)]
pub struct Diagram {
    pub caption: String,
    pub rows: Vec<Row>,
}

/// One population, such as the people or the mosquitoes.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub boxes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

/// The box of a compartment.
#[derive(Clone, Debug, Serialize)]
pub struct Node {
    pub name: Math,
    /// Whether those in the compartment carry the infection.
    pub infected: bool,
}

/// All the flows from one box to another.
#[derive(Clone, Debug, Serialize)]
pub struct Arrow {
    /// A position in the row, or `None` for a birth.
    pub from: Option<usize>,
    /// A position in the row, or `None` for a death.
    pub to: Option<usize>,
    /// The numbers of the flows, such as `2, 5`.
    pub label: String,
    /// Whether the first of the flows is a new infection.
    pub infection: bool,
}

/// As much of a model as fits in a diagram.
#[derive(Clone, Debug)]
pub struct Layout {
    pub rows: Vec<Row>,
    /// Whether every population has its row.
    pub is_whole: bool,
}

impl Layout {
    /// Lays out the first few populations that are short enough for a row.
    pub fn of(model: &Model) -> Self {
        let populations = model.populations();
        let rows: Vec<Row> = populations
            .iter()
            .filter(|members| members.len() <= COLUMN_LIMIT)
            .take(ROW_LIMIT)
            .map(|members| Row {
                boxes: boxes(model, members),
                arrows: arrows(model, members),
            })
            .collect();

        Self {
            is_whole: rows.len() == populations.len(),
            rows,
        }
    }
}

/// A box for each compartment of a population.
fn boxes(model: &Model, members: &[Compartment]) -> Vec<Node> {
    members
        .iter()
        .map(|member| Node {
            name: Math::name(&model.names[*member]),
            infected: model.is_infected(*member),
        })
        .collect()
}

/// The arrows of a population. Flows with the same two ends share one.
fn arrows(model: &Model, members: &[Compartment]) -> Vec<Arrow> {
    let mut arrows: Vec<Arrow> = Vec::new();

    for (index, flow) in model.flows.iter().enumerate() {
        // A flow belongs to the population that it leaves, and a birth to the one that it enters.
        if position(members, flow.from.or(flow.to)).is_none() {
            continue;
        }

        let from = position(members, flow.from);
        let to = position(members, flow.to);
        let number = index + 1;

        let twin = arrows
            .iter_mut()
            .find(|arrow| arrow.from == from && arrow.to == to);
        match twin {
            Some(twin) => twin.label += &format!(", {number}"),
            None => arrows.push(Arrow {
                from,
                to,
                label: number.to_string(),
                infection: flow.is_new_infection,
            }),
        }
    }
    arrows
}

/// Where one end of a flow stands in a row, if it does.
fn position(members: &[Compartment], end: Option<Compartment>) -> Option<usize> {
    let compartment = end?;
    members.iter().position(|member| *member == compartment)
}
