//! The reader's account of a file, by which a user can tell that it was read rightly.

use crate::base::{
    diagnostic::{Diagnostic, Location},
    text::Message,
};

/// What was decided while reading, and what the user should doubt.
#[derive(Clone, Debug, Default)]
pub struct Account {
    /// The decisions, such as which column was taken as the date.
    pub readings: Vec<Diagnostic>,
    /// The doubts, such as a total that differs from the sum of its rows.
    pub warnings: Vec<Diagnostic>,
}

impl Account {
    /// Records a decision.
    pub(super) fn note(&mut self, location: Location, message: Message) {
        self.readings.push(Diagnostic {
            location,
            message,
            hint: None,
        });
    }

    /// Records a doubt.
    pub(super) fn warn(&mut self, location: Location, message: Message) {
        self.warnings.push(Diagnostic {
            location,
            message,
            hint: None,
        });
    }
}
