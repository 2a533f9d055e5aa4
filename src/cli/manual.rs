//! `completions`, `man` and `schema`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::{args::Arguments, console::Console};
use crate::base::diagnostic::Result;

pub fn completions(console: &Console<'_>, shell: clap_complete::Shell) -> Result<()> {
    // The generator panics if its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "denguelab", &mut script);
    console.write(None, |out| out.write_all(&script))
}

/// One command as a section of the page.
fn section(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let name = command.get_bin_name().unwrap_or(command.get_name());
    let own = command.clone().mut_args(|flag| {
        if flag.is_global_set() || flag.get_id() == "help" {
            flag.hide(true)
        } else {
            flag
        }
    });
    let (page, mut text) = (Man::new(own), Vec::new());
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;
    writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
    String::from_utf8_lossy(&text)
        .lines()
        .filter(|line| !line.starts_with(".SH"))
        .try_for_each(|line| writeln!(out, "{line}"))?;
    if let Some(examples) = command.get_after_help() {
        writeln!(
            out,
            ".PP\n.nf\n{}\n.fi",
            examples.to_string().replace('-', "\\-")
        )?;
    }
    subcommands(command, out)
}

fn subcommands(parent: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    parent
        .get_subcommands()
        .filter(|command| !command.is_hide_set() && command.get_name() != "help")
        .try_for_each(|command| section(command, out))
}

pub fn man(console: &Console<'_>) -> Result<()> {
    let mut command = Arguments::command();
    command.build();
    let page = Man::new(command.clone());
    console.write(None, |out| {
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_options_section(out)?;
        subcommands(&command, out)
    })
}

pub fn schema(console: &Console<'_>) -> Result<()> {
    console.print(include_str!("../../docs/scenario.schema.json"))
}
