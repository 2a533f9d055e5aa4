//! The catalogues: one `key = sentence` a line, one file a language.

use std::{collections::HashMap, sync::LazyLock};

use super::Lang;

type Catalogue = HashMap<&'static str, &'static str>;

static ENGLISH: LazyLock<Catalogue> = LazyLock::new(|| parse(include_str!("en.txt")));
static INDONESIAN: LazyLock<Catalogue> = LazyLock::new(|| parse(include_str!("id.txt")));

fn parse(text: &'static str) -> Catalogue {
    text.lines()
        .filter_map(|line| line.split_once(" = "))
        .collect()
}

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

    #[test]
    fn both_languages_have_the_same_keys_and_placeholders() {
        let placeholder = Regex::new(r"\{[a-z_0-9]+\}").unwrap();
        let shape = |catalogue: &Catalogue| -> BTreeSet<_> {
            catalogue
                .iter()
                .map(|(key, text)| {
                    (
                        *key,
                        placeholder
                            .find_iter(text)
                            .map(|m| m.as_str())
                            .collect::<BTreeSet<_>>(),
                    )
                })
                .collect()
        };
        let (en, id) = (shape(&ENGLISH), shape(&INDONESIAN));
        let different: Vec<_> = en.symmetric_difference(&id).collect();
        assert!(different.is_empty(), "{different:?}");
    }

    fn source(folder: &Path) -> String {
        let read = |path: &Path| match path.extension() {
            None => source(path),
            Some(extension) if extension == "rs" => fs::read_to_string(path).unwrap(),
            Some(_) => String::new(),
        };
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| read(&entry.unwrap().path()))
            .collect()
    }

    #[test]
    fn the_code_uses_exactly_the_keys_of_the_catalogue() {
        let code = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        let groups: BTreeSet<_> = ENGLISH
            .keys()
            .map(|key| key.split('.').next().unwrap())
            .collect();
        let literal = Regex::new(r#""(([a-z_0-9]+)\.([a-z_0-9.]+))""#).unwrap();
        let used: BTreeSet<_> = literal
            .captures_iter(&code)
            .filter(|c| {
                groups.contains(&c[2])
                    && !["typ", "json", "pdf", "csv", "yaml", "xlsx"].contains(&&c[3])
            })
            .map(|c| c.get(1).unwrap().as_str())
            .collect();
        let known: BTreeSet<_> = ENGLISH.keys().copied().collect();
        let different: Vec<_> = used.symmetric_difference(&known).collect();
        assert!(different.is_empty(), "{different:?}");
    }
}
