//! Holds the two engines to each other.

use std::collections::BTreeMap;
use std::fs;
use std::panic::AssertUnwindSafe;
use std::path::Path;

use fastrand::Rng;

use crate::budget::Budget;
use crate::compile::report::Report;
use crate::compile::{self, Question};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::driver::Driver;
use crate::ir::{Caveat, Solution, Vertex};
use crate::model::claims::{Refutation, Verdict};
use crate::model::{Count, Model, Overrides, PolicyGame, Solved, Unverified};
use crate::solve::Options;
use crate::stack;
use crate::symbolic::{Game, Wishes};
use crate::testing::{random_program, seeds};

/// How often each thing was compared.
#[derive(Default, Debug)]
struct Seen(BTreeMap<&'static str, usize>);

impl Seen {
    fn note(&mut self, what: &'static str) {
        *self.0.entry(what).or_default() += 1;
    }

    fn count(&self, what: &str) -> usize {
        self.0.get(what).copied().unwrap_or(0)
    }
}

const EVERYTHING: Wishes = Wishes {
    optimal: true,
    settles_claims: true,
    cheap_bounds: true,
    caveats: true,
    verifies: true,
};

/// The whole game, and that under each policy.
fn compare_all(text: &str, max_states: u64, seen: &mut Seen) {
    let budget = &Budget::new(max_states, None);
    let Question { unfolder, .. } = compile::prepare(text, &Overrides::default(), budget).unwrap();
    for policy in [None].into_iter().chain((0..unfolder.program.policies.len()).map(Some)) {
        let mut report = Report::default();
        let listed =
            unfolder.unfold(policy, None, budget, &mut report).map_err(|it| it.into_diagnostic());
        let solved = Game::new(&unfolder, policy, budget)
            .and_then(|game| game.answer(&unfolder.chosen, EVERYTHING));
        let is_limit = |error: &Diagnostic| error.severity == Severity::Limit;
        match (listed, solved) {
            (_, Err(error)) if is_limit(&error) => {
                assert!(!error.notes.concat().contains("bug"), "{error:#?}");
                seen.note(if error.is(Code::Declined) {
                    "declined"
                } else {
                    "too large for diagrams"
                });
            }
            (Err(error), _) if is_limit(&error) => seen.note("too large to list"),
            (Err(one), Err(other)) => {
                seen.note(if one == other { "same error" } else { "other error" })
            }
            (Ok(model), Ok(game)) => compare(&model, report.finish(), &game, budget, seen),
            (one, other) => panic!("listed: {:#?}\non diagrams: {:#?}", one.err(), other.err()),
        }
    }
}

fn compare(
    model: &Model,
    mut warnings: Vec<Diagnostic>,
    game: &PolicyGame,
    budget: &Budget,
    seen: &mut Seen,
) {
    let census = game.model.census.as_ref().unwrap();
    assert_eq!(census.starts, model.starts.len().into());
    assert_eq!(game.model.has_chosen_starts, model.has_chosen_starts);
    let choices = model.restriction.as_ref().map_or(0, |it| it.choices.len());
    assert_eq!(census.choices, choices.into());
    census.edges.iter().for_each(|edges| assert_eq!(*edges, model.arena.edge_count().into()));
    if let Some(families) = &census.families {
        seen.note("counted");
        assert_eq!(*families, by_family(model, |_| true));
        // These name a vertex, and any will do.
        let told =
            |warning: &Diagnostic| (warning.code, warning.message.clone(), warning.primary_span());
        warnings.retain(|warning| !warning.is(Code::NeedlessVertices));
        assert_eq!(
            Vec::from_iter(game.warnings.iter().map(told)),
            Vec::from_iter(warnings.iter().map(told))
        );
    } else {
        seen.note("not counted");
    }
    let options = Options { optimal: true, caveats: true, ..Options::default() };
    let objectives = Vec::from_iter(0..model.objectives.len());
    for (listed, solved) in
        Driver::new(model, budget).solve_all(&objectives, options, false).iter().zip(&game.solved)
    {
        match (&listed.outcome, &solved.outcome) {
            (Ok(one), Ok(other)) => {
                compare_solutions([model, &game.model], listed.objective, [one, other], seen);
                compare_verdicts([listed, solved], seen);
            }
            _ => seen.note("unsolved"),
        }
    }
}

fn by_family(model: &Model, counts: impl Fn(Vertex) -> bool) -> Vec<Count> {
    let mut all = vec![Count::ZERO; model.source_map().unwrap().families.len()];
    model
        .arena
        .vertices()
        .filter(|&it| counts(it))
        .for_each(|it| all[model.vertices.family_of(it)] += 1_u8);
    all
}

fn compare_solutions(
    [model, excerpt]: [&Model; 2],
    objective: usize,
    [listed, solved]: [&Solution; 2],
    seen: &mut Seen,
) {
    let name = &model.objectives[objective].name;
    let tally = &excerpt.census.as_ref().unwrap().tallies[&objective];
    let won_starts = model.starts.iter().filter(|&start| listed.region0.contains(start)).count();
    assert_eq!(tally.won_starts, won_starts.into(), "{name}");
    assert_eq!(solved.winner_from(&excerpt.starts), listed.winner_from(&model.starts), "{name}");
    seen.note(if won_starts > 0 { "won" } else { "lost" });
    if let Some(won) = &tally.won {
        assert_eq!(*won, by_family(model, |vertex| listed.region0.contains(vertex)), "{name}");
        let avoided = model.objectives[objective].objective.avoided.as_ref();
        assert_eq!(tally.avoided, Some(avoided.map_or(0, |it| it.len()).into()));
        let by_name =
            BTreeMap::from_iter(model.arena.vertices().map(|it| (model.vertices.typed(it), it)));
        for vertex in excerpt.arena.vertices() {
            let twin = by_name[&excerpt.vertices.typed(vertex)];
            assert_eq!(solved.winner_at(vertex), listed.winner_at(twin), "{name}");
            assert_eq!(excerpt.arena.owner(vertex), model.arena.owner(twin));
        }
    }
    assert_eq!(solved.bound.is_some(), listed.bound.is_some(), "{name}");
    if let (Some(one), Some(other)) = (listed.optimum(), solved.optimum()) {
        assert_eq!(one, other, "{name}");
        seen.note(if one > 0 { "bound" } else { "bound 0" });
    } else if solved.bound.is_some() {
        seen.note("open bound");
    }
    // Listing looks at her strategy to tell whether a win is unfair, and so finds more.
    for caveat in &solved.caveats {
        let is_alike =
            |other: &Caveat| std::mem::discriminant(other) == std::mem::discriminant(caveat);
        assert!(listed.caveats.iter().any(is_alike), "{name}: {caveat:?}");
        seen.note("caveat");
    }
    if listed.caveats.iter().filter(|it| !matches!(it, Caveat::Unfair { .. })).count()
        > solved.caveats.len()
    {
        seen.note("missed caveat");
    }
}

fn compare_verdicts([listed, solved]: [&Solved; 2], seen: &mut Seen) {
    match solved.verification.as_ref().unwrap() {
        Ok(_) => seen.note("verified"),
        Err(Unverified::Stopped(_)) => seen.note("not verified"),
        Err(Unverified::Rejected(why) | Unverified::NoStrategies(why)) => panic!("{why:#?}"),
    }
    assert_eq!(listed.verdicts.len(), solved.verdicts.len());
    for ((_, one), (_, other)) in listed.verdicts.iter().zip(&solved.verdicts) {
        match (one, other) {
            (Verdict::Open(_), _) | (_, Verdict::Open(_)) => seen.note("open claim"),
            (
                Verdict::Fails(Refutation::Vertex { winner, .. }),
                Verdict::Fails(Refutation::Vertex { winner: same, .. }),
            ) => assert_eq!(winner, same),
            (Verdict::Fails(Refutation::Bound(one)), Verdict::Fails(Refutation::Bound(other)))
                if one.optimum().is_none() || other.optimum().is_none() => {}
            _ => {
                assert_eq!(one, other);
                seen.note("claim");
            }
        }
    }
}

/// Tells which program it was, if the engines differ on it.
fn compare_named(name: &str, text: &str, max_states: u64, seen: &mut Seen) {
    let compare = AssertUnwindSafe(|| stack::run(|| compare_all(text, max_states, seen)).unwrap());
    assert!(std::panic::catch_unwind(compare).is_ok(), "in {name}:\n{text}");
}

#[test]
fn random_programs_have_the_same_winners_counts_bounds_and_errors() {
    let mut seen = Seen::default();
    for seed in seeds(100) {
        let text = random_program(&mut Rng::with_seed(seed));
        compare_named(&format!("seed {seed}"), &text, 50_000, &mut seen);
    }
    println!("{seen:#?}");
    let solved = seen.count("won") + seen.count("lost");
    for what in ["won", "lost", "bound", "caveat", "claim", "verified"] {
        assert!(20 * seen.count(what) > solved, "{what}");
    }
    assert!(seen.count("not counted") > 0);
    assert!(seen.count("same error") > 5 * (1 + seen.count("other error")));
    assert!(
        10 * (seen.count("declined") + seen.count("too large for diagrams"))
            < seen.count("counted")
    );
}

#[test]
fn every_example_and_conformance_game_has_the_same_results() {
    let mut seen = Seen::default();
    let mut files = 0;
    for folder in ["examples", "tests/conformance"] {
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|it| it == "game") {
                let text = fs::read_to_string(&path).unwrap();
                compare_named(&path.display().to_string(), &text, 10_000_000, &mut seen);
                files += 1;
            }
        }
    }
    println!("{seen:#?}");
    assert!(seen.count("counted") + seen.count("not counted") >= files && files > 100);
    for what in ["declined", "too large for diagrams", "unsolved", "open bound", "open claim"] {
        assert_eq!(seen.count(what), 0, "{what}");
    }
}
