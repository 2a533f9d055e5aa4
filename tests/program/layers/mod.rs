//! The code keeps to the layers and the rules of docs/architecture.md.

mod source;
mod tree;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use source::Segments;
use tree::{Target, Tree};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// The crates that only one module may know, each with that module.
const OWNERS: [(&str, &str); 9] = [
    ("clap", "cli"),
    ("clap_complete", "cli"),
    ("clap_mangen", "cli"),
    ("ratatui", "tui"),
    ("plotters", "report"),
    ("typst", "report"),
    ("typst_layout", "report"),
    ("typst_pdf", "report"),
    ("serde_yaml", "base::yaml"),
];

/// The layers that compute, and those that only ask for a result or show it.
const ENGINES: [&str; 3] = ["analysis", "surveillance", "simulate"];
const ABOVE_STUDY: [&str; 6] = ["cli", "library", "tui", "cluster", "report", "view"];

/// The files that each file takes items from.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// One path in one module, followed to its end.
struct Dependency {
    from: Segments,
    to: Target,
    is_called: bool,
}

fn tree() -> Tree {
    Tree::read(&Path::new(PROJECT).join("src"))
}

fn dependencies() -> Vec<Dependency> {
    let tree = tree();
    let mut found = Vec::new();

    for (module, source) in &tree.0 {
        for mention in &source.mentions {
            let is_local = mention.path.len() == 1 && !source.names.contains_key(&mention.path[0]);
            if is_local {
                continue;
            }

            found.push(Dependency {
                from: module.clone(),
                to: tree.resolve(module, &mention.path),
                is_called: mention.is_called,
            });
        }
    }
    found
}

/// The module directly under the crate's root. The root itself is `lib`.
fn top(module: &[String]) -> &str {
    module.first().map_or("lib", String::as_str)
}

/// Each top module's row in the architecture's table, counted from the top.
fn depths() -> BTreeMap<String, usize> {
    let page = fs::read_to_string(Path::new(PROJECT).join("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `"));

    let mut depths = BTreeMap::new();
    for (depth, row) in rows.enumerate() {
        let first_cell = row.split(" |").next().unwrap();
        for module in first_cell.split('`').step_by(2) {
            depths.insert(module.to_owned(), depth);
        }
    }
    depths
}

#[track_caller]
fn assert_none(breaches: BTreeSet<String>) {
    assert!(breaches.is_empty(), "{breaches:#?}");
}

#[test]
fn imports_point_down_the_layers() {
    let depths = depths();
    let mut breaches = BTreeSet::new();

    for Dependency { from, to, .. } in dependencies() {
        let (Target::Item { module, .. } | Target::Module(module)) = to else {
            continue;
        };

        let own = top(&from);
        let used = top(&module);
        let is_downward = match (depths.get(own), depths.get(used)) {
            (Some(own), Some(used)) => own < used,
            _ => false,
        };
        if own != used && !is_downward {
            breaches.insert(format!("{} uses {used}", from.join("::")));
        }
    }
    assert_none(breaches);
}

#[test]
fn each_crate_of_the_stack_is_known_to_one_module() {
    let mut breaches = BTreeSet::new();
    let mut seen = BTreeSet::new();

    for Dependency { from, to, .. } in dependencies() {
        let Target::Outside(name) = to else {
            continue;
        };

        let user = from.join("::");
        if let Some((_, owner)) = OWNERS.iter().find(|(known, _)| *known == name) {
            if !user.starts_with(owner) {
                breaches.insert(format!("{user} uses {name}"));
            }
            seen.insert(name);
        }
    }

    assert_none(breaches);
    assert_eq!(seen.len(), OWNERS.len(), "only {seen:?} were found");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut imports = Imports::new();
    for Dependency { from, to, .. } in dependencies() {
        if let Target::Item { module, .. } = to
            && module != from
        {
            imports
                .entry(from.join("::"))
                .or_default()
                .insert(module.join("::"));
        }
    }

    let mut breaches = BTreeSet::new();
    for (file, used) in &imports {
        for other in used {
            if leads_to(&imports, other, file) {
                breaches.insert(format!("{file} uses {other}, which leads back to it"));
            }
        }
    }
    assert_none(breaches);
}

/// Whether following imports from `start` ever reaches `goal`.
fn leads_to(imports: &Imports, start: &str, goal: &str) -> bool {
    let mut visited = BTreeSet::new();
    let mut pending = vec![start];

    while let Some(file) = pending.pop() {
        if visited.insert(file)
            && let Some(used) = imports.get(file)
        {
            pending.extend(used.iter().map(String::as_str));
        }
    }
    visited.contains(goal)
}

/// The layers above `study` may name the engines' types, but call none of their functions. A view
/// may not even ask `study`: it is handed its result.
#[test]
fn only_study_asks_for_computation() {
    let mut breaches = BTreeSet::new();

    for Dependency {
        from,
        to,
        is_called,
    } in dependencies()
    {
        let Target::Item { module, item } = to else {
            continue;
        };

        // A name with a capital is a struct or a variant, which only holds what it is given.
        let is_function = item.last().unwrap().starts_with(char::is_lowercase);
        let is_forbidden = match (top(&from), top(&module)) {
            ("view" | "report", "study") => true,
            (own, used) => ABOVE_STUDY.contains(&own) && ENGINES.contains(&used),
        };
        if is_called && is_function && is_forbidden {
            breaches.insert(format!("{} calls {}", from.join("::"), item.join("::")));
        }
    }
    assert_none(breaches);
}

#[test]
fn json_comes_from_structs() {
    let mut breaches = BTreeSet::new();
    for (module, source) in tree().0 {
        if source.macros.iter().any(|name| name == "json") {
            breaches.insert(format!("{} uses json!", module.join("::")));
        }
    }
    assert_none(breaches);
}
