//! Placing names on a map, so that none covers another or a place that must act.

use std::f64::consts::TAU;

use geo::{Coord, Intersects, Line, Rect};

use super::page::Page;
use crate::{
    base::text::excerpt,
    places::Shape,
    report::figure::sheet::{PAGE_WIDTH, Spot},
    view::map::Map,
};

pub const FONT_SIZE: i32 = 62;

/// Names are cut to this many letters.
const LONGEST_NAME: usize = 28;

/// More names than this would hide the map.
const MOST_URGENT: usize = 20;

/// A name that does not fit on its place is tried at so many distances, in so many directions.
const DISTANCES: i32 = 24;
const DISTANCE_STEP: i32 = 45;
const DIRECTIONS: i32 = 16;

/// Each of ten points of a name that lies on a region is as bad as being this much further away.
const COVERING_COST: i32 = 300;

/// A name on the sheet.
pub struct Label {
    pub text: String,
    pub frame: Rect<i32>,
    /// The place that it stands for, if it does not stand on it.
    pub points_to: Option<Spot>,
    pub is_urgent: bool,
    /// The shape's position in the plan.
    pub shape: usize,
}

/// About how wide a text is. It cannot be measured here.
pub fn width(text: &str, font_size: i32) -> i32 {
    let hundredths = |letter: char| match letter {
        ' ' | '.' | ',' | 'i' | 'j' | 'l' | 't' | 'r' | 'I' => 26,
        'm' | 'w' | 'M' | 'W' | '%' => 66,
        letter if letter.is_ascii_lowercase() || letter.is_ascii_digit() => 41,
        letter if letter.is_ascii() => 55,
        _ => 80,
    };
    text.chars().map(hundredths).sum::<i32>() * font_size / 100
}

/// Labels the urgent regions, and then the others whose names fit on them.
pub fn place(map: &Map, page: Page) -> Vec<Label> {
    let shapes = &map.plan.shapes;
    let position = |region: &usize| shapes.iter().position(|own| own.region == Some(*region));
    let urgent: Vec<usize> = map.urgent.iter().filter_map(position).collect();

    let mut placer = Placer {
        map,
        page,
        spared: urgent
            .iter()
            .map(|&shape| page.spot(shapes[shape].centre))
            .collect(),
        labels: Vec::new(),
    };
    for &shape in urgent.iter().take(MOST_URGENT) {
        let label = placer
            .on_place(shape)
            .or_else(|| placer.beside_place(shape));
        placer.labels.extend(label.map(|own| Label {
            is_urgent: true,
            ..own
        }));
    }
    for shape in (0..shapes.len()).filter(|shape| !urgent.contains(shape)) {
        placer.labels.extend(placer.on_place(shape));
    }
    placer.labels
}

struct Placer<'a> {
    map: &'a Map,
    page: Page,
    /// The middles of the urgent regions.
    spared: Vec<Spot>,
    labels: Vec<Label>,
}

impl Placer<'_> {
    /// A name in the middle of its place, if it lies wholly on it.
    fn on_place(&self, shape: usize) -> Option<Label> {
        let own = &self.map.plan.shapes[shape];
        let middle = self.page.spot(own.centre);
        let label = self.label(shape, middle)?;

        let has_room = label.frame.width() <= self.page.length(own.bounds.width());
        let is_on_it = has_room && self.under(label.frame).all(|found| found == Some(shape));
        (is_on_it && self.is_free(label.frame, Some(middle))).then_some(label)
    }

    /// A name on the nearest free room, which is best the sea.
    fn beside_place(&self, shape: usize) -> Option<Label> {
        let own: &Shape = &self.map.plan.shapes[shape];
        let target = self.page.spot(own.centre);
        let size = self.label(shape, target)?.frame;

        let mut best: Option<(i32, Label)> = None;
        for distance in (1..=DISTANCES).map(|step| step * DISTANCE_STEP) {
            for direction in 0..DIRECTIONS {
                let (sine, cosine) =
                    libm::sincos(TAU * f64::from(direction) / f64::from(DIRECTIONS));
                let reach = |half: i32, part: f64| (f64::from(distance + half) * part) as i32;
                let middle = (
                    target.0 + reach(size.width() / 2, cosine),
                    target.1 + reach(size.height() / 2, sine),
                );

                let label = Label {
                    points_to: Some(target),
                    ..self.label(shape, middle)?
                };
                let is_better = |cost: i32| best.as_ref().is_none_or(|(least, _)| cost < *least);
                if !is_better(distance) || !self.is_free(label.frame, None) || self.crosses(&label)
                {
                    continue;
                }

                let is_region = |found: &usize| self.map.plan.shapes[*found].region.is_some();
                let covered = self.under(label.frame).flatten().filter(is_region).count();
                let cost = distance + COVERING_COST * covered as i32;
                if is_better(cost) {
                    best = Some((cost, label));
                }
            }
        }
        Some(best?.1)
    }

    fn label(&self, shape: usize, (x, y): Spot) -> Option<Label> {
        let region = self.map.plan.shapes[shape].region?;
        let text = excerpt(&self.map.areas[region].name, LONGEST_NAME);

        let across = width(&text, FONT_SIZE) / 2 + FONT_SIZE / 5;
        let up = FONT_SIZE / 2;
        Some(Label {
            text,
            frame: Rect::new((x - across, y - up), (x + across, y + up)),
            points_to: None,
            is_urgent: false,
            shape,
        })
    }

    /// The shapes under the ends and the middle of a frame.
    fn under(&self, frame: Rect<i32>) -> impl Iterator<Item = Option<usize>> {
        const STEPS: i32 = 4;

        let xs = (0..=STEPS).map(move |step| frame.min().x + frame.width() * step / STEPS);
        let spots = xs.flat_map(move |x| [(x, frame.min().y), (x, frame.max().y)]);
        spots.map(|spot| self.map.plan.shape_at(self.page.point(spot)))
    }

    /// Whether a frame is on the sheet, and covers no label, no line and no urgent place but `own`.
    fn is_free(&self, frame: Rect<i32>, own: Option<Spot>) -> bool {
        let (min, max) = (frame.min(), frame.max());
        let is_on_sheet =
            min.x >= 0 && min.y >= 0 && max.x <= PAGE_WIDTH && max.y <= self.page.height();

        let covers_place =
            |spot: &Spot| Some(*spot) != own && frame.intersects(&Coord::from(*spot));
        let covers_label = |label: &Label| {
            frame.intersects(&label.frame)
                || label.leader().is_some_and(|line| line.intersects(&frame))
        };
        is_on_sheet
            && !self.spared.iter().any(covers_place)
            && !self.labels.iter().any(covers_label)
    }

    /// Whether a label's line would run through another label or its line.
    fn crosses(&self, label: &Label) -> bool {
        label.leader().is_some_and(|line| {
            let meets = |other: &Label| {
                line.intersects(&other.frame)
                    || other.leader().is_some_and(|own| own.intersects(&line))
            };
            self.labels.iter().any(meets)
        })
    }
}

impl Label {
    /// The line from its place to the nearest point of its frame.
    pub fn leader(&self) -> Option<Line<i32>> {
        let (x, y) = self.points_to?;
        let (min, max) = (self.frame.min(), self.frame.max());
        Some(Line::new(
            (x, y),
            (x.clamp(min.x, max.x), y.clamp(min.y, max.y)),
        ))
    }
}
