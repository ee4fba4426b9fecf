//! Keeps names from moving the cursor, recoloring the terminal or filling the screen.

use std::borrow::Cow;

/// Control characters, line separators, and the marks that reorder text.
pub fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text on one line, with escapes like `\n` and `\u{1b}` for what cannot be shown.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match is_unprintable(character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    Cow::Owned(escaped)
}

/// What stands for a character in quoted source, where each must keep its column.
pub fn visible_twin(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('?'),
        _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The text, less its middle if it has more than `most` characters.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    let mut offsets = text.char_indices().map(|(offset, _)| offset);
    match (offsets.clone().nth(most), offsets.nth(most * 2 / 3), offsets.nth_back(most / 4)) {
        (Some(_), Some(head), Some(tail)) => format!("{}…{}", &text[..head], &text[tail..]).into(),
        _ => Cow::Borrowed(text),
    }
}
