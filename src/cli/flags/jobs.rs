//! The flags that say where long work is done, none of which can change its result.

use std::path::PathBuf;

use clap::Args;

use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::msg,
    },
    cluster::{Resources, TASK_LIMIT},
};

/// The flags that say only where work is done: those that stand alone, and those with a value.
const SWITCHES: [&str; 2] = ["--slurm", "--wait"];
const VALUED: [&str; 6] = [
    "--job",
    "--tasks",
    "--partition",
    "--time",
    "--account",
    "--threads",
];

#[derive(Clone, Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Jobs")]
pub struct JobFlags {
    /// Send the work to Slurm as a job array; `denguelab jobs` follows it
    #[arg(long)]
    pub slurm: bool,
    /// Keep the inputs and the finished parts here, so that the work can be resumed
    /// [default: under output/jobs]
    #[arg(long, value_name = "DIR")]
    pub job: Option<PathBuf>,
    /// How many tasks share the work [default: 16]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=TASK_LIMIT))]
    pub tasks: Option<u64>,
    /// Wait for Slurm, and print what the command would have printed here
    #[arg(long, requires = "slurm")]
    pub wait: bool,
    #[command(flatten)]
    pub resources: ResourceFlags,
}

impl JobFlags {
    /// Whether the user asked for a job, here or on Slurm.
    pub fn is_job(&self) -> bool {
        self.slurm || self.job.is_some()
    }
}

#[derive(Clone, Debug, Args)]
#[group(skip)]
pub struct ResourceFlags {
    /// Slurm's partition
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// Slurm's time limit for each task, such as 30 or 2:00:00
    #[arg(long, value_name = "LIMIT")]
    time: Option<String>,
    /// Slurm's account
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
}

impl ResourceFlags {
    /// What to ask of Slurm, with this many cores for each task.
    pub fn resources(&self, cores: Option<u16>) -> Resources {
        Resources {
            partition: self.partition.clone(),
            time: self.time.clone(),
            account: self.account.clone(),
            cores,
        }
    }

    /// The first of the flags that was given, with its value.
    pub fn first_given(&self) -> Option<String> {
        self.resources(None).flags().into_iter().next()
    }
}

/// This process's arguments, without the flags that cannot change the result.
pub fn essential_arguments() -> Result<Vec<String>> {
    let mut words = arguments_as_text()?.into_iter();
    let mut kept = Vec::new();

    while let Some(word) = words.next() {
        // Nothing after `--` is a flag.
        if word == "--" {
            kept.push(word);
            kept.extend(words);
            break;
        }

        if VALUED.contains(&word.as_str()) {
            // The next word is its value.
            words.next();
        } else if !is_whole_flag_of_place(&word) {
            kept.push(word);
        }
    }
    Ok(kept)
}

/// Whether one word is all of such a flag, like `--slurm` or `--tasks=4`.
fn is_whole_flag_of_place(word: &str) -> bool {
    match word.split_once('=') {
        Some((flag, _)) => VALUED.contains(&flag),
        None => SWITCHES.contains(&word),
    }
}

/// The arguments after the program's name. A job stores them as JSON, so they must be UTF-8.
fn arguments_as_text() -> Result<Vec<String>> {
    let mut words = Vec::new();
    for word in std::env::args_os().skip(1) {
        let text = word.into_string().map_err(|word| {
            let place = Location::file(word.display());
            Error::input(place, msg!("error.job_name"), msg!("hint.job_name"))
        })?;
        words.push(text);
    }
    Ok(words)
}
