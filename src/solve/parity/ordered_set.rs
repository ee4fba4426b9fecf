//! A set of vertices with insertion and removal in constant time, and a quick search for its
//! smallest member. In a racer's game, whose colors descend, that member has the largest color.
//!
//! The search goes on from where the last one ended, or from a smaller vertex that was inserted
//! since. It skips blocks of vertices that an earlier search found empty. Removal updates neither
//! the cursor nor the blocks, which can only make a search look where there is nothing, never miss
//! a member.

use memchr::memchr;

use crate::ir::Vertex;
use crate::solve::tuning::SET_BLOCK;

pub struct OrderedSet {
    /// By vertex, 1 for a member. Bytes are quicker to change than bits.
    members: Vec<u8>,
    /// By block of vertices, 0 only if it has no member.
    blocks: Vec<u8>,
    /// No member comes before this.
    cursor: usize,
}

impl OrderedSet {
    /// `count` must not be 0.
    pub fn full(count: usize) -> OrderedSet {
        OrderedSet {
            members: vec![1; count],
            blocks: vec![1; count.div_ceil(SET_BLOCK)],
            cursor: 0,
        }
    }

    pub fn contains(&self, vertex: Vertex) -> bool {
        self.members[vertex.index()] == 1
    }

    pub fn insert(&mut self, vertex: Vertex) {
        self.members[vertex.index()] = 1;
        self.blocks[vertex.index() / SET_BLOCK] = 1;
        self.cursor = self.cursor.min(vertex.index());
    }

    pub fn remove(&mut self, vertex: Vertex) {
        self.members[vertex.index()] = 0;
    }

    pub fn first(&mut self) -> Option<Vertex> {
        while self.members[self.cursor] == 0 {
            let block = self.cursor / SET_BLOCK;
            let end = self.members.len().min((block + 1) * SET_BLOCK);
            match memchr(1, &self.members[self.cursor..end]) {
                Some(skipped) => self.cursor += skipped,
                None => {
                    self.blocks[block] = 0;
                    self.cursor = (block + memchr(1, &self.blocks[block..])?) * SET_BLOCK;
                }
            }
        }
        Some(Vertex(self.cursor as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_come_in_order_across_blocks() {
        for count in [1, SET_BLOCK - 1, SET_BLOCK, SET_BLOCK + 1, 2000].map(|it| it as u32) {
            let mut set = OrderedSet::full(count as usize);
            for vertex in (0..count).map(Vertex) {
                assert_eq!(set.first(), Some(vertex));
                set.remove(vertex);
            }
            assert_eq!(set.first(), None);
            for vertex in (0..count).rev().step_by(61).map(Vertex) {
                assert!(!set.contains(vertex));
                set.insert(vertex);
                assert_eq!(set.first(), Some(vertex));
            }
        }
    }
}
