//! Attractors (Section 2), and Zielonka's algorithm for the classical games that reductions end in.
//!
//! In each subgame, one player is *favored*: the winner of a play that keeps visiting all of it.
//! The condition names some *goals*, sets that it is enough for that player to keep visiting. In a
//! parity game the one goal is the top color. For each goal, the subgame outside its attractor is
//! solved recursively.
//!
//! If the opponent wins somewhere in there, the favored player cannot leave that part, so it and
//! its attractor are the opponent's, and the rest is solved anew. If that happens for no goal, the
//! favored player wins everywhere by heading for the goals in turn: a play either visits them all
//! for ever, or ends up outside one attractor, where it is won too.
//!
//! An attractor takes linear time. The number of calls can be exponential in the number of colors
//! or pairs.

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex, VertexSet};

/// A condition that depends only on the vertices that a play visits infinitely often.
pub trait Classical {
    /// The winner of a play that keeps visiting all of `game`, which is not empty.
    fn favored(&self, game: &VertexSet) -> Player;

    /// Nonempty parts of `game`. A play in `game` that keeps visiting each is won by the favored player.
    fn goals(&self, game: &VertexSet) -> impl Iterator<Item = VertexSet>;
}

/// An arena whose edges can be followed backwards.
pub struct Graph<'a> {
    arena: &'a Arena,
    predecessors: Vec<Vec<Vertex>>,
}

/// One call of the recursive algorithm. Calls live on the heap, as there is one for each color.
struct Call {
    undecided: VertexSet,
    won_by_zero: VertexSet,
    /// How many goals the opponent has tried to avoid, in vain.
    goals_tried: usize,
}

impl<'a> Graph<'a> {
    pub fn new(arena: &'a Arena) -> Graph<'a> {
        let mut predecessors = vec![Vec::new(); arena.vertex_count()];
        for vertex in arena.vertices() {
            for successor in arena.successors(vertex) {
                predecessors[successor.index()].push(vertex);
            }
        }
        Graph { arena, predecessors }
    }

    /// The vertices of `game` from which `player` can force a visit to `goal`.
    pub fn attractor(&self, player: Player, goal: VertexSet, game: &VertexSet) -> VertexSet {
        let mut pending = Vec::from_iter(goal.iter());
        let mut attractor = goal;
        let mut escapes = vec![None; self.arena.vertex_count()];
        while let Some(attracted) = pending.pop() {
            for &vertex in self.predecessors[attracted.index()].iter() {
                if !game.contains(vertex) || attractor.contains(vertex) {
                    continue;
                }
                let left = escapes[vertex.index()].get_or_insert_with(|| {
                    self.arena.successors(vertex).iter().filter(|&&to| game.contains(to)).count()
                });
                *left -= 1;
                if *left == 0 || self.arena.owner(vertex) == player {
                    attractor.insert(vertex);
                    pending.push(vertex);
                }
            }
        }
        attractor
    }

    /// Player 0's winning region.
    pub fn solve(&self, condition: &impl Classical, budget: &Budget) -> Result<VertexSet, Limit> {
        let count = self.arena.vertex_count();
        let call_on =
            |undecided| Call { undecided, won_by_zero: VertexSet::empty(count), goals_tried: 0 };
        let mut callers: Vec<(Call, Player, VertexSet)> = Vec::new();
        let mut call = call_on(VertexSet::full(count));
        loop {
            budget.admit_bytes(callers.len() * 3 * count / 8, "bytes of nested subgames")?;
            if !call.undecided.is_empty() {
                let favored = condition.favored(&call.undecided);
                let goal = condition.goals(&call.undecided).nth(call.goals_tried);
                if let Some(goal) = goal {
                    let mut subgame = call.undecided.clone();
                    subgame.remove_all(&self.attractor(favored, goal, &call.undecided));
                    callers.push((call, favored.opponent(), subgame.clone()));
                    call = call_on(subgame);
                    continue;
                }
                if favored == Player::Zero {
                    call.won_by_zero.add_all(&call.undecided);
                }
            }
            let Some((caller, opponent, mut his_part)) = callers.pop() else {
                return Ok(call.won_by_zero);
            };
            match opponent {
                Player::Zero => his_part.keep_only(&call.won_by_zero),
                Player::One => his_part.remove_all(&call.won_by_zero),
            }
            call = self.concede(caller, opponent, his_part);
        }
    }

    fn concede(&self, mut call: Call, opponent: Player, his_part: VertexSet) -> Call {
        if his_part.is_empty() {
            return Call { goals_tried: call.goals_tried + 1, ..call };
        }
        let conceded = self.attractor(opponent, his_part, &call.undecided);
        call.undecided.remove_all(&conceded);
        if opponent == Player::Zero {
            call.won_by_zero.add_all(&conceded);
        }
        Call { goals_tried: 0, ..call }
    }
}
