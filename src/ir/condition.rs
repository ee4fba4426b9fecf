use std::fmt;

use super::costs::Costs;

/// Where requests and responses come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// An odd color is a request, and any larger even color answers it.
    Parity,
    /// Pairs of vertex sets.
    Streett,
}

/// How promptly requests must be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    Classical,
    Bounded,
    Finitary,
    BoundedCost,
    Cost,
    /// Every request is answered.
    Strict,
    /// As `BoundedCost`, and every request is answered.
    StrictCost,
}

/// Where the waits of a play have to be bounded.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Horizon {
    WholePlay,
    LongRun,
}

struct Meaning {
    prefix: &'static str,
    horizon: Option<Horizon>,
    is_strict: bool,
    costs: Option<Costs>,
}

impl Demand {
    pub const ALL: [Demand; 7] = [
        Demand::Classical,
        Demand::Bounded,
        Demand::Finitary,
        Demand::BoundedCost,
        Demand::Cost,
        Demand::Strict,
        Demand::StrictCost,
    ];

    /// All that a demand means. The other methods read this table.
    fn meaning(self) -> Meaning {
        let (prefix, horizon, is_strict, costs) = match self {
            Demand::Classical => ("", None, false, Some(Costs::FREE)),
            Demand::Bounded => ("bounded-", Some(Horizon::WholePlay), false, Some(Costs::STEPS)),
            Demand::Finitary => ("finitary-", Some(Horizon::LongRun), false, Some(Costs::STEPS)),
            Demand::BoundedCost => ("bounded-cost-", Some(Horizon::WholePlay), false, None),
            Demand::Cost => ("cost-", Some(Horizon::LongRun), false, None),
            Demand::Strict => ("strict-", None, true, Some(Costs::FREE)),
            Demand::StrictCost => ("strict-cost-", Some(Horizon::WholePlay), true, None),
        };
        Meaning { prefix, horizon, is_strict, costs }
    }

    /// Whether there are guarantees and bounds.
    pub fn measures_waits(self) -> bool {
        self.meaning().horizon.is_some()
    }

    /// Whether a fair play is lost by one request that is never answered, even if it waits for free.
    pub fn is_strict(self) -> bool {
        self.meaning().is_strict
    }

    /// Whether the beginning of a play can decide it.
    pub fn depends_on_prefix(self) -> bool {
        self.is_bounded() || self.is_strict()
    }

    /// The costs that give the demand its meaning, unless the user supplies them.
    pub fn implied_costs(self) -> Option<Costs> {
        self.meaning().costs
    }

    /// Whether even one request that waits at infinite cost loses the play.
    pub fn is_bounded(self) -> bool {
        self.meaning().horizon == Some(Horizon::WholePlay)
    }

    /// Whether finitely many requests may wait at any cost, so that Player 1 has to restart.
    pub fn is_eventually_bounded(self) -> bool {
        self.meaning().horizon == Some(Horizon::LongRun)
    }

    /// The same with no request forgiven, unless it forgives none.
    pub fn strict_twin(self) -> Option<Demand> {
        match self {
            Demand::Classical => Some(Demand::Strict),
            Demand::BoundedCost | Demand::Finitary | Demand::Cost => Some(Demand::StrictCost),
            Demand::Bounded | Demand::Strict | Demand::StrictCost => None,
        }
    }

    /// Whether the user supplies the costs.
    pub fn takes_costs(self) -> bool {
        self.meaning().costs.is_none()
    }
}

/// A condition on requests and responses. It displays as in JSON: `bounded-cost-parity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub demand: Demand,
    pub family: Family,
}

impl Condition {
    pub fn all() -> impl Iterator<Item = Condition> {
        [Family::Parity, Family::Streett]
            .into_iter()
            .flat_map(|family| Demand::ALL.map(|demand| Condition { demand, family }))
    }

    pub fn named(name: &str) -> Option<Condition> {
        Condition::all().find(|condition| condition.to_string() == name)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = match self.family {
            Family::Parity => "parity",
            Family::Streett => "streett",
        };
        write!(formatter, "{}{family}", self.demand.meaning().prefix)
    }
}

/// What JSON calls a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalName {
    Condition(Condition),
    Reachability,
    Safety,
}

impl GoalName {
    pub fn named(name: &str) -> Option<GoalName> {
        let mut all = Condition::all()
            .map(GoalName::Condition)
            .chain([GoalName::Reachability, GoalName::Safety]);
        all.find(|goal| goal.to_string() == name)
    }
}

impl fmt::Display for GoalName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GoalName::Condition(condition) => condition.fmt(formatter),
            GoalName::Reachability => formatter.write_str("reachability"),
            GoalName::Safety => formatter.write_str("safety"),
        }
    }
}
