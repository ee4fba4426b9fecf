//! Solves a game with a [`Condition`], by Zielonka's recursion for Muller games (*Infinite Games on
//! Finitely Coloured Graphs with Applications to Automata on Infinite Trees*, 1998).
//!
//! In a subgame, the *favored* player wins a play that visits all of it again and again, and also one
//! that only does so with a few *targets*: the responses of the pairs that have to be satisfied, and
//! the requests of those that cannot be. For each target, the favored player's attractor is removed
//! and the rest is solved. What the opponent wins there is won in the subgame, since the favored
//! player cannot leave the rest, and it is removed with its attractor. If the opponent wins in no rest,
//! the favored player wins all by going for the targets in turn.
//!
//! Each level takes away the requests or the responses of a pair. That is exponential in the pairs at
//! worst, and three levels deep for GR(1). Two things keep easy games easy. A subgame is solved once,
//! however it was come to. And a pair's target includes the states in which it cannot be open: every
//! path from a request to one of those has a response.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::{Attractor, Graph};
use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::Player;
use crate::symbolic::objective::Pair;
use crate::symbolic::proof::{Condition, Duty, Piece, Pieces};
use crate::symbolic::search::Search;
use crate::symbolic::tuning::MOST_SUBGAMES;

/// Each is by player. There are pieces only if ranks are kept.
#[derive(Clone)]
pub struct Outcome {
    pub won: [Bdd; 2],
    pub pieces: [Pieces; 2],
}

impl Outcome {
    pub fn empty() -> Outcome {
        Outcome { won: [Bdd::FALSE; 2], pieces: Default::default() }
    }

    pub fn add_attractor(&mut self, player: Player, Attractor { all, layers }: Attractor) {
        self.won[player.index()] |= all;
        self.pieces[player.index()]
            .extend((!layers.is_empty()).then(|| Piece::Attractor(layers).into()));
    }

    pub fn add(&mut self, player: Player, other: &Outcome) {
        self.won[player.index()] |= &other.won[player.index()];
        self.pieces[player.index()].extend(other.pieces[player.index()].iter().cloned());
    }
}

pub struct Zielonka {
    pub graph: Graph,
    condition: Condition,
    solved: FxHashMap<Bdd, Outcome>,
}

/// The requests of the pairs that `game` requests and cannot answer.
fn unanswerable(pairs: &[Pair], game: &Bdd) -> Bdd {
    let pairs = pairs.iter().filter(|pair| pair.request.meets(game) && !pair.response.meets(game));
    Bdd::any(pairs.map(|pair| pair.request.clone()))
}

/// The favored player and the targets. Each is the response of a pair that the player satisfies by
/// visiting it, and one without requests stands for any visit.
fn targets(Condition { always, assumed, goals }: &Condition, game: &Bdd) -> (Player, Vec<Pair>) {
    let [broken, unfair, unmet] = [always, assumed, goals].map(|pairs| unanswerable(pairs, game));
    let (favored, to_visit, to_satisfy) = match [&broken, &unfair, &unmet].map(Bdd::is_false) {
        [false, _, _] => (Player::One, Some(broken), vec![]),
        [true, true, false] => (Player::One, Some(unmet), vec![assumed]),
        [true, false, _] => (Player::Zero, Some(unfair), vec![always]),
        [true, true, true] => (Player::Zero, None, vec![always, goals]),
    };
    let mut targets = Vec::from_iter(to_visit.map(|it| Pair { request: !&it, response: it }));
    for pair in to_satisfy.into_iter().flatten().filter(|pair| pair.request.meets(game)) {
        // Of the nested responses of a parity condition, the smallest does for all.
        match targets.last_mut() {
            Some(last) if last.response.implies(&pair.response) => last.request |= &pair.request,
            _ => targets.push(pair.clone()),
        }
    }
    (favored, targets)
}

impl Zielonka {
    pub fn new(graph: Graph, condition: &Condition) -> Zielonka {
        Zielonka { graph, condition: condition.clone(), solved: FxHashMap::default() }
    }

    /// Each state of `game` has a successor in it, or is a target at which plays end.
    pub fn solve(&mut self, game: &Bdd) -> Result<Outcome, Limit> {
        let mut outcome = Outcome::empty();
        outcome.add_attractor(
            Player::Zero,
            self.graph.attract(Player::Zero, &self.graph.targets, game)?,
        );
        let rest = self.subgame(&(game - &outcome.won[0]))?;
        Player::BOTH.into_iter().for_each(|player| outcome.add(player, &rest));
        Ok(outcome)
    }

    fn subgame(&mut self, whole: &Bdd) -> Result<Outcome, Limit> {
        if let Some(known) = self.solved.get(whole) {
            return Ok(known.clone());
        }
        let mut outcome = Outcome::empty();
        // Invariant: `game` is a subgame, and the rest of `whole` is in `outcome`.
        let mut game = whole.clone();
        while !game.is_false() {
            let (favored, targets) = targets(&self.condition, &game);
            let opponent = favored.opponent();
            let before = game.clone();
            let mut duties = Vec::new();
            // What the opponent wins is won whoever is favored by then, so the pass goes on.
            for pair in targets {
                if !pair.response.meets(&game) {
                    continue;
                }
                let (target, Attractor { all, layers }) = self.approach(favored, &pair, &game)?;
                let mut rest = self.subgame(&(&game - all))?;
                outcome.add(opponent, &rest);
                let lost = self.graph.attract(opponent, &rest.won[opponent.index()], &game)?;
                game -= &lost.all;
                outcome.add_attractor(opponent, lost);
                let rest = std::mem::take(&mut rest.pieces[favored.index()]);
                duties.extend(self.graph.keeps_ranks.then_some(Duty { target, layers, rest }));
            }
            self.graph.diagrams.check()?;
            if game == before {
                outcome.won[favored.index()] |= &game;
                let cycle = || Arc::new(Piece::Cycle { region: before, duties });
                outcome.pieces[favored.index()].extend(self.graph.keeps_ranks.then(cycle));
                break;
            }
        }
        self.graph.diagrams.check()?;
        if self.solved.len() == MOST_SUBGAMES {
            self.solved.clear();
        }
        self.solved.insert(whole.clone(), outcome.clone());
        Ok(outcome)
    }

    /// The target for a pair, and its attractor. The responses alone mostly do.
    fn approach(&self, player: Player, pair: &Pair, game: &Bdd) -> Result<(Bdd, Attractor), Limit> {
        let Graph { diagrams, edges, .. } = &self.graph;
        let attractor = self.graph.attract(player, &pair.response, game)?;
        let unanswered = game - &pair.response;
        if (game - &attractor.all).implies(&pair.request) {
            return Ok((game & &pair.response, attractor));
        }
        let may_be_open = Search::forward(diagrams, edges, &unanswered).closure(&pair.request)?;
        if may_be_open == unanswered {
            return Ok((game & &pair.response, attractor));
        }
        let target = game - may_be_open;
        let attractor = self.graph.attract(player, &target, game)?;
        Ok((target, attractor))
    }
}
