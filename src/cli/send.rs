//! Handing a job to Slurm or to this process, and telling the user so.

use super::{console::Console, flags::ResourceFlags};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{msg, say},
    },
    cluster::{Claim, Job, Submission},
    view::{Block, json::jobs::SentJson},
};

/// Sends what is missing to Slurm, and says how to get the result later.
pub fn send(console: &Console<'_>, job: &Job, resources: &ResourceFlags) -> Result<()> {
    let sent = submit(console, job, resources)?;
    let sent = sent.as_ref();

    console.show(
        || SentJson {
            name: job.name(),
            folder: job.folder.to_string_lossy().into_owned(),
            slurm_id: sent.map(|sent| sent.id),
            submitted: sent.map_or(0, |sent| sent.tasks.len()),
        },
        || {
            let advice = say!(console.locale, "job.next_collect", job = job.argument());
            vec![
                Block::Paragraph(news(console, job, sent)),
                Block::Paragraph(advice),
            ]
        },
    )
}

/// Sends what is missing to Slurm and waits for it. Fails unless every part is then there.
pub fn send_and_wait(console: &Console<'_>, job: &Job, resources: &ResourceFlags) -> Result<()> {
    let sent = submit(console, job, resources)?;
    console.note(&news(console, job, sent.as_ref()));

    console.with_progress(|progress| job.wait(progress))?;
    require_whole(job)
}

fn submit(console: &Console<'_>, job: &Job, flags: &ResourceFlags) -> Result<Option<Submission>> {
    job.check_inputs()?;
    job.submit(flags.resources(console.common.threads))
}

/// Says what was sent, if anything.
fn news(console: &Console<'_>, job: &Job, sent: Option<&Submission>) -> String {
    let Some(sent) = sent else {
        return say!(console.locale, "job.nothing_to_send", job = job.argument());
    };

    say!(
        console.locale,
        "job.sent",
        job = job.argument(),
        tasks = sent.tasks.len(),
        id = sent.id.to_string()
    )
}

/// Claims a job for this process. Fails if another one is working on it.
pub fn claim(job: &Job) -> Result<Claim> {
    job.claim()?.ok_or_else(|| claimed_by_another(job))
}

/// The error for a job on which another process of this machine is working.
pub fn claimed_by_another(job: &Job) -> Error {
    Error::System(msg!("error.job_claimed", job = job.argument()))
}

/// Fails if any part is missing, and says whether it is worth waiting for.
pub fn require_whole(job: &Job) -> Result<()> {
    let missing = job.missing().len();
    if missing == 0 {
        return Ok(());
    }

    let all = job.plan.part_count() as usize;
    if job.is_under_way() {
        return Err(Error::System(msg!(
            "error.job_under_way",
            missing = missing,
            all = all,
            job = job.argument()
        )));
    }

    // Only Slurm's tasks leave logs.
    let folder = job.logs();
    let logs = if folder.exists() {
        msg!("job.logs", folder = folder.display().to_string())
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
