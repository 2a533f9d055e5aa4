//! Outbreak rules, which are data that users can edit.
//!
//! The bundled rules are tests of an excess, the endemic channel, and those criteria of Permenkes
//! 1501/2010 for an outbreak (KLB) that counts can show.

use std::{path::Path, sync::Arc};

use serde::Serialize;

use super::{
    excess::Strictness,
    response::{Steps, Targets},
};
use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        files::Origin,
        text::{Label, excerpt, msg},
        yaml::{self, Entry, Node, Source},
    },
    expr::TimeUnit,
    model::FormulaReader,
};

/// Where the rules lie within a folder of scenarios.
const FILE: &str = "rules/klb.yaml";
/// The keys that a rule may have whatever its test.
const COMMON_KEYS: [&str; 4] = ["label", "test", "min_cases", "level"];
/// A rule without `min_cases` is silent only where there is no case.
const USUAL_MIN_CASES: f64 = 1.0;

/// One condition that raises a signal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its key in the file.
    pub name: String,
    /// What readers see it called.
    pub label: Label,
    /// When it fires.
    pub test: Test,
    /// Below this many cases it stays silent, so that one case becoming two is no emergency.
    pub min_cases: f64,
    /// What its signals call for.
    pub urgency: Urgency,
}

/// What a rule looks for in a period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// The latest cases are far above what the earlier years lead one to expect.
    AboveExpected(Strictness),
    /// They are far above the level just before them.
    AboveRecent(Strictness),
    /// Cases have grown steadily over this many days, to at least this multiple.
    SustainedGrowth { days: f64, factor: f64 },
    /// The count is above the limit of the endemic channel.
    AboveChannel,
    /// There are cases after this many days with none.
    AfterNone { days: f64 },
    /// The count has risen this many times running.
    Rising { periods: usize },
    /// The count is at least this multiple of the one before.
    TimesPrevious { factor: f64 },
    /// The last month's cases are at least this multiple of last year's monthly mean.
    TimesLastYear { factor: f64 },
    /// The cases of the year that ends here are at least this multiple of those of the year before.
    YearOnYear { factor: f64 },
    /// Deaths per case are at least this multiple of those of the period before, and there are at
    /// least this many deaths.
    Fatality { factor: f64, min_deaths: f64 },
}

impl Test {
    /// The words that a file may give under `test`.
    const NAMES: [&str; 10] = [
        "above_expected",
        "above_recent",
        "sustained_growth",
        "above_channel",
        "after_none",
        "rising",
        "times_previous",
        "times_last_year",
        "year_on_year",
        "fatality",
    ];

    /// Reads a rule's test, with the numbers that it needs.
    fn read(rule: &Node) -> Result<Self> {
        let node = rule.require("test")?;
        let number = |key| positive_number(rule, key);

        Ok(match node.text()? {
            "above_expected" => Self::AboveExpected(read_strictness(rule)?),
            "above_recent" => Self::AboveRecent(read_strictness(rule)?),
            "sustained_growth" => Self::SustainedGrowth {
                days: number("span")?,
                factor: number("factor")?,
            },
            "above_channel" => Self::AboveChannel,
            "after_none" => Self::AfterNone {
                days: number("span")?,
            },
            "rising" => Self::Rising {
                periods: number("periods")?.ceil() as usize,
            },
            "times_previous" => Self::TimesPrevious {
                factor: number("factor")?,
            },
            "times_last_year" => Self::TimesLastYear {
                factor: number("factor")?,
            },
            "year_on_year" => Self::YearOnYear {
                factor: number("factor")?,
            },
            "fatality" => Self::Fatality {
                factor: number("factor")?,
                min_deaths: number("min_deaths")?,
            },
            other => return Err(unknown(node, other, &Self::NAMES)),
        })
    }

    /// The keys under which a file gives this test's numbers.
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::AboveExpected(_) | Self::AboveRecent(_) => &["span", "chance", "factor"],
            Self::SustainedGrowth { .. } => &["span", "factor"],
            Self::AboveChannel => &[],
            Self::AfterNone { .. } => &["span"],
            Self::Rising { .. } => &["periods"],
            Self::TimesPrevious { .. } | Self::TimesLastYear { .. } | Self::YearOnYear { .. } => {
                &["factor"]
            }
            Self::Fatality { .. } => &["factor", "min_deaths"],
        }
    }
}

/// What a signal calls for. The more urgent sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    /// Investigate now.
    Act,
    /// Keep watching.
    Watch,
}

/// The level that a rule gives its signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// Always to watch.
    Watch,
    /// Always to act.
    Act,
    /// To act where there is no channel to judge by, and else to watch.
    ActWithoutChannel,
    /// To act where there are too few years for an expected count, and else to watch.
    ActWithoutHistory,
}

impl Urgency {
    /// The words that a file may give under `level`.
    const NAMES: [&str; 4] = ["watch", "act", "act_without_channel", "act_without_history"];

    fn read(node: &Node) -> Result<Self> {
        match node.text()? {
            "watch" => Ok(Self::Watch),
            "act" => Ok(Self::Act),
            "act_without_channel" => Ok(Self::ActWithoutChannel),
            "act_without_history" => Ok(Self::ActWithoutHistory),
            other => Err(unknown(node, other, &Self::NAMES)),
        }
    }
}

/// The file of rules: the user's choice, else the one under `./scenarios`, else the bundled one.
pub fn origin(chosen: Option<&Path>) -> Origin {
    let local = Origin::Disk(Path::new("scenarios").join(FILE));
    let has_local = local.exists();

    match chosen {
        Some(path) => Origin::Disk(path.to_owned()),
        None if has_local => local,
        None => Origin::Bundled(FILE.into()),
    }
}

/// All that a file of rules says.
#[derive(Clone, Debug)]
pub struct Rulebook {
    /// In the file's order. Each is shared with the signals that it raises.
    pub rules: Vec<Arc<Rule>>,
    pub steps: Steps,
    pub targets: Targets,
}

/// Reads a file of rules. If it has no steps or no targets, the bundled ones stand in.
pub fn load(origin: &Origin) -> Result<Rulebook> {
    let root = yaml::parse(&Source::read(origin)?)?;
    root.check_format(1)?;
    root.only(&["format", "rules", "steps", "targets"])?;

    let mut rules = Vec::new();
    for Entry { key, node, .. } in root.require("rules")?.entries()? {
        rules.push(Arc::new(read_rule(key, node)?));
    }

    let bundled = yaml::parse(&Source::read(&Origin::Bundled(FILE.into()))?)?;
    let part = |key| root.get(key).map_or_else(|| bundled.require(key), Ok);
    Ok(Rulebook {
        rules,
        steps: Steps::read(part("steps")?)?,
        targets: Targets::read(part("targets")?, positive_number)?,
    })
}

fn read_rule(name: &str, node: &Node) -> Result<Rule> {
    // The test decides which other keys there may be.
    let test = Test::read(node)?;
    node.only(&[&COMMON_KEYS, test.keys()].concat())?;

    let urgency = node.optional("level", Urgency::read)?;
    let label = node.optional("label", Node::label)?;
    let min_cases = node.optional("min_cases", |_| positive_number(node, "min_cases"))?;

    Ok(Rule {
        name: name.to_owned(),
        label: label.unwrap_or_else(|| Label::same(name)),
        test,
        min_cases: min_cases.unwrap_or(USUAL_MIN_CASES),
        urgency: urgency.unwrap_or(Urgency::Watch),
    })
}

/// The settings of a test of an excess.
fn read_strictness(rule: &Node) -> Result<Strictness> {
    let chance = positive_number(rule, "chance")?;
    if chance >= 1.0 {
        let cause = msg!("error.not_a_chance", value = chance);
        return Err(rule
            .require("chance")?
            .place
            .error(cause, msg!("hint.not_a_chance")));
    }

    let factor = rule.optional("factor", |_| positive_number(rule, "factor"))?;
    Ok(Strictness {
        days: positive_number(rule, "span")?,
        chance,
        factor: factor.unwrap_or(1.0),
    })
}

/// The number that a rule must have under `key`. A duration is read in days.
fn positive_number(rule: &Node, key: &str) -> Result<f64> {
    let node = rule.require(key)?;
    let number = FormulaReader::new(TimeUnit::Day).number(node)?;

    if number > 0.0 {
        Ok(number)
    } else {
        let cause = msg!("error.not_positive", name = key, value = number);
        Err(node.place.error(cause, msg!("hint.not_positive")))
    }
}

/// The refusal of a word that is none of the choices.
fn unknown(node: &Node, word: &str, choices: &[&str]) -> Error {
    let cause = msg!("error.unknown_name", name = excerpt(word, 40));
    node.place
        .error(cause, suggest(word, choices.iter().copied()))
}
