//! Recognizes an acceptance formula by its shape, whatever the order of its operands and sets.

mod doubts;
mod name;
mod tree;

pub use doubts::doubts;
pub use name::Name;
use rustc_hash::FxHashMap;
pub use tree::Tree;
use tree::{Junction, Node, Set};

use super::errors::{Checked, DETERMINIZE};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Color;
use crate::model::MAX_PAIRS;

pub enum Acceptance {
    Parity(Parity),
    Streett { goals: Vec<Pair>, assumptions: Vec<Pair> },
}

/// Both sides are unions. Without a request, every transition is one.
#[derive(Default)]
pub struct Pair {
    pub request: Option<Vec<Set>>,
    response: Vec<Set>,
}

/// The largest color that recurs decides, and an even one accepts.
pub struct Parity {
    /// Of a transition that is in none of the sets.
    lowest: Color,
    by_mark: FxHashMap<u32, Color>,
    /// With the color of a transition that lacks the mark, descending.
    by_absence: Vec<(Color, u32)>,
}

impl Parity {
    /// `marks` ascend.
    pub fn color(&self, marks: &[u32]) -> Color {
        let absent = self.by_absence.iter().find(|(_, mark)| marks.binary_search(mark).is_err());
        let present = marks.iter().filter_map(|mark| self.by_mark.get(mark));
        present.chain(absent.map(|(color, _)| color)).copied().max().unwrap_or(self.lowest)
    }
}

impl Pair {
    /// Whether a transition with these ascending marks is a request, and whether it is a response.
    pub fn role(&self, marks: &[u32]) -> [bool; 2] {
        let has = |sets: &Vec<Set>| {
            sets.iter().any(|set| marks.binary_search(&set.mark).is_ok() != set.is_complement)
        };
        [self.request.as_ref().is_none_or(has), has(&self.response)]
    }
}

pub fn recognize(tree: &Tree) -> Checked<Acceptance> {
    let &Tree { root, span, .. } = tree;
    if let Some(parity) = tree.parity(root) {
        return Ok(Acceptance::Parity(parity));
    }
    let streett = tree.pairs(root, Junction::All).map(|goals| (goals, Vec::new()));
    let Some((goals, assumptions)) = streett.or_else(|| tree.implication(root)) else {
        return Err(Diagnostic::new(
            Code::UnsupportedAcceptance,
            "this acceptance cannot be solved",
        )
        .at(span, "neither parity nor Streett, nor one Streett condition implying another")
        .help(DETERMINIZE));
    };
    if (goals.len() + assumptions.len()) as u64 > MAX_PAIRS {
        let message = format!("the acceptance has more than {MAX_PAIRS} pairs");
        return Err(Diagnostic::new(Code::TooManyPairs, message).at(span, "here"));
    }
    Ok(Acceptance::Streett { goals, assumptions })
}

impl Tree {
    /// What `junction` joins at `node`, through any parentheses.
    fn operands(&self, node: usize, junction: Junction) -> Vec<usize> {
        let mut operands = Vec::new();
        let mut stack = vec![node];
        while let Some(node) = stack.pop() {
            match &self.nodes[node] {
                Node::Join(kind, inner) if *kind == junction => stack.extend(inner.iter().rev()),
                _ => operands.push(node),
            }
        }
        operands
    }

    /// The operands at `node`: the sets of the atoms that unite under `junction`, and the others.
    fn split(&self, node: usize, junction: Junction) -> (Vec<Set>, Vec<usize>) {
        let mut sets = Vec::new();
        let mut others = Vec::new();
        for operand in self.operands(node, junction) {
            match self.nodes[operand] {
                Node::Atom(kind, set) if kind == junction => sets.push(set),
                _ => others.push(operand),
            }
        }
        (sets, others)
    }

    /// A chain `Inf | (Fin & (Inf | ...))`, in which an outer set outranks all within.
    fn parity(&self, root: usize) -> Option<Parity> {
        let mut levels = Vec::new();
        let mut rest = root;
        let accepts_otherwise = loop {
            let junction = match self.nodes[rest] {
                Node::Constant(value) => break value,
                Node::Atom(junction, _) | Node::Join(junction, _) => junction,
            };
            let (sets, others) = self.split(rest, junction);
            levels.push(sets);
            match others[..] {
                [] => break junction == Junction::All,
                [only] => rest = only,
                _ => return None,
            }
        };
        let lowest = Color::from(!accepts_otherwise);
        let mut parity = Parity { lowest, by_mark: FxHashMap::default(), by_absence: Vec::new() };
        for (color, sets) in (lowest + 1..).zip(levels.iter().rev()) {
            for set in sets {
                match set.is_complement {
                    true => parity.by_absence.push((color, set.mark)),
                    false => drop(parity.by_mark.insert(set.mark, color)),
                }
            }
        }
        parity.by_absence.reverse();
        Some(parity)
    }

    /// Under `All`, the pairs of a Streett condition. Under `Any`, those of a negated one.
    fn pairs(&self, node: usize, junction: Junction) -> Option<Vec<Pair>> {
        self.operands(node, junction)
            .into_iter()
            .map(|operand| self.pair(operand, junction))
            .collect()
    }

    /// `Fin(request) | Inf(response)` under `All`, and `Inf(request) & Fin(response)` under `Any`.
    fn pair(&self, node: usize, junction: Junction) -> Option<Pair> {
        let (response, others) = self.split(node, junction.dual());
        let request = match others[..] {
            [] => None,
            [only] => {
                Some(Some(self.split(only, junction)).filter(|(_, others)| others.is_empty())?.0)
            }
            _ => return None,
        };
        Some(Pair { request, response })
    }

    /// A disjunction of negated assumptions and a goal, if its form tells which is the goal.
    fn implication(&self, root: usize) -> Option<(Vec<Pair>, Vec<Pair>)> {
        let (recurring, others) = self.split(root, Junction::Any);
        let mut assumptions = Vec::new();
        let mut goals = None;
        for node in others {
            match self.pair(node, Junction::Any) {
                Some(pair) => assumptions.push(pair),
                None if goals.is_none() => goals = Some(self.pairs(node, Junction::All)?),
                None => return None,
            }
        }
        if let Some(goals) = goals {
            let never = Pair { request: Some(recurring), response: Vec::new() };
            assumptions.extend(
                Some(never)
                    .filter(|pair| pair.request.as_ref().is_some_and(|sets| !sets.is_empty())),
            );
            return Some((goals, assumptions));
        }
        // The goal is one pair, whose parentheses are gone. A single `Fin` is its request.
        let mut bare = (0..assumptions.len()).filter(|&index| assumptions[index].request.is_none());
        let request = match (bare.next(), bare.next()) {
            (Some(only), None) if assumptions.len() > 1 => Some(assumptions.remove(only).response),
            _ => None,
        };
        (!recurring.is_empty()).then(|| (vec![Pair { request, response: recurring }], assumptions))
    }
}
