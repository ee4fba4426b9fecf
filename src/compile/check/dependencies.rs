//! Orders declarations so that each comes after those it mentions, without recursion.

use crate::syntax::ast::{
    Clause, Elements, Expr, ExprKind, ItemKind, Name, Selector, TypeExpr, TypeKind, TypedName,
};

/// The names in a declaration that may be those of other declarations.
#[derive(Default)]
pub struct Mentions {
    pub names: Vec<Name>,
    /// These may be built-in functions, whatever else has the name.
    pub calls: Vec<Name>,
}

impl Mentions {
    pub fn item(&mut self, item: &ItemKind) {
        match item {
            ItemKind::Const(constant) => {
                constant.declared.iter().for_each(|declared| self.type_expression(declared));
                self.expression(&constant.value);
            }
            ItemKind::Type { definition, .. } => self.type_expression(definition),
            ItemKind::Record { fields, .. } => self.typed_names(fields),
            ItemKind::Function { parameters, body, .. } => {
                self.typed_names(parameters);
                self.expression(body);
                // A parameter that hides a global has its own error, and makes no cycle.
                let mut hiding: Vec<_> = parameters.iter().map(|it| it.name.symbol).collect();
                hiding.sort_unstable();
                self.names.retain(|name| hiding.binary_search(&name.symbol).is_err());
            }
            _ => {}
        }
    }

    fn typed_names(&mut self, list: &[TypedName]) {
        list.iter().for_each(|it| self.type_expression(&it.declared));
    }

    fn type_expression(&mut self, type_expression: &TypeExpr) {
        match &type_expression.kind {
            TypeKind::Set(member) => self.type_expression(member),
            TypeKind::Array { index, element } => {
                self.type_expression(index);
                self.type_expression(element);
            }
            TypeKind::Simple(expression) => self.expression(expression),
        }
    }

    pub fn expression(&mut self, expression: &Expr) {
        let mut unvisited = vec![expression];
        while let Some(Expr { span, kind }) = unvisited.pop() {
            match kind {
                ExprKind::Name(symbol) => self.names.push(Name { symbol: *symbol, span: *span }),
                ExprKind::Record(name, _) => self.names.push(*name),
                ExprKind::Call(name, _) => self.calls.push(*name),
                _ => {}
            }
            push_children(kind, &mut unvisited);
        }
    }
}

fn push_children<'a>(kind: &'a ExprKind, out: &mut Vec<&'a Expr>) {
    match kind {
        ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Name(_) => {}
        ExprKind::Parenthesized(inner)
        | ExprKind::Not(inner)
        | ExprKind::Negate(inner)
        | ExprKind::Field(inner, _) => out.push(inner),
        ExprKind::Chain(first, links) => {
            out.extend(links.iter().map(|link| &link.operand).chain([&**first]));
        }
        ExprKind::If(branches, otherwise) => {
            out.extend(
                branches.iter().flat_map(|(test, value)| [test, value]).chain([&**otherwise]),
            );
        }
        ExprKind::Index(array, index) => out.extend([&**array, &**index]),
        ExprKind::With(whole, changes) => {
            out.push(whole);
            for (path, value) in changes {
                out.push(value);
                out.extend(path.iter().filter_map(|selector| match selector {
                    Selector::Index(index) => Some(index),
                    Selector::Field(_) => None,
                }));
            }
        }
        ExprKind::Block(bindings, result) => {
            out.extend(bindings.iter().map(|it| &it.value).chain([&**result]))
        }
        ExprKind::Record(_, fields) => out.extend(fields.iter().map(|(_, value)| value)),
        ExprKind::Set(members) => {
            for member in members {
                out.push(&member.value);
                out.extend(member.clauses.iter().map(operand));
            }
        }
        ExprKind::Call(_, elements) | ExprKind::Array(elements) => match &**elements {
            Elements::Listed(listed) => out.extend(listed),
            Elements::Comprehension(element, clauses) => {
                out.push(element);
                out.extend(clauses.iter().map(operand));
            }
        },
    }
}

fn operand(clause: &Clause) -> &Expr {
    match clause {
        Clause::For { domain: inner, .. } | Clause::If(inner) => inner,
        Clause::Let(binding) => &binding.value,
    }
}

/// A mention that leads back to a declaration which is waiting for it.
pub struct Cycle {
    pub mention: Name,
    /// The first few declarations on the cycle, from the one that is mentioned.
    pub members: Vec<usize>,
    pub length: usize,
}

/// `needs` has, for each declaration, the declarations it mentions and where.
pub fn order(needs: &[Vec<(usize, Name)>]) -> (Vec<usize>, Vec<Cycle>) {
    #[derive(Clone, Copy)]
    enum Visit {
        Unseen,
        /// At this position of the path.
        Waiting(usize),
        /// Done, or known to be on a cycle.
        Settled,
    }
    const MEMBERS_KEPT: usize = 6;
    let mut states = vec![Visit::Unseen; needs.len()];
    let mut order = Vec::new();
    let mut cycles = Vec::new();
    for root in 0..needs.len() {
        let Visit::Unseen = states[root] else { continue };
        states[root] = Visit::Waiting(0);
        let mut path = vec![(root, needs[root].iter())];
        while let Some((current, remaining)) = path.last_mut() {
            let Some(&(needed, mention)) = remaining.next() else {
                states[*current] = Visit::Settled;
                order.push(*current);
                path.pop();
                continue;
            };
            match states[needed] {
                Visit::Unseen => {
                    states[needed] = Visit::Waiting(path.len());
                    path.push((needed, needs[needed].iter()));
                }
                Visit::Waiting(position) => {
                    let members = path[position..]
                        .iter()
                        .take(MEMBERS_KEPT)
                        .map(|&(member, _)| member)
                        .collect();
                    cycles.push(Cycle { mention, members, length: path.len() - position });
                    states[needed] = Visit::Settled;
                }
                Visit::Settled => {}
            }
        }
    }
    (order, cycles)
}
