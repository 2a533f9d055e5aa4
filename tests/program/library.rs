//! The public library, used as another crate uses it. What these tests name is promised to users.

use denguelab::{
    Bounds, CaseFile, EquilibriumKind, Lang, Outlook, Scenario, Stability, Status, TimeUnit, Trend,
};

use crate::support::{Lab, assert_contains, assert_near, list, number, project_path, reference};

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    assert_near(&found.into(), expected, relative * expected.abs());
}

/// An SIR model with births, whose R0 is `beta / 0.25`.
fn town(lab: &Lab) -> Scenario {
    const TOWN: &str = "
model:
  compartments: [S, I]
  infected: [I]
  cases: [infection]
  flows:
    - {to: S, rate: 50}
    - {from: S, rate: 0.05 * S}
    - {name: infection, from: S, to: I, rate: beta * S * I / 1000}
    - {from: I, rate: 0.25 * I}
time: {unit: day, end: 20, step: 5}
parameters: {beta: {value: 0.5, range: [0.4, 0.6]}}
initial: {S: 990, I: 10}
strategies:
  half: {cost: 7, actions: [{scale: {beta: 0.5}}]}
  stop: {label: {en: Stop, id: Henti}, actions: [{set: {beta: 0}}]}";

    lab.write("town.yaml", TOWN);
    Scenario::load(lab.path("town.yaml")).unwrap()
}

#[test]
fn an_analysis_has_the_closed_forms() {
    let scenario = town(&Lab::new());
    assert_eq!(scenario.time_unit(), TimeUnit::Day);

    let analysis = scenario.analyse().unwrap();
    assert_eq!(analysis.outlook, Outlook::Spreads);
    assert_close(analysis.r0.unwrap(), 2.0, 1e-9);
    assert_close(analysis.r_start.unwrap(), 1.98, 1e-9);

    // R0 is uniform from 1.6 to 2.4.
    let Bounds { lower, upper } = analysis.r0_interval.unwrap();
    assert_close(lower, 1.62, 0.01);
    assert_close(upper, 2.38, 0.01);

    let [free, endemic] = &analysis.equilibria[..] else {
        panic!("{:?}", analysis.equilibria)
    };
    assert_eq!(free.kind, EquilibriumKind::DiseaseFree);
    assert_eq!(free.stability, Stability::Unstable);

    // S = 1000 / R0, and the births that do not die as S die as I.
    assert_eq!(endemic.kind, EquilibriumKind::Endemic);
    assert_eq!(endemic.stability, Stability::Stable);
    assert_close(endemic.state["S"], 500.0, 1e-9);
    assert_close(endemic.state["I"], 100.0, 1e-9);
}

#[test]
fn the_last_value_that_is_set_holds_and_is_never_taken_for_thousands() {
    let scenario = town(&Lab::new());
    let changed = scenario.with(&[("beta", 9.0), ("S", 53.131)]).unwrap();
    let changed = changed.with(&[("beta", 0.125)]).unwrap();

    let analysis = changed.analyse().unwrap();
    assert_eq!(analysis.outlook, Outlook::DiesOut);
    assert_close(analysis.r0.unwrap(), 0.5, 1e-9);
    assert_eq!(analysis.r0_interval, None);
    assert_eq!(changed.simulate().unwrap().values("S").unwrap()[0], 53.131);

    for bad in [f64::NAN, f64::INFINITY, -1.0] {
        assert!(scenario.with(&[("S", bad)]).unwrap_err().is_bad_input());
    }
}

#[test]
fn without_transmission_the_infected_decay_and_every_case_is_averted() {
    let scenario = town(&Lab::new()).in_language(Lang::Id).with_seed(7);

    let stopped = scenario.simulate_under("stop").unwrap();
    assert_eq!(stopped.times, [0.0, 5.0, 10.0, 15.0, 20.0]);
    assert_eq!(stopped.series[2].name, "cumulative_cases");
    for (time, infected) in stopped.times.iter().zip(stopped.values("I").unwrap()) {
        assert_close(*infected, 10.0 * (-0.25 * time).exp(), 1e-6);
    }
    assert_eq!(stopped.outcome.peak, Some(10.0));
    assert_eq!(stopped.outcome.peak_time, Some(0.0));

    let comparison = scenario.compare().unwrap();
    let cases = comparison.baseline.cases.unwrap();
    let [stop, half] = &comparison.strategies[..] else {
        panic!("{:?}", comparison.strategies)
    };
    assert_eq!(stop.name, "stop");
    assert_eq!(stop.label, "Henti");
    assert_close(stop.averted.unwrap(), cases, 1e-6);
    assert!(!stop.only_postpones);
    assert_eq!(half.cost, Some(7.0));

    let interval = stop.averted_interval.unwrap();
    assert!(interval.lower < cases && cases < interval.upper);
    assert_contains(&comparison.finding, "Henti");
    assert_contains(&comparison.warnings.concat(), "beta");

    let error = scenario.simulate_under("stpo").unwrap_err();
    assert_contains(&error.text(Lang::En), "did you mean stop?");
}

#[test]
fn a_run_matches_the_reference() {
    let path = project_path("tests/checks/closed-sir.yaml");
    let run = Scenario::load(path).unwrap().simulate().unwrap();

    for row in list(&reference("closed-sir")["trajectory"]) {
        let at = run.times.iter().position(|time| *time == number(&row["t"]));
        assert_close(
            run.values("S").unwrap()[at.unwrap()],
            number(&row["S"]),
            1e-3,
        );
    }
}

/// Four years of months in two regions, with 20 cases in each but for Utara's last.
fn districts(lab: &Lab, last: u32) -> CaseFile {
    let mut csv = "region,month,cases\n".to_owned();
    for index in 0..48 {
        let month = format!("{}-{:02}", 2020 + index / 12, index % 12 + 1);
        let north = if index == 47 { last } else { 20 };
        csv += &format!("Selatan,{month},20\nUtara,{month},{north}\n");
    }

    lab.write("dbd.csv", csv);
    CaseFile::load(lab.path("dbd.csv")).unwrap()
}

#[test]
fn a_tenfold_rise_must_be_acted_on_and_comes_first() {
    let file = districts(&Lab::new(), 200);
    assert_eq!(file.periods().len(), 48);
    assert_eq!(file.regions()[1].cases[47], Some(200.0));

    let judgement = file.in_language(Lang::Id).judge().unwrap();
    assert_eq!(judgement.period, "2023-12");
    assert_eq!(judgement.whole.cases, Some(220.0));
    assert_contains(&judgement.finding, "Desember 2023");

    let [north, south] = &judgement.regions[..] else {
        panic!("{:?}", judgement.regions)
    };
    assert_eq!(north.name, "Utara");
    assert_eq!(north.status, Status::Act);
    assert!(north.limit.unwrap() < 200.0);
    assert_contains(&north.reasons.concat(), "200");
    assert_eq!(south.status, Status::NoSignal);
    assert_eq!(south.trend, Trend::Unclear);
}

#[test]
fn a_level_series_is_forecast_to_stay_level() {
    let file = districts(&Lab::new(), 20);
    let forecast = file.forecast(2).unwrap();

    assert_eq!(forecast.regions[1].name, "Utara");
    assert_eq!(forecast.regions[1].ahead[0].median, 20.0);

    let second = &forecast.whole.unwrap().ahead[1];
    assert_eq!(second.period, "2024-02");
    assert_eq!(second.median, 40.0);
    assert!(second.middle_90.lower < second.middle_50.lower);
    assert!(second.middle_50.upper < second.middle_90.upper);

    for periods in [0, 54, usize::MAX] {
        let error = file.forecast(periods).unwrap_err();
        assert_contains(&error.to_string(), "from 1 to 53");
    }
}

#[test]
fn a_file_that_needs_a_flag_is_refused_and_names_it() {
    let lab = Lab::new();
    lab.write("dbd.csv", "kec,Jan,Feb\nUtara,3,4\nSelatan,9,1\n");
    let path = lab.path("dbd.csv");

    let error = CaseFile::load(&path).unwrap_err();
    assert!(error.is_bad_input());
    assert_contains(&error.to_string(), "--year");

    let error = CaseFile::load_with(&path, &["--yaer", "2024"]).unwrap_err();
    assert_contains(&error.to_string(), "--yaer");
}
