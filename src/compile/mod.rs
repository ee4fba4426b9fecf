//! Names, types, evaluation and unfolding: from `.game` text to a [`Model`].

mod analysis;
mod check;
mod coverage;
mod described;
pub mod eval;
mod optimize;
pub mod program;
mod question;
mod readings;
pub mod report;
pub mod term;
mod tuning;
pub mod types;
pub mod unfold;

pub use analysis::{Analysis, Definition, DefinitionKind, Reference};
pub use check::BUILT_IN_FUNCTIONS;
pub use question::{Compiled, Question, answer};

use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, FileId};
use crate::model::{Overrides, Value};
use crate::syntax::{self, Parsed};
use analysis::Recorder;
use check::Input;
use program::Program;
use report::Report;

#[cfg(test)]
pub fn compile(text: &str, overrides: &Overrides, budget: &Budget) -> Compiled {
    budget.begin_phase("parsing");
    compile_parsed(text, syntax::parse_within(text, budget), overrides, budget, Purpose::Model)
}

/// Parses and checks a file, which is all that comes before an engine is chosen.
pub fn prepare(
    text: &str,
    overrides: &Overrides,
    budget: &Budget,
) -> Result<Question, Vec<Diagnostic>> {
    budget.begin_phase("parsing");
    prepare_parsed(text, syntax::parse_within(text, budget), overrides, budget, Purpose::Model)
}

/// Checks a file without unfolding it, and notes its definitions and references. What has a
/// syntax error is left out.
pub fn analyze(text: &str, budget: &Budget) -> Analysis {
    let mut report = Report::default();
    let mut recorder = Recorder::default();
    let parsed = syntax::parse_within(text, budget);
    check(
        text,
        parsed,
        &Overrides::default(),
        budget,
        &mut report,
        Purpose::Analysis(&mut recorder),
    );
    recorder.finish(report.finish())
}

/// The values that the last of the defines lists, in order. It reads `NAME=SET`, where `SET` is
/// anything that may follow `for x in`, or a single value.
pub fn values(
    text: &str,
    overrides: &Overrides,
    budget: &Budget,
) -> Result<Vec<Value>, Vec<Diagnostic>> {
    let mut report = Report::default();
    let program = check(
        text,
        syntax::parse_within(text, budget),
        overrides,
        budget,
        &mut report,
        Purpose::Sweep,
    );
    program.and_then(|it| it.sweep).filter(|_| !report.has_errors()).ok_or_else(|| report.finish())
}

#[cfg_attr(not(test), expect(dead_code, reason = "only tests ask for a plain model"))]
enum Purpose<'a> {
    Model,
    /// A model from the terms as they are written.
    PlainModel,
    Sweep,
    Analysis(&'a mut Recorder),
}

#[cfg(test)]
fn compile_parsed(
    text: &str,
    parsed: Parsed,
    overrides: &Overrides,
    budget: &Budget,
    purpose: Purpose,
) -> Compiled {
    let compiled = match prepare_parsed(text, parsed, overrides, budget, purpose) {
        Ok(question) => answer(question, budget),
        Err(diagnostics) => Compiled { model: None, outline: None, diagnostics },
    };
    budget.end_phase();
    compiled
}

fn prepare_parsed(
    text: &str,
    parsed: Parsed,
    overrides: &Overrides,
    budget: &Budget,
    purpose: Purpose,
) -> Result<Question, Vec<Diagnostic>> {
    budget.begin_phase("checking");
    let mut report = Report::default();
    let program = check(text, parsed, overrides, budget, &mut report, purpose);
    match program.filter(|_| !report.has_errors()) {
        Some(program) => question::ask(program, overrides, report).map_err(|error| vec![error]),
        None => Err(report.finish()),
    }
}

fn check(
    text: &str,
    Parsed { mut file, mut diagnostics, alternatives }: Parsed,
    overrides: &Overrides,
    budget: &Budget,
    report: &mut Report,
    purpose: Purpose,
) -> Option<Program> {
    let optimizes = !matches!(purpose, Purpose::PlainModel);
    let is_sweep = matches!(purpose, Purpose::Sweep);
    let recorder = if let Purpose::Analysis(recorder) = purpose { Some(recorder) } else { None };
    readings::choose(text, &mut diagnostics, alternatives, budget);
    diagnostics.into_iter().for_each(|error| report.add(error));
    let defines = overrides.defines.iter().enumerate().filter_map(|(position, define)| {
        let parsed = syntax::parse_define(define, FileId::of_define(position), &mut file.symbols);
        parsed.map_err(|error| report.add(*error)).ok()
    });
    let defines: Vec<_> = defines.collect();
    let is_sweep = is_sweep && defines.len() == overrides.defines.len();
    let input = Input { text, defines, file, overrides, is_sweep, optimizes };
    (!report.is_closed() || recorder.is_some())
        .then(|| check::check(input, budget, report, recorder))
}

#[cfg(test)]
mod tests;
