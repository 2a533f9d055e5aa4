//! Profile-likelihood intervals (Venzon and Moolgavkar, 1988; Raue and others, 2009).

use super::{
    climb::{Climber, climb},
    likelihood::Problem,
};
use crate::{analysis::Matrix, base::diagnostic::Result};

const ROUNDS: usize = 12;

/// The search for one end of one parameter's interval.
struct End {
    at: usize,
    /// -1 or 1.
    side: f64,
    /// The farthest point known to be inside, and the root of its deviance.
    inside: (Vec<f64>, f64),
    /// The nearest share known to be outside, and the root of its deviance.
    outside: Option<(f64, f64)>,
    /// How the other coordinates move with this one.
    ridge: Vec<f64>,
    next: f64,
    is_found: bool,
}

pub struct Profiles {
    /// In the unit cube.
    pub intervals: Vec<[f64; 2]>,
    /// Every plausible point that was met.
    pub visited: Vec<Climber>,
}

impl End {
    fn starts(&self) -> [Climber; 2] {
        let moved = self.next - self.inside.0[self.at];
        [1.0, 0.0].map(|follow| {
            let mut point: Vec<f64> = self
                .inside
                .0
                .iter()
                .zip(&self.ridge)
                .map(|(share, slope)| (share + follow * slope * moved).clamp(0.0, 1.0))
                .collect();
            point[self.at] = self.next;
            Climber::new(point, Some(self.at))
        })
    }

    /// The root of the deviance is nearly linear in the parameter, so the secant rule finds the end quickly.
    fn learn(&mut self, point: &[f64], root: f64, limit: f64) {
        let (before, root_before) = (self.inside.0[self.at], self.inside.1);
        if root <= limit {
            if self.next != before {
                self.ridge = point
                    .iter()
                    .zip(&self.inside.0)
                    .map(|(new, old)| (new - old) / (self.next - before))
                    .collect();
            }
            self.inside = (point.to_vec(), root);
        } else {
            self.outside = Some((self.next, root.min(1e3)));
        }
        let (near, root_near) = (self.inside.0[self.at], self.inside.1);
        self.is_found = (root - limit).abs() < 0.01 || near == (1.0 + self.side) / 2.0;
        self.next = match self.outside {
            _ if self.is_found => self.next,
            Some((far, root_far)) => {
                near + (far - near)
                    * ((limit - root_near) / (root_far - root_near)).clamp(0.1, 0.95)
            }
            None => (near
                + (near - before) * ((limit - root) / (root - root_before).max(1e-9)).min(3.0))
            .clamp(0.0, 1.0),
        };
    }
}

/// `summits` are the plausible local maxima, the best first. `limit` is the root of the deviance at an interval's end.
pub fn profiles(
    problem: &Problem<'_>,
    summits: &[Climber],
    covariance: &Matrix,
    limit: f64,
) -> Result<Profiles> {
    let root = |climber: &Climber| {
        (2.0 * (summits[0].log_likelihood - climber.log_likelihood))
            .max(0.0)
            .sqrt()
    };
    let end = |at: usize, side: f64| {
        let outermost = summits
            .iter()
            .max_by(|a, b| (side * a.point[at]).total_cmp(&(side * b.point[at])))
            .unwrap_or(&summits[0]);
        let next = (outermost.point[at] + side * (limit * covariance[(at, at)].sqrt()).min(0.1))
            .clamp(0.0, 1.0);
        let ridge = covariance
            .column(at)
            .iter()
            .map(|entry| entry / covariance[(at, at)])
            .collect();
        End {
            at,
            side,
            inside: (outermost.point.clone(), root(outermost)),
            outside: None,
            ridge,
            next,
            is_found: false,
        }
    };
    let mut ends: Vec<End> = (0..problem.parameters.len())
        .flat_map(|at| [end(at, -1.0), end(at, 1.0)])
        .collect();
    let mut visited = summits.to_vec();
    for _ in 0..ROUNDS {
        let open: Vec<&mut End> = ends.iter_mut().filter(|end| !end.is_found).collect();
        let mut climbers: Vec<Climber> = open.iter().flat_map(|end| end.starts()).collect();
        climb(problem, &mut climbers, 25)?;
        for (end, pair) in open.into_iter().zip(climbers.chunks(2)) {
            let best = &pair[usize::from(pair[1].log_likelihood > pair[0].log_likelihood)];
            end.learn(&best.point, root(best), limit);
            visited.extend((root(best) < 1.2 * limit).then(|| best.clone()));
        }
    }
    // An end that was neither found nor passed is left open, which errs on the wide side.
    let share = |end: &End| {
        if end.is_found || end.outside.is_some() {
            end.next
        } else {
            (1.0 + end.side) / 2.0
        }
    };
    Ok(Profiles {
        intervals: ends
            .chunks(2)
            .map(|pair| [share(&pair[0]), share(&pair[1])])
            .collect(),
        visited,
    })
}
