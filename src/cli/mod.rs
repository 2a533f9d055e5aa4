//! The command line. Each command reads its flags, asks `study`, and prints what `view` makes of
//! the answer.
//!
//! To add a command, write its function in a file of its own, give it a variant of
//! `args::Command`, and join the two with an arm in `dispatch`. `help` needs its group and its
//! Indonesian.

// From the arguments to a command.
mod args;
mod dispatch;
mod help;

// What commands share.
mod axis;
mod chap;
mod common;
mod console;
mod csv;
mod divided;
mod duty;
mod flags;
mod inputs;
mod output;
mod send;

// The commands.
mod cases;
mod dashboard;
mod decisions;
mod exchange;
mod fit;
mod forecast;
mod hubverse;
mod jobs;
mod manual;
mod outbreak;
mod report;
mod saving;
mod scenarios;
mod simulate;
mod sweep;
#[cfg(feature = "bundled-typst")]
mod typeset;

use std::process::ExitCode;

use console::Console;

use crate::base::{diagnostic::Error, frozen};

/// The exit code when the input is at fault. It is also clap's, for a wrong flag.
const BAD_INPUT: u8 = 2;

/// Runs the command that this process's arguments give.
pub fn run() -> ExitCode {
    let arguments = help::parse();

    // A job freezes all that its command has read, and `-o` must write over none of it.
    if arguments.command.is_some() {
        frozen::start_noting();
    }

    let console = Console::new(&arguments.common);
    if let Some(threads) = arguments.common.threads {
        // This fails only when a program that embeds denguelab has a pool already.
        let _ = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global();
    }

    match dispatch::dispatch(&arguments, &console) {
        // A reader that has had enough, such as `head`, cancels the rest.
        Ok(()) | Err(Error::Cancelled) => ExitCode::SUCCESS,
        Err(error @ Error::Input(_)) => {
            console.error(&error);
            ExitCode::from(BAD_INPUT)
        }
        Err(error @ Error::System(_)) => {
            console.error(&error);
            ExitCode::FAILURE
        }
    }
}
