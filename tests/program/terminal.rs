//! The dashboard in a pseudo-terminal.

use std::{
    fs,
    io::{Read, Write},
};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{BINARY, Lab, Session, Size, TYPST_VERSION, Terminal, closed_sir, until};

const ESCAPE: &str = "\x1b";
const CTRL_C: &str = "\x03";
const CTRL_H: &str = "\x08";
const LEFT: &str = "\x1b[D";
const CTRL_U: &str = "\x15";
const CTRL_Z: &str = "\x1a";

#[cfg(feature = "bundled-typst")]
#[test]
fn from_the_list_to_a_pdf() {
    let lab = Lab::new();
    let over_ssh = [("SSH_CONNECTION", "192.0.2.1 50000 192.0.2.7 22")];
    let mut terminal = Terminal::dashboard(&lab, &over_ssh);

    terminal.see("outbreak first");
    terminal.press("/jember\r\r").see("playing");
    terminal.press("G").see("month 4, the end").see("533,275");
    terminal.press("3").see("Disease-free: stable");

    terminal.press("p").see("output/jember-en.pdf");
    terminal.see("scp 192.0.2.7:/");

    // The clipboard gets "scp 19…", in base 64.
    terminal.until(|terminal| terminal.has_sent("\x1b]52;c;c2NwIDE5"));

    terminal.press("q").assert_restored();
    lab.pdf("output/jember-en.pdf");
}

#[test]
fn the_editor_gets_every_key_and_its_change_is_shown() {
    let lab = Lab::new();
    let sir = closed_sir();
    lab.write("scenarios/a b.yaml", &sir);
    lab.write("edited", sir.replace("beta: 0.3", "beta: 0.7"));
    let editor = lab.script(
        "editor",
        r#"echo editing; read line; [ "$line" = quit ] && /bin/cp edited "$1""#,
    );

    let mut terminal = Terminal::dashboard(&lab, &[("EDITOR", editor.to_str().unwrap())]);
    terminal.see("Closed SIR");
    terminal.press("\r").see("R0 3 ");
    terminal.press("e").see("editing");
    terminal.press("quit\r").see("R0 7 ");

    // A change from outside is shown too.
    lab.write("scenarios/a b.yaml", sir.replace("beta: 0.3", "beta: 0.9"));
    terminal.see("R0 9 ");
    terminal.press(CTRL_C).assert_restored();
}

#[test]
fn a_poor_terminal_of_no_size_gets_ascii_without_colour() {
    let lab = Lab::new();
    let no_size = Size {
        columns: 0,
        rows: 0,
    };
    let poor = [("TERM", "unheard-of"), ("LANG", "C"), ("NO_COLOR", "1")];
    let mut terminal = Terminal::watch(Session::start(&lab, BINARY, no_size, &poor));
    terminal.see("> bima");

    // A slow link delivers the down arrow in two pieces.
    terminal.press(ESCAPE).press("[B").see("> bima-fitted");
    terminal.press("\rG").see("Stability");
    terminal.press("q").assert_restored();

    assert!(terminal.bytes.is_ascii());
    assert!(!terminal.has_sent("38;5"));
}

#[test]
fn esc_discards_nothing_ctrl_h_deletes_and_an_unchanged_frame_writes_no_byte() {
    let lab = Lab::new();
    lab.write("scenarios/a.yaml", closed_sir());
    let mut terminal = Terminal::dashboard(&lab, &[]);
    terminal.see("Closed SIR");
    terminal.press("\r").see("R0 3 ");

    // Type 0.79 for beta, and take back the 9.
    terminal.press("G\r0.79").press(CTRL_H).press("\r");
    terminal.see("R0 7 ");

    // However often Esc is pressed, the change is there on return.
    terminal.press(ESCAPE).see("Enter open");
    terminal.press(ESCAPE).press(&ESCAPE.repeat(2));
    terminal.press("?").see("Ctrl-Z");
    terminal.press(" \r").see("R0 7 ");

    // Once the screen is still, keys that mean nothing write nothing.
    terminal.press("r").see("R0 3 ");
    terminal.press("G").see("the end");
    terminal.until(|terminal| terminal.bytes.ends_with(b"\x1b[0m"));
    let settled = terminal.bytes.len();
    terminal.press("zzzzq").assert_restored();

    let written = String::from_utf8_lossy(&terminal.bytes[settled..]);
    let leave_screen = "\x1b[?1049l";
    assert!(written.starts_with(leave_screen), "{written:?}");
}

#[test]
fn a_scenario_opens_by_name_and_neither_a_paste_nor_one_key_loses_a_change() {
    let lab = Lab::new();
    let mut terminal = Terminal::watch(Session::with_arguments(
        &lab,
        BINARY,
        &["jember"],
        Size::USUAL,
        &[],
    ));
    terminal.see("R0 0.137");
    assert!(terminal.has_sent("\x1b[?2004h"));

    terminal
        .press("\x1b[200~a quick note\r\x1b[201~")
        .see("Pasted text");
    terminal
        .press("/p\r\r\x1b[200~0\x1b[201~\r")
        .see("R0 3.272 (was 0.137)");

    terminal.press("q").see("Quit anyway?");
    terminal.press("n").see("p = 0");
    terminal.press(CTRL_C).see("Quit anyway?");
    terminal.press(CTRL_C).assert_restored();
    assert!(terminal.has_sent("\x1b[?2004l"));
}

/// Four years of invented patients in the sub-districts of the bundled map.
#[cfg(feature = "bundled-typst")]
fn register() -> String {
    const SEASON: [usize; 12] = [9, 12, 10, 7, 5, 3, 2, 2, 2, 3, 4, 6];
    const PLACES: [&str; 3] = ["Pelabuhan", "Tanjung", "Sawah"];

    let mut text =
        "No,Nama pasien,NIK,Alamat,Kecamatan,Umur,Jenis kelamin,Tanggal sakit\n".to_owned();
    let mut number = 0;
    for month in 0..48 {
        for (index, place) in PLACES.iter().enumerate() {
            for patient in 0..SEASON[month % 12] + (month + index) % 3 {
                number += 1;
                let who = format!("Suminah {number},35090112{number:08},Jl. Mawar {number}");
                let sex = ["L", "P"][number % 2];
                let date = format!(
                    "{}-{:02}-{:02}",
                    2021 + month / 12,
                    month % 12 + 1,
                    1 + (11 * patient + 5 * index) % 28
                );
                text += &format!("{number},{who},{place},{},{sex},{date}\n", 1 + number % 60);
            }
        }
    }
    text
}

#[cfg(feature = "bundled-typst")]
#[test]
fn from_a_register_of_patients_to_a_decision_a_workbook_and_a_pdf() {
    use calamine::{Data, Reader, Xlsx, open_workbook};

    let lab = Lab::new();
    lab.write("dinas/register.csv", register());
    lab.write(
        "dinas/peta.geojson",
        include_str!("../../scenarios/data/contoh.geojson"),
    );

    // From the bundled scenarios to the working folder, and into the office's.
    let mut terminal = Terminal::dashboard(&lab, &[]);
    terminal.see("> bima");
    terminal.press(LEFT).see("> dinas/");
    terminal.press("\r").see("> register.csv");
    terminal.press("\r").see("[Regions]");

    terminal.press("m").see("[Map]");
    terminal.press("/sawah\r").see("@ Sawah");
    terminal
        .press(":forecast\r")
        .see("[Forecast]")
        .see("Region: Sawah");
    terminal.see("90% range");

    terminal.press("d").see("How many people");
    terminal.press("55.790\r").see("[Decision]").see("avert");
    terminal.press("w").see("xlsx  The whole tab");
    terminal
        .press("\r")
        .see("Wrote output/register-decision-sawah.xlsx");
    terminal.press("p").see("-en.pdf");
    terminal.press("q").assert_restored();

    // The workbook ranks the strategies, with numbers that a spreadsheet can add.
    let mut workbook: Xlsx<_> =
        open_workbook(lab.path("output/register-decision-sawah.xlsx")).unwrap();
    let sheets = workbook.worksheets();
    let mut rows = sheets.iter().flat_map(|(_, cells)| cells.rows());
    assert!(rows.any(|row| {
        let is_of_fogging = row.iter().any(|cell| cell.to_string().contains("fogging"));
        is_of_fogging && row.iter().any(|cell| matches!(cell, Data::Float(_)))
    }));

    lab.pdf("output/district-register-sawah-en.pdf");
    for detail in ["Suminah", "35090112", "Mawar"] {
        assert!(!terminal.has_sent(detail));
        assert!(!format!("{sheets:?}").contains(detail));
    }
}

#[test]
fn a_job_is_sent_followed_cancelled_resumed_and_collected() {
    let lab = Lab::new();
    lab.write("scenarios/town.yaml", closed_sir());
    lab.script(
        "sbatch",
        r#"echo "$@" > sbatch.log; echo '41 0 PENDING' > queue; echo 41"#,
    );
    lab.script("squeue", "/bin/cat queue");
    lab.script("scancel", ": > queue");

    let mut terminal = Terminal::dashboard(&lab, &[("PATH", lab.folder().to_str().unwrap())]);
    terminal.see("Closed SIR");
    terminal.press("\r").see("R0 3 ");
    terminal.press("\r0.5\r").see("R0 5 ");
    terminal.press("S\r").see("--runs 10000");
    terminal
        .press(CTRL_U)
        .press("--runs 20 --tasks 1 --partition long\r");
    terminal.see("as array 41").see("queued");
    assert!(lab.read("sbatch.log").contains("--partition=long"));

    terminal.press("\r").see("not finished");
    terminal
        .press("cy")
        .see("Tasks cancelled: 1")
        .see("incomplete");
    terminal
        .press("r--time 20\r")
        .see("as array 41")
        .see("queued");
    assert!(lab.read("sbatch.log").contains("--time=20"));

    // The list notices by itself that the task has run.
    let job = lab.json("jobs")["jobs"][0].take();
    let name = job["name"].as_str().unwrap();
    lab.ok(&format!("jobs task output/jobs/{name} 0"));
    terminal.see(" complete");

    terminal
        .press("\r")
        .see(&format!("Wrote output/{name}.csv"));
    terminal.press("qy").assert_restored();
    assert_eq!(
        lab.read(&format!("output/{name}.csv")),
        lab.ok("simulate town --runs 20 --set beta=0.5")
    );
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_again() {
    let lab = Lab::new();
    let shell = Session::start(&lab, "/bin/sh", Size::USUAL, &[("PS1", "ready$ ")]);
    let mut terminal = Terminal::watch(shell);
    terminal.see("ready");
    terminal.press(&format!("{BINARY:?}\r")).see("> bima");

    terminal.press(CTRL_Z).see("Stopped");
    assert!(!terminal.is_on_alternate_screen());
    terminal.press("echo shell$((6 * 7))\r").see("shell42");

    terminal.press("fg\r").see("> bima");
    terminal.press("jj").see("> cape-verde");

    terminal.press("q");
    terminal.until(|terminal| !terminal.is_on_alternate_screen());
    terminal.press("exit 0\r").assert_restored();
}

#[test]
fn a_signal_to_end_gives_the_terminal_back() {
    for signal in [Signal::TERM, Signal::HUP] {
        let lab = Lab::new();
        let mut terminal = Terminal::dashboard(&lab, &[]);
        terminal.see("> bima");

        let id = terminal.session.child.process_id().unwrap();
        kill_process(Pid::from_raw(id as i32).unwrap(), signal).unwrap();

        terminal.until(Terminal::is_given_back);
        terminal.session.child.wait().unwrap();
    }
}

#[test]
fn a_dropped_link_ends_the_process_and_its_export_and_leaves_no_file() {
    let lab = Lab::new();
    lab.write("scenarios/a.yaml", closed_sir());
    lab.write("tmp/.keep", "");

    // This Typst notes its process id, and never finishes.
    let started = lab.path("started");
    let body = format!("{TYPST_VERSION}\necho $$ > {started:?}; exec /bin/sleep 100");
    lab.script("typst", &body);

    let tmp = lab.path("tmp");
    let variables = [
        ("PATH", lab.folder().to_str().unwrap()),
        ("TMPDIR", tmp.to_str().unwrap()),
    ];
    let Session { master, mut child } = Session::start(&lab, BINARY, Size::USUAL, &variables);

    // Start an export.
    let mut screen = master.try_clone_reader().unwrap();
    let mut keys = master.take_writer().unwrap();
    screen.read_exact(&mut [0; 100]).unwrap();
    keys.write_all(b"p").unwrap();
    until(|| fs::read_to_string(&started).is_ok_and(|id| id.ends_with('\n')));

    // Drop the link.
    drop((keys, screen, master));
    until(|| child.try_wait().unwrap().is_some());

    let typst = fs::read_to_string(format!("/proc/{}/stat", lab.read("started").trim()));
    let is_sleeping = typst.is_ok_and(|state| state.contains(") S "));
    assert!(!is_sleeping);
    assert!(!lab.path("output").exists());
    assert_eq!(fs::read_dir(tmp).unwrap().count(), 1);
}
