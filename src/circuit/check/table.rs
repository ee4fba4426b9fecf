//! A Mealy machine, read back from its text by the reader of automata.
//!
//! Its user may take any edge and any outputs that fit the inputs, so all of them count as its
//! behavior. Unlike a circuit it could lack an edge for some inputs. Those plays would then be
//! missing from the check, so each state must have letters for all inputs.

use rustc_hash::FxHashSet;

use super::controller::{Controller, Flaw, Memory};
use super::sets::{EMPTY, FULL, Set, Sets};
use crate::budget::Limit;
use crate::diagnostic::{Diagnostic, Severity};
use crate::formats::hoa;
use crate::model::automaton::Alphabet;

pub struct Table {
    start: Memory,
    states: Vec<Edges>,
}

/// Those of one state, under a binary tree of unions, so that finding the few that some letters fit
/// does not take an intersection for each.
struct Edges {
    targets: Vec<Memory>,
    /// Node 1 is the root, node `n` unites `2n` and `2n + 1`, and the labels are the second half.
    tree: Vec<Set>,
}

impl Edges {
    fn new(edges: &[[u32; 2]], labels: &[Set], sets: &mut Sets<'_>) -> Result<Edges, Limit> {
        let mut tree = vec![EMPTY; edges.len()];
        tree.extend(edges.iter().map(|&[label, _]| labels[label as usize]));
        for node in (1..edges.len()).rev() {
            tree[node] = sets.union(tree[2 * node], tree[2 * node + 1])?;
        }
        Ok(Edges { targets: edges.iter().map(|&[_, target]| target).collect(), tree })
    }

    fn letters(&self) -> Set {
        self.tree.get(1).copied().unwrap_or(EMPTY)
    }
}

impl Table {
    pub fn read(
        file: &[u8],
        alphabet: &Alphabet,
        sets: &mut Sets<'_>,
    ) -> Result<Result<Table, Flaw>, Diagnostic> {
        let graph = match str::from_utf8(file).map(|text| hoa::read_graph(text, sets.budget)) {
            Ok(Ok(graph)) => graph,
            Ok(Err(limit)) if limit.severity == Severity::Limit => return Err(limit),
            _ => return Ok(Err(Flaw::Malformed)),
        };
        let fits = graph.propositions == alphabet.names && graph.outputs == alphabet.outputs;
        let Some(start) = graph.start.filter(|_| fits) else { return Ok(Err(Flaw::Malformed)) };
        let labels: Vec<Set> = graph
            .labels
            .iter()
            .map(|label| sets.keep(sets.propositions.diagrams.copy(label)))
            .collect::<Result<_, _>>()?;
        let states = graph.edges.iter().map(|edges| Edges::new(edges, &labels, sets));
        let states: Vec<Edges> = states.collect::<Result<_, _>>()?;
        let outputs = sets.propositions.set_of(&alphabet.outputs);
        for letters in FxHashSet::from_iter(states.iter().map(Edges::letters)) {
            if sets.keep(sets.diagram(letters).exists(&outputs))? != FULL {
                return Ok(Err(Flaw::Incomplete));
            }
        }
        Ok(Ok(Table { start, states }))
    }
}

impl Controller for Table {
    fn first_memory(&self) -> Memory {
        self.start
    }

    fn letters(&mut self, state: Memory, _: &mut Sets<'_>) -> Result<Set, Limit> {
        Ok(self.states[state as usize].letters())
    }

    fn outcomes(
        &mut self,
        state: Memory,
        letters: Set,
        sets: &mut Sets<'_>,
    ) -> Result<Vec<(Set, Memory)>, Limit> {
        let Edges { targets, tree } = &self.states[state as usize];
        let mut outcomes = Vec::new();
        let mut nodes = vec![1];
        while let Some(node) = nodes.pop() {
            match (sets.meet(letters, tree[node])?, node.checked_sub(targets.len())) {
                (EMPTY, _) => {}
                (fitting, Some(edge)) => outcomes.push((fitting, targets[edge])),
                (_, None) => nodes.extend([2 * node, 2 * node + 1]),
            }
        }
        Ok(outcomes)
    }
}
