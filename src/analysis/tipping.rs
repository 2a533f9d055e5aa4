//! The value of one parameter at which R0 is 1.

use super::{Equilibrium, Kind, Response, Verdict, equilibria};
use crate::base::progress::Progress;

#[derive(Clone, Copy, Debug)]
pub struct Tipping {
    pub parameter: usize,
    pub current: f64,
    /// The crossing nearest to the current value, if there is one.
    pub value: Option<f64>,
    /// The values that were searched.
    pub searched: [f64; 2],
    /// An endemic state still attracts just below R0 = 1, so reaching this value does not end transmission.
    pub is_not_enough: bool,
}

impl Tipping {
    pub fn new(response: &Response<'_>, parameter: usize, progress: &Progress) -> Self {
        let (scenario, current) = (
            response.scenario,
            response.scenario.system.evaluator().parameter(parameter),
        );
        let is_above = |value: f64| {
            response
                .r0(&[parameter], &[value])
                .ok()
                .filter(|_| progress.check().is_ok())
                .map(|r0| r0 > 1.0)
        };
        let (here, mut searched) = (is_above(current), [current; 2]);
        // Steps grow from 2% to a factor of a million. The way down ends at zero.
        let factors = || (0..30).map(|step| (0.02 * 1.2535_f64.powi(step)).exp());
        let up: Vec<f64> = factors()
            .map(|factor| {
                if current == 0.0 {
                    1e-4 * (factor - 1.0)
                } else {
                    current * factor
                }
            })
            .collect();
        let down: Vec<f64> = factors()
            .map(|factor| current / factor)
            .chain([0.0])
            .filter(|_| current != 0.0)
            .collect();
        let mut crossing = |ladder: Vec<f64>| {
            let last = ladder.iter().position(|value| is_above(*value) != here);
            let near = last
                .map_or(ladder.last(), |last| {
                    last.checked_sub(1).map(|before| &ladder[before])
                })
                .copied()
                .unwrap_or(current);
            let mut ends = [near, last.map_or(near, |last| ladder[last])];
            // The far end may also be a value that the model refuses, such as a share above 1.
            for _ in 0..last.map_or(0, |_| 45) {
                let middle = (ends[0] + ends[1]) / 2.0;
                ends[usize::from(is_above(middle) != here)] = middle;
            }
            searched = [searched[0].min(ends[0]), searched[1].max(ends[0])];
            (here.is_some() && is_above(ends[1]) == here.map(|is_above| !is_above))
                .then_some(ends[1])
        };
        let distance = |value: &f64| {
            if current == 0.0 {
                0.0
            } else {
                (value / current).ln().abs()
            }
        };
        let value = [crossing(down), crossing(up)]
            .into_iter()
            .flatten()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let persists = |value: f64| {
            let safe = [0.998, 1.002]
                .map(|factor| factor * value)
                .into_iter()
                .find(|value| is_above(*value) == Some(false))?;
            let mut rates = scenario.rates_at(&[parameter], &[safe]);
            let start = scenario.initial_state(&mut rates).ok().filter(|_| {
                scenario.system.sealed.is_none() && !scenario.system.depends_on_time()
            })?;
            let free = response.disease_free(&rates, &start)?;
            let states = equilibria::search(&rates, &response.space, &start, Some(&free), progress)
                .ok()?
                .states;
            let has_everyone = |state: &Vec<f64>| {
                free.iter()
                    .zip(state)
                    .all(|(free, own)| *free == 0.0 || *own > 0.0)
            };
            let mut found = states
                .into_iter()
                .filter(has_everyone)
                .map(|state| Equilibrium::at(&rates, &response.space, state));
            Some(found.any(|found| found.kind == Kind::Endemic && found.verdict == Verdict::Stable))
        };
        let is_not_enough = value.and_then(persists).unwrap_or(false);
        Self {
            parameter,
            current,
            value: value.map(|value| crate::expr::print::rounded(value, 10)),
            searched,
            is_not_enough,
        }
    }

    /// The change that is needed, as a share of the current value.
    pub fn change(&self) -> Option<f64> {
        self.value
            .map(|value| value / self.current - 1.0)
            .filter(|change| change.is_finite())
    }
}
