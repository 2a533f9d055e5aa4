//! The regions on their map, and the story of the chosen one.

use std::mem;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::{Color, Style},
    text::{Line, Span},
    widgets::{Paragraph, Widget},
};

use super::{
    look::{Look, colour, spread, style, wrapped},
    page,
};
use crate::{
    study::Situation,
    tui::{cases::Caseload, theme::Glyphs},
    view::{
        Block,
        cases::{name, signals},
        chart::Ink,
        lines::Role,
        map::{Alphabet, Fill, Map, Raster, Zoom},
    },
};

/// The character of the chosen region, whose own value stands under the map.
const CHOSEN: char = '@';

/// Middle tones from yellow to red, which can be read on light and on dark backgrounds.
const SHADES: [u8; Fill::DARKEST + 1] = [143, 178, 172, 166, 160];

/// The lines under the legend: the chosen region, and the key to the digits.
const STORY_LINES: u16 = 2;

pub fn draw(
    caseload: &Caseload,
    situation: &Situation,
    look: Look,
    area: Rect,
    buffer: &mut Buffer,
) {
    let [Block::Map(map)] = &caseload.page.blocks[..] else {
        return page::draw(&caseload.page, look, area, buffer);
    };

    let alphabet = match look.glyphs {
        Glyphs::Ascii => Alphabet::Ascii,
        Glyphs::Braille | Glyphs::Blocks => Alphabet::Blocks,
    };
    let legend = legend(map, alphabet, area.width);

    let [top, middle, legend_row, key_row, bottom] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(legend.len() as u16),
        Constraint::Length(u16::from(!map.urgent.is_empty())),
        Constraint::Length(STORY_LINES),
    ])
    .areas(area);

    let zoom = Zoom {
        factor: f64::from(caseload.viewpoint.zoom),
        region: caseload.chosen_region(situation),
    };
    let raster = Raster::new(map, zoom, middle.width.into(), middle.height.into());

    let closeness = match caseload.viewpoint.zoom {
        1 => String::new(),
        factor => format!("{factor}x"),
    };
    Line::styled(
        spread(&map.title, &closeness, area.width),
        style(Role::Strong),
    )
    .render(top, buffer);
    paint(map, &raster, zoom.region, alphabet, middle, buffer);
    Paragraph::new(legend).render(legend_row, buffer);
    Line::from(spread(&raster.key(map), "", area.width)).render(key_row, buffer);

    // A sentence that is cut off could mislead, so only whole ones are shown.
    let mut sentences = story(caseload, situation, map, look);
    let lines = |sentences: &[String]| wrapped(&[sentences.join(" ")], area.width);
    while sentences.len() > 1 && lines(&sentences).len() > usize::from(STORY_LINES) {
        sentences.pop();
    }
    let story = lines(&sentences);
    Paragraph::new(story)
        .style(style(Role::Title))
        .render(bottom, buffer);
}

fn ink(fill: Fill) -> Style {
    Style::new().fg(match fill {
        Fill::NoData | Fill::Unjudged => colour(Ink::Grey),
        Fill::Shade(shade) => Color::Indexed(SHADES[shade]),
    })
}

fn paint(
    map: &Map,
    raster: &Raster,
    chosen: Option<usize>,
    alphabet: Alphabet,
    area: Rect,
    buffer: &mut Buffer,
) {
    let dots = raster.rows.iter().flatten();
    for (position, dot) in area.positions().zip(dots) {
        let Some(dot) = dot else { continue };
        let shape = &map.plan.shapes[dot.shape];
        let fill = map.fill(shape);

        let (symbol, ink) = if chosen.is_some() && shape.region == chosen {
            (CHOSEN, style(Role::Title).reversed())
        } else if let Some(digit) = dot.mark {
            (digit, style(Role::Strong))
        } else {
            (alphabet.symbol(fill), ink(fill))
        };
        buffer[position].set_char(symbol).set_style(ink);
    }
}

/// The classes, on as many lines as they need.
fn legend(map: &Map, alphabet: Alphabet, width: u16) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    let mut line = Line::default();
    for class in &map.legend {
        let sample = Span::styled(alphabet.symbol(class.fill).to_string(), ink(class.fill));
        let label = Span::raw(format!(" {}", class.label));
        if line.width() + sample.width() + label.width() > usize::from(width) {
            lines.push(mem::take(&mut line));
        }
        line.extend([sample, label, Span::raw("  ")]);
    }
    lines.push(line);
    lines
}

/// The chosen region's name with its value on this map, and then why it has its status.
fn story(caseload: &Caseload, situation: &Situation, map: &Map, look: Look) -> Vec<String> {
    let standing = situation.standings()[caseload.cursor];
    let name = name(
        &situation.data,
        situation.region(standing.region),
        look.locale,
    );

    let opening = match standing.region {
        None => format!("{name}:"),
        Some(region) if map.plan.shape_of(region).is_some() => {
            format!("{CHOSEN} {name}: {}.", map.areas[region].value)
        }
        Some(region) => {
            let absent = look.locale.word("map.absent");
            format!("{name} ({absent}): {}.", map.areas[region].value)
        }
    };

    let mut sentences = vec![opening];
    sentences.extend(signals::story(situation, standing, look.locale));
    sentences
}
