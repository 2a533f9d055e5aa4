//! One page on one region, to send down to it. It is judged as in the report on all regions.

use super::{document::subtitle, names::name, signals, steps, summary};
use crate::{
    base::text::{Locale, say},
    study::{Briefing, Situation, Standing, Status},
    view::{Block, Document, bullets},
};

pub fn leaflet(
    situation: &Situation,
    region: usize,
    briefing: &Briefing,
    locale: Locale,
) -> Document {
    let standing = situation.standing(Some(region));
    let place = name(&situation.data, situation.region(Some(region)), locale);
    let period = situation.data.timeline.name(standing.judgement.at, locale);

    let explain = |signal| signals::explain(situation, signal, locale);
    let places = |status| (standing.status == status).then(|| place.clone());

    let mut blocks = vec![Block::Finding(finding(standing, &period, locale))];
    blocks.extend(bullets(
        standing.judgement.signals.iter().map(explain).collect(),
    ));
    blocks.extend(summary::course(situation, standing, briefing, true, locale));
    blocks.extend(steps::blocks(situation, places, locale));
    blocks.extend(summary::how_sure(situation, standing, locale));

    Document {
        title: say!(locale, "cases.title_of", place = place, period = period),
        subtitle: subtitle(&situation.data, locale),
        summary: blocks,
        body: Vec::new(),
        data: serde_json::Value::Null,
    }
}

fn finding(standing: &Standing, period: &str, locale: Locale) -> String {
    let Some(cases) = standing.cases else {
        return say!(locale, "situation.no_report", period = period);
    };

    let key = match standing.status {
        Status::Act if standing.is_early_alarm() => "situation.act_early",
        Status::Act => "situation.act_one",
        Status::Watch => "situation.watch_one",
        Status::NoSignal if standing.judgement.has_history() => "situation.calm",
        Status::NoSignal => "situation.calm_without_channel",
        _ => "situation.unjudged",
    };
    say!(locale, key, period = period, cases = locale.count(cases))
}
