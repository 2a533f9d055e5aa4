//! The reading flags are parsed twice: by clap for the command line, and by `cases` for the
//! dashboard and for a scenario's `data`. These tests hold the two to the same behaviour.

use clap::{CommandFactory, Parser};
use proptest::prelude::*;

use super::ReadingFlags;
use crate::{
    base::{text::Locale, yaml::Place},
    cases::Options,
    testing::seeded,
};

// A command that has only the reading flags.
#[derive(Parser)]
#[command(no_binary_name = true, about = None, long_about = None)]
struct Reading {
    #[command(flatten)]
    flags: ReadingFlags,
}

/// Values that some flag accepts, values that none does, and words that look like flags.
const WORDS: [&str; 30] = [
    "kasus",
    "a=b",
    "day",
    "week",
    "month",
    "quarter",
    "year",
    "Week",
    "dmy",
    "mdy",
    "mmwr",
    "iso",
    "1899",
    "1900",
    "+2024",
    "2200",
    "2201",
    "99999999999999999999",
    "",
    "two\nlines",
    "\u{1b}[31mred\u{7}",
    "-",
    "--",
    "-5",
    "-h",
    "-xh",
    "--help",
    "--help=x",
    "--cuont",
    "--=x",
];

/// The options that clap makes of these words, or the first line of its error.
fn by_clap(words: &[String]) -> Result<Options, String> {
    match Reading::try_parse_from(words) {
        Ok(reading) => Ok(reading.flags.options()),
        Err(error) => {
            let text = error.to_string();
            let first_line = text.lines().next().unwrap();
            Err(first_line.trim_start_matches("error: ").to_owned())
        }
    }
}

/// The options that `cases` makes of these words, or the cause of its error.
fn by_cases(words: &[String]) -> Result<Options, String> {
    let outcome = Options::from_words(words.to_vec(), &Place::Flag(String::new()));
    outcome.map_err(|error| Locale::default().say(&error.diagnostics()[0].message))
}

/// Every flag that clap knows, so that one which `cases` lacks is noticed.
fn flags() -> Vec<String> {
    let command = Reading::command();
    let names = command.get_arguments().filter_map(|flag| flag.get_long());
    names.map(|name| format!("--{name}")).collect()
}

/// Each word and each flag by itself, and each flag with each word in both ways of writing that.
fn phrases() -> Vec<Vec<String>> {
    let mut phrases: Vec<Vec<String>> = WORDS.iter().map(|word| vec![word.to_string()]).collect();
    for flag in flags() {
        phrases.push(vec![flag.clone()]);
        for word in WORDS {
            phrases.push(vec![flag.clone(), word.to_owned()]);
            phrases.push(vec![format!("{flag}={word}")]);
        }
    }
    phrases
}

#[test]
fn each_flag_takes_and_refuses_the_same_values_in_both_parsers() {
    for once in phrases() {
        assert_eq!(by_cases(&once), by_clap(&once), "{once:?}");

        let twice = [once.clone(), once].concat();
        assert_eq!(by_cases(&twice), by_clap(&twice), "{twice:?}");
    }
}

#[test]
fn options_give_back_the_flags_that_made_them() {
    let typed = "--count C --date D --region R --sheet S --year 2024 --interval quarter \
                 --date-order mdy --weeks iso --until 2024-03 --as-of 2024-04-02 \
                 --reported P --weather W --population N --map M --where a=1 --where b=2 \
                 --only X --only Y --sum --line-list --cumulative";
    let words = shell_words::split(typed).unwrap();
    assert_eq!(by_clap(&words).unwrap().words(), words);

    for flag in flags() {
        assert!(words.contains(&flag), "{flag} is not tried");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn both_parsers_report_the_same_of_several_mistakes(
        phrases in prop::collection::vec(prop::sample::select(phrases()), 0..4),
    ) {
        let words = phrases.concat();
        prop_assert_eq!(by_cases(&words), by_clap(&words));
    }
}
