//! The project's own files.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::Value;

pub fn project_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub fn project_text(name: &str) -> String {
    fs::read_to_string(project_path(name)).unwrap()
}

/// A path as one word of a command.
pub fn quoted(path: impl AsRef<Path>) -> String {
    shell_words::quote(path.as_ref().to_str().unwrap()).into_owned()
}

/// A scenario of `tests/checks`, as one word of a command.
pub fn check(name: &str) -> String {
    quoted(project_path(&format!("tests/checks/{name}.yaml")))
}

/// The text of a small scenario that holds its own model. Its R0 is 3.
pub fn closed_sir() -> String {
    project_text("tests/checks/closed-sir.yaml")
}

/// Values that another tool computed.
pub fn reference(name: &str) -> Value {
    serde_json::from_str(&project_text(&format!("tests/reference/{name}.json"))).unwrap()
}
