//! The threads that wait for keys, signals, a dropped link and changed files.

use std::{
    collections::BTreeSet,
    io,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Sender},
    },
    thread,
    time::Duration,
};

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind};
use notify::{RecursiveMode, Watcher as _};
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM},
    iterator::Signals,
};

use super::Event;

/// How long the rest of an escape sequence may lag behind its first byte.
const SEQUENCE_GAP: Duration = Duration::from_millis(60);
/// How long the main thread gets to end by itself.
const GRACE: Duration = Duration::from_millis(600);

pub struct Keyboard {
    resume: Sender<()>,
    is_lent: Arc<AtomicBool>,
}

/// crossterm spins for ever on a dead terminal, so the process is ended from here and the reader is never joined.
fn end(events: &Sender<Event>) -> ! {
    let _ = events.send(Event::Quit);
    thread::sleep(GRACE);
    super::terminal::restore_without_waiting();
    std::process::exit(1)
}

impl Keyboard {
    pub fn start(events: Sender<Event>) -> io::Result<Self> {
        let (resume, resumed) = mpsc::channel();
        let is_lent = Arc::new(AtomicBool::new(false));
        let mut signals = Signals::new([SIGHUP, SIGTERM, SIGINT])?;
        let (on_signal, on_hang_up, lent) = (events.clone(), events.clone(), Arc::clone(&is_lent));
        // Ctrl-C inside the editor is the editor's.
        thread::spawn(move || {
            signals
                .forever()
                .find(|signal| *signal != SIGINT || !lent.load(Relaxed))
                .map(|_| end(&on_signal))
        });
        thread::spawn(move || {
            // With no events asked for, only a hang-up or an error ends this wait.
            while poll(&mut [PollFd::new(&io::stdin(), PollFlags::empty())], None)
                == Err(rustix::io::Errno::INTR)
            {}
            end(&on_hang_up)
        });
        thread::spawn(move || {
            // After each key the reader waits, so that it cannot take keys that are meant for an editor.
            while let Ok(keys) = read(&events) {
                if !keys
                    .into_iter()
                    .all(|key| events.send(Event::Key(key)).is_ok() && resumed.recv().is_ok())
                {
                    return;
                }
            }
            end(&events)
        });
        Ok(Self { resume, is_lent })
    }

    pub fn resume(&self) {
        let _ = self.resume.send(());
    }

    pub fn lend<T>(&self, other_program: impl FnOnce() -> T) -> T {
        self.is_lent.store(true, Relaxed);
        let result = other_program();
        self.is_lent.store(false, Relaxed);
        result
    }
}

/// The next keys, with an escape sequence that the network has split put together again.
fn read(events: &Sender<Event>) -> io::Result<Vec<KeyEvent>> {
    let mut keys: Vec<KeyEvent> = Vec::new();
    loop {
        match event::read()? {
            event::Event::Key(key) if key.kind != KeyEventKind::Release => keys.push(key),
            event::Event::Resize(..) => drop(events.send(Event::Resized)),
            _ => {}
        }
        let typed: String = keys
            .iter()
            .map(|key| {
                if key.code == KeyCode::Esc {
                    '\x1b'
                } else {
                    key.code.as_char().unwrap_or('\0')
                }
            })
            .collect();
        let whole = match typed.strip_prefix("\x1b[").or(typed.strip_prefix("\x1bO")) {
            Some("A") => KeyCode::Up,
            Some("B") => KeyCode::Down,
            Some("C") => KeyCode::Right,
            Some("D") => KeyCode::Left,
            Some("Z") => KeyCode::BackTab,
            Some("H" | "1~") => KeyCode::Home,
            Some("F" | "4~") => KeyCode::End,
            Some("5~") => KeyCode::PageUp,
            Some("6~") => KeyCode::PageDown,
            Some(rest)
                if rest.chars().all(|c| c.is_ascii_digit() || c == ';')
                    && event::poll(SEQUENCE_GAP)? =>
            {
                continue;
            }
            Some(_) => return Ok(Vec::new()),
            None if typed == "\x1b" && event::poll(SEQUENCE_GAP)? => continue,
            None => return Ok(keys),
        };
        return Ok(vec![whole.into()]);
    }
}

/// Watches folders, not files, because editors save by renaming.
pub struct Watcher {
    inner: Option<notify::RecommendedWatcher>,
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Without notifications, as on some network file systems, the reload key still works.
    pub fn new(events: Sender<Event>) -> Self {
        let inner = notify::recommended_watcher(move |change: notify::Result<notify::Event>| {
            let matters = |change: notify::Event| {
                !change.kind.is_access()
                    && change.paths.iter().any(|path| {
                        super::browser::is_listed(&crate::base::files::Origin::Disk(path.clone()))
                    })
            };
            if change.is_ok_and(matters) {
                let _ = events.send(Event::FilesChanged);
            }
        });
        Self {
            inner: inner.ok(),
            folders: BTreeSet::new(),
        }
    }

    pub fn follow(&mut self, folders: Vec<PathBuf>) {
        let Some(inner) = &mut self.inner else { return };
        for folder in folders
            .into_iter()
            .filter(|folder| self.folders.insert(folder.clone()))
        {
            let _ = inner.watch(&folder, RecursiveMode::NonRecursive);
        }
    }
}
