//! The threads that wait for keys, for signals, and for a dropped link.

use std::{
    io, process,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, Sender},
    },
    thread,
    time::Duration,
};

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind};
use rustix::{
    event::{PollFd, PollFlags, poll},
    io::Errno,
};
use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM},
    iterator::Signals,
};

use super::{event::Event, terminal};

/// How long the rest of an escape sequence may lag behind its first byte.
const SEQUENCE_GAP: Duration = Duration::from_millis(60);

/// What follows `Esc [` before pasted text.
const START_OF_PASTE: &str = "200~";

/// Pasted text has ended when nothing has come for this long.
const PASTE_GAP: Duration = Duration::from_millis(250);

/// How long the main thread gets to end by itself.
const GRACE: Duration = Duration::from_millis(600);

/// The main thread's hold on the threads that wait for input.
pub struct Keyboard {
    /// Lets the reader go on after a key.
    resume: Sender<()>,
    /// Whether another program has the terminal.
    is_lent: Arc<AtomicBool>,
}

impl Keyboard {
    /// Starts the three threads.
    pub fn start(events: Sender<Event>) -> io::Result<Self> {
        let (resume, resumed) = mpsc::channel();
        let is_lent = Arc::new(AtomicBool::new(false));

        watch_signals(events.clone(), Arc::clone(&is_lent))?;
        watch_for_hang_up(events.clone());
        thread::spawn(move || forward_keys(&events, &resumed));

        Ok(Self { resume, is_lent })
    }

    /// Says that the last key has been handled, so that the next may be read.
    pub fn resume(&self) {
        let _ = self.resume.send(());
    }

    /// Leaves Ctrl-C to another program while it runs.
    pub fn lend<T>(&self, other_program: impl FnOnce() -> T) -> T {
        self.is_lent.store(true, Relaxed);
        let result = other_program();
        self.is_lent.store(false, Relaxed);
        result
    }
}

/// Starts a thread that ends the program at a signal.
fn watch_signals(events: Sender<Event>, is_lent: Arc<AtomicBool>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGTERM, SIGINT])?;

    thread::spawn(move || {
        for signal in signals.forever() {
            // Ctrl-C inside the editor is the editor's.
            let is_for_editor = signal == SIGINT && is_lent.load(Relaxed);
            if !is_for_editor {
                end(&events);
            }
        }
    });
    Ok(())
}

/// Starts a thread that ends the program when the terminal is gone.
fn watch_for_hang_up(events: Sender<Event>) {
    thread::spawn(move || {
        // With no events asked for, only a hang-up or an error ends this wait.
        let stdin = io::stdin();
        let mut watched = [PollFd::new(&stdin, PollFlags::empty())];
        while poll(&mut watched, None) == Err(Errno::INTR) {}

        end(&events)
    });
}

/// Sends each key to the main thread, until that has ended or the terminal cannot be read.
fn forward_keys(events: &Sender<Event>, resumed: &Receiver<()>) {
    while let Ok(keys) = read_keys(events) {
        for key in keys {
            // After each key the reader waits, so that it cannot take keys meant for an editor.
            if events.send(Event::Key(key)).is_err() || resumed.recv().is_err() {
                return;
            }
        }
    }
    end(events)
}

/// Asks the main thread to quit, and ends the process if it does not.
///
/// crossterm spins for ever on a dead terminal, so the reader is never joined.
fn end(events: &Sender<Event>) -> ! {
    let _ = events.send(Event::Quit);
    thread::sleep(GRACE);

    terminal::restore_without_waiting();
    process::exit(1)
}

/// The next keys, with an escape sequence that the network has split put together again.
fn read_keys(events: &Sender<Event>) -> io::Result<Vec<KeyEvent>> {
    let mut keys: Vec<KeyEvent> = Vec::new();

    loop {
        match event::read()? {
            event::Event::Key(key) if key.kind != KeyEventKind::Release => keys.push(key),
            event::Event::Paste(text) => {
                let _ = events.send(Event::Paste(text));
            }
            event::Event::Resize(..) => {
                let _ = events.send(Event::Resized);
            }
            _ => {}
        }

        // Esc alone is a key of its own, unless more follows at once.
        let typed: String = keys.iter().map(as_typed).collect();
        if typed == "\x1b" && event::poll(SEQUENCE_GAP)? {
            continue;
        }

        let Some(rest) = typed.strip_prefix("\x1b[").or(typed.strip_prefix("\x1bO")) else {
            return Ok(keys);
        };
        if rest == START_OF_PASTE {
            let _ = events.send(Event::Paste(read_split_paste()?));
            return Ok(Vec::new());
        }
        if let Some(code) = key_of_sequence(rest) {
            return Ok(vec![code.into()]);
        }

        // Wait for the end of an unfinished sequence, and drop one that is unknown.
        let is_unfinished = rest.chars().all(|c| c.is_ascii_digit() || c == ';');
        if !is_unfinished || !event::poll(SEQUENCE_GAP)? {
            return Ok(Vec::new());
        }
    }
}

/// Pasted text whose opening mark was split, so that it arrives as keys. crossterm then swallows
/// the closing mark, and only a pause tells the end.
fn read_split_paste() -> io::Result<String> {
    let mut text = String::new();
    while event::poll(PASTE_GAP)? {
        if let event::Event::Key(key) = event::read()? {
            text.push(key.code.as_char().unwrap_or(' '));
        }
    }
    Ok(text)
}

/// The character that a key stands for within an escape sequence.
fn as_typed(key: &KeyEvent) -> char {
    match key.code {
        KeyCode::Esc => '\x1b',
        other => other.as_char().unwrap_or('\0'),
    }
}

/// The key that a terminal means by `Esc [` or `Esc O` and this rest.
fn key_of_sequence(rest: &str) -> Option<KeyCode> {
    match rest {
        "A" => Some(KeyCode::Up),
        "B" => Some(KeyCode::Down),
        "C" => Some(KeyCode::Right),
        "D" => Some(KeyCode::Left),
        "Z" => Some(KeyCode::BackTab),
        "H" | "1~" => Some(KeyCode::Home),
        "F" | "4~" => Some(KeyCode::End),
        "5~" => Some(KeyCode::PageUp),
        "6~" => Some(KeyCode::PageDown),
        _ => None,
    }
}
