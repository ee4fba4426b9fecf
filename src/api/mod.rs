//! The library's public face.

pub(crate) mod stack;
