//! Unfinished periods in words, and the nowcast.

use super::names::name;
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, listing, say},
    },
    cases::Dataset,
    study::{Ending, Situation, Standing, ending::Cause},
    view::{Block, Table},
};

/// Which periods are unfinished, and why. `None` if all are finished.
pub fn sentence(data: &Dataset, ending: &Ending, locale: Locale) -> Option<String> {
    let unfinished = &ending.unfinished;
    let is_one = unfinished.len() == 1;
    let key = match ending.cause? {
        Cause::NotEnded if is_one => "unfinished.not_ended",
        Cause::NotEnded => "unfinished.not_ended_several",
        Cause::Delayed if is_one => "unfinished.delayed",
        Cause::Delayed => "unfinished.delayed_several",
        Cause::LooksPartial if is_one => "unfinished.partial",
        Cause::LooksPartial => "unfinished.partial_several",
    };

    let timeline = &data.timeline;
    Some(say!(
        locale,
        key,
        period = timeline.name(unfinished.start, locale),
        span = timeline.interval.span(unfinished.len()),
        date = data.as_of
    ))
}

/// The same for a result that leaves those periods out.
pub fn left_out(data: &Dataset, ending: &Ending, locale: Locale) -> Option<String> {
    let why = sentence(data, ending, locale)?;
    if ending.finished() == 0 {
        return Some(why);
    }

    let period = data.timeline.name(ending.judged(), locale);
    Some(format!(
        "{why} {}",
        say!(locale, "unfinished.left_out", period = period)
    ))
}

/// What a reader of the verdict must know of the file's ending, and of the regions' own.
pub fn notes(situation: &Situation, locale: Locale) -> Vec<String> {
    let data = &situation.data;
    let mut notes = Vec::from_iter(of_verdict(situation, &situation.whole, locale));

    let named = |passes: &dyn Fn(&Standing) -> bool| {
        let regions = situation.ranked.iter().filter(|standing| passes(standing));
        listing(regions.map(|standing| name(data, situation.region(standing.region), locale)))
    };
    if situation.has_several_regions() {
        let lists = [
            ("unfinished.early_alarms", named(&Standing::is_early_alarm)),
            (
                "unfinished.regions",
                named(&|standing| standing.ending.finished() < situation.ending.finished()),
            ),
        ];
        let stated = lists.into_iter().filter(|(_, names)| !names.is_empty());
        notes.extend(stated.map(|(key, names)| say!(locale, key, names = names)));
    }

    notes.extend(nowcast_sentence(situation, locale));
    notes
}

/// Why one standing's last periods are unfinished, and which period its status is for.
pub fn of_verdict(situation: &Situation, standing: &Standing, locale: Locale) -> Option<String> {
    let data = &situation.data;
    let why = sentence(data, &standing.ending, locale)?;

    let key = match standing.ending.finished() {
        _ if standing.is_early_alarm() => "unfinished.early_alarm",
        0 => return Some(why),
        _ => "unfinished.verdict",
    };
    let period = data.timeline.name(standing.judgement.at, locale);
    Some(format!("{why} {}", say!(locale, key, period = period)))
}

/// What the last week will come to.
fn nowcast_sentence(situation: &Situation, locale: Locale) -> Option<String> {
    let week = situation.nowcasts.as_ref()?.weeks.last()?;
    Some(say!(
        locale,
        "unfinished.nowcast",
        period = situation.data.timeline.name(week.at, locale),
        reported = locale.count(week.reported),
        cases = locale.count(week.median),
        range = range(week.range, locale)
    ))
}

/// The table of the weeks that are still short of reports, if a list has any.
pub fn nowcast(situation: &Situation, locale: Locale) -> Option<Block> {
    let nowcasts = situation
        .nowcasts
        .as_ref()
        .filter(|nowcasts| !nowcasts.weeks.is_empty())?;
    let mut caption = locale.word("caption.nowcast");
    if let Some(days) = nowcasts.median_delay {
        caption = format!("{caption} {}", say!(locale, "caption.delay", days = days));
    }

    let rows = nowcasts.weeks.iter().map(|week| {
        [
            situation.data.timeline.code(week.at),
            locale.count(week.reported),
            locale.percent(week.share),
            locale.count(week.median),
            range(week.range, locale),
        ]
    });
    let table = Table::new(caption)
        .words(locale, &["column.period"])
        .numbers(
            locale,
            &[
                "column.so_far",
                "column.usually_in",
                "column.median",
                "column.range_90",
            ],
        );
    Some(table.rows(rows))
}

fn range(counts: Bounds, locale: Locale) -> String {
    locale.interval(counts.map(|count| locale.count(count)))
}
