//! Names, types, evaluation and unfolding: from `.game` text to a [`Model`].

mod analysis;
mod check;
mod code;
mod eval;
mod program;
mod report;
mod types;
mod unfold;

pub use analysis::{Analysis, Definition, DefinitionKind, Reference};
pub use check::BUILT_IN_FUNCTIONS;

use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, FileId};
use crate::ir::Condition;
use crate::model::Model;
use crate::syntax::{self, Parsed};
use analysis::Recorder;
use check::Input;
use program::Program;
use report::Report;

/// What the command line changes about a file.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Each reads `NAME=EXPR`. Spans in one have the file [`FileId::of_define`].
    pub defines: Vec<String>,
    /// One objective, named `main`, in place of the file's own objectives and expectations.
    pub condition: Option<Condition>,
}

/// There is a model exactly if no diagnostic is an error.
pub struct Compilation {
    pub model: Option<Model>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn compile(text: &str, overrides: &Overrides, budget: &Budget) -> Compilation {
    budget.begin_phase("parsing");
    compile_parsed(text, syntax::parse_within(text, budget), overrides, budget)
}

/// Checks a file without unfolding it, and notes its definitions and references. What has a
/// syntax error is left out.
pub fn analyze(text: &str, budget: &Budget) -> Analysis {
    let (mut report, mut recorder) = (Report::default(), Recorder::default());
    let parsed = syntax::parse_within(text, budget);
    check(text, parsed, &Overrides::default(), budget, &mut report, Some(&mut recorder));
    recorder.finish(report.finish())
}

fn compile_parsed(
    text: &str,
    parsed: Parsed,
    overrides: &Overrides,
    budget: &Budget,
) -> Compilation {
    budget.begin_phase("checking");
    let mut report = Report::default();
    let program = check(text, parsed, overrides, budget, &mut report, None);
    let model = program.filter(|_| !report.has_errors()).and_then(|program| {
        let unfolded = unfold::unfold(program, budget, &mut report);
        unfolded.map_err(|fault| report.add(fault.into_diagnostic())).ok()
    });
    budget.end_phase();
    Compilation { model, diagnostics: report.finish() }
}

fn check(
    text: &str,
    Parsed { mut file, diagnostics }: Parsed,
    overrides: &Overrides,
    budget: &Budget,
    report: &mut Report,
    recorder: Option<&mut Recorder>,
) -> Option<Program> {
    diagnostics.into_iter().for_each(|error| report.add(error));
    let defines = overrides.defines.iter().enumerate().filter_map(|(position, define)| {
        let parsed = syntax::parse_define(define, FileId::of_define(position), &mut file.symbols);
        parsed.map_err(|error| report.add(*error)).ok()
    });
    let input = Input { text, defines: defines.collect(), file, condition: overrides.condition };
    (!report.is_closed()).then(|| check::check(input, budget, report, recorder))
}

#[cfg(test)]
mod tests;
