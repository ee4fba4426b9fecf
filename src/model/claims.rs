//! What an `expect` claims, and whether that holds.

use super::{Count, Instance, Model};
use crate::budget::Limit;
use crate::diagnostic::Span;
use crate::ir::{Interval, Player, Solution, Vertex, VertexSet, Wait};

pub struct Expectation {
    pub span: Span,
    pub claim_span: Span,
    /// An index into [`Model::objectives`](super::Model::objectives).
    pub objective: usize,
    pub claim: Claim,
}

pub enum Claim {
    /// Without `from`, the claim is about the start vertices.
    Wins { player: Player, from: Option<VertexSet> },
    Bound {
        comparison: Comparison,
        value: i64,
        /// Present for `bound of`.
        of: Option<ClaimedPairs>,
    },
}

/// What follows `bound of`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClaimedPairs {
    /// One instance, like `done(1)`, or the declared name, which stands for all that are covered.
    pub name: Instance,
    /// The objective's kinds of request, ascending. There is at least one.
    pub kinds: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Fails(Refutation),
    /// A claim about the bound that what is known of it does not settle.
    Open(Interval),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refutation {
    /// `winner` wins from `vertex`, and from `others` more of the vertices that the claim is about,
    /// of which `second` is the first.
    Vertex {
        winner: Player,
        vertex: Vertex,
        second: Option<Vertex>,
        others: Count,
    },
    Bound(Interval),
    NoBound,
}

impl Claim {
    /// Those of a `bound of`.
    pub fn pairs(&self) -> Option<&ClaimedPairs> {
        match self {
            Claim::Bound { of, .. } => of.as_ref(),
            Claim::Wins { .. } => None,
        }
    }

    /// The limit that stopped the search for the bound that it is about, and what that left.
    pub fn stopped_search<'a>(&self, solution: &'a Solution) -> Option<(&'a Limit, Interval)> {
        match self.pairs() {
            Some(pairs) => Some((solution.pair_limit.as_ref()?, solution.bound_of(&pairs.kinds))),
            None => solution.stopped_search(),
        }
    }
}

impl Verdict {
    /// Whether the optimal bound would settle it, or is to be shown since it refutes the claim.
    pub fn needs_optimum(&self) -> bool {
        matches!(self, Verdict::Open(_) | Verdict::Fails(Refutation::Bound(_)))
    }
}

impl Comparison {
    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Equal => "==",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
        }
    }

    /// How the bound compares with `value`, if that is the same for all that it can be.
    pub fn outcome(self, known: Interval, value: i64) -> Option<bool> {
        let signed = |wait: Wait| i128::try_from(wait).unwrap_or(i128::MAX);
        let low = signed(known.at_least);
        let high = known.at_most.map_or(i128::MAX, signed);
        let value = i128::from(value);
        let holds = |bound: i128| match self {
            Comparison::Equal => bound == value,
            Comparison::NotEqual => bound != value,
            Comparison::Less => bound < value,
            Comparison::LessOrEqual => bound <= value,
            Comparison::Greater => bound > value,
            Comparison::GreaterOrEqual => bound >= value,
        };
        let outcome = holds(low);
        (holds(high) == outcome && holds(value.min(high).max(low)) == outcome).then_some(outcome)
    }

    /// The most that the bound may be, if the comparison sets a limit and any bound meets it.
    #[cfg(feature = "cli")]
    pub fn upper_limit(self, value: i64) -> Option<Wait> {
        match self {
            Comparison::Equal | Comparison::LessOrEqual => value.try_into().ok(),
            Comparison::Less => value.checked_sub(1)?.try_into().ok(),
            Comparison::NotEqual | Comparison::Greater | Comparison::GreaterOrEqual => None,
        }
    }

    /// The comparison is settled once it is known of each of these whether a strategy keeps to it.
    pub fn candidates(self, value: i64) -> impl Iterator<Item = Wait> {
        let below: &[i128] = match self {
            Comparison::LessOrEqual | Comparison::Greater => &[0],
            Comparison::Less | Comparison::GreaterOrEqual => &[1],
            Comparison::Equal | Comparison::NotEqual => &[0, 1],
        };
        below.iter().filter_map(move |below| Wait::try_from(i128::from(value) - below).ok())
    }
}

/// The expectations of one objective, given by its index.
pub fn about(model: &Model, objective: usize) -> impl Iterator<Item = &Expectation> + Clone {
    model.expectations.iter().filter(move |expectation| expectation.objective == objective)
}

/// Whether one of them is about its bound, and so may need a search.
pub fn has_bound_claim(model: &Model, objective: usize) -> bool {
    about(model, objective).any(|expectation| matches!(expectation.claim, Claim::Bound { .. }))
}

/// Whether the winners of the start vertices are all that they need of the regions.
pub fn are_about_the_starts(model: &Model, objective: usize) -> bool {
    !about(model, objective).any(|it| matches!(it.claim, Claim::Wins { from: Some(_), .. }))
}

/// The expectations of one objective, each by its index in the model and with its verdict.
pub fn judge_all(
    model: &Model,
    objective: usize,
    solution: &Solution,
) -> impl Iterator<Item = (usize, Verdict)> {
    let all = model.expectations.iter().enumerate();
    all.filter(move |(_, expectation)| expectation.objective == objective)
        .map(|(index, expectation)| (index, judge(model, expectation, solution)))
}

/// `solution` is that of the expectation's objective.
pub fn judge(model: &Model, expectation: &Expectation, solution: &Solution) -> Verdict {
    let refute = |player: Player, vertices: &VertexSet| {
        let mut lost = vertices.iter().filter(|&vertex| solution.winner_at(vertex) != player);
        let winner = player.opponent();
        let vertex = lost.next()?;
        let second = lost.next();
        let others = match model.tally(&model.objectives[expectation.objective]) {
            None => (usize::from(second.is_some()) + lost.count()).into(),
            Some(tally) => match (tally.claimed.get(&expectation.claim_span), winner) {
                (Some(by_player), _) => &by_player[winner.index()] - 1_u8,
                (None, Player::Zero) => &tally.won_starts - 1_u8,
                (None, Player::One) => model.start_count() - &tally.won_starts - 1_u8,
            },
        };
        Some(Verdict::Fails(Refutation::Vertex { winner, vertex, second, others }))
    };
    match &expectation.claim {
        Claim::Wins { player, from } => {
            refute(*player, from.as_ref().unwrap_or(&model.starts)).unwrap_or(Verdict::Holds)
        }
        Claim::Bound { .. }
            if !model.objectives[expectation.objective].objective.demand().measures_waits() =>
        {
            Verdict::Fails(Refutation::NoBound)
        }
        Claim::Bound { comparison, value, of } => refute(Player::Zero, &model.starts)
            .unwrap_or_else(|| {
                let known = match of {
                    Some(pairs) => solution.bound_of(&pairs.kinds),
                    None => solution.bound.unwrap_or(Interval::UNKNOWN),
                };
                match comparison.outcome(known, *value) {
                    Some(true) => Verdict::Holds,
                    Some(false) => Verdict::Fails(Refutation::Bound(known)),
                    None => Verdict::Open(known),
                }
            }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_settles_a_comparison_exactly_if_all_its_values_agree() {
        use Comparison::*;
        type Meaning = fn(&i64, &i64) -> bool;
        let meanings: [(Comparison, Meaning); 6] = [
            (Equal, i64::eq),
            (NotEqual, i64::ne),
            (Less, i64::lt),
            (LessOrEqual, i64::le),
            (Greater, i64::gt),
            (GreaterOrEqual, i64::ge),
        ];
        const UNBOUNDED: i64 = 9;
        for (comparison, meaning) in meanings {
            for (low, high) in
                (0..5).flat_map(|low| [low, low + 1, 6, UNBOUNDED].map(|it| (low, it)))
            {
                let at_most = (high != UNBOUNDED).then_some(high as Wait);
                let interval = Interval { at_least: low as Wait, at_most };
                for value in -1..8 {
                    let first = meaning(&low, &value);
                    let agree = (low..=high).all(|bound| meaning(&bound, &value) == first);
                    assert_eq!(comparison.outcome(interval, value), agree.then_some(first));
                    let mut candidates = comparison.candidates(value);
                    assert!(agree || candidates.any(|it| interval.allows(it).is_none()));
                }
            }
        }
    }
}
