//! A scenario's case data, and how far the model is from it.

use super::{Assumptions, Criteria, Situation};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    cases::{Dataset, Options},
    scenario::{Clock, DataSource},
    simulate::{Method, Run},
};

/// A model within this factor of the reported cases is not called far from them.
const NEAR_FACTOR: f64 = 2.0;

#[derive(Debug)]
pub struct Observed {
    pub situation: Situation,
    /// The model's reported cases in each period of the data that the run covers.
    pub modelled: Vec<Option<f64>>,
    pub gap: Option<Gap>,
}

/// The model's cases against the reported ones of periods `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// If not, the whole run is set against the nearest year of data.
    pub overlaps: bool,
    pub first: usize,
    pub last: usize,
    /// The share of the model's cases that is taken to be reported, and that `modelled` counts.
    pub reporting: f64,
    pub reported: f64,
    pub modelled: f64,
    /// Model over data, for equal lengths of time.
    pub ratio: f64,
}

impl Gap {
    pub fn is_far(self) -> bool {
        !(1.0 / NEAR_FACTOR..=NEAR_FACTOR).contains(&self.ratio)
    }
}

pub fn read(source: &DataSource, progress: &Progress) -> Result<Dataset> {
    if !source.file.exists() {
        return Err(source.node.place.error(
            crate::base::text::msg!("error.no_data_file", path = source.file.to_string()),
            crate::base::text::msg!("hint.relative_path"),
        ));
    }
    Dataset::read(
        std::slice::from_ref(&source.file),
        &Options::from_yaml(&source.node)?,
        progress,
    )
}

/// The model's time at the start of each period, and at the end of the last. `None` without a calendar.
pub fn edges(clock: &Clock, data: &Dataset) -> Option<Vec<f64>> {
    (0..=data.timeline.periods.len())
        .map(|at| clock.time_of(data.timeline.period(at).start))
        .collect()
}

/// The positions of the edges that a run to `end` reaches.
pub fn within(edges: &[f64], end: f64) -> Vec<usize> {
    (0..edges.len())
        .filter(|at| (-1e-9..=end * (1.0 + 1e-9)).contains(&edges[*at]))
        .collect()
}

impl Observed {
    pub fn new(run: &Run<'_>, source: &DataSource, progress: &Progress) -> Result<Self> {
        let situation = Situation::new(
            read(source, progress)?,
            &Assumptions::default(),
            &Criteria::default(),
            progress,
        )?;
        let (scenario, data) = (run.scenario, &situation.data);
        let (cases, mut modelled) = (&data.sum.cases, vec![None; data.sum.cases.len()]);
        if scenario.model().cases.is_none() {
            return Ok(Self {
                situation,
                modelled,
                gap: None,
            });
        }
        let edges = edges(&scenario.clock, data).unwrap_or_default();
        let inside = within(&edges, run.end);
        let trajectory = run.trajectory(
            Method::ACCURATE,
            inside
                .iter()
                .map(|at| edges[*at].clamp(0.0, run.end))
                .collect(),
            progress,
        )?;
        let reporting = scenario.reporting(&run.rates)?;
        inside
            .iter()
            .zip(trajectory.cumulative_cases().windows(2))
            .for_each(|(at, pair)| modelled[*at] = Some(reporting * (pair[1] - pair[0])));

        let shared: Vec<usize> = (0..cases.len())
            .filter(|at| cases[*at].is_some() && modelled[*at].is_some())
            .collect();
        let known = (0..cases.len()).filter(|at| cases[*at].is_some());
        let (year, overlaps) = (data.timeline.interval.per_year(), !shared.is_empty());
        let compared: Vec<usize> = match () {
            () if overlaps => shared,
            () if edges.first().is_some_and(|first| *first > 0.0) => known.take(year).collect(),
            () => known.rev().take(year).collect(),
        };
        let sum =
            |counts: &[Option<f64>]| compared.iter().filter_map(|at| counts[*at]).sum::<f64>();
        let (reported, whole_run) = (
            sum(cases),
            reporting * trajectory.outcome.cases.unwrap_or(0.0),
        );
        let stretch = if overlaps {
            1.0
        } else {
            compared.len() as f64 * data.timeline.interval.days()
                / (run.end * scenario.clock.unit.days())
        };
        let total = if overlaps { sum(&modelled) } else { whole_run };
        let gap = compared
            .iter()
            .min()
            .zip(compared.iter().max())
            .map(|(first, last)| Gap {
                overlaps,
                reporting,
                first: *first,
                last: *last,
                reported,
                modelled: total,
                ratio: (total * stretch).max(0.5) / reported.max(0.5),
            });
        Ok(Self {
            situation,
            modelled,
            gap,
        })
    }
}
