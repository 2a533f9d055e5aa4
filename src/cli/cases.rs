//! `cases`, `estimate`, `alerts`, `rules` and `interpolate`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use super::{
    console::Console,
    flags::ReadingFlags,
    output::{FIGURES_AND_TABLES, Output, OutputFlag},
    scenarios::expand,
};
use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, yaml::Source},
    cases::{self, Dataset, Region},
    report::export::{self, Kind, text_cell},
    study::{
        Assumptions, ChannelSeries, Criteria, Estimation, Extent, Histories, History,
        Interpolation, Situation,
    },
    surveillance::interpolate::Method,
    view::{
        cases::{estimates, interpolation, reading, summary},
        json::{
            alerts::AlertsJson, cases::CasesJson, estimate::EstimateJson,
            interpolate::InterpolateJson,
        },
        plots,
        sheet::{self, Sheet},
    },
};

/// Standard error gets this many of the doubts about a file. JSON and reports have all.
const SHOWN_WARNINGS: usize = 20;

// The case files that a command is given, and how to read them.
#[derive(Debug, clap::Args)]
pub struct Input {
    /// CSV, TSV, XLSX, XLS or ODS files, or folders of them; several are joined
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: ReadingFlags,
}

impl Input {
    /// Reads the files as one, and shows the doubts about them.
    pub fn read(&self, console: &Console<'_>) -> Result<Dataset> {
        read(console, &self.files, &self.options.options())
    }
}

/// The case files in a folder.
pub fn in_folder(folder: &Origin) -> Result<Vec<Origin>> {
    let mut files = folder.files()?;
    files.retain(cases::is_case_file);
    Ok(files)
}

/// Reads files, folders or bundled names as one, and shows the doubts about them.
pub fn read(console: &Console<'_>, files: &[PathBuf], options: &cases::Options) -> Result<Dataset> {
    console.common.refuse_scenario_flags()?;

    let paths = expand(files, in_folder)?;
    let files: Vec<Origin> = paths.iter().map(|path| cases::find(path)).collect();
    let data = Dataset::read(&files, options, &Progress::default())?;

    for warning in data.account.warnings.iter().take(SHOWN_WARNINGS) {
        for line in warning.render(console.locale) {
            console.warn(&line);
        }
    }
    Ok(data)
}

/// `cases --csv`: the counts as they were read.
pub fn counts(console: &Console<'_>, input: &Input, flag: &OutputFlag) -> Result<()> {
    let data = input.read(console)?;
    let output = Output::of_cases(console, flag.path(), &[Kind::Csv], &data)?;
    console.write(output.path(), |out| write_csv(&data, out))
}

/// `cases`: what was read, and how. A table or a figure has the counts themselves.
pub fn overview(console: &Console<'_>, input: &Input, flag: &OutputFlag) -> Result<()> {
    let data = input.read(console)?;
    let output = Output::of_cases(console, flag.path(), FIGURES_AND_TABLES, &data)?;

    let locale = console.locale;
    let json = || CasesJson::new(&data, Extent::of(&data), locale);
    let view = |locale| reading::with_people(&data, locale);
    if !output.is_table() {
        return output.show_with(json, view, |locale| {
            vec![plots::counts::figure(&data, locale)]
        });
    }

    let blocks = sheet::unrounded(locale.lang, view);
    output.write_with(|path| {
        if output.kind() == Some(Kind::Csv) {
            return console.write(Some(path), |out| write_csv(&data, out));
        }

        let mut sheets = vec![plots::counts::sheet(&data, locale)];
        sheets.extend(Sheet::all_in(&blocks, locale));
        let notes = sheet::notes(&blocks);
        export::write_workbook(&sheets, &notes, path, locale.lang, &Progress::default())
    })?;
    console.show(json, || view(locale))
}

/// `estimate`: growth, R0, Rt and the seasons.
pub fn estimate(
    console: &Console<'_>,
    input: &Input,
    assumptions: &Assumptions,
    flag: &OutputFlag,
) -> Result<()> {
    let data = input.read(console)?;
    let output = Output::of_cases(console, flag.path(), FIGURES_AND_TABLES, &data)?;
    let estimation = Estimation::new(&data, assumptions, Extent::of(&data))?;

    let locale = console.locale;
    output.show(
        || EstimateJson::new(&data, &estimation, locale),
        |locale| estimates::blocks(&data, &estimation, locale),
    )
}

/// `alerts`: the endemic channel and the outbreak signals.
pub fn alerts(
    console: &Console<'_>,
    input: &Input,
    assumptions: &Assumptions,
    criteria: &Criteria,
    flag: &OutputFlag,
) -> Result<()> {
    let data = input.read(console)?;
    let output = Output::of_cases(console, flag.path(), FIGURES_AND_TABLES, &data)?;
    let situation = &Situation::new(data, assumptions, criteria, &Progress::default())?;
    let extent = Extent::of(&situation.data);

    // Only JSON has the earlier periods of each region.
    let locale = console.locale;
    output.show_with(
        || AlertsJson::new(situation, &Histories::new(situation, extent), locale),
        |locale| summary::alerts(situation, &History::new(situation, None), locale),
        |locale| {
            let channel = ChannelSeries::new(situation, None);
            vec![plots::counts::channel(situation, &channel, locale)]
        },
    )
}

/// `rules`: the text of the outbreak rules that apply unless others are chosen.
pub fn rules(console: &Console<'_>) -> Result<()> {
    let source = Source::read(&Criteria::default().rules_file())?;
    console.print(&source.text)
}

/// `interpolate`: the values at other times than those of the counts.
pub fn interpolate(
    console: &Console<'_>,
    input: &Input,
    method: Method,
    times: &[String],
    flag: &OutputFlag,
) -> Result<()> {
    let data = input.read(console)?;
    let output = Output::of_cases(console, flag.path(), FIGURES_AND_TABLES, &data)?;
    let curve = Interpolation::new(&data, method, times)?;

    let locale = console.locale;
    if let Some(warning) = interpolation::warning(&curve, locale) {
        console.warn(&warning);
    }
    output.show_with(
        || InterpolateJson::new(&data, &curve, Extent::of(&data), locale),
        |locale| interpolation::blocks(&data.timeline, &curve, locale),
        |locale| vec![plots::counts::interpolated(&data, &curve, locale)],
    )
}

/// Writes a row for each region and period. A missing count is an empty cell.
fn write_csv(data: &Dataset, out: &mut dyn Write) -> io::Result<()> {
    // A file without deaths gets no column for them.
    let header = ["region", "period", "cases", "deaths"];
    let has_deaths = !data.sum.deaths.is_empty();
    let width = if has_deaths { 4 } else { 3 };

    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(&header[..width]).map_err(io_error)?;

    let codes: Vec<String> = (0..data.timeline.periods.len())
        .map(|at| data.timeline.code(at))
        .collect();
    for region in &data.regions {
        let name = region_cell(data, region);
        for (at, code) in codes.iter().enumerate() {
            let cases = count_cell(&region.cases, at);
            let deaths = count_cell(&region.deaths, at);
            let row = [&name, code, &cases, &deaths];
            writer.write_record(&row[..width]).map_err(io_error)?;
        }
    }
    writer.flush()
}

/// A region's name as a cell.
pub fn region_cell(data: &Dataset, region: &Region) -> String {
    text_cell(&plots::counts::full_name(data, region))
}

/// A period's count as a cell.
fn count_cell(counts: &[Option<f64>], at: usize) -> String {
    match counts.get(at) {
        Some(Some(count)) => count.to_string(),
        _ => String::new(),
    }
}

/// Unwraps the error of the output itself, so that a closed pipe is known for what it is.
pub fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        _ => io::ErrorKind::Other.into(),
    }
}
