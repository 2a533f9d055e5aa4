//! clap's complaints about the arguments, in the catalogue's words.

use std::error::Error as _;

use clap::error::{ContextKind, Error, ErrorKind};

use crate::base::text::{Locale, say};

/// The cause and its hints. `None` for a rare kind of fault, which clap then tells in English.
pub fn lines(error: &Error, locale: Locale) -> Option<Vec<String>> {
    let told = |kind| {
        error
            .get(kind)
            .map(ToString::to_string)
            .filter(|text| !text.is_empty())
    };
    let flag = told(ContextKind::InvalidArg).or_else(|| told(ContextKind::InvalidSubcommand))?;

    let cause = match error.kind() {
        ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand => {
            say!(locale, "usage.unknown_flag", given = flag)
        }
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            match told(ContextKind::InvalidValue) {
                Some(value) => say!(locale, "usage.bad_value", flag = flag, value = value),
                None => say!(locale, "usage.no_value", flag = flag),
            }
        }
        ErrorKind::MissingRequiredArgument => say!(locale, "usage.missing", flags = flag),
        ErrorKind::ArgumentConflict => match told(ContextKind::PriorArg)? {
            others if others == flag => say!(locale, "usage.twice", flag = flag),
            others => say!(locale, "usage.conflict", flag = flag, others = others),
        },
        _ => return None,
    };

    // A parser's own reason has only English, but it holds the range that is allowed.
    let reason = error.source().map(|reason| format!(" ({reason})"));
    let mut lines = vec![format!(
        "{}: {cause}{}",
        locale.word("usage.error"),
        reason.unwrap_or_default()
    )];

    let similar = [
        ContextKind::SuggestedArg,
        ContextKind::SuggestedSubcommand,
        ContextKind::SuggestedValue,
    ];
    let hint = if let Some(right) = similar.into_iter().find_map(told) {
        say!(locale, "usage.similar", right = right)
    } else if let Some(choices) = told(ContextKind::ValidValue) {
        say!(locale, "hint.choices", choices = choices)
    } else {
        locale.word("usage.see_help")
    };
    lines.push(format!("  {}: {hint}", locale.word("word.hint")));
    Some(lines)
}
