//! `jobs`: following, cancelling, resuming and collecting work that is kept in a folder.

mod find;
mod status;

use std::path::{Path, PathBuf};

use find::find;
use status::status;

use super::{
    common::refuse,
    console::Console,
    duty::Duty,
    flags::ResourceFlags,
    output::OutputFlag,
    send::{claim, claimed_by_another, require_whole, send, send_and_wait},
};
use crate::{
    base::{diagnostic::Result, files::unwritable, text::say},
    cluster::{Claim, Job},
    view::{Block, json::jobs::CancelledJson},
};

#[derive(Debug, clap::Subcommand)]
pub enum Action {
    /// Show how far each job has come (the default)
    Status {
        /// A job's name or folder [default: all under output/jobs]
        job: Option<PathBuf>,
    },
    /// Stop a job's tasks, and keep the parts that are finished
    Cancel(Chosen),
    /// Do what is missing, where the job ran before
    Resume(Resume),
    /// Print or write the result, as the command would have
    Collect {
        #[command(flatten)]
        chosen: Chosen,
        #[command(flatten)]
        output: OutputFlag,
    },
    /// Does one task's parts, when Slurm starts it
    #[command(hide = true)]
    Task { job: PathBuf, task: u32 },
}

#[derive(Debug, clap::Args)]
pub struct Chosen {
    /// A job's name or folder [default: the only one under output/jobs]
    job: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub struct Resume {
    #[command(flatten)]
    chosen: Chosen,
    /// Wait for Slurm, and print the result
    #[arg(long)]
    wait: bool,
    /// Do it on this machine, and print the result
    #[arg(long, conflicts_with_all = ["slurm", "partition", "time", "account"])]
    local: bool,
    /// Send it to Slurm
    #[arg(long)]
    slurm: bool,
    #[command(flatten)]
    resources: ResourceFlags,
}

/// A job whose own command is to be run again, since only that can make and show its parts.
pub struct Replay {
    pub job: Job,
    pub duty: Duty,
    /// The file to write in place of the one that the job's command names.
    pub output: Option<PathBuf>,
    /// Keeps other processes off the job until the replay is over.
    _claim: Option<Claim>,
}

impl Replay {
    /// A replay that needs no claim: a task of Slurm's, or one that finds every part made.
    fn unclaimed(job: Job, duty: Duty) -> Self {
        Self {
            job,
            duty,
            output: None,
            _claim: None,
        }
    }
}

/// Carries out the action, up to the point at which the job's own command has to take over.
pub fn run(console: &Console<'_>, action: Option<&Action>) -> Result<Option<Replay>> {
    console.common.refuse_scenario_flags()?;

    match action {
        None => status(console, None)?,
        Some(Action::Status { job }) => status(console, job.as_deref())?,
        Some(Action::Cancel(chosen)) => cancel(console, chosen)?,
        Some(Action::Resume(options)) => return resume(console, options),
        Some(Action::Collect { chosen, output }) => {
            return collect(console, chosen, output.path()).map(Some);
        }
        Some(Action::Task { job, task }) => return start_task(job, u64::from(*task)).map(Some),
    }
    Ok(None)
}

/// Stops Slurm's tasks. A process of this machine cannot be stopped from here.
fn cancel(console: &Console<'_>, chosen: &Chosen) -> Result<()> {
    let job = find(chosen.job.as_deref())?;
    let tasks = job.cancel()?;
    if job.is_claimed() {
        return Err(claimed_by_another(&job));
    }

    let locale = console.locale;
    let news = say!(locale, "job.cancelled", tasks = tasks, job = job.argument());
    console.show(
        || CancelledJson {
            name: job.name(),
            cancelled: tasks,
        },
        || vec![Block::Paragraph(news)],
    )
}

/// Has the missing parts made: where the flags say, or else where the job ran before.
fn resume(console: &Console<'_>, options: &Resume) -> Result<Option<Replay>> {
    let job = find(options.chosen.job.as_deref())?;

    let is_for_slurm = options.slurm || (!options.local && !job.submissions()?.is_empty());
    if !is_for_slurm {
        if let Some(flag) = options.resources.first_given() {
            refuse(&flag, true)?;
        }
        return Ok(Some(Replay {
            _claim: Some(claim(&job)?),
            job,
            duty: Duty::Finish,
            output: None,
        }));
    }

    if options.wait {
        send_and_wait(console, &job, &options.resources)?;
        Ok(Some(Replay::unclaimed(job, Duty::Finish)))
    } else {
        send(console, &job, &options.resources)?;
        Ok(None)
    }
}

/// Has the result of a finished job shown.
fn collect(console: &Console<'_>, chosen: &Chosen, output: Option<&Path>) -> Result<Replay> {
    let job = find(chosen.job.as_deref())?;

    // The parts hold the rows in the form that the job's command asked for.
    let holds_json = job.plan.arguments.iter().any(|word| word == "--json");
    refuse("--json", console.common.json && !holds_json)?;

    require_whole(&job)?;

    // The replay moves to the folder in which the job was made.
    let absolute = |path| std::path::absolute(path).map_err(|error| unwritable(path, &error));
    Ok(Replay {
        output: output.map(absolute).transpose()?,
        ..Replay::unclaimed(job, Duty::Finish)
    })
}

/// Has one task's parts made.
fn start_task(folder: &Path, task: u64) -> Result<Replay> {
    let job = Job::open(folder)?;
    refuse(&task.to_string(), task >= job.plan.tasks)?;
    Ok(Replay::unclaimed(job, Duty::Task(task)))
}
