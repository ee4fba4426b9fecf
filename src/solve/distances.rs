//! What it costs Player 0 to force a visit to some targets, by Dijkstra's algorithm for games
//! (Khachiyan and others, *On Short Paths Interdiction Problems*, 2008).
//!
//! It grows her attractor in the order of cost. A vertex of hers is settled by its cheapest settled
//! successor. One of Player 1's has to wait until all its successors are settled, and then takes
//! the dearest. No cost is negative, so no later offer can beat the least one in the queue. Ties go
//! to the fewest steps, so that her moves make progress on free edges too. It takes time O(m log
//! m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Costs, Player, Vertex, Wait};

/// What to make of a vertex at which Player 1 can keep the play from the targets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lingering {
    /// He wins by that, so it has no distance.
    Wins,
    /// He is taken to move on in the end. The distances are then only a guide.
    Ends,
}

pub struct Distances {
    pub costs: Vec<Option<Wait>>,
    /// At her vertices, a cheapest move, and of those one with the fewest steps to go.
    pub moves: Vec<Vertex>,
    /// Whether the distance holds only if he does not linger.
    needs_him: Vec<bool>,
}

impl Distances {
    pub const BYTES_PER_VERTEX: usize = size_of::<(Option<Wait>, Vertex)>();

    /// The distance, if it holds whatever he does, loops at one vertex aside.
    pub fn forced(&self, vertex: Vertex) -> Option<Wait> {
        self.costs[vertex.index()].filter(|_| !self.needs_him[vertex.index()])
    }
}

/// A cost and a number of steps.
type Length = (Wait, u32);

/// No vertex that is `blocked` gets a distance.
///
/// Invariant: the vertices are settled in the order of their lengths, one of hers by its first
/// settled successor and one of his by his last, so each of her moves leads to an earlier one.
pub fn distances(
    arena: &Arena,
    costs: &Costs,
    is_target: impl Fn(Vertex) -> bool,
    is_blocked: impl Fn(Vertex) -> bool,
    lingering: Lingering,
    budget: &Budget,
) -> Result<Distances, Limit> {
    let count = arena.vertex_count();
    let predecessors = arena.predecessors();
    let mut found = Distances {
        costs: vec![None; count],
        moves: vec![Vertex(0); count],
        needs_him: vec![false; count],
    };
    let is_ignored = |from, to| lingering == Lingering::Ends && from == to;
    let exits = |from| arena.successors(from).iter().filter(|&&to| !is_ignored(from, to)).count();
    let mut unsettled_exits = Vec::from_iter(arena.vertices().map(|vertex| exits(vertex) as u32));
    let mut lengths: Vec<Option<Length>> = vec![None; count];
    let targets = arena.vertices().filter(|&vertex| is_target(vertex) && !is_blocked(vertex));
    let mut ready = BinaryHeap::from_iter(targets.map(|target| Reverse(((0, 0), target))));
    // His vertices with some settled successor, which are settled only when nothing else is ready.
    let mut lingerers = BinaryHeap::new();
    let mut needs_him = false;
    while let Some(Reverse((length, vertex))) =
        ready.pop().or_else(|| lingerers.pop().inspect(|_| needs_him = true))
    {
        budget.check()?;
        if found.costs[vertex.index()].is_some() {
            continue;
        }
        found.costs[vertex.index()] = Some(length.0);
        found.needs_him[vertex.index()] = needs_him;
        for &from in predecessors.of(vertex) {
            if found.costs[from.index()].is_some() || is_blocked(from) {
                continue;
            }
            let edge = arena.edge_between(from, vertex).expect("it is a predecessor");
            let offer = (length.0 + Wait::from(costs.of(edge)), length.1 + 1);
            let known = lengths[from.index()];
            if arena.owner(from) == Player::One {
                let longest = known.map_or(offer, |known| known.max(offer));
                lengths[from.index()] = Some(longest);
                unsettled_exits[from.index()] -= 1;
                if unsettled_exits[from.index()] == 0 {
                    ready.push(Reverse((longest, from)));
                } else if lingering == Lingering::Ends && known.is_none() {
                    lingerers.push(Reverse((offer, from)));
                }
            } else if known.is_none_or(|known| offer < known) {
                lengths[from.index()] = Some(offer);
                found.moves[from.index()] = vertex;
                ready.push(Reverse((offer, from)));
            }
        }
    }
    Ok(found)
}
