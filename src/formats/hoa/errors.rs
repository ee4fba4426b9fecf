//! What the messages about automata share.

use crate::diagnostic::{Code, Diagnostic};

pub type Checked<T = ()> = Result<T, Diagnostic>;

pub const DETERMINIZE: &str =
    "Spot's `autfilt --deterministic --parity FILE` makes an automaton that can be solved";

pub fn broken(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::BrokenAutomaton, message)
}

/// A warning: the file is read, but may not mean what its author thinks.
pub fn questionable(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::QuestionableAutomaton, message)
}
