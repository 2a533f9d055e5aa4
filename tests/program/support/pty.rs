//! A pseudo-terminal, and the screen that a user would see on it.

use std::{
    io::{Read, Write},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::{BINARY, Lab};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone, Copy)]
pub struct Size {
    pub columns: u16,
    pub rows: u16,
}

impl Size {
    pub const USUAL: Self = Self {
        columns: 80,
        rows: 24,
    };
}

/// A program on a pseudo-terminal.
pub struct Session {
    pub master: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
}

impl Session {
    /// `variables` add to those of a good terminal, or replace them.
    pub fn start(lab: &Lab, program: &str, size: Size, variables: &[(&str, &str)]) -> Self {
        Self::with_arguments(lab, program, &[], size, variables)
    }

    pub fn with_arguments(
        lab: &Lab,
        program: &str,
        arguments: &[&str],
        size: Size,
        variables: &[(&str, &str)],
    ) -> Self {
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(lab.folder());
        command.env_clear();
        command.env("TERM", "xterm-256color");
        command.env("LANG", "C.UTF-8");
        for (name, value) in variables {
            command.env(name, value);
        }

        let size = PtySize {
            rows: size.rows,
            cols: size.columns,
            ..PtySize::default()
        };
        let pair = native_pty_system().openpty(size).unwrap();
        Self {
            child: pair.slave.spawn_command(command).unwrap(),
            master: pair.master,
        }
    }
}

/// A session with a keyboard and a screen.
pub struct Terminal {
    pub session: Session,
    /// All that the program has written so far.
    pub bytes: Vec<u8>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
}

impl Terminal {
    /// Opens the dashboard at the usual size.
    pub fn dashboard(lab: &Lab, variables: &[(&str, &str)]) -> Self {
        Self::watch(Session::start(lab, BINARY, Size::USUAL, variables))
    }

    pub fn watch(session: Session) -> Self {
        let mut reader = session.master.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel();

        thread::spawn(move || {
            let mut buffer = [0; 8192];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                if sender.send(buffer[..length].to_vec()).is_err() {
                    break;
                }
            }
        });

        Self {
            keys: session.master.take_writer().unwrap(),
            session,
            bytes: Vec::new(),
            output,
            screen: vt100::Parser::default(),
        }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Takes in the program's output until the condition holds.
    #[track_caller]
    pub fn until(&mut self, is_done: impl Fn(&Self) -> bool) -> &mut Self {
        while !is_done(self) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("gave up at:\n{}", self.screen.screen().contents())
            };
            self.screen.process(&bytes);
            self.bytes.extend(bytes);
        }
        self
    }

    /// Waits until the screen shows this text.
    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.until(|terminal| terminal.screen.screen().contents().contains(text))
    }

    pub fn has_sent(&self, text: &str) -> bool {
        String::from_utf8_lossy(&self.bytes).contains(text)
    }

    pub fn is_on_alternate_screen(&self) -> bool {
        self.screen.screen().alternate_screen()
    }

    /// Whether the user's own screen and cursor are back.
    pub fn is_given_back(&self) -> bool {
        !self.is_on_alternate_screen() && !self.screen.screen().hide_cursor()
    }

    /// Waits for the end, and checks that the terminal is as it was found.
    #[track_caller]
    pub fn assert_restored(&mut self) {
        self.until(Self::is_given_back);
        assert!(self.session.child.wait().unwrap().success());

        let modes = format!(
            "{:?}",
            self.session.master.get_termios().unwrap().local_flags
        );
        assert!(
            modes.contains("ICANON") && modes.contains("ECHO"),
            "{modes}"
        );
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.session.child.try_wait(), Ok(None)) {
            let _ = self.session.child.kill();
        }
    }
}
