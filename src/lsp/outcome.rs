//! What unfolding and solving tell about a document. The game itself is not kept.

use crate::budget::Budget;
use crate::compile;
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::driver::{Checked, Driver, Engine, Errand, Games, Scope};
use crate::model::{Count, Model, Overrides, PolicyGame};
use crate::report::{self, Results};

#[derive(Default)]
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    /// In source order, each with an offset inside the item or line that it is about.
    pub results: Vec<(u32, String)>,
    /// In source order, the name of each family and how many of its vertices the arena has.
    family_sizes: Vec<(Span, Count)>,
}

impl Outcome {
    pub fn without_game(diagnostics: Vec<Diagnostic>) -> Outcome {
        Outcome { diagnostics, ..Outcome::default() }
    }

    pub fn new(text: &str, budget: &Budget) -> Outcome {
        let question = match compile::prepare(text, &Overrides::default(), budget) {
            Ok(question) => question,
            Err(errors) => return Outcome::without_game(errors),
        };
        let objectives = &question.unfolder.chosen;
        let errand = Errand::to_check(Engine::Auto, Scope::All);
        let check = |model: &Model, budget: &Budget| {
            Driver::new(model, budget).check(objectives, Scope::All)
        };
        let (game, outline, mut diagnostics) = match errand.complete(&question, budget, check) {
            Ok(PolicyGame { model, solved, warnings }) => (Some((model, solved)), None, warnings),
            Err(compiled) => (None, compiled.outline, compiled.diagnostics),
        };
        let limit = diagnostics.iter().find(|it| it.severity == Severity::Limit).cloned();
        let (games, solved) = match (&game, &outline) {
            (Some((model, solved)), _) => (Driver::new(model, budget).games(), &solved[..]),
            (None, Some(outline)) if limit.is_some() => {
                let policies = &outline.policies;
                (Games { loaded: None, policies, budget, may_use_threads: false }, &[][..])
            }
            (None, _) => return Outcome::without_game(diagnostics),
        };
        let Checked { policies, findings, .. } = games.check(solved, objectives, errand);
        diagnostics.extend(findings.into_iter().map(|finding| finding.diagnostic));
        let results = match games.loaded {
            Some(model) => Some(Results { policies: &policies, ..Results::new(model, solved) }),
            None => limit.as_ref().and_then(|limit| Results::of_policies(&policies, limit)),
        };
        let phrases = results.iter().flat_map(|results| report::phrases(results, text));
        let results = phrases.map(|(offset, _, phrase)| (offset, phrase)).collect();
        Outcome {
            diagnostics,
            results,
            family_sizes: games.loaded.map_or(Vec::new(), family_sizes),
        }
    }

    pub fn result_in(&self, item: Span) -> Option<&str> {
        let first = self.results.partition_point(|&(offset, _)| offset < item.start);
        let (_, result) = self.results.get(first).filter(|&&(offset, _)| offset < item.end)?;
        Some(result)
    }

    pub fn family_size(&self, name: Span) -> Option<&Count> {
        let found = self.family_sizes.binary_search_by_key(&name, |&(span, _)| span).ok()?;
        Some(&self.family_sizes[found].1)
    }
}

fn family_sizes(model: &Model) -> Vec<(Span, Count)> {
    let Some(map) = model.source_map() else { return Vec::new() };
    let names = map.families.iter().map(|family| family.name_span);
    if let Some(census) = &model.census {
        return names.zip(census.families.iter().flatten().cloned()).collect();
    }
    let mut sizes = vec![0_usize; map.families.len()];
    model.arena.vertices().for_each(|vertex| sizes[model.vertices.family_of(vertex)] += 1);
    names.zip(sizes.into_iter().map(Count::from)).collect()
}
