//! The dashboard's state, and how events change it. Nothing here draws.

use std::{collections::BTreeMap, io, path::PathBuf, sync::mpsc::Sender};

use crossterm::event::{KeyCode, KeyEvent};

use super::{
    Event, Start,
    browser::Browser,
    caseload::{self, Caseload},
    jobs::{Jobs, Line, Slot},
    keys::{self, Command, Context},
    prompt::{Prompt, Purpose},
    theme::Theme,
    workspace::{Changes, Workspace},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        files::{Existing, Origin, folder_of},
        text::{Locale, Message, inert, msg, say},
    },
    cases, report,
    study::{Dossier, Effort},
    view::{self, Block},
};

/// What only the owner of the terminal can do.
pub enum Request {
    Quit,
    Redraw,
    Suspend,
    Edit(PathBuf),
    Copy(String),
}

pub struct Notice {
    pub lines: Vec<String>,
    pub is_error: bool,
}

pub enum View {
    List,
    Scenario(Box<Workspace>),
    Cases(Box<Caseload>),
}

pub struct App {
    pub locale: Locale,
    pub seed: u64,
    pub theme: Theme,
    pub jobs: Jobs,
    pub browser: Browser,
    pub view: View,
    pub prompt: Option<Prompt>,
    pub notice: Option<Notice>,
    pub shows_help: bool,
    /// Esc discards nothing: changes wait here for their scenario, and typed text for its prompt.
    kept_changes: BTreeMap<Origin, Changes>,
    kept_options: BTreeMap<Origin, cases::Options>,
    kept_prompt: Option<Prompt>,
    /// Frames left until changed files are read; one save makes several notifications.
    reload_in: u8,
    request: Option<Request>,
}

impl App {
    pub fn new(start: Start, events: Sender<Event>) -> Self {
        let mut app = Self {
            locale: Locale::terminal(start.lang),
            seed: start.seed,
            theme: Theme::detect(start.glyphs),
            jobs: Jobs::new(events),
            browser: Browser::new(start.folder),
            view: View::List,
            prompt: None,
            notice: None,
            shows_help: false,
            kept_changes: BTreeMap::new(),
            kept_options: BTreeMap::new(),
            kept_prompt: None,
            reload_in: 0,
            request: None,
        };
        app.scan();
        start.open.into_iter().for_each(|file| app.open(file));
        app
    }

    pub fn workspace(&self) -> Option<&Workspace> {
        if let View::Scenario(workspace) = &self.view {
            Some(workspace)
        } else {
            None
        }
    }

    pub fn workspace_mut(&mut self) -> Option<&mut Workspace> {
        if let View::Scenario(workspace) = &mut self.view {
            Some(workspace)
        } else {
            None
        }
    }

    pub fn context(&self) -> Context {
        match &self.view {
            View::List => Context::List,
            View::Scenario(workspace) => workspace.tab.context(),
            View::Cases(_) => Context::Cases,
        }
    }

    /// The file that is open, or else the one under the cursor.
    fn file(&self) -> Option<&Origin> {
        match &self.view {
            View::List => self.browser.selected().map(|entry| &entry.origin),
            View::Scenario(workspace) => Some(&workspace.origin),
            View::Cases(caseload) => Some(&caseload.origin),
        }
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        let files = self
            .workspace()
            .into_iter()
            .flat_map(Workspace::files)
            .chain(self.file())
            .filter_map(Origin::on_disk)
            .map(folder_of);
        files
            .chain(self.browser.folder.on_disk())
            .map(PathBuf::from)
            .collect()
    }

    pub fn is_moving(&self) -> bool {
        self.jobs.is_busy()
            || self.reload_in > 0
            || self.workspace().is_some_and(Workspace::is_moving)
    }

    pub fn tick(&mut self) {
        if self.reload_in == 1 {
            self.reload(false);
        }
        self.reload_in = self.reload_in.saturating_sub(1);
        self.workspace_mut()
            .filter(|workspace| workspace.is_moving())
            .into_iter()
            .for_each(Workspace::play);
    }

    pub fn refresh_page(&mut self) {
        self.refresh_scenario_page();
        self.refresh_case_page();
    }

    pub fn show_page(&mut self, blocks: Vec<Block>) {
        match &mut self.view {
            View::List => {}
            View::Scenario(workspace) => workspace.page = blocks,
            View::Cases(caseload) => caseload.page = blocks,
        }
    }

    /// The old page goes at once, so that it never stands under new numbers.
    pub fn fill_page(&mut self, work: impl FnOnce(&Line) -> Result<Vec<Block>> + Send + 'static) {
        self.show_page(Vec::new());
        self.jobs.start(Slot::Page, work, |app, result| {
            app.show_page(
                result.unwrap_or_else(|error| vec![Block::Bullets(error.render(app.locale))]),
            )
        });
    }

    pub fn tell(&mut self, message: Message) {
        self.notice = Some(Notice {
            lines: vec![self.locale.say(&message)],
            is_error: false,
        });
    }

    pub fn fail(&mut self, error: &Error) {
        self.notice = Some(Notice {
            lines: error.render(self.locale),
            is_error: true,
        });
    }

    pub fn ask(&mut self, purpose: Purpose, text: String) {
        self.prompt = self
            .kept_prompt
            .take()
            .filter(|kept| kept.purpose == purpose)
            .or(Some(Prompt { purpose, text }));
    }

    pub fn handle(&mut self, event: Event) -> Option<Request> {
        match event {
            Event::Quit => self.request = Some(Request::Quit),
            Event::Resized => self.request = Some(Request::Redraw),
            Event::FilesChanged => self.reload_in = 2,
            Event::Job(message) => self
                .jobs
                .accept(message)
                .into_iter()
                .for_each(|update| update(self)),
            Event::Key(key) => self.press(key),
        }
        self.request.take()
    }

    fn press(&mut self, key: KeyEvent) {
        if let Some(command) = keys::control(key) {
            return self.command(command);
        }
        let Some(code) = keys::plain(key) else { return };
        let had_notice = self.notice.take().is_some();
        match self.prompt.take() {
            Some(prompt) => self.type_into(prompt, code),
            None if std::mem::take(&mut self.shows_help)
                || (had_notice && code == KeyCode::Esc) => {}
            None => keys::command(self.context(), code)
                .into_iter()
                .for_each(|command| self.command(command)),
        }
    }

    fn type_into(&mut self, mut prompt: Prompt, code: KeyCode) {
        let typed = prompt.text.trim().to_owned();
        match (&prompt.purpose, code) {
            (Purpose::Replace(path), KeyCode::Char('y' | 'Y')) => {
                self.save(path, Existing::Replace)
            }
            (Purpose::Replace(_), _) => self.tell(msg!("tui.not_saved")),
            (Purpose::Filter, KeyCode::Enter | KeyCode::Esc) => {}
            (Purpose::Filter, KeyCode::Up | KeyCode::Down) => self.press(code.into()),
            (_, KeyCode::Esc) => self.kept_prompt = Some(prompt),
            (Purpose::CaseOptions, KeyCode::Enter) => self.set_case_options(&typed),
            (_, KeyCode::Enter) if typed.is_empty() => {}
            (Purpose::SaveAs, KeyCode::Enter) => self.save_as(&typed),
            (Purpose::Value(name), KeyCode::Enter) => {
                self.workspace_mut()
                    .into_iter()
                    .for_each(|workspace| workspace.set(name, typed.clone()));
                self.recompute(true);
            }
            _ => {
                prompt.edit(code);
                if prompt.purpose == Purpose::Filter {
                    (self.browser.filter, self.browser.cursor) = (prompt.text.clone(), 0);
                }
                self.prompt = Some(prompt);
            }
        }
    }

    fn command(&mut self, command: Command) {
        match (command, &self.view) {
            (Command::Quit, _) => self.request = Some(Request::Quit),
            (Command::Suspend, _) => self.request = Some(Request::Suspend),
            (Command::Redraw, _) => self.request = Some(Request::Redraw),
            (Command::Help, _) => self.shows_help = true,
            (Command::Glyphs, _) => self.theme.next_glyphs(),
            (Command::Language, _) => {
                self.locale.lang = self.locale.lang.other();
                self.refresh_page();
            }
            (Command::Reload, _) => self.reload(true),
            (Command::Cancel, _) => self.cancel(),
            (Command::Export, _) => self.export(),
            (Command::Edit, _) => match self.file().map(Origin::on_disk) {
                Some(Some(path))
                    if self.file().is_some_and(|file| {
                        cases::is_case_file(file) && !file.has_extension(&["csv", "tsv"])
                    }) =>
                {
                    self.tell(msg!("tui.workbook", path = path.display().to_string()))
                }
                Some(Some(path)) => self.request = Some(Request::Edit(path.to_owned())),
                Some(None) => self.tell(msg!("tui.bundled")),
                None => {}
            },
            (Command::Back, View::List) => self.browser.filter.clear(),
            (Command::Back, _) => self.close(),
            (Command::Move(by), View::List) => self.browser.move_by(by),
            (Command::Filter, View::List) => self.ask(Purpose::Filter, self.browser.filter.clone()),
            (Command::Open, View::List) => self
                .file()
                .cloned()
                .into_iter()
                .for_each(|file| self.open(file)),
            (_, View::List) => {}
            (_, View::Scenario(_)) => self.command_in_scenario(command),
            (_, View::Cases(_)) => self.command_in_cases(command),
        }
    }

    fn open(&mut self, file: Origin) {
        if cases::is_case_file(&file) {
            let options = self.kept_options.remove(&file).unwrap_or_default();
            self.view = View::Cases(Caseload::new(file, options).into());
            return self.read_cases();
        }
        let changes = self.kept_changes.remove(&file).unwrap_or_default();
        self.view = View::Scenario(Workspace::new(file, changes).into());
        self.recompute(false);
    }

    fn close(&mut self) {
        self.jobs.cancel(Slot::Study);
        self.jobs.cancel(Slot::Page);
        match std::mem::replace(&mut self.view, View::List) {
            View::Scenario(workspace) => drop(
                self.kept_changes
                    .insert(workspace.origin, workspace.changes),
            ),
            View::Cases(caseload) => {
                drop(self.kept_options.insert(caseload.origin, caseload.options))
            }
            View::List => {}
        }
    }

    fn cancel(&mut self) {
        let cancelled = [Slot::Export, Slot::Study, Slot::Page].map(|slot| self.jobs.cancel(slot));
        if let Some(workspace) = self.workspace_mut().filter(|_| cancelled[1]) {
            workspace.revert();
            workspace.study.get_or_insert(Err(Error::Cancelled));
        }
        if cancelled.contains(&true) {
            self.tell(msg!("tui.cancelled"));
        }
    }

    fn reload(&mut self, is_forced: bool) {
        self.scan();
        match &self.view {
            View::Scenario(workspace) if is_forced || workspace.is_stale() => self.recompute(false),
            View::Cases(caseload) if is_forced || caseload.is_stale() => self.read_cases(),
            _ => {}
        }
    }

    pub fn after_editor(&mut self, result: io::Result<()>) {
        match result {
            Ok(()) => self.reload(true),
            Err(error) => self.fail(&Error::System(msg!(
                "error.editor",
                cause = error.to_string()
            ))),
        }
    }

    fn export(&mut self) {
        let Some(file) = self
            .file()
            .cloned()
            .filter(|_| !self.jobs.is_running(Slot::Export))
        else {
            return;
        };
        let changes = self
            .workspace()
            .map(|workspace| &workspace.changes)
            .or(self.kept_changes.get(&file))
            .cloned()
            .unwrap_or_default();
        let options = self
            .caseload_mut()
            .map(|caseload| caseload.options.clone())
            .or_else(|| self.kept_options.get(&file).cloned())
            .unwrap_or_default();
        let (lang, seed) = (self.locale.lang, self.seed);
        let work = move |line: &Line| {
            let document = if cases::is_case_file(&file) {
                view::cases::document(
                    &caseload::situation(&file, &options, &line.progress)?,
                    Locale::print(lang),
                )
            } else {
                view::scenario::document(
                    &Dossier::new(
                        changes.load(&file)?,
                        Effort { seed, runs: None },
                        &line.progress,
                    )?,
                    Locale::print(lang),
                )
            };
            let path = report::default_path(&file, lang);
            report::write(
                &document,
                lang,
                &report::Options::default(),
                &path,
                &line.progress,
            )
            .map(|warning| (path, warning))
        };
        self.jobs
            .start(Slot::Export, work, |app, result| match result {
                Ok((path, warning)) => {
                    let fetch = fetch_command(&path, &|name| std::env::var(name).ok());
                    let mut lines = vec![say!(
                        app.locale,
                        "done.new",
                        path = path.display().to_string()
                    )];
                    lines.extend(
                        fetch
                            .iter()
                            .flat_map(|command| [app.locale.word("tui.fetch"), command.clone()])
                            .chain(warning.map(|warning| app.locale.say(&warning))),
                    );
                    (app.notice, app.request) = (
                        Some(Notice {
                            lines,
                            is_error: false,
                        }),
                        fetch.map(Request::Copy),
                    );
                }
                Err(error) => app.fail(&error),
            });
    }
}

/// The command that fetches a file to the user's own computer, in an SSH login.
pub fn fetch_command(
    path: &std::path::Path,
    variable: &dyn Fn(&str) -> Option<String>,
) -> Option<String> {
    let connection = variable("SSH_CONNECTION")?;
    let [_, _, host, port] = connection.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let host = if host.contains(':') {
        format!("[{host}]")
    } else {
        host.to_owned()
    };
    let user = variable("USER").map_or(String::new(), |user| user + "@");
    let source = format!("{user}{host}:{}", std::path::absolute(path).ok()?.display());
    let port = if port == "22" {
        vec![]
    } else {
        vec!["-P", port]
    };
    Some(inert(&shell_words::join(
        [vec!["scp"], port, vec![&source, "."]].concat(),
    )))
}
