//! How long requests can wait under a strategy of Player 0.
//!
//! Under a winning strategy, no cycle on which a request stays open costs anything. So the nodes that a
//! request can reach before its answer fall into strongly connected components that are free inside,
//! and its longest wait is a longest path through them, in topological order.
//!
//! If only the long run counts, a play ends up in one component of the whole machine, its *zone*, and a
//! wait counts exactly if it can recur: if it lies within a zone. It takes linear time for each kind.

use rustc_hash::FxHashSet;

use super::fairness::FairCycles;
use super::{Machine, MachineNode};
use crate::budget::{Budget, Limit};
use crate::ir::{Color, Edge, Objective, Problem, Wait, odd_colors_up_to};
use crate::solve::graph::{Components, Id};
use crate::solve::pair_sets::PairTable;

#[derive(Clone, Debug, Default)]
pub struct Waits {
    /// The longest wait of the kinds that a bound is about.
    pub guarantee: Wait,
    /// By kind of request. Empty for parity with one cost function.
    pub by_kind: Vec<Wait>,
    /// A kind that waits as long as the guarantee.
    pub slowest_kind: usize,
}

impl Waits {
    /// The bound is about the kinds without a deadline.
    fn of_each_kind(by_kind: Vec<Wait>, objective: &Objective) -> Waits {
        Waits { by_kind, ..Waits::default() }.about(&objective.kinds_without_deadline())
    }

    /// The same waits, for a bound that is about `kinds`. Colors with one cost function have only a
    /// bound about all.
    pub fn about(self, kinds: &[usize]) -> Waits {
        let wait = |&kind: &usize| Some((*self.by_kind.get(kind)?, kind));
        match kinds.iter().rev().filter_map(wait).max_by_key(|&(wait, _)| wait) {
            Some((guarantee, slowest_kind)) => Waits { guarantee, slowest_kind, ..self },
            None => self,
        }
    }

    /// Whether each kind keeps to its deadline. With one cost function for all colors, all have the
    /// same.
    pub fn keep_to(&self, deadlines: &[Option<Wait>]) -> bool {
        let wait = |kind| *self.by_kind.get(kind).unwrap_or(&self.guarantee);
        deadlines.iter().enumerate().all(|(kind, due)| due.is_none_or(|due| wait(kind) <= due))
    }
}

/// Measures the plays from the start vertices. `observe` sees waits that occur on the way, among
/// them all those on one longest path.
pub fn measure_waits(
    machine: &Machine,
    problem: Problem<'_>,
    observe: impl FnMut(Wait),
    budget: &Budget,
) -> Result<Waits, Limit> {
    let mut meter = Meter::new(machine, problem, observe, budget);
    let relevant = meter.relevant_nodes()?;
    if let Some((odd_colors, _)) = problem.objective.colors_with_shared_costs() {
        return meter.longest_of_any_color(odd_colors, &relevant);
    }
    let mut by_kind = Vec::new();
    for kind in 0..problem.objective.kind_count() {
        let raises = |&node: &MachineNode| problem.raises(machine.vertex(node), kind);
        by_kind
            .push(meter.longest(kind, &Vec::from_iter(relevant.iter().copied().filter(raises)))?);
    }
    Ok(Waits::of_each_kind(by_kind, problem.objective))
}

/// Like [`measure_waits`] for a strategy that may not win or keep to `deadlines`, and then has no
/// waits.
pub fn measure_candidate(
    machine: &Machine,
    problem: Problem<'_>,
    deadlines: &[Option<Wait>],
    budget: &Budget,
) -> Result<Option<Waits>, Limit> {
    let mut meter = Meter::new(machine, problem, |_| {}, budget);
    let relevant = meter.relevant_nodes()?;
    let assumed = PairTable::of_assumptions(problem);
    let mut cycles = FairCycles::new(machine, &assumed);
    let mut by_kind = Vec::new();
    for (kind, deadline) in deadlines.iter().enumerate() {
        let raises = |&node: &MachineNode| problem.raises(machine.vertex(node), kind);
        by_kind
            .push(meter.longest(kind, &Vec::from_iter(relevant.iter().copied().filter(raises)))?);
        if deadline.is_some_and(|deadline| by_kind[kind] > deadline) {
            return Ok(None);
        }
        let open_cycles = Vec::from_iter(meter.components.iter().filter(|it| machine.is_cycle(it)));
        let is_costly = |cycle: &&[MachineNode]| {
            let members = FxHashSet::from_iter(cycle.iter().copied());
            let mut steps = cycle.iter().flat_map(|&node| meter.paths.steps(node, kind));
            steps.any(|(link, cost)| cost > 0 && members.contains(&link))
        };
        let fair = cycles.among(open_cycles.concat(), budget)?;
        if open_cycles.iter().any(is_costly)
            || fair.iter().any(|node| problem.objective.demand().is_strict() || raises(node))
        {
            return Ok(None);
        }
    }
    let mut waits = Waits::of_each_kind(by_kind, problem.objective);
    waits.by_kind.retain(|_| problem.objective.colors_with_shared_costs().is_none());
    Ok(Some(waits))
}

/// The edges of the machine on which waits count.
struct Paths<'a> {
    machine: &'a Machine,
    problem: Problem<'a>,
    /// By node. A wait counts only within one zone: a play changes zone only finitely often.
    zones: Vec<u32>,
}

impl Paths<'_> {
    fn counts(&self, from: MachineNode, to: MachineNode) -> bool {
        self.zones[from.index()] == self.zones[to.index()]
    }

    fn stays_open(&self, node: MachineNode, kind: usize) -> bool {
        !self.problem.answers(self.machine.vertex(node), kind)
    }

    /// The links from `node` that count, each with its cost.
    fn steps(&self, node: MachineNode, kind: usize) -> impl Iterator<Item = (MachineNode, Wait)> {
        let arena = self.problem.arena;
        let vertex = self.machine.vertex(node);
        let links = self.machine.links(node);
        let first_edge = match links {
            &[only] => {
                arena.edge_between(vertex, self.machine.vertex(only)).expect("links are edges").0
            }
            _ => arena.edge_range(vertex).start,
        };
        let costs = self.problem.objective.costs(kind);
        let steps =
            links.iter().zip(first_edge..).filter(move |&(&link, _)| self.counts(node, link));
        steps.map(|(&link, edge)| (link, Wait::from(costs.of(Edge(edge)))))
    }
}

struct Meter<'a, Observer> {
    paths: Paths<'a>,
    components: Components<MachineNode>,
    /// By node, the longest wait on arriving there. Zero between measurements.
    arrivals: Vec<Wait>,
    observe: Observer,
    budget: &'a Budget,
}

impl<'a, Observer: FnMut(Wait)> Meter<'a, Observer> {
    fn new(
        machine: &'a Machine,
        problem: Problem<'a>,
        observe: Observer,
        budget: &'a Budget,
    ) -> Self {
        let count = machine.node_count();
        let paths = Paths { machine, problem, zones: vec![0; count] };
        Meter {
            paths,
            components: Components::new(count),
            arrivals: vec![0; count],
            observe,
            budget,
        }
    }

    /// The nodes at which a request counts, and their zones.
    fn relevant_nodes(&mut self) -> Result<Vec<MachineNode>, Limit> {
        let Paths { machine, problem, .. } = self.paths;
        let entries =
            machine.entries.iter().filter(|&&(vertex, _)| problem.starts.contains(vertex));
        let roots = entries.map(|&(_, node)| node);
        if problem.objective.demand().depends_on_prefix() {
            return Ok(machine.reachable(roots));
        }
        self.components.search(roots, |node| machine.links(node), |_, _| true, self.budget)?;
        for (component, zone) in self.components.iter().zip(0..) {
            component.iter().for_each(|node| self.paths.zones[node.index()] = zone);
        }
        let recurs = |&node: &MachineNode| {
            machine.links(node).iter().any(|&link| self.paths.counts(node, link))
        };
        let cyclic =
            self.components.iter().filter(|component| component.len() > 1 || recurs(&component[0]));
        Ok(cyclic.flatten().copied().collect())
    }

    fn longest(&mut self, kind: usize, requests: &[MachineNode]) -> Result<Wait, Limit> {
        let paths = &self.paths;
        let follows = |from, to| paths.counts(from, to) && paths.stays_open(to, kind);
        self.components.search(
            requests.iter().copied(),
            |node| paths.machine.links(node),
            follows,
            self.budget,
        )?;
        let mut longest = 0;
        for component in self.components.iter().rev() {
            let arrival =
                component.iter().map(|node| self.arrivals[node.index()]).max().unwrap_or(0);
            (self.observe)(arrival);
            for (link, cost) in component.iter().flat_map(|&node| paths.steps(node, kind)) {
                longest = longest.max(arrival + cost);
                if paths.stays_open(link, kind) {
                    self.arrivals[link.index()] = self.arrivals[link.index()].max(arrival + cost);
                }
            }
            component.iter().for_each(|node| self.arrivals[node.index()] = 0);
        }
        Ok(longest)
    }

    /// Avoids a pass for each color. From any node, a smaller request waits no longer than a larger
    /// one. So one pass from the largest color down bounds all waits from above, and only the
    /// requests that could set a record are measured.
    fn longest_of_any_color(
        &mut self,
        odd_colors: &[Color],
        relevant: &[MachineNode],
    ) -> Result<Waits, Limit> {
        let Paths { machine, problem, .. } = self.paths;

        let mut requests_by_kind = vec![Vec::new(); odd_colors.len()];
        for &node in relevant {
            let color = problem.arena.color(machine.vertex(node));
            if color % 2 == 1 {
                requests_by_kind[odd_colors_up_to(odd_colors, color) - 1].push(node);
            }
        }
        let mut ceilings = vec![None; machine.node_count()];
        let mut waits = Waits::default();
        for (kind, requests) in requests_by_kind.into_iter().enumerate().rev() {
            self.extend_ceilings(kind, &requests, &mut ceilings)?;
            // The most promising request tends to rule out all the others.
            let promising = requests.iter().copied().max_by_key(|node| ceilings[node.index()]);
            for mut candidates in [Vec::from_iter(promising), requests] {
                candidates.retain(|node| ceilings[node.index()] > Some(waits.guarantee));
                let longest = self.longest(kind, &candidates)?;
                if longest > waits.guarantee {
                    waits.guarantee = longest;
                    waits.slowest_kind = kind;
                }
            }
        }
        Ok(waits)
    }

    /// Bounds the wait still to come at the nodes where `requests` are open, unless a larger color
    /// has done so.
    fn extend_ceilings(
        &mut self,
        kind: usize,
        requests: &[MachineNode],
        ceilings: &mut [Option<Wait>],
    ) -> Result<(), Limit> {
        let paths = &self.paths;
        let is_new = |node: &MachineNode| ceilings[node.index()].is_none();
        let follows =
            |from, to| is_new(&to) && paths.counts(from, to) && paths.stays_open(to, kind);
        let roots = requests.iter().copied().filter(is_new);
        self.components.search(roots, |node| paths.machine.links(node), follows, self.budget)?;
        for component in self.components.iter() {
            let to_come = |link: MachineNode| {
                ceilings[link.index()].filter(|_| paths.stays_open(link, kind)).unwrap_or(0)
            };
            let steps = component.iter().flat_map(|&node| paths.steps(node, kind));
            let ceiling = steps.map(|(link, cost)| cost + to_come(link)).max().unwrap_or(0);
            component.iter().for_each(|node| ceilings[node.index()] = Some(ceiling));
        }
        Ok(())
    }
}
