//! All that the dashboard knows, and the moves between its screens.

use std::{collections::BTreeMap, mem, path::PathBuf, sync::mpsc::Sender};

use crate::{
    base::{
        files::{Origin, folder_of},
        text::{Lang, Locale},
    },
    cases::{self, is_case_file},
    tui::{
        browser::Browser,
        cases::Caseload,
        changes::Changes,
        context::Context,
        event::{Event, Slot},
        keys::Scope,
        scenario::{Cause, Workspace},
        theme::{Glyphs, Theme},
    },
};

/// What the command line says about a dashboard.
pub struct Start {
    /// The folder to list.
    pub folder: Origin,
    /// A file to open at once.
    pub open: Option<Origin>,
    pub lang: Lang,
    /// The seed of every random draw.
    pub seed: u64,
    /// Without this, the chart characters are chosen to suit the terminal.
    pub glyphs: Option<Glyphs>,
}

/// What only the owner of the terminal can do.
pub enum Request {
    Quit,
    /// Write the next frame whole.
    Redraw,
    Suspend,
    /// Run the user's editor on this file.
    Edit(PathBuf),
    /// Put this text on the user's clipboard.
    Copy(String),
}

/// What the user is looking at.
pub enum Screen {
    List,
    Scenario(Box<Workspace>),
    Cases(Box<Caseload>),
}

/// The whole state of the dashboard.
pub struct App {
    pub context: Context,
    pub theme: Theme,
    /// The list of files, which lives on behind an open one.
    pub browser: Browser,
    pub screen: Screen,
    /// Whether the help covers the screen.
    pub shows_help: bool,
    /// Esc discards nothing: a closed scenario's changes wait here until it is opened again.
    pub(super) kept_changes: BTreeMap<Origin, Changes>,
    /// The same for the flags of a closed case file.
    pub(super) kept_options: BTreeMap<Origin, cases::Options>,
    /// Frames left until changed files are read, or 0 if none have changed.
    pub(super) reload_in: u8,
}

impl App {
    /// Lists the folder, and opens the file if one was named. Workers will report to `events`.
    pub fn new(start: Start, events: Sender<Event>) -> Self {
        let mut app = Self {
            context: Context::new(Locale::terminal(start.lang), start.seed, events),
            theme: Theme::detect(start.glyphs),
            browser: Browser::new(start.folder),
            screen: Screen::List,
            shows_help: false,
            kept_changes: BTreeMap::new(),
            kept_options: BTreeMap::new(),
            reload_in: 0,
        };

        app.browser.scan(&mut app.context.jobs);
        if let Some(file) = start.open {
            app.open(file);
        }
        app
    }

    /// The open scenario, if there is one.
    pub fn workspace(&self) -> Option<&Workspace> {
        match &self.screen {
            Screen::Scenario(workspace) => Some(workspace),
            Screen::List | Screen::Cases(_) => None,
        }
    }

    /// Which keys apply.
    pub fn scope(&self) -> Scope {
        match &self.screen {
            Screen::List => Scope::List,
            Screen::Scenario(workspace) => workspace.tab.scope(),
            Screen::Cases(caseload) => caseload.scope(),
        }
    }

    /// The file that is open, or else the one under the cursor.
    pub(super) fn file(&self) -> Option<&Origin> {
        match &self.screen {
            Screen::List => self.browser.selected().map(|entry| &entry.origin),
            Screen::Scenario(workspace) => Some(&workspace.origin),
            Screen::Cases(caseload) => Some(&caseload.origin),
        }
    }

    /// The folders in which a change would outdate what is shown.
    pub fn folders(&self) -> Vec<PathBuf> {
        let files = match self.workspace() {
            Some(workspace) => workspace.files(),
            None => Vec::from_iter(self.file()),
        };

        let of_files = files.into_iter().filter_map(Origin::on_disk).map(folder_of);
        let listed = self.browser.folder.on_disk();
        of_files.chain(listed).map(PathBuf::from).collect()
    }

    /// Whether frames are needed even without an event.
    pub fn is_moving(&self) -> bool {
        self.context.jobs.is_busy()
            || self.reload_in > 0
            || self.workspace().is_some_and(Workspace::is_moving)
    }

    /// Opens a file, as the user has last left it.
    pub(super) fn open(&mut self, file: Origin) {
        if is_case_file(&file) {
            let options = self.kept_options.remove(&file).unwrap_or_default();
            self.screen = Screen::Cases(Box::new(Caseload::new(file, options)));
        } else {
            let changes = self.kept_changes.remove(&file).unwrap_or_default();
            self.screen = Screen::Scenario(Box::new(Workspace::new(file, changes)));
        }
        self.read_open_file();
    }

    /// Goes back to the list.
    pub(super) fn close(&mut self) {
        self.context.jobs.cancel(Slot::Study);
        self.context.jobs.cancel(Slot::Page);

        match mem::replace(&mut self.screen, Screen::List) {
            Screen::List => {}
            Screen::Scenario(workspace) => {
                self.kept_changes
                    .insert(workspace.origin, workspace.changes);
            }
            Screen::Cases(caseload) => {
                self.kept_options.insert(caseload.origin, caseload.options);
            }
        }
    }

    /// Reads the folder and the open file again.
    pub(super) fn reload(&mut self) {
        self.browser.scan(&mut self.context.jobs);
        self.read_open_file();
    }

    /// Reads the folder again, and the open file only if it has changed.
    pub(super) fn reload_changed(&mut self) {
        self.browser.scan(&mut self.context.jobs);

        let is_stale = match &self.screen {
            Screen::List => false,
            Screen::Scenario(workspace) => workspace.is_stale(),
            Screen::Cases(caseload) => caseload.is_stale(),
        };
        if is_stale {
            self.read_open_file();
        }
    }

    /// Has the results of the open file computed.
    fn read_open_file(&mut self) {
        let jobs = &mut self.context.jobs;
        match &mut self.screen {
            Screen::List => {}
            Screen::Scenario(workspace) => workspace.recompute(Cause::Files, jobs),
            Screen::Cases(caseload) => caseload.read(jobs),
        }
    }
}
