//! A measured series as a formula of the time.

use crate::expr::{
    Expr, Function,
    curve::{Between, Curve, Knot},
};

/// The curve as conditions on the time, which halve its knots again and again. A simulator then
/// needs few tests to find its place, and the formula is never deep. Beyond the knots it holds the
/// nearest value.
pub fn formula(curve: &Curve) -> Expr {
    let first = curve.knots()[0];
    let from_first = pieces(curve, 0, curve.knots().len());
    split_at(first.time, Expr::Number(first.value), from_first)
}

/// The right one of the pieces that begin at the knots from `first` and before `end`.
fn pieces(curve: &Curve, first: usize, end: usize) -> Expr {
    let knots = curve.knots();
    if end - first == 1 {
        return match knots.get(end) {
            Some(&next) if curve.between() == Between::Linear => line(knots[first], next),
            _ => Expr::Number(knots[first].value),
        };
    }

    let middle = first.midpoint(end);
    let earlier = pieces(curve, first, middle);
    split_at(knots[middle].time, earlier, pieces(curve, middle, end))
}

fn line(from: Knot, to: Knot) -> Expr {
    let slope = (to.value - from.value) / (to.time - from.time);
    let since = Expr::Time - Expr::Number(from.time);
    Expr::sum([Expr::Number(from.value), Expr::Number(slope) * since])
}

fn split_at(time: f64, before: Expr, after: Expr) -> Expr {
    let is_before = Expr::Call(Function::Less, vec![Expr::Time, Expr::Number(time)]);
    Expr::Call(Function::If, vec![is_before, before, after])
}
