//! A document as a PDF.
//!
//! The templates, one JSON file and the figures as SVG are put in a fresh folder, which Typst then
//! compiles.

#[cfg(feature = "bundled-typst")]
pub mod bundled;
pub mod export;
mod figure;
mod folder;
mod input;
mod options;
mod stage;
mod typst;

use std::path::{Path, PathBuf};

pub use options::Options;
use stage::Stage;
pub use typst::Pdf;
#[cfg(feature = "bundled-typst")]
pub use typst::Standard;

use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, Origin, write_whole},
        progress::Progress,
        text::{Lang, Locale, Message},
    },
    cases::is_case_file,
    view::Document,
};

/// A report's name has at most so many words of its regions' names.
const LONGEST_REGIONS: usize = 6;

/// Makes the PDF of a document.
pub fn typeset(
    document: &Document,
    lang: Lang,
    options: &Options,
    progress: &Progress,
) -> Result<Pdf> {
    let program = typst::Program::find(options.typst.as_deref())?;

    let mut stage = Stage::new(Locale::print(lang))?;
    stage.put_document(document, options)?;

    program.compile(stage.path(), options.date(), progress)
}

/// Writes the PDF whole or not at all, and gives any warning.
pub fn write(
    document: &Document,
    lang: Lang,
    options: &Options,
    path: &Path,
    progress: &Progress,
) -> Result<Option<Message>> {
    let pdf = typeset(document, lang, options, progress)?;
    progress.check()?;

    write_whole(path, Existing::Replace, |out| out.write_all(&pdf.bytes))?;
    Ok(pdf.warning)
}

/// Reads the templates, the logo and the settings as a report would, so that a job can freeze them.
pub fn look_at_inputs(options: &Options) -> Result<()> {
    Stage::new(Locale::default())?.put_letterhead(options)?;
    Ok(())
}

/// Where the report on a file goes, unless the user says otherwise.
///
/// A scenario and its case file often share a name. Then the situation report gets a longer one,
/// so that it does not replace the scenario's.
pub fn default_path(input: &Origin, lang: Lang) -> PathBuf {
    let mut name = input.stem();
    if is_case_file(input) && has_namesake(input) {
        name.push_str("-cases");
    }

    Path::new("output").join(format!("{name}-{}.pdf", lang.code()))
}

/// The same for a scenario on a case file, or on some of its regions. Each gets its own name.
pub fn path_with_data(scenario: &Origin, data: &Origin, regions: &[String], lang: Lang) -> PathBuf {
    let mut parts = vec![scenario.stem(), data.stem()];
    parts.extend(name_words(&regions.join(" ")));
    Path::new("output").join(format!("{}-{}.pdf", parts.join("-"), lang.code()))
}

/// Where one region's page goes, beside the report on all regions.
pub fn path_of_region(whole: &Path, region: &str) -> PathBuf {
    let mut parts = vec![
        whole
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
    ];
    parts.extend(name_words(region));
    whole.with_file_name(parts.join("-") + ".pdf")
}

/// The words of regions' names, as they may stand in a file's name.
fn name_words(names: &str) -> impl Iterator<Item = String> {
    let words = names.split(|letter: char| !letter.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.take(LONGEST_REGIONS).map(str::to_lowercase)
}

/// Whether a scenario of the same name lies beside the file, or in the folder above.
fn has_namesake(input: &Origin) -> bool {
    let scenario = format!("{}.yaml", input.stem());
    input.sibling(&scenario).exists() || input.sibling(&format!("../{scenario}")).exists()
}
