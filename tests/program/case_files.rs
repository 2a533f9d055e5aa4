//! The invented files in `tests/case-files`, each of which shows one kind of trouble.

use serde_json::Value;

use crate::support::{
    Lab, agrees, assert_contains, list, pick, project_path, project_text, quoted, says, text,
};

#[test]
fn each_file_gives_its_known_answer() {
    let lab = Lab::new();
    let cases: Value =
        serde_json::from_str(&project_text("tests/case-files/expected.json")).unwrap();

    for case in list(&cases) {
        let name = text(&case["name"]);
        let flags = case["flags"].as_str().unwrap_or_default();
        let file = project_path("tests/case-files").join(text(&case["file"]));
        let command = format!("cases {} {flags}", quoted(file));

        if let Some(pattern) = case.get("refuses") {
            assert!(says(&lab.refused(&command), pattern), "{name}");
            continue;
        }

        let result = lab.json(&command);
        for (path, expected) in case["json"].as_object().unwrap() {
            let found = pick(&result, path);
            assert!(
                agrees(&found, expected),
                "{name}: {path} is {found}, not {expected}"
            );
        }
        if let Some(pattern) = case.get("warns") {
            assert!(says(&result["warnings"].to_string(), pattern), "{name}");
        }
    }
}

#[test]
fn a_register_gives_ages_and_sexes_to_the_command_and_to_the_report() {
    let lab = Lab::new();
    let mut register = "Nama,NIK,Tgl Sakit,Desa,Umur,JK,Kondisi\n".to_owned();
    for number in 0..56 {
        let day = format!("2024-{:02}-{:02}", 2 + number / 28, 1 + number % 28);
        let (age, sex) = [(3, "L"), (9, "P"), (30, "P"), (30, "P")][number % 4];
        let place = ["Maju", "Jaya", ""][number % 3];
        register +=
            &format!("Zq {number},35090000000000{number:02},{day},{place},{age},{sex},Sembuh\n");
    }
    lab.write("pasien.csv", register);

    let found = lab.json("cases pasien.csv");
    assert_eq!(found["line_list"], true);
    assert_eq!(pick(&found, "by_age.name=15-44.total"), 28);
    assert_eq!(pick(&found, "by_sex.name=male.total"), 14);
    assert_eq!(
        pick(
            &lab.json("alerts pasien.csv"),
            "by_region.name=(unknown).status"
        ),
        "unjudged"
    );

    for (language, heading) in [
        ("en", "Patients by age group"),
        ("id", "Pasien menurut kelompok umur"),
    ] {
        let shown = lab.ok(&format!("cases pasien.csv --lang {language}"));
        let report = lab
            .report_input(&format!("pasien.csv --lang {language}"))
            .to_string();
        for output in [shown, report] {
            assert_contains(&output, heading);
            assert!(!output.contains("Zq") && !output.contains("350900000"));
        }
    }
}

#[test]
fn a_scenario_takes_the_reading_flags_as_keys() {
    let lab = Lab::new();
    lab.write(
        "a.csv",
        "month,cases\n2024-01,4\n2024-02,9\n2024-03,12\n2024-04,20\n",
    );
    lab.write(
        "a.yaml",
        "model: sir\ntime: {unit: day, start: 2024-01-01, end: 150}\n\
         parameters: {beta: 0.2, gamma: 0.1}\ninitial: {S: 1000, I: 1}\n\
         data: {file: a.csv, cumulative: true, line_list: false, until: 2024-03-31}\n",
    );
    assert_contains(&lab.report_input("a.yaml").to_string(), "12 were reported");
}
