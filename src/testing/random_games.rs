//! Seeded random games for property tests.
//!
//! Uniform random games almost never tell the conditions apart. These have short edges, places
//! where Player 1 can linger, and few responses, and so they do.

use std::sync::Arc;

use fastrand::Rng;

use crate::ir::Assumption;
use crate::ir::{
    Arena, ArenaBuilder, Color, Costs, Demand, Goal, Objective, Pair, Player, Problem, Requests,
    Vertex, VertexSet,
};

const PAPER: [Demand; 5] =
    [Demand::Classical, Demand::Bounded, Demand::Finitary, Demand::BoundedCost, Demand::Cost];

/// An arena with everything that any of the conditions needs.
#[derive(Debug)]
pub struct RandomGame {
    pub arena: Arena,
    pub starts: VertexSet,
    pub costs: Costs,
    pub costs_by_odd_color: Vec<Costs>,
    pub pairs: Vec<Pair>,
    pub assumptions: Vec<Assumption>,
    pub avoided: Arc<VertexSet>,
    pub targets: Arc<VertexSet>,
}

impl RandomGame {
    /// A game of 2 to `max_vertices` vertices.
    pub fn new(seed: u64, max_vertices: u32) -> RandomGame {
        let rng = &mut Rng::with_seed(seed);
        let arena = random_arena(rng, max_vertices);
        let count = arena.vertex_count();
        let starts = match rng.bool() {
            true => VertexSet::full(count),
            false => VertexSet::of(count, [Vertex(rng.u32(..count as u32))]),
        };
        let costs = random_costs(rng, &arena);
        let costs_by_odd_color =
            arena.odd_colors().iter().map(|_| random_costs(rng, &arena)).collect();
        let pairs = (0..rng.usize(1..=4)).map(|_| random_pair(rng, &arena)).collect();
        let assumptions = (0..rng.usize(1..=2)).map(|_| random_assumption(rng, &arena)).collect();
        let avoided = random_set(rng, &arena, 0.1);
        let targets = random_set(rng, &arena, 0.2);
        RandomGame {
            arena,
            starts,
            costs,
            costs_by_odd_color,
            pairs,
            assumptions,
            avoided,
            targets,
        }
    }

    /// A game in which two to four pairs compete for one server, so that each deadline can be met
    /// alone far more often than all can. Player 1 raises requests, and she serves one or idles.
    pub fn contended(seed: u64) -> RandomGame {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.u32(2..=4);
        let bursts = rng.u32(1..=3);
        // Vertex 0 is his, a vertex of hers for each burst follows, and then one for each answer.
        let answer = |kind: u32| Vertex(1 + bursts + kind);
        let mut builder = ArenaBuilder::default();
        builder.push(Player::One, 0, (1..=bursts).map(Vertex));
        for _ in 0..bursts {
            let idle = rng.bool().then_some(Vertex(0));
            builder.push(Player::Zero, 0, (0..count).map(answer).chain(idle));
        }
        for _ in 0..count {
            let onward = (rng.f32() < 0.3).then(|| answer(rng.u32(..count)));
            builder.push(Player::Zero, 0, [Vertex(0)].into_iter().chain(onward));
        }
        let arena = builder.finish();
        let set = |members: Vec<Vertex>| Arc::new(VertexSet::of(arena.vertex_count(), members));
        let cost = |(_, to): (_, Vertex)| if to >= answer(0) { rng.u64(1..=2) } else { 0 };
        let table = Vec::from_iter(arena.vertices().flat_map(|it| arena.edges(it)).map(cost));
        let costs = Costs::from_table(&table);
        let pair = |kind| Pair {
            request: set((1..=bursts).map(Vertex).filter(|_| rng.f32() < 0.8).collect()),
            response: set(vec![answer(kind)]),
            costs: costs.clone(),
            deadline: None,
        };
        RandomGame {
            pairs: (0..count).map(pair).collect(),
            starts: VertexSet::of(arena.vertex_count(), [Vertex(0)]),
            costs_by_odd_color: Vec::new(),
            assumptions: vec![random_assumption(rng, &arena)],
            avoided: random_set(rng, &arena, 0.1),
            targets: random_set(rng, &arena, 0.2),
            costs,
            arena,
        }
    }

    /// Every other game is [contended](Self::contended).
    pub fn for_deadlines(seed: u64, max_vertices: u32) -> RandomGame {
        if seed.is_multiple_of(2) {
            RandomGame::contended(seed)
        } else {
            RandomGame::new(seed, max_vertices)
        }
    }

    pub fn parity(&self, demand: Demand) -> Objective {
        Objective::parity(&self.arena, demand, self.costs.clone())
    }

    pub fn streett(&self, demand: Demand) -> Objective {
        Objective::streett(demand, self.pairs.clone())
    }

    /// The ten conditions, then both cost conditions with a cost for each color, and with one cost
    /// for all pairs.
    pub fn objectives(&self) -> Vec<Objective> {
        let mut objectives = Vec::from(PAPER.map(|demand| self.parity(demand)));
        objectives.extend(PAPER.map(|demand| self.streett(demand)));
        for demand in [Demand::BoundedCost, Demand::Cost] {
            let odd_colors = self.arena.odd_colors();
            let costs = self.costs_by_odd_color.clone();
            objectives.push(
                Goal::Respond {
                    demand,
                    requests: Requests::ColorsWithOwnCosts { odd_colors, costs },
                }
                .into(),
            );
            let with_shared_cost = |pair: &Pair| Pair { costs: self.costs.clone(), ..pair.clone() };
            objectives.push(Objective::streett(
                demand,
                self.pairs.iter().map(with_shared_cost).collect(),
            ));
        }
        objectives
    }

    /// Every goal that the paper lacks, and every goal with assumptions, with avoided vertices or both.
    pub fn further_objectives(&self) -> Vec<Objective> {
        let reach = |costs| Goal::Reach { targets: self.targets.clone(), costs }.into();
        let strict = [Demand::Strict, Demand::StrictCost];
        let mut objectives = vec![reach(None), reach(Some(self.costs.clone()))];
        objectives.extend(strict.iter().flat_map(|&it| [self.parity(it), self.streett(it)]));
        let plain = Vec::from_iter(objectives.iter().cloned().chain(self.objectives()));
        let avoiding = |objective: &Objective| Objective {
            avoided: Some(self.avoided.clone()),
            ..objective.clone()
        };
        let assuming = |objective: &Objective| Objective {
            assumptions: self.assumptions.clone(),
            ..objective.clone()
        };
        objectives.push(avoiding(&Goal::Safety.into()));
        objectives.extend(plain.iter().flat_map(|objective| {
            [avoiding(objective), assuming(objective), avoiding(&assuming(objective))]
        }));
        objectives
    }

    /// Each Streett goal that measures waits, with deadlines for all pairs and for some: plain, with
    /// assumptions, and with avoided vertices.
    pub fn deadline_objectives(&self) -> Vec<Objective> {
        let edges = self.arena.vertices().flat_map(|vertex| self.arena.edges(vertex));
        let mixed = |seed: u64, (edge, _)| seed.rotate_left(3) ^ self.costs.of(edge);
        let rng = &mut Rng::with_seed(edges.fold(self.arena.edge_count() as u64, mixed));
        let all = Vec::from_iter(self.pairs.iter().map(|_| Some(rng.u128(..=6))));
        let some = Vec::from_iter((0..all.len()).map(|kind| all[kind].filter(|_| kind % 2 == 0)));
        let mut objectives = Vec::new();
        for demand in Demand::ALL.into_iter().filter(|demand| demand.measures_waits()) {
            for deadlines in [&all, &some] {
                let plain = self.streett(demand).with_deadlines(|kind, _| deadlines[kind]);
                let assuming = Objective { assumptions: self.assumptions.clone(), ..plain.clone() };
                let avoiding = Objective { avoided: Some(self.avoided.clone()), ..plain.clone() };
                objectives.extend([plain, assuming, avoiding]);
            }
        }
        objectives
    }

    pub fn all_objectives(&self) -> Vec<Objective> {
        [self.objectives(), self.further_objectives()].concat()
    }

    pub fn problem<'a>(&'a self, objective: &'a Objective) -> Problem<'a> {
        Problem { arena: &self.arena, starts: &self.starts, objective }
    }
}

fn random_arena(rng: &mut Rng, max_vertices: u32) -> Arena {
    let count = rng.i64(2..=i64::from(max_vertices));
    let top_color: Color = rng.u32(2..=8);
    let wraps = rng.bool();
    let mut builder = ArenaBuilder::default();
    for vertex in 0..count {
        let owner = Player::BOTH[usize::from(rng.f32() < 0.55)];
        let mut steps = vec![if rng.f32() < 0.8 { 1 } else { -rng.i64(1..=4) }];
        for _ in 0..2 {
            steps.extend((rng.f32() < 0.35).then(|| rng.i64(-4..=3)));
        }
        if owner == Player::One && rng.f32() < 0.35 {
            steps.push(0);
        }
        let color = match steps.contains(&0) {
            true => 2 * u32::from(rng.f32() < 0.3),
            false => rng.u32(..=top_color),
        };
        let target = |step: i64| match wraps {
            true => (vertex + step).rem_euclid(count),
            false => (vertex + step).clamp(0, count - 1),
        };
        builder.push(owner, color, steps.into_iter().map(|step| Vertex(target(step) as u32)));
    }
    builder.finish()
}

fn random_costs(rng: &mut Rng, arena: &Arena) -> Costs {
    let share = [0.0, 0.2, 0.4, 0.4, 0.7, 1.0][rng.usize(..6)];
    let cost = |_| if rng.f32() < share { rng.u64(1..=3) } else { 0 };
    Costs::from_table(&Vec::from_iter((0..arena.edge_count()).map(cost)))
}

fn random_pair(rng: &mut Rng, arena: &Arena) -> Pair {
    let mut sample = |share: f32| {
        let lingers = |vertex| arena.successors(vertex).contains(&vertex);
        let chosen =
            |&vertex: &Vertex| rng.f32() < if lingers(vertex) { share / 4.0 } else { share };
        Arc::new(VertexSet::of(arena.vertex_count(), arena.vertices().filter(chosen)))
    };
    Pair {
        request: sample(0.2),
        response: sample(0.35),
        costs: random_costs(rng, arena),
        deadline: None,
    }
}

fn random_set(rng: &mut Rng, arena: &Arena, share: f32) -> Arc<VertexSet> {
    Arc::new(VertexSet::of(arena.vertex_count(), arena.vertices().filter(|_| rng.f32() < share)))
}

/// Half are requested everywhere, as `recurring` ones are.
fn random_assumption(rng: &mut Rng, arena: &Arena) -> Assumption {
    let share = if rng.bool() { 1.0 } else { 0.4 };
    Assumption { request: random_set(rng, arena, share), response: random_set(rng, arena, 0.4) }
}
