//! An open case file: its situation, and which region and tab the user is looking at.

use std::sync::Arc;

use super::tabs::CaseTab;
use crate::{
    base::{diagnostic::Result, files::Origin, yaml::Place},
    cases::Options,
    study::{Closeup, Situation},
    tui::{
        context::Context,
        cursor,
        event::Slot,
        files::{Stamp, read_situation},
        jobs::Jobs,
        keys::Command,
        page::Page,
        prompt::Purpose,
        update::Update,
    },
};

/// The state of the screen of a case file.
pub struct Caseload {
    pub origin: Origin,
    /// How the file is read, as the user's flags say.
    pub options: Options,
    /// `None` until the file has first been read.
    pub situation: Option<Result<Arc<Situation>>>,
    /// The file's stamp when it was last read.
    stamp: Option<Stamp>,
    pub tab: CaseTab,
    pub page: Page,
    /// The chosen region, as a position in the situation's standings.
    pub cursor: usize,
    /// What the tab of the regions charts for the chosen one.
    pub closeup: Option<Closeup>,
}

impl Caseload {
    /// A caseload without results. [`Caseload::read`] asks for them.
    pub fn new(origin: Origin, options: Options) -> Self {
        Self {
            origin,
            options,
            situation: None,
            stamp: None,
            tab: CaseTab::Regions,
            page: Page::default(),
            cursor: 0,
            closeup: None,
        }
    }

    /// The results, if there are any.
    pub fn situation(&self) -> Option<&Arc<Situation>> {
        self.situation.as_ref()?.as_ref().ok()
    }

    /// The region under the cursor. `None` is the sum of the regions.
    pub fn chosen_region(&self, situation: &Situation) -> Option<usize> {
        situation.standings()[self.cursor].region
    }

    /// The tabs that the file has. Without results there is only the first.
    pub fn tabs(&self) -> &'static [CaseTab] {
        self.situation()
            .map_or(&[CaseTab::Regions], |situation| CaseTab::of(situation))
    }

    /// How many rows the cursor can be on.
    fn rows(&self) -> usize {
        self.situation()
            .map_or(0, |situation| situation.standings().len())
    }

    /// Whether the file has changed since it was read.
    pub fn is_stale(&self) -> bool {
        self.stamp != Stamp::of(&self.origin)
    }

    /// Has the file read and judged.
    pub fn read(&mut self, jobs: &mut Jobs) {
        self.stamp = Stamp::of(&self.origin);

        let origin = self.origin.clone();
        let options = self.options.clone();
        jobs.start(Slot::Study, Update::Situation, move |worker| {
            read_situation(&origin, &options, &worker.progress).map(Arc::new)
        });
    }

    /// Reads the file again with the flags that the user has typed.
    pub fn set_options(&mut self, typed: &str, context: &mut Context) {
        // A line with an open quote is one word, which is then refused like any unknown flag.
        let words = shell_words::split(typed).unwrap_or_else(|_| vec![typed.to_owned()]);

        match Options::from_words(words, &Place::Flag(typed.to_owned())) {
            Ok(options) => {
                self.options = options;
                self.read(&mut context.jobs);
            }
            Err(error) => context.fail(&error),
        }
    }

    /// Has the current tab's page made for the chosen region.
    pub fn refresh_page(&mut self, context: &mut Context) {
        let Some(situation) = self.situation().cloned() else {
            return;
        };

        let tab = self.tab;
        let region = self.chosen_region(&situation);
        let locale = context.locale;

        // This is quick, and is not left to a worker, so that the charts move with the cursor.
        if tab == CaseTab::Regions {
            self.closeup = Some(Closeup::new(&situation, region));
        }

        self.page.fill(&mut context.jobs, move |_| {
            Ok(tab.page(&situation, region, locale))
        });
    }

    /// Takes in what a worker has sent.
    pub fn apply(&mut self, update: Update, context: &mut Context) {
        match update {
            Update::Situation(result) => {
                self.situation = Some(result);
                self.cursor = cursor::within(self.cursor, self.rows());
                if self.situation().is_some() && !self.tabs().contains(&self.tab) {
                    self.tab = CaseTab::Regions;
                }
                self.refresh_page(context);
            }
            Update::Page(result) => self.page.receive(result, context.locale),
            _ => {}
        }
    }

    /// Carries out a command that concerns the case file alone.
    pub fn command(&mut self, command: Command, context: &mut Context) {
        match command {
            Command::Options => {
                let flags = shell_words::join(self.options.words());
                context.ask(Purpose::CaseOptions, flags);
            }
            Command::Tab(by) => {
                let index = cursor::cycled(self.tab.position(), by, self.tabs().len());
                self.go_to_tab(index, context);
            }
            Command::GoToTab(index) => self.go_to_tab(index, context),
            Command::Choose(by) => self.choose_region(by, context),
            Command::Move(by) if self.tab == CaseTab::Regions => self.choose_region(by, context),
            Command::Move(by) => self.page.scroll_by(by),
            _ => {}
        }
    }

    /// Shows the tab at a position from its top, if there is one.
    fn go_to_tab(&mut self, index: usize, context: &mut Context) {
        if let Some(tab) = self.tabs().get(index) {
            self.tab = *tab;
            self.page.scroll_to_top();
            self.refresh_page(context);
        }
    }

    /// Shows the current tab for another region, from its top.
    fn choose_region(&mut self, by: isize, context: &mut Context) {
        self.cursor = cursor::moved(self.cursor, by, self.rows());
        self.page.scroll_to_top();
        self.refresh_page(context);
    }
}
