//! Results that are blocks.

use std::path::Path;

use serde::Serialize;

use super::target::Output;
use crate::{
    base::{diagnostic::Result, progress::Progress, text::Locale},
    cli::console::USUAL_WIDTH,
    report::export::{self, Kind},
    view::{Block, json, lines, sheet},
};

impl Output<'_> {
    /// Writes the file, and prints the result as ever, so that its caveats are seen.
    ///
    /// A file of none of the known kinds takes the place of standard output.
    pub fn show<J: Serialize>(
        &self,
        json: impl Fn() -> J,
        view: impl Fn(Locale) -> Vec<Block>,
    ) -> Result<()> {
        self.show_with(json, &view, |_| Vec::new())
    }

    /// The same, with more blocks for the file, which would be too much for a terminal.
    pub fn show_with<J: Serialize>(
        &self,
        json: impl Fn() -> J,
        view: impl Fn(Locale) -> Vec<Block>,
        more: impl Fn(Locale) -> Vec<Block>,
    ) -> Result<()> {
        let console = self.console;
        let write_text = |path: &Path, text: String| {
            console.write(Some(path), |out| out.write_all(text.as_bytes()))
        };
        let json_text = || format!("{:#}\n", json::to_value(&json()));

        self.write_with(|path| match Kind::of(path) {
            Some(Kind::Json) => write_text(path, json_text()),
            None if console.common.json => write_text(path, json_text()),
            None => write_text(path, lines::text(&view(console.locale), USUAL_WIDTH)),
            Some(_) => self.export(path, |locale| [view(locale), more(locale)].concat()),
        })?;

        if self.path.is_some() && self.kind().is_none() {
            return Ok(());
        }
        console.show(json, || view(console.locale))
    }

    /// Writes a view under the title: its tables with all their digits, and the rest as on paper.
    pub(super) fn export(&self, path: &Path, view: impl Fn(Locale) -> Vec<Block>) -> Result<()> {
        let lang = self.console.locale.lang;
        let mut blocks = if self.is_table() {
            sheet::unrounded(lang, view)
        } else {
            view(Locale::print(lang))
        };

        // A view may begin with the scenario's title itself.
        if matches!(&blocks[..], [Block::Section(own), ..] if self.title.starts_with(own)) {
            blocks.remove(0);
        }
        blocks.insert(0, Block::Section(self.title.clone()));
        export::write(&blocks, path, lang, &Progress::default())
    }
}
