//! The regions of a case file ranked by signal, and the chosen one with its channel and Rt.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::Stylize,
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
    tui::cases::Caseload,
    view::{
        cases::{charts, name, signals, standings},
        chart::Ink,
        lines::Role,
    },
};

/// The columns for the region, its status, its cases, the channel's limit and Rt.
const COLUMNS: &[Column] = &[
    Column::words(21),
    Column::words(13),
    Column::numbers(8),
    Column::numbers(8),
    Column::numbers(6),
];
const GAP: &str = " ";

/// The width of those columns with their gaps and the cursor. Sparklines take the rest.
const TEXT_WIDTH: u16 = 62;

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
    let reasons = signals::reasons(situation, &chosen.judgement, look.locale);
    let reasons = wrapped(&reasons, area.width);

    // The ranking may take two fifths of the height, and the reasons a tenth.
    let ranking_height = (all.len() + 1).min(usize::from(area.height * 2 / 5)) as u16;
    let reasons_height = (reasons.len() as u16).min(area.height / 10);
    let [top, middle, bottom] = Layout::vertical([
        Constraint::Length(ranking_height),
        Constraint::Length(reasons_height),
        Constraint::Fill(1),
    ])
    .areas(area);

    draw_ranking(situation, Cursor(caseload.cursor), look.locale, top, buffer);
    let reasons = Paragraph::new(reasons).style(style(Role::Title));
    reasons.render(middle, buffer);
    if let Some(closeup) = &caseload.closeup {
        draw_charts(situation, closeup, look, bottom, buffer);
    }
}

/// Draws the heading, and the regions around the cursor.
fn draw_ranking(
    situation: &Situation,
    cursor: Cursor,
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    let [left, right] = Layout::horizontal([Constraint::Length(TEXT_WIDTH), Constraint::Fill(1)])
        .spacing(1)
        .areas(area);

    let headings = [
        locale.word("column.region"),
        locale.word("column.status"),
        locale.word("column.cases"),
        locale.word("column.limit"),
        locale.word("column.rt"),
    ];
    rows::heading(&rows::joined(&headings, COLUMNS, GAP)).render(left, buffer);

    let all = situation.standings();
    let shown = cursor.window(all.len(), area.height.saturating_sub(1));
    for (place, index) in shown.enumerate() {
        let standing = all[index];
        let row_of = |side: Rect| Rect::new(side.x, side.y + 1 + place as u16, side.width, 1);

        let ink = match standing.status {
            Status::Act => Ink::Red,
            _ => Ink::Black,
        };
        let line = cursor.row(index, &row_text(situation, standing, locale));
        line.fg(colour(ink)).render(row_of(left), buffer);

        let recent = recent_cases(situation, standing);
        sparkline::draw(&recent, recent.len(), Ink::Blue, row_of(right), buffer);
    }
}

/// A region's row of the ranking. A number that is missing or unreliable is left blank.
fn row_text(situation: &Situation, standing: &Standing, locale: Locale) -> String {
    let cases = standing.cases.map(|cases| locale.count(cases));
    let limit = standing.limit.map(|limit| standings::limit(limit, locale));
    let reliable_rt = standing.rt.filter(|rt| rt.reliable().is_some());

    let cells = [
        name(&situation.data, situation.region(standing.region), locale),
        standings::status(standing.status, locale),
        cases.unwrap_or_default(),
        limit.unwrap_or_default(),
        standings::rt(reliable_rt, locale),
    ];
    rows::joined(&cells, COLUMNS, GAP)
}

/// The counts for a region's sparkline, with NaN for a missing one.
fn recent_cases(situation: &Situation, standing: &Standing) -> Vec<f64> {
    let periods = charts::last_years(&situation.data.timeline, SPARKLINE_YEARS);
    let counts = &situation.region(standing.region).cases[periods];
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
