//! Work made of units that do not depend on each other, so that it can be done in parts: here, or
//! by Slurm.

use std::{ops::Range, path::Path};

use serde::{Serialize, de::DeserializeOwned};

use super::{
    common::refuse,
    console::Console,
    duty::{Assignment, Duty},
    flags::{JobFlags, essential_arguments},
    send::{claim, send, send_and_wait},
};
use crate::{
    base::{
        diagnostic::{Error, Result, Worded},
        progress::Progress,
        text::say,
    },
    cluster::{Job, Plan, altered},
};

/// How many tasks share a job, unless `--tasks` says.
const USUAL_TASKS: u64 = 16;

/// A command whose work can be cut anywhere between two units.
pub trait Divisible {
    /// The result of some consecutive units. Job folders hold it, so its JSON is a stored format.
    type Part: Serialize + DeserializeOwned;

    /// The start of a job's name.
    const NAME: &str;

    /// The most units in a part that is made and shown at once.
    const AT_ONCE: u64;

    /// From this many units on, the parts are kept until the end without being asked for.
    const LONG: u64 = u64::MAX;

    /// How many units there are.
    fn units(&self) -> u64;

    /// Looks at each file and setting that `compute` will need, so that a job can freeze it.
    fn look_at_inputs(&self) -> Result<()> {
        Ok(())
    }

    /// Makes the part that holds these units.
    fn compute(&self, units: Range<u64>, progress: &Progress) -> Result<Self::Part>;

    /// Shows the result of all the parts, in order. It must not depend on where they were cut.
    fn present(&self, parts: &mut dyn Iterator<Item = Result<Self::Part>>) -> Result<()>;
}

/// A part as a job's folder keeps it: its result, or the refusal of its input.
type Stored<W> = Result<<W as Divisible>::Part, Worded>;

/// Does the work wherever the flags say, or does this process's share of a job.
pub fn run(console: &Console<'_>, flags: &JobFlags, work: &impl Divisible) -> Result<()> {
    if let Some(assignment) = console.assignment {
        return run_assigned(console, work, assignment);
    }

    refuse_idle_flags(flags)?;
    if flags.is_job() {
        run_as_job(console, flags, work)
    } else {
        run_here(console, work)
    }
}

/// Refuses every job flag, for a use of a command that cannot be divided.
pub fn refuse_all_flags(flags: &JobFlags) -> Result<()> {
    refuse("--slurm", flags.slurm)?;
    refuse("--job", flags.job.is_some())?;
    refuse_idle_flags(flags)
}

/// Refuses Slurm's resources without Slurm, and tasks without a job.
fn refuse_idle_flags(flags: &JobFlags) -> Result<()> {
    if let Some(flag) = flags.resources.first_given() {
        refuse(&flag, !flags.slurm)?;
    }
    refuse("--tasks", flags.tasks.is_some() && !flags.is_job())
}

/// Does what `jobs` ran the command again for.
fn run_assigned(
    console: &Console<'_>,
    work: &impl Divisible,
    Assignment { job, duty, .. }: Assignment<'_>,
) -> Result<()> {
    if job.plan.units != work.units() {
        return Err(altered(Path::new(&job.name())));
    }

    match duty {
        Duty::Finish => finish(console, work, job),
        Duty::Task(task) => {
            for part in job.plan.parts_of(task) {
                if !job.has(part) {
                    // A refusal has been saved, and is shown when the job is collected.
                    let _ = make_part(console, work, job, part)?;
                }
            }
            Ok(())
        }
    }
}

/// Starts the job that the user asked for, or takes it up again.
fn run_as_job(console: &Console<'_>, flags: &JobFlags, work: &impl Divisible) -> Result<()> {
    let tasks = flags.tasks.unwrap_or(USUAL_TASKS);
    let job = start(work, tasks, flags.job.as_deref())?;

    if !flags.slurm {
        let _claim = claim(&job)?;
        finish(console, work, &job)
    } else if flags.wait {
        send_and_wait(console, &job, &flags.resources)?;
        finish(console, work, &job)
    } else {
        send(console, &job, &flags.resources)
    }
}

/// Does the work in this process, when no job was asked for.
fn run_here<W: Divisible>(console: &Console<'_>, work: &W) -> Result<()> {
    let units = work.units();

    // Long work is kept in a job until it ends. Where no folder can be kept, it is still done.
    if units >= W::LONG
        && let Ok(job) = start(work, 1, None)
        && let Ok(Some(_claim)) = job.claim()
    {
        console.note(&say!(console.locale, "job.kept", job = job.argument()));
        let result = finish(console, work, &job);

        // After a fault of the machine, the finished parts are worth resuming from.
        if !matches!(result, Err(Error::System(_))) {
            job.remove();
        }
        return result;
    }

    // Each part is made only when it is shown, so one is in memory at a time.
    let mut parts = (0..units.div_ceil(W::AT_ONCE)).map(|part| {
        let first = part * W::AT_ONCE;
        let end = units.min(first.saturating_add(W::AT_ONCE));
        compute(console, work, first..end)
    });
    work.present(&mut parts)
}

/// Makes the job's folder, with a copy of all that the work will read.
fn start<W: Divisible>(work: &W, tasks: u64, folder: Option<&Path>) -> Result<Job> {
    work.look_at_inputs()?;

    let plan = Plan::new(essential_arguments()?, work.units(), tasks, W::AT_ONCE)?;
    Job::start(plan, folder, W::NAME)
}

/// Shows a job's result, and makes each missing part when its turn comes.
fn finish<W: Divisible>(console: &Console<'_>, work: &W, job: &Job) -> Result<()> {
    let missing = job.missing();

    let mut parts = job.plan.parts().map(|part| {
        let stored: Stored<W> = if missing.binary_search(&part).is_ok() {
            make_part(console, work, job, part)?
        } else {
            job.load(part)?
        };
        stored.map_err(Worded::into_error)
    });
    work.present(&mut parts)
}

/// Makes and saves one part of a job.
///
/// A refusal of the input is a result like any other, and is kept. A fault of the machine is not.
fn make_part<W: Divisible>(
    console: &Console<'_>,
    work: &W,
    job: &Job,
    part: u64,
) -> Result<Stored<W>> {
    let stored = match compute(console, work, job.plan.units_of(part)) {
        Ok(result) => Ok(result),
        Err(error @ Error::Input(_)) => Err(Worded::new(&error, console.locale)),
        Err(error) => return Err(error),
    };

    job.save(part, &stored)?;
    Ok(stored)
}

/// Makes a part, under a bar that shows the progress of the whole work.
fn compute<W: Divisible>(console: &Console<'_>, work: &W, units: Range<u64>) -> Result<W::Part> {
    console.with_progress(|progress| {
        progress.expect(work.units());
        progress.advance(units.start);
        work.compute(units, progress)
    })
}
