//! Keys while a prompt is open, and what becomes of the answer.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;

use super::state::{App, Screen};
use crate::{
    base::{diagnostic::Error, files::Existing, text::msg},
    scenario,
    tui::{
        keys::{self, Scope},
        prompt::{Prompt, Purpose},
    },
};

impl App {
    /// Gives a key to a prompt, which has been taken out. It is put back if the typing goes on.
    pub(super) fn type_into(&mut self, mut prompt: Prompt, code: KeyCode) {
        match (&prompt.purpose, code) {
            // One key answers a question of yes or no.
            (Purpose::Replace(path), KeyCode::Char('y' | 'Y')) => {
                self.save(path, Existing::Replace);
            }
            (Purpose::Replace(_), _) => self.context.tell(msg!("tui.not_saved")),

            // The filter works while it is typed, so it has nothing to confirm or to take back.
            (Purpose::Filter, KeyCode::Enter | KeyCode::Esc) => {}
            (Purpose::Filter, KeyCode::Up | KeyCode::Down) => {
                if let Some(command) = keys::command(Scope::List, code) {
                    self.browser.command(command, &mut self.context);
                }
            }

            (_, KeyCode::Esc) => self.context.postpone(prompt),
            (purpose, KeyCode::Enter) => self.answer(purpose, prompt.text.trim()),
            _ => {
                prompt.edit(code);
                if prompt.purpose == Purpose::Filter {
                    self.browser.set_filter(&prompt.text);
                }
                self.context.prompt = Some(prompt);
            }
        }
    }

    /// Acts on a finished line.
    fn answer(&mut self, purpose: &Purpose, typed: &str) {
        match (purpose, &mut self.screen) {
            // An empty line is an answer to these: it goes back to the totals, or drops all flags.
            (Purpose::Level, Screen::Scenario(workspace)) => {
                workspace.find_level(typed, &mut self.context);
            }
            (Purpose::CaseOptions, Screen::Cases(caseload)) => {
                caseload.set_options(typed, &mut self.context);
            }
            _ if typed.is_empty() => {}
            (Purpose::Value(name), Screen::Scenario(workspace)) => {
                workspace.set(name, typed, &mut self.context.jobs);
            }
            (Purpose::People, Screen::Cases(caseload)) => {
                caseload.set_people(typed, &mut self.context)
            }
            (Purpose::SaveAs, _) => self.save_as(typed),
            _ => {}
        }
    }

    /// Saves the open scenario under a typed name, or asks first if that file exists.
    fn save_as(&mut self, typed: &str) {
        // A bare name goes into the listed folder.
        let folder = self.browser.folder.on_disk().unwrap_or(Path::new("."));
        let path = if typed.contains('/') {
            PathBuf::from(typed)
        } else {
            folder.join(typed)
        };

        let path = scenario::with_extension(&path);
        if path.exists() {
            self.context.ask(Purpose::Replace(path), String::new());
        } else {
            self.save(&path, Existing::Keep);
        }
    }

    /// Saves the open scenario, and shows it from its new file.
    fn save(&mut self, path: &Path, existing: Existing) {
        let Screen::Scenario(workspace) = &mut self.screen else {
            return;
        };

        match workspace.save(path, existing) {
            Ok(()) => {
                let path = path.display().to_string();
                self.context.tell(msg!("done.new", path = path));
                self.reload();
            }
            Err(Error::Cancelled) => {}
            Err(error) => self.context.fail(&error),
        }
    }
}
