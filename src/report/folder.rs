//! The temporary folder in which a report is compiled, and the names of its files.

use std::io;

use tempfile::TempDir;

use crate::base::{
    diagnostic::{Error, Result},
    files::unwritable,
};

/// The template at which Typst starts.
pub const MAIN: &str = "report.typ";

/// The content, which the templates read.
pub const INPUT: &str = "report.json";

/// What Typst makes.
pub const PDF: &str = "report.pdf";

/// What Typst says meanwhile.
pub const LOG: &str = "typst.log";

/// An empty folder, which is removed when it is dropped.
pub fn fresh() -> Result<TempDir> {
    let folder = tempfile::Builder::new().prefix("denguelab-").tempdir();
    folder.map_err(failed)
}

/// The error for a fault of the machine while the folder is made or used.
pub fn failed(error: io::Error) -> Error {
    unwritable(&std::env::temp_dir(), &error)
}
