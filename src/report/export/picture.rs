//! Figures and maps as one SVG, with the words that Typst sets around them in a report.
//!
//! All lengths are in the units of a figure.

use std::fmt::Write;

use quick_xml::escape::escape;
use unicode_width::UnicodeWidthStr;

use crate::{
    base::{
        diagnostic::Result,
        text::{Locale, inert},
    },
    report::figure::{
        Drawing, Width, map,
        sheet::{FONT, PAGE_WIDTH},
    },
    view::{
        Block,
        chart::Chart,
        json::legend::{LegendEntryJson, ShapeJson},
        map::Map,
    },
};

const MARGIN: i32 = 100;

/// The space between two charts, and the further space after a caption.
const GAP: i32 = 60;

/// A picture is shown at one pixel for so many units.
const UNITS_TO_A_PIXEL: i32 = 3;

/// The sample before a label of the legend, and the space after it.
const SAMPLE_WIDTH: i32 = 180;
const SAMPLE_GAP: i32 = 24;

/// How some words are set.
#[derive(Clone, Copy)]
struct Style {
    size: i32,
    weight: &'static str,
    is_centred: bool,
}

const PLAIN: Style = Style {
    size: 62,
    weight: "normal",
    is_centred: false,
};
const AXIS: Style = Style {
    is_centred: true,
    ..PLAIN
};
const TITLE: Style = Style {
    size: 68,
    weight: "bold",
    ..PLAIN
};
const HEADLINE: Style = Style { size: 88, ..TITLE };

impl Style {
    fn line_height(self) -> i32 {
        self.size * 4 / 3
    }

    /// Text cannot be measured here. This is generous enough for a viewer's other fonts.
    fn width_of(self, text: &str) -> i32 {
        text.width() as i32 * self.size * 53 / 100
    }
}

/// The findings, and all figures and maps, one below the other and each above its caption.
pub fn svg(blocks: &[Block], locale: Locale) -> Result<String> {
    let mut picture = Picture {
        body: String::new(),
        top: MARGIN,
    };

    if let [Block::Section(title), ..] = blocks {
        picture.paragraph(title, HEADLINE);
        picture.top += GAP;
    }

    for block in blocks {
        let caption = match block {
            Block::Figure(figure) => {
                for chart in &figure.charts {
                    picture.chart(chart, locale)?;
                }
                &figure.caption
            }
            Block::Map(map) => {
                picture.map(map, locale)?;
                &map.caption
            }
            // A picture travels alone, and the finding may say not to trust it.
            Block::Finding(text) => text,
            _ => continue,
        };
        picture.paragraph(caption, PLAIN);
        picture.top += GAP;
    }
    Ok(picture.finish())
}

/// A picture that grows downwards.
struct Picture {
    body: String,
    /// Where the next thing goes.
    top: i32,
}

impl Picture {
    fn chart(&mut self, chart: &Chart, locale: Locale) -> Result<()> {
        let drawing = Drawing::new(chart, Width::Full, locale)?;

        self.paragraph(&chart.title, TITLE);
        self.drawing(&drawing.svg);
        self.paragraph(&chart.x.label, AXIS);
        self.legend(&drawing.legend);
        self.top += GAP;
        Ok(())
    }

    fn map(&mut self, map: &Map, locale: Locale) -> Result<()> {
        let drawing = map::drawing(map, locale)?;

        self.paragraph(&map.title, TITLE);
        self.drawing(&drawing.svg);
        self.paragraph(&drawing.note, AXIS);
        self.top += GAP;
        Ok(())
    }

    /// Sets a whole SVG into this one.
    fn drawing(&mut self, svg: &str) {
        let top = self.top;
        self.add(format_args!(
            r#"<g transform="translate({MARGIN} {top})">{svg}</g>"#
        ));

        // The first height in an SVG is its own.
        let height = svg
            .split("height=\"")
            .nth(1)
            .and_then(|rest| rest.split('"').next());
        self.top += height.and_then(|digits| digits.parse().ok()).unwrap_or(0);
    }

    /// Sets words across the picture, in as many lines as they need.
    fn paragraph(&mut self, text: &str, style: Style) {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if style.width_of(line) + style.width_of(word) < PAGE_WIDTH => {
                    line.push(' ');
                    line.push_str(word);
                }
                _ => lines.push(word.to_owned()),
            }
        }

        let x = if style.is_centred {
            MARGIN + PAGE_WIDTH / 2
        } else {
            MARGIN
        };
        for line in lines {
            self.words(&line, x, style);
            self.top += style.line_height();
        }
    }

    /// Sets words on the current line.
    fn words(&mut self, text: &str, x: i32, style: Style) {
        let Style { size, weight, .. } = style;
        let anchor = if style.is_centred { "middle" } else { "start" };
        let y = self.top + size;
        let text = escape(inert(text));

        self.add(format_args!(
            r#"<text x="{x}" y="{y}" font-size="{size}" font-weight="{weight}" text-anchor="{anchor}">{text}</text>"#
        ));
    }

    /// Sets the entries side by side, in as many lines as they need.
    fn legend(&mut self, entries: &[LegendEntryJson]) {
        let mut used = 0;
        for entry in entries {
            let needed = SAMPLE_WIDTH + SAMPLE_GAP + PLAIN.width_of(&entry.label);
            if used > 0 && used + needed > PAGE_WIDTH {
                used = 0;
                self.top += PLAIN.line_height();
            }

            let left = MARGIN + used;
            let middle = self.top + PLAIN.size * 3 / 4;
            let sample = sample(entry);
            self.add(format_args!(
                r#"<g transform="translate({left} {middle})">{sample}</g>"#
            ));
            self.words(&entry.label, left + SAMPLE_WIDTH + SAMPLE_GAP, PLAIN);
            used += needed + GAP;
        }

        if used > 0 {
            self.top += PLAIN.line_height();
        }
    }

    fn add(&mut self, element: std::fmt::Arguments<'_>) {
        // Writing to memory cannot fail.
        let _ = writeln!(self.body, "{element}");
    }

    /// The file, on a white ground. A viewer that lacks our font takes a similar one.
    fn finish(self) -> String {
        let width = PAGE_WIDTH + 2 * MARGIN;
        let height = self.top + MARGIN - GAP;
        let across = width / UNITS_TO_A_PIXEL;
        let down = height / UNITS_TO_A_PIXEL;

        let fonts = format!(r#"font-family="{FONT}, Times New Roman, serif""#);
        let body = self.body.replace(&format!(r#" font-family="{FONT}""#), "");
        [
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}""#),
            format!(r#" viewBox="0 0 {width} {height}" {fonts}>"#),
            format!(r#"<rect x="-1%" width="102%" height="101%" fill="white"/>{body}</svg>"#),
        ]
        .concat()
    }
}

/// A sample of a series, to the right of the origin and level with it.
fn sample(entry: &LegendEntryJson) -> String {
    let colour = &entry.colour;
    match entry.shape {
        ShapeJson::Line => {
            let dash = entry.dash.map_or("none".to_owned(), |dash| {
                format!("{} {}", dash.length, dash.gap)
            });
            let stroke =
                format!(r#"stroke="{colour}" stroke-width="10" stroke-dasharray="{dash}""#);
            format!(r#"<path d="M0 0H{SAMPLE_WIDTH}" {stroke}/>"#)
        }
        ShapeJson::Dot => format!(r#"<circle cx="160" r="16" fill="{colour}"/>"#),
        ShapeJson::Triangle => format!(r#"<path d="M132 18h48l-24 -42z" fill="{colour}"/>"#),
        ShapeJson::Area => format!(r#"<path d="M100 -22h80v44h-80z" fill="{colour}"/>"#),
    }
}
