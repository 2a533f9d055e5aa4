//! The status line, above the footer.

use ratatui::{style::Stylize, text::Line};

use super::look::{colour, spread, wrapped};
use crate::{
    base::text::{Locale, inert, say},
    tui::{
        app::{App, Screen},
        cases::{CaseTab, Caseload},
        context::{Notice, Tone},
        event::Slot,
        jobs::Awaited,
        prompt::{Prompt, Purpose},
        scenario::Workspace,
    },
    view::{self, chart::Ink},
};

/// The most pressing of a prompt, a notice, work in progress, and what the user has chosen.
pub fn lines(app: &App, width: u16) -> Vec<Line<'static>> {
    let context = &app.context;
    let locale = context.locale;

    if let Some(prompt) = &context.prompt {
        return of_prompt(prompt, locale, width);
    }
    if let Some(menu) = &context.menu {
        let typed = format!("{} {}_", locale.word("tui.filter"), menu.query);
        let count = format!("{}/{}", menu.matches().len(), menu.items().len());
        return vec![Line::from(spread(&typed, &count, width)).bold()];
    }
    if let Some(notice) = &context.notice {
        return of_notice(notice, width);
    }
    if let Some(work) = context.jobs.awaited() {
        return vec![of_work(&work, locale)];
    }

    let choice = match &app.screen {
        _ if app.board.is_some() => return Vec::new(),
        Screen::List if app.browser.filter.is_empty() => return Vec::new(),
        Screen::List => say!(locale, "tui.filtered", text = &app.browser.filter),
        Screen::Scenario(workspace) => chosen_setting(workspace, locale, width),
        Screen::Cases(caseload) => chosen_region(caseload, locale, width),
    };
    vec![Line::from(inert(&choice))]
}

/// The question, the answer so far, and a cursor.
fn of_prompt(prompt: &Prompt, locale: Locale, width: u16) -> Vec<Line<'static>> {
    let question = match &prompt.purpose {
        Purpose::Filter => locale.word("tui.filter"),
        Purpose::Value(name) => say!(locale, "tui.value", name = name),
        Purpose::NewFrom(_) => locale.word("tui.new_name"),
        Purpose::Send(_) => locale.word("tui.jobs.flags"),
        Purpose::StopJob(folder) => say!(locale, "tui.jobs.stop", job = folder),
        Purpose::Quit(loss) => say!(locale, "tui.quit", loss = loss),
        Purpose::CaseOptions => locale.word("tui.options"),
        Purpose::People => locale.word("tui.people"),
        Purpose::SaveAs => locale.word("tui.save_as"),
        Purpose::Replace(path) => say!(locale, "tui.replace", path = path.display().to_string()),
    };

    let lines = wrapped(&[format!("{question} {}_", prompt.text)], width);
    lines.into_iter().map(Stylize::bold).collect()
}

/// A notice, in red if it is an error.
fn of_notice(notice: &Notice, width: u16) -> Vec<Line<'static>> {
    let ink = match notice.tone {
        Tone::Plain => Ink::Black,
        Tone::Error => Ink::Red,
    };

    wrapped(&notice.lines, width)
        .into_iter()
        .map(|line| line.bold().fg(colour(ink)))
        .collect()
}

/// How far the work has come.
fn of_work(work: &Awaited, locale: Locale) -> Line<'static> {
    let key = match work.slot {
        Slot::Export => "tui.exporting",
        Slot::Menu => "tui.filling_menu",
        Slot::Errand => "tui.jobs.waiting",
        _ => "tui.working",
    };

    let percent = (100.0 * work.share).floor();
    Line::from(say!(locale, key, percent = percent)).bold()
}

/// The chosen setting with its value, and the keys that change it.
fn chosen_setting(workspace: &Workspace, locale: Locale, width: u16) -> String {
    let Some(study) = workspace.study() else {
        return String::new();
    };

    let setting = workspace.chosen_setting(&study.scenario);
    let equation = format!("{} = {}", setting.name, setting.shown_value(locale));
    spread(&equation, &locale.word("tui.adjust"), width)
}

/// The chosen region, and how many doubts there are about the data.
fn chosen_region(caseload: &Caseload, locale: Locale, width: u16) -> String {
    let Some(situation) = caseload.situation() else {
        return String::new();
    };

    let region = situation.region(caseload.chosen_region(situation));
    let name = view::cases::name(&situation.data, region, locale);
    let doubts = match situation.data.account.warnings.len() {
        0 => String::new(),
        count => say!(locale, "tui.doubts", count = count),
    };

    let mut choice = say!(locale, "tui.region", name = name);
    if caseload.tab == CaseTab::Regions && situation.has_several_regions() {
        choice += &format!(" ({})", locale.word(caseload.order.title()));
    }
    spread(&choice, &doubts, width)
}
