//! Which columns of numbers are cases, deaths and population, and of which period or region.

use indexmap::IndexMap;

use super::{
    Account, Interval, Options,
    columns::Column,
    header::Table,
    stamp::{Hint, Stamp},
    words::{Meaning, Word, same, tokens},
};
use crate::base::{
    diagnostic::Result,
    text::{listing, msg},
};

/// The columns that give one count for each row. Several are parts, such as the sexes, and are added.
#[derive(Clone, Debug, Default)]
pub struct Series {
    /// The period that the headings name, if they do.
    pub stamp: Stamp,
    /// The region that the headings name, if they do.
    pub region: Option<String>,
    /// It sums other series, and serves only as a check.
    pub is_total: bool,
    pub cases: Vec<usize>,
    pub deaths: Vec<usize>,
    pub population: Option<usize>,
}

impl Series {
    pub fn columns(&self) -> impl Iterator<Item = usize> + '_ {
        self.cases
            .iter()
            .chain(&self.deaths)
            .chain(&self.population)
            .copied()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Measure {
    Cases,
    Deaths,
    Population,
    Unknown,
    Ignored,
}

/// A column of numbers as its headings describe it.
struct Described<'a> {
    column: &'a Column<'a>,
    stamp: Stamp,
    meaning: Meaning,
    measure: Measure,
    /// The headings that might name a place.
    name: String,
    is_total: bool,
    /// The lowest heading itself says cases, and not only one merged above it.
    says_cases: bool,
}

fn measure_of(meaning: Meaning) -> Option<Measure> {
    let ranked = [
        (Word::Other, Measure::Ignored),
        (Word::Code, Measure::Ignored),
        (Word::Cumulative, Measure::Ignored),
        (Word::OtherDisease, Measure::Ignored),
        (Word::Deaths, Measure::Deaths),
        (Word::Population, Measure::Population),
        (Word::Cases, Measure::Cases),
    ];
    // "No. of cases" is a count.
    ranked
        .into_iter()
        .find(|(word, _)| {
            meaning.has(*word)
                && !(*word == Word::Code && meaning.has_any(&[Word::Cases, Word::Deaths]))
        })
        .map(|(_, measure)| measure)
}

/// P is "penderita" beside M, "meninggal", but "perempuan" beside L; M is "male" beside F.
fn meaning_of_letter(heading: &str, letters: &[String]) -> Option<Meaning> {
    let beside = |letter: &str| letters.iter().any(|other| other == letter);
    let word = match heading.to_lowercase().as_str() {
        "l" | "f" => Word::Sex,
        "p" if beside("l") => Word::Sex,
        "m" if beside("f") => Word::Sex,
        "p" | "k" => Word::Cases,
        "m" => Word::Deaths,
        _ => return None,
    };
    Some(Meaning::default().with(word))
}

fn describe<'a>(column: &'a Column<'a>, hints: &[Hint], letters: &[Vec<String>]) -> Described<'a> {
    let (mut stamp, mut all, mut measures, mut names, mut is_total) = (
        Stamp::default(),
        Meaning::default(),
        Vec::new(),
        Vec::new(),
        false,
    );
    let mut says_cases = false;
    for (level, heading) in column.headings.iter().copied().enumerate() {
        let is_lowest = level + 1 == column.headings.len();
        let timed = Stamp::read(heading, hints[level])
            .filter(|(_, rest)| rest.is_empty() || rest.len() == 1 || !Meaning::of(rest).is_name())
            .filter(|(found, _)| !Meaning::of(heading).has(Word::Age) || found.year.is_some());
        let timed = timed.filter(|(found, rest)| {
            rest.is_empty()
                || found.year.is_some()
                || !heading.contains(|c: char| c.is_ascii_digit())
                || Meaning::of(heading).has_any(&[Word::Week, Word::Month])
        });
        let text = timed.as_ref().map_or(heading, |(_, rest)| rest);
        let meaning = meaning_of_letter(text, &letters[level]).unwrap_or_else(|| {
            let last = tokens(text).pop().filter(|last| {
                ["l", "p"].contains(&last.as_str())
                    && Meaning::of(text).has_any(&[Word::Cases, Word::Deaths])
            });
            if last.is_some() {
                Meaning::of(text).with(Word::Sex)
            } else {
                Meaning::of(text)
            }
        });
        stamp = timed.as_ref().map_or(stamp, |(found, _)| found.or(stamp));
        measures.extend(measure_of(meaning));
        says_cases = measure_of(meaning) == Some(Measure::Cases);
        names.extend(
            (meaning.is_name()
                && !text.is_empty()
                && !(meaning.has(Word::Region)
                    && !is_lowest
                    && tokens(text)
                        .iter()
                        .all(|token| Meaning::of(token).has(Word::Region))))
            .then(|| text.to_owned()),
        );
        is_total |= meaning.has(Word::Total)
            || (meaning.has(Word::Number) && measure_of(meaning).is_none());
        all = all.and(meaning);
    }
    // Under "Meninggal" or "IR", even a column of "kasus" is not cases.
    let measure = [Measure::Ignored, Measure::Population]
        .into_iter()
        .find(|strong| {
            measures.last() == Some(strong) || (measures.contains(strong) && measures.len() == 1)
        })
        .or(measures.last().copied());
    let measure = if all.has(Word::Cumulative)
        || (measure.is_none()
            && all.has(Word::Age)
            && !column.name().contains(|c: char| c.is_ascii_digit()))
    {
        Measure::Ignored
    } else {
        measure.unwrap_or(Measure::Unknown)
    };
    Described {
        column,
        stamp,
        meaning: all,
        measure,
        name: names.join(" "),
        is_total,
        says_cases,
    }
}

/// How each level of headings is read as times. Bare numbers are weeks or months if a heading says so, or their count does.
fn hints(table: &Table<'_>, columns: &[&Column<'_>], options: &Options) -> Result<Vec<Hint>> {
    let depth = columns
        .iter()
        .map(|column| column.headings.len())
        .max()
        .unwrap_or(0);
    let hint = |level: usize| {
        let texts = columns
            .iter()
            .filter_map(|column| column.headings.get(level).copied());
        let bare: Vec<(&Column<'_>, u8)> = columns
            .iter()
            .filter_map(|column| Some((*column, column.headings.get(level)?.parse().ok()?)))
            .collect();
        let said = bare
            .first()
            .map_or(Meaning::default(), |(column, _)| column.meaning);
        let highest = bare.iter().map(|(_, number)| *number).max();
        let titled = Meaning::of(
            &table
                .titles
                .join(" ")
                .to_lowercase()
                .replace("mingguan", "minggu")
                .replace("weekly", "week"),
        );
        let unit = match (options.interval, highest) {
            _ if said.has_any(&[Word::Week, Word::Month, Word::Quarter, Word::Date]) => {
                return table.hint(texts, said, options);
            }
            (_, None) => {
                return table.hint(texts, said, options).map(|hint| Hint {
                    unit: hint.unit.or(Some(Word::Date)),
                    ..hint
                });
            }
            (Some(Interval::Week), _) | (None, Some(32..)) => Word::Week,
            (Some(Interval::Day), _) => Word::Day,
            (Some(Interval::Quarter), _) => Word::Quarter,
            (None, _) if titled.has(Word::Week) => Word::Week,
            (Some(Interval::Month), _) | (None, Some(12)) => Word::Month,
            _ => {
                return Err(table.refuse(
                    msg!("error.week_or_month", example = bare[0].1.to_string()),
                    msg!("hint.interval"),
                ));
            }
        };
        table.hint(texts, Meaning::default().with(unit), options)
    };
    (0..depth).map(hint).collect()
}

/// The one column that is the whole, or the parts that make it up. `None` when they are rivals.
fn choose(table: &Table<'_>, rows: &[usize], rivals: &[&Described<'_>]) -> Option<Vec<usize>> {
    let indices = |chosen: &[&Described<'_>]| {
        chosen
            .iter()
            .map(|one| one.column.index)
            .collect::<Vec<_>>()
    };
    if rivals.len() <= 1 {
        return Some(indices(rivals));
    }
    let number = |row: usize, one: &Described<'_>| {
        table
            .sheet
            .value(table.sheet.cell(row, one.column.index))
            .number()
            .unwrap_or(0.0)
    };
    let parts = |one: &Described<'_>| [Word::Sex, Word::Age].map(|word| one.meaning.has(word));
    let is_whole = |whole: &&&Described<'_>| {
        let others = || {
            rivals
                .iter()
                .filter(|other| other.column.index != whole.column.index)
        };
        let sample: Vec<usize> = rows
            .iter()
            .copied()
            .filter(|row| number(*row, whole) > 0.0)
            .take(2000)
            .collect();
        let mostly = |holds: &dyn Fn(usize) -> bool| {
            10 * sample.iter().filter(|row| holds(**row)).count() >= 9 * sample.len()
        };
        let is_largest =
            mostly(&|row| others().all(|other| number(row, other) <= number(row, whole)));
        let is_sum = sample.len() >= 3
            && rivals.len() > 2
            && mostly(&|row| {
                others().map(|other| number(row, other)).sum::<f64>() == number(row, whole)
            });
        let others_are_parts = others().all(|other| parts(other) != [false; 2]);
        parts(whole) == [false; 2]
            && (others_are_parts || (is_largest && (whole.is_total && rivals.len() > 2 || is_sum)))
    };
    if let [whole] = rivals.iter().filter(is_whole).collect::<Vec<_>>()[..] {
        return Some(vec![whole.column.index]);
    }
    // Subtotals by sex stand beside the groups of age and sex; the coarsest complete set is enough.
    let kinds = [[true, false], [false, true], [true, true]]
        .into_iter()
        .map(|kind| {
            rivals
                .iter()
                .copied()
                .filter(|one| parts(one) == kind)
                .collect::<Vec<_>>()
        });
    let distinct = |set: &Vec<&Described<'_>>| {
        set.len() > 1
            && set.iter().all(|one| one.name == set[0].name)
            && set
                .iter()
                .filter(|one| one.column.headings == set[0].column.headings)
                .count()
                == 1
    };
    let set = kinds
        .into_iter()
        .find(|set| !set.is_empty())
        .filter(distinct)
        .filter(|set| parts(set[0]) != [true, false] || set.len() == 2)?;
    rivals
        .iter()
        .all(|one| parts(one) != [false; 2])
        .then(|| indices(&set))
}

pub fn series(
    table: &Table<'_>,
    all: &[Column<'_>],
    numeric: &[&Column<'_>],
    rows: &[usize],
    has_regions: bool,
    options: &Options,
    account: &mut Account,
) -> Result<Vec<Series>> {
    let wanted: Option<Vec<&Column<'_>>> = options
        .count
        .as_deref()
        .map(|name| table.find(all, name))
        .transpose()?;
    let is_wanted =
        |column: &Column<'_>| wanted.iter().flatten().any(|one| one.index == column.index);
    // A column of cases stays one when it holds stray words, so that they are reported and not passed over.
    let is_damaged = |column: &Column<'_>| {
        !column.is_numeric
            && column.meaning.has(Word::Cases)
            && column
                .distinct
                .iter()
                .any(|cell| table.sheet.value(*cell).number().is_some())
    };
    let columns: Vec<&Column<'_>> = all
        .iter()
        .filter(|column| {
            is_wanted(column)
                || is_damaged(column)
                || numeric.iter().any(|one| one.index == column.index)
        })
        .filter(|column| !column.headings.is_empty() || !column.distinct.is_empty())
        .collect();
    let hints = hints(table, &columns, options)?;
    let letters: Vec<Vec<String>> = (0..hints.len())
        .map(|level| {
            columns
                .iter()
                .filter_map(|column| column.headings.get(level))
                .map(|heading| heading.to_lowercase())
                .filter(|heading| heading.len() == 1)
                .collect()
        })
        .collect();
    let mut described: Vec<Described<'_>> = columns
        .iter()
        .map(|column| describe(column, &hints, &letters))
        .collect();

    let has_headings = described.iter().any(|one| !one.column.headings.is_empty());
    let is_serial = |column: &Column<'_>| {
        column.distinct.len() > 2
            && column.distinct.iter().zip(1..).take(50).all(|(cell, at)| {
                table
                    .sheet
                    .value(*cell)
                    .number()
                    .is_some_and(|number| (0.0..=1.0).contains(&(f64::from(at) - number)))
            })
    };
    let has_named_cases = described.iter().any(|one| {
        one.measure == Measure::Cases
            && one.stamp.is_empty()
            && !one.is_total
            && one.name.is_empty()
    });
    for one in &mut described {
        let is_stray = (one.column.headings.is_empty() && (has_headings || one.column.index == 0))
            || (one.column.index == 0 && is_serial(one.column));
        let is_guess = one.measure == Measure::Unknown
            && (one.column.has_fractions || is_stray || (has_named_cases && one.stamp.is_empty()));
        one.measure = match one.measure {
            _ if is_wanted(one.column) => Measure::Cases,
            Measure::Cases | Measure::Unknown if wanted.is_some() => Measure::Ignored,
            Measure::Cases
                if one.column.has_fractions
                    && tokens(&one.column.name()).contains(&"incidence".to_owned()) =>
            {
                Measure::Ignored
            }
            Measure::Population if one.column.has_fractions => Measure::Ignored,
            _ if is_guess => Measure::Ignored,
            measure => measure,
        };
    }
    let counting: Vec<&Described<'_>> = described
        .iter()
        .filter(|one| matches!(one.measure, Measure::Cases | Measure::Unknown))
        .collect();
    let distinct = |key: &dyn Fn(&Described<'_>) -> String| {
        counting
            .iter()
            .map(|one| key(one))
            .filter(|key| !key.is_empty())
            .collect::<std::collections::HashSet<_>>()
            .len()
    };
    let by_period = counting.iter().any(|one| !one.stamp.is_empty());
    let by_region = !has_regions
        && !by_period
        && distinct(&|one| one.name.clone()) > 1
        && counting
            .iter()
            .all(|one| !one.name.is_empty() || one.is_total);
    let finest = counting.iter().any(|one| one.stamp.is_finer_than_a_year());

    let mut groups: IndexMap<(Stamp, String, bool), Vec<&Described<'_>>> = IndexMap::new();
    for one in described
        .iter()
        .filter(|one| !matches!(one.measure, Measure::Ignored | Measure::Population))
    {
        let is_total = (by_period
            && (one.stamp.is_empty() || (finest && !one.stamp.is_finer_than_a_year())))
            || (by_region && one.name.is_empty());
        if !is_total || one.is_total || one.measure != Measure::Unknown || !one.stamp.is_empty() {
            groups
                .entry((
                    one.stamp,
                    if by_region {
                        one.name.clone()
                    } else {
                        String::new()
                    },
                    is_total,
                ))
                .or_default()
                .push(one);
        }
    }
    let mut series = Vec::new();
    for ((stamp, name, is_total), members) in groups {
        let having = |measure: Measure| {
            members
                .iter()
                .copied()
                .filter(|one| one.measure == measure)
                .collect::<Vec<_>>()
        };
        let is_part =
            |one: &&Described<'_>| one.is_total || one.meaning.has_any(&[Word::Sex, Word::Age]);
        let mut rivals = if having(Measure::Cases).is_empty() {
            having(Measure::Unknown)
        } else {
            [
                having(Measure::Cases),
                having(Measure::Unknown)
                    .into_iter()
                    .filter(is_part)
                    .collect(),
            ]
            .concat()
        };
        // Beside "P" under one merged heading, "di fogging" is a remark on the cases and no rival to them.
        let parents: Vec<&[&str]> = rivals
            .iter()
            .filter(|one| one.says_cases)
            .filter_map(|one| Some(one.column.headings.split_last()?.1))
            .collect();
        let is_remark = |one: &Described<'_>| {
            parents
                .iter()
                .any(|parent| !parent.is_empty() && one.column.headings.starts_with(parent))
        };
        rivals.retain(|one| one.says_cases || is_part(one) || !is_remark(one));
        let names = || listing(rivals.iter().map(|one| one.column.name()));
        let cases = match choose(table, rows, &rivals) {
            Some(cases) if !cases.is_empty() => cases,
            None if !is_total => {
                return Err(table.refuse(
                    msg!("error.two_counts", names = names()),
                    msg!("hint.flag_column", flag = "--count"),
                ));
            }
            _ => continue,
        };
        let population = described.iter().filter(|one| {
            one.measure == Measure::Population
                && (one.stamp.is_empty() || one.stamp.year == stamp.year)
                && (!by_region || same(&one.name, &name))
        });
        let population = choose(table, rows, &population.collect::<Vec<_>>())
            .filter(|found| found.len() == 1)
            .map(|found| found[0]);
        series.push(Series {
            stamp,
            region: by_region.then_some(name),
            is_total,
            cases,
            deaths: choose(table, rows, &having(Measure::Deaths)).unwrap_or_default(),
            population,
        });
    }
    if series.iter().all(|series| series.is_total) {
        return Err(table.refuse(
            msg!(
                "error.no_count",
                names = listing(all.iter().map(Column::name))
            ),
            msg!("hint.flag_column", flag = "--count"),
        ));
    }
    report(table, &series, &described, by_region, account);
    Ok(series)
}

fn report(
    table: &Table<'_>,
    series: &[Series],
    described: &[Described<'_>],
    by_region: bool,
    account: &mut Account,
) {
    let counted: Vec<&Series> = series.iter().filter(|series| !series.is_total).collect();
    let of = |index: &usize| described.iter().find(|one| one.column.index == *index);
    let names = |pick: &dyn Fn(&Series) -> Vec<usize>| {
        let mut indices: Vec<usize> = counted.iter().flat_map(|series| pick(series)).collect();
        indices.dedup();
        let names: Vec<String> = indices
            .iter()
            .filter_map(of)
            .map(|one| one.column.name())
            .collect();
        if let [first, _, _, .., last] = names.as_slice() {
            format!("{first} ... {last} ({})", names.len())
        } else {
            listing(names)
        }
    };
    let key = match () {
        () if by_region => "reading.count_by_region",
        () if !counted[0].stamp.is_empty() => "reading.count_by_period",
        () if counted[0].cases.len() > 1 => "reading.count_of_parts",
        () => "reading.count",
    };
    let found = [
        (key, names(&|series| series.cases.clone())),
        ("reading.deaths", names(&|series| series.deaths.clone())),
        (
            "reading.population",
            names(&|series| series.population.into_iter().collect()),
        ),
    ];
    found
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .for_each(|(key, names)| table.note(account, msg!(key, names = names)));

    let place = || table.sheet.location(None);
    if let Some(one) = counted[0].cases.first().and_then(of) {
        let titles = Meaning::of(&table.titles.join(" "));
        let is_doubtful = one.measure == Measure::Unknown
            && (titles.is_not_cases()
                || (key == "reading.count" && !one.meaning.has_any(&[Word::Number, Word::Total])));
        account
            .warnings
            .extend(is_doubtful.then(|| crate::base::diagnostic::Diagnostic {
                location: place(),
                message: msg!("warning.count_guessed", name = one.column.name()),
                hint: None,
            }));
        if one.meaning.has(Word::Cumulative) || titles.has(Word::Cumulative) {
            account.warn(place(), msg!("warning.cumulative"));
        }
    }
    let left_out: Vec<String> = described
        .iter()
        .filter(|one| {
            by_region
                && one.measure == Measure::Ignored
                && !one.meaning.has(Word::Code)
                && one.column.index > 0
        })
        .map(|one| one.column.name())
        .collect();
    if !left_out.is_empty() {
        account.warn(
            place(),
            msg!("warning.not_regions", names = listing(left_out)),
        );
    }
}
