//! The orders in which regions can be listed.

use crate::study::{Situation, Standing};

/// What the regions are sorted by. Their sum always stands first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The ranking of the reports.
    Urgency,
    Name,
    Cases,
    Rt,
}

impl Order {
    pub fn next(self) -> Self {
        match self {
            Self::Urgency => Self::Name,
            Self::Name => Self::Cases,
            Self::Cases => Self::Rt,
            Self::Rt => Self::Urgency,
        }
    }

    /// The catalogue's key for the words that tell it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Urgency => "tui.by_urgency",
            Self::Name => "tui.by_name",
            Self::Cases => "tui.by_cases",
            Self::Rt => "tui.by_rt",
        }
    }

    /// The positions of the situation's standings, in this order. Equals keep their rank.
    pub fn of(self, situation: &Situation) -> Vec<usize> {
        let all = situation.standings();
        let mut rows: Vec<usize> = (0..all.len()).collect();
        let regions = &mut rows[usize::from(situation.has_several_regions())..];

        // A region without the number comes last.
        let highest_first = |regions: &mut [usize], number: fn(&Standing) -> Option<f64>| {
            let of = |row: usize| number(all[row]).unwrap_or(f64::NEG_INFINITY);
            regions.sort_by(|&one, &other| of(other).total_cmp(&of(one)));
        };

        match self {
            Self::Urgency => {}
            Self::Name => regions
                .sort_by_cached_key(|&row| situation.region(all[row].region).name.to_lowercase()),
            Self::Cases => highest_first(regions, listed_cases),
            Self::Rt => highest_first(regions, |standing| Some(standing.rt?.reliable()?.value)),
        }
        rows
    }
}

/// The cases in a region's row: those that were held against the expected count, if any were.
pub fn listed_cases(standing: &Standing) -> Option<f64> {
    let comparison = standing.judgement.comparison;
    comparison.map(|found| found.observed).or(standing.cases)
}
