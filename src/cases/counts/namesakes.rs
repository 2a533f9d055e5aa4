//! Making regions of places: joining what is one place, and telling namesakes apart.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::pile::{Pile, Place};
use crate::{
    base::{
        diagnostic::{Error, Location, Result, suggest},
        text::{excerpt, msg},
    },
    cases::{Options, Region, words::same},
};

/// A place with its counts.
struct Counted<'a> {
    /// The place without what varies between typists.
    key: &'a Place,
    place: &'a Place,
    region: Region,
}

/// Makes regions of the pile's places, whose counts these are. Places without a count are dropped.
///
/// Places of one name are one region, unless they report side by side or are of different kinds.
pub fn join(
    pile: &Pile,
    counts: Vec<Region>,
    options: &Options,
    files: &Location,
) -> Result<Vec<Region>> {
    let mut by_name: IndexMap<&str, Vec<Counted<'_>>> = IndexMap::new();
    for (region, (key, place)) in counts.into_iter().zip(&pile.places) {
        if region.cases.iter().any(Option::is_some) {
            let counted = Counted { key, place, region };
            by_name.entry(&key.name).or_default().push(counted);
        }
    }

    let mut all: Vec<Vec<Counted<'_>>> = by_name.into_values().map(add_parts).collect();
    if pile.is_list() {
        all.iter_mut().for_each(join_unplaced);
    }

    // Namesakes are rare. Where most names are split, the other column is no part of their place.
    let split = all
        .iter()
        .filter(|places| report_side_by_side(places))
        .count();
    let are_parts = (options.sum || options.region.is_some()) && split > 1 && 2 * split > all.len();

    let mut regions = Vec::new();
    for places in all {
        let is_side_by_side = report_side_by_side(&places);
        if !differ_in_kind(&places) && (are_parts || !is_side_by_side) {
            regions.push(joined(places, is_side_by_side).region);
        } else {
            regions.extend(told_apart(places, options, files)?);
        }
    }
    Ok(regions)
}

/// Adds up the smaller places of each place.
fn add_parts(places: Vec<Counted<'_>>) -> Vec<Counted<'_>> {
    let mut wholes: IndexMap<_, Vec<Counted<'_>>> = IndexMap::new();
    for counted in places {
        let Place {
            kind,
            within,
            codes,
            ..
        } = counted.key;
        wholes
            .entry((kind, within, codes))
            .or_default()
            .push(counted);
    }

    let add = |parts: Vec<_>| {
        let is_side_by_side = report_side_by_side(&parts);
        joined(parts, is_side_by_side)
    };
    wholes.into_values().map(add).collect()
}

/// A patient's row may leave out the larger place or the code. It then belongs to the one place of
/// its name that agrees with what it does say.
fn join_unplaced(places: &mut Vec<Counted<'_>>) {
    let says_less = |less: &Place, more: &Place| {
        let agrees = |less: &str, more: &str| less.is_empty() || less == more;
        agrees(&less.kind, &more.kind)
            && agrees(&less.within, &more.within)
            && less.codes.iter().all(|code| more.codes.contains(code))
    };

    for at in (0..places.len()).rev() {
        let fuller: Vec<usize> = (0..places.len())
            .filter(|&other| other != at && says_less(places[at].key, places[other].key))
            .collect();
        if let [only] = fuller[..] {
            let unplaced = places.remove(at);
            let only = only - usize::from(only > at);
            let placed = places.remove(only);
            places.insert(only, joined(vec![placed, unplaced], true));
        }
    }
}

/// Whether two of them have a count for the same period.
fn report_side_by_side(places: &[Counted<'_>]) -> bool {
    let reporting = |at: usize| {
        let counts = places.iter().map(|place| place.region.cases[at]);
        counts.flatten().count()
    };
    places.len() > 1 && (0..places[0].region.cases.len()).any(|at| reporting(at) > 1)
}

/// Whether one is a regency and another a city, for example.
fn differ_in_kind(places: &[Counted<'_>]) -> bool {
    let kinds = places.iter().map(|place| &place.key.kind);
    let stated: HashSet<&String> = kinds.filter(|kind| !kind.is_empty()).collect();
    stated.len() > 1
}

/// One region of places that are its parts, or else that it is one after the other.
fn joined(mut places: Vec<Counted<'_>>, are_parts: bool) -> Counted<'_> {
    if places.len() == 1 {
        return places.remove(0);
    }

    let Counted { key, place, .. } = places[0];
    let regions: Vec<Region> = places.into_iter().map(|place| place.region).collect();
    let mut region = Region::sum_of(&regions);
    region.name.clone_from(&place.name);
    region.weather = regions
        .iter()
        .flat_map(|part| part.weather.clone())
        .collect();

    // A larger place that is not the same for all tells nothing.
    region.identity = place.identity();
    region.identity.codes = regions
        .iter()
        .flat_map(|part| part.identity.codes.clone())
        .collect();
    let is_elsewhere = |part: &Region| {
        let within = &part.identity.within;
        !within.is_empty() && !same(within, &place.within)
    };
    if regions.iter().any(is_elsewhere) {
        region.identity.within.clear();
    }

    // A population that every part repeats is that of the whole.
    let is_repeated = regions
        .iter()
        .all(|part| part.population == regions[0].population);
    if !are_parts || is_repeated {
        region.population = regions.iter().rev().find_map(|part| part.population);
    }
    Counted { key, place, region }
}

/// A region for each, with what tells it apart in its name. Without that they are refused.
fn told_apart(
    places: Vec<Counted<'_>>,
    options: &Options,
    files: &Location,
) -> Result<Vec<Region>> {
    let namings: [fn(&Place) -> String; 5] = [
        |place| with_kind(place),
        |place| with_note(&place.name, &place.within),
        |place| with_note(&with_kind(place), &place.within),
        |place| {
            with_note(
                &with_kind(place),
                place.codes.first().map_or("", |code| code),
            )
        },
        |place| {
            with_note(
                &with_kind(place),
                &[&*place.within, &place.codes.join(" ")].join(" "),
            )
        },
    ];
    let tells_apart = |naming: &fn(&Place) -> String| {
        let names: HashSet<String> = places.iter().map(|place| naming(place.key)).collect();
        names.len() == places.len()
    };

    // A bare name beside a placed one is more likely the same place, from another table.
    let is_bare = |place: &Counted<'_>| *place.key == Place::named(&place.key.name);
    let has_kinds = places.iter().any(|place| !place.key.kind.is_empty());
    let is_list = places[0].region.people.is_some();
    let may_be_one = places.iter().any(is_bare) && !has_kinds && !is_list;

    let Some(naming) = namings
        .into_iter()
        .find(tells_apart)
        .filter(|_| !may_be_one)
    else {
        if options.sum {
            return Ok(vec![joined(places, true).region]);
        }
        let message = msg!("error.repeated_region", name = &places[0].place.name);
        return Err(Error::input(
            files.clone(),
            message,
            msg!("hint.repeated_across"),
        ));
    };

    let rename = |Counted {
                      place, mut region, ..
                  }| {
        region.name = naming(place);
        region
    };
    Ok(places.into_iter().map(rename).collect())
}

fn with_kind(place: &Place) -> String {
    format!("{} {}", place.kind, place.name).trim().to_owned()
}

fn with_note(name: &str, note: &str) -> String {
    match note.trim() {
        "" => name.to_owned(),
        note => format!("{name} ({note})"),
    }
}

/// Keeps the regions that `--only` names, each of which must be there. Without names, all stay.
pub fn keep_only(regions: &mut Vec<Region>, names: &[String], files: &Location) -> Result<()> {
    let mut is_kept = vec![names.is_empty(); regions.len()];

    for name in names {
        let is_named = |region: &Region| same(&region.name, name);
        let is_alias = |region: &Region| {
            let own = &region.identity;
            same(&own.name, name) || own.codes.iter().any(|code| same(code, name))
        };

        let has_name = regions.iter().any(is_named);
        if !has_name && !regions.iter().any(is_alias) {
            return Err(Error::input(
                files.clone(),
                msg!("error.no_such_region", name = excerpt(name, 40)),
                suggest(name, regions.iter().map(|region| region.name.as_str())),
            ));
        }

        for (is_kept, region) in is_kept.iter_mut().zip(regions.iter()) {
            *is_kept |= if has_name {
                is_named(region)
            } else {
                is_alias(region)
            };
        }
    }

    let mut is_kept = is_kept.into_iter();
    regions.retain(|_| is_kept.next() == Some(true));
    Ok(())
}
