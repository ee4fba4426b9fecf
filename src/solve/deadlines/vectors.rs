//! Vectors of waits, packed into words so that one operation works on many of them.
//!
//! A word is cut into *lanes* of equal width, one for each kind of request, that is for each pair
//! or odd color. Only its oldest open request matters, since that is overdue first. A lane holds 0
//! if its request is closed, and else one more than its wait. So a smaller value is always better
//! for Player 0. The top bit of a lane is a *guard*, which is clear between operations.
//!
//! To compare all lanes at once, set the guards of one word and subtract the other. A lane borrows
//! from its own guard, and from no other lane, exactly if its value was the smaller. If no deadline
//! is above 5, values go up to 6 and a lane has four bits. Here are three lanes:
//!
//! ```text
//! a                 0100 0000 0110     waited 3, closed, waited 5
//! b                 0010 0001 0110     waited 1, waited 0, waited 5
//! a | guards        1100 1000 1110
//!      - b          1010 0111 1000
//!      & guards     1000 0000 1000     a >= b in the outer lanes: call this g
//! g - (g >> 3)      0111 0000 0111     a mask of those lanes, which `at_least` returns
//! ```
//!
//! To find a wait past its deadline, add a constant to each lane such that a wait of one more just
//! sets the guard. For the deadline 5 that is 1, since a value of 7 then becomes `1000`. A cost
//! counts for at most one more than the latest deadline, so no sum carries into the next lane.

use smallvec::{SmallVec, smallvec};

use crate::budget::{Budget, Limit};
use crate::ir::{Costs, Edge, Problem, Vertex, Wait};

pub type Vector = SmallVec<[u64; 4]>;

/// The layout of a vector with a lane for each of some kinds of request.
pub struct Lanes {
    /// By lane.
    pub kinds: Vec<usize>,
    /// The bits of a lane, with its guard.
    width: usize,
    /// In a vector.
    pub words: usize,
    /// The lowest bit of every lane of a word, and the highest.
    ones: u64,
    guards: u64,
    /// By lane.
    deadlines: Vec<u64>,
    latest: u64,
    /// What sets the guards of the lanes that are past their deadlines, if it is added.
    slack: Vector,
    /// By vertex: a 1 in the lanes that it raises, and then all bits of the lanes that it answers.
    /// A vertex that answers a kind does not raise it.
    roles: Vec<u64>,
    /// Each cost function, with a 1 in the lanes that it measures.
    cost_functions: Vec<(Costs, Vector)>,
}

impl Lanes {
    /// With a lane for each kind that has a deadline. Absent if one is too large for a lane.
    pub fn new(
        problem: Problem<'_>,
        deadlines: &[Option<Wait>],
        budget: &Budget,
    ) -> Result<Option<Lanes>, Limit> {
        let kinds = Vec::from_iter((0..deadlines.len()).filter(|&kind| deadlines[kind].is_some()));
        // A lane needs two bits more than its deadline, and `1 << width` has to fit a word.
        if deadlines.iter().flatten().any(|&deadline| deadline >= 1 << 61) {
            return Ok(None);
        }
        let deadlines = Vec::from_iter(deadlines.iter().flatten().map(|&it| it as u64));
        let latest = deadlines.iter().copied().max().unwrap_or(0);
        let width = (latest + 2).next_power_of_two().ilog2() as usize + 1;
        let words = kinds.len().div_ceil(64 / width).max(1);
        let ones = (0..64 / width).map(|lane| 1 << (lane * width)).sum();
        let mut lanes = Lanes {
            kinds,
            width,
            words,
            ones,
            guards: ones << (width - 1),
            deadlines,
            latest,
            slack: Vector::new(),
            roles: Vec::new(),
            cost_functions: Vec::new(),
        };
        let mut slack = lanes.closed();
        for (lane, deadline) in lanes.deadlines.iter().enumerate() {
            lanes.set(&mut slack, lane, (1 << (width - 1)) - (deadline + 2));
        }
        lanes.slack = slack;
        let bytes = 2 * words * size_of::<u64>() * problem.arena.vertex_count();
        for vertex in problem.arena.vertices() {
            budget.admit_bytes(bytes, "bytes for the search on waits")?;
            let raised = lanes.ones_where(|kind| problem.raises(vertex, kind));
            let answered = lanes.ones_where(|kind| problem.answers(vertex, kind));
            lanes.roles.extend(raised);
            lanes.roles.extend(answered.iter().map(|ones| ones * ((1 << width) - 1)));
        }
        for costs in lanes.kinds.iter().map(|&kind| problem.objective.costs(kind)) {
            if !lanes.cost_functions.iter().any(|(known, _)| known.is_same_as(costs)) {
                let measured =
                    lanes.ones_where(|kind| problem.objective.costs(kind).is_same_as(costs));
                lanes.cost_functions.push((costs.clone(), measured));
            }
        }
        Ok(Some(lanes))
    }

    pub fn deadline(&self, lane: usize) -> u64 {
        self.deadlines[lane]
    }

    /// Each cost function, with the lanes that it measures.
    pub fn by_cost_function(&self) -> impl Iterator<Item = (&Costs, Vec<usize>)> {
        let lanes = |ones| self.waits(ones).map(|(lane, _)| lane).collect();
        self.cost_functions.iter().map(move |(costs, ones)| (costs, lanes(ones)))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.roles[..])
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
        let width = self.width;
        let mask = (1 << width) - 1;
        let mut word = 0;
        let mut at = 0;
        (0..self.kinds.len()).map(move |_| {
            if at + width > 64 {
                word += 1;
                at = 0;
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

    /// 0 if the lane is closed, and else one more than its wait.
    #[inline]
    pub fn value(&self, vector: &[u64], lane: usize) -> u64 {
        let per_word = 64 / self.width;
        vector[lane / per_word] >> (lane % per_word * self.width) & ((1 << self.width) - 1)
    }

    /// The lane whose values vary most for its deadline, and one that is below the largest and near
    /// their mean. It is absent if all vectors are the same.
    pub fn widest_spread<'a>(
        &self,
        vectors: impl Iterator<Item = &'a [u64]> + Clone,
    ) -> Option<(usize, u64)> {
        let mut sums = vec![0; self.kinds.len()];
        let mut count = 0;
        for vector in vectors.clone() {
            sums.iter_mut().zip(self.values(vector)).for_each(|(sum, it)| *sum += u128::from(it));
            count += 1;
        }
        let means = Vec::from_iter(sums.iter().map(|sum| (sum / count) as u64));
        sums.fill(0);
        for vector in vectors {
            for ((excess, value), &mean) in sums.iter_mut().zip(self.values(vector)).zip(&means) {
                *excess += u128::from(value.saturating_sub(mean));
            }
        }
        let spread = |&lane: &usize| (sums[lane] << 24).div_ceil((self.deadlines[lane] + 1).into());
        let lane = (0..sums.len()).max_by_key(spread).filter(|&lane| sums[lane] > 0)?;
        Some((lane, means[lane]))
    }

    /// Whether no wait is longer in `low`. Extra words, like the id after an antichain's entry, are
    /// ignored.
    #[inline(always)]
    pub fn is_below(&self, low: &[u64], high: &[u64]) -> bool {
        let guards = self.guards;
        let fits = |word: usize| (high[word] | guards) - low[word];
        // The search spends most of its time here, and nearly all vectors have one word or two.
        let all = match self.words {
            1 => fits(0),
            2 => fits(0) & fits(1),
            words => (0..words).fold(guards, |all, word| all & fits(word)),
        };
        all & guards == guards
    }

    /// The vector of a play that begins at `vertex`.
    #[inline]
    pub fn raised(&self, vertex: Vertex) -> &[u64] {
        &self.roles[2 * vertex.index() * self.words..][..self.words]
    }

    #[inline]
    pub fn answered(&self, vertex: Vertex) -> &[u64] {
        &self.roles[(2 * vertex.index() + 1) * self.words..][..self.words]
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

    /// What the edge costs in each lane of a word, but no more than it takes to pass every
    /// deadline.
    #[inline]
    fn cost(&self, edge: Edge, word: usize) -> u64 {
        self.cost_functions
            .iter()
            .map(|(costs, ones)| ones[word] * costs.of(edge).min(self.latest + 1))
            .sum()
    }

    /// Writes the vector after an edge, and returns whether all waits keep to their deadlines.
    #[inline]
    pub fn advance(&self, before: &[u64], edge: Edge, to: Vertex, after: &mut [u64]) -> bool {
        let raised = self.raised(to);
        let answered = self.answered(to);
        for (word, &waits) in before.iter().enumerate() {
            let open = self.at_least(waits, self.ones);
            let waits = waits + (self.cost(edge, word) & open);
            if (waits + self.slack[word]) & self.guards != 0 {
                return false;
            }
            // A request that is raised again while it is open keeps its older wait.
            after[word] = waits & !answered[word] | raised[word] & !open;
        }
        true
    }

    /// Increases `weakest` until the edge takes it to at least `after`. This is `advance`
    /// backwards: a lane must have been open with its wait less the cost, unless it is closed in
    /// `after`, or has waited 0 there and `to` raises it anyway. No lane that `to` answers may be
    /// open in `after`.
    pub fn take_back(&self, after: &[u64], edge: Edge, to: Vertex, weakest: &mut [u64]) {
        for (word, &waits) in after.iter().enumerate() {
            let cost = self.cost(edge, word);
            let less_the_cost = ((waits | self.guards) - cost) & self.at_least(waits, cost);
            let still_open = self.max(less_the_cost, self.ones);
            let is_needed = !self.at_least(self.raised(to)[word], waits);
            weakest[word] = self.max(weakest[word], still_open & is_needed);
        }
    }

    /// Increases `weakest` until the edge takes it past a deadline, in the lane where `before` is
    /// most overdue.
    pub fn blame_overdue(&self, before: &[u64], edge: Edge, weakest: &mut [u64]) {
        // Adding one to each cost lets `waits` read them, zeros included.
        let costs =
            Vector::from_iter((0..self.words).map(|word| self.cost(edge, word) + self.ones));
        let costs = SmallVec::<[u64; 32]>::from_iter(self.waits(&costs).map(|(_, cost)| cost));
        let most_overdue = self
            .waits(before)
            .max_by_key(|&(lane, wait)| wait + costs[lane] + self.latest - self.deadlines[lane]);
        let (lane, _) = most_overdue.expect("an overdue request is open");
        self.require(lane, (self.deadlines[lane] + 1).saturating_sub(costs[lane]), weakest);
    }

    /// Increases `weakest` until the lane is open with at least this wait.
    pub fn require(&self, lane: usize, wait: u64, weakest: &mut [u64]) {
        let mut single = self.closed();
        self.set(&mut single, lane, wait + 1);
        weakest.iter_mut().zip(single).for_each(|(word, other)| *word = self.max(*word, other));
    }

    #[inline]
    pub fn min(&self, word: u64, other: u64) -> u64 {
        word ^ other ^ self.max(word, other)
    }

    #[inline]
    pub fn max(&self, word: u64, other: u64) -> u64 {
        let keeps = self.at_least(word, other);
        word & keeps | other & !keeps
    }
}
