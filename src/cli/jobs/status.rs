//! `jobs status`: how far each job has come.

use std::path::Path;

use super::find::find;
use crate::{
    base::{
        diagnostic::Result,
        text::{Locale, Message, excerpt, msg, say},
    },
    cli::console::Console,
    cluster::{HOME, Job, Standing, State},
    view::{
        Block, Table,
        json::jobs::{JobJson, JobsJson},
    },
};

/// The most characters of a job's command that the table shows.
const COMMAND_LENGTH: usize = 120;

/// Shows the job with this name, or else all of them.
pub fn status(console: &Console<'_>, name: Option<&Path>) -> Result<()> {
    let jobs = match name {
        Some(name) => vec![find(Some(name))?],
        None => open_all(console),
    };

    // The parts can be counted even when Slurm does not answer.
    let mut standings = Vec::new();
    for job in jobs {
        let standing = Standing::of(job);
        if let Some(error) = &standing.slurm_error {
            for line in error.render(console.locale) {
                console.warn(&line);
            }
        }
        standings.push(standing);
    }

    console.show(
        || JobsJson {
            jobs: standings.iter().map(job_json).collect(),
        },
        || blocks(&standings, console.locale),
    )
}

/// Opens every job. One that is damaged is reported, and does not hide the others.
fn open_all(console: &Console<'_>) -> Vec<Job> {
    let mut jobs = Vec::new();
    for folder in Job::folders_at_home() {
        match Job::open(&folder) {
            Ok(job) => jobs.push(job),
            Err(error) => console.error(&error),
        }
    }
    jobs
}

/// A table of the jobs, and then what to do about each.
fn blocks(standings: &[Standing], locale: Locale) -> Vec<Block> {
    if standings.is_empty() {
        return vec![Block::Paragraph(say!(locale, "job.none", folder = HOME))];
    }

    let table = Table::new(String::new())
        .words(locale, &["column.name", "column.status"])
        .words(locale, &["column.parts", "column.command"])
        .rows(standings.iter().map(|standing| row(standing, locale)));

    let mut blocks = vec![table];
    for advice in standings.iter().filter_map(next_step) {
        blocks.push(Block::Paragraph(locale.say(&advice)));
    }
    blocks
}

fn row(standing: &Standing, locale: Locale) -> Vec<String> {
    let state = match standing.state() {
        State::Complete => "job.complete",
        State::Unknown => "job.unknown",
        State::Running => "job.running",
        State::Queued => "job.queued",
        State::Incomplete => "job.incomplete",
    };
    let parts = msg!("job.parts", done = standing.done(), all = standing.parts());
    let command = shell_words::join(&standing.job.plan.arguments);

    vec![
        standing.job.name(),
        locale.word(state),
        locale.say(&parts),
        excerpt(&command, COMMAND_LENGTH),
    ]
}

/// The command to give next, unless there is only waiting to do.
fn next_step(standing: &Standing) -> Option<Message> {
    let job = standing.job.argument();
    match standing.state() {
        State::Complete => Some(msg!("job.next_collect", job = job)),
        State::Incomplete => Some(msg!("job.next_resume", job = job)),
        State::Unknown | State::Running | State::Queued => None,
    }
}

fn job_json(standing: &Standing) -> JobJson {
    let job = &standing.job;
    let submissions = job.submissions().unwrap_or_default();
    let state = match standing.state() {
        State::Complete => "complete",
        State::Unknown => "unknown",
        State::Running => "running",
        State::Queued => "queued",
        State::Incomplete => "incomplete",
    };

    JobJson {
        name: job.name(),
        folder: job.folder.to_string_lossy().into_owned(),
        arguments: job.plan.arguments.clone(),
        state,
        tasks: job.plan.tasks,
        parts: standing.parts(),
        done: standing.done(),
        missing: standing.missing,
        running: standing.running,
        queued: standing.queued,
        slurm_ids: submissions.iter().map(|sent| sent.id).collect(),
    }
}
