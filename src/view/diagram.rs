//! The layout of a flow diagram: one row for each population, with flows numbered as in the table of flows.

use serde::Serialize;

use super::Math;
use crate::model::{Compartment, Model};

/// More boxes than these cannot be read on a page.
const ROW_LIMIT: usize = 4;
const COLUMN_LIMIT: usize = 14;

#[derive(Clone, Debug, Serialize)]
pub struct Diagram {
    pub caption: String,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub boxes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Node {
    pub name: Math,
    pub infected: bool,
}

/// The ends are positions in the row; a missing one is a birth or a death.
#[derive(Clone, Debug, Serialize)]
pub struct Arrow {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub label: String,
    pub infection: bool,
}

/// The rows that fit, and whether they are the whole model.
pub fn rows(model: &Model) -> (Vec<Row>, bool) {
    let populations = model.populations();
    let row = |members: &Vec<Compartment>| {
        let column = |end: Option<Compartment>| {
            end.and_then(|compartment| members.iter().position(|member| *member == compartment))
        };
        let mut arrows: Vec<Arrow> = Vec::new();
        for (index, flow) in model
            .flows
            .iter()
            .enumerate()
            .filter(|(_, flow)| column(flow.from.or(flow.to)).is_some())
        {
            let (from, to, number) = (column(flow.from), column(flow.to), index + 1);
            match arrows
                .iter_mut()
                .find(|arrow| (arrow.from, arrow.to) == (from, to))
            {
                Some(twin) => twin.label += &format!(", {number}"),
                None => arrows.push(Arrow {
                    from,
                    to,
                    label: number.to_string(),
                    infection: flow.is_new_infection,
                }),
            }
        }
        Row {
            boxes: members
                .iter()
                .map(|member| Node {
                    name: Math::name(&model.names[*member]),
                    infected: model.is_infected(*member),
                })
                .collect(),
            arrows,
        }
    };
    let rows: Vec<Row> = populations
        .iter()
        .filter(|members| members.len() <= COLUMN_LIMIT)
        .take(ROW_LIMIT)
        .map(row)
        .collect();
    let is_whole = rows.len() == populations.len();
    (rows, is_whole)
}
