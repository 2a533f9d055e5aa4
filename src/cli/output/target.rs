//! Where a result is to go, checked before the work begins.

use std::path::{Path, PathBuf};

use crate::{
    base::{diagnostic::Result, text::say},
    cases::Dataset,
    cli::{
        console::Console,
        inputs::{refuse_if_read, refuse_if_same},
    },
    report::export::{self, Kind},
    scenario::Scenario,
};

/// What a command can be written as, by what it has to show.
pub const FIGURES_AND_TABLES: &[Kind] = &Kind::ALL;
pub const TABLES: &[Kind] = &[Kind::Csv, Kind::Xlsx, Kind::Json, Kind::Pdf];
pub const PLAIN_TABLES: &[Kind] = &[Kind::Csv, Kind::Xlsx, Kind::Json];

#[derive(Clone, Debug, clap::Args)]
#[group(skip)]
pub struct OutputFlag {
    /// Write to this file, as its extension says: csv, xlsx, json, svg, png or pdf
    #[arg(short, long, value_name = "FILE", help_heading = None)]
    output: Option<PathBuf>,
}

impl OutputFlag {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }
}

/// Refuses a name that asks for another kind of file than these.
pub fn refuse_unfit(path: Option<&Path>, fitting: &[Kind]) -> Result<()> {
    match path.zip(path.and_then(Kind::of)) {
        Some((path, kind)) if !fitting.contains(&kind) => Err(export::unfit(path, fitting)),
        _ => Ok(()),
    }
}

/// A console, and the file that it was asked to write, if any.
pub struct Output<'a> {
    pub(super) console: &'a Console<'a>,
    pub(super) path: Option<&'a Path>,
    /// Stands above the figures and the pages.
    pub(super) title: String,
}

impl<'a> Output<'a> {
    /// Refuses an extension that does not fit, and a file that has been read.
    pub fn new(
        console: &'a Console<'a>,
        path: Option<&'a Path>,
        fitting: &[Kind],
        title: String,
    ) -> Result<Self> {
        // `jobs collect` may name another file than the job's command did.
        let path = console.assignment.and_then(|own| own.output).or(path);

        refuse_unfit(path, fitting)?;
        if let Some(path) = path {
            refuse_if_read(path)?;
        }
        Ok(Self {
            console,
            path,
            title,
        })
    }

    /// For results of a scenario. The title tells what the flags have changed in it.
    pub fn of_scenario(
        console: &'a Console<'a>,
        path: Option<&'a Path>,
        fitting: &[Kind],
        scenario: &Scenario,
    ) -> Result<Self> {
        let mut changes: Vec<String> = console.common.strategy.iter().cloned().collect();
        changes.extend(scenario.overrides.iter().map(ToString::to_string));

        let mut title = scenario.title.get(console.locale.lang).to_owned();
        if !changes.is_empty() {
            title += &format!(" ({})", changes.join(", "));
        }
        let output = Self::new(console, path, fitting, title)?;

        // The scenario's case file is precious even to a command that does not read it.
        let counts = scenario.data.as_ref().and_then(|data| data.file.on_disk());
        if let (Some(path), Some(counts)) = (output.path, counts) {
            refuse_if_same(path, counts)?;
        }
        Ok(output)
    }

    /// For results of case files.
    pub fn of_cases(
        console: &'a Console<'a>,
        path: Option<&'a Path>,
        fitting: &[Kind],
        data: &Dataset,
    ) -> Result<Self> {
        Self::new(console, path, fitting, data.name())
    }

    pub fn path(&self) -> Option<&'a Path> {
        self.path
    }

    /// What the file's extension asks for, if it is one of those that ask for anything.
    pub fn kind(&self) -> Option<Kind> {
        self.path.and_then(Kind::of)
    }

    /// Whether the result goes into a table of a CSV file or a workbook.
    pub fn is_table(&self) -> bool {
        matches!(self.kind(), Some(Kind::Csv | Kind::Xlsx))
    }

    /// Looks again at the inputs, since the work may have read more, and then writes the file.
    pub fn write_with(&self, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let Some(path) = self.path else {
            return Ok(());
        };
        refuse_if_read(path)?;
        write(path)?;

        let path = path.display().to_string();
        self.console
            .note(&say!(self.console.locale, "done.new", path = path));
        Ok(())
    }
}
