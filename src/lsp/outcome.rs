//! What unfolding and solving tell about a document. The game itself is not kept.

use crate::budget::Budget;
use crate::compile::{self, Compiled};
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::driver::{Checked, Driver, Engine, Errand, Games, Scope};
use crate::model::{Model, Outline, Overrides};
use crate::report::{self, Results};

#[derive(Default)]
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    /// In source order, each with an offset inside the item or line that it is about.
    pub results: Vec<(u32, String)>,
    /// In source order, the name of each family and how many of its vertices the arena has.
    family_sizes: Vec<(Span, usize)>,
}

impl Outcome {
    pub fn without_game(diagnostics: Vec<Diagnostic>) -> Outcome {
        Outcome { diagnostics, ..Outcome::default() }
    }

    pub fn new(text: &str, budget: &Budget) -> Outcome {
        let Compiled { model, outline, mut diagnostics } =
            compile::compile(text, &Overrides::default(), budget);
        let limit = diagnostics.iter().find(|it| it.severity == Severity::Limit).cloned();
        let (games, objectives) = match (&model, &outline) {
            (Some(model), _) => (Driver::new(model, budget).games(), model.objectives.len()),
            (None, Some(Outline { objectives, policies })) if limit.is_some() => {
                (Games { loaded: None, policies, budget, may_use_threads: false }, objectives.len())
            }
            (None, _) => return Outcome::without_game(diagnostics),
        };
        let objectives = &Vec::from_iter(0..objectives);
        let check = |model| Driver::new(model, budget).check(objectives, Scope::All);
        let solved = model.as_ref().map_or(Vec::new(), check);
        let Checked { policies, findings, .. } =
            games.check(&solved, objectives, Errand::to_check(Engine::Auto, Scope::All));
        diagnostics.extend(findings.into_iter().map(|finding| finding.diagnostic));
        let results = match &model {
            Some(model) => Some(Results { policies: &policies, ..Results::new(model, &solved) }),
            None => limit.as_ref().and_then(|limit| Results::of_policies(&policies, limit)),
        };
        let phrases = results.iter().flat_map(|results| report::phrases(results, text));
        let results = phrases.map(|(offset, _, phrase)| (offset, phrase)).collect();
        Outcome {
            diagnostics,
            results,
            family_sizes: model.as_ref().map_or(Vec::new(), family_sizes),
        }
    }

    pub fn result_in(&self, item: Span) -> Option<&str> {
        let first = self.results.partition_point(|&(offset, _)| offset < item.start);
        let (_, result) = self.results.get(first).filter(|&&(offset, _)| offset < item.end)?;
        Some(result)
    }

    pub fn family_size(&self, name: Span) -> Option<usize> {
        let found = self.family_sizes.binary_search_by_key(&name, |&(span, _)| span).ok()?;
        Some(self.family_sizes[found].1)
    }
}

fn family_sizes(model: &Model) -> Vec<(Span, usize)> {
    let Some(map) = model.source_map() else { return Vec::new() };
    let mut sizes = Vec::from_iter(map.families.iter().map(|family| (family.name_span, 0)));
    model.arena.vertices().for_each(|vertex| sizes[model.vertices.family_of(vertex)].1 += 1);
    sizes
}
