//! Taking the terminal, and giving it back whatever happens.

use std::{
    io::{self, BufWriter, Stdout, Write},
    mem::ManuallyDrop,
    path::Path,
    process::Command,
    time::Duration,
};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::{
    cursor, execute,
    terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::{
    backend::{Backend, CrosstermBackend},
    buffer::Buffer,
    layout::Rect,
};

use super::{App, draw};

pub struct Screen {
    backend: ManuallyDrop<CrosstermBackend<BufWriter<Stdout>>>,
    /// What the terminal shows now.
    shown: Buffer,
}

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, cursor::Hide)
}

/// Errors are ignored and nothing else is printed, because the terminal may be dead.
fn restore() {
    let _ = terminal::disable_raw_mode();
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
}

/// For a thread that must end the process even if the terminal has stopped reading.
pub fn restore_without_waiting() {
    std::thread::spawn(restore);
    std::thread::sleep(Duration::from_millis(50));
}

/// A terminal that does not know its size gets the classic one.
fn area() -> Rect {
    let size = rustix::termios::tcgetwinsize(io::stdout())
        .ok()
        .filter(|size| size.ws_col > 0 && size.ws_row > 0);
    size.map_or(Rect::new(0, 0, 80, 24), |size| {
        Rect::new(0, 0, size.ws_col.min(1000), size.ws_row.min(500))
    })
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        let (report, owner) = (std::panic::take_hook(), std::thread::current().id());
        std::panic::set_hook(Box::new(move |panic| {
            // A worker's panic is shown in the dashboard, which goes on.
            if std::thread::current().id() == owner {
                restore();
                report(panic);
            }
        }));
        take()?;
        Ok(Self {
            backend: ManuallyDrop::new(CrosstermBackend::new(BufWriter::with_capacity(
                1 << 16,
                io::stdout(),
            ))),
            shown: Buffer::default(),
        })
    }

    /// Writes only the cells that differ, and no byte at all for an unchanged frame.
    pub fn draw(&mut self, app: &App) -> io::Result<()> {
        let next = draw::screen(app, area());
        if next.area != self.shown.area {
            crossterm::queue!(*self.backend, Clear(ClearType::All))?;
            self.shown = Buffer::empty(next.area);
        }
        let changes = self.shown.diff(&next);
        if !changes.is_empty() {
            self.backend.draw(changes.into_iter())?;
        }
        self.shown = next;
        Write::flush(&mut *self.backend)
    }

    pub fn reset(&mut self) {
        self.shown = Buffer::default();
    }

    fn away<T>(&mut self, meanwhile: impl FnOnce() -> T) -> T {
        restore();
        let result = meanwhile();
        // If this fails, so does the next frame, which ends the program.
        let _ = take();
        self.reset();
        result
    }

    pub fn suspend(&mut self) {
        // The whole group stops, as it would outside raw mode, so that the shell also gets back from `cargo run`.
        let _ = self
            .away(|| rustix::process::kill_current_process_group(rustix::process::Signal::TSTP));
    }

    /// The path is an argument of its own and never passes through a shell.
    pub fn edit(&mut self, path: &Path) -> io::Result<()> {
        let setting = ["VISUAL", "EDITOR"].into_iter().find_map(|name| {
            std::env::var(name)
                .ok()
                .filter(|value| !value.trim().is_empty())
        });
        let words =
            shell_words::split(setting.as_deref().unwrap_or("vi")).map_err(io::Error::other)?;
        let (program, flags) = words.split_first().ok_or(io::ErrorKind::NotFound)?;
        let path = std::path::absolute(path)?;
        self.away(|| Command::new(program).args(flags).arg(path).status())
            .map(drop)
            .map_err(|error| io::Error::other(format!("{program}: {error}")))
    }

    /// Asks the user's own terminal to copy the text (OSC 52), which works across SSH.
    pub fn copy(&mut self, text: &str) {
        let _ = write!(
            self.backend,
            "\x1b]52;c;{}\x07",
            BASE64_STANDARD.encode(text)
        );
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// The test starts itself again in a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_gives_the_terminal_back_before_its_message() {
        const INNER: &str = "DENGUELAB_TEST_PANIC";
        if std::env::var_os(INNER).is_some() {
            std::mem::forget(super::Screen::open().unwrap());
            panic!("on purpose");
        }
        let (pair, mut command) = (
            native_pty_system().openpty(PtySize::default()).unwrap(),
            CommandBuilder::new(std::env::current_exe().unwrap()),
        );
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env(INNER, "1");
        let (mut child, mut bytes) = (pair.slave.spawn_command(command).unwrap(), Vec::new());
        drop(pair.slave);
        let _ = pair
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut bytes);
        assert!(!child.wait().unwrap().success());
        let text = String::from_utf8_lossy(&bytes);
        assert!(
            text.split_once("\x1b[?1049l")
                .is_some_and(|(_, after)| after.contains("on purpose")),
            "{text}"
        );
        assert!(format!("{:?}", pair.master.get_termios().unwrap().local_flags).contains("ICANON"));
    }
}
