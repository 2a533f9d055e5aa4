//! What the other threads tell the main one.

use crossterm::event::KeyEvent;

use super::update::Update;

/// Something that the dashboard must answer.
pub enum Event {
    Key(KeyEvent),
    /// Text that the user has pasted. It is never taken for keys.
    Paste(String),
    /// The terminal has another size.
    Resized,
    /// A scenario or a case file in a watched folder has changed.
    FilesChanged,
    /// A job has a part of its result, and goes on.
    Partial(Ticket, Update),
    /// A job has ended.
    Finished(Ticket, Update),
    /// A signal, or the loss of the terminal, ends the program.
    Quit,
}

/// Says which job an update comes from, so that the update of a replaced job can be ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ticket {
    pub slot: Slot,
    /// How many jobs had been started, with this one.
    pub number: u64,
}

/// A kind of work, of which one job runs at a time.
///
/// Where several run, the status line shows the progress of the first in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// Writing a file.
    Export,
    /// Sending, cancelling, resuming or collecting a job of the cluster.
    Errand,
    /// Finding what a menu is to offer.
    Menu,
    /// Reading the open file, and computing what all its tabs need.
    Study,
    /// Computing what the current tab alone needs.
    Page,
    /// Computing the run that the open scenario is compared with.
    Rival,
    /// Asking how far the cluster's jobs have come.
    Poll,
    /// Appraising the files of the list.
    List,
}
