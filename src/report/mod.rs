//! A document as a PDF: templates, one JSON file and SVG figures in a fresh folder, compiled by Typst.

#[cfg(feature = "bundled-typst")]
pub mod bundled;
mod figure;
mod typst;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use include_dir::{Dir, include_dir};
use jiff::civil::Date;
use serde_json::{Value, json};

use crate::{
    base::{
        diagnostic::{Error, Result},
        files::{Existing, Origin, folder_of, write_whole},
        frozen,
        progress::Progress,
        text::{Lang, Locale, Message, inert, msg},
    },
    view::{Block, Document, json::merged},
};

static TEMPLATES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/templates");

const MAIN: &str = "report.typ";
/// The version of report.json, on which users' templates depend.
const FORMAT: u32 = 1;
/// About as many characters of a table's type as fit across the page.
const TABLE_WIDTH: usize = 100;
const ASSET_LIMIT_MEGABYTES: u64 = 20;
const ASSETS: [&str; 5] = ["typ", "png", "jpg", "jpeg", "svg"];

#[derive(Clone, Debug, Default, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Your own main Typst template
    #[arg(long, value_name = "FILE")]
    pub template: Option<PathBuf>,
    /// The Typst program to use
    #[arg(long, value_name = "PATH")]
    pub typst: Option<PathBuf>,
    /// The institution named on each page [default: $DENGUELAB_INSTITUTION]
    #[arg(long, value_name = "TEXT")]
    pub institution: Option<String>,
    /// The report's author [default: $DENGUELAB_AUTHOR]
    #[arg(long, value_name = "TEXT")]
    pub author: Option<String>,
    /// A PNG, JPEG or SVG logo for page one [default: $DENGUELAB_LOGO]
    #[arg(long, value_name = "FILE")]
    pub logo: Option<PathBuf>,
    /// The date on the report [default: $SOURCE_DATE_EPOCH, else today]
    #[arg(long, value_name = "YYYY-MM-DD")]
    pub report_date: Option<Date>,
}

fn setting(given: Option<&str>, variable: &str) -> Option<String> {
    given
        .map(str::to_owned)
        .or_else(|| frozen::setting(variable, || std::env::var(variable).ok()))
        .filter(|text| !text.is_empty())
}

impl Options {
    fn date(&self) -> Date {
        let pinned = || {
            jiff::Timestamp::from_second(std::env::var("SOURCE_DATE_EPOCH").ok()?.parse().ok()?)
                .ok()
        };
        let now = || {
            pinned().map_or_else(
                || jiff::ZonedDateTime::now().date(),
                |time| time.to_zoned_datetime(jiff::tz::TimeZone::UTC).date(),
            )
        };
        self.report_date
            .or_else(|| {
                frozen::setting("date", || Some(now().to_string()))?
                    .parse()
                    .ok()
            })
            .unwrap_or_else(now)
    }
}

/// A scenario and its case file often share a name, and then the situation report must not replace the scenario's.
pub fn default_path(input: &Origin, lang: Lang) -> PathBuf {
    let has_namesake = || {
        ["", "../"].iter().any(|folder| {
            input
                .sibling(&format!("{folder}{}.yaml", input.stem()))
                .exists()
        })
    };
    let kind = if crate::cases::is_case_file(input) && has_namesake() {
        "-cases"
    } else {
        ""
    };
    Path::new("output").join(format!("{}{kind}-{}.pdf", input.stem(), lang.code()))
}

fn failed(error: io::Error) -> Error {
    crate::base::files::unwritable(&std::env::temp_dir(), &error)
}

fn fresh_folder() -> Result<tempfile::TempDir> {
    tempfile::Builder::new()
        .prefix("denguelab-")
        .tempdir()
        .map_err(failed)
}

/// Reads the templates, the logo and the settings, as a report would.
pub fn look_at_inputs(options: &Options) -> Result<()> {
    Stage {
        folder: fresh_folder()?.path(),
        locale: Locale::default(),
        figures: 0,
    }
    .letterhead(options)
    .map(drop)
}

/// The PDF, and any warning.
pub fn typeset(
    document: &Document,
    lang: Lang,
    options: &Options,
    progress: &Progress,
) -> Result<(Vec<u8>, Option<Message>)> {
    let (program, folder, locale) = (
        typst::Program::find(options.typst.as_deref())?,
        fresh_folder()?,
        Locale::print(lang),
    );
    let mut stage = Stage {
        folder: folder.path(),
        locale,
        figures: 0,
    };
    let content = json!({
        "format": FORMAT,
        "lang": lang,
        "title": document.title,
        "subtitle": document.subtitle,
        "words": {"page": locale.word("report.page"), "of": locale.word("report.of"), "logo": locale.word("report.logo")},
        "summary": stage.blocks(&document.summary)?,
        "body": stage.blocks(&document.body)?,
        "data": document.data,
    });
    let mut input = merged(content, stage.letterhead(options)?);
    make_inert(&mut input);
    stage.put("report.json", input.to_string().as_bytes())?;
    program.compile(folder.path(), options.date(), progress)
}

/// Writes the PDF whole or not at all, and gives any warning.
pub fn write(
    document: &Document,
    lang: Lang,
    options: &Options,
    path: &Path,
    progress: &Progress,
) -> Result<Option<Message>> {
    let (pdf, warning) = typeset(document, lang, options, progress)?;
    progress.check()?;
    write_whole(path, Existing::Replace, |out| out.write_all(&pdf)).map(|()| warning)
}

fn make_inert(value: &mut Value) {
    match value {
        Value::String(text) => *text = inert(text),
        Value::Array(items) => items.iter_mut().for_each(make_inert),
        Value::Object(entries) => entries.values_mut().for_each(make_inert),
        _ => {}
    }
}

/// The folder that Typst compiles. Files are copied in, because a link would lead out of it.
struct Stage<'a> {
    folder: &'a Path,
    locale: Locale,
    figures: usize,
}

impl Stage<'_> {
    fn put(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        fs::write(self.folder.join(name), bytes).map_err(failed)
    }

    fn copy(&self, file: &Path, name: impl AsRef<Path>) -> Result<()> {
        self.put(
            name,
            &Origin::Disk(file.to_owned()).read(ASSET_LIMIT_MEGABYTES)?,
        )
    }

    /// Puts the templates and the logo in place, and gives the keys of report.json that do not depend on the content.
    fn letterhead(&self, options: &Options) -> Result<Value> {
        self.templates(options.template.as_deref())?;
        let logo = setting(
            options.logo.as_deref().and_then(Path::to_str),
            "DENGUELAB_LOGO",
        );
        Ok(json!({
            "date": self.locale.date(options.date()),
            "institution": setting(options.institution.as_deref(), "DENGUELAB_INSTITUTION"),
            "author": setting(options.author.as_deref(), "DENGUELAB_AUTHOR"),
            "logo": logo.map(|file| self.logo(Path::new(&file))).transpose()?,
        }))
    }

    /// The bundled templates, then those in `./templates`, then the user's own with the files beside it.
    fn templates(&self, own: Option<&Path>) -> Result<()> {
        TEMPLATES
            .files()
            .try_for_each(|file| self.put(file.path(), file.contents()))?;
        for folder in [Path::new("templates")]
            .into_iter()
            .chain(own.map(folder_of))
        {
            for file in Origin::Disk(folder.to_owned())
                .files()
                .unwrap_or_default()
                .iter()
                .filter(|file| file.has_extension(&ASSETS))
            {
                // A neighbour that cannot be read matters only if the template uses it, and then Typst names it.
                if let (Some(name), Ok(bytes)) =
                    (file.path().file_name(), file.read(ASSET_LIMIT_MEGABYTES))
                {
                    self.put(name, &bytes)?;
                }
            }
        }
        own.map_or(Ok(()), |file| self.copy(file, MAIN))
    }

    fn logo(&self, file: &Path) -> Result<String> {
        if !Origin::Disk(file.to_owned()).has_extension(&ASSETS[1..]) {
            return Err(Error::input(
                crate::base::diagnostic::Location::file(file.display()),
                msg!("error.logo"),
                msg!("hint.choices", choices = "PNG, JPEG, SVG"),
            ));
        }
        let name = format!(
            "report-logo.{}",
            file.extension()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase()
        );
        self.copy(file, &name).map(|()| name)
    }

    fn blocks(&mut self, blocks: &[Block]) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        for block in blocks {
            match block {
                Block::Table(table) => values.extend(
                    table
                        .parted(TABLE_WIDTH)
                        .into_iter()
                        .map(|part| json!(Block::Table(part))),
                ),
                Block::Figure(figure) => {
                    let mut charts = Vec::new();
                    for chart in &figure.charts {
                        self.figures += 1;
                        let (file, drawn) = (
                            format!("figure-{}.svg", self.figures),
                            figure::draw(chart, figure.charts.len() > 1, self.locale)?,
                        );
                        self.put(&file, drawn.svg.as_bytes())?;
                        charts.push(json!({"file": file, "title": chart.title, "x_label": chart.x.label, "legend": drawn.legend, "alt": drawn.description}));
                    }
                    values.push(json!({"kind": "figure", "content": merged(json!(figure), json!({"charts": charts}))}));
                }
                other => values.push(json!(other)),
            }
        }
        Ok(values)
    }
}
