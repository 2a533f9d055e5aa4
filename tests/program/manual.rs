//! The docs, the schema and the help say what the program does.

use std::{collections::BTreeSet, fs};

use regex::Regex;
use serde_json::Value;

use crate::support::{Lab, Output, project_path, project_text};

/// Every kind of map in the format, with a `<mark>` where another key can go. A mark has the name
/// of the map's definition in the schema.
const EVERYTHING: &str = "{<>
  title: {<translations>en: a},
  time: {<time>unit: day, end: 1},
  strata: {g: {<stratum>levels: {<column>file: c.csv, column: v}}},
  series: {r: {<series>file: c.csv, column: v}},
  initial: {I: 1},
  model: {<model>
    compartments: [I],
    infected: [I],
    symbols: {a: {<symbol>unit: b}},
    flows: [{<flow>from: I, rate: a * I}]},
  parameters: {a: {<parameter>value: 1}},
  data: {<data>file: c.csv},
  fit: {<fit>parameters: [a]},
  strategies: {s: {<strategy>actions: [
    {<action>at: 1, move: {<move>from: I, fraction: 1}, add: {<add>to: I, amount: 1}}]}},
  control: {<control>vary: {a: [0, 1]}, minimise: I},
  published: [{<published>quantity: r0, value: 1}]}";

/// The program's JSON Schema, compiled by another tool.
struct Validator {
    schemas: boon::Schemas,
    index: boon::SchemaIndex,
}

impl Validator {
    fn new(schema: Value) -> Self {
        const ADDRESS: &str = "file:///schema.json";

        let mut compiler = boon::Compiler::new();
        compiler.add_resource(ADDRESS, schema).unwrap();

        let mut schemas = boon::Schemas::new();
        let index = compiler.compile(ADDRESS, &mut schemas).unwrap();
        Self { schemas, index }
    }

    fn validate(&self, yaml: &str) -> Result<(), String> {
        let document = serde_yaml::from_str(yaml).unwrap();
        self.schemas
            .validate(&document, self.index)
            .map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn the_schema_accepts_every_shipped_scenario_and_model() {
    let validator = Validator::new(Lab::new().json("schema"));

    // A model's file becomes a scenario under these lines.
    let as_model = "time: {unit: day, end: 1}\nmodel:\n";

    for (folder, head) in [
        ("scenarios", ""),
        ("tests/checks", ""),
        ("tests/language", ""),
        ("scenarios/models", as_model),
    ] {
        for entry in fs::read_dir(project_path(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_none_or(|own| own != "yaml") {
                continue;
            }

            let mut scenario = head.to_owned();
            for line in fs::read_to_string(&path).unwrap().lines() {
                scenario += &format!("  {line}\n");
            }
            assert_eq!(validator.validate(&scenario), Ok(()), "{path:?}");
        }
    }
}

#[test]
fn the_schema_and_the_manual_have_exactly_the_keys_that_the_loader_takes() {
    let lab = Lab::new();
    lab.write("c.csv", "t,v\n0,1\n1,2\n");
    let manual = project_text("docs/scenarios.md");
    let schema = lab.json("schema");
    let validator = Validator::new(schema.clone());

    let marks = Regex::new("<([a-z]*)>").unwrap();
    assert_eq!(
        validator.validate(&marks.replace_all(EVERYTHING, "")),
        Ok(())
    );

    for found in marks.captures_iter(EVERYTHING) {
        let (mark, [name]) = found.extract();

        // A stray key at the mark makes the loader list the keys that it takes there.
        let with_stray = EVERYTHING.replace(mark, "zzzzzz: 1, ");
        let scenario = marks.replace_all(&with_stray, "");
        assert!(validator.validate(&scenario).is_err(), "{name}");

        lab.write("a.yaml", scenario.as_bytes());
        let error = lab.refused("check a.yaml");
        let (_, choices) = error.split_once("the choices are ").unwrap();
        let taken: BTreeSet<&str> = choices.trim().split(", ").collect();

        let definition = if name.is_empty() {
            &schema
        } else {
            &schema["$defs"][name]
        };
        let described = definition["properties"].as_object().unwrap().keys();
        assert_eq!(taken, described.map(String::as_str).collect(), "{name}");

        for key in taken {
            let is_documented = manual.contains(&format!("`{key}`"));
            assert!(is_documented, "docs/scenarios.md lacks {key}");
        }
    }
}

/// The commands that the program's help lists under its questions.
fn commands_in(help: &str) -> Vec<&str> {
    let groups = help.split("\n\n").filter_map(|part| part.split_once("?\n"));
    groups
        .flat_map(|(_, listed)| listed.lines())
        .filter_map(|line| line.split_whitespace().next())
        .collect()
}

#[test]
fn help_is_in_indonesian_by_flag_variable_or_locale() {
    let lab = Lab::new();
    let help = lab.ok("--lang id --help");
    assert!(help.contains("Dapatkah dengue menyebar"), "{help}");
    assert_eq!(commands_in(&help), commands_in(&lab.ok("--help")));

    for (variable, value) in [("DENGUELAB_LANG", "id"), ("LANG", "id_ID.UTF-8")] {
        let asked = |line| Output::of(lab.command(line).env(variable, value)).ok();
        assert_eq!(asked("--help"), help);
        assert_eq!(asked("--help --lang=en"), lab.ok("--help"));
    }

    // clap's own words are not in the list of translations, so they are looked for here.
    let english =
        Regex::new(r"Usage|Options:|Commands:|Example|default|[Pp]ossible values").unwrap();
    for command in commands_in(&help) {
        for line in [format!("{command} -h"), format!("help {command}")] {
            let help = lab.ok(&format!("{line} --lang id"));
            assert!(!english.is_match(&help), "{help}");
        }
    }
    assert!(lab.ok("man --lang id").contains("Tulis laporan PDF"));
}

#[test]
fn short_help_leaves_out_the_flags_that_only_serve_another_case_file() {
    let lab = Lab::new();
    assert!(lab.ok("simulate -h").contains("--data"));
    assert!(!lab.ok("simulate -h").contains("--date-order"));
    assert!(lab.ok("simulate --help").contains("--date-order"));
    assert!(lab.ok("cases -h").contains("--date-order"));
}

#[test]
fn a_wrong_flag_is_refused_in_indonesian_too() {
    let lab = Lab::new();
    for (line, expected) in [
        ("simulate sir --metod rk4", "mungkin maksudnya --method?"),
        ("simulate sir --method zz", "tidak boleh bernilai \"zz\""),
        (
            "simulate sir --runs 2 --run 1",
            "tidak dapat dipakai bersama",
        ),
        ("simulate", "harus diberikan: <SCENARIO>"),
    ] {
        let error = lab.refused(&format!("{line} --lang id"));
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn every_command_and_flag_is_in_the_manual_the_man_page_and_the_completions() {
    let lab = Lab::new();
    let pages = ["commands", "dashboard", "cases", "reports", "cluster"];
    let manual = pages
        .map(|page| project_text(&format!("docs/{page}.md")))
        .concat();
    let man = lab.ok("man").replace("\\-", "-");
    let completions = lab.ok("completions bash");

    let help = lab.ok("--help");
    let commands = commands_in(&help);
    assert!(commands.contains(&"report"));

    let flags = Regex::new("--[a-z-]+").unwrap();
    for command in commands {
        let help = lab.ok(&format!("{command} --help"));
        assert!(help.contains("Example"), "{command}");
        assert!(manual.contains(&format!("`{command}")), "{command}");

        let flags = flags.find_iter(&help).map(|found| found.as_str());
        for flag in flags.filter(|flag| *flag != "--help") {
            assert!(manual.contains(flag), "the manual lacks {command} {flag}");
            assert!(man.contains(flag), "the man page lacks {command} {flag}");
            assert!(
                completions.contains(flag),
                "completions lack {command} {flag}"
            );
        }
    }
}

#[cfg(feature = "bundled-typst")]
#[test]
fn the_tutorials_commands_lead_to_both_kinds_of_pdf() {
    use std::{os::unix::fs::symlink, process::Command};

    use crate::support::BINARY;

    for (page, lang) in [("docs/tutorial.md", "en"), ("docs/tutorial-id.md", "id")] {
        let script: String = project_text(page)
            .split("```sh\n")
            .skip(1)
            .filter_map(|block| block.split("```").next())
            .collect();

        let lab = Lab::new();
        symlink(BINARY, lab.path("denguelab")).unwrap();

        let mut shell = Command::new("/bin/sh");
        shell
            .args(["-ec", &script])
            .current_dir(lab.folder())
            .env_clear()
            .env("PATH", format!("{}:/usr/bin:/bin", lab.folder().display()));
        Output::of(&mut shell).ok();

        lab.pdf(&format!("output/dbd-2026-{lang}.pdf"));
        lab.pdf(&format!("output/district-contoh-pelabuhan-{lang}.pdf"));
    }
}
