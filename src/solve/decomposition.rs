//! Solves a game one strongly connected component at a time, bottom first, for any condition under
//! which no finite prefix of a play changes its winner.
//!
//! A *round* gives a bottom component of the undecided vertices to a [`ComponentSolver`], which
//! decides some of it. Each player's region then grows by its attractor. What is left of the
//! component is split again, and so is any other component that has lost vertices by the time that
//! its turn comes.
//!
//! This is right because the regions are kept closed under attractors. So every undecided vertex
//! has an undecided successor, and an edge to a decided vertex loses for its owner. Nobody gains by
//! leaving a bottom component, and the winner of a vertex within it is its winner in the whole
//! game.
//!
//! All attractors together take linear time, as their counts are kept from round to round.
//! Splitting takes linear time for each set that is split, and so quadratic time if a component
//! loses one vertex at a time and never falls apart. `graph/neighborhoods.rs` is there for such
//! games.
//!
//! Where splitting would cost more than it saves, a round gets a set that need not be strongly
//! connected: the small remainder of a component, or all undecided vertices. The argument needs
//! only that no edge leads from the set to another undecided vertex.

use super::graph::{Components, Direction, Neighborhoods, checks, edges_into_batch};
use super::regions::Regions;
use super::tuning::{EDGE_SAMPLES, LONG_EDGE_RARITY, SHORT_EDGE, SMALL_COMPONENT};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};

/// The part of a solver that depends on the condition.
pub trait ComponentSolver {
    /// Who wins the play that stays at `vertex` for ever.
    fn loop_winner(&self, vertex: Vertex) -> Player;

    /// Decides at least one vertex of `subgame`, which is sorted, and as a rule a whole dominion.
    ///
    /// The subgame is usually a strongly connected component, but need not be. Each of its vertices
    /// has a successor in it. An edge leaves it exactly if it leads to a decided vertex, and then
    /// it loses for its owner.
    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit>;

    /// Whether to call `solve_nearby`. That pays if a round can find only the first of a chain of
    /// dominions, each of which is won once the one before is removed.
    const LOOKS_NEARBY: bool = false;

    /// May decide dominions that lie within `vertices`, which are undecided but no subgame.
    fn solve_nearby(&mut self, _vertices: &[Vertex], _regions: &mut Regions) -> Result<(), Limit> {
        Ok(())
    }
}

/// A stack of sets of vertices that wait to be solved. No edge leads from a set to one that is
/// deeper in the stack.
#[derive(Default)]
pub struct Agenda {
    vertices: Vec<Vertex>,
    starts: Vec<u32>,
}

impl Agenda {
    /// Adds the components of `vertices`. No other successor of theirs may be `inside`.
    pub fn push_components(
        &mut self,
        components: &mut Components<Vertex>,
        arena: &Arena,
        vertices: &[Vertex],
        inside: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Result<(), Limit> {
        // Edges tend to lead to higher numbers, so starting there keeps the search shallow.
        let roots = vertices.iter().rev().copied();
        components.search(
            roots,
            |vertex| arena.successors(vertex),
            |_, next| inside(next),
            budget,
        )?;
        for component in components.iter().rev() {
            self.starts.push(self.vertices.len() as u32);
            self.vertices.extend_from_slice(component);
        }
        Ok(())
    }

    /// Moves the top set into `set`, sorted, less what is not `inside`. Returns its former size.
    pub fn pop_into(
        &mut self,
        set: &mut Vec<Vertex>,
        inside: impl Fn(Vertex) -> bool,
    ) -> Option<usize> {
        let start = self.starts.pop()? as usize;
        let size = self.vertices.len() - start;
        set.clear();
        set.extend(self.vertices.drain(start..).filter(|&vertex| inside(vertex)));
        set.sort_unstable();
        Some(size)
    }
}

/// Invariant, between rounds: the undecided vertices are a subgame, and none has a successor that
/// its owner wins.
pub struct Decomposition<'a> {
    arena: &'a Arena,
    regions: Regions,
    /// For an undecided vertex, how many of its successors are undecided.
    escapes: Vec<u32>,
    /// What the last round decided, and its attractor.
    queue: Vec<Vertex>,
    edges: Vec<(Vertex, Vertex)>,
    undecided: usize,
}

impl<'a> Decomposition<'a> {
    pub fn new(arena: &'a Arena) -> Decomposition<'a> {
        Decomposition {
            arena,
            regions: Regions::undecided(arena.vertex_count()),
            escapes: arena.vertices().map(|vertex| arena.edge_range(vertex).len() as u32).collect(),
            queue: Vec::new(),
            edges: Vec::new(),
            undecided: arena.vertex_count(),
        }
    }

    /// Lets `decide` decide some of the undecided `vertices`, and adds the attractors of those.
    pub fn advance(
        &mut self,
        vertices: &[Vertex],
        decide: impl FnOnce(&mut Regions) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        decide(&mut self.regions)?;
        self.queue.clear();
        self.queue.extend(vertices.iter().filter(|&&vertex| !self.regions.is_undecided(vertex)));
        if self.queue.len() < self.undecided {
            self.attract();
        }
        self.undecided -= self.queue.len();
        self.check_undecided();
        Ok(())
    }

    pub fn regions(&self) -> &Regions {
        &self.regions
    }

    pub fn into_regions(self) -> Regions {
        self.regions
    }

    fn check_undecided(&self) {
        let Decomposition { arena, regions, .. } = self;
        if !checks::is_checked(arena) {
            return;
        }
        let undecided = Vec::from_iter(arena.vertices().filter(|&it| regions.is_undecided(it)));
        assert_eq!(undecided.len(), self.undecided);
        checks::assert_subgame(arena, &undecided);
        for vertex in undecided {
            let winners = arena.successors(vertex).iter().map(|&next| regions.winner(next));
            let owner = Some(arena.owner(vertex));
            assert!(winners.clone().all(|winner| winner != owner), "{vertex:?} is not attracted");
            let escapes = winners.filter(Option::is_none).count();
            assert_eq!(self.escapes[vertex.index()] as usize, escapes, "{vertex:?}");
        }
    }

    /// No edge leads from `subgame` to another undecided vertex.
    fn check_bottom(&self, subgame: &[Vertex]) {
        if !checks::is_checked(self.arena) {
            return;
        }
        for &next in subgame.iter().flat_map(|&vertex| self.arena.successors(vertex)) {
            let is_inside = subgame.binary_search(&next).is_ok();
            assert_eq!(is_inside, self.regions.is_undecided(next), "{next:?}");
        }
    }

    fn attract(&mut self) {
        let mut next = 0;
        while next < self.queue.len() {
            next += edges_into_batch(self.arena, &self.queue[next..], &mut self.edges);
            for &(from, to) in &self.edges {
                let (None, Some(winner)) = (self.regions.winner(from), self.regions.winner(to))
                else {
                    continue;
                };
                let escapes = &mut self.escapes[from.index()];
                *escapes -= 1;
                if *escapes == 0 || self.arena.owner(from) == winner {
                    self.regions.decide(from, winner);
                    self.regions.moves[from.index()] = to;
                    self.queue.push(from);
                }
            }
        }
    }

    /// Looks for dominions around what a round on `subgame` has just decided.
    fn follow_up<Solver: ComponentSolver>(
        &mut self,
        solver: &mut Solver,
        subgame: &[Vertex],
    ) -> Result<(), Limit> {
        let mut neighborhoods = Neighborhoods::new(self.arena, Direction::Forward, subgame.len());
        while Solver::LOOKS_NEARBY
            && let Some(nearby) =
                neighborhoods.after(&self.queue, |vertex| self.regions.is_undecided(vertex))
        {
            self.advance(&nearby, |regions| solver.solve_nearby(&nearby, regions))?;
        }
        Ok(())
    }

    /// Makes up to `rounds` rounds on all that is undecided, without splitting it.
    pub fn solve_unsplit(
        &mut self,
        solver: &mut impl ComponentSolver,
        rounds: usize,
    ) -> Result<(), Limit> {
        let mut rest = Vec::from_iter(self.arena.vertices());
        for _ in 0..rounds {
            rest.retain(|&vertex| self.regions.is_undecided(vertex));
            if !rest.is_empty() {
                self.advance(&rest, |regions| solver.solve_component(&rest, regions))?;
                self.follow_up(solver, &rest)?;
            }
        }
        Ok(())
    }

    /// Makes rounds until every vertex is decided.
    pub fn finish(
        mut self,
        solver: &mut impl ComponentSolver,
        budget: &Budget,
    ) -> Result<Regions, Limit> {
        if self.undecided == 0 {
            return Ok(self.regions);
        }
        let arena = self.arena;
        let mut components = Components::new(arena.vertex_count());
        let mut agenda = Agenda::default();
        let mut subgame =
            Vec::from_iter(arena.vertices().filter(|&vertex| self.regions.is_undecided(vertex)));
        loop {
            if !subgame.is_empty() {
                let inside = |vertex| self.regions.is_undecided(vertex);
                agenda.push_components(&mut components, arena, &subgame, inside, budget)?;
            }
            let Some(size) =
                agenda.pop_into(&mut subgame, |vertex| self.regions.is_undecided(vertex))
            else {
                return Ok(self.regions);
            };
            // A component that has lost vertices since it was found is split again first, unless
            // small.
            if subgame.len() == size || (1..=SMALL_COMPONENT).contains(&subgame.len()) {
                budget.check()?;
                self.check_bottom(&subgame);
                self.advance(&subgame, |regions| solve_one(solver, &subgame, regions))?;
                self.follow_up(solver, &subgame)?;
                subgame.retain(|&vertex| self.regions.is_undecided(vertex));
            }
        }
    }
}

/// A subgame of one vertex is a loop, and needs no solver.
fn solve_one(
    solver: &mut impl ComponentSolver,
    subgame: &[Vertex],
    regions: &mut Regions,
) -> Result<(), Limit> {
    let &[vertex] = subgame else { return solver.solve_component(subgame, regions) };
    regions.decide(vertex, solver.loop_winner(vertex));
    regions.moves[vertex.index()] = vertex;
    Ok(())
}

/// Short edges make the search for components quick, and many components likely. With long edges
/// it misses the cache at every step, and costs more than solving an ordinary game outright.
pub fn is_cheap_to_split(arena: &Arena) -> bool {
    if arena.vertex_count() <= SHORT_EDGE as usize {
        return false;
    }
    let sample = arena.vertices().step_by(arena.vertex_count().div_ceil(EDGE_SAMPLES));
    let has_long_edge = |&vertex: &Vertex| {
        arena.successors(vertex).iter().any(|next| next.0.abs_diff(vertex.0) > SHORT_EDGE)
    };
    sample.clone().filter(has_long_edge).count() * LONG_EDGE_RARITY < sample.count()
}
