//! What a reader of games is given besides the text, and what it gives back.

use super::Model;
use crate::diagnostic::Diagnostic;
use crate::ir::Condition;

/// What the command line changes about a file.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Each reads `NAME=EXPR`. Spans in one have the file `FileId::of_define`.
    pub defines: Vec<String>,
    /// One objective, named `main`, in place of the file's own objectives and expectations.
    pub condition: Option<Condition>,
    /// Whether to leave out the `expect` items, which need not make sense for other constants.
    pub drops_expectations: bool,
    /// The game under this policy is unfolded, in place of the whole game.
    pub policy: Option<String>,
    /// The one objective that is chosen, if not all are.
    pub objective: Option<String>,
    pub extent: Extent,
}

/// How much of a `.game` file is evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    #[default]
    Everything,
    /// The costs and pairs that the chosen objectives use. The others keep their names and places
    /// in the model, but are free and empty there, so no other objective may be solved.
    Objectives,
    /// Everything, except a large whole game if the claims about the chosen objectives are all
    /// under policies.
    Claims,
}

/// There is a model exactly if no diagnostic is an error.
pub struct Translation {
    pub model: Option<Model>,
    pub diagnostics: Vec<Diagnostic>,
}
