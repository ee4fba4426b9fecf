//! What stands between tokens, for the readers and for the first look at a file.

/// Space of any kind. Byte order marks count too, since files that were joined have them inside.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

/// Of the `/* */` comment that `bytes` begin with, if it is closed. Comments nest, as in HOA.
pub fn comment_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1_usize;
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// What follows the blanks and the comments of PGSolver (`%`) and of HOA (`/* */`).
pub fn after_comments(mut text: &str) -> &str {
    loop {
        // A non-breaking space of Windows-1252 is a broken character where the rest is UTF-8.
        text = text.trim_start_matches(|it| is_blank(it) || it == '\u{FFFD}');
        let length = match text.as_bytes() {
            [b'%', ..] => text.find(['\n', '\r']),
            comment @ [b'/', b'*', ..] => comment_length(comment),
            _ => return text,
        };
        text = &text[length.unwrap_or(text.len())..];
    }
}

/// What follows the blanks and the comments of `.game` files (`//`, and `/* */` that does not nest)
/// and of formulas (also `#`).
pub fn after_source_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        let length = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => text.find(['\n', '\r']),
            [b'/', b'*', ..] => text[2..].find("*/").map(|inside| inside + 4),
            _ => return text,
        };
        text = &text[length.unwrap_or(text.len())..];
    }
}
