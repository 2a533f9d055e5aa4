//! Choosing among columns that all claim to hold the same count, so that nobody is counted twice.

use super::column::Column;
use crate::cases::{cells::Sheet, words::Word};

/// A column is compared with its rivals in this many rows.
const SAMPLE_ROWS: usize = 2000;

/// A relation between columns holds if it does in this many rows of ten, since sums that are made
/// by hand have slips. It is a rule of thumb.
const ROWS_IN_TEN: usize = 9;

/// In fewer rows than this, one column may be the sum of the others by chance.
const FEWEST_ROWS_OF_A_SUM: usize = 3;

/// The group of people that a column counts, by its headings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Everyone,
    Sex,
    Age,
    SexAndAge,
}

impl Group {
    pub fn of(column: &Column<'_>) -> Self {
        let meaning = column.caption.meaning;
        match (meaning.has(Word::Sex), meaning.has(Word::Age)) {
            (false, false) => Self::Everyone,
            (true, false) => Self::Sex,
            (false, true) => Self::Age,
            (true, true) => Self::SexAndAge,
        }
    }
}

/// The one column that is the whole, or else the parts that make it up. There is no result when
/// neither can be told. Without any columns the result is empty.
pub fn choose(sheet: &Sheet, rows: &[usize], rivals: &[&Column<'_>]) -> Option<Vec<usize>> {
    if rivals.len() <= 1 {
        return Some(rivals.iter().map(|column| column.index).collect());
    }

    let mut wholes = rivals.to_vec();
    wholes.retain(|column| is_whole(sheet, rows, column, rivals));
    if let [whole] = wholes[..] {
        return Some(vec![whole.index]);
    }

    parts(rivals)
}

/// Whether the other rivals are parts of this one, by their headings or by their numbers.
fn is_whole(sheet: &Sheet, rows: &[usize], whole: &Column<'_>, rivals: &[&Column<'_>]) -> bool {
    if Group::of(whole) != Group::Everyone {
        return false;
    }

    let mut others = rivals.to_vec();
    others.retain(|other| other.index != whole.index);
    if others
        .iter()
        .all(|other| Group::of(other) != Group::Everyone)
    {
        return true;
    }

    // Of only two columns, such as suspected and confirmed cases, the larger need be no total.
    if others.len() < 2 {
        return false;
    }

    let evidence = Evidence::gather(sheet, rows, whole, &others);
    let is_sum = evidence.rows >= FEWEST_ROWS_OF_A_SUM && evidence.is_most(evidence.as_sum);
    evidence.is_most(evidence.as_largest) && (whole.caption.is_total || is_sum)
}

/// How a column compares with its rivals, in the rows in which it is above zero.
#[derive(Default)]
struct Evidence {
    /// How many rows were compared.
    rows: usize,
    /// In how many no rival is larger.
    as_largest: usize,
    /// In how many it is the sum of the rivals.
    as_sum: usize,
}

impl Evidence {
    fn gather(sheet: &Sheet, rows: &[usize], whole: &Column<'_>, others: &[&Column<'_>]) -> Self {
        let count = |row: usize, column: &Column<'_>| {
            sheet.value_at(row, column.index).number().unwrap_or(0.0)
        };
        let sample = rows
            .iter()
            .filter(|&&row| count(row, whole) > 0.0)
            .take(SAMPLE_ROWS);

        let mut evidence = Self::default();
        for &row in sample {
            let own = count(row, whole);
            let theirs = || others.iter().map(|other| count(row, other));

            evidence.rows += 1;
            evidence.as_largest += usize::from(theirs().all(|other| other <= own));
            evidence.as_sum += usize::from(theirs().sum::<f64>() == own);
        }
        evidence
    }

    /// Whether so many rows are nearly all that were compared.
    fn is_most(&self, rows: usize) -> bool {
        10 * rows >= ROWS_IN_TEN * self.rows
    }
}

/// The columns that split everyone by sex, by age or by both, if all rivals are such parts.
fn parts(rivals: &[&Column<'_>]) -> Option<Vec<usize>> {
    let has = |group: Group| rivals.iter().any(|column| Group::of(column) == group);
    if has(Group::Everyone) {
        return None;
    }

    // Subtotals by sex stand beside the groups of age and sex; the coarsest complete set is enough.
    let coarsest = [Group::Sex, Group::Age, Group::SexAndAge]
        .into_iter()
        .find(|group| has(*group))?;
    let mut set = rivals.to_vec();
    set.retain(|column| Group::of(column) == coarsest);

    // The parts must be of one whole, and none may come twice.
    let (first, rest) = set.split_first()?;
    let is_complete = match coarsest {
        Group::Sex => set.len() == 2,
        _ => set.len() > 1,
    };
    let is_one_set = rest.iter().all(|column| {
        column.caption.place == first.caption.place && column.headings != first.headings
    });

    (is_complete && is_one_set).then(|| set.iter().map(|column| column.index).collect())
}
