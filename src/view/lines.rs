//! Blocks as lines for a terminal of a given width. Every line is made inert here.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Align, Block, Cell, Table};
use crate::base::text::inert;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Title,
    Strong,
    Faint,
}

pub type Line = (Role, String);

/// Breaks at spaces, and within a word only when it is wider than the line.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut used = 0;
    for word in inert(text).split(' ') {
        if used > 0 && used + 1 + word.width() > width {
            lines.push(String::new());
            used = 0;
        }
        for letter in (used > 0).then_some(' ').into_iter().chain(word.chars()) {
            let needed = letter.width().unwrap_or(0);
            if used > 0 && used + needed > width {
                lines.push(String::new());
                used = 0;
            }
            lines
                .last_mut()
                .into_iter()
                .for_each(|line| line.push(letter));
            used += needed;
        }
    }
    lines
}

/// Exactly `width` columns: padded, or cut with a mark.
pub fn fitted(text: &str, width: usize, align: Align) -> String {
    let mut text = inert(text);
    if text.width() > width {
        while text.width() + 1 > width && text.pop().is_some() {}
        text.extend((width > 0).then_some('…'));
    }
    let padding = " ".repeat(width.saturating_sub(text.width()));
    if align == Align::Left {
        text + &padding
    } else {
        padding + &text
    }
}

fn hanging(lead: &str, text: &str, width: usize) -> Vec<Line> {
    let indent = " ".repeat(lead.width());
    let lines = wrap(text, width.saturating_sub(lead.width()).max(8));
    lines
        .iter()
        .enumerate()
        .map(|(index, line)| {
            (
                Role::Plain,
                format!("{}{line}", if index == 0 { lead } else { &indent }),
            )
        })
        .collect()
}

/// Figures and diagrams have no lines.
pub fn of_block(block: &Block, width: usize) -> Vec<Line> {
    // Prose is hard to read across a very wide screen.
    let measure = width.min(100);
    let prose = |role: Role, text: &str| {
        wrap(text, measure)
            .into_iter()
            .map(|line| (role, line))
            .collect()
    };
    match block {
        Block::Section(text) => prose(Role::Title, &text.to_uppercase()),
        Block::Heading(text) => prose(Role::Title, text),
        Block::Finding(text) => prose(Role::Strong, text),
        Block::Paragraph(text) => prose(Role::Plain, text),
        Block::Bullets(items) => items
            .iter()
            .flat_map(|item| hanging("- ", item, measure))
            .collect(),
        Block::Keys(keys) => {
            let widest = keys.iter().map(|key| key.value.width()).max().unwrap_or(0);
            keys.iter()
                .flat_map(|key| {
                    hanging(
                        &format!("  {}  ", fitted(&key.value, widest, Align::Right)),
                        &key.label,
                        width,
                    )
                })
                .collect()
        }
        Block::Equations(equations) => {
            let widest = equations
                .iter()
                .map(|equation| equation.left.plain.width())
                .max()
                .unwrap_or(0);
            equations
                .iter()
                .flat_map(|equation| {
                    hanging(
                        &format!("{} = ", fitted(&equation.left.plain, widest, Align::Right)),
                        &equation.right.plain,
                        width,
                    )
                })
                .collect()
        }
        Block::Table(table) => {
            let mut lines: Vec<Line> = if table.caption.is_empty() {
                Vec::new()
            } else {
                prose(Role::Faint, &table.caption)
            };
            lines.extend(
                table
                    .parted(width)
                    .iter()
                    .map(|part| of_table(part, width))
                    .collect::<Vec<_>>()
                    .join(&(Role::Plain, String::new())),
            );
            lines
        }
        Block::Figure(_) | Block::Diagram(_) => Vec::new(),
    }
}

fn of_table(table: &Table, width: usize) -> Vec<Line> {
    let (mut widths, full): (Vec<usize>, Vec<usize>) = (0..table.header.len())
        .map(|column| table.widths(column))
        .unzip();
    let mut spare =
        width.saturating_sub(widths.iter().sum::<usize>() + Table::GAP * (widths.len() - 1));
    // The narrowest column that still wraps grows first, and words before headings.
    while spare > 0
        && let Some(column) = (0..widths.len())
            .filter(|column| widths[*column] < full[*column])
            .min_by_key(|column| (table.align[*column] == Align::Right, widths[*column]))
    {
        widths[column] += 1;
        spare -= 1;
    }
    let row =
        |role: Role, cells: &[Cell]| -> Vec<Line> {
            let wrapped: Vec<Vec<String>> = cells
                .iter()
                .zip(&widths)
                .map(|(cell, width)| wrap(cell.plain(), *width))
                .collect();
            let line =
                |index: usize| {
                    let parts = wrapped.iter().zip(&widths).zip(&table.align).map(
                        |((lines, width), align)| {
                            fitted(lines.get(index).map_or("", String::as_str), *width, *align)
                        },
                    );
                    (
                        role,
                        parts
                            .collect::<Vec<_>>()
                            .join(&" ".repeat(Table::GAP))
                            .trim_end()
                            .to_owned(),
                    )
                };
            (0..wrapped.iter().map(Vec::len).max().unwrap_or(0))
                .map(line)
                .filter(|(_, line)| !line.is_empty())
                .collect()
        };
    row(Role::Strong, &table.header)
        .into_iter()
        .chain(table.rows.iter().flat_map(|cells| row(Role::Plain, cells)))
        .collect()
}

pub fn text(blocks: &[Block], width: usize) -> String {
    let paragraphs = blocks
        .iter()
        .map(|block| of_block(block, width))
        .filter(|lines| !lines.is_empty());
    paragraphs
        .map(|lines| {
            lines
                .into_iter()
                .map(|(_, line)| line + "\n")
                .collect::<String>()
        })
        .collect::<Vec<_>>()
        .join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_is_parted_and_no_number_is_cut() {
        let numbers = || (0..12).map(|column| format!("1,234,56{column}"));
        let table = Table::new(String::new())
            .column(Align::Left, "t")
            .numbers_under(numbers().map(|_| "X"))
            .rows([["0".to_owned()].into_iter().chain(numbers())]);
        let text = text(&[table], 40);
        assert!(
            text.lines().all(|line| line.len() <= 40)
                && numbers().all(|number| text.contains(&number)),
            "{text}"
        );
    }
}
