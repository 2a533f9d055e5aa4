//! Blocks as lines for a terminal of a given width.
//!
//! Every line is made inert here: no control character of a user's text reaches the terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{
    Align, Block, Cell, Equation, KeyNumber, Table,
    diagram::{Diagram, drawn},
    map::{Alphabet, Map, Raster, Zoom},
    table::widest,
};
use crate::base::text::inert;

/// Prose is hard to read across a very wide screen, so it wraps at this width.
const WIDEST_PROSE: usize = 100;

/// Indented text keeps this many columns, even where its lead leaves it fewer.
const NARROWEST_HANGING: usize = 8;

/// The most rows that a map takes among text.
const MAP_HEIGHT: usize = 20;

/// How much a line should stand out. The dashboard turns this into weight and colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Title,
    Strong,
    Faint,
}

/// One line of a terminal.
#[derive(Clone, Debug)]
pub struct Line {
    pub role: Role,
    pub text: String,
}

impl Line {
    fn plain(text: String) -> Self {
        Self {
            role: Role::Plain,
            text,
        }
    }
}

/// The blocks as plain text, with a blank line between them.
pub fn text(blocks: &[Block], width: usize) -> String {
    let mut text = String::new();

    for block in blocks {
        let lines = of_block(block, width);
        if !lines.is_empty() && !text.is_empty() {
            text.push('\n');
        }

        for line in lines {
            text += &line.text;
            text.push('\n');
        }
    }
    text
}

/// The lines of one block. Figures have none, and nor has a diagram that is too wide.
pub fn of_block(block: &Block, width: usize) -> Vec<Line> {
    match block {
        Block::Section(text) => prose(Role::Title, &text.to_uppercase(), width),
        Block::Heading(text) => prose(Role::Title, text, width),
        Block::Finding(text) => prose(Role::Strong, text, width),
        Block::Paragraph(text) => prose(Role::Plain, text, width),
        Block::Bullets(items) => of_bullets(items, width),
        Block::Keys(keys) => of_keys(keys, width),
        Block::Equations(equations) => of_equations(equations, width),
        Block::Table(table) => of_table(table, width),
        Block::Diagram(diagram) => of_diagram(diagram, width),
        Block::Map(map) => of_map(map, width),
        Block::Figure(_) => Vec::new(),
    }
}

/// The drawing and its caption, or nothing. The table of flows says the same.
fn of_diagram(diagram: &Diagram, width: usize) -> Vec<Line> {
    let Some(drawing) = drawn(diagram, width) else {
        return Vec::new();
    };

    let mut lines: Vec<Line> = drawing
        .iter()
        .map(|line| Line::plain(inert(line)))
        .collect();
    lines.extend(prose(Role::Faint, &diagram.caption, width));
    lines
}

/// The title, the drawing, its legend and the caption.
fn of_map(map: &Map, width: usize) -> Vec<Line> {
    let alphabet = Alphabet::Ascii;
    let raster = Raster::new(map, Zoom::WHOLE, width.min(WIDEST_PROSE), MAP_HEIGHT);

    let entries = map.legend.iter();
    let entries = entries.map(|class| format!("{} {}", alphabet.symbol(class.fill), class.label));

    let mut lines = prose(Role::Strong, &map.title, width);
    lines.extend(raster.lines(map, alphabet).into_iter().map(Line::plain));
    lines.extend(prose(
        Role::Plain,
        &Vec::from_iter(entries).join("   "),
        width,
    ));
    for text in [&raster.key(map), &map.caption] {
        if !text.is_empty() {
            lines.extend(prose(Role::Faint, text, width));
        }
    }
    lines
}

/// Running text, all in one role.
fn prose(role: Role, text: &str, width: usize) -> Vec<Line> {
    let lines = wrap(text, width.min(WIDEST_PROSE));
    lines.into_iter().map(|text| Line { role, text }).collect()
}

/// Each item behind a dash.
fn of_bullets(items: &[String], width: usize) -> Vec<Line> {
    items
        .iter()
        .flat_map(|item| hanging("- ", item, width.min(WIDEST_PROSE)))
        .collect()
}

/// The numbers one below the other, each with its label beside it.
fn of_keys(keys: &[KeyNumber], width: usize) -> Vec<Line> {
    let value_width = widest(keys.iter().map(|key| key.value.as_str()));

    let mut lines = Vec::new();
    for key in keys {
        let value = fitted(&key.value, value_width, Align::Right);
        lines.extend(hanging(&format!("  {value}  "), &key.label, width));
    }
    lines
}

/// The equations, lined up at their equals signs.
fn of_equations(equations: &[Equation], width: usize) -> Vec<Line> {
    let left_width = widest(equations.iter().map(|one| one.left.plain.as_str()));

    let mut lines = Vec::new();
    for equation in equations {
        let left = fitted(&equation.left.plain, left_width, Align::Right);
        lines.extend(hanging(&format!("{left} = "), &equation.right.plain, width));
    }
    lines
}

/// The caption, and then the table in as many parts as it takes to fit.
fn of_table(table: &Table, width: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    if !table.caption.is_empty() {
        lines.extend(prose(Role::Faint, &table.caption, width));
    }

    for (index, part) in table.parted(width).iter().enumerate() {
        if index > 0 {
            lines.push(Line::plain(String::new()));
        }

        let widths = column_widths(part, width);
        lines.extend(of_row(Role::Strong, &part.header, &widths, &part.align));
        for row in &part.rows {
            lines.extend(of_row(Role::Plain, row, &widths, &part.align));
        }
    }
    lines
}

/// Gives each column its least width, and shares out what is left a character at a time.
fn column_widths(table: &Table, width: usize) -> Vec<usize> {
    let count = table.header.len();
    let needs: Vec<_> = (0..count).map(|column| table.width_of(column)).collect();

    let mut widths: Vec<usize> = needs.iter().map(|need| need.least).collect();
    let used = widths.iter().sum::<usize>() + Table::GAP * (count - 1);

    for _ in used..width {
        // The narrowest column that still wraps grows first. Columns of numbers come last, since
        // only their headings wrap.
        let neediest = (0..count)
            .filter(|column| widths[*column] < needs[*column].full)
            .min_by_key(|column| (table.align[*column] == Align::Right, widths[*column]));

        match neediest {
            Some(column) => widths[column] += 1,
            None => break,
        }
    }
    widths
}

/// One row of a table, on as many lines as its tallest cell needs.
fn of_row(role: Role, cells: &[Cell], widths: &[usize], align: &[Align]) -> Vec<Line> {
    let wrapped: Vec<Vec<String>> = cells
        .iter()
        .zip(widths)
        .map(|(cell, width)| wrap(cell.plain(), *width))
        .collect();
    let height = wrapped.iter().map(Vec::len).max().unwrap_or(0);
    let gap = " ".repeat(Table::GAP);

    let mut lines = Vec::new();
    for index in 0..height {
        let mut text = String::new();
        for (column, cell) in wrapped.iter().enumerate() {
            let piece = cell.get(index).map_or("", String::as_str);
            text += &fitted(piece, widths[column], align[column]);
            text += &gap;
        }

        text.truncate(text.trim_end().len());
        if !text.is_empty() {
            lines.push(Line { role, text });
        }
    }
    lines
}

/// The text behind a lead, with its later lines indented as far as the first.
fn hanging(lead: &str, text: &str, width: usize) -> Vec<Line> {
    let indent = " ".repeat(lead.width());
    let room = width.saturating_sub(lead.width()).max(NARROWEST_HANGING);

    let mut lines = Vec::new();
    for piece in wrap(text, room) {
        let start = if lines.is_empty() { lead } else { &indent };
        lines.push(Line::plain(format!("{start}{piece}")));
    }
    lines
}

/// Breaks at spaces, and within a word only when it is wider than the line.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut used = 0;

    for word in inert(text).split(' ') {
        // The word follows a space if it fits, and else starts the next line.
        if used > 0 && used + 1 + word.width() > width {
            lines.push(std::mem::take(&mut line));
            used = 0;
        } else if used > 0 {
            line.push(' ');
            used += 1;
        }

        for letter in word.chars() {
            let needed = letter.width().unwrap_or(0);
            if used > 0 && used + needed > width {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }

            line.push(letter);
            used += needed;
        }
    }

    lines.push(line);
    lines
}

/// The text in exactly `width` columns: padded, or cut with a mark.
pub fn fitted(text: &str, width: usize, align: Align) -> String {
    let mut text = inert(text);

    if text.width() > width {
        // The mark takes a column of its own.
        while !text.is_empty() && text.width() + 1 > width {
            text.pop();
        }
        if width > 0 {
            text.push('…');
        }
    }

    let padding = " ".repeat(width.saturating_sub(text.width()));
    match align {
        Align::Left => text + &padding,
        Align::Right => padding + &text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_is_parted_and_no_number_is_cut() {
        let numbers: Vec<String> = (0..12).map(|column| format!("1,234,56{column}")).collect();
        let mut row = vec!["0".to_owned()];
        row.extend_from_slice(&numbers);

        let table = Table::new(String::new())
            .column(Align::Left, "t")
            .numbers_under(["X"; 12])
            .rows([row]);
        let text = text(&[table], 40);

        assert!(text.lines().all(|line| line.len() <= 40), "{text}");
        assert!(numbers.iter().all(|number| text.contains(number)), "{text}");
    }
}
