//! What one run of an algorithm may spend on strategies, and whether that was enough.

use std::cell::{Cell, OnceCell};

use super::machine::Machine;
use crate::budget::{Budget, Limit};
use crate::ir::Player;

/// What may be spent on a player's finite-state strategy. Positional ones are always kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Allowance {
    None,
    /// Give up, without failing, once its parts have more nodes than this in all.
    UpTo(u64),
    /// Fail if it outgrows the budget.
    Unlimited,
}

/// The budget of one solve, and what it may spend on strategies.
pub struct Effort<'a> {
    pub budget: &'a Budget,
    /// Whether Player 1's strategy against deadlines has to remember the waits, for the verifier.
    pub wants_proof: bool,
    for_strategies: &'a Budget,
    allowances: [Cell<Allowance>; 2],
    incomplete: [Cell<bool>; 2],
    shortfalls: [OnceCell<Limit>; 2],
}

impl<'a> Effort<'a> {
    pub fn new(budget: &'a Budget, allowances: [Allowance; 2]) -> Effort<'a> {
        Effort {
            budget,
            wants_proof: true,
            for_strategies: budget,
            allowances: allowances.map(Cell::new),
            incomplete: Default::default(),
            shortfalls: Default::default(),
        }
    }

    /// Lets strategies be larger than the products that they come from may be.
    pub fn with_strategies_under(self, for_strategies: &'a Budget) -> Effort<'a> {
        Effort { for_strategies, ..self }
    }

    pub fn with_proof(self, wants_proof: bool) -> Effort<'a> {
        Effort { wants_proof, ..self }
    }

    /// For one of several attempts, under a `budget` of its own. Player 0's strategy has the
    /// allowance `hers`, and his what is left of it here.
    pub fn attempt<'b>(&self, budget: &'b Budget, hers: Allowance) -> Effort<'b>
    where
        'a: 'b,
    {
        let Effort { wants_proof, for_strategies, .. } = *self;
        Effort {
            wants_proof,
            for_strategies,
            ..Effort::new(budget, [hers, self.allowances[1].get()])
        }
    }

    /// Builds a part of the player's strategy from what an `attempt` has recorded, or gives the
    /// strategy up if the attempt did.
    pub fn machine_from(
        &self,
        attempt: &Effort<'_>,
        player: Player,
        build: impl FnOnce() -> Machine,
    ) -> Result<Option<Machine>, Limit> {
        self.machine(player, |_| attempt.shortfall(player).map_or_else(|| Ok(build()), Err))
    }

    pub fn wants(&self, player: Player) -> bool {
        self.allowances[player.index()].get() != Allowance::None
    }

    /// Gives up the player's strategy at once if a part with this many nodes would be too much.
    pub fn foresee(&self, player: Player, nodes: usize) {
        if let Allowance::UpTo(limit) = self.allowances[player.index()].get()
            && nodes as u64 > limit
        {
            self.give_up(player, Limit::Size { what: "states in a strategy", limit });
        }
    }

    fn give_up(&self, player: Player, limit: Limit) {
        self.allowances[player.index()].set(Allowance::None);
        self.shortfalls[player.index()].get_or_init(|| limit);
    }

    /// Whether every part of the player's strategy was built.
    pub fn has_strategy(&self, player: Player) -> bool {
        !self.incomplete[player.index()].get()
    }

    /// The limit at which the player's strategy was given up, if it was.
    pub fn shortfall(&self, player: Player) -> Option<Limit> {
        self.shortfalls[player.index()].get().cloned()
    }

    /// Builds a part of a strategy, if the strategy is wanted and still affordable.
    pub fn machine(
        &self,
        player: Player,
        build: impl FnOnce(&Budget) -> Result<Machine, Limit>,
    ) -> Result<Option<Machine>, Limit> {
        let allowance = &self.allowances[player.index()];
        match allowance.get() {
            Allowance::Unlimited => return build(self.for_strategies).map(Some),
            Allowance::UpTo(nodes) => match build(&self.for_strategies.at_most(nodes)) {
                Ok(machine) => {
                    allowance
                        .set(Allowance::UpTo(nodes.saturating_sub(machine.node_count() as u64)));
                    return Ok(Some(machine));
                }
                Err(limit @ Limit::Size { .. }) => self.give_up(player, limit),
                Err(limit) => return Err(limit),
            },
            Allowance::None => {}
        }
        self.incomplete[player.index()].set(true);
        Ok(None)
    }
}
