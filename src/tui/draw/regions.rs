//! The regions of a case file ranked by signal, and the chosen one with its channel and Rt.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::Stylize,
    text::Line,
    widgets::{Paragraph, Widget},
};

use super::{
    chart,
    look::{Look, colour, style, wrapped},
    rows::{self, Column, Cursor},
    sparkline,
};
use crate::{
    base::text::Locale,
    study::{Closeup, Situation, Standing, Status},
    tui::cases::{Caseload, order::listed_cases},
    view::{
        cases::{charts, name, signals, standings},
        chart::Ink,
        lines::Role,
    },
};

/// The columns for the region, its status, its cases, those expected, the threshold and Rt.
const COLUMNS: &[Column] = &[
    Column::words(17),
    Column::words(13),
    Column::numbers(8),
    Column::numbers(9),
    Column::numbers(9),
    Column::numbers(5),
];
const GAP: &str = " ";

/// The width of those columns with their gaps and the cursor. Sparklines take the rest.
const TEXT_WIDTH: u16 = 68;

/// The years that a sparkline shows.
const SPARKLINE_YEARS: usize = 2;

// The years that the charts show. An area wider than `WIDE` has room for more.
const CHART_YEARS: usize = 2;
const WIDE_CHART_YEARS: usize = 4;
const WIDE: u16 = 120;

/// Draws the ranking, the reasons for the chosen region's status, and that region's charts.
pub fn draw(
    caseload: &Caseload,
    situation: &Situation,
    look: Look,
    area: Rect,
    buffer: &mut Buffer,
) {
    let all = situation.standings();
    let chosen = all[caseload.cursor];

    // The ranking may take a third of the height, and the reasons a sixth.
    let story = signals::story(situation, chosen, look.locale);
    let reasons = whole_sentences(story, area.width, area.height / 6);
    let ranking_height = (all.len() + 1).min(usize::from(area.height.div_ceil(3))) as u16;
    let reasons_height = reasons.len() as u16;
    let [top, middle, bottom] = Layout::vertical([
        Constraint::Length(ranking_height),
        Constraint::Length(reasons_height),
        Constraint::Fill(1),
    ])
    .areas(area);

    draw_ranking(caseload, situation, look.locale, top, buffer);
    let reasons = Paragraph::new(reasons).style(style(Role::Title));
    reasons.render(middle, buffer);
    if let Some(closeup) = &caseload.closeup {
        draw_charts(situation, closeup, look, bottom, buffer);
    }
}

/// As many of the sentences as fit in so many lines. One that is cut off could mislead.
fn whole_sentences(mut sentences: Vec<String>, width: u16, height: u16) -> Vec<Line<'static>> {
    let mut lines = wrapped(&[sentences.join(" ")], width);
    while lines.len() > usize::from(height) && sentences.pop().is_some() {
        lines = wrapped(&[sentences.join(" ") + " …"], width);
    }
    lines
}

/// Draws the heading, and the regions around the cursor.
fn draw_ranking(
    caseload: &Caseload,
    situation: &Situation,
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    let [left, right] = Layout::horizontal([Constraint::Length(TEXT_WIDTH), Constraint::Fill(1)])
        .spacing(1)
        .areas(area);

    // Without expected counts, the endemic limit is what cases are held against.
    let has_expected = situation
        .standings()
        .iter()
        .any(|standing| standing.judgement.comparison.is_some());
    let compared = standings::compared_span(situation, locale);
    let headings = [
        locale.word("column.region"),
        locale.word("column.status"),
        compared.unwrap_or_else(|| locale.word("column.cases")),
        if has_expected {
            locale.word("column.expected")
        } else {
            String::new()
        },
        locale.word(if has_expected {
            "column.threshold"
        } else {
            "column.limit"
        }),
        locale.word("column.rt"),
    ];
    rows::heading(&rows::joined(&headings, COLUMNS, GAP)).render(left, buffer);

    let all = situation.standings();
    let cursor = Cursor(caseload.row());
    let shown = cursor.window(all.len(), area.height.saturating_sub(1));
    for (place, index) in shown.enumerate() {
        let standing = all[caseload.rows[index]];
        let row_of = |side: Rect| Rect::new(side.x, side.y + 1 + place as u16, side.width, 1);

        let ink = match standing.status {
            Status::Act => Ink::Red,
            _ => Ink::Black,
        };
        let line = cursor.row(index, &row_text(situation, standing, has_expected, locale));
        line.fg(colour(ink)).render(row_of(left), buffer);

        let recent = recent_cases(situation, standing);
        sparkline::draw(&recent, recent.len(), Ink::Blue, row_of(right), buffer);
    }
}

/// A region's row of the ranking. A number that is missing or unreliable is left blank.
fn row_text(
    situation: &Situation,
    standing: &Standing,
    has_expected: bool,
    locale: Locale,
) -> String {
    let comparison = standing.judgement.comparison;
    let cases = listed_cases(standing);
    let expected = comparison.map(|found| standings::expected(found.expected, locale));
    let limit = if has_expected {
        comparison.map(|found| locale.count(found.threshold))
    } else {
        standing.limit.map(|limit| standings::limit(limit, locale))
    };
    let reliable_rt = standing.rt.filter(|rt| rt.reliable().is_some());

    let cells = [
        name(&situation.data, situation.region(standing.region), locale),
        standings::status(standing.status, locale),
        cases.map_or(String::new(), |cases| locale.count(cases)),
        expected.unwrap_or_default(),
        limit.unwrap_or_default(),
        standings::rt(reliable_rt, locale),
    ];
    rows::joined(&cells, COLUMNS, GAP)
}

/// The finished counts for a region's sparkline, with NaN for a missing one.
fn recent_cases(situation: &Situation, standing: &Standing) -> Vec<f64> {
    let periods = charts::last_years(&situation.data.timeline, SPARKLINE_YEARS);
    let finished = standing.ending.counts(situation.region(standing.region));
    let counts = finished.get(periods.start..).unwrap_or_default();
    counts
        .iter()
        .map(|count| count.unwrap_or(f64::NAN))
        .collect()
}

/// Draws a region's counts in their channel, and beside them its Rt if it has any.
fn draw_charts(
    situation: &Situation,
    closeup: &Closeup,
    look: Look,
    area: Rect,
    buffer: &mut Buffer,
) {
    let years = if area.width > WIDE {
        WIDE_CHART_YEARS
    } else {
        CHART_YEARS
    };
    let region = situation.region(closeup.channel.region);
    let channel = charts::recent_channel(situation, &closeup.channel, years, look.locale);
    let rt = charts::rt(&situation.data, region, &closeup.rt, years, look.locale);

    let rt_weight = if rt.is_some() { 2 } else { 0 };
    let [left, right] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(rt_weight)])
        .spacing(2)
        .areas(area);

    chart::draw(&channel, None, look, left, buffer);
    if let Some(rt) = &rt {
        chart::draw(rt, None, look, right, buffer);
    }
}
