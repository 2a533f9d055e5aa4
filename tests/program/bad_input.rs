//! Each file in tests/bad ends with the error that it must get, as comments that begin with `#>`.

use super::*;

#[test]
fn each_bad_file_gets_its_message() {
    let lab = Lab::new();
    for entry in fs::read_dir(fixture("bad")).unwrap().flatten() {
        let (name, text) = (
            entry.file_name().into_string().unwrap(),
            fs::read_to_string(entry.path()).unwrap(),
        );
        let expected: String = text
            .lines()
            .filter_map(|line| line.strip_prefix("#> "))
            .map(|line| format!("{line}\n"))
            .collect();
        assert_eq!(
            lab.write(&name, &text).refused(&["simulate", &name]),
            expected,
            "{name}"
        );
        assert!(
            expected.starts_with(&format!("{name}:")) && expected.contains("hint: "),
            "{name}"
        );
    }
}

#[test]
fn limits_are_named() {
    let (lab, sir) = (
        Lab::new(),
        fs::read_to_string(fixture("checks/closed-sir.yaml")).unwrap(),
    );
    let bomb: String = (1..12)
        .map(|level| {
            format!(
                "a{level}: &a{level} [{}]\n",
                vec![format!("*a{}", level - 1); 9].join(", ")
            )
        })
        .collect();
    let compartments: Vec<String> = (0..501).map(|index| format!("X{index}")).collect();
    let files = [
        (format!("{sir}#{}", "x".repeat(1 << 20)), "limit of 1 MB"),
        (format!("a0: &a0 [lol]\n{bomb}"), "limit of 1 MB"),
        (
            sir.replace("0.3", &format!("{}1{}", "(".repeat(5000), ")".repeat(5000))),
            "limit of 64",
        ),
        (
            format!("title: {}{}", "[".repeat(5000), "]".repeat(5000)),
            "limit of 64",
        ),
        (
            sir.replace("[S, I, R]", &format!("[{}]", compartments.join(", "))),
            "limit is 500",
        ),
        (sir.replace("step: 1", "step: 1e-6"), "limit is 10,000,000"),
    ];
    for (text, limit) in files {
        let error = lab
            .write("big.yaml", text)
            .refused(&["analyze", "big.yaml"]);
        assert!(error.contains(limit), "{error}");
    }
}

#[test]
fn errors_come_in_indonesian_too() {
    assert!(
        Lab::new()
            .refused(&["analyze", "sir", "--set", "gama=1", "--lang", "id"])
            .contains("parameter gama tidak dikenal")
    );
}
