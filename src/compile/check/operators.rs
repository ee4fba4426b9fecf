//! Binary operators.

use super::Checker;
use super::expressions::Typed;
use super::type_expressions::may_be_member;
use crate::compile::term::{Step, Term};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Elements, Expr, ExprKind, Link, Operator};

impl Checker<'_> {
    pub(super) fn chain(&mut self, first: &Expr, links: &[Link]) -> Typed {
        use Operator::*;
        match links[0].operator {
            And | Or | Implies => self.connective(first, links),
            Plus | Minus | Times | Divide | Remainder | Intersect => self.calculation(first, links),
            Through => self.range(first, &links[0].operand),
            In | NotIn => self.membership(first, &links[0]),
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
                self.comparison(first, &links[0])
            }
        }
    }

    fn connective(&mut self, first: &Expr, links: &[Link]) -> Typed {
        let operands = [first].into_iter().chain(links.iter().map(|link| &link.operand));
        let is_premise = |position| {
            links.get(position).is_some_and(|it: &Link| it.operator == Operator::Implies)
        };
        let check = |(position, operand)| match self.expect(operand, &Type::Bool) {
            premise if is_premise(position) => Term::Not(premise.into()),
            code => code,
        };
        let operands = operands.enumerate().map(check).collect();
        let connect = if links[0].operator == Operator::And { Term::And } else { Term::Or };
        Typed::new(connect(operands), Type::Bool)
    }

    fn range(&mut self, low: &Expr, high: &Expr) -> Typed {
        let ends = [low, high].map(|end| self.expect(end, &Type::Int));
        Typed::new(Term::Range(ends.into()), Type::set_of(Type::Int))
    }

    fn calculation(&mut self, first: &Expr, links: &[Link]) -> Typed {
        let Typed { code, mut of_type } = self.infer(first, &Type::Unknown);
        let mut steps = Vec::new();
        let mut span = first.span;
        let mut is_valid = true;
        for link in links {
            let right = self.infer(
                &link.operand,
                if let Type::Set(_) = of_type { &of_type } else { &Type::Unknown },
            );
            let joined = of_type.join(&right.of_type).filter(|it| applies(link.operator, it));
            if joined.is_none() {
                self.inapplicable(link, span, &of_type, &right.of_type);
                is_valid = false;
            }
            of_type = joined.unwrap_or(Type::Unknown);
            span = span.to(link.operand.span);
            steps.push(Step { operator: link.operator, operand: right.code, span });
        }
        match of_type {
            _ if !is_valid => Typed::INVALID,
            Type::Unknown => Typed::INVALID,
            Type::Set(ref member) => Typed::new(
                Term::SetAlgebra(code.into(), steps, Type::clone(member).into()),
                of_type,
            ),
            _ => Typed::new(Term::Arithmetic(code.into(), steps), Type::Int),
        }
    }

    fn membership(&mut self, member: &Expr, link: &Link) -> Typed {
        let (left, right) = if takes_hint(member) {
            let right = self.infer(&link.operand, &Type::Unknown);
            (self.infer(member, right.of_type.member()), right)
        } else {
            let left = self.infer(member, &Type::Unknown);
            let right = self.infer(&link.operand, &Type::set_of(left.of_type.clone()));
            (left, right)
        };
        let set = Type::set_of(left.of_type.clone()).join(&right.of_type);
        let Some(set) = set.filter(|it| may_be_member(it.member())) else {
            self.inapplicable(link, member.span, &left.of_type, &right.of_type);
            return Typed::new(Term::Invalid, Type::Bool);
        };
        let test = Term::Member([left.code, right.code].into(), set.member().clone().into());
        let is_negated = link.operator == Operator::NotIn;
        Typed::new(if is_negated { Term::Not(test.into()) } else { test }, Type::Bool)
    }

    fn comparison(&mut self, first: &Expr, link: &Link) -> Typed {
        let (left, right) = if takes_hint(first) {
            let right = self.infer(&link.operand, &Type::Unknown);
            (self.infer(first, &right.of_type), right)
        } else {
            let left = self.infer(first, &Type::Unknown);
            let right = self.infer(&link.operand, &left.of_type);
            (left, right)
        };
        let sides = [left.code, right.code].into();
        let code = match left.of_type.join(&right.of_type).filter(|it| applies(link.operator, it)) {
            Some(shared) if shared.is_scalar() => Term::Compare(link.operator, sides),
            Some(shared) => Term::CompareCompound(link.operator, sides, shared.into()),
            None => {
                self.inapplicable(link, first.span, &left.of_type, &right.of_type);
                Term::Invalid
            }
        };
        Typed::new(code, Type::Bool)
    }

    fn inapplicable(&mut self, link: &Link, left_span: Span, left: &Type, right: &Type) {
        let operator = link.operator.text();
        let first = left.described();
        let second = right.described();
        let message = format!("`{operator}` does not apply to {first} and {second}");
        let error = Diagnostic::new(Code::InapplicableOperator, message)
            .at(link.operator_span, "")
            .see(left_span, first)
            .see(link.operand.span, second);
        self.error(match (link.operator, left, right) {
            (Operator::Intersect, Type::Bool, _) | (Operator::Intersect, _, Type::Bool) => {
                error.help("write `and`").with_fix(link.operator_span, " and ")
            }
            (Operator::Plus | Operator::Minus, Type::Set(_), _) if may_be_member(right) => {
                error.help(format!("put the member in braces, as in `s {operator} {{x}}`"))
            }
            (Operator::Times, Type::Set(_), Type::Set(_)) => error.help("intersection is `&`"),
            (Operator::In, Type::Set(_), Type::Set(_)) => error.help("inclusion is `<=`"),
            (Operator::In | Operator::NotIn, _, Type::Array(_)) => {
                error.help("search an array with `any(a[i] == x for i in T)`")
            }
            _ => error,
        });
    }
}

/// Whether an operator takes two operands of this type.
fn applies(operator: Operator, shared: &Type) -> bool {
    use Operator::*;
    match (operator, shared) {
        (_, Type::Unknown) | (Equal | NotEqual, _) => true,
        (Times | Divide | Remainder, _) => shared.is_integer(),
        (_, Type::Set(_)) => true,
        (Less | LessOrEqual | Greater | GreaterOrEqual, Type::Enum(_)) => true,
        _ => shared.is_integer() && operator != Intersect,
    }
}

/// Whether the expression is a listed array or a set of them, whose type depends on what it is
/// compared with.
fn takes_hint(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Array(elements) => matches!(**elements, Elements::Listed(_)),
        ExprKind::Set(members) => match &members[..] {
            // A comprehension gives its type to the other side.
            [only] if !only.clauses.is_empty() => false,
            members => members.first().is_some_and(|first| takes_hint(&first.value)),
        },
        ExprKind::Parenthesized(inner) | ExprKind::With(inner, _) => takes_hint(inner),
        ExprKind::If(branches, _) => takes_hint(&branches[0].1),
        _ => false,
    }
}
