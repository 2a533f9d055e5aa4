//! The regions of a case file ranked by signal, and the chosen one with its channel and Rt.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::Stylize,
    text::Line,
    widgets::{Paragraph, Widget},
};

use super::{chart, row, run::sparkline, style, window, wrapped};
use crate::{
    study::{Situation, Status},
    surveillance::rt,
    tui::{App, theme::colour},
    view::{
        Align,
        cases::{charts, name, standings},
        chart::Ink,
        lines::{Role, fitted},
    },
};

fn ranking(app: &App, situation: &Situation, cursor: usize, area: Rect, buffer: &mut Buffer) {
    let (locale, all, data) = (app.locale, situation.standings(), &situation.data);
    let [text, spark] = Layout::horizontal([Constraint::Length(62), Constraint::Fill(1)])
        .spacing(1)
        .areas(area);
    let columns = [
        (21, Align::Left),
        (13, Align::Left),
        (8, Align::Right),
        (8, Align::Right),
        (6, Align::Right),
    ];
    let joined = |cells: [String; 5]| {
        cells
            .iter()
            .zip(columns)
            .map(|(cell, (width, align))| fitted(cell, width, align))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let heading = [
        "column.region",
        "column.status",
        "column.cases",
        "column.limit",
        "column.rt",
    ]
    .map(|key| locale.word(key));
    row(&joined(heading), false)
        .style(style(Role::Strong))
        .render(text, buffer);
    for (slot, index) in window(cursor, all.len(), area.height.saturating_sub(1).into()).enumerate()
    {
        let (standing, line) = (&all[index], |area: Rect| Rect {
            y: area.y + 1 + slot as u16,
            height: 1,
            ..area
        });
        let region = situation.region(standing.region);
        let cases = standing
            .cases
            .map_or(String::new(), |cases| locale.count(cases));
        let limit = standing
            .limit
            .map_or(String::new(), |limit| standings::limit(limit, locale));
        let rt = standings::rt(standing.rt.filter(|rt| rt.reliable().is_some()), locale);
        let ink = if standing.status == Status::Act {
            Ink::Red
        } else {
            Ink::Black
        };
        row(
            &joined([
                name(data, region, locale),
                standings::status(standing.status, locale),
                cases,
                limit,
                rt,
            ]),
            index == cursor,
        )
        .fg(colour(ink))
        .render(line(text), buffer);
        let recent: Vec<f64> = region.cases[charts::last_years(&data.timeline, 2)]
            .iter()
            .map(|count| count.unwrap_or(f64::NAN))
            .collect();
        sparkline(&recent, recent.len(), Ink::Blue, line(spark), buffer);
    }
}

pub fn draw(app: &App, situation: &Situation, cursor: usize, area: Rect, buffer: &mut Buffer) {
    let (locale, all, data) = (app.locale, situation.standings(), &situation.data);
    let (index, last) = (all[cursor].region, situation.last());
    let (watch, region) = (situation.watch(index), situation.region(index));
    let mut why: Vec<String> = watch
        .signals(last)
        .iter()
        .map(|signal| standings::explain(situation, signal, locale))
        .collect();
    why.extend(
        watch
            .baseline(last)
            .channel
            .is_none()
            .then(|| standings::no_channel(watch.baseline(last).years, locale)),
    );
    let why: Vec<Line<'_>> = wrapped(&why, area.width.into());
    let heights = [
        Constraint::Length((all.len() + 1).min(usize::from(area.height * 2 / 5)) as u16),
        Constraint::Length((why.len() as u16).min(area.height / 10)),
        Constraint::Fill(1),
    ];
    let [list, reasons, below] = Layout::vertical(heights).areas(area);
    ranking(app, situation, cursor, list, buffer);
    Paragraph::new(why)
        .style(style(Role::Title))
        .render(reasons, buffer);

    let years = if area.width > 120 { 4 } else { 2 };
    let rt = charts::rt(
        data,
        region,
        &rt::estimate(
            &region.cases,
            situation.timing.generation,
            situation.timing.window,
        ),
        years,
        locale,
    );
    let [left, right] = Layout::horizontal([
        Constraint::Fill(3),
        Constraint::Fill(if rt.is_some() { 2 } else { 0 }),
    ])
    .spacing(2)
    .areas(below);
    chart::draw(
        app,
        &charts::channel(situation, index, years, locale),
        None,
        left,
        buffer,
    );
    rt.iter()
        .for_each(|rt| chart::draw(app, rt, None, right, buffer));
}
