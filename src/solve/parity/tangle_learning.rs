//! Tangle learning, after van Dijk, *Attracting Tangles to Solve Parity Games* (2018), in the
//! recursive form: a region is searched again without the top vertices that may be distractions.

use std::cmp::Reverse;

use super::tangle_attractor::{Attraction, Mark, Tangle, TangleAttractor};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{Components, Graph};
use crate::solve::regions::Regions;

/// Recursion is costly on large games, so it waits until this many searches in a row find nothing.
const SEARCHES_BEFORE_RECURSING: usize = 3;
/// After this many fruitful searches, splitting the rest into components may well be quicker.
const SEARCHES_BEFORE_SPLITTING: usize = 32;

/// Finds at least one dominion, and usually solves the game.
///
/// After each fruitless search, `rival` gets the number of steps that it took. If the
/// rival says that it has solved the game, this gives up.
pub fn find_dominions(
    graph: &Graph<'_>,
    mut rival: impl FnMut(usize) -> Result<bool, Limit>,
    budget: &Budget,
) -> Result<Option<Regions>, Limit> {
    let arena = graph.arena;
    let count = arena.vertex_count();
    let mut learner = Learner {
        arena,
        budget,
        attractor: TangleAttractor::new(graph),
        components: Components::new(count),
        regions: Regions::undecided(count),
        dominions: Default::default(),
    };
    let mut rest = learner.by_color(arena.vertices().collect());
    let (mut fruitful, mut fruitless) = (0, 0);
    while !rest.is_empty() && fruitful < SEARCHES_BEFORE_SPLITTING {
        let work = learner.search(&rest, fruitless >= SEARCHES_BEFORE_RECURSING)?;
        if learner.remove_dominions(&mut rest) {
            (fruitful, fruitless) = (fruitful + 1, 0);
        } else if rival(work)? {
            return Ok(None);
        } else {
            fruitless += 1;
        }
    }
    Ok(Some(learner.regions))
}

struct Subgame {
    /// By ascending color. Those that no longer have the mark have gone to a region.
    vertices: Vec<Vertex>,
    mark: Mark,
}

/// The attractor of some top vertices of one parity, its *heads*.
struct Region {
    attraction: Attraction,
    /// By descending color.
    heads: Vec<Vertex>,
    vertices: Vec<Vertex>,
}

struct Learner<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    attractor: TangleAttractor<'a>,
    components: Components<Vertex>,
    regions: Regions,
    /// By player, the members of the tangles without escape that the last search found, with moves.
    dominions: [Vec<(Vertex, Vertex)>; 2],
}

impl Learner<'_> {
    fn by_color(&self, mut vertices: Vec<Vertex>) -> Vec<Vertex> {
        vertices.sort_unstable_by_key(|&vertex| (self.arena.color(vertex), Reverse(vertex)));
        vertices
    }

    /// Splits the game into regions from the top down, and perhaps each region again. The lowest
    /// region of the whole game is closed, so every search learns something. Returns its work.
    fn search(&mut self, game: &[Vertex], recurses: bool) -> Result<usize, Limit> {
        let mut subgames =
            vec![Subgame { vertices: game.to_vec(), mark: self.attractor.mark(game) }];
        while let Some(subgame) = subgames.last_mut() {
            self.budget.check()?;
            let Some(region) = self.top_region(subgame) else {
                subgames.pop();
                continue;
            };

            let mut distractions = self.open_heads(&region);
            if distractions.is_empty() {
                self.learn_tangles(&region)?;
                distractions.push(region.heads[0]);
            }
            if recurses {
                subgames.push(self.avoiding(&distractions, region));
            }
        }
        Ok(std::mem::take(&mut self.attractor.work))
    }

    fn top_region(&mut self, subgame: &mut Subgame) -> Option<Region> {
        let mut region: Option<Region> = None;
        while let Some(&top) = subgame.vertices.last() {
            if self.attractor.has_mark(top, subgame.mark) {
                let player = Player::favored_by(self.arena.color(top));
                let region = region.get_or_insert_with(|| Region {
                    attraction: self.attractor.begin(player, subgame.mark),
                    heads: Vec::new(),
                    vertices: Vec::new(),
                });
                if region.attraction.player != player {
                    break;
                }
                region.heads.push(top);
                self.attractor.attract(region.attraction, &[top], &mut region.vertices);
            }
            subgame.vertices.pop();
        }
        region
    }

    /// The heads from which the play can be forced to a lower region. The others get a move.
    fn open_heads(&mut self, region: &Region) -> Vec<Vertex> {
        let Attraction { player, subgame, attracted } = region.attraction;
        let mut open = Vec::new();
        for &head in &region.heads {
            let successors = self.arena.successors(head).iter().copied();
            let with_mark =
                |mark| successors.clone().find(|&next| self.attractor.has_mark(next, mark));
            let is_leaking = self.arena.owner(head) != player && with_mark(subgame).is_some();
            match with_mark(attracted) {
                Some(successor) if !is_leaking => self.attractor.moves[head.index()] = successor,
                _ => open.push(head),
            }
        }
        open
    }

    /// The part of the region in which its player can stay away from `distractions`.
    fn avoiding(&mut self, distractions: &[Vertex], mut region: Region) -> Subgame {
        let mark = self.attractor.mark(&region.vertices);
        let attraction = self.attractor.begin(region.attraction.player.opponent(), mark);
        self.attractor.attract(attraction, distractions, &mut Vec::new());
        region.vertices.retain(|&vertex| self.attractor.has_mark(vertex, mark));
        Subgame { vertices: self.by_color(region.vertices), mark }
    }

    /// The tangles of a closed region are the bottom components under its player's moves.
    fn learn_tangles(&mut self, region: &Region) -> Result<(), Limit> {
        let Attraction { player, attracted, .. } = region.attraction;
        let (arena, moves) = (self.arena, std::mem::take(&mut self.attractor.moves));
        let successors = |vertex: Vertex| match arena.owner(vertex) == player {
            true => std::slice::from_ref(&moves[vertex.index()]),
            false => arena.successors(vertex),
        };
        let in_region = |_, vertex| self.attractor.has_mark(vertex, attracted);
        self.components.search(region.heads.iter().copied(), successors, in_region, self.budget)?;

        let removed = |vertex: Vertex| self.regions.winner(vertex).is_some();
        for component in self.components.iter() {
            let own = self.attractor.mark(component);
            let exits = component.iter().flat_map(|&vertex| successors(vertex)).copied();
            let mut escapes = Vec::from_iter(
                exits.filter(|&next| !self.attractor.has_mark(next, own) && !removed(next)),
            );
            if escapes.iter().any(|escape| self.attractor.marks[escape.index()] >= attracted) {
                continue;
            }
            let with_move = |&vertex: &Vertex| {
                (vertex, if arena.owner(vertex) == player { moves[vertex.index()] } else { vertex })
            };
            let mut members = Vec::from_iter(component.iter().map(with_move));
            if escapes.is_empty() {
                self.dominions[player.index()].extend(members);
            } else {
                members.sort_unstable();
                escapes.sort_unstable();
                escapes.dedup();
                self.attractor.learn(Tangle { player, members, escapes });
            }
        }
        self.attractor.moves = moves;
        Ok(())
    }

    /// Decides the dominions and their attractors, and says whether there were any.
    fn remove_dominions(&mut self, rest: &mut Vec<Vertex>) -> bool {
        if self.dominions.iter().all(Vec::is_empty) {
            return false;
        }
        let mark = self.attractor.mark(rest);
        for player in Player::BOTH {
            let mut targets = Vec::new();
            for (vertex, successor) in self.dominions[player.index()].drain(..) {
                if self.regions.is_undecided(vertex) {
                    self.regions.decide(vertex, player);
                    self.attractor.moves[vertex.index()] = successor;
                    targets.push(vertex);
                }
            }
            let (attraction, mut won) = (self.attractor.begin(player, mark), Vec::new());
            self.attractor.attract(attraction, &targets, &mut won);
            self.regions.decide_all(&won, player);
            won.iter().for_each(|vertex| {
                self.regions.moves[vertex.index()] = self.attractor.moves[vertex.index()]
            });
        }
        rest.retain(|&vertex| self.regions.is_undecided(vertex));
        true
    }
}
