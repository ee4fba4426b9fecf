//! Evaluates checked expressions, which are [`Term`]s, by walking their trees.
//!
//! # Values
//!
//! Every value is one *word*, an `i64`, which its type tells how to read. What does not fit in the
//! word lies in the [`Heap`].
//!
//! | Value | Its word | See |
//! |---|---|---|
//! | A *scalar*: an integer, a truth value or a variant | The integer, 0 or 1, or the variant's position | |
//! | A record or an array | The offset in the heap of its *parts*, a word for each field or element | `heap` |
//! | A set of scalars, all from 0 to 62 | A *mask*, with bit `i` for the member `i`. It is not negative | `sets` |
//! | Any other set of scalars | `!offset`, which is negative, of its *runs* of consecutive members | `sets` |
//! | A *sorted set*: one of records or arrays | `!offset` of its members in ascending order | `sorted_sets` |
//! | The empty set, of either kind | 0 | |
//!
//! A *local* is a parameter, or a name that a clause or a pattern binds. Its word is in a *slot*, a
//! numbered place in the frame of the running function, or else of the move, rule or constant that
//! is being evaluated. With `x` in slot 0, `[x, x + 1][1]` takes two words of the heap, fills them,
//! and reads the second.
//!
//! # Evaluation
//!
//! Operands are evaluated from left to right, the fields of a new record in their declared order,
//! and `and`, `or` and `if` skip those that they do not need. The first error ends the evaluation,
//! and gathers its context on the way out ([`Fault`]). That order defines which error a file has.
//! The two shortcuts that the optimizer may have put into a term, `memos` and `indexes`, keep every
//! value and that error, which debug builds check for a while (`rechecks`).
//!
//! A node takes constant time and counts as one step. Whatever takes longer, such as a copy or a
//! round of a loop, counts in proportion, up to a constant factor, so that the limit on steps
//! bounds the time (`steps`). The heap is given back like a stack, after each round that keeps
//! nothing of it, and each call that yields a scalar. Once the buffers have grown, only tables,
//! sorted sets and the subsets of sets on the heap call the system's allocator.
//!
//! | File | Has |
//! |---|---|
//! | `heap`, `sets`, `sorted_sets` | How values are stored |
//! | `values`, `packing` | What is done with a whole value: comparing, ranking, writing, packing |
//! | `operators`, `loops`, `domains` | The terms that this file does not evaluate |
//! | `memos`, `indexes`, `rechecks` | The tables that the optimizer asks for |
//! | `steps`, `fault` | Limits and errors |

mod domains;
mod fault;
mod heap;
mod indexes;
mod loops;
mod memos;
mod operators;
mod packing;
mod rechecks;
mod sets;
mod sorted_sets;
mod steps;
mod values;

pub use super::types::Value;
pub use fault::{Evaluated, Fault};
pub use heap::Heap;
pub use packing::{Packer, Unpacker};
pub use values::write_list;

use super::term::{Binding, Change, Destination, Function, Position, Term, Variable};
use super::types::Type;
use crate::budget::Budget;
use crate::diagnostic::Span;

use indexes::Lists;
use rechecks::Rechecks;
use sets::SetBuilder;
use steps::Steps;

pub struct Evaluator {
    pub heap: Heap,
    pub steps: Steps,
    /// The locals of the move, rule or constant being evaluated, then those of each running
    /// function.
    stack: Vec<Value>,
    /// Where in `stack` slot 0 of the innermost one is.
    frame: usize,
    /// The table of each memo, which is empty until its first use.
    memos: Vec<Vec<Value>>,
    lists: Lists,
    rechecks: Rechecks,
}

/// How far the heap and the stacks were filled at some time.
struct Checkpoint {
    mark: heap::Mark,
    /// The length of `Heap::pending`, which holds the sets that are half built.
    pending: usize,
    stack: usize,
}

impl Evaluator {
    pub fn new(heap: Heap, frame_size: usize, budget: &Budget) -> Evaluator {
        Evaluator {
            heap,
            steps: Steps::new(budget),
            stack: vec![0; frame_size],
            frame: 0,
            memos: Vec::new(),
            lists: Lists::default(),
            rechecks: Rechecks::new(),
        }
    }

    pub fn resize_frame(&mut self, frame_size: usize) {
        self.stack.resize(frame_size, 0);
    }

    #[inline]
    pub fn get(&self, slot: usize) -> Value {
        self.stack[self.frame + slot]
    }

    #[inline]
    pub fn set(&mut self, slot: usize, value: Value) {
        self.stack[self.frame + slot] = value;
    }

    /// Counts work, and fails once there has been too much or the run is stopped.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Evaluated<()> {
        if self.steps.take(steps) { Ok(()) } else { self.steps.review(self.heap.footprint()) }
    }

    /// Adds the present values of `variables` to a fault.
    #[cold]
    pub fn with_values<'a>(
        &self,
        mut fault: Box<Fault>,
        variables: impl IntoIterator<Item = &'a Variable>,
    ) -> Box<Fault> {
        let shown = |variable: &Variable| format!("{} = {}", variable.name, self.shown(variable));
        fault.values.splice(0..0, variables.into_iter().map(shown));
        fault
    }

    fn shown(&self, variable: &Variable) -> String {
        self.heap.shown(self.get(variable.slot), &variable.of_type)
    }

    /// Leaves are handled here, where the call is inlined.
    #[inline]
    pub fn evaluate(&mut self, code: &Term) -> Evaluated<Value> {
        // If this uses up the countdown, the next `spend` notices.
        self.steps.take(1);
        match *code {
            Term::Value(value) => Ok(value),
            Term::Local(slot) => Ok(self.get(slot)),
            Term::LocalField(slot, position) => Ok(self.heap.part(self.get(slot), position)),
            Term::Memo(ref memo) => self.recall(memo),
            _ => self.evaluate_operation(code),
        }
    }

    /// Evaluates a term that reads no local, as a task of its own (see `steps`). After an error the
    /// heap and the stack are cut back, but the steps stay spent.
    pub fn attempt(&mut self, code: &Term) -> Option<Value> {
        let before = self.checkpoint();
        self.steps.begin_task();
        self.evaluate(code).inspect_err(|_| self.restore(before)).ok()
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            mark: self.heap.mark(),
            pending: self.heap.pending.len(),
            stack: self.stack.len(),
        }
    }

    /// Forgets all values made since, and what an error has left half done.
    fn restore(&mut self, Checkpoint { mark, pending, stack }: Checkpoint) {
        self.heap.release(mark);
        self.heap.pending.truncate(pending);
        self.stack.truncate(stack);
    }

    #[inline]
    pub fn holds(&mut self, condition: &Term) -> Evaluated<bool> {
        Ok(self.evaluate(condition)? != 0)
    }

    fn evaluate_operation(&mut self, code: &Term) -> Evaluated<Value> {
        match code {
            Term::Invalid => Err(Fault::invalid()),
            Term::Value(_) | Term::Local(_) | Term::LocalField(..) | Term::Memo(_) => {
                self.evaluate(code)
            }
            Term::Not(inner) => self.evaluate(inner).map(|truth| truth ^ 1),
            Term::And(operands) => self.short_circuit(operands, 0),
            Term::Or(operands) => self.short_circuit(operands, 1),
            Term::If(branches, otherwise) => self.choose(branches, otherwise),
            Term::Unary(operator, inner, span) => self.unary(*operator, inner, *span),
            Term::Arithmetic(first, steps) => self.arithmetic(first, steps),
            Term::SetAlgebra(first, steps, member) => self.set_algebra(first, steps, member),
            Term::Compare(operator, sides) => self.compare(*operator, sides),
            Term::CompareCompound(operator, sides, of_type) => {
                self.compare_compound(*operator, sides, of_type)
            }
            Term::Member(sides, of_type) => self.membership(sides, of_type),
            Term::Range(ends) => self.both(ends).map(|(low, high)| self.heap.range(low, high)),
            Term::Set(members) => self.listed_set(members),
            Term::SortedSet(members, of_type) => self.evaluate_sorted_set(members, of_type),
            Term::Compound(parts) => self.compound(parts),
            Term::Tabulate(tabulation) => self.tabulate(tabulation),
            Term::Part(whole, position) => self.part(whole, position),
            Term::With(whole, changes) => self.changed_copy(whole, changes),
            Term::Let(bindings, result) => self.block(bindings, result),
            Term::Fold(fold, comprehension) => self.fold(*fold, comprehension),
            Term::Least(operands) => self.extreme(operands, Value::MAX, Value::min),
            Term::Greatest(operands) => self.extreme(operands, Value::MIN, Value::max),
            Term::Call(function, arguments, span) => self.call(function, arguments, *span),
            Term::Fit(inner, destination) => self.fit(inner, destination),
        }
    }

    #[inline]
    fn both(&mut self, [left, right]: &[Term; 2]) -> Evaluated<(Value, Value)> {
        Ok((self.evaluate(left)?, self.evaluate(right)?))
    }

    /// `and` stops at the first 0, and `or` at the first 1.
    fn short_circuit(&mut self, operands: &[Term], decisive: Value) -> Evaluated<Value> {
        for operand in operands {
            if self.evaluate(operand)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(decisive ^ 1)
    }

    fn choose(&mut self, branches: &[(Term, Term)], otherwise: &Term) -> Evaluated<Value> {
        for (condition, value) in branches {
            if self.holds(condition)? {
                return self.evaluate(value);
            }
        }
        self.evaluate(otherwise)
    }

    fn listed_set(&mut self, members: &[Term]) -> Evaluated<Value> {
        let mut builder = SetBuilder::new(&self.heap);
        for member in members {
            let member = self.evaluate(member)?;
            builder.add(&mut self.heap, member, member);
        }
        Ok(builder.finish(&mut self.heap))
    }

    fn compound(&mut self, parts: &[Term]) -> Evaluated<Value> {
        let whole = self.heap.allocate(parts.len());
        for (position, part) in parts.iter().enumerate() {
            let part = self.evaluate(part)?;
            self.heap.set_part(whole, position, part);
        }
        Ok(whole)
    }

    #[inline]
    fn offset(&mut self, position: &Position) -> Evaluated<usize> {
        match position {
            Position::Field(offset) => Ok(*offset),
            Position::Index { index, array, span } => {
                let index = self.evaluate(index)?;
                let offset = index.wrapping_sub(array.first_index) as usize;
                if offset < array.length {
                    return Ok(offset);
                }
                Err(Fault::bad_index(*span, index, &array.index))
            }
        }
    }

    #[inline]
    fn part(&mut self, whole: &Term, position: &Position) -> Evaluated<Value> {
        let whole = self.evaluate(whole)?;
        self.offset(position).map(|offset| self.heap.part(whole, offset))
    }

    /// `whole with { a.b = value }` copies the containers on each path and shares the rest. Indices
    /// and new values do not see the earlier changes, since those are made in the copy.
    fn changed_copy(&mut self, whole: &Term, changes: &[Change]) -> Evaluated<Value> {
        let original = self.evaluate(whole)?;
        let (_, length) = changes[0].path[0];
        let copy = self.copy(original, length)?;
        for Change { path, value } in changes {
            let mut container = copy;
            let mut offset = self.offset(&path[0].0)?;
            for (position, length) in &path[1..] {
                let inner = self.copy(self.heap.part(container, offset), *length)?;
                self.heap.set_part(container, offset, inner);
                container = inner;
                offset = self.offset(position)?;
            }
            let part = self.evaluate(value)?;
            self.heap.set_part(container, offset, part);
        }
        Ok(copy)
    }

    #[inline]
    fn copy(&mut self, whole: Value, length: usize) -> Evaluated<Value> {
        self.spend(length as u64 / 4).map(|()| self.heap.copy(whole, length))
    }

    fn block(&mut self, bindings: &[Binding], result: &Term) -> Evaluated<Value> {
        for Binding { variable, value } in bindings {
            let value = self.evaluate(value)?;
            self.set(variable.slot, value);
        }
        self.evaluate(result)
    }

    /// The arguments become the first slots of a new frame.
    fn call(&mut self, function: &Function, arguments: &[Term], span: Span) -> Evaluated<Value> {
        self.spend(2 + function.frame_size as u64).map_err(|fault| fault.within(span))?;
        let frame = self.stack.len();
        let mark = self.heap.mark();
        for argument in arguments {
            let argument = self.evaluate(argument)?;
            self.stack.push(argument);
        }
        self.stack.resize(frame + function.frame_size, 0);
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = self.evaluate(&function.body);
        let result = result.map_err(|fault| fault.in_call(span, || self.running_call(function)));
        self.frame = outer;
        self.stack.truncate(frame);
        if function.result.is_scalar() {
            self.heap.release(mark);
        }
        result
    }

    fn running_call(&self, function: &Function) -> String {
        let arguments = Vec::from_iter(function.parameters.iter().map(|it| self.shown(it)));
        format!("{}({})", function.name, arguments.join(", "))
    }

    /// The value of `inner`, if it lies in the type that its destination declares.
    fn fit(&mut self, inner: &Term, destination: &Destination) -> Evaluated<Value> {
        let value = self.evaluate(inner)?;
        match &destination.declared {
            Type::Array(_) => self.spend(destination.declared.size().parts)?,
            Type::Set(member) if !member.is_scalar() => {
                self.spend(self.heap.weight(value) * member.size().parts)?
            }
            _ => {}
        }
        match self.heap.fits(value, &destination.declared) {
            true => Ok(value),
            false => Err(Fault::misfit(&self.heap, value, destination)),
        }
    }
}
