//! Matches patterns against vertices.

use std::ops::Range;

use super::origin::Origin;
use crate::compile::code::{Code, Variable};
use crate::compile::eval::{Evaluated, Fault, Machine, Packer, Unpacker};
use crate::compile::program::{Argument, FamilyId, GeneralRule, Pattern};
use crate::diagnostic::Diagnostic;
use crate::ir::Vertex;

pub struct Matcher<'a> {
    pub origin: Origin<'a>,
    pub machine: Machine,
    key: Vec<u64>,
}

/// The vertices that a pattern may match, ascending.
#[derive(Clone)]
pub enum Candidates<'a> {
    Range(Range<u32>),
    Listed(std::slice::Iter<'a, Vertex>),
}

impl Iterator for Candidates<'_> {
    type Item = Vertex;

    #[inline]
    fn next(&mut self) -> Option<Vertex> {
        match self {
            Candidates::Range(range) => range.next().map(Vertex),
            Candidates::Listed(listed) => listed.next().copied(),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Candidates::Range(range) => range.size_hint(),
            Candidates::Listed(listed) => listed.size_hint(),
        }
    }
}

impl ExactSizeIterator for Candidates<'_> {}

impl<'a> Matcher<'a> {
    pub fn new(origin: Origin<'a>, machine: Machine) -> Matcher<'a> {
        Matcher { origin, machine, key: Vec::new() }
    }

    pub fn candidates(&mut self, pattern: &Pattern) -> Candidates<'a> {
        let Origin { program, vertices } = self.origin;
        let Some(family) = pattern.family else {
            return Candidates::Range(0..vertices.count() as u32);
        };
        let members = vertices.members(&program.arena, family);
        // If an argument fails to evaluate, matching the members reports it with a vertex.
        match (pattern.is_ground && members.len() > 1).then(|| self.look_up(family, pattern)) {
            Some(Ok(found)) => Candidates::Range(found.map_or(0..0, |it| it.0..it.0 + 1)),
            _ => Candidates::Listed(members.iter()),
        }
    }

    fn look_up(&mut self, family: FamilyId, pattern: &Pattern) -> Evaluated<Option<Vertex>> {
        let Origin { program, vertices } = self.origin;
        self.key.clear();
        self.key.resize(vertices.width(&program.arena, family), 0);
        self.machine.steps.begin_task();
        let mark = self.machine.heap.mark();
        let mut packer = Packer::new(&mut self.key);
        let mut fits = true;
        for (argument, parameter) in pattern.arguments.iter().zip(program.arena.parameters(family))
        {
            if let (Argument::Equal(code), true) = (argument, fits) {
                let value = self.machine.evaluate(code)?;
                fits = packer.pack(&self.machine.heap, value, &parameter.of_type);
            }
        }
        self.machine.heap.release(mark);
        Ok(vertices.find(&program.arena, family, &self.key).filter(|_| fits))
    }

    #[inline]
    pub fn is_in_family(&self, pattern: &Pattern, vertex: Vertex) -> bool {
        pattern.family.is_none_or(|family| family == self.origin.vertices.family(vertex))
    }

    /// Binds the pattern's names, given that the vertex is in its family.
    #[inline]
    fn arguments_match(&mut self, pattern: &Pattern, vertex: Vertex) -> Evaluated<bool> {
        let Some(family) = pattern.family.filter(|_| !pattern.arguments.is_empty()) else {
            return Ok(true);
        };
        let Origin { program, vertices } = self.origin;
        let packed = vertices.arguments(&program.arena, vertex);
        let (machine, mut unpacker) = (&mut self.machine, Unpacker::new(packed));
        machine.steps.take(4 * packed.len() as u64);
        for (position, (argument, parameter)) in
            pattern.arguments.iter().zip(program.arena.parameters(family)).enumerate()
        {
            let declared = &parameter.of_type;
            match argument {
                Argument::Any => unpacker.skip(declared),
                Argument::Bind(variable) => {
                    let value = unpacker.unpack(&mut machine.heap, declared);
                    machine.set(variable.slot, value);
                }
                Argument::Equal(code) => {
                    let value = unpacker.unpack(&mut machine.heap, declared);
                    let wanted = machine.evaluate(code);
                    let bound_so_far = bound(&pattern.arguments[..position]);
                    let wanted =
                        wanted.map_err(|fault| machine.with_values(fault, bound_so_far))?;
                    if !machine.equal(value, wanted, declared)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Whether a candidate matches the pattern and passes the guard.
    #[inline]
    pub fn selects(
        &mut self,
        pattern: &Pattern,
        guard: Option<&Code>,
        vertex: Vertex,
    ) -> Evaluated<bool> {
        self.as_task(|this| {
            let is_selected = this.arguments_match(pattern, vertex)?;
            match guard.filter(|_| is_selected) {
                Some(guard) => {
                    this.machine.holds(guard).map_err(|it| this.with_bound(it, &[pattern]))
                }
                None => Ok(is_selected),
            }
        })
    }

    /// The cost that the rule gives the edge, if it matches.
    #[inline]
    pub fn cost_by(
        &mut self,
        rule: &GeneralRule,
        from: Vertex,
        to: Vertex,
    ) -> Evaluated<Option<u64>> {
        if !self.is_in_family(&rule.to, to) || !self.is_in_family(&rule.from, from) {
            return Ok(None);
        }
        self.as_task(|this| {
            if !this.arguments_match(&rule.from, from)? {
                return Ok(None);
            }
            if !this
                .arguments_match(&rule.to, to)
                .map_err(|it| this.with_bound(it, &[&rule.from]))?
            {
                return Ok(None);
            }
            this.guarded_cost(rule).map_err(|it| this.with_bound(it, &[&rule.from, &rule.to]))
        })
    }

    #[inline]
    fn guarded_cost(&mut self, rule: &GeneralRule) -> Evaluated<Option<u64>> {
        if let Some(guard) = &rule.guard
            && !self.machine.holds(guard)?
        {
            return Ok(None);
        }
        let cost = self.machine.evaluate(&rule.cost)?;
        u64::try_from(cost).map(Some).map_err(|_| {
            let error = Diagnostic::error("E0407", format!("the cost {cost} is negative"));
            error.at(rule.cost_span, "a cost is a natural number").into()
        })
    }

    #[inline]
    fn as_task<T>(&mut self, task: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.machine.steps.begin_task();
        let mark = self.machine.heap.mark();
        let result = task(self)?;
        self.machine.heap.release(mark);
        self.machine.spend(1).map(|()| result)
    }

    #[cold]
    fn with_bound(&self, fault: Box<Fault>, patterns: &[&Pattern]) -> Box<Fault> {
        self.machine.with_values(fault, patterns.iter().flat_map(|it| bound(&it.arguments)))
    }
}

fn bound(arguments: &[Argument]) -> impl Iterator<Item = &Variable> {
    arguments.iter().filter_map(|argument| match argument {
        Argument::Bind(variable) => Some(variable),
        _ => None,
    })
}
