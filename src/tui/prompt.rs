//! A line of typed text, and what it is for.

use std::path::PathBuf;

use crossterm::event::KeyCode;

/// Typing stops at this many bytes, which is more than any value, name or flag needs.
const LONGEST_TEXT: usize = 1000;

/// What a prompt asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The text that the entries of the list must contain.
    Filter,
    /// A new value for the setting of this name.
    Value(String),
    /// The name of the level to show.
    Level,
    /// A name for the changed scenario.
    SaveAs,
    /// The flags for reading the open case file.
    CaseOptions,
    /// The population of its chosen region.
    People,
    /// Yes or no to writing over this file.
    Replace(PathBuf),
}

/// A question in the status line, with the answer so far.
#[derive(Clone, Debug)]
pub struct Prompt {
    pub purpose: Purpose,
    pub text: String,
}

impl Prompt {
    /// Types a letter, or takes back the last one. Delete clears the line.
    pub fn edit(&mut self, code: KeyCode) {
        match code {
            KeyCode::Char(letter) if !letter.is_control() && self.text.len() < LONGEST_TEXT => {
                self.text.push(letter);
            }
            KeyCode::Backspace => {
                self.text.pop();
            }
            KeyCode::Delete => self.text.clear(),
            _ => {}
        }
    }
}
