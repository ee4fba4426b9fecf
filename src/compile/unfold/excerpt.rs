//! Unfolds a few given vertices and edges of a game that is too large to list.
//!
//! A vertex may have more moves than could be gone through, so each edge comes with the round of
//! the move that gives it. The evaluator runs that round, and the rules of monitors and the policy on
//! it, as it would in the whole game. So an error is worded as it would be there, and an edge that
//! the program does not have is noticed.

use rustc_hash::FxHashMap;

use super::expansion::{Expander, Expansion, dead_end, no_start};
use super::moves::one_target;
use super::vertices::Home;
use crate::budget::{Budget, Limit};
use crate::compile::eval::{Evaluated, Evaluator, Fault, Unpacker};
use crate::compile::program::{Body, FamilyId, Move, PolicyRules, Program};
use crate::compile::types::Type;
use crate::ir::{Edge, Vertex};
use crate::model::Census;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PackedVertex {
    pub family: FamilyId,
    /// No word without parameters, and else at least one. The same goes for the memory.
    pub arguments: Vec<u64>,
    pub memory: Vec<u64>,
}

/// One round of a move.
#[derive(Clone, Debug)]
pub struct Pick {
    /// Among the moves of its line.
    pub position: usize,
    /// For each of its loops a packed value, and the type by which that is packed.
    pub values: Vec<(Vec<u64>, Type)>,
}

#[derive(Clone)]
pub struct Shown {
    pub vertex: PackedVertex,
    /// Each with the position of its target in the excerpt, unless evaluating it is to fail.
    pub edges: Vec<(Pick, Option<Vertex>)>,
    /// Whether the policy leaves Player 0 several moves here.
    pub has_choice: bool,
    pub is_dead_end: bool,
}

#[derive(Clone, Default)]
pub struct Excerpt {
    /// They keep their positions in the arena. The start vertices are the first so many.
    pub vertices: Vec<Shown>,
    pub start_count: usize,
    /// A round of the `start` line whose evaluation is to fail.
    pub faulty_start: Option<Pick>,
    pub census: Census,
    /// The objectives in which every edge costs, and those whose assumptions no play meets.
    pub charge_every_step: Vec<usize>,
    pub never_fair: Vec<usize>,
}

impl Excerpt {
    /// For an excerpt that the evaluator does not bear out.
    pub fn disagreement() -> Box<Fault> {
        let mut fault = Box::<Fault>::from(Limit::Declined("this game"));
        fault.diagnostic = (fault.diagnostic)
            .note("the evaluator does not confirm what they have found")
            .note("this is a bug in costgame; please report it");
        fault
    }

    /// By edge, the position of its move in its line.
    pub(super) fn moves(&self) -> FxHashMap<(Vertex, Vertex), usize> {
        let edges = self.vertices.iter().zip((0..).map(Vertex)).flat_map(|(shown, from)| {
            shown.edges.iter().filter_map(move |(pick, to)| Some(((from, (*to)?), pick.position)))
        });
        edges.collect()
    }

    pub(super) fn expand(
        &self,
        program: &Program,
        policy: Option<&PolicyRules>,
        evaluator: &mut Evaluator,
        budget: &Budget,
    ) -> Evaluated<Expansion> {
        let mut expander = Expander::new(program, policy, evaluator, budget);
        if let Some((pick, (_, moves))) =
            self.faulty_start.as_ref().zip(program.arena.start.as_ref())
        {
            expander.list_target(moves, pick)?;
            return Err(Excerpt::disagreement());
        }
        if self.start_count == 0 {
            return Err(no_start(&program.arena).into());
        }
        let Expansion { vertices, copies, start_count, .. } = &mut expander.found;
        *start_count = self.start_count;
        for Shown { vertex: PackedVertex { family, arguments, memory }, .. } in &self.vertices {
            let original = vertices.find_or_add(Home::of(&program.arena, *family), arguments);
            if let Some(copies) = copies {
                let memory = copies.memories.intern_slice(memory);
                copies.find_or_add(original, memory);
            }
        }
        for (shown, vertex) in self.vertices.iter().zip((0..).map(Vertex)) {
            let mark = expander.evaluator.heap.mark();
            let (is_stopped, color) =
                expander.enter(vertex).map_err(|fault| expander.located(fault, vertex, false))?;
            expander.successors.list.clear();
            if is_stopped {
                expander.successors.list.push(vertex);
            } else {
                expander.replay(vertex, shown).map_err(|it| expander.located(it, vertex, true))?;
            }
            expander.add(vertex, color, shown.has_choice)?;
            expander.evaluator.heap.release(mark);
        }
        Ok(expander.found)
    }
}

impl Expander<'_> {
    /// Lists the successors that are shown.
    fn replay(&mut self, vertex: Vertex, shown: &Shown) -> Evaluated<()> {
        let code = self.code;
        self.targets.begin();
        match &code.families[shown.vertex.family.index()].body {
            Body::Plain { moves, .. } => {
                for (pick, _) in &shown.edges {
                    self.targets
                        .push(code.plain_targets[moves.start as usize + pick.position], &[]);
                }
            }
            Body::Template(template) => {
                let template = &code.templates[*template as usize];
                if shown.is_dead_end {
                    return Err(dead_end(template));
                }
                shown
                    .edges
                    .iter()
                    .try_for_each(|(pick, _)| self.list_target(&template.moves, pick))?;
            }
        }
        if shown.edges.is_empty() {
            self.found.placeholders.push(Edge(self.found.arena.so_far().edge_count() as u32));
            self.successors.list.push(vertex);
            return Ok(());
        }
        self.follow_with_rules(vertex, self.targets.latest())?;
        let found = &self.successors.list;
        let is_found =
            |(_, target): &(Pick, Option<Vertex>)| target.is_some_and(|it| found.contains(&it));
        match found.len() == shown.edges.len() && shown.edges.iter().all(is_found) {
            true => Ok(()),
            false => Err(Excerpt::disagreement()),
        }
    }

    fn list_target(&mut self, moves: &[Move], pick: &Pick) -> Evaluated<()> {
        let single_move = &moves[pick.position];
        let heap = &mut self.evaluator.heap;
        let values =
            pick.values.iter().map(|(words, of_type)| Unpacker::new(words).unpack(heap, of_type));
        let values = Vec::from_iter(values);
        let mut key = vec![0; self.found.vertices.width(self.code, single_move.target)];
        let parameters = self.code.parameters(single_move.target);
        if !one_target(self.evaluator, single_move, parameters, &values, &mut key)? {
            return Err(Excerpt::disagreement());
        }
        self.targets.push(single_move.target, &key);
        Ok(())
    }
}
