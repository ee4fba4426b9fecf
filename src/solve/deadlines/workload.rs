//! Refutes a state by counting the answers that are due, as the processor demand test of real-time
//! scheduling does (Baruah, Rosier and Howell, 1990).
//!
//! Let Player 1 play *greedily*: always to the vertex that raises the most requests. Take some kinds
//! of request with one cost function, and call their cost *time*. In the graph of his greedy plays:
//!
//! - Each answer takes some time. Its *service* is the least from one answer to the next one of its
//!   kind, shared among the kinds that one vertex answers together. Only the first answer of a play may
//!   be nearer, by a *head start*.
//! - An answered request may be sure to be raised again within some time. With its deadline, that is
//!   its *period*: its next answer is due at most that much later.
//!
//! So the waits of a state give a time at which each of the coming answers is due. If the services
//! that are due by some time add up to more than that time and the head start, she misses a deadline.
//! This needs time to pass, so nothing is counted if a cycle of the greedy plays is free.
//!
//! In pinwheel scheduling with the deadlines 2, 3 and 9, each service is 1. If the waits are 1, 1 and
//! 6, answers are due at 1 and 3, at 2, and at 3: four by the time 3. The nogood has the shortest waits
//! at which the same four are due by then.
//!
//! Finding services and periods takes two runs of Dijkstra's algorithm for each kind. Such a nogood is
//! no certificate, since the verifier does not count.

use smallvec::SmallVec;

use super::vectors::{Lanes, Vector};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, ArenaBuilder, Costs, Player, Problem, PullBack, Vertex};
use crate::solve::distances::{Lingering, distances};
use crate::solve::graph::Components;
use crate::solve::tuning::{COUNTED_ANSWERS_PER_KIND, COUNTED_ANSWERS_WHEN_OVERLOADED};

/// A time that never comes.
const NEVER: u64 = u64::MAX;

pub struct Workload {
    /// The greedy plays. All its vertices are Player 1's.
    greedy: Arena,
    /// One for each cost function that several lanes share.
    servers: Vec<Server>,
}

struct Server {
    tasks: Vec<Task>,
    /// By vertex.
    head_starts: Vec<u64>,
    most_answers: usize,
    /// If the work that is due falls this far behind the time, it never catches up.
    safe_lag: u64,
}

struct Task {
    lane: usize,
    service: u64,
    period: u64,
    /// By vertex, the most time until it is raised.
    raised_within: Vec<u64>,
}

impl Workload {
    /// For the subgame of the vertices that are `inside`.
    pub fn new(
        problem: Problem<'_>,
        lanes: &Lanes,
        inside: impl Fn(Vertex) -> bool + Copy,
        budget: &Budget,
    ) -> Result<Workload, Limit> {
        let vertices = Vec::from_iter(problem.arena.vertices());
        let bytes = (lanes.kinds.len() + 1) * vertices.len() * size_of::<u64>();
        budget.admit_bytes(bytes, "bytes for the search on waits")?;
        // With all choices his, a distance is the longest way. With all hers, it is the shortest.
        let [hers, greedy] = Player::BOTH.map(|owner| greedy_plays(problem, lanes, inside, owner));
        let mut pull_back = PullBack::new(problem.arena, &greedy, &vertices);
        let mut servers = Vec::new();
        for (costs, group) in lanes.by_cost_function().filter(|(_, group)| group.len() > 1) {
            let costs = &pull_back.costs(costs);
            let plays = Plays { problem, lanes, his: &greedy, hers: &hers, costs, budget };
            if !plays.has_free_cycle(inside)? {
                servers.push(plays.server(&group, inside)?);
            }
        }
        Ok(Workload { greedy, servers })
    }

    /// Where the greedy plays go from `vertex`.
    pub fn successors(&self, vertex: Vertex) -> &[Vertex] {
        self.greedy.successors(vertex)
    }

    /// A nogood below `waits`, if more is due than she can answer in time.
    pub fn overload(&self, lanes: &Lanes, vertex: Vertex, waits: &[u64]) -> Option<Vector> {
        self.servers.iter().find_map(|server| server.overload(lanes, vertex, waits))
    }
}

impl Server {
    fn overload(&self, lanes: &Lanes, vertex: Vertex, waits: &[u64]) -> Option<Vector> {
        let if_closed = |task: &Task| {
            task.raised_within[vertex.index()].saturating_add(lanes.deadline(task.lane))
        };
        let first_due = |task: &Task| match lanes.value(waits, task.lane).checked_sub(1) {
            Some(wait) => lanes.deadline(task.lane) - wait,
            None => if_closed(task),
        };
        let mut due = SmallVec::<[u64; 32]>::from_iter(self.tasks.iter().map(first_due));
        // By task, when the last of the counted answers is due.
        let mut counted = SmallVec::<[Option<u64>; 32]>::from_elem(None, due.len());
        let mut work = 0_u64;
        for _ in 0..self.most_answers {
            let next =
                (0..due.len()).min_by_key(|&task| due[task]).filter(|&it| due[it] != NEVER)?;
            let horizon = due[next];
            counted[next] = Some(horizon);
            due[next] = horizon.saturating_add(self.tasks[next].period);
            work = work.saturating_add(self.tasks[next].service);
            if work.saturating_add(self.safe_lag) <= horizon {
                return None;
            }
            if work <= horizon.saturating_add(self.head_starts[vertex.index()]) {
                continue;
            }
            let mut nogood = lanes.closed();
            for (task, last) in self.tasks.iter().zip(counted) {
                let Some(last) = last else { continue };
                let latest = first_due(task) + (horizon - last);
                if latest < if_closed(task) {
                    let wait = lanes.deadline(task.lane).saturating_sub(latest);
                    lanes.require(task.lane, wait, &mut nogood);
                }
            }
            return Some(nogood);
        }
        None
    }
}

/// A vertex that is not `inside` gets a loop, and no other edge leads to it.
fn greedy_plays(
    problem: Problem<'_>,
    lanes: &Lanes,
    inside: impl Fn(Vertex) -> bool,
    owner: Player,
) -> Arena {
    let arena = problem.arena;
    let closed = lanes.closed();
    let mut builder = ArenaBuilder::with_capacity(arena.vertex_count());
    for vertex in arena.vertices() {
        let moves = arena.successors(vertex).iter().copied().filter(|&to| inside(to));
        match arena.owner(vertex) {
            _ if !inside(vertex) => builder.push(owner, 0, [vertex]),
            Player::Zero => builder.push(owner, 0, moves),
            Player::One => {
                builder.push(owner, 0, moves.max_by_key(|&to| lanes.opened_count(&closed, to)))
            }
        };
    }
    builder.finish()
}

/// The greedy plays, timed by one cost function.
struct Plays<'a> {
    problem: Problem<'a>,
    lanes: &'a Lanes,
    his: &'a Arena,
    hers: &'a Arena,
    costs: &'a Costs,
    budget: &'a Budget,
}

impl Plays<'_> {
    fn has_free_cycle(&self, inside: impl Fn(Vertex) -> bool) -> Result<bool, Limit> {
        let arena = self.his;
        let is_free =
            |from, to| arena.edge_between(from, to).is_some_and(|it| !self.costs.charges(it));
        let mut components = Components::new(arena.vertex_count());
        let roots = arena.vertices().filter(|&vertex| inside(vertex));
        components.search(roots, |vertex| arena.successors(vertex), is_free, self.budget)?;
        Ok(components.iter().any(|set| set.len() > 1 || is_free(set[0], set[0])))
    }

    /// By vertex, the time to a target.
    fn times(&self, arena: &Arena, is_target: impl Fn(Vertex) -> bool) -> Result<Vec<u64>, Limit> {
        let found =
            distances(arena, self.costs, is_target, |_| false, Lingering::Wins, self.budget)?;
        let narrow = |time| u64::try_from(time).unwrap_or(NEVER);
        Ok(found.costs.into_iter().map(|time| time.map_or(NEVER, narrow)).collect())
    }

    fn server(&self, group: &[usize], inside: impl Fn(Vertex) -> bool) -> Result<Server, Limit> {
        let Plays { problem, lanes, .. } = *self;
        let answers = |vertex, lane: usize| problem.answers(vertex, lanes.kinds[lane]);
        let answer_count = |vertex| group.iter().filter(|&&lane| answers(vertex, lane)).count();
        let counts = self.his.vertices().filter(|&it| inside(it)).map(|it| (it, answer_count(it)));
        let answering = Vec::from_iter(counts.filter(|&(_, count)| count > 0));
        let mut head_starts = vec![0; self.his.vertex_count()];
        let mut tasks = Vec::new();
        for &lane in group {
            let to_answer = self.times(self.hers, |vertex| answers(vertex, lane))?;
            let to_next_answer = |vertex| {
                let after = |(edge, to): (_, Vertex)| {
                    to_answer[to.index()].saturating_add(self.costs.of(edge))
                };
                self.hers.edges(vertex).map(after).min().unwrap_or(NEVER)
            };
            let own = || answering.iter().filter(|&&(vertex, _)| answers(vertex, lane));
            let gap = answering.iter().map(|&(vertex, _)| to_next_answer(vertex)).min();
            let Some(gap) = gap.filter(|&gap| gap != NEVER) else { continue };
            let service = gap / own().map(|&(_, count)| count as u64).max().unwrap_or(1);
            if service == 0 {
                continue;
            }
            for (vertex, head_start) in self.hers.vertices().zip(&mut head_starts) {
                *head_start = gap.saturating_sub(to_next_answer(vertex)).max(*head_start);
            }
            let raised_within = self.times(self.his, |it| problem.raises(it, lanes.kinds[lane]))?;
            let pause = own().map(|(vertex, _)| raised_within[vertex.index()]).max();
            let period = pause.unwrap_or(NEVER).saturating_add(lanes.deadline(lane)).max(1);
            tasks.push(Task { lane, service, period, raised_within });
        }
        let load = tasks.iter().map(|task| task.service as f64 / task.period as f64).sum::<f64>();
        let one_of_each = tasks.iter().fold(0, |sum, task| task.service.saturating_add(sum));
        let (most_answers, safe_lag) = match load > 1.0 {
            true => (COUNTED_ANSWERS_WHEN_OVERLOADED, NEVER),
            false => (COUNTED_ANSWERS_PER_KIND * tasks.len(), one_of_each),
        };
        Ok(Server { tasks, head_starts, most_answers, safe_lag })
    }
}
