//! Finding the ways of arrows between boxes, on a grid of characters.
//!
//! An arrow runs only across or down, and meets another only to cross it. Each takes the cheapest
//! way that the earlier ones have left, by Dijkstra's method.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
};

use serde::Serialize;

// What a way costs, beside 1 for each cell.
const TURN: usize = 5;
const CROSSING: usize = 12;
const CROWDING: usize = 3;

/// A cell of the grid. The first is at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
}

impl Spot {
    fn next(self, heading: Heading) -> Self {
        let Self { x, y } = self;
        match heading {
            Heading::Right => Self { x: x + 1, y },
            Heading::Down => Self { x, y: y + 1 },
            Heading::Left => Self { x: x - 1, y },
            Heading::Up => Self { x, y: y - 1 },
        }
    }

    /// The way to another cell of the same row or column.
    pub fn heading_to(self, other: Self) -> Heading {
        if other.x > self.x {
            Heading::Right
        } else if other.x < self.x {
            Heading::Left
        } else if other.y > self.y {
            Heading::Down
        } else {
            Heading::Up
        }
    }

    /// The cells after this one, up to another of the same row or column.
    pub fn up_to(self, end: Self) -> impl Iterator<Item = Self> {
        let heading = self.heading_to(end);
        let step = move |spot: &Self| (*spot != end).then(|| spot.next(heading));
        std::iter::successors(Some(self), step).skip(1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Heading {
    Right,
    Down,
    Left,
    Up,
}

impl Heading {
    const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub fn is_across(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    fn reversed(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }
}

/// A box's border, by its top left corner.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Frame {
    pub x: i32,
    pub y: i32,
    pub width: i32,
}

impl Frame {
    /// A row for the name, between two for the border.
    pub const HEIGHT: i32 = 3;

    /// The places in the top or the bottom, from the middle outwards.
    pub fn ports_facing(self, outwards: Heading) -> Vec<Port> {
        let y = match outwards {
            Heading::Up => self.y,
            _ => self.y + Self::HEIGHT - 1,
        };
        let middle = self.x + self.width / 2;

        let port = |x: i32| Port {
            spot: Spot { x, y },
            outwards,
            cost: 1 + x.abs_diff(middle) as usize,
        };
        let mut ports: Vec<Port> = (self.x + 1..self.x + self.width - 1).map(port).collect();
        ports.sort_by_key(|port| port.cost);
        ports
    }

    /// All places where an arrow may meet the box.
    pub fn ports(self) -> Vec<Port> {
        let side = |x, outwards| Port {
            spot: Spot { x, y: self.y + 1 },
            outwards,
            cost: 0,
        };

        let mut ports = vec![
            side(self.x + self.width - 1, Heading::Right),
            side(self.x, Heading::Left),
        ];
        ports.extend(self.ports_facing(Heading::Up));
        ports.extend(self.ports_facing(Heading::Down));
        ports
    }
}

/// A cell of a box's border, at which an arrow may start or end.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub spot: Spot,
    outwards: Heading,
    cost: usize,
}

/// What a cell is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    Box,
    Label,
    /// A straight piece of an arrow, which another may cross.
    Straight {
        is_across: bool,
    },
    /// A bend, an end or a crossing.
    Joint,
}

/// A cell on a way, and the heading with which it is reached.
type Stride = (Spot, Heading);

/// The grid, with what has been drawn on it so far.
pub struct Grid {
    width: i32,
    height: i32,
    used: HashMap<Spot, Use>,
}

impl Grid {
    pub fn new(width: i32, height: i32, frames: &[Frame]) -> Self {
        let mut used = HashMap::new();
        for frame in frames {
            for x in frame.x..frame.x + frame.width {
                for y in frame.y..frame.y + Frame::HEIGHT {
                    used.insert(Spot { x, y }, Use::Box);
                }
            }
        }
        Self {
            width,
            height,
            used,
        }
    }

    fn is_free(&self, spot: Spot) -> bool {
        let is_inside = (0..self.width).contains(&spot.x) && (0..self.height).contains(&spot.y);
        is_inside && !self.used.contains_key(&spot)
    }

    fn is_beside(&self, spot: Spot, what: Use) -> bool {
        let mut neighbours = Heading::ALL.into_iter().map(|way| spot.next(way));
        neighbours.any(|own| self.used.get(&own) == Some(&what))
    }

    /// A short way straight out from the first port that has room for one.
    pub fn stub(&self, ports: &[Port]) -> Option<Vec<Spot>> {
        let mut ways = ports.iter().map(|port| {
            let inner = port.spot.next(port.outwards);
            vec![port.spot, inner, inner.next(port.outwards)]
        });
        ways.find(|way| way[1..].iter().all(|spot| self.is_free(*spot)))
    }

    /// The cells of the cheapest way from one of some ports to one of others, with both ports.
    pub fn way(&self, starts: &[Port], ends: &[Port]) -> Option<Vec<Spot>> {
        let mut queue = BinaryHeap::new();
        for port in starts {
            let first = port.spot.next(port.outwards);
            if self.is_free(first) {
                queue.push(Reverse((port.cost, (first, port.outwards), None)));
            }
        }

        let mut before: HashMap<Stride, Option<Stride>> = HashMap::new();
        while let Some(Reverse((cost, stride, previous))) = queue.pop() {
            if before.contains_key(&stride) {
                continue;
            }
            before.insert(stride, previous);

            // Only a way that has arrived stands on a box.
            let (spot, heading) = stride;
            if self.used.get(&spot) == Some(&Use::Box) {
                return Some(traced(stride, &before));
            }

            let is_ahead = |port: &&Port| {
                port.spot == spot.next(heading) && port.outwards == heading.reversed()
            };
            if let Some(port) = ends.iter().find(is_ahead).filter(|_| self.is_free(spot)) {
                queue.push(Reverse((
                    cost + port.cost,
                    (port.spot, heading),
                    Some(stride),
                )));
            }
            for (next, more) in self.strides_after(stride) {
                queue.push(Reverse((cost + more, next, Some(stride))));
            }
        }
        None
    }

    /// Where a way can go next, and what that costs. It leaves and meets a box at a right angle.
    fn strides_after(&self, (spot, heading): Stride) -> impl Iterator<Item = (Stride, usize)> {
        let may_turn = self.is_free(spot) && !self.is_beside(spot, Use::Box);
        let is_allowed = move |way: &Heading| {
            *way == heading || (may_turn && way.is_across() != heading.is_across())
        };

        let ways = Heading::ALL.into_iter().filter(is_allowed);
        ways.filter_map(move |way| {
            let next = spot.next(way);
            let athwart = Use::Straight {
                is_across: !way.is_across(),
            };

            let mut cost = 1;
            if self.used.get(&next) == Some(&athwart) {
                cost += CROSSING;
            } else if !self.is_free(next) {
                return None;
            }
            if way != heading {
                cost += TURN;
            }
            for what in [Use::Box, Use::Label, Use::Joint] {
                if self.is_beside(next, what) {
                    cost += CROWDING;
                }
            }
            Some(((next, way), cost))
        })
    }

    /// Marks a way's cells as used.
    pub fn lay(&mut self, way: &[Spot]) {
        for three in way.windows(3) {
            let spot = three[1];
            let heading = three[0].heading_to(spot);
            let is_plain = heading == spot.heading_to(three[2])
                && self.is_free(spot)
                && !self.is_beside(spot, Use::Box);

            let is_across = heading.is_across();
            let straight = is_plain.then_some(Use::Straight { is_across });
            self.used.insert(spot, straight.unwrap_or(Use::Joint));
        }

        // A stub has an end in the open.
        for end in [way[0], way[way.len() - 1]] {
            self.used.entry(end).or_insert(Use::Joint);
        }
    }

    /// Reserves room for a label on a way that has been laid, as near its middle as can be. Gives
    /// the label's first cell.
    pub fn label_on(&mut self, way: &[Spot], length: i32) -> Option<Spot> {
        let is_own = |spot: &Spot| {
            way.contains(spot) && matches!(self.used.get(spot), Some(Use::Straight { .. }))
        };

        let mut places: Vec<usize> = (0..way.len()).filter(|&at| is_own(&way[at])).collect();
        places.sort_by_key(|at| (2 * at + 1).abs_diff(way.len()));

        let mut firsts = places.into_iter().map(|at| Spot {
            x: way[at].x - length / 2,
            ..way[at]
        });
        let first = firsts.find(|first| {
            cells(*first, length).all(|spot| is_own(&spot) || self.is_free(spot))
                && self.stands_apart(*first, length)
        })?;
        Some(self.reserve(first, length))
    }

    /// The same, right or left of a cell.
    pub fn label_beside(&mut self, spot: Spot, length: i32) -> Option<Spot> {
        let firsts = [spot.x + 1, spot.x - length].map(|x| Spot { x, ..spot });
        let first = firsts.into_iter().find(|first| {
            cells(*first, length).all(|own| self.is_free(own)) && self.stands_apart(*first, length)
        })?;
        Some(self.reserve(first, length))
    }

    /// Two labels that touched would read as one number.
    fn stands_apart(&self, first: Spot, length: i32) -> bool {
        let mut around = cells(first.next(Heading::Left), length + 2);
        around.all(|spot| self.used.get(&spot) != Some(&Use::Label))
    }

    fn reserve(&mut self, first: Spot, length: i32) -> Spot {
        self.used
            .extend(cells(first, length).map(|spot| (spot, Use::Label)));
        first
    }
}

/// So many cells in a row.
fn cells(first: Spot, length: i32) -> impl Iterator<Item = Spot> {
    (first.x..first.x + length).map(move |x| Spot { x, ..first })
}

/// The way that has led to a stride, from the port at which it began.
fn traced(last: Stride, before: &HashMap<Stride, Option<Stride>>) -> Vec<Spot> {
    let strides: Vec<Stride> = std::iter::successors(Some(last), |own| before[own]).collect();
    let (first, heading) = strides[strides.len() - 1];

    let mut way = vec![first.next(heading.reversed())];
    way.extend(strides.iter().rev().map(|(spot, _)| *spot));
    way
}
