//! The search for all non-negative equilibria: Newton's method from many starts on each face.
//! A large model has too many faces, and only the state that `continuation` leads to is sought.
//!
//! It is a search, not a proof. Where it knows that its list is not the whole truth, it says so.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{
    continuation::released,
    disease_free::{is_at_rest, without_infection},
    faces::{Faces, face_of, members},
    newton::Newton,
    sides::sides,
    space::{Space, population_sizes, without},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    model::{Compartment, Evaluator},
};

/// Two values within this share of each other belong to the same equilibrium.
const SAME: f64 = 1e-5;

/// Less than this share of a population cannot be told from nobody.
const VANISHED: f64 = 1e-11;

/// A compartment at more than this many times its population has run off towards infinity.
const ESCAPED: f64 = 1e9;

/// The infected compartments' share of their population in the first starts, as powers of ten.
const INFECTED_LEVELS: [f64; 8] = [-3.0, -1.0, -5.0, -2.0, -4.0, -0.5, -7.0, -1.5];

/// The same for the other compartments. These are taken in turn, over and again.
const UNINFECTED_LEVELS: [f64; 4] = [-0.3, -1.0, 0.0, -2.0];

/// How far the logarithm of each compartment is nudged, at most, in the test for a continuum.
const NUDGE: f64 = 0.05;

/// Continuation is tried with the conditions on compartments held in at most this many ways.
const SIDES_TRIED: usize = 3;

/// What a search found.
#[derive(Clone, Debug, Default)]
pub struct Search {
    /// The equilibria, each once.
    pub states: Vec<Vec<f64>>,
    /// Whether there are equilibria without infection that are not isolated points.
    pub disease_free_continuum: bool,
    /// The same with infection. One point of each such continuum is among the states.
    pub endemic_continuum: bool,
    /// Whether there were too many faces to try them all.
    pub is_partial: bool,
}

/// Searches for the equilibria that have the conserved totals of `start`.
///
/// The disease-free state, if given, comes first in the result.
pub fn search(
    rates: &Evaluator<'_>,
    space: &Space,
    start: &[f64],
    disease_free: Option<&[f64]>,
    progress: &Progress,
) -> Result<Search> {
    let model = rates.model();

    // A population may settle far above its initial size, and the starts must reach that far.
    let mut space = space.clone();
    let settled = population_sizes(model, disease_free.unwrap_or(start));
    for (scale, settled) in space.scales.iter_mut().zip(settled) {
        *scale = scale.max(settled);
    }

    let mut searcher = Searcher::new(rates, &space, start, Budget::of(&space));

    // With infection arriving from outside, the disease-free state is no equilibrium.
    if let Some(state) = disease_free
        && is_at_rest(rates, &model.infected, state)
    {
        searcher.found.states.push(state.to_vec());
    }

    if space.is_large() {
        searcher.probe_disease_free();
    } else {
        searcher.search_faces(progress)?;
    }

    if space.is_large() || searcher.found.is_partial {
        let cleared = without_infection(model, start);
        searcher.continue_from(disease_free.unwrap_or(&cleared), progress)?;
    }
    Ok(searcher.found)
}

/// Whether two states are one equilibrium, found twice.
pub fn is_same(space: &Space, a: &[f64], b: &[f64]) -> bool {
    space.active.iter().all(|&at| {
        let tolerance = SAME * a[at].max(b[at]) + VANISHED * space.scales[at];
        (a[at] - b[at]).abs() <= tolerance
    })
}

/// How hard the search tries.
#[derive(Clone, Copy)]
struct Budget {
    /// The most faces that are searched.
    faces: usize,
    /// The starts on a face with infection. One without gets a third as many.
    starts: usize,
    /// How many of the first starts on a face with infection are relaxed if Newton's method fails.
    relaxations: usize,
}

impl Budget {
    /// A start costs the cube of the model's size, so large models get fewer. It is also in large
    /// models that Newton's own steps get lost.
    fn of(space: &Space) -> Self {
        match space.active.len() {
            0..=20 => Self {
                faces: 128,
                starts: 24,
                relaxations: 0,
            },
            21..=60 => Self {
                faces: 32,
                starts: 10,
                relaxations: 2,
            },
            _ => Self {
                faces: 4,
                starts: 3,
                relaxations: 2,
            },
        }
    }
}

/// A search under way. To it, a face is the list of the compartments that are positive.
struct Searcher<'a> {
    rates: &'a Evaluator<'a>,
    space: &'a Space,
    budget: Budget,
    newton: Newton<'a>,
    /// Its seed is fixed, so that a model always gets the same equilibria.
    random: ChaCha8Rng,
    found: Search,
}

impl<'a> Searcher<'a> {
    fn new(rates: &'a Evaluator<'a>, space: &'a Space, start: &[f64], budget: Budget) -> Self {
        Self {
            rates,
            space,
            budget,
            newton: Newton::new(rates, space, start),
            random: ChaCha8Rng::seed_from_u64(0),
            found: Search::default(),
        }
    }

    /// Searches as many faces as the budget allows.
    fn search_faces(&mut self, progress: &Progress) -> Result<()> {
        let candidates = Faces::new(self.rates, self.space).all(self.budget.faces);
        self.found.is_partial = !candidates.is_complete;

        for face in &candidates.faces {
            self.search_face(&members(face), progress)?;
        }
        Ok(())
    }

    /// Notes whether the disease-free state lies in a continuum, which a search would have shown.
    fn probe_disease_free(&mut self) {
        if let Some(state) = self.found.states.first().cloned() {
            let face = self.positive_in(&state);
            self.found.disease_free_continuum = self.lies_in_continuum(&face, &state);
        }
    }

    /// Adds the endemic state that continuation leads to among the populations of `base`.
    fn continue_from(&mut self, base: &[f64], progress: &Progress) -> Result<()> {
        let space = self.space;
        let mut seeds = self.positive_in(base);
        seeds.extend(&space.infected);
        let face = members(&Faces::new(self.rates, space).completed(face_of(base.len(), seeds)));
        if !self.has_infection(&face) || self.found.endemic_continuum {
            return Ok(());
        }

        let reached = self.release_on_any_side(&face, base, progress)?;
        if let Some(state) = reached.filter(|state| self.is_new_equilibrium(&face, state)) {
            let face = self.positive_in(&state);
            self.found.endemic_continuum = self.lies_in_continuum(&face, &state);
            self.found.states.push(state);
        }
        Ok(())
    }

    /// A path that crosses the threshold of a condition breaks off. So the conditions are held as
    /// they are while infection is rare, and then as they are where that leads, until both agree.
    fn release_on_any_side(
        &mut self,
        face: &[Compartment],
        base: &[f64],
        progress: &Progress,
    ) -> Result<Option<Vec<f64>>> {
        let mut rates = self.rates.clone();
        let mut rare = base.to_vec();
        for &at in face {
            rare[at] = base[at].max(VANISHED * self.space.even_shares[at]);
        }

        let mut held = sides(&mut rates, &rare);
        for _ in 0..SIDES_TRIED {
            self.newton.hold(Some(&held));
            let reached = released(&mut self.newton, self.space, face, base, progress);
            self.newton.hold(None);

            let Some(state) = reached? else { break };
            let own = sides(&mut rates, &state);
            if own == held {
                return Ok(Some(state));
            }
            held = own;
        }
        Ok(None)
    }

    /// The face that a state lies on.
    fn positive_in(&self, state: &[f64]) -> Vec<Compartment> {
        let active = self.space.active.iter().copied();
        active.filter(|&at| state[at] > 0.0).collect()
    }

    /// Tries all starts on one face, or stops at the first that reaches a continuum.
    fn search_face(&mut self, face: &[Compartment], progress: &Progress) -> Result<()> {
        let is_endemic = self.has_infection(face);
        let starts = if is_endemic {
            self.budget.starts
        } else {
            self.budget.starts / 3
        };

        for attempt in 0..starts {
            progress.check()?;

            let guess = self.guess(face, attempt);
            let mut reached = self.newton.solve(face, &guess);
            if reached.is_none() && is_endemic && attempt < self.budget.relaxations {
                let near = self.newton.relax(face, &guess);
                reached = near.and_then(|near| self.newton.solve(face, &near));
            }

            let Some(state) = reached.filter(|state| self.is_new_equilibrium(face, state)) else {
                continue;
            };

            if !self.lies_in_continuum(face, &state) {
                self.found.states.push(state);
            } else if is_endemic {
                self.found.endemic_continuum = true;
                self.found.states.push(state);
                break;
            } else {
                self.found.disease_free_continuum = true;
                break;
            }
        }
        Ok(())
    }

    /// Whether any compartment of the face is an infected one.
    fn has_infection(&self, face: &[Compartment]) -> bool {
        face.iter().any(|&at| self.rates.model().is_infected(at))
    }

    /// A start on the face. The first ones share out one level of infection; the later ones are
    /// random.
    fn guess(&mut self, face: &[Compartment], attempt: usize) -> Vec<f64> {
        let model = self.rates.model();
        let mut guess = vec![0.0; model.size()];

        for &at in face {
            let exponent = match (INFECTED_LEVELS.get(attempt), model.is_infected(at)) {
                (Some(&level), true) => level,
                (Some(_), false) => UNINFECTED_LEVELS[attempt % UNINFECTED_LEVELS.len()],
                (None, true) => self.random.random_range(-7.0..0.0),
                (None, false) => self.random.random_range(-4.0..0.3),
            };
            guess[at] = self.space.scales[at] * 10f64.powf(exponent);
        }
        guess
    }

    /// Whether a solution on a face is an equilibrium of the whole model, and not yet known.
    fn is_new_equilibrium(&self, face: &[Compartment], state: &[f64]) -> bool {
        let scales = &self.space.scales;

        // On logarithms, a solution can only creep towards zero or infinity, and never arrive.
        let mut infected = self.rates.model().infected.iter();
        let has_vanished =
            self.has_infection(face) && infected.all(|&at| state[at] < VANISHED * scales[at]);
        let has_escaped = face.iter().any(|&at| state[at] > ESCAPED * scales[at]);
        if has_vanished || has_escaped {
            return false;
        }

        // Newton's method has not looked at the empty compartments.
        let empty = without(self.space.active.iter().copied(), face);
        is_at_rest(self.rates, &empty, state) && !self.is_among(&self.found.states, state)
    }

    /// Whether two nudges of an equilibrium lead to two further ones.
    ///
    /// An isolated equilibrium draws nearby starts back to itself. Near a fold one may reach its
    /// twin, but never two others.
    fn lies_in_continuum(&mut self, face: &[Compartment], state: &[f64]) -> bool {
        let mut seen = vec![state.to_vec()];
        for pattern in [1.0, -2.3] {
            match self.newton.solve(face, &nudged(state, pattern)) {
                Some(other) if !self.is_among(&seen, &other) => seen.push(other),
                _ => return false,
            }
        }
        true
    }

    /// Whether a state is the same equilibrium as one of the `known`.
    fn is_among(&self, known: &[Vec<f64>], state: &[f64]) -> bool {
        known.iter().any(|own| is_same(self.space, own, state))
    }
}

/// A state with each compartment moved a little, and each by another share. Every `pattern` is a
/// direction of its own.
fn nudged(state: &[f64], pattern: f64) -> Vec<f64> {
    let mut nudged = state.to_vec();
    for (at, value) in nudged.iter_mut().enumerate() {
        let wave = (pattern * (at + 1) as f64).sin();
        *value *= (NUDGE * wave).exp();
    }
    nudged
}
