//! The colours, styles and ways of setting text that all panels share.

use ratatui::{
    style::{Color, Style},
    text::Line,
};
use unicode_width::UnicodeWidthStr;

use crate::{
    base::text::{Locale, inert},
    tui::theme::Glyphs,
    view::{
        Align,
        chart::Ink,
        lines::{Role, fitted, wrap},
    },
};

/// What a panel needs to know beside its content.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub locale: Locale,
    pub glyphs: Glyphs,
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

/// The weight and colour of text in a role.
pub fn style(role: Role) -> Style {
    match role {
        Role::Plain => Style::new(),
        Role::Title => Style::new().bold().fg(colour(Ink::Blue)),
        Role::Strong => Style::new().bold(),
        Role::Faint => Style::new().fg(colour(Ink::Grey)),
    }
}

/// The paragraphs, broken into lines of at most `width` columns.
pub fn wrapped(paragraphs: &[String], width: u16) -> Vec<Line<'static>> {
    paragraphs
        .iter()
        .flat_map(|paragraph| wrap(paragraph, width.into()))
        .map(Line::from)
        .collect()
}

/// A line with a text at each end. If they do not both fit, the left one is cut.
pub fn spread(left: &str, right: &str, width: u16) -> String {
    let right = if right.is_empty() {
        String::new()
    } else {
        format!("  {}", inert(right))
    };

    let room = usize::from(width).saturating_sub(right.width());
    fitted(left, room, Align::Left) + &right
}
