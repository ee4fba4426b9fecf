//! A checked file, ready to be unfolded.

use std::ops::Range;

use super::eval::{Heap, Value};
use super::term::{Clause, Term, Variable};
use super::types::Type;
use crate::diagnostic::Span;
use crate::ir::{Color, Demand, Player};
use crate::model::{self, Comparison, FamilySource, ObjectiveSource, PairSource};
use crate::syntax::ast::Name;
use crate::syntax::{Symbol, Symbols};

pub struct Program {
    pub symbols: Symbols,
    /// Holds the values of constants.
    pub heap: Heap,
    /// Enough slots for the locals of any line outside a function.
    pub frame_size: usize,
    pub player_names: [String; 2],
    pub arena: ArenaCode,
    /// A set for each `stop` line.
    pub stops: Vec<Selection>,
    /// Where another `stop` line would go, and what would part it from the line after it.
    pub place_for_stop: (Span, String),
    /// The sets of vertices at which plays of an objective end.
    pub endings: Vec<Ending>,
    pub monitors: Vec<MonitorCode>,
    pub costs: Vec<CostCode>,
    /// Whether the built-in cost function is used. A [`Use`] finds it just after `costs`.
    pub uses_steps: bool,
    pub pairs: Vec<PairCode>,
    pub policies: Vec<PolicyRules>,
    pub objectives: Vec<ObjectiveCode>,
    pub expectations: Vec<ExpectationCode>,
    /// The values that a constant is to take in turn, if they were asked for.
    pub sweep: Option<Vec<model::Value>>,
}

/// The position of a line among those that declare vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FamilyId(pub u32);

impl FamilyId {
    pub const ABSENT: FamilyId = FamilyId(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct ArenaCode {
    pub families: Vec<Family>,
    /// Parallel to `families`.
    pub sources: Vec<FamilySource>,
    pub family_by_symbol: Vec<FamilyId>,
    pub templates: Vec<Template>,
    pub plain_moves: Vec<Name>,
    /// Parallel to `plain_moves`.
    pub plain_targets: Vec<FamilyId>,
    pub start: Option<(Span, Vec<Move>)>,
}

pub struct Family {
    pub name: Symbol,
    pub owner: Player,
    pub body: Body,
}

pub enum Body {
    /// One vertex that needs no evaluation. Its moves are a part of `plain_moves`.
    Plain { color: Color, moves: Range<u32> },
    /// An index into `templates`.
    Template(u32),
}

pub struct Template {
    pub parameters: Vec<Variable>,
    pub color: Option<(Term, Span)>,
    pub moves: Vec<Move>,
}

impl ArenaCode {
    pub fn parameters(&self, family: FamilyId) -> &[Variable] {
        match self.families[family.index()].body {
            Body::Plain { .. } => &[],
            Body::Template(template) => &self.templates[template as usize].parameters,
        }
    }
}

pub struct Move {
    pub span: Span,
    pub target: FamilyId,
    pub arguments: Vec<(Term, Span)>,
    pub clauses: Vec<Clause>,
    /// The steps that it takes to pack and look up one target.
    pub weight: u64,
    /// Present if the packed target is one word, of which the clauses change only a part.
    pub variation: Option<Variation>,
}

/// How the targets of a move from one vertex differ.
pub struct Variation {
    /// The bits of the arguments that read nothing that a clause binds.
    pub invariant_bits: u64,
    /// The position of each other argument, with that of its first bit.
    pub varying: Vec<(usize, usize)>,
}

pub struct Pattern {
    pub span: Span,
    /// Absent for `_`.
    pub family: Option<FamilyId>,
    /// Empty for the whole family.
    pub arguments: Vec<Argument>,
}

impl Pattern {
    #[inline]
    pub fn admits(&self, family: FamilyId) -> bool {
        self.family.is_none_or(|own| own == family)
    }
}

/// A memory that is read where a pattern is matched. All memories are packed as one tuple: those of
/// the monitors, and then those of the policy.
#[derive(Clone)]
pub struct Recalled {
    pub variable: Variable,
    pub first_bit: usize,
}

pub enum Argument {
    Any,
    Bind(Variable),
    Equal {
        code: Term,
        /// Whether the value is known before the patterns bind anything.
        is_fixed: bool,
    },
}

pub struct Selection {
    pub span: Span,
    pub included: Vec<Alternative>,
    pub excluded: Vec<Alternative>,
}

pub enum Alternative {
    Family(FamilyId, Span),
    General(Box<GuardedPattern>),
}

pub struct GuardedPattern {
    pub span: Span,
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub recalled: Vec<Recalled>,
}

/// The name and parameters of a cost function or a pair.
pub struct Signature {
    pub name: Name,
    pub parameters: Vec<Variable>,
}

pub struct CostCode {
    pub signature: Signature,
    pub rules: Vec<Rule>,
}

pub enum Rule {
    /// Between two vertices without parameters.
    Plain {
        from: FamilyId,
        to: FamilyId,
        cost: u32,
        span: Span,
    },
    General(Box<GeneralRule>),
}

pub struct EdgePattern {
    pub from: Pattern,
    pub to: Pattern,
    pub guard: Option<Term>,
    /// With what the rest of the rule reads.
    pub recalled: Vec<Recalled>,
}

pub struct GeneralRule {
    pub span: Span,
    pub edge: EdgePattern,
    pub cost: Term,
    pub cost_span: Span,
}

impl Rule {
    pub fn span(&self) -> Span {
        match self {
            Rule::Plain { span, .. } => *span,
            Rule::General(rule) => rule.span,
        }
    }
}

pub struct PairCode {
    pub signature: Signature,
    pub source: PairSource,
    /// Absent for `recurring`, which every vertex requests.
    pub request: Option<Selection>,
    pub response: Selection,
    pub cost: Option<Use>,
}

/// A cost function or a pair with arguments.
pub struct Use {
    /// An index into the program's costs or pairs.
    pub declaration: usize,
    /// For a pair, none stand for all of its instances.
    pub arguments: Vec<Term>,
    pub span: Option<Span>,
}

pub struct PolicyRules {
    pub name: String,
    pub header: Span,
    /// Its rules also restrict Player 0.
    pub monitor: MonitorCode,
    /// Present with a `ties` line.
    pub ties: Option<Player>,
}

pub struct MonitorCode {
    pub memory: Vec<Variable>,
    /// Parallel to `memory`.
    pub initial: Vec<Value>,
    pub rules: Vec<MemoryRule>,
}

pub struct MemoryRule {
    pub span: Span,
    pub edge: EdgePattern,
    pub assignments: Vec<Assignment>,
}

pub struct Assignment {
    /// As in [`Recalled`].
    pub first_bit: usize,
    pub declared: Type,
    pub value: Term,
}

/// What an objective avoids or aims at.
pub struct Ending {
    pub objective: usize,
    pub is_avoided: bool,
    /// As it is written, on one line.
    pub text: String,
}

pub struct ObjectiveCode {
    pub name: String,
    /// Absent for `--condition`.
    pub span: Option<Span>,
    pub source: ObjectiveSource,
    pub goal: GoalCode,
    pub assumed: Vec<ListedPair>,
    pub avoided: Option<Selection>,
}

impl ObjectiveCode {
    pub fn targets(&self) -> Option<&Selection> {
        if let GoalCode::Reach { targets, .. } = &self.goal { Some(targets) } else { None }
    }

    /// What it aims at, and what it avoids.
    pub fn selections(&self) -> impl Iterator<Item = &Selection> {
        self.targets().into_iter().chain(&self.avoided)
    }
}

pub enum GoalCode {
    Parity {
        demand: Demand,
        costs: ObjectiveCosts,
    },
    /// Without a list, it covers all pairs that are not assumed.
    Streett {
        demand: Demand,
        listed: Option<Vec<ListedPair>>,
        costs: ObjectiveCosts,
    },
    Reach {
        targets: Selection,
        costs: Option<Use>,
    },
    Safety,
}

/// An entry of the list after `of` or `assuming`.
pub struct ListedPair {
    pub span: Span,
    pub pair: Use,
    /// With the span of its value.
    pub deadline: Option<(Term, Span)>,
    pub clauses: Vec<Clause>,
}

pub enum ObjectiveCosts {
    /// Each pair's own, or none if the condition takes none.
    Own,
    /// Each pair's own, and this for a pair that has none.
    OwnOr(Use),
    Shared(Use),
    /// The arguments find the color in slot 0.
    ByColor(Use),
}

pub struct ExpectationCode {
    pub span: Span,
    pub claim_span: Span,
    pub objective: usize,
    pub policy: Option<usize>,
    pub claim: ClaimCode,
}

impl ExpectationCode {
    /// What follows `wins from`.
    pub fn claimed(&self) -> Option<&Selection> {
        match &self.claim {
            ClaimCode::Wins { from, .. } => from.as_ref(),
            ClaimCode::Bound { .. } => None,
        }
    }
}

pub enum ClaimCode {
    Wins { player: Player, from: Option<Selection> },
    Bound(BoundCode),
}

/// It stands for one claim for each way through the clauses.
pub struct BoundCode {
    pub of: Option<Use>,
    pub comparison: Comparison,
    pub value: Term,
    pub clauses: Vec<Clause>,
}
