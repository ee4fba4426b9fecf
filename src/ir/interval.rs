use std::fmt;

use super::Wait;

/// What is known of an optimal bound. It displays as `3`, `at most 5` or `between 3 and 5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    /// No strategy keeps to less.
    pub at_least: Wait,
    /// The guarantee of Player 0's strategy, once one has been measured.
    pub at_most: Option<Wait>,
}

impl Interval {
    pub const UNKNOWN: Interval = Interval { at_least: 0, at_most: None };

    pub fn exactly(optimum: Wait) -> Interval {
        Interval { at_least: optimum, at_most: Some(optimum) }
    }

    /// The optimal bound, if both sides have met.
    pub fn optimum(self) -> Option<Wait> {
        self.at_most.filter(|&at_most| at_most == self.at_least)
    }

    /// Whether some strategy keeps to `candidate`, if that follows.
    pub fn allows(self, candidate: Wait) -> Option<bool> {
        match self.at_most {
            Some(at_most) if at_most <= candidate => Some(true),
            _ => (candidate < self.at_least).then_some(false),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.at_least, self.at_most) {
            (low, Some(high)) if low == high => write!(formatter, "{low}"),
            (0, Some(high)) => write!(formatter, "at most {high}"),
            (low, Some(high)) => write!(formatter, "between {low} and {high}"),
            (low, None) => write!(formatter, "at least {low}"),
        }
    }
}
