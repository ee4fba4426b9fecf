//! Finds a cycle whose largest color stands at one of some *suspect* nodes, in `O(m log m)` time
//! for `m` steps.
//!
//! A search from each suspect would take quadratic time, so this one bisects the colors. Each step
//! becomes a link with the larger color of its two ends. Take the components of the links up to the
//! median color of the suspects. If a suspect's link of just that color lies inside one, it is on a
//! cycle that it tops. If not, a cycle with a lower top lies inside a component, and one with a
//! higher top remains when each component is shrunk to a point. Shrinking invents no such cycle,
//! since a point can be crossed on lower links.
//!
//! Every link belongs to just one of these two smaller problems, and each has at most half of the
//! suspects' links. So there are logarithmically many levels, and each takes linear time.

use crate::budget::{Budget, Limit};
use crate::ir::Color;
use crate::plays::{Graph, Node, Step, components};

/// A cycle of allowed steps that begins at a suspect, and has no larger color than that node's.
pub fn find(
    graph: &Graph,
    allowed: impl Fn(Step) -> bool + Copy,
    color: impl Fn(Node) -> Color,
    is_suspect: impl Fn(Node) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<Node>>, Limit> {
    let links = graph.steps().filter(|&step| allowed(step)).map(|Step { from, to, .. }| {
        let suspect = (color(from) >= color(to) && is_suspect(from)).then_some(from);
        Link { from, to, color: color(from).max(color(to)), suspect }
    });
    let Some(top) = search(graph.node_count(), links.collect(), budget)? else { return Ok(None) };
    let is_low = |step: Step| allowed(step) && color(step.to) <= color(top);
    let exits = graph.steps_from(top).filter(|&step| is_low(step)).map(|step| step.to);
    let mut cycle = graph.path(exits, is_low, |node| node == top).expect("it lies on a cycle");
    cycle.rotate_right(1);
    Ok(Some(cycle))
}

#[derive(Clone, Copy)]
struct Link {
    from: u32,
    to: u32,
    /// The larger color of its two ends.
    color: Color,
    /// The suspect that it leaves, if its color is that node's.
    suspect: Option<Node>,
}

fn search(node_count: usize, links: Vec<Link>, budget: &Budget) -> Result<Option<Node>, Limit> {
    let mut problems = vec![(node_count, links)];
    let mut is_first = true;
    while let Some((node_count, mut links)) = problems.pop() {
        budget.check()?;
        let mut colors =
            Vec::from_iter(links.iter().filter_map(|it| it.suspect.and(Some(it.color))));
        let Some(&highest) = colors.iter().max() else { continue };
        links.retain(|link| link.color <= highest);
        // Splitting at the top first discards the links that lie on no cycle, which most do.
        let middle = colors.len() / 2;
        let is_trimming = std::mem::take(&mut is_first);
        let split = if is_trimming { highest } else { *colors.select_nth_unstable(middle).1 };
        let low = links.iter().filter(|link| link.color <= split);
        let component = components(node_count, low.map(|link| (link.from, link.to)));
        let mut lower = Vec::new();
        let mut higher = Vec::new();
        for link in links {
            let from = component[link.from as usize];
            let to = component[link.to as usize];
            match link.suspect {
                _ if link.color > split => higher.push(Link { from, to, ..link }),
                _ if from != to => higher.push(Link { from, to, suspect: None, ..link }),
                Some(top) if link.color == split => return Ok(Some(top)),
                _ => lower.push(link),
            }
        }
        problems.extend([lower, higher].map(|links| renumbered(node_count, links)));
    }
    Ok(None)
}

/// Drops the nodes that no link touches.
fn renumbered(node_count: usize, mut links: Vec<Link>) -> (usize, Vec<Link>) {
    let mut numbers = vec![None; node_count];
    let mut count = 0;
    for node in links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]) {
        *node = *numbers[*node as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    (count as usize, links)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::ir::{ArenaBuilder, Goal, Player, Problem, Strategy, Vertex, VertexSet};

    #[test]
    fn it_agrees_with_a_search_from_each_suspect() {
        let budget = Budget::default();
        let mut found = 0;
        for seed in crate::testing::seeds(400) {
            let rng = &mut Rng::with_seed(seed);
            let mut builder = ArenaBuilder::default();
            for _ in 0..40 {
                builder.push(Player::One, rng.u32(..60), [(); 2].map(|()| Vertex(rng.u32(..40))));
            }
            let arena = builder.finish();
            let no_moves = Strategy::positional([]);
            let starts = &VertexSet::full(40);
            let objective = &Goal::Safety.into();
            let problem = Problem { arena: &arena, starts, objective };
            let graph =
                Graph::of_strategy(problem, Player::Zero, &no_moves, arena.vertices(), &budget)
                    .unwrap();
            let color = |node| arena.color(graph.vertex(node));
            let tops_a_cycle = |&top: &Node| {
                let is_low = |step: Step| color(step.to) <= color(top);
                let exits = graph.steps_from(top).filter(|&step| is_low(step)).map(|step| step.to);
                graph.path(exits, is_low, |node| node == top).is_some()
            };
            // With at most one guilty suspect, the search has to go to the bottom.
            let (guilty, mut suspects): (Vec<_>, Vec<_>) = graph.nodes().partition(tops_a_cycle);
            let expected = rng.choice(guilty).filter(|_| rng.bool());
            suspects.extend(expected);
            let cycle = find(&graph, |_| true, color, |node| suspects.contains(&node), &budget);
            assert_eq!(cycle.unwrap().map(|cycle| cycle[0]), expected, "seed {seed}");
            found += usize::from(expected.is_some());
        }
        assert!(found > 100);
    }
}
