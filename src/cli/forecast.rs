//! `forecast`.

use super::{
    cases::Input,
    common::refuse,
    console::Console,
    hubverse,
    output::{FIGURES_AND_TABLES, Output, OutputFlag},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    cases::{Cutoff, Weeks},
    report::export::Kind,
    study::{
        Assumptions, Criteria, Situation,
        prospect::{Forecasts, LONGEST_HORIZON, Reach},
        season_ahead::SeasonAhead,
    },
    surveillance::forecast::Weather,
    view::{
        cases::{
            forecast::{self, Scores},
            season_ahead,
        },
        json::{forecast::ForecastJson, season::SeasonJson},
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
    /// Leave the weather out; otherwise it is used where it has helped so far
    #[arg(long)]
    no_weather: bool,
    /// Forecast the whole season: its total, its peak and the peak's time
    #[arg(long)]
    season: bool,
    /// The season's first day [default: the quietest time of the year]
    #[arg(long, value_name = "DATE", requires = "season", value_parser = Cutoff::parse)]
    season_start: Option<Cutoff>,
    /// Write the quantiles as CSV in this format
    #[arg(long, value_enum, conflicts_with_all = ["season", "backtest"])]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    /// As forecast hubs take them
    Hubverse,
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
            weather: if self.no_weather {
                Weather::Never
            } else {
                Weather::WhereItHelps
            },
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
    refuse("--json", options.format.is_some() && console.common.json)?;
    let fitting = match options.format {
        Some(Format::Hubverse) => &[Kind::Csv],
        None => FIGURES_AND_TABLES,
    };
    let data = options.input.read(console)?;
    let output = Output::of_cases(console, options.output.path(), fitting, &data)?;

    let situation = Situation::new(
        data,
        &Assumptions::default(),
        &options.criteria(),
        &Progress::default(),
    )?;
    let forecasts = Forecasts::new(&situation, options.reach())?;

    if let Some(Format::Hubverse) = options.format {
        if let Some(sentence) = forecast::left_out(&situation, &forecasts.regions, console.locale) {
            console.warn(&sentence);
        }
        let file = output.path();
        return console.write(file, |out| hubverse::write(&situation, &forecasts, out));
    }
    if options.season {
        return season(console, &output, options, &situation, &forecasts);
    }

    let scores = options.scores();
    let locale = console.locale;
    output.show(
        || ForecastJson::new(&situation, &forecasts, scores, locale),
        |locale| forecast::of_file(&situation, &forecasts, scores, locale),
    )
}

/// `forecast --season`. Its JSON also has the next periods.
fn season(
    console: &Console<'_>,
    output: &Output<'_>,
    options: &Forecast,
    situation: &Situation,
    forecasts: &Forecasts,
) -> Result<()> {
    let numbering = situation.data.timeline.numbering;
    let weeks = numbering.map_or(Weeks::Mmwr, |own| own.weeks);
    let start = options
        .season_start
        .as_ref()
        .map(|own| own.first_day(weeks));

    let whole = SeasonAhead::of(situation, None, start, options.reach())?;
    let regions = whole.of_regions(situation, options.reach());

    let locale = console.locale;
    output.show(
        || {
            let mut json = ForecastJson::new(situation, forecasts, options.scores(), locale);
            json.season = Some(SeasonJson::new(situation, &whole, &regions, locale));
            json
        },
        |locale| {
            let mut blocks = season_ahead::blocks(situation, &whole, locale);
            blocks.extend(season_ahead::regions(situation, &regions, locale));
            blocks
        },
    )
}
