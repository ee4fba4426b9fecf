//! Attractors that also draw in whole tangles.
//!
//! A game with many colors falls into many small regions. So unlike the plain attractor, this one
//! never looks at a vertex that is not next to what it has attracted.

use super::watch::Watch;
use crate::ir::{Arena, Player, Vertex};

/// A vertex, and the move that is made there if it is the attracting player's.
pub type Step = (Vertex, Vertex);

/// A strongly connected set in which a player wins every cycle, so that the opponent must escape.
struct Tangle {
    members: Box<[Step]>,
    /// The vertices outside to which the opponent can move.
    escapes: Box<[Vertex]>,
    watch: Watch,
    /// The last region in which it had no escape left.
    shut_in: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// In the subgame, and not attracted yet.
    Free,
    Attracted,
    /// Undecided, but not in the subgame.
    Outside,
    Decided,
}

impl Place {
    fn is_in_subgame(self) -> bool {
        matches!(self, Place::Free | Place::Attracted)
    }
}

/// What an escape knows of its tangle, which is often enough to pass it over.
struct Link {
    tangle: u32,
    player: Player,
    /// The member with the largest color.
    top: Vertex,
}

pub struct TangleAttractor<'a> {
    arena: &'a Arena,
    pub places: Vec<Place>,
    pub moves: Vec<Vertex>,
    /// What has been attracted since the last [`close`](Self::close).
    pub region: Vec<Vertex>,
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
            places: vec![Place::Outside; count],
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

    pub fn is(&self, vertex: Vertex, place: Place) -> bool {
        self.places[vertex.index()] == place
    }

    /// Makes `vertices` the subgame. The last one must be used up.
    pub fn enter(&mut self, vertices: &[Vertex]) {
        self.work += vertices.len() / 2;
        vertices.iter().for_each(|vertex| self.places[vertex.index()] = Place::Free);
    }

    pub fn successor_in(&mut self, vertex: Vertex, place: Place) -> Option<Vertex> {
        let (successors, places) = (self.arena.successors(vertex), &self.places);
        self.watches[vertex.index()]
            .find(successors, &mut self.work, |next| places[next.index()] == place)
    }

    /// The `escapes` must not repeat.
    pub fn learn(&mut self, player: Player, members: Box<[Step]>, escapes: &[Vertex]) {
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
        let (escapes, watch) = (escapes.into(), Watch::default());
        self.tangles.push(Tangle { members, escapes, watch, shut_in: 0 });
    }

    /// Adds the free ones of `targets` to the region, with all that `player` can attract to them.
    pub fn attract(&mut self, player: Player, targets: impl IntoIterator<Item = Step>) {
        let (arena, mut next) = (self.arena, self.region.len());
        for (target, successor) in targets {
            if self.is(target, Place::Free) {
                self.gain(target, successor);
            }
        }
        while let Some(&vertex) = self.region.get(next) {
            next += 1;
            self.work += 1 + arena.predecessors().of(vertex).len();
            for &from in arena.predecessors().of(vertex) {
                if self.is(from, Place::Free)
                    && (arena.owner(from) == player
                        || self.successor_in(from, Place::Free).is_none())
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
        self.places[vertex.index()] = Place::Attracted;
        self.moves[vertex.index()] = successor;
        self.region.push(vertex);
    }

    /// Attracts the player's tangles of a list that lie in the subgame and have no escape left.
    fn attract_tangles(&mut self, player: Player, list: usize) {
        let TangleAttractor { places, moves, region, work, region_number, .. } = self;
        *work += 1 + self.links[list].len() / 2;
        for link in &self.links[list] {
            if link.player != player || !places[link.top.index()].is_in_subgame() {
                continue;
            }
            let Tangle { members, escapes, watch, shut_in } =
                &mut self.tangles[link.tangle as usize];
            let is_free = |escape: Vertex| places[escape.index()] == Place::Free;
            *work += 2;
            if shut_in == region_number || watch.find(escapes, work, is_free).is_some() {
                continue;
            }
            *shut_in = *region_number;
            let mut counted = members.iter().inspect(|_| *work += 1);
            if counted.all(|(member, _)| places[member.index()].is_in_subgame()) {
                for &(member, successor) in &**members {
                    if places[member.index()] == Place::Free {
                        places[member.index()] = Place::Attracted;
                        moves[member.index()] = successor;
                        region.push(member);
                    }
                }
            }
        }
    }

    /// Takes the region out of the subgame, and begins the next.
    pub fn close(&mut self, place: Place) {
        self.region_number += 1;
        self.region.drain(..).for_each(|vertex| self.places[vertex.index()] = place);
    }
}
