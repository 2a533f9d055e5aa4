//! The catalogues: one `key = sentence` a line, a folder for each language, and in it a file for
//! each subject.

use std::{collections::HashMap, sync::LazyLock};

use super::Lang;

type Catalogue = HashMap<&'static str, &'static str>;

/// The text of each file in a language's folder.
macro_rules! files_in {
    ($folder:literal) => {
        &[
            include_str!(concat!($folder, "/analysis.txt")),
            include_str!(concat!($folder, "/cases.txt")),
            include_str!(concat!($folder, "/dashboard.txt")),
            include_str!(concat!($folder, "/decisions.txt")),
            include_str!(concat!($folder, "/general.txt")),
            include_str!(concat!($folder, "/help.txt")),
            include_str!(concat!($folder, "/output.txt")),
            include_str!(concat!($folder, "/pages.txt")),
            include_str!(concat!($folder, "/places.txt")),
            include_str!(concat!($folder, "/sbml.txt")),
            include_str!(concat!($folder, "/scenarios.txt")),
        ]
    };
}

static ENGLISH: LazyLock<Catalogue> = LazyLock::new(|| parse(files_in!("en")));
static INDONESIAN: LazyLock<Catalogue> = LazyLock::new(|| parse(files_in!("id")));

fn parse(files: &[&'static str]) -> Catalogue {
    files
        .iter()
        .flat_map(|text| text.lines())
        .filter_map(|line| line.split_once(" = "))
        .collect()
}

/// The sentence under a key. A test sees to it that every key has one.
pub fn sentence(lang: Lang, key: &'static str) -> &'static str {
    let catalogue = match lang {
        Lang::En => &ENGLISH,
        Lang::Id => &INDONESIAN,
    };
    catalogue.get(key).copied().unwrap_or(key)
}

#[cfg(test)]
mod tests {
    use std::{collections::BTreeSet, fs, path::Path};

    use regex::Regex;

    use super::*;

    /// What ends the name of a file, which may otherwise look like a key.
    const EXTENSIONS: [&str; 7] = ["typ", "json", "pdf", "csv", "yaml", "xlsx", "xml"];

    /// Each key, with the placeholders of its sentence.
    fn shape(catalogue: &Catalogue) -> BTreeSet<(&str, BTreeSet<&str>)> {
        let placeholder = Regex::new(r"\{[a-z_0-9]+\}").unwrap();

        let mut shape = BTreeSet::new();
        for (key, text) in catalogue {
            let names = placeholder.find_iter(text).map(|found| found.as_str());
            shape.insert((*key, names.collect()));
        }
        shape
    }

    /// All the Rust in a folder and below it.
    fn code_in(folder: &Path) -> String {
        let mut code = String::new();
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                code += &code_in(&path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                code += &fs::read_to_string(path).unwrap();
            }
        }
        code
    }

    #[test]
    fn both_languages_have_the_same_keys_and_placeholders() {
        let english = shape(&ENGLISH);
        let indonesian = shape(&INDONESIAN);

        let different: Vec<_> = english.symmetric_difference(&indonesian).collect();
        assert!(different.is_empty(), "{different:?}");
    }

    #[test]
    fn no_key_has_two_sentences() {
        for files in [files_in!("en"), files_in!("id")] {
            let lines = files.iter().flat_map(|text| text.lines());
            let mut seen = BTreeSet::new();
            for (key, _) in lines.filter_map(|line| line.split_once(" = ")) {
                assert!(seen.insert(key), "{key}");
            }
        }
    }

    #[test]
    fn the_code_uses_exactly_the_keys_of_the_catalogue() {
        let code = code_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        let known: BTreeSet<_> = ENGLISH.keys().copied().collect();
        let groups: BTreeSet<_> = known
            .iter()
            .map(|key| key.split('.').next().unwrap())
            .collect();

        // A key is a string whose part before the first dot is one of the catalogue's groups.
        let literal = Regex::new(r#""(([a-z_0-9]+)\.([a-z_0-9.]+))""#).unwrap();
        let mut used = BTreeSet::new();
        for found in literal.captures_iter(&code) {
            let (_, [key, group, name]) = found.extract();
            if groups.contains(group) && !EXTENSIONS.contains(&name) {
                used.insert(key);
            }
        }

        let different: Vec<_> = used.symmetric_difference(&known).collect();
        assert!(different.is_empty(), "{different:?}");
    }
}
