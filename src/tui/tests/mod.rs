//! The dashboard as a user drives it: keys in, screens out.

mod daily_work;

use std::{
    fs,
    path::Path,
    sync::mpsc::{self, Receiver},
};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use insta::assert_snapshot;
use ratatui::{buffer::Buffer, layout::Rect, style::Color};

use super::{
    app::{App, Request, Start},
    draw,
    event::Event,
    export::fetch_command,
    theme::{Glyphs, Theme},
};
use crate::base::{files::Origin, text::Lang};

/// The keys that filter the bundled list down to Jember, and open its scenario.
const OPEN_JEMBER: &str = "/jember\n\n";

/// The keys that go from Jember's first choice of setting to `p`.
const CHOOSE_P: &str = "]]]]]]]";

/// A dashboard without a terminal.
struct Session {
    app: App,
    events: Receiver<Event>,
}

impl Session {
    /// Starts on the list of a folder, with every file appraised.
    fn listing(folder: Origin) -> Self {
        let start = Start {
            folder,
            open: None,
            lang: Lang::En,
            seed: 1,
            glyphs: None,
        };
        let (sender, events) = mpsc::channel();
        let mut app = App::new(start, sender);

        // The screens must not depend on the terminal in which the tests run.
        app.theme = Theme {
            glyphs: Glyphs::Braille,
            has_colour: true,
        };

        let mut session = Self { app, events };
        session.settle();
        session
    }

    fn in_folder(folder: &Path) -> Self {
        Self::listing(Origin::Disk(folder.to_owned()))
    }

    fn bundled() -> Self {
        Self::listing(Origin::Bundled("".into()))
    }

    /// Waits until every job has ended.
    fn settle(&mut self) {
        while self.app.context.jobs.is_busy() {
            self.app.handle(self.events.recv().unwrap());
        }
    }

    /// Presses the keys one by one, and waits for the results of each.
    fn keys(&mut self, keys: &str) -> &mut Self {
        for letter in keys.chars() {
            let request = self.app.handle(Event::Key(key_of(letter)));
            assert!(!matches!(request, Some(Request::Quit)));
            self.settle();
        }
        self
    }

    fn frame(&self, width: u16, height: u16) -> Buffer {
        draw::frame(&self.app, Rect::new(0, 0, width, height))
    }

    /// The text on a screen of this size.
    fn screen_of(&self, width: u16, height: u16) -> String {
        let mut text = String::new();
        for row in self.frame(width, height).content.chunks(width.into()) {
            let line: String = row.iter().map(|cell| cell.symbol()).collect();
            text += line.trim_end();
            text.push('\n');
        }
        text
    }

    /// The text on a screen of the classic size.
    fn screen(&self) -> String {
        self.screen_of(80, 24)
    }

    #[track_caller]
    fn assert_shows(&self, text: &str) {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not in\n{screen}");
    }
}

/// The key that a terminal means by a character.
fn key_of(letter: char) -> KeyEvent {
    match letter {
        '\n' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x1b' => KeyCode::Esc.into(),
        '\x08' => KeyEvent::new(KeyCode::Char('h'), KeyModifiers::CONTROL),
        letter => KeyCode::Char(letter).into(),
    }
}

#[test]
fn screens() {
    let mut session = Session::bundled();
    assert_snapshot!("list", session.screen());

    session.keys(OPEN_JEMBER).keys("G");
    assert_snapshot!("run", session.screen());
    assert_snapshot!("run_large", session.screen_of(150, 44));

    // Any key closes the help.
    assert_snapshot!("help", session.keys("?").screen());
    session.keys(" ");

    assert_snapshot!("summary", session.keys("\t").screen());
    assert_snapshot!("stability", session.keys("\t").screen());
    assert_snapshot!("threshold", session.keys("\t").screen());
    assert_snapshot!("equations", session.keys("\t").screen());
    assert_snapshot!("parameters", session.keys("\t").screen());

    session.keys("1Lggl");
    assert_snapshot!("run_in_indonesian_and_ascii", session.screen());
}

#[test]
fn a_stratified_model_shows_its_totals_first_and_then_each_level() {
    let mut session = Session::bundled();
    assert_snapshot!("totals", session.keys("/schoolchildren\n\nG").screen());
    assert_snapshot!("one_level", session.keys("vv").screen());
    assert_snapshot!("levels", session.keys("7").screen());
    assert_snapshot!("indexed_equations", session.keys("5").screen_of(80, 90));

    // Before the first level come the totals, and before those the last level.
    session.keys("1VVV").assert_shows("Age group: 15+");
    session.keys("/0-\n").assert_shows("Age group: 0-5");
    session.keys("/xyz\n").assert_shows("Nothing matches");
    session.keys("\x1b/\n").assert_shows("All levels");
}

#[test]
fn an_indexed_parameter_is_changed_at_one_level_or_at_all() {
    let mut session = Session::bundled();
    session.keys("/commuting\n\n6");
    session.keys("[[[[[").assert_shows("m[i] = 0.5 to 2.6");
    session.keys("+").assert_shows("m[i] = 0.525 to 2.73");

    session.keys("/sawah\n").assert_shows("m[Sawah] = 1.26");
    session.keys("\n3\n/\n").assert_shows("m[i] = 0.525 to 3");

    // One value for all takes the place of the changes to single levels.
    session.keys("\n1\n").assert_shows("m[i] = 1 ");
    session.keys("-").assert_shows("m[i] = 0.9524 ");
    assert_eq!(session.app.workspace().unwrap().changes.overrides.len(), 1);

    // It would also fill the pairs that the commuting file leaves out.
    session.keys("]\n").assert_shows("one level at a time");
    assert_snapshot!("indexed_parameters", session.keys("rv").screen());
}

#[test]
fn a_changed_table_is_read_again_and_the_level_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("tables/towns.csv");
    fs::create_dir(table.parent().unwrap()).unwrap();
    fs::write(&table, "town,people\nUtara,1000\nSelatan,2000\n").unwrap();

    let scenario = "
strata: {town: {levels: {file: tables/towns.csv, column: town}, indices: [i]}}
model: {compartments: ['S[i]'], flows: [{from: 'S[i]', rate: '0.1 * S[i]'}]}
time: {unit: day, end: 10}
initial: {'S[i]': {file: tables/towns.csv, column: people}}";
    fs::write(folder.path().join("towns.yaml"), scenario).unwrap();

    let mut session = Session::in_folder(folder.path());
    session.keys("\nvv").assert_shows("S[Selatan] = 2,000");
    assert!(
        session
            .app
            .folders()
            .iter()
            .any(|own| own.ends_with("tables"))
    );

    fs::write(&table, "town,people\nSelatan,25000\n").unwrap();
    session.app.handle(Event::FilesChanged);
    session.app.tick();
    session.app.tick();
    session.keys("G").assert_shows("S[Selatan] = 25,000");
}

/// Five years of two regions, with two columns that could be the count.
///
/// The south has an escape sequence in its name, and an outbreak in the last month.
fn ambiguous_case_file() -> String {
    let mut text = "month,region,confirmed,suspected\n".to_owned();

    for index in 0..60 {
        let month = format!("{}-{:02}", 2020 + index / 12, index % 12 + 1);
        let north = 40 + index % 12 * 9 + index % 5;
        let south = if index == 59 { 90 } else { 20 + index % 7 };

        text += &format!("{month},North,{north},1\n");
        text += &format!("{month},\x1b[2JSouth,{south},1\n");
    }
    text
}

#[test]
fn a_case_file_in_doubt_opens_once_its_flag_is_typed() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("dbd.csv"), ambiguous_case_file()).unwrap();

    let mut session = Session::in_folder(folder.path());
    session.keys("\n").assert_shows("--count");

    // The title is left out, since it names the temporary folder.
    let screen = session.keys("o--count confirmed\nj").screen();
    let (_title, rest) = screen.split_once('\n').unwrap();
    assert_snapshot!("regions", rest);

    session.keys("3");
    session.assert_shows("Far above the expected count: 90 cases");
}

#[test]
fn the_map_is_travelled_by_keys() {
    let mut session = Session::bundled();
    session.keys("/contoh\n\nm");

    // From the sum, any direction leads to the most urgent region.
    session.keys("j").assert_shows("@ Pelabuhan: act.");
    assert_snapshot!("map", session.screen());
    session.keys("hh").assert_shows("@ Tanjung");
    session.keys("hj").assert_shows("@ Sawah");

    // Sawah has had 49 cases among 55,790 people.
    session.keys("m").assert_shows("@ Sawah: 87.8.");
    session
        .keys("m+")
        .assert_shows("Chance of passing the endemic limit");
    for (width, height) in [(0, 0), (1, 1), (9, 4), (200, 60)] {
        session.frame(width, height);
    }
    session.keys("\n").assert_shows("> Sawah");
}

#[test]
fn one_key_and_a_population_rank_the_strategies() {
    let folder = tempfile::tempdir().unwrap();
    let counts = "month,cases\n2024-01,30\n2024-02,42\n2024-03,35\n2024-04,22\n2024-05,18\n";
    fs::write(folder.path().join("dbd.csv"), counts).unwrap();

    let mut session = Session::in_folder(folder.path());
    session
        .keys("\nd")
        .assert_shows("How many people live in this region?");
    session.keys("1.5\n").assert_shows("not a whole number");
    session.keys("d150.000\n").assert_shows("they cover 5");
    assert!(session.screen_of(100, 60).contains("Two rounds of fogging"));
}

#[test]
fn a_typed_value_changes_everything_and_reset_takes_it_back() {
    let mut session = Session::bundled();
    session.keys(OPEN_JEMBER).keys(CHOOSE_P);
    session.keys("\n0,x\x080\n").assert_shows("R0 3.272");

    // Going back to the list must keep the change.
    session.keys("\x1b\n").assert_shows("R0 3.272");

    session.keys("r").assert_shows("R0 0.137");
    session.keys(CHOOSE_P).keys("+").assert_shows("p = 0.7875");
}

#[test]
fn a_refused_value_is_explained_and_not_kept() {
    let mut session = Session::bundled();
    session.keys(OPEN_JEMBER).keys(CHOOSE_P);
    session.keys("\n-1\n").assert_shows("the flow immunisation");

    session.keys("G").assert_shows("p = 0.75");
    assert_eq!(session.app.workspace().unwrap().changes.overrides, []);
}

#[test]
fn files_are_listed_with_errors_saved_only_after_asking_and_reloaded() {
    let text = include_str!("../../../tests/checks/closed-sir.yaml");
    let broken = text
        .replace("gamma * I", "gama * I")
        .replace("Closed SIR", "\"\\e[31m\"");

    let folder = tempfile::tempdir().unwrap();
    let good = folder.path().join("good.yaml");
    fs::write(&good, text).unwrap();
    fs::write(folder.path().join("bad.yaml"), broken).unwrap();

    let mut session = Session::in_folder(folder.path());
    session.assert_shows("gama: did you mean gamma?");

    // Saving a change over the file needs a yes.
    session.keys("j\n\n0.4\nsgood\n").assert_shows("exists");
    session.keys("n").assert_shows("R0 4");
    assert_eq!(fs::read_to_string(&good).unwrap(), text);

    session.keys("sgood\ny");
    assert!(fs::read_to_string(&good).unwrap().contains("beta: 0.4"));

    // A change on disk is read two frames later.
    fs::write(&good, text.replace("beta: 0.3", "beta: 0.55")).unwrap();
    session.app.handle(Event::FilesChanged);
    session.app.tick();
    session.app.tick();
    session.keys("G").assert_shows("R0 5.5");
}

/// Draws the current screen at sizes from nothing to wide, and finds only plain ASCII.
#[track_caller]
fn assert_plain_at_every_size(session: &Session) {
    for width in [0, 1, 2, 5, 12, 30, 80, 200] {
        for height in [0, 1, 2, 3, 5, 8, 24] {
            for cell in session.frame(width, height).content {
                assert!(cell.symbol().is_ascii());
                assert_eq!(cell.fg, Color::Reset);
            }
        }
    }
}

#[test]
fn every_screen_draws_at_every_size_in_ascii_and_without_colour() {
    let mut session = Session::bundled();
    session.app.theme = Theme {
        glyphs: Glyphs::Ascii,
        has_colour: false,
    };

    // The list, and the help.
    assert_plain_at_every_size(&session);
    assert_plain_at_every_size(session.keys("?"));

    // A scenario's first six tabs, and a prompt.
    assert_plain_at_every_size(session.keys(" /nepal\n\nG"));
    for _ in 0..5 {
        assert_plain_at_every_size(session.keys("\t"));
    }
    assert_plain_at_every_size(session.keys("\n"));

    // A run beside the one before a change, and a menu.
    assert_plain_at_every_size(session.keys("\x1b1+"));
    assert_plain_at_every_size(session.keys(":"));

    // A stratified one's first seven, at one level.
    assert_plain_at_every_size(session.keys("\x1b\x1b\x1b/commuting\n\nGv"));
    for _ in 0..6 {
        assert_plain_at_every_size(session.keys("\t"));
    }

    // A case file's first five tabs.
    assert_plain_at_every_size(session.keys("\x1b\x1b\x1b/jember.csv\n\n"));
    for _ in 0..4 {
        assert_plain_at_every_size(session.keys("\t"));
    }
}

#[test]
fn the_fetch_command_names_the_server_that_the_user_reached() {
    let environment = |name: &str| match name {
        "USER" => Some("sari".to_owned()),
        _ => Some("192.0.2.1 50000 192.0.2.7 2222".to_owned()),
    };

    assert_eq!(
        fetch_command(Path::new("/data/my town.pdf"), environment).unwrap(),
        "scp -P 2222 'sari@192.0.2.7:/data/my town.pdf' ."
    );
}
