//! Taking the terminal, and giving it back whatever happens.

use std::{
    env,
    io::{self, BufWriter, Stdout, Write},
    mem::ManuallyDrop,
    panic,
    path::{self, Path},
    process::Command,
    thread,
    time::Duration,
};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::{
    cursor,
    event::{DisableBracketedPaste, EnableBracketedPaste},
    execute, queue,
    terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::{
    backend::{Backend, CrosstermBackend},
    buffer::Buffer,
    layout::Rect,
};
use rustix::process::{Signal, kill_current_process_group};

/// The size of a terminal that does not know its own.
const CLASSIC_AREA: Rect = Rect::new(0, 0, 80, 24);

// A terminal may claim any size. These bound the memory and the time that a frame takes.
const MOST_COLUMNS: u16 = 1000;
const MOST_ROWS: u16 = 500;

/// Enough for most frames to be written at once.
const BUFFER_BYTES: usize = 1 << 16;

/// How long a process that must end waits for the terminal to be restored.
const TIME_TO_RESTORE: Duration = Duration::from_millis(50);

/// The terminal in raw mode, on its alternate screen. Dropping this gives it back.
pub struct Terminal {
    /// It is never dropped, so nothing is flushed after the terminal has been given back.
    backend: ManuallyDrop<CrosstermBackend<BufWriter<Stdout>>>,
    /// What the terminal shows at present.
    shown: Buffer,
}

impl Terminal {
    /// Takes the terminal over.
    pub fn open() -> io::Result<Self> {
        restore_on_panic();
        take()?;

        let writer = BufWriter::with_capacity(BUFFER_BYTES, io::stdout());
        Ok(Self {
            backend: ManuallyDrop::new(CrosstermBackend::new(writer)),
            shown: Buffer::default(),
        })
    }

    /// Writes only the cells that differ, and no byte at all for an unchanged frame.
    pub fn show(&mut self, frame: Buffer) -> io::Result<()> {
        if frame.area != self.shown.area {
            queue!(*self.backend, Clear(ClearType::All))?;
            self.shown = Buffer::empty(frame.area);
        }

        let changes = self.shown.diff(&frame);
        if !changes.is_empty() {
            self.backend.draw(changes.into_iter())?;
        }

        self.shown = frame;
        Write::flush(&mut *self.backend)
    }

    /// Forgets what is shown, so that the next frame is written whole.
    pub fn reset(&mut self) {
        self.shown = Buffer::default();
    }

    /// Stops the program until the shell continues it.
    pub fn suspend(&mut self) {
        // The whole group stops, as it would outside raw mode, so that the shell also gets back
        // from `cargo run`.
        let _ = self.away(|| kill_current_process_group(Signal::TSTP));
    }

    /// Runs the user's editor. The path is an argument of its own and never passes through a shell.
    pub fn edit(&mut self, path: &Path) -> io::Result<()> {
        let words = shell_words::split(&editor()).map_err(io::Error::other)?;
        let (program, flags) = words.split_first().ok_or(io::ErrorKind::NotFound)?;
        let path = path::absolute(path)?;

        match self.away(|| Command::new(program).args(flags).arg(path).status()) {
            Ok(_) => Ok(()),
            Err(error) => Err(io::Error::other(format!("{program}: {error}"))),
        }
    }

    /// Asks the user's own terminal to copy the text (OSC 52), which works across SSH.
    pub fn copy(&mut self, text: &str) {
        let encoded = BASE64_STANDARD.encode(text);
        let _ = write!(self.backend, "\x1b]52;c;{encoded}\x07");
    }

    /// Gives the terminal back for as long as something else runs.
    fn away<T>(&mut self, meanwhile: impl FnOnce() -> T) -> T {
        restore();
        let result = meanwhile();

        // If this fails, so does the next frame, which ends the program.
        let _ = take();
        self.reset();
        result
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// The area that a frame should fill.
pub fn area() -> Rect {
    match rustix::termios::tcgetwinsize(io::stdout()) {
        Ok(size) if size.ws_col > 0 && size.ws_row > 0 => {
            let width = size.ws_col.min(MOST_COLUMNS);
            let height = size.ws_row.min(MOST_ROWS);
            Rect::new(0, 0, width, height)
        }
        _ => CLASSIC_AREA,
    }
}

/// The command line of the user's editor.
fn editor() -> String {
    for name in ["VISUAL", "EDITOR"] {
        if let Ok(value) = env::var(name)
            && !value.trim().is_empty()
        {
            return value;
        }
    }
    "vi".to_owned()
}

/// Switches to raw mode and the alternate screen, and has pasted text marked as such.
fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        EnableBracketedPaste,
        cursor::Hide
    )
}

/// Undoes [`take`]. Errors are ignored and nothing is printed, because the terminal may be dead.
fn restore() {
    let _ = terminal::disable_raw_mode();
    let _ = execute!(
        io::stdout(),
        LeaveAlternateScreen,
        DisableBracketedPaste,
        cursor::Show
    );
}

/// For a thread that must end the process even if the terminal has stopped reading.
pub fn restore_without_waiting() {
    thread::spawn(restore);
    thread::sleep(TIME_TO_RESTORE);
}

/// Has a panic on this thread give the terminal back first, so that its message can be read.
fn restore_on_panic() {
    let report = panic::take_hook();
    let owner = thread::current().id();

    panic::set_hook(Box::new(move |panic| {
        // A worker's panic is shown in the dashboard, which goes on.
        if thread::current().id() == owner {
            restore();
            report(panic);
        }
    }));
}

#[cfg(test)]
mod tests {
    use std::{env, io::Read, mem};

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::Terminal;

    /// Set for the copy of the test that runs in the pseudo-terminal.
    const INNER: &str = "DENGUELAB_TEST_PANIC";

    const LEAVE_ALTERNATE_SCREEN: &str = "\x1b[?1049l";

    #[test]
    fn a_panic_gives_the_terminal_back_before_its_message() {
        if env::var_os(INNER).is_some() {
            mem::forget(Terminal::open().unwrap());
            panic!("on purpose");
        }

        // The test starts itself again in a pseudo-terminal, and panics there.
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(env::current_exe().unwrap());
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env(INNER, "1");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);

        let mut bytes = Vec::new();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let _ = reader.read_to_end(&mut bytes);
        assert!(!child.wait().unwrap().success());

        // The message comes after the screen is left, and raw mode is off.
        let text = String::from_utf8_lossy(&bytes);
        let (_, afterwards) = text.split_once(LEAVE_ALTERNATE_SCREEN).unwrap_or_default();
        assert!(afterwards.contains("on purpose"), "{text}");

        let flags = pair.master.get_termios().unwrap().local_flags;
        assert!(format!("{flags:?}").contains("ICANON"));
    }
}
