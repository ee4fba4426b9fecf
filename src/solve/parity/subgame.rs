//! The subgame that is left as an algorithm takes a game apart from its top colors down.

use super::ordered_set::OrderedSet;
use super::watch::Watch;
use crate::ir::{Arena, Player, Vertex};

/// With thousands of colors most attractors are tiny, so these look only at their neighbors.
pub struct Subgame<'a> {
    pub arena: &'a Arena,
    pub free: OrderedSet,
    pub moves: Vec<Vertex>,
    pub watches: Vec<Watch>,
    pub work: usize,
}

impl<'a> Subgame<'a> {
    pub fn whole(arena: &'a Arena) -> Subgame<'a> {
        let count = arena.vertex_count();
        Subgame {
            arena,
            free: OrderedSet::full(count),
            moves: vec![Vertex(0); count],
            watches: vec![Watch::default(); count],
            work: 0,
        }
    }

    /// The free vertex with the largest color, and the player whom that favors.
    pub fn top(&mut self) -> Option<(Vertex, Player)> {
        self.free.first().map(|top| (top, Player::favored_by(self.arena.color(top))))
    }

    /// Moves the top vertex and its attractor onto `pile`, for as long as the top favors `player`.
    pub fn attract_to_top(
        &mut self,
        player: Player,
        pile: &mut Vec<Vertex>,
        mut note_head: impl FnMut(Vertex),
    ) {
        while let Some((head, _)) = self.top().filter(|&(_, favored)| favored == player) {
            note_head(head);
            self.moves[head.index()] = self.arena.successors(head)[0];
            self.free.remove(head);
            self.work += 2;
            pile.push(head);
            self.attract(player, pile.len() - 1, pile);
        }
    }

    /// Moves onto `pile` all that `player` can attract to its vertices from `start` up.
    pub fn attract(&mut self, player: Player, start: usize, pile: &mut Vec<Vertex>) {
        let (arena, mut next) = (self.arena, start);
        while let Some(&vertex) = pile.get(next) {
            next += 1;
            self.work += 1 + arena.predecessors().of(vertex).len();
            for &from in arena.predecessors().of(vertex) {
                if self.free.contains(from)
                    && (arena.owner(from) == player || !self.has_free_successor(from))
                {
                    self.moves[from.index()] = vertex;
                    self.free.remove(from);
                    pile.push(from);
                }
            }
        }
    }

    pub fn has_free_successor(&mut self, vertex: Vertex) -> bool {
        let (successors, is_free) =
            (self.arena.successors(vertex), |next| self.free.contains(next));
        self.watches[vertex.index()].find(successors, &mut self.work, is_free).is_some()
    }

    /// Keeps the vertex's move or finds another that `is_wanted`, and says whether there is one.
    pub fn choose_move(&mut self, vertex: Vertex, is_wanted: impl Fn(Vertex) -> bool) -> bool {
        let (successors, chosen) = (self.arena.successors(vertex), &mut self.moves[vertex.index()]);
        is_wanted(*chosen)
            || self.watches[vertex.index()]
                .find(successors, &mut self.work, is_wanted)
                .inspect(|&next| *chosen = next)
                .is_some()
    }

    pub fn give_back(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        for vertex in vertices {
            self.work += 1;
            self.free.insert(vertex);
        }
    }
}
