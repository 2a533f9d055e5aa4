//! Text from bytes in any common encoding.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file's start is searched for the zero bytes of UTF-16.
const HEAD_BYTES: usize = 2048;

/// The detector reads this much, from a little before the first byte that is not UTF-8.
const SAMPLE_BYTES: usize = 65_536;
const LEAD_BYTES: usize = 64;

/// A few accents or dashes are too little for the detector.
const FEWEST_TELLING_BYTES: usize = 8;

/// A file's text, with `\n` for every line ending.
pub struct Decoded {
    pub text: String,
    /// What the bytes were taken to be.
    pub encoding: &'static Encoding,
    /// How many bytes of a file in UTF-8 were not UTF-8.
    pub strays: usize,
}

/// Reads bytes as text. A byte order mark decides the encoding; without one it is guessed.
///
/// UTF-8 stays in the memory that it came in, so that a large file is not there twice.
pub fn decode(mut bytes: Vec<u8>) -> Decoded {
    let encoding = match Encoding::for_bom(&bytes) {
        Some((encoding, mark_length)) => {
            bytes.drain(..mark_length);
            encoding
        }
        None => guess_encoding(&bytes),
    };

    if encoding != UTF_8 {
        let (text, _) = encoding.decode_without_bom_handling(&bytes);
        bytes = text.into_owned().into_bytes();
    }
    unify_line_endings(&mut bytes);

    let (text, strays) = match String::from_utf8(bytes) {
        Ok(text) => (text, 0),
        Err(error) => mend(error.as_bytes()),
    };
    Decoded {
        text,
        encoding,
        strays,
    }
}

/// Turns `\r\n` and `\r` into `\n`.
fn unify_line_endings(bytes: &mut Vec<u8>) {
    if !bytes.contains(&b'\r') {
        return;
    }

    let mut follows_return = false;
    bytes.retain_mut(|byte| {
        let is_second_half = follows_return && *byte == b'\n';
        follows_return = *byte == b'\r';
        if follows_return {
            *byte = b'\n';
        }
        !is_second_half
    });
}

/// UTF-8 with its stray bytes read as Windows writes them, and how many those were.
fn mend(bytes: &[u8]) -> (String, usize) {
    let mut text = String::with_capacity(bytes.len());
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        strays += chunk.invalid().len();
    }
    (text, strays)
}

/// Whether at least as many letters beyond ASCII are sound UTF-8 as are not. In other encodings
/// few are, and only by chance.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let mut sound = 0;
    let mut broken = 0;
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound >= broken
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some(encoding) = utf_16(bytes) {
        return encoding;
    }
    let Err(invalid) = std::str::from_utf8(bytes) else {
        return UTF_8;
    };
    if is_mostly_utf_8(bytes) {
        return UTF_8;
    }

    let start = invalid.valid_up_to().saturating_sub(LEAD_BYTES);
    let end = bytes.len().min(start + SAMPLE_BYTES);
    let sample = &bytes[start..end];

    // With little to go by, take the code page that Windows writes in Indonesia.
    let telling = sample.iter().filter(|byte| !byte.is_ascii()).count();
    if telling < FEWEST_TELLING_BYTES {
        return WINDOWS_1252;
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Latin text in UTF-16 has a zero in every other byte, and other encodings have none.
fn utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let zeros_from = |first: usize| {
        let every_other = head.iter().skip(first).step_by(2);
        every_other.filter(|byte| **byte == 0).count()
    };
    let leading = zeros_from(0);
    let trailing = zeros_from(1);

    // More than half of the pairs must have their zero on the same side.
    if leading.max(trailing) * 4 <= head.len() {
        None
    } else if trailing > leading {
        Some(UTF_16LE)
    } else {
        Some(UTF_16BE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_encodings_give_the_same_text() {
        let text = "title: Café\r\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked_little = [&[0xff, 0xfe], &little[..]].concat();
        let marked_utf_8 = [b"\xef\xbb\xbf", text.as_bytes()].concat();
        let code_page = b"title: Caf\xe9\r\n".to_vec();

        for bytes in [little, big, marked_little, marked_utf_8, code_page] {
            assert_eq!(decode(bytes).text, "title: Café\n");
        }
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_of_utf_8_alone() {
        let decoded = decode(["São José\r\r\n".as_bytes(), b"caf\xe9"].concat());
        assert_eq!(decoded.text, "São José\n\ncafé");
        assert_eq!(decoded.strays, 1);
    }
}
