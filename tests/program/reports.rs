//! What reports say, and that they are typeset.

use crate::support::{Lab, assert_contains, check, list, text};

#[test]
fn jembers_page_one_gives_both_numbers_in_each_languages_format() {
    for (lang, numbers) in [
        ("en", ["0.137", "3.265", "533,000"]),
        ("id", ["0,137", "3,265", "533.000"]),
    ] {
        let report = Lab::new().report_input(&format!("jember --lang {lang}"));
        let page = report["summary"].to_string();

        for number in numbers {
            assert_contains(&page, number);
        }
    }
}

#[test]
fn page_one_warns_that_r0_below_one_may_not_end_transmission() {
    let report = Lab::new().report_input(&check("backward-bifurcation"));
    assert_contains(text(&report["summary"][0]["content"]), "does not end it");
}

#[test]
fn the_command_that_a_report_prints_makes_it_again() {
    let lab = Lab::new();
    lab.write("a b.csv", "kec,Jan,Feb\nUtara,3,4\nSelatan,9,1\n");

    for arguments in [
        "(denguelab)/data/bima.csv --window 2",
        "sir --set beta=0.4 --lang id",
        "'a b.csv' --year 2023",
    ] {
        let first = lab.report_input(arguments);

        // The command ends the report's last table.
        let table = list(&first["body"]).last().unwrap();
        let row = list(&table["content"]["rows"]).last().unwrap();
        let printed = text(&row[1]).strip_prefix("denguelab report ").unwrap();

        assert!(lab.report_input(printed) == first, "{printed}");
    }
    assert!(lab.path("output/bima-cases-en.pdf").exists());
}

#[test]
fn without_a_signal_page_one_names_the_regions_with_most_cases() {
    let lab = Lab::new();
    lab.write(
        "a.csv",
        "tahun,kec,kasus\n2023,Utara,3\n2023,Selatan,9\n2023,Barat,0\n",
    );

    let page = lab.report_input("a.csv")["summary"].to_string();
    assert_contains(&page, "from Selatan (9), Utara (3).");
}

#[cfg(feature = "bundled-typst")]
mod typeset {
    use crate::support::{Lab, assert_contains, closed_sir};

    #[test]
    fn the_same_input_and_date_give_the_same_bytes_even_beside_an_old_typst() {
        let lab = Lab::new();
        let report = "report jember --lang id --report-date 2026-01-05";
        assert_eq!(lab.ok(report), "output/jember-id.pdf\n");

        lab.script("typst", "echo typst 0.9.0");
        lab.ok(&format!("{report} -o again.pdf"));

        assert!(lab.pdf("output/jember-id.pdf") == lab.pdf("again.pdf"));
    }

    #[test]
    fn users_text_stays_text_and_one_bad_file_does_not_stop_a_folder() {
        let lab = Lab::new();
        let odd = closed_sir()
            .replace("Closed SIR", r#"'#panic("x") $a$'"#)
            .replace("beta", "sqrt_alt")
            .replace("gamma", "none");
        lab.write("in/odd.yaml", odd);
        lab.write("in/bad.yaml", "model: nothing");

        let output = lab.run("report in -o out");
        assert_eq!(output.code, Some(2), "{}", output.err);
        assert_eq!(output.out, "out/odd-en.pdf\n");
        assert!(lab.pdf("out/odd-en.pdf").contains("#panic("));
    }

    #[test]
    fn a_users_template_is_used_and_its_errors_are_located() {
        const MINE: &str = r#"
            #let r0 = json("report.json").data.r0
            #set document(title: "mine " + str(calc.round(r0, digits: 2)))
            Hello"#;

        let lab = Lab::new();
        lab.write("own/mine.typ", MINE);
        lab.write("own/broken.typ", "\n#unknown");

        lab.ok("report sir --template own/mine.typ");
        let error = lab.refused("report sir --template own/broken.typ");
        assert_contains(&error, ".typ:2");

        // The failure has left the earlier report alone.
        assert!(lab.pdf("output/sir-en.pdf").contains("mine 2.45"));
    }
}
