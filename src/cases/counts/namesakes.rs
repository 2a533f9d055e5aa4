//! Places that have the same name, but lie in different larger places.

use indexmap::IndexMap;

use super::pile::Pile;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::msg,
    },
    cases::{Options, Region},
};

/// The places of one name.
#[derive(Default)]
struct Namesakes<'a> {
    regions: Vec<Region>,
    /// For each, the other place that its rows name.
    qualifiers: Vec<&'a str>,
}

/// Makes regions of the pile's places, whose counts these are. Places without a count are dropped.
///
/// Places of one name are one region, unless they report side by side. With `--region` or `--sum`
/// they are then its parts.
pub fn join(
    pile: &Pile,
    counts: Vec<Region>,
    options: &Options,
    files: &Location,
) -> Result<Vec<Region>> {
    let mut by_name: IndexMap<&str, Namesakes<'_>> = IndexMap::new();
    for (region, (key, place)) in counts.into_iter().zip(&pile.places) {
        if region.cases.iter().any(Option::is_some) {
            let namesakes = by_name.entry(&key.name).or_default();
            namesakes.regions.push(region);
            namesakes.qualifiers.push(&place.qualifier);
        }
    }

    let mut regions = Vec::new();
    for namesakes in by_name.into_values() {
        if namesakes.regions.len() == 1 {
            regions.extend(namesakes.regions);
        } else if !namesakes.report_side_by_side() {
            regions.push(namesakes.in_succession());
        } else if options.region.is_some() || options.sum {
            regions.push(namesakes.added());
        } else {
            regions.extend(namesakes.told_apart(files)?);
        }
    }
    Ok(regions)
}

impl Namesakes<'_> {
    /// Whether two of them have a count for the same period.
    fn report_side_by_side(&self) -> bool {
        let reporting = |at: usize| {
            self.regions
                .iter()
                .filter(|region| region.cases[at].is_some())
                .count()
        };
        (0..self.regions[0].cases.len()).any(|at| reporting(at) > 1)
    }

    /// One region of which they are the parts.
    fn added(&self) -> Region {
        Region {
            name: self.regions[0].name.clone(),
            ..Region::sum_of(&self.regions)
        }
    }

    /// One region that each of them is for a time. Its population is that of the last.
    fn in_succession(&self) -> Region {
        Region {
            population: self
                .regions
                .iter()
                .rev()
                .find_map(|region| region.population),
            ..self.added()
        }
    }

    /// A region for each, with its larger place in its name. Without that they are refused.
    fn told_apart(mut self, files: &Location) -> Result<Vec<Region>> {
        if self.qualifiers.contains(&"") {
            return Err(Error::input(
                files.clone(),
                msg!("error.repeated_region", name = &self.regions[0].name),
                msg!("hint.repeated_across"),
            ));
        }

        for (region, qualifier) in self.regions.iter_mut().zip(self.qualifiers) {
            region.name = format!("{} ({qualifier})", region.name);
        }
        Ok(self.regions)
    }
}
