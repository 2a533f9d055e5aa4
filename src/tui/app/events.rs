//! Where each event goes.

use std::{env, io, mem, time::Instant};

use crossterm::event::{KeyCode, KeyEvent};

use super::state::{App, Request, Screen};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    tui::{
        event::{Event, Slot},
        export::{Exported, fetch_command},
        keys,
        menu::Menu,
        update::Update,
    },
};

/// Changed files are read after this many frames, because one save makes several notifications.
const FRAMES_BEFORE_RELOAD: u8 = 2;

impl App {
    /// Changes the state as an event demands, and says what is left for the terminal to do.
    pub fn handle(&mut self, event: Event) -> Option<Request> {
        let jobs = &mut self.context.jobs;

        match event {
            Event::Quit => Some(Request::Quit),
            Event::Resized => Some(Request::Redraw),
            Event::Key(key) => self.press(key),
            Event::Paste(text) => {
                self.paste(&text);
                None
            }
            Event::FilesChanged => {
                self.reload_in = FRAMES_BEFORE_RELOAD;
                None
            }
            Event::Partial(ticket, update) if jobs.is_current(ticket) => self.apply(update),
            Event::Finished(ticket, update) if jobs.is_current(ticket) => {
                jobs.release(ticket.slot);
                self.apply(update)
            }
            // The job has been cancelled or replaced.
            Event::Partial(..) | Event::Finished(..) => None,
        }
    }

    /// Moves on by one frame.
    pub fn tick(&mut self) {
        if self.reload_in == 1 {
            self.reload_changed();
        }
        self.reload_in = self.reload_in.saturating_sub(1);

        if let Screen::Scenario(workspace) = &mut self.screen {
            workspace.tick();
        }
        if self.next_poll().is_some_and(|due| due <= Instant::now()) {
            self.show_jobs();
        }
    }

    /// Shows what the user's editor has changed, or why it could not be run.
    pub fn after_editor(&mut self, outcome: io::Result<()>) {
        match outcome {
            Ok(()) => self.reload(),
            Err(error) => {
                let message = msg!("error.editor", cause = error.to_string());
                self.context.fail(&Error::System(message));
            }
        }
    }

    /// Gives a key to the first that wants it: Ctrl, the prompt, a menu, the help, or the bindings.
    fn press(&mut self, key: KeyEvent) -> Option<Request> {
        if let Some(command) = keys::control(key) {
            return self.command(command);
        }

        let code = keys::plain(key)?;
        let had_notice = self.context.notice.take().is_some();

        if let Some(prompt) = self.context.prompt.take() {
            return self.type_into(prompt, code);
        }
        if self.context.jobs.is_running(Slot::Menu) {
            self.type_ahead(key);
            return None;
        }
        if let Some(menu) = self.context.menu.take() {
            return self.press_in(menu, code);
        }

        // Any key closes the help, and Esc closes a notice. They then do nothing else.
        let had_help = mem::take(&mut self.shows_help);
        if had_help || (had_notice && code == KeyCode::Esc) {
            return None;
        }

        self.command(keys::command(self.scope(), code)?)
    }

    /// Keeps a key for the menu that is on its way, or with Esc does without that.
    fn type_ahead(&mut self, key: KeyEvent) {
        if key.code == KeyCode::Esc {
            self.context.jobs.cancel(Slot::Menu);
            self.typed_ahead.clear();
        } else {
            self.typed_ahead.push(key);
        }
    }

    /// Opens a menu, and gives it the keys that have waited. Without it, they are not commands.
    fn receive_menu(&mut self, menu: Result<Menu>) -> Option<Request> {
        let keys = mem::take(&mut self.typed_ahead);
        match menu {
            Ok(menu) => self.context.menu = Some(menu),
            Err(error) => {
                self.context.fail(&error);
                return None;
            }
        }

        // The editor is the one request that needs the keyboard at rest, which it is not now.
        let request = keys.into_iter().find_map(|key| self.press(key));
        request.filter(|request| !matches!(request, Request::Edit(_)))
    }

    /// Hands a worker's result to the screen that has asked for it.
    fn apply(&mut self, update: Update) -> Option<Request> {
        let context = &mut self.context;

        match (update, &mut self.screen) {
            (Update::Appraised { index, appraisal }, _) => {
                self.browser.entries[index].appraisal = Some(appraisal);
            }
            (Update::Listed(Ok(())), _) => {}
            (Update::Exported(Ok(exported)), _) => return self.announce(&exported),
            (Update::Listed(Err(error)) | Update::Exported(Err(error)), _) => context.fail(&error),
            (Update::Menu(menu), _) => return self.receive_menu(menu),
            (Update::Polled(listing), _) => self.board.as_mut()?.receive(listing),
            (Update::Errand(outcome), _) => {
                match outcome {
                    Ok(lines) => context.tell_lines(lines),
                    Err(error) => context.fail(&error),
                }
                self.board.as_mut()?.poll(context);
            }
            (update, Screen::Scenario(workspace)) => workspace.apply(update, context),
            (update, Screen::Cases(caseload)) => caseload.apply(update, context),
            (_, Screen::List) => {}
        }
        None
    }

    /// Says where a report is. Over SSH, the command that fetches it is shown and copied too.
    fn announce(&mut self, exported: &Exported) -> Option<Request> {
        let fetch = fetch_command(&exported.path, |name| env::var(name).ok());

        let lines = exported.notice(fetch.as_deref(), self.context.locale);
        self.context.tell_lines(lines);
        fetch.map(Request::Copy)
    }
}
