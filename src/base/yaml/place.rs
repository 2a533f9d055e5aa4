//! Where a piece of input came from.

use std::sync::Arc;

use super::{Source, locate::locate};
use crate::base::{
    diagnostic::{Diagnostic, Error, Location},
    text::Message,
};

/// A node of a file, or a flag. A node's line is worked out only when an error needs it.
#[derive(Clone, Debug)]
pub enum Place {
    File {
        source: Arc<Source>,
        /// Which child to take at each level from the root. In a map, keys and values both count.
        path: Vec<usize>,
    },
    Flag(String),
}

impl Place {
    /// The line and column. This reads the file again.
    pub fn location(&self) -> Location {
        match self {
            Self::File { source, path } => locate(source, path),
            Self::Flag(flag) => Location::file(flag),
        }
    }

    /// An error that blames this place.
    pub fn error(&self, message: Message, hint: Message) -> Error {
        Error::input(self.location(), message, hint)
    }

    /// A doubt about this place.
    pub fn warning(&self, message: Message) -> Diagnostic {
        Diagnostic {
            location: self.location(),
            message,
            hint: None,
        }
    }
}
