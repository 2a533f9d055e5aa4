//! Reading the arguments, and the help and the complaints that this may end in.
//!
//! The English help is the doc comments of commands and flags. `id.txt` has each of them in
//! Indonesian, and a test names any that it lacks.

mod complaint;
mod groups;
mod indonesian;

use std::ffi::OsString;

use clap::{Arg, Command, CommandFactory, Id, Parser, error::ErrorKind};

use super::{args::Arguments, console::language_of_environment, flags::ReadingFlags};
use crate::base::text::{Lang, Locale, inert};

/// The arguments of this process. Help, or a fault in them, is printed and ends it.
pub fn parse() -> Arguments {
    let error = match Arguments::try_parse() {
        Ok(arguments) => return arguments,
        Err(error) => error,
    };

    let (chosen, words) = without_language(std::env::args_os());
    let locale = Locale::terminal(chosen.unwrap_or_else(language_of_environment));

    // The help is laid out only when it is asked for, so that no command waits for it.
    let program = groups::grouped(program(locale.lang), locale);
    if let Err(help) = program.try_get_matches_from(words)
        && is_help(help.kind())
    {
        help.exit();
    }

    if locale.lang != Lang::En
        && let Some(lines) = complaint::lines(&error, locale)
    {
        for line in lines {
            eprintln!("{}", inert(&line));
        }
        std::process::exit(error.exit_code());
    }
    error.exit()
}

/// All commands and flags, with their help in a language.
pub fn program(lang: Lang) -> Command {
    let mut program = Arguments::command()
        .mut_subcommands(with_short_help)
        .mut_subcommands(with_positionals_first);

    // This adds clap's own flags, and gives each command the common ones.
    program.build();
    match lang {
        Lang::En => program,
        Lang::Id => indonesian::translated(program),
    }
}

fn is_help(kind: ErrorKind) -> bool {
    matches!(
        kind,
        ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
    )
}

/// The language that `--lang` names, and the other words. `help` would take it for a command.
fn without_language(words: impl Iterator<Item = OsString>) -> (Option<Lang>, Vec<OsString>) {
    let mut lang = None;
    let mut others: Vec<OsString> = Vec::new();

    for word in words {
        let is_value = others.last().is_some_and(|last| last == "--lang");
        let code = match word.to_str() {
            Some(text) if is_value => Some(text),
            Some(text) => text.strip_prefix("--lang="),
            None => None,
        };

        match [Lang::En, Lang::Id]
            .into_iter()
            .find(|own| Some(own.code()) == code)
        {
            Some(named) => {
                lang = Some(named);
                others.pop_if(|_| is_value);
            }
            None => others.push(word),
        }
    }
    (lang, others)
}

/// Leaves the many flags for reading to `--help`, where they only serve `--data`.
fn with_short_help(command: Command) -> Command {
    if !command
        .get_arguments()
        .any(|flag| flag.get_long() == Some("data"))
    {
        return command;
    }

    let reading = <ReadingFlags as clap::Args>::augment_args(Command::new("reading"));
    let is_for_reading = |flag: &Arg| {
        reading
            .get_arguments()
            .any(|own| own.get_id() == flag.get_id())
    };
    command.mut_args(|flag| {
        let is_hidden = is_for_reading(&flag);
        flag.hide_short_help(is_hidden)
    })
}

/// Translated headings come in the order of their first arguments, and this is that of clap's own.
fn with_positionals_first(command: Command) -> Command {
    let flags = command.get_arguments().filter(|own| !own.is_positional());
    let ids: Vec<Id> = flags.map(|flag| flag.get_id().clone()).collect();

    // A flag that is changed moves to the end.
    ids.iter()
        .fold(command, |command, id| command.mut_arg(id, |flag| flag))
}
