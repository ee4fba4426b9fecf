use crate::ir::Wait;

/// Measures waits up to their deadlines, rounding each down to one of a few marks.
///
/// With marks 0 and 10, an edge of cost 3 leaves a wait of 10 at 10. So a cheap loop does not make
/// a state for each value up to a deadline of millions. Rounding down only helps Player 0: if she
/// loses by this clock she loses by an exact one, but a win has to be measured again.
pub struct Clock {
    /// Ascending, from 0. A *reading* is an index into these.
    marks: Vec<Wait>,
    /// By kind of request.
    deadlines: Vec<Option<Wait>>,
    /// By kind, the least wait past its deadline that `advance` has met since `set_deadlines`.
    least_overdue: Vec<Option<Wait>>,
}

impl Clock {
    pub const START: u64 = 0;

    pub fn new() -> Clock {
        Clock { marks: vec![0], deadlines: Vec::new(), least_overdue: Vec::new() }
    }

    pub fn set_deadlines(&mut self, deadlines: &[Option<Wait>]) {
        self.deadlines = deadlines.to_vec();
        self.least_overdue = vec![None; deadlines.len()];
    }

    pub fn deadlines(&self) -> &[Option<Wait>] {
        &self.deadlines
    }

    pub fn add_marks(&mut self, waits: impl IntoIterator<Item = Wait>) {
        self.marks.extend(waits);
        self.marks.sort_unstable();
        self.marks.dedup();
    }

    pub fn wait(&self, reading: u64) -> Wait {
        self.marks[reading as usize]
    }

    /// The reading after an edge of this cost, unless that is past the deadline. A kind without one
    /// is not measured.
    pub fn advance(&mut self, kind: usize, reading: u64, cost: u64) -> Option<u64> {
        let Some(deadline) = self.deadlines[kind].filter(|_| cost > 0) else {
            return Some(reading);
        };
        let wait = self.wait(reading) + Wait::from(cost);
        if wait > deadline {
            let least = &mut self.least_overdue[kind];
            *least = Some(least.map_or(wait, |least| least.min(wait)));
            return None;
        }
        Some(self.marks.partition_point(|&mark| mark <= wait) as u64 - 1)
    }

    /// By kind, the least deadline under which a game measured since `set_deadlines` could have
    /// gone otherwise, if there is one.
    pub fn least_overdue(&self) -> &[Option<Wait>] {
        &self.least_overdue
    }
}
