//! Turns pest's nodes for items and lines into the syntax tree.

use super::ast::*;
use super::builder::{Builder, Built, Parts};
use super::grammar::{ParseNode, Rule};

impl Builder<'_> {
    pub fn define(&mut self, node: ParseNode) -> Built<Define> {
        let mut parts = Parts::of(node);
        Ok(Define { name: self.name(parts.required()), value: self.expression(parts.required())? })
    }

    pub fn item(&mut self, node: ParseNode) -> Built<ItemKind> {
        let rule = node.as_rule();
        let span = self.span(&node);
        let mut parts = Parts::after_keyword(node);
        let name = self.name(parts.required());
        Ok(match rule {
            Rule::const_item => {
                let declared =
                    parts.optional(Rule::type_expression).map(|it| self.type_expression(it));
                ItemKind::Const(Constant {
                    name,
                    declared: declared.transpose()?,
                    value: self.expression(parts.required())?,
                })
            }
            Rule::type_item => {
                ItemKind::Type { name, definition: self.type_expression(parts.required())? }
            }
            Rule::enum_item => {
                ItemKind::Enum { name, variants: parts.0.map(|it| self.name(it)).collect() }
            }
            Rule::record_item => ItemKind::Record { name, fields: self.typed_names(parts)? },
            Rule::fn_item => ItemKind::Function {
                name,
                parameters: self.parameters(&mut parts)?,
                body: self.expression(parts.required())?,
            },
            Rule::players_item => ItemKind::Players([name, self.name(parts.required())]),
            Rule::objective_item => ItemKind::Objective(self.objective(name, parts)?),
            Rule::recurring_item => {
                let list = parts.0.as_slice().first().filter(|it| it.as_rule() == Rule::parameters);
                let span = span.to(list.map_or(name.span, |it| self.span(it)));
                let header = Header { span, name, parameters: self.parameters(&mut parts)? };
                ItemKind::Recurring { header, vertices: self.vertices(parts.required())? }
            }
            Rule::expect_item => {
                let policy = parts.after(Rule::kw_under).map(|it| self.name(it));
                let claim = parts.required();
                let claim_span = self.tight_span(&claim);
                ItemKind::Expect { objective: name, policy, claim: self.claim(claim)?, claim_span }
            }
            other => unreachable!("the grammar has no item {other:?}"),
        })
    }

    pub fn header(&mut self, node: ParseNode) -> Built<Header> {
        let span = self.span(&node);
        let mut parts = Parts::after_keyword(node);
        let name = self.name(parts.required());
        Ok(Header { span, name, parameters: self.parameters(&mut parts)? })
    }

    fn parameters(&mut self, parts: &mut Parts) -> Built<Vec<TypedName>> {
        parts
            .optional(Rule::parameters)
            .map_or(Ok(Vec::new()), |list| self.typed_names(Parts::of(list)))
    }

    fn typed_names(&mut self, list: Parts) -> Built<Vec<TypedName>> {
        list.0.map(|it| self.typed_name(it)).collect()
    }

    pub fn arena_line(&mut self, node: ParseNode) -> Built<ArenaLine> {
        let span = self.span(&node);
        let mut parts = Parts::of(node);
        if parts.optional(Rule::kw_start).is_some() {
            return Ok(ArenaLine::Start { span, moves: self.moves(parts)? });
        }
        if let Some(vertices) = parts.after(Rule::kw_stop) {
            return Ok(ArenaLine::Stop(self.vertices(vertices)?.into()));
        }
        Ok(ArenaLine::Family(Box::new(Family {
            span,
            owner: self.name(parts.required()),
            name: self.name(parts.required()),
            parameters: self.parameters(&mut parts)?,
            color: self.expression_after(Rule::kw_color, &mut parts)?,
            moves: self.moves(parts)?,
        })))
    }

    fn moves(&mut self, list: Parts) -> Built<Vec<Move>> {
        let single_move = |node: ParseNode| {
            let span = self.tight_span(&node);
            let mut parts = Parts::of(node);
            Ok(Move { span, target: self.instance(&mut parts)?, clauses: self.clauses(parts)? })
        };
        list.0.map(single_move).collect()
    }
}
