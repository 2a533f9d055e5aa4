//! The commands that reach beyond one screen. All others are passed on to the screen.

use super::state::{App, Request, Screen};
use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, text::msg},
    tui::{
        cases::CaseTab,
        event::Slot,
        export::{Export, Exported},
        files::is_workbook,
        keys::Command,
        update::Update,
    },
};

impl App {
    /// Carries out a command, and says what is left for the terminal to do.
    pub(super) fn command(&mut self, command: Command) -> Option<Request> {
        match command {
            // These need the terminal.
            Command::Quit => return Some(Request::Quit),
            Command::Suspend => return Some(Request::Suspend),
            Command::Redraw => return Some(Request::Redraw),
            Command::Edit => return self.edit(),

            // These change the app.
            Command::Help => self.shows_help = true,
            Command::Glyphs => self.theme.glyphs = self.theme.glyphs.next(),
            Command::Language => self.change_language(),
            Command::Reload => self.reload(),
            Command::Cancel => self.cancel(),
            Command::Export => self.export(Export::write),
            Command::ExportModel => self.export(|export, _| export.write_model()),
            Command::Open => self.open(self.file()?.clone()),
            Command::Back => self.close(),

            // The rest are the screen's own.
            _ => match &mut self.screen {
                Screen::List => self.browser.command(command, &mut self.context),
                Screen::Scenario(workspace) => workspace.command(command, &mut self.context),
                Screen::Cases(caseload) => caseload.command(command, &mut self.context),
            },
        }
        None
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

        if had_study && let Screen::Scenario(workspace) = &mut self.screen {
            workspace.give_up();
        }
        if had_export || had_study || had_page {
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
    fn export_of(&self, file: &Origin) -> Export {
        let changes = match &self.screen {
            Screen::Scenario(workspace) => Some(&workspace.changes),
            _ => self.kept_changes.get(file),
        };
        let options = match &self.screen {
            Screen::Cases(caseload) => Some(&caseload.options),
            _ => self.kept_options.get(file),
        };

        let decided = match &self.screen {
            Screen::Cases(caseload) if caseload.tab == CaseTab::Decision => caseload.decided(),
            _ => None,
        };

        Export {
            decided: decided.cloned(),
            file: file.clone(),
            changes: changes.cloned().unwrap_or_default(),
            options: options.cloned().unwrap_or_default(),
            lang: self.context.locale.lang,
            seed: self.context.seed,
        }
    }
}
