//! The modules of `src`, and where each path in them leads.

use std::{collections::BTreeMap, fs, path::Path};

use super::source::{Segments, Source};

/// Every module but the tests, by its path from the crate's root.
pub struct Tree(pub BTreeMap<Segments, Source>);

/// Where a path leads.
#[derive(Debug, PartialEq)]
pub enum Target {
    /// An item in the module that defines it, such as `["Analysis", "new"]`.
    Item {
        module: Segments,
        item: Segments,
    },
    Module(Segments),
    /// Another crate, or a name of the file's own.
    Outside(String),
}

impl Tree {
    pub fn read(folder: &Path) -> Self {
        let mut tree = Self(BTreeMap::new());
        tree.add_folder(folder, &[]);
        tree
    }

    fn add_folder(&mut self, folder: &Path, parent: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();

            let module = match name {
                "tests" | "testing" | "main" => continue,
                "mod" | "lib" => parent.to_vec(),
                _ => [parent, &[name.to_owned()]].concat(),
            };

            if path.is_dir() {
                self.add_folder(&path, &module);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(&path).unwrap();
                self.0.insert(module, Source::scan(&text));
            }
        }
    }

    /// Follows a path that is written in the module `from`, through any re-exports.
    pub fn resolve(&self, from: &[String], path: &[String]) -> Target {
        let first = &path[0];
        let is_ours = matches!(first.as_str(), "crate" | "super" | "self")
            || self.child(from, first).is_some()
            || self.imported(from, first).is_some();

        if is_ours {
            self.walk(from, path)
        } else {
            Target::Outside(first.clone())
        }
    }

    fn walk(&self, module: &[String], path: &[String]) -> Target {
        let Some((name, rest)) = path.split_first() else {
            return Target::Module(module.to_vec());
        };

        match name.as_str() {
            "crate" => return self.walk(&[], rest),
            "super" => return self.walk(&module[..module.len() - 1], rest),
            "self" => return self.walk(module, rest),
            _ => {}
        }

        if let Some(child) = self.child(module, name) {
            self.walk(&child, rest)
        } else if let Some(origin) = self.imported(module, name) {
            self.resolve(module, &[origin, rest].concat())
        } else {
            Target::Item {
                module: module.to_vec(),
                item: path.to_vec(),
            }
        }
    }

    fn child(&self, module: &[String], name: &str) -> Option<Segments> {
        let child = [module, &[name.to_owned()]].concat();
        self.0.contains_key(&child).then_some(child)
    }

    /// The path behind an imported name. `use name::name` and `use name` lead no further.
    fn imported(&self, module: &[String], name: &str) -> Option<&[String]> {
        let origin = self.0[module].names.get(name)?;
        (origin[0] != name).then_some(origin)
    }
}
