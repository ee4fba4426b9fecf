//! From the bytes of a file to UTF-8 and back. Line ends are left as they are.

use std::borrow::Cow;
use std::io;

use encoding_rs::WINDOWS_1252;

use super::utf16::Utf16Reader;
use super::windows_1252;
use crate::diagnostic::{Code, Diagnostic, FileId, Span};

const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { has_bom: bool },
    Utf16 { has_bom: bool, is_big_endian: bool },
    Windows1252,
}

pub struct Decoded {
    /// Without the byte order mark. If `complaint` is an error, it is only good for showing that.
    pub text: String,
    pub encoding: Encoding,
    pub complaint: Option<Diagnostic>,
}

/// Tells the encoding from the content. Spans in the complaint lie in `file`.
pub fn decode(mut bytes: Vec<u8>, file: FileId) -> Decoded {
    let encoding = Encoding::guess(&bytes);
    bytes.drain(..encoding.bom().len());
    let mut decoded = match encoding {
        Encoding::Utf16 { is_big_endian, .. } => {
            let mut reader = Utf16Reader::new(&bytes[..], is_big_endian);
            let text = io::read_to_string(&mut reader).expect("memory can be read");
            let broken_at = reader.broken_at;
            Decoded { text, encoding, complaint: broken_at.map(|at| broken_utf16(file, at)) }
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, encoding, complaint: None },
            Err(error) => {
                decode_other(error.as_bytes(), error.utf8_error().valid_up_to(), encoding, file)
            }
        },
    };
    if memchr::memchr(0, &decoded.text.as_bytes()[..decoded.text.len().min(4)]).is_some()
        || (decoded.complaint.is_some() && decoded.text.contains('\0'))
    {
        decoded.complaint = Some(
            Diagnostic::new(Code::NotText, "the file is not text")
                .note("text may be in UTF-8, UTF-16 or Windows-1252"),
        );
    }
    decoded
}

impl Encoding {
    pub const PLAIN: Encoding = Encoding::Utf8 { has_bom: false };

    /// Without a mark, UTF-16 shows by the zero half of each ASCII character.
    fn guess(bytes: &[u8]) -> Encoding {
        let utf16 = |has_bom, is_big_endian| Encoding::Utf16 { has_bom, is_big_endian };
        let (units, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
        let ascii_with_zero_at = |zero: usize| {
            let is_ascii = |unit: &&[u8; 2]| unit[zero] == 0 && matches!(unit[1 - zero], 9..=126);
            units.iter().filter(is_ascii).count()
        };
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Encoding::Utf8 { has_bom: true },
            [0xFF, 0xFE, ..] => utf16(true, false),
            [0xFE, 0xFF, ..] => utf16(true, true),
            _ => {
                let big = ascii_with_zero_at(0);
                let little = ascii_with_zero_at(1);
                let is_utf16 =
                    big.max(little) * 8 > units.len() && big.min(little) * 4 <= big.max(little);
                if is_utf16 { utf16(false, big > little) } else { Encoding::PLAIN }
            }
        }
    }

    pub fn bom(self) -> &'static [u8] {
        match self {
            Encoding::Utf8 { has_bom: true } => UTF8_BOM,
            Encoding::Utf16 { has_bom: true, is_big_endian: false } => b"\xFF\xFE",
            Encoding::Utf16 { has_bom: true, is_big_endian: true } => b"\xFE\xFF",
            _ => b"",
        }
    }

    /// The inverse of [`decode`].
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self.bom() {
            [] => self.encode_piece(text),
            bom => Cow::Owned([bom, &self.encode_piece(text)].concat()),
        }
    }

    /// Without the byte order mark. What Windows-1252 lacks becomes a reference like `&#955;`,
    /// which can only happen to text that the file did not have.
    pub fn encode_piece(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Encoding::Utf8 { .. } => Cow::Borrowed(text.as_bytes()),
            Encoding::Utf16 { is_big_endian, .. } => {
                let to_bytes = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                text.encode_utf16().flat_map(to_bytes).collect()
            }
            Encoding::Windows1252 => WINDOWS_1252.encode(text).0,
        }
    }
}

/// Decodes bytes that stop being UTF-8 at `valid_up_to`.
fn decode_other(bytes: &[u8], valid_up_to: usize, guess: Encoding, file: FileId) -> Decoded {
    let is_legacy = guess == Encoding::PLAIN && windows_1252::prevails(bytes);
    let text = windows_1252::decode(bytes, is_legacy).into_owned();
    let (encoding, offset, warning) = if is_legacy {
        let offset = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
        let message = "the file is not UTF-8; reading it as Windows-1252";
        (Encoding::Windows1252, offset, Diagnostic::new(Code::LegacyEncoding, message))
    } else {
        let message = "the file is UTF-8 with stray bytes; reading those as Windows-1252";
        (guess, valid_up_to, Diagnostic::new(Code::StrayBytes, message))
    };
    let span = Span::new(file, offset..text.ceil_char_boundary(offset + 1));
    let warning = warning.at(span, "check that this is the character you meant");
    Decoded { text, encoding, complaint: Some(warning.help("save the file as UTF-8")) }
}

fn broken_utf16(file: FileId, at: usize) -> Diagnostic {
    let span = Span::new(file, at..at + char::REPLACEMENT_CHARACTER.len_utf8());
    Diagnostic::new(Code::NotText, "the file is UTF-16 with a broken character")
        .at(span, "not valid UTF-16")
        .help("type the character again and save the file as UTF-8")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_decoded_without_loss_encodes_to_the_same_bytes() {
        let pieces: [&[u8]; 10] = [
            b"a",
            b"a\0",
            b"\0a",
            b"\xFF\xFE",
            b"\xFE\xFF",
            UTF8_BOM,
            b"\xC3\xA9",
            b"\xE9",
            b"\x81",
            b"\r\n",
        ];
        let mut seen = Vec::new();
        for seed in crate::testing::seeds(5000) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let bytes =
                Vec::from_iter((0..rng.usize(..6)).map(|_| pieces[rng.usize(..10)])).concat();
            let Decoded { text, encoding, complaint } = decode(bytes.clone(), FileId::INPUT);
            if let Some(span) = complaint.as_ref().and_then(Diagnostic::primary_span) {
                assert!(text.get(span.range()).is_some(), "{bytes:?}");
            }
            if complaint.is_none_or(|complaint| complaint.is(Code::LegacyEncoding)) {
                assert_eq!(encoding.encode(&text), bytes, "{encoding:?}");
                seen.extend((!seen.contains(&encoding)).then_some(encoding));
            }
        }
        assert_eq!(seen.len(), 7);
    }
}
