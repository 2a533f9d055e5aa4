//! A map on a grid of characters.

use geo::{Contains, Coord};

use super::picture::{Fill, Map};

/// A character is about this many times as tall as it is wide.
const CELL_ASPECT: f64 = 2.0;

/// So many urgent regions are marked, each with one digit.
const MOST_MARKS: usize = 9;

/// The characters that a map is drawn in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Blocks,
    Ascii,
}

impl Alphabet {
    /// A fill's character. Darker shades have more ink, so the map needs no colour.
    pub fn symbol(self, fill: Fill) -> char {
        match (fill, self) {
            (Fill::NoData, _) => '/',
            (Fill::Unjudged, _) => '?',
            (Fill::Shade(shade), Self::Blocks) => ['.', '░', '▒', '▓', '█'][shade],
            (Fill::Shade(shade), Self::Ascii) => ['.', ':', '+', '%', '#'][shade],
        }
    }
}

/// A closer look.
#[derive(Clone, Copy, Debug)]
pub struct Zoom {
    /// How many times closer than the whole map.
    pub factor: f64,
    /// The region that is kept in view.
    pub region: Option<usize>,
}

impl Zoom {
    pub const WHOLE: Self = Self {
        factor: 1.0,
        region: None,
    };
}

/// What one character shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dot {
    /// A position among the plan's shapes.
    pub shape: usize,
    /// The digit of an urgent region.
    pub mark: Option<char>,
}

/// A map's characters, row by row from the north.
pub struct Raster {
    pub rows: Vec<Vec<Option<Dot>>>,
    /// The regions that have a digit, with it.
    pub marks: Vec<(char, usize)>,
    /// The north-western corner, and the width of a character.
    corner: Coord,
    step: f64,
}

impl Raster {
    /// Fits a map into so many columns and rows, in their middle.
    pub fn new(map: &Map, zoom: Zoom, width: usize, height: usize) -> Self {
        let view = map.plan.view;
        let across = width.max(1) as f64;
        let down = CELL_ASPECT * height.max(1) as f64;
        let step = (view.width() / across).max(view.height() / down) / zoom.factor;

        // The chosen region is in the middle, unless that would show what lies beyond the map.
        let chosen = zoom.region.and_then(|region| map.plan.shape_of(region));
        let wanted = chosen.map_or(view.center(), |shape| shape.centre) - view.center();
        let within = |offset: f64, whole: f64, shown: f64| {
            let slack = (whole - shown).max(0.0) / 2.0;
            offset.clamp(-slack, slack)
        };
        let corner = view.center()
            + Coord {
                x: within(wanted.x, view.width(), step * across) - step * across / 2.0,
                y: within(wanted.y, view.height(), step * down) + step * down / 2.0,
            };

        let mut raster = Self {
            rows: vec![vec![None; width]; height],
            marks: Vec::new(),
            corner,
            step,
        };
        raster.sample(map);
        raster.show_small_regions(map, zoom.region);
        raster.mark_urgent(map);
        raster
    }

    /// Gives each character the shape at its middle.
    fn sample(&mut self, map: &Map) {
        for (row, dots) in self.rows.iter_mut().enumerate() {
            for (column, dot) in dots.iter_mut().enumerate() {
                let point = Coord {
                    x: self.corner.x + self.step * (column as f64 + 0.5),
                    y: self.corner.y - CELL_ASPECT * self.step * (row as f64 + 0.5),
                };
                let in_view = map.plan.view.contains(&point);
                let shape = map.plan.shape_at(point).filter(|_| in_view);
                *dot = shape.map(|shape| Dot { shape, mark: None });
            }
        }
    }

    /// A region smaller than a character takes one, unless a darker region has it. The chosen one
    /// always does.
    fn show_small_regions(&mut self, map: &Map, chosen: Option<usize>) {
        let shapes = &map.plan.shapes;
        let mut is_shown = vec![false; shapes.len()];
        for dot in self.rows.iter().flatten().flatten() {
            is_shown[dot.shape] = true;
        }

        let weight = |shape: usize| {
            let own = &shapes[shape];
            (chosen.is_some() && own.region == chosen, map.fill(own))
        };
        for (shape, own) in shapes.iter().enumerate() {
            let is_wanted = own.region.is_some() && (!is_shown[shape] || own.region == chosen);
            if is_wanted
                && let Some(dot) = self.dot_at(own.centre)
                && dot.is_none_or(|there| weight(there.shape) <= weight(shape))
            {
                *dot = Some(Dot { shape, mark: None });
            }
        }
    }

    fn mark_urgent(&mut self, map: &Map) {
        let shapes = map.urgent.iter().filter_map(|&region| {
            let shape = map
                .plan
                .shapes
                .iter()
                .position(|own| own.region == Some(region))?;
            Some((region, shape))
        });

        for (digit, (region, shape)) in ('1'..).zip(shapes.take(MOST_MARKS)) {
            if let Some(dot) = self.dot_at(map.plan.shapes[shape].centre)
                && dot.is_none_or(|there| there.mark.is_none())
            {
                let mark = Some(digit);
                *dot = Some(Dot { shape, mark });
                self.marks.push((digit, region));
            }
        }
    }

    fn dot_at(&mut self, point: Coord) -> Option<&mut Option<Dot>> {
        let column = (point.x - self.corner.x) / self.step;
        let row = (self.corner.y - point.y) / (CELL_ASPECT * self.step);
        if column < 0.0 || row < 0.0 {
            return None;
        }
        self.rows.get_mut(row as usize)?.get_mut(column as usize)
    }

    /// The rows as text, without those that are blank.
    pub fn lines(&self, map: &Map, alphabet: Alphabet) -> Vec<String> {
        let symbol = |dot: &Option<Dot>| match dot {
            Some(dot) => dot
                .mark
                .unwrap_or(alphabet.symbol(map.fill(&map.plan.shapes[dot.shape]))),
            None => ' ',
        };
        let has_dots = |row: &Vec<Option<Dot>>| row.iter().any(Option::is_some);
        let first = self.rows.iter().position(has_dots).unwrap_or(0);
        let last = self.rows.iter().rposition(has_dots).map_or(0, |at| at + 1);

        let lines = self.rows[first..last]
            .iter()
            .map(|row| String::from_iter(row.iter().map(symbol)));
        lines.map(|line| line.trim_end().to_owned()).collect()
    }

    /// What the digits stand for.
    pub fn key(&self, map: &Map) -> String {
        let entries = self
            .marks
            .iter()
            .map(|(digit, region)| format!("{digit} {}", map.areas[*region].name));
        match entries.collect::<Vec<String>>().join(", ") {
            none if none.is_empty() => none,
            names => format!("{}: {names}", map.urgency),
        }
    }
}
