//! A line of typed text, and what it is for.

use std::path::PathBuf;

use crossterm::event::KeyCode;

use crate::base::files::Origin;

/// Typing stops at this many bytes, which is more than any value, name or flag needs.
const LONGEST_TEXT: usize = 1000;

/// What a prompt asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The text that the entries of the list must contain.
    Filter,
    /// A new value for the setting of this name.
    Value(String),
    /// A name for the changed scenario.
    SaveAs,
    /// The flags for reading the open case file.
    CaseOptions,
    /// The population of its chosen region.
    People,
    /// Yes or no to writing over this file.
    Replace(PathBuf),
    /// A name for a new scenario, which starts as a copy of this one.
    NewFrom(Origin),
    /// The flags to add to this command, which is then sent to Slurm.
    Send(Vec<String>),
    /// Yes or no to stopping the job in this folder.
    StopJob(String),
    /// Yes or no to quitting, at the loss that this sentence names.
    Quit(String),
}

impl Purpose {
    /// Whether one key answers it.
    pub fn is_yes_or_no(&self) -> bool {
        matches!(self, Self::Replace(_) | Self::StopJob(_) | Self::Quit(_))
    }
}

/// A question in the status line, with the answer so far.
#[derive(Clone, Debug)]
pub struct Prompt {
    pub purpose: Purpose,
    pub text: String,
}

/// Types a letter, or takes back the last one. Delete clears the line.
pub fn edit(text: &mut String, code: KeyCode) {
    match code {
        KeyCode::Char(letter) if !letter.is_control() && text.len() < LONGEST_TEXT => {
            text.push(letter);
        }
        KeyCode::Backspace => {
            text.pop();
        }
        KeyCode::Delete => text.clear(),
        _ => {}
    }
}

/// Types pasted text on one line. A line break in it is a space, and never Enter.
pub fn paste(text: &mut String, pasted: &str) {
    for letter in pasted.trim().chars() {
        let letter = if letter.is_whitespace() { ' ' } else { letter };
        edit(text, KeyCode::Char(letter));
    }
}
