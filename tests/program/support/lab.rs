//! A place to run the program in.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    thread,
    time::Duration,
};

use serde_json::Value;
use tempfile::TempDir;

use super::quoted;

pub const BINARY: &str = env!("CARGO_BIN_EXE_denguelab");

/// The first line of a script that stands in for Typst: it claims a version that will do.
pub const TYPST_VERSION: &str = r#"[ "$1" = --version ] && echo typst 0.15.0 && exit"#;

/// An empty folder, which is also all that the program has on its PATH.
///
/// A command is given as one line, without the program's name, and is split as a shell splits it.
pub struct Lab(TempDir);

/// How a command ended, and what it printed.
pub struct Output {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Output {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out
    }
}

impl Lab {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Makes a shell script that the program can find.
    ///
    /// Another process writes it: a descriptor that a parallel test's child inherits would make the
    /// file busy.
    pub fn script(&self, name: &str, body: &str) -> PathBuf {
        const WRITE: &str = r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;

        let path = self.path(name);
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", WRITE]).arg(&path).arg(body);
        Output::of(&mut shell).ok();
        path
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(shell_words::split(line).unwrap())
            .current_dir(self.folder())
            .env_clear()
            .env("PATH", self.folder());
        command
    }

    pub fn run(&self, line: &str) -> Output {
        Output::of(&mut self.command(line))
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let output = self.run(line);
        assert_eq!(output.code, Some(0), "{line}: {}", output.err);
        output.out
    }

    /// The error of a command that must refuse its input.
    #[track_caller]
    pub fn refused(&self, line: &str) -> String {
        let output = self.run(line);
        assert_eq!(output.code, Some(2), "{line}: {}", output.err);
        assert_eq!(output.out, "", "{line}");
        output.err
    }

    /// What a command prints with `--json`.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }

    /// What `report` hands to Typst, caught by a stand-in.
    pub fn report_input(&self, arguments: &str) -> Value {
        let caught = quoted(self.path("caught.json"));
        let body = format!("{TYPST_VERSION}\n/bin/cp report.json {caught}\necho %PDF > report.pdf");
        let stand_in = self.script("typst", &body);

        self.ok(&format!("report {arguments}"));
        fs::remove_file(stand_in).unwrap();

        serde_json::from_str(&self.read("caught.json")).unwrap()
    }

    /// The bytes of a file that must be PDF/A, as text in which to look for its title.
    #[cfg(feature = "bundled-typst")]
    #[track_caller]
    pub fn pdf(&self, name: &str) -> String {
        let bytes = fs::read(self.path(name)).unwrap();
        let pdf = String::from_utf8_lossy(&bytes).into_owned();

        assert!(pdf.starts_with("%PDF"), "{name} is not a PDF");
        assert!(pdf.contains("pdfaid"), "{name} is not PDF/A");
        pdf
    }
}

/// Waits for another process. Only a test that fails waits to the end, two minutes.
#[track_caller]
pub fn until(mut is_done: impl FnMut() -> bool) {
    for _ in 0..3000 {
        thread::sleep(Duration::from_millis(40));
        if is_done() {
            return;
        }
    }
    panic!("gave up waiting");
}
