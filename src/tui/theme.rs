//! What the terminal can show. A finished frame is reduced to that, so no panel has to care.

use std::env;

use ratatui::{buffer::Buffer, style::Color};

/// The characters that charts are drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    /// The finest curves.
    Braille,
    /// For PuTTY and the Linux console, whose fonts lack braille.
    Blocks,
    /// For any terminal.
    Ascii,
}

impl Glyphs {
    /// The next coarser set, and after the coarsest the finest again.
    pub(super) fn next(self) -> Self {
        match self {
            Self::Braille => Self::Blocks,
            Self::Blocks => Self::Ascii,
            Self::Ascii => Self::Braille,
        }
    }

    /// What stands in for a symbol that this set lacks.
    fn substitute(self, symbol: &str) -> Option<char> {
        let first = symbol.chars().next()?;
        match self {
            Self::Ascii if !symbol.is_ascii() => Some(in_ascii(first)),
            Self::Blocks => in_coarse_blocks(first),
            Self::Ascii | Self::Braille => None,
        }
    }
}

/// The characters and colours that a frame may use.
#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub glyphs: Glyphs,
    pub has_colour: bool,
}

impl Theme {
    /// Judges the terminal by the environment. Glyphs that the user has chosen come first.
    pub fn detect(chosen: Option<Glyphs>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        let is_basic = term == "dumb" || term.starts_with("vt");

        let detected = if is_basic || !has_unicode() {
            Glyphs::Ascii
        } else if term.starts_with("putty") || term == "linux" {
            Glyphs::Blocks
        } else {
            Glyphs::Braille
        };

        Self {
            glyphs: chosen.unwrap_or(detected),
            has_colour: variable("NO_COLOR").is_none() && !is_basic,
        }
    }

    /// Takes out of a frame what the terminal cannot show.
    pub fn reduce(self, frame: &mut Buffer) {
        for cell in &mut frame.content {
            if !self.has_colour {
                cell.fg = Color::Reset;
                cell.bg = Color::Reset;
            }
            if let Some(substitute) = self.glyphs.substitute(cell.symbol()) {
                cell.set_char(substitute);
            }
        }
    }
}

/// A variable of the environment, unless it is empty.
fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Whether the locale's encoding is UTF-8.
fn has_unicode() -> bool {
    let by_precedence = ["LC_ALL", "LC_CTYPE", "LANG"];
    let locale = by_precedence.into_iter().find_map(variable);
    locale.is_some_and(|locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// Older fonts have only the half and the full block.
fn in_coarse_blocks(symbol: char) -> Option<char> {
    match symbol {
        '▁' | '▂' => Some('_'),
        '▃' | '▅' => Some('▄'),
        '▆' | '▇' => Some('█'),
        _ => None,
    }
}

/// The ASCII character that looks most like a symbol.
fn in_ascii(symbol: char) -> char {
    match symbol {
        '▁' => '_',
        '▂' | '▃' | '░' | '·' => '.',
        '▄' | '─' | '−' | '–' | '—' => '-',
        '▅' | '▆' | '═' => '=',
        '▇' | '█' | '▓' => '#',
        '▒' => ':',
        '│' => '|',
        '┌' | '┐' | '└' | '┘' | '┤' | '┬' | '┼' => '+',
        '╔' | '╗' | '╚' | '╝' | '║' => '#',
        '…' => '~',
        symbol if symbol.is_ascii() => symbol,
        _ => '?',
    }
}
