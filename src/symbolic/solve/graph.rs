//! A game graph on diagrams, and its attractors.

use crate::budget::Limit;
use crate::diagram::{Bdd, Diagrams};
use crate::ir::Player;

pub struct Graph {
    pub diagrams: Diagrams,
    pub edges: Bdd,
    /// By player, the vertices that they own, and the edges from there.
    owned: [Bdd; 2],
    moves: [Bdd; 2],
    /// Plays end at these, so they are never attracted.
    pub targets: Bdd,
    /// Whether the layers of attractors are kept.
    pub keeps_ranks: bool,
}

pub struct Attractor {
    pub all: Bdd,
    /// Empty unless ranks are kept.
    pub layers: Vec<Bdd>,
}

impl Graph {
    pub fn new(
        diagrams: &Diagrams,
        edges: &Bdd,
        hers: &Bdd,
        targets: &Bdd,
        keeps_ranks: bool,
    ) -> Graph {
        Graph {
            diagrams: diagrams.clone(),
            edges: edges.clone(),
            owned: [hers.clone(), !hers],
            moves: [edges & hers, edges - hers],
            targets: targets.clone(),
            keeps_ranks,
        }
    }

    pub fn with_edges(&self, edges: &Bdd) -> Graph {
        Graph::new(&self.diagrams, edges, &self.owned[0], &self.targets, self.keeps_ranks)
    }

    pub fn owned(&self, player: Player) -> &Bdd {
        &self.owned[player.index()]
    }

    /// From where in `game` the player can force a visit to `target`, if nobody leaves `game`. The
    /// two owners' vertices are added in turns, so that each turn sees what the last has added.
    pub fn attract(&self, player: Player, target: &Bdd, game: &Bdd) -> Result<Attractor, Limit> {
        let [own, other] = [player, player.opponent()].map(Player::index);
        let mut attractor = Attractor { all: target & game, layers: Vec::new() };
        let open = game - &self.targets;
        let opponents = &open & &self.owned[other];
        let mut idle_turns = 0;
        for is_own_turn in [true, false].into_iter().cycle() {
            self.diagrams.check()?;
            let Attractor { all, layers } = &mut attractor;
            if idle_turns == 2 || all == game || all.is_false() {
                break;
            }
            let grown = match is_own_turn {
                true => (self.moves[own].preimage(all) & &open) | &*all,
                false => (&opponents - self.moves[other].preimage(&(game - &*all))) | &*all,
            };
            idle_turns = if grown == *all { idle_turns + 1 } else { 0 };
            layers.extend((self.keeps_ranks && idle_turns == 0).then(|| grown.clone()));
            *all = grown;
        }
        self.diagrams.check().map(|()| attractor)
    }
}
