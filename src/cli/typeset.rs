//! `typeset`: the hidden command with which denguelab starts itself in place of Typst.

use jiff::civil::Date;

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    report::{Standard, bundled},
};

#[derive(Debug, clap::Args)]
pub struct Typeset {
    date: Date,
    #[arg(long)]
    archival: bool,
}

/// Compiles the report in the current folder.
pub fn run(options: &Typeset) -> Result<()> {
    let standard = if options.archival {
        Standard::Archival
    } else {
        Standard::Plain
    };

    bundled::compile(options.date, standard).map_err(|error| {
        let cause = format!("{error:#}");
        Error::System(msg!("error.other", cause = cause))
    })
}
