//! `report`.

use std::{
    collections::HashSet,
    ops::Range,
    path::{Path, PathBuf},
};

use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::flags::{EstimateFlags, ReadingFlags, SignalFlags};
use super::{
    args::refuse,
    console::{Console, all_errors},
    divided::{self, Divisible},
    scenarios::expand,
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result, Worded},
        files::{Existing, Origin, is_folder, write_whole},
        progress::Progress,
        text::{Locale, inert, msg},
    },
    cases, report, scenario,
    study::{Dossier, Effort, Situation},
    surveillance::rules,
    view,
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Scenarios, case files, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The PDF to write, or the folder for several [default: output/NAME-LANG.pdf]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Page one alone
    #[arg(long)]
    brief: bool,
    /// One report on all the case files together, such as one file a year
    #[arg(long)]
    join: bool,
    /// How many stochastic runs a scenario's report makes [default: as many as a moment allows]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=1_000_000_000))]
    runs: Option<u64>,
    #[command(flatten)]
    style: report::Options,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    criteria: SignalFlags,
    #[command(flatten)]
    assumptions: EstimateFlags,
    #[command(flatten)]
    pub division: divided::Options,
}

fn is_case_file(input: &Path) -> bool {
    let file = Origin::Disk(input.to_owned());
    cases::is_case_file(&file) || file.has_extension(&["txt"])
}

fn target(input: &Path, options: &Options, console: &Console<'_>, is_alone: bool) -> PathBuf {
    let origin = if is_case_file(input) {
        cases::find(input)
    } else {
        Origin::Disk(input.to_owned())
    };
    let default = report::default_path(&origin, console.locale.lang);
    match &options.output {
        Some(path) if is_alone && !path.is_dir() && !path.to_string_lossy().ends_with('/') => {
            path.clone()
        }
        Some(folder) => folder.join(default.file_name().unwrap_or_default()),
        None => default,
    }
}

struct Reports<'a> {
    console: &'a Console<'a>,
    options: &'a Options,
    /// Each input, and where its PDF goes.
    orders: Vec<(PathBuf, Result<PathBuf>)>,
}

#[derive(Serialize, Deserialize)]
struct Typeset {
    /// What was said on standard error.
    notes: Vec<String>,
    /// In base 64.
    pdf: Result<String, Worded>,
}

impl Reports<'_> {
    fn typeset(&self, console: &Console<'_>, input: &Path) -> Result<Vec<u8>> {
        let (options, progress, locale) = (
            self.options,
            Progress::default(),
            Locale::print(console.locale.lang),
        );
        let mut document = if is_case_file(input) {
            let data = super::cases::read(
                console,
                &if options.join {
                    options.inputs.clone()
                } else {
                    vec![input.to_owned()]
                },
                &options.reading.options(),
            )?;
            view::cases::document(
                &Situation::new(
                    data,
                    &options.assumptions.assumptions(),
                    &options.criteria.criteria(),
                    &progress,
                )?,
                locale,
            )
        } else {
            let effort = Effort {
                seed: console.common.seed,
                runs: options.runs,
            };
            view::scenario::document(
                &Dossier::new(console.scenario(input)?, effort, &progress)?,
                locale,
            )
        };
        if options.brief {
            document.body.clear();
        }
        let (pdf, warning) = report::typeset(&document, locale.lang, &options.style, &progress)?;
        warning
            .iter()
            .for_each(|warning| console.warn(&console.locale.say(warning)));
        Ok(pdf)
    }

    fn save(&self, typeset: Typeset, path: &Result<PathBuf>) -> Result<String> {
        typeset
            .notes
            .iter()
            .for_each(|line| self.console.note(line));
        let (path, pdf) = (path.clone()?, typeset.pdf.map_err(Worded::into_error)?);
        write_whole(&path, Existing::Replace, |out| {
            out.write_all(&BASE64_STANDARD.decode(pdf).map_err(std::io::Error::other)?)
        })?;
        Ok(path.display().to_string())
    }
}

impl Divisible for Reports<'_> {
    type Part = Vec<Typeset>;
    const NAME: &'static str = "report";
    const AT_ONCE: u64 = 64;

    fn units(&self) -> u64 {
        self.orders.len() as u64
    }

    fn look_at_inputs(&self) -> Result<()> {
        for input in expand(&self.options.inputs, inputs_in)? {
            if is_case_file(&input) {
                cases::find(&input).exists();
            } else if let (Ok(scenario), _) =
                self.console.holding(|console| console.scenario(&input))
            {
                scenario.data.inspect(|data| _ = data.file.exists());
            }
        }
        for chosen in [None, self.options.criteria.criteria().rules.as_deref()] {
            rules::origin(chosen).exists();
        }
        report::look_at_inputs(&self.options.style)
    }

    fn compute(&self, units: Range<u64>, progress: &Progress) -> Result<Vec<Typeset>> {
        let one = |(input, path): &(PathBuf, Result<PathBuf>)| {
            let (pdf, notes) = self
                .console
                .holding(|console| path.clone().and_then(|_| self.typeset(console, input)));
            progress.advance(1);
            Typeset {
                notes,
                pdf: pdf
                    .map(|pdf| BASE64_STANDARD.encode(pdf))
                    .map_err(|error| Worded::new(&error, self.console.locale)),
            }
        };
        Ok(self.orders[units.start as usize..units.end as usize]
            .par_iter()
            .map(one)
            .collect())
    }

    fn present(&self, parts: &mut dyn Iterator<Item = Result<Vec<Typeset>>>) -> Result<()> {
        let (console, mut results) = (self.console, Vec::new());
        for part in parts {
            let orders = &self.orders[results.len()..];
            results.extend(
                part?
                    .into_iter()
                    .zip(orders)
                    .map(|(typeset, (_, path))| self.save(typeset, path)),
            );
        }
        let written: Vec<&String> = results.iter().flatten().collect();
        console.print(&if console.common.json {
            format!("{:#}\n", json!({"reports": written}))
        } else {
            written.iter().map(|path| inert(path) + "\n").collect()
        })?;
        all_errors(console, results.into_iter().filter_map(Result::err))
    }
}

fn inputs_in(folder: &Origin) -> Result<Vec<Origin>> {
    Ok([
        scenario::in_folder(folder)?,
        super::cases::in_folder(folder)?,
    ]
    .concat())
}

pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    let mut inputs = expand(&options.inputs, inputs_in)?;
    refuse(
        "--join",
        options.join && !inputs.iter().all(|input| is_case_file(input)),
    )?;
    options
        .reading
        .options()
        .words()
        .first()
        .map_or(Ok(()), |flag| {
            refuse(flag, !inputs.iter().any(|input| is_case_file(input)))
        })?;
    inputs.truncate(if options.join { 1 } else { usize::MAX });
    let (is_alone, mut taken) = (
        options.join || (inputs.len() == 1 && !is_folder(&options.inputs[0])),
        HashSet::new(),
    );
    let order = |input: PathBuf| {
        let path = target(&input, options, console, is_alone);
        let clash = |message| {
            Err(Error::input(
                Location::file(input.display()),
                message,
                msg!("hint.report_clash"),
            ))
        };
        let path = match () {
            () if path.exists()
                && std::fs::canonicalize(&path).ok() == std::fs::canonicalize(&input).ok() =>
            {
                clash(msg!("error.report_over_input"))
            }
            () if !taken.insert(path.clone()) => clash(msg!(
                "error.report_clash",
                path = path.display().to_string()
            )),
            () => Ok(path),
        };
        (input, path)
    };
    divided::run(
        console,
        &options.division,
        &Reports {
            console,
            options,
            orders: inputs.into_iter().map(order).collect(),
        },
    )
}
