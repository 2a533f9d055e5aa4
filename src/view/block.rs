//! The blocks that every page is made of.
//!
//! Users' own Typst templates read blocks as JSON, so their serde form is a file format.

use serde::Serialize;

use super::{
    chart::{Chart, Figure},
    diagram::Diagram,
    map::Map,
    math::Equation,
    table::{Cell, Table},
};

/// A whole report.
#[derive(Clone, Debug, Serialize)]
pub struct Document {
    pub title: String,
    pub subtitle: String,
    /// Page one.
    pub summary: Vec<Block>,
    /// The pages after the first.
    pub body: Vec<Block>,
    /// The results as `--json` gives them, for users' own templates.
    pub data: serde_json::Value,
}

/// One piece of a page. It says what is shown, and leaves the look to the terminal or to Typst.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", content = "content", rename_all = "snake_case")]
pub enum Block {
    /// The title of a main part of a document.
    Section(String),
    /// A title within a section.
    Heading(String),
    /// The one sentence to remember.
    Finding(String),
    Paragraph(String),
    Bullets(Vec<String>),
    /// A few numbers that stand out from the text.
    Keys(Vec<KeyNumber>),
    Table(Table),
    /// Equations, one below the other.
    Equations(Vec<Equation>),
    /// Charts under one caption.
    Figure(Figure),
    /// A model's compartments and flows.
    Diagram(Diagram),
    /// Templates get it as a figure, which all of them know.
    #[serde(skip)]
    Map(Map),
}

/// A number that a reader should see first.
#[derive(Clone, Debug, Serialize)]
pub struct KeyNumber {
    /// The number, written for the reader's language.
    pub value: String,
    /// What it counts or measures.
    pub label: String,
}

impl Table {
    /// Finishes the table as a block with these rows. Columns that turn out empty are left out.
    pub fn rows<R: IntoIterator<Item: Into<Cell>>>(
        self,
        rows: impl IntoIterator<Item = R>,
    ) -> Block {
        Block::Table(self.filled(rows).without_empty_columns())
    }
}

impl Chart {
    /// Finishes the chart as a figure of its own.
    pub fn figure(self, caption: String) -> Block {
        Block::Figure(Figure {
            caption,
            charts: vec![self],
        })
    }
}

/// The blocks under a section's title, or nothing if there are none.
pub fn section(title: String, mut blocks: Vec<Block>) -> Vec<Block> {
    if !blocks.is_empty() {
        blocks.insert(0, Block::Section(title));
    }
    blocks
}

/// A list of the items, or nothing if there are none.
pub fn bullets(items: Vec<String>) -> Option<Block> {
    if items.is_empty() {
        return None;
    }
    Some(Block::Bullets(items))
}

/// The text with a capital first letter, to begin a block or a sentence.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}
