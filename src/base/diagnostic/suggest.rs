//! Hints for a name that is not known.

use crate::base::text::{Message, excerpt, listing_up_to, msg};

/// A hint lists this many choices, which is room for all keys of any part of a scenario.
const LISTED_CHOICES: usize = 24;

/// Only this many letters of a name are compared, since the cost is quadratic in their number.
const COMPARED_LETTERS: usize = 60;

/// A slip changes at most one letter in this many. With more, it is likely another word.
const LETTERS_PER_SLIP: usize = 3;

/// The known name that `wrong` most likely is a slip for.
///
/// A slip is a letter added, dropped or changed, or two neighbours swapped.
pub fn nearest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong = comparable(wrong);
    let allowed = wrong.chars().count() / LETTERS_PER_SLIP;

    known
        .into_iter()
        .map(|name| (strsim::osa_distance(&wrong, &comparable(name)), name))
        .filter(|(slips, _)| *slips <= allowed)
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, name)| name)
}

fn comparable(name: &str) -> String {
    excerpt(name, COMPARED_LETTERS).to_lowercase()
}

/// "gama: did you mean gamma?", or else the choices.
pub fn suggest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Message {
    let known: Vec<&str> = known.into_iter().collect();

    match nearest(wrong, known.iter().copied()) {
        Some(right) => msg!("hint.did_you_mean", wrong = wrong, right = right),
        None if known.is_empty() => msg!("hint.no_choices"),
        None => msg!(
            "hint.choices",
            choices = listing_up_to(LISTED_CHOICES, known)
        ),
    }
}
