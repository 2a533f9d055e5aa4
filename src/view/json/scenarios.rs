//! The JSON of `list`, `new` and `check`.

use std::path::Path;

use serde::Serialize;

use super::shared::DiagnosticJson;
use crate::{
    analysis::Outlook,
    base::{diagnostic::Error, text::Locale},
    study::Listed,
};

/// The output of `list`.
#[derive(Debug, Serialize)]
pub struct ListJson {
    scenarios: Vec<ListedJson>,
}

impl ListJson {
    pub fn new(files: &[Listed], locale: Locale) -> Self {
        let scenarios = files.iter().map(|file| ListedJson::new(file, locale));
        Self {
            scenarios: scenarios.collect(),
        }
    }
}

/// One file of the list. A broken one has errors, and `null` for all that it would have said.
#[derive(Debug, Serialize)]
struct ListedJson {
    name: String,
    /// `null` for a bundled scenario.
    path: Option<String>,
    title: Option<String>,
    r0: Option<f64>,
    r0_is_frozen: Option<bool>,
    outlook: Option<Outlook>,
    errors: Vec<DiagnosticJson>,
}

impl ListedJson {
    fn new(listed: &Listed, locale: Locale) -> Self {
        let path = listed.file.on_disk();
        let contents = listed.contents.as_ref().ok();

        Self {
            name: listed.file.stem(),
            path: path.map(|path| path.display().to_string()),
            title: contents.map(|contents| contents.title.get(locale.lang).to_owned()),
            r0: contents.and_then(|contents| contents.analysis.r0()),
            r0_is_frozen: contents.map(|contents| contents.analysis.is_frozen()),
            outlook: contents.map(|contents| contents.analysis.outlook),
            errors: diagnostics(listed.contents.as_ref().err(), locale),
        }
    }
}

/// The output of `new`.
#[derive(Debug, Serialize)]
pub struct NewJson<'a> {
    /// The file that was written.
    pub path: &'a str,
}

/// The output of `check`.
#[derive(Debug, Serialize)]
pub struct CheckJson {
    pub results: Vec<CheckedJson>,
}

/// Whether one scenario passed, and if not, why.
#[derive(Debug, Serialize)]
pub struct CheckedJson {
    scenario: String,
    ok: bool,
    errors: Vec<DiagnosticJson>,
}

impl CheckedJson {
    pub fn new(scenario: &Path, fault: Option<&Error>, locale: Locale) -> Self {
        Self {
            scenario: scenario.display().to_string(),
            ok: fault.is_none(),
            errors: diagnostics(fault, locale),
        }
    }
}

/// Each fault of the input that an error holds.
fn diagnostics(error: Option<&Error>, locale: Locale) -> Vec<DiagnosticJson> {
    let Some(error) = error else {
        return Vec::new();
    };
    let diagnostics = error.diagnostics().iter();
    diagnostics
        .map(|diagnostic| DiagnosticJson::new(diagnostic, locale))
        .collect()
}
