//! Forecasts that pool regions and use the weather, the season ahead, and the field's two formats,
//! on invented provinces.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{Poisson, StandardNormal};
use serde_json::Value;

use crate::support::{Lab, assert_contains, list, number, text};

const REGIONS: [&str; 6] = [
    "Utara",
    "Selatan",
    "Timur",
    "Barat",
    "Tengah",
    "Pulau, Kecil",
];

/// From January 2010 to December 2021.
const MONTHS: usize = 144;

/// One region in one month.
struct Row {
    region: &'static str,
    at: usize,
    cases: f64,
    rain: f64,
}

impl Row {
    fn month(&self) -> String {
        format!("{}-{:02}", 2010 + self.at / 12, self.at % 12 + 1)
    }
}

/// Cases peak in February, and an unusually wet month raises those of two months later by `effect`.
fn world(effect: f64) -> Vec<Row> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(16);
    let mut rows = Vec::new();
    for region in REGIONS {
        let wet: Vec<f64> = (0..MONTHS + 2)
            .map(|_| random.sample(StandardNormal))
            .collect();
        let mut wander = 0.0;
        for at in 0..MONTHS {
            wander = 0.7 * wander + 0.15 * random.sample::<f64, _>(StandardNormal);
            let season = (TAU * (at as f64 - 1.0) / 12.0).cos();
            let mean = 200.0 * (0.7 * season + wander + effect * wet[at]).exp();
            rows.push(Row {
                region,
                at,
                cases: random.sample(Poisson::new(mean).unwrap()),
                rain: (300.0 + 80.0 * season + 40.0 * wet[at + 2]).round(),
            });
        }
    }
    rows
}

fn table<'a>(
    header: &str,
    rows: impl IntoIterator<Item = &'a Row>,
    line: impl Fn(&Row) -> String,
) -> String {
    let lines: String = rows.into_iter().map(|row| line(row) + "\n").collect();
    format!("{header}\n{lines}")
}

fn with_rain<'a>(rows: impl IntoIterator<Item = &'a Row>) -> String {
    table("month,region,cases,rainfall", rows, |row| {
        format!(
            "{},\"{}\",{},{}",
            row.month(),
            row.region,
            row.cases,
            row.rain
        )
    })
}

fn lab_with(rows: &[Row]) -> Lab {
    let lab = Lab::new();
    lab.write("p.csv", with_rain(rows));
    lab
}

/// Every region's quantiles.
fn quantiles(result: &Value) -> Vec<&Value> {
    let ahead = list(&result["by_region"])
        .iter()
        .flat_map(|own| list(&own["forecast"]));
    ahead.map(|own| &own["quantiles"]).collect()
}

#[test]
fn weather_is_used_where_it_helps_and_the_forecast_says_so() {
    let lab = lab_with(&world(0.3));
    let with = lab.json("forecast p.csv --horizon 2 --backtest");
    let without = lab.json("forecast p.csv --horizon 2 --backtest --no-weather");

    // Two months ahead the rain is 0.3 of an error of 0.36. With 70% of it foreseen, 0.22 is left.
    let score = |result: &Value| -> f64 {
        list(&result["by_region"])
            .iter()
            .map(|own| number(&own["backtest"]["by_horizon"][1]["wis"]))
            .sum()
    };
    assert!(score(&with) < 0.75 * score(&without));
    assert_eq!(with["by_region"][0]["sources"]["weather_used"], true);
    assert_eq!(without["by_region"][0]["sources"]["weather_used"], false);

    assert_contains(&lab.ok("forecast p.csv"), "The weather so far (rainfall)");
    assert_contains(
        &lab.ok("forecast p.csv --lang id"),
        "Cuaca hingga kini (curah hujan)",
    );
}

#[test]
fn weather_that_means_nothing_is_not_used() {
    let lab = lab_with(&world(0.0));
    let with = lab.json("forecast p.csv");
    let without = lab.json("forecast p.csv --no-weather");

    for (with, without) in quantiles(&with).into_iter().zip(quantiles(&without)) {
        assert_eq!(with["0.5"], without["0.5"]);
    }
    assert_contains(&lab.ok("forecast p.csv"), "is not used, because");
}

#[test]
fn the_future_of_counts_and_weather_cannot_change_a_forecast() {
    let mut rows = world(0.3);
    let lab = lab_with(&rows);
    let is_past = |row: &&Row| row.at < 120;

    lab.write("past.csv", with_rain(rows.iter().filter(is_past)));
    let expected = lab.json("forecast past.csv");

    for row in rows.iter_mut().filter(|row| row.at >= 120) {
        row.cases *= 7.0;
        row.rain = 900.0;
    }
    lab.write("p.csv", with_rain(&rows));
    assert_eq!(
        quantiles(&lab.json("forecast p.csv --until 2019-12")),
        quantiles(&expected)
    );

    // The same weather from a file of its own, in another order and spelling, that goes on longer.
    let counts = table("month,region,cases", rows.iter().filter(is_past), |row| {
        format!("{},\"{}\",{}", row.month(), row.region, row.cases)
    });
    let weather = table("Wilayah;Bulan;Curah hujan (mm)", rows.iter().rev(), |row| {
        format!("{};{};{}", row.region.to_uppercase(), row.month(), row.rain)
    });
    lab.write("c.csv", counts);
    lab.write("w.csv", weather);
    assert_eq!(
        quantiles(&lab.json("forecast c.csv --weather w.csv")),
        quantiles(&expected)
    );
}

#[test]
fn a_weather_file_that_cannot_be_joined_is_refused() {
    let lab = lab_with(&world(0.0));
    for (weather, cause) in [
        (
            "month,wind\n2020-01,3\n2020-02,4\n",
            "no column is headed as rainfall",
        ),
        ("station,rain\nA,3\nB,4\n", "no column of days"),
        (
            "month,place,rain\n2020-01,A,3\n2020-01,B,4\n2020-02,A,4\n",
            "names none of the regions",
        ),
    ] {
        lab.write("w.csv", weather);
        assert_contains(&lab.refused("forecast p.csv --weather w.csv"), cause);
    }
}

#[test]
fn a_season_starts_at_the_trough_and_keeps_the_counts_so_far() {
    let rows = world(0.0);
    let lab = lab_with(&rows);
    let result = lab.json("forecast p.csv --season");
    let season = &result["season"];

    // The trough is in August, so five months are known, and the peak is due in the seventh.
    assert_eq!(season["start"], "2021-08");
    let so_far: f64 = rows
        .iter()
        .filter(|row| row.at >= MONTHS - 5)
        .map(|row| row.cases)
        .sum();
    assert_eq!(number(&season["so_far"]), so_far);
    assert_eq!(season["peak_period"]["0.5"], 7);
    assert_eq!(list(&season["by_region"]).len(), REGIONS.len());

    // A year has 6 × 12 × 200 × I₀(0.7) × exp(0.022) cases on average.
    let total = &season["total"];
    assert!(number(&total["0.25"]) < 16_580.0 && 16_580.0 < number(&total["0.75"]));

    let samples = list(&season["samples"]);
    assert!(samples.len() >= 1000);
    assert!(samples.iter().all(|own| number(&own["total"]) >= so_far));

    let next = lab.json("forecast p.csv --season --season-start 2022-03");
    assert_eq!(next["season"]["so_far"], 0);
    assert_eq!(next["season"]["end"], "2023-02");
}

#[test]
fn a_seasons_last_month_is_that_of_the_forecast() {
    // A wet May, which earlier seasons know nothing of, will raise July's cases.
    let mut rows = world(0.3);
    for row in rows.iter_mut().filter(|row| row.at == MONTHS - 8) {
        row.rain += 120.0;
    }
    let line = "forecast p.csv --until 2021-05 --season --season-start 2020-08";
    let result = lab_with(&rows).json(line);

    let median = |own: &Value| number(&own["0.5"]);
    let next = list(&result["forecast"])[..2].iter();
    let expected: f64 = next.map(|own| median(&own["quantiles"])).sum();
    let to_come = median(&result["season"]["total"]) - number(&result["season"]["so_far"]);
    assert!(
        (to_come / expected - 1.0).abs() < 0.05,
        "{to_come} against {expected}"
    );
}

#[test]
fn a_season_that_is_over_or_has_too_few_before_it_is_refused() {
    let lab = lab_with(&world(0.0));
    assert_contains(
        &lab.refused("forecast p.csv --season --season-start 2021-01-01"),
        "is over",
    );
    assert_contains(
        &lab.refused("forecast p.csv --season --until 2012-12"),
        "3 earlier seasons",
    );
}

fn records(table: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(table.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

#[test]
fn the_hubverse_table_has_each_regions_quantiles() {
    let lab = lab_with(&world(0.0));
    let result = lab.json("forecast p.csv --horizon 2");
    let rows = records(&lab.ok("forecast p.csv --horizon 2 --format hubverse"));

    let header =
        "origin_date,target,horizon,location,target_end_date,output_type,output_type_id,value";
    assert_eq!(rows[0].join(","), header);
    assert_eq!(rows.len(), 1 + REGIONS.len() * 2 * 9);

    for row in &rows[1..] {
        let horizon: usize = row[2].parse().unwrap();
        assert_eq!(
            [&row[0], &row[1], &row[5]],
            ["2021-12-31", "inc dengue", "quantile"]
        );
        assert_eq!(row[4], ["2022-01-31", "2022-02-28"][horizon - 1]);

        let region = list(&result["by_region"])
            .iter()
            .find(|own| text(&own["name"]) == row[3]);
        let expected = &region.unwrap()["forecast"][horizon - 1]["quantiles"][&row[6]];
        assert_eq!(row[7], expected.to_string());
    }
}

/// Runs the commands of the model's `MLproject` as Chap does, and gives the rows of its output.
fn run_chap(lab: &Lab) -> Vec<Vec<String>> {
    let project: Value = serde_yaml::from_str(&lab.read("model/MLproject")).unwrap();
    for entry in ["train", "predict"] {
        let entry = &project["entry_points"][entry];
        let mut command = text(&entry["command"]).replace("denguelab ", "");
        for name in entry["parameters"].as_object().unwrap().keys() {
            command = command.replace(&format!("{{{name}}}"), &format!("{name}.csv"));
        }
        lab.ok(&command);
    }
    records(&lab.read("out_file.csv"))
}

#[test]
fn chap_gets_whole_reproducible_courses_of_the_same_forecast() {
    let rows = world(0.3);
    let lab = lab_with(&rows);
    lab.ok("chap init model");

    let past = |months: usize| {
        let header = ",time_period,rainfall,disease_cases,location,parent";
        table(header, rows.iter().filter(|row| row.at < months), |row| {
            format!(
                "{},{},{},{}.0,\"{}\",-",
                row.at,
                row.month(),
                row.rain,
                row.cases,
                row.region
            )
        })
    };
    let future = |rain: f64| {
        let coming = rows.iter().filter(|row| (120..126).contains(&row.at));
        table(",location,time_period,rainfall", coming, |row| {
            format!("0,\"{}\",{},{rain}", row.region, row.month())
        })
    };
    lab.write("train_data.csv", past(100));
    lab.write("historic_data.csv", past(120));
    lab.write("future_data.csv", future(1.0));
    let out = run_chap(&lab);

    assert_eq!(
        out[0][..4],
        ["time_period", "location", "sample_0", "sample_1"]
    );
    assert!(out[0].len() >= 102);
    assert_eq!(out.len(), 1 + 6 * REGIONS.len());
    assert_eq!(out[36][..2], ["2020-06", "Pulau, Kecil"]);

    // Half of the draws lie below the forecast's median, and those mostly stay below a month later.
    let forecast = lab.json("forecast p.csv --until 2019-12 --horizon 6");
    let is_low = |horizon: usize| -> Vec<bool> {
        let median = &forecast["by_region"][0]["forecast"][horizon - 1]["quantiles"]["0.5"];
        let draws = out[horizon][2..]
            .iter()
            .map(|cell| cell.parse::<f64>().unwrap());
        draws.map(|draw| draw < number(median)).collect()
    };
    let share = |all: Vec<bool>| all.iter().filter(|own| **own).count() as f64 / all.len() as f64;
    assert!((share(is_low(5)) - 0.5).abs() < 0.1);
    assert!(
        share(
            is_low(5)
                .iter()
                .zip(is_low(6))
                .map(|(a, b)| *a == b)
                .collect()
        ) > 0.75
    );

    lab.write("future_data.csv", future(999.0));
    assert_eq!(run_chap(&lab), out);
}

#[test]
fn chap_may_spell_weeks_in_any_of_its_ways() {
    let lab = Lab::new();
    lab.ok("chap init model");

    // In 2023 the weeks from Monday begin on 2 January, and those from Sunday a day earlier.
    let span = |week: i32| {
        let monday = jiff::civil::date(2023, 1, 2) + jiff::Span::new().weeks(week - 1);
        format!("{monday}/{}", monday + jiff::Span::new().days(6))
    };
    let spellings: [&dyn Fn(i32) -> String; 5] = [
        &span,
        &|week| format!("2023-W{week:02}"),
        &|week| format!("2023W{week:02}"),
        &|week| format!("2023-S{week:02}"),
        &|week| format!("2023SunW{week:02}"),
    ];

    let mut all = Vec::new();
    for spell in spellings {
        let count = |week: i32| {
            if week == 30 {
                String::new()
            } else {
                (40 + week % 7).to_string()
            }
        };
        let past: String = (1..=30)
            .map(|week| format!("{},007,{}\n", spell(week), count(week)))
            .collect();
        let past = format!("time_period,location,disease_cases\n{past}");
        lab.write("train_data.csv", &past);
        lab.write("historic_data.csv", &past);
        lab.write(
            "future_data.csv",
            format!("time_period,location\n{},007\n", spell(32)),
        );

        let out = run_chap(&lab);
        assert_eq!(out[1][..2], [spell(32), "007".to_owned()]);
        all.push(out[1][2..].to_vec());
    }
    assert!(all.iter().all(|own| *own == all[0]));

    lab.write("future_data.csv", "time_period,location\n2023SunW32,008\n");
    let error = lab.refused("chap predict model.csv historic_data.csv future_data.csv o.csv");
    assert_contains(&error, "future_data.csv:2");
    assert_contains(&error, "no location 008");
}
