//! The plays against Player 1's strategy in which Player 0 tries to meet the deadlines.
//!
//! A state is a vertex with his memory and the wait of each pair that has a deadline. A play ends
//! where a deadline is missed. There can be exponentially many states, and only an example is
//! wanted, so a depth-first search finds some of them. It tries first the move that leaves the
//! deadlines least pressing, where a request counts with its wait and its distance from an answer.
//!
//! Once its effort is spent, the search tries no further move where it has tried one. So the graph
//! has only real plays, each of which ends for a real reason or goes on for ever, and in a small
//! game it has them all. The distances take one run of Dijkstra's algorithm for each deadline.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Graph, Node, Step};
use crate::budget::{Budget, Limit};
use crate::ir::{Edge, Player, Problem, State, Strategy, Vertex, Wait};

/// The distance to an answer where no way leads to one.
const NEVER: Wait = Wait::MAX;

/// The kinds of request that have a deadline, ascending.
pub struct Deadlines<'a> {
    problem: Problem<'a>,
    all: Vec<Deadline>,
}

struct Deadline {
    kind: usize,
    limit: Wait,
    /// By vertex, the least cost of an answer if both players help.
    distances: Vec<Wait>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    vertex: Vertex,
    memory: State,
    /// By deadline, the wait of the oldest open request. One that is too long stays, even at an answer.
    waits: Box<[Option<Wait>]>,
}

impl<'a> Deadlines<'a> {
    pub fn of(problem: Problem<'a>, budget: &Budget) -> Result<Deadlines<'a>, Limit> {
        let mut all = Vec::new();
        for kind in 0..problem.objective.kind_count() {
            let Some(limit) = problem.objective.deadline(kind) else { continue };
            let bytes = (all.len() + 1) * problem.arena.vertex_count() * size_of::<Wait>();
            budget.admit_bytes(bytes, "bytes of distances to answers")?;
            all.push(Deadline { kind, limit, distances: distances(problem, kind, budget)? });
        }
        Ok(Deadlines { problem, all })
    }

    /// The least cost of an answer for a kind with a deadline, if a way leads to one.
    pub fn distance(&self, kind: usize, from: Vertex) -> Option<Wait> {
        let deadline = self.all.iter().find(|deadline| deadline.kind == kind)?;
        Some(deadline.distances[from.index()]).filter(|&distance| distance != NEVER)
    }

    fn begin(&self, strategy: &Strategy, vertex: Vertex) -> Situation {
        let wait = |deadline: &Deadline| self.problem.raises(vertex, deadline.kind).then_some(0);
        let waits = self.all.iter().map(wait).collect();
        Situation { vertex, memory: strategy.initial_state(vertex), waits }
    }

    fn advance(&self, strategy: &Strategy, from: &Situation, edge: Edge) -> Situation {
        let problem = self.problem;
        let vertex = problem.arena.target(edge);
        let wait = |(&Deadline { kind, limit, .. }, wait): (&Deadline, &Option<Wait>)| match wait
            .map(|wait| wait + Wait::from(problem.objective.costs(kind).of(edge)))
        {
            Some(wait) if wait > limit || !problem.answers(vertex, kind) => Some(wait),
            _ => problem.raises(vertex, kind).then_some(0),
        };
        let waits = self.all.iter().zip(&from.waits).map(wait).collect();
        Situation { vertex, memory: strategy.next_state(from.memory, from.vertex, vertex), waits }
    }

    /// For each open request: its deadline, its wait, and its wait at the nearest answer.
    fn open<'s>(&'s self, at: &'s Situation) -> impl Iterator<Item = (&'s Deadline, Wait, Wait)> {
        self.all.iter().zip(&at.waits).filter_map(|(deadline, &wait)| {
            Some((deadline, wait?, deadline.distances[at.vertex.index()].saturating_add(wait?)))
        })
    }

    /// For each deadline that is missed, its kind and the least by which its answer is late.
    fn missed<'s>(&'s self, at: &'s Situation) -> impl Iterator<Item = (usize, Wait)> {
        let missed = self.open(at).filter(|&(deadline, wait, _)| wait > deadline.limit);
        missed.map(|(deadline, _, earliest)| match earliest {
            NEVER => (deadline.kind, NEVER),
            _ => (deadline.kind, earliest - deadline.limit),
        })
    }

    fn is_over(&self, at: &Situation) -> bool {
        self.problem.objective.avoids(at.vertex) || self.missed(at).next().is_some()
    }

    /// The squares make the request with the least share of its time left count most.
    fn pressure(&self, at: &Situation) -> f64 {
        let share = |(deadline, _, earliest): (&Deadline, Wait, Wait)| match earliest {
            NEVER => 2.0,
            _ => earliest as f64 / (deadline.limit + 1) as f64,
        };
        match self.is_over(at) {
            true => f64::INFINITY,
            false => self.open(at).map(share).map(|share| share * share).sum(),
        }
    }

    /// The edges that a play can take, with the most promising last.
    fn options(&self, strategy: &Strategy, at: &Situation) -> Vec<Edge> {
        let arena = self.problem.arena;
        if self.is_over(at) {
            return Vec::new();
        }
        if arena.owner(at.vertex) == Player::One {
            let to = strategy.successor(at.memory, at.vertex).expect("his strategy wins");
            return Vec::from_iter(arena.edge_between(at.vertex, to));
        }
        let rate = |(edge, _)| (self.pressure(&self.advance(strategy, at, edge)), edge);
        let mut rated = Vec::from_iter(arena.edges(at.vertex).map(rate));
        rated.sort_by(|one, other| one.0.total_cmp(&other.0));
        rated.into_iter().rev().map(|(_, edge)| edge).collect()
    }
}

fn distances(problem: Problem<'_>, kind: usize, budget: &Budget) -> Result<Vec<Wait>, Limit> {
    let Problem { arena, objective, .. } = problem;
    let mut distances = vec![NEVER; arena.vertex_count()];
    let answers = arena.vertices().filter(|&vertex| problem.answers(vertex, kind));
    let mut queue = BinaryHeap::from_iter(answers.map(|vertex| Reverse((0, vertex))));
    while let Some(Reverse((distance, to))) = queue.pop() {
        budget.check()?;
        if distances[to.index()] != NEVER || objective.avoids(to) {
            continue;
        }
        distances[to.index()] = distance;
        for &from in arena.predecessors().of(to) {
            let edge = arena.edge_between(from, to).expect("it is a predecessor");
            queue.push(Reverse((distance + Wait::from(objective.costs(kind).of(edge)), from)));
        }
    }
    Ok(distances)
}

/// How good a fight she puts up, with what counts most first. The longest play would be a poor
/// choice: it neglects the request with the latest deadline for as long as it can.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// How often she answers the request that has waited longest, while no miss is certain yet.
    oldest_answered: usize,
    /// The same for any request.
    answered: usize,
    /// The least by which the open requests are late in the end, all together.
    lateness: Reverse<Wait>,
    moves: Reverse<usize>,
}

pub struct TimelyPlays<'a> {
    /// It has one root. A node's label is its place in `situations`.
    pub graph: Graph,
    situations: Vec<Situation>,
    deadlines: &'a Deadlines<'a>,
}

impl<'a> TimelyPlays<'a> {
    /// `effort` counts the waits that are updated.
    pub fn search(
        deadlines: &'a Deadlines<'a>,
        strategy: &Strategy,
        start: Vertex,
        effort: usize,
        budget: &Budget,
    ) -> Result<TimelyPlays<'a>, Limit> {
        let first = deadlines.begin(strategy, start);
        let bytes_each = 2 * (size_of::<Situation>() + size_of_val(&*first.waits));
        let mut path = vec![(0, deadlines.options(strategy, &first))];
        let mut labels = FxHashMap::from_iter([(first.clone(), 0)]);
        let mut situations = vec![first];
        let mut tried = vec![Vec::new()];
        let mut spent = 0;
        while let Some((from, untried)) = path.last_mut() {
            let from = *from;
            let Some(edge) = untried.pop().filter(|_| spent < effort || tried[from].is_empty())
            else {
                path.pop();
                continue;
            };
            let next = deadlines.advance(strategy, &situations[from], edge);
            let label = *labels.entry(next.clone()).or_insert(situations.len());
            tried[from].push((edge, label as u32));
            if label == situations.len() {
                let options = deadlines.options(strategy, &next);
                spent += (1 + options.len()) * next.waits.len();
                path.push((label, options));
                situations.push(next);
                tried.push(Vec::new());
                budget.admit_states(situations.len(), "states in the search for a play")?;
                budget.admit_bytes(situations.len() * bytes_each, "bytes of waits")?;
            }
        }
        let roots = std::iter::once((start, 0));
        let graph = Graph::explore(deadlines.problem.arena, roots, budget, |_, label, found| {
            found.extend(&tried[label as usize]);
            Ok(())
        })?;
        Ok(TimelyPlays { graph, situations, deadlines })
    }

    fn situation(&self, node: Node) -> &Situation {
        &self.situations[self.graph.label(node) as usize]
    }

    /// The play with the most [`Merit`]. All plays must end.
    pub fn best_fight(&self) -> Vec<Vertex> {
        let graph = &self.graph;
        let components = graph.components(|_| true);
        let mut successors_first = Vec::from_iter(graph.nodes());
        successors_first.sort_unstable_by_key(|&node| components[node as usize]);
        let mut best = vec![(Merit::default(), None); graph.node_count()];
        for node in successors_first {
            let onward = graph
                .steps_from(node)
                .map(|step| (self.merit_with(step, best[step.to as usize].0), Some(step.to)));
            let ending =
                || (Merit { lateness: Reverse(self.lateness(node)), ..Merit::default() }, None);
            best[node as usize] = onward.max_by_key(|&(merit, _)| merit).unwrap_or_else(ending);
        }
        let nodes = std::iter::successors(Some(0), |&node| best[node as usize].1);
        nodes.map(|node| graph.vertex(node)).collect()
    }

    /// That of the play which takes `step`, and then goes on with `merit`.
    fn merit_with(&self, step: Step, mut merit: Merit) -> Merit {
        let [before, after] = [step.from, step.to].map(|node| self.situation(node));
        let is_doomed =
            self.deadlines.open(before).any(|(deadline, _, earliest)| earliest > deadline.limit);
        let longest = before.waits.iter().max();
        for (wait, later) in before.waits.iter().zip(&after.waits) {
            if wait.is_some() && later.is_none() && !is_doomed {
                merit.oldest_answered += usize::from(Some(wait) == longest);
                merit.answered += 1;
            }
        }
        merit.moves.0 += 1;
        merit
    }

    /// Of a node where the play ends. An avoided vertex is as bad as no answer at all.
    fn lateness(&self, node: Node) -> Wait {
        if self.deadlines.problem.objective.avoids(self.graph.vertex(node)) {
            return NEVER;
        }
        let open = self.deadlines.open(self.situation(node));
        open.map(|(deadline, _, earliest)| earliest.saturating_sub(deadline.limit))
            .fold(0, Wait::saturating_add)
    }

    /// Goes on from `path`, a play of the graph, to where the deadline of `kind` is missed by the
    /// least. It is absent if no such play leaves a way to an answer.
    pub fn late_answer(&self, path: &[Vertex], kind: usize) -> Option<Vec<Vertex>> {
        let graph = &self.graph;
        let follow = |node, &vertex: &Vertex| {
            graph.steps_from(node).map(|step| step.to).find(|&to| graph.vertex(to) == vertex)
        };
        let here = path[1..].iter().try_fold(0, follow)?;
        let is_reached = graph.reachable(std::iter::once(here), |_| true);
        let lateness = |node| {
            let mut missed = self.deadlines.missed(self.situation(node));
            missed.find(|&(late, by)| late == kind && by != NEVER).map(|(_, by)| by)
        };
        let least =
            graph.nodes().filter(|&node| is_reached[node as usize]).filter_map(lateness).min()?;
        let rest = graph.path([here], |_| true, |node| lateness(node) == Some(least))?;
        Some([path, &graph.vertices(&rest[1..])].concat())
    }
}
