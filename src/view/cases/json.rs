//! Results from case files as JSON. The keys are a public interface: add to them, but never rename one.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::{reading::sentences, standings};
use crate::{
    base::text::Locale,
    cases::{Dataset, Region},
    study::{Estimates, Situation, Standing, Timing},
    surveillance::{
        growth::{self, Growth},
        rt::Rt,
        season::strongest,
    },
    view::json::merged,
};

/// In a file with more counts than this, each region gets its latest results only. `--only` gives any region in full.
const FULL_COUNTS: usize = 40_000;

pub fn is_abridged(data: &Dataset) -> bool {
    data.regions.len() > 1 && data.regions.len() * data.timeline.periods.len() > FULL_COUNTS
}

pub fn whole(count: f64) -> Value {
    json!(count as i64)
}

pub fn about(data: &Dataset, locale: Locale) -> Value {
    let length = data.timeline.periods.len();
    json!({
        "interval": data.timeline.interval,
        "first": data.timeline.code(0),
        "last": data.timeline.code(length - 1),
        "abridged": is_abridged(data),
        "warnings": sentences(&data.account.warnings, locale),
    })
}

pub fn cases(data: &Dataset, locale: Locale) -> Value {
    let missing = data.missing();
    let deaths = |region: &Region| {
        (!region.deaths.is_empty()).then(|| whole(region.deaths.iter().flatten().sum()))
    };
    let region = |region: &Region| json!({"name": region.name, "total": whole(region.total()), "periods": region.cases.iter().flatten().count(), "deaths": deaths(region), "population": region.population});
    let counts = json!({
        "periods": data.timeline.periods.len() - missing.len(),
        "regions": data.regions.len(),
        "total": whole(data.total()),
        "deaths": deaths(&data.sum).map(|_| whole(data.regions.iter().flat_map(|region| region.deaths.iter().flatten()).sum())),
        "missing": missing.iter().map(|at| data.timeline.code(*at)).collect::<Vec<_>>(),
        "weeks": data.timeline.weeks.map(|(weeks, _)| weeks),
        "reading": sentences(&data.account.readings, locale),
        "by_region": data.regions.iter().map(region).collect::<Vec<_>>(),
    });
    merged(about(data, locale), counts)
}

fn rt(data: &Dataset, rt: &Rt) -> Value {
    let [mean, lower, upper] = [0, 1, 2].map(|at| rt.values.map(|values| values[at]));
    json!({"index": rt.at + 1, "period": data.timeline.code(rt.at), "mean": mean, "lower": lower, "upper": upper, "too_few_cases": rt.has_too_few_cases, "early": rt.is_early})
}

fn latest<T>(items: &[T], is_abridged: bool) -> &[T] {
    if is_abridged {
        &items[items.len().saturating_sub(1)..]
    } else {
        items
    }
}

pub fn estimate(data: &Dataset, timing: Timing, locale: Locale) -> Value {
    let phase = |phase: &Growth| {
        let ([rate, lower, upper], generation) = (phase.rate, timing.generation);
        let [r0, r0_lower, r0_upper] = phase.rate.map(|rate| {
            generation
                .is_resolved()
                .then(|| generation.reproduction(rate))
        });
        json!({"first": data.timeline.code(phase.first), "last": data.timeline.code(phase.last), "cases": whole(phase.cases), "rate": rate, "lower": lower, "upper": upper, "r0": r0, "r0_lower": r0_lower, "r0_upper": r0_upper})
    };
    let one = |region: &Region, is_abridged: bool| {
        let estimates = Estimates::new(data, region, timing);
        json!({
            "name": region.name,
            "trend": growth::trend(estimates.recent),
            "recent": estimates.recent.as_ref().map(phase),
            "growth": latest(&estimates.phases, is_abridged).iter().map(phase).collect::<Vec<_>>(),
            "take_off": estimates.take_off.map(|found| merged(json!(found), json!({"caveat": locale.word("growth.caveat")}))),
            "rt": latest(&estimates.rt, is_abridged).iter().map(|one| rt(data, one)).collect::<Vec<_>>(),
            "cycles": strongest(&estimates.periodogram),
            "season": (!is_abridged).then_some(&estimates.profile),
            "periodogram": (!is_abridged).then_some(&estimates.periodogram),
        })
    };
    let regions: Vec<Value> = data
        .regions
        .par_iter()
        .filter(|_| data.regions.len() > 1)
        .map(|region| one(region, is_abridged(data)))
        .collect();
    [
        json!(timing),
        one(&data.sum, false),
        json!({"by_region": regions}),
    ]
    .into_iter()
    .fold(about(data, locale), merged)
}

pub fn alerts(situation: &Situation, locale: Locale) -> Value {
    let data = &situation.data;
    let one = |standing: &Standing, is_abridged: bool| {
        let watch = situation.watch(standing.region);
        let periods = if is_abridged { situation.last() } else { 0 }..=situation.last();
        let signals = periods.clone().flat_map(|at| watch.signals(at)).map(|signal| {
            let baseline = watch.baseline(signal.at);
            let note = baseline.channel.is_none().then(|| standings::no_channel(baseline.years, locale));
            let text = standings::explain(situation, &signal, locale);
            json!({"period": data.timeline.code(signal.at), "rule": signal.rule.name, "level": signal.level, "observed": signal.observed, "reference": signal.reference, "text": text, "note": note})
        });
        let channel = periods.map(|at| {
            let (baseline, cases) = (watch.baseline(at), watch.region.cases[at]);
            let above = baseline.channel.zip(cases).map(|(channel, cases)| cases > channel.limit);
            merged(json!({"period": data.timeline.code(at), "cases": cases.map(whole), "years": baseline.years, "above": above, "limit": null}), json!(baseline.channel))
        });
        json!({
            "name": watch.region.name,
            "status": standing.status,
            "cases": standing.cases.map(whole),
            "limit": standing.limit,
            "trend": standing.trend,
            "rt": standing.rt.map(|one| rt(data, &one)),
            "incidence": standing.incidence,
            "case_fatality": standing.fatality,
            "signals": signals.collect::<Vec<_>>(),
            "channel": channel.collect::<Vec<_>>(),
        })
    };
    let regions: Vec<Value> = situation
        .ranked
        .par_iter()
        .filter(|_| data.regions.len() > 1)
        .map(|standing| one(standing, is_abridged(data)))
        .collect();
    [one(&situation.whole, false), json!({"by_region": regions})]
        .into_iter()
        .fold(about(data, locale), merged)
}
