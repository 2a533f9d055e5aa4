//! Outbreak rules, which are data that users can edit.

use std::path::Path;

use serde::Serialize;

use crate::{
    base::{
        diagnostic::{Result, suggest},
        files::Origin,
        text::{Label, excerpt, msg},
        yaml::{self, Entry, Node, Source},
    },
    expr::TimeUnit,
    model::FormulaReader,
};

const FILE: &str = "rules/klb.yaml";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    AboveChannel,
    AfterNone {
        days: f64,
    },
    Rising {
        periods: usize,
    },
    TimesPrevious {
        factor: f64,
    },
    /// The last month against last year's monthly mean.
    TimesLastYear {
        factor: f64,
    },
    YearOnYear {
        factor: f64,
    },
    Fatality {
        factor: f64,
        min_deaths: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Act,
    Watch,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub label: Label,
    pub test: Test,
    pub min_cases: f64,
    /// The level where there is a channel, and where there is none.
    pub levels: [Level; 2],
}

/// The user's file, else the one under `./scenarios`, else the bundled one.
pub fn origin(chosen: Option<&Path>) -> Origin {
    let beside = Some(Origin::Disk(Path::new("scenarios").join(FILE))).filter(Origin::exists);
    chosen
        .map(|path| Origin::Disk(path.to_owned()))
        .or(beside)
        .unwrap_or(Origin::Bundled(FILE.into()))
}

pub fn load(origin: &Origin) -> Result<Vec<Rule>> {
    let root = yaml::parse(&Source::read(origin)?)?;
    root.check_format(1)?;
    root.only(&["format", "rules"])?;
    root.require("rules")?.entries()?.iter().map(rule).collect()
}

fn choice(node: &Node, choices: &[&str]) -> Result<usize> {
    let word = node.text()?;
    choices
        .iter()
        .position(|choice| *choice == word)
        .ok_or_else(|| {
            node.place.error(
                msg!("error.unknown_name", name = excerpt(word, 40)),
                suggest(word, choices.iter().copied()),
            )
        })
}

fn rule(Entry { key, node, .. }: &Entry) -> Result<Rule> {
    let number = |key: &str| {
        let value = node.require(key)?;
        let number = FormulaReader {
            unit: TimeUnit::Day,
            warnings: Vec::new(),
        }
        .number(value)?;
        if number > 0.0 {
            Ok(number)
        } else {
            Err(value.place.error(
                msg!("error.not_positive", name = key, value = number),
                msg!("hint.not_positive"),
            ))
        }
    };
    let tests = [
        "above_channel",
        "after_none",
        "rising",
        "times_previous",
        "times_last_year",
        "year_on_year",
        "fatality",
    ];
    let (test, own_keys): (Test, &[&str]) = match choice(node.require("test")?, &tests)? {
        0 => (Test::AboveChannel, &[]),
        1 => (
            Test::AfterNone {
                days: number("span")?,
            },
            &["span"],
        ),
        2 => (
            Test::Rising {
                periods: number("periods")?.ceil() as usize,
            },
            &["periods"],
        ),
        3 => (
            Test::TimesPrevious {
                factor: number("factor")?,
            },
            &["factor"],
        ),
        4 => (
            Test::TimesLastYear {
                factor: number("factor")?,
            },
            &["factor"],
        ),
        5 => (
            Test::YearOnYear {
                factor: number("factor")?,
            },
            &["factor"],
        ),
        _ => (
            Test::Fatality {
                factor: number("factor")?,
                min_deaths: number("min_deaths")?,
            },
            &["factor", "min_deaths"],
        ),
    };
    node.only(&[&["label", "test", "min_cases", "level"], own_keys].concat())?;
    let level = node
        .optional("level", |level| {
            choice(level, &["watch", "act", "act_without_channel"])
        })?
        .unwrap_or(0);
    Ok(Rule {
        name: key.clone(),
        label: node
            .optional("label", Node::label)?
            .unwrap_or_else(|| Label::same(key)),
        test,
        min_cases: node
            .optional("min_cases", |_| number("min_cases"))?
            .unwrap_or(1.0),
        levels: [
            [Level::Watch; 2],
            [Level::Act; 2],
            [Level::Watch, Level::Act],
        ][level],
    })
}
