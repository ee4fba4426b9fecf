//! Matches patterns against vertices.

use super::candidates::{Candidates, Finder};
use super::origin::Origin;
use crate::compile::eval::{Evaluated, Evaluator, Fault, Unpacker};
use crate::compile::program::{Argument, EdgePattern, GeneralRule, Pattern};
use crate::compile::term::{Term, Variable};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Vertex;

pub struct Matcher<'a> {
    pub origin: Origin<'a>,
    pub evaluator: Evaluator,
    finder: Finder,
}

impl<'a> Matcher<'a> {
    pub fn new(origin: Origin<'a>, evaluator: Evaluator) -> Matcher<'a> {
        Matcher { origin, evaluator, finder: Finder::default() }
    }

    pub fn candidates(&mut self, pattern: &Pattern) -> Candidates<'a> {
        self.finder.candidates(pattern, self.origin, &mut self.evaluator)
    }

    #[inline]
    pub fn is_in_family(&self, pattern: &Pattern, vertex: Vertex) -> bool {
        pattern.family.is_none_or(|family| family == self.origin.vertices.family(vertex))
    }

    /// Binds the pattern's names, given that the vertex is in its family.
    #[inline]
    fn arguments_match(&mut self, pattern: &Pattern, vertex: Vertex) -> Evaluated<bool> {
        let Some(family) = pattern.family.filter(|_| !pattern.arguments.is_empty()) else {
            return Ok(true);
        };
        let Origin { program, vertices } = self.origin;
        let packed = vertices.arguments(&program.arena, vertex);
        let evaluator = &mut self.evaluator;
        let mut unpacker = Unpacker::new(packed);
        evaluator.steps.take(4 * packed.len() as u64);
        for (position, (argument, parameter)) in
            pattern.arguments.iter().zip(program.arena.parameters(family)).enumerate()
        {
            let declared = &parameter.of_type;
            match argument {
                Argument::Any => unpacker.skip(declared),
                Argument::Bind(variable) => {
                    let value = unpacker.unpack(&mut evaluator.heap, declared);
                    evaluator.set(variable.slot, value);
                }
                Argument::Equal { code, .. } => {
                    let value = unpacker.unpack(&mut evaluator.heap, declared);
                    let wanted = evaluator.evaluate(code);
                    let bound_so_far = bound(&pattern.arguments[..position]);
                    let wanted =
                        wanted.map_err(|fault| evaluator.with_values(fault, bound_so_far))?;
                    if !evaluator.equal(value, wanted, declared)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Whether a candidate matches the pattern and passes the guard.
    #[inline]
    pub fn selects(
        &mut self,
        pattern: &Pattern,
        guard: Option<&Term>,
        vertex: Vertex,
    ) -> Evaluated<bool> {
        self.as_task(|this| {
            let is_selected = this.arguments_match(pattern, vertex)?;
            match guard.filter(|_| is_selected) {
                Some(guard) => {
                    this.evaluator.holds(guard).map_err(|fault| this.with_bound(fault, &[pattern]))
                }
                None => Ok(is_selected),
            }
        })
    }

    /// The cost that the rule gives the edge, if it matches.
    #[inline]
    pub fn cost_by(
        &mut self,
        rule: &GeneralRule,
        from: Vertex,
        to: Vertex,
    ) -> Evaluated<Option<u64>> {
        self.on_edge(&rule.edge, from, to, |evaluator| {
            let cost = evaluator.evaluate(&rule.cost)?;
            u64::try_from(cost).map_err(|_| {
                let error =
                    Diagnostic::new(Code::NegativeCost, format!("the cost {cost} is negative"));
                error.at(rule.cost_span, "a cost is a natural number").into()
            })
        })
    }

    /// If the edge matches, runs `effect` with the names that the patterns bind.
    #[inline]
    pub fn on_edge<T>(
        &mut self,
        edge: &EdgePattern,
        from: Vertex,
        to: Vertex,
        effect: impl FnOnce(&mut Evaluator) -> Evaluated<T>,
    ) -> Evaluated<Option<T>> {
        if !self.is_in_family(&edge.to, to) || !self.is_in_family(&edge.from, from) {
            return Ok(None);
        }
        self.as_task(|this| {
            let is_match = this.arguments_match(&edge.from, from)?
                && this
                    .arguments_match(&edge.to, to)
                    .map_err(|fault| this.with_bound(fault, &[&edge.from]))?;
            if !is_match {
                return Ok(None);
            }
            let passes = edge.guard.as_ref().map_or(Ok(true), |guard| this.evaluator.holds(guard));
            let outcome =
                passes.and_then(|passes| passes.then(|| effect(&mut this.evaluator)).transpose());
            outcome.map_err(|fault| this.with_bound(fault, &[&edge.from, &edge.to]))
        })
    }

    #[inline]
    fn as_task<T>(&mut self, task: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.evaluator.steps.begin_task();
        let mark = self.evaluator.heap.mark();
        let result = task(self)?;
        self.evaluator.heap.release(mark);
        self.evaluator.spend(1).map(|()| result)
    }

    #[cold]
    fn with_bound(&self, fault: Box<Fault>, patterns: &[&Pattern]) -> Box<Fault> {
        self.evaluator.with_values(fault, patterns.iter().flat_map(|it| bound(&it.arguments)))
    }
}

fn bound(arguments: &[Argument]) -> impl Iterator<Item = &Variable> {
    arguments.iter().filter_map(|argument| match argument {
        Argument::Bind(variable) => Some(variable),
        _ => None,
    })
}
