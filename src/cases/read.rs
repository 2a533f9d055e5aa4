//! Reading files: the three steps, for every table of every sheet.

use sha2::{Digest, Sha256};

use super::{
    Account, Dataset, Options,
    cells::{self, Sheet},
    columns,
    counts::{self, Pile},
    words::{Meaning, same},
};
use crate::base::{
    diagnostic::{Error, Location, Result, suggest},
    files::{Origin, hex},
    progress::Progress,
    text::{excerpt, listing, msg},
};

impl Dataset {
    /// Reads the files, and joins all their tables on one timeline.
    pub fn read(files: &[Origin], options: &Options, progress: &Progress) -> Result<Self> {
        let mut hasher = Sha256::new();
        let mut reader = Reader {
            options,
            progress,
            pile: Pile::default(),
            account: Account::default(),
        };
        for file in files {
            let bytes = file.read(cells::SIZE_LIMIT_MEGABYTES)?;
            hasher.update(&bytes);
            reader.read_file(file, bytes)?;
        }

        let all_files = Location::file(listing(files.iter().map(Origin::to_string)));
        let tally = counts::tally(reader.pile, options, &all_files, &mut reader.account)?;

        Ok(Self {
            files: files.to_vec(),
            hash: hex(&hasher.finalize()),
            options: options.clone(),
            timeline: tally.timeline,
            regions: tally.regions,
            sum: tally.sum,
            account: reader.account,
        })
    }
}

/// What is carried from one table to the next.
struct Reader<'a> {
    options: &'a Options,
    progress: &'a Progress,
    /// The records of the tables that have been read.
    pile: Pile,
    account: Account,
}

impl Reader<'_> {
    /// Reads the sheets of one file. At least one must hold a table of cases.
    fn read_file(&mut self, file: &Origin, bytes: Vec<u8>) -> Result<()> {
        let sheets = cells::sheets(file, bytes, &mut self.account)?;
        let chosen = match &self.options.sheet {
            Some(wanted) => vec![find_sheet(file, &sheets, wanted)?],
            None => sheets.iter().filter(|sheet| sheet.height() > 0).collect(),
        };
        let has_several = chosen.len() > 1;

        let mut has_cases = false;
        let mut first_refusal = None;
        for sheet in chosen {
            // Among several sheets, one named after deaths or rainfall is about something else.
            let outcome = if has_several && Meaning::of(&sheet.name).is_not_cases() {
                Err(no_table(sheet.location()))
            } else {
                self.read_sheet(sheet)
            };

            match outcome {
                Ok(()) => has_cases = true,
                // Notes and lists of regions often have a sheet of their own.
                Err(error) if found_no_cases(&error) => {
                    let warning = msg!("warning.sheet_skipped");
                    self.account.warn(sheet.location(), warning);
                    first_refusal.get_or_insert(error);
                }
                Err(error) if has_several => return Err(suggest_one_sheet(error)),
                Err(error) => return Err(error),
            }
        }

        if !has_cases {
            return Err(first_refusal.unwrap_or_else(|| no_table(Location::file(file))));
        }
        Ok(())
    }

    /// Finds a sheet's tables, tells what their columns are, and adds their counts to the pile.
    fn read_sheet(&mut self, sheet: &Sheet) -> Result<()> {
        let tables = cells::tables(sheet);
        if tables.is_empty() {
            return Err(no_table(sheet.location()));
        }

        for table in &tables {
            self.progress.check()?;
            let layout = columns::layout(table, self.options, &mut self.account)?;
            counts::read_rows(
                table,
                &layout,
                self.options,
                &mut self.pile,
                &mut self.account,
            )?;
        }
        Ok(())
    }
}

/// The sheet that `--sheet` means: by its name, or else by its number from 1.
fn find_sheet<'a>(file: &Origin, sheets: &'a [Sheet], wanted: &str) -> Result<&'a Sheet> {
    if let Some(sheet) = sheets.iter().find(|sheet| same(&sheet.name, wanted)) {
        return Ok(sheet);
    }

    if let Ok(number @ 1..) = wanted.parse::<usize>()
        && let Some(sheet) = sheets.get(number - 1)
    {
        return Ok(sheet);
    }

    Err(Error::input(
        Location::file(file),
        msg!("error.no_such_sheet", name = excerpt(wanted, 40)),
        suggest(wanted, sheets.iter().map(|sheet| sheet.name.as_str())),
    ))
}

/// The refusal of a file or a sheet that holds no table.
fn no_table(location: Location) -> Error {
    let first_line = Location {
        line: Some(1),
        ..location
    };
    Error::input(first_line, msg!("error.no_table"), msg!("hint.no_table"))
}

/// Whether a sheet was refused only because it has no table, or no column of cases.
fn found_no_cases(error: &Error) -> bool {
    let first = error.diagnostics().first();
    first.is_some_and(|first| matches!(first.message.key, "error.no_table" | "error.no_count"))
}

/// Adds to an error's hints that `--sheet` would leave the other sheets out.
fn suggest_one_sheet(mut error: Error) -> Error {
    if let Error::Input(diagnostics) = &mut error {
        for diagnostic in diagnostics {
            if let Some(hint) = diagnostic.hint.take() {
                diagnostic.hint = Some(msg!("hint.or_sheet", hint = hint));
            }
        }
    }
    error
}
