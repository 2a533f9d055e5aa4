//! Writing XML, in which users' text stays text.

use quick_xml::escape::escape;

use crate::base::text::inert;

/// The spaces that each level of nesting adds.
const INDENT: usize = 2;

/// An attribute's name and its value.
pub type Attribute<'a> = (&'a str, &'a str);

/// A document in the writing, with one element to a line.
pub struct Xml {
    text: String,
    depth: usize,
}

impl Xml {
    pub fn new() -> Self {
        Self {
            text: r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
            depth: 0,
        }
    }

    /// An element with whatever `fill` writes inside it.
    pub fn element(
        &mut self,
        tag: &str,
        attributes: &[Attribute<'_>],
        fill: impl FnOnce(&mut Self),
    ) {
        self.begin(tag, attributes);
        self.text.push('>');

        let empty_length = self.text.len();
        self.depth += 1;
        fill(self);
        self.depth -= 1;

        if self.text.len() == empty_length {
            self.text.insert(empty_length - 1, '/');
        } else {
            self.new_line();
            self.text += &format!("</{tag}>");
        }
    }

    /// An element with nothing inside.
    pub fn empty(&mut self, tag: &str, attributes: &[Attribute<'_>]) {
        self.element(tag, attributes, |_| {});
    }

    /// An element that holds only text.
    pub fn leaf(&mut self, tag: &str, attributes: &[Attribute<'_>], text: &str) {
        self.begin(tag, attributes);
        self.text += &format!(">{}</{tag}>", escape(inert(text)));
    }

    /// A list with something written for each item. An empty list is left out.
    pub fn list<T>(
        &mut self,
        tag: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.element(tag, &[], |xml| items.for_each(|item| write(xml, item)));
        }
    }

    /// The whole text.
    pub fn finish(self) -> String {
        self.text + "\n"
    }

    /// A start tag, but for its closing bracket.
    fn begin(&mut self, tag: &str, attributes: &[Attribute<'_>]) {
        self.new_line();
        self.text += &format!("<{tag}");
        for (name, value) in attributes {
            self.text += &format!(" {name}=\"{}\"", escape(inert(value)));
        }
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text += &" ".repeat(INDENT * self.depth);
    }
}

/// A number that reads back to the same bits.
pub fn double(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}
