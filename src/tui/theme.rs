//! What the terminal can show. A finished frame is reduced to that, so no panel has to care.

use ratatui::{buffer::Buffer, style::Color};

use crate::view::chart::Ink;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    /// The finest curves
    Braille,
    /// For PuTTY and the Linux console, whose fonts lack braille
    Blocks,
    /// For any terminal
    Ascii,
}

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub glyphs: Glyphs,
    pub colour: bool,
}

/// Middle tones, which can be read on light and on dark backgrounds.
pub fn colour(ink: Ink) -> Color {
    match ink {
        Ink::Blue => Color::Indexed(32),
        Ink::Red => Color::Indexed(166),
        Ink::Green => Color::Indexed(29),
        Ink::Black => Color::Reset,
        Ink::Purple => Color::Indexed(133),
        Ink::Ochre => Color::Indexed(136),
        Ink::Grey => Color::Indexed(244),
    }
}

impl Theme {
    pub fn detect(glyphs: Option<Glyphs>) -> Self {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let is_unicode = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(variable)
            .is_some_and(|locale| locale.to_lowercase().replace('-', "").contains("utf8"));
        let term = variable("TERM").unwrap_or_default();
        let is_basic = term == "dumb" || term.starts_with("vt");
        let detected = match () {
            () if !is_unicode || is_basic => Glyphs::Ascii,
            () if term.starts_with("putty") || term == "linux" => Glyphs::Blocks,
            () => Glyphs::Braille,
        };
        Self {
            glyphs: glyphs.unwrap_or(detected),
            colour: variable("NO_COLOR").is_none() && !is_basic,
        }
    }

    pub fn next_glyphs(&mut self) {
        self.glyphs = [Glyphs::Blocks, Glyphs::Ascii, Glyphs::Braille][self.glyphs as usize];
    }

    pub fn reduce(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
            }
            let symbol = cell.symbol().chars().next().unwrap_or(' ');
            match (self.glyphs, symbol) {
                (Glyphs::Ascii, _) if !cell.symbol().is_ascii() => cell.set_char(ascii(symbol)),
                // Older fonts have only the half and the full block.
                (Glyphs::Blocks, '▁' | '▂') => cell.set_char('_'),
                (Glyphs::Blocks, '▃' | '▅') => cell.set_char('▄'),
                (Glyphs::Blocks, '▆' | '▇') => cell.set_char('█'),
                _ => cell,
            };
        }
    }
}

fn ascii(symbol: char) -> char {
    match symbol {
        '▁' => '_',
        '▂' | '▃' | '░' => '.',
        '▄' | '─' | '−' | '–' | '—' => '-',
        '▅' | '▆' => '=',
        '▇' | '█' | '▓' => '#',
        '▒' => ':',
        '│' => '|',
        '┌' | '┐' | '└' | '┘' | '┤' | '┬' => '+',
        '…' => '~',
        symbol if symbol.is_ascii() => symbol,
        _ => '?',
    }
}
