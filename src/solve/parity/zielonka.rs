//! Finds dominions of a parity game by the recursion of Zielonka, *Infinite Games on Finitely
//! Coloured Graphs with Applications to Automata on Infinite Trees* (1998), within a limit on work.
//! A dominion is a set of vertices within which one player can keep the play and win it.
//!
//! # Idea
//!
//! A *call* solves a subgame. Its *player* is the one whom the largest color favors. The call sets
//! aside the *top attractor*, which is the player's attractor to the largest colors, and solves the
//! rest by an inner call. If the opponent wins nothing there, the player wins the whole subgame.
//! Otherwise the opponent wins that part with its attractor, and a new call solves what is left.
//!
//! # Why it is right
//!
//! The player cannot move from the rest into the top attractor, so what the opponent wins in the
//! rest is won in the subgame too. If that is nothing, a play either ends up in the rest, which the
//! player wins, or keeps entering the top attractor, and then sees the largest colors infinitely
//! often.
//!
//! # Cost
//!
//! A call passes over its subgame a few times, and there can be exponentially many calls. So the
//! sizes of their subgames are added up, and the algorithm stops when the sum reaches the limit.
//! What the calls at the outermost level have given to a player by then is won for good, and the
//! remainder stays undecided.
//!
//! # Departures from the source
//!
//! - The recursion is a loop with an explicit stack, since it can be as deep as there are colors.
//!   All subgames on the stack are suffixes of one array, so memory is linear.
//! - The top attractor's targets are all colors above the opponent's largest, not just one color.
//! - If the opponent's part attracts nothing more, the player wins what is left without a new call:
//!   it consists of the same top attractor and of the player's part of the same rest.

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Color, Player, Vertex};
use crate::solve::graph::{Attractor, checks, successor_inside};
use crate::solve::regions::Regions;

/// A call that waits for its inner call. Its subgame is `order[start..]`, and its top attractor is
/// `order[start..rest]`.
struct Call {
    start: usize,
    rest: usize,
    player: Player,
}

/// Invariant: `order[next..]` is a subgame, and exactly its vertices are `is_inside`. The vertices
/// from the innermost call's `rest` (or from 0, if no call waits) up to `next` are solved:
/// `winners` and `moves` make them dominions of the subgame that begins at `rest`.
pub struct Zielonka<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    attractor: Attractor,
    /// The vertices that were given to `solve`, arranged so that every subgame on the stack is a
    /// suffix.
    order: Vec<Vertex>,
    calls: Vec<Call>,
    /// Where the subgame to be solved next begins. That subgame is empty while calls return.
    next: usize,
    /// The vertices before this are won for good: calls at the outermost level have removed them,
    /// each dominion with its attractor.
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

    /// Decides as much of `subgame` as it can in about `passes` passes over it.
    pub fn solve(
        &mut self,
        subgame: &[Vertex],
        passes: usize,
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        self.order.clear();
        self.order.extend_from_slice(subgame);
        self.calls.clear();
        self.next = 0;
        self.decided = 0;
        let end = subgame.len();
        let mut work = 0;
        self.set_inside(0..end, true);
        // The limit stops only new calls. Those whose rest is solved still return.
        while self.decided < end && (work < passes * end || self.next == end) {
            self.budget.check()?;
            if self.next < end {
                work += end - self.next;
                self.descend(&mut regions.moves);
            } else if let Some(call) = self.calls.pop() {
                self.return_to(call, &mut regions.moves);
            }
            self.check_stack(&regions.moves);
        }
        self.set_inside(self.next..end, false);
        for &vertex in &self.order[..self.decided] {
            regions.decide(vertex, self.winners[vertex.index()]);
        }
        Ok(())
    }

    /// Begins a call: sets aside the attractor to the colors above all those of the other parity.
    fn descend(&mut self, moves: &mut [Vertex]) {
        let arena = self.arena;
        let start = self.next;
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

    /// Ends a call whose rest is solved. If some of its subgame has to be solved again, that
    /// becomes the next subgame.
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

    /// Leaves `order[next..]` to `player`, when the opponent's part has attracted nothing. The
    /// moves at the top colors were arbitrary, so those that lead into that part are changed.
    fn keep_the_rest(&mut self, player: Player, moves: &mut [Vertex]) {
        let arena = self.arena;
        let inside = |vertex: Vertex| self.is_inside[vertex.index()];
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

    fn check_stack(&self, moves: &[Vertex]) {
        if !checks::is_checked(self.arena) {
            return;
        }
        let unsolved = &self.order[self.next..];
        checks::assert_subgame(self.arena, unsolved);
        let inside = self.arena.vertices().filter(|vertex| self.is_inside[vertex.index()]);
        assert!(inside.eq(checks::set_of(self.arena, unsolved).iter()), "`is_inside` is stale");

        let rest = self.calls.last().map_or(0, |call| call.rest);
        let subgame = checks::set_of(self.arena, &self.order[rest..]);
        for player in Player::BOTH {
            let mut won = self.order[rest..self.next].to_vec();
            won.retain(|vertex| self.winners[vertex.index()] == player);
            checks::assert_parity_dominion(self.arena, player, &won, moves, |to| {
                subgame.contains(to)
            });
        }
    }
}
