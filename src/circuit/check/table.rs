//! A Mealy machine, read back from its text by the reader of automata.
//!
//! Its user may take any edge and any outputs that fit the inputs, so all of them count as its
//! behavior. Unlike a circuit it could lack an edge for some inputs. Those plays would then be
//! missing from the check, so each state must have letters for all inputs.

use rustc_hash::FxHashSet;

use super::controller::{Controller, Flaw, Memory};
use super::sets::{EMPTY, Set, Sets};
use crate::budget::Limit;
use crate::diagnostic::{Diagnostic, Severity};
use crate::formats::hoa;
use crate::model::automaton::{Alphabet, Limited};

pub struct Table {
    start: Memory,
    /// By state, the label and the target of each edge.
    edges: Vec<Vec<(Set, Memory)>>,
    /// By state, the union of its labels.
    letters: Vec<Set>,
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
        let labels: Vec<Set> =
            graph.labels.iter().map(|label| sets.keep(label)).collect::<Result<_, _>>()?;
        let mut table = Table { start, edges: Vec::new(), letters: Vec::new() };
        for edges in graph.edges {
            let edges = Vec::from_iter(
                edges.iter().map(|&[label, target]| (labels[label as usize], target)),
            );
            table
                .letters
                .push(edges.iter().try_fold(EMPTY, |all, &(label, _)| sets.union(all, label))?);
            table.edges.push(edges);
        }
        for &letters in FxHashSet::from_iter(&table.letters) {
            if !Limited(sets.budget).exists(sets.diagram(letters), &alphabet.outputs)?.is_true() {
                return Ok(Err(Flaw::Incomplete));
            }
        }
        Ok(Ok(table))
    }
}

impl Controller for Table {
    fn first_memory(&self) -> Memory {
        self.start
    }

    fn letters(&mut self, state: Memory, _: &mut Sets<'_>) -> Result<Set, Limit> {
        Ok(self.letters[state as usize])
    }

    fn outcomes(
        &mut self,
        state: Memory,
        letters: Set,
        sets: &mut Sets<'_>,
    ) -> Result<Vec<(Set, Memory)>, Limit> {
        let mut outcomes = Vec::new();
        for &(label, target) in &self.edges[state as usize] {
            let fitting = sets.meet(letters, label)?;
            outcomes.extend((fitting != EMPTY).then_some((fitting, target)));
        }
        Ok(outcomes)
    }
}
