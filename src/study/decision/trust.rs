//! Whether the data can bear a figure for the cases averted.

use super::{choice::Course, record::Record, year::Year};
use crate::{
    analysis::fit::Observations,
    base::{bounds::Estimate, diagnostic::Result, progress::Progress},
    cases::Dataset,
    study::{
        assumptions::{Assumptions, Criteria},
        prospect::{Ahead, Prospect, Reach},
        situation::Situation,
    },
    surveillance::forecast::Quantiles,
};

/// The season cannot be told from an epidemic in fewer years, nor the model be tried on its past.
pub const FEWEST_YEARS: usize = 2;

// These are rules of thumb.

/// With fewer cases a year, or a larger share of the periods missing, counts are too sparse.
pub const FEWEST_CASES: f64 = 30.0;
const MOST_MISSING: f64 = 0.3;

/// Fewer quarters than this are no track record.
const FEWEST_QUARTERS: usize = 3;

/// The same quarter of earlier years is hard to beat a year ahead, so only a model whose error is
/// this many times as large is beaten by it.
const CLEARLY_WORSE: f64 = 1.25;

/// Totals within this factor of each other agree.
const AGREEING: f64 = 1.5;

/// The statistical forecast is good for so many months.
const COMPARED_MONTHS: usize = 6;

/// Why no figure is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    TooShort,
    TooFewCases,
    TooManyGaps,
    /// Its past projections could not be scored.
    Untested,
    /// They were worse than repeating the last month.
    BeatenByPersistence,
    /// They were clearly worse than repeating earlier years.
    BeatenBySeasons,
    /// Its projection lies outside what the statistical forecast allows.
    AgainstForecast,
}

/// The statistical forecast, beside the model's projection without action.
#[derive(Clone, Debug)]
pub struct SecondOpinion {
    pub months: usize,
    pub prospect: Prospect,
    /// The sum of the periods' medians, between the sums of the ends of their 90% ranges.
    pub forecast: Estimate,
    /// The sum of the model's medians.
    pub projected: f64,
}

/// How the two compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Agrees,
    /// The model's total is far from the forecast's, but within its range.
    Differs,
    Conflicts,
}

impl SecondOpinion {
    /// `None` if the counts are too few for a forecast, or the last is missing.
    pub(super) fn new(
        data: &Dataset,
        year: &Year,
        baseline: &Course,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        let situation = Situation::new(
            data.clone(),
            &Assumptions::default(),
            &Criteria::default(),
            progress,
        )?;
        let reach = Reach::ahead(year.periods_in(COMPARED_MONTHS))?;
        let Some(prospect) = Prospect::of(&situation, None, reach).filter(|own| !own.is_late)
        else {
            return Ok(None);
        };

        let sum =
            |part: fn(Quantiles) -> f64| prospect.ahead.iter().map(|own| part(own.quantiles)).sum();
        let own = |ahead: &Ahead| baseline.periods[ahead.at - year.periods.start].value;
        Ok(Some(Self {
            months: COMPARED_MONTHS,
            forecast: Estimate {
                value: sum(Quantiles::median),
                lower: sum(|own| own.central_90().lower),
                upper: sum(|own| own.central_90().upper),
            },
            projected: prospect.ahead.iter().map(own).sum(),
            prospect,
        }))
    }

    pub fn agreement(&self) -> Agreement {
        let ratio = (self.projected + 1.0) / (self.forecast.value + 1.0);
        if (1.0 / AGREEING..=AGREEING).contains(&ratio) {
            Agreement::Agrees
        } else if self.forecast.bounds().contains(self.projected) {
            Agreement::Differs
        } else {
            Agreement::Conflicts
        }
    }
}

/// The gravest reason not to give figures, if there is any.
pub(super) fn flaw(
    data: &Observations,
    per_year: usize,
    record: Option<Record>,
    opinion: Option<&SecondOpinion>,
) -> Option<Flaw> {
    let counted = data.size();
    let yearly_cases = data.present().sum::<f64>() * per_year as f64 / counted as f64;
    let missing = 1.0 - counted as f64 / data.counts.len() as f64;
    let record = record.filter(|own| own.quarters >= FEWEST_QUARTERS);
    let against_seasons = record.and_then(|own| own.against_seasons);

    let flaws = [
        (Flaw::TooManyGaps, missing > MOST_MISSING),
        (Flaw::TooShort, counted < FEWEST_YEARS * per_year),
        (Flaw::TooFewCases, yearly_cases < FEWEST_CASES),
        (Flaw::Untested, record.is_none()),
        (
            Flaw::BeatenByPersistence,
            record.is_some_and(|own| own.against_persistence > 1.0),
        ),
        (
            Flaw::BeatenBySeasons,
            against_seasons.is_some_and(|own| own > CLEARLY_WORSE),
        ),
        (
            Flaw::AgainstForecast,
            opinion.is_some_and(|own| own.agreement() == Agreement::Conflicts),
        ),
    ];
    flaws
        .into_iter()
        .find_map(|(flaw, applies)| applies.then_some(flaw))
}
