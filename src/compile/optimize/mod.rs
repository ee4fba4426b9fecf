//! Rewrites the checked terms of a program, so that work which many vertices share is done once.
//!
//! A term has no effects, and often reads only a small part of a vertex. In
//!
//! ```text
//! player0 v(at: Cell, fuel: 0..99) -> v(c, fuel - price(at) * (N + 1))
//!     for c in Cell if apart(c, at) <= 1;
//! ```
//!
//! there are four things to save:
//!
//! | Rewrite | Here | Planned in | Carried out in |
//! |---|---|---|---|
//! | Constant folding | `N + 1` becomes a number | `terms` | |
//! | A memo | `price(at)` is evaluated once for each `at` | `tables` | `eval/memos` |
//! | An index of a loop | The cells near `at` are listed once for each `at` | `indexes` | `eval/indexes` |
//! | Invariant arguments | The second argument is evaluated for the first `c` only | This file | `unfold/moves` |
//!
//! This file visits each term of the program, after telling the [`Optimizer`] which locals are in
//! scope there. It is not told when a scope ends: a later local just takes over the slot
//! (`eval/mod.rs` defines slots, and the words of values). Functions are not visited here, since
//! the checker has each body rewritten as soon as it is checked. The time is about linear in the
//! size of the program, and tables are only planned: evaluation fills them.
//!
//! # What stays the same
//!
//! Every value, the order of every loop, and which error comes first. A term is folded only if that
//! gives no error. A memo and an invariant argument are evaluated when the plain term first would
//! be, and an error is never kept. An index leaves out only values that the loop would reject
//! without an error. `tests/optimization.rs` compares all this with the terms as written.
//!
//! The limit on steps is the same, but it counts the work that is done. That is mostly far less, so
//! a file may compile that would otherwise reach the limit. `eval/indexes` says when it can be
//! more. So a limit, unlike an error, may strike elsewhere than in the plain terms.

mod facts;
mod indexes;
mod keys;
mod tables;
mod terms;

pub use tables::Tables;
pub use terms::Optimizer;

use super::eval::Evaluator;
use super::program::{
    Alternative, Argument, Body, ClaimCode, EdgePattern, FamilyId, GoalCode, Move, Pattern,
    Program, Recalled, Rule, Selection, Template, Variation,
};
use crate::budget::Budget;

/// Rewrites all terms outside functions. `tables` has the memos and indexes that were planned for
/// the bodies of functions, which share their room with the new ones.
pub fn program(program: &mut Program, mut tables: Tables, budget: &Budget) {
    let heap = std::mem::take(&mut program.heap);
    let mut evaluator = Evaluator::new(heap, program.frame_size, budget);
    let mut optimizer = Optimizer::new(&mut evaluator, &mut tables);
    arena(&mut optimizer, program);
    rules(&mut optimizer, program);
    selections(&mut optimizer, program);
    // Folding has added constants.
    program.heap = evaluator.heap;
}

fn arena(optimizer: &mut Optimizer, program: &mut Program) {
    let widths = |template: &Template| {
        Vec::from_iter(template.parameters.iter().map(|parameter| parameter.of_type.size().bits))
    };
    let widths = Vec::from_iter(program.arena.templates.iter().map(widths));
    let families = &program.arena.families;
    let widths_of = |target: FamilyId| match families[target.index()].body {
        Body::Template(template) => &widths[template as usize][..],
        // A single vertex, without parameters.
        Body::Plain { .. } => &[],
    };
    for start in program.arena.start.iter_mut().flat_map(|(_, moves)| moves) {
        single_move(optimizer, start, widths_of(start.target));
    }
    for template in &mut program.arena.templates {
        optimizer.bind_all(&template.parameters);
        optimizer.terms(template.color.as_mut().map(|(color, _)| color));
        for onward in &mut template.moves {
            single_move(optimizer, onward, widths_of(onward.target));
        }
    }
}

/// Also finds the *invariant* arguments, which read nothing that the move's clauses bind. They are
/// the same in all targets of the move from one vertex, so their bits can be copied from the first.
///
/// `widths` are the bits that each argument takes in a packed target, which has to be one word. For
/// the widths 4 and 7, with the first argument varying, the invariant bits are `0b111_1111_0000`.
fn single_move(optimizer: &mut Optimizer, code: &mut Move, widths: &[u64]) {
    let first_slot = optimizer.clauses(&mut code.clauses).first_slot;
    let mut invariant_bits = 0;
    let mut varying = Vec::new();
    let mut first_bit = 0;
    for (position, ((argument, _), &width)) in code.arguments.iter_mut().zip(widths).enumerate() {
        let reads = optimizer.term(argument).reads;
        // Without a list, the argument may read anything.
        if reads.list().is_none_or(|list| list.iter().any(|read| read.slot >= first_slot)) {
            varying.push((position, first_bit as usize));
        } else {
            (first_bit..(first_bit + width).min(64)).for_each(|bit| invariant_bits |= 1 << bit);
        }
        first_bit += width;
    }
    let binds_a_local = first_slot < usize::MAX;
    let is_worthwhile = first_bit <= 64 && binds_a_local && varying.len() < widths.len();
    code.variation = is_worthwhile.then_some(Variation { invariant_bits, varying });
}

fn rules(optimizer: &mut Optimizer, program: &mut Program) {
    for cost in &mut program.costs {
        optimizer.bind_all(&cost.signature.parameters);
        for rule in &mut cost.rules {
            // The other rules have no terms.
            let Rule::General(rule) = rule else { continue };
            edge(optimizer, &mut rule.edge);
            optimizer.term(&mut rule.cost);
        }
    }
    let policies = program.policies.iter_mut().map(|policy| &mut policy.monitor);
    for rule in program.monitors.iter_mut().chain(policies).flat_map(|monitor| &mut monitor.rules) {
        edge(optimizer, &mut rule.edge);
        optimizer.terms(rule.assignments.iter_mut().map(|assignment| &mut assignment.value));
    }
}

fn selections(optimizer: &mut Optimizer, program: &mut Program) {
    program.stops.iter_mut().for_each(|vertices| selection(optimizer, vertices));
    for pair in &mut program.pairs {
        optimizer.bind_all(&pair.signature.parameters);
        pair.request
            .iter_mut()
            .chain([&mut pair.response])
            .for_each(|vertices| selection(optimizer, vertices));
    }
    for objective in &mut program.objectives {
        objective.avoided.iter_mut().for_each(|vertices| selection(optimizer, vertices));
        if let GoalCode::Reach { targets, .. } = &mut objective.goal {
            selection(optimizer, targets);
        }
    }
    for expectation in &mut program.expectations {
        if let ClaimCode::Wins { from: Some(from), .. } = &mut expectation.claim {
            selection(optimizer, from);
        }
    }
}

fn selection(optimizer: &mut Optimizer, selection: &mut Selection) {
    for alternative in selection.included.iter_mut().chain(&mut selection.excluded) {
        let Alternative::General(general) = alternative else { continue };
        recall(optimizer, &general.recalled);
        pattern(optimizer, &mut general.pattern);
        optimizer.terms(&mut general.guard);
    }
}

fn edge(optimizer: &mut Optimizer, edge: &mut EdgePattern) {
    recall(optimizer, &edge.recalled);
    pattern(optimizer, &mut edge.from);
    pattern(optimizer, &mut edge.to);
    optimizer.terms(&mut edge.guard);
}

fn recall(optimizer: &mut Optimizer, recalled: &[Recalled]) {
    recalled.iter().for_each(|memory| optimizer.bind_all(std::slice::from_ref(&memory.variable)));
}

fn pattern(optimizer: &mut Optimizer, pattern: &mut Pattern) {
    for argument in &mut pattern.arguments {
        match argument {
            Argument::Any => {}
            Argument::Bind(variable) => optimizer.bind_all(std::slice::from_ref(variable)),
            Argument::Equal { code, .. } => drop(optimizer.term(code)),
        }
    }
}
