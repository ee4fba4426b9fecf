//! Finds how long the requests of one track can stay open, or a cycle on which one waits without
//! end.
//!
//! Whatever keeps a request open keeps larger ones open too. So to find such a cycle, each node
//! needs to know only the largest request that can be open there. Spreading the requests from the
//! largest down finds those, and visits each node once. A request can wait without end exactly if a
//! step that costs something lies inside a component of the steps that keep the largest request
//! open. This is called a *stall*.
//!
//! Without a stall, all steps inside those components are free, and the longest wait is a longest
//! path through the acyclic graph of components. A smaller request may have waited longer than the
//! largest, so each odd color gets a search of its own. It stops wherever a larger request has
//! waited as long, since that one can go on at least as far.
//!
//! With `m` steps and `d` odd colors, finding a stall takes `O(m log m)` time, and the longest wait
//! `O(d m log m)`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::graph::{Node, Step, trace_back};
use super::track::Track;
use crate::budget::{Budget, Limit};
use crate::ir::{Color, Wait};

/// The paths of allowed steps on which a request stays open.
///
/// Whatever keeps a request open keeps larger ones open too, so each node needs to know only of the
/// largest that can be open there.
pub struct OpenPaths<'a, Allowed> {
    track: &'a Track<'a>,
    allowed: Allowed,
    /// The nodes that raise a request, by falling color.
    requests: Vec<Node>,
    /// By node, the largest request that can be open there, and where it comes from.
    largest: Vec<Option<(Color, Option<Node>)>>,
    /// Of the steps that keep the largest request open. It is constant in each.
    components: Vec<u32>,
}

/// A request that can wait without end.
pub struct Stall {
    /// From the request to the first node of the cycle.
    pub approach: Vec<Node>,
    pub cycle: Vec<Node>,
}

/// A longest wait: a request of this color has run it up once `last` is taken.
#[derive(Clone, Copy)]
pub struct Record {
    pub wait: Wait,
    color: Color,
    last: Step,
}

impl<'a, Allowed: Fn(Step) -> bool + Copy> OpenPaths<'a, Allowed> {
    pub fn new(track: &'a Track<'a>, allowed: Allowed) -> Self {
        let graph = track.graph;
        let mut requests = Vec::from_iter(graph.nodes().filter(|&node| track.is_request(node)));
        requests.sort_by_key(|&node| Reverse(track.color(node)));
        let largest = vec![None; graph.node_count()];
        let mut paths = OpenPaths { track, allowed, requests, largest, components: Vec::new() };
        paths.spread_requests();
        paths.components = graph.components(|step| paths.stays_open(step));
        paths
    }

    fn spread_requests(&mut self) {
        let track = self.track;
        let mut queue = VecDeque::new();
        for same_color in self.requests.chunk_by(|&a, &b| track.color(a) == track.color(b)) {
            let color = track.color(same_color[0]);
            queue.extend(same_color.iter().map(|&request| (request, None)));
            while let Some((node, parent)) = queue.pop_front() {
                if self.largest[node as usize].is_none() && !track.answers(node, color) {
                    self.largest[node as usize] = Some((color, parent));
                    let steps = track.graph.steps_from(node).filter(|&step| (self.allowed)(step));
                    queue.extend(steps.map(|step| (step.to, Some(node))));
                }
            }
        }
    }

    fn stays_open(&self, step: Step) -> bool {
        let largest = self.largest[step.from as usize];
        largest.is_some_and(|(color, _)| !self.track.answers(step.to, color))
            && (self.allowed)(step)
    }

    /// A cycle that keeps a request open, through a step that `counts`.
    pub fn stall(&self, counts: impl Fn(Step) -> bool) -> Option<Stall> {
        let graph = self.track.graph;
        let is_inner = |step: Step| {
            self.components[step.from as usize] == self.components[step.to as usize]
                && self.stays_open(step)
        };
        let costly = graph.steps().find(|&step| counts(step) && is_inner(step))?;
        let approach = trace_back(costly.from, |node| self.largest[node as usize]?.1);
        Some(Stall { approach, cycle: graph.cycle_through(costly, is_inner) })
    }

    /// There must be no stall. It is `None` if no request can take an allowed step.
    pub fn longest(&self, budget: &Budget) -> Result<Option<Record>, Limit> {
        self.search(&self.requests, |_| {}, budget)
    }

    /// A path from a request on which it waits as long as `record` says.
    pub fn path_of(&self, record: Record, budget: &Budget) -> Result<Vec<Node>, Limit> {
        let mut requests = self.requests.clone();
        requests.retain(|&node| self.track.color(node) == record.color);
        let mut parents = vec![None; self.largest.len()];
        self.search(&requests, |step| parents[step.to as usize] = Some(step.from), budget)?;
        let mut path = trace_back(record.last.from, |node| parents[node as usize]);
        path.push(record.last.to);
        Ok(path)
    }

    /// Longest paths, component by component, as steps inside one are free. Colors take turns from
    /// the largest down, and each gives up wherever a larger one has waited as long.
    fn search(
        &self,
        requests: &[Node],
        mut on_improvement: impl FnMut(Step),
        budget: &Budget,
    ) -> Result<Option<Record>, Limit> {
        let track = self.track;
        // By node, the least wait that would be longer than any seen there.
        let mut to_beat: Vec<Wait> = vec![0; self.largest.len()];
        let mut record = None::<Record>;
        let mut heap = BinaryHeap::new();
        for same_color in requests.chunk_by(|&a, &b| track.color(a) == track.color(b)) {
            let color = track.color(same_color[0]);
            for &request in same_color {
                if to_beat[request as usize] == 0 {
                    to_beat[request as usize] = 1;
                    heap.push((self.components[request as usize], 0, Reverse(request)));
                }
            }
            while let Some((_, so_far, Reverse(node))) = heap.pop() {
                budget.check()?;
                if so_far + 1 < to_beat[node as usize] {
                    continue;
                }
                for step in track.graph.steps_from(node).filter(|&step| (self.allowed)(step)) {
                    let wait = so_far + Wait::from(track.cost(step));
                    if record.is_none_or(|record| wait > record.wait) {
                        record = Some(Record { wait, color, last: step });
                    }
                    if !track.answers(step.to, color) && wait >= to_beat[step.to as usize] {
                        to_beat[step.to as usize] = wait + 1;
                        on_improvement(step);
                        heap.push((self.components[step.to as usize], wait, Reverse(step.to)));
                    }
                }
            }
        }
        Ok(record)
    }
}
