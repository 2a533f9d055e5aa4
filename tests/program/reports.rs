use super::*;

impl Lab {
    /// What a report hands to Typst, caught by a stand-in that is found on PATH.
    pub fn report_input(&self, arguments: &[&str]) -> Value {
        let caught = self.path("caught.json");
        self.script(
            "typst",
            &format!(
                "[ \"$1\" = --version ] && echo typst 0.15.0 && exit\n/bin/cp report.json '{}'\necho %PDF > report.pdf",
                caught.display()
            ),
        );
        self.ok(&[&["report"], arguments].concat());
        fs::remove_file(self.path("typst")).unwrap();
        read_json(caught)
    }

    #[track_caller]
    pub fn pdf(&self, name: &str) -> String {
        let pdf = String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned();
        assert!(
            pdf.starts_with("%PDF") && pdf.contains("pdfaid"),
            "{name} is not PDF/A"
        );
        pdf
    }
}

#[test]
fn jembers_page_one_gives_both_numbers_in_each_languages_format() {
    for (lang, numbers) in [
        ("en", ["0.137", "3.265", "533,275"]),
        ("id", ["0,137", "3,265", "533.275"]),
    ] {
        let page = Lab::new().report_input(&["jember", "--lang", lang])["summary"].to_string();
        assert!(numbers.iter().all(|number| page.contains(number)), "{page}");
    }
}

#[test]
fn page_one_warns_that_r0_below_one_may_not_end_transmission() {
    assert!(
        Lab::new().report_input(&[&fixture("checks/backward-bifurcation.yaml")])["summary"][0]["content"]
            .as_str()
            .unwrap()
            .contains("does not end it")
    );
}

#[test]
fn the_command_that_a_report_prints_makes_it_again() {
    let lab = Lab::new();
    lab.write("a b.csv", "kec,Jan,Feb\nUtara,3,4\nSelatan,9,1\n");
    for arguments in [
        &["(denguelab)/data/bima.csv", "--window", "2"][..],
        &["sir", "--set", "beta=0.4", "--lang", "id"],
        &["a b.csv", "--year", "2023"],
    ] {
        let first = lab.report_input(arguments);
        let facts = first["body"].as_array().unwrap().last().unwrap()["content"]["rows"]
            .as_array()
            .unwrap();
        let words = shell_words::split(facts.last().unwrap()[1].as_str().unwrap()).unwrap();
        assert!(
            lab.report_input(&words[2..].iter().map(String::as_str).collect::<Vec<_>>()) == first,
            "{words:?}"
        );
    }
    assert!(lab.path("output/bima-cases-en.pdf").exists());
}

#[test]
fn without_a_signal_page_one_names_the_regions_with_most_cases() {
    let lab = Lab::new();
    let page = lab
        .write(
            "a.csv",
            "tahun,kec,kasus\n2023,Utara,3\n2023,Selatan,9\n2023,Barat,0\n",
        )
        .report_input(&["a.csv"]);
    assert!(
        page["summary"]
            .to_string()
            .contains("from Selatan (9), Utara (3).")
    );
}

#[cfg(feature = "bundled-typst")]
mod typeset {
    use super::*;

    #[test]
    fn the_same_input_and_date_give_the_same_bytes_even_beside_an_old_typst() {
        let lab = Lab::new();
        assert_eq!(
            lab.ok(&[
                "report",
                "jember",
                "--lang",
                "id",
                "--report-date",
                "2026-01-05"
            ]),
            "output/jember-id.pdf\n"
        );
        lab.script("typst", "echo typst 0.9.0");
        lab.ok(&[
            "report",
            "jember",
            "--lang",
            "id",
            "--report-date",
            "2026-01-05",
            "-o",
            "again.pdf",
        ]);
        assert!(lab.pdf("output/jember-id.pdf") == lab.pdf("again.pdf"));
    }

    #[test]
    fn users_text_stays_text_and_one_bad_file_does_not_stop_a_folder() {
        let (lab, sir) = (
            Lab::new(),
            fs::read_to_string(fixture("checks/closed-sir.yaml")).unwrap(),
        );
        lab.write(
            "in/odd.yaml",
            sir.replace("Closed SIR", "'#panic(\"x\") $a$'")
                .replace("beta", "sqrt_alt")
                .replace("gamma", "none"),
        )
        .write("in/bad.yaml", "model: nothing");
        let output = lab.run(&["report", "in", "-o", "out"]);
        assert_eq!(
            (output.code, output.out.as_str()),
            (Some(2), "out/odd-en.pdf\n"),
            "{}",
            output.err
        );
        assert!(lab.pdf("out/odd-en.pdf").contains("#panic("));
    }

    #[test]
    fn a_users_template_is_used_and_its_errors_are_located() {
        let lab = Lab::new();
        lab.write("own/mine.typ", "#set document(title: \"mine \" + str(calc.round(json(\"report.json\").data.r0, digits: 2)))\nHello")
            .write("own/broken.typ", "\n#unknown");
        lab.ok(&["report", "sir", "--template", "own/mine.typ"]);
        assert!(
            lab.refused(&["report", "sir", "--template", "own/broken.typ"])
                .contains(".typ:2")
        );
        assert!(lab.pdf("output/sir-en.pdf").contains("mine 2.45"));
    }
}
