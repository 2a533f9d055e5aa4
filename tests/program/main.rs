//! Tests of the real binary. They are one crate, so that they are linked once.

mod bad_input;
mod chance;
mod commands;
mod decisions;
mod evidence;
mod jobs;
mod manual;
mod reference;
mod reports;
mod surveillance;
mod terminal;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_denguelab");

fn fixture(path: &str) -> String {
    format!("{}/tests/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// An empty folder to run the program in, with nothing on its PATH.
struct Lab(tempfile::TempDir);

struct Output {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Lab {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn script(&self, name: &str, body: &str) -> PathBuf {
        // Written by another process: a descriptor that a parallel test's child inherits would make it busy.
        let path = self.path(name);
        assert!(
            Command::new("/bin/sh")
                .args([
                    "-c",
                    "printf '#!/bin/sh\\n%s\\n' \"$1\" > \"$0\" && chmod +x \"$0\""
                ])
                .arg(&path)
                .arg(body)
                .status()
                .unwrap()
                .success()
        );
        path
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env_clear()
            .env("PATH", self.0.path());
        command
    }

    fn run(&self, arguments: &[&str]) -> Output {
        let output = self.command(arguments).output().unwrap();
        Output {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn ok(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        assert_eq!(output.code, Some(0), "{arguments:?}: {}", output.err);
        output.out
    }

    /// The error of a command that must refuse its input.
    #[track_caller]
    fn refused(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        assert_eq!(
            (output.code, output.out.as_str()),
            (Some(2), ""),
            "{arguments:?}: {}",
            output.err
        );
        output.err
    }

    #[track_caller]
    fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[arguments, &["--json"]].concat())).unwrap()
    }
}

fn read_json(path: impl AsRef<Path>) -> Value {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!(
        found
            .as_f64()
            .is_some_and(|found| (found - expected).abs() <= tolerance),
        "found {found}, expected {expected} within {tolerance}"
    );
}

/// Every number of `expected` is in `found`, within the relative and the absolute tolerance; all else is equal.
#[track_caller]
fn assert_matches(found: &Value, expected: &Value, relative: f64, absolute: f64, place: &str) {
    match expected {
        Value::Number(number) => {
            let number = number.as_f64().unwrap();
            assert!(
                found.as_f64().is_some_and(
                    |found| (found - number).abs() <= relative * number.abs() + absolute
                ),
                "{place}: found {found}, expected {number}"
            );
        }
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{place}");
            items.iter().enumerate().for_each(|(index, item)| {
                assert_matches(
                    &found[index],
                    item,
                    relative,
                    absolute,
                    &format!("{place}[{index}]"),
                )
            });
        }
        Value::Object(entries) => entries.iter().for_each(|(key, value)| {
            assert_matches(
                &found[key],
                value,
                relative,
                absolute,
                &format!("{place}.{key}"),
            )
        }),
        other => assert_eq!(found, other, "{place}"),
    }
}

/// Only a test that fails waits to the end.
#[track_caller]
fn until(mut is_done: impl FnMut() -> bool) {
    let pause = || std::thread::sleep(std::time::Duration::from_millis(40));
    assert!(
        std::iter::repeat_with(pause).take(3000).any(|()| is_done()),
        "gave up waiting"
    );
}
