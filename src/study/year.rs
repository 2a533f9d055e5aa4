//! The year so far, as an office reports it upward.

use std::ops::Range;

use super::{
    situation::Situation,
    standing::{INCIDENCE_BASE, fatality, has_possible_deaths},
};
use crate::cases::Region;

/// A region's totals over the first periods of a year.
#[derive(Clone, Debug)]
pub struct YearSoFar {
    /// Never empty.
    pub periods: Range<usize>,
    pub cases: f64,
    /// Whether every period has its count.
    pub is_complete: bool,
    pub deaths: Option<f64>,
    /// Cases per 100,000 people, by the one population that is known.
    pub incidence: Option<f64>,
    pub fatality: Option<f64>,
}

impl YearSoFar {
    /// This year up to the last finished period, and then the same part of the year before if the
    /// file has it. A year without any count is left out.
    pub(super) fn with_last_year(situation: &Situation, region: Option<usize>) -> Vec<Self> {
        let timeline = &situation.data.timeline;
        let Some(last) = situation.standing(region).ending.finished().checked_sub(1) else {
            return Vec::new();
        };
        let year = timeline.period(last).year;
        let first = timeline.periods.partition_point(|own| own.year < year);

        let year_before = |at: usize| timeline.same_in(timeline.period(at), year - 1);
        let mut ends = vec![(first, last)];
        ends.extend(year_before(first).zip(year_before(last)));

        let region = situation.region(region);
        ends.into_iter()
            .filter_map(|(first, last)| Self::over(region, first..last + 1))
            .collect()
    }

    fn over(region: &Region, periods: Range<usize>) -> Option<Self> {
        let total = |counts: &[Option<f64>]| {
            let known = counts.get(periods.clone())?.iter().flatten();
            known.copied().reduce(|sum, count| sum + count)
        };

        let cases = total(&region.cases)?;
        Some(Self {
            cases,
            is_complete: periods.clone().all(|at| region.cases[at].is_some()),
            deaths: total(&region.deaths),
            incidence: region
                .population
                .map(|people| INCIDENCE_BASE * cases / people),
            fatality: fatality(region, &periods).filter(|_| has_possible_deaths(region, &periods)),
            periods,
        })
    }
}
