//! Zielonka, *Infinite Games on Finitely Coloured Graphs with Applications to Automata on Infinite
//! Trees* (1998), in place and under a work allowance.

use crate::budget::{Budget, Limit};
use crate::ir::{Color, Player, Vertex};
use crate::solve::graph::{Attractor, Graph, successor_inside};
use crate::solve::regions::Regions;

type Depth = u8;

/// Deeper recursion counts as running out of allowance, which also protects the stack.
const MAX_DEPTH: Depth = 100;

enum Stop {
    AllowanceSpent,
    Limit(Limit),
}

pub struct Zielonka<'a> {
    graph: &'a Graph<'a>,
    budget: &'a Budget,
    attractor: Attractor,
    /// A vertex is in the subgame of the call at depth `d` if its entry is at least `d`.
    depths: Vec<Depth>,
    /// The winner of each vertex in the subgame that was solved last.
    winners: Vec<Player>,
    /// How many more vertices may be passed over.
    allowance: usize,
}

impl<'a> Zielonka<'a> {
    pub fn new(graph: &'a Graph<'a>, budget: &'a Budget) -> Zielonka<'a> {
        let count = graph.arena.vertex_count();
        let (depths, winners) = (vec![0; count], vec![Player::Zero; count]);
        Zielonka { graph, budget, attractor: Attractor::new(count), depths, winners, allowance: 0 }
    }

    /// Decides as much of `piece` as it can in about `passes` passes over it.
    pub fn solve(
        &mut self,
        piece: &[Vertex],
        passes: usize,
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        self.allowance = piece.len() * passes;
        self.set_depth(piece, 1);
        let is_finished = match self.solve_subgame(piece, 1, &mut regions.moves) {
            Ok(()) => true,
            Err(Stop::AllowanceSpent) => false,
            Err(Stop::Limit(limit)) => return Err(limit),
        };
        for &vertex in piece {
            // What the outermost call has removed is a dominion of the piece.
            if std::mem::take(&mut self.depths[vertex.index()]) == 0 || is_finished {
                regions.decide(vertex, self.winners[vertex.index()]);
            }
        }
        Ok(())
    }

    fn solve_subgame(
        &mut self,
        subgame: &[Vertex],
        depth: Depth,
        moves: &mut [Vertex],
    ) -> Result<(), Stop> {
        let mut remaining;
        let mut subgame = subgame;
        while !subgame.is_empty() {
            self.spend(subgame.len(), depth)?;
            let (player, rest) = self.attract_to_top(subgame, depth, moves);
            self.set_depth(&rest, depth + 1);
            self.solve_subgame(&rest, depth + 1, moves)?;
            self.set_depth(&rest, depth);

            let opponent = player.opponent();
            if rest.iter().all(|vertex| self.winners[vertex.index()] == player) {
                subgame.iter().for_each(|vertex| self.winners[vertex.index()] = player);
                break;
            }
            self.begin_attractor(opponent, subgame, depth);
            for &vertex in rest.iter().filter(|vertex| self.winners[vertex.index()] == opponent) {
                self.attractor.add_target(vertex);
            }
            self.attractor.spread(self.graph, moves);
            for &vertex in subgame.iter().filter(|&&vertex| !self.attractor.is_pending(vertex)) {
                self.winners[vertex.index()] = opponent;
                self.depths[vertex.index()] = depth - 1;
            }
            remaining = self.attractor.end(subgame);
            subgame = &remaining;
        }
        Ok(())
    }

    fn spend(&mut self, work: usize, depth: Depth) -> Result<(), Stop> {
        self.budget.check().map_err(Stop::Limit)?;
        if work > self.allowance || depth >= MAX_DEPTH {
            return Err(Stop::AllowanceSpent);
        }
        self.allowance -= work;
        Ok(())
    }

    /// Attracts to the colors above all of the other parity. Returns their player and what is left.
    fn attract_to_top(
        &mut self,
        subgame: &[Vertex],
        depth: Depth,
        moves: &mut [Vertex],
    ) -> (Player, Vec<Vertex>) {
        let arena = self.graph.arena;
        let mut top_by_parity: [Option<Color>; 2] = [None; 2];
        for &vertex in subgame {
            let color = arena.color(vertex);
            let top = &mut top_by_parity[color as usize % 2];
            *top = Some(color).max(*top);
        }
        let player = Player::BOTH[usize::from(top_by_parity[1] > top_by_parity[0])];
        let opposing_top = top_by_parity[player.opponent().index()];

        self.begin_attractor(player, subgame, depth);
        for &vertex in subgame.iter().filter(|&&vertex| Some(arena.color(vertex)) > opposing_top) {
            self.attractor.add_target(vertex);
            moves[vertex.index()] =
                successor_inside(arena, vertex, |next| self.depths[next.index()] >= depth);
        }
        if opposing_top.is_some() {
            self.attractor.spread(self.graph, moves);
        }
        (player, self.attractor.end(subgame))
    }

    fn begin_attractor(&mut self, player: Player, subgame: &[Vertex], depth: Depth) {
        let inside = |vertex: Vertex| self.depths[vertex.index()] >= depth;
        self.attractor.begin(self.graph.arena, player, subgame, inside);
    }

    fn set_depth(&mut self, vertices: &[Vertex], depth: Depth) {
        vertices.iter().for_each(|vertex| self.depths[vertex.index()] = depth);
    }
}
