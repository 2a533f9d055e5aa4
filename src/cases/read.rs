//! Reading files: the three steps, for every table of every sheet.

use sha2::{Digest, Sha256};

use super::{
    Account, Dataset, Options,
    cells::{self, Sheet, Table},
    columns,
    counts::{self, Pile, Tally},
    export,
    joined::{map, population, weather},
    patients::{self, Form, Roll},
    words::{Meaning, same, says_any},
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
            roll: Roll::default(),
            has_counts: false,
            account: Account::default(),
        };
        for file in files {
            let bytes = file.read(cells::SIZE_LIMIT_MEGABYTES)?;
            hasher.update(&bytes);
            reader.read_file(file, bytes)?;
        }

        let all_files = Location::file(listing(files.iter().map(Origin::to_string)));
        reader
            .roll
            .close(&mut reader.pile, &all_files, &mut reader.account);
        let mut tally = counts::tally(reader.pile, options, &all_files, &mut reader.account)?;
        for hash in join_tables(&mut tally, options, &mut reader.account)? {
            hasher.update(hash);
        }
        let mapping = map::join(files, options, &tally.regions, &mut reader.account)?;
        if let Some(mapping) = &mapping {
            hasher.update(&mapping.hash);
        }

        let as_of = export::as_of(
            options,
            &tally.timeline,
            &tally.sum,
            &all_files,
            &mut reader.account,
        );
        Ok(Self {
            as_of,
            end_of_reports: export::end_of_reports(options, &tally.sum),
            files: files.to_vec(),
            hash: hex(&hasher.finalize()),
            options: options.clone(),
            timeline: tally.timeline,
            regions: tally.regions,
            sum: tally.sum,
            mapping,
            account: reader.account,
        })
    }
}

/// Adds the weather and the populations that the options name, and gives their files' hashes.
fn join_tables(
    tally: &mut Tally,
    options: &Options,
    account: &mut Account,
) -> Result<Vec<Vec<u8>>> {
    let mut hashes = Vec::new();
    if let Some(path) = &options.weather {
        let file = Origin::Disk(path.into());
        hashes.push(weather::join(&file, &mut tally.regions, account)?);
    }

    if let Some(path) = &options.population {
        let file = Origin::Disk(path.into());
        let year = tally
            .timeline
            .last_day(tally.timeline.periods.len() - 1)
            .year();
        hashes.push(population::join(&file, year, &mut tally.regions, account)?);

        let places = tally.regions.iter().filter(|region| !region.is_unknown());
        tally.sum.population = places.map(|region| region.population).sum();
    }
    Ok(hashes)
}

/// What is carried from one table to the next.
struct Reader<'a> {
    options: &'a Options,
    progress: &'a Progress,
    /// The records of the tables that have been read.
    pile: Pile,
    /// What else is known of those that are patients.
    roll: Roll,
    /// Whether any of those tables held counts.
    has_counts: bool,
    account: Account,
}

impl Reader<'_> {
    /// Reads one file. Formulas without values may be why it is refused, so a refusal names them.
    fn read_file(&mut self, file: &Origin, bytes: Vec<u8>) -> Result<()> {
        let sheets = cells::sheets(file, bytes, &mut self.account)?;
        let chosen: Vec<&Sheet> = match &self.options.sheet {
            Some(wanted) => vec![find_sheet(file, &sheets, wanted)?],
            None => sheets.iter().collect(),
        };

        let mut of_formulas = Account::default();
        for sheet in &chosen {
            cells::warn_of_formulas(sheet, &mut of_formulas);
        }

        let mut outcome = self.read_shown_or_hidden(file, chosen);
        match &mut outcome {
            Err(Error::Input(diagnostics)) => diagnostics.extend(of_formulas.warnings),
            _ => self.account.warnings.extend(of_formulas.warnings),
        }
        outcome
    }

    /// Reads the sheets that the user sees, or the hidden ones if those hold no cases.
    fn read_shown_or_hidden(&mut self, file: &Origin, mut sheets: Vec<&Sheet>) -> Result<()> {
        sheets.retain(|sheet| sheet.height() > 0);
        let (hidden, shown): (Vec<&Sheet>, Vec<&Sheet>) = sheets
            .into_iter()
            .partition(|sheet| sheet.formatting.is_hidden);

        match self.read_sheets(file, &shown) {
            Err(error) if found_no_cases(&error) && !hidden.is_empty() => {
                let outcome = self.read_sheets(file, &hidden);
                outcome.map_err(|other| if found_no_cases(&other) { error } else { other })
            }
            outcome => {
                for sheet in hidden {
                    let warning = msg!("warning.hidden_sheet", name = &sheet.name);
                    self.account.warn(sheet.location(), warning);
                }
                outcome
            }
        }
    }

    /// Reads sheets of one file. At least one must hold a table of cases.
    fn read_sheets(&mut self, file: &Origin, sheets: &[&Sheet]) -> Result<()> {
        let has_several = sheets.len() > 1;
        let with_hint = |error: Error| {
            if has_several {
                suggest_one_sheet(error)
            } else {
                error
            }
        };

        // Among several sheets, one named after deaths or rainfall is about something else.
        let tables_of = |sheet| {
            let is_other = has_several && is_about_something_else(sheet);
            if is_other {
                Vec::new()
            } else {
                cells::tables(sheet)
            }
        };
        let tables: Vec<Vec<Table<'_>>> = sheets.iter().copied().map(tables_of).collect();

        let mut forms: Vec<Vec<Form<'_>>> = Vec::new();
        for tables in &tables {
            let form_of = |table| patients::form_of(table, self.options, &mut self.account);
            forms.push(
                tables
                    .iter()
                    .map(form_of)
                    .collect::<Result<_>>()
                    .map_err(with_hint)?,
            );
        }
        let has_lists = forms
            .iter()
            .flatten()
            .any(|form| matches!(form, Form::List(_)));

        let mut has_cases = false;
        let mut first_refusal = None;
        for ((sheet, tables), forms) in sheets.iter().zip(&tables).zip(&forms) {
            match self.read_tables(sheet, tables, forms, has_lists) {
                Ok(()) => has_cases = true,
                // Notes and lists of regions often have a sheet of their own.
                Err(error) if found_no_cases(&error) => {
                    let warning = msg!("warning.sheet_skipped");
                    self.account.warn(sheet.location(), warning);
                    first_refusal.get_or_insert(error);
                }
                Err(error) => return Err(with_hint(error)),
            }
        }

        if !has_cases {
            return Err(first_refusal.unwrap_or_else(|| no_table(Location::file(file))));
        }
        Ok(())
    }

    /// Adds the cases of a sheet's tables to the pile. In a file that `has_lists` of patients,
    /// tables of counts are their summaries.
    fn read_tables(
        &mut self,
        sheet: &Sheet,
        tables: &[Table<'_>],
        forms: &[Form<'_>],
        has_lists: bool,
    ) -> Result<()> {
        if tables.is_empty() {
            return Err(no_table(sheet.location()));
        }

        let Self {
            options,
            pile,
            roll,
            account,
            ..
        } = self;
        for (table, form) in tables.iter().zip(forms) {
            self.progress.check()?;
            match form {
                Form::List(_) if self.has_counts => return Err(lists_and_counts(table)),
                Form::List(list) => patients::read_list(list, options, roll, pile, account)?,
                Form::Counts { .. } if has_lists => {
                    table.warn(account, msg!("warning.summary_skipped"))
                }
                Form::Counts { .. } if roll.has_lists() => return Err(lists_and_counts(table)),
                Form::Counts { .. }
                    if table.is_of_other_figures()
                        && !tables.iter().all(Table::is_of_other_figures) =>
                {
                    account.warn(sheet.location_of(table.top), msg!("warning.table_skipped"));
                }
                Form::Counts { .. } if options.reported.is_some() => {
                    return Err(table.refuse(msg!("error.reported_counts"), msg!("hint.reported")));
                }
                Form::Counts { personal } => {
                    let layout = columns::layout(table, personal, options, account)?;
                    counts::read_rows(table, &layout, options, pile, account)?;
                    self.has_counts = true;
                }
            }
        }

        cells::warn_of_hidden(sheet, account);
        Ok(())
    }
}

fn is_about_something_else(sheet: &Sheet) -> bool {
    Meaning::of(&sheet.name).is_not_cases()
        || says_any(&sheet.name, "kontak contacts petugas staff kader")
}

/// The refusal to join a list of patients and a table of counts, which may hold the same cases.
fn lists_and_counts(table: &Table<'_>) -> Error {
    table.refuse(
        msg!("error.lists_and_counts"),
        msg!("hint.lists_and_counts"),
    )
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
    let keys = [
        "error.no_table",
        "error.no_count",
        "error.only_rates",
        "error.rates",
    ];
    first.is_some_and(|first| keys.contains(&first.message.key))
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
