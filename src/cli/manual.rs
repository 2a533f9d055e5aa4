//! `completions`, `man` and `schema`: the commands that describe the program itself.

use std::io::{self, Write};

use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{args::Arguments, console::Console, help};
use crate::base::diagnostic::Result;

/// Prints the script that completes commands and flags in a shell.
pub fn completions(console: &Console<'_>, shell: Shell) -> Result<()> {
    // The generator panics if its writer fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "denguelab", &mut script);

    console.write(None, |out| out.write_all(&script))
}

/// Prints the JSON Schema of scenarios.
pub fn schema(console: &Console<'_>) -> Result<()> {
    console.print(include_str!("../../docs/scenario.schema.json"))
}

/// Prints one man page, with a section for each command.
pub fn man(console: &Console<'_>) -> Result<()> {
    let program = help::program(console.locale.lang);
    let page = Man::new(program.clone());

    console.write(None, |out| {
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_options_section(out)?;
        write_subcommands(&program, out)
    })
}

/// Writes a section for each command under `parent`, however deep.
fn write_subcommands(parent: &Command, out: &mut dyn Write) -> io::Result<()> {
    for command in parent.get_subcommands() {
        if !command.is_hide_set() && command.get_name() != "help" {
            write_section(command, out)?;
            write_subcommands(command, out)?;
        }
    }
    Ok(())
}

/// Writes one command's description, flags and examples, in the markup of man pages.
fn write_section(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let page = Man::new(command.clone().mut_args(hide_if_common));
    let mut text = Vec::new();
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;

    // The command's name replaces the headings, which are the lines with `.SH`.
    let name = command.get_bin_name().unwrap_or(command.get_name());
    writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
    for line in String::from_utf8_lossy(&text).lines() {
        if !line.starts_with(".SH") {
            writeln!(out, "{line}")?;
        }
    }

    // Between `.nf` and `.fi`, lines stay as they are.
    if let Some(examples) = command.get_after_help() {
        let examples = examples.to_string().replace('-', "\\-");
        writeln!(out, ".PP\n.nf\n{examples}\n.fi")?;
    }
    Ok(())
}

/// The flags that every command has are listed once, at the top of the page.
fn hide_if_common(flag: Arg) -> Arg {
    if flag.is_global_set() || flag.get_id() == "help" {
        flag.hide(true)
    } else {
        flag
    }
}
