//! Evaluates the moves of a line to packed vertices.

use crate::compile::coverage::Path;
use crate::compile::eval::{Evaluated, Evaluator, Fault, Packer, Unpacker, Value};
use crate::compile::program::{Move, Variation};
use crate::compile::term::{Term, Variable};
use crate::diagnostic::Span;

#[inline]
pub fn bind_arguments(evaluator: &mut Evaluator, parameters: &[Variable], packed: &[u64]) {
    let mut unpacker = Unpacker::new(packed);
    for parameter in parameters {
        let value = unpacker.unpack(&mut evaluator.heap, &parameter.of_type);
        evaluator.set(parameter.slot, value);
    }
}

/// Calls `visit` with the packed arguments of each target, for as long as it returns true.
/// `key` has the width of the target's family, and `parameters` are that family's.
#[inline]
pub fn each_target(
    evaluator: &mut Evaluator,
    single_move: &Move,
    parameters: &[Variable],
    key: &mut [u64],
    mut visit: impl FnMut(&[u64]) -> Evaluated<bool>,
) -> Evaluated<bool> {
    // Once a first target is known, the bits of the invariant arguments, which all targets share.
    let mut common: Option<(u64, &Variation)> = None;
    let outcome = evaluator.each(&single_move.clauses, |evaluator: &mut Evaluator| {
        let mut pack = |packer: &mut Packer, position: usize| {
            pack_argument(
                evaluator,
                &single_move.arguments[position],
                &parameters[position],
                packer,
            )
        };
        if let Some((bits, variation)) = common {
            Path::InvariantArguments.note();
            key[0] = bits;
            let mut packer = Packer::new(key);
            for &(position, first_bit) in &variation.varying {
                packer.skip_to(first_bit);
                pack(&mut packer, position)?;
            }
        } else {
            // Nearly every key is one word, for which `fill` would still call `memset`.
            match key {
                [only] => *only = 0,
                _ => key.fill(0),
            }
            let mut packer = Packer::new(key);
            (0..parameters.len()).try_for_each(|position| pack(&mut packer, position))?;
            common = single_move
                .variation
                .as_ref()
                .map(|variation| (key[0] & variation.invariant_bits, variation));
        }
        evaluator.spend(single_move.weight)?;
        visit(key)
    });
    outcome.map_err(|fault| fault.within(single_move.span))
}

/// Packs the target of the round in which the loops have `values` into `key`, which is all zero.
/// Returns whether there is such a round.
pub fn one_target(
    evaluator: &mut Evaluator,
    single_move: &Move,
    parameters: &[Variable],
    values: &[Value],
    key: &mut [u64],
) -> Evaluated<bool> {
    let mut pack = |evaluator: &mut Evaluator| {
        let packer = &mut Packer::new(key);
        for (argument, parameter) in single_move.arguments.iter().zip(parameters) {
            pack_argument(evaluator, argument, parameter, packer)?;
        }
        Ok(false)
    };
    let goes_on = evaluator.one_round(&single_move.clauses, values, &mut pack);
    goes_on.map(|goes_on| !goes_on).map_err(|fault| fault.within(single_move.span))
}

#[inline(always)]
fn pack_argument(
    evaluator: &mut Evaluator,
    (argument, span): &(Term, Span),
    parameter: &Variable,
    packer: &mut Packer,
) -> Evaluated<()> {
    let value = evaluator.evaluate(argument)?;
    match packer.pack(&evaluator.heap, value, &parameter.of_type) {
        true => Ok(()),
        false => Err(Fault::misfit(&evaluator.heap, value, &parameter.given(*span))),
    }
}
