//! Which compartments belong together, and which of them hold people.

use std::collections::{HashSet, VecDeque};

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;

use super::{Compartment, Form, Host, Model};
use crate::expr::{Expr, Function, Name, stem_of};

/// English and Indonesian words by which the name of a compartment or a flow speaks of death.
const WORDS_FOR_DEATH: [&str; 5] = ["dead", "death", "died", "mati", "meninggal"];

/// Whom each compartment holds, where the model lists its mosquitoes: all others are people.
pub fn listed_hosts(model: &Model, mosquitoes: &[Compartment]) -> Vec<Host> {
    let mut hosts = vec![Host::Human; model.size()];
    for &compartment in mosquitoes {
        hosts[compartment] = Host::Mosquito;
    }
    hosts
}

/// Whom each compartment holds, where the model does not say. People are those linked by flows to
/// a case, or failing that to the first infected compartment, at any level.
pub fn inferred_hosts(model: &Model) -> Vec<Host> {
    let cases = model.flows.iter().filter(|flow| flow.is_case);
    let mut people: Vec<Compartment> = cases.filter_map(|flow| flow.to.or(flow.from)).collect();
    if people.is_empty() {
        people.push(model.infected.first().copied().unwrap_or(0));
    }

    let family_of = |compartment: &Compartment| stem_of(&model.names[*compartment]);
    let people: HashSet<&str> = people.iter().map(family_of).collect();

    let mut hosts = vec![Host::Other; model.size()];
    for population in model.populations() {
        if population
            .iter()
            .any(|member| people.contains(family_of(member)))
        {
            for member in population {
                hosts[member] = Host::Human;
            }
        }
    }
    hosts
}

impl Model {
    /// The groups of compartments between which individuals move, in the model's order.
    pub fn populations(&self) -> Vec<Vec<Compartment>> {
        let mut links = UnionFind::new(self.size());
        for flow in &self.flows {
            if let (Some(from), Some(to)) = (flow.from, flow.to) {
                links.union(from, to);
            }
        }

        // The infected belong with those they came from, even where no flow shows it.
        for &infected in &self.infected {
            if let Some(source) = self.infected_from(infected) {
                links.union(source, infected);
            }
        }

        let mut populations: IndexMap<Compartment, Vec<Compartment>> = IndexMap::new();
        for compartment in 0..self.size() {
            let own = populations.entry(links.find_mut(compartment));
            own.or_default().push(compartment);
        }
        populations.into_values().collect()
    }

    /// The nearest uninfected compartment upstream of an infected one, by a breadth-first search.
    pub fn infected_from(&self, infected: Compartment) -> Option<Compartment> {
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([infected]);

        while let Some(compartment) = queue.pop_front() {
            if !self.is_infected(compartment) {
                return Some(compartment);
            }

            for source in self.sources(compartment) {
                if seen.insert(source) {
                    queue.push_back(source);
                }
            }
        }
        None
    }

    /// The compartments from which individuals come straight into this one.
    fn sources(&self, compartment: Compartment) -> Vec<Compartment> {
        let inflows = self.inflows(compartment);
        let mut sources: Vec<Compartment> = inflows.filter_map(|flow| flow.from).collect();

        // Where terms did not match, the susceptible class is the one that the new infections name.
        if self.form == Form::Equations {
            for name in raising_names(&self.new_infections[compartment], true) {
                if let Some(source) = self.position(name)
                    && !self.is_infected(source)
                {
                    sources.push(source);
                }
            }
        }
        sources
    }

    /// The compartments that count deaths from the disease. They are as the model lists them, or
    /// else the compartments of people that nobody leaves and that are named for death.
    pub fn deaths(&self) -> Vec<Compartment> {
        if let Some(listed) = &self.listed_deaths {
            return listed.clone();
        }

        let counts_deaths = |at| self.is_dead_end_of_people(at) && self.is_named_for_death(at);
        (0..self.size()).filter(|&at| counts_deaths(at)).collect()
    }

    /// Whether the compartment holds uninfected people, and no flow leaves it.
    fn is_dead_end_of_people(&self, compartment: Compartment) -> bool {
        self.hosts[compartment] == Host::Human
            && !self.is_infected(compartment)
            && self.outflows(compartment).next().is_none()
    }

    /// Whether the compartment's name, or that of a flow into it, speaks of death.
    fn is_named_for_death(&self, compartment: Compartment) -> bool {
        // D, D2 and D_h are the usual symbols.
        let name = stem_of(&self.names[compartment]);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if stem == "D" || stem.starts_with("D_") || speaks_of_death(name) {
            return true;
        }

        let inflows = self.inflows(compartment);
        inflows
            .filter_map(|flow| flow.name.as_deref())
            .any(speaks_of_death)
    }
}

/// The names that stand with a plus sign and above the line. So `(N - I - R) / M` gives N alone.
fn raising_names(expr: &Expr, is_positive: bool) -> Vec<&Name> {
    match expr {
        Expr::Negative(inner) => raising_names(inner, !is_positive),
        Expr::Sum(parts) | Expr::Product { over: parts, .. } => parts
            .iter()
            .flat_map(|part| raising_names(part, is_positive))
            .collect(),
        Expr::Call(Function::Delay, parts) => raising_names(&parts[0], is_positive),
        other if is_positive => other.names(),
        _ => Vec::new(),
    }
}

fn speaks_of_death(name: &str) -> bool {
    let name = name.to_lowercase();
    WORDS_FOR_DEATH.iter().any(|word| name.contains(word))
}
