//! Checks a [`Proof`] with a few operations on each of its sets. It has no fixpoint, and shares
//! nothing with the solver but the diagrams.
//!
//! A play that follows a proof moves to ever earlier layers and pieces, until it stays in the region of
//! one cycle. There it either visits every target again and again, which is checked to win, or stays
//! in the rest of one duty, which is checked in the same way. So both players have winning strategies,
//! and their regions are checked to cover the vertices.
//!
//! It takes on trust that the diagrams are those of the program, and that the product has the winner
//! of the objective.

use super::objective::{Objective, Pair};
use super::proof::{Duty, Piece, Pieces, Proof, Round};
use super::space::Space;
use crate::diagram::Bdd;
use crate::ir::Player;

/// What is wrong.
pub type Flaw = &'static str;

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

/// One player's view of a graph.
#[derive(Clone, Copy)]
struct Side<'a> {
    player: Player,
    proof: &'a Proof,
    edges: &'a Bdd,
    hers: &'a Bdd,
    /// Where the opponent has won at once.
    lost: &'a Bdd,
}

/// Checks that Player 0 wins from the vertices `won`, and Player 1 from all others. After a limit the
/// answer means nothing.
pub fn check(space: &Space, objective: &Objective, proof: &Proof, won: &Bdd) -> Result<(), Flaw> {
    let Space { arena, vertices, .. } = space;
    let product = &proof.product;
    require(arena.starts.implies(vertices), "a start vertex is left out")?;
    require(arena.edges.image(vertices).implies(vertices), "an edge leaves the vertices")?;
    require(!vertices.meets(&arena.faults), "a vertex has an error")?;
    let targets = objective.targets.clone().unwrap_or(Bdd::FALSE);
    let hers = &space.hers();
    let she =
        Side { player: Player::Zero, proof, edges: &arena.edges, hers, lost: &objective.avoided };
    let he = Side { player: Player::One, lost: &targets, ..she };
    let is_long_run = objective.demand.is_eventually_bounded();

    let mut her_vertices = Bdd::FALSE;
    for Round { pieces, won, layers } in &proof.rounds {
        let lost = &(&objective.avoided | &product.late);
        let in_product = Side { edges: &product.edges, lost, ..she };
        let states = in_product.pieces(pieces, &targets - lost, &her_vertices)?;
        require((won & &product.fresh).implies(&states), "her strategy has no way to begin")?;
        require(!won.meets(&objective.avoided), "she is said to win an avoided vertex")?;
        require(is_long_run || layers.is_empty() && proof.rounds.len() == 1, "she begins afresh")?;
        her_vertices = she.layers(layers, her_vertices | won, &Bdd::FALSE)?;
    }
    require(won.implies(&her_vertices), "a vertex of hers has no strategy")?;

    let doomed = he.layers(&proof.doomed, objective.avoided.clone(), &Bdd::FALSE)?;
    // He can begin afresh only in his own region.
    let allowed = if is_long_run { vertices - won } else { Bdd::TRUE };
    let in_product = Side { edges: &product.edges, ..he };
    let states =
        in_product.pieces(&proof.his, (&product.late & &allowed) | &doomed, &Bdd::FALSE)?;
    require((&states - doomed).implies(&allowed), "his strategy leaves his region")?;
    require(((vertices - won) & &product.fresh).implies(&states), "a vertex of his has no strategy")
}

impl Side<'_> {
    /// Requires that from `states` the player can force the next move into `goal`, unless the opponent
    /// makes one into `escapes`.
    fn forces(self, states: &Bdd, goal: &Bdd, escapes: &Bdd) -> Result<(), Flaw> {
        let own = if self.player == Player::Zero { self.hers.clone() } else { !self.hers };
        require(!states.meets(self.lost), "a strategy passes a vertex that loses")?;
        require((states & &own).implies(&self.edges.preimage(goal)), "a move is missing")?;
        let elsewhere = self.edges.image(&(states - own)) - goal;
        require(elsewhere.implies(escapes), "the opponent has a way out")
    }

    /// Gives `won` with the layers.
    fn layers(self, layers: &[Bdd], won: Bdd, escapes: &Bdd) -> Result<Bdd, Flaw> {
        layers.iter().try_fold(won, |won, layer| {
            self.forces(&(layer - &won), &won, escapes).map(|()| won | layer)
        })
    }

    /// Gives `won` with the pieces.
    fn pieces(self, pieces: &Pieces, won: Bdd, escapes: &Bdd) -> Result<Bdd, Flaw> {
        pieces.iter().try_fold(won, |won, piece| match &**piece {
            Piece::Attractor(layers) => self.layers(layers, won, escapes),
            Piece::Cycle { region, duties } => {
                self.cycle(region, duties, &(escapes | &won)).map(|()| won | region)
            }
        })
    }

    fn cycle(self, region: &Bdd, duties: &[Duty], escapes: &Bdd) -> Result<(), Flaw> {
        self.forces(region, region, escapes)?;
        for Duty { target, layers, rest } in duties {
            let near = self.layers(layers, target.clone(), &!region)?;
            let far = self.pieces(rest, Bdd::FALSE, &(&near | !region))?;
            require(near | far == *region, "a duty does not cover its region")?;
        }
        let condition = &self.proof.product.condition;
        let satisfies = |pairs: &[Pair]| {
            let mut duties_in_turn = duties.iter().cycle().peekable();
            pairs.iter().filter(|pair| pair.request.meets(region)).all(|pair| {
                // Duties come in the order of their pairs, so the search goes on where it was.
                (0..duties.len()).any(|_| {
                    duties_in_turn
                        .next_if(|duty| !self.answers(region, &duty.target, pair))
                        .is_none()
                })
            })
        };
        let violates = |pairs: &[Pair]| {
            let unanswered = pairs.iter().filter(|pair| !pair.response.meets(region));
            let requests = Bdd::any(unanswered.map(|pair| pair.request.clone()));
            duties.iter().any(|duty| duty.target.implies(&requests))
        };
        let wins = match self.player {
            Player::Zero => {
                satisfies(&condition.always)
                    && (violates(&condition.assumed) || satisfies(&condition.goals))
            }
            Player::One => {
                violates(&condition.always)
                    || violates(&condition.goals) && satisfies(&condition.assumed)
            }
        };
        require(wins, "a play that visits every target may lose")
    }

    /// Whether each path in the region from a request to the target has a response.
    fn answers(self, region: &Bdd, target: &Bdd, pair: &Pair) -> bool {
        let calm = target - &pair.response;
        calm.is_false()
            || !calm.meets(&pair.request) && !calm.meets(&self.edges.image(&(region - target)))
    }
}
