//! Taking a graph apart.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

/// The sets of places that all lead to each other along the links: the strongly connected
/// components. Each is sorted, and they come in the order of their first.
pub fn strong_components(
    size: usize,
    links: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = (0..size).map(|_| graph.add_node(())).collect();
    for (from, to) in links {
        graph.add_edge(nodes[from], nodes[to], ());
    }

    let mut components = Vec::new();
    for nodes in kosaraju_scc(&graph) {
        let mut component: Vec<usize> = nodes.iter().map(|node| node.index()).collect();
        component.sort_unstable();
        components.push(component);
    }
    components.sort();
    components
}

/// The same for a square matrix, given which of its entries are not zero.
pub fn irreducible_blocks(
    size: usize,
    is_linked: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<usize>> {
    let places = (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    strong_components(size, places.filter(|&(row, column)| is_linked(row, column)))
}
