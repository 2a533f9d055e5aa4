//! The sets of compartments that can be positive together at an equilibrium while the rest are empty.

use super::space::Space;
use crate::{
    expr::scalar::Balance,
    model::{Compartment, Evaluator},
};

/// Whether each compartment is positive.
pub type Face = Vec<bool>;

pub fn members(face: &Face) -> Vec<Compartment> {
    (0..face.len())
        .filter(|compartment| face[*compartment])
        .collect()
}

pub struct Faces<'a> {
    space: &'a Space,
    balances: Evaluator<'a, Balance<f64>>,
}

impl<'a> Faces<'a> {
    pub fn new(rates: &Evaluator<'a>, space: &'a Space) -> Self {
        Self {
            space,
            balances: rates.lift(),
        }
    }

    /// Whether each compartment gains, and whether it loses, somewhere on the face.
    fn traffic(&mut self, face: &Face) -> Vec<(bool, bool)> {
        let mut traffic = vec![(false, false); face.len()];
        // Several sizes, because a rate written with max or min may be zero at some.
        for share in [1e-6, 0.03, 3.0] {
            let value = |compartment: usize| {
                if face[compartment] {
                    share
                        * self.space.scales[compartment]
                        * (1.0 + 0.5 * (compartment as f64).sin())
                } else {
                    0.0
                }
            };
            self.balances
                .load((0..face.len()).map(value).map(Balance::of));
            for compartment in self.space.active.iter().copied() {
                let Balance { gains, losses } = self.balances.derivative(compartment);
                let (gaining, losing) = &mut traffic[compartment];
                *gaining |= if face[compartment] {
                    gains > 0.0
                } else {
                    gains - losses > 1e-12 * gains
                };
                *losing |= losses > 0.0;
            }
        }
        traffic
    }

    fn repeat(&mut self, mut face: Face, rule: impl Fn(bool, (bool, bool)) -> bool) -> Face {
        loop {
            let next: Face = face
                .iter()
                .zip(self.traffic(&face))
                .map(|(member, traffic)| rule(*member, traffic))
                .collect();
            if next == face {
                return face;
            }
            face = next;
        }
    }

    /// Drops the members that only lose.
    fn drained(&mut self, face: Face) -> Face {
        self.repeat(face, |member, (gains, loses)| member && (gains || !loses))
    }

    /// Adds what the members feed, and drops what then only loses.
    pub fn completed(&mut self, face: Face) -> Face {
        let filled = self.repeat(face, |member, (gains, _)| member || gains);
        self.drained(filled)
    }

    /// Smallest first, and whether that is all of them. Each is reached from another by adding or removing one compartment.
    pub fn all(&mut self, limit: usize) -> (Vec<Face>, bool) {
        let size = self.space.scales.len();
        let mut faces = vec![
            self.completed(
                (0..size)
                    .map(|compartment| self.space.active.contains(&compartment))
                    .collect(),
            ),
            self.completed(vec![false; size]),
        ];
        faces.dedup();
        let mut next = 0;
        while next < faces.len() && faces.len() <= limit {
            for compartment in self.space.active.iter().copied() {
                let mut face = faces[next].clone();
                face[compartment] = !face[compartment];
                let face = if face[compartment] {
                    face
                } else {
                    self.drained(face)
                };
                let face = self.completed(face);
                if !faces.contains(&face) {
                    faces.push(face);
                }
            }
            next += 1;
        }
        let is_complete = faces.len() <= limit;
        faces.truncate(limit);
        faces.sort_by_key(|face| face.iter().filter(|member| **member).count());
        (faces, is_complete)
    }
}
