//! The commands that reach beyond one screen. All others are passed on to the screen.

use super::state::{App, Request, Screen};
use crate::{
    base::{
        diagnostic::Result,
        files::Origin,
        progress::Progress,
        text::{listing, msg},
    },
    tui::{
        cases::CaseTab,
        event::Slot,
        export::{Export, Exported},
        files::{identity, is_workbook},
        keys::Command,
        prompt::Purpose,
        update::Update,
    },
};

impl App {
    /// Carries out a command, and says what is left for the terminal to do.
    pub(super) fn command(&mut self, command: Command) -> Option<Request> {
        match command {
            // These need the terminal.
            Command::Quit => return self.quit(),
            Command::Suspend => return Some(Request::Suspend),
            Command::Redraw => return Some(Request::Redraw),
            Command::Edit => return self.edit(),

            // These change the app.
            Command::Help => self.shows_help = true,
            Command::Glyphs => self.theme.glyphs = self.theme.glyphs.next(),
            Command::Language => self.change_language(),
            Command::Palette => self.offer_commands(),
            Command::Reload => match &mut self.board {
                Some(board) => board.poll(&mut self.context),
                None => self.reload(),
            },
            Command::Cancel => self.cancel(),
            Command::Export => self.export(Export::write),
            Command::ExportModel => self.export(|export, _| export.write_model()),
            Command::Open => self.open_selected(),
            Command::Write => self.offer_exhibits(),
            Command::New => self.offer_templates(),
            Command::Compare => self.offer_rivals(),
            Command::Send => self.offer_work(),
            Command::Jobs => self.show_jobs(),
            Command::Back if self.board.is_some() => self.board = None,
            Command::Back => self.close(),

            // The rest are the screen's own.
            _ if self.board.is_some() => self.board.as_mut()?.command(command, &mut self.context),
            _ => match &mut self.screen {
                Screen::List => self.browser.command(command, &mut self.context),
                Screen::Scenario(workspace) => workspace.command(command, &mut self.context),
                Screen::Cases(caseload) => caseload.command(command, &mut self.context),
            },
        }
        None
    }

    /// Quits, or asks first if something would be lost. Ctrl-C at that question is a yes.
    fn quit(&mut self) -> Option<Request> {
        let context = &self.context;
        let is_asked = context
            .prompt
            .as_ref()
            .is_some_and(|prompt| matches!(prompt.purpose, Purpose::Quit(_)));

        let unsaved = self.unsaved();
        let loss = if is_asked {
            return Some(Request::Quit);
        } else if !unsaved.is_empty() {
            msg!(
                "tui.unsaved",
                names = listing(unsaved.into_iter().map(Origin::stem))
            )
        } else if context.jobs.is_running(Slot::Export) {
            msg!("tui.unwritten")
        } else if context.jobs.is_running(Slot::Errand) {
            msg!("tui.jobs.busy")
        } else {
            return Some(Request::Quit);
        };

        let purpose = Purpose::Quit(context.locale.say(&loss));
        let interrupted = self.context.prompt.take();
        self.context.ask(purpose, String::new());
        if let Some(prompt) = interrupted {
            self.context.postpone(prompt);
        }
        None
    }

    /// Opens the file under the cursor, or lists the folder.
    fn open_selected(&mut self) {
        let Some(entry) = self.browser.selected() else {
            return;
        };

        let origin = entry.origin.clone();
        if entry.is_folder() {
            self.browser.enter(origin, &mut self.context.jobs);
        } else {
            self.open(origin);
        }
    }

    /// Shows the jobs as they stand now.
    pub(super) fn show_jobs(&mut self) {
        self.board.get_or_insert_default().poll(&mut self.context);
    }

    /// Asks for the editor, or says why the file at hand cannot be edited.
    fn edit(&mut self) -> Option<Request> {
        let file = self.file()?;

        let refusal = match file.on_disk() {
            None => msg!("tui.bundled"),
            Some(path) if is_workbook(file) => {
                msg!("tui.workbook", path = path.display().to_string())
            }
            Some(path) => return Some(Request::Edit(path.to_owned())),
        };
        self.context.tell(refusal);
        None
    }

    /// Changes to the other language. A page is made of words, so it is made again.
    fn change_language(&mut self) {
        let context = &mut self.context;
        context.locale.lang = context.locale.lang.other();

        match &mut self.screen {
            Screen::List => {}
            Screen::Scenario(workspace) => workspace.refresh_page(context),
            Screen::Cases(caseload) => caseload.refresh_page(context),
        }
    }

    /// Cancels all work but the appraisal of the list.
    fn cancel(&mut self) {
        let jobs = &mut self.context.jobs;
        let had_export = jobs.cancel(Slot::Export);
        let had_study = jobs.cancel(Slot::Study);
        let had_page = jobs.cancel(Slot::Page);
        let had_rival = jobs.cancel(Slot::Rival);

        if had_study && let Screen::Scenario(workspace) = &mut self.screen {
            workspace.give_up();
        }
        if had_export || had_study || had_page || had_rival {
            self.context.tell(msg!("tui.cancelled"));
        }
    }

    /// Starts writing the report or the model of the file at hand, unless one is being written.
    fn export(&mut self, write: fn(&Export, &Progress) -> Result<Exported>) {
        if self.context.jobs.is_running(Slot::Export) {
            return;
        }
        let Some(file) = self.file() else { return };

        let export = self.export_of(file);
        let jobs = &mut self.context.jobs;
        jobs.start(Slot::Export, Update::Exported, move |worker| {
            write(&export, &worker.progress)
        });
    }

    /// A report shows a file with the user's changes or flags, whether it is open or not.
    pub(super) fn export_of(&self, file: &Origin) -> Export {
        let changes = match &self.screen {
            Screen::Scenario(workspace) => Some(&workspace.changes),
            _ => self.kept.get(&identity(file)).map(|kept| &kept.changes),
        };
        let options = match &self.screen {
            Screen::Cases(caseload) => caseload.options.clone(),
            _ => self.browser.options_for(file),
        };

        let decided = match &self.screen {
            Screen::Cases(caseload) if caseload.tab == CaseTab::Decision => caseload.decided(),
            _ => None,
        };

        Export {
            decided: decided.cloned(),
            file: file.clone(),
            changes: changes.cloned().unwrap_or_default(),
            options,
            lang: self.context.locale.lang,
            seed: self.context.seed,
        }
    }
}
