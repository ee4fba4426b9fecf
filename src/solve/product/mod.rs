//! Solves games in which waits count, as classical games on a product of the arena with the open
//! requests. This follows Sections 3, 4 and 6 of Fijalkow and Zimmermann (2014), "the paper".
//!
//! A [`Tracker`] says what the product remembers and which classical condition it gets. That
//! condition names no bound. It only forbids Player 0 to keep a request open while costs run up for
//! ever, or to leave requests unanswered that the classical condition would have her answer. This
//! is enough: she wins the product with finite memory, so a long enough wait would contain a costly
//! cycle, which Player 1 could repeat for ever. A tracker with a [`Clock`] also holds her to
//! given deadlines.
//!
//! [`solve`] solves a bounded game with one product. [`solve_eventually`] is Algorithm 1 of the
//! paper, for the conditions that forgive a prefix. What she wins in the bounded game on a subgame
//! is hers. If that is nothing, he wins the whole subgame, by beginning his strategy afresh after
//! ever longer waits.
//!
//! The product can have a state for each vertex and set of pairs, and the budget limits it. Unlike
//! the paper's, it holds only the states that plays reach from the *entries*, which are the
//! vertices to be decided. Each round of Algorithm 1 builds the product of its own subgame only.

mod builder;
mod clock;
mod dominance;
mod open_colors;
mod open_pairs;

pub use clock::Clock;
pub use open_colors::OpenColors;
pub use open_pairs::{OpenPairs, loop_winner};

use super::decomposition::{ComponentSolver, Decomposition};
use super::effort::Effort;
use super::machine::{Forcing, LeastWaits};
use super::regions::Regions;
use crate::budget::Limit;
use crate::ir::{Arena, Edge, Player, Vertex};
use builder::Product;

/// What a product remembers, as a sequence of words, and how that product is solved.
pub trait Tracker {
    /// Gets ready for a game on the vertices that are `inside` and can be reached from `entries`.
    fn prepare(
        &mut self,
        _entries: &[Vertex],
        _inside: &dyn Fn(Vertex) -> bool,
        _effort: &Effort<'_>,
    ) -> Result<(), Limit> {
        Ok(())
    }

    /// The products since `prepare` may have held Player 0 to more than the condition asks, to stay
    /// small. If so, this asks less of her and returns true.
    fn relax(&mut self) -> bool {
        false
    }

    /// Writes the memory of a play that begins at `vertex`.
    fn start(&self, vertex: Vertex, memory: &mut Vec<u64>);

    /// Writes the memory after an edge. If the edge costs in a way that its target does not show,
    /// also writes a `charge`, and the product passes through a relay state that has it.
    fn step(
        &mut self,
        before: &[u64],
        edge: Edge,
        to: Vertex,
        after: &mut Vec<u64>,
        charge: &mut Vec<u64>,
    ) -> StepResult;

    /// Gives the product its classical condition, and solves it.
    fn solve(&self, product: &mut Product, effort: &Effort<'_>) -> Result<Regions, Limit>;

    /// Present if it has a clock.
    fn forcing(&self) -> Option<Forcing<'_>>;

    /// What the clock reads in this memory.
    fn least_waits(&self, memory: &[u64]) -> LeastWaits;

    /// Who wins the play that stays at `vertex` for ever.
    fn loop_winner(&self, vertex: Vertex) -> Player;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepResult {
    Allowed,
    /// A request has waited past its deadline, or too many are open.
    Overdue,
}

/// Decides `entries` in the bounded game on the whole arena.
pub fn solve(
    arena: &Arena,
    tracker: &mut impl Tracker,
    entries: &[Vertex],
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    let mut regions = Regions::undecided(arena.vertex_count());
    let solved = SolvedProduct::new(arena, tracker, entries, &|_| true, entries.len(), effort)?;
    for player in Player::BOTH {
        solved.award(player, tracker, entries, None, &mut regions, effort)?;
    }
    Ok(regions)
}

/// Algorithm 1 of the paper, with one round for each subgame.
pub fn solve_eventually(
    arena: &Arena,
    tracker: &mut impl Tracker,
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    Decomposition::new(arena).finish(&mut Rounds { arena, tracker, effort }, effort.budget)
}

struct Rounds<'a, T> {
    arena: &'a Arena,
    tracker: &'a mut T,
    effort: &'a Effort<'a>,
}

impl<T: Tracker> ComponentSolver for Rounds<'_, T> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        self.tracker.loop_winner(vertex)
    }

    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        let solved = SolvedProduct::new(
            self.arena,
            self.tracker,
            subgame,
            &|vertex| regions.is_undecided(vertex),
            1,
            self.effort,
        )?;
        for player in Player::BOTH {
            if solved.award(player, self.tracker, subgame, Some(subgame), regions, self.effort)? {
                break;
            }
        }
        Ok(())
    }
}

struct SolvedProduct {
    product: Product,
    regions: Regions,
}

impl SolvedProduct {
    /// A tracker may first ask more of Player 0 than the condition does. Her wins in such a product
    /// are true wins but her losses are not, so it is used only if she wins `enough` entries.
    fn new(
        arena: &Arena,
        tracker: &mut impl Tracker,
        entries: &[Vertex],
        inside: &impl Fn(Vertex) -> bool,
        enough: usize,
        effort: &Effort<'_>,
    ) -> Result<SolvedProduct, Limit> {
        tracker.prepare(entries, inside, effort)?;
        loop {
            let mut product = Product::explore(arena, tracker, entries, inside, effort.budget)?;
            let regions = tracker.solve(&mut product, effort)?;
            let is_won = |&state: &Vertex| regions.winner(state) == Some(Player::Zero);
            if Product::entry_states().take(entries.len()).filter(is_won).count() >= enough
                || !tracker.relax()
            {
                return Ok(SolvedProduct { product, regions });
            }
        }
    }

    /// Gives `player` the entries that they win, with their strategy. Says whether there are any. The
    /// product is that of `subgame`, or else of the whole arena.
    fn award(
        &self,
        player: Player,
        tracker: &impl Tracker,
        entries: &[Vertex],
        subgame: Option<&[Vertex]>,
        regions: &mut Regions,
        effort: &Effort<'_>,
    ) -> Result<bool, Limit> {
        let states = entries.iter().copied().zip(Product::entry_states());
        let won =
            Vec::from_iter(states.filter(|&(_, state)| self.regions.winner(state) == Some(player)));
        if won.is_empty() {
            return Ok(false);
        }
        let project = |budget: &_| {
            let machine = &self.regions.machine(&self.product.arena, player);
            let inside = |vertex| subgame.is_none_or(|all| all.binary_search(&vertex).is_ok());
            match player {
                Player::One if tracker.forcing().is_some() => {
                    self.product.project_his(machine, &won, tracker, inside, budget)
                }
                _ => self.product.project(machine, &won, budget),
            }
        };
        regions.add_patch(player, effort.machine(player, project)?);
        won.iter().for_each(|&(vertex, _)| regions.decide(vertex, player));
        Ok(true)
    }
}
