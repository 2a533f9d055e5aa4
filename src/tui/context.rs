//! What the app lends to a screen: the language, the workers, and the status line.

use std::sync::mpsc::Sender;

use super::{
    event::Event,
    jobs::Jobs,
    menu::Menu,
    prompt::{Prompt, Purpose},
};
use crate::base::{
    diagnostic::Error,
    text::{Locale, Message},
};

/// What all screens share.
pub struct Context {
    pub locale: Locale,
    /// The seed of every random draw.
    pub seed: u64,
    pub jobs: Jobs,
    /// The question that the user is answering. It takes all keys while it is open.
    pub prompt: Option<Prompt>,
    /// The same for a list that the user is choosing from.
    pub menu: Option<Menu>,
    /// What the user has last been told. The next key clears it.
    pub notice: Option<Notice>,
    /// Esc discards nothing: typed text waits here until its question is asked again.
    postponed: Option<Prompt>,
}

/// A message in the status line.
pub struct Notice {
    pub lines: Vec<String>,
    pub tone: Tone,
}

/// Whether a notice is bad news.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Error,
}

impl Context {
    pub fn new(locale: Locale, seed: u64, events: Sender<Event>) -> Self {
        Self {
            locale,
            seed,
            jobs: Jobs::new(events),
            prompt: None,
            menu: None,
            notice: None,
            postponed: None,
        }
    }

    /// Shows one sentence in the status line.
    pub fn tell(&mut self, message: Message) {
        self.tell_lines(vec![self.locale.say(&message)]);
    }

    /// Shows lines that are already in the user's language.
    pub fn tell_lines(&mut self, lines: Vec<String>) {
        let tone = Tone::Plain;
        self.notice = Some(Notice { lines, tone });
    }

    /// Shows an error in the status line.
    pub fn fail(&mut self, error: &Error) {
        self.notice = Some(Notice {
            lines: error.render(self.locale),
            tone: Tone::Error,
        });
    }

    /// Opens a prompt with `text` already typed, or with what the user left in it last time.
    pub fn ask(&mut self, purpose: Purpose, text: String) {
        self.prompt = match self.postponed.take() {
            Some(earlier) if earlier.purpose == purpose => Some(earlier),
            _ => Some(Prompt { purpose, text }),
        };
    }

    /// Keeps the text of a prompt that the user has left.
    pub fn postpone(&mut self, prompt: Prompt) {
        self.postponed = Some(prompt);
    }
}
