//! Vectors of waits, packed into words so that one operation works on many lanes.
//!
//! A lane is 0 if its request is closed, and else one more than its wait. Its top bit is a guard,
//! which is clear between operations and takes the borrow of a subtraction.

use smallvec::{SmallVec, smallvec};

use crate::ir::{Costs, Edge, Problem, Vertex, Wait};
use crate::solve::tuning::MOST_LEVELS;

pub type Vector = SmallVec<[u64; 4]>;

/// The layout of a vector with a lane for each of some kinds of request.
pub struct Lanes {
    pub kinds: Vec<usize>,
    width: usize,
    pub words: usize,
    /// The lowest bit of every lane of a word, and the highest.
    ones: u64,
    guards: u64,
    bound: u64,
    /// A level is a value without so many low bits, rounded up.
    level_shift: u32,
    pub level_count: usize,
    /// By vertex: a 1 in the lanes that it raises, and then all bits of the lanes that it answers.
    marks: Vec<u64>,
    /// Each cost function, with a 1 in the lanes that it measures.
    meters: Vec<(Costs, Vector)>,
}

impl Lanes {
    /// Absent if the bound is too large for a lane.
    pub fn new(problem: Problem<'_>, kinds: Vec<usize>, bound: Wait) -> Option<Lanes> {
        let bound = u64::try_from(bound).ok().filter(|&bound| bound < 1 << 61)?;
        let width = (bound + 2).next_power_of_two().ilog2() as usize + 1;
        let (words, ones) = (
            kinds.len().div_ceil(64 / width).max(1),
            (0..64 / width).map(|it| 1 << (it * width)).sum(),
        );
        let guards = ones << (width - 1);
        let level_shift = (bound + 1).div_ceil(MOST_LEVELS).next_power_of_two().ilog2();
        let mut lanes = Lanes {
            level_shift,
            level_count: (bound + 1).div_ceil(1 << level_shift) as usize + 1,
            kinds,
            width,
            words,
            ones,
            guards,
            bound,
            marks: Vec::new(),
            meters: Vec::new(),
        };
        for vertex in problem.arena.vertices() {
            let raised = lanes.ones_where(|kind| problem.raises(vertex, kind));
            let answered = lanes.ones_where(|kind| problem.answers(vertex, kind));
            lanes.marks.extend(
                raised.into_iter().chain(answered.iter().map(|it| it * ((1 << width) - 1))),
            );
        }
        for costs in lanes.kinds.iter().map(|&kind| problem.objective.costs(kind)) {
            if !lanes.meters.iter().any(|(known, _)| known.is_same_as(costs)) {
                let measured =
                    lanes.ones_where(|kind| problem.objective.costs(kind).is_same_as(costs));
                lanes.meters.push((costs.clone(), measured));
            }
        }
        Some(lanes)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.marks[..])
    }

    pub fn closed(&self) -> Vector {
        smallvec![0; self.words]
    }

    pub fn ones_where(&self, holds: impl Fn(usize) -> bool) -> Vector {
        let mut vector = self.closed();
        (0..self.kinds.len())
            .filter(|&lane| holds(self.kinds[lane]))
            .for_each(|lane| self.set(&mut vector, lane, 1));
        vector
    }

    /// The lane must be 0 before.
    fn set(&self, vector: &mut [u64], lane: usize, value: u64) {
        let per_word = 64 / self.width;
        vector[lane / per_word] |= value << (lane % per_word * self.width);
    }

    #[inline]
    fn values(&self, vector: &[u64]) -> impl Iterator<Item = u64> {
        let (width, mask, mut word, mut at) = (self.width, (1 << self.width) - 1, 0, 0);
        (0..self.kinds.len()).map(move |_| {
            if at + width > 64 {
                (word, at) = (word + 1, 0);
            }
            at += width;
            vector[word] >> (at - width) & mask
        })
    }

    /// The open lanes with their waits.
    #[inline]
    pub fn waits(&self, vector: &[u64]) -> impl Iterator<Item = (usize, u64)> {
        self.values(vector)
            .enumerate()
            .filter_map(|(lane, value)| Some((lane, value.checked_sub(1)?)))
    }

    /// By lane, a coarse value below `level_count`, which keeps the order.
    #[inline]
    pub fn levels(&self, vector: &[u64]) -> impl Iterator<Item = usize> {
        self.values(vector).map(|value| value.div_ceil(1 << self.level_shift) as usize)
    }

    /// Whether no wait is longer in `low`. Words that only one of them has are ignored.
    #[inline(always)]
    pub fn is_below(&self, low: &[u64], high: &[u64]) -> bool {
        let guards = self.guards;
        low.iter().zip(high).fold(guards, |all, (low, high)| all & ((high | guards) - low))
            == guards
    }

    /// The vector of a play that begins at `vertex`.
    #[inline]
    pub fn raised(&self, vertex: Vertex) -> &[u64] {
        &self.marks[2 * vertex.index() * self.words..][..self.words]
    }

    #[inline]
    pub fn answered(&self, vertex: Vertex) -> &[u64] {
        &self.marks[(2 * vertex.index() + 1) * self.words..][..self.words]
    }

    /// How many of the lanes that `vertex` raises are closed in `before`.
    pub fn opened_count(&self, before: &[u64], vertex: Vertex) -> u32 {
        let opened = |(raised, &waits): (&u64, &u64)| raised & !self.at_least(waits, self.ones);
        self.raised(vertex).iter().zip(before).map(opened).map(u64::count_ones).sum()
    }

    /// All value bits of the lanes in which `word` is at least `other`.
    #[inline]
    fn at_least(&self, word: u64, other: u64) -> u64 {
        let guards = ((word | self.guards) - other) & self.guards;
        guards - (guards >> (self.width - 1))
    }

    /// No more than it takes to pass the bound, so that sums stay in their lanes.
    #[inline]
    fn cost(&self, edge: Edge, word: usize) -> u64 {
        self.meters
            .iter()
            .map(|(costs, ones)| ones[word] * costs.of(edge).min(self.bound + 1))
            .sum()
    }

    /// Writes the vector after an edge, and returns whether all waits keep to the bound.
    #[inline]
    pub fn advance(&self, before: &[u64], edge: Edge, to: Vertex, after: &mut [u64]) -> bool {
        let (raised, answered, slack) =
            (self.raised(to), self.answered(to), self.guards - self.ones * (self.bound + 2));
        for (word, &waits) in before.iter().enumerate() {
            let open = self.at_least(waits, self.ones);
            let waits = waits + (self.cost(edge, word) & open);
            if (waits + slack) & self.guards != 0 {
                return false;
            }
            after[word] = waits & !answered[word] | raised[word] & !open;
        }
        true
    }

    /// Raises `reason` until the edge takes it to at least `after`.
    pub fn take_back(&self, after: &[u64], edge: Edge, to: Vertex, reason: &mut [u64]) {
        for (word, &waits) in after.iter().enumerate() {
            let (cost, raised) = (self.cost(edge, word), self.raised(to)[word]);
            let earlier = ((waits | self.guards) - cost) & self.at_least(waits, cost);
            let not_from_scratch = !self.at_least(raised, waits);
            reason[word] = self.max(reason[word], self.max(earlier, self.ones) & not_from_scratch);
        }
    }

    /// Raises `reason` until the edge takes it past the bound, in the lane where `before` is latest.
    pub fn blame_overdue(&self, before: &[u64], edge: Edge, reason: &mut [u64]) {
        let costs =
            Vector::from_iter((0..self.words).map(|word| self.cost(edge, word) + self.ones));
        let costs = SmallVec::<[u64; 32]>::from_iter(self.waits(&costs).map(|(_, cost)| cost));
        let latest = self.waits(before).max_by_key(|&(lane, wait)| wait + costs[lane]);
        let (lane, _) = latest.expect("an overdue request is open");
        self.require(lane, (self.bound + 1).saturating_sub(costs[lane]), reason);
    }

    /// Raises `reason` until the lane is open with at least this wait.
    pub fn require(&self, lane: usize, wait: u64, reason: &mut [u64]) {
        let mut single = self.closed();
        self.set(&mut single, lane, wait + 1);
        reason.iter_mut().zip(single).for_each(|(word, other)| *word = self.max(*word, other));
    }

    #[inline]
    fn max(&self, word: u64, other: u64) -> u64 {
        let keeps = self.at_least(word, other);
        word & keeps | other & !keeps
    }
}
