//! The dashboard. Workers and the keyboard feed one channel, and the screen is drawn only after an event.

mod app;
mod browser;
mod caseload;
mod draw;
mod input;
mod jobs;
mod keys;
mod prompt;
mod tabs;
mod terminal;
mod theme;
mod workspace;

use std::{
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};

use anyhow::Context;
use app::{App, Request};
use crossterm::event::KeyEvent;
pub use theme::Glyphs;

use crate::base::{files::Origin, text::Lang};

/// Time between frames while something moves: smooth enough, and light on a slow link.
const FRAME: Duration = Duration::from_millis(80);

pub struct Start {
    pub folder: Origin,
    pub open: Option<Origin>,
    pub lang: Lang,
    pub seed: u64,
    pub glyphs: Option<Glyphs>,
}

enum Event {
    Key(KeyEvent),
    Resized,
    FilesChanged,
    Job(jobs::Message),
    Quit,
}

pub fn run(start: Start) -> anyhow::Result<()> {
    let (sender, events) = mpsc::channel();
    let mut screen = terminal::Screen::open().context("cannot use this terminal")?;
    let keyboard = input::Keyboard::start(sender.clone()).context("cannot read the keyboard")?;
    let mut watcher = input::Watcher::new(sender.clone());
    let mut app = App::new(start, sender);
    let mut next_frame = Instant::now();
    // A terminal that cannot be written is gone, and nobody is left to tell.
    while app.jobs.is_about_to_finish() || screen.draw(&app).is_ok() {
        watcher.follow(app.folders());
        let Some(first) = wait(&events, &mut app, &mut next_frame) else {
            continue;
        };
        // All that is waiting is handled before the next frame, so a slow link never falls behind.
        for event in [first].into_iter().chain(events.try_iter().take(200)) {
            let is_key = matches!(event, Event::Key(_));
            match app.handle(event) {
                Some(Request::Quit) => {
                    drop(screen);
                    app.jobs.wind_down(&events);
                    return Ok(());
                }
                Some(Request::Redraw) => screen.reset(),
                Some(Request::Suspend) => screen.suspend(),
                Some(Request::Edit(path)) => app.after_editor(keyboard.lend(|| screen.edit(&path))),
                Some(Request::Copy(text)) => screen.copy(&text),
                None => {}
            }
            if is_key {
                keyboard.resume();
            }
        }
    }
    app.jobs.wind_down(&events);
    Ok(())
}

/// The next event, or `None` when it was time for a frame instead.
fn wait(events: &Receiver<Event>, app: &mut App, next_frame: &mut Instant) -> Option<Event> {
    if !app.is_moving() {
        return Some(events.recv().unwrap_or(Event::Quit));
    }
    match next_frame
        .checked_duration_since(Instant::now())
        .map_or(Err(RecvTimeoutError::Timeout), |left| {
            events.recv_timeout(left)
        }) {
        Ok(event) => Some(event),
        Err(_) => {
            *next_frame = Instant::now() + FRAME;
            app.tick();
            None
        }
    }
}

#[cfg(test)]
mod tests;
