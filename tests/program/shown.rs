//! How strata, series, delays and fractional orders are shown.

use serde_json::Value;

use crate::support::{Lab, assert_contains, assert_near, list, number, text};

/// So many districts in a ring, each of which also infects the next.
fn ring(lab: &Lab, districts: usize) {
    let pair = |i: usize| format!("{i},{i},0.9\n{i},{},0.1\n", i % districts + 1);
    let pairs: String = (1..=districts).map(pair).collect();
    lab.write("ring.csv", format!("i,j,share\n{pairs}"));

    let scenario = "
strata: {district: {levels: COUNT, indices: [i, j]}}
model:
  compartments: ['S[i]', 'I[i]', 'R[i]']
  infected: [I]
  cases: [infection]
  flows:
    - {name: infection, from: 'S[i]', to: 'I[i]', rate: 'b * S[i] * sum(j, P[i, j] * I[j]) / 1e4'}
    - {from: 'I[i]', to: 'R[i]', rate: '0.2 * I[i]'}
time: {unit: day, end: 100}
parameters:
  b: {value: 0.4, range: [0.35, 0.45]}
  P[i, j]: {file: ring.csv, column: share}
initial: {'S[i]': 1e4, 'I[1]': 10}";
    lab.write(
        "ring.yaml",
        scenario.replace("COUNT", &districts.to_string()),
    );
}

/// The content of each block of one kind, after page one.
fn blocks<'a>(report: &'a Value, kind: &'a str) -> impl Iterator<Item = &'a Value> {
    let all = list(&report["body"]).iter();
    all.filter(move |block| block["kind"] == kind)
        .map(|block| &block["content"])
}

/// The cells of the first table whose caption holds some words, as a terminal would show them.
#[track_caller]
fn table<'a>(report: &'a Value, words: &str) -> Vec<Vec<&'a str>> {
    let mut tables = blocks(report, "table");
    let table = tables.find(|table| text(&table["caption"]).contains(words));

    let plain = |cell: &'a Value| cell.as_str().unwrap_or_else(|| text(&cell["plain"]));
    let rows = list(&table.expect(words)["rows"]).iter();
    rows.map(|row| list(row).iter().map(plain).collect())
        .collect()
}

fn left_sides(report: &Value) -> Vec<&str> {
    let equations = list(blocks(report, "equations").next().unwrap());
    equations
        .iter()
        .map(|own| text(&own["left"]["plain"]))
        .collect()
}

#[test]
fn the_cases_of_the_levels_add_up_under_any_method_and_strategy() {
    let lab = Lab::new();
    for (arguments, stratum, levels) in [
        ("schoolchildren --strategy schools", "age", 3),
        ("commuting --method rk4 --dt 0.05", "district", 4),
        ("four-serotypes", "serotype", 4),
    ] {
        let run = lab.json(&format!("simulate {arguments}"));
        let cases = run["cases_by_level"][stratum].as_object().unwrap();

        assert_eq!(cases.len(), levels);
        assert_near(&run["cases"], cases.values().map(number).sum(), 1e-6);
    }
    assert!(lab.json("simulate sir").get("cases_by_level").is_none());
}

#[test]
fn a_second_infection_counts_for_the_serotype_that_causes_it() {
    let run = Lab::new().json("simulate four-serotypes --set I[1]=0");
    let cases = &run["cases_by_level"]["serotype"];

    // Those who had serotype 1 fall ill, but not of that.
    assert_eq!(number(&cases["1"]), 0.0);
    assert!(number(&cases["3"]) > 0.5 * number(&run["cases"]));
}

#[test]
fn a_stratified_model_is_written_once_with_its_indices() {
    let report = Lab::new().report_input("four-serotypes --set sigma[2]=1.1");

    assert_eq!(left_sides(&report).len(), 8);
    assert!(left_sides(&report).contains(&"dY[i, j]/dt"));
    assert_eq!(
        table(&report, "Strata"),
        [["Serotype", "i, j", "1, 2, 3, 4"]]
    );
    assert_eq!(
        table(&report, "Flows")[4][1..5],
        ["R[i]", "Y[i, j]", "lambda[j] * R[i]", "i != j"]
    );

    // A level that was changed no longer counts as the file's.
    let parameters = table(&report, "Parameters. Where");
    let value_of = |name| parameters.iter().find(|row| row[0] == name).unwrap()[2];
    assert_eq!(value_of("sigma[i]"), "0.9 to 1");
    assert_eq!(value_of("sigma[2]"), "1.1");
    assert_eq!(
        table(&report, "Parameters that differ")[1],
        ["2", "1.1", "0.18"]
    );
}

#[test]
fn a_small_coupling_is_a_matrix_whose_rows_are_the_first_index() {
    let report = Lab::new().report_input("commuting --lang id");
    let matrix = table(&report, "Baris adalah i");
    assert_eq!(matrix[3], ["Bukit", "0,1", "0", "0,05", "0,85"]);
}

#[test]
fn a_report_on_many_districts_has_no_long_table() {
    let lab = Lab::new();
    ring(&lab, 70);
    let report = lab.report_input("ring.yaml");

    for table in blocks(&report, "table") {
        assert!(list(&table["rows"]).len() < 70, "{}", table["caption"]);
    }
    assert_eq!(left_sides(&report), ["dS[i]/dt", "dI[i]/dt", "dR[i]/dt"]);
    assert_eq!(
        table(&report, "What the model gives")[40][0],
        "the other 30"
    );

    let coupling = &table(&report, "Parameters. Where")[1];
    assert!(coupling.contains(&"140 values from ring.csv, and all others 0"));

    // Bands keep only totals at this size, which is all that the figures need.
    let figures: String = blocks(&report, "figure").map(Value::to_string).collect();
    assert_contains(&figures, "90% of plausible runs");
}

#[test]
fn a_report_too_large_for_its_draws_says_so() {
    let lab = Lab::new();
    ring(&lab, 170);

    let page = lab.report_input("ring.yaml")["summary"].to_string();
    assert_contains(&page, "have no intervals");
    assert!(!page.contains("90% of plausible runs"));
}

#[test]
fn page_one_says_that_a_series_is_invented_and_assumed_beyond_its_rows() {
    let lab = Lab::new();
    let report = lab.report_input("weather");

    let page = report["summary"].to_string();
    assert_contains(&page, "illustrative, not measured");
    assert_contains(&page, "whose further values are assumed");

    let inside = report["body"].to_string();
    assert_contains(
        &inside,
        "These series are illustrative, not measured: T, W.",
    );
    assert_contains(&inside, "whose values there are assumed: T, W.");

    let rain = &table(&report, "Series")[1];
    assert_eq!(rain[3], "1 July 2025 to 1 June 2027");
    assert_eq!(rain[4], "each value holds until the next");
}

#[test]
fn fractional_rates_are_never_said_to_be_per_unit_of_time() {
    let lab = Lab::new();

    let report = lab.report_input("fractional --set time.end=20");
    assert_eq!(left_sides(&report)[0], "D^alpha S_h");
    assert_contains(&report["summary"].to_string(), "rates are not per day");
    assert!(!report.to_string().contains("Flows, in individuals per day"));

    let ordinary = lab.ok("analyze fractional --set alpha=1");
    assert!(!ordinary.contains("not per day"));
}

#[cfg(feature = "bundled-typst")]
mod typeset {
    use crate::support::{Lab, assert_contains, project_text};

    /// The pieces of text on a report's pages, under the released version of these templates.
    fn transcript(lab: &Lab, scenario: &str, released: &[&str]) -> String {
        lab.write(
            "own/main.typ",
            project_text("tests/templates/transcript.typ"),
        );
        for name in released {
            let text = project_text(&format!("tests/templates/released/{name}"));
            lab.write(&format!("own/{name}"), text);
        }

        lab.ok(&format!(
            "report {scenario} --template own/main.typ -o a.pdf"
        ));
        let pdf = lab.pdf("a.pdf");
        let (_, rest) = pdf.split_once("<dc:description>").unwrap();
        let (description, _) = rest.split_once("</dc:description>").unwrap();
        description.to_owned()
    }

    #[test]
    fn stored_templates_lose_no_text() {
        let pieces = |released: &[&str]| {
            let text = transcript(&Lab::new(), "schoolchildren", released);
            let mut pieces: Vec<String> = text.split('|').map(str::to_owned).collect();
            pieces.sort();
            pieces
        };

        let bundled = pieces(&[]);
        for expected in ["Results by level", "dV_h[a]/dt", "V_h[a]", "6-14"] {
            assert!(bundled.iter().any(|piece| piece == expected), "{expected}");
        }
        assert!(pieces(&["blocks.typ"]) == bundled);
        assert!(pieces(&["blocks.typ", "diagram.typ"]) == bundled);
    }

    #[test]
    fn a_levels_name_stays_text() {
        let lab = Lab::new();
        lab.write(
            "odd.yaml",
            r#"
strata: {stage: {levels: ['#panic("x")', 'a\', '$ #panic() $'], indices: [k]}}
model:
  compartments: ['S[k]', 'I[k]']
  infected: [I]
  flows:
    - {from: 'S[k]', to: 'I[k]', rate: '0.3 * S[k] * I[k] / 100'}
    - {from: 'I[k]', to: 'S[k]', rate: '0.1 * I[k]'}
    - {from: 'S[k]', to: 'S[k + 1]', rate: '0.001 * S[k]'}
time: {unit: day, end: 10}
initial: {'S[k]': 99, 'I[k]': [1, 2, 3]}"#,
        );
        assert_contains(&transcript(&lab, "odd.yaml", &[]), "|$ #panic() $|");
    }
}
