//! `-o` writes what its extension says.

use std::{fs, os::unix::fs::symlink};

use calamine::{Data, Range, Reader, Xlsx, open_workbook};

use crate::support::Lab;

/// A quick use of each command that has both a table and a figure.
const COMMANDS: [&str; 15] = [
    "simulate sir",
    "simulate village --runs 20",
    "sweep cape-verde --vary B=0.2:1:3",
    "analyze sir-births",
    "outbreak village --runs 50",
    "compare cape-verde --draws 5",
    "sensitivity cape-verde --samples 0",
    "bifurcation sir-births --vary beta=0.01:1:9",
    "bifurcation sir --vary beta=0.1:1:3 --vary gamma=0.1:1:3",
    "control cape-verde",
    "cases jember",
    "estimate jember",
    "alerts jember",
    "forecast jember --replay 12",
    "interpolate jember --at 36.5",
];

/// The sheets of a workbook, none of which may hold a formula.
fn sheets(lab: &Lab, name: &str) -> Vec<Range<Data>> {
    let mut workbook: Xlsx<_> = open_workbook(lab.path(name)).unwrap();
    for sheet in workbook.sheet_names() {
        assert!(workbook.worksheet_formula(&sheet).unwrap().is_empty());
    }
    workbook
        .worksheets()
        .into_iter()
        .map(|(_, cells)| cells)
        .collect()
}

/// Every number and date of a workbook.
fn values(lab: &Lab, name: &str) -> Vec<Data> {
    let is_value = |cell: &Data| matches!(cell, Data::Float(_) | Data::DateTime(_));
    let sheets = sheets(lab, name);
    let cells = sheets.iter().flat_map(Range::used_cells);
    cells
        .map(|(_, _, cell)| cell.clone())
        .filter(is_value)
        .collect()
}

#[test]
fn every_workbook_has_the_same_numbers_in_both_languages() {
    let lab = Lab::new();
    for command in COMMANDS.into_iter().chain(["list"]) {
        lab.ok(&format!("{command} -o en.xlsx"));
        lab.ok(&format!("{command} -o id.xlsx --lang id"));

        let english = values(&lab, "en.xlsx");
        assert!(!english.is_empty(), "{command}");
        assert_eq!(english, values(&lab, "id.xlsx"), "{command}");
    }
}

#[test]
fn every_command_draws_its_figure_and_writes_the_json_that_it_prints() {
    let lab = Lab::new();
    for command in COMMANDS {
        lab.ok(&format!("{command} -o a.svg"));
        let svg = lab.read("a.svg");
        let picture = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            picture
                .descendants()
                .any(|node| node.has_tag_name("polyline")),
            "{command}"
        );

        lab.ok(&format!("{command} -o a.json"));
        assert_eq!(
            lab.read("a.json"),
            lab.ok(&format!("{command} --json")),
            "{command}"
        );
    }
}

#[test]
fn a_workbook_has_the_digits_of_the_json() {
    let lab = Lab::new();
    let estimate = lab.json("estimate jember -o a.xlsx --lang id");
    let latest = estimate["rt"].as_array().unwrap().last().unwrap();

    let written = values(&lab, "a.xlsx");
    for number in [
        &latest["mean"],
        &latest["plausible"][0],
        &latest["plausible"][1],
    ] {
        assert!(
            written.contains(&Data::Float(number.as_f64().unwrap())),
            "{number}"
        );
    }

    for (command, key) in [("analyze jember", "r0"), ("cases jember", "total")] {
        let json = lab.json(&format!("{command} -o a.xlsx --lang id"));
        let number = Data::Float(json[key].as_f64().unwrap());
        assert!(values(&lab, "a.xlsx").contains(&number), "{command}");
    }

    lab.ok("simulate sir -o run.xlsx");
    let csv = lab.ok("simulate sir");
    let cells = csv.lines().skip(1).flat_map(|line| line.split(','));
    let printed: Vec<Data> = cells
        .map(|cell| Data::Float(cell.parse().unwrap()))
        .collect();
    assert_eq!(values(&lab, "run.xlsx"), printed);
}

#[test]
fn a_name_that_looks_like_a_formula_stays_text() {
    let lab = Lab::new();
    let mut counts = "region,month,cases\n".to_owned();
    for month in 1..=6 {
        counts += &format!("=1+1,2020-0{month},{month}\nBima,2020-0{month},7\n");
    }
    lab.write("in.csv", counts);

    for command in ["cases", "alerts"] {
        lab.ok(&format!("{command} in.csv -o out.csv"));
        assert!(lab.read("out.csv").contains("\n'=1+1,"), "{command}");

        lab.ok(&format!("{command} in.csv -o out.xlsx"));
        let name = Data::String("=1+1".into());
        let sheets = sheets(&lab, "out.xlsx");
        assert!(
            sheets[0].used_cells().any(|(_, _, cell)| *cell == name),
            "{command}"
        );
    }
}

#[cfg(feature = "bundled-typst")]
#[test]
fn pictures_and_pages_are_what_their_names_say() {
    let lab = Lab::new();
    lab.ok("forecast jember --replay 12 -o a.PNG");
    assert!(fs::read(lab.path("a.PNG")).unwrap().starts_with(b"\x89PNG"));

    lab.ok("simulate sir --set beta=0.4 -o a.pdf");
    assert!(lab.pdf("a.pdf").contains("beta=0.4"));
}

#[test]
fn an_extension_that_does_not_fit_is_refused_and_any_other_gets_what_is_printed() {
    let lab = Lab::new();
    for line in [
        "list -o a.png",
        "forecast jember --format hubverse -o a.pdf",
        "simulate jember-chain --method forward --distribution -o a.svg",
        "sweep cape-verde --draws 2000000 -o a.xlsx",
    ] {
        assert!(lab.refused(line).contains(".csv"), "{line}");
    }
    assert!(lab.refused("report sir -o a.xlsx").contains(".pdf"));
    assert_eq!(fs::read_dir(lab.folder()).unwrap().count(), 0);

    for command in ["simulate sir", "alerts jember", "alerts jember --json"] {
        assert_eq!(lab.ok(&format!("{command} -o a.txt")), "");
        assert_eq!(lab.read("a.txt"), lab.ok(command));
    }
}

#[test]
fn no_input_is_written_over_by_any_of_its_names() {
    let lab = Lab::new();
    let counts = lab.ok("cases jember --csv");
    lab.write("in.csv", &counts);
    symlink("in.csv", lab.path("link.csv")).unwrap();
    lab.ok("new town.yaml --from jember --data in.csv");

    for line in [
        "cases in.csv -o in.csv",
        "cases in.csv --csv -o ./in.csv",
        "alerts in.csv -o link.csv",
        "simulate town.yaml -o in.csv",
        "simulate town.yaml -o town.yaml",
    ] {
        assert!(lab.refused(line).contains("one of the inputs"), "{line}");
    }
    assert_eq!(lab.read("in.csv"), counts);
}

#[test]
fn fit_saves_a_scenario_under_any_name_but_those_of_tables_and_figures() {
    let lab = Lab::new();
    let fit = "fit bima-fitted --starts 1 --noise observation";

    lab.ok(&format!("{fit} -o mine"));
    lab.ok("check mine.yaml");
    lab.refused(&format!("{fit} --output mine.yaml"));

    lab.ok(&format!("{fit} -o fit.xlsx --save other.yaml"));
    assert!(!values(&lab, "fit.xlsx").is_empty());
    assert!(lab.path("other.yaml").exists());
}

#[test]
fn a_job_is_collected_as_any_kind_of_file() {
    let lab = Lab::new();
    let sweep = "sweep cape-verde --draws 6";
    lab.ok(&format!("{sweep} -o direct.xlsx"));

    for (job, name) in [("a", "job.xlsx"), ("b", "job.json")] {
        lab.ok(&format!("{sweep} --job {job} --tasks 2 -o {name}"));
        fs::remove_file(lab.path(name)).unwrap();
        lab.ok(&format!("jobs collect {job}"));

        lab.ok(&format!("jobs collect {job} -o other.csv"));
        assert_eq!(lab.read("other.csv"), lab.ok(sweep));
        lab.ok(&format!("jobs collect {job} -o other.json"));
        assert_eq!(lab.read("other.json"), lab.ok(&format!("{sweep} --json")));
    }
    assert_eq!(values(&lab, "job.xlsx"), values(&lab, "direct.xlsx"));
    assert_eq!(lab.read("job.json"), lab.read("other.json"));
}
