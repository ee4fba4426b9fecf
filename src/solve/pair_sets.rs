//! Sets of Streett pairs as rows of bits, one row for each vertex.
//!
//! Pair `p` is bit `p % 64` of word `p / 64`. So the row `[0b101, 0b10]` holds pairs 0, 2 and 65.

use smallvec::{SmallVec, smallvec};

use crate::ir::{Arena, Problem, Vertex};

/// A row on its own.
pub type PairSet = SmallVec<[u64; 2]>;

pub fn contains(row: &[u64], pair: usize) -> bool {
    row[pair / 64] >> (pair % 64) & 1 == 1
}

pub fn insert(row: &mut [u64], pair: usize) {
    row[pair / 64] |= 1 << (pair % 64);
}

pub fn remove(row: &mut [u64], pair: usize) {
    row[pair / 64] &= !(1 << (pair % 64));
}

pub fn is_empty(row: &[u64]) -> bool {
    row.iter().all(|&word| word == 0)
}

pub fn intersects(row: &[u64], other: &[u64]) -> bool {
    row.iter().zip(other).any(|(word, other)| word & other != 0)
}

/// Replaces each word of `row` by `operation` of it and the same word of `other`.
pub fn combine(row: &mut [u64], other: &[u64], operation: impl Fn(u64, u64) -> u64) {
    row.iter_mut().zip(other).for_each(|(word, &other)| *word = operation(*word, other));
}

/// The members, ascending.
pub fn members(row: &[u64]) -> impl Iterator<Item = usize> + '_ {
    row.iter().enumerate().flat_map(|(index, &word)| {
        let nonzero = |word: u64| (word != 0).then_some(word);
        // `word & (word - 1)` clears the lowest bit: 0b1100 & 0b1011 is 0b1000.
        let remainders =
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)));
        remainders.map(move |word| index * 64 + word.trailing_zeros() as usize)
    })
}

/// For each vertex, the pairs that it requests and those that it answers. None is in both.
pub struct PairTable {
    /// Words in a row. At least one.
    width: usize,
    /// A vertex's requests, then its responses.
    words: Vec<u64>,
}

impl PairTable {
    pub fn with_width(width: usize, vertex_count: usize) -> PairTable {
        PairTable { width, words: Vec::with_capacity(2 * width * vertex_count) }
    }

    pub fn of(problem: Problem<'_>) -> PairTable {
        let roles = |vertex, kind| (problem.raises(vertex, kind), problem.answers(vertex, kind));
        PairTable::tabulate(problem.objective.kind_count(), problem.arena, roles)
    }

    pub fn of_assumptions(Problem { arena, objective, .. }: Problem<'_>) -> PairTable {
        PairTable::tabulate(objective.assumptions.len(), arena, |vertex, index| {
            let assumption = &objective.assumptions[index];
            (assumption.request.contains(vertex), assumption.response.contains(vertex))
        })
    }

    /// `roles` tells whether a vertex requests a pair, and whether it responds to it.
    pub fn tabulate(
        count: usize,
        arena: &Arena,
        roles: impl Fn(Vertex, usize) -> (bool, bool),
    ) -> PairTable {
        let width = count.div_ceil(64).max(1);
        let mut words = vec![0; 2 * width * arena.vertex_count()];
        for (rows, vertex) in words.chunks_exact_mut(2 * width).zip(arena.vertices()) {
            let (requests, responses) = rows.split_at_mut(width);
            for pair in 0..count {
                match roles(vertex, pair) {
                    (_, true) => insert(responses, pair),
                    (true, false) => insert(requests, pair),
                    (false, false) => {}
                }
            }
        }
        PairTable { width, words }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn no_pairs(&self) -> PairSet {
        smallvec![0; self.width]
    }

    /// Adds the next vertex.
    pub fn push(&mut self, requests: &[u64], responses: &[u64]) {
        self.words.extend_from_slice(requests);
        self.words.extend_from_slice(responses);
    }

    pub fn requests(&self, vertex: Vertex) -> &[u64] {
        &self.words[2 * vertex.index() * self.width..][..self.width]
    }

    pub fn responses(&self, vertex: Vertex) -> &[u64] {
        &self.words[(2 * vertex.index() + 1) * self.width..][..self.width]
    }

    pub fn requested_in(&self, vertices: &[Vertex]) -> PairSet {
        let mut requested = self.no_pairs();
        vertices
            .iter()
            .for_each(|&vertex| combine(&mut requested, self.requests(vertex), |a, b| a | b));
        requested
    }

    /// The pairs that some of `vertices` request and none answers.
    pub fn unanswered_in(&self, vertices: &[Vertex]) -> PairSet {
        let mut unanswered = self.requested_in(vertices);
        vertices
            .iter()
            .for_each(|&vertex| combine(&mut unanswered, self.responses(vertex), |a, b| a & !b));
        unanswered
    }

    /// The table of the subgame whose vertex `i` is `vertices[i]`.
    pub fn restricted(&self, vertices: &[Vertex]) -> PairTable {
        let mut table = PairTable::with_width(self.width, vertices.len());
        vertices
            .iter()
            .for_each(|&vertex| table.push(self.requests(vertex), self.responses(vertex)));
        table
    }
}
