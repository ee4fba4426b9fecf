//! Warns of an acceptance formula that contradicts its `acc-name:`, or that no run satisfies.
//!
//! Both are questions about meaning, so that the order of operands and parentheses cannot raise a
//! false alarm. With a variable for "the set recurs" a formula is a Boolean function, and decision
//! diagrams compare those. Usual files need none: their formula is the name's own, and one that
//! names no mark twice can be satisfied. If the diagrams grow large, nothing is said.

use rustc_hash::FxHashSet;

use super::name::Name;
use super::tree::{Junction, Node, Set, Tree};
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Diagnostic, FileId, Span};
use crate::diagram::Bdd;
use crate::formats::hoa::errors::questionable;
use crate::formats::hoa::lexer::Lexer;
use crate::intern::Interner;
use crate::model::automaton::Propositions;
use crate::text::clipped;

/// For each formula. It suffices for thousands of priorities.
const MOST_STEPS: u64 = 1 << 20;
/// Work on decision diagrams recurses on the variables.
const MOST_MARKS: usize = 1 << 14;

pub fn doubts(tree: &Tree, name: Option<(Name, Span)>, budget: &Budget) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if let Some((name, name_span)) = name
        && let Some(meaning) = contradicted_meaning(tree, &name, budget)
    {
        let warning = questionable("`Acceptance:` contradicts `acc-name:`")
            .at(tree.span, "this decides")
            .see(name_span, meaning);
        warnings.push(warning);
    }
    if accepts_nothing(tree, budget) {
        let warning = questionable("the acceptance is never met, so the automaton accepts nothing");
        warnings.push(warning.at(tree.span, "no run satisfies this"));
    }
    warnings
}

/// What the name means, in words for a label, if the formula means something else.
fn contradicted_meaning(tree: &Tree, name: &Name, budget: &Budget) -> Option<String> {
    if name.set_count() > tree.nodes.len() as u64 {
        return Some(format!("this needs a formula with {} sets", name.set_count()));
    }
    let formula = name.formula();
    let named = Tree::read(&mut Lexer::new(&formula, FileId::INPUT).ok()?, u32::MAX).ok()?;
    if named.nodes == tree.nodes && named.root == tree.root {
        return None;
    }
    // The first formula orders the variables, and an order that suits one may not suit the other.
    let [one, other] =
        functions([&named, tree], budget).or_else(|| functions([tree, &named], budget))?;
    (one != other).then(|| format!("this stands for `{}`", clipped(&formula, 60)))
}

fn accepts_nothing(tree: &Tree, budget: &Budget) -> bool {
    if let Node::Constant(accepts) = tree.nodes[tree.root] {
        return !accepts;
    }
    let mut marks = FxHashSet::default();
    let repeats_mark = !tree.sets().all(|set| marks.insert(set.mark));
    repeats_mark && functions([tree], budget) == Some([Bdd::FALSE])
}

/// For each formula, the combinations of recurring sets that a run can have and that satisfy it.
fn functions<const N: usize>(trees: [&Tree; N], budget: &Budget) -> Option<[Bdd; N]> {
    let mut marks = Interner::<u32>::default();
    for set in trees.iter().flat_map(|tree| tree.sets()) {
        marks.intern(set.mark);
    }
    if marks.len() >= MOST_MARKS {
        return None;
    }
    let sets = Propositions::new(2 * marks.len(), budget);
    let mut recurs = |set: Set| {
        sets.cube([(2 * marks.intern(set.mark) as usize + usize::from(set.is_complement), true)])
    };
    let work = || {
        // An infinite run has a mark again and again, or lacks it again and again.
        let complements = trees.iter().flat_map(|tree| tree.sets()).filter(|set| set.is_complement);
        let possible = Bdd::all(
            complements.map(|set| recurs(set) | recurs(Set { is_complement: false, ..set })),
        );
        Ok::<_, Limit>(trees.map(|tree| function(tree, &mut recurs) & &possible))
    };
    sets.diagrams.within(N as u64 * MOST_STEPS, work).ok()?
}

fn function(tree: &Tree, mut recurs: impl FnMut(Set) -> Bdd) -> Bdd {
    let mut values = Vec::<Bdd>::new();
    for node in &tree.nodes {
        values.push(match *node {
            Node::Constant(truth) => truth.into(),
            Node::Atom(Junction::Any, set) => recurs(set),
            Node::Atom(Junction::All, set) => !recurs(set),
            Node::Join(junction, ref operands) => {
                let operands = operands.iter().map(|&operand| values[operand].clone());
                if junction == Junction::All { Bdd::all(operands) } else { Bdd::any(operands) }
            }
        });
    }
    values.swap_remove(tree.root)
}
