use std::fmt;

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
}

impl Demand {
    pub const ALL: [Demand; 5] =
        [Demand::Classical, Demand::Bounded, Demand::Finitary, Demand::BoundedCost, Demand::Cost];

    /// Whether even one request that waits at infinite cost loses the play.
    pub fn is_bounded(self) -> bool {
        matches!(self, Demand::Bounded | Demand::BoundedCost)
    }

    /// Whether finitely many requests may wait at any cost, so that Player 1 has to restart.
    pub fn is_eventually_bounded(self) -> bool {
        matches!(self, Demand::Finitary | Demand::Cost)
    }

    /// Whether the user supplies the costs.
    pub fn takes_costs(self) -> bool {
        matches!(self, Demand::BoundedCost | Demand::Cost)
    }

    fn prefix(self) -> &'static str {
        match self {
            Demand::Classical => "",
            Demand::Bounded => "bounded-",
            Demand::Finitary => "finitary-",
            Demand::BoundedCost => "bounded-cost-",
            Demand::Cost => "cost-",
        }
    }
}

/// One of the ten winning conditions. It displays as in JSON: `bounded-cost-parity`.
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
        write!(formatter, "{}{family}", self.demand.prefix())
    }
}
