//! What is not UTF-8 is read as Windows-1252, in which every byte is a character.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

/// Whether all of the text is in Windows-1252, and not only some stray bytes. Two of its letters
/// can look like one of UTF-8 by chance, but not as a rule.
pub fn prevails(bytes: &[u8]) -> bool {
    let mut intact = 0;
    let mut stray = 0;
    for chunk in bytes.utf8_chunks() {
        intact += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    intact < stray
}

/// Reads all bytes as Windows-1252, or only those that are not UTF-8.
pub fn decode(bytes: &[u8], is_throughout: bool) -> Cow<'_, str> {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    if is_throughout {
        return legacy(bytes);
    }
    let pieces =
        bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]);
    str::from_utf8(bytes).map_or_else(|_| Cow::Owned(pieces.collect()), Cow::Borrowed)
}

/// For a piece of a file, which is too short to tell whether Windows-1252 prevails.
pub fn decode_piece(bytes: &[u8]) -> Cow<'_, str> {
    decode(bytes, false)
}

/// The first character of a piece, with its length in bytes.
pub fn first_character(bytes: &[u8]) -> Option<(char, usize)> {
    let head = &bytes[..bytes.len().min(4)];
    let length = head.utf8_chunks().next()?.valid().chars().next().map_or(1, char::len_utf8);
    Some((decode_piece(&head[..length]).chars().next()?, length))
}
