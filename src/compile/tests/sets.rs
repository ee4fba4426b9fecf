//! Sets against `BTreeSet`, around the members where their form changes.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{model_of, seeds, small_budget};
use crate::compile::analyze;
use crate::ir::Vertex;

type Set = BTreeSet<i64>;

fn random_set(rng: &mut Rng, centers: &[i64], depth: u32) -> (String, Set) {
    let mut member = || centers[rng.usize(..centers.len())].saturating_add(rng.i64(-2..=2));
    let a = member();
    let b = member();
    let c = member();
    match rng.u8(..if depth == 0 { 2 } else { 6 }) {
        0 => (format!("{{{a}, {b}, {c}}}"), Set::from([a, b, c])),
        1 => {
            let end = a.saturating_add(rng.i64(-1..=2));
            (format!("({a}..{end})"), (a..=end).collect())
        }
        choice => {
            let (left_text, left) = random_set(rng, centers, depth - 1);
            let (right_text, right) = random_set(rng, centers, depth - 1);
            match choice {
                2 | 3 => (format!("({left_text} + {right_text})"), &left | &right),
                4 => (format!("({left_text} - {right_text})"), &left - &right),
                _ => (format!("({left_text} & {right_text})"), &left & &right),
            }
        }
    }
}

fn written(set: &Set) -> String {
    format!("{set:?}")
}

#[test]
fn operations_agree_with_a_plain_set() {
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let centers = [0, 62, rng.choice([1, 63, i64::MIN, i64::MAX]).unwrap()];
        let (a_text, a) = random_set(rng, &centers, 2);
        let (b_text, b) = random_set(rng, &centers, 2);
        let text = format!(
            "const A = {a_text}; const B = {b_text}; const SIZE = size(A);
            const SAME = A == {} and B == {{x for x in B}};
            const WITHIN = A <= B; const COMMON = sum(1 for x in A if x in B);",
            written(&a),
        );
        let definitions = analyze(&text, &small_budget()).definitions;
        let values: Vec<String> = definitions.into_iter().filter_map(|it| it.value).collect();
        let expected = [
            a.len().to_string(),
            "true".to_string(),
            a.is_subset(&b).to_string(),
            (&a & &b).len().to_string(),
        ];
        assert_eq!(values[2..], expected, "{text}");
    }
}

#[test]
fn a_set_survives_packing() {
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let centers = rng.choice([[4, 58], [0, 62], [66, 130], [-200, 500]]).unwrap();
        let (text, set) = random_set(rng, &centers, 2);
        let low = centers[0] - 2;
        let high = centers[1] + 4;
        let padding = 1u64 << rng.u32(..63);
        let model = model_of(&format!(
            "arena {{ start v({padding}, {text}, true);
            player0 v(n: 0..{padding}, s: set of {low}..{high}, b: bool) -> v(n, s, b); }}"
        ));
        assert_eq!(model.arena.vertex_count(), 1);
        assert_eq!(
            model.vertices.plain(Vertex(0)),
            format!("v({padding}, {}, true)", written(&set))
        );
    }
}

/// Members are told by their ranks among all values, which the type's name lists in order.
#[test]
fn sets_of_records_agree_with_sets_of_their_ranks() {
    const TYPES: &str = "record R { s: set of 61..64, a: array[bool] of -1..0 }
        fn rank(r: R) = 4 * sum([1, 2, 4, 8][x - 61] for x in r.s) + 2 * r.a[false] + r.a[true] + 3;
        fn of_ranks(s: set of int) = {r for n in {-m for m in s} for r in R if rank(r) == -n};";
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| Set::from_iter((0..rng.u8(..40)).map(|_| rng.i64(0..64))));
        let b = if seed % 4 == 0 { &a | &b } else { b };
        let model = model_of(&format!(
   "{TYPES} const A = of_ranks({a:?}); const B = of_ranks({b:?});
            arena {{
              start v(0, A + B), v(1, A - B), v(2, A & B), v(3, {{r for r in R if r in A and A <= B}});
              player0 v(k: 0..3, s: set of R) -> member(k, rank(r)) for r in s, v(k, s);
              player0 member(k: 0..3, n: 0..63) -> member(k, n);
            }}"));
        let within = if a.is_subset(&b) { a.clone() } else { Set::new() };
        for (k, expected) in [&a | &b, &a - &b, &a & &b, within].into_iter().enumerate() {
            let successors = model.arena.successors(Vertex(k as u32));
            assert_eq!(successors[0], Vertex(k as u32));
            let found = Vec::from_iter(successors[1..].iter().map(|&it| model.vertices.plain(it)));
            assert_eq!(found, Vec::from_iter(expected.iter().map(|n| format!("member({k}, {n})"))));
        }
    }
}
