//! The targets of a vertex's moves before they get numbers, so that a policy can drop some of them
//! without a trace.
//!
//! Moves cannot read memory, so all copies of a vertex have the same targets. Those are kept while
//! there is room, and the moves are then evaluated once for all copies.

use std::ops::Range;

use super::matching::Packed;
use crate::compile::coverage::Path;
use crate::compile::program::FamilyId;
use crate::compile::tuning::MOST_TARGET_WORDS_KEPT;
use crate::ir::Vertex;

pub struct Targets {
    families: Vec<FamilyId>,
    /// The arguments of target `i` are `words[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    words: Vec<u64>,
    /// By original, its targets, or an empty range if they are not kept.
    kept: Vec<Range<u32>>,
    /// The targets after so many are those of the present vertex alone.
    kept_count: usize,
}

impl Targets {
    pub fn new() -> Targets {
        Targets { families: vec![], bounds: vec![0], words: vec![], kept: vec![], kept_count: 0 }
    }

    pub fn kept(&self, original: Vertex) -> Option<Range<usize>> {
        let range = self.kept.get(original.index()).filter(|range| !range.is_empty())?;
        Path::TargetsKept.note();
        Some(range.start as usize..range.end as usize)
    }

    /// Forgets the targets that are not kept.
    pub fn begin(&mut self) {
        self.families.truncate(self.kept_count);
        self.bounds.truncate(self.kept_count + 1);
        self.words.truncate(self.bounds[self.kept_count]);
    }

    #[inline]
    pub fn push(&mut self, family: FamilyId, arguments: &[u64]) {
        self.families.push(family);
        arguments.iter().for_each(|&word| self.words.push(word));
        self.bounds.push(self.words.len());
    }

    /// The targets since [`Targets::begin`], in the order of the moves. Some may repeat.
    pub fn latest(&self) -> Range<usize> {
        self.kept_count..self.families.len()
    }

    pub fn keep_latest(&mut self, original: Vertex) {
        if self.words.len() + 2 * self.families.len() > MOST_TARGET_WORDS_KEPT {
            return Path::TargetsFull.note();
        }
        let latest = self.latest();
        self.kept.resize(self.kept.len().max(original.index() + 1), 0..0);
        self.kept[original.index()] = latest.start as u32..latest.end as u32;
        self.kept_count = latest.end;
    }

    #[inline]
    pub fn get(&self, target: usize) -> Packed<'_> {
        let arguments = &self.words[self.bounds[target]..self.bounds[target + 1]];
        Packed { family: self.families[target], arguments, memory: &[] }
    }
}
