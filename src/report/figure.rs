//! Charts as SVG, drawn by plotters. Titles and legends are left to Typst, which can measure text.

use plotters::{
    coord::Shift,
    element::DashedPathElement,
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use serde_json::{Value, json};

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Locale, excerpt, inert, msg, say},
    },
    view::chart::{Chart, Frame, Ink, Mark, OldPoint, Scale, Series},
};

/// plotters rounds to whole units, so a unit is small: about a twentieth of a millimetre on paper.
const PAGE_WIDTH: i32 = 3400;
const FONT_SIZE: i32 = 72;
const LETTER_WIDTH: i32 = 31;
const LABEL_LIMIT: usize = 36;

pub struct Drawn {
    pub svg: String,
    pub legend: Vec<Value>,
    /// For readers who cannot see the figure.
    pub description: String,
}

/// Colour, and dash and gap lengths.
fn pen(ink: Ink) -> (RGBColor, Option<(i32, i32)>) {
    match ink {
        Ink::Blue => (RGBColor(0x14, 0x4a, 0x7c), None),
        Ink::Red => (RGBColor(0xd5, 0x5e, 0x00), Some((44, 22))),
        Ink::Green => (RGBColor(0x00, 0x8a, 0x64), Some((12, 16))),
        Ink::Black => (RGBColor(0x10, 0x10, 0x10), Some((90, 24))),
        Ink::Purple => (RGBColor(0xb0, 0x62, 0x9a), Some((24, 36))),
        Ink::Ochre => (RGBColor(0xd9, 0xa4, 0x00), None),
        Ink::Grey => (RGBColor(0x80, 0x80, 0x80), None),
    }
}

/// Lighter ink is mixed with white, not made transparent, so that it prints the same everywhere.
fn colour(series: &Series) -> RGBColor {
    let RGBColor(red, green, blue) = pen(series.ink).0;
    let [red, green, blue] =
        [red, green, blue].map(|part| (255.0 - series.shade * (255.0 - f64::from(part))) as u8);
    RGBColor(red, green, blue)
}

struct Sheet<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    left: i32,
    right: i32,
    top: i32,
    bottom: i32,
}

type Drawing = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Sheet<'_> {
    fn at(&self, (x, y): OldPoint) -> (i32, i32) {
        (
            self.left + (x * f64::from(self.right - self.left)).round() as i32,
            self.bottom - (y * f64::from(self.bottom - self.top)).round() as i32,
        )
    }

    fn axes(&self, frame: &Frame) -> Drawing {
        let rule = |from: OldPoint, to: OldPoint, grey: u8| {
            self.area.draw(&PathElement::new(
                [self.at(from), self.at(to)],
                RGBColor(grey, grey, grey).stroke_width(4),
            ))
        };
        let font = |across: HPos, up: VPos| {
            ("Libertinus Serif", FONT_SIZE)
                .into_font()
                .color(&RGBColor(0x30, 0x30, 0x30))
                .pos(Pos::new(across, up))
        };
        for (y, label) in &frame.y.ticks {
            rule((0.0, *y), (1.0, *y), 0xe0)?;
            self.area.draw_text(
                &inert(&excerpt(label, LABEL_LIMIT)),
                &font(HPos::Right, VPos::Center),
                (self.left - 24, self.at((0.0, *y)).1),
            )?;
        }
        for (x, label) in &frame.x.ticks {
            rule(
                (*x, 0.0),
                (*x, -16.0 / f64::from(self.bottom - self.top)),
                0x60,
            )?;
            self.area.draw_text(
                &inert(label),
                &font(HPos::Center, VPos::Top),
                (self.at((*x, 0.0)).0, self.bottom + 32),
            )?;
        }
        rule((0.0, 0.0), (1.0, 0.0), 0x60)
    }

    fn mark(&self, series: &Series, mark: &Mark) -> Drawing {
        let (colour, dash) = (colour(series), pen(series.ink).1);
        match mark {
            Mark::Line(points) => {
                let mut points: Vec<(i32, i32)> =
                    points.iter().map(|point| self.at(*point)).collect();
                points.dedup();
                let stroke = colour.stroke_width(if series.ink == Ink::Grey { 5 } else { 10 });
                match dash {
                    Some((length, gap)) => self
                        .area
                        .draw(&DashedPathElement::new(points, length, gap, stroke)),
                    None => self.area.draw(&PathElement::new(points, stroke)),
                }
            }
            Mark::Dots(points) => {
                points
                    .iter()
                    .map(|point| self.at(*point))
                    .try_for_each(|centre| match series.ink {
                        Ink::Red => {
                            self.area
                                .draw(&TriangleMarker::new(centre, 28, colour.filled()))
                        }
                        _ => self.area.draw(&Circle::new(
                            centre,
                            if points.len() > 60 { 11 } else { 16 },
                            colour.filled(),
                        )),
                    })
            }
            Mark::Band(slices) => {
                let outline = slices
                    .iter()
                    .map(|[x, low, _]| (*x, *low))
                    .chain(slices.iter().rev().map(|[x, _, high]| (*x, *high)));
                self.area.draw(&Polygon::new(
                    outline.map(|point| self.at(point)).collect::<Vec<_>>(),
                    colour.filled(),
                ))
            }
            Mark::Boxes(boxes) => boxes.iter().try_for_each(|[a, b]| {
                let corners = [
                    self.at((a.0.min(b.0), a.1.max(b.1))),
                    self.at((a.0.max(b.0), a.1.min(b.1))),
                ];
                self.area.draw(&Rectangle::new(corners, colour.filled()))
            }),
        }
    }
}

pub fn draw(chart: &Chart, is_half: bool, locale: Locale) -> Result<Drawn> {
    let frame = Frame::new(chart, if is_half { [5, 4] } else { [9, 5] }, locale);
    let rows = if let Scale::Named(ticks) = &chart.y.scale {
        ticks.len() as i32
    } else {
        0
    };
    let (width, height) = if is_half {
        (PAGE_WIDTH / 2, 760)
    } else {
        (PAGE_WIDTH, 1050)
    };
    let height = height.max(90 * rows + 160);
    let length = |label: &String| label.chars().count().min(LABEL_LIMIT) as i32 * LETTER_WIDTH;
    let left = 40
        + frame
            .y
            .ticks
            .iter()
            .map(|(_, label)| length(label))
            .max()
            .unwrap_or(0)
            .max(4 * LETTER_WIDTH);
    let right = width
        - 30
        - frame
            .x
            .ticks
            .last()
            .map_or(0, |(_, label)| length(label) / 2);
    let mut svg = String::new();
    let sheet = Sheet {
        area: SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area(),
        left,
        right,
        top: 44,
        bottom: height - 104,
    };
    let marks = || {
        chart.series.iter().try_for_each(|series| {
            frame
                .clip(&series.mark)
                .iter()
                .try_for_each(|mark| sheet.mark(series, mark))
        })
    };
    sheet
        .axes(&frame)
        .and_then(|()| marks())
        .and_then(|()| sheet.area.present())
        .map_err(|error| Error::System(msg!("error.figure", cause = error.to_string())))?;
    drop(sheet);

    let entry = |series: &Series| {
        let RGBColor(red, green, blue) = colour(series);
        let shape = match series.mark {
            Mark::Line(_) => "line",
            Mark::Dots(_) if series.ink == Ink::Red => "triangle",
            Mark::Dots(_) => "dot",
            Mark::Band(_) | Mark::Boxes(_) => "area",
        };
        json!({"label": series.label, "colour": format!("#{red:02x}{green:02x}{blue:02x}"), "shape": shape, "dash": pen(series.ink).1})
    };
    let span = |ticks: &[(f64, String)]| {
        locale.old_interval(
            [ticks.first(), ticks.last()]
                .map(|tick| tick.map_or(String::new(), |(_, label)| label.clone())),
        )
    };
    Ok(Drawn {
        svg,
        legend: chart
            .series
            .iter()
            .filter(|series| !series.label.is_empty())
            .map(entry)
            .collect(),
        description: say!(
            locale,
            "report.chart",
            title = &chart.title,
            x = &chart.x.label,
            across = span(&frame.x.ticks),
            up = span(&frame.y.ticks)
        ),
    })
}
