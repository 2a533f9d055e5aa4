//! From one input to the document of its report.

use std::path::Path;

use super::{
    options::Options,
    orders::{Order, inputs, is_case_file, situation},
};
use crate::{
    base::{
        diagnostic::Result,
        files::Origin,
        progress::Progress,
        text::{Locale, inert},
    },
    cases,
    cli::console::Console,
    scenario::Scenario,
    study::{Briefing, Bulletin, Criteria, Effort, Matter},
    view::{self, Document},
};

/// Studies a scenario, a case file or one of its regions, and lays out what was found.
pub fn document(
    console: &Console<'_>,
    options: &Options,
    order: &Order,
    progress: &Progress,
) -> Result<Document> {
    let locale = Locale::print(console.locale.lang);
    let mut document = if let Some((situation, region)) = &order.region {
        let briefing = Briefing::of(situation, Some(*region));
        view::cases::leaflet(situation, *region, &briefing, locale)
    } else if is_case_file(&order.input) {
        let situation = situation(console, options, &order.input, progress)?;
        view::cases::report(&situation, &Bulletin::new(&situation), locale)
    } else {
        on_scenario(console, options, &order.input, progress)?
    };

    if let Some(title) = &options.title {
        document.title = inert(title);
    }
    if options.brief {
        document.body.clear();
    }
    Ok(document)
}

fn on_scenario(
    console: &Console<'_>,
    options: &Options,
    input: &Path,
    progress: &Progress,
) -> Result<Document> {
    let effort = Effort {
        seed: console.common.seed,
        runs: options.runs,
    };
    let matter = Matter::new(scenario(console, options, input)?, effort, progress)?;
    Ok(view::report_on(&matter, Locale::print(console.locale.lang)))
}

/// Without `--data`, the flags for reading belong to the other inputs.
fn scenario(console: &Console<'_>, options: &Options, input: &Path) -> Result<Scenario> {
    match options.data.data {
        Some(_) => console.scenario_with(input, &options.data),
        None => console.scenario_at(input, Vec::new()),
    }
}

/// Looks at each file that the documents will need, so that a job can freeze it.
///
/// Asking whether a file exists is enough to have it noted. A bad input is passed over in silence,
/// since its own report will say what is wrong.
pub fn look_at_inputs(console: &Console<'_>, options: &Options) -> Result<()> {
    let reading = options.data.reading.options();
    for table in reading.weather.iter().chain(&reading.population) {
        Origin::Disk(table.into()).exists();
    }

    for input in inputs(options)? {
        if is_case_file(&input) {
            let file = cases::find(&input);
            file.exists();
            cases::find_map(&[file], &reading).map(|map| map.exists());
        } else if let Ok(scenario) = console
            .holding(|quiet| scenario(quiet, options, &input))
            .result
            && let Some(data) = &scenario.data
        {
            data.file.exists();
        }
    }

    // The usual outbreak rules, and any that were chosen.
    Criteria::default().rules_file().exists();
    options.criteria.criteria().rules_file().exists();
    Ok(())
}
