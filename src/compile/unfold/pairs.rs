//! Sets of vertices, and the Streett pairs made of them.

use std::sync::Arc;

use super::Context;
use super::instances::InstanceIndex;
use super::matching::Test;
use crate::compile::coverage::Path;
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::program::{Alternative, PairCode, Selection};
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Vertex, VertexSet};
use crate::model::{NamedPair, PairSource};

impl Context<'_> {
    /// No vertex is in any of them until [`Context::evaluate_pairs`].
    pub(super) fn pair_instances(
        &mut self,
        costs: &InstanceIndex,
    ) -> Evaluated<(Vec<NamedPair>, Vec<PairSource>)> {
        let nowhere = Arc::new(VertexSet::empty(self.arena.vertex_count()));
        let mut pairs = Vec::new();
        let mut sources = Vec::new();
        for pair in &self.matcher.origin.program.pairs {
            let parameters = &pair.signature.parameters;
            for rank in 0..Variable::tuple_size(parameters).values {
                let name = self.name_instance(&pair.signature, rank)?;
                let mark = self.matcher.evaluator.heap.mark();
                self.matcher.evaluator.bind_combination(parameters, rank);
                let costs = pair.cost.as_ref().map(|used| self.cost_instance(used, costs));
                let costs = costs.transpose();
                let costs =
                    costs.map_err(|it| self.matcher.evaluator.with_values(it, parameters))?;
                self.matcher.evaluator.heap.release(mark);
                let [request, response] = [&nowhere; 2].map(Arc::clone);
                pairs.push(NamedPair { name, request, response, costs });
                sources.push(pair.source);
            }
        }
        Ok((pairs, sources))
    }

    /// Returns, by declaration, whether all of its instances are needed.
    pub(super) fn evaluate_pairs(
        &mut self,
        instances: &mut [NamedPair],
        is_needed: &[bool],
    ) -> Evaluated<Vec<bool>> {
        let mut are_whole = Vec::new();
        let mut first = 0;
        let mut evaluated = 0;
        for pair in &self.matcher.origin.program.pairs {
            let count = Variable::tuple_size(&pair.signature.parameters).values as usize;
            let needed = Vec::from_iter((0..count).filter(|rank| is_needed[first + rank]));
            evaluated += needed.len();
            self.admit_pairs(pair, evaluated)?;
            for &rank in &needed {
                self.evaluate_pair(pair, rank as u64, &mut instances[first + rank])?;
            }
            self.warn_of_empty_sides(pair, needed.iter().map(|rank| &instances[first + rank]));
            are_whole.push(needed.len() == count);
            first += count;
        }
        Ok(are_whole)
    }

    fn admit_pairs(&self, pair: &PairCode, count: usize) -> Evaluated<()> {
        let bytes = 2 * count * self.arena.vertex_count() / 8;
        let admitted = self.budget.admit_bytes(bytes, "bytes for the pairs");
        admitted.map_err(|limit| Fault::of_limit(limit, pair.source.header))
    }

    fn evaluate_pair(
        &mut self,
        pair: &PairCode,
        rank: u64,
        named: &mut NamedPair,
    ) -> Evaluated<()> {
        let parameters = &pair.signature.parameters;
        let mark = self.matcher.evaluator.heap.mark();
        self.bind_instance(&pair.signature, rank);
        named.request = Arc::new(match &pair.request {
            Some(selection) => self.select(selection, parameters)?,
            None => VertexSet::full(self.arena.vertex_count()),
        });
        named.response = Arc::new(self.select(&pair.response, parameters)?);
        self.matcher.evaluator.heap.release(mark);
        Ok(())
    }

    /// `parameters` are those of the pair that is being instantiated.
    pub(super) fn select(
        &mut self,
        selection: &Selection,
        parameters: &[Variable],
    ) -> Evaluated<VertexSet> {
        let mut set = VertexSet::empty(self.arena.vertex_count());
        for (alternatives, adds) in [(&selection.included, true), (&selection.excluded, false)] {
            for alternative in alternatives {
                self.mark(alternative, adds, &mut set, parameters)?;
                self.matcher.evaluator.steps.begin_task();
                self.matcher.evaluator.spend(1).map_err(|fault| fault.within(selection.span))?;
            }
        }
        Ok(set)
    }

    /// Adds or removes the vertices that match. A guard is not asked where it changes nothing.
    fn mark(
        &mut self,
        alternative: &Alternative,
        adds: bool,
        set: &mut VertexSet,
        parameters: &[Variable],
    ) -> Evaluated<()> {
        let change = |set: &mut VertexSet, vertex| match adds {
            true => drop(set.insert(vertex)),
            false => set.remove(vertex),
        };
        let general = match alternative {
            Alternative::General(general) => general,
            Alternative::Family(family, _) => {
                let origin = self.matcher.origin;
                let members = origin.vertices.members(&origin.program.arena, *family);
                self.matcher.evaluator.steps.take(members.len() as u64);
                let copies = members.iter().flat_map(|member| origin.copies_of(member));
                copies.for_each(|&vertex| change(set, vertex));
                return Ok(());
            }
        };
        let candidates = self.matcher.candidates(&general.pattern);
        self.matcher.evaluator.steps.take(candidates.len() as u64);
        // Copies of one original come in a row, and only memory could tell them apart.
        let mut last: Option<(Vertex, bool)> = None;
        for vertex in candidates {
            if set.contains(vertex) == adds {
                continue;
            }
            let original = self.matcher.origin.original(vertex);
            let is_selected = match last {
                Some((known, is_selected)) if known == original && general.recalled.is_empty() => {
                    Path::SelectionShared.note();
                    is_selected
                }
                _ => self.matcher.selects(Test::of(general), vertex).map_err(|fault| {
                    self.at_vertex(fault.within(general.span), parameters, (vertex, None))
                })?,
            };
            last = Some((original, is_selected));
            if is_selected {
                change(set, vertex);
            }
        }
        Ok(())
    }

    fn warn_of_empty_sides<'p>(
        &mut self,
        pair: &PairCode,
        instances: impl Iterator<Item = &'p NamedPair> + Clone,
    ) {
        let unrequested = instances.clone().filter(|it| it.request.is_empty());
        if let Some((subject, request)) = subject(unrequested).zip(pair.request.as_ref()) {
            let warning =
                Diagnostic::new(Code::NeverRequested, format!("{subject} never requested"))
                    .at(request.span, "no vertex of the arena matches");
            self.report.warn(warning.note("such a pair is satisfied whatever the players do"));
        }
        let unanswered = instances.filter(|it| it.response.is_empty());
        if let Some(subject) = subject(unanswered) {
            let warning = Diagnostic::new(Code::NeverAnswered, format!("{subject} never answered"));
            self.report.warn(warning.at(pair.response.span, "no vertex of the arena matches"));
        }
    }
}

fn subject<'a>(mut pairs: impl Iterator<Item = &'a NamedPair>) -> Option<String> {
    let first = &pairs.next()?.name;
    Some(match (pairs.next(), pairs.count()) {
        (None, _) => format!("the pair `{first}` is"),
        (Some(second), 0) => format!("the pairs `{first}` and `{}` are", second.name),
        (Some(_), rest) => format!("the pair `{first}` and {} more are", rest + 1),
    })
}
