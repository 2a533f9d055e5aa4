//! What a column can be.

use crate::cases::words::{Meaning, Word};

/// What a column is.
///
/// The last pass that takes a column has the last word. So a column of dates that `--count` names
/// ends as `Cases`, though it still dates the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Dates, periods, or one part of them, such as the year.
    Time,
    /// The names or codes of regions.
    Place,
    /// Any other words, such as a sex or a disease.
    Label,
    /// Neither a heading nor a cell, or what must not be looked at.
    Blank,

    /// New cases.
    Cases,
    /// Deaths.
    Deaths,
    /// The people who live in the region.
    Population,
    /// Numbers of which nothing more is known. They are the cases if no column says that it is.
    Number,

    /// A rate, a share or a measurement, such as incidence or rainfall.
    Rate,
    /// A code or a serial number.
    Identifier,
    /// A running total.
    RunningTotal,
    /// People's ages, as opposed to the count of an age group.
    Age,
    /// The counts of another disease.
    OtherDisease,
    /// Numbers that might have been the cases, had another column not had a better claim.
    Spare,
}

impl Kind {
    /// What one heading says that the numbers under it are. The earlier tests win, so "CFR kasus"
    /// is a rate and "kasus meninggal" is deaths.
    pub fn named_by(meaning: Meaning) -> Option<Self> {
        // "No. of cases" is a count.
        let is_count = meaning.has_any(&[Word::Cases, Word::Deaths]);
        let is_code = meaning.has(Word::Id) || (meaning.has(Word::Code) && !is_count);

        if meaning.has(Word::Other) {
            Some(Self::Rate)
        } else if is_code {
            Some(Self::Identifier)
        } else if meaning.has(Word::Clinical) && !is_count {
            Some(Self::Rate)
        } else if meaning.has(Word::OtherDisease) {
            Some(Self::OtherDisease)
        } else if meaning.has(Word::Deaths) {
            Some(Self::Deaths)
        } else if meaning.has(Word::Population) {
            Some(Self::Population)
        } else if meaning.has(Word::Cases) {
            Some(Self::Cases)
        } else {
            None
        }
    }

    /// Whether a column of this kind may be read as the cases.
    pub fn may_be_cases(self) -> bool {
        matches!(self, Self::Cases | Self::Number)
    }

    /// Whether a column of this kind holds numbers that are never read.
    pub fn is_passed_over(self) -> bool {
        match self {
            Self::Rate
            | Self::Identifier
            | Self::RunningTotal
            | Self::Age
            | Self::OtherDisease
            | Self::Spare => true,
            Self::Time | Self::Place | Self::Label | Self::Blank => false,
            Self::Cases | Self::Deaths | Self::Population | Self::Number => false,
        }
    }
}
