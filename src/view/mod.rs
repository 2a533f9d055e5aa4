//! Results as blocks of text, tables and charts in one language.
//! The command line, the dashboard and the report all show these, so they cannot disagree.

pub mod cases;
pub mod chart;
pub mod diagram;
pub mod json;
pub mod lines;
pub mod scenario;
mod table;

use serde::Serialize;
pub use table::{Align, Cell, Table};

use crate::{
    base::text::Lang,
    expr::{Expr, print},
};

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", content = "content", rename_all = "snake_case")]
pub enum Block {
    Section(String),
    Heading(String),
    /// The one sentence to remember.
    Finding(String),
    Paragraph(String),
    Bullets(Vec<String>),
    Keys(Vec<KeyNumber>),
    Table(Table),
    Equations(Vec<Equation>),
    Figure(chart::Figure),
    Diagram(diagram::Diagram),
}

#[derive(Clone, Debug, Serialize)]
pub struct KeyNumber {
    pub value: String,
    pub label: String,
}

/// One formula for a terminal and for Typst. The Typst form is made from a checked tree, never from a user's text.
#[derive(Clone, Debug, Serialize)]
pub struct Math {
    pub plain: String,
    /// Typst mathematics, in pieces between which a line may break.
    pub terms: Vec<String>,
}

impl Math {
    pub fn of(expr: &Expr, lang: Lang) -> Self {
        Self {
            plain: expr.to_string(),
            terms: print::typst_terms(expr, lang),
        }
    }

    pub fn name(name: &str) -> Self {
        Self::new(name, print::typst_name(name))
    }

    pub fn new(plain: impl Into<String>, typst: impl Into<String>) -> Self {
        Self {
            plain: plain.into(),
            terms: vec![typst.into()],
        }
    }

    /// "dS/dt".
    pub fn rate_of(name: &str) -> Self {
        Self::new(
            format!("d{name}/dt"),
            format!("frac(dif {}, dif t)", print::typst_name(name)),
        )
    }

    /// Adds "= value".
    pub fn equal_to(mut self, value: &str) -> Self {
        self.plain += &format!(" = {value}");
        self.terms.push(format!("= \"{value}\""));
        self
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Equation {
    pub left: Math,
    pub right: Math,
}

/// A whole report.
#[derive(Clone, Debug, Serialize)]
pub struct Document {
    pub title: String,
    pub subtitle: String,
    /// Page one.
    pub summary: Vec<Block>,
    pub body: Vec<Block>,
    /// The results as `--json` gives them, for users' own templates.
    pub data: serde_json::Value,
}

/// The blocks under a section's title, or nothing if there are none.
pub fn section(title: String, blocks: Vec<Block>) -> Vec<Block> {
    if blocks.is_empty() {
        blocks
    } else {
        std::iter::once(Block::Section(title))
            .chain(blocks)
            .collect()
    }
}

pub fn bullets(items: Vec<String>) -> Option<Block> {
    (!items.is_empty()).then_some(Block::Bullets(items))
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}
