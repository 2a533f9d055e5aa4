//! The flags that every command takes, and the refusal of a flag that would have no effect.

use clap::Args;

use super::flags::words;
use crate::study::DEFAULT_SEED;
use crate::{
    base::{
        diagnostic::Result,
        text::{Lang, msg},
        yaml::Place,
    },
    scenario::Override,
};

/// The most random runs that `--runs` accepts.
pub const RUN_LIMIT: u64 = 1_000_000_000;

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Common flags")]
pub struct Common {
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// The language of text and reports [default: $DENGUELAB_LANG, else the locale's]
    #[arg(long, global = true, value_parser = words::parser::<words::Lang, Lang>())]
    pub lang: Option<Lang>,
    /// Change a parameter, an initial value, time.end or time.step; may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    pub set: Vec<Override>,
    /// Follow one of the scenario's strategies
    #[arg(long, global = true, value_name = "NAME")]
    pub strategy: Option<String>,
    /// The seed of all random draws
    #[arg(long, global = true, default_value_t = DEFAULT_SEED, value_name = "N")]
    pub seed: u64,
    /// How many cores to use [default: all]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Common {
    /// Refuses `--set` and `--strategy`, for a command that runs no scenario.
    pub fn refuse_scenario_flags(&self) -> Result<()> {
        refuse("--set", !self.set.is_empty())?;
        refuse("--strategy", self.strategy.is_some())
    }
}

/// Fails if a flag was given that would be ignored, so that nobody believes it had an effect.
pub fn refuse(flag: &str, is_given: bool) -> Result<()> {
    if !is_given {
        return Ok(());
    }

    let place = Place::Flag(flag.to_owned());
    Err(place.error(msg!("error.flag_unused"), msg!("hint.flag_unused")))
}
