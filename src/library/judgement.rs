//! The result of judging a case file.

use crate::{
    base::text::Locale,
    study::{self, Situation, Status},
    surveillance::growth::Trend,
    view::cases::{reading, signals, summary, unfinished},
};

/// Where dengue stands in one period. A signal is a reason to look; only officials declare an
/// outbreak.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// The period that was judged, such as `2024-W05` or `2024-02`: the last that is finished.
    pub period: String,
    /// The verdict in words.
    pub finding: String,
    /// The sum of the regions, which has no name. It can be calm while one of them is not.
    pub whole: Standing,
    /// Every region, the most urgent first.
    pub regions: Vec<Standing>,
    /// What the result rests on, and reasons to doubt it.
    pub warnings: Vec<String>,
}

/// One region in the period that was judged.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Standing {
    /// As the file first spells it. Empty if the file names no region.
    pub name: String,
    /// What the count calls for.
    pub status: Status,
    /// Why, in sentences.
    pub reasons: Vec<String>,
    /// The period's count, unless it is missing.
    pub cases: Option<f64>,
    /// Its count without an epidemic, if there are enough earlier years to say.
    pub expected: Option<f64>,
    /// The limit of the endemic channel, if there are enough earlier years for one.
    pub limit: Option<f64>,
    /// The direction of the last few counts.
    pub trend: Trend,
}

impl Judgement {
    pub(super) fn new(situation: &Situation, locale: Locale) -> Self {
        let data = &situation.data;
        let regions = situation
            .ranked
            .iter()
            .map(|standing| Standing::new(situation, standing, locale));

        let mut warnings = unfinished::notes(situation, locale);
        warnings.extend(reading::sentences(&data.account.warnings, locale));
        warnings.push(locale.word("situation.signals_only"));

        Self {
            period: data.timeline.code(situation.judged()),
            finding: summary::finding(situation, locale),
            whole: Standing::new(situation, &situation.whole, locale),
            regions: regions.collect(),
            warnings,
        }
    }
}

impl Standing {
    fn new(situation: &Situation, standing: &study::Standing, locale: Locale) -> Self {
        Self {
            name: situation.region(standing.region).name.clone(),
            status: standing.status,
            reasons: signals::reasons(situation, &standing.judgement, locale),
            cases: standing.cases,
            expected: standing.judgement.expected,
            limit: standing.limit,
            trend: standing.direction.trend,
        }
    }
}
