//! The search for all non-negative equilibria: Newton's method from many starts on each face.

use rand::RngExt;

use super::{
    disease_free::is_at_rest,
    faces::{Faces, members},
    newton::Newton,
    space::{Space, population_sizes, random},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    model::{Compartment, Evaluator},
};

#[derive(Clone, Debug, Default)]
pub struct Search {
    pub states: Vec<Vec<f64>>,
    /// Equilibria without infection, or with it, that are not isolated points.
    pub disease_free_continuum: bool,
    pub endemic_continuum: bool,
    /// There were too many faces to try them all.
    pub is_partial: bool,
}

pub fn is_same(space: &Space, a: &[f64], b: &[f64]) -> bool {
    space
        .active
        .iter()
        .all(|at| (a[*at] - b[*at]).abs() <= 1e-5 * a[*at].max(b[*at]) + 1e-11 * space.scales[*at])
}

/// The disease-free state, if given, comes first in the result.
pub fn search(
    rates: &Evaluator<'_>,
    space: &Space,
    start: &[f64],
    disease_free: Option<&[f64]>,
    progress: &Progress,
) -> Result<Search> {
    let model = rates.model();
    let settled = population_sizes(model, disease_free.unwrap_or(start));
    let space = &Space {
        scales: space
            .scales
            .iter()
            .zip(settled)
            .map(|(initial, settled)| initial.max(settled))
            .collect(),
        ..space.clone()
    };
    // A start costs the cube of the size, so large models get fewer.
    let (face_limit, starts) = match space.active.len() {
        0..=20 => (128, 24),
        21..=60 => (32, 10),
        _ => (4, 3),
    };
    let (faces, is_complete) = Faces::new(rates, space).all(face_limit);
    let mut search = Search {
        is_partial: !is_complete,
        ..Search::default()
    };
    search.states.extend(
        disease_free
            .filter(|state| is_at_rest(rates, &model.infected, state))
            .map(<[f64]>::to_vec),
    );
    let (mut newton, mut random) = (Newton::new(rates, space, start), random());
    for face in faces.iter().map(members) {
        let is_endemic = face
            .iter()
            .any(|compartment| model.is_infected(*compartment));
        let outside: Vec<Compartment> = space
            .active
            .iter()
            .copied()
            .filter(|compartment| !face.contains(compartment))
            .collect();
        for attempt in 0..if is_endemic { starts } else { starts / 3 } {
            progress.check()?;
            let mut guess = vec![0.0; model.size()];
            for compartment in face.iter().copied() {
                // The first starts share out one level of infection; the later ones are random.
                let exponent = match (attempt < starts.min(8), model.is_infected(compartment)) {
                    (true, true) => [-3.0, -1.0, -5.0, -2.0, -4.0, -0.5, -7.0, -1.5][attempt],
                    (true, false) => [-0.3, -1.0, 0.0, -2.0][attempt % 4],
                    (false, true) => random.random_range(-7.0..0.0),
                    (false, false) => random.random_range(-4.0..0.3),
                };
                guess[compartment] = space.scales[compartment] * 10f64.powf(exponent);
            }
            let is_worth_relaxing = is_endemic && attempt < 2 && space.active.len() > 20;
            let Some(state) = newton.solve(&face, &guess).or_else(|| {
                is_worth_relaxing
                    .then(|| newton.relax(&face, &guess))
                    .flatten()
            }) else {
                continue;
            };
            let has_vanished = is_endemic
                && model
                    .infected
                    .iter()
                    .all(|compartment| state[*compartment] < 1e-11 * space.scales[*compartment]);
            let has_escaped = face
                .iter()
                .any(|compartment| state[*compartment] > 1e9 * space.scales[*compartment]);
            if has_vanished
                || has_escaped
                || !is_at_rest(rates, &outside, &state)
                || search
                    .states
                    .iter()
                    .any(|known| is_same(space, known, &state))
            {
                continue;
            }
            if !lies_in_continuum(&mut newton, space, &face, &state) {
                search.states.push(state);
                continue;
            }
            if is_endemic {
                search.endemic_continuum = true;
                search.states.push(state);
            } else {
                search.disease_free_continuum = true;
            }
            break;
        }
    }
    Ok(search)
}

/// An isolated equilibrium draws nearby starts back to itself. Near a fold one may reach its twin, but never two others.
fn lies_in_continuum(
    newton: &mut Newton<'_>,
    space: &Space,
    face: &[Compartment],
    state: &[f64],
) -> bool {
    let mut seen = vec![state.to_vec()];
    [1.0, -2.3].into_iter().all(|turn: f64| {
        let nudged: Vec<f64> = state
            .iter()
            .enumerate()
            .map(|(at, value)| value * (0.05 * (turn * (at + 1) as f64).sin()).exp())
            .collect();
        let other = newton
            .solve(face, &nudged)
            .filter(|other| seen.iter().all(|known| !is_same(space, known, other)));
        other.map(|other| seen.push(other)).is_some()
    })
}
