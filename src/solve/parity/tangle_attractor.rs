//! Stores the tangles that `tangle_learning.rs` finds, and computes attractors that draw them in
//! whole.
//!
//! A *tangle* of a player is a set of vertices, with a move for each of the player's, such that the
//! set is strongly connected under those moves and the opponent's edges, and the player wins every
//! cycle in it. Its *escapes* are the vertices outside to which the opponent can move.
//!
//! The attractor works in a subgame, whose vertices are *free* until it adds them to its *region*.
//! It attracts single vertices as usual. It also attracts a tangle of the player that lies in the
//! subgame, once an escape is in the region and none is free. This is right because the opponent
//! must then either stay in the tangle and lose, or escape to a vertex that was attracted earlier.
//! So from every vertex of the region, the player can force the play to a target, or else win it
//! inside the region. Escapes out of the subgame do not count, like all edges out of it. A decided
//! escape is the player's. Were it the opponent's, the member that leads to it would have been
//! attracted and decided too.
//!
//! A game with many colors falls into many small regions, so making one does not pass over the
//! subgame. A vertex is looked at when one of its successors is attracted, and a tangle when one of
//! its escapes is. Watches (see `watch.rs`) take the place of the usual counts of free successors
//! and free escapes. The cost is about the number of edges and of tangles that lead into the
//! region, plus the members of the tangles that are left without a free escape.

use super::watch::Watch;
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{checks, choices};

/// A vertex, and the move that is made there if it is the attracting player's.
pub type Choice = (Vertex, Vertex);

struct Tangle {
    members: Box<[Choice]>,
    /// Those that were undecided when it was learned.
    escapes: Box<[Vertex]>,
    watch: Watch,
    /// The number of the last region that left it no free escape. A region tries it only once.
    shut_in: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// In the subgame, and not attracted yet.
    Free,
    Attracted,
    /// Undecided, but not in the subgame.
    Outside,
    Decided,
}

impl Status {
    fn is_in_subgame(self) -> bool {
        matches!(self, Status::Free | Status::Attracted)
    }
}

/// Leads from an escape to its tangle. `player` and `top` often rule the tangle out without a
/// look at the tangle itself.
struct Link {
    tangle: u32,
    player: Player,
    /// The member with the largest color, which in a sorted game (see `racer.rs`) is the first.
    top: Vertex,
}

pub struct TangleAttractor<'a> {
    arena: &'a Arena,
    pub statuses: Vec<Status>,
    pub moves: Vec<Vertex>,
    /// What has been attracted since the last [`close`](Self::close).
    pub region: Vec<Vertex>,
    /// About how many vertices and edges were looked at since the caller last took this. The
    /// factors that go into it are rough ratios of running time.
    pub work: usize,
    /// About how much memory the tangles take.
    pub bytes: usize,
    region_number: u64,
    watches: Vec<Watch>,
    tangles: Vec<Tangle>,
    /// By vertex, the index of its list in `links`. The first list stays empty.
    list_of: Vec<u32>,
    links: Vec<Vec<Link>>,
}

impl<'a> TangleAttractor<'a> {
    pub fn new(arena: &'a Arena) -> TangleAttractor<'a> {
        let count = arena.vertex_count();
        TangleAttractor {
            arena,
            statuses: vec![Status::Outside; count],
            moves: vec![Vertex(0); count],
            region: Vec::new(),
            work: 0,
            bytes: 0,
            region_number: 1,
            watches: vec![Watch::default(); count],
            tangles: Vec::new(),
            list_of: vec![0; count],
            links: vec![Vec::new()],
        }
    }

    pub fn is(&self, vertex: Vertex, status: Status) -> bool {
        self.statuses[vertex.index()] == status
    }

    /// Makes `vertices` the subgame. No other vertex may be free.
    pub fn enter(&mut self, vertices: &[Vertex]) {
        self.work += vertices.len() / 2;
        vertices.iter().for_each(|vertex| self.statuses[vertex.index()] = Status::Free);
    }

    pub fn successor_in(&mut self, vertex: Vertex, status: Status) -> Option<Vertex> {
        let successors = self.arena.successors(vertex);
        let statuses = &self.statuses;
        self.watches[vertex.index()]
            .find(successors, &mut self.work, |next| statuses[next.index()] == status)
    }

    /// Stores a tangle. The `escapes` must not repeat.
    pub fn learn(&mut self, player: Player, members: Box<[Choice]>, escapes: &[Vertex]) {
        self.check_tangle(player, &members, escapes);
        let top = members.iter().map(|&(member, _)| member).min().expect("a tangle has a cycle");
        for escape in escapes {
            let list = &mut self.list_of[escape.index()];
            if *list == 0 {
                *list = self.links.len() as u32;
                self.links.push(Vec::new());
            }
            self.links[*list as usize].push(Link {
                tangle: self.tangles.len() as u32,
                player,
                top,
            });
        }
        self.work += 16 + 8 * escapes.len();
        self.bytes += 2 * size_of::<Tangle>()
            + size_of_val(&*members)
            + escapes.len() * size_of::<(Vertex, [Link; 2])>();
        self.tangles.push(Tangle {
            members,
            escapes: escapes.into(),
            watch: Watch::default(),
            shut_in: 0,
        });
    }

    /// The members and escapes are those of a tangle of `player`.
    fn check_tangle(&self, player: Player, members: &[Choice], escapes: &[Vertex]) {
        let arena = self.arena;
        if !checks::is_checked(arena) {
            return;
        }
        let vertices = Vec::from_iter(members.iter().map(|&(member, _)| member));
        let mut moves = vec![Vertex(0); arena.vertex_count()];
        members.iter().for_each(|&(member, chosen)| moves[member.index()] = chosen);
        let is_no_escape = |to| !escapes.contains(&to) && !self.is(to, Status::Decided);
        checks::assert_parity_dominion(arena, player, &vertices, &moves, is_no_escape);
        let within = |from: Vertex| {
            let all = choices(arena, player, from, &moves[from.index()]);
            all.iter().copied().filter(|to| vertices.contains(to))
        };
        for &member in &vertices {
            let reached = checks::reachable(member, arena.vertex_count(), within);
            assert_eq!(
                reached.len(),
                vertices.len(),
                "{member:?} does not reach all of its tangle"
            );
        }
    }

    /// Adds the free ones of `targets` to the region, with all that `player` can attract to them.
    pub fn attract(&mut self, player: Player, targets: impl IntoIterator<Item = Choice>) {
        let arena = self.arena;
        let predecessors = arena.predecessors();
        let mut next = self.region.len();
        for (target, successor) in targets {
            if self.is(target, Status::Free) {
                self.gain(target, successor);
            }
        }
        while let Some(&vertex) = self.region.get(next) {
            next += 1;
            self.work += 1 + predecessors.of(vertex).len();
            for &from in predecessors.of(vertex) {
                if self.is(from, Status::Free)
                    && (arena.owner(from) == player
                        || self.successor_in(from, Status::Free).is_none())
                {
                    self.gain(from, vertex);
                }
            }
            if self.list_of[vertex.index()] != 0 {
                self.attract_tangles(player, self.list_of[vertex.index()] as usize);
            }
        }
    }

    fn gain(&mut self, vertex: Vertex, successor: Vertex) {
        self.statuses[vertex.index()] = Status::Attracted;
        self.moves[vertex.index()] = successor;
        self.region.push(vertex);
    }

    /// Attracts the player's tangles of a list that lie in the subgame and have no free escape.
    fn attract_tangles(&mut self, player: Player, list: usize) {
        let TangleAttractor { statuses, moves, region, work, region_number, .. } = self;
        *work += 1 + self.links[list].len() / 2;
        for link in &self.links[list] {
            if link.player != player || !statuses[link.top.index()].is_in_subgame() {
                continue;
            }
            let Tangle { members, escapes, watch, shut_in } =
                &mut self.tangles[link.tangle as usize];
            let is_free = |escape: Vertex| statuses[escape.index()] == Status::Free;
            *work += 2;
            if shut_in == region_number || watch.find(escapes, work, is_free).is_some() {
                continue;
            }
            *shut_in = *region_number;
            let mut counted = members.iter().inspect(|_| *work += 1);
            if counted.all(|(member, _)| statuses[member.index()].is_in_subgame()) {
                for &(member, successor) in &**members {
                    if statuses[member.index()] == Status::Free {
                        statuses[member.index()] = Status::Attracted;
                        moves[member.index()] = successor;
                        region.push(member);
                    }
                }
            }
        }
    }

    /// Takes the region out of the subgame, and begins the next.
    pub fn close(&mut self, status: Status) {
        self.region_number += 1;
        self.region.drain(..).for_each(|vertex| self.statuses[vertex.index()] = status);
    }
}
