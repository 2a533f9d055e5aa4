//! `import` and `export`: SBML in and out.

use std::path::PathBuf;

use clap::Args;

use super::{common::refuse, console::Console, flags::ScenarioArgument};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Existing, Origin, already_exists},
        text::{msg, say},
        yaml::EXTENSIONS,
    },
    sbml, scenario,
    study::exchange,
    view::{
        self, Block,
        json::exchange::{ExportJson, ImportJson},
    },
};

/// The extensions by which other commands choose what to write.
const OTHER_FORMATS: [&str; 6] = ["csv", "xlsx", "json", "svg", "png", "pdf"];

#[derive(Debug, Args)]
pub struct Import {
    /// An SBML file of Level 2 or 3
    #[arg(value_name = "MODEL.xml")]
    model: PathBuf,
    /// The scenario to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

#[derive(Debug, Args)]
pub struct Export {
    /// The SBML file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

/// `import`: saves an SBML model as a scenario. Like `new`, it replaces no file unasked, since a
/// scenario is edited by hand.
pub fn import(console: &Console<'_>, options: &Import) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;

    let path = scenario::with_extension(&options.output);
    let existing = match options.force {
        true => Existing::Replace,
        false if path.exists() => return Err(already_exists(&path)),
        false => Existing::Keep,
    };

    let file = Origin::Disk(options.model.clone());
    let overrides = &console.common.set;
    let imported =
        console.with_progress(|progress| exchange::import(&file, &path, overrides, progress))?;
    imported.save(&path, existing)?;

    let path = &path.display().to_string();
    let warnings = console.warn_of(&imported.remarks);
    console.show(
        || ImportJson::new(&imported, path, warnings),
        || view::exchange::imported(&imported, path, console.locale),
    )
}

/// `export`: writes a scenario as SBML. Like any other result, it replaces an older file.
pub fn export(console: &Console<'_>, options: &Export) -> Result<()> {
    // A slip of the hand must not put SBML in the place of a scenario, a table or a figure.
    let target = Origin::Disk(options.output.clone());
    if target.has_extension(&EXTENSIONS) || target.has_extension(&OTHER_FORMATS) {
        let message = msg!("sbml.error.other_format");
        let hint = msg!("sbml.hint.other_format");
        return Err(Error::input(Location::file(&target), message, hint));
    }

    let scenario = console.scenario(&options.scenario)?;
    let export = sbml::Export::new(&scenario, console.locale.lang)?;
    console.write(Some(&options.output), |out| {
        out.write_all(export.text.as_bytes())
    })?;

    let path = &target.to_string();
    let json = ExportJson {
        path,
        left_out: &export.left_out,
        warnings: console.warn_of(&export.remarks),
    };
    let done = say!(console.locale, "done.new", path = path);
    console.show(|| json, || vec![Block::Paragraph(done)])
}
