//! An excerpt that grows. Its vertices keep their numbers, and its model is made anew when it is
//! asked to, in time linear in the excerpt.

use rustc_hash::{FxHashMap, FxHashSet};

use super::follower::prefer;
use super::names::named;
use crate::compile::eval::Evaluated;
use crate::compile::report::Report;
use crate::compile::unfold::{Excerpt, PackedVertex};
use crate::diagnostic::Diagnostic;
use crate::diagram::Bdd;
use crate::ir::{Vertex, VertexSet};
use crate::model::{Census, Model, lookup};
use crate::symbolic::Game;
use crate::symbolic::encoding::End;
use crate::symbolic::sampler::Sampler;
use crate::symbolic::space::Space;

pub struct Stage<'a> {
    space: &'a Space,
    sampler: Sampler<'a>,
    numbers: FxHashMap<PackedVertex, Vertex>,
    /// By number, each with its singleton.
    vertices: Vec<(PackedVertex, Bdd)>,
    edges: FxHashSet<[Vertex; 2]>,
    pub census: Census,
    /// It lacks what was added since the last [`Stage::refresh`]. Its start vertices are only some.
    pub model: Model,
    is_stale: bool,
}

impl<'a> Stage<'a> {
    /// It has `first`, and the vertices that tell what the game's colors and pairs are.
    pub fn new(game: &'a Game, first: &[PackedVertex]) -> Evaluated<Stage<'a>> {
        let space = &game.space;
        let mut sampler = Sampler::new(space);
        first.iter().for_each(|vertex| sampler.add(vertex));
        sampler.show_some(&space.arena.starts, 2)?;
        sampler.show_the_arena()?;
        // How vertices are told depends on their longest names, and is not to change during a play.
        for family in space.encoding.families() {
            let members = &space.vertices & space.encoding.is_in(family, End::Source);
            let bits = space.encoding.literals(space.encoding.arguments(family), End::Source);
            sampler.show(&bits.iter().fold(members, prefer))?;
        }
        game.requirements.telling_vertices.iter().try_for_each(|set| sampler.show(set))?;
        sampler.keep_numbers();
        let model = sampler.model(&space.unfolder, &mut Report::default())?;
        let shown = Vec::from_iter(sampler.vertices().cloned());
        let mut stage = Stage {
            space,
            sampler,
            numbers: FxHashMap::default(),
            vertices: Vec::new(),
            edges: FxHashSet::default(),
            census: game.census.clone(),
            model,
            is_stale: false,
        };
        shown.iter().for_each(|vertex| _ = stage.add(vertex));
        stage.model.census = Some(stage.census.clone());
        stage.is_stale = false;
        space.diagrams().check()?;
        Ok(stage)
    }

    pub fn add(&mut self, vertex: &PackedVertex) -> Vertex {
        if let Some(&number) = self.numbers.get(vertex) {
            return number;
        }
        let Space { encoding, arena, .. } = self.space;
        let number = Vertex(self.vertices.len() as u32);
        let singleton = encoding.singleton(vertex);
        self.census.moves.push(encoding.count(&arena.edges.image(&singleton)));
        self.sampler.add(vertex);
        self.numbers.insert(vertex.clone(), number);
        self.vertices.push((vertex.clone(), singleton));
        self.is_stale = true;
        number
    }

    pub fn singleton(&self, vertex: Vertex) -> &Bdd {
        &self.vertices[vertex.index()].1
    }

    pub fn successors(&self, vertex: Vertex) -> Bdd {
        self.space.arena.edges.image(self.singleton(vertex))
    }

    /// The part of `set` that the stage has.
    pub fn part_of(&self, set: &Bdd) -> VertexSet {
        let all = (0..self.vertices.len() as u32).map(Vertex);
        VertexSet::of(self.vertices.len(), all.filter(|&it| self.singleton(it).meets(set)))
    }

    /// Adds the first edge into `wanted`, of which there is one, and gives its target.
    pub fn step(&mut self, from: Vertex, wanted: &Bdd) -> Evaluated<Vertex> {
        let (source, singleton) = self.vertices[from.index()].clone();
        if singleton.meets(&self.space.arena.stopped) {
            return Ok(from);
        }
        let edge = self.space.first_edge(&source, wanted)?;
        self.space.diagrams().check()?;
        let (pick, target) = edge.ok_or_else(Excerpt::disagreement)?;
        let to = self.add(&target);
        self.sampler.add_edge(&source, pick, Some(&target));
        self.is_stale |= self.edges.insert([from, to]);
        Ok(to)
    }

    pub fn refresh(&mut self) -> Evaluated<()> {
        if self.is_stale {
            let model = self.sampler.model(&self.space.unfolder, &mut Report::default())?;
            let earlier = std::mem::replace(&mut self.model, model);
            self.model.has_chosen_starts = earlier.has_chosen_starts;
            self.model.census = Some(self.census.clone());
            self.is_stale = false;
        }
        Ok(self.space.diagrams().check()?)
    }
}

/// The vertex that a user means by `name`. The inner error is theirs, and is that of a listed game.
pub fn vertex_named(game: &Game, name: &str) -> Evaluated<Result<Bdd, Diagnostic>> {
    // Two names may differ only in their spaces.
    const MOST_FITTING: usize = 3;
    let Space { encoding, vertices, .. } = &game.space;
    let mut rest = named(&game.space, name) & vertices;
    let mut fitting = Vec::new();
    while let Some(vertex) = encoding.example(&rest)?.filter(|_| fitting.len() < MOST_FITTING) {
        rest -= encoding.singleton(&vertex);
        fitting.push(vertex);
    }
    let stage = Stage::new(game, &fitting)?;
    Ok(lookup::vertex(&stage.model, name).map(|vertex| stage.singleton(vertex).clone()))
}
