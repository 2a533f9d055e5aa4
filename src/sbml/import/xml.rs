//! An XML file within the limits, and its elements with their places.

use quick_xml::events::{BytesStart, Event};
use roxmltree::{Document, Node, ParsingOptions};

use crate::base::{
    diagnostic::{Error, Location, Result},
    files::{Origin, decode},
    text::{Message, excerpt, msg},
};

const SIZE_LIMIT_MEGABYTES: u64 = 100;

/// How deep elements may nest. Reading a formula recurses.
pub const NESTING_LIMIT: usize = 256;

/// Elements, texts and comments together. The tree takes about 80 bytes for each.
const NODE_LIMIT: usize = 5_000_000;

/// Elements that have an id. No scenario can hold so many names.
const ID_LIMIT: usize = 200_000;

/// The attributes of one element. The parser compares each with all the others.
const ATTRIBUTE_LIMIT: usize = 100;

/// How many letters of the file's own text an error quotes.
pub const QUOTED_LETTERS: usize = 60;

/// The text of an XML file.
pub fn read(origin: &Origin) -> Result<String> {
    Ok(decode(origin.read(SIZE_LIMIT_MEGABYTES)?).text)
}

/// Parses the text. A document type is refused, and so no entity is ever defined or fetched.
pub fn parse<'a>(text: &'a str, origin: &Origin) -> Result<Document<'a>> {
    check_limits(text, origin)?;

    let options = ParsingOptions {
        allow_dtd: false,
        nodes_limit: NODE_LIMIT as u32,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text, options).map_err(|error| {
        let location = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                locate(text, text.len(), origin)
            }
            _ => Location {
                line: Some(error.pos().row as usize),
                column: Some(error.pos().col as usize),
                ..Location::file(origin)
            },
        };
        let cause = excerpt(&error.to_string(), 2 * QUOTED_LETTERS);
        let message = msg!("sbml.error.not_xml", cause = cause);
        Error::input(location, message, msg!("sbml.hint.not_sbml"))
    })
}

/// Goes once through the text without building anything, which is quick even for a large file.
fn check_limits(text: &str, origin: &Origin) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0;
    let mut ids = 0;

    for _ in 0..NODE_LIMIT {
        let offset = reader.buffer_position() as usize;
        let refuse = |message, hint| Err(Error::input(locate(text, offset, origin), message, hint));

        let event = reader.read_event();
        if let Ok(Event::Start(tag) | Event::Empty(tag)) = &event {
            ids += usize::from(has_id(tag));
        }

        match event {
            _ if ids > ID_LIMIT => {
                let message = msg!("sbml.error.too_many_ids", limit = ID_LIMIT);
                return refuse(message, msg!("sbml.hint.too_large"));
            }
            Ok(Event::Start(_) | Event::Empty(_)) if depth == NESTING_LIMIT => {
                let message = msg!("sbml.error.too_deep", limit = NESTING_LIMIT);
                return refuse(message, msg!("sbml.hint.too_deep"));
            }
            Ok(Event::Start(tag) | Event::Empty(tag)) if has_too_many_attributes(&tag) => {
                let message = msg!("sbml.error.too_many_attributes", limit = ATTRIBUTE_LIMIT);
                return refuse(message, msg!("sbml.hint.not_sbml"));
            }
            Ok(Event::DocType(_)) => {
                return refuse(msg!("sbml.error.doctype"), msg!("sbml.hint.doctype"));
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            // The parser proper says what is wrong with a damaged file.
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => {}
        }
    }

    let message = msg!("sbml.error.too_many_nodes", limit = NODE_LIMIT);
    let hint = msg!("sbml.hint.too_large");
    Err(Error::input(Location::file(origin), message, hint))
}

fn has_id(tag: &BytesStart<'_>) -> bool {
    matches!(tag.try_get_attribute("id"), Ok(Some(_)))
}

fn has_too_many_attributes(tag: &BytesStart<'_>) -> bool {
    let mut attributes = tag.attributes();
    attributes.with_checks(false).nth(ATTRIBUTE_LIMIT).is_some()
}

/// The line and column of a byte of the text.
fn locate(text: &str, offset: usize, origin: &Origin) -> Location {
    let before = &text[..text.floor_char_boundary(offset)];
    let line_start = before.rfind('\n').map_or(0, |end| end + 1);
    let earlier_lines = before.bytes().filter(|byte| *byte == b'\n').count();

    Location {
        line: Some(earlier_lines + 1),
        column: Some(before[line_start..].chars().count() + 1),
        ..Location::file(origin)
    }
}

/// An element, which can say where it stands.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: Node<'a, 'a>,
    origin: &'a Origin,
}

/// The tree.
impl<'a> Element<'a> {
    /// The outermost element of a file.
    pub fn root(document: &'a Document<'a>, origin: &'a Origin) -> Self {
        let node = document.root_element();
        Self { node, origin }
    }

    /// The element's name, without a prefix.
    pub fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    /// Empty if it has none.
    pub fn namespace(self) -> &'a str {
        self.node.tag_name().namespace().unwrap_or_default()
    }

    /// The elements directly inside it, of any namespace.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let nodes = self.node.children().filter(Node::is_element);
        nodes.map(move |node| Self { node, ..self })
    }

    /// Its children of this name and of its own namespace.
    pub fn all(self, tag: &'static str) -> impl Iterator<Item = Self> {
        self.children()
            .filter(move |child| child.tag() == tag && child.namespace() == self.namespace())
    }

    /// The first of those.
    pub fn child(self, tag: &'static str) -> Option<Self> {
        self.all(tag).next()
    }

    /// The items of one of its lists, such as each `species` in `listOfSpecies`.
    pub fn listed(self, list: &'static str, item: &'static str) -> impl Iterator<Item = Self> {
        self.all(list).flat_map(move |list| list.all(item))
    }

    /// Its `math`, unless that is missing or empty.
    pub fn math(self) -> Option<Self> {
        let math = self.children().find(|child| child.tag() == "math")?;
        math.children().next().map(|_| math)
    }

    /// Each piece of text directly inside it, where a child element parts one from the next.
    pub fn texts(self) -> Vec<String> {
        let mut pieces = Vec::new();
        let mut piece = String::new();
        for child in self.node.children() {
            if child.is_element() {
                pieces.push(piece.trim().to_owned());
                piece.clear();
            } else if child.is_text() {
                piece += child.text().unwrap_or_default();
            }
        }
        pieces.push(piece.trim().to_owned());
        pieces
    }

    /// All the words inside it, however deep.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        let texts = self.node.descendants().filter(Node::is_text);
        texts.flat_map(|text| text.text().unwrap_or_default().split_whitespace())
    }
}

/// Attributes.
impl<'a> Element<'a> {
    /// The value of an attribute that has no prefix, without spaces around it.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let mut attributes = self.node.attributes();
        let found = attributes.find(|own| own.name() == name && own.namespace().is_none())?;
        Some(found.value().trim())
    }

    /// The attributes of this name that have a prefix, each as its namespace and its value.
    pub fn prefixed(self, name: &'static str) -> impl Iterator<Item = (&'a str, &'a str)> {
        let named = self.node.attributes().filter(move |own| own.name() == name);
        named.filter_map(|own| Some((own.namespace()?, own.value().trim())))
    }

    /// An attribute that must be there.
    pub fn require(self, name: &str) -> Result<&'a str> {
        self.attribute(name).ok_or_else(|| {
            let tag = self.quoted_tag();
            self.invalid(msg!("sbml.error.no_attribute", tag = tag, name = name))
        })
    }

    /// A number, which may be infinite or NaN as in XML Schema.
    pub fn number(self, name: &str) -> Result<Option<f64>> {
        self.parsed(name, |text| text.parse().ok())
    }

    /// True or false.
    pub fn flag(self, name: &str) -> Result<Option<bool>> {
        self.parsed(name, |text| match text {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        })
    }

    /// An attribute as `parse` reads it. If it is there, it must be readable.
    pub fn parsed<T>(self, name: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let Some(text) = self.attribute(name) else {
            return Ok(None);
        };

        parse(text).map(Some).ok_or_else(|| {
            let text = excerpt(text, QUOTED_LETTERS);
            self.invalid(msg!("sbml.error.bad_attribute", name = name, text = text))
        })
    }
}

/// Errors.
impl Element<'_> {
    /// An error that points at the element.
    pub fn error(self, message: Message, hint: Message) -> Error {
        let text = self.node.document().input_text();
        let location = locate(text, self.node.range().start, self.origin);
        Error::input(location, message, hint)
    }

    /// An error for an element that breaks the rules of SBML.
    pub fn invalid(self, message: Message) -> Error {
        self.error(message, msg!("sbml.hint.invalid"))
    }

    /// The error for an element that has no meaning where it stands.
    pub fn unexpected(self) -> Error {
        self.invalid(msg!("sbml.error.unexpected", tag = self.quoted_tag()))
    }

    /// The element's name, short enough for an error.
    pub fn quoted_tag(self) -> String {
        excerpt(self.tag(), QUOTED_LETTERS)
    }
}
