//! Drawing: the state in, a frame out.

mod bars;
mod chart;
mod list;
mod page;
mod parameters;
mod regions;
mod run;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::{Style, Stylize},
    text::Line,
    widgets::{Paragraph, Widget},
};

use super::{
    App,
    app::View,
    caseload::{CaseTab, Caseload},
    tabs::Tab,
    theme::colour,
    workspace::Workspace,
};
use crate::base::diagnostic::{Error, Result};
use crate::view::{
    chart::Ink,
    lines::{Role, wrap},
};

pub fn screen(app: &App, area: Rect) -> Buffer {
    let mut buffer = Buffer::empty(area);
    let status = bars::status(app, area.width.into());
    let heights = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(status.len().min(usize::from(area.height / 2)) as u16),
        Constraint::Length(1),
    ];
    let [top, body, bottom, footer] = Layout::vertical(heights).areas(area);
    bars::title(app, area.width.into()).render(top, &mut buffer);
    match &app.view {
        _ if app.shows_help => bars::help(app, body, &mut buffer),
        View::List => list::draw(app, body, &mut buffer),
        View::Scenario(workspace) => scenario(app, workspace, body, &mut buffer),
        View::Cases(caseload) => cases(app, caseload, body, &mut buffer),
    }
    Paragraph::new(status).render(bottom, &mut buffer);
    bars::footer(app, area.width.into()).render(footer, &mut buffer);
    app.theme.reduce(&mut buffer);
    buffer
}

/// The result, or else its error drawn with the way to mend it.
fn result_of<'a, T>(
    app: &App,
    result: &'a Option<Result<T>>,
    advice: &'static str,
    area: Rect,
    buffer: &mut Buffer,
) -> Option<&'a T> {
    let mut show = |error: &Error| {
        Paragraph::new(wrapped(
            &[
                error.render(app.locale),
                vec![String::new(), app.locale.word(advice)],
            ]
            .concat(),
            area.width.into(),
        ))
        .render(area, buffer)
    };
    result.as_ref()?.as_ref().map_err(&mut show).ok()
}

/// Draws the tabs, and gives the area below them.
fn under_tabs<T: PartialEq>(
    app: &App,
    all: &[(T, &'static str)],
    current: &T,
    area: Rect,
    buffer: &mut Buffer,
) -> Rect {
    let [tabs, body] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
    let titles = all.iter().map(|(_, key)| app.locale.word(key)).collect();
    bars::tabs(
        titles,
        all.iter().position(|(tab, _)| tab == current).unwrap_or(0),
        area.width.into(),
    )
    .render(tabs, buffer);
    body
}

fn cases(app: &App, caseload: &Caseload, area: Rect, buffer: &mut Buffer) {
    let Some(situation) = result_of(app, &caseload.situation, "tui.mend_cases", area, buffer)
    else {
        return;
    };
    let body = under_tabs(app, &CaseTab::ALL, &caseload.tab, area, buffer);
    match caseload.tab {
        CaseTab::Regions => regions::draw(app, situation, caseload.cursor, body, buffer),
        _ => page::draw(app, &caseload.page, &caseload.scroll, body, buffer),
    }
}

fn scenario(app: &App, workspace: &Workspace, area: Rect, buffer: &mut Buffer) {
    let Some(study) = result_of(app, &workspace.study, "tui.mend", area, buffer) else {
        return;
    };
    let body = under_tabs(
        app,
        &Tab::of(study)
            .into_iter()
            .map(|tab| (tab, tab.title()))
            .collect::<Vec<_>>(),
        &workspace.tab,
        area,
        buffer,
    );
    match workspace.tab {
        Tab::Run => run::draw(app, workspace, study, body, buffer),
        Tab::Parameters => parameters::draw(app, workspace, study, body, buffer),
        _ => page::draw(app, &workspace.page, &workspace.scroll, body, buffer),
    }
}

fn style(role: Role) -> Style {
    match role {
        Role::Plain => Style::new(),
        Role::Title => Style::new().bold().fg(colour(Ink::Blue)),
        Role::Strong => Style::new().bold(),
        Role::Faint => Style::new().fg(colour(Ink::Grey)),
    }
}

fn wrapped(paragraphs: &[String], width: usize) -> Vec<Line<'static>> {
    paragraphs
        .iter()
        .flat_map(|paragraph| wrap(paragraph, width))
        .map(Line::from)
        .collect()
}

/// A row of a list. The marker shows the selection where reverse video does not.
fn row(text: &str, is_selected: bool) -> Line<'static> {
    if is_selected {
        Line::from(format!("> {text}")).reversed()
    } else {
        Line::from(format!("  {text}"))
    }
}

/// The rows of a list that are in view, with the cursor near the middle.
fn window(cursor: usize, length: usize, height: usize) -> std::ops::Range<usize> {
    let first = cursor
        .saturating_sub(height / 2)
        .min(length.saturating_sub(height));
    first..length.min(first + height)
}
