//! Solves parity games with one cost function, under the bounded and under the finitary or cost
//! condition (`docs/conditions.md`). "The paper" is Fijalkow and Zimmermann, *Parity and Streett
//! Games with Costs* (2014).
//!
//! An odd color raises a *request*, which stays *open* until a larger even color *answers* it. By
//! Section 3 of the paper, Player 0 wins the bounded game exactly if she can make every play do one
//! of two things: answer every request, or meet the parity condition with only finitely many edges
//! that cost. Player 1 wins otherwise.
//!
//! # Idea
//!
//! Only the largest open request matters, and the paper solves the product of the arena with it.
//! But if Player 0 wins from a vertex with some request open, she also wins with a smaller one. So
//! one number for each vertex describes her region in that product. Call the smallest odd color
//! *level* 1, the next level 2, and so on. The *tolerance* of a vertex is the largest level that
//! may be open on arriving there, such that she still wins. It is 0 if nothing may be open, and
//! [`LOST`] if she loses even then. She wins from exactly the vertices that are not lost. A
//! vertex is *alive* as long as it has not been found lost.
//!
//! She *deals with* an open request if she gets it answered, or else meets the parity condition at
//! finite cost. All tolerances begin at the top level. A *pass* ([`layers`]) works out, for each
//! level from the top down, from where she can deal with a request of that level without meeting a
//! lost vertex. That game is the level's *layer*. A request that she cannot deal with from its own
//! vertex is lost, and so is Player 1's attractor to it. Passes repeat until one loses nothing.
//!
//! In this example she owns all vertices, every edge costs, and colors 1 and 3 are levels 1 and 2:
//!
//! ```text
//! a:3 -> b:1 -> c:2 -> d:4 -> e:3 -> f:0      and also c -> f and f -> f
//! ```
//!
//! In the first pass, `a` to `d` tolerate level 2, since they reach `d`. The request at `e` is
//! never answered, so `e` is lost, and `d` with it. In the second pass nothing tolerates level 2,
//! so `a` is lost. The third loses nothing: `b` and `c` have tolerance 1, and `f` has 0.
//!
//! # Why it is right
//!
//! A winning strategy never visits a vertex that is truly lost, and deals with every request. So a
//! pass never sets a tolerance below the true one. After a pass that loses nothing, every living
//! request is within its own vertex's tolerance. She then wins by dealing with the largest open
//! request each time, so the tolerances are exact. [`layers`] gives her strategy, and [`records`]
//! his finite-state one. Hers is positional, which bounds the waits: if a request stayed open
//! around a costly cycle, he could repeat that cycle for ever.
//!
//! The same holds for any part of the arena, if an edge out of the part counts as an answer to all
//! that its target tolerates, and loses for her if more is open or the target is lost. So strongly
//! connected components are settled one by one, bottom first. If a few passes do not settle one,
//! passes over small neighborhoods of the latest losses follow, and what is alive then is split
//! again.
//!
//! # The finitary and cost conditions
//!
//! These forgive any finite prefix of a play, and Algorithm 1 of the paper reduces them to the
//! bounded one. What she wins in the bounded game is hers, and is removed with its attractor. If
//! she wins nowhere in a subgame, he wins all of it, by beginning his strategy for the bounded game
//! afresh after ever longer waits. Only that strategy is built here, and `solve/strategies.rs`
//! marks it as one that restarts. Unlike in the paper, each round looks at one bottom component
//! (`solve/decomposition.rs`).
//!
//! # Cost
//!
//! Of the passes over one component or neighborhood, all but the last lose a vertex. A pass takes
//! linear time if every edge costs. Otherwise it may solve a few parity games for each level, each
//! of up to about twice the size of the arena. Memory for the regions is linear, where the paper's
//! product has a copy of the arena for each level.

mod layers;
mod records;
mod stalling;

use layers::Layers;

use super::decomposition::{Agenda, ComponentSolver, Decomposition, is_cheap_to_split};
use super::effort::Effort;
use super::graph::{Components, Direction, Neighborhoods};
use super::regions::Regions;
use super::tuning::{ROUNDS_BEFORE_SPLITTING, TOLERANCE_PASSES};
use crate::budget::Limit;
use crate::ir::{Arena, Color, Costs, Player, Vertex, odd_colors_up_to};

/// The rank of an odd color among those of the game, from 1. Level 0 stands for no request.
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
    /// The level of the vertex's request if its color is odd, and the largest level that it answers
    /// if its color is even. Both are the number of odd colors up to its own.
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
    let mut solver = ToleranceSolver::new(game, effort);
    let mut regions = Regions::undecided(game.arena.vertex_count());
    let all = Vec::from_iter(game.arena.vertices());
    if is_cheap_to_split(game.arena) {
        solver.settle_by_components(&all, &mut regions.moves)?;
    } else {
        solver.settle(&all, &mut regions.moves)?;
    }
    let (won, lost): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|&vertex| solver.layers.is_alive(vertex));
    // With a request open, Player 1 may lead the play through her region. His strategy covers only
    // undecided vertices, so her region is decided after it is built.
    solver.concede(&lost, &mut regions)?;
    regions.decide_all(&won, Player::Zero);
    regions.check_closed(game.arena, Player::Zero);
    Ok(regions)
}

/// The finitary and cost conditions: Algorithm 1 of the paper, with one round for each subgame.
pub fn solve_eventually(game: Game<'_>, effort: &Effort<'_>) -> Result<Regions, Limit> {
    let mut solver = ToleranceSolver::new(game, effort);
    let mut decomposition = Decomposition::new(game.arena);
    if !is_cheap_to_split(game.arena) {
        decomposition.solve_unsplit(&mut solver, ROUNDS_BEFORE_SPLITTING)?;
    }
    decomposition.finish(&mut solver, effort.budget)
}

struct ToleranceSolver<'a> {
    game: Game<'a>,
    effort: &'a Effort<'a>,
    layers: Layers<'a>,
    components: Components<Vertex>,
    /// The vertices that the running search for components or neighborhoods may visit.
    is_searched: Vec<bool>,
}

impl<'a> ToleranceSolver<'a> {
    fn new(game: Game<'a>, effort: &'a Effort<'a>) -> ToleranceSolver<'a> {
        let count = game.arena.vertex_count();
        let layers = Layers::new(game, effort.wants(Player::One), effort.budget);
        ToleranceSolver {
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

    /// Like [`settle`](Self::settle), but splits `vertices` before the first pass.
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

    /// Makes passes over neighborhoods of the vertices that were last lost. The tolerances outside
    /// a neighborhood are upper bounds, so what is lost within it is truly lost.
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

    /// Gives `lost` to Player 1, with the strategy that the passes have left in [`records`].
    fn concede(&mut self, lost: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        if !lost.is_empty() {
            let inside = |vertex| regions.is_undecided(vertex);
            let build = |budget: &_| self.layers.records().machine(lost, inside, budget);
            let patch = self.effort.machine(Player::One, build)?;
            regions.add_patch(Player::One, patch);
            regions.decide_all(lost, Player::One);
        }
        Ok(())
    }
}

impl ComponentSolver for ToleranceSolver<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.game.arena.color(vertex))
    }

    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        self.layers.start_afresh(subgame, regions, self.effort.wants(Player::One));
        let alive = self.settle(subgame, &mut regions.moves)?;
        if alive.is_empty() {
            return self.concede(subgame, regions);
        }
        regions.decide_all(&alive, Player::Zero);
        regions.check_closed(self.game.arena, Player::Zero);
        Ok(())
    }

    const LOOKS_NEARBY: bool = true;

    /// Edges to other undecided vertices count as lost for Player 0. So what she wins is hers, but
    /// what she loses stays undecided.
    fn solve_nearby(&mut self, vertices: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        self.layers.start_afresh(vertices, regions, false);
        let alive = self.settle(vertices, &mut regions.moves)?;
        regions.decide_all(&alive, Player::Zero);
        regions.check_closed(self.game.arena, Player::Zero);
        Ok(())
    }
}
