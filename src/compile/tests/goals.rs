//! What the parts of an objective become in the model.

use super::{model_of, names_in};
use crate::ir::{Costs, Goal};
use crate::model::Claim;

const RING: &str = "arena { start v(0); player0 v(n: 0..3) -> v((n + 1) % 4); }
    recurring at(i: 0..2): v(i);";

#[test]
fn a_streett_goal_covers_the_pairs_that_it_does_not_assume() {
    let model = model_of(&format!(
        "{RING} pair p {{ request v(0); response v(1); cost steps; }}
        objective rest: streett assuming at(1);
        objective listed: strict streett of at(1), p, assuming at(2), at,;
        objective costly: strict cost streett assuming at(0), at(1), at(2);"
    ));
    let parts = Vec::from_iter(model.objectives.iter().map(|it| [&it.pairs[..], &it.assumed]));
    assert_eq!(parts, [[&[0, 2, 3][..], &[1]], [&[1, 3], &[2, 0, 1]], [&[3], &[0, 1, 2]]]);
    let recurring = Vec::from_iter(model.pairs.iter().map(|it| it.is_recurring()));
    assert_eq!(recurring, [true, true, true, false]);
    assert_eq!(names_in(&model, &model.pairs[2].response), ["v(2)"]);
}

#[test]
fn the_sets_of_an_objective_lead_back_to_their_text() {
    let text = format!(
        "{RING} objective o: reach v(n) if n > 0 except v(2), using steps assuming at(0), avoid v(0), v(1);"
    );
    let model = model_of(&text);
    let objective = &model.objectives[0].objective;
    let Goal::Reach { targets, costs } = &objective.goal else { panic!() };
    assert_eq!(names_in(&model, targets), ["v(1)", "v(3)"]);
    assert_eq!(*costs, Some(Costs::STEPS));
    assert_eq!(names_in(&model, objective.avoided.as_ref().unwrap()), ["v(0)", "v(1)"]);
    let map = model.source_map().unwrap();
    let source = &map.clauses[0];
    assert_eq!(
        [source.targets, source.assumed, source.avoided, Some(map.pairs[0].header)]
            .map(|it| &text[it.unwrap().range()]),
        ["v(n) if n > 0 except v(2),", "at(0)", "v(0), v(1)", "recurring at(i: 0..2)"]
    );
}

#[test]
fn steps_is_built_in_unless_the_file_declares_it() {
    let objective = "objective o: reach v(3) using steps;";
    for (cost, is_built_in) in [("cost other {}", true), ("cost steps { _ -> _: 2; }", false)] {
        let model = model_of(&format!("{RING} {cost} {objective}"));
        let used = &model.costs[model.objectives[0].costs[0]];
        assert_eq!((used.is_steps(), used.costs == Costs::STEPS), (is_built_in, is_built_in));
    }
    assert!(model_of(RING).costs.is_empty());
}

#[test]
fn a_pair_is_covered_once_with_its_tightest_deadline() {
    let text = format!(
        "{RING} recurring other: v(3);
        objective o: bounded streett
          of at(2) within 9, other, at(i) within 12 - d for i in 1..2 let d = 2 * i, at, at(2) within 8
          assuming at(i) for i in 0..2 if i != 1;"
    );
    let model = model_of(&text);
    let named = &model.objectives[0];
    assert_eq!([&named.pairs[..], &named.assumed], [&[2, 3, 1, 0][..], &[0, 2]]);
    let deadlines = Vec::from_iter((0..4).map(|kind| named.objective.deadline(kind)));
    assert_eq!(deadlines, [Some(8), None, Some(10), None]);
    let spans = &model.source_map().unwrap().clauses[0].deadlines;
    let entries = Vec::from_iter(spans.iter().map(|span| Some(&text[(*span)?.range()])));
    assert_eq!(entries, [Some("at(i) within 12 - d"), None, Some("at(i) within 12 - d"), None]);
}

#[test]
fn a_claim_stands_for_one_for_each_value_of_its_clauses() {
    let model = model_of(&format!(
        "{RING} recurring other: v(3);
        objective o: bounded streett of at(2), other, at(0) within 5;
        expect o: bound of at(i) <= 10 + i for i in 0..2 if i != 1;
        expect o: bound of at == 3;
        expect o: bound > n for n in 1..2;
        expect o: bound > n for n in 1..0;"
    ));
    let claims = model.expectations.iter().map(|expectation| match &expectation.claim {
        Claim::Bound { value, of: Some(of), .. } => format!("{} {:?} {value}", of.name, of.kinds),
        Claim::Bound { value, of: None, .. } => value.to_string(),
        Claim::Wins { .. } => unreachable!(),
    });
    assert_eq!(Vec::from_iter(claims), ["at(0) [2] 10", "at(2) [0] 12", "at [0, 2] 3", "1", "2"]);
    assert_eq!(model.expectations[0].span, model.expectations[1].span);
}
