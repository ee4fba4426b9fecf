//! Matches patterns against vertices, which need not have a number yet.

use crate::compile::eval::{Evaluated, Evaluator, Fault, Unpacker};
use crate::compile::program::{
    ArenaCode, Argument, EdgePattern, FamilyId, GuardedPattern, Pattern, Recalled,
};
use crate::compile::term::{Term, Variable};

/// All that a pattern can see of a vertex.
#[derive(Clone, Copy)]
pub struct Packed<'a> {
    pub family: FamilyId,
    pub arguments: &'a [u64],
    /// Empty without memory, and for the target of an edge, whose memory no pattern reads.
    pub memory: &'a [u64],
}

/// What a vertex has to pass to be in a set.
#[derive(Clone, Copy)]
pub struct Test<'a> {
    pub pattern: &'a Pattern,
    pub guard: Option<&'a Term>,
    pub recalled: &'a [Recalled],
}

impl Test<'_> {
    #[inline]
    pub fn of(general: &GuardedPattern) -> Test<'_> {
        let GuardedPattern { pattern, guard, recalled, .. } = general;
        Test { pattern, guard: guard.as_ref(), recalled }
    }
}

/// Whether a vertex of the pattern's family passes the test.
#[inline]
pub fn selects(
    evaluator: &mut Evaluator,
    code: &ArenaCode,
    Test { pattern, guard, recalled }: Test,
    vertex: Packed,
) -> Evaluated<bool> {
    as_task(evaluator, |evaluator| {
        recall(evaluator, recalled, vertex.memory);
        let is_selected = arguments_match(evaluator, code, pattern, vertex.arguments)?;
        match guard.filter(|_| is_selected) {
            Some(guard) => {
                evaluator.holds(guard).map_err(|fault| with_bound(evaluator, fault, &[pattern]))
            }
            None => Ok(is_selected),
        }
    })
}

/// If an edge between vertices of the patterns' families matches, runs `effect` with the names
/// that they bind.
#[inline]
pub fn on_edge<T>(
    evaluator: &mut Evaluator,
    code: &ArenaCode,
    edge: &EdgePattern,
    [from, to]: [Packed; 2],
    effect: impl FnOnce(&mut Evaluator) -> Evaluated<T>,
) -> Evaluated<Option<T>> {
    as_task(evaluator, |evaluator| {
        recall(evaluator, &edge.recalled, from.memory);
        let is_match = arguments_match(evaluator, code, &edge.from, from.arguments)?
            && arguments_match(evaluator, code, &edge.to, to.arguments)
                .map_err(|fault| with_bound(evaluator, fault, &[&edge.from]))?;
        if !is_match {
            return Ok(None);
        }
        let passes = edge.guard.as_ref().map_or(Ok(true), |guard| evaluator.holds(guard));
        let outcome = passes.and_then(|passes| passes.then(|| effect(evaluator)).transpose());
        outcome.map_err(|fault| with_bound(evaluator, fault, &[&edge.from, &edge.to]))
    })
}

#[inline]
fn recall(evaluator: &mut Evaluator, recalled: &[Recalled], memory: &[u64]) {
    for Recalled { variable, first_bit } in recalled {
        evaluator.steps.take(4 * memory.len() as u64);
        let value = Unpacker::at(memory, *first_bit).unpack(&mut evaluator.heap, &variable.of_type);
        evaluator.set(variable.slot, value);
    }
}

/// Binds the pattern's names, given the arguments of a vertex of its family.
#[inline]
fn arguments_match(
    evaluator: &mut Evaluator,
    code: &ArenaCode,
    pattern: &Pattern,
    packed: &[u64],
) -> Evaluated<bool> {
    let Some(family) = pattern.family.filter(|_| !pattern.arguments.is_empty()) else {
        return Ok(true);
    };
    let mut unpacker = Unpacker::new(packed);
    evaluator.steps.take(4 * packed.len() as u64);
    for (position, (argument, parameter)) in
        pattern.arguments.iter().zip(code.parameters(family)).enumerate()
    {
        let declared = &parameter.of_type;
        match argument {
            Argument::Any => unpacker.skip(declared),
            Argument::Bind(variable) => {
                let value = unpacker.unpack(&mut evaluator.heap, declared);
                evaluator.set(variable.slot, value);
            }
            Argument::Equal { code, .. } => {
                let value = unpacker.unpack(&mut evaluator.heap, declared);
                let wanted = evaluator.evaluate(code);
                let bound_so_far = bound(&pattern.arguments[..position]);
                let wanted = wanted.map_err(|fault| evaluator.with_values(fault, bound_so_far))?;
                if !evaluator.equal(value, wanted, declared)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

#[inline]
fn as_task<T>(
    evaluator: &mut Evaluator,
    task: impl FnOnce(&mut Evaluator) -> Evaluated<T>,
) -> Evaluated<T> {
    evaluator.steps.begin_task();
    let mark = evaluator.heap.mark();
    let result = task(evaluator)?;
    evaluator.heap.release(mark);
    evaluator.spend(1).map(|()| result)
}

#[cold]
fn with_bound(evaluator: &Evaluator, fault: Box<Fault>, patterns: &[&Pattern]) -> Box<Fault> {
    evaluator.with_values(fault, patterns.iter().flat_map(|it| bound(&it.arguments)))
}

fn bound(arguments: &[Argument]) -> impl Iterator<Item = &Variable> {
    arguments.iter().filter_map(|argument| match argument {
        Argument::Bind(variable) => Some(variable),
        _ => None,
    })
}
