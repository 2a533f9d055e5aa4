//! The forecast, the chance of crossing the endemic channel, and the track record.

use std::iter;

use super::{charts::ChannelChart, names::name, standings, unfinished};
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, listing, say},
    },
    expr::print::rounded,
    study::{
        Situation,
        pooling::{Sources, WeatherUse},
        prospect::{Ahead, Forecasts, Merit, Prospect, RegionalForecasts},
    },
    surveillance::forecast::{Backtest, Quantiles},
    view::{
        Block, Table,
        chart::{Chart, Ink, Mark, Slice},
    },
};

/// The chances that are given as a number. The tails of a forecast are its least certain part.
const STATED_CHANCES: Bounds = Bounds::new(0.01, 0.99);

/// How much ink the 90% range gets, and how much the 50% range within it.
const WIDE_SHADE: f64 = 0.3;
const NARROW_SHADE: f64 = 0.7;

/// Whether the scores of past forecasts are shown beside a forecast.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scores {
    Shown,
    Hidden,
}

/// What `forecast` prints: the forecast of the whole, those of the regions, and who is left out.
pub fn of_file(
    situation: &Situation,
    forecasts: &Forecasts,
    scores: Scores,
    locale: Locale,
) -> Vec<Block> {
    let mut shown = match (&forecasts.whole, scores) {
        (Some(whole), Scores::Shown) => with_backtest(situation, whole, locale),
        (Some(whole), Scores::Hidden) => blocks(situation, whole, locale),
        (None, _) => Vec::new(),
    };

    if let Some(table) = regions(situation, &forecasts.regions, None, locale) {
        shown.push(table);
    }
    shown.extend(no_better(situation, &forecasts.regions, locale));
    if let Some(sentence) = left_out(situation, &forecasts.regions, locale) {
        shown.push(Block::Paragraph(sentence));
    }
    shown
}

/// One series' forecast in a sentence, a table and a chart, and how far to trust it.
pub fn blocks(situation: &Situation, prospect: &Prospect, locale: Locale) -> Vec<Block> {
    let mut notes = vec![track_record(prospect, locale)];
    notes.extend(warnings(situation, prospect, locale));
    notes.extend(sources(&prospect.sources, prospect.ahead.len(), locale));
    notes.push(locale.word("forecast.limits"));

    vec![
        Block::Finding(sentence(situation, prospect, locale)),
        table(situation, &prospect.ahead, locale),
        figure(situation, prospect, locale),
        Block::Bullets(notes),
    ]
}

/// The same, and then the scores of past forecasts if there are any.
pub fn with_backtest(situation: &Situation, prospect: &Prospect, locale: Locale) -> Vec<Block> {
    let mut shown = blocks(situation, prospect, locale);
    if let Some(table) = backtest(prospect, locale) {
        shown.push(table);
    }
    shown
}

/// The next period's forecast, and when the limit is likeliest to be crossed.
pub(super) fn sentence(situation: &Situation, prospect: &Prospect, locale: Locale) -> String {
    let timeline = &situation.data.timeline;
    let next = &prospect.ahead[0];
    let expected = say!(
        locale,
        "forecast.next",
        period = timeline.name(next.at, locale),
        cases = about(next.quantiles.median(), locale),
        range = range(next.quantiles.central_90(), locale)
    );

    let Some(risk) = prospect.risk else {
        return expected;
    };
    let risk = say!(
        locale,
        "forecast.risk",
        chance = chance(risk.chance, locale),
        period = timeline.name(risk.at, locale)
    );
    format!("{expected} {risk}")
}

/// How past forecasts of this series did against assuming no change.
pub fn track_record(prospect: &Prospect, locale: Locale) -> String {
    let Some(skill) = prospect.record.skill else {
        return locale.word("forecast.untested");
    };

    let key = match skill.merit {
        Merit::Better => "forecast.better",
        Merit::Same => "forecast.same",
        Merit::Worse => "forecast.worse",
    };
    let overall = prospect.record.overall;
    say!(
        locale,
        key,
        count = overall.forecasts,
        share = locale.percent(skill.margin()),
        covered = locale.percent(overall.coverage_90())
    )
}

/// What a forecast of so many periods took from other regions and from the weather.
pub fn sources(sources: &Sources, horizon: usize, locale: Locale) -> Vec<String> {
    let pooled = sources.pooled_regions;
    let pooled = pooled.map(|count| say!(locale, "forecast.pooled", count = count));

    let elements = listing(sources.elements.iter().map(|own| locale.say(&own.name())));
    let weather = match sources.weather {
        WeatherUse::Absent | WeatherUse::Declined => locale.word("forecast.without_weather"),
        WeatherUse::Untested => say!(locale, "forecast.weather_untested", elements = elements),
        WeatherUse::NoHelp => say!(locale, "forecast.weather_no_help", elements = elements),
        WeatherUse::Helped { periods, gain } => say!(
            locale,
            "forecast.weather_helped",
            elements = elements,
            periods = periods,
            horizon = horizon,
            share = locale.percent(gain)
        ),
    };
    pooled.into_iter().chain([weather]).collect()
}

/// The regions whose past forecasts did not beat persistence. `None` if all did.
pub(super) fn no_better(
    situation: &Situation,
    forecasts: &RegionalForecasts,
    locale: Locale,
) -> Option<Block> {
    let named = |own: &Prospect| name(&situation.data, situation.region(own.region), locale);
    let names: Vec<String> = forecasts.no_better().map(named).collect();

    let sentence = || say!(locale, "forecast.no_better", names = listing(&names));
    (!names.is_empty()).then(|| Block::Paragraph(sentence()))
}

/// What makes this forecast weaker than usual.
pub fn warnings(situation: &Situation, prospect: &Prospect, locale: Locale) -> Vec<String> {
    let mut warnings = Vec::new();
    if !prospect.is_seasonal {
        warnings.push(locale.word("forecast.fallback"));
    }
    let ending = &situation.standing(prospect.region).ending;
    if !prospect.bridge.is_empty() {
        warnings.extend(unfinished::left_out(&situation.data, ending, locale));
    }
    if prospect.is_late {
        let period = situation.data.timeline.name(prospect.origin, locale);
        warnings.push(say!(locale, "forecast.late", period = period));
    }
    warnings
}

/// A row for each coming period.
fn table(situation: &Situation, ahead: &[Ahead], locale: Locale) -> Block {
    let rows = ahead.iter().map(|ahead| {
        let limit = ahead.limit.map(|limit| standings::limit(limit, locale));
        let above = ahead.chance_above.map(|share| chance(share, locale));
        [
            situation.data.timeline.name(ahead.at, locale),
            about(ahead.quantiles.median(), locale),
            range(ahead.quantiles.central_50(), locale),
            range(ahead.quantiles.central_90(), locale),
            limit.unwrap_or_default(),
            above.unwrap_or_default(),
        ]
    });

    Table::new(String::new())
        .words(locale, &["column.period"])
        .numbers(
            locale,
            &["column.median", "column.range_50", "column.range_90"],
        )
        .numbers(locale, &["column.limit", "column.above"])
        .rows(rows)
}

/// The latest counts in their channel, with the forecast's ranges under the lines.
pub(super) fn figure(situation: &Situation, prospect: &Prospect, locale: Locale) -> Block {
    let layers = ChannelChart::new(situation, &prospect.channel, locale);
    let band = |range| fan(situation, prospect, range);
    let bands = with_ranges(layers.background(), band, locale);
    layers
        .add_lines(bands)
        .figure(locale.word("caption.forecast"))
}

/// Adds a forecast's 90% and 50% ranges to a chart. `band` draws one range.
pub(super) fn with_ranges(
    chart: Chart,
    band: impl Fn(fn(Quantiles) -> Bounds) -> Mark,
    locale: Locale,
) -> Chart {
    let wide = band(Quantiles::central_90);
    let narrow = band(Quantiles::central_50);
    chart
        .shaded(
            locale.word("chart.forecast_90"),
            Ink::Blue,
            WIDE_SHADE,
            wide,
        )
        .shaded(
            locale.word("chart.forecast_50"),
            Ink::Blue,
            NARROW_SHADE,
            narrow,
        )
}

/// A band that opens from the last count into one of the forecast's ranges.
fn fan(situation: &Situation, prospect: &Prospect, range: fn(Quantiles) -> Bounds) -> Mark {
    let last_count = situation.region(prospect.region).cases[prospect.origin].unwrap_or(0.0);
    let tip = Slice {
        x: prospect.origin as f64,
        y: Bounds::new(last_count, last_count),
    };

    let slices = prospect
        .bridge
        .iter()
        .chain(&prospect.ahead)
        .map(|ahead| Slice {
            x: ahead.at as f64,
            y: range(ahead.quantiles),
        });
    Mark::band(iter::once(tip).chain(slices))
}

/// The scores of past forecasts, by horizon and for all. `None` if none could be scored.
pub fn backtest(prospect: &Prospect, locale: Locale) -> Option<Block> {
    let record = &prospect.record;
    if record.overall.forecasts == 0 {
        return None;
    }

    let mut rows = Vec::new();
    for (horizon, scores) in (1_usize..).zip(&record.by_horizon) {
        if scores.forecasts > 0 {
            rows.push(backtest_row(horizon.to_string(), *scores, locale));
        }
    }
    rows.push(backtest_row(
        locale.word("forecast.all"),
        record.overall,
        locale,
    ));

    let table = Table::new(locale.word("caption.backtest"))
        .numbers(
            locale,
            &["column.horizon", "column.forecasts", "column.score"],
        )
        .numbers(locale, &["column.to_persistence", "column.to_seasons"])
        .numbers(locale, &["column.within_50", "column.within_90"]);
    Some(table.rows(rows))
}

fn backtest_row(horizon: String, scores: Backtest, locale: Locale) -> Vec<String> {
    vec![
        horizon,
        locale.count(scores.forecasts as f64),
        locale.significant(scores.mean_score(), 3),
        ratio(scores.against_persistence(), locale),
        ratio(scores.against_seasons(), locale),
        locale.percent(scores.coverage_50()),
        locale.percent(scores.coverage_90()),
    ]
}

/// The regions that have reported, the likeliest to cross their limit first: all, or the first
/// `most`. `None` if there are none.
pub(super) fn regions(
    situation: &Situation,
    forecasts: &RegionalForecasts,
    most: Option<usize>,
    locale: Locale,
) -> Option<Block> {
    let mut shown = forecasts.by_risk();
    if let Some(most) = most {
        shown.truncate(most);
    }

    let data = &situation.data;
    let horizon = shown.first()?.ahead.len();
    let caption = say!(
        locale,
        "caption.forecast_regions",
        period = data.timeline.name(situation.last() + 1, locale),
        span = data.timeline.interval.span(horizon),
        shown = shown.len(),
        count = data.regions.len()
    );

    let rows = shown
        .into_iter()
        .map(|prospect| region_row(situation, prospect, locale));
    let table = Table::new(caption)
        .words(locale, &["column.region"])
        .numbers(locale, &["column.median", "column.range_90"])
        .numbers(locale, &["column.above", "column.to_persistence"]);
    Some(table.rows(rows))
}

fn region_row(situation: &Situation, prospect: &Prospect, locale: Locale) -> Vec<String> {
    let next = prospect.ahead[0].quantiles;
    let above = prospect.risk.map(|risk| chance(risk.chance, locale));
    vec![
        name(&situation.data, situation.region(prospect.region), locale),
        about(next.median(), locale),
        range(next.central_90(), locale),
        above.unwrap_or_default(),
        ratio(prospect.record.skill.map(|skill| skill.ratio), locale),
    ]
}

/// The regions that have no forecast from the last period. `None` if all have one.
pub fn left_out(
    situation: &Situation,
    forecasts: &RegionalForecasts,
    locale: Locale,
) -> Option<String> {
    if forecasts.left_out.is_empty() {
        return None;
    }

    let data = &situation.data;
    let names = forecasts
        .left_out
        .iter()
        .map(|index| name(data, &data.regions[*index], locale));
    Some(say!(locale, "forecast.left_out", names = listing(names)))
}

/// A count to two digits, since a forecast knows no more.
pub(super) fn about(count: f64, locale: Locale) -> String {
    if count < 100.0 {
        locale.count(count)
    } else {
        locale.count(rounded(count, 2))
    }
}

/// A range of such counts.
pub(super) fn range(counts: Bounds, locale: Locale) -> String {
    locale.interval(counts.map(|count| about(count, locale)))
}

/// A chance as a whole percentage, which never says "impossible" or "certain".
pub fn chance(chance: f64, locale: Locale) -> String {
    if chance < STATED_CHANCES.lower {
        "<1%".to_owned()
    } else if chance > STATED_CHANCES.upper {
        ">99%".to_owned()
    } else {
        locale.decimals(100.0 * chance, 0) + "%"
    }
}

/// The ratio of a score to a baseline's, or an empty cell.
fn ratio(ratio: Option<f64>, locale: Locale) -> String {
    ratio.map_or(String::new(), |ratio| locale.decimals(ratio, 2))
}
