//! Turns a fault that plays reach into the error that unfolding would give.
//!
//! Unfolding numbers vertices breadth first, and stops at the first with an error. That one ends the
//! shortest path that takes the earliest move at each step. The evaluator walks that path, fails at
//! its end, and words the error.

use super::encoding::End;
use super::sampler::Sampler;
use super::search::Search;
use super::space::Space;
use super::values::by_significance;
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::report::Report;
use crate::compile::unfold::{Excerpt, PackedVertex, ending_selection};
use crate::diagram::Bdd;

impl Space {
    /// Fails if the `start` line does.
    pub(super) fn check_starts(&self) -> Evaluated<()> {
        let mut sampler = Sampler::new(self);
        sampler.rest.faulty_start = self.translator().first_fault(None)?;
        match sampler.rest.faulty_start.is_some() || self.arena.starts.is_false() {
            true => Err(self.error_in(&sampler)),
            false => Ok(()),
        }
    }

    /// Fails if plays reach a vertex whose stop, color, moves or rules do.
    pub(super) fn check_arena(&self) -> Evaluated<()> {
        let Some((mut sampler, vertex)) = self.way_to(&self.arena.faults)? else { return Ok(()) };
        let here = self.encoding.singleton(&vertex);
        let mut pick = self.translator().first_fault(Some(&vertex))?;
        if pick.is_none() {
            let targets = self.arena.faulty_edges.image(&here);
            pick = self.translator().first_into(Some(&vertex), &targets)?.map(|(pick, _)| pick);
        }
        pick.into_iter().for_each(|pick| sampler.add_edge(&vertex, pick, None));
        // The error may say that the vertex is behind the end of an objective, so it has to see any
        // way round that.
        for ending in &self.program().endings {
            let ends = self.translator().selection(ending_selection(self.program(), ending))?;
            self.walk(&mut sampler, &here, &(&here | !(ends | &self.arena.faults)))?;
        }
        sampler.put_last(&vertex);
        Err(self.error_in(&sampler))
    }

    /// Fails if plays reach one of `faults`, which are vertices or edges at which a set or a cost
    /// function fails.
    pub(super) fn check(&self, faults: &Bdd) -> Evaluated<()> {
        let edges = faults & &self.arena.edges;
        let Some((mut sampler, vertex)) = self.way_to(&edges.preimage(&Bdd::TRUE))? else {
            return Ok(());
        };
        let targets = edges.image(&self.encoding.singleton(&vertex));
        if let Some((pick, target)) = self.first_edge(&vertex, &targets)? {
            sampler.add_edge(&vertex, pick, Some(&target));
        }
        Err(self.error_in(&sampler))
    }

    fn error_in(&self, sampler: &Sampler<'_>) -> Box<Fault> {
        let outcome = sampler.model(&self.unfolder, &mut Report::default());
        outcome.err().unwrap_or_else(Excerpt::disagreement)
    }

    /// The first vertex of `wanted`, in an excerpt that has the way there unless that is very long.
    fn way_to(&self, wanted: &Bdd) -> Evaluated<Option<(Sampler<'_>, PackedVertex)>> {
        let Some(any) = self.encoding.example(&(wanted & &self.vertices))? else { return Ok(None) };
        let mut sampler = Sampler::new(self);
        let first = self.walk(&mut sampler, wanted, &Bdd::TRUE)?.unwrap_or(any);
        sampler.add(&first);
        sampler.show(&self.arena.starts)?;
        Ok(Some((sampler, first)))
    }

    /// Adds the first shortest path to `wanted`, and gives its end.
    fn walk(
        &self,
        sampler: &mut Sampler<'_>,
        wanted: &Bdd,
        within: &Bdd,
    ) -> Evaluated<Option<PackedVertex>> {
        let search = Search::forward(self.diagrams(), &self.arena.edges, within);
        let Some(layers) = search.shortest_paths(&self.arena.starts, wanted)? else {
            return Ok(None);
        };
        let mut here = self.first_start(&layers[0])?;
        sampler.add(&here);
        for layer in &layers[1..] {
            let (pick, next) = self.first_edge(&here, layer)?.ok_or_else(Excerpt::disagreement)?;
            sampler.add_edge(&here, pick, Some(&next));
            here = next;
        }
        Ok(Some(here))
    }

    /// The first of some start vertices. Without a `start` line they ascend by family and value.
    pub(super) fn first_start(&self, starts: &Bdd) -> Evaluated<PackedVertex> {
        let encoding = &self.encoding;
        let mut first = starts.clone();
        if let Some((_, target)) = self.translator().first_into(None, &self.forget(starts))? {
            first &= target;
        } else if let Some(family) =
            encoding.families().find(|&family| starts.meets(&encoding.is_in(family, End::Source)))
        {
            first &= encoding.is_in(family, End::Source);
            let rest = &mut encoding.arguments(family);
            let parameters = self.program().arena.parameters(family).iter();
            let variables =
                Vec::from_iter(parameters.flat_map(|it| by_significance(rest, &it.of_type)));
            first = encoding.least(first, variables);
        }
        encoding.example(&first)?.ok_or_else(Excerpt::disagreement)
    }
}
