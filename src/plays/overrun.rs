//! Plays in which a request waits too long, once or again and again.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Graph, OpenPaths, OpenRequests, Request, Step};
use crate::budget::{Budget, Limit};
use crate::ir::{Problem, Vertex, Wait};

/// A play up to the move by which a request has waited too long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overrun {
    pub path: Vec<Vertex>,
    pub kind: usize,
    /// The request's position in the path.
    pub request: usize,
    pub wait: Wait,
    /// Where only the long run counts: from the end of the path to the request again.
    pub way_back: Option<Vec<Vertex>>,
}

impl Overrun {
    /// `request` is as it stands at the end of `path`.
    pub fn new(path: Vec<Vertex>, Request { kind, wait, moves }: Request) -> Overrun {
        Overrun { request: path.len() - 1 - moves, path, kind, wait, way_back: None }
    }

    /// A play from a root to the longest wait on `paths`, if that is past `deadline`. They are those
    /// of `kind` alone in `graph`, and have no stall.
    pub fn longest_past(
        deadline: Wait,
        kind: usize,
        graph: &Graph,
        paths: &OpenPaths<'_, impl Fn(Step) -> bool + Copy>,
        budget: &Budget,
    ) -> Result<Option<Overrun>, Limit> {
        let Some(record) = paths.longest(budget)?.filter(|record| record.wait > deadline) else {
            return Ok(None);
        };
        let waiting = paths.path_of(record, budget)?;
        let way_in = graph.stem_to(waiting[0]);
        let path = graph.vertices(&[&way_in, &waiting[1..]].concat());
        let request = way_in.len() - 1;
        Ok(Some(Overrun { path, kind, request, wait: record.wait, way_back: None }))
    }

    /// The first deadline that a play along `path` misses.
    pub fn first_miss(problem: Problem<'_>, path: &[Vertex]) -> Option<Overrun> {
        let mut open = OpenRequests::at_start(problem, path[0]);
        (1..path.len()).find_map(|position| {
            let late = *open.advance(problem, path[position]).late.first()?;
            Some(Overrun::new(path[..=position].to_vec(), late))
        })
    }
}

/// A play in which Player 1 begins afresh from time to time. A `Key` tells all that the rest of the
/// play then depends on.
pub struct Trail<Key> {
    path: Vec<Vertex>,
    /// The position of each fresh beginning.
    restarts: FxHashMap<Key, usize>,
    /// Each with the position at which its own path begins.
    overruns: Vec<(usize, Overrun)>,
}

impl<Key: Hash + Eq> Trail<Key> {
    pub fn new(start: Vertex) -> Trail<Key> {
        Trail { path: vec![start], restarts: FxHashMap::default(), overruns: Vec::new() }
    }

    pub fn vertex(&self) -> Vertex {
        self.path[self.path.len() - 1]
    }

    pub fn into_path(self) -> Vec<Vertex> {
        self.path
    }

    /// `path` begins where the trail ends.
    pub fn extend(&mut self, path: &[Vertex]) {
        debug_assert_eq!(path[0], self.vertex());
        self.path.extend(&path[1..]);
    }

    /// Extends the trail by the overrun's path.
    pub fn add(&mut self, overrun: Overrun) {
        let offset = self.path.len() - 1;
        self.extend(&overrun.path);
        self.overruns.push((offset, overrun));
    }

    /// Notes a fresh beginning. If it closes a loop, which must have an overrun, it gives the first
    /// of those as a part of the whole play.
    pub fn restart(&mut self, key: Key, budget: &Budget) -> Result<Option<Overrun>, Limit> {
        let path = &self.path;
        budget.admit_states(path.len(), "moves in a play")?;
        let Some(loop_start) = self.restarts.insert(key, path.len() - 1) else { return Ok(None) };
        let in_the_loop = self.overruns.iter().find(|&&(offset, _)| offset >= loop_start);
        let (offset, overrun) = in_the_loop.expect("the loop has an overrun");
        let request = offset + overrun.request;
        let end = offset + overrun.path.len() - 1;
        let way_back = Some([&path[end..], &path[loop_start + 1..=request]].concat());
        // The play may have been going round the loop since before he began afresh on it.
        let period = path.len() - 1 - loop_start;
        let lead = (0..loop_start).rev().take_while(|&at| path[at] == path[at + period]).count();
        let skipped = (request - loop_start + lead) / period * period;
        let request = request - skipped;
        let end = end - skipped;
        Ok(Some(Overrun { path: path[..=end].to_vec(), request, way_back, ..*overrun }))
    }
}
