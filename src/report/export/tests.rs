use std::fs;

use calamine::{Data, Reader, Xlsx, open_workbook};

use super::*;
use crate::view::{
    Align, Table,
    chart::{Chart, Ink},
};

const FORMULA: &str = "=HYPERLINK(\"x\")";
const THIRD: f64 = 10_000.0 / 3.0;

fn view(locale: Locale) -> Vec<Block> {
    let table = Table::new(String::new())
        .column(Align::Left, "Region")
        .column(Align::Left, "Day")
        .numbers_under(["Cases", "Share"]);
    let day = locale.date(jiff::civil::date(2024, 3, 5));
    let row = [
        FORMULA.into(),
        day,
        locale.count(THIRD),
        locale.percent(0.125),
    ];

    let chart = Chart::new("Cases <all>", "Week").line("A & B", Ink::Red, &[0.0, 1.0], &[2.0, 5.0]);
    vec![table.rows([row]), chart.figure("The caption".into())]
}

#[test]
fn tables_keep_their_digits_and_dates_and_hold_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    for lang in [Lang::En, Lang::Id] {
        let blocks = sheet::unrounded(lang, view);

        let path = folder.path().join("a.csv");
        write(&blocks, &path, lang, &Progress::default()).unwrap();
        let row = format!(r#""'=HYPERLINK(""x"")",2024-03-05,{THIRD},12.5%"#);
        let expected = format!("Region,Day,Cases,Share\n{row}\n");
        assert_eq!(fs::read_to_string(path).unwrap(), expected);

        let path = folder.path().join("a.XLSX");
        write(&blocks, &path, lang, &Progress::default()).unwrap();
        let mut workbook: Xlsx<_> = open_workbook(path).unwrap();
        let name = workbook.sheet_names().remove(0);
        assert!(workbook.worksheet_formula(&name).unwrap().is_empty());

        let cells = workbook.worksheet_range(&name).unwrap();
        assert_eq!(cells[(1, 0)], Data::String(FORMULA.into()));
        assert!(matches!(cells[(1, 1)], Data::DateTime(day) if day.as_f64() == 45356.0));
        assert_eq!(cells[(1, 2)], Data::Float(THIRD));
        assert_eq!(cells[(1, 3)], Data::Float(0.125));
    }
}

#[test]
fn a_picture_has_its_title_axis_legend_and_caption() {
    let svg = picture::svg(&view(Locale::default()), Locale::default()).unwrap();
    let tree = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = tree.descendants().filter_map(|node| node.text()).collect();

    for words in ["Cases <all>", "Week", "A & B", "The caption"] {
        assert!(texts.contains(&words), "{words}");
    }
}

#[test]
fn what_does_not_fit_is_refused_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let table = &view(Locale::default())[..1];

    for name in ["a.png", "a.json", "a.txt"] {
        let refusal = write(
            table,
            &folder.path().join(name),
            Lang::En,
            &Progress::default(),
        );
        assert!(
            refusal
                .unwrap_err()
                .to_string()
                .ends_with(".csv, .xlsx, .pdf")
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
