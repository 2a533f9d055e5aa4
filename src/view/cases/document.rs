//! The situation report as a whole: its title, and its sections in order.

use super::{
    caveats, charts, estimates, forecast, maps, names::place, people, reading, season_ahead,
    seasons, signals, standings, summary, unfinished,
};
use crate::{
    base::{
        files::Origin,
        text::{Lang, Locale, say},
        today::today,
    },
    cases::Dataset,
    study::{Bulletin, Closeup, Situation, ending::Cause},
    view::{
        Block, Document,
        chart::{Chart, Figure},
        json::{alerts::AlertsJson, to_value},
        scenario::record::facts,
        section,
    },
};

/// The years that each region's charts show.
const CHARTED_YEARS: usize = 2;
/// A report lists this many regions' forecasts.
const LISTED_FORECASTS: usize = 40;

/// The situation report.
pub fn report(situation: &Situation, bulletin: &Bulletin, locale: Locale) -> Document {
    let period = situation.data.timeline.name(situation.judged(), locale);
    let title = match place(&situation.data, locale) {
        Some(place) => say!(locale, "cases.title_of", place = place, period = period),
        None => say!(locale, "cases.title", period = period),
    };

    Document {
        title,
        subtitle: subtitle(&situation.data, locale),
        summary: summary::page_one(situation, &bulletin.briefing, locale),
        body: body(situation, bulletin, locale),
        data: to_value(&AlertsJson::new(situation, &bulletin.histories, locale)),
    }
}

pub(super) fn subtitle(data: &Dataset, locale: Locale) -> String {
    if caveats::is_old(data) {
        locale.word("report.situation_old")
    } else {
        locale.word("report.situation")
    }
}

/// The pages after the first. A section with nothing to say is left out.
fn body(situation: &Situation, bulletin: &Bulletin, locale: Locale) -> Vec<Block> {
    let data = &situation.data;
    let whole = &bulletin.briefing.estimates;

    let mut signals = signals::overview(situation, &bulletin.histories.whole, locale);
    signals.push(Block::Paragraph(locale.word("situation.signals_only")));
    let growth = estimates::growth(data, &data.sum, whole, situation.timing, locale);
    let season = seasons::blocks(&data.timeline, whole, locale);
    let ahead = bulletin.season.as_ref();
    let ahead = ahead.map(|own| season_ahead::blocks(situation, own, locale));
    let mut ranking = Vec::from_iter(maps::burden(situation, &bulletin.burden, locale));
    ranking.extend(standings::ranking(situation, locale));

    let sections = [
        ("section.ranking", ranking),
        (
            "section.nowcast",
            Vec::from_iter(unfinished::nowcast(situation, locale)),
        ),
        ("section.signals", signals),
        ("section.people", people::blocks(&data.sum, locale)),
        ("section.channels", channels(situation, bulletin, locale)),
        ("section.forecast", forecasts(situation, bulletin, locale)),
        ("section.season_ahead", ahead.unwrap_or_default()),
        ("section.growth", growth),
        ("section.season", season),
        ("section.quality", reading::blocks(data, locale)),
        ("section.repeat", vec![provenance(situation, locale)]),
    ];

    sections
        .into_iter()
        .flat_map(|(title, blocks)| section(locale.word(title), blocks))
        .collect()
}

/// The endemic channel of the whole, and then charts of the most urgent regions.
fn channels(situation: &Situation, bulletin: &Bulletin, locale: Locale) -> Vec<Block> {
    // A single period makes no curve.
    if situation.last() == 0 {
        return Vec::new();
    }

    let whole = charts::whole_channel(situation, &bulletin.briefing.channel, locale);
    let mut blocks =
        Vec::from_iter(signals::expected_method(situation, locale).map(Block::Paragraph));
    blocks.push(Block::Paragraph(signals::channel_method(situation, locale)));
    blocks.push(whole.figure(locale.word("caption.history")));
    if situation.has_several_regions() {
        blocks.extend(closeups(situation, &bulletin.closeups, locale));
    }
    blocks
}

/// A figure of the regions' channels, and one of their Rt if any region has an estimate.
fn closeups(situation: &Situation, closeups: &[Closeup], locale: Locale) -> Vec<Block> {
    let data = &situation.data;
    let mut channels: Vec<Chart> = Vec::new();
    let mut rts: Vec<Chart> = Vec::new();
    for Closeup { channel, rt } in closeups {
        channels.push(charts::recent_channel(
            situation,
            channel,
            CHARTED_YEARS,
            locale,
        ));

        let region = situation.region(channel.region);
        if let Some(chart) = charts::rt(data, region, rt, CHARTED_YEARS, locale) {
            rts.push(chart);
        }
    }

    let mut blocks = vec![Block::Figure(Figure {
        caption: locale.word("caption.channels"),
        charts: channels,
    })];
    if !rts.is_empty() {
        blocks.push(Block::Figure(Figure {
            caption: locale.word("caption.rt"),
            charts: rts,
        }));
    }
    blocks
}

/// The forecast of the whole with its backtest, and then the regions' forecasts.
fn forecasts(situation: &Situation, bulletin: &Bulletin, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();
    if let Some(prospect) = &bulletin.briefing.prospect {
        blocks = forecast::with_backtest(situation, prospect, locale);
    }

    if let Some(shading) = &bulletin.outlook {
        blocks.extend(maps::outlook(
            situation,
            &bulletin.forecasts,
            shading,
            locale,
        ));
    }

    let most = Some(LISTED_FORECASTS);
    if let Some(table) = forecast::regions(situation, &bulletin.forecasts, most, locale) {
        blocks.push(table);
    }
    blocks.extend(forecast::no_better(situation, &bulletin.forecasts, locale));
    blocks
}

/// What it takes to make the same report again.
fn provenance(situation: &Situation, locale: Locale) -> Block {
    let rows = [
        ("record.version", env!("CARGO_PKG_VERSION").to_owned()),
        ("record.hash", situation.data.hash.clone()),
        ("record.command", command(situation, locale.lang)),
    ];
    facts(rows, locale)
}

/// The command that makes this report, quoted for a shell.
fn command(situation: &Situation, lang: Lang) -> String {
    // The files, and how they were read.
    let data = &situation.data;
    let mut words = vec!["denguelab".to_owned(), "report".to_owned()];
    words.extend(data.files.iter().map(Origin::to_string));
    if data.files.len() > 1 {
        words.push("--join".to_owned());
    }
    words.extend(data.options.words());

    // What was assumed.
    let mut add = |flag: &str, value: String| words.extend([flag.to_owned(), value]);
    let assumptions = &situation.assumptions;
    if let Some(mean) = &assumptions.generation_mean {
        add("--generation-mean", mean.clone());
    }
    if let Some(sd) = &assumptions.generation_sd {
        add("--generation-sd", sd.clone());
    }
    if let Some(window) = assumptions.window {
        add("--window", window.to_string());
    }

    // What counted as a signal.
    let criteria = &situation.criteria;
    if let Some(path) = &criteria.rules {
        add("--rules", path.display().to_string());
    }
    if !criteria.exclude_years.is_empty() {
        let years: Vec<String> = criteria.exclude_years.iter().map(i16::to_string).collect();
        add("--exclude-years", years.join(","));
    }

    // On another day, other periods would have ended.
    if situation.ending.cause == Some(Cause::NotEnded) && data.options.as_of.is_none() {
        add(
            "--report-date",
            data.options.report_date.unwrap_or_else(today).to_string(),
        );
    }

    add("--lang", lang.code().to_owned());
    shell_words::join(words)
}
