//! Zielonka, *Infinite Games on Finitely Coloured Graphs with Applications to Automata on Infinite
//! Trees* (1998), in place, with an explicit stack, and under a work allowance.

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Color, Player, Vertex};
use crate::solve::graph::{Attractor, successor_inside};
use crate::solve::regions::Regions;

/// A call that waits for its subgame without the top attractor. Both are suffixes of the order.
struct Call {
    start: usize,
    rest: usize,
    player: Player,
}

pub struct Zielonka<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    attractor: Attractor,
    /// The component, arranged so that every subgame on the stack is a suffix.
    order: Vec<Vertex>,
    calls: Vec<Call>,
    /// Where the subgame to be solved next begins. It is empty while calls return.
    next: usize,
    /// The vertices before this are won for good: the outermost call has removed them.
    decided: usize,
    /// Whether a vertex is in the subgame that is being worked on.
    is_inside: Vec<bool>,
    /// For each vertex that is set aside, the player who attracted it.
    winners: Vec<Player>,
    buffer: Vec<Vertex>,
}

impl<'a> Zielonka<'a> {
    pub fn new(arena: &'a Arena, budget: &'a Budget) -> Zielonka<'a> {
        let count = arena.vertex_count();
        Zielonka {
            arena,
            budget,
            attractor: Attractor::new(count),
            order: Vec::new(),
            calls: Vec::new(),
            next: 0,
            decided: 0,
            is_inside: vec![false; count],
            winners: vec![Player::Zero; count],
            buffer: Vec::new(),
        }
    }

    /// Decides as much of `component` as it can in about `passes` passes over it.
    pub fn solve(
        &mut self,
        component: &[Vertex],
        passes: usize,
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        self.order.clear();
        self.order.extend_from_slice(component);
        self.calls.clear();
        (self.next, self.decided) = (0, 0);
        let (end, mut work) = (component.len(), 0);
        self.set_inside(0..end, true);
        while self.decided < end && (work < passes * end || self.next == end) {
            self.budget.check()?;
            if self.next < end {
                work += end - self.next;
                self.descend(&mut regions.moves);
            } else if let Some(call) = self.calls.pop() {
                self.return_to(call, &mut regions.moves);
            }
        }
        self.set_inside(self.next..end, false);
        for &vertex in &self.order[..self.decided] {
            regions.decide(vertex, self.winners[vertex.index()]);
        }
        Ok(())
    }

    /// Sets aside the attractor to the colors that are above all those of the other parity.
    fn descend(&mut self, moves: &mut [Vertex]) {
        let (arena, start) = (self.arena, self.next);
        let subgame = &self.order[start..];
        let mut top_by_parity: [Option<Color>; 2] = [None; 2];
        for &vertex in subgame {
            let color = arena.color(vertex);
            let top = &mut top_by_parity[color as usize % 2];
            *top = Some(color).max(*top);
        }
        let player = Player::BOTH[usize::from(top_by_parity[1] > top_by_parity[0])];
        let opposing_top = top_by_parity[player.opponent().index()];

        let inside = |vertex: Vertex| self.is_inside[vertex.index()];
        self.attractor.begin(arena, player, subgame, inside);
        for &vertex in subgame.iter().filter(|&&vertex| Some(arena.color(vertex)) > opposing_top) {
            self.attractor.add_target(vertex);
            if arena.owner(vertex) == player {
                moves[vertex.index()] = successor_inside(arena, vertex, inside);
            }
        }
        self.attractor.spread(self.arena, moves);
        self.set_attracted_aside(start, player);
        self.calls.push(Call { start, rest: self.next, player });
    }

    fn return_to(&mut self, Call { start, rest, player }: Call, moves: &mut [Vertex]) {
        let opponent = player.opponent();
        let lost = self.order[rest..]
            .iter()
            .filter(|vertex| self.winners[vertex.index()] == opponent)
            .count();
        if lost > 0 {
            self.set_inside(start..self.order.len(), true);
            let inside = |vertex: Vertex| self.is_inside[vertex.index()];
            self.attractor.begin(self.arena, opponent, &self.order[start..], inside);
            for &vertex in &self.order[rest..] {
                if self.winners[vertex.index()] == opponent {
                    self.attractor.add_target(vertex);
                }
            }
            self.attractor.spread(self.arena, moves);
            self.set_attracted_aside(start, opponent);
            if self.next == start + lost {
                self.keep_the_rest(player, moves);
            }
        }
        if self.calls.is_empty() {
            self.decided = self.next;
        }
    }

    /// The opponent's region attracts nothing, so solving the rest again would change nothing.
    /// Only the free moves from the top colors may have to turn away from it.
    fn keep_the_rest(&mut self, player: Player, moves: &mut [Vertex]) {
        let (arena, inside) = (self.arena, |vertex: Vertex| self.is_inside[vertex.index()]);
        for &vertex in &self.order[self.next..] {
            if arena.owner(vertex) == player && !inside(moves[vertex.index()]) {
                moves[vertex.index()] = successor_inside(arena, vertex, inside);
            }
        }
        self.set_inside(self.next..self.order.len(), false);
        self.next = self.order.len();
    }

    /// Moves what is attracted to the front of the subgame, and makes the rest the next one.
    fn set_attracted_aside(&mut self, start: usize, player: Player) {
        self.buffer.clear();
        self.next = start;
        for index in start..self.order.len() {
            let vertex = self.order[index];
            if self.attractor.is_pending(vertex) {
                self.attractor.exclude(vertex);
                self.buffer.push(vertex);
            } else {
                self.is_inside[vertex.index()] = false;
                self.winners[vertex.index()] = player;
                self.order[self.next] = vertex;
                self.next += 1;
            }
        }
        self.order[self.next..].copy_from_slice(&self.buffer);
    }

    fn set_inside(&mut self, positions: std::ops::Range<usize>, is_inside: bool) {
        self.order[positions].iter().for_each(|vertex| self.is_inside[vertex.index()] = is_inside);
    }
}
