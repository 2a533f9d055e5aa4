//! Where dengue stands in a case file: each region's status, and the regions ranked.

use std::{iter, ops::Range, slice, sync::Arc};

use rayon::prelude::*;

use super::{
    assumptions::{Assumptions, Criteria, Timing},
    standing::{self, Standing, Status},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    cases::{Dataset, Region},
    surveillance::{
        rules::{self, Rule},
        signals::Watch,
    },
};

/// A case file, judged in its last period.
#[derive(Debug)]
pub struct Situation {
    /// The counts. Daily ones have been added up to whole weeks, because a single day says nothing
    /// against a channel.
    pub data: Dataset,
    /// The assumptions, as the user gave them.
    pub assumptions: Assumptions,
    /// The same in the periods of `data`.
    pub timing: Timing,
    /// What the user chose about signals.
    pub criteria: Criteria,
    /// The outbreak rules that were applied.
    pub rules: Vec<Arc<Rule>>,
    /// The sum of the regions.
    pub whole: Standing,
    /// Every region, the most urgent first. Never empty.
    pub ranked: Vec<Standing>,
    /// What the regions' statuses come to.
    pub assessment: Assessment,
}

impl Situation {
    /// Applies the outbreak rules to each region of a file, and to their sum.
    pub fn new(
        read: Dataset,
        assumptions: &Assumptions,
        criteria: &Criteria,
        progress: &Progress,
    ) -> Result<Self> {
        let given_interval = read.timeline.interval;
        let data = read.in_weeks_if_daily();
        let timing = assumptions.timing(given_interval, data.timeline.interval)?;
        let rules = rules::load(&criteria.rules_file())?;

        let watch = Watch {
            timeline: &data.timeline,
            region: &data.sum,
            rules: &rules,
            excluded_years: &criteria.exclude_years,
        };
        let whole = Standing::new(None, &watch, &data.regions, timing);
        let ranked = rank(&data.regions, &watch, timing, progress)?;

        Ok(Self {
            data,
            assumptions: assumptions.clone(),
            timing,
            criteria: criteria.clone(),
            rules,
            whole,
            assessment: Assessment::of(&ranked),
            ranked,
        })
    }

    /// The counts of the region at this position in the file, or with `None` those of the sum.
    pub fn region(&self, region: Option<usize>) -> &Region {
        match region {
            Some(index) => &self.data.regions[index],
            None => &self.data.sum,
        }
    }

    /// Whether the sum is anything other than the file's one region.
    pub fn has_several_regions(&self) -> bool {
        self.ranked.len() > 1
    }

    /// The position of the last period, which is the one that was judged.
    pub fn last(&self) -> usize {
        self.data.timeline.periods.len() - 1
    }

    /// The periods that incidence and fatality cover.
    pub fn last_year(&self) -> Range<usize> {
        standing::last_year(&self.data.timeline)
    }

    /// The sum, if there are several regions, and then the ranked regions.
    pub fn standings(&self) -> Vec<&Standing> {
        if self.has_several_regions() {
            iter::once(&self.whole).chain(&self.ranked).collect()
        } else {
            self.ranked.iter().collect()
        }
    }

    /// The regions that have this status, in the order of the ranking.
    pub fn with_status(&self, status: Status) -> Vec<&Standing> {
        self.ranked
            .iter()
            .filter(|standing| standing.status == status)
            .collect()
    }

    /// The regions that have cases in the last period, the most first. Equals keep the file's
    /// order.
    pub fn by_cases(&self) -> Vec<&Standing> {
        let cases = |standing: &Standing| standing.cases.unwrap_or(0.0);

        let mut regions: Vec<&Standing> = self.ranked.iter().collect();
        regions.retain(|standing| cases(standing) > 0.0);
        regions.sort_by(|a, b| cases(b).total_cmp(&cases(a)).then(a.region.cmp(&b.region)));
        regions
    }

    /// The cases of all regions that have reported for the last period. Unlike the count of the
    /// sum, this is known however many regions are missing.
    pub fn reported_cases(&self) -> f64 {
        let last = self.last();
        let regions = &self.data.regions;
        regions.iter().filter_map(|region| region.cases[last]).sum()
    }

    /// What it takes to judge any period of a region.
    pub fn watch(&self, region: Option<usize>) -> Watch<'_> {
        Watch {
            timeline: &self.data.timeline,
            region: self.region(region),
            rules: &self.rules,
            excluded_years: &self.criteria.exclude_years,
        }
    }
}

/// Judges each region as `whole` judges their sum, and puts the most urgent first.
fn rank(
    regions: &[Region],
    whole: &Watch<'_>,
    timing: Timing,
    progress: &Progress,
) -> Result<Vec<Standing>> {
    let standings = regions.par_iter().enumerate().map(|(index, region)| {
        progress.check()?;
        let watch = Watch { region, ..*whole };
        let parts = slice::from_ref(region);
        Ok(Standing::new(Some(index), &watch, parts, timing))
    });

    let mut ranked: Vec<Standing> = standings.collect::<Result<_>>()?;
    ranked.sort_by(Standing::by_urgency);
    Ok(ranked)
}

/// The verdict on a whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assessment {
    /// At least one region needs action.
    Act,
    /// None needs action, but at least one needs watching.
    Watch,
    /// No region has a count that can be compared with an earlier one.
    Unjudged,
    /// No rule has fired.
    Calm,
    /// No rule has fired, but no region has an endemic channel to say what is usual.
    CalmWithoutChannel,
}

impl Assessment {
    fn of(regions: &[Standing]) -> Self {
        let has = |status| regions.iter().any(|region| region.status == status);

        if has(Status::Act) {
            Self::Act
        } else if has(Status::Watch) {
            Self::Watch
        } else if !has(Status::NoSignal) {
            Self::Unjudged
        } else if regions.iter().any(|region| region.limit.is_some()) {
            Self::Calm
        } else {
            Self::CalmWithoutChannel
        }
    }
}
