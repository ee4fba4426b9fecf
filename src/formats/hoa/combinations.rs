//! Which of some sets of letters hold together, found by one walk down all their diagrams.
//!
//! Setting the variables in order moves every diagram down at once, so letters that reach the same
//! nodes behave alike from there on, and each such position is visited once. The cost is that of
//! one product of all the diagrams, and does not depend on the number of letters.

use std::ops::ControlFlow;

use crate::budget::{Budget, Limit};
use crate::diagram::{Bdd, Diagrams, Part};
use crate::intern::Interner;

/// The functions that the variables set so far have not made false, each with what is left of it.
type Position = [(u32, Part)];

const POSITION_BYTES: usize = 64;

/// Visits each set of indices such that some letter satisfies just those functions. The indices
/// ascend, and a set may come more than once. `visit` may not use the diagrams.
pub fn for_each<T>(
    functions: &[&Bdd],
    diagrams: &Diagrams,
    budget: &Budget,
    mut visit: impl FnMut(&[u32]) -> ControlFlow<T>,
) -> Result<Option<T>, Limit> {
    let reader = diagrams.reader();
    let mut positions = Interner::<Position>::default();
    let roots = (0..).zip(functions).map(|(index, function)| (index, function.whole()));
    positions.intern_slice(&Vec::from_iter(roots.filter(|(_, root)| !root.is_false())));
    let mut next = 0;
    let mut bytes = 0;
    let mut sides = [Vec::new(), Vec::new()];
    // The positions from `next` on are still to be split.
    while (next as usize) < positions.len() {
        let position = &positions[next];
        next += 1;
        bytes += POSITION_BYTES + size_of_val(position);
        budget.admit_bytes(bytes, "bytes to split transitions")?;
        let top = reader.top(position.iter().map(|&(_, part)| part));
        let Some(top) = top.filter(|_| position.len() > 1) else {
            let mut flow = visit(&Vec::from_iter(position.iter().map(|&(index, _)| index)));
            // One function that is not constant holds on some letters, and not on others.
            if flow.is_continue() && top.is_some() {
                flow = visit(&[]);
            }
            match flow {
                ControlFlow::Break(found) => return Ok(Some(found)),
                ControlFlow::Continue(()) => continue,
            }
        };
        for &(index, part) in position {
            let children = reader.branches(part, top);
            for (side, child) in sides.iter_mut().zip(children).filter(|(_, it)| !it.is_false()) {
                side.push((index, child));
            }
        }
        for side in &mut sides {
            positions.intern_slice(side);
            side.clear();
        }
    }
    Ok(None)
}
