//! Maps and populations, joined to case files.

use serde_json::{Value, json};

use crate::support::{Lab, assert_contains, assert_near, list, text};

/// Three regions with a steady year, of which the last month is an outbreak in Timur.
const COUNTS: &str = "kecamatan,2024-01,2024-02,2024-03,2024-04,2024-05,2024-06
Barat,30,30,30,30,30,30
Tengah,10,10,10,10,10,10
Timur,10,10,10,10,10,200
";

/// A map of unit squares from west to east.
fn squares(names: &[&str]) -> String {
    let feature = |(at, name): (usize, &&str)| {
        let ring = [[at, 0], [at + 1, 0], [at + 1, 1], [at, 1], [at, 0]];
        json!({
            "type": "Feature",
            "properties": {"OBJECTID": at + 1, "WADMKC": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        })
    };
    let features: Vec<Value> = names.iter().enumerate().map(feature).collect();
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn lab() -> Lab {
    let lab = Lab::new();
    lab.write("dbd.csv", COUNTS);
    lab
}

/// The populations of Barat, Tengah and Timur from a table.
fn populations(table: &str) -> Value {
    let lab = lab();
    lab.write("people.csv", table);
    let read = lab.json("cases dbd.csv --population people.csv");
    list(&read["by_region"])
        .iter()
        .map(|own| own["population"].clone())
        .collect()
}

#[test]
fn the_one_map_beside_a_case_file_is_taken_if_it_fits() {
    let lab = lab();
    let map = || lab.json("alerts dbd.csv")["map"].clone();
    assert_eq!(map(), Value::Null);

    lab.write("a.geojson", squares(&["KEC. BARAT", "Lain", "Kec. Timur"]));
    assert_eq!(map()["matched"], 2);
    assert_eq!(map()["unmatched"], json!(["Tengah"]));

    for unfit in [squares(&["Barat", "Lain"]), "{".to_owned()] {
        lab.write("a.geojson", unfit);
        assert_eq!(map(), Value::Null);
    }

    lab.write("a.geojson", squares(&["Barat", "Tengah", "Timur"]));
    lab.write("b.geojson", squares(&["Barat"]));
    assert_eq!(map(), Value::Null);
    assert_eq!(
        lab.json("alerts dbd.csv --map b.geojson")["map"]["matched"],
        1
    );
}

#[test]
fn the_map_is_zoomed_to_the_regions_and_shows_others_as_no_data() {
    let lab = lab();
    let mut names = vec!["Jauh"];
    names.extend(["A", "B", "C", "D", "Barat", "Lain", "Timur"]);
    lab.write("a.geojson", squares(&names));

    // Barat, Lain and Timur each take a third of the width.
    let printed = lab.ok("alerts dbd.csv");
    let row = printed.lines().find(|line| line.contains("####")).unwrap();
    let share = |symbol: char| row.matches(symbol).count() as f64 / row.trim().len() as f64;
    for symbol in ['.', '/', '#'] {
        assert_near(&json!(share(symbol)), 1.0 / 3.0, 0.04);
    }
    assert!(row.rfind('.') < row.find('#'), "{row}");
    assert_contains(&printed, "Not on the map: Tengah.");
}

#[test]
fn a_report_has_a_map_on_page_one_and_two_inside() {
    let report = Lab::new().report_input("contoh");
    let titles = |blocks: &Value| -> Vec<String> {
        let figures = list(blocks)
            .iter()
            .filter(|block| block["kind"] == "figure");
        figures
            .map(|own| text(&own["content"]["charts"][0]["title"]).to_owned())
            .collect()
    };

    assert_eq!(titles(&report["summary"]), ["Status in February 2025"]);
    let inside = titles(&report["body"]).join("|");
    assert_contains(
        &inside,
        "Cases per 100,000 people in the 12 months to February 2025",
    );
    assert_contains(
        &inside,
        "Chance of passing the endemic limit in the next 3 months",
    );
}

#[cfg(feature = "bundled-typst")]
#[test]
fn a_name_on_a_map_stays_text() {
    let name = "<b>&#panic()$";
    let lab = Lab::new();
    lab.write("dbd.csv", COUNTS.replace("Timur", name));
    lab.write("a.geojson", squares(&["Barat", "Tengah", name]));

    assert_eq!(lab.json("alerts dbd.csv")["map"]["matched"], 3);
    lab.ok("report dbd.csv -o a.pdf");
    assert!(lab.pdf("a.pdf").starts_with("%PDF"));
}

#[test]
fn a_bad_map_is_refused_with_its_place_and_cause() {
    let lab = lab();
    let point =
        r#"{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    let far = squares(&["Barat"]).replace("[1,1]", "[1e300,1]");

    for (map, cause) in [
        (
            "{\"type\":\n oops}".to_owned(),
            "m.json:2:2: this is not GeoJSON",
        ),
        (
            r#"{"type":"Topology"}"#.to_owned(),
            "of the type \"Topology\"",
        ),
        ("[".repeat(100_000), "nested deeper than the limit of 256"),
        (point.to_owned(), "has no polygons"),
        (far, "feature 1 has a position"),
    ] {
        lab.write("m.json", map);
        assert_contains(&lab.refused("alerts dbd.csv --map m.json"), cause);
    }

    // Nesting within the limit is read.
    let deep = format!(
        "\"deep\":{}{},\"OBJECTID\"",
        "[".repeat(250),
        "]".repeat(250)
    );
    lab.write("m.json", squares(&["Barat"]).replace("\"OBJECTID\"", &deep));
    assert_eq!(lab.json("alerts dbd.csv --map m.json")["map"]["matched"], 1);
}

#[test]
fn populations_rank_the_regions_of_one_status_by_incidence() {
    let lab = lab();
    let ranking = |flags: &str| -> Vec<Value> {
        list(&lab.json(&format!("alerts dbd.csv {flags}"))["by_region"]).to_vec()
    };
    let names = |ranking: &[Value]| Value::from_iter(ranking.iter().map(|own| own["name"].clone()));
    assert_eq!(names(&ranking("")), json!(["Timur", "Barat", "Tengah"]));

    lab.write(
        "people.csv",
        "kec,penduduk\nBARAT,90000\nTENGAH,10000\nTIMUR,500000\n",
    );
    let ranked = ranking("--population people.csv");
    assert_eq!(names(&ranked), json!(["Timur", "Tengah", "Barat"]));
    assert_eq!(ranked[1]["incidence"], 600.0);
}

#[test]
fn populations_are_read_as_statistics_offices_lay_them_out() {
    for table in [
        "Kecamatan;Kepadatan penduduk;Jumlah penduduk\nBarat;12,5;90.000\nTengah;3;10.500\nJumlah;9;100.500",
        "Jumlah Penduduk (Ribu Jiwa)\nKecamatan,2020,2024,2030\nBarat,80,90,99\nTengah,9.5,10.5,11",
        "kec,tahun,population\nBarat,2019,1000\nBarat,2023,90000\nTengah,2024,10500\nTengah,2025,7000",
        "kec,laki-laki,perempuan,total\nBarat,44000,46000,90000\nTengah,5000,5500,10500",
        "kec,jenis kelamin,penduduk\nBarat,L,45000\nBarat,P,45000\nTengah,L,5000\nTengah,P,5500",
        "kec,sex,penduduk\nBarat,L,40000\nBarat,P,50000\nBarat,L+P,90000\nTengah,L,5000\nTengah,P,5500",
        "kec,desa,penduduk\nBarat,A,40000\nBarat,B,50000\nTengah,C,5000\nTengah,D,5500",
    ] {
        assert_eq!(
            populations(table),
            json!([90_000.0, 10_500.0, null]),
            "{table}"
        );
    }
}

#[test]
fn a_population_in_doubt_is_refused() {
    let lab = lab();
    for (table, cause) in [
        ("kec,luas\nBarat,3", "no column is headed as a population"),
        (
            "kec,penduduk\nBarat,90.5",
            "people.csv:2: \"90.5\" is not a whole number",
        ),
        (
            "kec,penduduk\nTimur,95",
            "Timur has 95 people, but 200 cases",
        ),
        (
            "kec,penduduk\nBarat,9000\nBarat,7000",
            "people.csv:3: Barat has several",
        ),
        (
            "kec,penduduk bps,penduduk dukcapil\nBarat,9000,9100",
            "several columns",
        ),
    ] {
        lab.write("people.csv", table);
        assert_contains(
            &lab.refused("alerts dbd.csv --population people.csv"),
            cause,
        );
    }
}
