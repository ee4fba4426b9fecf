//! The quick way through records that are laid out as generators write them.

use super::records::Records;
use crate::ir::{Player, Vertex};

/// Takes lines like `7 2 0 1,8 "label";` until one is anything else or is not all there. Gives the
/// number of bytes and of lines taken.
pub fn take(bytes: &[u8], records: &mut Records) -> (usize, usize) {
    let mut length = 0;
    let mut lines = 0;
    while let Some(next) = take_line(bytes, length, records) {
        length = next;
        lines += 1;
    }
    records.drop_unfinished();
    (length, lines)
}

#[inline(always)]
fn take_line(bytes: &[u8], at: usize, records: &mut Records) -> Option<usize> {
    let (id, b' ', at) = number(bytes, at)? else { return None };
    let (color, b' ', at) = number(bytes, at)? else { return None };
    let owner = match bytes.get(at..at + 2)? {
        b"0 " => Player::Zero,
        b"1 " => Player::One,
        _ => return None,
    };
    let mut at = at + 2;
    let mut separator = b',';
    while separator == b',' {
        let successor;
        (successor, separator, at) = number(bytes, at)?;
        records.add_successor(Vertex(successor));
    }
    let (label, at) = match separator {
        b';' => ("", at),
        b' ' => label(bytes, at)?,
        _ => return None,
    };
    let next = match bytes.get(at..at + 2)? {
        [b'\n', _] => at + 1,
        b"\r\n" => at + 2,
        _ => return None,
    };
    records.finish_record(Vertex(id), color, owner, label);
    Some(next)
}

/// Gives the label, and the offset after the `;` that follows it.
fn label(bytes: &[u8], at: usize) -> Option<(&str, usize)> {
    let inside = bytes[at..].strip_prefix(b"\"")?;
    let (label, rest) = inside.split_at(memchr::memchr3(b'"', b'\n', b'\r', inside)?);
    rest.starts_with(b"\";").then_some((str::from_utf8(label).ok()?, at + label.len() + 3))
}

/// Reads up to eight digits at once, with no branch on how many there are. Gives their value, the
/// byte that follows them, and the offset after that.
#[inline(always)]
fn number(bytes: &[u8], at: usize) -> Option<(u32, u8, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let window: &[u8; 9] = bytes.get(at..)?.first_chunk()?;
    let values = u64::from_le_bytes(*window.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 118 sets the top bit of a byte above 9. A carry only spoils the bytes after that one.
    let non_digits = (values | values.wrapping_add(EACH_BYTE * 118)) & (EACH_BYTE * 0x80);
    let length = non_digits.trailing_zeros() as usize / 8;
    if length == 0 {
        return None;
    }
    // Neighboring digits join into pairs, those into fours, and those into the whole.
    let digits = values << (64 - 8 * length);
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    let whole = fours.wrapping_mul((10_000 << 32) + 1) >> 32;
    Some((whole as u32, window[length], at + length + 1))
}
