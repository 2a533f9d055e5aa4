//! The records of all tables and files, put on one timeline.

use std::collections::{BTreeSet, HashMap};

use indexmap::{IndexMap, IndexSet};

use super::{
    Account, Counts, Interval, Options, Region, Timeline,
    calendar::{Moment, Weeks},
    columns::Layout,
    header::Table,
    words::same,
};
use crate::base::{
    diagnostic::{Error, Location, Result, suggest},
    text::{Arg, excerpt, listing, msg},
};

/// Regions times periods.
const CELL_LIMIT: usize = 50_000_000;
/// The sum of the regions is kept for a period if those that are absent usually have less than this share of the cases.
const ABSENT_SHARE: f64 = 0.05;

/// A count that is missing is NaN here, to keep millions of records small.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub region: u32,
    pub moment: u32,
    pub source: u32,
    pub line: u32,
    pub cases: f64,
    pub deaths: f64,
}

struct Source {
    location: Location,
    /// A filter that might tell repeated rows apart.
    filter: Option<String>,
}

struct Place {
    name: String,
    /// The row's other place, which tells namesakes apart.
    qualifier: String,
    population: Option<(u32, f64)>,
}

#[derive(Default)]
pub struct Pile {
    pub account: Account,
    sources: Vec<Source>,
    places: IndexMap<(String, String), Place>,
    moments: IndexSet<Moment>,
    records: Vec<Record>,
}

fn add(slot: &mut Option<f64>, count: f64) {
    if !count.is_nan() {
        *slot = Some(slot.unwrap_or(0.0) + count);
    }
}

impl Pile {
    pub fn begin(&mut self, table: &Table<'_>, layout: &Layout) -> u32 {
        let example = |(column, name): &(usize, String)| {
            format!(
                "{name}={}",
                table.sheet.text(table.sheet.cell(layout.rows[0], *column))
            )
        };
        let filter = layout
            .labels
            .iter()
            .find(|(column, _)| !layout.regions.contains(column))
            .map(example);
        self.sources.push(Source {
            location: table.sheet.location(None),
            filter,
        });
        self.sources.len() as u32 - 1
    }

    pub fn region(&mut self, name: &str, qualifier: &str) -> u32 {
        let entry = self.places.entry((
            super::words::place_key(name),
            super::words::place_key(qualifier),
        ));
        let index = entry.index();
        entry.or_insert_with(|| Place {
            name: name.to_owned(),
            qualifier: qualifier.to_owned(),
            population: None,
        });
        index as u32
    }

    pub fn moment(&mut self, moment: Moment) -> u32 {
        self.moments.insert_full(moment).0 as u32
    }

    pub fn push(&mut self, record: Record, population: Option<f64>) {
        if let Some(population) = population {
            let (known, start) = (
                &mut self.places[record.region as usize].population,
                |moment: u32| self.moments[moment as usize].start(Weeks::Mmwr),
            );
            if known.is_none_or(|(moment, _)| start(moment) <= start(record.moment)) {
                *known = Some((record.moment, population));
            }
        }
        self.records.push(record);
    }

    fn location(&self, record: &Record) -> Location {
        Location {
            line: Some(record.line as usize),
            ..self.sources[record.source as usize].location.clone()
        }
    }

    fn used_moments(&self, is_wanted: impl Fn(&Record) -> bool) -> Vec<Moment> {
        let mut used = vec![false; self.moments.len()];
        self.records
            .iter()
            .filter(|record| is_wanted(record))
            .for_each(|record| used[record.moment as usize] = true);
        self.moments
            .iter()
            .zip(used)
            .filter(|(_, used)| *used)
            .map(|(moment, _)| *moment)
            .collect()
    }

    /// Settles the one interval, and drops the records of any other.
    fn interval(&mut self, options: &Options, whole: &Location) -> Result<Interval> {
        let moments = self.used_moments(|_| true);
        let implied = Moment::implied_interval(&moments);
        let of = |moment: Moment| moment.interval().or(options.interval).or(implied);
        let found: BTreeSet<Option<Interval>> = self
            .used_moments(|record| !record.cases.is_nan())
            .into_iter()
            .map(of)
            .collect();
        let names = || {
            listing(
                found
                    .iter()
                    .flatten()
                    .map(|interval| format!("{interval:?}").to_lowercase()),
            )
        };
        let interval = match (options.interval, found.first().copied()) {
            (_, None) => {
                return Err(Error::input(
                    whole.clone(),
                    msg!("error.no_cases"),
                    msg!("hint.no_table"),
                ));
            }
            (_, Some(None)) => {
                return Err(Error::input(
                    whole.clone(),
                    msg!("error.irregular"),
                    msg!("hint.interval"),
                ));
            }
            (Some(chosen), _) if !found.contains(&Some(chosen)) => {
                return Err(Error::input(
                    whole.clone(),
                    msg!("error.no_such_interval"),
                    msg!("hint.choices", choices = names()),
                ));
            }
            (Some(chosen), _) => chosen,
            (None, Some(Some(finest))) => {
                let odd = self.records.iter().find(|record| {
                    !record.cases.is_nan()
                        && of(self.moments[record.moment as usize]) != Some(finest)
                });
                odd.map_or(Ok(finest), |record| {
                    Err(Error::input(
                        self.location(record),
                        msg!("error.mixed_intervals", names = names()),
                        msg!("hint.interval"),
                    ))
                })?
            }
        };
        let before = self.records.len();
        self.records
            .retain(|record| of(self.moments[record.moment as usize]) == Some(interval));
        if self.records.len() < before {
            self.account.read(
                whole.clone(),
                msg!(
                    "reading.other_intervals",
                    count = before - self.records.len()
                ),
            );
        }
        if let Some(finer) = implied.filter(|implied| *implied > interval) {
            self.account.warn(
                whole.clone(),
                msg!("warning.interval_forced", unit = finer.singular()),
            );
        }
        Ok(interval)
    }

    /// One series for each place as the rows name it.
    fn fill(
        &self,
        timeline: &Timeline,
        positions: &HashMap<Moment, usize>,
        options: &Options,
    ) -> Result<Vec<Region>> {
        let length = timeline.periods.len();
        let positions: Vec<Option<usize>> = self
            .moments
            .iter()
            .map(|moment| positions.get(moment).copied())
            .collect();
        let has_deaths = self.records.iter().any(|record| !record.deaths.is_nan());
        let blank = |place: &Place| Region {
            name: place.name.clone(),
            cases: vec![None; length],
            deaths: vec![None; if has_deaths { length } else { 0 }],
            population: place.population.map(|(_, number)| number),
        };
        let mut regions: Vec<Region> = self.places.values().map(blank).collect();
        for record in self.records.iter().filter(|record| !record.cases.is_nan()) {
            let (Some(at), region) = (
                positions[record.moment as usize],
                &mut regions[record.region as usize],
            ) else {
                continue;
            };
            if region.cases[at].is_some() && !options.sum {
                let is_twin = |other: &&Record| {
                    other.region == record.region
                        && positions[other.moment as usize] == Some(at)
                        && !other.cases.is_nan()
                };
                let first = self.records.iter().find(is_twin).unwrap_or(record);
                let hint = match &self.sources[record.source as usize].filter {
                    _ if first.source != record.source => msg!("hint.repeated_across"),
                    Some(example) => msg!("hint.repeated_by", example = example),
                    None => msg!("hint.repeated_rows"),
                };
                let what = format!("{} {}", region.name, timeline.code(at))
                    .trim()
                    .to_owned();
                return Err(Error::input(
                    self.location(record),
                    msg!(
                        "error.repeated_period",
                        what = what,
                        first = self.location(first).to_string()
                    ),
                    hint,
                ));
            }
            add(&mut region.cases[at], record.cases);
            region
                .deaths
                .get_mut(at)
                .into_iter()
                .for_each(|slot| add(slot, record.deaths));
        }
        Ok(regions)
    }

    /// Places of one name are one region, unless they report side by side. With `--region` they are its parts.
    fn join_namesakes(
        &self,
        regions: Vec<Region>,
        options: &Options,
        whole: &Location,
    ) -> Result<Vec<Region>> {
        let mut groups: IndexMap<&str, Vec<(Region, &Place)>> = IndexMap::new();
        regions
            .into_iter()
            .zip(&self.places)
            .filter(|(region, _)| region.cases.iter().any(Option::is_some))
            .for_each(|(region, ((name, _), place))| {
                groups.entry(name).or_default().push((region, place))
            });
        let mut joined = Vec::new();
        for mut group in groups.into_values() {
            let overlap = (group.len() > 1).then(|| {
                (0..group[0].0.cases.len()).any(|at| {
                    group
                        .iter()
                        .filter(|(region, _)| region.cases[at].is_some())
                        .count()
                        > 1
                })
            });
            match overlap {
                None => joined.extend(group.pop().map(|(region, _)| region)),
                Some(true) if options.region.is_none() && !options.sum => {
                    if group.iter().any(|(_, place)| place.qualifier.is_empty()) {
                        return Err(Error::input(
                            whole.clone(),
                            msg!("error.repeated_region", name = &group[0].0.name),
                            msg!("hint.repeated_across"),
                        ));
                    }
                    joined.extend(group.into_iter().map(|(region, place)| Region {
                        name: format!("{} ({})", region.name, place.qualifier),
                        ..region
                    }));
                }
                Some(are_parts) => {
                    let parts: Vec<Region> = group.into_iter().map(|(region, _)| region).collect();
                    let all = added(&parts);
                    joined.push(Region {
                        name: parts[0].name.clone(),
                        population: if are_parts {
                            all.population
                        } else {
                            parts.iter().rev().find_map(|part| part.population)
                        },
                        ..all
                    });
                }
            }
        }
        Ok(joined)
    }

    pub fn assemble(
        mut self,
        options: &Options,
        whole: &Location,
    ) -> Result<(Timeline, Vec<Region>, Region, Account)> {
        let interval = self.interval(options, whole)?;
        let (timeline, positions) = Timeline::new(
            &self.used_moments(|record| !record.cases.is_nan()),
            interval,
            options.weeks,
        );
        if timeline.periods.len() * self.places.len() > CELL_LIMIT {
            return Err(Error::input(
                whole.clone(),
                msg!(
                    "error.too_many_cells",
                    regions = self.places.len(),
                    periods = timeline.periods.len(),
                    limit = CELL_LIMIT
                ),
                msg!("hint.flag_column", flag = "--region"),
            ));
        }
        let regions = self.fill(&timeline, &positions, options)?;
        self.records = Vec::new();
        let mut regions = self.join_namesakes(regions, options, whole)?;
        if let Some(unknown) = options
            .only
            .iter()
            .find(|name| !regions.iter().any(|region| same(&region.name, name)))
        {
            return Err(Error::input(
                whole.clone(),
                msg!("error.no_such_region", name = excerpt(unknown, 40)),
                suggest(unknown, regions.iter().map(|region| region.name.as_str())),
            ));
        }
        regions.retain(|region| {
            options.only.is_empty() || options.only.iter().any(|name| same(&region.name, name))
        });
        self.drop_hidden_total(&mut regions, whole);
        let sum = self.sum(&regions, whole);
        self.remark(&timeline, &regions, whole);
        Ok((timeline, regions, sum, self.account))
    }

    /// A province's row among its districts, under the province's own name.
    fn drop_hidden_total(&mut self, regions: &mut Vec<Region>, whole: &Location) {
        let Some(largest) = (0..regions.len())
            .max_by(|a, b| regions[*a].total().total_cmp(&regions[*b].total()))
            .filter(|_| regions.len() > 2)
        else {
            return;
        };
        let (all, own, name) = (
            added(regions),
            &regions[largest],
            regions[largest].name.clone(),
        );
        let pairs: Vec<(f64, f64)> = own
            .cases
            .iter()
            .zip(&all.cases)
            .filter_map(|(own, all)| own.zip(*all))
            .filter(|(_, all)| *all > 0.0)
            .map(|(own, all)| (own, all - own))
            .collect();
        let equal = pairs.iter().filter(|(own, others)| own == others).count();
        let is_country = ["indonesia", "nasional", "national"]
            .iter()
            .any(|word| same(word, &name));
        let could_be_chance = own.total() < 30.0 || (regions.len() == 3 && pairs.len() < 3);
        if (is_country || !could_be_chance) && 10 * equal >= 8 * pairs.len() {
            self.account
                .warn(whole.clone(), msg!("warning.hidden_total", name = name));
            regions.remove(largest);
        } else if is_country
            || 10
                * pairs
                    .iter()
                    .filter(|(own, others)| (own - others).abs() <= 0.03 * own)
                    .count()
                >= 8 * pairs.len().max(1)
        {
            self.account
                .warn(whole.clone(), msg!("warning.maybe_total", name = name));
        }
    }

    fn sum(&mut self, regions: &[Region], whole: &Location) -> Region {
        let mut sum = Region {
            name: if let [only] = regions {
                only.name.clone()
            } else {
                String::new()
            },
            ..added(regions)
        };
        let means: Vec<f64> = regions
            .iter()
            .map(|region| region.total() / region.cases.iter().flatten().count() as f64)
            .collect();
        let (everyone, mut short, mut dropped) = (means.iter().sum::<f64>(), 0, 0);
        let mut absent: Vec<Option<f64>> = vec![None; sum.cases.len()];
        for (region, mean) in regions.iter().zip(&means) {
            absent
                .iter_mut()
                .zip(&region.cases)
                .filter(|(_, cases)| cases.is_none())
                .for_each(|(slot, _)| add(slot, *mean));
        }
        for (at, absent) in absent
            .into_iter()
            .enumerate()
            .filter_map(|(at, absent)| Some((at, absent?)))
        {
            if absent <= ABSENT_SHARE * everyone {
                short += usize::from(sum.cases[at].is_some());
            } else {
                dropped += usize::from(sum.cases[at].take().is_some());
                sum.deaths
                    .get_mut(at)
                    .into_iter()
                    .for_each(|deaths| *deaths = None);
            }
        }
        for (key, count) in [
            ("warning.sum_short", short),
            ("warning.sum_dropped", dropped),
        ]
        .into_iter()
        .filter(|(_, count)| *count > 0)
        {
            self.account.warn(whole.clone(), msg!(key, count = count));
        }
        sum
    }

    fn remark(&mut self, timeline: &Timeline, regions: &[Region], whole: &Location) {
        let all = added(regions).cases;
        let missing: Vec<usize> = (0..all.len()).filter(|at| all[*at].is_none()).collect();
        let zeros = all
            .iter()
            .rev()
            .take_while(|cases| **cases == Some(0.0))
            .count();
        let impossible: usize = regions
            .iter()
            .map(|region| {
                region
                    .deaths
                    .iter()
                    .zip(&region.cases)
                    .filter(|(deaths, cases)| deaths > cases)
                    .count()
            })
            .sum();
        let only_rises = all.len() >= 8 && all.is_sorted() && all.first() < all.last();
        let remarks = [
            (
                !missing.is_empty(),
                msg!(
                    "warning.missing",
                    count = missing.len(),
                    periods = listing(missing.iter().map(|at| timeline.code(*at)))
                ),
            ),
            (
                zeros > 0
                    && all
                        .iter()
                        .rev()
                        .nth(zeros)
                        .is_some_and(|before| *before >= Some(10.0)),
                msg!(
                    "warning.trailing_zeros",
                    span = Arg::Message(timeline.interval.span(zeros))
                ),
            ),
            (
                impossible > 0,
                msg!("warning.more_deaths", count = impossible),
            ),
            (only_rises, msg!("warning.never_falls")),
            (
                !timeline.odd_years().is_empty(),
                msg!(
                    "warning.week_53",
                    years = listing(timeline.odd_years().iter().map(i16::to_string))
                ),
            ),
        ];
        remarks
            .into_iter()
            .filter(|(applies, _)| *applies)
            .for_each(|(_, remark)| self.account.warn(whole.clone(), remark));
        if let Some((weeks, is_known)) = timeline.weeks {
            self.account.read(
                whole.clone(),
                msg!(if weeks == Weeks::Iso {
                    "reading.iso"
                } else if is_known {
                    "reading.mmwr"
                } else {
                    "reading.mmwr_assumed"
                }),
            );
        }
    }
}

/// The sum of the counts that are there.
fn added(regions: &[Region]) -> Region {
    let total = |of: fn(&Region) -> &Counts| {
        let mut sum: Counts = vec![None; regions.first().map_or(0, |first| of(first).len())];
        regions.iter().for_each(|region| {
            sum.iter_mut()
                .zip(of(region))
                .for_each(|(slot, count)| add(slot, count.unwrap_or(f64::NAN)))
        });
        sum
    };
    Region {
        name: String::new(),
        cases: total(|region| &region.cases),
        deaths: total(|region| &region.deaths),
        population: regions.iter().map(|region| region.population).sum(),
    }
}
