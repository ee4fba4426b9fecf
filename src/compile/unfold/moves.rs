//! Evaluates the moves of a line to packed vertices.

use crate::compile::coverage::Path;
use crate::compile::eval::{Evaluated, Evaluator, Fault, Packer, Unpacker};
use crate::compile::program::{Move, Variation};
use crate::compile::term::Variable;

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
            let (argument, span) = &single_move.arguments[position];
            let parameter = &parameters[position];
            let value = evaluator.evaluate(argument)?;
            match packer.pack(&evaluator.heap, value, &parameter.of_type) {
                true => Ok(()),
                false => Err(Fault::misfit(&evaluator.heap, value, &parameter.given(*span))),
            }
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
