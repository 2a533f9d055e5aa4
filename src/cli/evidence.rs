//! `fit` and `forecast`.

use std::path::PathBuf;

use serde_json::json;

use super::{
    cases::{Input, too_short},
    console::Console,
};
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, already_exists},
        progress::Progress,
        text::{listing, say},
    },
    scenario::with_extension,
    study::{
        Assumptions, Criteria, Situation,
        fitting::{Fitting, STARTS},
        prospect::Prospect,
    },
    surveillance::forecast::FEWEST_COUNTS,
    view::{
        Block,
        cases::{self, forecast, reading},
        json::merged,
        scenario::fit,
    },
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Fit {
    /// A path or a bundled name
    scenario: PathBuf,
    /// Write the fitted scenario, with its uncertainty, to this file
    #[arg(long, short = 'o', alias = "output", value_name = "FILE")]
    save: Option<PathBuf>,
    /// Replace that file if it exists
    #[arg(long, requires = "save")]
    force: bool,
    /// How many starting points to climb from
    #[arg(long, value_name = "N", default_value_t = STARTS as u16, value_parser = clap::value_parser!(u16).range(1..=2000))]
    starts: u16,
}

pub fn fit(console: &Console<'_>, options: &Fit) -> Result<()> {
    let (scenario, locale, path) = (
        &console.scenario(&options.scenario)?,
        console.locale,
        options.save.as_deref().map(with_extension),
    );
    if let Some(path) = path.as_ref().filter(|path| path.exists() && !options.force) {
        return Err(already_exists(path));
    }
    let fitting = console.with_progress(|progress| {
        Fitting::new(
            scenario,
            Some(options.starts.into()),
            console.common.seed,
            progress,
        )
    })?;
    let warnings = if console.common.json {
        fit::warnings(scenario, &fitting, locale)
    } else {
        reading::sentences(&fitting.data.account.warnings, locale)
    };
    warnings.iter().for_each(|warning| console.warn(warning));
    if let Some(path) = &path {
        fit::save(
            scenario,
            &fitting,
            path,
            if options.force {
                Existing::Replace
            } else {
                Existing::Keep
            },
        )?;
        console.note(&say!(locale, "done.new", path = path.display().to_string()));
    }
    console.show(
        || fit::json(scenario, &fitting, locale),
        || fit::blocks(scenario, &fitting, locale),
    )
}

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Forecast {
    /// How many periods ahead [default: 4 weeks or 3 months]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=53))]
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

pub fn forecast(console: &Console<'_>, options: &Forecast) -> Result<()> {
    let (criteria, locale) = (
        Criteria {
            rules: None,
            exclude_years: options.exclude_years.clone(),
        },
        console.locale,
    );
    let situation = &Situation::new(
        options.input.read(console)?,
        &Assumptions::default(),
        &criteria,
        &Progress::default(),
    )?;
    let (data, horizon, replayed) = (
        &situation.data,
        options.horizon.map(usize::from),
        options.replay.map(|periods| periods as usize),
    );
    let (whole, regions) = (
        Prospect::new(situation, None, horizon, replayed),
        Prospect::of_regions(situation, horizon, replayed),
    );
    if whole.is_none() && regions.is_empty() {
        return Err(too_short(data, FEWEST_COUNTS));
    }
    let is_current = |at: usize| {
        regions
            .iter()
            .any(|prospect| prospect.region == Some(at) && prospect.origin == situation.last())
    };
    let silent: Vec<String> = (0..data.regions.len())
        .filter(|at| data.regions.len() > 1 && !is_current(*at))
        .map(|at| cases::name(data, &data.regions[at], locale))
        .collect();
    let silent =
        (!silent.is_empty()).then(|| say!(locale, "forecast.left_out", names = listing(&silent)));
    let as_json = || {
        let one =
            |prospect: &Prospect| forecast::json(situation, prospect, options.backtest, locale);
        let own = whole
            .iter()
            .flat_map(|prospect| forecast::warnings(situation, prospect, locale));
        let warnings: Vec<String> = own
            .chain(silent.clone())
            .chain(reading::sentences(&data.account.warnings, locale))
            .collect();
        let rest = json!({"by_region": regions.iter().map(one).collect::<Vec<_>>(), "abridged": false, "warnings": warnings});
        [whole.as_ref().map_or(json!({"forecast": []}), one), rest]
            .into_iter()
            .fold(cases::json::about(data, locale), merged)
    };
    console.show(as_json, || {
        let record = whole
            .as_ref()
            .filter(|_| options.backtest)
            .and_then(|prospect| forecast::backtest(prospect, locale));
        let lead = whole
            .iter()
            .flat_map(|prospect| forecast::blocks(situation, prospect, locale));
        lead.chain(record)
            .chain(forecast::regions(situation, &regions, usize::MAX, locale))
            .chain(silent.clone().map(Block::Paragraph))
            .collect()
    })
}
