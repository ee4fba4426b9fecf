//! Finds dominions of a parity game by tangle learning, after van Dijk, *Attracting Tangles to
//! Solve Parity Games* (2018). A dominion is a set of vertices within which one player can keep the
//! play and win it.
//!
//! # Idea
//!
//! A *tangle* is a strongly connected set in which one player, by fixed moves, wins every cycle.
//! The opponent has to leave it, for one of its *escapes*. So an attractor may take in a whole
//! tangle once it holds all the escapes, and that of `tangle_attractor.rs` does.
//!
//! A search splits a subgame into *regions*, from the largest colors down. A region consists of the
//! remaining vertices with the largest colors, its *heads*, and their attractor for the player whom
//! those colors favor. A head is *open* if, edges to earlier regions aside, the opponent can force
//! the play from it to a later region. If no head is, the region is *closed*, and under the
//! player's moves, each of its strongly connected components with a cycle is a tangle. Those with
//! escapes are learned, and make later attractors larger. One without escapes is a dominion, and
//! its attractor is decided.
//!
//! # Why it is right
//!
//! The player wins every cycle in a region. Take the cycle's vertex that was attracted first. If
//! that is a head, it has the cycle's largest color, since it had the largest color left. Otherwise
//! it came with a tangle, because from a vertex that was attracted alone the play goes to an
//! earlier one. The tangle's escapes came earlier too, so the cycle lies within the tangle, and is
//! won there. Hence each component with a cycle is a tangle.
//!
//! Every search of the whole game makes progress. Its last region is closed, and a bottom component
//! of that region has escapes only to earlier regions of the same player. Had this tangle been
//! known, one of those would have attracted it. So it is new, or a dominion.
//!
//! # Cost
//!
//! A search takes time about linear in its subgame and in the tangles that lead into it. At worst
//! there are exponentially many tangles, and so searches. Tangles are never forgotten, and if they
//! outgrow the budget's memory, the step fails and the race goes on without this algorithm.
//!
//! # Departures from the source
//!
//! - An open region is searched again, as a subgame of its own, without the opponent's attractor to
//!   its open heads. That finds tangles which were missed because the player's moves led toward the
//!   open heads.
//! - All tangles that plays from a closed region's heads reach are learned, and not only the bottom
//!   ones. Otherwise a chain of tangles would take a search for each link.
//! - A region has the heads of several colors, as long as the largest color left favors its player.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashSet;

use super::racer::{Dominions, Racer};
use super::tangle_attractor::{Choice, Status, TangleAttractor};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{Components, checks, choices};
use crate::solve::tuning::TANGLE_LEARNING_PRICE;

/// The open regions that wait to be searched again. They are disjoint.
#[derive(Default)]
struct Postponed {
    /// For each, its player, where it begins in `vertices`, and where it begins in `open_heads`.
    regions: Vec<(Player, usize, usize)>,
    vertices: Vec<Vertex>,
    open_heads: Vec<Vertex>,
}

pub struct TangleLearning<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    attractor: TangleAttractor<'a>,
    components: Components<Vertex>,
    undecided: Vec<Vertex>,
    /// The heads of the region that the attractor is building.
    heads: Vec<Vertex>,
    postponed: Postponed,
    /// The fingerprints of the tangles' vertices. A set of vertices is learned only once, since
    /// other moves on it would give the same player and the same escapes.
    known: FxHashSet<u64>,
    /// Marks a tangle while its escapes are listed, and is all false otherwise.
    is_member: Vec<bool>,
    /// By player, the tangles without escape that the running search has found.
    found: [Vec<Choice>; 2],
    won: [Vec<Vertex>; 2],
}

impl<'a> TangleLearning<'a> {
    pub fn new(arena: &'a Arena, budget: &'a Budget) -> TangleLearning<'a> {
        let count = arena.vertex_count();
        TangleLearning {
            arena,
            budget,
            attractor: TangleAttractor::new(arena),
            components: Components::new(count),
            undecided: arena.vertices().collect(),
            heads: Vec::new(),
            postponed: Postponed::default(),
            known: FxHashSet::default(),
            is_member: vec![false; count],
            found: Default::default(),
            won: Default::default(),
        }
    }

    /// Decides the attractors of the dominions that were found.
    fn remove_dominions(&mut self) {
        self.postponed = Postponed::default();
        self.attractor.enter(&self.undecided);
        for player in Player::BOTH {
            self.attractor.attract(player, self.found[player.index()].drain(..));
            self.won[player.index()].extend(&self.attractor.region);
            self.attractor.close(Status::Decided);
        }
        self.undecided.retain(|&vertex| self.attractor.is(vertex, Status::Free));
    }

    /// Searches all undecided vertices, which finds a new tangle or a dominion.
    fn search_all(&mut self) -> Result<(), Limit> {
        let undecided = std::mem::take(&mut self.undecided);
        self.attractor.enter(&undecided);
        self.split(&undecided)?;
        self.undecided = undecided;
        Ok(())
    }

    /// Searches the part of a region in which `player` can stay away from the open heads.
    fn search_again(&mut self, player: Player, start: usize, heads: usize) -> Result<(), Limit> {
        let mut subgame = self.postponed.vertices.split_off(start);
        self.attractor.enter(&subgame);
        let open_heads = self.postponed.open_heads.drain(heads..);
        self.attractor.attract(player.opponent(), open_heads.map(|head| (head, head)));
        self.attractor.close(Status::Outside);
        subgame.retain(|&vertex| self.attractor.is(vertex, Status::Free));
        // The game is sorted (see `racer.rs`), so this makes the colors descend.
        subgame.sort_unstable();
        self.attractor.work += 4 + 2 * subgame.len();
        self.split(&subgame)
    }

    /// Splits `subgame`, whose colors descend, into regions.
    fn split(&mut self, subgame: &[Vertex]) -> Result<(), Limit> {
        let mut favored = Player::Zero;
        for &top in subgame {
            if self.attractor.is(top, Status::Free) {
                let player = Player::favored_by(self.arena.color(top));
                if player != favored {
                    self.finish_region(std::mem::replace(&mut favored, player))?;
                }
                self.heads.push(top);
                self.attractor.attract(player, [(top, top)]);
            }
        }
        self.finish_region(favored)
    }

    /// Learns the tangles of the region if it is closed, and otherwise postpones it, unless it has
    /// nothing but open heads.
    fn finish_region(&mut self, player: Player) -> Result<(), Limit> {
        let earlier = self.postponed.open_heads.len();
        self.list_open_heads(player);
        self.check_region(player, &self.postponed.open_heads[earlier..]);
        let Postponed { regions, vertices, open_heads } = &mut self.postponed;
        match open_heads.len() - earlier {
            0 => self.learn_tangles(player)?,
            open if open == self.attractor.region.len() => open_heads.truncate(earlier),
            _ => {
                regions.push((player, vertices.len(), earlier));
                vertices.extend(&self.attractor.region);
            }
        }
        self.heads.clear();
        self.attractor.close(Status::Outside);
        Ok(())
    }

    /// Lists the region's open heads. The player's other heads get a move that stays in the region.
    fn list_open_heads(&mut self, player: Player) {
        for &head in &self.heads {
            let is_open = if self.arena.owner(head) == player {
                let inside = self.attractor.successor_in(head, Status::Attracted);
                self.attractor.moves[head.index()] = inside.unwrap_or(head);
                inside.is_none()
            } else {
                self.attractor.successor_in(head, Status::Free).is_some()
            };
            self.postponed.open_heads.extend(is_open.then_some(head));
        }
    }

    /// The player wins every cycle in the region. Except at the open heads, the player's moves stay
    /// in it, and the opponent cannot move on to a later region.
    fn check_region(&self, player: Player, open_heads: &[Vertex]) {
        if !checks::is_checked(self.arena) {
            return;
        }
        let TangleAttractor { region, moves, .. } = &self.attractor;
        checks::assert_wins_cycles(self.arena, player, region, moves);
        for &vertex in region.iter().filter(|vertex| !open_heads.contains(vertex)) {
            let may_enter = |&next: &Vertex| match self.arena.owner(vertex) == player {
                true => self.attractor.is(next, Status::Attracted),
                false => !self.attractor.is(next, Status::Free),
            };
            let ahead = choices(self.arena, player, vertex, &moves[vertex.index()]);
            assert!(ahead.iter().all(may_enter), "{vertex:?} is open");
        }
    }

    /// Finds the tangles of a closed region: the components with a cycle that plays from its heads
    /// reach under the player's moves.
    fn learn_tangles(&mut self, player: Player) -> Result<(), Limit> {
        let arena = self.arena;
        let moves = std::mem::take(&mut self.attractor.moves);
        let successors = |vertex: Vertex| choices(arena, player, vertex, &moves[vertex.index()]);
        let in_region = |_, vertex| self.attractor.is(vertex, Status::Attracted);
        self.components.search(self.heads.iter().copied(), successors, in_region, self.budget)?;
        let edges = self.components.members().iter().map(|&vertex| successors(vertex).len());
        self.attractor.work += edges.map(|count| 4 + 2 * count).sum::<usize>();

        let has_cycle = |set: &&[Vertex]| set.len() > 1 || successors(set[0]).contains(&set[0]);
        let mut escapes = Vec::new();
        for tangle in self.components.iter().filter(has_cycle) {
            tangle.iter().for_each(|member| self.is_member[member.index()] = true);
            // A decided successor is the player's. Were it the opponent's, the member would have
            // been attracted and decided too.
            escapes.extend(tangle.iter().flat_map(|&member| successors(member)).filter(|&&next| {
                !self.is_member[next.index()] && !self.attractor.is(next, Status::Decided)
            }));
            tangle.iter().for_each(|member| self.is_member[member.index()] = false);
            let members = tangle.iter().map(|&member| (member, moves[member.index()]));
            if escapes.is_empty() {
                self.found[player.index()].extend(members);
            } else if self.known.insert(fingerprint(tangle)) {
                escapes.sort_unstable();
                escapes.dedup();
                self.attractor.learn(player, members.collect(), &escapes);
            }
            escapes.clear();
        }
        self.attractor.moves = moves;
        self.budget.admit_bytes(self.attractor.bytes, "bytes for tangles")
    }
}

/// A hash of a set, whatever its order. A collision would keep a tangle from being learned. This
/// algorithm might then never finish, and leave the race to the others, but it gives no wrong
/// winner.
fn fingerprint(vertices: &[Vertex]) -> u64 {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    vertices.iter().fold(0, |sum, vertex| sum.wrapping_add(hasher.hash_one(vertex)))
}

impl Racer for TangleLearning<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        match self.postponed.regions.pop() {
            Some((player, start, heads)) => self.search_again(player, start, heads)?,
            None => self.search_all()?,
        }
        if self.found.iter().any(|members| !members.is_empty()) {
            self.remove_dominions();
        }
        Ok(std::mem::take(&mut self.attractor.work))
    }

    fn price(&self) -> usize {
        TANGLE_LEARNING_PRICE
    }

    fn decided(&self) -> usize {
        self.won.iter().map(Vec::len).sum()
    }

    fn dominions(&self) -> Dominions<'_> {
        Dominions { won: self.won.clone(), moves: &self.attractor.moves }
    }
}
