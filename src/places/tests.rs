//! Matching, on small registers that have each trap of the real ones.

use proptest::prelude::*;

use super::{Found, Identity, Matching, Register};
use crate::testing;

/// A register from lines of cells between commas. The first line has the headings.
fn register(text: &str) -> Register {
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let mut register = Register::default();
    for (column, heading) in rows[0].iter().enumerate() {
        register.add(heading, rows[1..].iter().map(|row| row[column]));
    }
    register
}

/// Matches regions that are written `name|code|within`, and gives each one's rows from 1, or `?`
/// if it is in doubt, or `-` if it is unknown.
fn found_as(text: &str, regions: &[&str], are_apart: bool) -> String {
    let identity = |region: &&str| {
        let mut parts = region.split('|').map(str::to_owned);
        Identity {
            name: parts.next().unwrap(),
            codes: parts
                .next()
                .into_iter()
                .filter(|code| !code.is_empty())
                .collect(),
            within: parts.next().unwrap_or_default(),
            kind: String::new(),
        }
    };
    let identities: Vec<Identity> = regions.iter().map(identity).collect();
    let matching = Matching::new(&register(text), &Vec::from_iter(&identities), |_, _| {
        are_apart
    });

    let verdict = |(region, found): (usize, &Found)| match found {
        Found::Place(..) => {
            let rows = matching
                .rows_of(region)
                .iter()
                .map(|row| (row + 1).to_string());
            rows.collect::<Vec<_>>().join("+")
        }
        Found::Doubtful(_) => "?".to_owned(),
        Found::Nothing => "-".to_owned(),
    };
    let verdicts: Vec<String> = matching.found.iter().enumerate().map(verdict).collect();
    verdicts.join(" ")
}

fn found(text: &str, regions: &[&str]) -> String {
    found_as(text, regions, true)
}

const DISTRICTS: &str = "kemendagri,bps,name
32.04,3204,Kabupaten Bandung
32.73,3273,Kota Bandung
32.05,3205,Kabupaten Garut
32.10,3210,Kabupaten Majalengka
32.77,3277,Kota Cimahi
31.71,3173,Kota Administrasi Jakarta Pusat
31.73,3174,Kota Administrasi Jakarta Barat
31.74,3171,Kota Administrasi Jakarta Selatan
32.79,3279,Kota Banjar
63.03,6303,Kabupaten Banjar";

#[test]
fn names_are_found_as_people_spell_them() {
    for (spelt, official) in [
        ("KAB. GARUT", "Kabupaten Garut"),
        ("Kab.Garut", "Kabupaten Garut"),
        ("Garut Regency", "Kabupaten Garut"),
        ("Bandung (Kota)", "Kota Bandung"),
        ("Kodya Bandung", "Kota Bandung"),
        ("KOTA ADM. JAKARTA PUSAT", "Kota Administrasi Jakarta Pusat"),
        ("Central Jakarta", "Kota Administrasi Jakarta Pusat"),
        (
            "Kab. Adm. Kep. Seribu",
            "Kabupaten Administrasi Kepulauan Seribu",
        ),
        ("D.K.I. Jakarta", "Daerah Khusus Ibukota Jakarta"),
        ("Provinsi DKI Jakarta", "Jakarta Raya"),
        ("DIY", "Daerah Istimewa Yogyakarta"),
        ("D.I YOGYA", "Special Region of Yogyakarta"),
        ("West Java", "Jawa Barat"),
        ("Southeast Sulawesi", "Sultra"),
        ("Southwest Papua", "Papua Barat Daya"),
        ("Bangka Belitung Islands", "BABEL"),
        ("Riau Islands", "Kep. Riau"),
        ("Toba Samosir", "Kabupaten Toba"),
        ("Kab. Pontianak", "Kabupaten Mempawah"),
        ("Kota Baru", "Kabupaten Kotabaru"),
        ("Lima Puluh Kota", "Kabupaten Limapuluh Koto"),
        ("Pare-Pare", "Kota Parepare"),
        ("Ilir Barat 2", "Kec. Ilir Barat II"),
        ("3205 Garut", "Garut"),
        ("São José", "SAO JOSE"),
    ] {
        assert_eq!(
            found(&format!("name\nLain\n{official}"), &[spelt]),
            "2",
            "{spelt}"
        );
    }
}

#[test]
fn a_long_name_may_have_lost_its_last_letters() {
    let places = "name\nBali\nSulawesi Selatan\nIlir Barat II";
    assert_eq!(
        found(places, &["BALI", "SULAWESI SELATA", "Ilir Barat I"]),
        "1 2 -"
    );
}

#[test]
fn a_place_is_not_taken_for_one_with_a_similar_name() {
    for (spelt, other) in [
        ("Kota Bandung", "Kabupaten Bandung"),
        ("Bandung", "Kabupaten Bandung Barat"),
        ("Kota Pontianak", "Kabupaten Mempawah"),
        ("Kec. Garut", "Kabupaten Garut"),
        ("DIY", "Kota Yogyakarta"),
        ("Papua Barat", "Papua Barat Daya"),
        ("Ilir Barat I", "Ilir Barat II"),
        ("Riau", "Kepulauan Riau"),
        ("Maluku Tenggara Barat", "Maluku Tenggara"),
    ] {
        assert_eq!(
            found(&format!("name\nLain\n{other}"), &[spelt]),
            "-",
            "{spelt}"
        );
    }
}

#[test]
fn a_name_of_a_regency_and_a_city_is_settled_only_by_evidence() {
    let others = ["Garut", "Majalengka", "Kota Cimahi"];
    let with = |more: &[&str]| found(DISTRICTS, &[&others[..], more].concat());

    assert_eq!(with(&["Bandung"]), "3 4 5 ?");
    assert_eq!(with(&["Bandung|3273"]), "3 4 5 2");
    assert_eq!(with(&["Bandung", "Kota Bandung"]), "3 4 5 1 2");

    // The other Banjar is in another province.
    assert_eq!(with(&["Banjar"]), "3 4 5 9");
    assert_eq!(found(DISTRICTS, &["Banjar"]), "?");

    // In a list of patients, the bare name may be the city's too.
    assert_eq!(
        found_as(DISTRICTS, &["Bandung", "Kota Bandung"], false),
        "? 2"
    );
}

#[test]
fn a_register_tells_the_two_by_a_kind_a_code_or_its_custom() {
    let both = ["Kab. Bogor", "Kota Bogor"];
    assert_eq!(
        found("NAME_2,TYPE_2\nBogor,Kota\nBogor,Kabupaten", &both),
        "2 1"
    );
    assert_eq!(found("nama,kode\nBogor,3271\nBogor,3201", &both), "2 1");
    assert_eq!(found("nama\nBogor\nGarut\nKota Depok", &both), "1 -");
    assert_eq!(found("nama\nBogor\nBogor\nGarut", &both), "? ?");
    assert_eq!(found("nama\nBogor\nGarut", &both), "? ?");
}

#[test]
fn names_decide_which_system_the_codes_are_of() {
    let by_bps = ["Jakarta Barat|3174", "Garut|3205", "Jkt Pst|3173"];
    assert_eq!(found(DISTRICTS, &by_bps), "7 3 6");

    let by_kemendagri = ["Jakarta Pusat|3171", "Garut|3205", "Jkt Brt|3173"];
    assert_eq!(found(DISTRICTS, &by_kemendagri), "6 3 7");

    // Garut's code is the same in both, so it shows nothing.
    assert_eq!(found(DISTRICTS, &["Garut|3205", "Jkt Pst|3173"]), "3 ?");
}

#[test]
fn a_code_of_the_other_system_misleads_nobody() {
    let kemendagri_only = "kode,nama\n31.71,Jakarta Pusat\n31.73,Jakarta Barat\n32.05,Garut";
    assert_eq!(found(kemendagri_only, &["Jakarta Pusat|3173"]), "1");
    assert_eq!(
        found(kemendagri_only, &["Garut|3205", "Jakarta Pusta|3173"]),
        "3 ?"
    );
}

#[test]
fn bare_codes_count_only_where_the_systems_agree() {
    assert_eq!(found(DISTRICTS, &["3204", "3273", "3173"]), "1 2 ?");
    assert_eq!(found(DISTRICTS, &["32.04", "32.1", "31.73"]), "1 4 7");
    assert_eq!(found("OBJECTID,nama\n1,Timur\n2,Barat", &["1", "2"]), "- -");
}

#[test]
fn the_parts_of_a_place_are_joined_and_namesakes_are_not() {
    let islands = "fid,nama,luas\n1,Muara,0.5\n2,Muara,7.25\n3,Bukit,3.5\n4,Danau,1.5";
    assert_eq!(found(islands, &["Muara", "Bukit"]), "1+2 3");

    let villages = "desa,kecamatan\nMuara,Muara\nTambak,Muara\nBukit,Bukit\nLereng,Bukit";
    assert_eq!(found(villages, &["Muara", "Bukit"]), "1+2 3+4");
    assert_eq!(found(villages, &["Muara", "Tambak"]), "1 2");

    let namesakes = "kec,kab\nMaju,Utara\nMaju,Selatan\nA,Selatan\nB,Selatan\nC,Selatan";
    assert_eq!(found(namesakes, &["Maju", "A"]), "? 3");
    assert_eq!(found(namesakes, &["Maju||Utara", "A||Selatan"]), "1 3");
    assert_eq!(found(namesakes, &["Maju", "A", "B", "C"]), "2 3 4 5");
    assert_eq!(found(namesakes, &["Maju||Utara", "A||Utara"]), "1 -");
}

#[test]
fn a_province_is_told_from_its_city_by_the_other_regions() {
    let all =
        "nama,jenis\nJambi,provinsi\nKota Jambi,kota\nRiau,provinsi\nAceh,provinsi\nBali,provinsi";
    assert_eq!(found(all, &["JAMBI", "RIAU", "ACEH", "BALI"]), "1 3 4 5");
    assert_eq!(found(all, &["JAMBI"]), "?");
}

#[test]
fn one_name_in_many_is_a_likeness_by_chance() {
    let subdistricts = ["Garut", "Muara", "Bukit", "Danau", "Hutan", "Sawah"];
    assert_eq!(found(DISTRICTS, &subdistricts), "- - - - - -");
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn no_two_regions_get_one_place(
        regions in prop::collection::vec("(Kota |Kab\\. |)(Bandung|Banjar|Garut|\\PC{0,6})(\\|3[12][07][1-5])?", 1..8)
    ) {
        let verdicts = found(DISTRICTS, &Vec::from_iter(regions.iter().map(String::as_str)));
        let mut rows: Vec<&str> = verdicts.split(' ').filter(|own| !["?", "-"].contains(own)).collect();
        let count = rows.len();
        rows.sort_unstable();
        rows.dedup();
        prop_assert_eq!(rows.len(), count);
    }
}
