//! Solves a game without listing its vertices, on binary decision diagrams.
//!
//! | File | Job |
//! |---|---|
//! | `order`, `encoding` | The variables that spell a vertex, and their order |
//! | `values`, `translate` | The checked program, evaluated at all vertices at once |
//! | `search`, `space` | The vertices that plays reach |
//! | `requirements`, `objective` | Pairs, costs and objectives as diagrams |
//! | `solve` | Regions, bounds and caveats |
//! | `proof`, `check` | The ranks behind the regions, and `--verify` |
//! | `sampler`, `faults` | Single vertices for the evaluator, which words all errors and warnings |
//! | `answers` | The results, in the shapes of a listed game's |
//! | `walk` | Single plays, for `explain` and `play` |
//!
//! Results come with a [`Model`] whose arena is an excerpt of the game, and a
//! [`Census`] of the rest.

mod answers;
mod check;
mod encoding;
mod faults;
mod objective;
mod order;
mod proof;
mod requirements;
mod sampler;
mod search;
mod solve;
mod space;
#[cfg(test)]
mod tests;
mod translate;
mod tuning;
mod values;
pub mod walk;

use crate::budget::{Budget, Limit};
use crate::compile::eval::Evaluated;
use crate::compile::unfold::Unfolder;
use crate::diagnostic::Diagnostic;
use crate::model::{Census, Model};
use requirements::{Requirements, need_exact_vertices};
use space::Space;

/// A game that has no error, ready to be solved.
pub struct Game {
    space: Space,
    requirements: Requirements,
    /// Without tallies.
    pub census: Census,
}

/// What is wanted besides the winners.
#[derive(Clone, Copy, Default)]
pub struct Wishes {
    pub optimal: bool,
    /// Whether bounds are narrowed until the claims about them are settled.
    pub settles_claims: bool,
    /// Whether other bounds are found if that is cheap.
    pub cheap_bounds: bool,
    pub caveats: bool,
    pub verifies: bool,
}

impl Game {
    /// The whole game, or that under a policy. It fails with the error that unfolding would give, or
    /// with a limit. Like unfolding, it needs a large stack.
    pub fn new(
        unfolder: &Unfolder,
        policy: Option<usize>,
        budget: &Budget,
    ) -> Result<Game, Diagnostic> {
        let outcome = Game::translate(unfolder, policy, budget);
        budget.end_phase();
        outcome.map_err(|fault| unfolder.placed(fault, policy).into_diagnostic())
    }

    fn translate(unfolder: &Unfolder, policy: Option<usize>, budget: &Budget) -> Evaluated<Game> {
        let mut space = Space::new(unfolder, policy, budget)?;
        space.check_starts()?;
        let mut has_to_be_exact = need_exact_vertices(&unfolder.program, policy);
        let requirements = loop {
            space.explore(has_to_be_exact)?;
            space.check_arena()?;
            match Requirements::new(&space)? {
                Some(requirements) => break requirements,
                None => has_to_be_exact = true,
            }
        };
        let census = census(&space)?;
        Ok(Game { space, requirements, census })
    }

    /// A model for the objectives and claims alone.
    pub fn outline(&self) -> &Model {
        &self.requirements.outline
    }
}

fn census(space: &Space) -> Result<Census, Limit> {
    let Space { encoding, arena, vertices, is_exact, choices, .. } = space;
    let count_edges = || {
        let edges = &arena.edges & vertices;
        Ok(arena.links.iter().map(|&link| encoding.count_edges(link, &edges)).sum())
    };
    let census = Census {
        starts: encoding.count(&arena.starts),
        families: is_exact.then(|| encoding.count_by_family(vertices)),
        edges: if *is_exact { space.unasked(count_edges)? } else { None },
        choices: encoding.count(choices),
        ..Census::default()
    };
    space.diagrams().check().map(|()| census)
}
