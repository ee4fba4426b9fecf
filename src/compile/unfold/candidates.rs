//! Narrows down the vertices that a pattern can match, by the arguments that it fixes.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::origin::Origin;
use super::vertices::hash;
use crate::compile::coverage::Path;
use crate::compile::eval::{Evaluated, Evaluator, Packer};
use crate::compile::program::{Argument, FamilyId, Pattern};
use crate::compile::term::Variable;
use crate::compile::tuning::{
    FEWEST_MEMBERS_INDEXED, FREE_PATTERN_ENTRIES, PATTERN_ENTRIES_PER_VERTEX,
};
use crate::ir::Vertex;

/// The members of a family with a hash of some of their arguments, ascending.
type Index = Rc<[(u32, Vertex)]>;

/// In the order of their originals. They are in the pattern's family, but need not all match.
#[derive(Clone)]
pub enum Candidates<'a> {
    Range(Range<u32>),
    Listed(std::slice::Iter<'a, Vertex>),
    Indexed(Index, Range<usize>),
    Copies(Rc<[Vertex]>, Range<usize>),
}

impl Iterator for Candidates<'_> {
    type Item = Vertex;

    #[inline]
    fn next(&mut self) -> Option<Vertex> {
        match self {
            Candidates::Range(range) => range.next().map(Vertex),
            Candidates::Listed(listed) => listed.next().copied(),
            Candidates::Indexed(index, range) => range.next().map(|position| index[position].1),
            Candidates::Copies(copies, range) => range.next().map(|position| copies[position]),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Candidates::Range(range) => range.size_hint(),
            Candidates::Listed(listed) => listed.size_hint(),
            Candidates::Indexed(_, range) | Candidates::Copies(_, range) => range.size_hint(),
        }
    }
}

impl ExactSizeIterator for Candidates<'_> {}

#[derive(Default)]
pub struct Finder {
    /// The packed values of the fixed arguments, and the bits that they take.
    key: Vec<u64>,
    mask: Vec<u64>,
    /// By family and mask.
    indexes: FxHashMap<(u32, Vec<u64>), Index>,
    index_entries: usize,
}

impl Finder {
    pub fn candidates<'a>(
        &mut self,
        pattern: &Pattern,
        origin: Origin<'a>,
        evaluator: &mut Evaluator,
    ) -> Candidates<'a> {
        let Some(family) = pattern.family else {
            return Candidates::Range(0..origin.count() as u32);
        };
        let originals = self.originals(pattern, family, origin, evaluator);
        let Some(copies) = origin.copies else { return originals };
        let copies: Rc<[Vertex]> = originals.flat_map(|it| copies.of(it)).copied().collect();
        let all = 0..copies.len();
        Candidates::Copies(copies, all)
    }

    fn originals<'a>(
        &mut self,
        pattern: &Pattern,
        family: FamilyId,
        origin: Origin<'a>,
        evaluator: &mut Evaluator,
    ) -> Candidates<'a> {
        let code = &origin.program.arena;
        let vertices = origin.vertices;
        let members = vertices.members(code, family);
        let all = Candidates::Listed(members.iter());
        let is_fixed =
            |argument: &Argument| matches!(argument, Argument::Equal { is_fixed: true, .. });
        if members.len() < FEWEST_MEMBERS_INDEXED || !pattern.arguments.iter().any(is_fixed) {
            return all;
        }
        let width = vertices.width(code, family);
        match self.pack_fixed(pattern, code.parameters(family), width, evaluator) {
            // Matching the members meets the fault again, and reports it with a vertex.
            Err(_) => all,
            Ok(false) => Candidates::Range(0..0),
            Ok(true) if pattern.arguments.iter().all(is_fixed) => {
                let found = vertices.find(code, family, &self.key);
                Candidates::Range(found.map_or(0..0, |Vertex(number)| number..number + 1))
            }
            Ok(true) => self.index(family, origin).map_or(all, |index| {
                let wanted = hash(&self.key) as u32;
                let start = index.partition_point(|entry| entry.0 < wanted);
                let end = index.partition_point(|entry| entry.0 <= wanted);
                Candidates::Indexed(index, start..end)
            }),
        }
    }

    /// Returns whether the fixed arguments fit their parameters.
    fn pack_fixed(
        &mut self,
        pattern: &Pattern,
        parameters: &[Variable],
        width: usize,
        evaluator: &mut Evaluator,
    ) -> Evaluated<bool> {
        for words in [&mut self.key, &mut self.mask] {
            words.clear();
            words.resize(width, 0);
        }
        let mut key = Packer::new(&mut self.key);
        let mut mask = Packer::new(&mut self.mask);
        evaluator.steps.begin_task();
        let mark = evaluator.heap.mark();
        for (argument, Variable { of_type, .. }) in pattern.arguments.iter().zip(parameters) {
            let Argument::Equal { code, is_fixed: true } = argument else {
                key.fill(of_type, false);
                mask.fill(of_type, false);
                continue;
            };
            let value = evaluator.evaluate(code)?;
            let fits = key.pack(&evaluator.heap, value, of_type);
            evaluator.heap.release(mark);
            if !fits {
                return Ok(false);
            }
            mask.fill(of_type, true);
        }
        Ok(true)
    }

    /// The index for the present mask, unless there is no room for another.
    fn index(&mut self, family: FamilyId, origin: Origin) -> Option<Index> {
        let code = &origin.program.arena;
        let vertices = origin.vertices;
        let name = (family.0, self.mask.clone());
        if let Some(index) = self.indexes.get(&name) {
            return Some(Rc::clone(index));
        }
        let members = vertices.members(code, family);
        let room = (vertices.count() * PATTERN_ENTRIES_PER_VERTEX).max(FREE_PATTERN_ENTRIES);
        if self.index_entries + members.len() > room {
            Path::PatternIndexesFull.note();
            return None;
        }
        Path::PatternIndexed.note();
        self.index_entries += members.len();
        let mut masked = Vec::new();
        let entry = |&member: &Vertex| {
            let words = vertices.arguments(code, member).iter().zip(&self.mask);
            masked.clear();
            masked.extend(words.map(|(word, mask)| word & mask));
            (hash(&masked) as u32, member)
        };
        let mut index: Index = members.iter().map(entry).collect();
        Rc::get_mut(&mut index)?.sort_unstable();
        Some(Rc::clone(self.indexes.entry(name).or_insert(index)))
    }
}
