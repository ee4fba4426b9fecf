//! Collects diagnostics, up to a number that a person would read.

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::syntax::MAX_ERRORS;

const MAX_WARNINGS_OF_A_KIND: usize = 20;

#[derive(Clone, Default)]
pub struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Warnings>,
    has_met_limit: bool,
}

#[derive(Clone)]
struct Warnings {
    code: Option<Code>,
    shown: Vec<Diagnostic>,
    left_out: usize,
}

impl Report {
    pub fn add(&mut self, error: Diagnostic) {
        if !self.is_closed() {
            self.has_met_limit = error.severity == Severity::Limit;
            self.errors.push(error);
        }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        let code = warning.code;
        let position = self.warnings.iter().position(|it| it.code == code).unwrap_or_else(|| {
            self.warnings.push(Warnings { code, shown: Vec::new(), left_out: 0 });
            self.warnings.len() - 1
        });
        let kind = &mut self.warnings[position];
        match kind.shown.len() < MAX_WARNINGS_OF_A_KIND {
            true => kind.shown.push(warning),
            false => kind.left_out += 1,
        }
    }

    pub fn drop_warnings(&mut self, is_dropped: impl Fn(Code) -> bool) {
        self.warnings.retain(|kind| !kind.code.is_some_and(&is_dropped));
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn is_closed(&self) -> bool {
        self.has_met_limit || self.errors.len() >= MAX_ERRORS
    }

    /// In source order. An error can make a name look unused, so warnings wait until there is none.
    pub fn finish(self) -> Vec<Diagnostic> {
        let is_cut_short = self.errors.len() >= MAX_ERRORS;
        let mut all = self.errors;
        if all.is_empty() {
            all.extend(self.warnings.into_iter().flat_map(Warnings::finish));
        }
        all.sort_by_key(|diagnostic| {
            (diagnostic.severity == Severity::Limit, diagnostic.primary_span())
        });
        if let Some(last) = all.pop_if(|_| is_cut_short) {
            all.push(last.note(format!("checking stopped after {MAX_ERRORS} errors")));
        }
        all
    }
}

impl Warnings {
    fn finish(mut self) -> Vec<Diagnostic> {
        if let Some(last) = self.shown.pop_if(|_| self.left_out > 0) {
            self.shown.push(last.note(format!("warnings like this left out: {}", self.left_out)));
        }
        self.shown
    }
}
