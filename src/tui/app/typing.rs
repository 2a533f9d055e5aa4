//! Keys while a prompt is open, and what becomes of the answer.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;

use super::state::{App, Request, Screen};
use crate::{
    base::{
        diagnostic::Error,
        files::{Existing, Origin, folder_of},
        text::msg,
    },
    scenario::{self, Scenario},
    tui::{
        keys::{self, Scope},
        prompt::{self, Prompt, Purpose},
        slurm::Board,
    },
};

impl App {
    /// Gives a key to a prompt, which has been taken out. It is put back if the typing goes on.
    pub(super) fn type_into(&mut self, mut prompt: Prompt, code: KeyCode) -> Option<Request> {
        match (&prompt.purpose, code) {
            // One key answers a question of yes or no.
            (Purpose::Quit(_), KeyCode::Char('y' | 'Y')) => return Some(Request::Quit),
            (Purpose::StopJob(folder), KeyCode::Char('y' | 'Y')) => {
                let words = ["jobs", "cancel", folder].map(str::to_owned);
                Board::give(words.into(), &mut self.context);
            }
            (Purpose::Replace(path), KeyCode::Char('y' | 'Y')) => {
                self.save(path, Existing::Replace);
            }
            (Purpose::Replace(_), _) => self.context.tell(msg!("tui.not_saved")),
            (Purpose::Quit(_) | Purpose::StopJob(_), _) => {}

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
                prompt::edit(&mut prompt.text, code);
                self.go_on_typing(prompt);
            }
        }
        None
    }

    /// Types pasted text, if anything is being typed. It answers no question by itself.
    pub(super) fn paste(&mut self, text: &str) {
        if let Some(mut prompt) = self.context.prompt.take() {
            if !prompt.purpose.is_yes_or_no() {
                prompt::paste(&mut prompt.text, text);
            }
            self.go_on_typing(prompt);
        } else if let Some(menu) = &mut self.context.menu {
            menu.paste(text);
        } else {
            self.context.tell(msg!("tui.pasted"));
        }
    }

    fn go_on_typing(&mut self, prompt: Prompt) {
        if prompt.purpose == Purpose::Filter {
            self.browser.set_filter(&prompt.text);
        }
        self.context.prompt = Some(prompt);
    }

    /// Acts on a finished line.
    fn answer(&mut self, purpose: &Purpose, typed: &str) {
        match (purpose, &mut self.screen) {
            // An empty line is an answer to these: it adds no flags, or drops all.
            (Purpose::Send(words), _) => self.send(words, typed),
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
            (Purpose::NewFrom(template), _) => self.create(template, typed),
            _ => {}
        }
    }

    /// Sends a command to Slurm with the typed flags, and shows the jobs.
    fn send(&mut self, words: &[String], typed: &str) {
        // A line with an open quote is one word, which is then refused like any unknown flag.
        let flags = shell_words::split(typed).unwrap_or_else(|_| vec![typed.to_owned()]);

        self.show_jobs();
        Board::give([words, &flags].concat(), &mut self.context);
    }

    /// Saves a copy of a scenario under a name that no file has, and opens it.
    fn create(&mut self, template: &Origin, typed: &str) {
        let path = self.scenario_path(typed);
        if path.exists() {
            return self
                .context
                .tell(msg!("tui.name_taken", path = path.display().to_string()));
        }

        let saved =
            Scenario::load(template, &[]).and_then(|own| own.save_as(&path, Existing::Keep));
        if let Err(error) = saved {
            return self.context.fail(&error);
        }

        self.context
            .tell(msg!("done.new", path = path.display().to_string()));
        self.browser.enter(
            Origin::Disk(folder_of(&path).to_owned()),
            &mut self.context.jobs,
        );
        self.open(Origin::Disk(path));
    }

    /// Where a scenario of a typed name goes. A bare name goes into the listed folder.
    fn scenario_path(&self, typed: &str) -> PathBuf {
        let folder = self.browser.folder.on_disk().unwrap_or(Path::new("."));
        let path = if typed.contains('/') {
            PathBuf::from(typed)
        } else {
            folder.join(typed)
        };
        scenario::with_extension(&path)
    }

    /// Saves the open scenario under a typed name, or asks first if that file exists.
    fn save_as(&mut self, typed: &str) {
        let path = self.scenario_path(typed);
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
