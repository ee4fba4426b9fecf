//! Builds what is said about an arena: patterns, costs, pairs, policies, monitors, objectives
//! and claims.

use super::ast::*;
use super::build_expression::operator;
use super::builder::{Builder, Built, Parts};
use super::grammar::{ParseNode, Rule};

pub enum PolicyLine {
    Memory { declared: TypedName, initial: Expr },
    Rule(PolicyRule),
    Ties(Ties),
}

pub fn policy(header: Header, lines: Vec<PolicyLine>) -> Policy {
    let mut policy = Policy {
        header,
        memory: Vec::new(),
        initial: Vec::new(),
        rules: Vec::new(),
        ties: Vec::new(),
    };
    for line in lines {
        match line {
            PolicyLine::Rule(rule) => policy.rules.push(rule),
            PolicyLine::Ties(ties) => policy.ties.push(ties),
            PolicyLine::Memory { declared, initial } => {
                policy.memory.push(declared);
                policy.initial.push(initial);
            }
        }
    }
    policy
}

impl Builder<'_> {
    fn pattern(&mut self, node: ParseNode) -> Built<Pattern> {
        let span = self.tight_span(&node);
        let mut parts = Parts::of(node);
        let is_named = |node: &ParseNode| node.as_rule() != Rule::wildcard;
        let family = parts.0.next().filter(is_named).map(|it| self.name(it));
        let mut argument =
            |node| Some(node).filter(is_named).map(|it| self.expression(it)).transpose();
        let arguments = parts.0.next().map(|list| Parts::of(list).0.map(&mut argument).collect());
        Ok(Pattern { span, family, arguments: Option::transpose(arguments)? })
    }

    pub(super) fn vertices(&mut self, node: ParseNode) -> Built<Vertices> {
        let span = self.tight_span(&node);
        let mut parts = Parts::of(node);
        parts.optional(Rule::kw_none);
        let included = self.alternatives(&mut parts)?;
        parts.optional(Rule::kw_except);
        Ok(Vertices { span, included, excluded: self.alternatives(&mut parts)? })
    }

    fn alternatives(&mut self, list: &mut Parts) -> Built<Vec<Alternative>> {
        let alternative = |node: ParseNode| {
            let span = self.tight_span(&node);
            let mut parts = Parts::of(node);
            let pattern = self.pattern(parts.required())?;
            let guard = self.expression_after(Rule::kw_if, &mut parts)?;
            Ok(Alternative::General(Box::new(GuardedPattern { span, pattern, guard })))
        };
        std::iter::from_fn(|| list.optional(Rule::alternative)).map(alternative).collect()
    }

    pub fn cost_line(&mut self, node: ParseNode) -> Built<CostLine> {
        let span = self.span(&node);
        let mut parts = Parts::of(node);
        Ok(CostLine::General(Box::new(CostRule {
            span,
            edge: self.edge_pattern(parts.required())?,
            cost: self.expression(parts.required())?,
        })))
    }

    pub fn pair_line(&mut self, node: ParseNode) -> Built<PairLine> {
        let rule = node.as_rule();
        let span = self.span(&node);
        let content = Parts::after_keyword(node).required();
        let kind = match rule {
            Rule::request_line => PairLineKind::Request(self.vertices(content)?),
            Rule::response_line => PairLineKind::Response(self.vertices(content)?),
            _ => PairLineKind::Cost(self.instance(&mut Parts::of(content))?),
        };
        Ok(PairLine { span, kind })
    }

    pub(super) fn claim(&mut self, node: ParseNode) -> Built<Claim> {
        let mut parts = Parts::of(node);
        if parts.optional(Rule::kw_bound).is_some() {
            let of = parts.after(Rule::kw_of).map(|pair| self.instance(&mut Parts::of(pair)));
            return Ok(Claim::Bound(BoundClaim {
                of: of.transpose()?,
                comparison: operator(parts.required().as_rule()),
                value: self.expression(parts.required())?,
                clauses: self.clauses(parts)?,
            }));
        }
        let player = self.name(parts.required());
        parts.required();
        let from = parts.after(Rule::kw_from).map(|it| self.vertices(it)).transpose()?;
        Ok(Claim::Wins { player, from })
    }

    fn edge_pattern(&mut self, node: ParseNode) -> Built<EdgePattern> {
        let mut parts = Parts::of(node);
        Ok(EdgePattern {
            from: self.pattern(parts.required())?,
            to: self.pattern(parts.required())?,
            guard: self.expression_after(Rule::kw_if, &mut parts)?,
        })
    }

    pub fn policy_line(&mut self, node: ParseNode) -> Built<PolicyLine> {
        let span = self.span(&node);
        let mut parts = Parts::of(node);
        if let Some(declared) = parts.after(Rule::kw_memory) {
            let declared = self.typed_name(declared)?;
            return Ok(PolicyLine::Memory {
                declared,
                initial: self.expression(parts.required())?,
            });
        }
        if let Some(player) = parts.after(Rule::kw_ties) {
            return Ok(PolicyLine::Ties(Ties { span, player: self.name(player) }));
        }
        let edge = self.edge_pattern(parts.required())?;
        Ok(PolicyLine::Rule(PolicyRule { span, edge, assignments: self.named_values(parts)? }))
    }

    pub(super) fn objective(&mut self, name: Name, mut parts: Parts) -> Built<Objective> {
        Ok(Objective {
            name,
            goal: self.goal(&mut parts)?,
            using: self.using(&mut parts)?,
            assumed: self.entries_in(Rule::assuming, &mut parts)?,
            avoided: self.vertices_in(Rule::avoid, &mut parts)?,
        })
    }

    fn goal(&mut self, parts: &mut Parts) -> Built<Goal> {
        let Some(condition) = parts.optional(Rule::condition) else {
            return Ok(self.vertices_in(Rule::reach, parts)?.map_or(Goal::Safety, Goal::Reach));
        };
        let span = self.span(&condition);
        let words = Vec::from_iter(condition.into_inner().map(|word| word.as_str())).join("-");
        Ok(Goal::Condition { words, span, pairs: self.entries_in(Rule::listed_pairs, parts)? })
    }

    fn using(&mut self, parts: &mut Parts) -> Built<Option<Instance>> {
        let cost = parts.optional(Rule::using).map(|node| Parts::after_keyword(node).required());
        cost.map(|node| self.instance(&mut Parts::of(node))).transpose()
    }

    /// Those after the keyword of this part of an objective, if it comes next.
    fn entries_in(&mut self, part: Rule, parts: &mut Parts) -> Built<Vec<PairEntry>> {
        let listed = parts.optional(part).into_iter().flat_map(|it| Parts::after_keyword(it).0);
        listed.map(|node| self.pair_entry(node)).collect()
    }

    fn pair_entry(&mut self, node: ParseNode) -> Built<PairEntry> {
        let span = self.tight_span(&node);
        let mut parts = Parts::of(node);
        Ok(PairEntry {
            span,
            pair: self.instance(&mut Parts::of(parts.required()))?,
            deadline: parts.optional(Rule::deadline).map(|it| self.deadline(it)).transpose()?,
            clauses: self.clauses(parts)?,
        })
    }

    fn deadline(&mut self, node: ParseNode) -> Built<Deadline> {
        let span = self.tight_span(&node);
        Ok(Deadline { span, value: self.expression(Parts::after_keyword(node).required())? })
    }

    fn vertices_in(&mut self, part: Rule, parts: &mut Parts) -> Built<Option<Vertices>> {
        parts
            .optional(part)
            .map(|node| self.vertices(Parts::after_keyword(node).required()))
            .transpose()
    }
}
