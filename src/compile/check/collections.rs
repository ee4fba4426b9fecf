//! Sets, arrays and the clauses of comprehensions.

use super::Checker;
use super::expressions::Typed;
use crate::compile::term::{
    self, Comprehension, Domain, Fold, Loop, Members, Position, Step, Tabulation, Term, Unary,
};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Clause, Elements, Expr, ExprKind, Member, Operator};

/// Evaluating a `for` takes about as much of the stack as two operators.
const LOOP_HEIGHT: usize = 2;

impl Checker<'_> {
    /// Binds the variables of the clauses, which are visible in `scope`.
    pub(super) fn clauses(&mut self, clauses: &[Clause], scope: Span) -> Vec<term::Clause> {
        let check = |clause: &Clause| match clause {
            Clause::If(condition) => Some(term::Clause::If(self.expect(condition, &Type::Bool))),
            Clause::Let(binding) => self.let_binding(binding, scope).map(term::Clause::Let),
            Clause::For { variable, domain: written } => {
                let (domain, of_type) = self.domain(written);
                self.height += LOOP_HEIGHT;
                let variable = self.bind(*variable, of_type, scope);
                Some(term::Clause::For(Loop {
                    variable,
                    domain,
                    span: written.span,
                    indexes: Vec::new(),
                }))
            }
        };
        clauses.iter().filter_map(check).collect()
    }

    fn domain(&mut self, written: &Expr) -> (Domain, Type) {
        self.special_domain(written).unwrap_or_else(|| {
            let (code, member) = self.members(written);
            (Domain::Members(code), member)
        })
    }

    /// The domain and the type of its values, if it is more than an expression for a set.
    pub(super) fn special_domain(&mut self, written: &Expr) -> Option<(Domain, Type)> {
        if let ExprKind::Parenthesized(inner) = &written.kind {
            return self.special_domain(inner);
        }
        if let Some(named) = self.named_type(written) {
            let (low, high) = named.bounds();
            let domain = match named {
                Type::Unknown => Domain::Members(Term::Invalid),
                _ if !named.is_scalar() => Domain::Values,
                _ => Domain::Members(Term::Value(self.evaluator.heap.range(low, high))),
            };
            return Some((domain, named));
        }
        let ExprKind::Call(name, arguments) = &written.kind else { return None };
        let sets = match (self.built_in(*name)?, &**arguments) {
            ("subsets", Elements::Listed(listed)) if listed.len() == 1 => {
                let (code, member) = self.members(&listed[0]);
                return Some((Domain::Subsets(code), Type::set_of(member)));
            }
            ("arrays", Elements::Listed(listed)) if listed.len() == 1 => {
                self.infer(&listed[0], &Type::Unknown)
            }
            ("arrays", Elements::Comprehension(..)) if self.may_descend(1, written.span) => {
                self.height += 1;
                let sets = self.array(arguments, &Type::Unknown, written.span);
                self.height -= 1;
                sets
            }
            _ => return None,
        };
        Some(self.arrays(sets, written.span))
    }

    /// The arrays that take each element from the set at the same index of `sets`.
    fn arrays(&mut self, sets: Typed, span: Span) -> (Domain, Type) {
        let found = match &sets.of_type {
            // `[]` has no element to tell its type.
            Type::Array(array) if matches!(array.element, Type::Set(_)) || array.length == 0 => {
                let of_type = Type::array(array.index.clone(), array.element.member().clone());
                return (Domain::Arrays(sets.code), self.bounded(of_type, span));
            }
            Type::Array(array) => &array.element,
            other => other,
        };
        if !found.is_unknown() {
            let error = Diagnostic::new(Code::WrongType, "`arrays` takes a set for each index")
                .at(span, format!("it is given {}", found.described()));
            self.error(error.help(
                "write `arrays(S for i in T)`, where `S` has the choices for the element `i`",
            ));
        }
        (Domain::Members(Term::Invalid), Type::Unknown)
    }

    /// Demands a set, and gives the type of its members.
    pub(super) fn members(&mut self, set: &Expr) -> (Term, Type) {
        let typed = self.infer(set, &Type::Unknown);
        self.as_set(typed, set.span)
    }

    fn as_set(&mut self, Typed { code, of_type }: Typed, span: Span) -> (Term, Type) {
        let error = Diagnostic::new(
            Code::WrongType,
            format!("expected a set, found {}", of_type.described()),
        )
        .at(span, "this should be a set or a range");
        match of_type {
            Type::Set(member) => return (code, (*member).clone()),
            Type::Unknown => {}
            Type::Array(array) => {
                self.error(error.help(format!("its indices are `{}`", array.index)))
            }
            _ if of_type.is_integer() => {
                self.error(error.help("a range has two ends, as in `1..n`"))
            }
            _ => self.error(error),
        }
        (Term::Invalid, Type::Unknown)
    }

    pub(super) fn size(&mut self, collection: &Expr, span: Span) -> Term {
        let typed = self.infer(collection, &Type::Unknown);
        if let Type::Array(array) = &typed.of_type {
            return Term::Value(array.length as i64);
        }
        let (code, member) = self.as_set(typed, collection.span);
        Term::Unary(
            if member.is_scalar() { Unary::Size } else { Unary::SortedSize },
            code.into(),
            span,
        )
    }

    /// The `sum`, `min` or `max` of a set or an array.
    pub(super) fn aggregate(
        &mut self,
        name: &str,
        fold: Fold,
        collection: &Expr,
        span: Span,
    ) -> Term {
        let Typed { code, of_type } = self.infer(collection, &Type::Unknown);
        let (operator, part) = match &of_type {
            Type::Set(member) => (Unary::OfSet(fold), &**member),
            Type::Array(array) => (Unary::OfArray(fold, array.length as u32), &array.element),
            Type::Unknown => return Term::Invalid,
            _ => {
                let error = Diagnostic::new(
                    Code::MisusedBuiltIn,
                    format!("`{name}` of one value takes a set or an array"),
                )
                .at(collection.span, format!("this is {}", of_type.described()));
                self.error(
                    error.help(format!("a comprehension is written `{name}(a[i] for i in T)`")),
                );
                return Term::Invalid;
            }
        };
        if part.join(&Type::Int).is_some() {
            return Term::Unary(operator, code.into(), span);
        }
        let error = Diagnostic::new(Code::WrongType, format!("`{name}` takes integers"));
        self.error(error.at(collection.span, format!("this is {}", of_type.described())));
        Term::Invalid
    }

    pub(super) fn comprehension(
        &mut self,
        clauses: &[Clause],
        span: Span,
        element: impl FnOnce(&mut Self) -> Term,
    ) -> Comprehension {
        self.scoped(|this| {
            let clauses = this.clauses(clauses, span);
            Comprehension { element: element(this), clauses, span }
        })
    }

    /// A set is the union of its parts: each member with clauses, and each run of those without.
    pub(super) fn set(&mut self, written: &[Member], hint: &Type, span: Span) -> Typed {
        let mut member = Type::Unknown;
        let mut check = |this: &mut Self, value| this.alike(value, &mut member, hint.member());
        let runs = Vec::from_iter(
            written.chunk_by(|one, next| one.clauses.is_empty() && next.clauses.is_empty()),
        );
        let is_union = runs.len() > 1;
        self.height += usize::from(is_union);
        let parts = Vec::from_iter(runs.into_iter().map(|run| match run {
            [only] if !only.clauses.is_empty() => {
                let span = if is_union { only.span } else { span };
                Members::Gathered(
                    self.comprehension(&only.clauses, span, |this| check(this, &only.value)),
                )
            }
            _ => Members::Listed(run.iter().map(|it| check(self, &it.value)).collect()),
        }));
        self.height -= usize::from(is_union);
        let mut parts = parts.into_iter().map(|part| match part {
            Members::Listed(listed) if member.is_scalar() => self.folded(Term::Set(listed)),
            Members::Gathered(it) if member.is_scalar() => Term::Fold(Fold::Set, it.into()),
            _ => Term::SortedSet(part.into(), member.clone().into()),
        });
        let first = parts.next();
        let rest =
            Vec::from_iter(parts.map(|operand| Step { operator: Operator::Plus, operand, span }));
        let code = match first {
            None => self.folded(Term::Set(Vec::new())),
            Some(first) if is_union => Term::SetAlgebra(first.into(), rest, member.clone().into()),
            Some(only) => only,
        };
        match self.set_type(member, written.first().map_or(span, |first| first.value.span)) {
            Type::Unknown => Typed::INVALID,
            of_type => Typed::new(code, of_type),
        }
    }

    /// A set of literal members is built once, and not for each vertex.
    fn folded(&mut self, set: Term) -> Term {
        match &set {
            Term::Set(members) if members.iter().all(|member| matches!(member, Term::Value(_))) => {
                self.evaluator.evaluate(&set).map_or(set, Term::Value)
            }
            _ => set,
        }
    }

    pub(super) fn array(&mut self, elements: &Elements, hint: &Type, span: Span) -> Typed {
        let expected = if let Type::Array(array) = hint { Some(array) } else { None };
        let element_hint = expected.map_or(&Type::Unknown, |array| &array.element);
        let mut element = Type::Unknown;
        let (code, index) = match elements {
            Elements::Listed(listed) => {
                let index = match expected {
                    Some(array) if array.length == listed.len() => array.index.clone(),
                    _ => Type::Range(0, listed.len() as i64 - 1),
                };
                let parts = listed.iter().map(|part| self.alike(part, &mut element, element_hint));
                (Term::Compound(parts.collect()), index)
            }
            Elements::Comprehension(value, clauses) => self.scoped(|this| {
                let is_let = |clause: &Clause| matches!(clause, Clause::Let(_));
                let (variable, domain, rest) = match &clauses[..] {
                    [Clause::For { variable, domain }, rest @ ..] if rest.iter().all(is_let) => {
                        (variable, domain, rest)
                    }
                    _ => {
                        this.refuse_array_clauses(value, clauses, span);
                        return (Term::Invalid, Type::Unknown);
                    }
                };
                let index = this.index_type(domain);
                let variable = this.bind(*variable, index.clone(), span);
                let bindings = Vec::from_iter(rest.iter().filter_map(|clause| match clause {
                    Clause::Let(binding) => this.let_binding(binding, span),
                    Clause::For { .. } | Clause::If(_) => None,
                }));
                let code = this.alike(value, &mut element, element_hint);
                let element =
                    if bindings.is_empty() { code } else { Term::Let(bindings, code.into()) };
                (Term::Tabulate(Tabulation { variable, element }.into()), index)
            }),
        };
        if index.is_unknown() {
            return Typed::INVALID;
        }
        match self.bounded(Type::array(index, element), span) {
            Type::Unknown => Typed::INVALID,
            array => Typed::new(code, array),
        }
    }

    fn refuse_array_clauses(&mut self, element: &Expr, clauses: &[Clause], span: Span) {
        let error = Diagnostic::new(
            Code::MisusedBuiltIn,
            "an array takes one `for`, and after it only `let`",
        )
        .at(span, "it has one element for each index")
        .help("nest arrays for two indices, and choose elements with `if c then a else b`");
        self.error(error);
        self.clauses(clauses, span);
        self.discard([element]);
    }

    /// The `T` of `[e for i in T]`: a type, or a constant range.
    fn index_type(&mut self, domain: &Expr) -> Type {
        if let Some(named) = self.named_type(domain) {
            return self.scalar(named, "the indices of an array", domain.span);
        }
        let integers = Type::set_of(Type::Int);
        let Some(set) = self.constant_value(domain.span, |this| this.expect(domain, &integers))
        else {
            return Type::Unknown;
        };
        let runs: Vec<_> = self.evaluator.heap.runs(set).take(2).collect();
        match runs[..] {
            [] => Type::Range(0, -1),
            [(low, high)] => Type::Range(low, high),
            _ => {
                let error = Diagnostic::new(Code::BadType, "the indices of an array have no gaps");
                self.error(error.at(domain.span, "expected a type or a range"));
                Type::Unknown
            }
        }
    }

    pub(super) fn element(&mut self, array: &Expr, index: &Expr) -> Typed {
        let Typed { code, of_type } = self.infer(array, &Type::Unknown);
        match self.index_position(&of_type, array.span, Some(array), index) {
            Some((position, element)) => {
                Typed::new(Term::Part(code.into(), position.into()), element)
            }
            None => Typed::INVALID,
        }
    }

    /// The place that `index` selects in a value of the type `whole`, and the type there. `source`
    /// is the expression for that value, if there is one.
    pub(super) fn index_position(
        &mut self,
        whole: &Type,
        whole_span: Span,
        source: Option<&Expr>,
        index: &Expr,
    ) -> Option<(Position, Type)> {
        if let Type::Array(array) = whole {
            let span = index.span;
            let Typed { code: mut index, of_type } = self.infer(index, &array.index);
            if array.index.join(&of_type).is_none() {
                let error = Self::mismatch(&array.index, &of_type, span);
                self.error(match source {
                    Some(source) => self.offer_indices(error, source, &of_type),
                    None => error,
                });
                index = Term::Invalid;
            }
            return Some((
                Position::Index { index, array: array.clone(), span },
                array.element.clone(),
            ));
        }
        if !whole.is_unknown() {
            let message = format!("expected an array, found {}", whole.described());
            self.error(
                Diagnostic::new(Code::WrongType, message)
                    .at(whole_span, "only an array has an index"),
            );
        }
        self.discard([index]);
        None
    }
}
