//! Warns of an acceptance formula that contradicts its `acc-name:`, or that no run satisfies.
//!
//! Both are questions about meaning, so that the order of operands and parentheses cannot raise a
//! false alarm. With a variable for "the set recurs" a formula is a Boolean function, and decision
//! diagrams compare those. Usual files need none: their formula is the name's own, and one that
//! names no mark twice can be satisfied. If the diagrams grow large, nothing is said.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
use rustc_hash::FxHashSet;

use super::name::Name;
use super::tree::{Junction, Node, Set, Tree};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, FileId, Span};
use crate::formats::hoa::errors::questionable;
use crate::formats::hoa::lexer::Lexer;
use crate::intern::Interner;
use crate::model::automaton::Limited;
use crate::text::clipped;

/// For all diagrams of one formula. It suffices for a thousand priorities.
const MOST_NODES: usize = 1 << 20;

pub fn doubts(tree: &Tree, name: Option<(Name, Span)>, budget: &Budget) -> Vec<Diagnostic> {
    let budget = budget.at_most(MOST_NODES as u64);
    let mut warnings = Vec::new();
    if let Some((name, name_span)) = name
        && let Some(meaning) = contradicted_meaning(tree, &name, Limited(&budget))
    {
        let warning = questionable("`Acceptance:` contradicts `acc-name:`")
            .at(tree.span, "this decides")
            .see(name_span, meaning);
        warnings.push(warning);
    }
    if accepts_nothing(tree, Limited(&budget)) {
        let warning = questionable("the acceptance is never met, so the automaton accepts nothing");
        warnings.push(warning.at(tree.span, "no run satisfies this"));
    }
    warnings
}

/// What the name means, in words for a label, if the formula means something else.
fn contradicted_meaning(tree: &Tree, name: &Name, limited: Limited<'_>) -> Option<String> {
    if name.set_count() > tree.nodes.len() as u64 {
        return Some(format!("this needs a formula with {} sets", name.set_count()));
    }
    let formula = name.formula();
    let named = Tree::read(&mut Lexer::new(&formula, FileId::INPUT).ok()?, u32::MAX).ok()?;
    if named.nodes == tree.nodes && named.root == tree.root {
        return None;
    }
    // The first formula orders the variables, and an order that suits one may not suit the other.
    let is_same = are_equivalent([&named, tree], limited)
        .or_else(|| are_equivalent([tree, &named], limited))?;
    (!is_same).then(|| format!("this stands for `{}`", clipped(&formula, 60)))
}

fn are_equivalent(trees: [&Tree; 2], limited: Limited<'_>) -> Option<bool> {
    let [one, other] = functions(trees, limited)?.try_into().ok()?;
    let implies = |one, other| Some(limited.and_not(one, other).ok()?.is_false());
    Some(implies(&one, &other)? && implies(&other, &one)?)
}

fn accepts_nothing(tree: &Tree, limited: Limited<'_>) -> bool {
    if let Node::Constant(accepts) = tree.nodes[tree.root] {
        return !accepts;
    }
    let mut marks = FxHashSet::default();
    let repeats_mark = !tree.sets().all(|set| marks.insert(set.mark));
    repeats_mark && functions([tree], limited).is_some_and(|functions| functions[0].is_false())
}

/// For each formula, the combinations of recurring sets that a run can have and that satisfy it.
fn functions<const N: usize>(trees: [&Tree; N], limited: Limited<'_>) -> Option<Vec<Bdd>> {
    let mut marks = Interner::<u32>::default();
    for set in trees.iter().flat_map(|tree| tree.sets()) {
        marks.intern(set.mark);
    }
    let variables = BddVariableSet::new_anonymous(
        2 * u16::try_from(marks.len()).ok().filter(|&count| count < 1 << 14)?,
    );
    let mut recurs = |set: Set| {
        let index = 2 * marks.intern(set.mark) as usize + usize::from(set.is_complement);
        variables.mk_var(BddVariable::from_index(index))
    };
    // An infinite run has a mark again and again, or lacks it again and again.
    let mut possible = variables.mk_true();
    let mut node_count = 0;
    let mut counted = |diagram: Bdd| {
        node_count += diagram.size();
        (node_count <= N * MOST_NODES).then_some(diagram)
    };
    for set in trees.iter().flat_map(|tree| tree.sets()).filter(|set| set.is_complement) {
        let either = limited.or(&recurs(set), &recurs(Set { is_complement: false, ..set })).ok()?;
        possible = counted(limited.and(&possible, &either).ok()?)?;
    }
    let function = |tree: &Tree| {
        let mut values = Vec::<Bdd>::new();
        for node in &tree.nodes {
            values.push(match *node {
                Node::Constant(true) => variables.mk_true(),
                Node::Constant(false) => variables.mk_false(),
                Node::Atom(Junction::Any, set) => recurs(set),
                Node::Atom(Junction::All, set) => recurs(set).into_not(),
                Node::Join(junction, ref operands) => {
                    let join = if junction == Junction::All { Limited::and } else { Limited::or };
                    operands[1..]
                        .iter()
                        .try_fold(values[operands[0]].clone(), |so_far, &operand| {
                            counted(join(limited, &so_far, &values[operand]).ok()?)
                        })?
                }
            });
        }
        limited.and(&values[tree.root], &possible).ok()
    };
    trees.into_iter().map(function).collect()
}
