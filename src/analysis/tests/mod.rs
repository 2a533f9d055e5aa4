//! Whole analyses of models whose answers are known.

mod language;

use super::{Analysis, Kind, Outlook, Verdict};
use crate::{
    base::{progress::Progress, text::msg},
    scenario::Scenario,
    testing::{assert_close, named, scenario},
};

/// Two strains that compete for the same people. Alone, they have an R0 of 3 and of 2.
const STRAINS: &str = "
model:
  compartments: [S, I1, I2, R]
  infected: [I1, I2]
  flows:
  - {to: S, rate: mu * N}
  - {from: S, to: I1, rate: b1 * S * I1 / N}
  - {from: S, to: I2, rate: b2 * S * I2 / N}
  - {from: I1, to: R, rate: g * I1}
  - {from: I2, to: R, rate: g * I2}
  - {from: S, rate: mu * S}
  - {from: I1, rate: mu * I1}
  - {from: I2, rate: mu * I2}
  - {from: R, rate: mu * R}
time: {unit: day, end: 100}
parameters: {N: 1e6, mu: 1e-4, g: 0.2 - mu, b1: 0.6, b2: 0.4}
initial: {S: N - 2, I1: 1, I2: 1}";

/// People and mosquitoes. An infected mosquito passes the infection to a share `q` of its young.
const VERTICAL_TRANSMISSION: &str = "
model:
  compartments: [S, I, Sv, Iv]
  infected: [I, Iv]
  flows:
  - {from: S, to: I, rate: a * S * Iv / 1000}
  - {from: I, to: S, rate: g * I}
  - {to: Sv, rate: m * (2000 - q * Iv)}
  - {to: Iv, rate: m * q * Iv}
  - {from: Sv, to: Iv, rate: a * Sv * I / 1000}
  - {from: Sv, rate: m * Sv}
  - {from: Iv, rate: m * Iv}
time: {unit: day, end: 100}
parameters: {a: 0.2, g: 0.2, m: 0.1, q: 0.3}
initial: {S: 999, I: 1, Sv: 2000}";

/// An SEIR model in which people live for decades and are latent for a hundredth of a second.
const STIFF_SEIR: &str = "
model:
  infected: [E, I]
  define: {N: S + E + I + R}
  equations:
    S: mu * N - b * S * I / N - mu * S
    E: b * S * I / N - (s + mu) * E
    I: s * E - (g + mu) * I
    R: g * I - mu * R
  new_infections: {E: b * S * I / N}
time: {unit: day, end: 100}
parameters: {mu: 4e-5, b: 0.6, s: 1e7, g: 0.2}
initial: {S: 99990, I: 10}";

fn analyse(scenario: &Scenario) -> Analysis {
    Analysis::new(scenario, &Progress::default()).unwrap()
}

/// The two strains, with one piece of their text replaced.
fn strains_with(old: &str, new: &str) -> Scenario {
    scenario(&STRAINS.replace(old, new))
}

/// R0's closed form, as it is printed.
fn formula(analysis: &Analysis) -> String {
    let threshold = analysis.threshold.as_ref().unwrap();
    threshold.formula().unwrap().to_string()
}

/// The verdict on each equilibrium, the disease-free one first.
fn verdicts(analysis: &Analysis) -> Vec<Verdict> {
    analysis.equilibria.iter().map(|own| own.verdict).collect()
}

#[test]
fn jember_has_a_low_r0_and_a_high_number_at_the_start() {
    let analysis = analyse(&named("jember", &[]));
    assert_close(analysis.r_start.unwrap(), 3.265, 2e-4);

    let changed = analyse(&named("jember", &["p=0"]));
    assert_close(changed.r0().unwrap(), 3.272, 2e-4);
}

#[test]
fn closed_forms_read_as_the_papers_print_them() {
    let closed = formula(&analyse(&named("closed-sir", &[])));
    assert_eq!(closed, "beta / gamma");

    let with_deaths = formula(&analyse(&named("equations-form", &[])));
    assert_eq!(with_deaths, "beta / (gamma + mu)");

    // The mosquitoes' own threshold stands as one factor, and the number of people cancels.
    let cape_verde = formula(&analyse(&named("cape-verde", &[])));
    let mosquito_threshold = "phi * eta_A - mu_m * mu_A - mu_m * eta_A";
    assert!(cape_verde.contains(mosquito_threshold), "{cape_verde}");
    assert!(!cape_verde.contains("N_h"), "{cape_verde}");
}

#[test]
fn the_share_to_immunise_uses_the_square_for_a_vector_borne_disease() {
    let threshold = analyse(&named("cape-verde", &[])).threshold.unwrap();

    let r0: f64 = 2.4563797565938494;
    let expected = 1.0 - 1.0 / r0.powi(2);
    assert_close(threshold.share_to_immunise().unwrap(), expected, 1e-9);
}

#[test]
fn mosquitoes_that_cannot_persist_give_an_r0_of_zero() {
    let analysis = analyse(&named("cape-verde", &["phi=0.3"]));
    assert_eq!(analysis.r0(), Some(0.0));
    assert_eq!(verdicts(&analysis), [Verdict::Stable]);
}

#[test]
fn a_closed_epidemic_has_a_continuum_and_no_endemic_state() {
    let analysis = analyse(&named("closed-sir", &["beta=0.05"]));
    assert_eq!(verdicts(&analysis), [Verdict::Marginal]);

    let continuum = msg!("equilibria.disease_free_continuum");
    assert!(analysis.warnings.contains(&continuum));
}

#[test]
fn at_the_threshold_itself_there_is_one_marginal_state() {
    let analysis = analyse(&named("equations-form", &["beta=gamma+mu"]));
    assert_eq!(verdicts(&analysis), [Verdict::Marginal]);
}

#[test]
fn the_stronger_of_two_strains_excludes_the_other() {
    let analysis = analyse(&scenario(STRAINS));
    assert_eq!(formula(&analysis), "max(b1 / (mu + g), b2 / (mu + g))");
    assert_eq!(
        verdicts(&analysis),
        [Verdict::Unstable, Verdict::Stable, Verdict::Unstable]
    );

    // A strain on its own leaves N / R0 people susceptible.
    assert_close(analysis.equilibria[1].state[0], 1e6 / 3.0, 1e-9);
    assert_close(analysis.equilibria[2].state[0], 1e6 / 2.0, 1e-9);
}

#[test]
fn equal_strains_share_a_continuum() {
    let analysis = analyse(&strains_with("b2: 0.4", "b2: 0.6"));

    let continuum = msg!("equilibria.endemic_continuum");
    assert!(analysis.warnings.contains(&continuum));
}

#[test]
fn vertical_transmission_gives_the_root_of_a_quadratic() {
    let threshold = analyse(&scenario(VERTICAL_TRANSMISSION)).threshold.unwrap();

    // K has q = 0.3 on its diagonal, and the way from person to person multiplies to 4.
    let root = 0.15 + (0.15_f64.powi(2) + 4.0).sqrt();
    assert_close(threshold.r0(), root, 1e-12);
    assert_close(threshold.per_person.unwrap(), 4.0 / 0.7, 1e-12);
    assert!(threshold.formula().is_some());
}

#[test]
fn rates_twelve_orders_apart_keep_their_equilibrium_and_verdict() {
    let analysis = analyse(&scenario(STIFF_SEIR));

    // R0 = b s / ((s + mu) (g + mu)).
    let r0 = 0.6 * 1e7 / ((1e7 + 4e-5) * (0.2 + 4e-5));
    assert_close(analysis.r0().unwrap(), r0, 1e-10);

    assert_eq!(verdicts(&analysis), [Verdict::Unstable, Verdict::Stable]);
    assert_close(analysis.equilibria[1].state[0], 1e5 / r0, 1e-8);
}

#[test]
fn rates_sixteen_orders_apart_keep_their_slow_eigenvalues() {
    let analysis = analyse(&scenario(&STIFF_SEIR.replace("1e7", "1e12")));
    assert_eq!(verdicts(&analysis), [Verdict::Unstable, Verdict::Stable]);

    // Without latency it is an SIR model, whose endemic state has the real part -mu R0 / 2.
    let leading = analysis.equilibria[1].eigenvalues[0].re;
    assert_close(leading, -4e-5 * 0.6 / (0.2 + 4e-5) / 2.0, 1e-4);
}

#[test]
fn a_very_fast_exchange_is_no_continuum() {
    for rate in ["1e6", "1e8", "1e9"] {
        let exchange = format!(
            "  - {{from: S, to: T, rate: {rate} * S}}\n  - {{from: T, to: S, rate: {rate} * T}}
  - {{from: T, rate: mu * T}}\n  - {{from: S, rate"
        );
        let text = STRAINS
            .replace("I2, R]", "I2, R, T]")
            .replace("N - 2", "N / 2");
        let text = text
            .replace("  - {from: S, rate", &exchange)
            .replace("b2: 0.4", "b2: 0.1");
        let analysis = analyse(&scenario(&text));

        // Half of the people are away at any time.
        assert_close(analysis.r0().unwrap(), 1.5, 1e-9);
        assert_eq!(analysis.warnings, []);
        assert_eq!(verdicts(&analysis), [Verdict::Unstable, Verdict::Stable]);
    }
}

#[test]
fn a_population_that_grows_or_shrinks_has_the_r0_of_its_first_size() {
    for births in ["2 * mu * S", "0.5 * mu * (S + R)"] {
        let flow = format!("{{to: S, rate: {births}}}");
        let analysis = analyse(&strains_with("{to: S, rate: mu * N}", &flow));

        assert_close(analysis.r0().unwrap(), 3.0, 1e-9);
        assert_eq!(analysis.warnings[0], msg!("r0.held"));
    }
}

#[test]
fn the_recovered_are_no_stage_of_infection_because_imports_reach_them() {
    let recovery = "  - {from: I1, to: R";
    let imports = "  - {from: S, to: I2, rate: mu * S}\n  - {from: R, to: I2, rate: mu * R}";
    let analysis = analyse(&strains_with(recovery, &format!("{imports}\n{recovery}")));
    assert_close(analysis.r0().unwrap(), 3.0, 1e-12);
}

#[test]
fn new_infections_may_be_written_otherwise_than_in_the_equation() {
    let listed = "new_infections: {E: b * S * I / N}";
    let r0 = |term: &str| {
        let text = STIFF_SEIR.replace(listed, &format!("new_infections: {{E: {term}}}"));
        analyse(&scenario(&text)).r0()
    };

    for term in [
        "I * (b / N) * S",
        "b * S * I / 100000",
        "b * (N - E - I - R) * I / N",
    ] {
        assert_close(r0(term).unwrap(), 0.6 / (0.2 + 4e-5), 1e-9);
    }
    for term in ["b * S * I", "2 * b * S * I / N", "g * S * I / N"] {
        assert_eq!(r0(term), None, "{term}");
    }
}

#[test]
fn an_epidemic_in_the_run_overrules_dying_out() {
    // Nobody is susceptible at the start or in the long run, but most are in between.
    let text = "
model:
  compartments: [M, S, I, R]
  infected: [I]
  flows:
  - {from: M, to: S, rate: 0.1 * M}
  - {from: S, to: R, rate: 0.005 * S}
  - {from: S, to: I, rate: 0.6 * S * I / 10000}
  - {from: I, to: R, rate: 0.1 * I}
time: {unit: day, end: 200}
initial: {M: 9999, I: 1}";
    let analysis = analyse(&scenario(text));

    assert_eq!((analysis.r0(), analysis.r_start), (Some(0.0), Some(0.0)));
    assert_eq!(analysis.outlook, Outlook::OutbreakFirst);
}

#[test]
fn infection_from_outside_does_not_lower_r0() {
    let recovery = "  - {from: I1, to: R";
    let import = "  - {from: S, to: I1, rate: 1e-5 * S}";
    let analysis = analyse(&strains_with(recovery, &format!("{import}\n{recovery}")));

    assert_close(analysis.r0().unwrap(), 3.0, 1e-12);
    assert!(analysis.has_imports);
    for equilibrium in &analysis.equilibria {
        assert_eq!(equilibrium.kind, Kind::Endemic);
    }
}
