//! The Typst library as a small compiler of the current folder, for servers without Typst.

use std::{collections::HashMap, fs, path::Path, sync::Mutex};

use anyhow::{Context, anyhow};
use jiff::civil::Date;
use typst::{
    Library, LibraryExt, World, WorldExt,
    diag::{FileError, FileResult, SourceDiagnostic},
    foundations::{Bytes, Datetime, Duration},
    syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot},
    text::{Font, FontBook},
    utils::LazyHash,
};
use typst_layout::PagedDocument;
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards, Timestamp};

use super::{MAIN, typst::PDF};

struct Folder {
    library: LazyHash<Library>,
    book: LazyHash<FontBook>,
    fonts: Vec<Font>,
    main: FileId,
    today: Option<Datetime>,
    sources: Mutex<HashMap<FileId, Source>>,
}

impl World for Folder {
    fn library(&self) -> &LazyHash<Library> {
        &self.library
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        let mut sources = self.sources.lock().map_err(|_| FileError::Other(None))?;
        if let Some(source) = sources.get(&id) {
            return Ok(source.clone());
        }
        let source = Source::new(id, crate::base::files::decode(&self.file(id)?).0);
        sources.insert(id, source.clone());
        Ok(source)
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        if *id.root() != VirtualRoot::Project {
            return Err(FileError::Other(Some(
                "packages need the network, so templates cannot use them".into(),
            )));
        }
        let path = id
            .vpath()
            .realize(Path::new("."))
            .map_err(|_| FileError::AccessDenied)?;
        fs::read(&path)
            .map(Bytes::new)
            .map_err(|error| FileError::from_io(error, &path))
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        self.today
    }
}

impl Folder {
    /// In the form of Typst's short diagnostics.
    fn describe(&self, errors: &[SourceDiagnostic]) -> anyhow::Error {
        let place = |error: &SourceDiagnostic| {
            let id = error.span.id()?;
            let line = self
                .source(id)
                .ok()?
                .lines()
                .byte_to_line(self.range(error.span)?.start)?;
            Some(format!("{}:{}: ", id.vpath().get_without_slash(), line + 1))
        };
        anyhow!(
            errors
                .iter()
                .map(|error| format!(
                    "{}error: {}",
                    place(error).unwrap_or_default(),
                    error.message
                ))
                .collect::<Vec<_>>()
                .join("\n")
        )
    }
}

/// Typst's own fonts, and those in the folders of `TYPST_FONT_PATHS`, as Typst itself takes them.
fn fonts() -> Vec<Font> {
    let folders = std::env::var_os("TYPST_FONT_PATHS").unwrap_or_default();
    let files = std::env::split_paths(&folders).flat_map(|folder| {
        crate::base::files::Origin::Disk(folder)
            .files()
            .unwrap_or_default()
    });
    let extra = files
        .filter(|file| file.has_extension(&["ttf", "otf", "ttc"]))
        .filter_map(|file| fs::read(file.path()).ok())
        .map(Bytes::new);
    typst_assets::fonts()
        .map(Bytes::new)
        .chain(extra)
        .flat_map(Font::iter)
        .collect()
}

pub fn compile(date: Date, archival: bool) -> anyhow::Result<()> {
    let fonts = fonts();
    let (year, month, day) = (date.year().into(), date.month() as u8, date.day() as u8);
    let world = Folder {
        library: LazyHash::new(Library::default()),
        book: LazyHash::new(FontBook::from_fonts(&fonts)),
        fonts,
        main: FileId::new(RootedPath::new(
            VirtualRoot::Project,
            VirtualPath::new(MAIN).map_err(|error| anyhow!("{error:?}"))?,
        )),
        today: Datetime::from_ymd(year, month, day),
        sources: Mutex::default(),
    };
    let document = typst::compile::<PagedDocument>(&world)
        .output
        .map_err(|errors| world.describe(&errors))?;
    let standards = PdfStandards::new(if archival { &[PdfStandard::A_2b] } else { &[] })
        .map_err(|error| anyhow!("{}", error.message()))?;
    let options = PdfOptions {
        timestamp: Datetime::from_ymd_hms(year, month, day, 0, 0, 0).map(Timestamp::new_utc),
        standards,
        ..PdfOptions::default()
    };
    fs::write(
        PDF,
        typst_pdf::pdf(&document, &options).map_err(|errors| world.describe(&errors))?,
    )
    .context(PDF)
}
