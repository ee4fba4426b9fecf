//! What unfolding and solving tell about a document. The game itself is not kept.

use crate::api::claims::solve_for_claims;
use crate::budget::Budget;
use crate::compile::{self, Compilation, Overrides};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Claim, Model, SourceMap};
use crate::report::claims::{self, Verdict};
use crate::report::{self, Results, Solved};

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
        let Compilation { model, mut diagnostics } =
            compile::compile(text, &Overrides::default(), budget);
        let Some(model @ Model { source_map: Some(map), .. }) = &model else {
            return Outcome::without_game(diagnostics);
        };
        let solved = solve_all(model, budget);
        diagnostics.extend(solved.iter().flat_map(|solved| complaints(model, map, solved)));
        let results = Results { model, solved: &solved, lists_strategies: false };
        let phrases = report::phrases(&results, text).into_iter();
        let results = phrases.map(|(offset, _, phrase)| (offset, phrase)).collect();
        Outcome { diagnostics, results, family_sizes: family_sizes(map) }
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

/// Objectives with claims about their bounds come last, since those may use up the budget.
fn solve_all(model: &Model, budget: &Budget) -> Vec<Solved> {
    let mut objectives = Vec::from_iter(0..model.objectives.len());
    objectives.sort_by_cached_key(|&objective| {
        claims::about(model, objective).any(|it| matches!(it.claim, Claim::Bound { .. }))
    });
    let solve =
        |objective| Solved { objective, outcome: solve_for_claims(model, objective, budget) };
    let mut solved = Vec::from_iter(objectives.into_iter().map(solve));
    solved.sort_by_key(|solved| solved.objective);
    solved
}

fn complaints(model: &Model, map: &SourceMap, solved: &Solved) -> Vec<Diagnostic> {
    let solution = match &solved.outcome {
        Ok(solution) => solution,
        Err(limit) => {
            let stopped = |span| Diagnostic::from(limit.clone()).at(span, "");
            return Vec::from_iter(map.objectives[solved.objective].map(stopped));
        }
    };
    let complain = |expectation| match claims::judge(model, expectation, solution) {
        Verdict::Fails(refutation) => Some(refutation.diagnostic(model, expectation)),
        Verdict::Holds | Verdict::Open(_) => None,
    };
    claims::about(model, solved.objective).filter_map(complain).collect()
}

fn family_sizes(map: &SourceMap) -> Vec<(Span, usize)> {
    let mut sizes = Vec::from_iter(map.families.iter().map(|family| (family.name_span, 0)));
    map.family_of.iter().for_each(|&family| sizes[family as usize].1 += 1);
    sizes
}
