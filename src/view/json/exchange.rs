//! The JSON of `import` and `export`.

use serde::Serialize;

use crate::{
    expr::{Name, TimeUnit},
    model::Form,
    sbml::{Imported, Marking},
};

/// The output of `import`.
#[derive(Debug, Serialize)]
pub struct ImportJson<'a> {
    /// The file that was written.
    path: &'a str,
    /// The file of measured series that was written beside it, if any.
    series_file: Option<&'a str>,
    /// `flows` or `equations`.
    form: &'static str,
    compartments: &'a [Name],
    infected: Vec<&'a Name>,
    /// How the infected came to be known.
    marking: Marking,
    time_unit: TimeUnit,
    warnings: Vec<String>,
}

impl<'a> ImportJson<'a> {
    pub fn new(imported: &'a Imported, path: &'a str, warnings: Vec<String>) -> Self {
        let model = imported.scenario.model();

        Self {
            path,
            series_file: imported.series_file(),
            form: match model.form {
                Form::Flows => "flows",
                Form::Equations => "equations",
            },
            compartments: &model.names,
            infected: model.infected.iter().map(|&at| &model.names[at]).collect(),
            marking: imported.marking,
            time_unit: imported.scenario.clock.unit,
            warnings,
        }
    }
}

/// The output of `export`.
#[derive(Debug, Serialize)]
pub struct ExportJson<'a> {
    /// The file that was written.
    pub path: &'a str,
    /// The scenario's keys that the file has nothing of.
    pub left_out: &'a [&'static str],
    pub warnings: Vec<String>,
}
