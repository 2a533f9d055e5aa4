//! A line of typed text, and what it is for.

use std::path::PathBuf;

use crossterm::event::KeyCode;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    Filter,
    /// A new value for the setting of this name.
    Value(String),
    SaveAs,
    /// The flags for reading the open case file.
    CaseOptions,
    /// Yes or no to writing over this file.
    Replace(PathBuf),
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub purpose: Purpose,
    pub text: String,
}

impl Prompt {
    pub fn edit(&mut self, code: KeyCode) {
        match code {
            KeyCode::Char(letter) if !letter.is_control() && self.text.len() < 1000 => {
                self.text.push(letter)
            }
            KeyCode::Backspace => drop(self.text.pop()),
            KeyCode::Delete => self.text.clear(),
            _ => {}
        }
    }
}
