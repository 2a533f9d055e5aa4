//! The commands that help to decide: `compare`, `sensitivity`, `bifurcation` and `control`.

use std::path::PathBuf;

use super::{
    axis::read_axis,
    common::refuse,
    console::Console,
    flags::ScenarioArgument,
    flags::words,
    output::{FIGURES_AND_TABLES, Output, OutputFlag},
    saving::Target,
};
use crate::{
    analysis::{self, Axis},
    base::{diagnostic::Result, progress::Progress, text::msg, yaml::Place},
    scenario::Scenario,
    study::{
        control::Control,
        decision::Decision,
        levers::{BRANCH_POINTS, Causes, Explorer, Question},
        strategies::Contest,
        uncertainty::DRAWS,
    },
    view::{
        cases::reading,
        decision,
        json::{
            bifurcation::{BifurcationJson, MapJson},
            compare::CompareJson,
            control::ControlJson,
            decision::DecisionJson,
            sensitivity::SensitivityJson,
        },
        plots,
        scenario::{branches, control, sensitivity, strategies},
    },
};

/// The most values along an axis of `bifurcation`.
const MOST_VALUES: u64 = 2000;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Compare {
    /// Draws from the parameters' ranges for the intervals; 0 gives none [default: 200, or 1000 from "now"]
    #[arg(
        long,
        value_name = "N",
        value_parser = clap::value_parser!(u64).range(..=100_000)
    )]
    draws: Option<u64>,
    /// With case data and strategies from "now": write the fitted scenario to this file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Replace that file if it exists
    #[arg(long, requires = "save")]
    force: bool,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

/// Ranks a scenario's strategies against doing nothing.
pub fn compare(console: &Console<'_>, options: &Compare) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;
    let scenario = &console.scenario(&options.scenario)?;
    let output = Output::of_scenario(console, options.output.path(), FIGURES_AND_TABLES, scenario)?;

    if Decision::is_called_for(scenario) {
        return decide(console, scenario, options, &output);
    }
    refuse("--save", options.save.is_some())?;
    if options.scenario.data.data.is_some() && !scenario.strategies.is_empty() {
        console.warn(&console.locale.word("decision.not_called_for"));
    }

    let seed = console.common.seed;
    let contest = console.with_progress(|progress| {
        Contest::new(scenario, options.draws.unwrap_or(DRAWS), seed, progress)
    })?;

    output.show(
        || CompareJson::new(scenario, &contest, console.locale),
        |locale| strategies::with_provisos(scenario, &contest, locale),
    )
}

/// Fits the scenario, and ranks its strategies from the end of its data.
fn decide(
    console: &Console<'_>,
    scenario: &Scenario,
    options: &Compare,
    output: &Output<'_>,
) -> Result<()> {
    let target = Target::new(options.save.as_ref(), options.force)?;
    let (seed, locale) = (console.common.seed, console.locale);
    let decided = console.with_progress(|progress| {
        Decision::new(
            scenario,
            options.draws.unwrap_or(Decision::DRAWS),
            seed,
            progress,
        )
    })?;

    for warning in reading::sentences(&decided.fitting.data.account.warnings, locale) {
        console.warn(&warning);
    }
    if let Some(target) = target {
        target.write(console, scenario, &decided.fitting)?;
    }

    output.show(
        || DecisionJson::new(scenario, &decided, locale),
        |locale| decision::blocks(scenario, &decided, locale),
    )
}

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Sensitive {
    /// The result whose causes are wanted
    #[arg(long, value_parser = words::parser::<words::Output, analysis::Output>(), default_value = "r0")]
    of: analysis::Output,
    /// Find the value of this parameter at which R0 is 1
    #[arg(long, value_name = "NAME")]
    threshold: Option<String>,
    /// Base samples for the Sobol indices and PRCC; 0 gives none [default: 1024 for r0, 256 if seasonal, else 4096]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=65_536))]
    samples: Option<u32>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

/// Shows what an output depends on, and where R0 is 1.
pub fn sensitivity(console: &Console<'_>, options: &Sensitive) -> Result<()> {
    // A strategy acts on runs, and R0 comes from none.
    let has_strategy = console.common.strategy.is_some();
    refuse(
        "--strategy",
        has_strategy && options.of == analysis::Output::R0,
    )?;
    let scenario = &console.scenario(&options.scenario)?;
    let output = Output::of_scenario(console, options.output.path(), FIGURES_AND_TABLES, scenario)?;

    let flag = Place::Flag("--threshold".to_owned());
    let threshold_of = match &options.threshold {
        Some(name) => Some(scenario.find_parameter(name, &flag)?),
        None => None,
    };
    let question = Question {
        output: options.of,
        threshold_of,
        samples: options.samples.map(|samples| samples as usize),
        seed: console.common.seed,
    };

    let causes = console.with_progress(|progress| Causes::new(scenario, question, progress))?;
    output.show(
        || SensitivityJson::new(scenario, &causes, console.locale),
        |locale| sensitivity::causes(scenario, &causes, locale),
    )
}

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Branches {
    /// The parameter to follow; give two for a map of R0
    #[arg(long, required = true, value_name = "NAME[=LOW:HIGH[:COUNT]]")]
    vary: Vec<String>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

/// Shows the equilibria along one parameter, or R0 over two.
pub fn bifurcation(console: &Console<'_>, options: &Branches) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;
    let scenario = &console.scenario(&options.scenario)?;
    let output = Output::of_scenario(console, options.output.path(), FIGURES_AND_TABLES, scenario)?;
    let explorer = Explorer::new(scenario)?;

    console.with_progress(|progress| {
        let axes = read_axes(scenario, &explorer, &options.vary, progress)?;
        let are_usable = axes.iter().all(is_usable);

        match axes[..] {
            [axis] if are_usable => {
                let found = explorer.bifurcation(axis, progress)?;
                output.show_with(
                    || BifurcationJson::new(scenario, &found, console.locale),
                    |locale| branches::diagram(scenario, &found, locale),
                    |locale| {
                        let points = output
                            .is_table()
                            .then(|| plots::branches::table(scenario, &found, locale));
                        Vec::from_iter(points)
                    },
                )
            }
            [across, up] if are_usable && across.parameter != up.parameter => {
                let map = explorer.map(across, up, progress)?;
                output.show_with(
                    || MapJson::new(scenario, &map, console.locale),
                    |locale| vec![branches::map_table(scenario, &map, locale)],
                    |locale| vec![branches::map(scenario, &map, locale)],
                )
            }
            _ => Err(Place::Flag("--vary".to_owned()).error(
                msg!("error.axes", limit = MOST_VALUES as usize),
                msg!("hint.vary"),
            )),
        }
    })
}

/// Reads each `--vary`. A bare name gets an axis around the parameter's threshold.
fn read_axes(
    scenario: &Scenario,
    explorer: &Explorer<'_>,
    flags: &[String],
    progress: &Progress,
) -> Result<Vec<Axis>> {
    let usual = |parameter: usize| {
        let tipping = explorer.tipping(parameter, progress);
        Some(explorer.axis_around(&tipping))
    };

    flags
        .iter()
        .map(|text| read_axis(scenario, text, BRANCH_POINTS, usual))
        .collect()
}

/// Whether an axis has some length, and neither too few values nor too many.
fn is_usable(axis: &Axis) -> bool {
    let range = axis.range();
    (2..=MOST_VALUES).contains(&axis.count) && range.lower < range.upper
}

/// Shows the schedule of least cost.
pub fn control(
    console: &Console<'_>,
    argument: &ScenarioArgument,
    flag: &OutputFlag,
) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;
    let scenario = &console.scenario(argument)?;
    let output = Output::of_scenario(console, flag.path(), FIGURES_AND_TABLES, scenario)?;
    let found = console.with_progress(|progress| Control::new(scenario, progress))?;

    // The text has the warnings among its blocks. With JSON, a person might not see them.
    if console.common.json {
        for warning in control::warnings(scenario, &found, console.locale) {
            console.warn(&warning);
        }
    }

    output.show(
        || ControlJson::new(scenario, &found, console.locale),
        |locale| control::blocks(scenario, &found, locale),
    )
}
