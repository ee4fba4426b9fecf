//! Walks through a term from its leaves up, finds the [`Facts`] of each node, and rewrites it.
//!
//! Once the operands of a node are done, its facts follow from theirs. Then a cheap node that reads
//! no local is replaced by its value, and any other that is not a leaf is offered a memo. Each
//! `for` is offered indexes. With `n: 0..9`, in `f(n) * (2 + 3)` the sum becomes `5`. The call
//! reads only `n`, so if `f` is costly it gets a memo of 10 rows, and so does the product.
//!
//! On the way, the type of each local is narrowed to the bounds of what it is bound to. After
//! `let k = n + 1`, which the checker knows only as an integer, a key has 10 rows for `k`, and
//! `ARRAY[k]` may be known not to fail.
//!
//! Folding keeps values and errors, since it runs the evaluator itself and leaves a node that fails
//! as it is: `if n > 9 then 1 / 0 else n` still has no error. Memos and indexes are right if the
//! facts are, so each case of [`Optimizer::operation`] must count all its operands, and say that it
//! may fail unless the bounds rule that out. Debug builds check the bounds of what is folded, and
//! the tables (see `eval/rechecks`).
//!
//! Each node is visited once, and a call uses the [`Summary`] that its function got before. So the
//! walk is about linear in the size of the term.

use super::facts::{Bounds, Facts, Read, UNBOUNDED, bounds_of, calculate, magnitude, union};
use super::indexes::{self, ClauseFacts, Role};
use super::keys::{Locals, part_type};
use super::tables::Tables;
use crate::compile::eval::Evaluator;
use crate::compile::term::{
    Binding, Change, Clause, Comprehension, Domain, Fold, Function, Loop, Members, Position, Shape,
    Step, Summary, Tabulation, Term, Unary, Variable,
};
use crate::compile::tuning::{LONGEST_ARRAY_BOUNDED, MOST_STEPS_FOLDED};
use crate::compile::types::Type;

pub struct Optimizer<'a> {
    /// Its heap holds the constants.
    evaluator: &'a mut Evaluator,
    tables: &'a mut Tables,
    locals: Locals,
}

/// What is known of a list of clauses as a whole.
pub struct Clauses {
    facts: Facts,
    /// The most ways through them.
    rounds: u64,
    /// The first slot that they bind, or `usize::MAX` if they bind none.
    pub first_slot: usize,
}

impl<'a> Optimizer<'a> {
    /// The evaluator's frame has room for the locals of the terms to come.
    pub fn new(evaluator: &'a mut Evaluator, tables: &'a mut Tables) -> Optimizer<'a> {
        Optimizer { evaluator, tables, locals: Locals::default() }
    }

    pub fn function(&mut self, parameters: &[Variable], body: &mut Term) -> Summary {
        self.bind_all(parameters);
        self.term(body).summary
    }

    /// Brings the variables into scope for the terms to come.
    pub(super) fn bind_all(&mut self, variables: &[Variable]) {
        for variable in variables {
            self.locals.bind(variable.slot, variable.of_type.clone());
        }
    }

    pub(super) fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t mut Term>) {
        terms.into_iter().for_each(|term| drop(self.term(term)));
    }

    /// Rewrites the term and all within it. A memo does not lower its cost, which is that of a
    /// miss.
    pub(super) fn term(&mut self, term: &mut Term) -> Facts {
        let facts = self.operation(term);
        if matches!(term, Term::Value(_) | Term::Local(_) | Term::LocalField(..)) {
            return facts;
        }
        self.fold_constant(term, &facts).unwrap_or_else(|| {
            self.tables.memoize(term, &facts, &self.locals);
            facts
        })
    }

    /// Replaces a cheap term that reads nothing by its value, unless it has an error.
    fn fold_constant(&mut self, term: &mut Term, facts: &Facts) -> Option<Facts> {
        if !facts.reads.list()?.is_empty() || facts.summary.cost > MOST_STEPS_FOLDED {
            return None;
        }
        let value = self.evaluator.attempt(term)?;
        *term = Term::Value(value);
        let folded = Facts::of_constant(value, &facts.of_type);
        debug_assert!(!facts.of_type.is_integer() || folded.lies_in(facts.summary.bounds));
        Some(folded)
    }

    /// Rewrites the operands of the term, and gives its facts.
    fn operation(&mut self, term: &mut Term) -> Facts {
        match term {
            // No memo is met here, since only this walk makes them and it visits no node twice.
            Term::Invalid | Term::Memo(_) => Facts::of(&Type::Unknown).failing_if(true),
            Term::Value(value) => Facts::of_constant(*value, &Type::Unknown),
            Term::Local(slot) => self.local(Read { slot: *slot, part: None }),
            Term::LocalField(slot, position) => {
                self.local(Read { slot: *slot, part: Some(*position) })
            }
            Term::Not(inner) => self.applied(&Type::Bool, [&mut **inner]),
            Term::And(operands) | Term::Or(operands) => self.applied(&Type::Bool, operands),
            Term::Compare(_, sides) => self.applied(&Type::Bool, &mut **sides),
            Term::CompareCompound(_, sides, of_type) | Term::Member(sides, of_type) => {
                let mut facts = self.applied(&Type::Bool, &mut **sides);
                // A step for each part of either side.
                facts.summary.cost = facts.summary.cost.saturating_add(2 * of_type.size().parts);
                facts
            }
            Term::If(branches, otherwise) => self.conditional(branches, otherwise),
            Term::Unary(operator, inner, _) => self.unary(*operator, inner),
            Term::Arithmetic(first, steps) => self.arithmetic(first, steps),
            Term::SetAlgebra(first, steps, member) => {
                let operands = steps.iter_mut().map(|step| &mut step.operand);
                self.applied(
                    &Type::set_of(Type::clone(member)),
                    [&mut **first].into_iter().chain(operands),
                )
            }
            Term::Range(ends) => {
                let [low, high] = ends.each_mut().map(|end| self.term(end));
                let bounds = (low.summary.bounds.0, high.summary.bounds.1);
                Facts::of(&Type::set_of(Type::Range(bounds.0, bounds.1))).after(&low).after(&high)
            }
            Term::Set(members) => self.applied(&Type::set_of(Type::Int), members),
            Term::SortedSet(members, _) => match &mut **members {
                Members::Listed(listed) => self.applied(&Type::Unknown, listed),
                Members::Gathered(comprehension) => {
                    self.comprehension(&Type::Unknown, comprehension)
                }
                // It may be refused as too large.
                Members::All => Facts::of(&Type::Unknown).failing_if(true),
            },
            Term::Compound(parts) => self.applied(&Type::Unknown, parts),
            Term::Tabulate(tabulation) => self.tabulation(tabulation),
            Term::Part(..) => self.part(term),
            Term::With(whole, changes) => self.changed_copy(whole, changes),
            Term::Let(bindings, result) => self.block(bindings, result),
            Term::Fold(Fold::All | Fold::Any, over) => self.comprehension(&Type::Bool, over),
            Term::Fold(Fold::Set, over) => self.comprehension(&Type::set_of(Type::Int), over),
            // A sum may overflow, and there may be no value to be the least or the greatest.
            Term::Fold(Fold::Sum | Fold::Min | Fold::Max, over) => {
                self.comprehension(&Type::Int, over).failing_if(true)
            }
            Term::Least(operands) | Term::Greatest(operands) => {
                let operands = Vec::from_iter(operands.iter_mut().map(|it| self.term(it)));
                let bounds = operands.iter().map(|it| it.summary.bounds).reduce(union);
                operands.iter().fold(Facts::of(&Type::Int), Facts::after).between(bounds)
            }
            Term::Call(function, arguments, _) => self.call(function, arguments),
            Term::Fit(inner, destination) => {
                let inner = self.term(inner);
                let declared = &destination.declared;
                let fits = declared.is_integer() && inner.lies_in(declared.bounds());
                Facts::of(declared).after(&inner).failing_if(!fits)
            }
        }
    }

    /// An operation that cannot fail itself.
    fn applied<'t>(
        &mut self,
        result: &Type,
        operands: impl IntoIterator<Item = &'t mut Term>,
    ) -> Facts {
        operands
            .into_iter()
            .fold(Facts::of(result), |facts, operand| facts.after(&self.term(operand)))
    }

    fn local(&self, read: Read) -> Facts {
        let mut facts = Facts::of(self.locals.type_of(read));
        facts.reads.add(read);
        facts
    }

    fn conditional(&mut self, branches: &mut [(Term, Term)], otherwise: &mut Term) -> Facts {
        let mut facts = self.term(otherwise);
        // Branches may differ in how narrow their types are, so the type is dropped. The shape is
        // kept if they all agree on it.
        facts.of_type = Type::Unknown;
        for (condition, value) in branches {
            let condition = self.term(condition);
            let value = self.term(value);
            facts.shape = facts.shape.filter(|&shape| value.shape == Some(shape));
            facts.summary.bounds = union(facts.summary.bounds, value.summary.bounds);
            facts = facts.after(&condition).after(&value);
        }
        facts
    }

    fn unary(&mut self, operator: Unary, inner: &mut Term) -> Facts {
        let inner = self.term(inner);
        let bounds = match operator {
            Unary::Negate => magnitude(inner.summary.bounds).map(|most| (-most, most)),
            Unary::Absolute => magnitude(inner.summary.bounds).map(|most| (0, most)),
            Unary::Size => {
                let (low, high) = bounds_of(inner.of_type.member());
                high.checked_sub(low).and_then(|span| span.checked_add(1)).map(|most| (0, most))
            }
            // The limit on the heap allows far fewer members.
            Unary::SortedSize => Some((0, i32::MAX.into())),
            Unary::OfArray(Fold::Min | Fold::Max, 1..) => {
                Some(bounds_of(part_type(&inner.of_type, 0)))
            }
            // A sum may overflow, and there may be no value to be the least or the greatest.
            Unary::OfArray(..) | Unary::OfSet(_) => None,
        };
        let mut facts = Facts::of(&Type::Int).after(&inner).between(bounds);
        if let Unary::OfArray(_, length) = operator {
            facts.summary.cost = facts.summary.cost.saturating_add(length.into());
        }
        facts
    }

    fn arithmetic(&mut self, first: &mut Term, steps: &mut [Step]) -> Facts {
        let first = self.term(first);
        let facts = Facts::of(&Type::Int).after(&first).between(Some(first.summary.bounds));
        steps.iter_mut().fold(facts, |left, step| {
            let right = self.term(&mut step.operand);
            let bounds = calculate(left.summary.bounds, step.operator, right.summary.bounds);
            left.after(&right).between(bounds)
        })
    }

    /// What it takes to find a position, which may be out of range.
    fn position(&mut self, position: &mut Position) -> Facts {
        let Position::Index { index, array, .. } = position else {
            return Facts::of(&Type::Unknown);
        };
        let index = self.term(index);
        let is_sound = index.lies_in(array.index.bounds());
        index.failing_if(!is_sound)
    }

    /// A field or an element. `local[constant]` becomes a [`Term::LocalField`], so that it reads
    /// that element alone, and a key need not have the others.
    fn part(&mut self, term: &mut Term) -> Facts {
        let Term::Part(whole, position) = term else { return self.operation(term) };
        let outer = self.term(whole);
        let finding = self.position(position);
        let mut facts = match (&**whole, &**position) {
            (_, Position::Field(at)) => Facts::of(part_type(&outer.of_type, *at)),
            (&Term::Local(slot), Position::Index { index: Term::Value(index), array, .. })
                if !finding.summary.may_fail =>
            {
                *term = Term::LocalField(slot, index.abs_diff(array.first_index) as usize);
                return self.operation(term);
            }
            (&Term::Value(constant), Position::Index { array, .. })
                if array.element.is_integer() =>
            {
                Facts::of(&Type::Int).between(Some(self.elements_between(constant, array.length)))
            }
            (_, Position::Index { array, .. }) => Facts::of(&array.element),
        };
        // A record or an array has this shape only if it is a constant, and then so are its parts.
        if outer.shape == Some(Shape::Word) {
            facts.shape = outer.shape;
        }
        facts.after(&outer).after(&finding)
    }

    /// The bounds of the elements of a constant array.
    fn elements_between(&self, array: i64, length: usize) -> Bounds {
        let elements = (0..length)
            .take_while(|_| length <= LONGEST_ARRAY_BOUNDED)
            .map(|at| self.evaluator.heap.part(array, at));
        elements.map(|it| (it, it)).reduce(union).unwrap_or(UNBOUNDED)
    }

    fn changed_copy(&mut self, whole: &mut Term, changes: &mut [Change]) -> Facts {
        let whole = self.term(whole);
        // A new field is checked against its declared type, so a record keeps its type. A new
        // element is not, so the array may get a wider one, which later terms have from the
        // checker.
        let of_type =
            if let Type::Record(_) = whole.of_type { &whole.of_type } else { &Type::Unknown };
        let mut facts = Facts::of(of_type).after(&whole);
        for Change { path, value } in changes {
            for (position, length) in path {
                // The evaluator counts a step for four words that it copies.
                facts.repeat(&self.position(position), 1 + *length as u64 / 4);
            }
            facts.repeat(&self.term(value), 1);
        }
        facts
    }

    fn tabulation(&mut self, Tabulation { variable, element }: &mut Tabulation) -> Facts {
        self.locals.bind(variable.slot, variable.of_type.clone());
        let mut facts = Facts::of(&Type::Unknown);
        facts.repeat(&self.term(element), variable.of_type.size().values);
        facts.reads.close(variable.slot);
        facts
    }

    /// Binds the variable of a `let`, and gives the facts of its value.
    fn binding(&mut self, Binding { variable, value }: &mut Binding) -> Facts {
        let facts = self.term(value);
        let (low, high) = facts.summary.bounds;
        let is_integer = variable.of_type.is_integer();
        self.locals.bind(
            variable.slot,
            if is_integer { Type::Range(low, high) } else { variable.of_type.clone() },
        );
        facts
    }

    fn block(&mut self, bindings: &mut [Binding], result: &mut Term) -> Facts {
        let values = bindings
            .iter_mut()
            .fold(Facts::of(&Type::Unknown), |facts, binding| facts.after(&self.binding(binding)));
        let mut facts = self.term(result).after(&values);
        bindings.first().inspect(|first| facts.reads.close(first.variable.slot));
        facts
    }

    fn comprehension(&mut self, result: &Type, over: &mut Comprehension) -> Facts {
        let clauses = self.clauses(&mut over.clauses);
        let mut facts = Facts::of(result).after(&clauses.facts);
        facts.repeat(&self.term(&mut over.element), clauses.rounds);
        facts.reads.close(clauses.first_slot);
        facts
    }

    fn call(&mut self, function: &Function, arguments: &mut [Term]) -> Facts {
        let mut facts =
            self.applied(&function.result, arguments).failing_if(function.summary.may_fail);
        // Making the frame takes about four steps.
        facts.summary.cost =
            facts.summary.cost.saturating_add(function.summary.cost).saturating_add(4);
        facts.summary.bounds = function.summary.bounds;
        facts
    }

    /// Rewrites the terms of the clauses, binds their variables, and gives each loop its indexes.
    pub(super) fn clauses(&mut self, clauses: &mut Vec<Clause>) -> Clauses {
        for clause in std::mem::take(clauses) {
            add_split(clause, clauses);
        }
        let mut whole =
            Clauses { facts: Facts::of(&Type::Unknown), rounds: 1, first_slot: usize::MAX };
        let mut known = Vec::new();
        for clause in clauses.iter_mut() {
            let (facts, role, length) = match clause {
                Clause::If(condition) => (self.term(condition), Role::If, 1),
                Clause::Let(binding) => {
                    (self.binding(binding), Role::Let(binding.variable.slot), 1)
                }
                Clause::For(for_loop) => {
                    let (facts, length) = self.domain(for_loop);
                    (facts, Role::For(for_loop.variable.slot), length)
                }
            };
            if let Role::Let(slot) | Role::For(slot) = role {
                whole.first_slot = whole.first_slot.min(slot);
            }
            whole.facts.repeat(&facts, whole.rounds);
            whole.rounds = whole.rounds.saturating_mul(length);
            known.push(ClauseFacts { facts, role });
        }
        for (position, clause) in clauses.iter_mut().enumerate() {
            let Clause::For(for_loop) = clause else { continue };
            let domain = &known[position].facts.reads;
            let rest = &known[position + 1..];
            for_loop.indexes =
                indexes::plan(for_loop.variable.slot, domain, rest, &self.locals, self.tables);
        }
        whole
    }

    /// Binds the loop's variable. Gives the facts of the domain, and the most values that it has,
    /// but at least 1.
    fn domain(&mut self, Loop { variable, domain, .. }: &mut Loop) -> (Facts, u64) {
        let mut of_type = variable.of_type.clone();
        let facts = match domain {
            Domain::Values => Facts::of(&Type::Unknown),
            Domain::Members(set) | Domain::Subsets(set) | Domain::Arrays(set) => self.term(set),
        };
        if let (Type::Int, Domain::Members(set)) = (&of_type, &*domain) {
            let (low, high) = match *set {
                Term::Value(set) => self.evaluator.heap.ends(set).unwrap_or((0, 0)),
                _ => bounds_of(facts.of_type.member()),
            };
            of_type = Type::Range(low, high);
        }
        let length = of_type.size().values.max(1);
        self.locals.bind(variable.slot, of_type);
        (facts, length)
    }
}

/// Adds `if a and b` as `if a if b`, which means the same and lets an index take one without the
/// other.
fn add_split(clause: Clause, clauses: &mut Vec<Clause>) {
    match clause {
        Clause::If(Term::And(operands)) => {
            operands.into_iter().for_each(|operand| add_split(Clause::If(operand), clauses))
        }
        other => clauses.push(other),
    }
}
