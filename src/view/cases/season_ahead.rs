//! The forecast of a whole season.

use super::{
    charts,
    forecast::{about, chance, range, with_ranges},
    names::name,
};
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    study::{Situation, season_ahead::SeasonAhead},
    surveillance::forecast::Quantiles,
    view::{Block, Table, chart::Ink},
};

/// One series' season in a sentence, a table and a chart, and how far to trust it.
pub fn blocks(situation: &Situation, season: &SeasonAhead, locale: Locale) -> Vec<Block> {
    vec![
        Block::Finding(finding(situation, season, locale)),
        table(situation, season, locale),
        figure(situation, season, locale),
        Block::Bullets(notes(season, locale)),
    ]
}

/// The season's total, beside that of a usual one.
pub fn finding(situation: &Situation, season: &SeasonAhead, locale: Locale) -> String {
    let timeline = &situation.data.timeline;
    say!(
        locale,
        "season_ahead.finding",
        first = timeline.name(season.periods.start, locale),
        last = timeline.name(season.periods.end - 1, locale),
        cases = about(season.total.median(), locale),
        range = range(season.total.central_90(), locale),
        usual = about(season.usual_total.round(), locale),
        chance = chance(season.chance_above_usual, locale)
    )
}

fn table(situation: &Situation, season: &SeasonAhead, locale: Locale) -> Block {
    let timeline = &situation.data.timeline;
    let of_counts = |label: String, counts: Quantiles| {
        [
            label,
            about(counts.median(), locale),
            range(counts.central_90(), locale),
        ]
    };

    let when = |number: f64| timeline.name(season.position(number), locale);
    let times = season.peak_period.central_90();
    let span = if times.lower == times.upper {
        when(times.lower)
    } else {
        locale.interval(times.map(when))
    };

    let highest = say!(
        locale,
        "season_ahead.peak",
        unit = timeline.interval.singular()
    );
    Table::new(String::new())
        .words(
            locale,
            &["season_ahead.what", "column.median", "column.range_90"],
        )
        .rows([
            of_counts(locale.word("season_ahead.total"), season.total),
            of_counts(highest, season.peak),
            [
                locale.word("season_ahead.when"),
                when(season.peak_period.median()),
                span,
            ],
        ])
}

/// The last season and this one, with the ranges of the counts to come.
fn figure(situation: &Situation, season: &SeasonAhead, locale: Locale) -> Block {
    let data = &situation.data;
    let region = situation.region(season.region);
    let cases = situation.standing(season.region).ending.counts(region);

    let first = season.periods.start;
    let periods = first.saturating_sub(season.periods.len())..season.periods.end;
    let band = |edges: fn(Quantiles) -> Bounds| {
        charts::band(&season.periods, |at| Some(edges(season.course[at - first])))
    };

    let counts = charts::line(&periods, |at| *cases.get(at)?);
    let empty = charts::of_counts(data, region, &periods, locale);
    with_ranges(empty, band, locale)
        .with(locale.word("chart.reported"), Ink::Blue, counts)
        .figure(locale.word("caption.season_ahead"))
}

/// What the forecast rests on, and how it has done.
pub fn notes(season: &SeasonAhead, locale: Locale) -> Vec<String> {
    let mut notes = Vec::new();
    if season.counted > 0 {
        notes.push(say!(
            locale,
            "season_ahead.so_far",
            cases = locale.count(season.so_far),
            counted = season.counted,
            periods = season.periods.len()
        ));
    }

    let record = season.record;
    notes.push(match record.seasons {
        0 => locale.word("season_ahead.untested"),
        seasons => say!(
            locale,
            "season_ahead.record",
            held = record.held,
            seasons = seasons
        ),
    });
    notes.push(say!(locale, "season_ahead.basis", count = season.earlier));
    if season.is_start_inferred {
        notes.push(locale.word("season_ahead.start"));
    }
    notes
}

/// The regions' seasons, the likeliest to be worse than usual first. `None` if there are none.
pub fn regions(situation: &Situation, seasons: &[SeasonAhead], locale: Locale) -> Option<Block> {
    let data = &situation.data;
    let mut shown: Vec<&SeasonAhead> = seasons.iter().collect();
    shown.sort_by(|a, b| b.chance_above_usual.total_cmp(&a.chance_above_usual));

    let rows = shown.iter().map(|season| {
        [
            name(data, situation.region(season.region), locale),
            about(season.total.median(), locale),
            range(season.total.central_90(), locale),
            about(season.usual_total.round(), locale),
            chance(season.chance_above_usual, locale),
        ]
    });

    let count = data.regions.len();
    let caption = say!(
        locale,
        "caption.season_regions",
        shown = shown.len(),
        count = count
    );
    let table = Table::new(caption)
        .words(locale, &["column.region"])
        .numbers(locale, &["column.median", "column.range_90"])
        .numbers(locale, &["season_ahead.usual", "season_ahead.above"]);
    (!shown.is_empty()).then(|| table.rows(rows))
}
