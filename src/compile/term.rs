//! Checked expressions, with names resolved to slots and operators to the types they work on.

use std::sync::Arc;

use smallvec::SmallVec;

use super::types::{ArrayType, Size, Type, Value};
use crate::diagnostic::Span;
use crate::syntax::ast::Operator;

#[derive(Debug)]
pub enum Term {
    /// Stands for an expression with an error. Evaluating it fails.
    Invalid,
    Value(Value),
    Local(usize),
    /// A part of the record or array in a slot, which is common enough to deserve a shortcut.
    LocalField(usize, usize),
    Not(Box<Term>),
    And(Vec<Term>),
    Or(Vec<Term>),
    If(Vec<(Term, Term)>, Box<Term>),
    Unary(Unary, Box<Term>, Span),
    Arithmetic(Box<Term>, Vec<Step>),
    /// With the type of the members.
    SetAlgebra(Box<Term>, Vec<Step>, Box<Type>),
    /// Compares scalars.
    Compare(Operator, Box<[Term; 2]>),
    /// Compares sets, records or arrays.
    CompareCompound(Operator, Box<[Term; 2]>, Box<Type>),
    /// With the type of the members.
    Member(Box<[Term; 2]>, Box<Type>),
    Range(Box<[Term; 2]>),
    /// A set of scalars.
    Set(Vec<Term>),
    /// A set of records or arrays of this type.
    SortedSet(Box<Members>, Box<Type>),
    /// A record or an array, from its parts in order.
    Compound(Vec<Term>),
    Tabulate(Box<Tabulation>),
    Part(Box<Term>, Box<Position>),
    /// A changed copy of a record or an array.
    With(Box<Term>, Vec<Change>),
    Let(Vec<Binding>, Box<Term>),
    Fold(Fold, Box<Comprehension>),
    Least(Vec<Term>),
    Greatest(Vec<Term>),
    Call(Arc<Function>, Vec<Term>, Span),
    Fit(Box<Term>, Box<Destination>),
    Memo(Box<Memo>),
}

#[derive(Clone, Copy, Debug)]
pub enum Unary {
    Negate,
    Absolute,
    /// Of a set of scalars.
    Size,
    /// Of a set of records or arrays.
    SortedSize,
    /// The sum, the least or the greatest of a set of integers.
    OfSet(Fold),
    /// The same of an array of so many integers.
    OfArray(Fold, u32),
}

#[derive(Debug)]
pub enum Members {
    Listed(Vec<Term>),
    Gathered(Comprehension),
    /// Every value of the type.
    All,
}

#[derive(Debug)]
pub struct Change {
    /// Each position with the number of parts of the value that it is in. It is not empty.
    pub path: Vec<(Position, usize)>,
    pub value: Term,
}

#[derive(Debug)]
pub struct Binding {
    pub variable: Variable,
    pub value: Term,
}

#[derive(Debug)]
pub struct Step {
    pub operator: Operator,
    pub operand: Term,
    /// From the start of the chain to this operand.
    pub span: Span,
}

#[derive(Debug)]
pub enum Position {
    Field(usize),
    Index { index: Term, array: Arc<ArrayType>, span: Span },
}

/// `[element for variable in T]`, where the variable has the type `T`.
#[derive(Debug)]
pub struct Tabulation {
    pub variable: Variable,
    pub element: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Set,
    All,
    Any,
    Sum,
    Min,
    Max,
}

#[derive(Debug)]
pub struct Comprehension {
    pub element: Term,
    pub clauses: Vec<Clause>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Clause {
    For(Loop),
    If(Term),
    Let(Binding),
}

#[derive(Debug)]
pub struct Loop {
    pub variable: Variable,
    pub domain: Domain,
    /// That of the domain.
    pub span: Span,
    /// Those with fewer rows come first.
    pub indexes: Vec<LoopIndex>,
}

#[derive(Debug)]
pub enum Domain {
    Members(Term),
    Subsets(Term),
    /// The term is an array of sets, and each element comes from the set at its index.
    Arrays(Term),
    /// Every value of the variable's type.
    Values,
}

/// A parameter, or a name bound by a clause or a pattern.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub slot: usize,
    pub of_type: Type,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub body: Term,
    pub result: Type,
    pub frame_size: usize,
    /// How deep evaluating the body recurses, calls included.
    pub height: usize,
    pub summary: Summary,
}

/// A parameter or field that is given a value.
#[derive(Debug)]
pub struct Destination {
    pub name: String,
    pub declared: Type,
    pub declaration: Span,
    pub value_span: Span,
}

/// What is known of a term without evaluating it.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// Roughly the most steps that it takes.
    pub cost: u64,
    /// If this is false, it never has an error.
    pub may_fail: bool,
    /// If it is an integer, what it lies between.
    pub bounds: (i64, i64),
}

/// Gives each combination of values of some locals its own row of a table. See `optimize/keys.rs`.
#[derive(Debug)]
pub struct Key {
    pub digits: Vec<Digit>,
    pub rows: usize,
}

/// A scalar or a small set within a local.
#[derive(Debug)]
pub struct Digit {
    pub slot: usize,
    /// The positions that lead to it through records and arrays.
    pub path: SmallVec<[u32; 4]>,
    /// Its word is expected to be one of the `count` from `low` on.
    pub low: i64,
    pub count: u64,
}

/// A term that is evaluated once for each row of its key. See `eval/memos.rs`.
#[derive(Debug)]
pub struct Memo {
    pub table: usize,
    pub key: Key,
    pub shape: Shape,
    pub term: Term,
}

/// How a value can outlast the heap that it was made in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A scalar, or a part of a constant.
    Word,
    /// A set, which is kept only if it takes no heap.
    Set,
    /// A record or an array of so many scalars.
    Flat(usize),
}

/// Lists, for each row of its key, the values of a `for` that pass some of the clauses after it.
/// `optimize/indexes.rs` chooses the clauses, and `eval/indexes.rs` makes the lists.
#[derive(Debug)]
pub struct LoopIndex {
    pub table: usize,
    pub key: Key,
    /// Bit `i` stands for the clause `i + 1` places after the `for`, an `if` or a `let`.
    pub clauses: u64,
    /// Of running them for one value.
    pub cost: u64,
}

impl Variable {
    pub fn tuple_size(parameters: &[Variable]) -> Size {
        Size::of_tuple(parameters.iter().map(|parameter| &parameter.of_type))
    }

    pub fn combinations_if_known(parameters: &[Variable]) -> Option<u64> {
        let is_known = parameters.iter().all(|parameter| !parameter.of_type.is_unknown());
        is_known.then(|| Variable::tuple_size(parameters).values)
    }

    pub fn given(&self, value_span: Span) -> Destination {
        let name = self.name.clone();
        let declared = self.of_type.clone();
        Destination { name, declared, declaration: self.span, value_span }
    }
}
