//! Attractors for the algorithms that take a parity game apart from its largest colors down.
//!
//! Such an algorithm keeps the vertices that it has attracted on a *pile*, in the order in which
//! they came. The others are *free*. They are a subgame, and attractors are taken within it. The
//! game is sorted by color (see `racer.rs`), so the first free vertex has the largest free color.
//! It is called the *top*, and once it has been made the target of an attractor, a *head*.
//!
//! With thousands of colors most attractors are tiny, and setting a counter for each free vertex
//! would cost far more than the attractor itself. So this one looks only at the predecessors of
//! what it attracts. A vertex of the attracting player joins at once, and a vertex of the opponent
//! joins if it has no free successor left, which a watch (see `watch.rs`) finds out. That gives the
//! usual attractor, since an opponent's vertex is looked at when its last free successor is taken.
//! The cost is about the number of edges into the attractor, plus the searches of the watches.
//!
//! # Why a player wins the plays that keep returning to [`attract_to_top`]'s vertices
//!
//! That function takes heads of one player one after another, each with its attractor. Let a play
//! follow the player's moves, stay in what was free when the function began, and visit those
//! attractors infinitely often. Take the first attractor that it visits infinitely often. From
//! there the play is forced to the head, or to an earlier attractor, which happens only finitely
//! often. So it sees that head infinitely often, and in the end only vertices that were free when
//! the head was the top. The head's color is thus the largest that recurs, and it favors the
//! player.
//!
//! [`attract_to_top`]: LocalAttractor::attract_to_top

use super::ordered_set::OrderedSet;
use super::watch::Watch;
use crate::ir::{Arena, Player, Vertex};

pub struct LocalAttractor<'a> {
    pub arena: &'a Arena,
    pub free: OrderedSet,
    /// By vertex, the successor that drew it in. A head gets any successor, for the caller to mend
    /// with [`choose_move`](Self::choose_move).
    pub moves: Vec<Vertex>,
    watches: Vec<Watch>,
    /// About how many vertices and edges were looked at since the caller last took this.
    pub work: usize,
}

impl<'a> LocalAttractor<'a> {
    /// All vertices are free at first.
    pub fn new(arena: &'a Arena) -> LocalAttractor<'a> {
        let count = arena.vertex_count();
        LocalAttractor {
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

    /// Moves onto `pile` all that `player` can attract to `pile[start..]`.
    pub fn attract(&mut self, player: Player, start: usize, pile: &mut Vec<Vertex>) {
        let arena = self.arena;
        let predecessors = arena.predecessors();
        let mut next = start;
        while let Some(&vertex) = pile.get(next) {
            next += 1;
            self.work += 1 + predecessors.of(vertex).len();
            for &from in predecessors.of(vertex) {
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
        let successors = self.arena.successors(vertex);
        let is_free = |next| self.free.contains(next);
        self.watches[vertex.index()].find(successors, &mut self.work, is_free).is_some()
    }

    /// Keeps the vertex's move if that `is_wanted`, or else finds one that is. Says whether there
    /// is such a move. Keeping matters: an attractor's move leads toward a head, while another
    /// wanted move might close a cycle that loses.
    pub fn choose_move(&mut self, vertex: Vertex, is_wanted: impl Fn(Vertex) -> bool) -> bool {
        let successors = self.arena.successors(vertex);
        let chosen = &mut self.moves[vertex.index()];
        is_wanted(*chosen)
            || self.watches[vertex.index()]
                .find(successors, &mut self.work, is_wanted)
                .inspect(|&next| *chosen = next)
                .is_some()
    }

    /// Makes `vertices` free again.
    pub fn give_back(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        for vertex in vertices {
            self.work += 1;
            self.free.insert(vertex);
        }
    }

    /// Takes a pass over the arena, and so is for checks only.
    pub fn free_vertices(&self) -> Vec<Vertex> {
        self.arena.vertices().filter(|&vertex| self.free.contains(vertex)).collect()
    }
}
