//! What is concluded from counts whose truth is known. `benches/advice.py` does so at scale.

use std::f64::consts::TAU;

use jiff::{ToSpan, civil::date};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Gamma, Poisson};
use serde_json::{Value, json};

use crate::support::{Lab, assert_contains, assert_near, list, number};

/// A negative binomial count with a scatter of 1/20.
fn noisy(mean: f64, random: &mut ChaCha8Rng) -> f64 {
    let mean = Gamma::new(20.0, mean.max(1e-9) / 20.0)
        .unwrap()
        .sample(random);
    Poisson::new(mean.max(1e-9)).unwrap().sample(random)
}

/// Writes the weeks of several districts, from Sunday 7 January 2018.
fn write_weeks(lab: &Lab, districts: &[Vec<f64>]) {
    let mut text = "district,week,cases\n".to_owned();
    for (district, counts) in districts.iter().enumerate() {
        for (week, count) in (0_i64..).zip(counts) {
            text += &format!("D{district},{},{count}\n", date(2018, 1, 7) + week.weeks());
        }
    }
    lab.write("a.csv", text);
}

/// What a command says of one series of weeks.
fn ask(command: &str, counts: &[f64]) -> Value {
    let lab = Lab::new();
    write_weeks(&lab, &[counts.to_vec()]);
    lab.json(&format!("{command} a.csv"))
}

/// Three years of about 100 cases a week, and then these.
fn level_then(last: &[f64]) -> Vec<f64> {
    let level = (0..160).map(|week| f64::from(90 + week * 8 % 21));
    level.chain(last.iter().copied()).collect()
}

fn share(all: &[Value], holds: impl Fn(&Value) -> bool) -> f64 {
    all.iter().filter(|one| holds(one)).count() as f64 / all.len() as f64
}

#[test]
fn waves_are_found_after_an_epidemic_year_and_quiet_districts_are_left_alone() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut district = |wave: f64, has_scar: bool| -> Vec<f64> {
        let mean = |week: usize| {
            let scar = if has_scar && (150..180).contains(&week) {
                4.0
            } else {
                1.0
            };
            let now = if week >= 266 { wave } else { 1.0 };
            40.0 * (0.6 * (TAU * week as f64 / 52.18).cos()).exp() * scar * now
        };
        (0..270).map(|week| noisy(mean(week), random)).collect()
    };

    let lab = Lab::new();
    for (wave, has_scar, least, most) in [(1.0, false, 0.0, 0.03), (3.0, true, 0.9, 1.0)] {
        let districts: Vec<_> = (0..100).map(|_| district(wave, has_scar)).collect();
        write_weeks(&lab, &districts);

        let found = lab.json("alerts a.csv");
        let acting = share(list(&found["by_region"]), |region| {
            region["status"] == "act"
        });
        assert!(
            (least..=most).contains(&acting),
            "{acting} with a wave of {wave}"
        );

        // The last week is 269, and the epidemic is no part of what is expected.
        let truth = 4000.0 * (0.6 * (TAU * 269.0 / 52.18).cos()).exp();
        assert_near(&found["expected"], truth, 0.05 * truth);
    }
}

#[test]
fn a_half_reported_week_is_no_fall_and_hides_no_wave() {
    let halved = ask("alerts", &level_then(&[55.0, 20.0]));
    assert_eq!(halved["unfinished"], json!(["2021-01-31", "2021-02-07"]));
    assert_eq!(halved["judged"], "2021-01-24");
    assert_eq!(halved["trend"], "unclear");

    assert_eq!(
        ask("alerts", &level_then(&[250.0, 300.0, 300.0, 140.0]))["status"],
        "act"
    );

    // Exported on a Tuesday, with three weeks' cases already.
    let early = ask("alerts --as-of 2021-02-02", &level_then(&[300.0]));
    assert_eq!(
        (&early["status"], &early["judged"]),
        (&json!("act"), &json!("2021-01-31"))
    );

    let falling: Vec<f64> = (1..9)
        .map(|week| (100.0 * 0.85_f64.powi(week)).round())
        .collect();
    let fall = ask("alerts", &level_then(&falling));
    assert_eq!(
        (&fall["trend"], &fall["unfinished"]),
        (&json!("falling"), &json!([]))
    );
}

#[test]
fn reports_that_come_together_are_no_outbreak_with_or_without_history() {
    let endings: [(&[f64], bool); 5] = [
        (&[0.0, 200.0], false),
        (&[0.0, 0.0, 310.0], false),
        (&[30.0, 20.0, 180.0, 160.0], false),
        (&[0.0, 600.0], true),
        (&[130.0, 180.0, 250.0, 340.0, 460.0, 450.0], true),
    ];

    for (last, is_outbreak) in endings {
        let counts = level_then(last);
        for known in [&counts[..], &counts[145..]] {
            assert_eq!(
                ask("alerts", known)["status"] == "act",
                is_outbreak,
                "{last:?}"
            );
        }
    }
}

#[test]
fn forecasts_estimates_and_fits_leave_an_unfinished_period_out() {
    for last in [&[0.0][..], &[0.0, 200.0]] {
        let counts = level_then(last);
        let next = &ask("forecast", &counts)["forecast"][0];
        let after_last = date(2018, 1, 7) + (counts.len() as i64).weeks();
        assert_eq!(
            (&next["horizon"], &next["period"]),
            (&json!(1), &json!(after_last.to_string()))
        );
        assert_near(&next["quantiles"]["0.5"], 100.0, 15.0);
    }

    let estimates = ask("estimate", &level_then(&[0.0]));
    assert_near(&list(&estimates["rt"]).last().unwrap()["mean"], 1.0, 0.1);

    let lab = Lab::new();
    lab.write(
        "c.csv",
        "month,cases\n2024-01,30\n2024-02,33\n2024-03,27\n2024-04,30\n2024-05,9\n",
    );
    lab.write(
        "a.yaml",
        "model: {compartments: [X], cases: [arrival], flows: [{name: arrival, to: X, rate: a}]}\n\
         time: {unit: month, end: 6}\nparameters: {a: {value: 1, range: [0, 100]}}\n\
         data: {file: c.csv, as_of: 2024-05-10}\nfit: {parameters: [a]}",
    );
    assert_near(
        &lab.json("fit a.yaml")["parameters"]["a"]["estimate"],
        30.0,
        0.5,
    );
}

#[test]
fn page_one_says_what_is_unfinished_and_reconciles_level_and_trend() {
    let lab = Lab::new();
    write_weeks(
        &lab,
        &[level_then(&[
            900.0, 780.0, 660.0, 560.0, 480.0, 400.0, 340.0, 290.0, 20.0,
        ])],
    );

    let languages = [
        ("en", ["high, and now falling", "only partly reported"]),
        ("id", ["tinggi, dan kini turun", "tampaknya belum lengkap"]),
    ];
    for (language, sentences) in languages {
        let page = lab.report_input(&format!("a.csv --lang {language}"))["summary"].to_string();
        for sentence in sentences {
            assert_contains(&page, sentence);
        }
    }
}

#[test]
fn a_users_own_rules_keep_their_meaning() {
    let lab = Lab::new();
    lab.write(
        "mine.yaml",
        "format: 1\nrules: {twice: {test: times_previous, factor: 2, level: act_without_channel}}",
    );
    lab.write("a.csv", "month,cases\n2024-01,4\n2024-02,3\n2024-03,6\n");
    assert_eq!(lab.json("alerts a.csv --rules mine.yaml")["status"], "act");

    lab.write(
        "mine.yaml",
        "format: 1\nrules: {far: {test: above_expected, span: 14, chance: 5}}",
    );
    assert_contains(
        &lab.refused("alerts a.csv --rules mine.yaml"),
        "not below 1",
    );
}

#[test]
fn rts_plausible_interval_holds_the_truth_however_large_the_counts() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    // A generation of 0.69 periods is dengue's in months.
    let in_months = "estimate --generation-mean 0.69 --generation-sd 0.23 --window 1";
    for (level, command) in [
        (10.0, "estimate"),
        (1000.0, "estimate"),
        (1000.0, in_months),
    ] {
        let counts: Vec<f64> = (0..800).map(|_| noisy(level, random)).collect();
        let found = ask(command, &counts);

        // Cases that neither grow nor fall have an Rt of 1.
        let holds =
            |rt: &Value| number(&rt["plausible"][0]) < 1.0 && 1.0 < number(&rt["plausible"][1]);
        let covered = share(&list(&found["rt"])[10..], holds);
        assert!((0.91..0.995).contains(&covered), "{covered} at {level}");
    }
}

#[test]
fn r0_allows_for_susceptibles_running_out() {
    // A gamma with mean 3 and deviation 1, in whole weeks.
    const GENERATION: [f64; 6] = [0.03, 0.31, 0.38, 0.19, 0.07, 0.02];

    let mut infections: Vec<f64> = (0..6).map(|week| 20.0 * 1.37_f64.powi(week)).collect();
    for _ in 0..40 {
        let latest = infections.iter().rev();
        let sources: f64 = latest
            .zip(GENERATION)
            .map(|(count, weight)| count * weight)
            .sum();
        let susceptible = 1e6 - infections.iter().sum::<f64>();
        infections.push(susceptible * -(-2.5 * sources / 1e6).exp_m1());
    }

    let counts: Vec<f64> = infections.iter().map(|count| count.round()).collect();
    assert_near(&ask("estimate", &counts)["growth"][0]["r0"], 2.5, 0.1);
}

#[test]
fn the_nowcast_holds_the_last_weeks_cases() {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    let lab = Lab::new();

    let (mut held, mut missed_by) = (0, 0.0);
    for _ in 0..20 {
        let mut text = "onset,told\n".to_owned();
        let mut truth = 0.0;
        for day in 0..112_i64 {
            let count = noisy(15.0, random);
            truth += if day >= 105 { count } else { 0.0 };

            let onset = date(2024, 1, 7) + day.days();
            for _ in 0..count as usize {
                text += &format!(
                    "{onset},{}\n",
                    onset + random.random_range(0..=14_i64).days()
                );
            }
        }
        lab.write("a.csv", text);

        let found = lab.json("alerts a.csv --reported told --as-of 2024-04-27");
        assert_eq!(found["unfinished"], json!(["2024-04-14", "2024-04-21"]));

        let week = list(&found["nowcast"]).last().unwrap();
        held += usize::from((number(&week["lower"])..=number(&week["upper"])).contains(&truth));
        missed_by += (number(&week["median"]) / truth - 1.0).abs() / 20.0;
    }
    assert!(
        held >= 16 && missed_by < 0.18,
        "{held} of 20, off by {missed_by}"
    );
}

#[test]
fn a_record_is_acted_on_however_widely_the_years_differ() {
    let lab = Lab::new();
    let mut file = "month,cases\n".to_owned();
    for (year, level) in (2012..).zip([100, 900, 60, 700, 40, 500, 80, 1000]) {
        for month in 1..=12 {
            let is_last = year == 2019 && month > 10;
            let cases = if is_last {
                1500
            } else {
                level + 7 * (month % 3)
            };
            file += &format!("{year}-{month:02},{cases}\n");
        }
    }
    lab.write("a.csv", file);
    assert_eq!(lab.json("alerts a.csv")["status"], "act");
}
