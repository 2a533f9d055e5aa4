//! The words that flags accept, with their help. Each enum mirrors one of a lower layer, which
//! need not know clap.

use clap::{
    ValueEnum,
    builder::{EnumValueParser, TypedValueParser},
};

use crate::{analysis, base::text, cases, surveillance::interpolate, tui};

/// Reads one of the words of `Word`, and gives what it means.
pub fn parser<Word, Meaning>() -> impl TypedValueParser<Value = Meaning>
where
    Word: ValueEnum + Send + Sync + 'static,
    Meaning: From<Word> + Clone + Send + Sync + 'static,
{
    EnumValueParser::<Word>::new().map(Meaning::from)
}

// The language of what is printed.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Lang {
    /// English
    En,
    /// Bahasa Indonesia
    Id,
}

impl From<Lang> for text::Lang {
    fn from(word: Lang) -> Self {
        match word {
            Lang::En => Self::En,
            Lang::Id => Self::Id,
        }
    }
}

// The characters that the dashboard draws curves with.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Glyphs {
    /// The finest curves
    Braille,
    /// For PuTTY and the Linux console, whose fonts lack braille
    Blocks,
    /// For any terminal
    Ascii,
}

impl From<Glyphs> for tui::Glyphs {
    fn from(word: Glyphs) -> Self {
        match word {
            Glyphs::Braille => Self::Braille,
            Glyphs::Blocks => Self::Blocks,
            Glyphs::Ascii => Self::Ascii,
        }
    }
}

// The result of a model that an analysis follows.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Output {
    R0,
    /// Cumulative cases at the end
    Cases,
    /// The most people infected at one time
    Peak,
}

impl From<Output> for analysis::Output {
    fn from(word: Output) -> Self {
        match word {
            Output::R0 => Self::R0,
            Output::Cases => Self::Cases,
            Output::Peak => Self::Peak,
        }
    }
}

// The curve that is drawn through counts.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Method {
    /// A cubic that never leaves the range of its two neighbours (Fritsch and Butland, 1984)
    #[value(alias = "pchip")]
    Monotone,
    Linear,
    /// The parabola through the three nearest counts
    Quadratic,
    /// One polynomial, by divided differences
    Newton,
    /// The same polynomial, in Lagrange's form
    Lagrange,
    /// The cubic B-spline through all counts, with not-a-knot ends
    #[value(aliases = ["b-spline", "spline"])]
    Bspline,
}

impl From<Method> for interpolate::Method {
    fn from(word: Method) -> Self {
        match word {
            Method::Monotone => Self::Monotone,
            Method::Linear => Self::Linear,
            Method::Quadratic => Self::Quadratic,
            Method::Newton => Self::Newton,
            Method::Lagrange => Self::Lagrange,
            Method::Bspline => Self::Bspline,
        }
    }
}

// What one count covers.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Interval {
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

impl From<Interval> for cases::Interval {
    fn from(word: Interval) -> Self {
        match word {
            Interval::Day => Self::Day,
            Interval::Week => Self::Week,
            Interval::Month => Self::Month,
            Interval::Quarter => Self::Quarter,
            Interval::Year => Self::Year,
        }
    }
}

// How weeks are numbered.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Weeks {
    /// From Sunday, as Indonesia appears to number them
    Mmwr,
    /// From Monday
    Iso,
}

impl From<Weeks> for cases::Weeks {
    fn from(word: Weeks) -> Self {
        match word {
            Weeks::Mmwr => Self::Mmwr,
            Weeks::Iso => Self::Iso,
        }
    }
}

// Whether the day or the month comes first in dates.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum DateOrder {
    /// 31/01/2024
    Dmy,
    /// 01/31/2024
    Mdy,
}

impl From<DateOrder> for cases::DateOrder {
    fn from(word: DateOrder) -> Self {
        match word {
            DateOrder::Dmy => Self::Dmy,
            DateOrder::Mdy => Self::Mdy,
        }
    }
}
