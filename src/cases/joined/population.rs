//! `--population`: a table of how many people live in each place.

use super::search;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        text::{listing, msg},
    },
    cases::{
        Account, Region,
        plain::{PlainFile, PlainTable},
        time::YEARS,
        words::{Meaning, Summary, Word, says_any, tokens},
    },
};

/// The words by which a table says that it counts in larger units.
const SCALES: [(&str, f64); 2] = [
    ("ribu ribuan thousand thousands", 1e3),
    ("juta million millions", 1e6),
];

/// Gives the regions the populations of a file, for the year nearest to that of the last counts.
/// Tells the file's hash.
pub fn join(
    origin: &Origin,
    year: i16,
    regions: &mut [Region],
    account: &mut Account,
) -> Result<Vec<u8>> {
    let location = Location::file(origin);
    let file = PlainFile::read(origin)?;
    let table = file
        .table_where(says_people)
        .or_else(|| file.table_where(may_count_people));
    let table = table.ok_or_else(|| {
        Error::input(
            location.clone(),
            msg!("error.no_population"),
            msg!("hint.no_population"),
        )
    })?;

    let figures = Figures::read(&table, year, account)?;
    let rows: Vec<Vec<usize>> = if regions.iter().all(|region| region.name.is_empty()) {
        vec![figures.of_only_place()?]
    } else {
        let matching = search::find(&search::register_without(&table, &figures.columns), regions);
        search::account_for(
            &matching,
            regions,
            &msg!("places.populations"),
            &location,
            account,
        );
        (0..regions.len())
            .map(|at| matching.rows_of(at).to_vec())
            .collect()
    };

    let mut blank = Vec::new();
    let mut count = 0_usize;
    for (region, rows) in regions
        .iter_mut()
        .zip(rows)
        .filter(|(_, rows)| !rows.is_empty())
    {
        match figures.of_place(&rows, region)? {
            Some(people) => {
                region.population = Some(people);
                count += 1;
            }
            None => blank.push(region.name.clone()),
        }
    }

    if !blank.is_empty() {
        account.warn(
            location.clone(),
            msg!("warning.population_blank", names = listing(blank)),
        );
    }
    let note = msg!(
        "reading.population_file",
        count = count,
        column = &figures.heading
    );
    account.note(location, note);
    Ok(file.hash.clone())
}

/// Whether a heading is that of all the people, and not of their density or of one sex.
fn says_people(heading: &str) -> bool {
    Meaning::of(heading).has(Word::Population) && !is_of_something_else(heading)
}

/// Whether it may be, in a table that is said to be of populations.
fn may_count_people(heading: &str) -> bool {
    let is_year = tokens(heading).len() == 1 && year_in(heading).is_some();
    let is_number = says_any(heading, "jumlah total jiwa people inhabitants residents");
    (is_year || is_number) && !is_of_something_else(heading)
}

fn is_of_something_else(heading: &str) -> bool {
    let is_scale = |token: &String| SCALES.iter().any(|(words, _)| says_any(token, words));
    let mut words = tokens(heading);
    words.retain(|token| !is_scale(token));

    let others = [
        Word::Other,
        Word::Sex,
        Word::Age,
        Word::Patients,
        Word::Deaths,
    ];
    Meaning::of(&words.join(" ")).has_any(&others) || says_any(heading, "laju growth miskin")
}

fn year_in(text: &str) -> Option<i16> {
    let mut numbers = tokens(text)
        .into_iter()
        .filter_map(|own| own.parse::<u32>().ok());
    numbers
        .find(|own| YEARS.contains(own))
        .map(|year| year as i16)
}

/// Orders years by how far they are from the wanted one. Of two as far, the earlier comes first.
fn remoteness(year: Option<i16>, wanted: i16) -> (i16, Option<i16>) {
    (year.map_or(i16::MAX, |year| (year - wanted).abs()), year)
}

/// The populations in a table. Rows are positions among its entries.
struct Figures<'a> {
    table: &'a PlainTable<'a>,
    heading: String,
    /// Every column of figures, chosen or not.
    columns: Vec<usize>,
    people: Vec<Option<f64>>,
    /// The column of each row's year.
    years: Option<usize>,
    wanted_year: i16,
}

impl<'a> Figures<'a> {
    fn read(table: &'a PlainTable<'a>, wanted_year: i16, account: &mut Account) -> Result<Self> {
        let headings = table.headings();
        let headed = |test: fn(&str) -> bool| -> Vec<&(usize, String)> {
            headings
                .iter()
                .filter(|(_, heading)| test(heading))
                .collect()
        };

        // Of several columns, only their years can choose.
        let mut candidates = headed(says_people);
        if candidates.is_empty() {
            candidates = headed(may_count_people);
        }
        let distance = |heading: &str| remoteness(year_in(heading), wanted_year);
        candidates.sort_by_key(|(_, heading)| distance(heading));
        let (column, heading) = candidates[0];
        if candidates
            .get(1)
            .is_some_and(|next| distance(&next.1) == distance(heading))
        {
            let names = listing(candidates.iter().map(|own| &own.1));
            let message = msg!("error.population_columns", names = names);
            return Err(table.refuse(message, msg!("hint.population_columns")));
        }

        let units = headed(|own| says_any(own, "satuan unit units"));
        let unit = units.first().zip(table.rows.first());
        let mut texts = vec![heading.as_str()];
        texts.extend(unit.map(|((column, _), &row)| table.text(row, *column)));
        texts.extend(table.titles());
        let says = |words: &str| texts.iter().any(|text| says_any(text, words));

        let people = match SCALES.iter().find(|(words, _)| says(words)) {
            None => table.whole_numbers(*column)?,
            Some((_, scale)) => {
                let figures = table.numbers(*column, &mut account.warnings)?.into_iter();
                figures
                    .map(|own| own.map(|figure| (scale * figure).round()))
                    .collect()
            }
        };

        let is_figure =
            |own: &str| says_people(own) || may_count_people(own) || is_of_something_else(own);
        let mut columns: Vec<usize> = headed(is_figure).iter().map(|own| own.0).collect();
        let years = headed(|own| Meaning::of(own).has(Word::Year) && !says_people(own));
        let years = years.first().map(|own| own.0).filter(|own| own != column);
        columns.extend(years);

        Ok(Self {
            table,
            heading: heading.clone(),
            columns,
            people,
            years,
            wanted_year,
        })
    }

    /// All rows, for a case file that names no place. The table must then have only one.
    fn of_only_place(&self) -> Result<Vec<usize>> {
        let all: Vec<usize> = (0..self.people.len()).collect();
        if self.in_nearest_year(&all).len() > 1 {
            let hint = msg!("hint.places_unnamed");
            return Err(self.table.refuse(msg!("error.places_unnamed"), hint));
        }
        Ok(all)
    }

    /// The people of a region that has these rows, if any has a figure.
    fn of_place(&self, rows: &[usize], region: &Region) -> Result<Option<f64>> {
        let rows = self.in_nearest_year(rows);
        let figures: Vec<f64> = rows.iter().filter_map(|&at| self.people[at]).collect();
        let Some(largest) = figures.iter().copied().reduce(f64::max) else {
            return Ok(None);
        };

        let line = self.table.rows[rows[rows.len() - 1]];
        let sum: f64 = figures.iter().sum();
        let people = if figures.iter().all(|own| *own == largest) && !self.are_parts(&rows) {
            largest
        } else if sum == 2.0 * largest && figures.len() > 2 {
            // One row is the total of the others.
            largest
        } else if self.are_parts(&rows) && figures.len() == rows.len() {
            sum
        } else {
            let message = msg!("error.population_twice", name = &region.name);
            return Err(self
                .table
                .refuse_row(line, message, msg!("hint.population_twice")));
        };

        let most_cases = region.cases.iter().flatten().copied().fold(1.0, f64::max);
        if people < most_cases {
            let message = msg!(
                "error.population_small",
                name = &region.name,
                people = people,
                cases = most_cases
            );
            return Err(self
                .table
                .refuse_row(line, message, msg!("hint.population_unit")));
        }
        Ok(Some(people))
    }

    /// Those of the rows that are of the nearest year that has a figure.
    fn in_nearest_year(&self, rows: &[usize]) -> Vec<usize> {
        let distance = |at: usize| {
            let year = self.years.and_then(|column| year_in(self.text(at, column)));
            remoteness(year, self.wanted_year)
        };
        let filled = rows.iter().filter(|&&at| self.people[at].is_some());
        let nearest = filled.map(|&at| distance(at)).min();
        rows.iter()
            .copied()
            .filter(|&at| Some(distance(at)) == nearest)
            .collect()
    }

    /// Whether the rows are of different sexes, ages or smaller places, with no total among them.
    fn are_parts(&self, rows: &[usize]) -> bool {
        let mut columns = self.table.headings();
        columns.retain(|(_, own)| Meaning::of(own).has_any(&[Word::Sex, Word::Age, Word::Region]));
        columns.retain(|(_, own)| !Meaning::of(own).has(Word::Population));
        columns.retain(|(column, _)| !self.table.holds_numbers(*column));

        let labels = |&at: &usize| -> Vec<&str> {
            columns
                .iter()
                .map(|(column, _)| self.text(at, *column))
                .collect()
        };
        let is_total = |label: &&str| Summary::of(label).is_some() || label.contains(" + ");

        let mut all: Vec<Vec<&str>> = rows.iter().map(labels).collect();
        all.sort_unstable();
        all.dedup();
        rows.len() > 1 && all.len() == rows.len() && !all.iter().flatten().any(is_total)
    }

    fn text(&self, at: usize, column: usize) -> &str {
        self.table.text(self.table.rows[at], column)
    }
}
