//! A whole frame: the title, the body, the status line and the footer.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    text::Line,
    widgets::{Paragraph, Widget},
};

use super::{
    board, help, list,
    look::{Look, wrapped},
    map, menu, page, parameters, regions, run, status, tabs, title,
};
use crate::{
    base::{diagnostic::Error, text::Locale},
    tui::{
        app::{App, Screen},
        cases::{CaseTab, Caseload},
        scenario::{Tab, Workspace},
    },
};

/// Draws the dashboard as it would fill an area.
pub fn frame(app: &App, area: Rect) -> Buffer {
    let mut buffer = Buffer::empty(area);
    let locale = app.context.locale;

    // The status takes the lines that it needs, up to half of the screen.
    let status = status::lines(app, area.width);
    let status_height = status.len().min(usize::from(area.height / 2)) as u16;
    let [top, middle, bottom, footer] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(status_height),
        Constraint::Length(1),
    ])
    .areas(area);

    title::line(app, area.width).render(top, &mut buffer);
    body(app, middle, &mut buffer);
    Paragraph::new(status).render(bottom, &mut buffer);
    let keys = match app.context.menu {
        Some(_) => Line::from(locale.word("tui.menu_keys")),
        None => help::footer(app.scope(), locale, area.width),
    };
    keys.render(footer, &mut buffer);

    app.theme.reduce(&mut buffer);
    buffer
}

/// Draws the current screen, or what covers it.
fn body(app: &App, area: Rect, buffer: &mut Buffer) {
    let look = Look {
        locale: app.context.locale,
        glyphs: app.theme.glyphs,
    };

    if app.shows_help {
        return help::draw(app.scope(), look.locale, area, buffer);
    }
    if let Some(open) = &app.context.menu {
        return menu::draw(open, look.locale, area, buffer);
    }
    if let Some(open) = &app.board {
        return board::draw(open, look.locale, area, buffer);
    }
    match &app.screen {
        Screen::List => list::draw(&app.browser, look, area, buffer),
        Screen::Scenario(workspace) => scenario(workspace, look, area, buffer),
        Screen::Cases(caseload) => cases(caseload, look, area, buffer),
    }
}

/// Draws a scenario's tabs, and the current one below them.
fn scenario(workspace: &Workspace, look: Look, area: Rect, buffer: &mut Buffer) {
    let study = match &workspace.study {
        Some(Ok(study)) => study,
        Some(Err(error)) => return failure(error, &["tui.mend"], look.locale, area, buffer),
        None => return,
    };

    let all = Tab::of(study);
    let titles: Vec<_> = all.iter().map(|tab| tab.title()).collect();
    let current = all.iter().position(|tab| *tab == workspace.tab);
    let below = tabs::draw(&titles, current.unwrap_or(0), look.locale, area, buffer);

    match workspace.tab {
        Tab::Run => run::draw(workspace, study, look, below, buffer),
        Tab::Parameters => parameters::draw(workspace, study, look.locale, below, buffer),
        _ => page::draw(&workspace.page, look, below, buffer),
    }
}

/// Draws a case file's tabs, and the current one below them.
fn cases(caseload: &Caseload, look: Look, area: Rect, buffer: &mut Buffer) {
    let situation = match &caseload.situation {
        Some(Ok(situation)) => situation,
        Some(Err(error)) => {
            return failure(
                error,
                &["tui.pick.advice", "tui.mend_cases"],
                look.locale,
                area,
                buffer,
            );
        }
        None => return,
    };

    let titles: Vec<&str> = caseload.tabs().iter().map(|tab| tab.title()).collect();
    let below = tabs::draw(&titles, caseload.tab_position(), look.locale, area, buffer);

    match caseload.tab {
        CaseTab::Regions => regions::draw(caseload, situation, look, below, buffer),
        CaseTab::Map => map::draw(caseload, situation, look, below, buffer),
        _ => page::draw(&caseload.page, look, below, buffer),
    }
}

/// Draws why a file has no results, with the catalogue's advice on how to mend it.
fn failure(
    error: &Error,
    advice: &[&'static str],
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    let mut paragraphs = error.render(locale);
    paragraphs.push(String::new());
    paragraphs.extend(advice.iter().map(|key| locale.word(key)));

    Paragraph::new(wrapped(&paragraphs, area.width)).render(area, buffer);
}
