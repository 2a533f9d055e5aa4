//! The JSON of `alerts`, which a situation report also hands to its template.

use rayon::prelude::*;
use serde::Serialize;

use super::{
    cases::{CaseFileJson, whole_number},
    estimate::{QuartilesJson, RtJson},
};
use crate::{
    base::text::Locale,
    cases::Timeline,
    study::{Histories, History, Situation, Standing, Status},
    surveillance::{
        channel::Channel,
        growth::Trend,
        rules::Level,
        signals::{Judgement, Signal},
    },
    view::cases::signals::{explain, no_channel},
};

/// The alerts of the sum of a file's regions, and under `by_region` those of each, the most urgent
/// first.
#[derive(Debug, Serialize)]
pub struct AlertsJson {
    #[serde(flatten)]
    file: CaseFileJson,
    #[serde(flatten)]
    whole: StandingJson,
    by_region: Vec<StandingJson>,
}

impl AlertsJson {
    pub fn new(situation: &Situation, histories: &Histories, locale: Locale) -> Self {
        let regions = situation.ranked.par_iter().zip(&histories.regions);
        let by_region = regions
            .map(|(standing, history)| StandingJson::new(situation, standing, history, locale))
            .collect();

        Self {
            file: CaseFileJson::new(&situation.data, histories.extent, locale),
            whole: StandingJson::new(situation, &situation.whole, &histories.whole, locale),
            by_region,
        }
    }
}

/// Where one series stands in the last period, and its signals and channel up to then.
#[derive(Debug, Serialize)]
struct StandingJson {
    name: String,
    status: Status,
    cases: Option<i64>,
    limit: Option<f64>,
    trend: Trend,
    rt: Option<RtJson>,
    incidence: Option<f64>,
    case_fatality: Option<f64>,
    signals: Vec<SignalJson>,
    channel: Vec<PeriodJson>,
}

impl StandingJson {
    fn new(situation: &Situation, standing: &Standing, history: &History, locale: Locale) -> Self {
        let timeline = &situation.data.timeline;

        let mut signals = Vec::new();
        let mut channel = Vec::new();
        for judgement in &history.periods {
            channel.push(PeriodJson::new(timeline, judgement));
            for signal in &judgement.signals {
                signals.push(SignalJson::new(situation, judgement, signal, locale));
            }
        }

        Self {
            name: situation.region(standing.region).name.clone(),
            status: standing.status,
            cases: standing.cases.map(whole_number),
            limit: standing.limit,
            trend: standing.trend,
            rt: standing.rt.map(|rt| RtJson::new(timeline, &rt)),
            incidence: standing.incidence,
            case_fatality: standing.fatality,
            signals,
            channel,
        }
    }
}

/// One rule that fired in one period.
#[derive(Debug, Serialize)]
struct SignalJson {
    period: String,
    rule: String,
    level: Level,
    observed: f64,
    reference: f64,
    /// The same in a sentence.
    text: String,
    /// Why the period has no channel, if it has none.
    note: Option<String>,
}

impl SignalJson {
    fn new(situation: &Situation, judgement: &Judgement, signal: &Signal, locale: Locale) -> Self {
        Self {
            period: situation.data.timeline.code(judgement.at),
            rule: signal.rule.name.clone(),
            level: signal.level,
            observed: signal.evidence.observed,
            reference: signal.evidence.reference,
            text: explain(situation, signal, locale),
            note: no_channel(judgement.baseline, locale),
        }
    }
}

/// One period's count against its endemic channel.
#[derive(Debug, Serialize)]
struct PeriodJson {
    period: String,
    cases: Option<i64>,
    /// How many earlier years have a count for this week or month.
    years: usize,
    above: Option<bool>,
    limit: Option<f64>,
    /// Without a channel these keys are absent, whereas `limit` is `null`.
    #[serde(flatten)]
    channel: Option<ChannelJson>,
}

impl PeriodJson {
    fn new(timeline: &Timeline, judgement: &Judgement) -> Self {
        let baseline = judgement.baseline;
        Self {
            period: timeline.code(judgement.at),
            cases: judgement.cases.map(whole_number),
            years: baseline.years,
            above: judgement.is_above_limit(),
            limit: baseline.limit(),
            channel: baseline.channel.map(ChannelJson::new),
        }
    }
}

/// The counts of the earlier years, in summary.
#[derive(Debug, Serialize)]
struct ChannelJson {
    mean: f64,
    sd: f64,
    #[serde(flatten)]
    quartiles: QuartilesJson,
}

impl ChannelJson {
    fn new(channel: Channel) -> Self {
        Self {
            mean: channel.mean,
            sd: channel.sd,
            quartiles: QuartilesJson::new(channel.quartiles),
        }
    }
}
