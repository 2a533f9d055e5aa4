//! The form of `report.json`, from which the templates take all their content.
//!
//! Users' own templates depend on these keys: add to them, but never rename one.

use serde::Serialize;
use serde_json::Value;

use crate::{
    base::text::{Lang, Locale, inert},
    view::{
        Block, Table,
        json::{legend::LegendEntryJson, to_value},
    },
};

/// The version of this form.
pub const FORMAT: u32 = 1;

/// A whole report.
#[derive(Serialize)]
pub struct InputJson<'a> {
    pub format: u32,
    pub lang: Lang,
    pub title: &'a str,
    pub subtitle: &'a str,
    pub words: WordsJson,
    /// Page one.
    pub summary: Vec<BlockJson<'a>>,
    pub body: Vec<BlockJson<'a>>,
    /// The results as `--json` gives them.
    pub data: &'a Value,
    #[serde(flatten)]
    pub letterhead: LetterheadJson,
}

impl InputJson<'_> {
    /// The file's text, with no control characters left in any string.
    pub fn to_text(&self) -> String {
        let mut tree = to_value(self);
        make_inert(&mut tree);
        tree.to_string()
    }
}

fn make_inert(value: &mut Value) {
    match value {
        Value::String(text) => *text = inert(text),
        Value::Array(items) => {
            for item in items {
                make_inert(item);
            }
        }
        Value::Object(entries) => {
            for entry in entries.values_mut() {
                make_inert(entry);
            }
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => {}
    }
}

/// The few words that the templates print themselves, in the reader's language.
#[derive(Serialize)]
pub struct WordsJson {
    page: String,
    of: String,
    logo: String,
    contents: String,
}

impl WordsJson {
    pub fn new(locale: Locale) -> Self {
        Self {
            page: locale.word("report.page"),
            of: locale.word("report.of"),
            logo: locale.word("report.logo"),
            contents: locale.word("report.contents"),
        }
    }
}

/// The keys that do not depend on the content.
#[derive(Serialize)]
pub struct LetterheadJson {
    /// In the reader's language.
    pub date: String,
    pub institution: Option<String>,
    pub author: Option<String>,
    /// The name of the logo's copy.
    pub logo: Option<String>,
}

/// A block that is ready for the page.
#[derive(Serialize)]
#[serde(tag = "kind", content = "content", rename_all = "snake_case")]
pub enum BlockJson<'a> {
    /// A table, or as many of its columns as fit across the page.
    Table(Table),
    /// A figure whose charts have been drawn.
    Figure {
        caption: &'a str,
        charts: Vec<ChartJson<'a>>,
    },
    /// Any other block, which has its own `kind` and `content`.
    #[serde(untagged)]
    Unchanged(&'a Block),
}

/// A drawn chart, with the text that Typst sets around it.
#[derive(Serialize)]
pub struct ChartJson<'a> {
    /// The name of its SVG file.
    pub file: String,
    pub title: &'a str,
    pub x_label: String,
    pub legend: Vec<LegendEntryJson>,
    /// For readers who cannot see the figure.
    pub alt: String,
}
