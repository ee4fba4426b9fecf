//! Matches patterns against the vertices of a finished arena.

use super::candidates::{Candidates, Finder};
use super::matching::{self, Test};
use super::origin::Origin;
use crate::compile::eval::{Evaluated, Evaluator};
use crate::compile::program::{GeneralRule, Pattern};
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

    /// Whether a candidate passes the test.
    #[inline]
    pub fn selects(&mut self, test: Test, vertex: Vertex) -> Evaluated<bool> {
        let code = &self.origin.program.arena;
        matching::selects(&mut self.evaluator, code, test, self.origin.packed(vertex))
    }

    /// The cost that the rule gives the edge, if it matches.
    #[inline]
    pub fn cost_by(
        &mut self,
        rule: &GeneralRule,
        from: Vertex,
        to: Vertex,
    ) -> Evaluated<Option<u64>> {
        let origin = self.origin;
        if !rule.edge.to.admits(origin.family(to)) || !rule.edge.from.admits(origin.family(from)) {
            return Ok(None);
        }
        let ends = [origin.packed(from), origin.packed(to)];
        let amount = |evaluator: &mut Evaluator| {
            let cost = evaluator.evaluate(&rule.cost)?;
            u64::try_from(cost).map_err(|_| {
                let error =
                    Diagnostic::new(Code::NegativeCost, format!("the cost {cost} is negative"));
                error.at(rule.cost_span, "a cost is a natural number").into()
            })
        };
        matching::on_edge(&mut self.evaluator, &origin.program.arena, &rule.edge, ends, amount)
    }
}
