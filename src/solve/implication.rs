//! Games in which one Streett condition implies another, by Zielonka's algorithm for Muller games
//! on strongly connected components. Both players may need memory.
//!
//! The *favorite* of a component wins the play that keeps visiting all of it, and indeed any play that
//! keeps visiting a few targets. So the opponent wins somewhere only if he does in the part where he
//! can keep away from one of them. In GR(1), where every vertex requests every pair, this recursion
//! is three deep.

use super::decomposition::{ComponentSolver, Decomposition};
use super::effort::Effort;
use super::graph::{Attractor, Extractor};
use super::pair_sets::{self, PairTable};
use super::regions::Regions;
use super::schedule::{self, Duty, Goal};
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex, VertexSet};

/// Player 0 has to satisfy `always`, and `goals` too if the play satisfies `assumed`.
pub struct Implication {
    pub always: PairTable,
    pub assumed: PairTable,
    pub goals: PairTable,
}

pub fn solve(
    arena: &Arena,
    condition: &Implication,
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    let count = arena.vertex_count();
    let mut solver = Solver {
        arena,
        condition,
        effort,
        attractor: Attractor::new(count),
        extractor: Extractor::new(count),
    };
    Decomposition::new(arena).finish(&mut solver, effort.budget)
}

impl Implication {
    /// The favorite of `vertices`, and the parts of the condition that make it so.
    fn reasons(&self, vertices: &[Vertex]) -> (Player, Vec<&PairTable>) {
        let Implication { always, assumed, goals } = self;
        let holds = |pairs: &PairTable| pair_sets::is_empty(&pairs.unanswered_in(vertices));
        // She pursues her goals where she can, even if she could also make the play unfair.
        match [always, assumed, goals].map(holds) {
            [false, _, _] => (Player::One, vec![always]),
            [true, _, true] => (Player::Zero, vec![always, goals]),
            [true, false, false] => (Player::Zero, vec![always, assumed]),
            [true, true, false] => (Player::One, vec![goals, assumed]),
        }
    }

    fn restricted(&self, vertices: &[Vertex]) -> Implication {
        let [always, assumed, goals] =
            [&self.always, &self.assumed, &self.goals].map(|it| it.restricted(vertices));
        Implication { always, assumed, goals }
    }
}

struct Solver<'a> {
    arena: &'a Arena,
    condition: &'a Implication,
    effort: &'a Effort<'a>,
    attractor: Attractor,
    extractor: Extractor,
}

impl ComponentSolver for Solver<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        self.condition.reasons(&[vertex]).0
    }

    fn solve_component(
        &mut self,
        component: &[Vertex],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let (arena, effort) = (self.arena, self.effort);
        let (favorite, reasons) = self.condition.reasons(component);
        let targets = self.targets(component, &reasons)?;
        let mut goals = Vec::new();
        component.iter().for_each(|&vertex| regions.move_anywhere(arena, vertex));
        for target in &targets {
            let rest = self.attract(favorite, component, target, regions);
            let subgame = self.extractor.subgame(arena, &rest);
            let mut inner = match rest[..] {
                [] => Regions::undecided(0),
                _ => solve(&subgame, &self.condition.restricted(&rest), effort)?,
            };
            if inner.wins_somewhere(favorite.opponent()) {
                regions.adopt(favorite.opponent(), &mut inner, &rest);
                return Ok(());
            }
            if targets.len() == 1 {
                regions.adopt(favorite, &mut inner, &rest);
            } else if effort.wants(favorite) {
                let duty = |(&vertex, number): (&Vertex, u32)| match target.contains(Vertex(number))
                {
                    true => Duty::Served,
                    false if rest.binary_search(&vertex).is_ok() => Duty::Stall,
                    false => Duty::Approach(regions.moves[vertex.index()]),
                };
                let duties = component.iter().zip(0..).map(duty).collect();
                goals.push(Goal {
                    duties,
                    stalling: inner.machine(&subgame, favorite).renamed(&rest),
                });
            }
        }
        if targets.len() > 1 {
            let build = |budget: &_| {
                self.extractor.with_numbers(component, |numbering| {
                    schedule::machine(arena, favorite, component, numbering, &goals, budget)
                })
            };
            regions.add_patch(favorite, effort.machine(favorite, build)?);
        }
        regions.decide_all(component, favorite);
        Ok(())
    }
}

impl Solver<'_> {
    /// As positions in the component. None includes another, since visiting that one would do.
    fn targets(
        &mut self,
        component: &[Vertex],
        reasons: &[&PairTable],
    ) -> Result<Vec<VertexSet>, Limit> {
        let (arena, mut all) = (self.arena, Vec::new());
        for pairs in reasons {
            if let Some(pair) = pair_sets::members(&pairs.unanswered_in(component)).last() {
                let numbered = component.iter().zip((0..).map(Vertex));
                let requests =
                    numbered.filter(|it| pair_sets::contains(pairs.requests(*it.0), pair));
                all.push(VertexSet::of(component.len(), requests.map(|it| it.1)));
                continue;
            }
            for pair in pair_sets::members(&pairs.requested_in(component)) {
                self.effort.budget.check()?;
                all.push(self.extractor.with_numbers(component, |numbering| {
                    never_open(arena, pairs, pair, component, numbering)
                }));
            }
        }
        all.sort_by_cached_key(VertexSet::len);
        let mut targets: Vec<VertexSet> = Vec::new();
        for target in all {
            if target.len() < component.len() && !targets.iter().any(|kept| kept.is_subset(&target))
            {
                targets.push(target);
            }
        }
        Ok(targets)
    }

    /// Returns what is not attracted.
    fn attract(
        &mut self,
        player: Player,
        component: &[Vertex],
        target: &VertexSet,
        regions: &mut Regions,
    ) -> Vec<Vertex> {
        self.attractor.begin(self.arena, player, component, |vertex| regions.is_undecided(vertex));
        target.iter().for_each(|number| _ = self.attractor.add_target(component[number.index()]));
        self.attractor.spread(self.arena, &mut regions.moves);
        self.attractor.end(component)
    }
}

/// The responses of a pair, and the other places in the component where no request of it can be open.
fn never_open(
    arena: &Arena,
    pairs: &PairTable,
    pair: usize,
    component: &[Vertex],
    numbering: &Extractor,
) -> VertexSet {
    let mut open = VertexSet::empty(component.len());
    let mut pending = Vec::from_iter(
        component.iter().copied().filter(|&it| pair_sets::contains(pairs.requests(it), pair)),
    );
    while let Some(vertex) = pending.pop() {
        if !pair_sets::contains(pairs.responses(vertex), pair)
            && numbering.number(vertex).is_some_and(|it| open.insert(it))
        {
            pending.extend(arena.successors(vertex));
        }
    }
    open.complement()
}
