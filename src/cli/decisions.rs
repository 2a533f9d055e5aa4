//! `compare`, `sensitivity`, `bifurcation` and `control`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::flags::words;
use super::{args::refuse, console::Console, sweep::read_axis};
use crate::{
    analysis::{Axis, Output},
    base::{diagnostic::Result, text::msg, yaml::Place},
    study::{
        control::Control,
        levers::{self, BRANCH_POINTS},
        strategies::Contest,
        uncertainty::DRAWS,
    },
    view::{
        bullets,
        json::merged,
        scenario::{branches, control, sensitivity, strategies, warnings},
    },
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Compare {
    /// A path or a bundled name
    scenario: PathBuf,
    /// Draws from the parameters' ranges for the intervals; 0 gives none
    #[arg(long, value_name = "N", default_value_t = DRAWS, value_parser = clap::value_parser!(u64).range(..=100_000))]
    draws: u64,
}

pub fn compare(console: &Console<'_>, options: &Compare) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;
    let (scenario, locale) = (&console.scenario(&options.scenario)?, console.locale);
    let contest = console.with_progress(|progress| {
        Contest::new(scenario, options.draws, console.common.seed, progress)
    })?;
    console.show(
        || strategies::json(scenario, &contest, locale),
        || {
            let basis = crate::view::scenario::summary::provisos(scenario, locale);
            strategies::blocks(scenario, &contest, locale)
                .into_iter()
                .chain(bullets(basis))
                .collect()
        },
    )
}

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Sensitive {
    /// A path or a bundled name
    scenario: PathBuf,
    /// The result whose causes are wanted
    #[arg(long, value_parser = words::parser::<words::Output, Output>(), default_value = "r0")]
    of: Output,
    /// Find the value of this parameter at which R0 is 1
    #[arg(long, value_name = "NAME")]
    threshold: Option<String>,
    /// Base samples for the Sobol indices and PRCC; 0 gives none [default: 1024 for r0, else 4096]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=65_536))]
    samples: Option<u32>,
}

pub fn sensitivity(console: &Console<'_>, options: &Sensitive) -> Result<()> {
    refuse(
        "--strategy",
        console.common.strategy.is_some() && options.of == Output::R0,
    )?;
    let (scenario, locale) = (&console.scenario(&options.scenario)?, console.locale);
    let asked = options
        .threshold
        .as_deref()
        .map(|name| scenario.find_parameter(name, &Place::Flag("--threshold".to_owned())))
        .transpose()?;
    let question = levers::Question {
        output: options.of,
        threshold_of: asked,
        samples: options.samples.map(|samples| samples as usize),
        seed: console.common.seed,
    };
    let levers::Causes {
        analysis,
        sensitivity: found,
        tippings,
        threshold,
    } = console.with_progress(|progress| levers::Causes::new(scenario, question, progress))?;
    let as_json = || {
        merged(
            sensitivity::json(scenario, &analysis, &found, &tippings, locale),
            json!({"threshold": threshold}),
        )
    };
    let remarks = bullets(warnings(scenario, &analysis, locale))
        .into_iter()
        .collect();
    console.show(as_json, || {
        [
            sensitivity::tippings(scenario, &analysis, &tippings, locale),
            sensitivity::blocks(scenario, &found, locale),
            remarks,
        ]
        .concat()
    })
}

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Branches {
    /// A path or a bundled name
    scenario: PathBuf,
    /// The parameter to follow; give two for a map of R0
    #[arg(long, required = true, value_name = "NAME[=LOW:HIGH[:COUNT]]")]
    vary: Vec<String>,
}

pub fn bifurcation(console: &Console<'_>, options: &Branches) -> Result<()> {
    const MOST_VALUES: u64 = 2000;
    refuse("--strategy", console.common.strategy.is_some())?;
    let (scenario, locale) = (&console.scenario(&options.scenario)?, console.locale);
    let explorer = levers::Explorer::new(scenario)?;
    console.with_progress(|progress| {
        let usual =
            |parameter: usize| Some(explorer.axis_around(&explorer.tipping(parameter, progress)));
        let axes: Vec<Axis> = options
            .vary
            .iter()
            .map(|text| read_axis(scenario, text, BRANCH_POINTS, usual))
            .collect::<Result<_>>()?;
        let is_usable =
            |axis: &Axis| (2..=MOST_VALUES).contains(&axis.count) && axis.range[0] < axis.range[1];
        match axes[..] {
            [axis] if is_usable(&axis) => {
                let found = explorer.bifurcation(axis, progress)?;
                console.show(
                    || branches::diagram_json(scenario, &found, locale),
                    || branches::diagram(scenario, &found, locale),
                )
            }
            [first, second]
                if axes.iter().all(is_usable) && first.parameter != second.parameter =>
            {
                let map = explorer.map(first, second, progress)?;
                console.show(
                    || branches::map_json(scenario, &map, locale),
                    || vec![branches::map_table(scenario, &map, locale)],
                )
            }
            _ => Err(Place::Flag("--vary".to_owned()).error(
                msg!("error.axes", limit = MOST_VALUES as usize),
                msg!("hint.vary"),
            )),
        }
    })
}

pub fn control(console: &Console<'_>, argument: &Path) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;
    let (scenario, locale) = (&console.scenario(argument)?, console.locale);
    let found = console.with_progress(|progress| Control::new(scenario, progress))?;
    control::warnings(scenario, &found, locale)
        .iter()
        .filter(|_| console.common.json)
        .for_each(|warning| console.warn(warning));
    console.show(
        || control::json(scenario, &found, locale),
        || control::blocks(scenario, &found, locale),
    )
}
