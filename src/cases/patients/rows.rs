//! A list's rows as records: one case each.

use super::{
    ages,
    dating::Dating,
    diagnosis::{self, MOST_CLASSES},
    field::Field,
    list::List,
    memo::Memo,
    outcome, regions,
    repeats::Printer,
    roll::{Entry, Roll},
    sex::{self, Lettering},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{listing, msg},
    },
    cases::{
        Account, Options, Weeks,
        cells::{Cell, EMPTY, Sheet},
        columns::{
            column::{survey, withhold},
            filter::{Blanks, Filter},
        },
        counts::{
            Pile,
            pile::{Count, Record, Source},
        },
        people::{Person, Sex},
        time::Moment,
        words::{Summary, Word},
    },
};

/// What people write for "the same as above".
const DITTO_MARKS: [&str; 7] = ["\"", "-\"-", "〃", "sda", "s.d.a", "idem", "ditto"];

/// Adds a record for each patient of a list to the pile.
pub fn read_list(
    list: &List<'_>,
    options: &Options,
    roll: &mut Roll,
    pile: &mut Pile,
    account: &mut Account,
) -> Result<()> {
    let table = list.table;
    if options.cumulative {
        return Err(table.refuse(msg!("error.cumulative_list"), msg!("hint.cumulative_list")));
    }
    regions::refuse_personal(list, options)?;
    table.note(account, msg!("reading.list"));

    let filter = filter(list, options)?;
    let passes = filter.passes(table, Blanks::StayEmpty);
    let mut reader = Reader::new(list, options, pile, account)?;

    // Rows that a filter on time leaves out say nothing of the time that is asked for.
    let times = list.with(|field| matches!(field, Field::Date(_) | Field::Period));
    let keeps_span = !times.into_iter().any(|column| filter.names(column));

    let first_record = pile.records.len();
    for (row, passes) in table.body.clone().zip(passes) {
        match reader.look_at(row) {
            Row::Note => reader.notes.push(row),
            Row::Undated if passes => reader.undated.push(row),
            Row::Patient(moment) if passes => reader.add(row, moment, roll, pile),
            Row::Patient(moment) if keeps_span => {
                reader.filtered += 1;
                roll.passed_over
                    .insert((reader.source, pile.add_moment(moment)));
            }
            Row::Undated | Row::Patient(_) => reader.filtered += 1,
        }
    }
    roll.has_lists = true;

    // Deaths are known only if some column has told of outcomes.
    if reader.outcomes.telling().is_empty() {
        for record in &mut pile.records[first_record..] {
            record.deaths = Count::new(None);
        }
    }
    diagnosis::check(list, &reader.counted, &filter, account)?;
    reader.give_account(options, account)
}

/// Reads `--where`. A wrong value gets suggestions only from a column of classes or places.
fn filter(list: &List<'_>, options: &Options) -> Result<Filter> {
    let rows = if options.filters.is_empty() {
        &[]
    } else {
        &list.sample[..]
    };
    let mut columns = survey(list.table, rows);

    let is_shown = |index: &usize| match list.fields[*index] {
        Field::Place | Field::Sex | Field::Period | Field::AgeGroup => true,
        Field::Status | Field::Diagnosis | Field::Clinical => {
            let column = &list.columns[*index];
            column.distinct.len() <= MOST_CLASSES && !column.meaning.has(Word::Remark)
        }
        _ => false,
    };
    let hidden: Vec<usize> = (0..columns.len())
        .filter(|index| !is_shown(index))
        .collect();
    withhold(&mut columns, &hidden);
    Filter::new(list.table, &columns, options)
}

/// What a row of a list is.
enum Row {
    Patient(Moment),
    /// A patient whose time cannot be read.
    Undated,
    /// A total, a subheading, a signature, or a row that is only numbered.
    Note,
}

/// The state of reading one list, from the top down.
struct Reader<'a> {
    list: &'a List<'a>,
    sheet: &'a Sheet,
    /// The list's number in the pile.
    source: u32,
    dating: Dating<'a>,
    regions: regions::Reader<'a>,
    ages: ages::Reader<'a>,
    outcomes: outcome::Reader<'a>,
    printer: Printer<'a>,
    sexes: Memo<Option<Sex>>,
    lettering: Lettering,
    /// The columns of the time and the place.
    keys: Vec<usize>,
    /// What each column says in the current row, with merged cells and ditto marks filled in. It is
    /// kept only for the keys.
    cells: Vec<Cell>,
    /// How many cells a patient's row usually has.
    usual_width: usize,
    /// The rows of each sort.
    counted: Vec<usize>,
    undated: Vec<usize>,
    notes: Vec<usize>,
    filtered: usize,
    /// How many patients have no place.
    unplaced: usize,
}

impl<'a> Reader<'a> {
    fn new(
        list: &'a List<'a>,
        options: &'a Options,
        pile: &mut Pile,
        account: &mut Account,
    ) -> Result<Self> {
        let sheet = list.sheet();
        let dating = Dating::new(list, options, account)?;
        let regions = regions::Reader::new(list, options)?;

        let mut widths: Vec<usize> = list
            .sample
            .iter()
            .map(|&row| sheet.filled(row).count())
            .collect();
        widths.sort_unstable();
        let sexes = list.first(Field::Sex).map(|index| &list.columns[index]);

        Ok(Self {
            list,
            sheet,
            source: pile.add_source(Source {
                location: sheet.location(),
                filter: None,
            }),
            keys: [dating.columns(), regions.places.telling()].concat(),
            ages: ages::Reader::new(list, dating.hint),
            dating,
            regions,
            outcomes: outcome::Reader::new(list),
            printer: Printer::new(list),
            sexes: Memo::default(),
            lettering: sexes.map_or(Lettering::Usual, |column| Lettering::of(sheet, column)),
            cells: vec![EMPTY; list.columns.len()],
            usual_width: widths.get(widths.len() / 2).copied().unwrap_or(0),
            counted: Vec::new(),
            undated: Vec::new(),
            notes: Vec::new(),
            filtered: 0,
            unplaced: 0,
        })
    }

    /// Tells what the next row is.
    fn look_at(&mut self, row: usize) -> Row {
        for &column in &self.keys {
            let cell = self.sheet.merged_cell(row, column);
            let text = self.sheet.text(cell);
            if !DITTO_MARKS
                .iter()
                .any(|mark| text.eq_ignore_ascii_case(mark))
            {
                self.cells[column] = cell;
            }
        }

        let moment = self.dating.moment(|column| self.cells[column]);
        let width = self.sheet.filled(row).count();
        if width < self.usual_width && self.is_note(row, moment.is_some()) {
            return Row::Note;
        }
        moment.map_or(Row::Undated, Row::Patient)
    }

    /// Whether a row with fewer cells than usual is no patient.
    fn is_note(&self, row: usize, is_dated: bool) -> bool {
        let sheet = self.sheet;
        let is_summary = |text: &str| Summary::of(text).is_some();
        let field = |column: usize| self.list.fields[column];

        let mut labels = sheet
            .filled(row)
            .filter(|filled| field(filled.column) != Field::Place);
        let is_total = labels.any(|filled| is_summary(sheet.text(filled.cell)))
            || (!is_dated && sheet.texts(row).any(is_summary));

        // The further rows of a patient whose number or name is merged downwards.
        let is_merged = |column: usize| sheet.cell(row, column) != sheet.merged_cell(row, column);
        let mut identity = (0..self.cells.len()).filter(|&column| {
            matches!(
                field(column),
                Field::Serial | Field::PatientName | Field::Name | Field::CaseId
            )
        });
        if is_total || identity.any(is_merged) {
            return true;
        }

        // Forms number their empty rows, and formulas fill them with zeros.
        let says_something = |column: usize| {
            let value = sheet.value_at(row, column);
            field(column) != Field::Serial && !value.is_blank() && value.number() != Some(0.0)
        };
        let said = (0..self.cells.len())
            .filter(|&column| says_something(column))
            .count();
        let is_numbered = sheet.numbers(row).next().is_some();
        let is_after_gap = sheet.follows_gap(row) || self.notes.last() == Some(&(row - 1));

        if is_dated && !self.dating.columns().is_empty() {
            2 * said < self.usual_width && is_after_gap && !is_numbered
        } else if is_after_gap && !is_numbered {
            2 * said <= self.usual_width
        } else {
            said == 0 || (said == 1 && !is_numbered && self.usual_width > 2)
        }
    }

    /// Adds the patient of the current row.
    fn add(&mut self, row: usize, moment: Moment, roll: &mut Roll, pile: &mut Pile) {
        let place = self.regions.read(row, pile, |column| self.cells[column]);
        self.unplaced += usize::from(place.is_none());

        let date = moment.start(Weeks::Mmwr);
        let person = Person {
            ages: self.ages.read(row, date),
            sex: self.sex(row),
        };
        let record = Record {
            place: place.unwrap_or_else(|| pile.add_place(regions::unknown())),
            moment: pile.add_moment(moment),
            source: self.source,
            line: self.sheet.line(row) as u32,
            cases: Count::new(Some(1.0)),
            deaths: Count::new(Some(f64::from(self.outcomes.has_died(row)))),
            population: Count::new(None),
            person,
            delay: self.dating.delay(row, date),
        };

        pile.records.push(record);
        roll.entries.push(Entry {
            fingerprint: self.printer.fingerprint(row, moment, person),
            is_disputed: self.dating.is_disputed(row, date),
        });
        self.counted.push(row);
    }

    fn sex(&mut self, row: usize) -> Option<Sex> {
        let sheet = self.sheet;
        let mut fields = self.list.fields.iter().enumerate();

        fields.find_map(|(column, field)| match *field {
            Field::OfSex(sex) => sex::is_filled(sheet, row, column).then_some(sex),
            Field::Sex => {
                let cell = sheet.cell(row, column);
                self.sexes
                    .get(cell, || sex::parse(sheet.text(cell), self.lettering))
            }
            _ => None,
        })
    }

    /// Says what was read and what was left out. A list of which nothing could be dated is refused.
    fn give_account(&self, options: &Options, account: &mut Account) -> Result<()> {
        let list = self.list;
        let table = list.table;
        let lines =
            |rows: &[usize]| listing(rows.iter().map(|&row| self.sheet.line(row).to_string()));
        let dates = list.names(self.dating.columns());

        if self.counted.is_empty() && !self.undated.is_empty() {
            let message = msg!("error.not_times", name = dates);
            return Err(table.refuse(message, msg!("hint.times")));
        }

        let sexes = list.with(|field| matches!(field, Field::Sex | Field::OfSex(_)));
        let read = [
            ("reading.age", self.ages.columns()),
            ("reading.sex", sexes),
            ("reading.deaths", self.outcomes.telling()),
        ];
        let mut used = self.keys.clone();
        used.extend(self.dating.report_column());
        if let Some(region) = self.regions.places.name {
            table.note(account, msg!("reading.region", name = list.names([region])));
        }
        for (key, columns) in read.into_iter().filter(|(_, columns)| !columns.is_empty()) {
            used.extend(&columns);
            table.note(account, msg!(key, names = list.names(columns)));
        }

        let mut skipped: Vec<usize> = (0..list.columns.len()).collect();
        skipped.retain(|index| !used.contains(index) && !list.columns[*index].distinct.is_empty());
        if !skipped.is_empty() {
            let count = skipped.len();
            table.note(
                account,
                msg!(
                    "reading.columns_skipped",
                    count = count,
                    names = list.names(skipped)
                ),
            );
        }
        if !self.notes.is_empty() {
            table.note(
                account,
                msg!(
                    "reading.not_patients",
                    count = self.notes.len(),
                    lines = lines(&self.notes)
                ),
            );
        }
        if self.filtered > 0 {
            let filters = listing(&options.filters);
            table.note(
                account,
                msg!("reading.filtered", count = self.filtered, filters = filters),
            );
        }

        if !self.undated.is_empty() {
            let count = self.undated.len();
            table.warn(
                account,
                msg!(
                    "warning.undated",
                    count = count,
                    name = dates,
                    lines = lines(&self.undated)
                ),
            );
        }
        if self.unplaced > 0 {
            table.warn(
                account,
                msg!("warning.unplaced_patients", count = self.unplaced),
            );
        }
        let strange = &self.outcomes.strange;
        if !strange.is_empty() {
            table.warn(
                account,
                msg!(
                    "warning.strange_outcomes",
                    count = strange.len(),
                    lines = lines(strange)
                ),
            );
        }
        let coded = self.outcomes.in_code();
        if !coded.is_empty() {
            table.warn(
                account,
                msg!("warning.coded_outcomes", names = list.names(coded)),
            );
        }
        Ok(())
    }
}
