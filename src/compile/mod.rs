//! Names, types, evaluation and unfolding: from `.game` text to a [`Model`].

use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::ir::Condition;
use crate::model::Model;

/// What the command line changes about a file.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Each reads `NAME=EXPR`. Spans in one have the file [`FileId::of_define`](crate::diagnostic::FileId::of_define).
    pub defines: Vec<String>,
    /// One objective, named `main`, in place of the file's own objectives and expectations.
    pub condition: Option<Condition>,
}

/// There is a model exactly if no diagnostic is an error.
pub struct Compilation {
    pub model: Option<Model>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn compile(_text: &str, _overrides: &Overrides, _budget: &Budget) -> Compilation {
    todo!()
}
