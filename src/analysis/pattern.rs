//! Sparse Jacobians.
//!
//! The tape shows which compartments each rate of change reads. Compartments that no rate reads
//! together get the same colour, and can be differentiated along one direction (Curtis, Powell and
//! Reid, 1974). So 500 districts that each meet a few neighbours need no more passes than five.

use std::{collections::HashMap, ops::Range};

use super::{
    linear::{DIRECTIONS, Slopes},
    lumps::Lumps,
    sparse::{Element, Sparse},
};
use crate::{
    expr::tape::{Register, Stage},
    model::{Compartment, Evaluator, Form, System},
};

/// A set of up to 128 compartments or colours, with a bit for each.
type Bits = u128;

/// The members that such a set has room for.
const BITS: usize = Bits::BITS as usize;

/// One of a compartment's rates, such as its rate of change or its new infections.
pub type Rate = fn(&Evaluator<'_, Slopes>, Compartment) -> Slopes;

/// Which entries of a model's Jacobian can differ from zero.
#[derive(Debug, Default)]
pub struct Pattern {
    /// For each compartment, those that any of its rates reads, and itself, in rising order.
    reads: Vec<Vec<Compartment>>,
    /// Each compartment's colour.
    colours: Vec<usize>,
}

impl Pattern {
    /// A compartment that stands for one of the `lumps` reads all that its members do.
    pub fn new(system: &System, lumps: &Lumps) -> Self {
        let reads = reads(system, &rate_registers(system, lumps));
        let colours = colours(&reads);
        Self { reads, colours }
    }

    /// The derivatives of the `compartments`' rates of change, with respect to each of them.
    pub fn jacobian(
        &self,
        rates: &Evaluator<'_>,
        state: &[f64],
        compartments: &[Compartment],
    ) -> Sparse {
        let plan = self.plan(compartments, compartments);
        let [jacobian] = plan.slopes(&mut rates.lift(), state, compartments, [rate_of_change]);
        jacobian
    }

    /// How to differentiate the rates of the `rows` with respect to the `columns`.
    pub fn plan(&self, rows: &[Compartment], columns: &[Compartment]) -> Plan {
        let size = self.reads.len();
        let mut places = vec![None; size];
        let mut directions = vec![None; size];

        // Only the colours that the columns have get a direction.
        let mut of_colour = vec![None; size];
        let mut count = 0;
        for (place, &column) in columns.iter().enumerate() {
            places[column] = Some(place);
            directions[column] = Some(*of_colour[self.colours[column]].get_or_insert_with(|| {
                count += 1;
                count - 1
            }));
        }

        let element = |&read: &Compartment| Some(Element::new(places[read]?, 0.0));
        let row = |&at: &Compartment| self.reads[at].iter().filter_map(element);
        Plan {
            blank: Sparse::from_rows(columns.len(), rows.iter().map(row)),
            columns: columns.iter().filter_map(|&at| directions[at]).collect(),
            directions,
            count,
        }
    }
}

/// The passes over the tape that fill one matrix of derivatives.
pub struct Plan {
    /// The matrix with all its entries still zero.
    pub blank: Sparse,
    /// The direction of each of the matrix's columns.
    columns: Vec<usize>,
    /// The same by compartment. `None` for one that stands still.
    directions: Vec<Option<usize>>,
    /// How many directions there are in all passes together.
    count: usize,
}

impl Plan {
    /// The passes by their numbers.
    pub fn passes(&self) -> Range<usize> {
        0..self.count.div_ceil(DIRECTIONS)
    }

    /// The state with the columns of one pass moving.
    ///
    /// `speed` gives how fast, from the compartment's value. A speed of 1 yields plain derivatives,
    /// and the value itself yields derivatives with respect to its logarithm.
    pub fn seeded(
        &self,
        pass: usize,
        state: &[f64],
        speed: impl Fn(f64) -> f64,
    ) -> impl Iterator<Item = Slopes> {
        let compartments = state.iter().zip(&self.directions);
        compartments.map(move |(&value, direction)| {
            let mut slopes = [0.0; DIRECTIONS];
            if let Some(direction) = direction.filter(|own| own / DIRECTIONS == pass) {
                slopes[direction % DIRECTIONS] = speed(value);
            }
            Slopes { value, slopes }
        })
    }

    /// Copies the slopes of one pass into the matrix. `rate` gives the value of each row.
    pub fn record(&self, pass: usize, matrix: &mut Sparse, rate: impl Fn(usize) -> Slopes) {
        for row in 0..matrix.height() {
            let slopes = rate(row).slopes;
            for element in matrix.row_mut(row) {
                let direction = self.columns[element.column];
                if direction / DIRECTIONS == pass {
                    element.value = slopes[direction % DIRECTIONS];
                }
            }
        }
    }

    /// The matrix of slopes for each of some `kinds` of rate, whose rows belong to the
    /// compartments `rows`.
    pub fn slopes<const N: usize>(
        &self,
        rates: &mut Evaluator<'_, Slopes>,
        state: &[f64],
        rows: &[Compartment],
        kinds: [Rate; N],
    ) -> [Sparse; N] {
        let mut matrices = kinds.map(|_| self.blank.clone());
        for pass in self.passes() {
            rates.load(self.seeded(pass, state, |_| 1.0));
            for (matrix, rate) in matrices.iter_mut().zip(kinds) {
                self.record(pass, matrix, |row| rate(rates, rows[row]));
            }
        }
        matrices
    }
}

/// A compartment's rate of change.
pub fn rate_of_change(rates: &Evaluator<'_, Slopes>, compartment: Compartment) -> Slopes {
    rates.derivative(compartment)
}

/// For each compartment, registers that read all that its rates do.
fn rate_registers(system: &System, lumps: &Lumps) -> Vec<Vec<Register>> {
    let model = &system.model;
    let mut registers = Vec::new();
    for at in 0..model.size() {
        let mut own = vec![system.states[at], system.derivatives[at]];
        own.extend(lumps.led_by(at).iter().map(|&at| system.derivatives[at]));
        registers.push(own);
    }

    // New infections that were typed apart from the equations may name more than those do.
    if model.form == Form::Equations {
        let defined = model.definitions.iter().map(|own| &own.name);
        let mut named: HashMap<_, _> = defined.zip(&system.definitions).collect();
        named.extend(model.names.iter().zip(&system.states));

        for &at in &model.infected {
            let names = model.new_infections[at].names().into_iter();
            registers[at].extend(names.filter_map(|name| named.get(name).copied()));
        }
    }
    registers
}

/// The compartments that each list of registers reads, directly or not.
fn reads(system: &System, registers: &[Vec<Register>]) -> Vec<Vec<Compartment>> {
    let mut reads = vec![Vec::new(); registers.len()];
    let mut sets: Vec<Bits> = vec![0; system.tape.registers().len()];

    // Each pass over the tape follows one batch of compartments.
    for (batch, states) in system.states.chunks(BITS).enumerate() {
        sets.fill(0);
        for (bit, state) in states.iter().enumerate() {
            sets[state.index()] = 1 << bit;
        }
        for step in system.tape.code(Stage::State) {
            sets[step.out.index()] = sets[step.a.index()] | sets[step.b.index()];
        }

        for (read, registers) in reads.iter_mut().zip(registers) {
            let mut set = registers.iter().fold(0, |all, at| all | sets[at.index()]);
            while set != 0 {
                read.push(batch * BITS + set.trailing_zeros() as usize);
                set &= set - 1;
            }
        }
    }
    reads
}

/// Gives each compartment the first colour that none of its readers has met yet.
fn colours(reads: &[Vec<Compartment>]) -> Vec<usize> {
    let mut readers = vec![Vec::new(); reads.len()];
    for (reader, read) in reads.iter().enumerate() {
        for &at in read {
            readers[at].push(reader);
        }
    }

    // For each batch of colours, those that each reader has met.
    let mut met: Vec<Vec<Bits>> = Vec::new();
    let mut colours = Vec::new();
    for readers in &readers {
        let taken = |batch: &Vec<Bits>| readers.iter().fold(0, |all, &at| all | batch[at]);
        let with_room = met.iter().position(|batch| taken(batch) != Bits::MAX);
        let batch = with_room.unwrap_or_else(|| {
            met.push(vec![0; reads.len()]);
            met.len() - 1
        });

        let bit = taken(&met[batch]).trailing_ones() as usize;
        for &reader in readers {
            met[batch][reader] |= 1 << bit;
        }
        colours.push(batch * BITS + bit);
    }
    colours
}
