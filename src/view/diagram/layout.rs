//! Which boxes and arrows a model's diagram has, population by population.

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use serde::Serialize;

use super::{
    parts::{Arrow, Node},
    plan::Plan,
};
use crate::{
    model::{Flow, Host, Model, strata::IndexedForm},
    view::math::Math,
};

/// More populations than this cannot be read on a page.
const ROW_LIMIT: usize = 4;

/// Nor can a population of more boxes than this.
const BOX_LIMIT: usize = 30;

/// A single row of more boxes than this must be shrunk to fit a page.
const BOXES_IN_A_LINE: usize = 7;

/// In a single row, more arches than this are hard to tell apart.
const ARCHES_IN_A_LINE: usize = 2;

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
    /// Whether a page should follow the plan. All rows of a diagram agree on that.
    pub dense: bool,
    /// `None` where the arrows are too many to find their ways.
    pub plan: Option<Plan>,
}

impl Row {
    fn is_tangled(&self) -> bool {
        let ends = self.arrows.iter().filter_map(Arrow::ends);
        let arches = ends.filter(|(from, to)| from + 1 != *to).count();

        self.boxes.len() > BOXES_IN_A_LINE
            || arches > ARCHES_IN_A_LINE
            || self.arrows.iter().any(Arrow::is_loop)
    }
}

/// As much of a model as fits in a diagram.
#[derive(Clone, Debug)]
pub struct Layout {
    pub rows: Vec<Row>,
    /// Whether every population has its row.
    pub is_whole: bool,
}

impl Layout {
    /// Lays out the first few populations that are small enough. `form` is the model as written.
    pub fn of(model: &Model, form: &IndexedForm) -> Self {
        let graph = Graph::new(model, form);
        let populations = graph.populations();

        let mut rows: Vec<Row> = populations
            .iter()
            .filter(|members| members.len() <= BOX_LIMIT)
            .take(ROW_LIMIT)
            .map(|members| graph.row(members))
            .collect();

        let is_dense = rows.iter().any(Row::is_tangled);
        for row in &mut rows {
            row.dense = is_dense;
        }

        Self {
            is_whole: rows.len() == populations.len(),
            rows,
        }
    }
}

/// A model with one box for all levels of a compartment. A box is known by its place in the form.
struct Graph<'a> {
    model: &'a Model,
    form: &'a IndexedForm,
    /// The box of each of the flat model's compartments.
    box_of: Vec<usize>,
}

impl<'a> Graph<'a> {
    fn new(model: &'a Model, form: &'a IndexedForm) -> Self {
        let mut box_of = vec![0; model.size()];
        for (at, family) in form.compartments.iter().enumerate() {
            for &member in &family.members {
                box_of[member] = at;
            }
        }
        Self {
            model,
            form,
            box_of,
        }
    }

    /// The groups of boxes between which individuals move.
    fn populations(&self) -> Vec<Vec<usize>> {
        let count = self.form.compartments.len();
        let mut links = UnionFind::new(count);
        for members in self.model.populations() {
            for pair in members.windows(2) {
                links.union(self.box_of[pair[0]], self.box_of[pair[1]]);
            }
        }

        // Mosquitoes that come out of a delay have no flow from those that went in.
        let mosquitoes =
            (0..self.model.size()).filter(|&at| self.model.hosts[at] == Host::Mosquito);
        let mosquitoes: Vec<usize> = mosquitoes.collect();
        for pair in mosquitoes.windows(2) {
            let mut flows = self
                .model
                .inflows(pair[1])
                .chain(self.model.outflows(pair[1]));
            if flows.all(|flow| flow.from.is_none() || flow.to.is_none()) {
                links.union(self.box_of[pair[0]], self.box_of[pair[1]]);
            }
        }

        let mut populations: IndexMap<usize, Vec<usize>> = IndexMap::new();
        for at in 0..count {
            populations.entry(links.find_mut(at)).or_default().push(at);
        }
        populations.into_values().collect()
    }

    fn row(&self, members: &[usize]) -> Row {
        let boxes: Vec<Node> = members.iter().map(|&at| self.node(at)).collect();
        let arrows = self.arrows(members);
        Row {
            plan: Plan::new(&boxes, &arrows),
            dense: false,
            boxes,
            arrows,
        }
    }

    fn node(&self, at: usize) -> Node {
        let family = &self.form.compartments[at];
        let mut members = family.members.iter();
        Node {
            name: Math::name(&family.name.to_string()),
            infected: members.any(|&member| self.model.is_infected(member)),
        }
    }

    /// One flow for each that was written, with its number in the table. Where only equations were
    /// written, with indices, there is no table: all the flows read off them have no number.
    fn flows(&self) -> Vec<(&'a Flow, Option<usize>)> {
        if self.form.flows.is_empty() {
            return self.model.flows.iter().map(|flow| (flow, None)).collect();
        }

        let numbered = self.form.flows.iter().zip(1..);
        numbered
            .filter_map(|(written, number)| {
                let first = *written.members.first()?;
                Some((&self.model.flows[first], Some(number)))
            })
            .collect()
    }

    /// The arrows of a population. Flows with the same two ends share one.
    fn arrows(&self, members: &[usize]) -> Vec<Arrow> {
        let position = |end: Option<usize>| {
            let own = self.box_of[end?];
            members.iter().position(|member| *member == own)
        };

        let mut arrows: Vec<Arrow> = Vec::new();
        for (flow, number) in self.flows() {
            // A flow belongs to the population that it leaves, and a birth to the one it enters.
            if position(flow.from.or(flow.to)).is_none() {
                continue;
            }

            let from = position(flow.from);
            let to = position(flow.to);
            let twin = arrows
                .iter_mut()
                .find(|arrow| arrow.from == from && arrow.to == to);

            match (twin, number) {
                (Some(twin), Some(number)) => twin.label += &format!(", {number}"),
                (Some(_), None) => {}
                (None, _) => arrows.push(Arrow {
                    from,
                    to,
                    label: number.map(|number| number.to_string()).unwrap_or_default(),
                    infection: flow.is_new_infection,
                }),
            }
        }
        arrows
    }
}
