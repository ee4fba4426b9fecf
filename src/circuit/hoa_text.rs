//! A machine in HOA, as Spot writes Mealy machines: any outputs that fit a label will do.
//!
//! Each branch is one edge. Its label is a sum of products for exactly the allowed letters whose
//! inputs take that branch, so the labels of a state are disjoint.

use std::fmt::Write as _;

use super::letter_sets::LetterSets;
use super::mealy::Mealy;
use crate::budget::Limit;
use crate::model::automaton::{Cube, for_each_cube};

/// Finding a term and reading it back costs about as much as this many states.
const STATES_PER_TERM: u64 = 64;
/// A label may always have this many terms, whatever `max_states` is.
const FREE_TERMS: u64 = 1 << 12;

pub fn text(machine: &Mealy, sets: &mut LetterSets<'_>) -> Result<String, Limit> {
    let alphabet = sets.alphabet;
    let budget = sets.budget;
    let quoted =
        |name: &String| format!(" \"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""));
    let names = String::from_iter(alphabet.names.iter().map(quoted));
    let outputs = String::from_iter(alphabet.outputs.iter().map(|output| format!(" {output}")));
    let mut text = format!(
        "HOA: v1\nStates: {}\nStart: 0\nAP: {}{names}\ncontrollable-AP:{outputs}\nacc-name: all\n\
         Acceptance: 0 t\nproperties: trans-labels explicit-labels deterministic\n--BODY--\n",
        machine.states.len(),
        alphabet.names.len(),
    );
    let limit = (budget.max_states() / STATES_PER_TERM).max(FREE_TERMS);
    for (index, state) in machine.states.iter().enumerate() {
        let _ = writeln!(text, "State: {index}");
        for &(guard, target) in &state.branches {
            let letters = sets.and(state.allowed, guard)?;
            let letters = sets.get(letters);
            let mut term_count = 0;
            for_each_cube(&sets.propositions, [letters; 2], |cube| {
                text += if term_count == 0 { "[" } else { " | " };
                text += &term(cube);
                term_count += 1;
                if term_count > limit {
                    return Err(Limit::Size { what: "terms in a label of the machine", limit });
                }
                budget.admit_bytes(text.len(), "bytes of text")
            })?;
            let _ = writeln!(text, "] {target}");
        }
    }
    Ok(text + "--END--\n")
}

fn term(cube: &Cube) -> String {
    let literal = |&(proposition, value): &(usize, bool)| {
        format!("{}{proposition}", if value { "" } else { "!" })
    };
    if cube.is_empty() {
        "t".to_owned()
    } else {
        Vec::from_iter(cube.iter().map(literal)).join("&")
    }
}
