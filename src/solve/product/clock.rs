use crate::ir::Wait;

/// Measures waits up to a bound, rounding each down to one of a few marks.
///
/// With marks 0 and 10, an edge of cost 3 leaves a wait of 10 at 10. So a cheap loop does not make
/// a state for each value up to a bound of millions. Rounding down only helps Player 0: if she
/// loses by this clock she loses by an exact one, but a win has to be measured again.
pub struct Clock {
    /// Ascending, from 0. A *reading* is an index into these.
    marks: Vec<Wait>,
    bound: Wait,
    /// The least wait above the bound that `advance` has met since `set_bound`.
    least_overdue: Option<Wait>,
}

impl Clock {
    pub const START: u64 = 0;

    pub fn new() -> Clock {
        Clock { marks: vec![0], bound: 0, least_overdue: None }
    }

    pub fn set_bound(&mut self, bound: Wait) {
        self.bound = bound;
        self.least_overdue = None;
    }

    pub fn add_marks(&mut self, waits: impl IntoIterator<Item = Wait>) {
        self.marks.extend(waits);
        self.marks.sort_unstable();
        self.marks.dedup();
    }

    /// The reading after an edge of this cost, unless that is past the bound.
    pub fn advance(&mut self, reading: u64, cost: u64) -> Option<u64> {
        if cost == 0 {
            return Some(reading);
        }
        let wait = self.marks[reading as usize] + Wait::from(cost);
        if wait > self.bound {
            self.least_overdue = Some(self.least_overdue.map_or(wait, |least| least.min(wait)));
            return None;
        }
        Some(self.marks.partition_point(|&mark| mark <= wait) as u64 - 1)
    }

    /// The least bound under which a game measured since `set_bound` could have gone otherwise.
    pub fn next_bound_that_differs(&self) -> Wait {
        self.least_overdue.unwrap_or(self.bound + 1)
    }
}
