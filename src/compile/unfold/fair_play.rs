//! Finds out quickly whether the two players together can make a play that meets some assumptions.
//!
//! Such a play exists if a strongly connected set of reachable vertices has a response to each
//! assumption that it requests. One depth-first search merges the cycles that it closes into such
//! sets, as the path-based search for components does, and keeps what each set requests and
//! answers. It stops at the first fair set, which in most models lies near the start. It takes
//! linear time, and a word for each vertex.
//!
//! If it finds none, each component lacks a response. That settles it if every vertex requests every
//! assumption, as with `recurring`. Otherwise a part of a component may do without the request, and
//! the general search in `plays` decides.

use crate::budget::{Budget, Limit};
use crate::ir::{Assumption, Problem, Vertex};
use crate::plays;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// A strongly connected set of vertices on the search's path, with a bit for each assumption.
struct Group {
    /// How many vertices were open before its first.
    first: u32,
    requested: u64,
    answered: u64,
}

pub fn has_fair_play(problem: Problem<'_>, budget: &Budget) -> Result<bool, Limit> {
    let assumptions = &problem.objective.assumptions;
    if assumptions.len() <= u64::BITS as usize {
        if has_fair_group(problem, budget)? {
            return Ok(true);
        }
        if assumptions.iter().all(|it| it.request.len() == problem.arena.vertex_count()) {
            return Ok(false);
        }
    }
    plays::has_fair_play(problem, budget)
}

fn has_fair_group(problem: Problem<'_>, budget: &Budget) -> Result<bool, Limit> {
    let Problem { arena, starts, objective } = problem;
    let bits = |has: &dyn Fn(&Assumption) -> bool| {
        objective
            .assumptions
            .iter()
            .fold(0, |bits, assumption| bits << 1 | u64::from(has(assumption)))
    };
    // The vertices whose component is not complete, and for each its place among them, from 1.
    let mut open: Vec<Vertex> = Vec::new();
    let mut places = vec![UNSEEN; arena.vertex_count()];
    // Invariant: the groups cut `open` into stretches, each strongly connected and leading to the next.
    let mut groups: Vec<Group> = Vec::new();
    let roots = Vec::from_iter(starts.iter());
    let mut path = vec![(None, roots.iter())];
    while let Some((last, untried)) = path.last_mut() {
        let Some(&next) = untried.next() else {
            let place = last.map(|vertex: Vertex| places[vertex.index()]);
            if let Some(group) = groups.pop_if(|group| Some(group.first + 1) == place) {
                open.drain(group.first as usize..).for_each(|done| places[done.index()] = DONE);
            }
            path.pop();
            continue;
        };
        match places[next.index()] {
            DONE => {}
            UNSEEN => {
                budget.check()?;
                groups.push(Group {
                    first: open.len() as u32,
                    requested: bits(&|assumption| assumption.request.contains(next)),
                    answered: bits(&|assumption| assumption.response.contains(next)),
                });
                open.push(next);
                places[next.index()] = open.len() as u32;
                path.push((Some(next), arena.successors(next).iter()));
            }
            place => {
                while let Some(later) = groups.pop_if(|group| group.first >= place) {
                    let earlier = groups.last_mut().expect("an open vertex is in a group");
                    earlier.requested |= later.requested;
                    earlier.answered |= later.answered;
                }
                if groups.last().is_some_and(|cycle| cycle.requested & !cycle.answered == 0) {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use fastrand::Rng;

    use super::*;
    use crate::ir::{ArenaBuilder, Goal, Objective, Player, VertexSet};
    use crate::testing::seeds;

    #[test]
    fn it_agrees_with_the_general_search() {
        let mut outcomes = [[0; 2]; 2];
        for seed in seeds(2000) {
            let rng = &mut Rng::with_seed(seed);
            let count = rng.u32(1..10);
            let mut arena = ArenaBuilder::default();
            for _ in 0..count {
                arena.push(Player::One, 0, (0..rng.u8(1..3)).map(|_| Vertex(rng.u32(..count))));
            }
            let arena = &arena.finish();
            let starts = &VertexSet::of(count as usize, [0, rng.u32(..count)].map(Vertex));
            let share_of_requests = [4, 10][rng.usize(..2)];
            let mut some = |tenths| {
                let members = arena.vertices().filter(|_| rng.u8(..10) < tenths);
                Arc::new(VertexSet::of(count as usize, members))
            };
            let assumption = |_| Assumption { request: some(share_of_requests), response: some(3) };
            let assumptions = (0..3).map(assumption).collect();
            let objective = &Objective { goal: Goal::Safety, assumptions, avoided: None };
            let problem = Problem { arena, starts, objective };
            let budget = &Budget::default();
            let expected = plays::has_fair_play(problem, budget).unwrap();
            assert_eq!(has_fair_play(problem, budget), Ok(expected), "seed {seed}");
            outcomes[usize::from(expected)]
                [usize::from(has_fair_group(problem, budget).unwrap())] += 1;
        }
        let [[unfair, _], [found_later, found_at_once]] = outcomes;
        assert!(unfair > 100 && found_later > 0 && found_at_once > 100, "{outcomes:?}");
    }
}
