//! Case counts from the files that health offices save. Each step decides one thing and says what it decided:
//! `grid` reads cells, `header` finds a table, `columns` and `counts` give its columns roles, `rows` takes
//! the records, `totals` checks them, and `assemble` puts all tables on one calendar.

mod assemble;
mod calendar;
mod columns;
mod counts;
mod grid;
mod header;
mod options;
mod rows;
mod stamp;
mod totals;
mod words;

pub use calendar::{Interval, Timeline, Weeks};
pub use options::{DateOrder, Options};

use crate::base::{
    diagnostic::{Diagnostic, Error, Location, Result, suggest},
    files::Origin,
    progress::Progress,
    text::{Message, excerpt, msg},
};

pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xls", "xlsb", "ods"];

pub fn is_case_file(file: &Origin) -> bool {
    file.has_extension(&EXTENSIONS)
}

/// A path, or the name of a case file under `./scenarios/data` or in the program.
pub fn find(argument: &std::path::Path) -> Origin {
    if let Ok(inside) = argument.strip_prefix(crate::base::files::BUNDLED_FOLDER) {
        return Origin::Bundled(inside.to_owned());
    }
    let named = std::path::Path::new("data")
        .join(argument)
        .with_extension("csv");
    let is_name = argument.extension().is_none() && argument.components().count() == 1;
    let elsewhere = [
        Origin::Disk(std::path::Path::new("scenarios").join(&named)),
        Origin::Bundled(named),
    ]
    .into_iter()
    .filter(|_| is_name);
    [Origin::Disk(argument.to_owned())]
        .into_iter()
        .chain(elsewhere)
        .find(Origin::exists)
        .unwrap_or_else(|| Origin::Disk(argument.to_owned()))
}

/// A count for each period of the timeline. Missing is `None`, never zero.
pub type Counts = Vec<Option<f64>>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    /// Empty when the file names no region.
    pub name: String,
    pub cases: Counts,
    /// Empty when the file has no deaths.
    pub deaths: Counts,
    /// The latest that the file gives.
    pub population: Option<f64>,
}

impl Region {
    pub fn total(&self) -> f64 {
        self.cases.iter().flatten().sum::<f64>() + 0.0
    }
}

/// What was decided while reading, and what the reader should doubt.
#[derive(Clone, Debug, Default)]
pub struct Account {
    pub readings: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl Account {
    fn read(&mut self, location: Location, message: Message) {
        self.readings.push(Diagnostic {
            location,
            message,
            hint: None,
        });
    }

    fn warn(&mut self, location: Location, message: Message) {
        self.warnings.push(Diagnostic {
            location,
            message,
            hint: None,
        });
    }
}

#[derive(Clone, Debug)]
pub struct Dataset {
    pub files: Vec<Origin>,
    /// SHA-256 of the files, one after the other.
    pub hash: String,
    pub options: Options,
    pub timeline: Timeline,
    pub regions: Vec<Region>,
    /// All regions together. A period that lacks more than a small part of them is missing.
    pub sum: Region,
    pub account: Account,
}

impl Dataset {
    pub fn read(files: &[Origin], options: &Options, progress: &Progress) -> Result<Self> {
        use sha2::Digest;
        const SIZE_LIMIT_MEGABYTES: u64 = 500;
        let (mut pile, mut hasher) = (assemble::Pile::default(), sha2::Sha256::new());
        for file in files {
            let bytes = file.read(SIZE_LIMIT_MEGABYTES)?;
            hasher.update(&bytes);
            let sheets = grid::sheets(file, bytes, SIZE_LIMIT_MEGABYTES, &mut pile.account)?;
            read_sheets(file, &sheets, options, &mut pile, progress)?;
        }
        let (timeline, regions, sum, account) = pile.assemble(
            options,
            &Location::file(crate::base::text::listing(
                files.iter().map(Origin::to_string),
            )),
        )?;
        Ok(Self {
            files: files.to_vec(),
            hash: crate::base::files::hex(&hasher.finalize()),
            options: options.clone(),
            timeline,
            regions,
            sum,
            account,
        })
    }

    /// Whole weeks only. A daily file too short for three of them stays daily.
    pub fn in_weeks_if_daily(mut self) -> Self {
        let first_day = if self.options.weeks == Some(calendar::Weeks::Iso) {
            jiff::civil::Weekday::Monday
        } else {
            jiff::civil::Weekday::Sunday
        };
        let skipped = self
            .timeline
            .periods
            .iter()
            .take_while(|period| period.start.weekday() != first_day)
            .count();
        if self.timeline.interval != Interval::Day || self.timeline.periods.len() < skipped + 21 {
            return self;
        }
        let weeks = self.timeline.periods[skipped..].chunks_exact(7);
        let left_out = skipped + weeks.remainder().len();
        let moments: Vec<calendar::Moment> = weeks
            .map(|week| calendar::Moment::Dated(week[0].start, None))
            .collect();
        self.timeline = Timeline::new(&moments, Interval::Week, None).0;
        for counts in self
            .regions
            .iter_mut()
            .chain([&mut self.sum])
            .flat_map(|region| [&mut region.cases, &mut region.deaths])
            .filter(|counts| !counts.is_empty())
        {
            *counts = counts[skipped..]
                .chunks_exact(7)
                .map(|week| week.iter().copied().sum())
                .collect();
        }
        self.account.warn(
            Location::file(self.name()),
            msg!("warning.weekly", count = left_out),
        );
        self
    }

    pub fn name(&self) -> String {
        self.files.first().map(Origin::stem).unwrap_or_default()
    }

    pub fn total(&self) -> f64 {
        self.regions.iter().map(Region::total).sum()
    }

    /// The periods for which no region has a count.
    pub fn missing(&self) -> Vec<usize> {
        (0..self.timeline.periods.len())
            .filter(|at| {
                self.regions
                    .iter()
                    .all(|region| region.cases[*at].is_none())
            })
            .collect()
    }
}

fn read_sheets(
    file: &Origin,
    sheets: &[grid::Sheet],
    options: &Options,
    pile: &mut assemble::Pile,
    progress: &Progress,
) -> Result<()> {
    let chosen: Vec<&grid::Sheet> = match options.sheet.as_deref() {
        None => sheets.iter().filter(|sheet| sheet.height() > 0).collect(),
        Some(wanted) => {
            let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let found = sheets
                .iter()
                .find(|sheet| words::same(&sheet.name, wanted))
                .or_else(by_number);
            let unknown = || {
                Error::input(
                    Location::file(file),
                    msg!("error.no_such_sheet", name = excerpt(wanted, 40)),
                    suggest(wanted, sheets.iter().map(|sheet| sheet.name.as_str())),
                )
            };
            vec![found.ok_or_else(unknown)?]
        }
    };
    let (mut first_refusal, mut has_table) = (None, false);
    for sheet in chosen.iter().copied() {
        let is_about_something_else =
            chosen.len() > 1 && words::Meaning::of(&sheet.name).is_not_cases();
        match read_tables(sheet, options, pile, progress, is_about_something_else) {
            Ok(()) => has_table = true,
            // Notes and lists of regions often have a sheet of their own.
            Err(error)
                if error.diagnostics().first().is_some_and(|first| {
                    ["error.no_table", "error.no_count"].contains(&first.message.key)
                }) =>
            {
                pile.account
                    .warn(sheet.location(None), msg!("warning.sheet_skipped"));
                first_refusal.get_or_insert(error);
            }
            Err(Error::Input(mut diagnostics)) if chosen.len() > 1 => {
                diagnostics.iter_mut().for_each(|found| {
                    found.hint = found
                        .hint
                        .take()
                        .map(|hint| msg!("hint.or_sheet", hint = hint))
                });
                return Err(Error::Input(diagnostics));
            }
            Err(error) => return Err(error),
        }
    }
    if has_table {
        Ok(())
    } else {
        Err(first_refusal.unwrap_or_else(|| header::no_table(Location::file(file))))
    }
}

fn read_tables(
    sheet: &grid::Sheet,
    options: &Options,
    pile: &mut assemble::Pile,
    progress: &Progress,
    is_skipped: bool,
) -> Result<()> {
    let tables = if is_skipped {
        Vec::new()
    } else {
        header::tables(sheet)
    };
    if tables.is_empty() {
        return Err(header::no_table(sheet.location(None)));
    }
    for table in &tables {
        progress.check()?;
        let layout = columns::layout(table, options, &mut pile.account)?;
        rows::read(table, &layout, options, pile)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
