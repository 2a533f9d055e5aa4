//! The choices that settle a file which can be read in two ways.

use clap::{Parser, ValueEnum};

use super::{Interval, calendar::Weeks};
use crate::base::{
    diagnostic::Result,
    text::msg,
    yaml::{Node, Place},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DateOrder {
    /// 31/01/2024
    Dmy,
    /// 01/31/2024
    Mdy,
}

#[derive(Clone, Debug, Default, PartialEq, Parser)]
#[command(next_help_heading = "Reading case files", no_binary_name = true, about = None, long_about = None)]
#[group(skip)]
pub struct Options {
    /// The column of case counts, by heading, letter or number
    #[arg(long, value_name = "COLUMN")]
    pub count: Option<String>,
    /// The column of dates or periods
    #[arg(long, value_name = "COLUMN")]
    pub date: Option<String>,
    /// The column of regions; "sheet" or "file" takes their names instead
    #[arg(long, value_name = "COLUMN")]
    pub region: Option<String>,
    /// Keep only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    pub filters: Vec<String>,
    /// The one sheet to read, by name or number
    #[arg(long)]
    pub sheet: Option<String>,
    /// The year, for a table that has only months or weeks
    #[arg(long, value_parser = clap::value_parser!(i16).range(1900..=2200))]
    pub year: Option<i16>,
    /// What one count covers; rows of other lengths are left out
    #[arg(long, value_enum)]
    pub interval: Option<Interval>,
    /// Whether the day or the month comes first in dates
    #[arg(long, value_enum)]
    pub date_order: Option<DateOrder>,
    /// How weeks are numbered [default: inferred, else mmwr]
    #[arg(long, value_enum)]
    pub weeks: Option<Weeks>,
    /// Add up rows that have the same region and period
    #[arg(long)]
    pub sum: bool,
    /// Keep only this region; may be repeated
    #[arg(long, value_name = "REGION")]
    pub only: Vec<String>,
}

impl Options {
    pub fn from_words(words: impl IntoIterator<Item = String>, place: &Place) -> Result<Self> {
        Self::try_parse_from(words).map_err(|error| {
            let cause = error
                .to_string()
                .lines()
                .next()
                .unwrap_or("")
                .trim_start_matches("error: ")
                .to_owned();
            place.error(
                msg!("error.other", cause = cause),
                msg!("hint.case_options"),
            )
        })
    }

    /// The keys under a scenario's `data`.
    pub fn from_yaml(node: &Node) -> Result<Self> {
        let mut words = Vec::new();
        for (key, value) in node
            .entries()?
            .iter()
            .filter(|entry| entry.key != "file")
            .map(|entry| (entry.key.as_str(), &entry.node))
        {
            let flag = format!("--{}", key.replace('_', "-"));
            if key == "sum" {
                words.extend(value.boolean()?.then_some(flag));
            } else if key == "where" && value.is_map() {
                value.entries()?.iter().try_for_each(|entry| {
                    entry
                        .node
                        .text()
                        .map(|text| words.push(format!("{flag}={}={text}", entry.key)))
                })?;
            } else {
                value.items().iter().try_for_each(|item| {
                    item.text().map(|text| words.push(format!("{flag}={text}")))
                })?;
            }
        }
        Self::from_words(words, &node.place)
    }

    /// The flags that give these options.
    pub fn words(&self) -> Vec<String> {
        fn name(value: Option<impl ValueEnum>) -> Option<String> {
            Some(value?.to_possible_value()?.get_name().to_owned())
        }
        let texts = [
            ("count", &self.count),
            ("date", &self.date),
            ("region", &self.region),
            ("sheet", &self.sheet),
        ]
        .map(|(flag, value)| (flag, value.clone()));
        let others = [
            ("year", self.year.map(|year| year.to_string())),
            ("interval", name(self.interval)),
            ("date-order", name(self.date_order)),
            ("weeks", name(self.weeks)),
        ];
        let lists = [("where", &self.filters), ("only", &self.only)]
            .into_iter()
            .flat_map(|(flag, values)| values.iter().map(move |value| (flag, Some(value.clone()))));
        let given = texts
            .into_iter()
            .chain(others)
            .chain(lists)
            .filter_map(|(flag, value)| Some([format!("--{flag}"), value?]));
        given
            .flatten()
            .chain(self.sum.then(|| "--sum".to_owned()))
            .collect()
    }
}
