//! The parts of a situation report, which are also the dashboard's view of a case file and the commands' output.

pub mod charts;
pub mod estimates;
pub mod forecast;
pub mod json;
pub mod reading;
pub mod standings;
pub mod summary;

use super::{Block, Document, chart::Figure, scenario::record::facts, section};
use crate::{
    base::text::{Locale, excerpt, say},
    cases::{Dataset, Region},
    study::{Estimates, Situation, Status, prospect::Prospect},
};

/// A report charts this many regions, the most urgent first.
const CHARTED: usize = 8;
/// And it lists this many regions' forecasts.
const LISTED: usize = 40;

pub fn name(data: &Dataset, region: &Region, locale: Locale) -> String {
    match (region.name.is_empty(), data.regions.len()) {
        (false, _) => excerpt(&region.name, 60),
        (true, 1) => data.name(),
        (true, _) => locale.word("cases.all_regions"),
    }
}

pub fn document(situation: &Situation, locale: Locale) -> Document {
    let data = &situation.data;
    let estimates = Estimates::new(data, &data.sum, situation.timing);
    let prospect = Prospect::new(situation, None, None, None);
    let whole = prospect.iter().flat_map(|prospect| {
        forecast::blocks(situation, prospect, locale)
            .into_iter()
            .chain(forecast::backtest(prospect, locale))
    });
    let forecasts = whole
        .chain(forecast::regions(
            situation,
            &Prospect::of_regions(situation, None, None),
            LISTED,
            locale,
        ))
        .collect();
    let sections = [
        ("section.ranking", standings::ranking(situation, locale)),
        (
            "section.signals",
            standings::recent_signals(situation, locale),
        ),
        ("section.channels", channels(situation, locale)),
        ("section.forecast", forecasts),
        (
            "section.growth",
            estimates::growth(data, &data.sum, &estimates, situation.timing, locale),
        ),
        (
            "section.season",
            estimates::season(data, &data.sum, &estimates, locale),
        ),
        ("section.quality", reading::blocks(data, locale)),
        ("section.repeat", vec![provenance(situation, locale)]),
    ];
    let files =
        || crate::base::text::listing(data.files.iter().map(crate::base::files::Origin::stem));
    let subject = if data.sum.name.is_empty() {
        files()
    } else {
        data.sum.name.clone()
    };
    Document {
        title: say!(
            locale,
            "cases.title",
            period = data.timeline.name(situation.last(), locale)
        ),
        subtitle: say!(locale, "report.situation", name = excerpt(&subject, 90)),
        summary: summary::page(situation, locale),
        body: sections
            .into_iter()
            .flat_map(|(key, blocks)| section(locale.word(key), blocks))
            .collect(),
        data: json::alerts(situation, locale),
    }
}

fn channels(situation: &Situation, locale: Locale) -> Vec<Block> {
    if situation.last() == 0 {
        return Vec::new();
    }
    let mut blocks = vec![Block::Paragraph(standings::channel_method(
        situation, locale,
    ))];
    let shown: Vec<Option<usize>> = situation
        .ranked
        .iter()
        .filter(|standing| standing.status != Status::NoReport)
        .take(CHARTED)
        .map(|standing| standing.region)
        .collect();
    if situation.ranked.len() == 1 {
        return [
            blocks,
            vec![
                charts::channel(situation, None, usize::MAX, locale)
                    .figure(locale.word("caption.history")),
            ],
        ]
        .concat();
    }
    blocks.push(
        charts::channel(situation, None, usize::MAX, locale).figure(locale.word("caption.history")),
    );
    blocks.push(Block::Figure(Figure {
        caption: locale.word("caption.channels"),
        charts: shown
            .iter()
            .map(|region| charts::channel(situation, *region, 2, locale))
            .collect(),
    }));
    let rt_of = |region: &Option<usize>| {
        let region = situation.region(*region);
        charts::rt(
            &situation.data,
            region,
            &Estimates::new(&situation.data, region, situation.timing).rt,
            2,
            locale,
        )
    };
    let charts: Vec<_> = shown.iter().filter_map(rt_of).collect();
    blocks.extend((!charts.is_empty()).then(|| {
        Block::Figure(Figure {
            caption: locale.word("caption.rt"),
            charts,
        })
    }));
    blocks
}

fn provenance(situation: &Situation, locale: Locale) -> Block {
    let (data, assumptions, criteria) =
        (&situation.data, &situation.assumptions, &situation.criteria);
    let years = criteria
        .exclude_years
        .iter()
        .map(i16::to_string)
        .reduce(|all, year| format!("{all},{year}"));
    let flags = [
        ("--generation-mean", assumptions.generation_mean.clone()),
        ("--generation-sd", assumptions.generation_sd.clone()),
        (
            "--window",
            assumptions.window.map(|window| window.to_string()),
        ),
        (
            "--rules",
            criteria
                .rules
                .as_ref()
                .map(|path| path.display().to_string()),
        ),
        ("--exclude-years", years),
        ("--lang", Some(locale.lang.code().to_owned())),
    ];
    let files = data
        .files
        .iter()
        .map(ToString::to_string)
        .chain((data.files.len() > 1).then(|| "--join".to_owned()));
    let flags = flags
        .into_iter()
        .filter_map(|(flag, value)| Some([flag.to_owned(), value?]))
        .flatten();
    let command = ["denguelab", "report"]
        .map(str::to_owned)
        .into_iter()
        .chain(files)
        .chain(data.options.words())
        .chain(flags);
    facts(
        [
            ("record.version", env!("CARGO_PKG_VERSION").to_owned()),
            ("record.hash", data.hash.clone()),
            ("record.command", shell_words::join(command)),
        ],
        locale,
    )
}
