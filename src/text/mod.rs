//! Source files: encodings, line ends and positions.

mod encoding;
mod lines;
mod printable;
mod sources;

pub use encoding::{Decoded, Encoding, MAX_TEXT_BYTES, decode, too_large};
pub use lines::{LineIndex, line_end_of};
pub use printable::{clipped, is_unprintable, printable, visible_twin};
pub use sources::{Position, SourceFile, Sources};
