//! Work made of units that do not depend on each other, so that it can be done in parts: here, or by Slurm.

use std::{ops::Range, path::PathBuf};

use serde::{Serialize, de::DeserializeOwned};

use super::{args::refuse, console::Console, jobs};
use crate::{
    base::{
        diagnostic::{Error, Location, Result, Worded},
        progress::Progress,
        text::{msg, say},
    },
    cluster::{
        Job, Plan, altered,
        slurm::{Resources, TASK_LIMIT},
    },
};

const USUAL_TASKS: u64 = 16;

pub trait Divisible {
    /// Job folders hold it, so its JSON is a stored format.
    type Part: Serialize + DeserializeOwned;
    /// The start of a job's name.
    const NAME: &str;
    /// The most units in a part that is made and shown at once.
    const AT_ONCE: u64;
    /// From this many units on, the parts are kept until the end without being asked for.
    const LONG: u64 = u64::MAX;

    fn units(&self) -> u64;
    /// Looks at each file and setting that `compute` will need, so that a job can freeze it.
    fn look_at_inputs(&self) -> Result<()> {
        Ok(())
    }
    fn compute(&self, units: Range<u64>, progress: &Progress) -> Result<Self::Part>;
    /// Shows the result of all the parts, in order. It must not depend on where they were cut.
    fn present(&self, parts: &mut dyn Iterator<Item = Result<Self::Part>>) -> Result<()>;
}

#[derive(Clone, Debug, Default, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Jobs")]
pub struct Options {
    /// Send the work to Slurm as a job array; `denguelab jobs` follows it
    #[arg(long)]
    slurm: bool,
    /// Keep the inputs and the finished parts here, so that the work can be resumed [default: under output/jobs]
    #[arg(long, value_name = "DIR")]
    job: Option<PathBuf>,
    /// How many tasks share the work [default: 16]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=TASK_LIMIT))]
    tasks: Option<u64>,
    /// Wait for Slurm, and print what the command would have printed here
    #[arg(long, requires = "slurm")]
    wait: bool,
    #[command(flatten)]
    resources: Resources,
}

impl Options {
    pub fn is_job(&self) -> bool {
        self.slurm || self.job.is_some()
    }

    pub fn check(&self) -> Result<()> {
        self.resources
            .flags()
            .first()
            .map_or(Ok(()), |flag| refuse(flag, !self.slurm))?;
        refuse("--tasks", self.tasks.is_some() && !self.is_job())
    }

    /// For a use of a command that cannot be divided.
    pub fn refuse(&self) -> Result<()> {
        refuse("--slurm", self.slurm)
            .and(refuse("--job", self.job.is_some()))
            .and(self.check())
    }
}

/// What a command does when `jobs` runs it again from a job's folder.
#[derive(Clone, Copy)]
pub enum Duty {
    Task(u64),
    /// Make the missing parts, and show the result.
    Finish,
}

/// This process's arguments without the flags that cannot change the result.
fn essential_arguments() -> Result<Vec<String>> {
    const SWITCHES: [&str; 2] = ["--slurm", "--wait"];
    const VALUED: [&str; 6] = [
        "--job",
        "--tasks",
        "--partition",
        "--time",
        "--account",
        "--threads",
    ];
    let unreadable = |word: std::ffi::OsString| {
        Error::input(
            Location::file(word.display()),
            msg!("error.job_name"),
            msg!("hint.job_name"),
        )
    };
    let words: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|word| word.into_string().map_err(unreadable))
        .collect::<Result<_>>()?;
    let (mut words, mut kept) = (words.into_iter(), Vec::new());
    while let Some(word) = words.next() {
        match word.split_once('=') {
            _ if word == "--" => kept.extend([word].into_iter().chain(words.by_ref())),
            Some((flag, _)) if VALUED.contains(&flag) => {}
            None if VALUED.contains(&word.as_str()) => drop(words.next()),
            None if SWITCHES.contains(&word.as_str()) => {}
            _ => kept.push(word),
        }
    }
    Ok(kept)
}

fn compute<W: Divisible>(console: &Console<'_>, work: &W, units: Range<u64>) -> Result<W::Part> {
    console.with_progress(|progress| {
        progress.expect(work.units());
        progress.advance(units.start);
        work.compute(units, progress)
    })
}

/// A refusal of the input is a result like any other, and is kept. A fault of the machine is not.
fn make<W: Divisible>(
    console: &Console<'_>,
    work: &W,
    job: &Job,
    part: u64,
) -> Result<Result<W::Part, Worded>> {
    let result = match compute(console, work, job.plan.units_of(part)) {
        Err(error @ Error::Input(_)) => Err(Worded::new(&error, console.locale)),
        other => Ok(other?),
    };
    job.save(part, &result).map(|()| result)
}

fn finish<W: Divisible>(console: &Console<'_>, work: &W, job: &Job) -> Result<()> {
    let missing = job.missing();
    let part = |part: u64| {
        if missing.binary_search(&part).is_ok() {
            make(console, work, job, part)
        } else {
            job.load(part)
        }
    };
    work.present(
        &mut job
            .plan
            .parts()
            .map(|number| part(number)?.map_err(Worded::into_error)),
    )
}

fn start<W: Divisible>(work: &W, options: &Options, tasks: u64) -> Result<Job> {
    work.look_at_inputs()?;
    Job::start(
        Plan::new(
            essential_arguments()?,
            work.units(),
            options.tasks.unwrap_or(tasks),
            W::AT_ONCE,
        )?,
        options.job.as_deref(),
        W::NAME,
    )
}

pub fn run<W: Divisible>(console: &Console<'_>, options: &Options, work: &W) -> Result<()> {
    match console.duty {
        Some((job, _)) if job.plan.units != work.units() => {
            return Err(altered(job.name().as_ref()));
        }
        Some((job, Duty::Task(task))) => {
            return job
                .plan
                .parts_of(task)
                .filter(|part| !job.has(*part))
                .try_for_each(|part| make(console, work, job, part).map(drop));
        }
        Some((job, Duty::Finish)) => return finish(console, work, job),
        None => options.check()?,
    }
    if options.is_job() {
        let job = &start(work, options, USUAL_TASKS)?;
        if !options.slurm {
            let _claim = jobs::claim(job)?;
            return finish(console, work, job);
        }
        let is_finished = jobs::send(console, job, &options.resources, options.wait)?;
        return if is_finished {
            finish(console, work, job)
        } else {
            Ok(())
        };
    }
    // Where no folder can be kept, long work is still done.
    let kept = (work.units() >= W::LONG)
        .then(|| start(work, options, 1).ok())
        .flatten();
    if let Some((Ok(Some(_claim)), job)) = kept.map(|job| (job.claim(), job)) {
        console.note(&say!(console.locale, "job.kept", job = job.argument()));
        let result = finish(console, work, &job);
        if !matches!(result, Err(Error::System(_))) {
            job.remove();
        }
        return result;
    }
    let (units, starts) = (
        work.units(),
        (0..work.units().div_ceil(W::AT_ONCE)).map(|index| index * W::AT_ONCE),
    );
    work.present(&mut starts.map(|first| {
        compute(
            console,
            work,
            first..units.min(first.saturating_add(W::AT_ONCE)),
        )
    }))
}
