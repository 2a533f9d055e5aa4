//! Work off the drawing thread. Each kind has one slot, and a new job cancels the one before it.

use std::{
    collections::BTreeMap,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc::{Receiver, Sender},
    thread,
    time::{Duration, Instant},
};

use super::{
    event::{Event, Slot, Ticket},
    update::Update,
};
use crate::base::{
    diagnostic::{Error, Result},
    progress::Progress,
    text::msg,
};

/// A page takes no longer than this as a rule, and an empty frame before it would flicker.
const USUAL_PAGE_TIME: Duration = Duration::from_millis(60);

/// Work that is over sooner than this is not worth mentioning.
const NOTICEABLE: Duration = Duration::from_millis(150);

/// How long a cancelled export gets to end Typst and remove its drafts.
const TIME_TO_TIDY: Duration = Duration::from_millis(400);

/// The jobs that are running.
pub struct Jobs {
    events: Sender<Event>,
    running: BTreeMap<Slot, Running>,
    /// How many jobs have been started.
    count: u64,
}

/// What the main thread keeps of a job.
struct Running {
    ticket: Ticket,
    progress: Progress,
    started: Instant,
}

/// What a job's own thread has: its way back to the dashboard.
pub struct Worker {
    ticket: Ticket,
    events: Sender<Event>,
    pub progress: Progress,
}

/// The work that the user is waiting for.
pub struct Awaited {
    pub slot: Slot,
    /// How much of it is done, from 0 to 1.
    pub share: f64,
}

impl Worker {
    /// Sends a part of the result while the work goes on.
    pub fn send(&self, update: Update) {
        self.post(Event::Partial(self.ticket, update));
    }

    fn post(&self, event: Event) {
        // The dashboard may have ended meanwhile.
        let _ = self.events.send(event);
    }
}

impl Jobs {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            events,
            running: BTreeMap::new(),
            count: 0,
        }
    }

    /// Starts `work` on a thread of its own. Its result comes back as the given kind of update.
    pub fn start<T: 'static>(
        &mut self,
        slot: Slot,
        update: fn(Result<T>) -> Update,
        work: impl FnOnce(&Worker) -> Result<T> + Send + 'static,
    ) {
        self.cancel(slot);
        self.count += 1;

        let ticket = Ticket {
            slot,
            number: self.count,
        };
        let worker = Worker {
            ticket,
            events: self.events.clone(),
            progress: Progress::default(),
        };
        let job = Running {
            ticket,
            progress: worker.progress.clone(),
            started: Instant::now(),
        };
        self.running.insert(slot, job);

        thread::spawn(move || {
            // A panic is shown as an error, and the dashboard goes on.
            let result = catch_unwind(AssertUnwindSafe(|| work(&worker)))
                .unwrap_or_else(|_| Err(Error::System(msg!("error.internal"))));
            worker.post(Event::Finished(ticket, update(result)));
        });
    }

    /// Cancels the job in a slot, and says whether there was one.
    pub fn cancel(&mut self, slot: Slot) -> bool {
        let Some(job) = self.running.remove(&slot) else {
            return false;
        };
        job.progress.cancel();
        true
    }

    /// Whether a job's updates are still wanted: it has been neither cancelled nor replaced.
    pub fn is_current(&self, ticket: Ticket) -> bool {
        let job = self.running.get(&ticket.slot);
        job.is_some_and(|job| job.ticket == ticket)
    }

    /// Frees the slot of a job that has ended.
    pub fn release(&mut self, slot: Slot) {
        self.running.remove(&slot);
    }

    pub fn is_running(&self, slot: Slot) -> bool {
        self.running.contains_key(&slot)
    }

    /// Whether any job is running.
    pub fn is_busy(&self) -> bool {
        !self.running.is_empty()
    }

    /// Whether a page has only just been asked for, so that the next frame had better wait for it.
    pub fn is_about_to_finish(&self) -> bool {
        let page = self.running.get(&Slot::Page);
        page.is_some_and(|job| job.started.elapsed() < USUAL_PAGE_TIME)
    }

    /// The work that the user waits for, once it has lasted long enough to mention.
    pub fn awaited(&self) -> Option<Awaited> {
        let job = self.running.values().find(|job| match job.ticket.slot {
            Slot::Export | Slot::Errand => true,
            Slot::Menu | Slot::Study | Slot::Page | Slot::Rival => {
                job.started.elapsed() > NOTICEABLE
            }
            Slot::Poll | Slot::List => false,
        })?;

        Some(Awaited {
            slot: job.ticket.slot,
            share: job.progress.share(),
        })
    }

    /// Cancels an export before the program ends, and gives it a moment to tidy up.
    pub fn wind_down(&mut self, events: &Receiver<Event>) {
        let deadline = Instant::now() + TIME_TO_TIDY;
        if !self.cancel(Slot::Export) {
            return;
        }

        let time_left = || deadline.saturating_duration_since(Instant::now());
        while let Ok(event) = events.recv_timeout(time_left()) {
            if matches!(event, Event::Finished(ticket, _) if ticket.slot == Slot::Export) {
                return;
            }
        }
    }
}
