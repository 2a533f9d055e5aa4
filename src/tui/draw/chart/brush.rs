//! The characters that each series is painted with.

use ratatui::{style::Color, symbols::Marker};

use crate::{
    tui::{draw::look::colour, theme::Glyphs},
    view::chart::{Ink, Mark, Point, Series},
};

// An area with less ink than these gets the light and the medium shade character.
const LIGHT_SHADE: f64 = 0.3;
const MEDIUM_SHADE: f64 = 0.7;

/// A greenish grey, which is neither the blue of a curve nor the grey of a usual range.
const BAND: Color = Color::Indexed(109);

/// How a series is painted.
#[derive(Clone, Copy, Debug)]
pub struct Brush {
    pub marker: Marker,
    /// The character that stands for the series in the legend.
    pub sample: char,
}

impl Brush {
    /// The brush for a series' mark, ink and shade.
    pub fn of(series: &Series, glyphs: Glyphs) -> Self {
        match (&series.mark, series.ink) {
            (Mark::Line(_), Ink::Blue) => Self::finest(glyphs),
            (Mark::Line(points), Ink::Grey) if is_upright(points) => Self::plain('│'),
            (Mark::Line(_), ink) => Self::plain(line_symbol(ink)),
            (Mark::Dots(_), Ink::Red) => Self::plain('!'),
            (Mark::Dots(_), _) => Self::plain('o'),
            (Mark::Band(_), _) => Self::plain(band_symbol(series)),
            (Mark::Boxes(_), _) => Self::plain(area_symbol(series)),
        }
    }

    /// The colour of a series. The main curve's bands are paler than it, and of another hue.
    pub fn colour(series: &Series) -> Color {
        match (&series.mark, series.ink) {
            (Mark::Band(_), Ink::Blue) => BAND,
            (_, ink) => colour(ink),
        }
    }

    /// The main curve is drawn finer than one symbol to a cell, where the terminal can.
    fn finest(glyphs: Glyphs) -> Self {
        match glyphs {
            Glyphs::Braille => Self {
                marker: Marker::Braille,
                sample: '⠒',
            },
            Glyphs::Blocks => Self {
                marker: Marker::HalfBlock,
                sample: '▄',
            },
            Glyphs::Ascii => Self::plain(line_symbol(Ink::Blue)),
        }
    }

    /// Puts one symbol in every cell that it touches.
    fn plain(symbol: char) -> Self {
        Self {
            marker: Marker::Custom(symbol),
            sample: symbol,
        }
    }
}

/// Whether a line is one vertical stroke, such as marks a time.
fn is_upright(points: &[Point]) -> bool {
    matches!(points, [from, to] if from.x == to.x)
}

/// The symbol of a line in an ink.
fn line_symbol(ink: Ink) -> char {
    match ink {
        Ink::Blue => '*',
        Ink::Red => '+',
        Ink::Green => 'x',
        Ink::Black => '=',
        Ink::Purple => '%',
        Ink::Ochre => '@',
        Ink::Grey => '-',
    }
}

/// The symbol that fills a band. It is lighter than a box's, so that a curve is not lost in it.
fn band_symbol(series: &Series) -> char {
    if series.shade < LIGHT_SHADE {
        '·'
    } else if series.shade < MEDIUM_SHADE {
        ':'
    } else {
        '▓'
    }
}

/// The symbol that fills a box.
fn area_symbol(series: &Series) -> char {
    if series.shade < LIGHT_SHADE {
        '░'
    } else if series.shade < MEDIUM_SHADE {
        '▒'
    } else if series.ink == Ink::Red {
        '▓'
    } else {
        '█'
    }
}
