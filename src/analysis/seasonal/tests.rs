use std::f64::consts::PI;

use proptest::prelude::*;

use crate::{
    analysis::Analysis,
    base::progress::Progress,
    scenario::Scenario,
    simulate::{Method, Run},
    testing::{assert_close, named, scenario, seeded},
};

fn analyse(scenario: &Scenario) -> Analysis {
    Analysis::new(scenario, &Progress::default()).unwrap()
}

/// With one infected compartment, R0 is the mean of beta over gamma.
#[test]
fn the_period_is_found_whatever_the_waves() {
    for (shape, period, mean) in [
        ("1 + 0.5 * sin(2*pi*t/80)", 80.0, 1.0),
        (
            "1 + 0.5 * sin(2*pi*t/60) + 0.4 * cos(2*pi*(t - 3)/90)",
            180.0,
            1.0,
        ),
        ("abs(sin(pi*t/200))", 200.0, 2.0 / PI),
        ("max(0, cos(t/20))", 40.0 * PI, 1.0 / PI),
        ("cos(pi*t/365)^8", 365.0, 35.0 / 128.0),
    ] {
        let analysis = analyse(&named("closed-sir", &[&format!("beta=0.3*({shape})")]));

        assert_close(analysis.season().unwrap().orbit.period(), period, 1e-9);
        assert_close(analysis.r0().unwrap(), 3.0 * mean, 3e-4);
        assert!(analysis.equilibria.is_empty());
    }
}

#[test]
fn the_multiplier_and_the_growing_season_of_a_sine_are_the_known_ones() {
    let analysis = analyse(&named("closed-sir", &["beta=0.2*(1+sin(2*pi*t/120))"]));
    let season = analysis.season().unwrap();

    // The mean growth rate is 0.1, and beta falls short of gamma while the sine is below -1/2.
    assert_close(season.multiplier().unwrap(), 12f64.exp(), 1e-6);
    assert_close(season.growing()[0].lower, 110.0, 1e-3);
    assert_close(season.growing()[0].upper, 70.0, 1e-3);
}

proptest! {
    #![proptest_config(seeded(48))]

    /// The run is the judge: it knows nothing of orbits or multipliers.
    #[test]
    fn a_small_introduction_grows_exactly_when_r0_is_above_one(
        period in 100.0..400.0_f64,
        biting in 0.15..0.35_f64,
        emergence in 0.0..1.0_f64,
        bites in 0.0..0.9_f64,
        lag in 0.0..1.0_f64,
        harmonic in 1..4_u32,
        mu_v in 0.05..0.15_f64,
    ) {
        let scenario = scenario(&format!("
model:
  compartments: [S, I, S_v, E_v, I_v]
  mosquitoes: [S_v, E_v, I_v]
  infected: [I, E_v, I_v]
  define: {{b: {biting} * (1 + {bites} * cos({harmonic} * w * t + 2 * pi * {lag}))}}
  flows:
  - {{from: S, to: I, rate: 0.6 * b * S * I_v / N}}
  - {{from: I, to: S, rate: 0.14 * I}}
  - {{to: S_v, rate: mu_v * N * (1 + {emergence} * cos(w * t))}}
  - {{from: S_v, to: E_v, rate: 0.6 * b * S_v * I / N}}
  - {{from: E_v, to: I_v, rate: 0.1 * E_v}}
  - {{from: S_v, rate: mu_v * S_v}}
  - {{from: E_v, rate: mu_v * E_v}}
  - {{from: I_v, rate: mu_v * I_v}}
time: {{unit: day, end: 3 * {period}}}
parameters: {{N: 1e25, w: 2 * pi / {period}, mu_v: {mu_v}}}
initial: {{S: N, I: 1, S_v: N}}"
        ));

        let r0 = analyse(&scenario).r0().unwrap();
        let times = vec![2.0 * period, scenario.clock.end];
        let run = Run::of(&scenario).unwrap();
        let course = run.trajectory(Method::ACCURATE, times, &Progress::default()).unwrap();

        // Growth that has run into the size of the population, or a fall below the solver's
        // tolerance, shows in the level instead.
        let infected = course.total(&scenario.model().infected);
        let grows = match infected[1] {
            ..1e-6 => false,
            1e12.. => true,
            last => last > infected[0],
        };
        prop_assert_eq!(grows, r0 > 1.0, "R0 = {}, infected = {:?}", r0, infected);
    }
}
