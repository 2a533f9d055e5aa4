//! The list of jobs, which keeps itself up to date while any is under way.

use std::time::{Duration, Instant};

use super::errands::{self, Job, Listing};
use crate::{
    base::{diagnostic::Result, text::msg},
    tui::{context::Context, cursor, event::Slot, keys::Command, prompt::Purpose, update::Update},
};

/// The time between two questions to Slurm, whose controller serves the whole cluster.
const POLL: Duration = Duration::from_secs(5);

/// The state of the screen of the jobs.
#[derive(Default)]
pub struct Board {
    /// `None` until the first answer comes.
    pub listing: Option<Result<Listing>>,
    pub cursor: usize,
    /// When to ask again. `None` while nothing can change by itself.
    pub next_poll: Option<Instant>,
}

impl Board {
    pub fn jobs(&self) -> &[Job] {
        match &self.listing {
            Some(Ok(listing)) => &listing.jobs,
            _ => &[],
        }
    }

    /// The job under the cursor.
    pub fn selected(&self) -> Option<&Job> {
        self.jobs().get(self.cursor)
    }

    /// Asks how far the jobs have come.
    pub fn poll(&mut self, context: &mut Context) {
        self.next_poll = None;

        let locale = context.locale;
        context
            .jobs
            .start(Slot::Poll, Update::Polled, move |_| errands::list(locale));
    }

    /// Takes in the answer. The cursor goes to a new job, and else stays on its own.
    pub fn receive(&mut self, listing: Result<Listing>) {
        let known: Vec<String> = self.jobs().iter().map(|job| job.folder.clone()).collect();
        let selected = known.get(self.cursor);
        self.listing = Some(listing);

        let jobs = self.jobs();
        let new = jobs.iter().position(|job| !known.contains(&job.folder));
        let same = jobs.iter().position(|job| Some(&job.folder) == selected);
        let is_open = jobs.iter().any(|job| job.state.is_open());

        self.cursor = new.or(same).unwrap_or(0);
        self.next_poll = is_open.then(|| Instant::now() + POLL);
    }

    /// Carries out a command that concerns the jobs alone.
    pub fn command(&mut self, command: Command, context: &mut Context) {
        let Some(job) = self.selected().cloned() else {
            return;
        };
        let locale = context.locale;

        match command {
            Command::Move(by) => self.cursor = cursor::moved(self.cursor, by, self.jobs().len()),
            Command::StopJob => context.ask(Purpose::StopJob(job.folder), String::new()),
            Command::CollectJob => Self::start(context, move || errands::collect(&job, locale)),
            Command::ResumeJob => {
                let words = ["jobs", "resume", "--slurm", &job.folder];
                context.ask(
                    Purpose::Send(words.map(str::to_owned).into()),
                    String::new(),
                );
            }
            _ => {}
        }
    }

    /// Has one of the program's commands given.
    pub fn give(words: Vec<String>, context: &mut Context) {
        let locale = context.locale;
        Self::start(context, move || errands::give(&words, locale));
    }

    /// An errand cannot be called back, so a second one is refused until the first has ended.
    fn start(context: &mut Context, errand: impl FnOnce() -> Result<Vec<String>> + Send + 'static) {
        if context.jobs.is_running(Slot::Errand) {
            return context.tell(msg!("tui.jobs.busy"));
        }
        context
            .jobs
            .start(Slot::Errand, Update::Errand, move |_| errand());
    }
}
