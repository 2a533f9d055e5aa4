//! Page one, as the head of a health office reads it.

use serde_json::{Value, json};

use crate::support::{Lab, assert_contains, list, text};

/// Four years of 20 cases a month among 50,000 people, and then a March with 200.
fn lab() -> Lab {
    let mut counts = "month,region,cases,deaths,population\n".to_owned();
    for at in 0..51 {
        let (cases, deaths) = if at == 50 { (200, 6) } else { (20, 0) };
        let month = format!("{}-{:02}", 2020 + at / 12, at % 12 + 1);
        counts += &format!("{month},KOTA BARU,{cases},{deaths},50000\n");
    }

    let lab = Lab::new();
    lab.write("some_file.csv", counts);
    lab
}

fn blocks<'a>(report: &'a Value, kind: &str) -> Vec<&'a Value> {
    let own = list(&report["summary"])
        .iter()
        .filter(|own| own["kind"] == kind);
    own.map(|own| &own["content"]).collect()
}

#[test]
fn the_year_so_far_stands_beside_last_years_and_the_targets() {
    let report = lab().report_input("some_file.csv --brief");
    assert_eq!(report["title"], "Dengue in Kota Baru, March 2024");
    assert!(!report["summary"].to_string().contains("some_file"));

    let rows = list(&blocks(&report, "table")[0]["rows"]);
    assert_eq!(
        rows[0],
        json!(["January 2024 to March 2024", "240", "6", "480.0", "2.5%"])
    );
    assert_eq!(rows[1][1], "60");
    assert_eq!(rows[2][3], "under 49");
}

#[test]
fn the_steps_come_from_the_rules_and_old_rules_get_the_usual_ones() {
    let lab = lab();
    let rules = "rules: {high: {test: above_channel, level: act}}\n";
    lab.write("old.yaml", rules);
    lab.write(
        "own.yaml",
        format!("{rules}steps: {{act: [Call the clinic.]}}"),
    );

    let page = |flags: &str| {
        lab.report_input(&format!("some_file.csv --brief {flags}"))["summary"].to_string()
    };
    assert_contains(&page("--rules old.yaml"), "PSN 3M Plus");

    let own = page("--rules own.yaml");
    assert_contains(&own, "Call the clinic.");
    assert_contains(&own, "not regulation");
    assert!(!own.contains("PSN"));
}

#[test]
fn data_are_called_old_only_when_they_are() {
    let lab = lab();
    for (date, is_old) in [("2024-05-20", false), ("2025-01-10", true)] {
        let report = lab.report_input(&format!("some_file.csv --brief --report-date {date}"));
        assert_eq!(
            report["summary"].to_string().contains("data are old"),
            is_old
        );
    }
}

#[test]
fn each_region_gets_a_page_and_a_title_can_be_given() {
    let lab = Lab::new();
    lab.write(
        "dbd.csv",
        "month,region,cases\n2024-01,Utara,3\n2024-01,../Selatan,4\n",
    );

    let written = lab.json("report dbd.csv --each-region -o pages");
    assert_eq!(
        written["reports"],
        json!(["pages/dbd-en-utara.pdf", "pages/dbd-en-selatan.pdf"])
    );
    assert_contains(&lab.refused("report sir --each-region"), "--each-region");
    assert_eq!(lab.report_input("dbd.csv --title Garut")["title"], "Garut");
}

#[test]
fn a_scenarios_page_has_one_finding_and_no_working_words() {
    for name in ["cape-verde", "jember"] {
        let report = Lab::new().report_input(name);
        assert_eq!(blocks(&report, "finding").len(), 1);
        assert_eq!(
            blocks(&report, "heading"),
            ["What to do", "How sure this is"]
        );
        assert!(list(blocks(&report, "bullets")[0]).len() <= 3);

        let keys = blocks(&report, "keys").into_iter().flat_map(list);
        let numbers = keys.filter(|own| {
            ["R0", "per person", "reproduction"]
                .iter()
                .any(|word| text(&own["label"]).contains(word))
        });
        assert!(numbers.count() <= 1);

        let paragraphs = json!(blocks(&report, "paragraph")).to_string();
        for word in ["draws", "frozen", "_"] {
            assert!(!paragraphs.contains(word), "{word} in {paragraphs}");
        }
    }
}
