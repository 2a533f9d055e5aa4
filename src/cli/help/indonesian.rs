//! The help in Indonesian.

use std::{collections::HashMap, sync::LazyLock};

use clap::{Arg, Command, builder::PossibleValue};

use crate::base::text::{Lang, Locale, say};

/// Gives the Indonesian for a piece of English help, if there is any.
type Dictionary<'a> = &'a dyn Fn(&str) -> Option<&'static str>;

/// The file has each English text on a line, and its Indonesian indented on the next.
///
/// So whoever changes the English is made to look at the Indonesian too.
static ENTRIES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines: Vec<&str> = include_str!("id.txt").lines().collect();
    let entry = |pair: &[&'static str]| Some((pair[0], pair[1].strip_prefix("  ")?));
    lines.windows(2).filter_map(entry).collect()
});

/// A program that has been built, with all of its help in Indonesian.
pub fn translated(program: Command) -> Command {
    of_command(program, &|english| ENTRIES.get(english).copied())
}

fn of_command(mut command: Command, look_up: Dictionary<'_>) -> Command {
    if let Some(about) = command.get_about().map(ToString::to_string) {
        command = command.about(text(&about, look_up));
    }
    if let Some(about) = command.get_long_about().map(ToString::to_string) {
        command = command.long_about(text(&about, look_up));
    }
    if let Some(examples) = command.get_after_help().map(ToString::to_string) {
        command = command.after_help(of_examples(&examples, look_up));
    }

    let style = command.get_styles().get_usage();
    let usage = Locale::terminal(Lang::Id).word("usage.heading");
    let template = format!(
        "{{about-with-newline}}\n{style}{usage}:{style:#} {{usage}}\n\n{{all-args}}{{after-help}}"
    );

    command
        .help_template(template)
        .subcommand_help_heading(look_up("Commands"))
        .mut_args(|flag| of_flag(flag, look_up))
        .mut_subcommands(|own| {
            if own.is_hide_set() {
                own
            } else {
                of_command(own, look_up)
            }
        })
}

/// clap has only English for defaults and choices, so they become part of the help's own text.
fn of_flag(flag: Arg, look_up: Dictionary<'_>) -> Arg {
    let usual_heading = if flag.is_positional() {
        "Arguments"
    } else {
        "Options"
    };
    let heading = look_up(flag.get_help_heading().unwrap_or(usual_heading));

    let english = flag.get_help().map(ToString::to_string).unwrap_or_default();
    let mut short = text(&english, look_up);
    let mut long = match flag.get_long_help() {
        Some(english) => text(&english.to_string(), look_up),
        None => short.clone(),
    };

    let takes_value = flag.get_action().takes_values();
    if takes_value {
        let locale = Locale::terminal(Lang::Id);
        if let [value] = flag.get_default_values() {
            let default = say!(locale, "usage.default", value = &*value.to_string_lossy());
            short += &format!(" {default}");
            long += &format!(" {default}");
        }

        let choices = flag.get_possible_values();
        if !choices.is_empty() {
            let names: Vec<&str> = choices.iter().map(PossibleValue::get_name).collect();
            short += &format!(
                " {}",
                say!(locale, "usage.choices", values = names.join(", "))
            );
            long.extend(choices.iter().map(|choice| of_choice(choice, look_up)));
        }
    }

    flag.help(short.trim().to_owned())
        .long_help(long.trim().to_owned())
        .help_heading(heading)
        .hide_default_value(takes_value)
        .hide_possible_values(takes_value)
}

/// One of a flag's values, on a line of its own.
fn of_choice(choice: &PossibleValue, look_up: Dictionary<'_>) -> String {
    let name = choice.get_name();
    match choice.get_help() {
        Some(help) => format!("\n- {name}: {}", text(&help.to_string(), look_up)),
        None => format!("\n- {name}"),
    }
}

/// The commands stay as they are. Their heading changes, and any remark after a wide gap.
fn of_examples(examples: &str, look_up: Dictionary<'_>) -> String {
    let of_line = |line: &str| match line.rsplit_once("  ") {
        None => text(line, look_up),
        Some(("", _)) => line.to_owned(),
        Some((command, remark)) => format!("{command}  {}", text(remark, look_up)),
    };
    examples.lines().map(of_line).collect::<Vec<_>>().join("\n")
}

/// Each paragraph in Indonesian, or as it is if there is none.
fn text(english: &str, look_up: Dictionary<'_>) -> String {
    let paragraphs = english.split("\n\n").filter(|own| !own.is_empty());
    let paragraphs: Vec<&str> = paragraphs
        .map(|own| look_up(own.trim_end_matches('.')).unwrap_or(own))
        .collect();
    paragraphs.join("\n\n")
}

#[cfg(test)]
mod tests {
    use std::{cell::RefCell, collections::BTreeSet};

    use super::*;
    use crate::cli::help::program;

    #[test]
    fn every_command_and_flag_has_its_indonesian_and_none_is_left_over() {
        let asked = RefCell::new(BTreeSet::new());
        of_command(program(Lang::En), &|english| {
            asked.borrow_mut().insert(english.to_owned());
            None
        });

        let known: BTreeSet<String> = ENTRIES.keys().map(ToString::to_string).collect();
        let asked = asked.into_inner();
        let lacking: Vec<_> = asked.difference(&known).collect();
        let left_over: Vec<_> = known.difference(&asked).collect();

        assert!(lacking.is_empty(), "src/cli/help/id.txt lacks {lacking:#?}");
        assert!(left_over.is_empty(), "no help says {left_over:#?}");
    }
}
