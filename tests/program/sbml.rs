//! `import` and `export`, alone and together.

use std::fs;

use serde_json::Value;

use crate::support::{
    Lab, Terminal, assert_contains, assert_near, closed_sir, list, number, project_path,
    project_text,
};

/// The share of its largest value by which a column may differ after a round trip.
const SAME_RUN: f64 = 1e-5;

/// Two ages, a measured series, a condition and a strategy, all in one.
const MIXED: &str = "
strata: {age: {levels: [child, adult], indices: [a, b]}}
series: {wet: {file: wet.csv, column: wet, between: steps, after: hold}}
model:
  compartments: ['S[a]', 'I[a]']
  infected: [I]
  cases: [infection]
  flows:
    - {name: infection, from: 'S[a]', to: 'I[a]', rate: 'beta[a] * wet * S[a] * sum(b, I[b]) / 300'}
    - {from: 'I[a]', rate: 'if(mod(t, 10) < 5, 0.1, 0.2) * I[a]'}
time: {unit: day, end: 60}
parameters:
  beta[a]: [0.4, 0.2]
initial: {'S[a]': [100, 200], 'I[child]': 1}
strategies:
  nets: {actions: [{from: 10, until: 30, scale: {beta: 0.5}}]}
  visitors: {actions: [{from: 5, every: 7, add: {to: 'I[adult]', amount: 2}}]}
";

fn with_host_vector() -> Lab {
    let lab = Lab::new();
    lab.write("model.xml", project_text("tests/sbml/host-vector.xml"));
    lab
}

fn with_mixed() -> Lab {
    let lab = Lab::new();
    lab.write("mixed.yaml", MIXED);
    lab.write("wet.csv", "t,wet\n0,1\n10,1.25\n20,0.5\n30,2\n");
    lab
}

/// The columns of a run, in their order. Names with levels change on the way.
fn columns(lab: &Lab, scenario: &str) -> Vec<Vec<f64>> {
    let run = lab.json(&format!("simulate {scenario}"));
    let rows = list(&run["trajectory"]);
    let column = |name: &String| rows.iter().map(|row| number(&row[name])).collect();
    rows[0].as_object().unwrap().keys().map(column).collect()
}

/// Exports a scenario and imports it as `copy.yaml`, which must run as the scenario does.
#[track_caller]
fn assert_same_run(lab: &Lab, scenario: &str) {
    lab.ok(&format!("export {scenario} -o copy.xml"));
    lab.ok("import copy.xml -o copy.yaml --force");

    let original = columns(lab, scenario);
    let copy = columns(lab, "copy.yaml");
    assert_eq!(copy.len(), original.len(), "{scenario}");

    for (own, other) in original.iter().zip(&copy) {
        let peak = own.iter().copied().fold(0.0, f64::max);
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= SAME_RUN * peak;
        assert_eq!(other.len(), own.len(), "{scenario}");
        assert!(own.iter().zip(other).all(is_near), "{scenario}");
    }
}

#[track_caller]
fn assert_same_r0(lab: &Lab, scenario: &str) {
    let r0 = |name: &str| lab.json(&format!("analyze {name}"))["r0"].clone();
    match r0(scenario).as_f64() {
        Some(original) => assert_near(&r0("copy.yaml"), original, 1e-6 * original),
        None => assert_eq!(r0("copy.yaml"), Value::Null, "{scenario}"),
    }
}

#[test]
fn a_model_from_elsewhere_reads_as_flows_and_has_its_r0() {
    let lab = with_host_vector();
    let imported = lab.run("import model.xml -o town.yaml");
    assert_contains(&imported.err, "The infected compartments (Ih, Ev, Iv)");
    assert_contains(&imported.err, "change time.end");
    assert_contains(&imported.ok(), "To count cases, add cases");

    let text = lab.read("town.yaml");
    assert_contains(
        &text,
        "{name: infection, from: Sh, to: Ih, rate: b * Sh * Iv / N}",
    );
    assert_contains(&text, "births: mu * Sv_start");

    assert_near(&lab.json("analyze town.yaml")["r0"], 4.5_f64.sqrt(), 1e-9);
}

#[test]
fn an_imported_model_runs_to_its_known_solution() {
    let lab = with_host_vector();
    lab.ok("import model.xml -o town.yaml --set time.end=10 --set b=0");

    // Without bites, the one infectious person recovers at the rate 0.2.
    let run = lab.json("simulate town.yaml");
    let last = list(&run["trajectory"]).last().unwrap();
    assert_near(&last["Ih"], (-2.0_f64).exp(), 1e-7);
    assert_near(&last["Sv"], 2000.0, 1e-6);
}

#[test]
fn operators_that_become_nested_conditions_run_to_their_known_areas() {
    let lab = Lab::new();
    lab.write("steps.xml", project_text("tests/sbml/steps.xml"));
    lab.ok("import steps.xml -o steps.yaml --set time.end=4");

    let run = lab.json("simulate steps.yaml");
    let last = list(&run["trajectory"]).last().unwrap();
    assert_near(&last["factorials"], 1.0 + 2.0 + 6.0 + 24.0, 1e-6);
    assert_near(&last["either"], 3.0 - 1.0, 1e-6);
}

#[test]
fn a_model_whose_infected_cannot_be_told_is_told_what_to_add() {
    let lab = with_host_vector();
    let nameless = lab.read("model.xml").replace("Infectious", "Other");
    lab.write(
        "model.xml",
        nameless.replace("Ih", "Yh").replace("Iv", "Yv"),
    );

    let advice = lab.ok("import model.xml -o town.yaml");
    assert_contains(&advice, "For R0, add infected");

    let marked = lab
        .read("town.yaml")
        .replace("model:\n", "model:\n  infected: [Yh, Ev, Yv]\n");
    lab.write("town.yaml", marked);
    assert_near(&lab.json("analyze town.yaml")["r0"], 4.5_f64.sqrt(), 1e-9);
}

#[test]
fn every_bundled_scenario_keeps_its_run_and_its_r0() {
    let lab = Lab::new();

    for entry in fs::read_dir(project_path("scenarios")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if !path.is_file() {
            continue;
        }

        let exported = lab.run(&format!("export {name} -o copy.xml"));
        if !exported.err.contains("fractional order") {
            assert_same_run(&lab, name);
            assert_same_r0(&lab, name);
        }
    }
}

#[test]
fn strata_series_conditions_and_a_strategy_come_back() {
    let lab = with_mixed();

    assert_same_run(&lab, "mixed.yaml");
    assert_same_r0(&lab, "mixed.yaml");
    assert_contains(&lab.read("copy.xml"), r#"<species id="I_child""#);

    assert_same_run(&lab, "mixed.yaml --strategy nets");
}

#[test]
fn pulses_go_out_as_events_which_import_refuses() {
    let lab = with_mixed();
    let exported = lab.run("export mixed.yaml --strategy visitors -o copy.xml");
    assert_contains(&exported.err, "SBML events");

    // On the days 5, 12, … 54.
    assert_eq!(lab.read("copy.xml").matches("<event ").count(), 8);

    assert_contains(&lab.refused("import copy.xml -o copy.yaml"), "an event");
    let indonesian = lab.refused("import copy.xml -o copy.yaml --lang id");
    assert_contains(&indonesian, "tidak dapat diimpor");
    assert!(!lab.path("copy.yaml").exists());
}

#[test]
fn a_fractional_order_is_refused() {
    let lab = Lab::new();
    let text = "{model: {order: 0.9, equations: {X: -X}}, time: {unit: day, end: 1}}";
    lab.write("slow.yaml", text);

    let error = lab.refused("export slow.yaml -o slow.xml");
    assert_contains(&error, "fractional order");
    assert!(!lab.path("slow.xml").exists());
}

#[test]
fn no_scenario_is_overwritten_by_a_slip() {
    let lab = with_host_vector();
    lab.write("town.yaml", closed_sir());

    lab.refused("import model.xml -o town.yaml");
    lab.refused("export town.yaml -o town.yaml");
    lab.refused("export town.yaml -o cases.csv");
    assert_eq!(lab.read("town.yaml"), closed_sir());
}

#[test]
fn sbml_in_place_of_a_scenario_is_sent_to_import() {
    let error = with_host_vector().refused("simulate model.xml");
    assert_contains(&error, "denguelab import model.xml");
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let lab = Lab::new();
    let file = fs::File::create(lab.path("huge.xml")).unwrap();
    file.set_len((100 << 20) + 1).unwrap();

    assert_contains(&lab.refused("import huge.xml -o huge.yaml"), "100 MB");
}

#[test]
fn a_key_exports_the_scenario_in_the_dashboard() {
    let lab = Lab::new();
    lab.write("scenarios/town.yaml", closed_sir());

    let mut terminal = Terminal::dashboard(&lab, &[]);
    terminal.see("Closed SIR");
    terminal.press("\r").see("R0 3 ");
    terminal.press("x").see("output/town.xml");
    terminal.press("q").assert_restored();

    lab.ok("import output/town.xml -o copy.yaml");
    assert_near(&lab.json("analyze copy.yaml")["r0"], 3.0, 1e-9);
}
