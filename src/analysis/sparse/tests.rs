//! Sparse methods on matrices whose answers are known.

use std::f64::consts::TAU;

use super::*;
use crate::{analysis::linear::spectral_radius, testing::assert_close};

/// A ring in which each place has its `own` entry, and another for the place after it.
fn ring(size: usize, own: impl Fn(usize) -> f64, next: f64) -> Sparse {
    let row = |at: usize| {
        [
            Element::new(at, own(at)),
            Element::new((at + 1) % size, next),
        ]
    };
    Sparse::from_rows(size, (0..size).map(row))
}

/// The radius of such a ring is the root above all its own entries of `Π (λ - own) = next^size`.
fn radius_of_ring(size: usize, own: impl Fn(usize) -> f64, next: f64) -> f64 {
    let mut lower = (0..size).map(&own).fold(0.0, f64::max);
    let mut upper = lower + next;
    for _ in 0..100 {
        let middle = (lower + upper) / 2.0;
        let excess: f64 = (0..size).map(|at| ((middle - own(at)) / next).ln()).sum();
        *(if excess > 0.0 { &mut upper } else { &mut lower }) = middle;
    }
    upper
}

#[test]
fn a_ring_gives_its_radius_whether_its_places_are_nearly_equal_or_far_apart() {
    let size = 514;
    for spread in [0.0, 1e-6, 0.01, 0.9] {
        let own = |at: usize| 1.0 + spread * (TAU * at as f64 / size as f64).sin();
        let radius = generation_radius(&ring(size, own, 0.01), &Sparse::identity(size));
        assert_close(radius.unwrap(), radius_of_ring(size, own, 0.01), 1e-10);
    }
}

#[test]
fn the_radius_is_that_of_the_whole_matrix_where_parts_only_feed_each_other_one_way() {
    // People (0, 1) and mosquitoes (2) take turns. Place 3 is fed by them, and stands alone.
    let entry = Element::new;
    let v = [
        vec![entry(0, 0.3)],
        vec![entry(0, -0.25), entry(1, 0.2)],
        vec![entry(2, 0.1)],
        vec![entry(1, -0.1), entry(3, 0.5)],
    ];
    let v = Sparse::from_rows(4, v);

    for alone in [0.0, 0.2, 9.0] {
        let f = [
            vec![entry(2, 0.4)],
            vec![],
            vec![entry(1, 0.7)],
            vec![entry(3, alone)],
        ];
        let f = Sparse::from_rows(4, f);

        let whole = f.dense() * v.dense().try_inverse().unwrap();
        let expected = spectral_radius(&whole).unwrap();
        assert_close(generation_radius(&f, &v).unwrap(), expected, 1e-10);
    }
}

#[test]
fn infections_that_go_round_for_ever_have_no_radius() {
    let v = ring(40, |_| 0.1, -0.1);
    assert_eq!(generation_radius(&Sparse::identity(40), &v), None);
}

#[test]
fn the_comparison_matrix_claims_only_what_it_can_show() {
    // The eigenvalues lie on a circle around `own`, whose radius is the size of `next`.
    let side = |own: f64, next: f64| is_left_of(&ring(1000, |_| own, next), 0.0);
    assert_eq!(side(-1.0, 0.99), Some(true));
    assert_eq!(side(-1.0, 1.01), Some(false));
    assert_eq!(side(-1.0, -0.99), Some(true));
    assert_eq!(side(-1.0, -1.01), None);
}

#[test]
fn a_long_row_settles_what_the_short_ones_leave_open() {
    // All neighbours are equal, and together they make 600.
    let mut matrix = ring(300, |_| 1.0, -1.0);
    matrix.push_row((0..300).map(|at| Element::new(at, 1.0)));
    let target = [vec![0.0; 300], vec![600.0]].concat();

    for value in damped_solution(&matrix, &target, 1e-11).unwrap() {
        assert_close(value, 2.0, 1e-10);
    }
}
