//! Builds expressions and types, and gives pest's flat expressions their structure.
//!
//! pest's own `PrattParser` nests a chain of n operators n deep, which later passes and `Drop`
//! would have to recurse through. This keeps chains flat.

use super::ast::*;
use super::builder::{Builder, Built, Parts};
use super::grammar::{ParseNode, Rule};
use crate::diagnostic::{Code, Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Conditional,
    Implies,
    Or,
    And,
    Comparison,
    Range,
    Sum,
    Product,
}

pub enum FunctionLine {
    Let(Binding),
    Result(Expr),
}

/// The body that the lines make, if the last is a result.
pub fn function_body(mut lines: Vec<FunctionLine>) -> Option<Expr> {
    let FunctionLine::Result(result) = lines.pop()? else { return None };
    let binding = |line| match line {
        FunctionLine::Let(binding) => Some(binding),
        FunctionLine::Result(_) => None,
    };
    let bindings: Vec<Binding> = lines.into_iter().map(binding).collect::<Option<_>>()?;
    let span = bindings.first().map_or(result.span, |first| first.name.span.to(result.span));
    Some(Expr { span, kind: ExprKind::Block(bindings, result.into()) })
}

pub fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::kw_implies => Operator::Implies,
        Rule::kw_or => Operator::Or,
        Rule::kw_and => Operator::And,
        Rule::equal => Operator::Equal,
        Rule::not_equal => Operator::NotEqual,
        Rule::less => Operator::Less,
        Rule::less_or_equal => Operator::LessOrEqual,
        Rule::greater => Operator::Greater,
        Rule::greater_or_equal => Operator::GreaterOrEqual,
        Rule::kw_in => Operator::In,
        Rule::not_in => Operator::NotIn,
        Rule::through => Operator::Through,
        Rule::plus => Operator::Plus,
        Rule::minus => Operator::Minus,
        Rule::times => Operator::Times,
        Rule::divide => Operator::Divide,
        Rule::remainder => Operator::Remainder,
        Rule::intersect => Operator::Intersect,
        _ => unreachable!("only an operator follows an operand"),
    }
}

fn next_precedence(parts: &Parts) -> Option<Precedence> {
    use Operator::*;
    Some(match operator(parts.peek()?) {
        Implies => Precedence::Implies,
        Or => Precedence::Or,
        And => Precedence::And,
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | In | NotIn => {
            Precedence::Comparison
        }
        Through => Precedence::Range,
        Plus | Minus => Precedence::Sum,
        Times | Divide | Remainder | Intersect => Precedence::Product,
    })
}

impl Builder<'_> {
    pub(super) fn expression(&mut self, node: ParseNode) -> Built<Expr> {
        self.tighter_than(Precedence::Conditional, &mut Parts::of(node))
    }

    /// Reads an operand and every operator that binds more tightly than `floor`.
    fn tighter_than(&mut self, floor: Precedence, parts: &mut Parts) -> Built<Expr> {
        let mut left = self.operand(parts)?;
        while let Some(level) = next_precedence(parts).filter(|&level| level > floor) {
            let mut links = Vec::new();
            while next_precedence(parts) == Some(level) {
                let node = parts.required();
                let operator = operator(node.as_rule());
                let operator_span = self.span(&node);
                links.push(Link {
                    operator,
                    operator_span,
                    operand: self.tighter_than(level, parts)?,
                });
            }
            refuse_chain(level, &links)?;
            let span = left.span.to(links[links.len() - 1].operand.span);
            left = Expr { span, kind: ExprKind::Chain(Box::new(left), links) };
        }
        Ok(left)
    }

    fn operand(&mut self, parts: &mut Parts) -> Built<Expr> {
        let node = parts.required();
        let start = self.span(&node);
        let (floor, wrap): (_, fn(_) -> _) = match node.as_rule() {
            Rule::kw_not => (Precedence::And, ExprKind::Not),
            Rule::minus => (Precedence::Product, ExprKind::Negate),
            Rule::branch => return self.nested(1, start, |this| this.conditional(node, parts)),
            _ => return self.with_postfixes(node, parts),
        };
        let inner = self.nested(1, start, |this| this.tighter_than(floor, parts))?;
        Ok(Expr { span: start.to(inner.span), kind: wrap(Box::new(inner)) })
    }

    fn conditional(&mut self, first: ParseNode, parts: &mut Parts) -> Built<Expr> {
        let start = self.span(&first);
        let mut branches = vec![self.branch(first)?];
        while let Some(next) = parts.optional(Rule::branch) {
            branches.push(self.branch(next)?);
        }
        let otherwise = self.tighter_than(Precedence::Conditional, parts)?;
        Ok(Expr { span: start.to(otherwise.span), kind: ExprKind::If(branches, otherwise.into()) })
    }

    fn branch(&mut self, node: ParseNode) -> Built<(Expr, Expr)> {
        let mut parts = Parts::after_keyword(node);
        let condition = self.expression(parts.required())?;
        parts.required();
        Ok((condition, self.expression(parts.required())?))
    }

    fn with_postfixes(&mut self, primary: ParseNode, parts: &mut Parts) -> Built<Expr> {
        let suffix = parts.optional(Rule::call).or_else(|| parts.optional(Rule::record_fields));
        let is_postfix =
            |node: &&ParseNode| matches!(node.as_rule(), Rule::field | Rule::index | Rule::update);
        let count = parts.0.as_slice().iter().take_while(is_postfix).count();
        let has_brackets = suffix.is_some()
            || matches!(
                primary.as_rule(),
                Rule::parenthesized | Rule::set_value | Rule::array_value
            );
        self.nested(count + usize::from(has_brackets), self.span(&primary), |this| {
            let base = match suffix {
                Some(suffix) => this.applied(primary, suffix)?,
                None => this.primary(primary)?,
            };
            parts.0.by_ref().take(count).try_fold(base, |base, node| this.postfix(base, node))
        })
    }

    fn primary(&mut self, node: ParseNode) -> Built<Expr> {
        let span = self.span(&node);
        let kind = match node.as_rule() {
            Rule::number => match node.as_str().parse() {
                Ok(number) if number <= i64::MIN.unsigned_abs() => ExprKind::Number(number),
                _ => return Err(Expr::number_too_large(span).into()),
            },
            Rule::name => ExprKind::Name(self.name(node).symbol),
            Rule::kw_true => ExprKind::Bool(true),
            Rule::kw_false => ExprKind::Bool(false),
            Rule::set_value => ExprKind::Set(self.members(node)?),
            Rule::array_value => ExprKind::Array(self.elements(node)?),
            _ => ExprKind::Parenthesized(self.enclosed(node)?.into()),
        };
        Ok(Expr { span, kind })
    }

    fn enclosed(&mut self, node: ParseNode) -> Built<Expr> {
        self.expression(Parts::of(node).required())
    }

    /// A call or a record value.
    fn applied(&mut self, name: ParseNode, suffix: ParseNode) -> Built<Expr> {
        let name = self.name(name);
        let span = name.span.to(self.span(&suffix));
        if suffix.as_rule() == Rule::call {
            return Ok(Expr { span, kind: ExprKind::Call(name, self.elements(suffix)?) });
        }
        Ok(Expr { span, kind: ExprKind::Record(name, self.named_values(Parts::of(suffix))?) })
    }

    /// Each is like `name = value`.
    pub(super) fn named_values(&mut self, list: Parts) -> Built<Vec<(Name, Expr)>> {
        let named = |mut parts: Parts| {
            Ok((self.name(parts.required()), self.expression(parts.required())?))
        };
        list.0.map(Parts::of).map(named).collect()
    }

    fn postfix(&mut self, base: Expr, node: ParseNode) -> Built<Expr> {
        let span = base.span.to(self.span(&node));
        let base = Box::new(base);
        let kind = match node.as_rule() {
            Rule::field => ExprKind::Field(base, self.name(Parts::of(node).required())),
            Rule::index => ExprKind::Index(base, self.enclosed(node)?.into()),
            _ => {
                let changes = Parts::after_keyword(node).0.map(|it| self.change(it));
                ExprKind::With(base, changes.collect::<Built<_>>()?)
            }
        };
        Ok(Expr { span, kind })
    }

    fn change(&mut self, node: ParseNode) -> Built<(Vec<Selector>, Expr)> {
        let mut parts = Parts::of(node);
        let mut path = Vec::new();
        loop {
            let part = parts.required();
            path.push(match part.as_rule() {
                Rule::name => Selector::Field(self.name(part)),
                Rule::field => Selector::Field(self.name(Parts::of(part).required())),
                Rule::index => Selector::Index(self.enclosed(part)?),
                _ => return Ok((path, self.expression(part)?)),
            });
        }
    }

    fn binding(&mut self, node: ParseNode) -> Built<Binding> {
        let mut parts = Parts::after_keyword(node);
        Ok(Binding { name: self.name(parts.required()), value: self.expression(parts.required())? })
    }

    pub fn function_line(&mut self, node: ParseNode) -> Built<FunctionLine> {
        let inner = Parts::of(node).required();
        match inner.as_rule() {
            Rule::let_clause => self.binding(inner).map(FunctionLine::Let),
            _ => self.expression(inner).map(FunctionLine::Result),
        }
    }

    fn members(&mut self, node: ParseNode) -> Built<Vec<Member>> {
        let mut parts = Parts::of(node);
        let mut members = Vec::new();
        while let Some(value) = parts.optional(Rule::expression) {
            let value = self.expression(value)?;
            let clauses = parts.up_to(Rule::expression);
            let span = clauses
                .0
                .as_slice()
                .last()
                .map_or(value.span, |last| value.span.to(self.tight_span(last)));
            members.push(Member { span, value, clauses: self.clauses(clauses)? });
        }
        Ok(members)
    }

    fn elements(&mut self, node: ParseNode) -> Built<Box<Elements>> {
        let mut parts = Parts::of(node);
        let mut listed = Vec::new();
        while let Some(element) = parts.optional(Rule::expression) {
            listed.push(self.expression(element)?);
        }
        Ok(Box::new(match listed.pop_if(|_| parts.peek().is_some()) {
            Some(element) => Elements::Comprehension(element, self.clauses(parts)?),
            None => Elements::Listed(listed),
        }))
    }

    /// Each `for` is a level of nesting, since it is a loop around all that follows.
    pub(super) fn clauses(&mut self, list: Parts) -> Built<Vec<Clause>> {
        let mut loops = 0;
        let clause = |node: ParseNode| {
            let rule = node.as_rule();
            let span = self.span(&node);
            if rule == Rule::let_clause {
                return self.binding(node).map(Clause::Let);
            }
            let mut parts = Parts::after_keyword(node);
            if rule == Rule::if_clause {
                return self.expression(parts.required()).map(Clause::If);
            }
            loops += 1;
            self.nested(loops, span, |_| Ok(()))?;
            let variable = self.name(parts.required());
            parts.required();
            Ok(Clause::For { variable, domain: self.expression(parts.required())? })
        };
        list.0.map(clause).collect()
    }

    pub(super) fn typed_name(&mut self, node: ParseNode) -> Built<TypedName> {
        let mut parts = Parts::of(node);
        let name = self.name(parts.required());
        Ok(TypedName { name, declared: self.type_expression(parts.required())? })
    }

    pub(super) fn type_expression(&mut self, node: ParseNode) -> Built<TypeExpr> {
        let node = Parts::of(node).required();
        let rule = node.as_rule();
        let start = self.span(&node);
        if rule == Rule::expression {
            let simple = self.expression(node)?;
            return Ok(TypeExpr { span: simple.span, kind: TypeKind::Simple(simple) });
        }
        self.nested(1, start, |this| {
            let mut parts = Parts::after_keyword(node);
            let index = parts.optional(Rule::type_expression);
            let index = index.map(|index| this.type_expression(index).map(Box::new)).transpose()?;
            parts.required();
            let element = Box::new(this.type_expression(parts.required())?);
            let span = start.to(element.span);
            let kind = match index {
                Some(index) => TypeKind::Array { index, element },
                None => TypeKind::Set(element),
            };
            Ok(TypeExpr { span, kind })
        })
    }

    pub(super) fn expression_after(
        &mut self,
        keyword: Rule,
        parts: &mut Parts,
    ) -> Built<Option<Expr>> {
        parts.after(keyword).map(|it| self.expression(it)).transpose()
    }

    pub(super) fn instance(&mut self, parts: &mut Parts) -> Built<Instance> {
        let name = self.name(parts.required());
        let Some(list) = parts.optional(Rule::arguments) else {
            return Ok(Instance { span: name.span, name, arguments: None });
        };
        let span = name.span.to(self.span(&list));
        let arguments = Parts::of(list).0.map(|it| self.expression(it)).collect::<Built<_>>()?;
        Ok(Instance { span, name, arguments: Some(arguments) })
    }
}

fn refuse_chain(level: Precedence, links: &[Link]) -> Built<()> {
    let [first, second, ..] = links else { return Ok(()) };
    if let Some(span) = ampersand(&first.operand).filter(|_| level == Precedence::Comparison) {
        let error =
            Diagnostic::new(Code::NearMiss, "expected `and`, found `&`").at(span, "write `and`");
        return Err(error
            .note("`&` is the intersection of sets, and binds more tightly than a comparison")
            .with_fix(span, " and ")
            .into());
    }
    let (message, help) = match level {
        Precedence::Comparison => ("comparisons do not chain", "write `a < b and b < c`"),
        Precedence::Range => ("ranges do not chain", "a range has two ends, as in `1..3`"),
        _ => return Ok(()),
    };
    let error = Diagnostic::new(Code::ChainedOperators, message)
        .at(second.operator_span, "a second operator")
        .see(first.operator_span, "the first");
    Err(error.help(help).into())
}

/// The first `&` outside brackets.
fn ampersand(expression: &Expr) -> Option<Span> {
    let ExprKind::Chain(first, links) = &expression.kind else { return None };
    let within = |link: &Link| {
        (link.operator == Operator::Intersect)
            .then_some(link.operator_span)
            .or_else(|| ampersand(&link.operand))
    };
    ampersand(first).or_else(|| links.iter().find_map(within))
}

impl Expr {
    pub fn number_too_large(span: Span) -> Diagnostic {
        Diagnostic::new(Code::NumberTooLarge, "this number is too large")
            .at(span, "does not fit in 64 bits")
            .note(format!("the largest integer is {}", i64::MAX))
    }
}
