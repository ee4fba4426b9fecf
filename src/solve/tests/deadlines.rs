//! Objectives with deadlines, against the reference, the verifier and scaled costs.

use super::{assert_accepted, reference_region, region, verified};
use crate::budget::Budget;
use crate::ir::{Caveat, Costs, Demand, Objective, Pair, Player, Problem, VertexSet, Wait};
use crate::solve::{Inquiry, Options, Solver, Strategies, solve};
use crate::testing::{RandomGame, seeds};

fn for_problems(count: u64, mut check: impl FnMut(&RandomGame, &Objective, &str)) {
    for seed in seeds(count) {
        let game = RandomGame::for_deadlines(seed, 10);
        for (index, objective) in game.deadline_objectives().iter().enumerate() {
            check(&game, objective, &format!("seed {seed}, objective {index}"));
        }
    }
}

/// By the reference, whether she still wins all of `starts` if `kinds` also have this deadline.
fn can_keep(problem: Problem<'_>, starts: &VertexSet, kinds: &[usize], deadline: Wait) -> bool {
    let objective = &problem.objective.with_deadlines(|kind, own| match kinds.contains(&kind) {
        true => Some(own.map_or(deadline, |own| own.min(deadline))),
        false => own,
    });
    starts.is_subset(&reference_region(Problem { objective, ..problem }))
}

#[test]
fn auto_agrees_with_the_reference_and_the_verifier_on_games_where_deadlines_matter() {
    // How often deadlines cost her a vertex: at all, only together, and by starving another pair.
    let mut effects = [0; 3];
    for_problems(120, |game, objective, context| {
        let problem = game.problem(objective);
        let region0 = verified(problem, false).region0;
        assert_eq!(region0, reference_region(problem), "{context}");
        assert_eq!(region0, region(problem), "{context}");
        let region_of = |other: Objective| region(game.problem(&other));
        let mut relaxed = region_of(objective.with_deadlines(|_, _| None));
        effects[0] += u32::from(relaxed != region0);
        let mut without_others =
            region_of(objective.with_pairs(|it| objective.deadline(it).is_some()));
        without_others.keep_only(&relaxed);
        effects[2] += u32::from(without_others != region0);
        for kind in 0..objective.kind_count() {
            relaxed.keep_only(&region_of(
                objective.with_deadlines(|it, own| own.filter(|_| it == kind)),
            ));
        }
        effects[1] += u32::from(relaxed != region0);
    });
    assert!(effects.iter().all(|&count| count >= 30), "{effects:?}");
}

#[test]
fn the_starts_alone_have_the_same_winners_and_bound() {
    let mut partial = 0;
    for_problems(60, |game, objective, context| {
        let problem = game.problem(objective);
        let whole = verified(problem, true);
        let options = Options {
            strategies: Strategies::Both,
            optimal: true,
            only_starts: true,
            ..Options::default()
        };
        let solution = solve(problem, options, &Budget::default()).unwrap();
        assert_accepted(problem, &solution);
        assert!(
            game.starts.iter().all(|it| solution.winner_at(it) == whole.winner_at(it)),
            "{context}"
        );
        assert_eq!(solution.bound, whole.bound, "{context}");
        partial += u32::from(solution.undecided.is_some());
    });
    assert!(partial >= 100, "{partial}");
}

#[test]
fn each_bound_is_the_least_deadline_that_the_reference_can_keep() {
    let mut positive = [0; 2];
    for_problems(50, |game, objective, context| {
        let problem = game.problem(objective);
        let budget = &Budget::default();
        let mut solver = Solver::new(problem, Options::default(), budget).unwrap();
        let mut won = game.starts.clone();
        won.keep_only(&solver.solution().region0);
        if won.is_empty() {
            return;
        }
        let is_least = |kinds: &[usize], bound: Wait| {
            can_keep(problem, &won, kinds, bound)
                && (bound == 0 || !can_keep(problem, &won, kinds, bound - 1))
        };
        for kinds in [vec![0], vec![game.pairs.len() - 1], Vec::from_iter(0..game.pairs.len())] {
            solver.narrow_for(&kinds, Inquiry::KeepsTo(2));
            let allows = solver.solution().bound_of(&kinds).allows(2);
            solver.narrow_for(&kinds, Inquiry::Optimum);
            let bound = solver.solution().bound_of(&kinds).optimum().expect(context);
            assert!(is_least(&kinds, bound) && allows == Some(bound <= 2), "{context}: {kinds:?}");
            positive[0] += u32::from(bound > 0);
        }
        let optimum = verified(problem, true).optimum();
        assert_eq!(optimum.is_some(), objective.is_about_a_bound(), "{context}");
        if let Some(bound) = optimum {
            assert!(is_least(&objective.kinds_without_deadline(), bound), "{context}");
            positive[1] += u32::from(bound > 0);
        }
    });
    assert!(positive.iter().all(|&count| count >= 50), "{positive:?}");
}

/// A wait of `n` units passes the deadline `d` exactly if `n` times `COMMON / d` passes `COMMON`.
#[test]
fn deadlines_are_one_bound_on_scaled_costs() {
    const COMMON: u64 = 60;
    let mut outcomes = [0; 2];
    for_problems(80, |game, objective, context| {
        let Some(deadlines) = objective.deadlines().into_iter().collect::<Option<Vec<_>>>() else {
            return;
        };
        let scaled = |(kind, pair): (usize, &Pair)| {
            let factor = COMMON.checked_div(deadlines[kind] as u64).unwrap_or(COMMON + 1);
            let edges = game.arena.vertices().flat_map(|vertex| game.arena.edges(vertex));
            let table = Vec::from_iter(edges.map(|(it, _)| objective.costs(kind).of(it) * factor));
            Pair { costs: Costs::from_table(&table), ..pair.clone() }
        };
        let demand = match objective.demand() {
            Demand::Bounded => Demand::BoundedCost,
            Demand::Finitary => Demand::Cost,
            demand => demand,
        };
        let goal =
            Objective::streett(demand, game.pairs.iter().enumerate().map(scaled).collect()).goal;
        let scaled = &Objective { goal, ..objective.clone() };
        let budget = &Budget::default();
        let mut solver = Solver::new(game.problem(scaled), Options::default(), budget).unwrap();
        let expected = game.starts.is_subset(&solver.solution().region0)
            && solver.decide(COMMON.into()) == Some(true);
        assert_eq!(game.starts.is_subset(&region(game.problem(objective))), expected, "{context}");
        outcomes[usize::from(expected)] += 1;
    });
    assert!(outcomes.iter().all(|&count| count >= 100), "{outcomes:?}");
}

#[test]
fn a_win_that_needs_a_missed_deadline_has_a_caveat() {
    let mut late = 0;
    for_problems(80, |game, objective, context| {
        let options = Options { caveats: true, ..Options::default() };
        let solution = solve(game.problem(objective), options, &Budget::default()).unwrap();
        let is_lost = |twin: Option<Objective>| {
            let region0 = reference_region(game.problem(&twin.unwrap()));
            game.starts
                .iter()
                .any(|it| solution.winner_at(it) == Player::Zero && !region0.contains(it))
        };
        let has = |is_it: fn(&Caveat) -> bool| solution.caveats.iter().any(is_it);
        let is_late = has(|it| matches!(it, Caveat::Late { .. }));
        let is_forgiven = has(|it| matches!(it, Caveat::Forgiven { .. }));
        assert!(!is_late || objective.demand().is_eventually_bounded(), "{context}");
        assert_eq!(
            is_late || is_forgiven,
            is_lost(objective.with_demand(Demand::StrictCost)),
            "{context}"
        );
        late += u32::from(is_late);
    });
    assert!(late >= 30, "{late}");
}
