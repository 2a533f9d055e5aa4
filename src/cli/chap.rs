//! `chap`: denguelab as an external model for DHIS2 Chap.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::{cases::io_error, console::Console};
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, Origin, write_whole},
        text::say,
    },
    cases::chap::History,
    study::chap::{SAMPLES, Sampled, predict},
};

/// What tells Chap how to run the model.
const PROJECT: &str = r#"name: denguelab
supported_period_type: any
entry_points:
  train:
    parameters: {train_data: str, model: str}
    command: "denguelab chap train {train_data} {model}"
  predict:
    parameters: {model: str, historic_data: str, future_data: str, out_file: str}
    command: "denguelab chap predict {model} {historic_data} {future_data} {out_file}"
"#;

#[derive(Debug, clap::Subcommand)]
pub enum Chap {
    /// Make the folder that Chap takes as the model
    Init { dir: PathBuf },
    /// Check the training data, and save the model's file
    Train { data: PathBuf, model: PathBuf },
    /// Draw courses for each row of FUTURE from the counts and the weather in HISTORY
    Predict {
        model: PathBuf,
        history: PathBuf,
        future: PathBuf,
        out: PathBuf,
    },
}

pub fn run(console: &Console<'_>, command: &Chap) -> Result<()> {
    console.common.refuse_scenario_flags()?;

    let written = match command {
        Chap::Init { dir } => {
            let path = dir.join("MLproject");
            write_whole(&path, Existing::Keep, |out| {
                out.write_all(PROJECT.as_bytes())
            })?;
            path
        }
        Chap::Train { data, model } => {
            train(data, model)?;
            model.clone()
        }
        // The history holds the training data and more, so the model's file has nothing to add.
        Chap::Predict {
            history,
            future,
            out,
            ..
        } => {
            let rows = predict(
                &Origin::Disk(history.clone()),
                &Origin::Disk(future.clone()),
            )?;
            write_whole(out, Existing::Replace, |out| write_samples(&rows, out))?;
            out.clone()
        }
    };

    let path = written.display().to_string();
    console.note(&say!(console.locale, "done.new", path = path));
    Ok(())
}

/// The method is fitted anew at every origin, so training only finds faults in the data early.
fn train(data: &Path, model: &Path) -> Result<()> {
    let History { timeline, regions } = History::read(&Origin::Disk(data.to_owned()))?;

    write_whole(model, Existing::Replace, |out| {
        writeln!(out, "denguelab: {}", env!("CARGO_PKG_VERSION"))?;
        writeln!(out, "locations: {}", regions.len())?;
        writeln!(out, "periods: {}", timeline.periods.len())
    })
}

/// Chap joins these rows to its own by their text, so periods and locations are not touched.
fn write_samples(rows: &[Sampled], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);

    let keys = ["time_period", "location"].map(str::to_owned);
    let numbered = (0..SAMPLES).map(|number| format!("sample_{number}"));
    writer
        .write_record(keys.into_iter().chain(numbered))
        .map_err(io_error)?;

    for Sampled { request, samples } in rows {
        let keys = [request.period.clone(), request.location.clone()];
        let cells = keys.into_iter().chain(samples.iter().map(f64::to_string));
        writer.write_record(cells).map_err(io_error)?;
    }
    writer.flush()
}
