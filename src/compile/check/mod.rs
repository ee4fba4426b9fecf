//! Resolves names and checks types, and turns the syntax tree into a [`Program`].
//!
//! Checking goes on after an error. What the error spoils gets the unknown type and
//! [`Term::Invalid`](super::term::Term::Invalid), which cause no further errors.

mod arena;
mod calls;
mod changes;
mod collections;
mod constants;
mod costs_and_pairs;
mod declarations;
mod dependencies;
mod expectations;
mod expressions;
mod objectives;
mod operators;
mod patterns;
mod policies;
mod records;
mod scope;
mod stops;
mod suggestions;
mod sweep;
mod type_expressions;

use rustc_hash::{FxHashMap, FxHashSet};
pub use scope::BUILT_IN_FUNCTIONS;

use super::analysis::{Draft, Recorder};
use super::eval::{Evaluator, Heap, Value};
use super::optimize::{self, Tables};
use super::program::{ArenaCode, Program};
use super::report::Report;
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::Player;
use crate::model::Overrides;
use crate::syntax::ast::{Define, File, Name};
use crate::syntax::{self, Symbol, TokenKind};
use costs_and_pairs::Declared;
use policies::Memory;
use scope::{Global, Local, Namespace};

pub struct Input<'a> {
    pub text: &'a str,
    pub file: File,
    pub defines: Vec<Define>,
    pub overrides: &'a Overrides,
    /// Whether the last of the defines gives many values, to be listed and not used.
    pub is_sweep: bool,
    /// Tests compare the results with and without.
    pub optimizes: bool,
}

struct Checker<'a> {
    text: &'a str,
    file: &'a File,
    budget: &'a Budget,
    report: &'a mut Report,
    recorder: Option<&'a mut Recorder>,
    /// Names in text that did not parse, which may well declare them.
    skipped_names: FxHashSet<String>,
    evaluator: Evaluator,
    /// Absent if nothing is optimized.
    tables: Option<Tables>,
    globals: Namespace<Global>,
    /// The set of all values of a record or array type, made when its name is first used as one.
    types_as_sets: FxHashMap<Symbol, Option<Value>>,
    /// Whether `int` is a type here.
    allows_int: bool,
    /// The constant of a sweep, if its values can be listed without the one in the file.
    swept: Option<Symbol>,
    /// Whether that constant was left without a value, so that all which needs it is invalid too.
    lacks_swept_value: bool,
    players: Namespace<Player>,
    costs: Namespace<Declared>,
    uses_steps: bool,
    pairs: Namespace<Declared>,
    policies: Namespace<()>,
    /// That of the monitors, and then that of the policy which is being checked.
    memory: Vec<Memory>,
    arena: ArenaCode,
    /// A local's slot is its position.
    locals: Vec<Local>,
    frame_size: usize,
    /// How deep evaluation recurses at this point, and at most in this declaration.
    height: usize,
    greatest_height: usize,
}

/// The program is fit to unfold only if the report has no error.
pub fn check(
    input: Input,
    budget: &Budget,
    report: &mut Report,
    recorder: Option<&mut Recorder>,
) -> Program {
    let Input { text, file, mut defines, overrides, is_sweep, optimizes } = input;
    let swept = defines.pop_if(|_| is_sweep);
    let mut checker = Checker {
        text,
        file: &file,
        budget,
        report,
        recorder,
        skipped_names: skipped_names(text, &file),
        evaluator: Evaluator::new(Heap::default(), 0, budget),
        tables: optimizes.then(Tables::default),
        globals: Namespace::new("name"),
        types_as_sets: FxHashMap::default(),
        allows_int: false,
        swept: None,
        lacks_swept_value: false,
        players: Namespace::new("player"),
        costs: Namespace::new("cost function"),
        uses_steps: false,
        pairs: Namespace::new("pair"),
        policies: Namespace::new("policy"),
        memory: Vec::new(),
        arena: ArenaCode::default(),
        locals: Vec::new(),
        frame_size: 0,
        height: 0,
        greatest_height: 0,
    };
    checker.declarations(&defines, swept.as_ref());
    let player_names = checker.players();
    checker.arena();
    let monitors = checker.monitors();
    let stops = checker.stops();
    let costs = checker.cost_functions();
    let pairs = checker.streett_pairs();
    let policies = checker.policies();
    let (objectives, expectations) = checker.objectives(overrides, &pairs);
    let place_for_stop = checker.place_for_stop();
    let endings = checker.endings(&objectives);
    let sweep = swept.and_then(|define| checker.sweep(&define));
    checker.warn_of_unused_declarations();
    let tables = checker.tables.take().filter(|_| !checker.has_gaps());
    let Checker { evaluator: Evaluator { heap, .. }, frame_size, uses_steps, mut arena, .. } =
        checker;
    let File { symbols, plain_moves, .. } = file;
    arena.plain_moves = plain_moves;
    let mut program = Program {
        symbols,
        heap,
        frame_size,
        player_names,
        arena,
        stops,
        place_for_stop,
        endings,
        monitors,
        costs,
        uses_steps,
        pairs,
        policies,
        objectives,
        expectations,
        sweep,
    };
    if let Some(tables) = tables {
        optimize::program(&mut program, tables, budget);
    }
    program
}

fn skipped_names(text: &str, file: &File) -> FxHashSet<String> {
    let tokens = file.skipped.iter().flat_map(|span| syntax::tokens(&text[span.range()]));
    tokens
        .filter(|token| {
            matches!(token.kind, TokenKind::Word | TokenKind::Number | TokenKind::String)
        })
        .map(|token| syntax::canonical_name(token.text).into_owned())
        .collect()
}

impl<'a> Checker<'a> {
    fn spelling(&self, name: Name) -> &'a str {
        self.file.symbols.text(name.symbol)
    }

    fn error(&mut self, error: Diagnostic) {
        self.report.add(error);
    }

    /// Whether a term may be invalid for a reason that needs no further report.
    fn has_gaps(&self) -> bool {
        self.report.has_errors() || self.lacks_swept_value
    }

    /// Reports that something is absent, unless a syntax error may be the reason.
    fn missing(&mut self, error: Diagnostic) {
        if self.file.skipped.is_empty() {
            self.error(error);
        }
    }

    /// Whether to give up. An editor still wants the references after a limit or many errors.
    fn is_stopped(&mut self) -> bool {
        if let Err(limit) = self.budget.check() {
            self.report.add(limit.into());
        }
        self.report.is_closed()
            && (self.recorder.is_none() || self.budget.check() == Err(Limit::Cancelled))
    }

    fn define(&mut self, draft: impl FnOnce(&Self) -> Draft) {
        if let Some(recorder) = self.recorder.take() {
            recorder.drafts.push(draft(self));
            self.recorder = Some(recorder);
        }
    }

    #[inline]
    fn refer(&mut self, span: Span, definition: Span) {
        if let Some(recorder) = &mut self.recorder {
            recorder.uses.push((span, definition));
        }
    }

    /// The text of a span in the input file on one line, without comments.
    fn excerpt(&self, span: Span) -> String {
        let mut excerpt = String::new();
        for token in syntax::tokens(self.text.get(span.range()).unwrap_or_default()) {
            match token.kind.is_trivia() {
                true if excerpt.ends_with(' ') => {}
                true => excerpt.push(' '),
                false => excerpt.push_str(token.text),
            }
        }
        excerpt
    }
}
