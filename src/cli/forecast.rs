//! `forecast`.

use super::{cases::Input, console::Console};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    study::{
        Assumptions, Criteria, Situation,
        prospect::{Forecasts, LONGEST_HORIZON, Reach},
    },
    view::{
        cases::forecast::{self, Scores},
        json::forecast::ForecastJson,
    },
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Forecast {
    /// How many periods ahead [default: 4 weeks or 3 months]
    #[arg(
        long,
        value_name = "N",
        value_parser = clap::value_parser!(u8).range(1..=LONGEST_HORIZON as i64)
    )]
    horizon: Option<u8>,
    /// Show how the method did on this series' own past
    #[arg(long)]
    backtest: bool,
    /// How many of the last periods the track record replays [default: four years]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    replay: Option<u32>,
    /// Epidemic years to leave out of the endemic channel
    #[arg(long, value_name = "YEARS", value_delimiter = ',')]
    exclude_years: Vec<i16>,
    #[command(flatten)]
    input: Input,
}

impl Forecast {
    /// Of the criteria, only the channel's years bear on a forecast.
    fn criteria(&self) -> Criteria {
        Criteria {
            rules: None,
            exclude_years: self.exclude_years.clone(),
        }
    }

    fn reach(&self) -> Reach {
        Reach {
            horizon: self.horizon.map(usize::from),
            replayed: self.replay.map(|periods| periods as usize),
        }
    }

    fn scores(&self) -> Scores {
        if self.backtest {
            Scores::Shown
        } else {
            Scores::Hidden
        }
    }
}

/// Forecasts the sum of a file's regions, and each of them.
pub fn forecast(console: &Console<'_>, options: &Forecast) -> Result<()> {
    let situation = Situation::new(
        options.input.read(console)?,
        &Assumptions::default(),
        &options.criteria(),
        &Progress::default(),
    )?;
    let forecasts = Forecasts::new(&situation, options.reach())?;

    let scores = options.scores();
    let locale = console.locale;
    console.show(
        || ForecastJson::new(&situation, &forecasts, scores, locale),
        || forecast::of_file(&situation, &forecasts, scores, locale),
    )
}
