//! Errors of evaluation, which gather their context on the way out.
//!
//! A [`Fault`] is made where an operation fails, with the place of that operation. On its way up,
//! the innermost calls add a label each, and each loop and `let` clause the value of its variable,
//! which is still in its slot. For `sum(f(i) for i in 0..3)` with `fn f(n: int) = 6 / n`, the
//! division says "this is 6 / 0", the call adds "in the call f(0)", and the loop "with i = 0". So
//! evaluation that succeeds keeps no trace and pays nothing for these messages.
//!
//! A limit is a fault too, with the severity `Limit`, and gets no calls or values. Limits are
//! tested only now and then, so the operation that notices one is not to blame. The fault takes its
//! place from the innermost construct around it. The message for too many steps then points to the
//! longest loop that was running, since that is the one to shorten.

use super::{Heap, Value};
use crate::budget::Limit;
use crate::compile::term::{Destination, Fold};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Severity, Span};
use crate::syntax::ast::Operator;

pub type Evaluated<T> = Result<T, Box<Fault>>;

#[derive(Debug)]
pub struct Fault {
    pub diagnostic: Diagnostic,
    /// The locals involved, outermost first, each like `i = 3`.
    pub values: Vec<String>,
    /// The length of the loop that too many steps are blamed on.
    blamed: u128,
}

/// A message shows only the innermost calls and values.
const MAX_LABELS: usize = 4;
const MAX_VALUES: usize = 12;

impl From<Diagnostic> for Box<Fault> {
    #[cold]
    fn from(diagnostic: Diagnostic) -> Box<Fault> {
        Box::new(Fault { diagnostic, values: Vec::new(), blamed: 0 })
    }
}

impl From<Limit> for Box<Fault> {
    #[cold]
    fn from(limit: Limit) -> Box<Fault> {
        Diagnostic::from(limit).into()
    }
}

impl Fault {
    /// For `Term::Invalid`. In a file without other errors, that stands only for a local of unknown
    /// type, such as an element of `[]`.
    pub fn invalid() -> Box<Fault> {
        Diagnostic::new(Code::EmptyArray, "an element of an empty array is used").into()
    }

    /// Whether evaluation met [`Term::Invalid`](crate::compile::term::Term::Invalid).
    pub fn is_invalid(&self) -> bool {
        self.diagnostic.is(Code::EmptyArray)
    }

    #[cold]
    pub fn overflow(span: Span, calculation: String) -> Box<Fault> {
        let label = format!("{calculation} does not fit in 64 bits");
        Diagnostic::new(Code::Overflow, "integer overflow").at(span, label).into()
    }

    #[cold]
    pub fn arithmetic(span: Span, left: Value, operator: Operator, right: Value) -> Box<Fault> {
        let calculation = format!("{left} {} {right}", operator.text());
        if right != 0 {
            return Fault::overflow(span, calculation);
        }
        Diagnostic::new(Code::DivisionByZero, "division by zero")
            .at(span, format!("this is {calculation}"))
            .into()
    }

    #[cold]
    pub fn no_extremum(fold: Fold, span: Span, collection: &str) -> Box<Fault> {
        let which = if fold == Fold::Min { "minimum" } else { "maximum" };
        Diagnostic::new(Code::NoExtremum, format!("there is no {which} of no values"))
            .at(span, format!("the {collection} is empty"))
            .into()
    }

    #[cold]
    pub fn bad_index(span: Span, index: Value, indices: &Type) -> Box<Fault> {
        Diagnostic::new(Code::IndexOutOfRange, format!("index {index} is out of range"))
            .at(span, format!("the array's indices are {indices}"))
            .into()
    }

    #[cold]
    pub fn misfit(heap: &Heap, value: Value, destination: &Destination) -> Box<Fault> {
        let Destination { name, declared, declaration, value_span } = destination;
        let value = heap.shown(value, declared);
        Diagnostic::new(Code::Misfit, format!("{value} does not fit `{name}: {declared}`"))
            .at(*value_span, format!("this is {value}"))
            .see(*declaration, "declared here")
            .into()
    }

    #[cold]
    pub fn of_limit(limit: Limit, span: Span) -> Box<Fault> {
        Box::<Fault>::from(limit).within(span)
    }

    /// Gives a place to a fault that has none yet. Running out of time has no place.
    #[cold]
    pub fn within(mut self: Box<Fault>, span: Span) -> Box<Fault> {
        if self.diagnostic.primary_span().is_none() && !self.diagnostic.is(Code::Timeout) {
            self.diagnostic = self.diagnostic.at(span, "while evaluating this");
        }
        self
    }

    /// For a fault in the domain of a loop, or its refusal. If it has no place yet, it gets the
    /// domain, and no loop around takes the blame.
    #[cold]
    pub fn before_loop(mut self: Box<Fault>, domain: Span) -> Box<Fault> {
        if self.diagnostic.primary_span().is_none() {
            self.blamed = u128::MAX;
        }
        self.within(domain)
    }

    /// Too many steps are blamed on the longest of the loops that were running.
    #[cold]
    pub fn in_loop(mut self: Box<Fault>, variable: Span, domain: Span, length: u128) -> Box<Fault> {
        if self.diagnostic.is(Code::TooManySteps) && length > self.blamed {
            self.blamed = length;
            self.diagnostic.labels.clear();
            // A span cannot reach from one file into another.
            let span = if variable.file == domain.file { variable.to(domain) } else { domain };
            self.diagnostic = self
                .diagnostic
                .at(span, format!("they are spent in this loop over {length} values"));
        }
        self.within(domain)
    }

    #[cold]
    pub fn in_call(mut self: Box<Fault>, span: Span, call: impl FnOnce() -> String) -> Box<Fault> {
        if self.diagnostic.severity == Severity::Error && self.diagnostic.labels.len() < MAX_LABELS
        {
            self.diagnostic = self.diagnostic.see(span, format!("in the call {}", call()));
        }
        self
    }

    /// Moves the values gathered so far into a note.
    pub fn note_values(&mut self) {
        let values = std::mem::take(&mut self.values);
        if !values.is_empty() && self.diagnostic.severity == Severity::Error {
            let innermost = &values[values.len().saturating_sub(MAX_VALUES)..];
            self.diagnostic.notes.push(format!("note: with {}", innermost.join(", ")));
        }
    }

    pub fn into_diagnostic(mut self) -> Diagnostic {
        self.note_values();
        self.diagnostic
    }
}
