//! Text that knows nothing of games: encodings, line ends, positions and phrases.

mod encoding;
mod file;
mod lines;
mod phrases;
mod printable;
mod route;
mod sources;
mod spelling;
pub mod terminal_codes;
mod utf16;
pub mod windows_1252;

pub use encoding::{Encoding, decode};
pub use file::{MAX_TEXT_BYTES, TextFile, cannot_read, reason};
pub use lines::{LineIndex, line_end_of};
pub use phrases::{counted, joined, number, some_of};
pub use printable::{clipped, is_unprintable, printable, visible_twin};
pub use route::{MOST_LINES_UNFOLDED, route};
pub use sources::{Position, SourceFile, Sources};
pub use spelling::closest;
pub use utf16::Utf16Reader;
