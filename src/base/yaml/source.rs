//! The text of a YAML file.

use std::sync::Arc;

use crate::base::{
    diagnostic::Result,
    files::{Origin, decode},
};

/// Far more than anybody writes by hand. It holds after aliases are expanded too.
pub(super) const SIZE_LIMIT_MEGABYTES: u64 = 1;

/// How the names of YAML files end.
pub const EXTENSIONS: [&str; 2] = ["yaml", "yml"];

/// A file's text, and where it came from.
#[derive(Debug, PartialEq)]
pub struct Source {
    pub origin: Origin,
    pub text: String,
}

impl Source {
    /// Reads a file, and clears away what pasting leaves in it. Line numbers stay as they are.
    pub fn read(origin: &Origin) -> Result<Arc<Self>> {
        let text = decode(origin.read(SIZE_LIMIT_MEGABYTES)?).text;

        // Markdown brings its fences.
        let lines: Vec<&str> = text
            .split('\n')
            .map(|line| if line.starts_with("```") { "" } else { line })
            .collect();

        // A web page or a word processor brings no-break spaces.
        let text = lines.join("\n").replace('\u{a0}', " ");

        Ok(Arc::new(Self {
            origin: origin.clone(),
            text,
        }))
    }
}
