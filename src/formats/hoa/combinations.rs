//! Which of some sets of letters hold together, found by one walk down all their diagrams.
//!
//! Setting the variables in order moves every diagram down at once, so letters that reach the same
//! nodes behave alike from there on, and each such position is visited once. The cost is that of
//! one product of all the diagrams, and does not depend on the number of letters.

use biodivine_lib_bdd::{Bdd, BddPointer};

use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::intern::Interner;

/// The functions that the variables set so far have not made false, each with what is left of it.
type Position = [(u32, BddPointer)];

const POSITION_BYTES: usize = 64;

/// Visits each set of indices such that some letter satisfies just those functions. The indices
/// ascend, and a set may come more than once.
pub fn for_each(
    functions: &[&Bdd],
    budget: &Budget,
    mut visit: impl FnMut(&[u32]) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut positions = Interner::<Position>::default();
    let roots = (0..).zip(functions).map(|(index, function)| (index, function.root_pointer()));
    positions.intern_slice(&Vec::from_iter(roots.filter(|(_, root)| !root.is_zero())));
    let mut next = 0;
    let mut bytes = 0;
    let mut sides = [Vec::new(), Vec::new()];
    // The positions from `next` on are still to be split.
    while (next as usize) < positions.len() {
        let position = &positions[next];
        next += 1;
        bytes += POSITION_BYTES + size_of_val(position);
        budget.admit_bytes(bytes, "bytes to split transitions")?;
        let open = position.iter().filter(|(_, node)| !node.is_one());
        let top = open.map(|&(index, node)| functions[index as usize].var_of(node)).min();
        let Some(top) = top.filter(|_| position.len() > 1) else {
            visit(&Vec::from_iter(position.iter().map(|&(index, _)| index)))?;
            // One function that is not constant holds on some letters, and not on others.
            top.map_or(Ok(()), |_| visit(&[]))?;
            continue;
        };
        for &(index, node) in position {
            let function = functions[index as usize];
            let children = match function.var_of(node) == top {
                true => [function.low_link_of(node), function.high_link_of(node)],
                false => [node; 2],
            };
            for (side, child) in sides.iter_mut().zip(children).filter(|(_, it)| !it.is_zero()) {
                side.push((index, child));
            }
        }
        for side in &mut sides {
            positions.intern_slice(side);
            side.clear();
        }
    }
    Ok(())
}
