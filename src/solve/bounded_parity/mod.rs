//! Bounded cost-parity and cost-parity games with one cost function, without the paper's product.
//!
//! Player 0's region in that product is downward closed in the open request. So it is enough to
//! know each vertex's *tolerance*: how many of the odd colors, counted from the smallest, may be
//! open there. Tolerances start at the top and are lowered pass by pass until they hold.

mod layers;
mod pursuit;
mod stalling;

use layers::Layers;

use super::decomposition::{Agenda, ComponentSolver, Decomposition, is_cheap_to_split};
use super::effort::Effort;
use super::graph::{Components, Direction, Neighborhoods};
use super::regions::Regions;
use super::tuning::{ROUNDS_BEFORE_SPLITTING, TOLERANCE_PASSES};
use crate::budget::Limit;
use crate::ir::{Arena, Color, Costs, Player, Vertex, odd_colors_up_to};

/// A number of odd colors.
type Level = i32;

/// The tolerance of a vertex from which Player 1 wins even if no request is open.
const LOST: Level = -1;

#[derive(Clone, Copy)]
pub struct Game<'a> {
    pub arena: &'a Arena,
    pub odd_colors: &'a [Color],
    pub costs: &'a Costs,
}

impl Game<'_> {
    /// The number of odd colors up to the vertex's own. An even vertex answers that many, and an
    /// odd vertex needs that tolerance.
    fn level(&self, vertex: Vertex) -> Level {
        odd_colors_up_to(self.odd_colors, self.arena.color(vertex)) as Level
    }

    fn top_level(&self) -> Level {
        self.odd_colors.len() as Level
    }

    fn is_request(&self, vertex: Vertex) -> bool {
        self.arena.color(vertex) % 2 == 1
    }
}

/// The bounded condition.
pub fn solve(game: Game<'_>, effort: &Effort<'_>) -> Result<Regions, Limit> {
    let mut solver = Solver::new(game, effort);
    let mut regions = Regions::undecided(game.arena.vertex_count());
    let all = Vec::from_iter(game.arena.vertices());
    if is_cheap_to_split(game.arena) {
        solver.settle_by_components(&all, &mut regions.moves)?;
    } else {
        solver.settle(&all, &mut regions.moves)?;
    }
    let (won, lost): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|&vertex| solver.layers.is_alive(vertex));
    // With a request open he may lead the play into her region, so that is not decided yet.
    solver.concede(&lost, &mut regions)?;
    regions.decide_all(&won, Player::Zero);
    Ok(regions)
}

/// The finitary and cost conditions: Algorithm 1 of the paper, with one round for each component.
pub fn solve_eventually(game: Game<'_>, effort: &Effort<'_>) -> Result<Regions, Limit> {
    let mut solver = Solver::new(game, effort);
    let mut decomposition = Decomposition::new(game.arena);
    if !is_cheap_to_split(game.arena) {
        decomposition.solve_unsplit(&mut solver, ROUNDS_BEFORE_SPLITTING)?;
    }
    decomposition.finish(&mut solver, effort.budget)
}

struct Solver<'a> {
    game: Game<'a>,
    effort: &'a Effort<'a>,
    layers: Layers<'a>,
    components: Components<Vertex>,
    /// The vertices that the running search for components or neighborhoods may visit.
    is_searched: Vec<bool>,
}

impl<'a> Solver<'a> {
    fn new(game: Game<'a>, effort: &'a Effort<'a>) -> Solver<'a> {
        let count = game.arena.vertex_count();
        let layers = Layers::new(game, effort.wants(Player::One), effort.budget);
        Solver {
            game,
            effort,
            layers,
            components: Components::new(count),
            is_searched: vec![false; count],
        }
    }

    /// Finds the tolerances of `vertices`, given those of the vertices that their edges lead out
    /// to. Returns the vertices that Player 0 wins.
    fn settle(&mut self, vertices: &[Vertex], moves: &mut [Vertex]) -> Result<Vec<Vertex>, Limit> {
        let mut alive = vertices.to_vec();
        if !self.layers.settle(&mut alive, TOLERANCE_PASSES, moves)? {
            self.settle_by_components(&alive, moves)?;
            alive.retain(|&vertex| self.layers.is_alive(vertex));
        }
        Ok(alive)
    }

    fn settle_by_components(
        &mut self,
        vertices: &[Vertex],
        moves: &mut [Vertex],
    ) -> Result<(), Limit> {
        let mut agenda = Agenda::default();
        let mut component = Vec::new();
        self.split(vertices, &mut agenda)?;
        while agenda.pop_into(&mut component, |_| true).is_some() {
            if !self.layers.settle(&mut component, TOLERANCE_PASSES, moves)? {
                self.follow_up(&mut component, moves)?;
                self.split(&component, &mut agenda)?;
            }
        }
        Ok(())
    }

    /// Removes what falls around the vertices that were last removed. Tolerances are upper
    /// bounds, so what is lost in a part of the component is lost in the whole.
    fn follow_up(
        &mut self,
        component: &mut Vec<Vertex>,
        moves: &mut [Vertex],
    ) -> Result<(), Limit> {
        component.iter().for_each(|vertex| self.is_searched[vertex.index()] = true);
        let mut neighborhoods =
            Neighborhoods::new(self.game.arena, Direction::Backward, component.len());
        while let Some(mut nearby) = neighborhoods.after(self.layers.last_removed(), |vertex| {
            self.is_searched[vertex.index()] && self.layers.is_alive(vertex)
        }) {
            self.layers.settle(&mut nearby, 1, moves)?;
        }
        component.iter().for_each(|vertex| self.is_searched[vertex.index()] = false);
        component.retain(|&vertex| self.layers.is_alive(vertex));
        Ok(())
    }

    fn split(&mut self, vertices: &[Vertex], agenda: &mut Agenda) -> Result<(), Limit> {
        vertices.iter().for_each(|vertex| self.is_searched[vertex.index()] = true);
        let inside = |vertex: Vertex| self.is_searched[vertex.index()];
        agenda.push_components(
            &mut self.components,
            self.game.arena,
            vertices,
            inside,
            self.effort.budget,
        )?;
        vertices.iter().for_each(|vertex| self.is_searched[vertex.index()] = false);
        Ok(())
    }

    /// Gives `lost` to Player 1, with the strategy that the passes have recorded.
    fn concede(&mut self, lost: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        if !lost.is_empty() {
            let inside = |vertex| regions.is_undecided(vertex);
            let build = |budget: &_| self.layers.pursuits().machine(lost, inside, budget);
            let patch = self.effort.machine(Player::One, build)?;
            regions.add_patch(Player::One, patch);
            regions.decide_all(lost, Player::One);
        }
        Ok(())
    }
}

impl ComponentSolver for Solver<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.game.arena.color(vertex))
    }

    fn solve_component(
        &mut self,
        component: &[Vertex],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        self.layers.start_afresh(component, regions, self.effort.wants(Player::One));
        let alive = self.settle(component, &mut regions.moves)?;
        if alive.is_empty() {
            return self.concede(component, regions);
        }
        regions.decide_all(&alive, Player::Zero);
        Ok(())
    }

    const LOOKS_NEARBY: bool = true;

    fn solve_nearby(&mut self, vertices: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        self.layers.start_afresh(vertices, regions, false);
        let alive = self.settle(vertices, &mut regions.moves)?;
        regions.decide_all(&alive, Player::Zero);
        Ok(())
    }
}
