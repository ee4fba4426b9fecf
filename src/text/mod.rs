//! Source files: encodings, line ends and positions.
