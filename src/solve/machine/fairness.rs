//! The fair plays of a machine.
//!
//! A play can visit all of a strongly connected component again and again, and is then fair if the
//! component answers every assumption that it requests. If not, no fair cycle in it passes such a
//! request, so those nodes go and the rest is split again. Each round settles an assumption for good.

use super::{Machine, MachineNode};
use crate::budget::{Budget, Limit};
use crate::solve::graph::{Components, Id};
use crate::solve::pair_sets::{self, PairTable};

/// Finds the nodes that lie on a fair cycle.
pub struct FairCycles<'a> {
    machine: &'a Machine,
    assumed: &'a PairTable,
    components: Components<MachineNode>,
    is_candidate: Vec<bool>,
}

impl<'a> FairCycles<'a> {
    pub fn new(machine: &'a Machine, assumed: &'a PairTable) -> FairCycles<'a> {
        let count = machine.node_count();
        FairCycles {
            machine,
            assumed,
            components: Components::new(count),
            is_candidate: vec![false; count],
        }
    }

    /// Those of `nodes` that lie on a fair cycle among them.
    pub fn among(
        &mut self,
        nodes: Vec<MachineNode>,
        budget: &Budget,
    ) -> Result<Vec<MachineNode>, Limit> {
        let FairCycles { machine, assumed, components, is_candidate } = self;
        let mut candidates = nodes;
        let mut fair = Vec::new();
        while !candidates.is_empty() {
            candidates.iter().for_each(|node| is_candidate[node.index()] = true);
            components.search(
                candidates.iter().copied(),
                |node| machine.links(node),
                |_, to| is_candidate[to.index()],
                budget,
            )?;
            candidates.drain(..).for_each(|node| is_candidate[node.index()] = false);
            for component in components.iter().filter(|it| machine.is_cycle(it)) {
                let vertices = Vec::from_iter(component.iter().map(|&node| machine.vertex(node)));
                let starved = assumed.unanswered_in(&vertices);
                let is_harmless = |node: &&MachineNode| {
                    !pair_sets::intersects(assumed.requests(machine.vertex(**node)), &starved)
                };
                match pair_sets::is_empty(&starved) {
                    true => fair.extend(component),
                    false => candidates.extend(component.iter().filter(is_harmless)),
                }
            }
        }
        Ok(fair)
    }
}

/// Tells of each node whether a fair play begins there.
pub fn can_be_fair(
    machine: &Machine,
    assumed: &PairTable,
    budget: &Budget,
) -> Result<impl Fn(MachineNode) -> bool + use<>, Limit> {
    let mut cycles = FairCycles::new(machine, assumed);
    let mut is_fair = vec![false; machine.node_count()];
    cycles
        .among(machine.nodes().collect(), budget)?
        .iter()
        .for_each(|node| is_fair[node.index()] = true);
    cycles.components.search(machine.nodes(), |node| machine.links(node), |_, _| true, budget)?;
    for component in cycles.components.iter() {
        let mut onward = component.iter().flat_map(|&node| machine.links(node));
        let leads_to_fair = onward.any(|link| is_fair[link.index()]);
        component.iter().for_each(|node| is_fair[node.index()] = leads_to_fair);
    }
    Ok(move |node: MachineNode| is_fair[node.index()])
}
