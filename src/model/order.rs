//! The order in which definitions that use each other can be computed.

use std::collections::HashMap;

use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
};

use super::Definition;
use crate::base::{
    diagnostic::{Error, Result},
    text::{listing, msg},
};

/// Indices of the definitions, each after those that it uses. A circle of them is an error.
pub fn in_order_of_use(definitions: &[&Definition]) -> Result<Vec<usize>> {
    let uses = graph_of_uses(definitions);

    // Kosaraju's algorithm gives the groups that all lead to each other, and each group after
    // those that it leads to. Without circles, each group is one definition.
    let mut order = Vec::new();
    for group in kosaraju_scc(&uses) {
        let first = group[0];
        if group.len() > 1 || uses.contains_edge(first, first) {
            return Err(circle_error(definitions, group));
        }
        order.push(first.index());
    }
    Ok(order)
}

/// A node for each definition, under its index, with an arrow to each one that it uses.
fn graph_of_uses(definitions: &[&Definition]) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();

    let mut nodes = HashMap::new();
    for definition in definitions {
        nodes.insert(&definition.name, graph.add_node(()));
    }

    for definition in definitions {
        for name in definition.formula.expr.names() {
            if let Some(&used) = nodes.get(name) {
                graph.add_edge(nodes[&definition.name], used, ());
            }
        }
    }
    graph
}

/// Names the definitions of a circle in the order in which they were written, at the first of them.
fn circle_error(definitions: &[&Definition], mut circle: Vec<NodeIndex>) -> Error {
    circle.sort();
    let names = listing(circle.iter().map(|node| &definitions[node.index()].name));

    let place = &definitions[circle[0].index()].formula.place;
    place.error(msg!("error.cycle", names = names), msg!("hint.cycle"))
}
