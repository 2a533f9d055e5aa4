//! Work off the drawing thread. Each kind has one slot, and a new job cancels the one before it.

use std::{
    collections::BTreeMap,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc::{Receiver, Sender},
    time::{Duration, Instant},
};

use super::{App, Event};
use crate::base::{
    diagnostic::{Error, Result},
    progress::Progress,
    text::msg,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Export,
    Study,
    Page,
    List,
}

type Update = Box<dyn FnOnce(&mut App) + Send>;

pub struct Message {
    slot: Slot,
    id: u64,
    is_last: bool,
    update: Update,
}

/// A worker's way back to the dashboard.
pub struct Line {
    slot: Slot,
    id: u64,
    events: Sender<Event>,
    pub progress: Progress,
}

impl Line {
    fn post(&self, is_last: bool, update: Update) {
        // The dashboard may have ended meanwhile.
        let _ = self.events.send(Event::Job(Message {
            slot: self.slot,
            id: self.id,
            is_last,
            update,
        }));
    }

    /// Shows a part of the result while the work goes on.
    pub fn send(&self, update: impl FnOnce(&mut App) + Send + 'static) {
        self.post(false, Box::new(update));
    }
}

struct Running {
    id: u64,
    progress: Progress,
    started: Instant,
}

pub struct Jobs {
    events: Sender<Event>,
    running: BTreeMap<Slot, Running>,
    started: u64,
}

impl Jobs {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            events,
            running: BTreeMap::new(),
            started: 0,
        }
    }

    pub fn start<T: Send + 'static>(
        &mut self,
        slot: Slot,
        work: impl FnOnce(&Line) -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut App, Result<T>) + Send + 'static,
    ) {
        self.cancel(slot);
        self.started += 1;
        let line = Line {
            slot,
            id: self.started,
            events: self.events.clone(),
            progress: Progress::default(),
        };
        self.running.insert(
            slot,
            Running {
                id: line.id,
                progress: line.progress.clone(),
                started: Instant::now(),
            },
        );
        std::thread::spawn(move || {
            let result = catch_unwind(AssertUnwindSafe(|| work(&line)))
                .unwrap_or_else(|_| Err(Error::System(msg!("error.internal"))));
            line.post(true, Box::new(|app| finish(app, result)));
        });
    }

    pub fn cancel(&mut self, slot: Slot) -> bool {
        self.running
            .remove(&slot)
            .map(|job| job.progress.cancel())
            .is_some()
    }

    /// The update, unless its job has been cancelled or replaced.
    pub fn accept(&mut self, message: Message) -> Option<Update> {
        self.running
            .get(&message.slot)
            .filter(|job| job.id == message.id)?;
        if message.is_last {
            self.running.remove(&message.slot);
        }
        Some(message.update)
    }

    pub fn is_running(&self, slot: Slot) -> bool {
        self.running.contains_key(&slot)
    }

    /// A page takes a moment at most, as a rule, and an empty frame before it would flicker.
    pub fn is_about_to_finish(&self) -> bool {
        self.running
            .get(&Slot::Page)
            .is_some_and(|job| job.started.elapsed() < Duration::from_millis(60))
    }

    pub fn is_busy(&self) -> bool {
        !self.running.is_empty()
    }

    /// The share done of the work that the user waits for, once it has lasted long enough to mention.
    pub fn shown_progress(&self) -> Option<(Slot, f64)> {
        let is_shown = |(slot, job): &(&Slot, &Running)| {
            **slot == Slot::Export
                || (**slot != Slot::List && job.started.elapsed() > Duration::from_millis(150))
        };
        self.running
            .iter()
            .find(is_shown)
            .map(|(slot, job)| (*slot, job.progress.share()))
    }

    /// Gives an export a moment to end Typst and remove its drafts.
    pub fn wind_down(&mut self, events: &Receiver<Event>) {
        let deadline = Instant::now() + Duration::from_millis(400);
        if self.cancel(Slot::Export) {
            let is_done = |event: Event| {
                matches!(
                    event,
                    Event::Job(Message {
                        slot: Slot::Export,
                        is_last: true,
                        ..
                    })
                )
            };
            while events
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                .is_ok_and(|event| !is_done(event))
            {}
        }
    }
}
