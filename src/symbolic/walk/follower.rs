//! Reads a [`Proof`] as a strategy, one state of a play at a time.
//!
//! In an attractor the player moves to an earlier layer. In a cycle the player heads for the target
//! of one duty after the other, and remembers whose turn it is. `check.rs` says why that wins. A move
//! takes a binary search in some layers, and a few operations for each piece.

use std::sync::Arc;

use crate::diagram::Bdd;
use crate::ir::{Player, Wait};
use crate::symbolic::objective::Objective;
use crate::symbolic::proof::{Duty, Piece, Pieces, Prices, Proof};
use crate::symbolic::solve::Regions;

/// An objective as it was solved, with any further deadlines.
#[derive(Clone)]
pub struct Plan {
    /// The vertices that Player 0 wins.
    pub won: Bdd,
    pub proof: Arc<Proof>,
    /// If present, moves go by these, and need no counter.
    prices: Option<Arc<Prices>>,
    pub is_long_run: bool,
    avoided: Bdd,
    targets: Bdd,
}

impl Plan {
    pub fn new(objective: &Objective, Regions { won, proof }: Regions) -> Arc<Plan> {
        Arc::new(Plan {
            won,
            proof: proof.into(),
            prices: None,
            is_long_run: objective.demand.is_eventually_bounded(),
            avoided: objective.avoided.clone(),
            targets: objective.targets.clone().unwrap_or(Bdd::FALSE),
        })
    }

    /// The plan for getting to the goal within `bound`.
    pub fn priced(&self, prices: &Arc<Prices>, bound: Wait) -> Arc<Plan> {
        let won = within(&prices.layers, bound as i128);
        Arc::new(Plan { won, prices: Some(Arc::clone(prices)), ..self.clone() })
    }

    /// Where Player 1 can force an avoided vertex.
    pub fn doomed(&self) -> &Bdd {
        self.proof.doomed.last().unwrap_or(&self.avoided)
    }

    /// Those of Player 0's moves that keep farthest from an avoided vertex.
    pub fn safest(&self, moves: Bdd) -> Bdd {
        outermost(prefer(moves, &!&self.avoided), &self.proof.doomed)
    }
}

/// A player who keeps to a plan.
#[derive(Clone)]
pub struct Follower {
    pub plan: Arc<Plan>,
    player: Player,
    pub memory: Memory,
    /// The vertices that the player may move to, if it is their turn.
    pub allowed: Bdd,
}

/// All that the further moves of a follower depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Memory {
    /// One state of the product.
    state: Bdd,
    /// The round whose pieces Player 0 follows.
    round: Option<usize>,
    /// For each cycle that the state is in, from the outermost: its position, and the duty in turn.
    turns: Vec<(usize, usize)>,
}

impl Follower {
    /// Absent unless the player wins from the vertex, which is a singleton.
    pub fn begin(plan: &Arc<Plan>, player: Player, vertex: &Bdd) -> Option<Follower> {
        let Proof { product, rounds, .. } = &*plan.proof;
        if vertex.meets(&plan.won) != (player == Player::Zero) {
            return None;
        }
        let round = rounds.iter().position(|round| vertex.meets(&round.won));
        let memory = Memory { state: vertex & &product.fresh, round, turns: Vec::new() };
        Follower::at(plan, player, memory)
    }

    /// After a move of the opponent, or one that is allowed.
    pub fn advance(&self, to: &Bdd) -> Option<Follower> {
        let Follower { plan, player, memory, .. } = self;
        let afresh = || Follower::begin(plan, *player, to);
        let memory = Memory { state: self.next_states() & to, ..memory.clone() };
        match (player, memory.round) {
            (Player::One, _) => Follower::at(plan, *player, memory),
            (Player::Zero, Some(_)) => Follower::at(plan, *player, memory).or_else(afresh),
            (Player::Zero, None) => afresh(),
        }
    }

    /// Whether a deadline of the plan has been missed.
    pub fn is_late(&self) -> bool {
        self.memory.state.meets(&self.plan.proof.product.late)
    }

    /// The moves by which Player 0 holds out the longest against this follower's deadlines.
    pub fn most_timely(&self, moves: &Bdd) -> Bdd {
        let Proof { product, his, .. } = &*self.plan.proof;
        if product.late.is_false() {
            return moves.clone();
        }
        let in_time = prefer(self.next_states() & moves, &!&product.late);
        let farthest = his.iter().fold(in_time, |states, piece| match &**piece {
            Piece::Attractor(layers) => outermost(states, layers),
            Piece::Cycle { region, .. } => prefer(states, &!region),
        });
        farthest.exists(&product.memory)
    }

    fn next_states(&self) -> Bdd {
        self.plan.proof.product.edges.image(&self.memory.state)
    }

    fn at(plan: &Arc<Plan>, player: Player, mut memory: Memory) -> Option<Follower> {
        let Proof { product, doomed, rounds, his } = &*plan.proof;
        let Memory { state, round, turns } = &mut memory;
        let place = Place { state, next: &product.edges.image(state) };
        let allowed = match (player, *round) {
            _ if let Some(prices) = &plan.prices => by_price(prices, player, state),
            (Player::Zero, Some(round)) => {
                place.in_pieces(&rounds[round].pieces, &(&plan.targets - &product.late), turns, 0)
            }
            (Player::Zero, None) => {
                rounds.iter().find_map(|round| place.in_layers(&round.layers, &round.won))
            }
            (Player::One, _) => place.in_layers(doomed, &plan.avoided).or_else(|| {
                // Where he begins afresh after a missed deadline, he has to be in his region.
                let hers = if plan.is_long_run { &plan.won } else { &Bdd::FALSE };
                let over = (&product.late & (place.next | place.state)) - hers;
                place.in_pieces(his, &(over | plan.doomed()), turns, 0)
            }),
        };
        let allowed = allowed?.exists(&product.memory);
        Some(Follower { plan: Arc::clone(plan), player, memory, allowed })
    }
}

/// One state, with its successors. Its methods give those that a proof allows, if it has the state.
#[derive(Clone, Copy)]
struct Place<'a> {
    state: &'a Bdd,
    next: &'a Bdd,
}

impl Place<'_> {
    fn in_layers(self, layers: &[Bdd], goal: &Bdd) -> Option<Bdd> {
        let rank = layers.partition_point(|layer| !self.state.meets(layer));
        let below = layers[..rank].last().unwrap_or(goal);
        (rank < layers.len()).then(|| self.next & below)
    }

    /// It brings `turns` up to date from `depth` on.
    fn in_pieces(
        self,
        pieces: &Pieces,
        goal: &Bdd,
        turns: &mut Vec<(usize, usize)>,
        depth: usize,
    ) -> Option<Bdd> {
        if self.state.meets(goal) {
            return Some(self.next.clone());
        }
        let mut earlier = self.next & goal;
        for (position, piece) in pieces.iter().enumerate() {
            match &**piece {
                Piece::Attractor(layers) => {
                    if let Some(allowed) = self.in_layers(layers, &earlier) {
                        turns.truncate(depth);
                        return Some(allowed);
                    }
                    earlier |= self.next & layers.last()?;
                }
                Piece::Cycle { region, duties } if self.state.meets(region) => {
                    let known = turns.get(depth).filter(|turn| turn.0 == position);
                    let first = known.map_or(0, |turn| turn.1);
                    let pending = (first..duties.len())
                        .chain(0..first)
                        .find(|&duty| !self.state.meets(&duties[duty].target));
                    if known.is_none() || pending != Some(first) {
                        turns.truncate(depth);
                        turns.push((position, pending.unwrap_or(0)));
                    }
                    let Some(pending) = pending else { return Some(self.next & region) };
                    let Duty { target, layers, rest } = &duties[pending];
                    let nearer = self.in_layers(layers, target);
                    return nearer
                        .inspect(|_| turns.truncate(depth + 1))
                        .or_else(|| self.in_pieces(rest, &Bdd::FALSE, turns, depth + 1));
                }
                Piece::Cycle { region, .. } => earlier |= self.next & region,
            }
        }
        None
    }
}

/// She moves to an earlier layer at no more than the price, and he keeps the price up.
fn by_price(Prices { amounts, layers }: &Prices, player: Player, state: &Bdd) -> Option<Bdd> {
    let rank = layers.partition_point(|(_, layer)| !state.meets(layer));
    let price = layers.get(rank)?.0 as i128;
    let moves = amounts.iter().map(|(amount, edges)| match player {
        Player::Zero => edges.image(state) & within(&layers[..rank], price - amount),
        Player::One => edges.image(state) - within(layers, price - amount - 1),
    });
    Some(Bdd::any(moves))
}

fn within(layers: &[(Wait, Bdd)], most: i128) -> Bdd {
    let count = layers.partition_point(|&(price, _)| price as i128 <= most);
    layers[..count].last().map_or(Bdd::FALSE, |(_, layer)| layer.clone())
}

/// Those of `options` that are `wanted`, or all if none is.
pub fn prefer(options: Bdd, wanted: &Bdd) -> Bdd {
    if options.meets(wanted) { options & wanted } else { options }
}

/// Those of `options` that growing layers take in last.
fn outermost(options: Bdd, layers: &[Bdd]) -> Bdd {
    let rank = layers.partition_point(|layer| !options.implies(layer));
    options - layers[..rank].last().unwrap_or(&Bdd::FALSE)
}
