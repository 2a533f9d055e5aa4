//! The slopes of rates with delays, with the present kept apart from each time in the past.

use super::{
    linear::Slopes,
    pattern::{Plan, Rate},
    space::Space,
    sparse::Sparse,
};
use crate::{
    expr::{scalar::Scalar, tape::Stage},
    model::{Compartment, Evaluator, Lag},
};

/// Two lengths of a delay that differ by less than this share are the same.
const SAME_LENGTH: f64 = 1e-6;

/// How one rate answers to what one compartment held earlier.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub row: usize,
    pub column: usize,
    /// How much earlier. It is above zero.
    pub lag: f64,
    pub value: f64,
}

/// The linear map from a course x to `present x(t) + Σ link x(t - lag)`.
#[derive(Clone, Debug)]
pub struct Lagged {
    pub present: Sparse,
    pub links: Vec<Link>,
}

impl Lagged {
    /// The longest lag, or zero without any.
    pub fn longest(&self) -> f64 {
        self.links.iter().map(|link| link.lag).fold(0.0, f64::max)
    }

    /// The matrix that is left when the delays are taken out.
    pub fn without_delays(&self) -> Sparse {
        self.present.plus(1.0, &self.gathered(|link| link.value))
    }

    /// A matrix with what `value` makes of each link, added up over the lags.
    pub fn gathered(&self, value: impl Fn(&Link) -> f64) -> Sparse {
        let links = self.links.iter();
        let entries = links.map(|link| (link.row, link.column, value(link)));
        Sparse::from_entries(self.present.width(), entries)
    }

    /// The same with a linear `change` made to the matrix of each lag, and to that of the present.
    pub fn map(&self, change: impl Fn(&Sparse) -> Sparse) -> Self {
        let mut sorted = self.links.clone();
        sorted.sort_by(|a, b| a.lag.total_cmp(&b.lag));

        let mut links = Vec::new();
        for own in sorted.chunk_by(|a, b| a.lag == b.lag) {
            let entries = own.iter().map(|link| (link.row, link.column, link.value));
            let changed = change(&Sparse::from_entries(self.present.width(), entries));
            links.extend(links_of(&changed, |_| own[0].lag));
        }

        Self {
            present: change(&self.present),
            links,
        }
    }

    /// Diagonal blocks that cannot be taken further apart at any lag.
    pub fn irreducible_blocks(&self) -> Vec<Self> {
        let sizes = self.present.map(|_, _, value| value.abs());
        let sets = sizes
            .plus(1.0, &self.gathered(|link| link.value.abs()))
            .irreducible_sets();

        // Each index's block, and its place there.
        let mut homes = vec![(0, 0); self.present.width()];
        for (block, set) in sets.iter().enumerate() {
            for (place, &index) in set.iter().enumerate() {
                homes[index] = (block, place);
            }
        }

        let presents = self.present.diagonal_blocks(&sets).into_iter();
        let mut blocks: Vec<Self> = presents
            .map(|present| Self {
                present,
                links: Vec::new(),
            })
            .collect();

        for link in &self.links {
            let (block, row) = homes[link.row];
            let (other, column) = homes[link.column];
            if block == other {
                blocks[block].links.push(Link {
                    row,
                    column,
                    ..*link
                });
            }
        }
        blocks
    }
}

/// The entries of a matrix that are not zero, with the lag of each column.
fn links_of(matrix: &Sparse, lag_of: impl Fn(usize) -> f64) -> impl Iterator<Item = Link> {
    let entries = matrix.elements().filter(|(_, own)| own.value != 0.0);

    entries.map(move |(row, own)| Link {
        row,
        column: own.column,
        lag: lag_of(own.column),
        value: own.value,
    })
}

/// Finds the slopes of some compartments' rates with respect to the same compartments. It serves a
/// model without delays too.
pub struct Differentiator<'a> {
    /// The rates, with inputs for the past if they have any.
    pub rates: Evaluator<'a, Slopes>,
    compartments: Vec<Compartment>,
    plan: Plan,
    /// Lags that read no compartment in common, and so can be differentiated together.
    batches: Vec<Vec<&'a Lag>>,
}

impl<'a> Differentiator<'a> {
    pub fn new(rates: &Evaluator<'a>, space: &Space, compartments: &[Compartment]) -> Self {
        let rates = with_past(rates).lift::<Slopes>();

        Self {
            batches: batches(&rates.system.lags, space.scales.len()),
            plan: space.pattern.plan(compartments, compartments),
            compartments: compartments.to_vec(),
            rates,
        }
    }

    /// The slopes of each of some `kinds` of rate, at the time that was set last. `before` gives
    /// what a compartment held a given time earlier.
    pub fn slopes<const N: usize>(
        &mut self,
        state: &[f64],
        before: impl Fn(Compartment, f64) -> f64,
        kinds: [Rate; N],
    ) -> [Lagged; N] {
        for lag in &self.rates.system.lags {
            let length = self.length(lag);
            for &(at, register) in &lag.states {
                self.rates
                    .put_register(register, Slopes::constant(before(at, length)));
            }
        }

        let presents = self
            .plan
            .slopes(&mut self.rates, state, &self.compartments, kinds);
        let mut all = presents.map(|present| Lagged {
            present: present.without_zeros(),
            links: Vec::new(),
        });

        for batch in self.batches.clone() {
            let mut lengths = vec![0.0; state.len()];
            for lag in &batch {
                for &(at, _) in &lag.states {
                    lengths[at] = self.length(lag);
                }
            }
            let lag_of = |column: usize| lengths[self.compartments[column]];

            let mut probe = self.rates.clone();
            for (own, matrix) in all
                .iter_mut()
                .zip(self.of_batch(&mut probe, &batch, state, kinds))
            {
                // A delay of no length is the present.
                let now =
                    matrix.map(|_, column, value| if lag_of(column) > 0.0 { 0.0 } else { value });
                own.present = own.present.plus(1.0, &now.without_zeros());
                own.links
                    .extend(links_of(&matrix, lag_of).filter(|link| link.lag > 0.0));
            }
        }
        all
    }

    /// The slopes with respect to what the lags of one batch read.
    fn of_batch<const N: usize>(
        &self,
        probe: &mut Evaluator<'a, Slopes>,
        batch: &[&Lag],
        state: &[f64],
        kinds: [Rate; N],
    ) -> [Sparse; N] {
        let mut matrices = kinds.map(|_| self.plan.blank.clone());

        for pass in self.plan.passes() {
            let seeds: Vec<Slopes> = self.plan.seeded(pass, state, |_| 1.0).collect();
            for &(at, register) in batch.iter().flat_map(|lag| &lag.states) {
                let value = probe.register(register).value;
                probe.put_register(register, Slopes { value, ..seeds[at] });
            }
            probe.load(state.iter().copied().map(Slopes::constant));

            for (matrix, rate) in matrices.iter_mut().zip(kinds) {
                self.plan
                    .record(pass, matrix, |row| rate(probe, self.compartments[row]));
            }
        }
        matrices
    }

    fn length(&self, lag: &Lag) -> f64 {
        self.rates.register(lag.length).value
    }
}

/// The same rates with inputs for what the compartments held earlier, if they read any.
pub fn with_past<'a>(rates: &Evaluator<'a>) -> Evaluator<'a> {
    match &rates.system.delayed {
        Some(delayed) if rates.system.has_delayed_compartments() => rates.moved_to(delayed),
        _ => rates.clone(),
    }
}

/// Whether each delay of a compartment is as long at both times of each pair.
pub fn lags_agree(rates: &Evaluator<'_>, pairs: impl IntoIterator<Item = (f64, f64)>) -> bool {
    let mut first = with_past(rates);
    let system = first.system;
    let varies =
        |lag: &&Lag| !lag.states.is_empty() && system.tape.stage(lag.length) == Stage::Time;
    let lags: Vec<&Lag> = system.lags.iter().filter(varies).collect();
    if lags.is_empty() {
        return true;
    }

    let mut second = first.clone();
    pairs.into_iter().all(|(early, late)| {
        first.set_time(early);
        second.set_time(late);

        lags.iter().all(|lag| {
            let length = first.register(lag.length);
            (second.register(lag.length) - length).abs() <= SAME_LENGTH * length
        })
    })
}

/// Puts each lag that reads a compartment in a batch that reads none of the same.
fn batches(lags: &[Lag], size: usize) -> Vec<Vec<&Lag>> {
    let mut batches: Vec<Vec<&Lag>> = Vec::new();

    // For each compartment, the first batch from which on none reads it.
    let mut free_from = vec![0; size];

    for lag in lags {
        let Some(batch) = lag.states.iter().map(|&(at, _)| free_from[at]).max() else {
            continue;
        };
        if batch == batches.len() {
            batches.push(Vec::new());
        }

        batches[batch].push(lag);
        for &(at, _) in &lag.states {
            free_from[at] = batch + 1;
        }
    }
    batches
}
