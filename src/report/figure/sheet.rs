//! Drawing a chart's axes and marks. All lengths are in the units of the figure.

use std::io;

use plotters::{
    coord::Shift,
    element::DashedPathElement,
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::pen::Pen;
use crate::{
    base::text::{excerpt, inert},
    view::chart::{Chart, Corners, Frame, Mark, Point, Slice, Tick},
};

pub const FONT: &str = "Libertinus Serif";
pub const FONT_SIZE: i32 = 72;

/// About how wide a letter is. Text cannot be measured here, so margins go by this.
const LETTER_WIDTH: i32 = 31;

/// The width of a page's text. plotters rounds to whole units, so a unit is small: about a
/// twentieth of a millimetre on paper.
pub const PAGE_WIDTH: i32 = 3400;

/// Labels up the side are cut to this many letters.
const LABEL_LIMIT: usize = 36;

/// The left margin has room for at least this many letters.
const SHORTEST_LABEL: i32 = 4;

// The margins around the plot. Those at the sides grow by what the labels need.
const LEFT_MARGIN: i32 = 40;
const RIGHT_MARGIN: i32 = 30;
const TOP_MARGIN: i32 = 44;
const BOTTOM_MARGIN: i32 = 104;

// The distances from the plot to the labels of its ticks.
const SIDE_LABEL_GAP: i32 = 24;
const BOTTOM_LABEL_GAP: i32 = 32;

const TICK_LENGTH: f64 = 16.0;
const RULE_THICKNESS: u32 = 4;

const GRID_COLOUR: RGBColor = RGBColor(0xe0, 0xe0, 0xe0);
const AXIS_COLOUR: RGBColor = RGBColor(0x60, 0x60, 0x60);
const LABEL_COLOUR: RGBColor = RGBColor(0x30, 0x30, 0x30);

const TRIANGLE_SIZE: i32 = 28;
const DOT_RADIUS: i32 = 16;

/// More dots than this would crowd each other, and are drawn smaller. A rule of thumb.
const MANY_DOTS: usize = 60;
const SMALL_DOT_RADIUS: i32 = 11;

/// A place on the sheet as plotters takes it: right and down from the top left corner.
pub type Spot = (i32, i32);

pub type DrawResult<T = ()> = Result<T, DrawingAreaErrorKind<io::Error>>;

/// The size of a whole sheet, with its margins.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub width: i32,
    pub height: i32,
}

/// Where the edges of the plot lie on its sheet.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    size: Size,
    left: i32,
    right: i32,
    top: i32,
    bottom: i32,
}

impl Placement {
    /// Leaves room around the plot for the labels of the frame's ticks.
    pub fn new(size: Size, frame: &Frame) -> Self {
        let widest_label = frame.y.ticks.iter().map(label_width).max().unwrap_or(0);

        // The last label below is centred on its tick, so half of it may stick out.
        let overhang = frame.x.ticks.last().map_or(0, |tick| label_width(tick) / 2);

        Self {
            size,
            left: LEFT_MARGIN + widest_label.max(SHORTEST_LABEL * LETTER_WIDTH),
            right: size.width - RIGHT_MARGIN - overhang,
            top: TOP_MARGIN,
            bottom: size.height - BOTTOM_MARGIN,
        }
    }

    /// The height of the plot.
    fn height(&self) -> f64 {
        f64::from(self.bottom - self.top)
    }

    /// How far right a position from 0 to 1 lies.
    fn x(&self, position: f64) -> i32 {
        self.left + (position * f64::from(self.right - self.left)).round() as i32
    }

    /// How far down a position from 0 to 1 lies.
    fn y(&self, position: f64) -> i32 {
        self.bottom - (position * self.height()).round() as i32
    }

    /// Where a point of the unit square lies.
    fn spot(&self, point: Point) -> Spot {
        (self.x(point.x), self.y(point.y))
    }
}

/// About how wide a tick's label is.
fn label_width(tick: &Tick) -> i32 {
    tick.label.chars().count().min(LABEL_LIMIT) as i32 * LETTER_WIDTH
}

/// Draws the axes, and the series over them.
pub fn svg(chart: &Chart, frame: &Frame, plot: Placement) -> DrawResult<String> {
    let mut svg = String::new();
    let size = (plot.size.width as u32, plot.size.height as u32);
    let sheet = Sheet {
        area: SVGBackend::with_string(&mut svg, size).into_drawing_area(),
        plot,
    };

    sheet.grid(&frame.y.ticks)?;
    sheet.bottom_axis(&frame.x.ticks)?;
    for series in &chart.series {
        let pen = Pen::of(series);
        for mark in frame.clip(&series.mark) {
            sheet.mark(&mark, &pen)?;
        }
    }

    // The sheet borrows the text until it is dropped.
    sheet.area.present()?;
    drop(sheet);
    Ok(svg)
}

/// An SVG that is being drawn.
struct Sheet<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    plot: Placement,
}

impl Sheet<'_> {
    /// Draws a faint line across the plot for each tick up the side, with its label.
    fn grid(&self, ticks: &[Tick]) -> DrawResult {
        for tick in ticks {
            let start = Point::new(0.0, tick.at);
            self.rule(start, Point::new(1.0, tick.at), GRID_COLOUR)?;

            let text = excerpt(&tick.label, LABEL_LIMIT);
            let spot = (self.plot.left - SIDE_LABEL_GAP, self.plot.y(tick.at));
            self.label(&text, Pos::new(HPos::Right, VPos::Center), spot)?;
        }
        Ok(())
    }

    /// Draws the horizontal axis, with its ticks and their labels below it.
    fn bottom_axis(&self, ticks: &[Tick]) -> DrawResult {
        let tick_end = -TICK_LENGTH / self.plot.height();

        for tick in ticks {
            let start = Point::new(tick.at, 0.0);
            self.rule(start, Point::new(tick.at, tick_end), AXIS_COLOUR)?;

            let spot = (self.plot.x(tick.at), self.plot.bottom + BOTTOM_LABEL_GAP);
            self.label(&tick.label, Pos::new(HPos::Center, VPos::Top), spot)?;
        }

        self.rule(Point::new(0.0, 0.0), Point::new(1.0, 0.0), AXIS_COLOUR)
    }

    /// Draws a thin straight line.
    fn rule(&self, from: Point, to: Point, colour: RGBColor) -> DrawResult {
        let ends = [self.plot.spot(from), self.plot.spot(to)];
        let stroke = colour.stroke_width(RULE_THICKNESS);
        self.area.draw(&PathElement::new(ends, stroke))
    }

    /// Writes a label with its `anchor` at the spot.
    fn label(&self, text: &str, anchor: Pos, spot: Spot) -> DrawResult {
        let font = (FONT, FONT_SIZE).into_font();
        let style = font.color(&LABEL_COLOUR).pos(anchor);
        self.area.draw_text(&inert(text), &style, spot)
    }

    /// Draws a mark that has been clipped to the unit square.
    fn mark(&self, mark: &Mark, pen: &Pen) -> DrawResult {
        match mark {
            Mark::Line(points) => self.line(points, pen),
            Mark::Dots(points) => self.dots(points, pen),
            Mark::Band(slices) => self.band(slices, pen),
            Mark::Boxes(boxes) => self.boxes(boxes, pen),
        }
    }

    fn line(&self, points: &[Point], pen: &Pen) -> DrawResult {
        let mut spots: Vec<Spot> = points.iter().map(|point| self.plot.spot(*point)).collect();
        spots.dedup();

        let stroke = pen.colour.stroke_width(pen.thickness);
        match pen.dash {
            Some(dash) => {
                let path = DashedPathElement::new(spots, dash.length, dash.gap, stroke);
                self.area.draw(&path)
            }
            None => self.area.draw(&PathElement::new(spots, stroke)),
        }
    }

    fn dots(&self, points: &[Point], pen: &Pen) -> DrawResult {
        let fill = pen.colour.filled();
        let radius = if points.len() > MANY_DOTS {
            SMALL_DOT_RADIUS
        } else {
            DOT_RADIUS
        };

        for point in points {
            let centre = self.plot.spot(*point);
            if pen.has_triangles {
                let triangle = TriangleMarker::new(centre, TRIANGLE_SIZE, fill);
                self.area.draw(&triangle)?;
            } else {
                self.area.draw(&Circle::new(centre, radius, fill))?;
            }
        }
        Ok(())
    }

    fn band(&self, slices: &[Slice], pen: &Pen) -> DrawResult {
        // The outline runs out along the lower edge, and back along the upper one.
        let out = slices.iter().map(|slice| slice.bottom());
        let back = slices.iter().rev().map(|slice| slice.top());
        let outline: Vec<Spot> = out.chain(back).map(|point| self.plot.spot(point)).collect();

        self.area.draw(&Polygon::new(outline, pen.colour.filled()))
    }

    fn boxes(&self, boxes: &[Corners], pen: &Pen) -> DrawResult {
        for corners in boxes {
            let across = corners.across();
            let up = corners.up();
            let top_left = self.plot.spot(Point::new(across.lower, up.upper));
            let bottom_right = self.plot.spot(Point::new(across.upper, up.lower));

            let rectangle = Rectangle::new([top_left, bottom_right], pen.colour.filled());
            self.area.draw(&rectangle)?;
        }
        Ok(())
    }
}
