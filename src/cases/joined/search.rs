//! Looking for the regions in another file, and telling the user what came of it.

use crate::{
    base::{
        diagnostic::Location,
        text::{Message, listing, msg},
    },
    cases::{Account, Region, plain::PlainTable},
    places::{Found, Ground, Identity, Matching, Register},
};

/// Finds the regions in a register.
pub fn find(register: &Register, regions: &[Region]) -> Matching {
    let nowhere = Identity::default();
    let identities: Vec<&Identity> = regions
        .iter()
        .map(|own| {
            if own.is_unknown() {
                &nowhere
            } else {
                &own.identity
            }
        })
        .collect();

    // A table has one row for a place and a period, but each patient's may be spelt anew.
    let are_apart = |a: usize, b: usize| {
        let mut periods = regions[a].cases.iter().zip(&regions[b].cases);
        regions[a].people.is_none() && periods.any(|(a, b)| a.is_some() && b.is_some())
    };
    Matching::new(register, &identities, are_apart)
}

/// A table's columns, but for those with these numbers.
pub fn register_without(table: &PlainTable<'_>, left_out: &[usize]) -> Register {
    let mut register = Register::default();
    for (column, heading) in table.headings() {
        if !left_out.contains(&column) {
            register.add(
                &heading,
                table.rows.iter().map(|&row| table.text(row, column)),
            );
        }
    }
    register
}

/// The names of the regions that are places, and have found none.
pub fn unmatched<'a>(matching: &Matching, regions: &'a [Region]) -> Vec<&'a str> {
    let all = regions.iter().enumerate();
    all.filter(|(at, region)| !region.is_unknown() && matching.place_of(*at).is_none())
        .map(|(_, region)| region.name.as_str())
        .collect()
}

/// Says of a file, which `subject` names, who was not found in it and who only just.
pub fn account_for(
    matching: &Matching,
    regions: &[Region],
    subject: &Message,
    location: &Location,
    account: &mut Account,
) {
    let mut absent = Vec::new();
    let mut doubtful = Vec::new();
    let mut cut = Vec::new();
    let mut by_code = Vec::new();
    let mut by_code_alone = Vec::new();

    for (region, found) in regions.iter().zip(&matching.found) {
        let name = region.name.clone();
        let pair = |place: &usize| format!("{name} = {}", matching.places[*place].name);
        match found {
            Found::Nothing if region.is_unknown() => {}
            Found::Nothing => absent.push(name),
            Found::Doubtful(_) => doubtful.push(name),
            Found::Place(_, Ground::Name) => {}
            Found::Place(place, Ground::CutName) => cut.push(pair(place)),
            Found::Place(place, Ground::Code) => by_code.push(pair(place)),
            Found::Place(_, Ground::CodeAlone) => by_code_alone.push(name),
        }
    }

    let about = |key: &'static str, names: &[String]| {
        let message = || {
            msg!(
                key,
                file = subject.clone(),
                count = names.len(),
                names = listing(names)
            )
        };
        (!names.is_empty()).then(message)
    };
    let warnings = [
        about("warning.places_absent", &absent),
        about("warning.places_doubtful", &doubtful),
        about("warning.places_by_code", &by_code),
        about("warning.places_by_code_alone", &by_code_alone),
    ];
    for warning in warnings.into_iter().flatten() {
        account.warn(location.clone(), warning);
    }
    if let Some(note) = about("reading.places_cut", &cut) {
        account.note(location.clone(), note);
    }
}
