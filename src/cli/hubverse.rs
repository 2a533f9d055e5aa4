//! Forecasts as the long table of quantiles that forecast hubs take.

use std::io::{self, Write};

use super::cases::{io_error, region_cell};
use crate::study::{Situation, prospect::Forecasts};

const HEADER: [&str; 8] = [
    "origin_date",
    "target",
    "horizon",
    "location",
    "target_end_date",
    "output_type",
    "output_type_id",
    "value",
];

/// New cases in one period.
const TARGET: &str = "inc dengue";

/// Writes a row for each region, horizon and level. A period is dated by its last day.
pub fn write(situation: &Situation, forecasts: &Forecasts, out: &mut dyn Write) -> io::Result<()> {
    let data = &situation.data;
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(HEADER).map_err(io_error)?;

    let only = forecasts
        .whole
        .iter()
        .filter(|_| !situation.has_several_regions());
    for prospect in only.chain(&forecasts.regions.prospects) {
        let region = situation.region(prospect.region);
        if region.is_unknown() {
            continue;
        }

        let location = region_cell(data, region);
        for ahead in &prospect.ahead {
            for quantile in ahead.quantiles.each() {
                let row = [
                    data.timeline.last_day(ahead.at - ahead.horizon).to_string(),
                    TARGET.to_owned(),
                    ahead.horizon.to_string(),
                    location.clone(),
                    data.timeline.last_day(ahead.at).to_string(),
                    "quantile".to_owned(),
                    quantile.level.to_string(),
                    quantile.count.to_string(),
                ];
                writer.write_record(row).map_err(io_error)?;
            }
        }
    }
    writer.flush()
}
