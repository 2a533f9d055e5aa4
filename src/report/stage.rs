//! Filling the folder that Typst compiles.

use std::{fs, path::Path};

use include_dir::{Dir, include_dir};
use tempfile::TempDir;

use super::{
    figure::{Drawing, Width, map},
    folder::{self, INPUT, MAIN, failed},
    input::{BlockJson, ChartJson, FORMAT, InputJson, LetterheadJson, WordsJson},
    options::Options,
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Origin, folder_of},
        text::{Locale, msg},
    },
    view::{Block, Document, chart::Figure, map::Map},
};

/// The bundled templates.
static TEMPLATES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/templates");

/// About as many characters of a table's type as fit across the page.
const TABLE_WIDTH: usize = 100;

/// The size of the largest template or image that is read.
const ASSET_LIMIT_MEGABYTES: u64 = 20;

/// The extensions of the images that Typst is given.
const IMAGES: [&str; 4] = ["png", "jpg", "jpeg", "svg"];

/// The folder that Typst compiles. Files are copied in, because a link would lead out of it.
pub struct Stage {
    folder: TempDir,
    locale: Locale,
    /// How many charts have been drawn. Their files are numbered from 1.
    charts: usize,
}

impl Stage {
    /// An empty folder, which is removed when the stage is dropped.
    pub fn new(locale: Locale) -> Result<Self> {
        Ok(Self {
            folder: folder::fresh()?,
            locale,
            charts: 0,
        })
    }

    /// Where the folder is.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Puts all that Typst needs for a document in place.
    pub fn put_document(&mut self, document: &Document, options: &Options) -> Result<()> {
        let summary = self.put_blocks(&document.summary)?;
        let body = self.put_blocks(&document.body)?;
        let letterhead = self.put_letterhead(options)?;

        let input = InputJson {
            format: FORMAT,
            lang: self.locale.lang,
            title: &document.title,
            subtitle: &document.subtitle,
            words: WordsJson::new(self.locale),
            summary,
            body,
            data: &document.data,
            letterhead,
        };
        self.put(INPUT, input.to_text().as_bytes())
    }

    /// Fits blocks to the page: a wide table is parted, and a figure's charts are drawn.
    fn put_blocks<'a>(&mut self, blocks: &'a [Block]) -> Result<Vec<BlockJson<'a>>> {
        let mut ready = Vec::new();
        for block in blocks {
            match block {
                Block::Table(table) => {
                    for part in table.parted(TABLE_WIDTH) {
                        ready.push(BlockJson::Table(part));
                    }
                }
                Block::Figure(figure) => ready.push(self.put_figure(figure)?),
                Block::Map(map) => ready.push(self.put_map(map)?),
                other => ready.push(BlockJson::Unchanged(other)),
            }
        }
        Ok(ready)
    }

    /// Draws each of a figure's charts into a file of its own.
    fn put_figure<'a>(&mut self, figure: &'a Figure) -> Result<BlockJson<'a>> {
        let width = Width::among(figure.charts.len());

        let mut charts = Vec::new();
        for chart in &figure.charts {
            let drawing = Drawing::new(chart, width, self.locale)?;
            charts.push(ChartJson {
                file: self.put_svg(&drawing.svg)?,
                title: &chart.title,
                x_label: chart.x.label.clone(),
                legend: drawing.legend,
                alt: drawing.description,
            });
        }

        let caption = &figure.caption;
        Ok(BlockJson::Figure { caption, charts })
    }

    /// Draws a map as a figure of one chart.
    fn put_map<'a>(&mut self, map: &'a Map) -> Result<BlockJson<'a>> {
        let drawing = map::drawing(map, self.locale)?;
        let chart = ChartJson {
            file: self.put_svg(&drawing.svg)?,
            title: &map.title,
            x_label: drawing.note,
            legend: Vec::new(),
            alt: drawing.description,
        };

        Ok(BlockJson::Figure {
            caption: &map.caption,
            charts: vec![chart],
        })
    }

    /// Puts a drawing in a file of its own, and gives its name.
    fn put_svg(&mut self, svg: &str) -> Result<String> {
        self.charts += 1;
        let file = format!("figure-{}.svg", self.charts);
        self.put(&file, svg.as_bytes())?;
        Ok(file)
    }

    /// Puts the templates and the logo in place, and gives the keys that no content changes.
    pub fn put_letterhead(&self, options: &Options) -> Result<LetterheadJson> {
        self.put_templates(options.template.as_deref())?;

        let logo = match options.logo() {
            Some(file) => Some(self.put_logo(&file)?),
            None => None,
        };

        Ok(LetterheadJson {
            date: self.locale.date(options.date()),
            institution: options.institution(),
            author: options.author(),
            logo,
        })
    }

    /// Puts the bundled templates in place, then those in `./templates`, and then the user's own
    /// with the files beside it. A later file replaces an earlier one of the same name.
    fn put_templates(&self, own: Option<&Path>) -> Result<()> {
        for file in TEMPLATES.files() {
            self.put(file.path(), file.contents())?;
        }

        self.copy_assets(Path::new("templates"))?;

        if let Some(file) = own {
            self.copy_assets(folder_of(file))?;
            self.copy(file, MAIN)?;
        }
        Ok(())
    }

    /// Copies the templates and images of a folder, if it exists.
    fn copy_assets(&self, folder: &Path) -> Result<()> {
        let files = Origin::Disk(folder.to_owned()).files().unwrap_or_default();
        for file in files {
            if !file.has_extension(&["typ"]) && !file.has_extension(&IMAGES) {
                continue;
            }

            // A file that cannot be read matters only if the template uses it, and then Typst
            // names it.
            if let Some(name) = file.path().file_name()
                && let Ok(bytes) = file.read(ASSET_LIMIT_MEGABYTES)
            {
                self.put(name, &bytes)?;
            }
        }
        Ok(())
    }

    /// Copies the logo, and gives the copy's name.
    fn put_logo(&self, file: &Path) -> Result<String> {
        if !Origin::Disk(file.to_owned()).has_extension(&IMAGES) {
            return Err(Error::input(
                Location::file(file.display()),
                msg!("error.logo"),
                msg!("hint.choices", choices = "PNG, JPEG, SVG"),
            ));
        }

        let extension = file.extension().unwrap_or_default().to_string_lossy();
        let name = format!("report-logo.{}", extension.to_lowercase());
        self.copy(file, &name)?;
        Ok(name)
    }

    fn copy(&self, file: &Path, name: &str) -> Result<()> {
        let bytes = Origin::Disk(file.to_owned()).read(ASSET_LIMIT_MEGABYTES)?;
        self.put(name, &bytes)
    }

    fn put(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        fs::write(self.path().join(name), bytes).map_err(failed)
    }
}
