//! Keys while a menu is open, and what becomes of the choice.

use crossterm::event::KeyCode;

use super::state::{App, Request, Screen};
use crate::tui::{
    menu::{Choice, Menu},
    prompt::Purpose,
};

impl App {
    /// Gives a key to a menu, which has been taken out. It is put back until the user has chosen.
    pub(super) fn press_in(&mut self, mut menu: Menu, code: KeyCode) -> Option<Request> {
        match (code, menu.choice()) {
            (KeyCode::Esc, _) => None,
            (KeyCode::Enter, Some(choice)) => self.choose(choice),
            _ => {
                menu.press(code);
                self.context.menu = Some(menu);
                None
            }
        }
    }

    fn choose(&mut self, choice: Choice) -> Option<Request> {
        let context = &mut self.context;

        match (choice, &mut self.screen) {
            (Choice::Command(command), _) => return self.command(command),
            (Choice::Write { blocks, extension }, _) => self.write(&blocks, extension),
            (Choice::Template(file), _) => context.ask(Purpose::NewFrom(file), String::new()),
            (Choice::Send { words, flags }, _) => {
                context.ask(Purpose::Send(words), flags.to_owned())
            }

            (Choice::Region(region), Screen::Cases(caseload)) => {
                caseload.find_region(region, context)
            }
            (Choice::Read(options), Screen::Cases(caseload)) => {
                caseload.read_as(*options, &mut context.jobs)
            }

            (Choice::Setting(name), Screen::Scenario(workspace)) => {
                workspace.find_setting(&name, context)
            }
            (Choice::Level(level), Screen::Scenario(workspace)) => {
                workspace.find_level(level, context)
            }
            (Choice::Compare(rival), Screen::Scenario(workspace)) => {
                workspace.compare(rival, context)
            }
            _ => {}
        }
        None
    }
}
