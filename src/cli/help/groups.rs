//! The program's own help, with the commands under the questions that they answer.

use clap::Command;

use crate::base::text::Locale;

/// Each question's key in the catalogue, and its commands.
const GROUPS: [(&str, &[&str]); 8] = [
    (
        "usage.unusual",
        &[
            "cases",
            "alerts",
            "estimate",
            "forecast",
            "interpolate",
            "rules",
        ],
    ),
    ("usage.spread", &["analyze", "simulate", "outbreak"]),
    (
        "usage.act",
        &["compare", "sensitivity", "bifurcation", "control"],
    ),
    ("usage.sure", &["fit", "sweep", "jobs"]),
    ("usage.tell", &["report"]),
    ("usage.own", &["list", "new", "check"]),
    ("usage.exchange", &["import", "export", "chap"]),
    ("usage.program", &["completions", "man", "schema"]),
];

/// The width of the longest command's name.
const NAME_WIDTH: usize = 11;

/// The program with these groups in place of clap's one list of commands.
pub fn grouped(program: Command, locale: Locale) -> Command {
    let styles = program.get_styles();
    let heading = styles.get_header();
    let literal = styles.get_literal();

    let usage = locale.word("usage.heading");
    let mut template =
        format!("{{about-with-newline}}\n{heading}{usage}:{heading:#} {{usage}}\n\n");

    for (question, names) in GROUPS {
        template += &format!("{heading}{}{heading:#}\n", locale.word(question));
        for command in names
            .iter()
            .filter_map(|name| program.find_subcommand(name))
        {
            let name = command.get_name();
            let about = command.get_about().unwrap_or_default();
            template += &format!("  {literal}{name:NAME_WIDTH$}{literal:#}  {about}\n");
        }
        template.push('\n');
    }
    template += &locale.word("usage.more");
    template += "\n\n{all-args}{after-help}";

    program
        .override_usage("denguelab [OPTIONS] [DIR] [COMMAND]")
        .help_template(template)
        .mut_subcommands(|command| command.hide(true))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::args::Arguments;

    #[test]
    fn every_command_is_in_one_group() {
        let program = Arguments::command();
        let shown = program.get_subcommands().filter(|own| !own.is_hide_set());
        let mut commands: Vec<&str> = shown.map(Command::get_name).collect();
        let mut grouped = GROUPS.map(|(_, names)| names).concat();

        commands.sort_unstable();
        grouped.sort_unstable();
        assert_eq!(grouped, commands);
    }
}
