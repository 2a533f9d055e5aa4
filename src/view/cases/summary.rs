//! Page one of the situation report: where to act, and why.

use super::{
    caveats, charts, estimates, forecast, maps, names::name, signals, standings, steps, unfinished,
    year,
};
use crate::{
    base::text::{Locale, say},
    study::{Assessment, Briefing, History, Situation, Standing, Status, prospect::Prospect},
    surveillance::growth::{FEWEST_POINTS, Trend},
    view::{Block, KeyNumber, Table, bullets},
};

/// Page one names this many regions of a status.
const NAMED_REGIONS: usize = 6;
/// It explains the signals of this many, so that the steps and the caveats stay on the page.
const EXPLAINED_REGIONS: usize = 4;
/// Where nothing signals, it names this many regions with the most cases.
const BUSIEST_REGIONS: usize = 5;
/// It states this many doubts about the data, and refers to the rest.
const STATED_DOUBTS: usize = 2;
/// Its chart shows this many years.
const CHARTED_YEARS: usize = 2;

/// What is happening, what to do, and how sure that is.
pub fn page_one(situation: &Situation, briefing: &Briefing, locale: Locale) -> Vec<Block> {
    let mut blocks = verdict(situation, locale);
    let map = maps::status(situation, locale);
    let has_room_for_chart = map.is_none();
    blocks.extend(map);
    blocks.extend(where_and_why(situation, locale).or_else(|| most_cases(situation, locale)));

    if situation.has_several_regions() {
        blocks.push(Block::Heading(locale.word("cases.all_regions")));
    }
    blocks.extend(course(
        situation,
        &situation.whole,
        briefing,
        has_room_for_chart,
        locale,
    ));

    let places = |status| {
        let standings = situation.with_status(status);
        (!standings.is_empty()).then(|| names(situation, &standings, locale))
    };
    blocks.extend(steps::blocks(situation, places, locale));
    blocks.extend(how_sure(situation, &situation.whole, locale));
    blocks
}

/// What `alerts` prints: the finding, the ranking, the signals and how to read them.
pub fn alerts(situation: &Situation, whole: &History, locale: Locale) -> Vec<Block> {
    let mut blocks = verdict(situation, locale);
    let course = standings::course(&situation.whole, locale);
    blocks.extend(course.map(|course| Block::Paragraph(of_whole(situation, course, locale))));

    blocks.extend(maps::status(situation, locale));
    blocks.extend(standings::ranking(situation, locale));
    blocks.extend(unfinished::nowcast(situation, locale));
    blocks.extend(signals::overview(situation, whole, locale));
    blocks.extend(signals::expected_method(situation, locale).map(Block::Paragraph));
    blocks.push(Block::Paragraph(signals::channel_method(situation, locale)));
    blocks.push(Block::Paragraph(locale.word("situation.signals_only")));
    blocks
}

/// The finding, and what is unfinished.
fn verdict(situation: &Situation, locale: Locale) -> Vec<Block> {
    let mut blocks = vec![Block::Finding(finding(situation, locale))];
    let notes = unfinished::notes(situation, locale);
    if !notes.is_empty() {
        blocks.push(Block::Paragraph(notes.join(" ")));
    }
    blocks
}

/// A sentence about the sum, which says so where there are several regions.
fn of_whole(situation: &Situation, sentence: String, locale: Locale) -> String {
    if situation.has_several_regions() {
        format!("{}: {sentence}", locale.word("cases.all_regions"))
    } else {
        sentence
    }
}

/// The verdict on the last finished period, and which regions have not reported for it.
pub fn finding(situation: &Situation, locale: Locale) -> String {
    let has_several = situation.has_several_regions();
    let first = &situation.ranked[0];
    let most_urgent = situation.with_status(first.status);
    let key = match situation.assessment {
        Assessment::Act
            if has_several
                && most_urgent
                    .iter()
                    .any(|region| region.judgement.at != situation.judged()) =>
        {
            "situation.act_lately"
        }
        Assessment::Act if has_several => "situation.act",
        Assessment::Act if first.is_early_alarm() => "situation.act_early",
        Assessment::Act => "situation.act_one",
        Assessment::Watch if has_several => "situation.watch",
        Assessment::Watch => "situation.watch_one",
        Assessment::Unjudged if situation.ending.finished() == 0 => "situation.nothing_finished",
        Assessment::Unjudged => "situation.unjudged",
        Assessment::Calm => "situation.calm",
        Assessment::CalmWithoutChannel => "situation.calm_without_channel",
    };

    let (at, cases) = match first.cases {
        Some(cases) if !has_several => (first.judgement.at, cases),
        _ => (situation.judged(), situation.reported_cases()),
    };
    let mut finding = say!(
        locale,
        key,
        period = situation.data.timeline.name(at, locale),
        cases = locale.count(cases),
        count = most_urgent.len(),
        all = situation.ranked.len(),
        names = names(situation, &most_urgent, locale)
    );

    // Many regions may each be a little high, and none by enough.
    if situation.whole.status == Status::Act && situation.assessment != Assessment::Act {
        finding = format!("{} {finding}", locale.word("situation.sum_above"));
    }

    let silent = situation.with_status(Status::NoReport);
    if silent.is_empty() {
        return finding;
    }

    let names = names(situation, &silent, locale);
    let silence = say!(
        locale,
        "situation.silent",
        count = silent.len(),
        names = names
    );
    format!("{finding} {silence}")
}

/// The names of the first few of these regions, and how many more there are.
fn names(situation: &Situation, standings: &[&Standing], locale: Locale) -> String {
    let named: Vec<String> = standings
        .iter()
        .take(NAMED_REGIONS)
        .map(|standing| name_of(situation, standing, locale))
        .collect();
    let names = named.join(", ");

    match standings.len() - named.len() {
        0 => names,
        more => say!(locale, "cases.and_more", names = names, count = more),
    }
}

fn name_of(situation: &Situation, standing: &Standing, locale: Locale) -> String {
    name(&situation.data, situation.region(standing.region), locale)
}

/// The numbers of the whole, in the judged period and over the last year.
pub fn keys(situation: &Situation, locale: Locale) -> Vec<KeyNumber> {
    let whole = &situation.whole;
    let year = situation
        .data
        .timeline
        .interval
        .span(situation.last_year().len());

    let mut keys = latest_keys(situation, whole, locale);
    keys.extend(whole.incidence.map(|incidence| KeyNumber {
        value: locale.decimals(incidence, 1),
        label: say!(locale, "key.incidence", span = year.clone()),
    }));
    keys.extend(whole.fatality.map(|share| KeyNumber {
        value: locale.percent(share),
        label: say!(locale, "key.fatality", span = year),
    }));
    keys
}

/// The judged period's numbers. Those that are not known are left out.
fn latest_keys(situation: &Situation, whole: &Standing, locale: Locale) -> Vec<KeyNumber> {
    let timeline = &situation.data.timeline;
    let mut keys = Vec::new();
    let mut add = |value, label| keys.push(KeyNumber { value, label });

    // The judged period, and what to compare it with.
    if let Some(cases) = whole.cases {
        let period = timeline.name(whole.judgement.at, locale);
        add(
            locale.count(cases),
            say!(locale, "key.cases_in", period = period),
        );
    }
    if let Some(cases) = whole.previous_cases {
        let unit = timeline.interval.singular();
        add(locale.count(cases), say!(locale, "key.before", unit = unit));
    }
    if let Some(found) = whole.judgement.comparison {
        let key = if found.span > 1 {
            "key.expected_sum"
        } else {
            "key.expected"
        };
        let label = say!(
            locale,
            key,
            span = timeline.interval.span(found.span),
            observed = locale.count(found.observed),
            threshold = locale.count(found.threshold)
        );
        add(standings::expected(found.expected, locale), label);
    } else if let Some(limit) = whole.limit {
        add(standings::limit(limit, locale), locale.word("key.limit"));
    }

    keys
}

/// All the signals of a file's only region, or the first signal of each of the most urgent ones.
/// `None` if no region has any.
fn where_and_why(situation: &Situation, locale: Locale) -> Option<Block> {
    let explain = |signal| signals::explain(situation, signal, locale);
    if let [only] = &situation.ranked[..] {
        return bullets(only.judgement.signals.iter().map(explain).collect());
    }

    // The regions with signals lead the ranking.
    let mut rows = Vec::new();
    for standing in situation.ranked.iter().take(EXPLAINED_REGIONS) {
        if let Some(signal) = standing.judgement.signals.first() {
            rows.push([
                name_of(situation, standing, locale),
                standings::status(standing.status, locale),
                explain(signal),
                standings::clear_trend(standing.direction.trend, locale),
            ]);
        }
    }
    if rows.is_empty() {
        return None;
    }

    let columns = [
        "column.region",
        "column.status",
        "column.why",
        "column.trend",
    ];
    Some(Table::new(String::new()).words(locale, &columns).rows(rows))
}

/// Where nothing signals, a reader still asks where the cases are. `None` unless several regions
/// have some.
fn most_cases(situation: &Situation, locale: Locale) -> Option<Block> {
    let regions = situation.by_cases();
    if regions.len() < 2 {
        return None;
    }

    let mut entries = Vec::new();
    for standing in regions.into_iter().take(BUSIEST_REGIONS) {
        let name = name_of(situation, standing, locale);
        let cases = locale.count(standing.cases.unwrap_or(0.0));
        entries.push(format!("{name} ({cases})"));
    }

    let sentence = say!(locale, "situation.most_cases", names = entries.join(", "));
    Some(Block::Paragraph(sentence))
}

/// The numbers of a region or the sum, its direction, its forecast, and its year so far.
pub(super) fn course(
    situation: &Situation,
    standing: &Standing,
    briefing: &Briefing,
    has_chart: bool,
    locale: Locale,
) -> Vec<Block> {
    let mut blocks = Vec::new();
    let keys = latest_keys(situation, standing, locale);
    if !keys.is_empty() {
        blocks.push(Block::Keys(keys));
    }

    let mut sentences = Vec::new();
    if standing.ending.finished() >= FEWEST_POINTS && standing.cases.is_some() {
        sentences.extend(standings::course(standing, locale));

        // Beside "no clear trend", a rate would seem to say otherwise. The body explains both.
        if standing.direction.trend != Trend::Unclear {
            sentences.push(estimates::now(&situation.data, &briefing.estimates, locale));
        }
    }

    // A forecast from an earlier period is left to the body, which says that it is late.
    let prospect = briefing.prospect.as_ref().filter(|own| !own.is_late);
    if let Some(prospect) = prospect {
        sentences.push(forecast::sentence(situation, prospect, locale));
        sentences.push(forecast::track_record(prospect, locale));
        sentences.extend(turn(standing, prospect, locale));
    }
    if !sentences.is_empty() {
        blocks.push(Block::Paragraph(sentences.join(" ")));
    }

    // A single period makes no curve.
    if has_chart && situation.last() > 0 {
        blocks.push(match prospect {
            Some(prospect) => forecast::figure(situation, prospect, locale),
            None => charts::recent_channel(situation, &briefing.channel, CHARTED_YEARS, locale)
                .figure(locale.word("caption.recent")),
        });
    }
    blocks.extend(year::table(situation, &briefing.years, locale));
    blocks
}

/// Says so if the forecast goes against the trend, since the two would else seem at odds.
fn turn(standing: &Standing, prospect: &Prospect, locale: Locale) -> Option<String> {
    let next = prospect.ahead.first()?.quantiles.median();
    let last = standing.cases?;
    match standing.direction.trend {
        Trend::Growing if next < last => Some(locale.word("course.turns_down")),
        Trend::Falling if next > last => Some(locale.word("course.turns_up")),
        _ => None,
    }
}

pub(super) fn how_sure(situation: &Situation, standing: &Standing, locale: Locale) -> [Block; 2] {
    [
        Block::Heading(locale.word("section.how_sure")),
        Block::Bullets(caveats::of(situation, standing, STATED_DOUBTS, locale)),
    ]
}
