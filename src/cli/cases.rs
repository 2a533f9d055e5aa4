//! `cases`, `estimate`, `alerts` and `interpolate`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use serde_json::json;

use super::flags::ReadingFlags;
use super::{console::Console, scenarios::expand};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        progress::Progress,
        text::{excerpt, inert, listing, msg, say},
        yaml::{Place, Source},
    },
    cases::{self, Dataset},
    study::{Assumptions, Criteria, Estimates, Situation},
    surveillance::{
        growth,
        interpolate::{Curve, Method},
        rules,
    },
    view::{
        Block, Table,
        cases::{self as view, estimates, reading, standings, summary},
        json::merged,
        section,
    },
};

#[derive(Debug, clap::Args)]
pub struct Input {
    /// CSV, TSV, XLSX, XLS or ODS files, or folders of them; several are joined
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: ReadingFlags,
}

pub fn in_folder(folder: &Origin) -> Result<Vec<Origin>> {
    Ok(folder
        .files()?
        .into_iter()
        .filter(cases::is_case_file)
        .collect())
}

pub fn read(console: &Console<'_>, files: &[PathBuf], options: &cases::Options) -> Result<Dataset> {
    console.common.refuse_scenario_flags()?;
    let files: Vec<Origin> = expand(files, in_folder)?
        .iter()
        .map(|path| cases::find(path))
        .collect();
    let data = Dataset::read(&files, options, &Progress::default())?;
    data.account
        .warnings
        .iter()
        .take(20)
        .flat_map(|warning| warning.render(console.locale))
        .for_each(|line| console.warn(&line));
    Ok(data)
}

impl Input {
    pub fn read(&self, console: &Console<'_>) -> Result<Dataset> {
        read(console, &self.files, &self.options.options())
    }
}

/// A spreadsheet would run a cell that begins like a formula.
fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@']) {
        format!("'{}", inert(name))
    } else {
        inert(name)
    }
}

fn write_csv(data: &Dataset, out: &mut dyn Write) -> io::Result<()> {
    let (mut writer, has_deaths) = (csv::Writer::from_writer(out), !data.sum.deaths.is_empty());
    let mut write = |fields: [&str; 4]| {
        writer
            .write_record(&fields[..3 + usize::from(has_deaths)])
            .map_err(|error| {
                if let csv::ErrorKind::Io(error) = error.into_kind() {
                    error
                } else {
                    io::ErrorKind::Other.into()
                }
            })
    };
    let codes: Vec<String> = (0..data.timeline.periods.len())
        .map(|at| data.timeline.code(at))
        .collect();
    write(["region", "period", "cases", "deaths"])?;
    for region in &data.regions {
        let name = if region.name.is_empty() {
            as_text(&data.name())
        } else {
            as_text(&region.name)
        };
        for (at, code) in codes.iter().enumerate() {
            let [cases, deaths] = [&region.cases, &region.deaths].map(|counts| {
                counts
                    .get(at)
                    .copied()
                    .flatten()
                    .map_or(String::new(), |count| count.to_string())
            });
            write([&name, code, &cases, &deaths])?;
        }
    }
    writer.flush()
}

pub fn cases(console: &Console<'_>, input: &Input, as_csv: bool) -> Result<()> {
    let (data, locale) = (input.read(console)?, console.locale);
    if as_csv {
        return console.write(None, |out| write_csv(&data, out));
    }
    console.show(
        || view::json::cases(&data, locale),
        || reading::blocks(&data, locale),
    )
}

pub fn estimate(console: &Console<'_>, input: &Input, assumptions: &Assumptions) -> Result<()> {
    let (data, locale) = (&input.read(console)?, console.locale);
    let timing = assumptions.timing(data.timeline.interval, data.timeline.interval)?;
    if data.timeline.periods.len() < 3 {
        return Err(too_short(data, 3));
    }
    let blocks = || {
        let found = Estimates::new(data, &data.sum, timing);
        let rows = found.rt.iter().rev().take(12).rev().map(|rt| {
            [
                data.timeline.code(rt.at),
                rt.reliable().map_or_else(
                    || standings::rt(Some(*rt), locale),
                    |values| {
                        estimates::with_interval(values, |value| locale.decimals(value, 2), locale)
                    },
                ),
            ]
        });
        let rt = (!found.rt.is_empty()).then(|| {
            Table::new(locale.word("caption.rt_table"))
                .words(locale, &["column.period"])
                .numbers_under(["Rt"])
                .rows(rows)
        });
        let row = |region: &cases::Region| {
            let own = Estimates::new(data, region, timing);
            let latest = own
                .rt
                .last()
                .copied()
                .filter(|rt| rt.at + 1 == region.cases.len());
            [
                view::name(data, region, locale),
                standings::trend(growth::trend(own.recent), locale),
                standings::rt(latest, locale),
            ]
        };
        let regions = (data.regions.len() > 1).then(|| {
            Table::new(String::new())
                .words(locale, &["column.region", "column.trend"])
                .numbers_under(["Rt"])
                .rows(data.regions.iter().map(row))
        });
        let growth = estimates::growth(data, &data.sum, &found, timing, locale)
            .into_iter()
            .chain(rt)
            .chain(regions)
            .collect();
        [
            section(locale.word("section.growth"), growth),
            section(
                locale.word("section.season"),
                estimates::season(data, &data.sum, &found, locale),
            ),
        ]
        .concat()
    };
    console.show(|| view::json::estimate(data, timing, locale), blocks)
}

pub fn too_short(data: &Dataset, needed: usize) -> Error {
    Error::input(
        Location::file(&data.files[0]),
        msg!("error.too_short", needed = needed),
        msg!("hint.too_short"),
    )
}

pub fn alerts(
    console: &Console<'_>,
    input: &Input,
    assumptions: &Assumptions,
    criteria: &Criteria,
) -> Result<()> {
    let (situation, locale) = (
        &Situation::new(
            input.read(console)?,
            assumptions,
            criteria,
            &Progress::default(),
        )?,
        console.locale,
    );
    let blocks = || {
        let lead = vec![Block::Finding(summary::finding(situation, locale))];
        let method = vec![
            Block::Paragraph(standings::channel_method(situation, locale)),
            Block::Paragraph(locale.word("situation.signals_only")),
        ];
        [
            lead,
            standings::ranking(situation, locale),
            standings::recent_signals(situation, locale),
            method,
        ]
        .concat()
    };
    console.show(|| view::json::alerts(situation, locale), blocks)
}

pub fn rules(console: &Console<'_>) -> Result<()> {
    console.print(&Source::read(&rules::origin(None))?.text)
}

/// A period's number from 1, a period's code, or a date.
fn position(data: &Dataset, text: &str) -> Option<f64> {
    let (timeline, length) = (&data.timeline, data.timeline.periods.len());
    let by_code = || {
        (0..length)
            .find(|at| timeline.code(*at).eq_ignore_ascii_case(text))
            .map(|at| at as f64 + 1.0)
    };
    let by_date = || {
        // A count stands at the middle of its period.
        let date: jiff::civil::Date = text.parse().ok()?;
        let at = timeline
            .periods
            .partition_point(|period| period.start <= date)
            .checked_sub(1)?;
        let [into, whole] = [date, timeline.period(at + 1).start]
            .map(|to| to.duration_since(timeline.periods[at].start).as_hours() as f64);
        Some(at as f64 + 0.5 + (into + 12.0) / whole)
    };
    by_code().or_else(|| text.parse().ok()).or_else(by_date)
}

pub fn interpolate(
    console: &Console<'_>,
    input: &Input,
    method: Method,
    at: &[String],
) -> Result<()> {
    let (data, locale) = (&input.read(console)?, console.locale);
    let curve = Curve::through(&data.sum.cases, method).ok_or_else(|| too_short(data, 2))?;
    let [first, last] = curve.domain();
    let outside = |text: &str| {
        Place::Flag("--at".to_owned()).error(
            msg!("error.outside_data", text = excerpt(text, 40)),
            msg!(
                "hint.outside_data",
                first = first,
                last = last,
                example = data.timeline.code(first as usize - 1)
            ),
        )
    };
    let mut xs: Vec<f64> = at
        .iter()
        .map(|text| {
            position(data, text.trim())
                .filter(|x| (first..=last).contains(x))
                .ok_or_else(|| outside(text))
        })
        .collect::<Result<_>>()?;
    let grid = |parts: usize| {
        (parts * first as usize..=parts * last as usize).map(move |step| step as f64 / parts as f64)
    };
    xs.extend(grid(2).filter(|_| at.is_empty()));
    let mut swings: Vec<String> = xs
        .iter()
        .copied()
        .chain(grid(8))
        .filter(|x| curve.swings_at(*x))
        .map(|x| data.timeline.code(x.round() as usize - 1))
        .collect();
    swings.sort();
    swings.dedup();
    let warning =
        (!swings.is_empty()).then(|| say!(locale, "warning.swings", periods = listing(&swings)));
    warning.iter().for_each(|warning| console.warn(warning));
    let period = |x: f64| (x.fract() == 0.0).then(|| data.timeline.code(x as usize - 1));
    let observed = |x: f64| data.sum.cases[x as usize - 1].filter(|_| x.fract() == 0.0);
    let as_json = || {
        let points = xs.iter().map(
            |x| json!({"at": x, "period": period(*x), "value": curve.at(*x), "observed": observed(*x), "outside": curve.swings_at(*x)}),
        );
        let warnings: Vec<String> = reading::sentences(&data.account.warnings, locale)
            .into_iter()
            .chain(warning.clone())
            .collect();
        merged(
            view::json::about(data, locale),
            json!({"method": method, "points": points.collect::<Vec<_>>(), "warnings": warnings}),
        )
    };
    let row = |x: &f64| {
        let note = if curve.swings_at(*x) {
            "cases.swings"
        } else if observed(*x).is_some() {
            "chart.reported"
        } else {
            "cases.interpolated"
        };
        [
            locale.significant(*x, 7),
            period(*x).unwrap_or_default(),
            locale.decimals(curve.at(*x), 2),
            locale.word(note),
        ]
    };
    console.show(as_json, || {
        vec![
            Table::new(String::new())
                .numbers(locale, &["column.number", "column.period", "column.cases"])
                .words(locale, &["column.note"])
                .rows(xs.iter().map(row)),
        ]
    })
}
