//! A time as a cell, a heading or a title states it, which may be only in part.

use jiff::civil::Date;

use super::{
    options::DateOrder,
    words::{Meaning, Word, tokens},
};

pub const YEARS: std::ops::RangeInclusive<u32> = 1900..=2200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stamp {
    pub year: Option<i16>,
    pub quarter: Option<i8>,
    pub month: Option<i8>,
    pub week: Option<i8>,
    pub day: Option<i8>,
}

/// What a bare number, or one of two in doubt, is taken to be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hint {
    pub unit: Option<Word>,
    pub order: Option<DateOrder>,
}

const MONTHS: [&str; 12] = [
    "januari january jan",
    "februari february pebruari febuari feb peb febr",
    "maret march mar mrt",
    "april apr",
    "mei may",
    "juni june jun",
    "juli july jul",
    "agustus august agu agt ags agst agus agust aug",
    "september sep sept",
    "oktober october okt oct",
    "november nopember nov nop",
    "desember december des dec",
];

pub fn month_named(token: &str) -> Option<i8> {
    MONTHS
        .iter()
        .position(|names| names.split(' ').any(|name| name == token))
        .map(|index| index as i8 + 1)
}

fn within(number: u32, most: u32) -> Option<i8> {
    (1..=most).contains(&number).then_some(number as i8)
}

fn year(number: u32) -> Option<i16> {
    match number {
        0..=69 => Some(2000 + number as i16),
        70..=99 => Some(1900 + number as i16),
        _ => YEARS.contains(&number).then_some(number as i16),
    }
}

/// The first two numbers of a date such as 03/04/2024, whose order is in doubt.
pub fn doubtful_pair(text: &str) -> Option<(u32, u32, u32)> {
    let tokens = tokens(without_clock(text));
    let numbers: Vec<u32> = tokens
        .iter()
        .map(|token| token.parse().ok())
        .collect::<Option<_>>()?;
    if let [first, second, year] = numbers[..]
        && tokens[0].len() <= 2
    {
        Some((first, second, year))
    } else {
        None
    }
}

fn without_clock(text: &str) -> &str {
    let cut = text.find(':').and_then(|colon| {
        text[..colon]
            .rfind([' ', 'T'])
            .filter(|start| text[start + 1..colon].parse::<u8>().is_ok())
    });
    cut.map_or(text, |start| &text[..start])
}

impl Stamp {
    pub fn of_date(date: Date) -> Self {
        Self {
            year: Some(date.year()),
            month: Some(date.month()),
            day: Some(date.day()),
            ..Self::default()
        }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn is_finer_than_a_year(self) -> bool {
        !Self { year: None, ..self }.is_empty()
    }

    /// This one's parts, and the other's where this has none.
    pub fn or(self, other: Self) -> Self {
        Self {
            year: self.year.or(other.year),
            quarter: self.quarter.or(other.quarter),
            month: self.month.or(other.month),
            week: self.week.or(other.week),
            day: self.day.or(other.day),
        }
    }

    fn part(unit: Word, number: u32) -> Option<Self> {
        let none = Self::default();
        Some(match unit {
            Word::Year => Self {
                year: Some(year(number)?),
                ..none
            },
            Word::Quarter => Self {
                quarter: Some(within(number, 4)?),
                ..none
            },
            Word::Month => Self {
                month: Some(within(number, 12)?),
                ..none
            },
            Word::Week => Self {
                week: Some(within(number, 53)?),
                ..none
            },
            Word::Date | Word::Day => Self {
                day: Some(within(number, 31)?),
                ..none
            },
            _ => return None,
        })
    }

    fn date(year: u32, month: u32, day: u32) -> Option<Self> {
        Date::new(self::year(year)?, within(month, 12)?, within(day, 31)?)
            .ok()
            .map(Self::of_date)
    }

    /// Also gives the words that are not about time, as "kasus" in "kasus_2019".
    pub fn read(text: &str, hint: Hint) -> Option<(Self, String)> {
        let tokens = tokens(without_clock(text.strip_suffix(".0").unwrap_or(text)));
        let (mut stamp, mut numbers, mut rest) = (Self::default(), Vec::new(), Vec::new());
        let mut pending: Option<Word> = None;
        for (at, token) in tokens.iter().enumerate() {
            let roman = ["i", "ii", "iii", "iv"]
                .iter()
                .position(|numeral| numeral == token)
                .filter(|_| pending.or(hint.unit) == Some(Word::Quarter));
            if let Some(number) = token
                .parse::<u32>()
                .ok()
                .or(roman.map(|index| index as u32 + 1))
            {
                match pending.take().filter(|_| token.len() <= 2) {
                    Some(unit) => stamp = Self::part(unit, number)?.or(stamp),
                    None => numbers.push((number, token.len())),
                }
            } else if let Some(month) = month_named(token) {
                stamp
                    .month
                    .replace(month)
                    .is_none_or(|earlier| earlier == month)
                    .then_some(())?;
            } else if token == "m"
                && tokens
                    .get(at + 1)
                    .is_some_and(|next| next.len() <= 2 && next.parse::<u8>().is_ok())
            {
                // 2024M01 is a month to statistical offices; M1 is "minggu 1" to health offices.
                pending = Some(hint.unit.filter(|unit| *unit != Word::Date).unwrap_or(
                    if numbers.is_empty() {
                        Word::Week
                    } else {
                        Word::Month
                    },
                ));
            } else if let Some(unit) = [Word::Week, Word::Month, Word::Quarter, Word::Year]
                .into_iter()
                .find(|unit| Meaning::of(token).has(*unit))
            {
                pending = Some(unit).filter(|unit| *unit != Word::Year);
            } else if !["ke", "st", "nd", "rd", "th", "x", "epi"].contains(&token.as_str()) {
                rest.push(token.as_str());
            }
        }
        let with_year =
            |number: u32, other: Option<Self>| Some(Self::part(Word::Year, number)?.or(other?));
        let within_year = |number: u32| {
            Self::part(
                hint.unit
                    .filter(|unit| [Word::Week, Word::Quarter].contains(unit))
                    .unwrap_or(Word::Month),
                number,
            )
        };
        let found = match (numbers.as_slice(), stamp.month.is_some()) {
            ([], _) => Self::default(),
            ([(number, 4)], _) => {
                Self::part(Word::Year, *number).filter(|_| YEARS.contains(number))?
            }
            ([(number, 2)], true) => Self::part(Word::Year, *number)?,
            ([(number, 1 | 2)], false) if stamp.is_empty() => Self::part(hint.unit?, *number)?,
            // Excel counts days from the end of 1899.
            ([(serial, 5)], false) if hint.unit.is_some() && (20_000..80_000).contains(serial) => {
                Self::of_date(
                    Date::constant(1899, 12, 30)
                        .checked_add(jiff::Span::new().days(*serial))
                        .ok()?,
                )
            }
            ([(number, 6)], false) if YEARS.contains(&(number / 100)) => {
                with_year(number / 100, within_year(number % 100))?
            }
            ([(number, 8)], false) if YEARS.contains(&(number / 10_000)) => {
                Self::date(number / 10_000, number / 100 % 100, number % 100)?
            }
            ([(year, 4), (day, 1 | 2)] | [(day, 1 | 2), (year, 2 | 4)], true) => {
                Self::date(*year, stamp.month? as u32, *day)?
            }
            ([(year, 4), (part, 1 | 2)] | [(part, 1 | 2), (year, 4)], false) => {
                with_year(*year, within_year(*part))?
            }
            ([(year, 4), (month, 1 | 2), (day, 1 | 2)], false) => Self::date(*year, *month, *day)?,
            ([(first, 1 | 2), (second, 1 | 2), (year, 2 | 4)], false) => match hint.order {
                Some(DateOrder::Mdy) => Self::date(*year, *first, *second)?,
                Some(DateOrder::Dmy) => Self::date(*year, *second, *first)?,
                None => {
                    Self::date(*year, *second, *first).or(Self::date(*year, *first, *second))?
                }
            },
            _ => return None,
        };
        Some((stamp.or(found), rest.join(" "))).filter(|(stamp, _)| !stamp.is_empty())
    }

    /// A text that holds a time and nothing else.
    pub fn whole(text: &str, hint: Hint) -> Option<Self> {
        Self::read(text, hint)
            .filter(|(_, rest)| rest.is_empty())
            .map(|(stamp, _)| stamp)
    }

    /// The one year, month and week that a title or a file's name mentions. The flag is set if it spans part of a year.
    pub fn mentioned(text: &str) -> (Self, bool) {
        let tokens = tokens(text);
        let number = |at: usize| tokens.get(at).and_then(|token| token.parse::<u32>().ok());
        let after = |unit: Word| {
            (0..tokens.len())
                .filter(move |at| *at > 0)
                .filter(|at| {
                    Meaning::of(&tokens[at - 1 - usize::from(*at > 1 && tokens[at - 1] == "ke")])
                        .has(unit)
                })
                .filter_map(number)
                .collect::<Vec<_>>()
        };
        let only = |mut found: Vec<u32>| {
            found.dedup();
            if let [one] = found[..] {
                Some(one)
            } else {
                None
            }
        };
        let years: Vec<usize> = (0..tokens.len())
            .filter(|at| number(*at).is_some_and(|found| YEARS.contains(&found)))
            .collect();
        let is_span_of_years = years
            .windows(2)
            .any(|pair| pair[1] - pair[0] <= 3 && number(pair[0]) != number(pair[1]));
        let year = only(years.iter().copied().filter_map(number).collect())
            .or_else(|| only(after(Word::Year)).filter(|_| !is_span_of_years));
        let numbered = years
            .iter()
            .filter(|at| {
                tokens.get(*at + 1).is_some_and(|token| token.len() == 2)
                    && number(*at + 2).is_none()
            })
            .filter_map(|at| number(at + 1));
        let mut months: Vec<u32> = tokens
            .iter()
            .filter_map(|token| month_named(token))
            .map(|month| month as u32)
            .chain(numbered)
            .chain(after(Word::Month))
            .filter(|month| *month <= 12)
            .collect();
        months.dedup();
        let runs_up_to = tokens
            .iter()
            .any(|token| ["sd", "sampai", "hingga", "kumulatif"].contains(&token.as_str()))
            || text.to_lowercase().contains("s/d")
            || text.to_lowercase().contains("s.d");
        let is_partial =
            (months.len() > 1 || (runs_up_to && !months.is_empty())) && months != [1, 12];
        let parts = [
            (Word::Year, year),
            (Word::Month, only(months).filter(|_| !is_partial)),
            (Word::Week, only(after(Word::Week))),
            (Word::Quarter, only(after(Word::Quarter))),
        ];
        (
            parts
                .into_iter()
                .filter_map(|(unit, number)| Self::part(unit, number?))
                .fold(Self::default(), Self::or),
            is_partial,
        )
    }
}
