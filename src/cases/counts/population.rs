//! Each place's population, from rows that may split it or repeat it.

use super::pile::Pile;
use crate::cases::Weeks;

/// A population, as one row gives it.
struct Figure {
    place: u32,
    /// The rank of its moment, from the earliest.
    rank: u32,
    people: f64,
}

/// The latest population of each of the pile's places.
///
/// Where a place has several rows for one time, different figures are those of its groups, such as
/// the sexes, and are added. A figure that is repeated counts once.
pub fn of_places(pile: &Pile) -> Vec<Option<f64>> {
    let figures = figures(pile);

    let mut latest: Vec<&[Figure]> = Vec::new();
    for of_place in figures.chunk_by(|a, b| a.place == b.place) {
        // A time at which a group has no row would give too few people.
        let of_times = of_place.chunk_by(|a, b| a.rank == b.rank);
        latest.extend(of_times.max_by_key(|rows| rows.len()));
    }

    // Where most places have another figure in every row, two equal ones are so by chance.
    let differing = latest
        .iter()
        .filter(|rows| rows.len() > 1 && distinct(rows).count() == rows.len());
    let are_all_parts = 2 * differing.count() > latest.len();

    let mut populations = vec![None; pile.places.len()];
    for rows in latest {
        let people = if are_all_parts {
            rows.iter().map(|figure| figure.people).sum()
        } else {
            distinct(rows).sum()
        };
        populations[rows[0].place as usize] = Some(people);
    }
    populations
}

/// The figures by place, then by time, then by size.
fn figures(pile: &Pile) -> Vec<Figure> {
    // Either numbering of weeks will do to tell which is later.
    let mut by_time: Vec<usize> = (0..pile.moments.len()).collect();
    by_time.sort_by_key(|&moment| pile.moments[moment].start(Weeks::Mmwr));
    let mut ranks = vec![0; by_time.len()];
    for (rank, moment) in (0..).zip(by_time) {
        ranks[moment] = rank;
    }

    let mut figures = Vec::new();
    for record in &pile.records {
        figures.extend(record.population.get().map(|people| Figure {
            place: record.place,
            rank: ranks[record.moment as usize],
            people,
        }));
    }
    figures.sort_unstable_by_key(|figure| (figure.place, figure.rank, figure.people.to_bits()));
    figures
}

/// Each different figure of these sorted ones.
fn distinct(rows: &[Figure]) -> impl Iterator<Item = f64> {
    let runs = rows.chunk_by(|a, b| a.people == b.people);
    runs.map(|run| run[0].people)
}
