//! `forecast`.

use serde_json::json;

use super::{
    cases::{Input, too_short},
    console::Console,
};
use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{listing, say},
    },
    study::{Assumptions, Criteria, Situation, prospect::Prospect},
    surveillance::forecast::FEWEST_COUNTS,
    view::{
        Block,
        cases::{self, forecast, reading},
        json::merged,
    },
};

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
