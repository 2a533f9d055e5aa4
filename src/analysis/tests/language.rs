//! Analyses of models with delays, a fractional order, conditions, series and empty levels.

use std::f64::consts::PI;

use crate::{
    analysis::{
        Analysis, Axis, Eigenvalue, Equilibrium, Outlook, Response, Test, Verdict,
        bifurcation::{Bifurcation, Change},
    },
    base::{bounds::Bounds, progress::Progress, text::msg},
    scenario::Scenario,
    testing::{assert_close, scenario},
};

/// People take care according to the prevalence of `tau` ago. Near the endemic state,
/// `x' = -A x - B x(t - tau)`.
const LATE_NEWS: &str = "
model:
  compartments: [S, I]
  infected: [I]
  flows:
  - {from: S, to: I, rate: 'beta * exp(-10 * delay(I, tau) / N) * S * I / N'}
  - {from: I, to: S, rate: 0.2 * I}
time: {unit: day, end: 100}
parameters: {N: 10000, beta: 0.5, tau: 5}
initial: {S: N - 700, I: 700}";

/// A latent stage of fixed length, as papers write it.
const FIXED_LATENCY: &str = "
model:
  compartments: [S, E, I, R]
  infected: [E, I]
  define: {f: beta * S * I / N}
  flows:
  - {to: S, rate: mu * N}
  - {from: S, to: E, rate: f}
  - {from: E, to: I, rate: 'exp(-mu * tau) * delay(f, tau)'}
  - {from: I, to: R, rate: 0.2 * I}
  - {from: S, rate: mu * S}
  - {from: E, rate: mu * E}
  - {from: I, rate: mu * I}
  - {from: R, rate: mu * R}
time: {unit: day, end: 100}
parameters: {N: 10000, beta: 0.6, mu: 0.01, tau: 6}
initial: {S: N - 1, I: 1}";

/// The same care through two stages of news, at a fractional order.
const FRACTIONAL_NEWS: &str = "
model:
  order: alpha
  infected: [I]
  define: {f: 0.6 * exp(-50 * B / N) * S * I / N}
  equations: {S: 0.2 * I - f, I: f - 0.2 * I, A: 0.04 * (I - A), B: 0.04 * (A - B)}
  new_infections: {I: f}
time: {unit: day, end: 100}
parameters: {alpha: 0.85, N: 10000}
initial: {S: N - 200, I: 200, A: 200, B: 200}";

fn analyse(text: &str) -> Analysis {
    Analysis::new(&scenario(text), &Progress::default()).unwrap()
}

fn endemic(text: &str) -> Equilibrium {
    analyse(text).endemic().next().unwrap().clone()
}

/// An SIS model with this rate of infection.
fn sis(infection: &str) -> String {
    format!(
        "
model:
  compartments: [S, I]
  infected: [I]
  flows:
  - {{from: S, to: I, rate: '{infection}'}}
  - {{from: I, to: S, rate: 0.2 * I}}
time: {{unit: day, end: 100}}
parameters: {{N: 1000}}
initial: {{S: N - 1, I: 1}}"
    )
}

/// The values of a parameter at which oscillations set in.
fn hopf_points(scenario: &Scenario, name: &str, range: Bounds) -> Vec<f64> {
    let axis = Axis::new(scenario.position(name).unwrap(), range, 21);
    let response = Response::new(scenario).unwrap();
    let found = Bifurcation::new(&response, axis, &Progress::default()).unwrap();

    let points = found
        .special_points
        .iter()
        .filter(|own| own.change == Change::Hopf);
    points.map(|own| own.point.value).collect()
}

/// The expected roots are `W(-B tau exp(A tau)) / tau - A`, by SciPy's Lambert function.
#[test]
fn the_rightmost_root_is_lamberts() {
    for (tau, real_part, verdict) in [
        (9, -0.009_190_409_44, Verdict::Stable),
        (12, 0.009_115_965_49, Verdict::Unstable),
    ] {
        let found = endemic(&LATE_NEWS.replace("tau: 5", &format!("tau: {tau}")));

        assert_close(found.eigenvalues[0].re, real_part, 1e-7);
        assert_eq!((found.test, found.verdict), (Test::Roots, verdict));
        assert!(found.routh.is_none() && found.jacobian.is_none());
    }
}

#[test]
fn oscillations_set_in_at_the_delay_of_hayes() {
    let share = endemic(LATE_NEWS).state[1] / 10000.0;
    let (a, b) = (0.2 * share / (1.0 - share), 2.0 * share);
    let critical = (-a / b).acos() / (b * b - a * a).sqrt();

    let found = hopf_points(&scenario(LATE_NEWS), "tau", Bounds::new(0.0, 20.0));
    assert_eq!(found.len(), 1);
    assert_close(found[0], critical, 1e-6);
}

/// A pair of roots crosses at the critical delay, and another after each further `2π / ω`.
#[test]
fn a_long_delay_has_all_its_unstable_roots_found() {
    let found = endemic(&LATE_NEWS.replace("tau: 5", "tau: 200"));
    assert_eq!(found.unstable_directions(), 10);
}

#[test]
fn every_root_of_two_delays_solves_the_equation() {
    let both = "(0.3 * delay(I, 4) + 0.7 * delay(I, 15))";
    let found = endemic(&LATE_NEWS.replace("delay(I, tau)", both));
    let share = found.state[1] / 10000.0;
    let (a, b) = (0.2 * share / (1.0 - share), 2.0 * share);

    assert!(found.eigenvalues.len() >= 2);
    for root in &found.eigenvalues {
        let past = |lag: f64| {
            let (sine, cosine) = (-lag * root.im).sin_cos();
            Eigenvalue::new(cosine, sine) * (-lag * root.re).exp()
        };
        let left = root + a + (past(4.0) * 0.3 + past(15.0) * 0.7) * b;
        assert!(left.re.hypot(left.im) < 1e-7, "{root}");
    }
}

#[test]
fn stability_is_left_open_where_no_test_applies() {
    let varying = endemic(&LATE_NEWS.replace("tau: 5", "tau: 5 + sin(t)"));
    assert_eq!(
        (varying.test, varying.verdict),
        (Test::ChangingDelay, Verdict::Undecided)
    );

    let fractional = endemic(&LATE_NEWS.replace("model:", "model:\n  order: 0.9"));
    assert_eq!(
        (fractional.test, fractional.verdict),
        (Test::DelayComparison, Verdict::Undecided)
    );
}

#[test]
fn a_stage_of_fixed_length_counts_those_who_outlive_it() {
    let r0 = analyse(FIXED_LATENCY).r0().unwrap();
    assert_close(r0, 0.6 * (-0.06_f64).exp() / 0.21, 1e-12);

    let without_deaths = analyse(&FIXED_LATENCY.replace("mu: 0.01", "mu: 0"));
    assert_close(without_deaths.r0().unwrap(), 3.0, 1e-12);
}

#[test]
fn a_total_that_is_partly_in_transit_makes_no_zero_root() {
    let text = sis("0.5 * S * I / N").replace(
        "{from: I, to: S, rate: 0.2 * I}",
        "{from: I, rate: 0.2 * I}\n  - {to: S, rate: '0.2 * delay(I, 1)'}",
    );
    let analysis = analyse(&text);

    assert_eq!(analysis.endemic().next().unwrap().verdict, Verdict::Stable);
    assert!(analysis.warnings.contains(&msg!("equilibria.transit")));
}

/// Nicholson's blowflies cycle where `ln(births / deaths)` is well above 2 and the delay is long.
#[test]
fn r0_does_not_decide_among_populations_that_cycle() {
    let text = sis("0.1 * S * I * M / (N * N)")
        .replace("[S, I]", "[S, I, M]")
        .replace("I: 1}", "I: 1, M: 500}")
        .replace(
            "time:",
            "  - {to: M, rate: '8 * delay(M * exp(-M / 200), 15)'}\n  - {from: M, rate: 0.2 * M}\ntime:",
        );

    assert_eq!(analyse(&text).outlook, Outlook::Seasonal);
    assert_eq!(
        analyse(&text.replace(", 15)", ", 1)")).outlook,
        Outlook::DiesOut
    );
}

#[test]
fn stability_is_lost_at_the_order_of_matignon() {
    let found = endemic(FRACTIONAL_NEWS);
    assert!(found.eigenvalues[0].re > 0.0 && found.routh.is_none());
    assert_eq!(
        (found.test, found.verdict),
        (Test::Matignon, Verdict::Stable)
    );

    let leading = found.eigenvalues[0];
    let orders = hopf_points(&scenario(FRACTIONAL_NEWS), "alpha", Bounds::new(0.5, 1.0));
    assert_eq!(orders.len(), 1);
    assert_close(orders[0], leading.im.atan2(leading.re) * 2.0 / PI, 1e-6);
}

#[test]
fn each_side_of_a_threshold_has_its_own_equilibria() {
    let above = endemic(&sis("if(I > 100, 0.4, 0.8) * S * I / N"));
    assert_close(above.state[1], 500.0, 1e-9);
    assert_eq!(above.verdict, Verdict::Stable);

    // Below the threshold infection grows, and above it falls: a run slides along it.
    let sliding = analyse(&sis("if(I > 100, 0.1, 0.8) * S * I / N"));
    assert!(sliding.endemic().next().is_none());
    assert!(sliding.warnings.contains(&msg!("equilibria.conditions")));

    let bistable = analyse(&sis("if(I > 100, 0.8, 0.1) * S * I / N"));
    assert_eq!(bistable.outlook, Outlook::Persists);

    // Many cases multiply up to the upper threshold, and stay there.
    let held = sis("if(I > 100 and I < 300, 0.8, 0.1) * S * I / N")
        .replace("S: N - 1, I: 1", "S: 850, I: 150");
    assert_eq!(analyse(&held).outlook, Outlook::Persists);

    let on_it = analyse(&sis("if(S < N, 0.8, 0.1) * S * I / N"));
    assert_eq!(on_it.equilibria[0].test, Test::OnThreshold);
}

/// With one infected compartment, R0 is the mean of beta over gamma.
#[test]
fn the_periodic_r0_strides_over_no_pulse() {
    let analysis = analyse(&sis("if(mod(t - 100.3, 365) < 0.5, 20, 0.1) * S * I / N"));
    let mean = (20.0 * 0.5 + 0.1 * 364.5) / 365.0;
    assert_close(analysis.r0().unwrap(), mean / 0.2, 1e-7);

    let growing = analysis.season().unwrap().growing();
    assert!(growing[0].contains(100.5) && growing[0].width() < 4.0);
}

/// With a delay of a whole period, `I(t - tau)` is `I(t)` at the threshold. The other value is from
/// the next-generation operator on 2,000 times of the period, by NumPy.
#[test]
fn the_periodic_r0_allows_for_a_delay() {
    let delayed = |tau: f64| {
        let rate = format!("0.3 * (1 + 0.8 * cos(2 * pi * t / 50)) * delay(S * I, {tau}) / N");
        analyse(&sis(&rate)).r0().unwrap()
    };

    assert_close(delayed(50.0), 1.5, 1e-4);
    assert_close(delayed(0.0), 1.5, 1e-4);
    assert_close(delayed(12.0), 1.246_784, 1e-4);
}

#[test]
fn a_fractional_order_has_no_periodic_r0() {
    let text = sis("0.3 * (1 + sin(t)) * S * I / N").replace("model:", "model:\n  order: 0.9");
    let analysis = analyse(&text);

    assert_eq!(analysis.r0(), None);
    assert!(analysis.warnings.contains(&msg!("r0.fractional_season")));
}

#[test]
fn levels_that_stay_empty_are_left_out() {
    let analysis = analyse(
        "
model:
  strata: {serotype: {levels: 2, indices: [i, j]}}
  compartments: [S, 'I[i]', 'R[i]', 'Y[i, j]']
  infected: [I, Y]
  define: {'force[i]': '0.3 * (I[i] + sum(j, Y[j, i])) / 1000'}
  flows:
  - {from: S, to: 'I[i]', rate: 'force[i] * S'}
  - {from: 'I[i]', to: 'R[i]', rate: '0.2 * I[i]'}
  - {from: 'R[i]', to: 'Y[i, j]', where: i != j, rate: 'force[j] * R[i]'}
  - {from: 'Y[i, j]', to: S, where: i != j, rate: '0.2 * Y[i, j]'}
time: {unit: day, end: 100}
initial: {S: 998, 'I[i]': 1}",
    );

    assert_close(analysis.r0().unwrap(), 1.5, 1e-12);
    assert_eq!(analysis.space.infected.len(), 4);
    assert_eq!(analysis.space.laws.len(), 1);
}
