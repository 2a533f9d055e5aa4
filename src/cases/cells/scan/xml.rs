//! Walking through an XML file inside a zipped workbook.

use std::io::{BufReader, Cursor};

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};
use zip::ZipArchive;

/// A zipped workbook.
pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        ZipArchive::new(Cursor::new(bytes)).ok().map(Self)
    }

    /// Shows each event of one file to `visit`. An empty element comes as a start and an end.
    pub fn walk(&mut self, path: &str, mut visit: impl FnMut(&Event<'_>)) -> Option<()> {
        let file = self.0.by_name(path).ok()?;
        let mut reader = Reader::from_reader(BufReader::new(file));
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().check_end_names = false;

        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer).ok()? {
                Event::Eof => return Some(()),
                event => visit(&event),
            }
            buffer.clear();
        }
    }
}

/// An attribute's value, whatever prefix its name has.
pub fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).flatten();
    let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.value.into_owned())
}

/// An attribute that is a number of rows or columns.
pub fn number(element: &BytesStart<'_>, name: &str) -> Option<usize> {
    let number: u32 = attribute(element, name)?.parse().ok()?;
    Some(number as usize)
}

/// Whether an attribute is there and says yes.
pub fn is_set(element: &BytesStart<'_>, name: &str) -> bool {
    attribute(element, name).is_some_and(|value| value == "1" || value == "true")
}
