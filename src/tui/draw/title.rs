//! The top line: what is open on the left, and its gist on the right.

use ratatui::text::Line;

use super::look::{spread, style};
use crate::{
    base::text::{Locale, say},
    tui::{
        app::{App, Screen},
        browser::Browser,
        cases::Caseload,
        scenario::Workspace,
    },
    view::{lines::Role, scenario::summary},
};

/// The title of the current screen.
pub fn line(app: &App, width: u16) -> Line<'static> {
    let locale = app.context.locale;
    let text = match &app.screen {
        _ if app.board.is_some() => format!("denguelab  {}", locale.word("tui.jobs.title")),
        Screen::List => of_list(&app.browser, locale, width),
        Screen::Scenario(workspace) => of_scenario(workspace, locale, width),
        Screen::Cases(caseload) => of_cases(caseload, locale, width),
    };
    Line::styled(text, style(Role::Title))
}

/// The folder, and how many of its files pass the filter.
fn of_list(browser: &Browser, locale: Locale, width: u16) -> String {
    let folder = match browser.folder.on_disk() {
        Some(path) => path.display().to_string(),
        None => locale.word("tui.bundled_folder"),
    };

    let count = format!("{}/{}", browser.visible().len(), browser.entries.len());
    spread(&format!("denguelab  {folder}"), &count, width)
}

/// The scenario's title, its R0 and the verdict. Without results, only its file.
fn of_scenario(workspace: &Workspace, locale: Locale, width: u16) -> String {
    let Some(study) = workspace.study() else {
        return spread(&workspace.origin.to_string(), "", width);
    };

    let r0 = summary::listed_r0(&study.analysis, locale);
    let verdict = summary::verdict(study.analysis.outlook, locale);
    let pair = workspace.comparison.pair(study);

    let mut gist = format!("R0 {r0}  {verdict}");
    if let Some(earlier) = pair.and_then(|pair| pair.earlier_r0(locale)) {
        let was = say!(locale, "tui.compare.was", r0 = earlier);
        gist = format!("R0 {r0} {was}  {verdict}");
    } else if !study.scenario.overrides.is_empty() {
        gist = format!("{}  {gist}", locale.word("tui.changed"));
    }

    spread(study.scenario.title.get(locale.lang), &gist, width)
}

/// The case file, and its last period.
fn of_cases(caseload: &Caseload, locale: Locale, width: u16) -> String {
    let period = match caseload.situation() {
        Some(situation) => situation.data.timeline.name(situation.judged(), locale),
        None => String::new(),
    };
    spread(&caseload.origin.to_string(), &period, width)
}
