//! The shapes that a map of some regions shows, ready to be drawn.

use geo::{
    Area, BoundingRect, Contains, Coord, InteriorPoint, Intersects, LineString, MapCoords,
    MultiPolygon, Orient, Polygon, Rect, SimplifyVw, orient::Direction, unary_union,
};
use rayon::prelude::*;

use super::{
    atlas::Atlas,
    matching::{Matching, Place},
};

/// The margin around the regions, as a share of their longer extent.
const MARGIN: f64 = 0.02;

/// Detail is kept down to this share of the whole map, which is a printer's dot on a page.
const FINEST_OF_MAP: f64 = 1.0 / 2000.0;
/// A small shape keeps it down to this share of itself, for a closer look.
const FINEST_OF_SHAPE: f64 = 1.0 / 60.0;

/// One place on the map.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The position of its region in the case file, if it has one.
    pub region: Option<usize>,
    pub outline: MultiPolygon,
    pub bounds: Rect,
    /// A point inside its largest part.
    pub centre: Coord,
}

/// The regions and their surroundings. East and north are to the same scale.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The largest first, so that a city is drawn over the regency around it.
    pub shapes: Vec<Shape>,
    /// What holds all the regions.
    pub view: Rect,
}

impl Plan {
    /// `None` if no region has a shape.
    pub fn new(atlas: &Atlas, matching: &Matching) -> Option<Self> {
        let mut regions = vec![None; matching.places.len()];
        for region in 0..matching.found.len() {
            if let Some(place) = matching.place_of(region) {
                regions[place] = Some(region);
            }
        }

        let rows = (0..matching.found.len()).flat_map(|region| matching.rows_of(region));
        let boxes = rows.filter_map(|&row| atlas.outlines[row].bounding_rect());
        let extent = LineString::from_iter(boxes.flat_map(|own| [own.min(), own.max()]));
        let extent = extent
            .bounding_rect()
            .filter(|own| own.unsigned_area() > 0.0)?;

        let project = projection(extent);
        let view = with_margin(extent.map_coords(project));

        let shape_of = |(place, region): (&Place, Option<usize>)| {
            let parts = place
                .rows
                .iter()
                .map(|&row| atlas.outlines[row].map_coords(project));
            Shape::new(region, parts.collect(), view)
        };
        let places = matching.places.par_iter().zip(regions);
        let mut shapes: Vec<Shape> = places.filter_map(shape_of).collect();

        shapes.sort_by(|a, b| {
            b.bounds
                .unsigned_area()
                .total_cmp(&a.bounds.unsigned_area())
        });
        Some(Self { shapes, view })
    }

    /// The position of the topmost shape at a point.
    pub fn shape_at(&self, point: Coord) -> Option<usize> {
        let holds = |shape: &Shape| shape.bounds.contains(&point) && shape.outline.contains(&point);
        self.shapes.iter().rposition(holds)
    }

    /// The shape of the region at this position in the case file.
    pub fn shape_of(&self, region: usize) -> Option<&Shape> {
        self.shapes
            .iter()
            .find(|shape| shape.region == Some(region))
    }

    /// The nearest region that lies from this one in a direction, which has length 1.
    pub fn beside(&self, region: usize, direction: Coord) -> Option<usize> {
        /// How much further a step to the side counts than one ahead.
        const SIDEWAYS: f64 = 2.0;

        let start = self.shape_of(region)?.centre;
        let candidates = self.shapes.iter().filter_map(|shape| {
            let step = shape.centre - start;
            let ahead = step.x * direction.x + step.y * direction.y;
            let aside = (step.x * direction.y - step.y * direction.x).abs();
            (aside < SIDEWAYS * ahead).then_some((ahead + SIDEWAYS * aside, shape.region?))
        });
        Some(candidates.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }
}

impl Shape {
    /// Joins the parts of a place. `None` if it lies outside the view.
    fn new(region: Option<usize>, parts: Vec<MultiPolygon>, view: Rect) -> Option<Self> {
        let is_seen = |own: &Polygon| own.bounding_rect().is_some_and(|own| own.intersects(&view));
        let is_one_feature = parts.len() == 1;
        let mut whole = MultiPolygon::from_iter(parts.into_iter().flatten().filter(is_seen));

        let bounds = whole.bounding_rect()?;
        if !is_one_feature {
            whole = unary_union(&whole.orient(Direction::Default));
        }

        let largest = whole
            .iter()
            .max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))?;
        let finest = (FINEST_OF_MAP * length(view)).min(FINEST_OF_SHAPE * length(bounds));
        let mut outline =
            MultiPolygon::from_iter(whole.iter().filter_map(|own| coarser(own, finest)));
        if outline.0.is_empty() {
            outline.0.push(largest.clone());
        }

        Some(Self {
            region,
            centre: largest
                .interior_point()
                .map_or(bounds.center(), Coord::from),
            outline,
            bounds,
        })
    }
}

/// Shrinks degrees of longitude to their length at the middle of the extent. Coordinates that
/// cannot be degrees are taken to be projected already.
fn projection(extent: Rect) -> impl Fn(Coord) -> Coord + Copy {
    let globe = Rect::new((-360.0, -90.0), (360.0, 90.0));
    let shrink = if globe.contains(&extent) {
        libm::cos(extent.center().y.to_radians())
    } else {
        1.0
    };
    move |Coord { x, y }| Coord { x: shrink * x, y }
}

fn with_margin(extent: Rect) -> Rect {
    let margin = MARGIN * length(extent);
    let corner = Coord {
        x: margin,
        y: margin,
    };
    Rect::new(extent.min() - corner, extent.max() + corner)
}

/// The longer side.
fn length(rect: Rect) -> f64 {
    rect.width().max(rect.height())
}

/// A polygon without detail finer than a length (Visvalingam and Whyatt 1993), if any is left.
fn coarser(polygon: &Polygon, finest: f64) -> Option<Polygon> {
    let ring = |ring: &LineString| {
        // This first pass is cheap, and spares the second most of a surveyed coast.
        let mut kept = ring.clone();
        kept.0.dedup_by(|next, last| {
            (next.x - last.x).abs().max((next.y - last.y).abs()) < finest / 2.0
        });
        kept.close();

        Some(kept.simplify_vw(finest * finest)).filter(|own| own.0.len() > 3)
    };
    let holes = polygon.interiors().iter().filter_map(ring);
    Some(Polygon::new(ring(polygon.exterior())?, holes.collect()))
}
