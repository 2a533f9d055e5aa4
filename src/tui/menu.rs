//! A list to choose from, which narrows as the user types.

use std::sync::Arc;

use crossterm::event::KeyCode;

use super::{cursor, keys::Command, prompt, rival::Rival};
use crate::{base::files::Origin, cases::Options, model::strata::Subgroup, view::Block};

/// How many rows PgUp and PgDn move.
const PAGE: isize = 10;

/// A question with a list of answers. It covers the screen, and takes all keys.
pub struct Menu {
    /// What is asked, in paragraphs.
    pub question: Vec<String>,
    items: Vec<Item>,
    /// What the user has typed.
    pub query: String,
    /// The positions of the items that match the query, the best first.
    matches: Vec<usize>,
    /// A position among the matches.
    pub cursor: usize,
}

/// One answer.
pub struct Item {
    pub name: String,
    /// What stands beside the name. It is searched too.
    pub note: String,
    pub choice: Choice,
}

/// What choosing an item does.
#[derive(Clone)]
pub enum Choice {
    /// The same as a key.
    Command(Command),
    /// Goes to a region, or with `None` to the sum.
    Region(Option<usize>),
    /// Goes to the setting of this name.
    Setting(String),
    /// Shows a level, or with `None` the totals.
    Level(Option<Subgroup>),
    /// Compares the run with another, or with `None` with the scenario as its file has it.
    Compare(Option<Rival>),
    /// Reads the case file in this way.
    Read(Box<Options>),
    /// Starts a new scenario as a copy of this one.
    Template(Origin),
    /// Writes blocks to a file of a kind.
    Write {
        blocks: Arc<[Block]>,
        extension: &'static str,
    },
    /// Sends a command to Slurm, once the user has seen to its usual flags.
    Send {
        words: Vec<String>,
        flags: &'static str,
    },
}

/// How well an item matches what was typed, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// `B` and `b` may be two parameters.
    Exact,
    ButForCase,
    StartOfName,
    WithinName,
    /// Every typed word is somewhere in the name or the note.
    AllWords,
}

impl Item {
    pub fn new(name: impl Into<String>, note: impl Into<String>, choice: Choice) -> Self {
        Self {
            name: name.into(),
            note: note.into(),
            choice,
        }
    }

    fn likeness(&self, query: &str) -> Option<Likeness> {
        let wanted = query.to_lowercase();
        let name = self.name.to_lowercase();
        let note = self.note.to_lowercase();
        let is_mentioned = |word: &str| name.contains(word) || note.contains(word);

        if self.name == query {
            Some(Likeness::Exact)
        } else if name == wanted {
            Some(Likeness::ButForCase)
        } else if name.starts_with(&wanted) {
            Some(Likeness::StartOfName)
        } else if name.contains(&wanted) {
            Some(Likeness::WithinName)
        } else {
            let has_all = wanted.split_whitespace().all(is_mentioned);
            has_all.then_some(Likeness::AllWords)
        }
    }
}

impl Menu {
    pub fn new(question: String, items: Vec<Item>) -> Self {
        Self {
            question: vec![question],
            query: String::new(),
            matches: (0..items.len()).collect(),
            items,
            cursor: 0,
        }
    }

    /// All that it offers, whatever has been typed.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The items that match what has been typed, the best first.
    pub fn matches(&self) -> Vec<&Item> {
        self.matches.iter().map(|&at| &self.items[at]).collect()
    }

    /// The choice under the cursor.
    pub fn choice(&self) -> Option<Choice> {
        let at = *self.matches.get(self.cursor)?;
        Some(self.items[at].choice.clone())
    }

    /// Moves the cursor, or types.
    pub fn press(&mut self, code: KeyCode) {
        let count = self.matches.len();
        let by = match code {
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::PageUp => -PAGE,
            KeyCode::PageDown => PAGE,
            KeyCode::Home => -(count as isize),
            KeyCode::End => count as isize,
            KeyCode::Char(_) | KeyCode::Backspace | KeyCode::Delete => {
                prompt::edit(&mut self.query, code);
                return self.narrow();
            }
            _ => 0,
        };
        self.cursor = cursor::moved(self.cursor, by, count);
    }

    pub fn paste(&mut self, text: &str) {
        prompt::paste(&mut self.query, text);
        self.narrow();
    }

    /// Finds the matches again, and goes to the best.
    fn narrow(&mut self) {
        let mut found = Vec::new();
        for (at, item) in self.items.iter().enumerate() {
            if let Some(likeness) = item.likeness(self.query.trim()) {
                found.push((likeness, at));
            }
        }
        found.sort();

        self.matches = found.into_iter().map(|(_, at)| at).collect();
        self.cursor = 0;
    }
}
