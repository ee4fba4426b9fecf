//! A winning strategy for an automaton as a Mealy machine, and that as an AIGER circuit.
//!
//! `mealy` follows the strategy, and `minimize` merges states. `hoa_text` writes the result, or
//! `encode` and `logic` make gates of it and `aig` writes those. Then `check` reads the bytes back,
//! so that a fault in any of these steps gives an error and never a controller that loses.

mod aig;
mod check;
mod encode;
mod hoa_text;
mod letter_sets;
mod logic;
mod mealy;
mod minimize;
#[cfg(test)]
mod tests;

use check::{Flaw, Specification};
use letter_sets::LetterSets;
use mealy::Mealy;

use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::diagram::Bdd;
use crate::ir::{Player, Solution, Strategy, Vertex};
use crate::model::automaton::Propositions;
use crate::model::{Automaton, Model, NamedObjective, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// AIGER as text.
    Aag,
    /// AIGER in binary.
    Aig,
    /// A Mealy machine.
    Hoa,
}

/// `flag` reads like `--to aag`.
pub fn require_automaton<'a>(model: &'a Model, flag: &str) -> Result<&'a Automaton, Diagnostic> {
    match &model.source {
        Source::Automaton(automaton) => Ok(automaton),
        _ => Err(Diagnostic::new(Code::CannotExport, format!("`{flag}` needs an HOA automaton"))
            .note("only an automaton has propositions that are inputs and outputs")),
    }
}

/// The verdict, and then any circuit, as the Reactive Synthesis Competition wants them.
pub fn syntcomp(
    model: &Model,
    objective: &NamedObjective,
    solution: &Solution,
    wants_circuit: bool,
    budget: &Budget,
) -> Result<Vec<u8>, Diagnostic> {
    if solution.winner_from(&model.starts) != Some(Player::Zero) {
        return Ok(b"UNREALIZABLE\n".to_vec());
    }
    let mut text = b"REALIZABLE\n".to_vec();
    if wants_circuit {
        text.extend(export(Format::Aag, model, objective, solution, budget)?);
    }
    Ok(text)
}

/// `solution` must have Player 0's strategy. The bytes are checked against the automaton.
pub fn export(
    format: Format,
    model: &Model,
    objective: &NamedObjective,
    solution: &Solution,
    budget: &Budget,
) -> Result<Vec<u8>, Diagnostic> {
    let automaton = require_automaton(model, "a circuit")?;
    let is_won = solution.winner_from(&model.starts) == Some(Player::Zero);
    let Some(strategy) = solution.strategy(Player::Zero).filter(|_| is_won) else {
        let condition = objective.objective.goal_name();
        let message = format!("there is no controller: the environment wins under `{condition}`");
        return Err(
            Diagnostic::new(Code::CannotExport, message).help("`costgame explain` shows how")
        );
    };
    let file = written(format, model, automaton, strategy, budget)?;
    let promised = solution.guarantee();
    let specification =
        Specification { model, automaton, objective: &objective.objective, promised };
    let (noun, finding) = if format == Format::Hoa {
        budget.begin_phase("checking the machine");
        ("machine", specification.check_machine(&file, budget)?)
    } else {
        budget.begin_phase("checking the circuit");
        ("circuit", specification.check_circuit(&file, budget)?)
    };
    match finding {
        Ok(_) => Ok(file),
        Err(flaw) => Err(refusal(noun, &flaw, specification, budget)?),
    }
}

fn written(
    format: Format,
    model: &Model,
    automaton: &Automaton,
    strategy: &Strategy,
    budget: &Budget,
) -> Result<Vec<u8>, Diagnostic> {
    budget.begin_phase("minimizing");
    let sets = &mut LetterSets::new(&automaton.alphabet, budget);
    let machine = minimize::minimize(Mealy::of(model, automaton, strategy, sets)?, sets)?;
    budget.begin_phase("encoding");
    Ok(match format {
        Format::Hoa => hoa_text::text(&machine, sets)?.into_bytes(),
        _ => encode::circuit(&machine, sets)?.file(&automaton.alphabet, format == Format::Aig),
    })
}

fn refusal(
    noun: &str,
    flaw: &Flaw,
    Specification { model, automaton, .. }: Specification<'_>,
    budget: &Budget,
) -> Result<Diagnostic, Limit> {
    let error = Diagnostic::new(Code::CannotExport, format!("the {noun} fails its check: {flaw}"));
    Ok(match overlapping_state(model, automaton, budget)? {
        Some(state) => error.note(format!(
            "the environment's labels overlap at `{}`, and a {noun} cannot see which edge is taken",
            model.vertices.plain(state)
        )),
        None => error.note("this is a bug in costgame; please report it"),
    })
}

/// One of the environment, which only a game of Spot's can have.
fn overlapping_state(
    model: &Model,
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Option<Vertex>, Limit> {
    let diagrams = &Propositions::new(automaton.alphabet.names.len(), budget).diagrams;
    let states = (0..automaton.state_count() as u32).map(Vertex);
    for state in states.filter(|&state| model.arena.owner(state) == Player::One) {
        let mut seen = Bdd::FALSE;
        for &transition in automaton.transitions(state) {
            let letters = automaton.letters(transition, diagrams);
            let overlaps = seen.meets(&letters);
            diagrams.check()?;
            if overlaps {
                return Ok(Some(state));
            }
            seen |= letters;
        }
    }
    Ok(None)
}
