//! Source files: encodings, line ends and positions.

mod encoding;
mod file;
mod lines;
mod printable;
mod sources;

pub use encoding::{Encoding, decode};
pub use file::{MAX_TEXT_BYTES, TextFile, cannot_read, reason};
pub use lines::{LineIndex, line_end_of};
pub use printable::{clipped, is_unprintable, printable, visible_twin};
pub use sources::{Position, SourceFile, Sources};
