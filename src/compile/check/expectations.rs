//! Expectations.

use super::Checker;
use super::costs_and_pairs::Block;
use super::objectives::{condition_of, words};
use super::scope::Namespace;
use crate::compile::program::{BoundCode, ClaimCode, ExpectationCode};
use crate::compile::term::Term;
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Condition, Demand, Family};
use crate::model::Comparison;
use crate::syntax::ast::{BoundClaim, Claim, Goal, ItemKind, Name, Objective, Operator};

impl Checker<'_> {
    /// Those that are dropped are checked, but not evaluated.
    pub(super) fn expectations(
        &mut self,
        objectives: &Namespace<&Objective>,
        are_dropped: bool,
    ) -> Vec<ExpectationCode> {
        let policies = std::mem::replace(&mut self.policies, Namespace::new("policy"));
        let expectations = self.file.items.iter().filter_map(|item| {
            let &ItemKind::Expect { objective, policy, ref claim, claim_span } = &item.kind else {
                return None;
            };
            let objective = self.resolve(objective, objectives);
            let policy = policy.and_then(|it| self.resolve(it, &policies));
            if let (true, Claim::Bound(claim)) = (are_dropped, claim) {
                self.scoped(|this| this.bound_claim(claim, claim_span));
                return None;
            }
            let claim =
                self.claim(claim, claim_span, objective.map(|it| objectives.entries[it].meaning))?;
            Some(ExpectationCode {
                span: item.span,
                claim_span,
                objective: objective?,
                policy,
                claim,
            })
        });
        expectations.filter(|_| !are_dropped).collect()
    }

    fn resolve<T>(&mut self, name: Name, names: &Namespace<T>) -> Option<usize> {
        let position = names.position(name.symbol);
        if let Some(position) = position {
            self.refer(name.span, names.entries[position].name.span);
        } else if let Some(error) = self.unknown(names.noun, name, self.spellings(names.symbols()))
        {
            self.error(error);
        }
        position
    }

    fn claim(&mut self, claim: &Claim, span: Span, about: Option<&Objective>) -> Option<ClaimCode> {
        let claim = match claim {
            Claim::Wins { player, from } => {
                let player = self.player(*player);
                return Some(ClaimCode::Wins {
                    player,
                    from: from.as_ref().map(|it| self.selection(it)),
                });
            }
            Claim::Bound(claim) => claim,
        };
        let of_pair =
            claim.of.as_ref().zip(about).and_then(|(pair, about)| lack_of_pairs(about, pair.span));
        if let Some(error) = of_pair.or_else(|| lack_of_bound(about?, span)) {
            self.error(error);
        }
        let mut code = self.scoped(|this| this.bound_claim(claim, span));
        if code.clauses.is_empty() {
            code.value = Term::Value(self.evaluate(&code.value, claim.value.span)?);
        }
        Some(ClaimCode::Bound(code))
    }

    fn bound_claim(&mut self, claim: &BoundClaim, span: Span) -> BoundCode {
        let clauses = self.clauses(&claim.clauses, span);
        let of = claim.of.as_ref().and_then(|pair| self.use_block(Block::Pair, pair));
        let comparison = match claim.comparison {
            Operator::Equal => Comparison::Equal,
            Operator::NotEqual => Comparison::NotEqual,
            Operator::Less => Comparison::Less,
            Operator::LessOrEqual => Comparison::LessOrEqual,
            Operator::Greater => Comparison::Greater,
            _ => Comparison::GreaterOrEqual,
        };
        BoundCode { of, comparison, value: self.expect(&claim.value, &Type::Int), clauses }
    }
}

/// For a claim about the bound of `pair`.
fn lack_of_pairs(objective: &Objective, pair: Span) -> Option<Diagnostic> {
    if let Goal::Condition { words, .. } = &objective.goal
        && condition_of(words).family == Family::Streett
    {
        return None;
    }
    let error =
        Diagnostic::new(Code::ClaimWithoutBound, "only a Streett goal has the bound of a pair")
            .at(pair, "the objective covers no pairs");
    Some(error.see(objective.name.span, "declared here"))
}

fn lack_of_bound(objective: &Objective, claim: Span) -> Option<Diagnostic> {
    let error = |subject: &str, label| {
        Diagnostic::new(Code::ClaimWithoutBound, format!("{subject} has no bound")).at(claim, label)
    };
    match &objective.goal {
        Goal::Safety => Some(
            error("an `avoid` objective", "nothing is waited for")
                .help("claim who wins, as in `player0 wins`"),
        ),
        Goal::Reach(_) if objective.using.is_some() => None,
        Goal::Reach(_) => Some(
            error("`reach` without a cost function", "the goal may take any time")
                .help("add `using steps` after the vertices to reach, or another cost function"),
        ),
        Goal::Condition { words: written, .. } => {
            let condition = Some(condition_of(written)).filter(|it| !it.demand.measures_waits())?;
            let with = |demand| words(Condition { demand, ..condition });
            let other =
                if condition.demand.is_strict() { Demand::StrictCost } else { Demand::Finitary };
            let subject = format!("a `{}` objective", words(condition));
            Some(error(&subject, "the condition lets requests wait for any time").help(format!(
                "`{}` and `{}` have one",
                with(other),
                with(Demand::Bounded)
            )))
        }
    }
}
