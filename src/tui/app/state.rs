//! All that the dashboard knows, and the moves between its screens.

use std::{
    collections::{BTreeMap, HashMap},
    mem,
    path::PathBuf,
    sync::mpsc::Sender,
    time::Instant,
};

use crossterm::event::KeyEvent;

use crate::{
    base::{
        files::{Origin, folder_of},
        text::{Lang, Locale},
    },
    cases::{Options, is_case_file},
    tui::{
        browser::Browser,
        cases::Caseload,
        changes::{Changes, Trail},
        context::Context,
        event::{Event, Slot},
        files::identity,
        keys::Scope,
        scenario::{Cause, Workspace},
        slurm::Board,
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

/// What the user has done to a file that is closed.
#[derive(Default)]
pub(super) struct Kept {
    pub changes: Changes,
    trail: Trail,
    typed_people: HashMap<String, String>,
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
    /// The cluster's jobs, while they cover the screen.
    pub board: Option<Board>,
    /// Esc discards nothing: what the user has done to a file waits here, under its [`identity`],
    /// until it is opened again. The list keeps the flags of case files.
    pub(super) kept: BTreeMap<Origin, Kept>,
    /// The keys that were typed for a menu while it was being filled.
    pub(super) typed_ahead: Vec<KeyEvent>,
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
            board: None,
            kept: BTreeMap::new(),
            typed_ahead: Vec::new(),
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
            _ if self.board.is_some() => Scope::Jobs,
            Screen::List => Scope::List,
            Screen::Scenario(workspace) => workspace.tab.scope(),
            Screen::Cases(caseload) => caseload.scope(),
        }
    }

    /// The file that is open, or else the one under the cursor.
    pub(super) fn file(&self) -> Option<&Origin> {
        match &self.screen {
            Screen::List => {
                let entry = self.browser.selected().filter(|own| !own.is_folder());
                entry.map(|own| &own.origin)
            }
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

    /// When the jobs are next to be asked after, if they are.
    pub fn next_poll(&self) -> Option<Instant> {
        self.board.as_ref()?.next_poll
    }

    /// The files with values or flags of the user's that no file holds.
    pub(super) fn unsaved(&self) -> Vec<&Origin> {
        let has_values = |changes: &Changes| !changes.overrides.is_empty();
        let has_flags = |options: &Options| *options != Options::default();

        let mut files = Vec::new();
        match &self.screen {
            Screen::Scenario(open) if has_values(&open.changes) => files.push(&open.origin),
            Screen::Cases(open) if has_flags(&open.options) => files.push(&open.origin),
            _ => {}
        }

        // What the list keeps of the open file may be out of date.
        let open = self
            .file()
            .filter(|_| !matches!(self.screen, Screen::List))
            .map(identity);
        for (file, options) in &self.browser.options {
            if has_flags(options) && Some(file) != open.as_ref() {
                files.push(file);
            }
        }
        for (file, kept) in &self.kept {
            if has_values(&kept.changes) {
                files.push(file);
            }
        }
        files
    }

    /// Opens a file, as the user has last left it.
    pub(super) fn open(&mut self, file: Origin) {
        let kept = self.kept.remove(&identity(&file)).unwrap_or_default();

        self.screen = if is_case_file(&file) {
            let options = self.browser.options_for(&file);
            let mut caseload = Caseload::new(file, options);
            caseload.typed_people = kept.typed_people;
            Screen::Cases(Box::new(caseload))
        } else {
            Screen::Scenario(Box::new(Workspace::new(file, kept.changes, kept.trail)))
        };
        self.read_open_file();
    }

    /// Goes back to the list.
    pub(super) fn close(&mut self) {
        let jobs = &mut self.context.jobs;
        for slot in [Slot::Study, Slot::Page, Slot::Rival] {
            jobs.cancel(slot);
        }

        let mut kept = Kept::default();
        let file = match mem::replace(&mut self.screen, Screen::List) {
            Screen::List => return,
            Screen::Scenario(workspace) => {
                kept.changes = workspace.changes;
                kept.trail = workspace.trail;
                workspace.origin
            }
            Screen::Cases(caseload) => {
                self.browser
                    .keep_options(&caseload.origin, caseload.options, jobs);
                kept.typed_people = caseload.typed_people;
                caseload.origin
            }
        };
        self.kept.insert(identity(&file), kept);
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
