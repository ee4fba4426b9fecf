//! The syntax tree. Spans of items and lines include the closing `;` or `}`.
//!
//! Chains of operators and of `else if` are flat, so the depth of a tree is bounded by the
//! nesting limit. The `Plain` variants are compact forms of lines that generated files have by
//! the million. They mean what the general forms mean.

use std::ops::Range;

use super::{Symbol, Symbols};
use crate::diagnostic::Span;

#[derive(Debug)]
pub struct File {
    pub items: Vec<Item>,
    pub symbols: Symbols,
    /// The targets of every [`PlainVertex`].
    pub plain_moves: Vec<Name>,
    /// The text that syntax errors made the parser leave out.
    pub skipped: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Debug)]
pub struct Item {
    pub span: Span,
    pub kind: ItemKind,
}

#[derive(Debug)]
pub enum ItemKind {
    Const(Constant),
    Type { name: Name, definition: TypeExpr },
    Enum { name: Name, variants: Vec<Name> },
    Record { name: Name, fields: Vec<TypedName> },
    Function { name: Name, parameters: Vec<TypedName>, body: Expr },
    Players([Name; 2]),
    Arena(Vec<ArenaLine>),
    Cost { header: Header, rules: Vec<CostLine> },
    Pair { header: Header, lines: Vec<PairLine> },
    Recurring { header: Header, vertices: Vertices },
    Policy(Policy),
    Monitor(Policy),
    Objective(Objective),
    Expect { objective: Name, policy: Option<Name>, claim: Claim, claim_span: Span },
}

#[derive(Debug)]
pub struct Constant {
    pub name: Name,
    pub declared: Option<TypeExpr>,
    pub value: Expr,
}

/// The text of a `-D` flag.
#[derive(Debug)]
pub struct Define {
    pub name: Name,
    pub value: Expr,
}

/// A cost function, pair, policy or monitor, up to its opening brace. That of `recurring` ends
/// before the `:`.
#[derive(Debug)]
pub struct Header {
    pub span: Span,
    pub name: Name,
    pub parameters: Vec<TypedName>,
}

#[derive(Debug)]
pub struct TypedName {
    pub name: Name,
    pub declared: TypeExpr,
}

#[derive(Debug)]
pub struct TypeExpr {
    pub span: Span,
    pub kind: TypeKind,
}

#[derive(Debug)]
pub enum TypeKind {
    Set(Box<TypeExpr>),
    Array {
        index: Box<TypeExpr>,
        element: Box<TypeExpr>,
    },
    /// A name or a range, unless the file is wrong.
    Simple(Expr),
}

#[derive(Debug)]
pub enum ArenaLine {
    Start { span: Span, moves: Vec<Move> },
    Stop(Box<Vertices>),
    Family(Box<Family>),
    Plain(PlainVertex),
}

#[derive(Debug)]
pub struct Family {
    pub span: Span,
    pub owner: Name,
    pub name: Name,
    pub parameters: Vec<TypedName>,
    pub color: Option<Expr>,
    pub moves: Vec<Move>,
}

/// `owner name color 3 -> a, b;`
#[derive(Debug)]
pub struct PlainVertex {
    pub owner: Name,
    pub name: Name,
    pub color: u32,
    /// A part of [`File::plain_moves`].
    pub moves: Range<u32>,
    pub end: u32,
}

impl PlainVertex {
    pub fn span(&self) -> Span {
        Span { end: self.end, ..self.owner.span }
    }
}

#[derive(Debug)]
pub struct Move {
    pub span: Span,
    pub target: Instance,
    pub clauses: Vec<Clause>,
}

/// A vertex, cost function or pair, perhaps with arguments.
#[derive(Debug)]
pub struct Instance {
    pub span: Span,
    pub name: Name,
    pub arguments: Option<Vec<Expr>>,
}

#[derive(Debug)]
pub enum Clause {
    For { variable: Name, domain: Expr },
    If(Expr),
    Let(Binding),
}

/// `let name = value`
#[derive(Debug)]
pub struct Binding {
    pub name: Name,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Pattern {
    pub span: Span,
    /// Absent for `_`.
    pub family: Option<Name>,
    /// An argument is absent for `_`.
    pub arguments: Option<Vec<Option<Expr>>>,
}

#[derive(Debug)]
pub struct Vertices {
    pub span: Span,
    pub included: Vec<Alternative>,
    pub excluded: Vec<Alternative>,
}

#[derive(Debug)]
pub enum Alternative {
    General(Box<GuardedPattern>),
    Plain(Name),
}

#[derive(Debug)]
pub struct GuardedPattern {
    pub span: Span,
    pub pattern: Pattern,
    pub guard: Option<Expr>,
}

#[derive(Debug)]
pub enum CostLine {
    General(Box<CostRule>),
    Plain(PlainRule),
}

#[derive(Debug)]
pub struct EdgePattern {
    pub from: Pattern,
    pub to: Pattern,
    pub guard: Option<Expr>,
}

#[derive(Debug)]
pub struct CostRule {
    pub span: Span,
    pub edge: EdgePattern,
    pub cost: Expr,
}

/// `from -> to: 3;`
#[derive(Debug)]
pub struct PlainRule {
    pub from: Name,
    pub to: Name,
    pub cost: u32,
    pub end: u32,
}

impl PlainRule {
    pub fn span(&self) -> Span {
        Span { end: self.end, ..self.from.span }
    }
}

#[derive(Debug)]
pub struct PairLine {
    pub span: Span,
    pub kind: PairLineKind,
}

#[derive(Debug)]
pub enum PairLineKind {
    Request(Vertices),
    Response(Vertices),
    Cost(Instance),
}

#[derive(Debug)]
pub struct Policy {
    pub header: Header,
    pub memory: Vec<TypedName>,
    /// Parallel to `memory`.
    pub initial: Vec<Expr>,
    pub rules: Vec<PolicyRule>,
    /// None in a monitor, and at most one in a policy unless the file is wrong.
    pub ties: Vec<Ties>,
}

#[derive(Debug)]
pub struct Ties {
    pub span: Span,
    pub player: Name,
}

#[derive(Debug)]
pub struct PolicyRule {
    pub span: Span,
    pub edge: EdgePattern,
    pub assignments: Vec<(Name, Expr)>,
}

#[derive(Debug)]
pub struct Objective {
    pub name: Name,
    pub goal: Goal,
    pub using: Option<Instance>,
    pub assumed: Vec<PairEntry>,
    pub avoided: Option<Vertices>,
}

#[derive(Debug)]
pub enum Goal {
    Condition {
        /// Joined by hyphens, like `bounded-cost-parity`.
        words: String,
        span: Span,
        /// What follows `of`, if that is there.
        pairs: Vec<PairEntry>,
    },
    Reach(Vertices),
    /// Nothing but `avoid`.
    Safety,
}

/// An entry of the list after `of` or `assuming`.
#[derive(Debug)]
pub struct PairEntry {
    pub span: Span,
    pub pair: Instance,
    pub deadline: Option<Deadline>,
    pub clauses: Vec<Clause>,
}

/// `within value`
#[derive(Debug)]
pub struct Deadline {
    pub span: Span,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Claim {
    Wins { player: Name, from: Option<Vertices> },
    Bound(BoundClaim),
}

#[derive(Debug)]
pub struct BoundClaim {
    pub of: Option<Instance>,
    pub comparison: Operator,
    pub value: Expr,
    pub clauses: Vec<Clause>,
}

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub enum ExprKind {
    /// At most 2^63, which is in range only after a minus sign.
    Number(u64),
    Bool(bool),
    Name(Symbol),
    Parenthesized(Box<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    /// Operators of one precedence, applied from the left. A comparison or range has one link.
    Chain(Box<Expr>, Vec<Link>),
    /// Conditions with their values, and the value after the last `else`.
    If(Vec<(Expr, Expr)>, Box<Expr>),
    Field(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>),
    /// Each change has a path that is not empty.
    With(Box<Expr>, Vec<(Vec<Selector>, Expr)>),
    /// The body of a function in braces.
    Block(Vec<Binding>, Box<Expr>),
    Call(Name, Box<Elements>),
    Set(Vec<Member>),
    Array(Box<Elements>),
    Record(Name, Vec<(Name, Expr)>),
}

#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: Expr,
}

/// A step of the path to what `with` changes.
#[derive(Debug)]
pub enum Selector {
    Field(Name),
    Index(Expr),
}

/// What a set lists. With clauses it stands for one value for each way through them.
#[derive(Debug)]
pub struct Member {
    pub span: Span,
    pub value: Expr,
    pub clauses: Vec<Clause>,
}

#[derive(Debug)]
pub enum Elements {
    Listed(Vec<Expr>),
    Comprehension(Expr, Vec<Clause>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Alone among the operators, it groups to the right.
    Implies,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    Through,
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
    Intersect,
}

impl Operator {
    pub fn text(self) -> &'static str {
        match self {
            Operator::Implies => "implies",
            Operator::Or => "or",
            Operator::And => "and",
            Operator::Equal => "==",
            Operator::NotEqual => "!=",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
            Operator::In => "in",
            Operator::NotIn => "not in",
            Operator::Through => "..",
            Operator::Plus => "+",
            Operator::Minus => "-",
            Operator::Times => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::Intersect => "&",
        }
    }
}
