//! `jobs`.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use clap::Parser;
use serde_json::{Value, json};

use super::{
    args::{Arguments, Command, refuse},
    console::Console,
    divided::Duty,
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::{Message, excerpt, listing, msg, say},
    },
    cluster::{
        HOME, Job, altered,
        slurm::{Activity, Resources},
    },
    view::{Block, Table},
};

#[derive(Debug, clap::Args)]
pub struct Chosen {
    /// A job's name or folder [default: the only one under output/jobs]
    job: Option<PathBuf>,
}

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
    Resume {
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
        resources: Resources,
    },
    /// Print or write the result, as the command would have
    Collect(Chosen),
    /// Does one task's parts, when Slurm starts it
    #[command(hide = true)]
    Task { job: PathBuf, task: u32 },
}

fn all() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = fs::read_dir(HOME)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(|folder| Job::is_at(folder))
        .collect();
    folders.sort();
    folders
}

fn find(name: Option<&Path>) -> Result<Job> {
    let folders = all();
    let candidates = name.map_or(folders.clone(), |name| {
        [name.to_owned(), Path::new(HOME).join(name)]
            .into_iter()
            .find(|folder| Job::is_at(folder))
            .into_iter()
            .collect()
    });
    if let [folder] = &candidates[..] {
        return Job::open(folder);
    }
    let names = folders
        .iter()
        .filter_map(|folder| folder.file_name()?.to_str());
    let hint = if folders.is_empty() {
        msg!("hint.job")
    } else {
        msg!("hint.choices", choices = listing(names))
    };
    let message = if candidates.is_empty() {
        msg!("error.no_such_job")
    } else {
        msg!("error.which_job")
    };
    Err(Error::input(
        Location::file(name.unwrap_or(Path::new(HOME)).display()),
        message,
        hint,
    ))
}

pub fn claim(job: &Job) -> Result<File> {
    job.claim()?
        .ok_or_else(|| Error::System(msg!("error.job_claimed", job = job.argument())))
}

struct Standing {
    job: Job,
    missing: usize,
    /// `None` when Slurm does not answer.
    activities: Option<Vec<Activity>>,
}

impl Standing {
    fn of(console: &Console<'_>, job: Job) -> Self {
        let active = job.active().inspect_err(|error| {
            error
                .render(console.locale)
                .iter()
                .for_each(|line| console.warn(line))
        });
        let activities = active.ok().map(|active| {
            active
                .into_values()
                .chain(job.is_claimed().then_some(Activity::Running))
                .collect()
        });
        Self {
            missing: job.missing().len(),
            activities,
            job,
        }
    }

    fn count(&self, activity: Activity) -> usize {
        self.activities
            .iter()
            .flatten()
            .filter(|found| **found == activity)
            .count()
    }

    /// Its name in JSON, its word, and what to do next.
    fn state(&self) -> (&'static str, &'static str, Option<Message>) {
        let job = self.job.argument();
        match &self.activities {
            _ if self.missing == 0 => (
                "complete",
                "job.complete",
                Some(msg!("job.next_collect", job = job)),
            ),
            None => ("unknown", "job.unknown", None),
            Some(_) if self.count(Activity::Running) > 0 => ("running", "job.running", None),
            Some(_) if self.count(Activity::Queued) > 0 => ("queued", "job.queued", None),
            Some(_) => (
                "incomplete",
                "job.incomplete",
                Some(msg!("job.next_resume", job = job)),
            ),
        }
    }

    fn json(&self) -> Value {
        let (job, parts) = (&self.job, self.job.plan.parts().end as usize);
        json!({
            "name": job.name(), "folder": job.folder.to_string_lossy(), "arguments": job.plan.arguments, "state": self.state().0,
            "tasks": job.plan.tasks, "parts": parts, "done": parts - self.missing, "missing": self.missing,
            "running": self.count(Activity::Running), "queued": self.count(Activity::Queued),
            "slurm_ids": job.submissions().unwrap_or_default().iter().map(|submission| submission.id).collect::<Vec<_>>(),
        })
    }
}

fn status(console: &Console<'_>, name: Option<&Path>) -> Result<()> {
    let open = |folder: &PathBuf| {
        Job::open(folder)
            .inspect_err(|error| console.error(error))
            .ok()
    };
    let jobs = if name.is_some() {
        vec![find(name)?]
    } else {
        all().iter().filter_map(open).collect()
    };
    let (standings, locale): (Vec<Standing>, _) = (
        jobs.into_iter()
            .map(|job| Standing::of(console, job))
            .collect(),
        console.locale,
    );
    let row = |standing: &Standing| {
        let (plan, parts) = (&standing.job.plan, standing.job.plan.parts().end as usize);
        let done = say!(
            locale,
            "job.parts",
            done = parts - standing.missing,
            all = parts
        );
        [
            standing.job.name(),
            locale.word(standing.state().1),
            done,
            excerpt(&shell_words::join(&plan.arguments), 120),
        ]
    };
    let table = Table::new(String::new()).words(
        locale,
        &[
            "column.name",
            "column.status",
            "column.parts",
            "column.command",
        ],
    );
    let first = if standings.is_empty() {
        Block::Paragraph(say!(locale, "job.none", folder = HOME))
    } else {
        table.rows(standings.iter().map(row))
    };
    let advice = standings
        .iter()
        .filter_map(|standing| Some(Block::Paragraph(locale.say(&standing.state().2?))));
    console.show(
        || json!({"jobs": standings.iter().map(Standing::json).collect::<Vec<_>>()}),
        || [first].into_iter().chain(advice).collect(),
    )
}

fn require_whole(job: &Job) -> Result<()> {
    let (missing, all, logs) = (
        job.missing().len(),
        job.plan.parts().end as usize,
        job.folder.join("logs"),
    );
    match missing {
        0 => Ok(()),
        _ if job.is_claimed() || job.active().is_ok_and(|active| !active.is_empty()) => {
            Err(Error::System(msg!(
                "error.job_under_way",
                missing = missing,
                all = all,
                job = job.argument()
            )))
        }
        _ => {
            let logs = if logs.exists() {
                msg!("job.logs", folder = logs.display().to_string())
            } else {
                msg!("job.no_logs")
            };
            Err(Error::System(msg!(
                "error.job_incomplete",
                missing = missing,
                all = all,
                job = job.argument(),
                logs = logs
            )))
        }
    }
}

/// Sends what is missing to Slurm. True once it has waited and every part is there.
pub fn send(console: &Console<'_>, job: &Job, resources: &Resources, wait: bool) -> Result<bool> {
    job.check_inputs()?;
    let submission = job.submit(Resources {
        cores: console.common.threads,
        ..resources.clone()
    })?;
    let (id, tasks) = submission.map_or((None, 0), |submission| {
        (Some(submission.id), submission.tasks.len())
    });
    let (locale, name) = (console.locale, job.argument());
    let news = id.map_or(say!(locale, "job.nothing_to_send", job = &name), |id| {
        say!(
            locale,
            "job.sent",
            job = &name,
            tasks = tasks,
            id = id.to_string()
        )
    });
    if !wait {
        let json = || json!({"name": job.name(), "folder": job.folder.to_string_lossy(), "slurm_id": id, "submitted": tasks});
        return console
            .show(json, || {
                [news, say!(locale, "job.next_collect", job = &name)]
                    .map(Block::Paragraph)
                    .into()
            })
            .map(|()| false);
    }
    console.note(&news);
    console.with_progress(|progress| job.wait(progress))?;
    require_whole(job).map(|()| true)
}

/// Runs the job's own command again, on its frozen inputs.
fn replay(mut job: Job, duty: Duty) -> Result<()> {
    let words = ["denguelab"]
        .into_iter()
        .chain(job.plan.arguments.iter().map(String::as_str));
    let is_divisible = |arguments: &Arguments| {
        arguments
            .command
            .as_ref()
            .and_then(Command::division)
            .is_some()
    };
    let arguments = Arguments::try_parse_from(words).ok().filter(is_divisible);
    let arguments = arguments.ok_or_else(|| altered(job.name().as_ref()))?;
    job.enter()?;
    super::dispatch(
        &arguments,
        &Console {
            duty: Some((&job, duty)),
            ..Console::new(&arguments.common)
        },
    )
}

pub fn run(console: &Console<'_>, action: Option<&Action>) -> Result<()> {
    console.common.refuse_scenario_flags()?;
    match action {
        None => status(console, None),
        Some(Action::Status { job }) => status(console, job.as_deref()),
        Some(Action::Cancel(chosen)) => {
            let job = find(chosen.job.as_deref())?;
            let tasks = job.cancel()?;
            if job.is_claimed() {
                return Err(Error::System(msg!(
                    "error.job_claimed",
                    job = job.argument()
                )));
            }
            let news = say!(
                console.locale,
                "job.cancelled",
                tasks = tasks,
                job = job.argument()
            );
            console.show(
                || json!({"name": job.name(), "cancelled": tasks}),
                || vec![Block::Paragraph(news)],
            )
        }
        Some(Action::Resume {
            chosen,
            wait,
            local,
            slurm,
            resources,
        }) => {
            let job = find(chosen.job.as_deref())?;
            if *slurm || (!local && !job.submissions()?.is_empty()) {
                return if send(console, &job, resources, *wait)? {
                    replay(job, Duty::Finish)
                } else {
                    Ok(())
                };
            }
            resources
                .flags()
                .first()
                .map_or(Ok(()), |flag| refuse(flag, true))?;
            let _claim = claim(&job)?;
            replay(job, Duty::Finish)
        }
        Some(Action::Collect(chosen)) => {
            let job = find(chosen.job.as_deref())?;
            // The parts hold the rows in the form that the job's command asked for.
            refuse(
                "--json",
                console.common.json && !job.plan.arguments.iter().any(|word| word == "--json"),
            )?;
            require_whole(&job).and_then(|()| replay(job, Duty::Finish))
        }
        Some(Action::Task { job, task }) => {
            let job = Job::open(job)?;
            refuse(&task.to_string(), u64::from(*task) >= job.plan.tasks)?;
            replay(job, Duty::Task(u64::from(*task)))
        }
    }
}
