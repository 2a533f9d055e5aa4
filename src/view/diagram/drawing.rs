//! A diagram in the characters of a terminal.

use unicode_width::UnicodeWidthStr;

use super::{
    layout::{Diagram, Row},
    parts::{Arrow, Node},
    plan::{Plan, Route},
    routing::{Frame, Heading, Spot},
};

/// A border's corners, from the top left as text is read, then its top and its side.
const SINGLE: [char; 6] = ['┌', '┐', '└', '┘', '─', '│'];
const DOUBLE: [char; 6] = ['╔', '╗', '╚', '╝', '═', '║'];

/// The lines of a diagram. `None` unless all of it can be drawn within `width` columns.
pub fn drawn(diagram: &Diagram, width: usize) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    for row in &diagram.rows {
        let plan = row.plan.as_ref();
        let plan = plan.filter(|plan| plan.width as usize <= width)?;

        if !lines.is_empty() {
            lines.push(String::new());
        }
        lines.extend(Sheet::of(row, plan).lines());
    }
    Some(lines)
}

/// The text of each cell. A name or a label is in its first cell, and leaves the others empty.
struct Sheet(Vec<Vec<String>>);

impl Sheet {
    fn of(row: &Row, plan: &Plan) -> Self {
        let blank = vec![" ".to_owned(); plan.width as usize];
        let mut sheet = Self(vec![blank; plan.height as usize]);

        for (arrow, route) in row.arrows.iter().zip(&plan.arrows) {
            sheet.draw_arrow(arrow, route);
        }
        for (node, frame) in row.boxes.iter().zip(&plan.boxes) {
            sheet.draw_box(node, *frame);
        }
        sheet
    }

    fn lines(self) -> impl Iterator<Item = String> {
        let rows = self.0.into_iter();
        rows.map(|cells| cells.concat().trim_end().to_owned())
    }

    fn cell(&mut self, spot: Spot) -> &mut String {
        &mut self.0[spot.y as usize][spot.x as usize]
    }

    fn put(&mut self, spot: Spot, symbol: char) {
        *self.cell(spot) = symbol.to_string();
    }

    fn write(&mut self, first: Spot, text: &str) {
        for x in first.x..first.x + text.width() as i32 {
            let own = if x == first.x { text } else { "" };
            *self.cell(Spot { x, ..first }) = own.to_owned();
        }
    }

    fn draw_box(&mut self, node: &Node, frame: Frame) {
        let border = if node.infected { DOUBLE } else { SINGLE };
        let [top_left, top_right, bottom_left, bottom_right, top, side] = border;

        let inside = frame.width as usize - 2;
        let edge = top.to_string().repeat(inside);
        let spare = inside - node.name.plain.width();
        let before = " ".repeat(spare / 2);
        let after = " ".repeat(spare - spare / 2);

        let lines = [
            format!("{top_left}{edge}{top_right}"),
            format!("{side}{before}{}{after}{side}", node.name.plain),
            format!("{bottom_left}{edge}{bottom_right}"),
        ];
        for (y, line) in (frame.y..).zip(lines) {
            self.write(Spot { x: frame.x, y }, &line);
        }
    }

    fn draw_arrow(&mut self, arrow: &Arrow, route: &Route) {
        let mut way = vec![route.points[0]];
        for pair in route.points.windows(2) {
            way.extend(pair[0].up_to(pair[1]));
        }

        self.put(way[0], '│');
        for three in way.windows(3) {
            let spot = three[1];
            let is_crossing = self.cell(spot) != " ";
            let piece = piece(three[0].heading_to(spot), spot.heading_to(three[2]));
            self.put(spot, if is_crossing { '┼' } else { piece });
        }

        // The head stops short of a box's border.
        if let [.., before, end] = way[..] {
            let tip = if arrow.to.is_some() { before } else { end };
            self.put(tip, head(before.heading_to(end)));
        }
        self.write(route.label, &arrow.label);
    }
}

/// The piece of line that comes in with one heading and leaves with another.
fn piece(coming: Heading, leaving: Heading) -> char {
    use Heading::{Down, Left, Right, Up};

    match (coming, leaving) {
        (Right, Down) | (Up, Left) => '┐',
        (Right, Up) | (Down, Left) => '┘',
        (Left, Down) | (Up, Right) => '┌',
        (Left, Up) | (Down, Right) => '└',
        (Right | Left, _) => '─',
        (Up | Down, _) => '│',
    }
}

/// Heads are ASCII, since some fonts lack arrows.
fn head(heading: Heading) -> char {
    match heading {
        Heading::Right => '>',
        Heading::Down => 'v',
        Heading::Left => '<',
        Heading::Up => '^',
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{testing::seeded, view::math::Math};

    /// A diagram of so many boxes. An end beyond the last box is the world outside.
    fn diagram(count: usize, ends: &[(usize, usize)]) -> Diagram {
        let node = |at| Node {
            name: Math::name(&format!("X{}", "x".repeat(at))),
            infected: at % 2 == 1,
        };
        let boxes: Vec<Node> = (0..count).map(node).collect();

        let mut arrows: Vec<Arrow> = Vec::new();
        for (&(from, to), number) in ends.iter().zip(10..) {
            let [from, to] = [from, to].map(|end| (end < count).then_some(end));
            let is_new = arrows.iter().all(|own| (own.from, own.to) != (from, to));
            if is_new && from.or(to).is_some() {
                arrows.push(Arrow {
                    from,
                    to,
                    label: format!("{number}"),
                    infection: false,
                });
            }
        }

        let row = Row {
            plan: Plan::new(&boxes, &arrows),
            dense: true,
            boxes,
            arrows,
        };
        Diagram {
            caption: String::new(),
            rows: vec![row],
        }
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn every_arrow_keeps_its_label_and_its_head(
            count in 4..10_usize,
            ends in prop::collection::vec((0..10_usize, 0..10_usize), 0..16),
        ) {
            let diagram = diagram(count, &ends);
            let arrows = &diagram.rows[0].arrows;
            let text = drawn(&diagram, 100).expect("a plan").join("\n");

            let mut labels: Vec<&str> = text.split(|c: char| !c.is_ascii_digit()).collect();
            labels.retain(|label| !label.is_empty());
            labels.sort();

            let expected: Vec<&str> = arrows.iter().map(|arrow| arrow.label.as_str()).collect();
            prop_assert_eq!(labels, expected, "\n{}", text);
            prop_assert_eq!(text.matches(['>', '<', '^', 'v']).count(), arrows.len(), "\n{}", text);
        }
    }
}
