//! A population's boxes and arrows in two dimensions, on a grid of characters.

use std::collections::BTreeSet;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{
    parts::{Arrow, Node},
    placement::{self, Link, Slot},
    routing::{Frame, Grid, Heading, Spot},
};

/// The cells that the boxes may take across. With their margins they fit a terminal of 80 columns.
const WIDEST: i32 = 70;

/// The free cells around all boxes, for the arrows that go round them.
const MARGIN: i32 = 4;

/// The least room between two columns and between two lines. Unused rows are taken out afterwards.
const GAP: i32 = 5;

/// The room that is added to each gap, in one attempt after another, until all arrows find a way.
const SLACKS: [i32; 3] = [0, 3, 6];

/// More arrows between boxes than this cannot be followed by eye.
const LINK_LIMIT: usize = 60;

/// Where the boxes and arrows of a row lie. They are in the row's order.
#[derive(Clone, Debug, Serialize)]
pub struct Plan {
    pub width: i32,
    pub height: i32,
    pub boxes: Vec<Frame>,
    pub arrows: Vec<Route>,
}

/// The way of one arrow.
#[derive(Clone, Debug, Serialize)]
pub struct Route {
    /// Its start, its bends and its end. Where it meets a box, that is a cell of the border.
    pub points: Vec<Spot>,
    /// The first cell of its label.
    pub label: Spot,
}

impl Plan {
    /// `None` if the arrows are too many, or find no ways.
    pub fn new(nodes: &[Node], arrows: &[Arrow]) -> Option<Self> {
        let between_boxes = arrows.iter().filter(|arrow| !arrow.is_loop());
        let links: Vec<Link> = between_boxes.filter_map(Arrow::ends).collect();
        if links.len() > LINK_LIMIT {
            return None;
        }

        let draft = Draft {
            nodes,
            arrows,
            slots: placement::slots(nodes.len(), &links),
        };
        let plan = SLACKS.into_iter().find_map(|slack| draft.attempt(slack))?;
        Some(plan.trimmed(arrows))
    }

    /// The plan without its empty margins, and with no two rows in which nothing happens.
    fn trimmed(mut self, arrows: &[Arrow]) -> Self {
        let spots = self.features(arrows);
        let left = spots.iter().map(|spot| spot.x).min().unwrap_or(0);
        let right = spots.iter().map(|spot| spot.x).max().unwrap_or(0);

        let busy: BTreeSet<i32> = spots.iter().map(|spot| spot.y).collect();
        let kept: BTreeSet<i32> = busy.iter().flat_map(|&y| [y, y + 1]).collect();
        let new_row = |y: i32| kept.range(..y).count() as i32;

        for frame in &mut self.boxes {
            frame.x -= left;
            frame.y = new_row(frame.y);
        }
        for route in &mut self.arrows {
            for spot in route.points.iter_mut().chain([&mut route.label]) {
                spot.x -= left;
                spot.y = new_row(spot.y);
            }
        }

        self.width = right - left + 1;
        self.height = kept.len() as i32 - 1;
        self
    }

    /// The cells that must be kept: the boxes' sides, and the arrows' bends, ends and labels.
    fn features(&self, arrows: &[Arrow]) -> Vec<Spot> {
        let mut spots = Vec::new();
        for frame in &self.boxes {
            for y in frame.y..frame.y + Frame::HEIGHT {
                spots.extend([frame.x, frame.x + frame.width - 1].map(|x| Spot { x, y }));
            }
        }

        for (route, arrow) in self.arrows.iter().zip(arrows) {
            let last_letter = Spot {
                x: route.label.x + (length(arrow) - 1).max(0),
                ..route.label
            };
            spots.extend(&route.points);
            spots.extend([route.label, last_letter]);

            // The head stands one cell before the box.
            if let [.., bend, end] = route.points[..] {
                spots.extend(end.up_to(bend).next());
            }
        }
        spots
    }
}

/// A plan of which only the order of the boxes is settled.
struct Draft<'a> {
    nodes: &'a [Node],
    arrows: &'a [Arrow],
    slots: Vec<Slot>,
}

impl Draft<'_> {
    /// The plan with this much more room in each gap, if all arrows find a way.
    fn attempt(&self, slack: i32) -> Option<Plan> {
        let boxes = self.frames(slack);
        let width = right_edge(&boxes) + MARGIN + slack;
        let height = boxes.iter().map(|frame| frame.y).max()? + Frame::HEIGHT + MARGIN + slack;
        let mut grid = Grid::new(width, height, &boxes);

        let mut order: Vec<usize> = (0..self.arrows.len()).collect();
        order.sort_by_key(|&at| turn_of(&self.arrows[at], &boxes));

        let mut routes = vec![None; order.len()];
        for at in order {
            routes[at] = Some(route(&self.arrows[at], &boxes, &mut grid)?);
        }

        Some(Plan {
            width,
            height,
            boxes,
            arrows: routes.into_iter().flatten().collect(),
        })
    }

    /// The boxes with a space around their names if that fits, else without, and else folded.
    fn frames(&self, slack: i32) -> Vec<Frame> {
        let columns = self.slots.iter().map(|slot| slot.column + 1).max();
        let columns = columns.unwrap_or(1);

        let tight = (1..=columns).rev().map(|columns| (columns, 0));
        let mut frames = Vec::new();
        for (columns, padding) in [(columns, 1)].into_iter().chain(tight) {
            frames = self.frames_in(&placement::folded(&self.slots, columns), padding, slack);
            if right_edge(&frames) <= MARGIN + WIDEST {
                break;
            }
        }
        frames
    }

    /// The boxes in these slots. Those of a column are equally wide.
    fn frames_in(&self, slots: &[Slot], padding: i32, slack: i32) -> Vec<Frame> {
        let width_of = |column: usize| {
            let own = (0..slots.len()).filter(|&at| slots[at].column == column);
            own.map(|at| self.least_width(at, padding))
                .max()
                .unwrap_or(0)
        };

        // A label needs a piece of its arrow on either side.
        let links = self.arrows.iter().filter(|arrow| arrow.ends().is_some());
        let longest_label = links.map(length).max().unwrap_or(0);
        let gap = GAP.max(longest_label + 2) + slack;

        let frame = |slot: &Slot| {
            let before: i32 = (0..slot.column).map(|column| width_of(column) + gap).sum();
            Frame {
                x: MARGIN + slack + before,
                y: MARGIN + slack + slot.line as i32 * (Frame::HEIGHT + GAP + 1 + slack),
                width: width_of(slot.column),
            }
        };
        slots.iter().map(frame).collect()
    }

    /// Room for a box's name, for its loop beside a birth, and for a port to each of its arrows.
    fn least_width(&self, at: usize, padding: i32) -> i32 {
        let is_own = |arrow: &&Arrow| arrow.from == Some(at) || arrow.to == Some(at);
        let own = || self.arrows.iter().filter(is_own);

        let name = self.nodes[at].name.plain.width() as i32 + 2 * padding;
        let its_loop = own().find(|arrow| arrow.is_loop());
        let its_loop = its_loop.map_or(0, |arrow| loop_span(arrow) + 3);
        let ports = own().count() as i32 - 1;

        let borders = 2;
        name.max(its_loop).max(ports).max(3 + 2 * padding) + borders
    }
}

fn right_edge(frames: &[Frame]) -> i32 {
    let edges = frames.iter().map(|frame| frame.x + frame.width);
    edges.max().unwrap_or(0)
}

/// The cells that an arrow's label takes.
fn length(arrow: &Arrow) -> i32 {
    arrow.label.len() as i32
}

/// How far apart the two ends of a loop are. Its label goes between them.
fn loop_span(arrow: &Arrow) -> i32 {
    length(arrow).max(2) + 1
}

/// Loops and stubs have one place to be, and so go first. Then come the shortest arrows.
fn turn_of(arrow: &Arrow, boxes: &[Frame]) -> u32 {
    match arrow.ends() {
        Some((from, to)) => {
            let across = boxes[from].x.abs_diff(boxes[to].x);
            across + 2 * boxes[from].y.abs_diff(boxes[to].y)
        }
        None => 1,
    }
}

/// Finds an arrow its way and a place for its label, and takes both from the grid.
fn route(arrow: &Arrow, boxes: &[Frame], grid: &mut Grid) -> Option<Route> {
    // Births come from above, and deaths go below.
    let way = match (arrow.from, arrow.to) {
        (Some(from), Some(to)) if from == to => loop_way(arrow, boxes[from], grid)?,
        (Some(from), Some(to)) => grid.way(&boxes[from].ports(), &boxes[to].ports())?,
        (Some(from), None) => grid.stub(&boxes[from].ports_facing(Heading::Down))?,
        (None, to) => {
            let mut way = grid.stub(&boxes[to?].ports_facing(Heading::Up))?;
            way.reverse();
            way
        }
    };
    grid.lay(&way);

    let label = if arrow.label.is_empty() {
        way[0]
    } else if arrow.ends().is_some() {
        grid.label_on(&way, length(arrow))?
    } else {
        // Beside the head, it would read as a name such as v1.
        let shaft = if arrow.from.is_none() { way[0] } else { way[1] };
        grid.label_beside(shaft, length(arrow))?
    };
    Some(Route {
        points: corners(&way),
        label,
    })
}

/// A loop stands on the right end of its box's top.
fn loop_way(arrow: &Arrow, frame: Frame, grid: &Grid) -> Option<Vec<Spot>> {
    let ports = frame.ports_facing(Heading::Up);
    let port_at = |x: i32| ports.iter().copied().find(|port| port.spot.x == x);

    let end = frame.x + frame.width - 2;
    grid.way(&[port_at(end - loop_span(arrow))?], &[port_at(end)?])
}

/// The start, the bends and the end of a way.
fn corners(way: &[Spot]) -> Vec<Spot> {
    let is_bend = |three: &&[Spot]| three[0].heading_to(three[1]) != three[1].heading_to(three[2]);

    let mut corners = vec![way[0]];
    corners.extend(way.windows(3).filter(is_bend).map(|three| three[1]));
    corners.push(way[way.len() - 1]);
    corners
}
