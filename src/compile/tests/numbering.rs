//! Vertices and edges against a plain breadth-first search, whatever form their index takes.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{model_of, seeds};
use crate::compile::coverage::{Path, assert_taken};

/// The nodes that 0 reaches, in the order in which they are found.
fn breadth_first(targets: &[Vec<usize>]) -> Vec<usize> {
    let mut found = vec![0];
    let mut visited = 0;
    while let Some(&node) = found.get(visited) {
        for &target in &targets[node] {
            if !found.contains(&target) {
                found.push(target);
            }
        }
        visited += 1;
    }
    found
}

#[test]
fn vertices_are_numbered_breadth_first_and_keep_their_edges() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(1..60);
        let degree = rng.usize(1..9);
        let random_targets = |_| Vec::from_iter((0..degree).map(|_| rng.usize(..count)));
        let targets = Vec::from_iter((0..count).map(random_targets));
        // The second argument makes the packed vertex dense, sparse, wide, or two words long. Where
        // only a few have one, the index changes its form on the way.
        let greatest = rng.choice([0, 1, 1 << 20, 1 << 40, i64::MAX]).unwrap();
        let rarity = rng.choice([1, 20]).unwrap();
        let padding = |_| if rng.u8(..rarity) == 0 { rng.i64(0..=greatest) } else { 0 };
        let paddings = Vec::from_iter((0..count).map(padding));
        let text = format!(
            "const TARGETS = {targets:?}; const PADDINGS = {paddings:?};
            arena {{ start v(0, PADDINGS[0]); player0 v(n: 0..63, padding: 0..{greatest})
                -> v(m, PADDINGS[m]) for i in 0..{degree} - 1 let m = TARGETS[n][i]; }}"
        );
        let model = model_of(&text);
        let nodes = breadth_first(&targets);
        assert_eq!(model.arena.vertex_count(), nodes.len(), "{text}");
        for (vertex, &node) in model.arena.vertices().zip(&nodes) {
            assert_eq!(model.vertices.plain(vertex), format!("v({node}, {})", paddings[node]));
            let successors = model.arena.successors(vertex).iter().map(|to| nodes[to.index()]);
            let mut successors = Vec::from_iter(successors);
            successors.sort_unstable();
            assert!(successors.iter().eq(BTreeSet::from_iter(&targets[node])), "{text}");
        }
    }
    assert_taken(&[
        Path::FullBatch,
        Path::DirectVertices,
        Path::NarrowVertices,
        Path::HashedVertices,
    ]);
}
