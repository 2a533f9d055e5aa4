//! The forecast, the chance of crossing the endemic channel, and the track record.

use serde_json::{Value, json};

use super::{charts, json::whole, name, standings};
use crate::{
    base::text::{Locale, say},
    expr::print::rounded,
    study::{
        Situation,
        prospect::{Ahead, Prospect},
    },
    surveillance::forecast::{Backtest, LEVELS},
    view::{
        Block, Table, bullets,
        chart::{Ink, Mark},
        json::{by_name, merged},
    },
};

/// Fewer scored forecasts than this say nothing about skill.
const FEWEST_SCORED: usize = 12;

/// Two digits, since a forecast knows no more.
fn about(count: f64, locale: Locale) -> String {
    locale.count(if count < 100.0 {
        count
    } else {
        rounded(count, 2)
    })
}

fn range(ahead: &Ahead, lower: usize, locale: Locale) -> String {
    locale.old_interval([lower, 8 - lower].map(|at| about(ahead.quantiles[at], locale)))
}

/// The tails of a forecast are its least certain part.
fn chance(chance: f64, locale: Locale) -> String {
    match chance {
        _ if chance < 0.01 => "<1%".to_owned(),
        _ if chance > 0.99 => ">99%".to_owned(),
        _ => locale.decimals(100.0 * chance, 0) + "%",
    }
}

pub fn track_record(prospect: &Prospect, locale: Locale) -> String {
    let record = prospect.whole_record();
    let Some(ratio) = record
        .against_persistence()
        .filter(|_| record.forecasts >= FEWEST_SCORED)
    else {
        return locale.word("forecast.untested");
    };
    let key = match ratio {
        _ if ratio < 0.98 => "forecast.better",
        _ if ratio > 1.02 => "forecast.worse",
        _ => "forecast.same",
    };
    say!(
        locale,
        key,
        count = record.forecasts,
        share = locale.percent((ratio - 1.0).abs()),
        covered = locale.percent(record.coverage()[1])
    )
}

pub fn sentence(situation: &Situation, prospect: &Prospect, locale: Locale) -> String {
    let (timeline, next) = (&situation.data.timeline, &prospect.ahead[0]);
    let expected = say!(
        locale,
        "forecast.next",
        period = timeline.name(next.at, locale),
        cases = about(next.quantiles[4], locale),
        range = range(next, 1, locale)
    );
    let risk = prospect.riskiest().map(|(ahead, share)| {
        say!(
            locale,
            "forecast.risk",
            chance = chance(share, locale),
            period = timeline.name(ahead.at, locale)
        )
    });
    [expected]
        .into_iter()
        .chain(risk)
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn warnings(situation: &Situation, prospect: &Prospect, locale: Locale) -> Vec<String> {
    let late = (prospect.origin < situation.last()).then(|| {
        say!(
            locale,
            "forecast.late",
            period = situation.data.timeline.name(prospect.origin, locale)
        )
    });
    (!prospect.is_seasonal)
        .then(|| locale.word("forecast.fallback"))
        .into_iter()
        .chain(late)
        .collect()
}

fn figure(situation: &Situation, prospect: &Prospect, locale: Locale) -> Block {
    let (timeline, origin) = (&situation.data.timeline, prospect.origin);
    let periods = origin.saturating_sub(timeline.interval.per_year().clamp(18, 52))
        ..origin + prospect.ahead.len() + 1;
    let last = situation.region(prospect.region).cases[origin].unwrap_or(0.0);
    let slices = |lower: usize| {
        [[origin as f64, last, last]]
            .into_iter()
            .chain(prospect.ahead.iter().map(move |ahead| {
                [
                    ahead.at as f64,
                    ahead.quantiles[lower],
                    ahead.quantiles[8 - lower],
                ]
            }))
    };
    let mut chart = charts::channel_over(situation, prospect.region, &periods, locale);
    let lines = chart
        .series
        .iter()
        .position(|series| !matches!(series.mark, Mark::Band(_)))
        .unwrap_or(0);
    chart = chart.shaded(
        locale.word("chart.forecast_90"),
        Ink::Blue,
        0.3,
        Mark::old_band(slices(1).collect()),
    );
    chart = chart.shaded(
        locale.word("chart.forecast_50"),
        Ink::Blue,
        0.7,
        Mark::old_band(slices(3).collect()),
    );
    // The bands go under the lines.
    chart.series[lines..].rotate_right(2);
    chart.figure(locale.word("caption.forecast"))
}

pub fn blocks(situation: &Situation, prospect: &Prospect, locale: Locale) -> Vec<Block> {
    let row = |ahead: &Ahead| {
        let [limit, risk] = [
            ahead.limit.map(|limit| standings::limit(limit, locale)),
            ahead.chance_above.map(|share| chance(share, locale)),
        ]
        .map(Option::unwrap_or_default);
        [
            situation.data.timeline.name(ahead.at, locale),
            about(ahead.quantiles[4], locale),
            range(ahead, 3, locale),
            range(ahead, 1, locale),
            limit,
            risk,
        ]
    };
    let table = Table::new(String::new()).words(locale, &["column.period"]);
    let table = table
        .numbers(
            locale,
            &[
                "column.median",
                "column.range_50",
                "column.range_90",
                "column.limit",
                "column.above",
            ],
        )
        .rows(prospect.ahead.iter().map(row));
    let notes = [
        vec![track_record(prospect, locale)],
        warnings(situation, prospect, locale),
        vec![locale.word("forecast.limits")],
    ]
    .concat();
    [
        Block::Finding(sentence(situation, prospect, locale)),
        table,
        figure(situation, prospect, locale),
    ]
    .into_iter()
    .chain(bullets(notes))
    .collect()
}

pub fn backtest(prospect: &Prospect, locale: Locale) -> Option<Block> {
    let ratio = |ratio: Option<f64>| ratio.map_or(String::new(), |ratio| locale.decimals(ratio, 2));
    let row = |(name, record): (String, Backtest)| {
        let ([half, most], score) = (
            record.coverage().map(|share| locale.percent(share)),
            locale.significant(record.score / record.forecasts as f64, 3),
        );
        [
            name,
            locale.count(record.forecasts as f64),
            score,
            ratio(record.against_persistence()),
            ratio(record.against_seasons()),
            half,
            most,
        ]
    };
    let records = (1..)
        .map(|horizon: usize| horizon.to_string())
        .zip(prospect.record.iter().copied())
        .chain([(locale.word("forecast.all"), prospect.whole_record())]);
    let columns = [
        "column.horizon",
        "column.forecasts",
        "column.score",
        "column.to_persistence",
        "column.to_seasons",
        "column.within_50",
        "column.within_90",
    ];
    let table = Table::new(locale.word("caption.backtest")).numbers(locale, &columns);
    (prospect.whole_record().forecasts > 0)
        .then(|| table.rows(records.filter(|(_, record)| record.forecasts > 0).map(row)))
}

/// The regions that have reported, the likeliest to cross their limit first.
pub fn regions(
    situation: &Situation,
    prospects: &[Prospect],
    most: usize,
    locale: Locale,
) -> Option<Block> {
    let (risk, data) = (
        |prospect: &Prospect| prospect.riskiest().map_or(-1.0, |(_, chance)| chance),
        &situation.data,
    );
    let mut current: Vec<&Prospect> = prospects
        .iter()
        .filter(|prospect| prospect.origin == situation.last())
        .collect();
    current.sort_by(|a, b| risk(b).total_cmp(&risk(a)));
    let row = |prospect: &&Prospect| {
        let (next, record) = (&prospect.ahead[0], prospect.whole_record());
        let skill = record
            .against_persistence()
            .filter(|_| record.forecasts >= FEWEST_SCORED)
            .map_or(String::new(), |ratio| locale.decimals(ratio, 2));
        let above = prospect
            .riskiest()
            .map_or(String::new(), |(_, share)| chance(share, locale));
        [
            name(data, situation.region(prospect.region), locale),
            about(next.quantiles[4], locale),
            range(next, 1, locale),
            above,
            skill,
        ]
    };
    let (period, span) = (
        data.timeline.name(situation.last() + 1, locale),
        data.timeline.interval.span(current.first()?.ahead.len()),
    );
    let caption = say!(
        locale,
        "caption.forecast_regions",
        period = period,
        span = span,
        shown = current.len().min(most),
        count = data.regions.len()
    );
    let table = Table::new(caption)
        .words(locale, &["column.region"])
        .numbers(
            locale,
            &[
                "column.median",
                "column.range_90",
                "column.above",
                "column.to_persistence",
            ],
        );
    Some(table.rows(current.iter().take(most).map(row)))
}

pub fn json(
    situation: &Situation,
    prospect: &Prospect,
    with_backtest: bool,
    locale: Locale,
) -> Value {
    let (timeline, keys) = (
        &situation.data.timeline,
        LEVELS.map(|level| level.to_string()),
    );
    let ahead = |ahead: &Ahead| {
        let quantiles = by_name(
            keys.iter()
                .map(String::as_str)
                .zip(ahead.quantiles.map(whole)),
        );
        json!({"horizon": ahead.at - prospect.origin, "period": timeline.code(ahead.at), "quantiles": quantiles, "limit": ahead.limit, "chance_above_limit": ahead.chance_above})
    };
    let record = |record: Backtest| {
        let ([half, most], count) = (record.coverage(), record.forecasts as f64);
        json!({
            "forecasts": record.forecasts, "wis": record.score / count, "wis_persistence": record.persistence / count,
            "ratio_to_persistence": record.against_persistence(), "ratio_to_seasonal": record.against_seasons(), "coverage_50": half, "coverage_90": most,
        })
    };
    let by_horizon: Vec<Value> = (1..)
        .zip(&prospect.record)
        .map(|(horizon, own): (usize, _)| merged(json!({"horizon": horizon}), record(*own)))
        .collect();
    json!({
        "name": situation.region(prospect.region).name, "origin": timeline.code(prospect.origin), "seasonal": prospect.is_seasonal,
        "forecast": prospect.ahead.iter().map(ahead).collect::<Vec<_>>(), "track_record": track_record(prospect, locale),
        "backtest": with_backtest.then(|| merged(record(prospect.whole_record()), json!({"by_horizon": by_horizon}))),
        "warnings": warnings(situation, prospect, locale),
    })
}
