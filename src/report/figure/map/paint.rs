//! Painting a map's shapes, its labels and its legend.

use geo::{Area, Contains, LineString, Rect};
use plotters::{
    coord::Shift,
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::{
    labels::{self, Label},
    page::Page,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Locale, inert, listing, msg, say},
    },
    places::Shape,
    report::figure::sheet::{DrawResult, FONT, FONT_SIZE, PAGE_WIDTH, Spot},
    view::map::{Fill, Map},
};

/// From pale yellow to dark red. Each is clearly darker than the one before, to any eye or printer.
const SHADES: [RGBColor; Fill::DARKEST + 1] = [
    RGBColor(0xfd, 0xf0, 0xc2),
    RGBColor(0xfa, 0xc8, 0x74),
    RGBColor(0xee, 0x8f, 0x3c),
    RGBColor(0xc4, 0x4a, 0x1c),
    RGBColor(0x6e, 0x14, 0x10),
];
const BORDER_COLOUR: RGBColor = RGBColor(0x70, 0x70, 0x70);
const FAINT_COLOUR: RGBColor = RGBColor(0xa8, 0xa8, 0xa8);
const TEXT_COLOUR: RGBColor = RGBColor(0x10, 0x10, 0x10);

const BORDER_THICKNESS: u32 = 2;
const LEADER_THICKNESS: u32 = 3;

/// The dots that stand for no data.
const STIPPLE_STEP: i32 = 28;
const STIPPLE_RADIUS: i32 = 4;

/// A region narrower than a disc of this radius is drawn as one, so that its shade can be seen.
const SMALLEST_RADIUS: i32 = 9;

const LEGEND_HEIGHT: i32 = 100;
const SWATCH: Spot = (3 * STIPPLE_STEP, 2 * STIPPLE_STEP);
const SWATCH_GAP: i32 = 22;
const ENTRY_GAP: i32 = 80;

/// A map as it goes into a report.
pub struct MapDrawing {
    pub svg: String,
    /// What the framed names are, and whether some are missing.
    pub note: String,
    /// For readers who cannot see the figure.
    pub description: String,
}

pub fn drawing(map: &Map, locale: Locale) -> Result<MapDrawing> {
    let page = Page::new(map.plan.view);
    let labels = labels::place(map, page);
    let svg = svg(map, page, &labels)
        .map_err(|error| Error::System(msg!("error.figure", cause = error.to_string())))?;

    let shown = labels.iter().filter(|label| label.is_urgent).count();
    let note = if shown < map.urgent.len() {
        say!(
            locale,
            "map.labelled",
            shown = shown,
            count = map.urgent.len()
        )
    } else if shown > 0 {
        locale.word("map.framed")
    } else {
        String::new()
    };

    let classes = listing(map.legend.iter().map(|class| &class.label));
    let description = say!(
        locale,
        "map.description",
        title = &map.title,
        classes = classes
    );
    Ok(MapDrawing {
        svg,
        note,
        description,
    })
}

fn svg(map: &Map, page: Page, labels: &[Label]) -> DrawResult<String> {
    let mut svg = String::new();
    let size = (PAGE_WIDTH as u32, (page.height() + LEGEND_HEIGHT) as u32);
    let sheet = Sheet {
        area: SVGBackend::with_string(&mut svg, size).into_drawing_area(),
        map,
        page,
    };

    for shape in &map.plan.shapes {
        sheet.shape(shape)?;
    }
    sheet.stipple()?;
    sheet.small_regions()?;
    for label in labels {
        sheet.label(label)?;
    }
    sheet.legend()?;

    // The sheet borrows the text until it is dropped.
    sheet.area.present()?;
    drop(sheet);
    Ok(svg)
}

fn colour(fill: Fill) -> RGBColor {
    match fill {
        Fill::NoData | Fill::Unjudged => WHITE,
        Fill::Shade(shade) => SHADES[shade],
    }
}

fn is_dark(fill: Fill) -> bool {
    fill > Fill::Shade(Fill::DARKEST / 2)
}

/// An SVG that is being drawn.
struct Sheet<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    map: &'a Map,
    page: Page,
}

impl Sheet<'_> {
    /// Holes are painted white. What lies in one is smaller, and so is painted later.
    fn shape(&self, shape: &Shape) -> DrawResult {
        let border = if shape.region.is_some() {
            BORDER_COLOUR
        } else {
            FAINT_COLOUR
        };
        for polygon in &shape.outline {
            self.ring(polygon.exterior(), colour(self.map.fill(shape)), border)?;
            for hole in polygon.interiors() {
                self.ring(hole, WHITE, border)?;
            }
        }
        Ok(())
    }

    fn ring(&self, ring: &LineString, fill: RGBColor, border: RGBColor) -> DrawResult {
        let mut spots: Vec<Spot> = ring.coords().map(|point| self.page.spot(*point)).collect();
        spots.dedup();

        self.area
            .draw(&Polygon::new(spots.clone(), fill.filled()))?;
        self.area.draw(&PathElement::new(
            spots,
            border.stroke_width(BORDER_THICKNESS),
        ))
    }

    /// Dots the places without data.
    fn stipple(&self) -> DrawResult {
        let plan = &self.map.plan;
        let is_empty = |shape: &&Shape| self.map.fill(shape) == Fill::NoData;
        let boxes: Vec<Rect> = plan
            .shapes
            .iter()
            .filter(is_empty)
            .map(|own| own.bounds)
            .collect();

        for spot in stipple_spots((0, 0), (PAGE_WIDTH, self.page.height())) {
            let point = self.page.point(spot);
            if !boxes.iter().any(|own| own.contains(&point)) {
                continue;
            }

            let shape = plan.shape_at(point).filter(|_| plan.view.contains(&point));
            if shape.is_some_and(|at| self.map.fill(&plan.shapes[at]) == Fill::NoData) {
                self.area
                    .draw(&Circle::new(spot, STIPPLE_RADIUS, FAINT_COLOUR.filled()))?;
            }
        }
        Ok(())
    }

    /// Draws a disc for each dark region that is too small to see, the darkest on top.
    fn small_regions(&self) -> DrawResult {
        let is_small = |shape: &&Shape| {
            let side = shape.outline.unsigned_area().sqrt();
            is_dark(self.map.fill(shape)) && self.page.length(side) < 2 * SMALLEST_RADIUS
        };
        let mut small: Vec<&Shape> = self.map.plan.shapes.iter().filter(is_small).collect();
        small.sort_by_key(|shape| self.map.fill(shape));

        for shape in small {
            let spot = self.page.spot(shape.centre);
            let border = BORDER_COLOUR.stroke_width(BORDER_THICKNESS);
            for style in [colour(self.map.fill(shape)).filled(), border] {
                self.area.draw(&Circle::new(spot, SMALLEST_RADIUS, style))?;
            }
        }
        Ok(())
    }

    /// An urgent name stands in a frame. Any other stands on its place, in the ink that shows there.
    fn label(&self, label: &Label) -> DrawResult {
        let stroke = TEXT_COLOUR.stroke_width(LEADER_THICKNESS);
        if let Some(line) = label.leader() {
            let ends = [line.start.x_y(), line.end.x_y()];
            let halo = WHITE.stroke_width(3 * LEADER_THICKNESS);
            self.area.draw(&PathElement::new(ends, halo))?;
            self.area.draw(&PathElement::new(ends, stroke))?;
            self.area
                .draw(&Circle::new(ends[0], STIPPLE_RADIUS + 1, WHITE.filled()))?;
        }

        let corners = [label.frame.min().x_y(), label.frame.max().x_y()];
        if label.is_urgent {
            self.area.draw(&Rectangle::new(corners, WHITE.filled()))?;
            self.area.draw(&Rectangle::new(corners, stroke))?;
        }

        let is_on_dark = is_dark(self.map.fill(&self.map.plan.shapes[label.shape]));
        let ink = if is_on_dark && !label.is_urgent {
            WHITE
        } else {
            TEXT_COLOUR
        };
        let style = (FONT, labels::FONT_SIZE).into_font().color(&ink);
        let style = style.pos(Pos::new(HPos::Center, VPos::Center));
        let middle = (label.frame.min() + label.frame.max()) / 2;
        self.area
            .draw_text(&inert(&label.text), &style, middle.x_y())
    }

    /// Draws the classes in one row under the map. Typst could not draw the dots of "no data".
    fn legend(&self) -> DrawResult {
        let width_of =
            |label: &str| SWATCH.0 + SWATCH_GAP + labels::width(label, FONT_SIZE) + ENTRY_GAP;
        let whole: i32 = self
            .map
            .legend
            .iter()
            .map(|class| width_of(&class.label))
            .sum();

        let top = self.page.height() + (LEGEND_HEIGHT - SWATCH.1) / 2;
        let mut left = ((PAGE_WIDTH - whole + ENTRY_GAP) / 2).max(1);
        for class in &self.map.legend {
            let corners = [(left, top), (left + SWATCH.0, top + SWATCH.1)];
            self.area
                .draw(&Rectangle::new(corners, colour(class.fill).filled()))?;
            self.area.draw(&Rectangle::new(
                corners,
                BORDER_COLOUR.stroke_width(BORDER_THICKNESS),
            ))?;
            if class.fill == Fill::NoData {
                for spot in stipple_spots(corners[0], corners[1]) {
                    self.area
                        .draw(&Circle::new(spot, STIPPLE_RADIUS, FAINT_COLOUR.filled()))?;
                }
            }

            let style = (FONT, FONT_SIZE).into_font().color(&TEXT_COLOUR);
            let style = style.pos(Pos::new(HPos::Left, VPos::Center));
            let spot = (left + SWATCH.0 + SWATCH_GAP, top + SWATCH.1 / 2);
            self.area.draw_text(&inert(&class.label), &style, spot)?;
            left += width_of(&class.label);
        }
        Ok(())
    }
}

/// The dots of a rectangle between two corners.
fn stipple_spots(from: Spot, to: Spot) -> impl Iterator<Item = Spot> {
    let along =
        |start: i32, end: i32| (start + STIPPLE_STEP / 2..end).step_by(STIPPLE_STEP as usize);
    along(from.1, to.1).flat_map(move |y| along(from.0, to.0).map(move |x| (x, y)))
}
