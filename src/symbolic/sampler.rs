//! Picks a few vertices and edges out of sets, and has the evaluator make a model of them.
//!
//! The passes that give a listed game its errors and warnings ask only whether some vertex or edge
//! exists. So they run unchanged on an excerpt that has one example for each such question.

use rustc_hash::FxHashMap;

use super::encoding::End;
use super::space::Space;
use crate::budget::Limit;
use crate::compile::eval::Evaluated;
use crate::compile::report::Report;
use crate::compile::unfold::{Excerpt, PackedVertex, Pick, Shown, Unfolder};
use crate::diagram::Bdd;
use crate::ir::{Vertex, VertexSet};
use crate::model::{Count, Model};

#[derive(Clone)]
pub struct Sampler<'a> {
    space: &'a Space,
    /// The start vertices and the others, each in the order in which they came.
    picked: [Vec<PackedVertex>; 2],
    /// Whether what is added from now on counts as no start vertex.
    keeps_numbers: bool,
    all: Bdd,
    edges: FxHashMap<PackedVertex, Vec<(Pick, Option<PackedVertex>)>>,
    /// What else the excerpt is to have.
    pub rest: Excerpt,
}

impl<'a> Sampler<'a> {
    pub fn new(space: &'a Space) -> Sampler<'a> {
        Sampler {
            space,
            picked: Default::default(),
            keeps_numbers: false,
            all: Bdd::FALSE,
            edges: FxHashMap::default(),
            rest: Excerpt::default(),
        }
    }

    pub fn add(&mut self, vertex: &PackedVertex) {
        if !self.edges.contains_key(vertex) {
            let singleton = self.space.encoding.singleton(vertex);
            let is_start = !self.keeps_numbers && singleton.meets(&self.space.arena.starts);
            self.picked[usize::from(!is_start)].push(vertex.clone());
            self.edges.insert(vertex.clone(), Vec::new());
            self.all |= singleton;
        }
    }

    /// The evaluator then gets to all others before it, unless it is a start vertex.
    pub fn put_last(&mut self, vertex: &PackedVertex) {
        self.picked[1].sort_by_key(|other| other == vertex);
    }

    /// Vertices that are added later come after all that are there.
    pub fn keep_numbers(&mut self) {
        self.keeps_numbers = true;
    }

    /// Without a target, the evaluator is to fail on the edge.
    pub fn add_edge(&mut self, from: &PackedVertex, pick: Pick, to: Option<&PackedVertex>) {
        [from].into_iter().chain(to).for_each(|end| self.add(end));
        let edges = self.edges.entry(from.clone()).or_default();
        if edges.iter().all(|(_, known)| known.as_ref() != to) {
            edges.push((pick, to.cloned()));
        }
    }

    /// Sees to it that there is a vertex of `set`, if the game has one.
    pub fn show(&mut self, set: &Bdd) -> Result<(), Limit> {
        if set.meets(&self.all) { Ok(()) } else { self.show_some(set, 1) }
    }

    /// The same for so many, as far as there are any.
    pub fn show_some(&mut self, set: &Bdd, count: usize) -> Result<(), Limit> {
        let Space { encoding, vertices, .. } = self.space;
        let mut rest = set & vertices;
        for _ in 0..count {
            let shown = &rest & &self.all;
            if let Some(vertex) = encoding.example(if shown.is_false() { &rest } else { &shown })? {
                rest -= encoding.singleton(&vertex);
                self.add(&vertex);
            }
        }
        Ok(())
    }

    /// Adds an edge of `edges`, if the game has one.
    pub fn show_edge(&mut self, edges: &Bdd) -> Evaluated<()> {
        let Space { encoding, arena, vertices, .. } = self.space;
        let edges = edges & &arena.edges;
        let Some(from) = encoding.example(&(edges.preimage(&Bdd::TRUE) & vertices))? else {
            return Ok(());
        };
        self.add(&from);
        if let Some((pick, to)) =
            self.space.first_edge(&from, &edges.image(&encoding.singleton(&from)))?
        {
            self.add_edge(&from, pick, Some(&to));
        }
        Ok(())
    }

    /// By their numbers in the model.
    pub fn vertices(&self) -> impl Iterator<Item = &PackedVertex> + Clone {
        self.picked.iter().flatten()
    }

    /// The part of `set` that the model has.
    pub fn part_of(&self, set: &Bdd) -> VertexSet {
        let numbered = self.vertices().zip((0..).map(Vertex));
        let members =
            numbered.filter(|(vertex, _)| self.space.encoding.singleton(vertex).meets(set));
        VertexSet::of(self.edges.len(), members.map(|(_, number)| number))
    }

    pub fn model(&self, unfolder: &Unfolder, report: &mut Report) -> Evaluated<Model> {
        let Space { encoding, arena, choices, policy, budget, .. } = self.space;
        let numbers = FxHashMap::from_iter(self.vertices().zip((0..).map(Vertex)));
        let shown = |vertex: &PackedVertex| {
            let edges = self.edges[vertex].iter();
            let singleton = encoding.singleton(vertex);
            Shown {
                vertex: vertex.clone(),
                edges: edges
                    .map(|(pick, to)| (pick.clone(), to.as_ref().map(|it| numbers[it])))
                    .collect(),
                has_choice: singleton.meets(choices),
                is_dead_end: self.edges[vertex].is_empty() && singleton.meets(&arena.dead_ends),
            }
        };
        let vertices = Vec::from_iter(self.vertices().map(shown));
        let mut excerpt =
            Excerpt { vertices, start_count: self.picked[0].len(), ..self.rest.clone() };
        let first_choice = excerpt.vertices.iter().find(|shown| shown.has_choice);
        excerpt.census.moves_at_first_choice = first_choice
            .map_or(Count::ZERO, |it| encoding.count(&self.space.successors(&it.vertex)));
        encoding.diagrams.check()?;
        unfolder.unfold(*policy, Some(&excerpt), budget, report)
    }

    /// A start vertex, another vertex, one of each family, and one with a choice.
    pub fn show_the_arena(&mut self) -> Result<(), Limit> {
        let Space { encoding, arena, choices, .. } = self.space;
        let families = encoding.families().map(|family| encoding.is_in(family, End::Source));
        let sets = [arena.starts.clone(), !&arena.starts, choices.clone()];
        sets.into_iter().chain(families).try_for_each(|set| self.show(&set))
    }
}
