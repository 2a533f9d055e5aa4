//! The menus that reach beyond one screen.

use std::path::PathBuf;

use super::state::{App, Screen};
use crate::{
    base::{
        diagnostic::Result,
        files::Origin,
        text::{Locale, msg, say},
    },
    cases::is_case_file,
    scenario::{self, Scenario},
    tui::{
        event::Slot,
        files::identity,
        keys::{self, Command},
        menu::{Choice, Item, Menu},
        rival::Rival,
        scenario::Tab,
        slurm::offers,
        update::Update,
    },
};

/// The keys 1 to 9 go to the first so many tabs.
const NUMBERED_TABS: usize = 9;

impl App {
    /// The palette: every tab and every command that applies, with its key.
    pub(super) fn offer_commands(&mut self) {
        let locale = self.context.locale;
        let mut items = Vec::new();

        for (index, title) in self.tab_titles().into_iter().enumerate() {
            let name = say!(locale, "tui.go_to_tab", title = locale.word(title));
            let key = if index < NUMBERED_TABS {
                (index + 1).to_string()
            } else {
                String::new()
            };
            items.push(Item::new(
                name,
                key,
                Choice::Command(Command::GoToTab(index)),
            ));
        }
        for named in keys::named_commands(self.scope()) {
            if named.command != Command::Palette {
                items.push(Item::new(
                    locale.word(named.name),
                    named.key,
                    Choice::Command(named.command),
                ));
            }
        }

        self.context.menu = Some(Menu::new(locale.word("tui.which_command"), items));
    }

    /// The catalogue's keys for the tabs that are in view.
    fn tab_titles(&self) -> Vec<&'static str> {
        match &self.screen {
            _ if self.board.is_some() => Vec::new(),
            Screen::Scenario(workspace) => {
                let tabs = workspace.study().map_or(Vec::new(), |study| Tab::of(study));
                tabs.into_iter().map(Tab::title).collect()
            }
            Screen::Cases(caseload) if caseload.situation().is_some() => {
                caseload.tabs().into_iter().map(|tab| tab.title()).collect()
            }
            Screen::Cases(_) | Screen::List => Vec::new(),
        }
    }

    /// Asks which bundled scenario a new one starts from.
    pub(super) fn offer_templates(&mut self) {
        let locale = self.context.locale;
        self.context
            .jobs
            .start(Slot::Menu, Update::Menu, move |_| templates(locale));
    }

    /// Asks which strategy, or which scenario of the list, the open one is compared with.
    pub(super) fn offer_rivals(&mut self) {
        let Screen::Scenario(workspace) = &self.screen else {
            return;
        };
        let open = identity(&workspace.origin);

        let mut others = Vec::new();
        for entry in &self.browser.entries {
            let file = &entry.origin;
            if !entry.is_folder() && !is_case_file(file) && identity(file) != open {
                let choice = Choice::Compare(Some(Rival::File(file.clone())));
                others.push(Item::new(
                    entry.name(),
                    entry.title(self.context.locale.lang),
                    choice,
                ));
            }
        }
        workspace.offer_rivals(others, &mut self.context);
    }

    /// Asks which work on the file at hand goes to Slurm.
    pub(super) fn offer_work(&mut self) {
        let Some(file) = self.file() else { return };

        match offers::menu(&self.export_of(file), self.context.locale) {
            Some(menu) => self.context.menu = Some(menu),
            None => self.context.tell(msg!("tui.jobs.unnamed")),
        }
    }
}

/// The bundled scenarios, with their titles.
fn templates(locale: Locale) -> Result<Menu> {
    let mut items = Vec::new();
    for file in scenario::in_folder(&Origin::Bundled(PathBuf::new()))? {
        let title = Scenario::load(&file, &[])?.title;
        items.push(Item::new(
            file.stem(),
            title.get(locale.lang),
            Choice::Template(file),
        ));
    }
    Ok(Menu::new(locale.word("tui.which_template"), items))
}
