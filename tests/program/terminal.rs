//! The real binary in a pseudo-terminal.

use std::{
    io::{Read, Write},
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::*;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    bytes: Vec<u8>,
}

type Spawned = (Box<dyn MasterPty + Send>, Box<dyn Child + Send + Sync>);

fn spawn(
    lab: &Lab,
    program: &str,
    (cols, rows): (u16, u16),
    environment: &[(&str, &str)],
) -> Spawned {
    let pair = native_pty_system()
        .openpty(PtySize {
            rows,
            cols,
            ..PtySize::default()
        })
        .unwrap();
    let mut command = CommandBuilder::new(program);
    command.env_clear();
    command.cwd(lab.0.path());
    [("TERM", "xterm-256color"), ("LANG", "C.UTF-8")]
        .iter()
        .chain(environment)
        .for_each(|(name, value)| command.env(name, value));
    (pair.master, pair.slave.spawn_command(command).unwrap())
}

impl Terminal {
    fn start(lab: &Lab, size: (u16, u16), environment: &[(&str, &str)]) -> Self {
        Self::watch(spawn(lab, BINARY, size, environment))
    }

    fn watch((master, child): Spawned) -> Self {
        let (mut reader, (sender, output)) = (master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 8192];
            while reader
                .read(&mut buffer)
                .is_ok_and(|length| length > 0 && sender.send(buffer[..length].to_vec()).is_ok())
            {
            }
        });
        Self {
            keys: master.take_writer().unwrap(),
            master,
            child,
            output,
            screen: vt100::Parser::default(),
            bytes: Vec::new(),
        }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn until(&mut self, is_done: impl Fn(&Self) -> bool) -> &mut Self {
        while !is_done(self) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("gave up at:\n{}", self.screen.screen().contents())
            };
            self.screen.process(&bytes);
            self.bytes.extend(bytes);
        }
        self
    }

    #[track_caller]
    fn see(&mut self, text: &str) -> &mut Self {
        self.until(|terminal| terminal.screen.screen().contents().contains(text))
    }

    fn has_sent(&self, text: &str) -> bool {
        String::from_utf8_lossy(&self.bytes).contains(text)
    }

    /// Waits for the end, and checks that the terminal is as it was found.
    #[track_caller]
    fn assert_restored(&mut self) {
        self.until(|terminal| {
            !terminal.screen.screen().alternate_screen() && !terminal.screen.screen().hide_cursor()
        });
        assert!(self.child.wait().unwrap().success());
        let modes = format!("{:?}", self.master.get_termios().unwrap().local_flags);
        assert!(
            modes.contains("ICANON") && modes.contains("ECHO"),
            "{modes}"
        );
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
        }
    }
}

#[cfg(feature = "bundled-typst")]
#[test]
fn from_the_list_to_a_pdf() {
    let lab = Lab::new();
    let mut terminal = Terminal::start(
        &lab,
        (80, 24),
        &[("SSH_CONNECTION", "192.0.2.1 50000 192.0.2.7 22")],
    );
    terminal
        .see("outbreak first")
        .press("/jember\r\r")
        .see("playing")
        .press("G")
        .see("month 4, the end")
        .see("533,275");
    terminal
        .press("3")
        .see("Disease-free: stable")
        .press("p")
        .see("output/jember-en.pdf")
        .see("scp 192.0.2.7:/");
    // "scp 19" in base 64.
    terminal
        .until(|terminal| terminal.has_sent("\x1b]52;c;c2NwIDE5"))
        .press("q")
        .assert_restored();
    lab.pdf("output/jember-en.pdf");
}

#[test]
fn the_editor_gets_every_key_and_its_change_is_shown() {
    let (lab, sir) = (
        Lab::new(),
        fs::read_to_string(fixture("checks/closed-sir.yaml")).unwrap(),
    );
    lab.write("scenarios/a b.yaml", &sir)
        .write("edited", sir.replace("beta: 0.3", "beta: 0.7"));
    let editor = lab.script(
        "editor",
        "echo editing; read line; [ \"$line\" = quit ] && /bin/cp edited \"$1\"",
    );
    let mut terminal = Terminal::start(&lab, (80, 24), &[("EDITOR", editor.to_str().unwrap())]);
    terminal
        .see("Closed SIR")
        .press("\r")
        .see("R0 3 ")
        .press("e")
        .see("editing")
        .press("quit\r")
        .see("R0 7 ");
    lab.write("scenarios/a b.yaml", sir.replace("beta: 0.3", "beta: 0.9"));
    terminal.see("R0 9 ").press("\x03").assert_restored();
}

#[test]
fn a_poor_terminal_of_no_size_gets_ascii_without_colour() {
    let lab = Lab::new();
    let mut terminal = Terminal::start(
        &lab,
        (0, 0),
        &[("TERM", "unheard-of"), ("LANG", "C"), ("NO_COLOR", "1")],
    );
    terminal
        .see("> bima")
        .press("\x1b")
        .press("[B")
        .see("> bima-fitted")
        .press("\rG")
        .see("Stability")
        .press("q")
        .assert_restored();
    assert!(terminal.bytes.is_ascii() && !terminal.has_sent("38;5"));
}

#[test]
fn esc_discards_nothing_ctrl_h_deletes_and_an_unchanged_frame_writes_no_byte() {
    let lab = Lab::new();
    lab.write(
        "scenarios/a.yaml",
        fs::read_to_string(fixture("checks/closed-sir.yaml")).unwrap(),
    );
    let mut terminal = Terminal::start(&lab, (80, 24), &[]);
    terminal
        .see("Closed SIR")
        .press("\r")
        .see("R0 3 ")
        .press("G\r0.79\x08\r")
        .see("R0 7 ");
    terminal
        .press("\x1b")
        .see("Enter open")
        .press("\x1b")
        .press("\x1b\x1b")
        .press("?")
        .see("Ctrl-Z")
        .press(" \r")
        .see("R0 7 ");
    terminal
        .press("G")
        .see("the end")
        .until(|terminal| terminal.bytes.ends_with(b"\x1b[0m"));
    let settled = terminal.bytes.len();
    terminal.press("zzzzq").assert_restored();
    assert!(
        terminal.bytes[settled..].starts_with(b"\x1b[?1049l"),
        "{:?}",
        String::from_utf8_lossy(&terminal.bytes[settled..])
    );
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_again() {
    let lab = Lab::new();
    let mut terminal = Terminal::watch(spawn(&lab, "/bin/sh", (80, 24), &[("PS1", "ready$ ")]));
    terminal
        .see("ready")
        .press(&format!("{BINARY:?}\r"))
        .see("> bima")
        .press("\x1a")
        .see("Stopped");
    assert!(!terminal.screen.screen().alternate_screen());
    terminal
        .press("echo shell$((6 * 7))\r")
        .see("shell42")
        .press("fg\r")
        .see("> bima")
        .press("jj")
        .see("> cape-verde")
        .press("q");
    terminal
        .until(|terminal| !terminal.screen.screen().alternate_screen())
        .press("exit 0\r")
        .assert_restored();
}

#[test]
fn a_signal_to_end_gives_the_terminal_back() {
    for signal in [rustix::process::Signal::TERM, rustix::process::Signal::HUP] {
        let lab = Lab::new();
        let mut terminal = Terminal::start(&lab, (80, 24), &[]);
        let id = terminal
            .see("> bima")
            .child
            .process_id()
            .and_then(|id| rustix::process::Pid::from_raw(id as i32));
        rustix::process::kill_process(id.unwrap(), signal).unwrap();
        terminal.until(|terminal| {
            !terminal.screen.screen().alternate_screen() && !terminal.screen.screen().hide_cursor()
        });
        terminal.child.wait().unwrap();
    }
}

#[test]
fn a_dropped_link_ends_the_process_and_its_export_and_leaves_no_file() {
    let lab = Lab::new();
    lab.write(
        "scenarios/a.yaml",
        fs::read_to_string(fixture("checks/closed-sir.yaml")).unwrap(),
    )
    .write("tmp/.keep", "");
    let started = lab.path("started");
    lab.script("typst", &format!("[ \"$1\" = --version ] && echo typst 0.15.0 && exit\necho $$ > {started:?}; exec /bin/sleep 100"));
    let (path, tmp) = (lab.path(""), lab.path("tmp"));
    let (master, mut child) = spawn(
        &lab,
        BINARY,
        (80, 24),
        &[
            ("PATH", path.to_str().unwrap()),
            ("TMPDIR", tmp.to_str().unwrap()),
        ],
    );
    let (mut reader, mut keys) = (
        master.try_clone_reader().unwrap(),
        master.take_writer().unwrap(),
    );
    reader
        .read_exact(&mut [0; 100])
        .and_then(|()| keys.write_all(b"p"))
        .unwrap();
    until(|| fs::read_to_string(&started).is_ok_and(|id| id.ends_with('\n')));
    drop((keys, reader, master));
    until(|| child.try_wait().unwrap().is_some());
    let typst = fs::read_to_string(format!(
        "/proc/{}/stat",
        fs::read_to_string(&started).unwrap().trim()
    ));
    assert!(!typst.is_ok_and(|state| state.contains(") S ")) && !lab.path("output").exists());
    assert_eq!(fs::read_dir(tmp).unwrap().count(), 1);
}
