//! Known counts, written in many layouts, give their total or are refused.

use proptest::prelude::*;

use super::reading::read_as;
use crate::testing::seeded;

/// Names that tempt a reader, among ordinary ones.
const PLACES: [&str; 6] = [
    "Utara",
    "Grand Port",
    "Baru",
    "Total Persada",
    "Batang Hari",
    "São José",
];
const MONTHS: [&str; 12] = [
    "Jan", "Peb", "Mar", "Apr", "Mei", "Jun", "Jul", "Agt", "Sep", "Okt", "Nop", "Des",
];

type Rows = Vec<Vec<String>>;

/// The cases of each place in each month from September 2023.
#[derive(Clone, Debug)]
struct World(Vec<Vec<u32>>);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Long,
    Wide,
    /// With a row for each month that has its sum, and this label.
    LongWithTotals(&'static str),
    WideWithTotals,
    MergedMonths,
    BySex,
    BesideRunningTotals,
    YearToDate,
    BesideRatesAndMalaria,
    Patients,
}

const LAYOUTS: [Layout; 12] = [
    Layout::Long,
    Layout::Wide,
    Layout::LongWithTotals(""),
    Layout::LongWithTotals("Jumlah"),
    Layout::LongWithTotals("Total Kabupaten Contoh"),
    Layout::WideWithTotals,
    Layout::MergedMonths,
    Layout::BySex,
    Layout::BesideRunningTotals,
    Layout::YearToDate,
    Layout::BesideRatesAndMalaria,
    Layout::Patients,
];

macro_rules! row {
    ($($cell:expr),*) => { vec![$($cell.to_string()),*] };
}

/// The year and the month of a period.
fn calendar(period: usize) -> (usize, usize) {
    (2023 + (period + 8) / 12, (period + 8) % 12 + 1)
}

/// A month in one of four styles, of which the last is as a spreadsheet saves 2023.10.
fn month(period: usize, style: usize) -> String {
    let (year, month) = calendar(period);
    match style {
        0 => format!("{year}-{month:02}"),
        1 => format!("{} {year}", MONTHS[month - 1]),
        2 => format!("{year}-{month:02}-01"),
        _ => format!("{year}.{month:02}")
            .trim_end_matches('0')
            .to_owned(),
    }
}

impl World {
    fn periods(&self) -> usize {
        self.0[0].len()
    }

    fn sum_in(&self, period: usize) -> u32 {
        self.0.iter().map(|cases| cases[period]).sum()
    }

    /// Whether a place has by chance as many cases as several others, which no reader could tell
    /// from a total.
    fn has_place_like_a_sum(&self) -> bool {
        let totals: Vec<u32> = self.0.iter().map(|cases| cases.iter().sum()).collect();
        let is_like = |place: usize, parts: &[u32]| {
            5 * totals[place].abs_diff(parts.iter().sum()) <= totals[place]
        };

        let all: u32 = totals.iter().sum();
        let is_dominant = totals.len() > 2 && totals.iter().any(|total| 9 * total >= 4 * all);
        let is_named_so =
            totals.len() > 3 && (is_like(3, &totals[..3]) || is_like(3, &totals[4..]));
        is_dominant || is_named_so
    }

    fn rows(&self, layout: Layout, style: usize) -> Rows {
        match layout {
            Layout::Wide | Layout::WideWithTotals => {
                self.wide(layout == Layout::WideWithTotals, style)
            }
            Layout::Patients => self.patients(),
            _ => self.long(layout, style),
        }
    }

    fn wide(&self, has_totals: bool, style: usize) -> Rows {
        let mut rows = vec![row!["Kecamatan"]];
        rows[0].extend((0..self.periods()).map(|period| month(period, style)));
        rows[0].extend(has_totals.then(|| "Jumlah".to_owned()));

        let sums: Vec<u32> = (0..self.periods())
            .map(|period| self.sum_in(period))
            .collect();
        let places = PLACES.into_iter().zip(&self.0);
        for (name, cases) in places.chain(has_totals.then_some(("JUMLAH", &sums))) {
            let mut row = row![name];
            row.extend(cases.iter().map(u32::to_string));
            row.extend(has_totals.then(|| cases.iter().sum::<u32>().to_string()));
            rows.push(row);
        }
        rows
    }

    fn long(&self, layout: Layout, style: usize) -> Rows {
        let mut rows = vec![match layout {
            Layout::BySex => row!["bulan", "kecamatan", "jenis kelamin", "kasus"],
            Layout::BesideRunningTotals => row!["month", "district", "total_cases", "new_cases"],
            Layout::BesideRatesAndMalaria => row!["bulan", "kecamatan", "Malaria", "DBD", "IR"],
            _ => row!["bulan", "kecamatan", "kasus"],
        }];

        for period in 0..self.periods() {
            let time = month(period, style);
            let year_start = period.saturating_sub(calendar(period).1 - 1);

            for (place, (name, cases)) in PLACES.iter().zip(&self.0).enumerate() {
                let new = cases[period];
                let since = |start: usize| cases[start..=period].iter().sum::<u32>();
                rows.push(match layout {
                    Layout::MergedMonths if place > 0 => row!["", name, new],
                    Layout::BySex => row![time, name, "L", new / 2],
                    Layout::BesideRunningTotals => row![time, name, since(0), new],
                    Layout::YearToDate => row![time, name, since(year_start)],
                    Layout::BesideRatesAndMalaria => row![time, name, 3 * new + 1, new, 7 * new],
                    _ => row![time, name, new],
                });
                if layout == Layout::BySex {
                    rows.push(row![time, name, "P", new - new / 2]);
                }
            }
            if let Layout::LongWithTotals(label) = layout {
                rows.push(row![time, label, self.sum_in(period)]);
            }
        }
        rows
    }

    fn patients(&self) -> Rows {
        let mut rows = vec![row![
            "No Kasus",
            "Nama",
            "Umur",
            "Tgl Sakit",
            "Desa",
            "Kasus serumah"
        ]];
        for (name, cases) in PLACES.iter().zip(&self.0) {
            for (period, &count) in cases.iter().enumerate() {
                let (year, month) = calendar(period);
                for _ in 0..count {
                    let number = rows.len();
                    let date = format!("{}/{month}/{year}", 1 + number * 11 % 28);
                    rows.push(row![
                        number,
                        format!("Orang {number}"),
                        number * 7 % 80,
                        date,
                        name,
                        number % 3
                    ]);
                }
            }
        }
        rows
    }
}

/// The rows as a file with one of three separators, or as a web page.
fn file(rows: &Rows, format: usize) -> String {
    match [",", ";", "\t"].get(format) {
        Some(separator) => rows.iter().map(|row| row.join(separator) + "\n").collect(),
        None => rows
            .iter()
            .map(|row| format!("<tr><td>{}</td></tr>", row.join("</td><td>")))
            .collect(),
    }
}

fn worlds() -> impl Strategy<Value = World> {
    let shape = (
        2..=PLACES.len(),
        3..18usize,
        prop::sample::select(&[3u32, 12, 40][..]),
    );
    shape.prop_flat_map(|(places, periods, most)| {
        prop::collection::vec(prop::collection::vec(0..most, periods), places).prop_map(World)
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_layout_gives_the_known_total_or_a_refusal(
        world in worlds(),
        layout in prop::sample::select(&LAYOUTS[..]),
        style in 0..4usize,
        format in 0..4usize,
    ) {
        prop_assume!(!world.has_place_like_a_sum());

        let flags = match layout {
            Layout::BySex => "--sum",
            Layout::YearToDate => "--cumulative",
            _ => "",
        };
        let text = file(&world.rows(layout, style), format);
        let known: u32 = world.0.iter().flatten().sum();

        match read_as(&["file.csv"], text.as_bytes(), flags) {
            // The first of the year-to-date totals may stand for earlier months too.
            Ok(data) if layout == Layout::YearToDate && data.total() < f64::from(known) => {
                prop_assert!(!data.account.warnings.is_empty(), "{text}");
                prop_assert!(data.total() >= f64::from(known - world.sum_in(0)), "{text}");
            }
            Ok(data) => prop_assert_eq!(data.total(), f64::from(known), "{}", text),
            Err(error) => prop_assert!(layout != Layout::Long && layout != Layout::Wide, "{error}\n{text}"),
        }
    }
}
