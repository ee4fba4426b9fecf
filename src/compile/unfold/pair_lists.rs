//! Finds the pairs that an objective or a claim names, and the deadlines that a list gives them.

use std::ops::Range;

use super::instances::{InstanceIndex, named_instance};
use crate::compile::eval::{Evaluated, Evaluator};
use crate::compile::program::{ListedPair, Program, Use};
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::Wait;
use crate::model::{Instance, NamedPair};

/// Leads from the name of a pair to its position among all instances.
pub struct PairFinder<'a> {
    program: &'a Program,
    index: InstanceIndex,
    /// The instances of declaration `d` are `bounds[d]..bounds[d + 1]`.
    bounds: Vec<usize>,
}

/// A pair that a list names.
pub struct Member {
    pub pair: usize,
    /// The tightest that the list gives it, with the first entry that does.
    pub deadline: Option<(Wait, Span)>,
}

impl<'a> PairFinder<'a> {
    pub fn new(program: &'a Program, pairs: &[NamedPair]) -> PairFinder<'a> {
        let mut bounds = vec![0];
        for pair in &program.pairs {
            let count = Variable::tuple_size(&pair.signature.parameters).values as usize;
            bounds.push(bounds[bounds.len() - 1] + count);
        }
        let index = pairs.iter().map(|pair| pair.name.clone()).zip(0..).collect();
        PairFinder { program, index, bounds }
    }

    /// The name that `used` evaluates to, and the positions of the pairs that it stands for.
    pub fn find(
        &self,
        evaluator: &mut Evaluator,
        used: &Use,
    ) -> Evaluated<(Instance, Range<usize>)> {
        let signature = &self.program.pairs[used.declaration].signature;
        let name = named_instance(self.program, evaluator, used, signature)?;
        let positions = if used.arguments.is_empty() {
            self.bounds[used.declaration]..self.bounds[used.declaration + 1]
        } else {
            let position = self.index[&name];
            position..position + 1
        };
        evaluator.spend(8 + positions.len() as u64)?;
        Ok((name, positions))
    }

    /// Each once, in the order in which the list first names them.
    pub fn members(
        &self,
        evaluator: &mut Evaluator,
        list: &[ListedPair],
    ) -> Evaluated<Vec<Member>> {
        let mut members = Vec::new();
        let mut places = vec![None; self.index.len()];
        for entry in list {
            evaluator.steps.begin_task();
            let outcome = evaluator.each(&entry.clauses, |evaluator: &mut Evaluator| {
                let (_, positions) = self.find(evaluator, &entry.pair)?;
                let deadline = deadline_of(evaluator, entry)?;
                for pair in positions {
                    let place = *places[pair].get_or_insert_with(|| {
                        members.push(Member { pair, deadline: None });
                        members.len() - 1
                    });
                    let tightest = &mut members[place].deadline;
                    *tightest = [*tightest, deadline].into_iter().flatten().min();
                }
                Ok(true)
            });
            outcome.map_err(|fault| fault.within(entry.span))?;
        }
        Ok(members)
    }
}

/// With the span of the entry up to its clauses.
fn deadline_of(evaluator: &mut Evaluator, entry: &ListedPair) -> Evaluated<Option<(Wait, Span)>> {
    let Some((code, span)) = &entry.deadline else { return Ok(None) };
    let value = evaluator.evaluate(code).map_err(|fault| fault.within(*span))?;
    let Ok(deadline) = Wait::try_from(value) else {
        let error = Diagnostic::new(Code::NegativeDeadline, "a deadline cannot be negative");
        return Err(error.at(*span, format!("this is {value}")).into());
    };
    Ok(Some((deadline, Span { end: span.end, ..entry.span })))
}
