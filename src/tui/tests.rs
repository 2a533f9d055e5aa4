use std::{fs, sync::mpsc::Receiver};

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::{layout::Rect, style::Color};

use super::{theme::Theme, *};

struct Session {
    app: App,
    events: Receiver<Event>,
}

impl Session {
    fn in_folder(folder: Origin) -> Self {
        let (sender, events) = mpsc::channel();
        let mut app = App::new(
            Start {
                folder,
                open: None,
                lang: Lang::En,
                seed: 1,
                glyphs: None,
            },
            sender,
        );
        app.theme = Theme {
            glyphs: Glyphs::Braille,
            colour: true,
        };
        let mut session = Self { app, events };
        session.settle();
        session
    }

    fn bundled() -> Self {
        Self::in_folder(Origin::Bundled("".into()))
    }

    fn settle(&mut self) {
        while self.app.jobs.is_busy() {
            self.app.handle(self.events.recv().unwrap());
        }
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let event = match key {
                '\n' => KeyCode::Enter.into(),
                '\t' => KeyCode::Tab.into(),
                '\x1b' => KeyCode::Esc.into(),
                '\x08' => KeyEvent::new(KeyCode::Char('h'), KeyModifiers::CONTROL),
                letter => KeyCode::Char(letter).into(),
            };
            assert!(!matches!(
                self.app.handle(Event::Key(event)),
                Some(Request::Quit)
            ));
            self.settle();
        }
        self
    }

    fn screen_of(&self, width: u16, height: u16) -> String {
        let buffer = draw::screen(&self.app, Rect::new(0, 0, width, height));
        buffer
            .content
            .chunks(usize::from(width).max(1))
            .map(|row| {
                row.iter()
                    .map(|cell| cell.symbol())
                    .collect::<String>()
                    .trim_end()
                    .to_owned()
                    + "\n"
            })
            .collect()
    }

    fn screen(&self) -> String {
        self.screen_of(80, 24)
    }
}

#[test]
fn screens() {
    let mut session = Session::bundled();
    insta::assert_snapshot!("list", session.screen());
    insta::assert_snapshot!("run", session.keys("/jember\n\nG").screen());
    insta::assert_snapshot!("run_large", session.screen_of(150, 44));
    insta::assert_snapshot!("help", session.keys("?").screen());
    for name in [
        "summary",
        "stability",
        "threshold",
        "equations",
        "parameters",
    ] {
        insta::assert_snapshot!(
            name,
            session
                .keys(if name == "summary" { " \t" } else { "\t" })
                .screen()
        );
    }
    insta::assert_snapshot!(
        "run_in_indonesian_and_ascii",
        session.keys("1Lggl").screen()
    );
}

#[test]
fn a_case_file_in_doubt_opens_once_its_flag_is_typed() {
    let folder = tempfile::tempdir().unwrap();
    let rows: String = (0..60)
        .map(|month| {
            format!(
                "{}-{:02},North,{},1\n{0}-{1:02},\x1b[2JSouth,{},1\n",
                2020 + month / 12,
                month % 12 + 1,
                40 + month % 12 * 9 + month % 5,
                if month == 59 { 90 } else { 20 + month % 7 }
            )
        })
        .collect();
    fs::write(
        folder.path().join("dbd.csv"),
        format!("month,region,confirmed,suspected\n{rows}"),
    )
    .unwrap();
    let mut session = Session::in_folder(Origin::Disk(folder.path().to_owned()));
    assert!(session.keys("\n").screen().contains("--count"));
    let screen = session.keys("o--count confirmed\nj").screen();
    insta::assert_snapshot!("regions", screen.split_once('\n').unwrap().1);
    assert!(
        session
            .keys("3")
            .screen()
            .contains("Above the endemic channel: 90 cases")
    );
}

#[test]
fn a_typed_value_changes_everything_and_reset_takes_it_back() {
    let mut session = Session::bundled();
    assert!(
        session
            .keys("/jember\n\n]]]]]]]\n0,x\x080\n")
            .screen()
            .contains("R0 3.272")
    );
    assert!(
        session.keys("\x1b\n").screen().contains("R0 3.272"),
        "going back to the list must keep the change"
    );
    assert!(session.keys("r").screen().contains("R0 0.137"));
    assert!(session.keys("]]]]]]]+").screen().contains("p = 0.7875"));
}

#[test]
fn a_refused_value_is_explained_and_not_kept() {
    let mut session = Session::bundled();
    assert!(
        session
            .keys("/jember\n\n]]]]]]]\n-1\n")
            .screen()
            .contains("the flow immunisation")
    );
    assert!(session.keys("G").screen().contains("p = 0.75"));
    assert_eq!(session.app.workspace().unwrap().changes.overrides, []);
}

#[test]
fn files_are_listed_with_errors_saved_only_after_asking_and_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let (good, text) = (
        folder.path().join("good.yaml"),
        include_str!("../../tests/checks/closed-sir.yaml"),
    );
    fs::write(&good, text).unwrap();
    fs::write(
        folder.path().join("bad.yaml"),
        text.replace("gamma * I", "gama * I")
            .replace("Closed SIR", "\"\\e[31m\""),
    )
    .unwrap();
    let mut session = Session::in_folder(Origin::Disk(folder.path().to_owned()));
    assert!(session.screen().contains("gama: did you mean gamma?"));
    assert!(
        session
            .keys("j\n\n0.4\nsgood\n")
            .screen()
            .contains("exists")
    );
    assert_eq!(
        (
            session.keys("n").screen().contains("R0 4"),
            fs::read_to_string(&good).unwrap().as_str()
        ),
        (true, text)
    );
    session.keys("sgood\ny");
    assert!(fs::read_to_string(&good).unwrap().contains("beta: 0.4"));

    fs::write(&good, text.replace("beta: 0.3", "beta: 0.55")).unwrap();
    session.app.handle(Event::FilesChanged);
    (0..2).for_each(|_| session.app.tick());
    assert!(session.keys("G").screen().contains("R0 5.5"));
}

#[test]
fn every_screen_draws_at_every_size_in_ascii_and_without_colour() {
    let mut session = Session::bundled();
    session.app.theme = Theme {
        glyphs: Glyphs::Ascii,
        colour: false,
    };
    for keys in [
        "",
        "?",
        " /nepal\n\nG",
        "\t",
        "\t",
        "\t",
        "\t",
        "\t",
        "\n",
        "\x1b\x1b\x1b/jember.csv\n\n",
        "\t",
        "\t",
        "\t",
        "\t",
    ] {
        session.keys(keys);
        for (width, height) in [0, 1, 2, 5, 12, 30, 80, 200]
            .into_iter()
            .flat_map(|width| [0, 1, 2, 3, 5, 8, 24].map(|height| (width, height)))
        {
            let buffer = draw::screen(&session.app, Rect::new(0, 0, width, height));
            assert!(
                buffer
                    .content
                    .iter()
                    .all(|cell| cell.symbol().is_ascii() && cell.fg == Color::Reset)
            );
        }
    }
}

#[test]
fn the_fetch_command_names_the_server_that_the_user_reached() {
    let environment = |name: &str| {
        Some(
            if name == "USER" {
                "sari"
            } else {
                "192.0.2.1 50000 192.0.2.7 2222"
            }
            .to_owned(),
        )
    };
    assert_eq!(
        app::fetch_command("/data/my town.pdf".as_ref(), &environment).unwrap(),
        "scp -P 2222 'sari@192.0.2.7:/data/my town.pdf' ."
    );
}
