//! Page one of the situation report: where to act, and why.

use super::{charts, estimates, forecast, names::name, reading, signals, standings};
use crate::{
    base::text::{Locale, say},
    study::{Assessment, Briefing, Estimates, History, Situation, Standing, Status},
    surveillance::growth::FEWEST_POINTS,
    view::{Block, KeyNumber, Table, bullets},
};

/// Page one names this many regions of a status.
const NAMED_REGIONS: usize = 6;
/// Where nothing signals, it names this many regions with the most cases.
const BUSIEST_REGIONS: usize = 5;
/// It states this many doubts about the data, and refers to the rest.
const STATED_DOUBTS: usize = 3;
/// Its chart shows this many years.
const CHARTED_YEARS: usize = 2;

/// The finding, the regions behind it, the state of the whole, and what all of it rests on.
pub fn page_one(situation: &Situation, briefing: &Briefing, locale: Locale) -> Vec<Block> {
    let mut blocks = vec![Block::Finding(finding(situation, locale))];
    if let Some(places) = where_and_why(situation, locale) {
        blocks.push(places);
    } else if let Some(places) = most_cases(situation, locale) {
        blocks.push(places);
    }

    if situation.has_several_regions() {
        blocks.push(Block::Heading(locale.word("cases.all_regions")));
    }
    blocks.extend(whole(situation, briefing, locale));

    blocks.push(Block::Heading(locale.word("section.basis")));
    blocks.push(Block::Bullets(basis(situation, locale)));
    blocks
}

/// What `alerts` prints: the finding, the ranking, the signals and how to read them.
pub fn alerts(situation: &Situation, whole: &History, locale: Locale) -> Vec<Block> {
    let mut blocks = vec![Block::Finding(finding(situation, locale))];
    blocks.extend(standings::ranking(situation, locale));
    blocks.extend(signals::overview(situation, whole, locale));
    blocks.push(Block::Paragraph(signals::channel_method(situation, locale)));
    blocks.push(Block::Paragraph(locale.word("situation.signals_only")));
    blocks
}

/// The verdict on the last period, and which regions have not reported for it.
pub fn finding(situation: &Situation, locale: Locale) -> String {
    let has_several = situation.has_several_regions();
    let key = match situation.assessment {
        Assessment::Act if has_several => "situation.act",
        Assessment::Act => "situation.act_one",
        Assessment::Watch if has_several => "situation.watch",
        Assessment::Watch => "situation.watch_one",
        Assessment::Unjudged => "situation.unjudged",
        Assessment::Calm => "situation.calm",
        Assessment::CalmWithoutChannel => "situation.calm_without_channel",
    };

    let most_urgent = situation.with_status(situation.ranked[0].status);
    let finding = say!(
        locale,
        key,
        period = situation.data.timeline.name(situation.last(), locale),
        cases = locale.count(situation.reported_cases()),
        count = most_urgent.len(),
        all = situation.ranked.len(),
        names = names(situation, &most_urgent, locale)
    );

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

/// The numbers of the whole to remember. Those that are not known are left out.
pub fn keys(situation: &Situation, locale: Locale) -> Vec<KeyNumber> {
    let whole = &situation.whole;
    let timeline = &situation.data.timeline;
    let mut keys = Vec::new();
    let mut add = |value, label| keys.push(KeyNumber { value, label });

    // The last period, and what to compare it with.
    if let Some(cases) = whole.cases {
        let period = timeline.name(situation.last(), locale);
        add(
            locale.count(cases),
            say!(locale, "key.cases_in", period = period),
        );
    }
    if let Some(cases) = whole.previous_cases {
        let unit = timeline.interval.singular();
        add(locale.count(cases), say!(locale, "key.before", unit = unit));
    }
    if let Some(limit) = whole.limit {
        add(standings::limit(limit, locale), locale.word("key.limit"));
    }

    // The last year.
    let year = timeline.interval.span(situation.last_year().len());
    if let Some(incidence) = whole.incidence {
        let label = say!(locale, "key.incidence", span = year.clone());
        add(locale.decimals(incidence, 1), label);
    }
    if let Some(share) = whole.fatality {
        add(
            locale.percent(share),
            say!(locale, "key.fatality", span = year),
        );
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
    for standing in situation.ranked.iter().take(NAMED_REGIONS) {
        if let Some(signal) = standing.judgement.signals.first() {
            rows.push([
                name_of(situation, standing, locale),
                standings::status(standing.status, locale),
                explain(signal),
                standings::clear_trend(standing.trend, locale),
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

/// The sum of the regions: its numbers, its direction, its chart and its forecast.
fn whole(situation: &Situation, briefing: &Briefing, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();

    let keys = keys(situation, locale);
    if !keys.is_empty() {
        blocks.push(Block::Keys(keys));
    }

    let direction = direction(situation, &briefing.estimates, locale);
    if !direction.is_empty() {
        blocks.push(Block::Paragraph(direction.join(" ")));
    }

    // A single period makes no curve.
    if situation.last() > 0 {
        let chart = charts::recent_channel(situation, &briefing.channel, CHARTED_YEARS, locale);
        blocks.push(chart.figure(locale.word("caption.recent")));
    }

    // A forecast from an earlier period is left to the body, which says that it is late.
    if let Some(prospect) = &briefing.prospect
        && !prospect.is_late
    {
        let expected = forecast::sentence(situation, prospect, locale);
        let record = forecast::track_record(prospect, locale);
        blocks.push(Block::Paragraph(format!("{expected} {record}")));
    }
    blocks
}

/// Sentences on whether the sum is above its limit, and on how it is changing.
fn direction(situation: &Situation, estimates: &Estimates, locale: Locale) -> Vec<String> {
    let mut sentences = Vec::new();
    if situation.has_several_regions() && situation.whole.has_channel_signal() {
        sentences.push(locale.word("situation.sum_above"));
    }

    let data = &situation.data;
    if data.timeline.periods.len() >= FEWEST_POINTS && situation.whole.cases.is_some() {
        sentences.push(estimates::now(data, estimates, locale));
    }
    sentences
}

/// What the reader must know before relying on the page.
fn basis(situation: &Situation, locale: Locale) -> Vec<String> {
    let data = &situation.data;
    let period = data.timeline.name(situation.last(), locale);
    let mut points = vec![
        locale.word("situation.signals_only"),
        say!(locale, "situation.delay", period = period),
    ];

    if let Some(note) = signals::no_channel(situation.whole.judgement.baseline, locale) {
        points.push(note);
    }

    let doubts = reading::sentences(&data.account.warnings, locale);
    let unstated = doubts.len().saturating_sub(STATED_DOUBTS);
    points.extend(doubts.into_iter().take(STATED_DOUBTS));
    if unstated > 0 {
        points.push(say!(locale, "situation.more_doubts", count = unstated));
    }
    points
}
