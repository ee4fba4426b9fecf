//! The result that every solver fills in: who wins each vertex, and by which strategy.

use super::graph::{checks, successor_inside};
use super::machine::{Machine, Patchwork};
use crate::ir::{Arena, Player, Vertex, VertexSet};

/// Who wins where and how, as far as that is decided.
///
/// A *patch* is a finite-state strategy for one subgame, and its *entries* are the vertices at
/// which plays may begin in it. A winner plays by `moves`, except from the entries of their
/// `patches`. The loser can leave a patch only for vertices that were decided earlier. That happens
/// finitely often in a play, so the parts add up to one strategy.
pub struct Regions {
    winners: Vec<Option<Player>>,
    /// Invariant: at a decided vertex whose owner wins it, and that is no entry of a patch, this is
    /// a winning move, and nothing writes it again. At any other vertex it is scratch space, so a
    /// solver writes the move first and decides the vertex afterwards, or both in one step.
    pub moves: Vec<Vertex>,
    patches: [Vec<Machine>; 2],
}

impl Regions {
    pub fn undecided(vertex_count: usize) -> Regions {
        let moves = vec![Vertex(0); vertex_count];
        Regions { winners: vec![None; vertex_count], moves, patches: [Vec::new(), Vec::new()] }
    }

    pub fn winner(&self, vertex: Vertex) -> Option<Player> {
        self.winners[vertex.index()]
    }

    pub fn is_undecided(&self, vertex: Vertex) -> bool {
        self.winners[vertex.index()].is_none()
    }

    pub fn wins_somewhere(&self, player: Player) -> bool {
        self.winners.contains(&Some(player))
    }

    pub fn region(&self, player: Player) -> VertexSet {
        let vertices = (0..self.winners.len() as u32).map(Vertex);
        VertexSet::of(
            self.winners.len(),
            vertices.filter(|&vertex| self.winner(vertex) == Some(player)),
        )
    }

    pub fn decide(&mut self, vertex: Vertex, winner: Player) {
        self.winners[vertex.index()] = Some(winner);
    }

    pub fn decide_all(&mut self, vertices: &[Vertex], winner: Player) {
        vertices.iter().for_each(|&vertex| self.decide(vertex, winner));
    }

    /// Gives `vertex` some move that stays among the undecided vertices.
    pub fn move_anywhere(&mut self, arena: &Arena, vertex: Vertex) {
        self.moves[vertex.index()] =
            successor_inside(arena, vertex, |next| self.is_undecided(next));
    }

    pub fn add_patch(&mut self, player: Player, patch: Option<Machine>) {
        self.patches[player.index()].extend(patch);
    }

    /// Takes over what `player` wins in a subgame, whose vertex `i` is `vertices[i]` here.
    pub fn adopt(&mut self, player: Player, inner: &mut Regions, vertices: &[Vertex]) {
        for (index, &vertex) in vertices.iter().enumerate() {
            if inner.winners[index] == Some(player) {
                self.decide(vertex, player);
                self.moves[vertex.index()] = vertices[inner.moves[index].index()];
            }
        }
        let patches = inner.patches[player.index()].drain(..);
        self.patches[player.index()].extend(patches.map(|patch| patch.renamed(vertices)));
    }

    /// Gives `player` those of `won` that are undecided. The `machine` has entries for them, and
    /// needs no other strategy to go on with.
    pub fn take_over(&mut self, player: Player, won: &VertexSet, mut machine: Option<Machine>) {
        debug_assert!(won.iter().all(|vertex| self.winner(vertex) != Some(player.opponent())));
        if let Some(machine) = &mut machine {
            machine.retain_entries(|vertex| won.contains(vertex) && self.is_undecided(vertex));
        }
        self.add_patch(player, machine);
        won.iter().for_each(|vertex| self.decide(vertex, player));
    }

    pub fn is_positional(&self, player: Player) -> bool {
        self.patches[player.index()].is_empty()
    }

    /// The whole strategy of `player`, with an entry for each vertex that they win.
    pub fn machine(&self, arena: &Arena, player: Player) -> Machine {
        let patches = &self.patches[player.index()];
        Patchwork { arena, player, patches, moves: &self.moves }.join(&self.region(player))
    }

    /// Checks, in debug builds, that what is decided for `player` is closed as a dominion is: their
    /// `moves` stay in it, and the opponent cannot leave it. For solvers that give every vertex of
    /// the player's a move, even in a patch.
    #[track_caller]
    pub fn check_closed(&self, arena: &Arena, player: Player) {
        if checks::is_checked(arena) {
            let won = Vec::from_iter(self.region(player).iter());
            checks::assert_closed(arena, player, &won, &self.moves, |_| true);
        }
    }
}
