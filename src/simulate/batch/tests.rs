//! Runs in lanes against runs alone, and against known solutions.

use std::f64::consts::PI;

use super::*;
use crate::{
    simulate::even_times,
    testing::{assert_close, named, scenario},
};

/// Checks a batch against its narrowest instructions, and against the solver for single runs.
fn assert_consistent(batch: Batch<'_>, points: &[Vec<f64>]) {
    let progress = Progress::default();
    let courses = batch.solve(points, &progress).unwrap();

    // Without the first point, each run also sits in another lane.
    let baseline = Batch {
        vectors: Vectors::Baseline,
        ..batch
    };
    assert_eq!(
        baseline.solve(&points[1..], &progress).unwrap(),
        courses[1..]
    );

    let accurate = Batch {
        relative: 1e-9,
        ..batch
    };
    for (point, course) in points.iter().zip(&courses) {
        let alone = accurate.solve_alone(point, &progress).unwrap();
        for (found, expected) in course.rows.iter().zip(&alone.rows) {
            assert_close(*found, *expected, 1e-4);
        }
        assert_close(course.peak.value, alone.peak.value, 1e-4);
        assert_close(course.peak.time, alone.peak.time, 1e-3);
    }
}

#[test]
fn lanes_agree_with_the_single_solver_and_give_the_same_bits_on_any_vectors() {
    let scenario = named("cape-verde", &[]);
    let times = even_times(365.0, 73);
    let points = [vec![0.4], vec![0.7], vec![1.0]];
    let batch = Batch {
        times: &times,
        ..Batch::new(&scenario, &[1])
    };

    assert_consistent(
        Batch {
            strategy: None,
            ..batch
        },
        &points,
    );
    for strategy in &scenario.strategies {
        assert_consistent(
            Batch {
                strategy: Some(strategy),
                ..batch
            },
            &points,
        );
    }
}

#[test]
fn a_stiff_draw_falls_back_and_a_faulty_one_fails_alone() {
    // A and B even out at the rate 2k. C gains √π in a short pulse, at a time that each point sets.
    let scenario = scenario(
        "
        model:
          compartments: [A, B, C]
          flows:
          - {from: A, to: B, rate: k * A}
          - {from: B, to: A, rate: k * B}
          - {to: C, rate: 100 * exp(-((t - when) / 0.01)^2)}
        time: {unit: day, end: 100}
        parameters: {k: 1, when: 50}
        initial: {A: 10}",
    );
    let points = [vec![0.01, 33.3], vec![1e7, 70.0], vec![-1.0, 5.0]];

    let batch = Batch::new(&scenario, &[0, 1]);
    let courses = batch.map(&points, &Progress::default(), |_, course| course);
    let [mild, stiff, faulty] = courses.unwrap().try_into().unwrap();

    let mild = mild.unwrap();
    assert_close(mild.last[0], 5.0 + 5.0 * (-2.0_f64).exp(), 1e-5);
    assert_close(mild.last[2], PI.sqrt(), 1e-4);

    let stiff = stiff.unwrap();
    assert_close(stiff.last[0], 5.0, 1e-5);
    assert_close(stiff.last[2], PI.sqrt(), 1e-4);

    assert!(faulty.unwrap_err().to_string().contains("negative"));
}

#[test]
fn each_lane_stops_at_its_own_switches() {
    let scenario = scenario(
        r#"
        model: {equations: {X: "if(mod(t, 7) < open, 1, 0) + if(t > when and t < when + 0.01, 100, 0)"}}
        time: {unit: day, end: 70}
        parameters: {open: 5, when: 50}"#,
    );
    let points = [vec![5.0, 50.0], vec![0.3, 12.34], vec![6.9, 69.5]];
    let times = even_times(70.0, 7);
    let batch = Batch {
        times: &times,
        ..Batch::new(&scenario, &[0, 1])
    };

    let courses = batch.solve(&points, &Progress::default()).unwrap();
    for (point, course) in points.iter().zip(courses) {
        assert_close(course.last[0], 10.0 * point[0] + 1.0, 1e-8);
    }
    assert_consistent(batch, &points);
}

#[test]
fn series_and_strata_ride_in_lanes_and_delays_and_orders_beside_them() {
    for name in ["weather", "commuting", "incubation"] {
        let scenario = named(name, &[]);
        let ranged = |own: &crate::scenario::Parameter| own.range.is_some();
        let parameter = [scenario.parameters.iter().position(ranged).unwrap()];
        let range = scenario.parameters[parameter[0]].range.unwrap();

        let times = even_times(scenario.clock.end, 4);
        let batch = Batch {
            times: &times,
            relative: 1e-8,
            ..Batch::new(&scenario, &parameter)
        };
        assert_consistent(batch, &[vec![range.lower], vec![range.upper]]);
    }

    // At order 1 the run takes a lane, and below it does not.
    let decay = scenario(
        "
        model: {order: alpha, equations: {X: -X}}
        time: {unit: day, end: 1}
        parameters: {alpha: 1}
        initial: {X: 1}",
    );
    let courses = Batch::new(&decay, &[0]).solve(&[vec![1.0], vec![0.5]], &Progress::default());
    let [whole, half] = courses.unwrap().try_into().unwrap();
    assert_close(whole.last[0], (-1.0_f64).exp(), 1e-5);
    assert_close(half.last[0], 1.0_f64.exp() * libm::erfc(1.0), 1e-3);
}
