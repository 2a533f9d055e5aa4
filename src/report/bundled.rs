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

use super::{
    folder::{MAIN, PDF},
    typst::Standard,
};
use crate::base::files::{self, Origin};

/// Compiles the main template in the current folder, and writes the PDF beside it.
pub fn compile(date: Date, standard: Standard) -> anyhow::Result<()> {
    let folder = Folder::new(date)?;
    let document = typst::compile::<PagedDocument>(&folder)
        .output
        .map_err(|errors| folder.describe(&errors))?;

    let standards: &[PdfStandard] = match standard {
        Standard::Archival => &[PdfStandard::A_2b],
        Standard::Plain => &[],
    };
    let options = PdfOptions {
        timestamp: midnight(date).map(Timestamp::new_utc),
        standards: PdfStandards::new(standards).map_err(|error| anyhow!("{}", error.message()))?,
        ..PdfOptions::default()
    };

    let pdf = typst_pdf::pdf(&document, &options).map_err(|errors| folder.describe(&errors))?;
    fs::write(PDF, pdf).context(PDF)
}

/// The start of a day, as the time at which the PDF says it was made.
fn midnight(date: Date) -> Option<Datetime> {
    let year = date.year().into();
    Datetime::from_ymd_hms(year, date.month() as u8, date.day() as u8, 0, 0, 0)
}

/// All that Typst may see: the files of the current folder, some fonts and a date.
struct Folder {
    library: LazyHash<Library>,
    /// The index by which Typst chooses among the fonts.
    book: LazyHash<FontBook>,
    fonts: Vec<Font>,
    /// The template at which Typst starts.
    main: FileId,
    /// The report's date, which stands in for the clock.
    today: Option<Datetime>,
    /// The templates that have been parsed so far.
    sources: Mutex<HashMap<FileId, Source>>,
}

impl Folder {
    fn new(date: Date) -> anyhow::Result<Self> {
        let fonts = fonts();
        let main = VirtualPath::new(MAIN).map_err(|error| anyhow!("{error:?}"))?;

        Ok(Self {
            library: LazyHash::new(Library::default()),
            book: LazyHash::new(FontBook::from_fonts(&fonts)),
            fonts,
            main: FileId::new(RootedPath::new(VirtualRoot::Project, main)),
            today: Datetime::from_ymd(date.year().into(), date.month() as u8, date.day() as u8),
            sources: Mutex::default(),
        })
    }

    /// The errors in the form of Typst's short diagnostics, one to a line.
    fn describe(&self, errors: &[SourceDiagnostic]) -> anyhow::Error {
        let mut lines = Vec::new();
        for error in errors {
            let place = self.place_of(error).unwrap_or_default();
            lines.push(format!("{place}error: {}", error.message));
        }
        anyhow!(lines.join("\n"))
    }

    /// "FILE:LINE: ", if the error has a place.
    fn place_of(&self, error: &SourceDiagnostic) -> Option<String> {
        let id = error.span.id()?;
        let source = self.source(id).ok()?;
        let start = self.range(error.span)?.start;
        let line = source.lines().byte_to_line(start)? + 1;
        Some(format!("{}:{line}: ", id.vpath().get_without_slash()))
    }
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

        let text = files::decode(self.file(id)?.to_vec()).text;
        let source = Source::new(id, text);
        sources.insert(id, source.clone());
        Ok(source)
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        if *id.root() != VirtualRoot::Project {
            let reason = "packages need the network, so templates cannot use them";
            return Err(FileError::Other(Some(reason.into())));
        }

        let path = id.vpath().realize(Path::new("."));
        let path = path.map_err(|_| FileError::AccessDenied)?;
        let bytes = fs::read(&path).map_err(|error| FileError::from_io(error, &path))?;
        Ok(Bytes::new(bytes))
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        self.today
    }
}

/// Typst's own fonts, and those in the folders of `TYPST_FONT_PATHS`, as Typst itself takes them.
fn fonts() -> Vec<Font> {
    let mut font_files: Vec<Bytes> = typst_assets::fonts().map(Bytes::new).collect();

    let folders = std::env::var_os("TYPST_FONT_PATHS").unwrap_or_default();
    for folder in std::env::split_paths(&folders) {
        for file in Origin::Disk(folder).files().unwrap_or_default() {
            if file.has_extension(&["ttf", "otf", "ttc"])
                && let Ok(bytes) = fs::read(file.path())
            {
                font_files.push(Bytes::new(bytes));
            }
        }
    }

    // One file may hold several fonts.
    font_files.into_iter().flat_map(Font::iter).collect()
}
