//! Solves a prefix-independent game one strongly connected component at a time, bottom first.

use super::graph::{Components, Direction, Neighborhoods, edges_into_batch};
use super::regions::Regions;
use super::tuning::{EDGE_SAMPLES, LONG_EDGE_RARITY, SHORT_EDGE, SMALL_COMPONENT};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};

/// The part of a solver that depends on the condition.
pub trait ComponentSolver {
    /// Who wins the play that stays at `vertex` for ever.
    fn loop_winner(&self, vertex: Vertex) -> Player;

    /// Decides at least one dominion in `component`, which is sorted. The component is a subgame: an edge
    /// leaves it exactly if it leads to a decided vertex, and then it loses for its owner.
    fn solve_component(&mut self, component: &[Vertex], regions: &mut Regions)
    -> Result<(), Limit>;

    /// Whether to call `solve_nearby`. That pays if a round finds only the first link of a chain.
    const LOOKS_NEARBY: bool = false;

    /// May decide dominions that lie within `vertices`, which are undecided but no subgame.
    fn solve_nearby(&mut self, _vertices: &[Vertex], _regions: &mut Regions) -> Result<(), Limit> {
        Ok(())
    }
}

/// Sets of vertices that wait to be solved. No edge leads from a set to one below it.
#[derive(Default)]
pub struct Agenda {
    vertices: Vec<Vertex>,
    starts: Vec<u32>,
}

impl Agenda {
    /// Adds the components of `vertices`. Their successors must be `inside` only among themselves.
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

    /// Moves the top set into `component`, sorted, less what is not `inside`. Returns its former size.
    pub fn pop_into(
        &mut self,
        component: &mut Vec<Vertex>,
        inside: impl Fn(Vertex) -> bool,
    ) -> Option<usize> {
        let start = self.starts.pop()? as usize;
        let size = self.vertices.len() - start;
        component.clear();
        component.extend(self.vertices.drain(start..).filter(|&vertex| inside(vertex)));
        component.sort_unstable();
        Some(size)
    }
}

/// Keeps the undecided vertices a subgame, by adding to each region its attractor.
pub struct Decomposition<'a> {
    arena: &'a Arena,
    regions: Regions,
    /// For an undecided vertex, how many successors its owner has not lost yet.
    escapes: Vec<u32>,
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

    /// Lets `decide` find dominions among `vertices`, before or between the components.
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
        Ok(())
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

    /// Looks for dominions around what a round on `component` has just decided.
    fn follow_up<Solver: ComponentSolver>(
        &mut self,
        solver: &mut Solver,
        component: &[Vertex],
    ) -> Result<(), Limit> {
        let mut neighborhoods = Neighborhoods::new(self.arena, Direction::Forward, component.len());
        while Solver::LOOKS_NEARBY
            && let Some(nearby) =
                neighborhoods.after(&self.queue, |vertex| self.regions.is_undecided(vertex))
        {
            self.advance(&nearby, |regions| solver.solve_nearby(&nearby, regions))?;
        }
        Ok(())
    }

    /// Treats all that is undecided as one component, up to `rounds` times.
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
        let mut component =
            Vec::from_iter(arena.vertices().filter(|&vertex| self.regions.is_undecided(vertex)));
        loop {
            if !component.is_empty() {
                let inside = |vertex| self.regions.is_undecided(vertex);
                agenda.push_components(&mut components, arena, &component, inside, budget)?;
            }
            let Some(size) =
                agenda.pop_into(&mut component, |vertex| self.regions.is_undecided(vertex))
            else {
                return Ok(self.regions);
            };
            if component.len() == size || (1..=SMALL_COMPONENT).contains(&component.len()) {
                budget.check()?;
                self.advance(&component, |regions| solve_one(solver, &component, regions))?;
                self.follow_up(solver, &component)?;
                component.retain(|&vertex| self.regions.is_undecided(vertex));
            }
        }
    }
}

fn solve_one(
    solver: &mut impl ComponentSolver,
    component: &[Vertex],
    regions: &mut Regions,
) -> Result<(), Limit> {
    let &[vertex] = component else { return solver.solve_component(component, regions) };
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
