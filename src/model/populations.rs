//! Which compartments belong together, and which of them hold people.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;
use serde::Serialize;

use super::{Compartment, Form, Model};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Host {
    Human,
    Mosquito,
    /// Not people, in a model that does not list its mosquitoes.
    Other,
}

/// Unless the model lists its mosquitoes, people are those linked by flows to a case,
/// or failing that to the first infected compartment.
pub fn hosts(model: &Model, mosquitoes: Option<&[Compartment]>) -> Vec<Host> {
    if let Some(mosquitoes) = mosquitoes {
        return (0..model.size())
            .map(|compartment| {
                if mosquitoes.contains(&compartment) {
                    Host::Mosquito
                } else {
                    Host::Human
                }
            })
            .collect();
    }
    let mut people: Vec<Compartment> = model
        .flows
        .iter()
        .filter(|flow| flow.is_case)
        .filter_map(|flow| flow.to.or(flow.from))
        .collect();
    if people.is_empty() {
        people.push(model.infected.first().copied().unwrap_or(0));
    }
    let mut hosts = vec![Host::Other; model.size()];
    for population in model
        .populations()
        .iter()
        .filter(|population| population.iter().any(|member| people.contains(member)))
    {
        population
            .iter()
            .for_each(|member| hosts[*member] = Host::Human);
    }
    hosts
}

impl Model {
    /// As the model lists them, or else the compartments of people that nobody leaves and that are named for death.
    pub fn deaths(&self) -> Vec<Compartment> {
        let says_death = |text: &str| {
            ["dead", "death", "died", "mati", "meninggal"]
                .iter()
                .any(|word| text.to_lowercase().contains(word))
        };
        let is_deaths = |at: &Compartment| {
            let (name, mut inflows) = (
                &self.names[*at],
                self.flows.iter().filter(|flow| flow.to == Some(*at)),
            );
            let is_named = name
                .trim_end_matches(|c: char| c.is_ascii_digit())
                .split('_')
                .next()
                == Some("D")
                || says_death(name);
            let is_final = self.hosts[*at] == Host::Human
                && !self.is_infected(*at)
                && self.flows.iter().all(|flow| flow.from != Some(*at));
            is_final
                && (is_named || inflows.any(|flow| flow.name.as_deref().is_some_and(says_death)))
        };
        self.listed_deaths
            .clone()
            .unwrap_or_else(|| (0..self.size()).filter(is_deaths).collect())
    }

    /// The groups of compartments between which individuals move.
    pub fn populations(&self) -> Vec<Vec<Compartment>> {
        let mut groups = UnionFind::new(self.size());
        let moves = self.flows.iter().filter_map(|flow| flow.from.zip(flow.to));
        for (from, to) in moves.chain(
            self.infected
                .iter()
                .filter_map(|infected| Some((self.infected_from(*infected)?, *infected))),
        ) {
            groups.union(from, to);
        }
        let mut populations: Vec<Vec<Compartment>> = Vec::new();
        for compartment in 0..self.size() {
            match populations
                .iter_mut()
                .find(|population| groups.equiv(population[0], compartment))
            {
                Some(population) => population.push(compartment),
                None => populations.push(vec![compartment]),
            }
        }
        populations
    }

    /// The nearest uninfected compartment upstream of an infected one.
    pub fn infected_from(&self, infected: Compartment) -> Option<Compartment> {
        let mut seen = vec![false; self.size()];
        let mut queue = VecDeque::from([infected]);
        while let Some(compartment) = queue.pop_front() {
            if !self.is_infected(compartment) {
                return Some(compartment);
            }
            // Where terms did not match, the susceptible class is the one that the new infections name.
            let named = if self.form == Form::Equations {
                self.new_infections[compartment].names()
            } else {
                Vec::new()
            };
            let named = named
                .into_iter()
                .filter_map(|name| self.position(name))
                .filter(|source| !self.is_infected(*source));
            for source in self
                .flows
                .iter()
                .filter(|flow| flow.to == Some(compartment))
                .filter_map(|flow| flow.from)
                .chain(named)
            {
                if !std::mem::replace(&mut seen[source], true) {
                    queue.push_back(source);
                }
            }
        }
        None
    }
}
