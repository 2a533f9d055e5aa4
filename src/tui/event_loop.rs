//! The main thread: draw a frame, wait for an event, handle it.

use std::{
    iter,
    ops::ControlFlow,
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use anyhow::Context as _;

use super::{
    app::{App, Request, Start},
    draw,
    event::Event,
    keyboard::Keyboard,
    terminal::{self, Terminal},
    watcher::Watcher,
};

/// Time between frames while something moves: smooth enough, and light on a slow link.
const FRAME: Duration = Duration::from_millis(80);

/// After this many waiting events a frame is drawn, even if more keep coming.
const EVENTS_PER_FRAME: usize = 200;

/// Shows the dashboard until the user quits or the terminal is gone.
pub fn run(start: Start) -> anyhow::Result<()> {
    let (sender, events) = mpsc::channel();
    let mut dashboard = Dashboard {
        terminal: Terminal::open().context("cannot use this terminal")?,
        keyboard: Keyboard::start(sender.clone()).context("cannot read the keyboard")?,
        watcher: Watcher::new(sender.clone()),
        app: App::new(start, sender),
        next_frame: Instant::now(),
    };

    while dashboard.turn(&events).is_continue() {}

    // The user has the terminal back while an export tidies up.
    drop(dashboard.terminal);
    dashboard.app.context.jobs.wind_down(&events);
    Ok(())
}

/// The state, and its ties to the world outside.
struct Dashboard {
    terminal: Terminal,
    keyboard: Keyboard,
    watcher: Watcher,
    app: App,
    /// When whatever is moving is next due to move.
    next_frame: Instant,
}

impl Dashboard {
    /// Draws a frame, and handles the events that follow it.
    fn turn(&mut self, events: &Receiver<Event>) -> ControlFlow<()> {
        if !self.app.context.jobs.is_about_to_finish() {
            let frame = draw::frame(&self.app, terminal::area());

            // A terminal that cannot be written is gone, and nobody is left to tell.
            if self.terminal.show(frame).is_err() {
                return ControlFlow::Break(());
            }
        }
        self.watcher.follow(self.app.folders());

        let Some(first) = self.wait(events) else {
            self.next_frame = Instant::now() + FRAME;
            self.app.tick();
            return ControlFlow::Continue(());
        };

        // All that is waiting is handled before the next frame, so a slow link never falls behind.
        let waiting = events.try_iter().take(EVENTS_PER_FRAME);
        for event in iter::once(first).chain(waiting) {
            self.handle(event)?;
        }
        ControlFlow::Continue(())
    }

    /// The next event, or `None` when it is time for a frame instead.
    fn wait(&self, events: &Receiver<Event>) -> Option<Event> {
        let due = if self.app.is_moving() {
            Some(self.next_frame)
        } else {
            self.app.next_poll()
        };
        let Some(due) = due else {
            return Some(events.recv().unwrap_or(Event::Quit));
        };

        let time_left = due.checked_duration_since(Instant::now())?;
        events.recv_timeout(time_left).ok()
    }

    /// Hands an event to the app, and does what the app then asks of the terminal.
    fn handle(&mut self, event: Event) -> ControlFlow<()> {
        let is_key = matches!(event, Event::Key(_));

        match self.app.handle(event) {
            Some(Request::Quit) => return ControlFlow::Break(()),
            Some(Request::Redraw) => self.terminal.reset(),
            Some(Request::Suspend) => self.terminal.suspend(),
            Some(Request::Copy(text)) => self.terminal.copy(&text),
            Some(Request::Edit(path)) => {
                let outcome = self.keyboard.lend(|| self.terminal.edit(&path));
                self.app.after_editor(outcome);
            }
            None => {}
        }

        if is_key {
            self.keyboard.resume();
        }
        ControlFlow::Continue(())
    }
}
