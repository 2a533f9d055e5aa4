//! Changing, comparing, finding and choosing, without losing anything on the way.

use std::{fs, path::Path};

use insta::assert_snapshot;
use tempfile::TempDir;

use super::{OPEN_JEMBER, Session, ambiguous_case_file, key_of};
use crate::tui::{app::Request, event::Event};

/// R0 is `beta` over 0.1, with `beta` at 0.3.
const SIR: &str = include_str!("../../../tests/checks/closed-sir.yaml");

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

impl Session {
    /// Presses a key, and says whether it ends the program.
    fn quits_at(&mut self, letter: char) -> bool {
        matches!(
            self.app.handle(Event::Key(key_of(letter))),
            Some(Request::Quit)
        )
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        assert!(self.app.handle(Event::Paste(text.to_owned())).is_none());
        self
    }

    /// The words of the first line that starts with this text.
    #[track_caller]
    fn row(&self, start: &str) -> String {
        let screen = self.screen();
        let found = screen.lines().find(|line| line.trim().starts_with(start));
        let line = found.unwrap_or_else(|| panic!("no row {start:?} in\n{screen}"));
        line.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The first word of so many rows of the ranking, below the sum.
    fn ranked(&self, count: usize) -> Vec<String> {
        let screen = self.screen();
        let rows = screen.lines().skip(4).take(count);
        rows.map(|line| line[2..].split(' ').next().unwrap().to_owned())
            .collect()
    }
}

#[test]
fn quitting_asks_first_while_any_file_has_unsaved_changes() {
    let folder = folder_with(&[("town.yaml", SIR)]);
    let mut session = Session::in_folder(folder.path());
    assert!(session.keys("\n").quits_at('q'));

    session
        .keys("+q")
        .assert_shows("changes to town are not saved");
    session
        .keys("n\x1bq")
        .assert_shows("changes to town are not saved");
    assert!(session.quits_at('y'));

    assert!(session.keys("\nscopy\n").quits_at('q'));
}

#[test]
fn pasted_text_is_typed_or_ignored_and_never_run() {
    let folder = folder_with(&[("town.yaml", SIR)]);
    let mut session = Session::in_folder(folder.path());
    session.keys("\n").paste("+q\n").assert_shows("Pasted text");
    session.assert_shows("R0 3 ");

    session.keys("\n").paste("0.7\n").assert_shows("beta: 0.7_");
    session.keys("\nq").paste("y").assert_shows("Quit anyway?");
}

#[test]
fn changes_show_before_and_after_and_are_undone_one_by_one() {
    let folder = folder_with(&[("town.yaml", SIR)]);
    let mut session = Session::in_folder(folder.path());
    session.keys("\nG\n0.6\n").assert_shows("R0 6 (was 3)");
    assert_eq!(session.row("R0"), "R0 3 6 +100%");
    assert_snapshot!("before_and_after", session.screen());

    // A refused value is no step, a reset is one, and the steps outlast a visit to the list.
    session.keys("\n0.15\n\n-1\nr\x1b\n").assert_shows("R0 3 ");
    assert_eq!(session.keys("u").row("R0"), "R0 3 1.5 -50%");
    session.keys("u").assert_shows("R0 6 (was 3)");
    assert!(!session.keys("u").screen().contains("before"));
    session.keys("u").assert_shows("no change to undo");
}

#[test]
fn the_earlier_run_follows_the_file_on_disk() {
    let folder = folder_with(&[("town.yaml", SIR)]);
    let mut session = Session::in_folder(folder.path());
    session.keys("\n\n0.6\n").assert_shows("(was 3)");

    fs::write(
        folder.path().join("town.yaml"),
        SIR.replace("beta: 0.3", "beta: 0.2"),
    )
    .unwrap();
    session.keys("R").assert_shows("R0 6 (was 2)");
}

#[test]
fn a_scenario_in_weeks_is_the_same_run_as_its_twin_in_days() {
    let scenario = |unit: &str, days: u32| {
        format!(
            "
model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {{from: S, to: I, rate: '{days} * 0.3 * S * I / 1000'}}
    - {{from: I, to: R, rate: '{days} * 0.1 * I'}}
time: {{unit: {unit}, end: {}}}
initial: {{S: 999, I: 1, R: 0}}",
            140 / days
        )
    };
    let folder = folder_with(&[
        ("days.yaml", &scenario("day", 1)),
        ("weeks.yaml", &scenario("week", 7)),
    ]);

    let mut session = Session::in_folder(folder.path());
    session.keys("\nCweeks\n").assert_shows("++ weeks");
    assert_eq!(
        session.row("Infected at"),
        "Infected at the peak 301 301 0%"
    );

    // The other curve lies under this one all the way, and so the axis ends where it did.
    assert!(!session.screen().contains("Length of the run"));
    let marks = session.screen().matches('+').count();
    assert!(marks < 30, "{}", session.screen());
}

#[test]
fn two_strategies_share_a_chart() {
    let mut session = Session::bundled();
    session
        .keys("/rainy-season\n\ntC")
        .assert_shows("no strategy");
    assert_snapshot!("strategies_compared", session.keys("\t\t\n").screen());
}

#[test]
fn a_trace_of_a_person_is_shown_as_nobody() {
    let folder = folder_with(&[("town.yaml", SIR)]);
    let mut session = Session::in_folder(folder.path());
    session.keys("\n/time.end\n\n400\nG");
    assert!(
        session
            .row("> I")
            .split('│')
            .next()
            .unwrap()
            .contains(" 0 "),
        "{}",
        session.screen()
    );
    assert!(!session.screen().contains("e-"));
}

#[test]
fn parameters_tabs_and_commands_are_found_by_name() {
    let mut session = Session::bundled();
    session
        .keys(OPEN_JEMBER)
        .keys("/p\n")
        .assert_shows("p = 0.75");
    session.keys(":raise\n").assert_shows("p = 0.7875");
    session.keys(":tab stab\n").assert_shows("[Stability]");
    assert_snapshot!("palette", session.keys(":").screen());
}

#[test]
fn regions_are_found_and_sorted() {
    let mut counts = "month,region,cases\n".to_owned();
    for month in 1..=6 {
        for (region, cases) in [("Cikole", 50), ("baros", 9), ("Andir", 30)] {
            counts += &format!("2024-{month:02},{region},{cases}\n");
        }
    }
    let folder = folder_with(&[("dbd.csv", &counts)]);
    let mut session = Session::in_folder(folder.path());

    assert_eq!(session.keys("\ns").ranked(3), ["Andir", "baros", "Cikole"]);
    session.keys("jj").assert_shows("Region: baros (by name)");
    assert_eq!(session.keys("s").ranked(3), ["Cikole", "Andir", "baros"]);
    session.keys("/and\n").assert_shows("> Andir");
    session.keys("]").assert_shows("Region: baros");
}

#[test]
fn folders_are_walked_and_a_new_scenario_replaces_nothing() {
    let folder = folder_with(&[("town.yaml", SIR), ("plans/old.yaml", SIR)]);
    let mut session = Session::in_folder(folder.path());

    // A change waits for its file, by whatever way the user comes back.
    session.keys("\n\n0.6\n\x1bG\n").assert_shows("> old");
    session.keys("\x08").assert_shows("> plans/");
    session.keys("k\n").assert_shows("R0 6 ");

    session.keys("\x1bG\nnjember\nold\n").assert_shows("exists");
    let read =
        |name: &str| fs::read_to_string(folder.path().join(Path::new("plans").join(name))).unwrap();
    assert_eq!(read("old.yaml"), SIR);

    session.keys("njember\nmine\n").assert_shows("R0 0.137");
    assert!(read("mine.yaml").contains("Jember"));
    session.keys("\x1b\x1bb").assert_shows("bundled scenarios");
}

#[test]
fn a_file_in_doubt_is_settled_from_its_preview() {
    let folder = folder_with(&[("dbd.csv", &ambiguous_case_file())]);
    let mut session = Session::in_folder(folder.path());
    session.assert_shows("needs a choice");

    session
        .keys("\n\n")
        .assert_shows("Cases: confirmed  40 | 20 | 50");
    session.keys("conf\n").assert_shows("[Regions]");
    session.keys("\x1b").assert_shows("act 1/2");
}

#[test]
fn the_preview_of_a_register_shows_nothing_of_its_patients() {
    let mut register = "nama,nik,alamat,no rm,catatan,tanggal sakit,umur\n".to_owned();
    for index in 0..30 {
        let letter = char::from(b'a' + index % 26);
        let date = format!("{:02}/{:02}/2024", index % 9 + 1, index % 7 + 1);
        register += &format!(
            "Sari {letter}{letter},35090112{index:08},Jl. Mawar {index},77{index:03},ibu Wati,{date},{}\n",
            index + 3
        );
    }
    let folder = folder_with(&[("register.csv", &register)]);
    let mut session = Session::in_folder(folder.path());

    session.keys("\n\n").assert_shows("The day comes first");
    session.keys("\nO").assert_shows("Dates: tanggal sakit");
    let screen = session.screen_of(300, 80);
    assert!(screen.contains("Regions: nama"), "{screen}");
    for detail in ["Sari", "3509", "Mawar", "7700", "Wati"] {
        assert!(!screen.contains(detail), "{screen}");
    }

    // Nor can a choice turn the patients into regions.
    let screen = session.keys("regions nama\n").screen_of(300, 80);
    assert!(!screen.contains("Sari"), "{screen}");
}

#[test]
fn keys_that_are_typed_before_a_menu_is_ready_go_to_it() {
    let folder = folder_with(&[("dbd.csv", &ambiguous_case_file())]);
    let mut session = Session::in_folder(folder.path());
    session.keys("\n");

    for letter in "\nconf\n".chars() {
        assert!(!session.quits_at(letter));
    }
    session.settle();
    session.assert_shows("[Regions]");
}
