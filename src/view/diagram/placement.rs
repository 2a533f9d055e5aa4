//! A column and a line for each box, after Sugiyama's method for layered graphs.
//!
//! Arrows lead from left to right, but for those that close a circle. The boxes of a column are
//! then moved up and down for as long as that straightens or untangles the arrows.

/// The boxes at which an arrow starts and ends. They differ.
pub type Link = (usize, usize);

// What each flaw of a layout costs, beside 1 for each line that an arrow climbs or falls.
const BEND: usize = 1;
const CROSSING: usize = 4;
const BOX_IN_THE_WAY: usize = 6;

/// Where a box stands among the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub column: usize,
    pub line: usize,
}

/// A slot for each of so many boxes.
pub fn slots(count: usize, links: &[Link]) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for column in columns(count, links) {
        let line = slots.iter().filter(|slot| slot.column == column).count();
        slots.push(Slot { column, line });
    }

    // One spare line lets a box step out of an arrow's way.
    let lines = slots.iter().map(|slot| slot.line + 2).max().unwrap_or(0);
    while let Some(better) = improved(&slots, lines, links) {
        slots = better;
    }
    slots
}

/// The same slots in no more than so many columns. The rest turns back, below them.
pub fn folded(slots: &[Slot], columns: usize) -> Vec<Slot> {
    let lines = slots.iter().map(|slot| slot.line + 1).max().unwrap_or(0);

    let fold = |slot: &Slot| {
        let band = slot.column / columns;
        let along = slot.column % columns;
        let runs_back = band % 2 == 1;
        Slot {
            column: if runs_back {
                columns - 1 - along
            } else {
                along
            },
            line: band * lines + slot.line,
        }
    };
    slots.iter().map(fold).collect()
}

/// Each box stands one column right of the furthest that feeds it.
fn columns(count: usize, links: &[Link]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; count];
    for start in 0..count {
        visit(start, links, &mut is_seen, &mut order);
    }

    // In the reverse of the order of finishing, only the links that close a circle point back.
    order.reverse();
    let mut columns = vec![0; count];
    for (rank, &from) in order.iter().enumerate() {
        for &to in &order[rank + 1..] {
            if links.contains(&(from, to)) {
                columns[to] = columns[to].max(columns[from] + 1);
            }
        }
    }
    columns
}

/// A search in depth, which notes each box once all that it leads to is done.
fn visit(at: usize, links: &[Link], is_seen: &mut [bool], finished: &mut Vec<usize>) {
    if std::mem::replace(&mut is_seen[at], true) {
        return;
    }
    for &(_, to) in links.iter().filter(|(from, _)| *from == at) {
        visit(to, links, is_seen, finished);
    }
    finished.push(at);
}

/// The best layout that moving one box leads to, if that is better than this one.
fn improved(slots: &[Slot], lines: usize, links: &[Link]) -> Option<Vec<Slot>> {
    let moves = (0..slots.len()).flat_map(|at| (0..lines).map(move |line| (at, line)));
    let best = moves
        .map(|(at, line)| moved(slots, at, line))
        .min_by_key(|layout| cost(layout, links))?;
    (cost(&best, links) < cost(slots, links)).then_some(best)
}

/// The slots with one box on another line. It changes places with any box that is there.
fn moved(slots: &[Slot], at: usize, line: usize) -> Vec<Slot> {
    let wanted = Slot { line, ..slots[at] };

    let mut moved = slots.to_vec();
    if let Some(other) = slots.iter().position(|slot| *slot == wanted) {
        moved[other] = slots[at];
    }
    moved[at] = wanted;
    moved
}

/// How hard a layout is to read.
fn cost(slots: &[Slot], links: &[Link]) -> usize {
    let mut cost = 0;
    for (index, &(from, to)) in links.iter().enumerate() {
        let (start, end) = (slots[from], slots[to]);

        let is_in_the_way = |slot: &Slot| {
            slot.line == start.line && start.column < slot.column && slot.column < end.column
        };
        if start.line != end.line {
            // A long arrow that bends is harder to follow than a short one.
            let length = end.column.saturating_sub(start.column).max(1);
            cost += length * (BEND + start.line.abs_diff(end.line));
        } else if slots.iter().any(is_in_the_way) {
            cost += BOX_IN_THE_WAY + end.column - start.column;
        }

        let others = links[..index].iter();
        let crossed = others.filter(|(from, to)| cross([start, end], [slots[*from], slots[*to]]));
        cost += CROSSING * crossed.count();
    }
    cost
}

/// Whether two straight lines cross: each has the other's ends on opposite sides.
fn cross(one: [Slot; 2], other: [Slot; 2]) -> bool {
    let parts = |[start, end]: [Slot; 2], [a, b]: [Slot; 2]| {
        let from_start = |slot: Slot| {
            let across = slot.column as isize - start.column as isize;
            (across, slot.line as isize - start.line as isize)
        };
        let (across, down) = from_start(end);
        let side = |(x, y): (isize, isize)| across * y - down * x;
        side(from_start(a)) * side(from_start(b)) < 0
    };
    parts(one, other) && parts(other, one)
}
