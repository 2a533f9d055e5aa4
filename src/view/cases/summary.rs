//! Page one of the situation report: where to act, and why.

use super::{charts, estimates, forecast, name, reading, standings};
use crate::{
    base::text::{Locale, say},
    study::{Estimates, Situation, Status, prospect::Prospect},
    surveillance::{growth::Trend, rules::Test},
    view::{Block, KeyNumber, Table, bullets},
};

/// The regions that page one names.
const NAMED: usize = 6;
const DOUBTS: usize = 3;

fn count(situation: &Situation, status: Status) -> usize {
    situation
        .ranked
        .iter()
        .filter(|standing| standing.status == status)
        .count()
}

pub fn finding(situation: &Situation, locale: Locale) -> String {
    let (data, first) = (&situation.data, &situation.ranked[0]);
    let period = data.timeline.name(situation.last(), locale);
    let names = |status: Status| {
        let named = situation
            .ranked
            .iter()
            .filter(|standing| standing.status == status)
            .take(NAMED)
            .map(|standing| name(data, situation.region(standing.region), locale));
        let named = named.collect::<Vec<_>>().join(", ");
        if count(situation, status) > NAMED {
            say!(
                locale,
                "cases.and_more",
                names = named,
                count = count(situation, status) - NAMED
            )
        } else {
            named
        }
    };
    let has_channel = situation
        .ranked
        .iter()
        .any(|standing| standing.limit.is_some());
    let key = match (first.status, situation.ranked.len()) {
        (Status::Act, 1) => "situation.act_one",
        (Status::Watch, 1) => "situation.watch_one",
        (Status::Act, _) => "situation.act",
        (Status::Watch, _) => "situation.watch",
        _ if count(situation, Status::NoSignal) == 0 => "situation.unjudged",
        _ if has_channel => "situation.calm",
        _ => "situation.calm_without_channel",
    };
    let cases = locale.count(
        data.regions
            .iter()
            .filter_map(|region| region.cases[situation.last()])
            .sum(),
    );
    let finding = say!(
        locale,
        key,
        period = period,
        cases = cases,
        count = count(situation, first.status),
        all = situation.ranked.len(),
        names = names(first.status)
    );
    let silent = count(situation, Status::NoReport);
    if silent > 0 {
        format!(
            "{finding} {}",
            say!(
                locale,
                "situation.silent",
                count = silent,
                names = names(Status::NoReport)
            )
        )
    } else {
        finding
    }
}

pub fn keys(situation: &Situation, locale: Locale) -> Vec<KeyNumber> {
    let (whole, timeline) = (&situation.whole, &situation.data.timeline);
    let span = timeline.interval.span(situation.last_year().len());
    let before = situation
        .last()
        .checked_sub(1)
        .and_then(|before| situation.data.sum.cases[before]);
    let keys = [
        (
            whole.cases.map(|cases| locale.count(cases)),
            say!(
                locale,
                "key.cases_in",
                period = timeline.name(situation.last(), locale)
            ),
        ),
        (
            before.map(|cases| locale.count(cases)),
            say!(locale, "key.before", unit = timeline.interval.singular()),
        ),
        (
            whole.limit.map(|limit| standings::limit(limit, locale)),
            locale.word("key.limit"),
        ),
        (
            whole
                .incidence
                .map(|incidence| locale.decimals(incidence, 1)),
            say!(locale, "key.incidence", span = span.clone()),
        ),
        (
            whole.fatality.map(|share| locale.percent(share)),
            say!(locale, "key.fatality", span = span),
        ),
    ];
    keys.into_iter()
        .filter_map(|(value, label)| {
            Some(KeyNumber {
                value: value?,
                label,
            })
        })
        .collect()
}

fn where_and_why(situation: &Situation, locale: Locale) -> Option<Block> {
    let reasons = |region: Option<usize>| {
        situation
            .watch(region)
            .signals(situation.last())
            .into_iter()
            .map(|signal| standings::explain(situation, &signal, locale))
    };
    if situation.ranked.len() == 1 {
        return bullets(reasons(Some(0)).collect());
    }
    let row = |standing: &crate::study::Standing| {
        let trend = if standing.trend == Trend::Unclear {
            String::new()
        } else {
            standings::trend(standing.trend, locale)
        };
        [
            name(&situation.data, situation.region(standing.region), locale),
            standings::status(standing.status, locale),
            reasons(standing.region).next().unwrap_or_default(),
            trend,
        ]
    };
    let rows: Vec<_> = situation
        .ranked
        .iter()
        .filter(|standing| standing.status <= Status::Watch)
        .take(NAMED)
        .map(row)
        .collect();
    (!rows.is_empty()).then(|| {
        Table::new(String::new())
            .words(
                locale,
                &[
                    "column.region",
                    "column.status",
                    "column.why",
                    "column.trend",
                ],
            )
            .rows(rows)
    })
}

/// Where nothing signals, a reader still asks where the cases are.
fn most_cases(situation: &Situation, locale: Locale) -> Option<Block> {
    let (data, mut counts) = (&situation.data, Vec::new());
    counts.extend(data.regions.iter().filter_map(|region| {
        Some((
            region.cases[situation.last()].filter(|cases| *cases > 0.0)?,
            region,
        ))
    }));
    counts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let names = counts.iter().take(5).map(|(cases, region)| {
        format!(
            "{} ({})",
            super::name(data, region, locale),
            locale.count(*cases)
        )
    });
    let names = names.collect::<Vec<_>>().join(", ");
    (counts.len() > 1)
        .then(|| Block::Paragraph(say!(locale, "situation.most_cases", names = names)))
}

pub fn page(situation: &Situation, locale: Locale) -> Vec<Block> {
    let (data, last) = (&situation.data, situation.last());
    let mut whole = Vec::new();
    if situation.ranked.len() > 1
        && situation
            .watch(None)
            .signals(last)
            .iter()
            .any(|signal| signal.rule.test == Test::AboveChannel)
    {
        whole.push(locale.word("situation.sum_above"));
    }
    whole.extend((last >= 2 && situation.whole.cases.is_some()).then(|| {
        estimates::now(
            data,
            &Estimates::new(data, &data.sum, situation.timing),
            locale,
        )
    }));
    let prospect =
        Prospect::new(situation, None, None, None).filter(|prospect| prospect.origin == last);
    let outlook = prospect.map(|prospect| {
        format!(
            "{} {}",
            forecast::sentence(situation, &prospect, locale),
            forecast::track_record(&prospect, locale)
        )
    });
    let doubts = reading::sentences(&data.account.warnings, locale);
    let years = situation.watch(None).baseline(last);
    let mut basis = vec![
        locale.word("situation.signals_only"),
        say!(
            locale,
            "situation.delay",
            period = data.timeline.name(last, locale)
        ),
    ];
    basis.extend(
        years
            .channel
            .is_none()
            .then(|| standings::no_channel(years.years, locale)),
    );
    basis.extend(
        doubts
            .iter()
            .take(DOUBTS)
            .cloned()
            .chain((doubts.len() > DOUBTS).then(|| {
                say!(
                    locale,
                    "situation.more_doubts",
                    count = doubts.len() - DOUBTS
                )
            })),
    );
    let blocks = [
        Some(Block::Finding(finding(situation, locale))),
        where_and_why(situation, locale).or_else(|| most_cases(situation, locale)),
        (situation.ranked.len() > 1).then(|| Block::Heading(locale.word("cases.all_regions"))),
        Some(keys(situation, locale))
            .filter(|keys| !keys.is_empty())
            .map(Block::Keys),
        (!whole.is_empty()).then(|| Block::Paragraph(whole.join(" "))),
        (last > 0).then(|| {
            charts::channel(situation, None, 2, locale).figure(locale.word("caption.recent"))
        }),
        outlook.map(Block::Paragraph),
        Some(Block::Heading(locale.word("section.basis"))),
        bullets(basis),
    ];
    blocks.into_iter().flatten().collect()
}
