//! Where dengue stands in a case file: each region's status, and the regions ranked.

use std::{
    iter,
    ops::Range,
    slice,
    sync::{Arc, OnceLock},
};

use rayon::prelude::*;

use super::{
    assumptions::{Assumptions, Criteria, Timing},
    ending::{self, Ending},
    pooling::Pooling,
    standing::{self, Standing, Status},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    cases::{Dataset, Region},
    surveillance::{
        nowcast::Nowcasts,
        response::{Steps, Targets},
        rules::{self, Rule, Rulebook},
        signals::Watch,
    },
};

/// A case file, judged in its last finished period.
#[derive(Debug)]
pub struct Situation {
    /// The counts. Daily ones have been added up to weeks, because a single day says nothing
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
    /// What they say to do on a signal.
    pub steps: Steps,
    /// What they say a year should stay under.
    pub targets: Targets,
    /// Which of the last periods are unfinished.
    pub ending: Ending,
    /// What the last weeks will come to, for a list with dates of report.
    pub nowcasts: Option<Nowcasts>,
    /// The sum of the regions.
    pub whole: Standing,
    /// Every region, the most urgent first. Never empty.
    pub ranked: Vec<Standing>,
    /// Whether incidence decides within a status, which it does if most regions have one.
    pub is_ranked_by_incidence: bool,
    /// What the regions' statuses come to.
    pub assessment: Assessment,
    /// Made when the first forecast needs it.
    pooling: OnceLock<Pooling>,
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
        let Rulebook {
            rules,
            steps,
            targets,
        } = rules::load(&criteria.rules_file())?;

        let ending = Ending::of(&data);
        let judge = |index: Option<usize>, parts: &[Region]| {
            let region = index.map_or(&data.sum, |index| &data.regions[index]);
            let ending = index.map_or_else(|| ending.clone(), |_| ending.of_region(&data, region));
            let watch = Watch::new(
                &data.timeline,
                region,
                ending.finished(),
                &rules,
                &criteria.exclude_years,
            );
            Standing::new(index, &watch, ending, parts, timing)
        };

        let whole = judge(None, &data.regions);
        let standings = data.regions.par_iter().enumerate().map(|(index, region)| {
            progress.check()?;
            Ok(judge(Some(index), slice::from_ref(region)))
        });
        let mut ranked: Vec<Standing> = standings.collect::<Result<_>>()?;

        // Patients without a place are in no place to act in.
        let is_unknown = |standing: &Standing| {
            standing
                .region
                .is_some_and(|index| data.regions[index].is_unknown())
        };
        let with_incidence = ranked.iter().filter(|own| own.incidence.is_some()).count();
        let is_ranked_by_incidence = 2 * with_incidence > ranked.len();
        let order = if is_ranked_by_incidence {
            Standing::by_incidence
        } else {
            Standing::by_urgency
        };
        ranked.sort_by(|a, b| is_unknown(a).cmp(&is_unknown(b)).then(order(a, b)));

        Ok(Self {
            nowcasts: ending::nowcasts(&data),
            ending,
            data,
            assumptions: assumptions.clone(),
            timing,
            criteria: criteria.clone(),
            rules,
            steps,
            targets,
            whole,
            assessment: Assessment::of(&ranked),
            ranked,
            is_ranked_by_incidence,
            pooling: OnceLock::new(),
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

    /// The position of the period that the statuses are for.
    pub fn judged(&self) -> usize {
        self.ending.judged()
    }

    /// The standing of the region at this position in the file, or with `None` that of the sum.
    pub fn standing(&self, region: Option<usize>) -> &Standing {
        let own = self
            .ranked
            .iter()
            .find(|standing| standing.region == region);
        own.unwrap_or(&self.whole)
    }

    /// The position of the last period, finished or not.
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

    /// The regions that have cases in the judged period, the most first. Equals keep the file's
    /// order.
    pub fn by_cases(&self) -> Vec<&Standing> {
        let cases = |standing: &Standing| standing.cases.unwrap_or(0.0);

        let mut regions: Vec<&Standing> = self.ranked.iter().collect();
        regions.retain(|standing| cases(standing) > 0.0);
        regions.sort_by(|a, b| cases(b).total_cmp(&cases(a)).then(a.region.cmp(&b.region)));
        regions
    }

    /// The cases of all regions that have reported for the judged period. Unlike the count of the
    /// sum, this is known however many regions are missing.
    pub fn reported_cases(&self) -> f64 {
        let regions = self.data.regions.iter();
        regions
            .filter_map(|region| region.cases[self.judged()])
            .sum()
    }

    /// What forecasts learn from all regions and the weather.
    pub(super) fn pooling(&self) -> &Pooling {
        self.pooling.get_or_init(|| {
            let data = &self.data;
            let finished = |index: usize| self.standing(Some(index)).ending.finished();
            Pooling::new(
                &data.timeline,
                &data.regions,
                finished,
                self.ending.counts(&data.sum),
            )
        })
    }

    /// What it takes to judge any period of a region.
    pub fn watch(&self, region: Option<usize>) -> Watch<'_> {
        Watch::new(
            &self.data.timeline,
            self.region(region),
            self.standing(region).ending.finished(),
            &self.rules,
            &self.criteria.exclude_years,
        )
    }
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
    /// No rule has fired, but no region has enough earlier years to say what is usual.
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
        } else if regions.iter().any(|region| region.judgement.has_history()) {
            Self::Calm
        } else {
            Self::CalmWithoutChannel
        }
    }
}
