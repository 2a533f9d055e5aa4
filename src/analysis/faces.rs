//! The sets of compartments that can be positive together at an equilibrium while the rest are
//! empty. Each is a face of the non-negative orthant.
//!
//! Two rules leave few of the 2ⁿ faces. An empty compartment that gains would not stay empty, and
//! a positive one that only loses would not stay positive.

use super::space::Space;
use crate::{
    expr::scalar::Balance,
    model::{Compartment, Evaluator},
};

/// The shares of their populations at which a face's members are probed. There are several,
/// because a rate written with max or min may be zero at some.
const PROBES: [f64; 3] = [1e-6, 0.03, 3.0];

/// An empty compartment's gains and losses cancel if they differ by at most this share, which is
/// only rounding.
const CANCELLATION: f64 = 1e-12;

/// Whether each compartment is positive.
pub type Face = Vec<bool>;

/// The compartments that are positive on a face.
pub fn members(face: &Face) -> Vec<Compartment> {
    (0..face.len()).filter(|&at| face[at]).collect()
}

/// The face with these members, in a model of this size.
pub fn face_of(size: usize, members: impl IntoIterator<Item = Compartment>) -> Face {
    let mut face = vec![false; size];
    for member in members {
        face[member] = true;
    }
    face
}

/// The faces that can hold an equilibrium.
pub struct Candidates {
    /// The one with the fewest members first.
    pub faces: Vec<Face>,
    /// Whether that is all of them.
    pub is_complete: bool,
}

/// Finds the faces of one model by probing its rates.
pub struct Faces<'a> {
    space: &'a Space,
    balances: Evaluator<'a, Balance<f64>>,
}

/// What happens to one compartment somewhere on a face.
#[derive(Clone, Copy, Default)]
struct Traffic {
    gains: bool,
    loses: bool,
}

impl<'a> Faces<'a> {
    /// Only the space's active compartments are watched.
    pub fn new(rates: &Evaluator<'a>, space: &'a Space) -> Self {
        Self {
            space,
            balances: rates.lift(),
        }
    }

    /// At most `limit` faces. From the full and the empty one, each further face is reached by
    /// adding or removing one compartment.
    pub fn all(&mut self, limit: usize) -> Candidates {
        let space = self.space;
        let size = space.scales.len();
        let full = face_of(size, space.active.iter().copied());

        let mut faces = vec![self.completed(full), self.completed(vec![false; size])];
        faces.dedup();

        // The list is its own queue: `next` is the first face whose neighbours are not yet known.
        let mut next = 0;
        while next < faces.len() && faces.len() <= limit {
            for &compartment in &space.active {
                let neighbour = self.neighbour(faces[next].clone(), compartment);
                if !faces.contains(&neighbour) {
                    faces.push(neighbour);
                }
            }
            next += 1;
        }

        let is_complete = faces.len() <= limit;
        faces.truncate(limit);
        faces.sort_by_key(|face| face.iter().filter(|&&is_member| is_member).count());
        Candidates { faces, is_complete }
    }

    /// Adds what the members feed, and drops what then only loses.
    pub fn completed(&mut self, face: Face) -> Face {
        let filled = self.filled(face);
        self.drained(filled)
    }

    /// The face that results from adding a compartment, or from removing it if it is a member.
    fn neighbour(&mut self, mut face: Face, compartment: Compartment) -> Face {
        if face[compartment] {
            // What lived on the compartment goes first, or it might feed it again at once.
            face[compartment] = false;
            face = self.drained(face);
        } else {
            face[compartment] = true;
        }
        self.completed(face)
    }

    /// Adds the compartments that gain.
    pub fn filled(&mut self, face: Face) -> Face {
        self.repeat(face, |is_member, traffic| is_member || traffic.gains)
    }

    /// Drops the members that only lose.
    fn drained(&mut self, face: Face) -> Face {
        self.repeat(face, |is_member, traffic| {
            is_member && (traffic.gains || !traffic.loses)
        })
    }

    /// Applies a rule of membership to every compartment, until it changes nothing.
    fn repeat(&mut self, mut face: Face, rule: impl Fn(bool, Traffic) -> bool) -> Face {
        loop {
            let next: Face = face
                .iter()
                .zip(self.traffic(&face))
                .map(|(&is_member, traffic)| rule(is_member, traffic))
                .collect();

            if next == face {
                return face;
            }
            face = next;
        }
    }

    /// Whether each compartment gains, and whether it loses, at any of the probes.
    fn traffic(&mut self, face: &Face) -> Vec<Traffic> {
        let mut traffic = vec![Traffic::default(); face.len()];

        for share in PROBES {
            self.load_probe(face, share);

            for &at in &self.space.active {
                let Balance { gains, losses } = self.balances.derivative(at);
                traffic[at].loses |= losses > 0.0;

                // Any inflow can hold a member up, but an empty compartment needs a net gain.
                traffic[at].gains |= if face[at] {
                    gains > 0.0
                } else {
                    gains - losses > CANCELLATION * gains
                };
            }
        }
        traffic
    }

    /// Computes the rates with each member at about this share of its population.
    fn load_probe(&mut self, face: &Face, share: f64) {
        let scales = &self.space.scales;
        let state = (0..face.len()).map(|at| {
            if !face[at] {
                return 0.0;
            }

            // No two members are alike, so that their terms do not cancel by accident.
            let unevenness = 1.0 + 0.5 * (at as f64).sin();
            share * scales[at] * unevenness
        });
        self.balances.load(state.map(Balance::of));
    }
}
