//! Telling case files from other files, and finding them by name.

use std::path::Path;

use crate::base::files::{BUNDLED_FOLDER, Origin};

/// How the names of case files end.
const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xls", "xlsb", "ods"];

/// Whether the file's name is that of a table or a workbook.
pub fn is_case_file(file: &Origin) -> bool {
    file.has_extension(&EXTENSIONS)
}

/// The file that an argument stands for: a path, or the name of a case file under
/// `./scenarios/data` or in the program.
///
/// An argument that matches nothing is taken as a path, so that reading it gives the error.
pub fn find(argument: &Path) -> Origin {
    if let Ok(inside) = argument.strip_prefix(BUNDLED_FOLDER) {
        return Origin::Bundled(inside.to_owned());
    }

    let as_path = Origin::Disk(argument.to_owned());
    let is_name = argument.extension().is_none() && argument.components().count() == 1;
    if as_path.exists() || !is_name {
        return as_path;
    }

    // The user's own file goes before the bundled one of the same name.
    let named = Path::new("data").join(argument).with_extension("csv");
    let own = Origin::Disk(Path::new("scenarios").join(&named));
    let bundled = Origin::Bundled(named);
    [own, bundled]
        .into_iter()
        .find(Origin::exists)
        .unwrap_or(as_path)
}
