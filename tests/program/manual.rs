//! The docs, the schema and the help say what the program does.

use std::collections::BTreeSet;

use super::*;

/// Every kind of map in the format, with a mark where another key can go.
const EVERYTHING: &str = "{<>title: {<translations>en: a}, time: {<time>unit: day, end: 1}, initial: {I: 1},
  model: {<model>compartments: [I], infected: [I], symbols: {a: {<symbol>unit: b}}, flows: [{<flow>from: I, rate: a * I}]},
  parameters: {a: {<parameter>value: 1}}, data: {<data>file: c.csv}, fit: {<fit>parameters: [a]},
  strategies: {s: {<strategy>actions: [{<action>at: 1, move: {<move>from: I, fraction: 1}}]}},
  control: {<control>vary: {a: [0, 1]}, minimise: I}, published: [{<published>quantity: r0, value: 1}]}";

fn project_file(name: &str) -> String {
    fs::read_to_string(fixture(&format!("../{name}"))).unwrap()
}

fn validator(schema: Value) -> impl Fn(&str) -> Result<(), String> {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler
        .add_resource("file:///schema.json", schema)
        .unwrap();
    let index = compiler
        .compile("file:///schema.json", &mut schemas)
        .unwrap();
    move |yaml| {
        schemas
            .validate(&serde_yaml::from_str(yaml).unwrap(), index)
            .map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn the_schema_accepts_every_shipped_scenario_and_model() {
    let validate = validator(Lab::new().json(&["schema"]));
    for (folder, wrapping) in [
        ("../scenarios", ""),
        ("checks", ""),
        ("../scenarios/models", "time: {unit: day, end: 1}\nmodel:\n"),
    ] {
        for path in fs::read_dir(fixture(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
        {
            let indented: String = fs::read_to_string(&path)
                .unwrap()
                .lines()
                .map(|line| format!("  {line}\n"))
                .collect();
            assert_eq!(
                validate(&(wrapping.to_owned() + &indented)),
                Ok(()),
                "{path:?}"
            );
        }
    }
}

#[test]
fn the_schema_and_the_manual_have_exactly_the_keys_that_the_loader_takes() {
    let (lab, marks, manual) = (
        Lab::new(),
        regex::Regex::new("<([a-z]*)>").unwrap(),
        project_file("docs/scenarios.md"),
    );
    let schema = lab.json(&["schema"]);
    let validate = validator(schema.clone());
    assert_eq!(validate(&marks.replace_all(EVERYTHING, "")), Ok(()));
    for (mark, [name]) in marks.captures_iter(EVERYTHING).map(|found| found.extract()) {
        let scenario = marks
            .replace_all(&EVERYTHING.replace(mark, "zzzzzz: 1, "), "")
            .into_owned();
        let error = lab.write("a.yaml", &scenario).refused(&["check", "a.yaml"]);
        let taken: BTreeSet<&str> = error
            .split_once("the choices are ")
            .unwrap()
            .1
            .trim()
            .split(", ")
            .collect();
        let described = if name.is_empty() {
            &schema
        } else {
            &schema["$defs"][name]
        };
        assert_eq!(
            taken,
            described["properties"]
                .as_object()
                .unwrap()
                .keys()
                .map(String::as_str)
                .collect(),
            "{name}"
        );
        assert!(validate(&scenario).is_err(), "{name}");
        taken.iter().for_each(|key| {
            assert!(
                manual.contains(&format!("`{key}`")),
                "docs/scenarios.md lacks {key}"
            )
        });
    }
}

#[test]
fn every_command_and_flag_is_in_the_manual_the_man_page_and_the_completions() {
    let (lab, manual) = (
        Lab::new(),
        ["commands", "cases", "reports", "cluster"]
            .map(|page| project_file(&format!("docs/{page}.md")))
            .concat(),
    );
    let (help, man, completions) = (
        lab.ok(&["--help"]),
        lab.ok(&["man"]).replace("\\-", "-"),
        lab.ok(&["completions", "bash"]),
    );
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.contains(&"report"));
    let flags = regex::Regex::new("--[a-z-]+").unwrap();
    for command in commands {
        let help = lab.ok(&[command, "--help"]);
        assert!(
            help.contains("Example") && manual.contains(&format!("`{command}")),
            "{command}"
        );
        for flag in flags
            .find_iter(&help)
            .map(|found| found.as_str())
            .filter(|flag| *flag != "--help")
        {
            assert!(
                manual.contains(flag) && man.contains(flag) && completions.contains(flag),
                "{command} {flag}"
            );
        }
    }
}

#[cfg(feature = "bundled-typst")]
#[test]
fn the_tutorials_commands_lead_to_both_kinds_of_pdf() {
    for (page, lang) in [("docs/tutorial.md", "en"), ("docs/tutorial-id.md", "id")] {
        let (lab, page) = (Lab::new(), project_file(page));
        std::os::unix::fs::symlink(BINARY, lab.path("denguelab")).unwrap();
        let script: String = page
            .split("```sh\n")
            .skip(1)
            .filter_map(|block| block.split("```").next())
            .collect();
        let mut shell = Command::new("/bin/sh");
        shell
            .args(["-ec", &script])
            .current_dir(lab.0.path())
            .env_clear()
            .env("PATH", format!("{}:/usr/bin:/bin", lab.0.path().display()));
        let output = shell.output().unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        lab.pdf(&format!("output/dbd-2026-{lang}.pdf"));
        lab.pdf(&format!("output/kota-{lang}.pdf"));
    }
}

#[test]
fn imports_point_down_the_layers_of_the_architecture() {
    let page = project_file("docs/architecture.md");
    let layers: Vec<Vec<&str>> = page
        .lines()
        .filter_map(|line| {
            Some(
                line.strip_prefix("| `")?
                    .split(" |")
                    .next()?
                    .split('`')
                    .step_by(2)
                    .collect(),
            )
        })
        .collect();
    let depth = |module: &str| layers.iter().position(|layer| layer.contains(&module));
    // `crate::name`, and each line of a `use crate::{` block.
    let (paths, blocks) = (
        regex::Regex::new(r"crate::(\w+)").unwrap(),
        regex::Regex::new(r"(?ms)^use crate::\{(.*?)\};$").unwrap(),
    );
    let heads = regex::Regex::new(r"(?m)(?:^ {0,4}|, )(\w+)::").unwrap();
    let mut pending = vec![PathBuf::from(fixture("../src"))];
    while let Some(path) = pending.pop() {
        pending.extend(
            fs::read_dir(&path)
                .into_iter()
                .flatten()
                .map(|entry| entry.unwrap().path()),
        );
        let module = path
            .strip_prefix(fixture("../src"))
            .unwrap()
            .with_extension("");
        let (Some(own), Ok(source)) = (
            module.iter().next().and_then(|name| depth(name.to_str()?)),
            fs::read_to_string(&path),
        ) else {
            continue;
        };
        let source = source
            .split("#[cfg(test)]")
            .next()
            .filter(|_| !path.ends_with("tests.rs"))
            .unwrap_or_default();
        let grouped = blocks
            .captures_iter(source)
            .flat_map(|block| heads.captures_iter(block.get(1).unwrap().as_str()));
        for (_, [used]) in paths
            .captures_iter(source)
            .chain(grouped)
            .map(|found| found.extract())
        {
            assert!(
                depth(used).is_none_or(|depth| depth >= own),
                "{path:?} uses {used}"
            );
        }
    }
}
