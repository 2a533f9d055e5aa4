//! The long work that can be sent to Slurm, as command lines.

use std::path::Path;

use crate::{
    base::{
        files::Origin,
        text::{Locale, say},
    },
    cases::is_case_file,
    scenario,
    tui::{
        export::Export,
        menu::{Choice, Item, Menu},
    },
};

/// One kind of work.
struct Work {
    /// The catalogue's key for its name.
    name: &'static str,
    command: &'static str,
    /// The flags that the user starts from.
    flags: &'static str,
}

const REPORT: Work = Work {
    name: "tui.jobs.report",
    command: "report",
    flags: "",
};
const RUNS: Work = Work {
    name: "tui.jobs.runs",
    command: "simulate",
    flags: "--runs 10000",
};
const SWEEP: Work = Work {
    name: "tui.jobs.sweep",
    command: "sweep",
    flags: "--draws 100000",
};

/// The work on a file with the user's changes or flags. `None` if no command line can name it.
pub fn menu(export: &Export, locale: Locale) -> Option<Menu> {
    let input = input(export)?;
    let kinds: &[Work] = if is_case_file(&export.file) {
        &[REPORT]
    } else {
        &[RUNS, SWEEP, REPORT]
    };

    let mut items = Vec::new();
    for work in kinds {
        let mut words = vec![work.command.to_owned(), "--slurm".to_owned()];
        words.extend_from_slice(&input);

        let choice = Choice::Send {
            words,
            flags: work.flags,
        };
        items.push(Item::new(locale.word(work.name), work.command, choice));
    }
    Some(Menu::new(
        say!(locale, "tui.jobs.which", name = export.file.stem()),
        items,
    ))
}

/// The words that name the file, and all that the user has changed about it.
fn input(export: &Export) -> Option<Vec<String>> {
    let mut words = vec![argument(&export.file)?, format!("--seed={}", export.seed)];

    for change in &export.changes.overrides {
        words.push(format!("--set={}={}", change.name, change.value));
    }
    if let Some(strategy) = &export.changes.strategy {
        words.push(format!("--strategy={strategy}"));
    }
    for (flag, value) in export.options.flags() {
        words.push(value.map_or(flag.to_owned(), |value| format!("{flag}={value}")));
    }
    Some(words)
}

fn argument(file: &Origin) -> Option<String> {
    match file {
        Origin::Disk(path) => {
            // A name that starts with a hyphen would be taken for a flag.
            let path = path.to_str()?;
            Some(if path.starts_with('-') {
                format!("./{path}")
            } else {
                path.to_owned()
            })
        }
        Origin::Bundled(_) if is_case_file(file) => Some(file.to_string()),

        // A scenario of the user's own goes before the bundled one of the same name.
        Origin::Bundled(_) => {
            let name = file.stem();
            (scenario::find(Path::new(&name)).ok()? == *file).then_some(name)
        }
    }
}
