//! The JSON of `alerts`, which a situation report also hands to its template.

use rayon::prelude::*;
use serde::Serialize;

use super::{
    cases::{CaseFileJson, codes, whole_number},
    estimate::{QuartilesJson, RtJson},
};
use crate::{
    base::text::Locale,
    cases::{Mapping, Timeline},
    study::{Histories, History, Situation, Standing, Status},
    surveillance::{
        channel::Channel,
        excess::Comparison,
        growth::Trend,
        nowcast::Nowcast,
        rules::Level,
        signals::{Judgement, Signal},
    },
    view::cases::{
        signals::{explain, no_channel},
        unfinished,
    },
};

/// The alerts of the sum of a file's regions, and under `by_region` those of each, the most urgent
/// first.
#[derive(Debug, Serialize)]
pub struct AlertsJson {
    #[serde(flatten)]
    file: CaseFileJson,
    #[serde(flatten)]
    whole: StandingJson,
    /// The weeks of a list that are still short of reports.
    nowcast: Vec<NowcastJson>,
    /// `null` without a map.
    map: Option<MapJson>,
    by_region: Vec<StandingJson>,
}

impl AlertsJson {
    pub fn new(situation: &Situation, histories: &Histories, locale: Locale) -> Self {
        let regions = situation.ranked.par_iter().zip(&histories.regions);
        let by_region = regions
            .map(|(standing, history)| StandingJson::new(situation, standing, history, locale))
            .collect();

        let timeline = &situation.data.timeline;
        let weeks = situation
            .nowcasts
            .iter()
            .flat_map(|nowcasts| &nowcasts.weeks);
        let mut file = CaseFileJson::new(&situation.data, histories.extent, locale);
        file.warnings.splice(
            ..0,
            unfinished::of_verdict(situation, &situation.whole, locale),
        );

        Self {
            file,
            nowcast: weeks.map(|week| NowcastJson::new(timeline, week)).collect(),
            whole: StandingJson::new(situation, &situation.whole, &histories.whole, locale),
            map: situation.data.mapping.as_ref().map(MapJson::new),
            by_region,
        }
    }
}

/// Which regions have found their shapes.
#[derive(Debug, Serialize)]
struct MapJson {
    file: String,
    matched: usize,
    unmatched: Vec<String>,
}

impl MapJson {
    fn new(mapping: &Mapping) -> Self {
        Self {
            file: mapping.file.to_string(),
            matched: mapping.matched,
            unmatched: mapping.unmatched.clone(),
        }
    }
}

/// Where one series stands in its last finished period, and its signals and channel throughout.
#[derive(Debug, Serialize)]
struct StandingJson {
    name: String,
    status: Status,
    /// The code of the period that the status and the counts are for.
    judged: String,
    unfinished: Vec<String>,
    cases: Option<i64>,
    /// That period's count without an epidemic.
    expected: Option<f64>,
    /// The cases up to it, against those expected in as many periods.
    compared: Option<ComparisonJson>,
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
            judged: timeline.code(standing.judgement.at),
            unfinished: codes(timeline, &standing.ending),
            cases: standing.cases.map(whole_number),
            expected: standing.judgement.expected,
            compared: standing.judgement.comparison.map(ComparisonJson::new),
            limit: standing.limit,
            trend: standing.direction.trend,
            rt: standing.rt.map(|rt| RtJson::new(timeline, &rt)),
            incidence: standing.incidence,
            case_fatality: standing.fatality,
            signals,
            channel,
        }
    }
}

/// The cases of the last few periods against those expected.
#[derive(Debug, Serialize)]
struct ComparisonJson {
    periods: usize,
    observed: i64,
    expected: f64,
    threshold: i64,
}

impl ComparisonJson {
    fn new(comparison: Comparison) -> Self {
        Self {
            periods: comparison.span,
            observed: whole_number(comparison.observed),
            expected: comparison.expected,
            threshold: whole_number(comparison.threshold),
        }
    }
}

/// What a week will come to, with its 90% interval.
#[derive(Debug, Serialize)]
struct NowcastJson {
    period: String,
    reported: i64,
    median: i64,
    lower: i64,
    upper: i64,
}

impl NowcastJson {
    fn new(timeline: &Timeline, week: &Nowcast) -> Self {
        Self {
            period: timeline.code(week.at),
            reported: whole_number(week.reported),
            median: whole_number(week.median),
            lower: whole_number(week.range.lower),
            upper: whole_number(week.range.upper),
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
    expected: Option<f64>,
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
            expected: judgement.expected,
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
