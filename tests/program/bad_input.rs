//! Bad input is refused with its place, its cause and a hint.

use std::fs;

use crate::support::{Lab, assert_contains, closed_sir, project_path};

/// Each file in tests/bad ends with the error that it must get, as comments that begin with `#>`.
#[test]
fn each_bad_file_gets_its_message() {
    let lab = Lab::new();

    for entry in fs::read_dir(project_path("tests/bad")).unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        let text = fs::read_to_string(entry.path()).unwrap();

        let expected: String = text
            .lines()
            .filter_map(|line| line.strip_prefix("#> "))
            .map(|line| format!("{line}\n"))
            .collect();
        assert!(expected.starts_with(&format!("{name}:")), "{name}");
        assert_contains(&expected, "hint: ");

        lab.write(&name, &text);
        assert_eq!(lab.refused(&format!("simulate {name}")), expected, "{name}");
    }
}

/// A few lines of YAML whose aliases stand for 9¹¹ items.
fn alias_bomb() -> String {
    let mut text = "a0: &a0 [lol]\n".to_owned();
    for level in 1..12 {
        let below = vec![format!("*a{}", level - 1); 9].join(", ");
        text += &format!("a{level}: &a{level} [{below}]\n");
    }
    text
}

#[test]
fn limits_are_named() {
    let lab = Lab::new();
    let sir = closed_sir();

    let long_comment = format!("{sir}#{}", "x".repeat(1 << 20));
    let deep_formula = format!("{}1{}", "(".repeat(5000), ")".repeat(5000));
    let deep_list = format!("title: {}{}", "[".repeat(5000), "]".repeat(5000));
    let names: Vec<String> = (0..10_001).map(|index| format!("X{index}")).collect();
    let compartments = format!("[{}]", names.join(", "));

    for (text, limit) in [
        (long_comment, "limit of 1 MB"),
        (alias_bomb(), "limit of 1 MB"),
        (sir.replace("0.3", &deep_formula), "limit of 64"),
        (deep_list, "limit of 64"),
        (sir.replace("[S, I, R]", &compartments), "limit is 10,000"),
        (sir.replace("step: 1", "step: 1e-6"), "limit is 10,000,000"),
    ] {
        lab.write("big.yaml", text);
        assert_contains(&lab.refused("analyze big.yaml"), limit);
    }
}

#[test]
fn errors_come_in_indonesian_too() {
    let error = Lab::new().refused("analyze sir --set gama=1 --lang id");
    assert_contains(&error, "parameter gama tidak dikenal");
}
