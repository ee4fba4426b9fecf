//! Runs the rules of the monitors and of a policy on the edges from one vertex.
//!
//! On each edge, the first matching rule of each of them writes its part of the new memory, and all
//! read the old. A policy differs from a monitor in one thing: at a vertex of Player 0, the first
//! of its rules that matches any edge drops the edges that it does not match. So the policy runs
//! first, and the monitors never see a dropped edge.
//!
//! A vertex costs at most one match for each of its edges and each rule for its family.

use std::ops::Range;

use super::by_family::ByFamily;
use super::copies::MEMORY_BYTES;
use super::matching::{Packed, on_edge};
use super::targets::Targets;
use crate::budget::Budget;
use crate::compile::eval::{Evaluator, Fault, Packer};
use crate::compile::program::{ArenaCode, Assignment, FamilyId, MemoryRule, MonitorCode, Program};
use crate::ir::Player;
use crate::model::Restriction;

pub struct Monitors<'a> {
    monitors: Vec<Rules<'a>>,
    /// Without a policy it has no rules, and so drops nothing.
    policy: Rules<'a>,
    budget: &'a Budget,
    /// The edges that are left at the last vertex.
    edges: Vec<KeptEdge>,
    /// The memory after each of them, end to end.
    memories: Vec<u64>,
}

#[derive(Clone, Copy)]
pub struct KeptEdge {
    /// A position among the [`Targets`].
    pub target: usize,
    /// The position of the policy's rule, or [`Restriction::NO_RULE`].
    pub rule: u32,
}

/// A fault, with the target of the edge where it arose.
pub type Failure = (Box<Fault>, usize);

struct Rules<'a> {
    code: &'a ArenaCode,
    list: &'a [MemoryRule],
    index: ByFamily,
}

/// One edge, with the memory that its rules write.
struct Visit<'v> {
    evaluator: &'v mut Evaluator,
    ends: [Packed<'v>; 2],
    target: usize,
    memory: &'v mut [u64],
}

impl<'a> Monitors<'a> {
    pub fn new(
        program: &'a Program,
        policy: Option<&'a MonitorCode>,
        budget: &'a Budget,
    ) -> Monitors<'a> {
        let rules = |list: &'a [MemoryRule]| Rules {
            code: &program.arena,
            list,
            index: ByFamily::new(list.iter().map(|rule| rule.edge.from.family)),
        };
        Monitors {
            monitors: program.monitors.iter().map(|monitor| rules(&monitor.rules)).collect(),
            policy: rules(policy.map_or(&[], |policy| &policy.rules)),
            budget,
            edges: Vec::new(),
            memories: Vec::new(),
        }
    }

    #[inline]
    pub fn have_rules_for(&self, family: FamilyId) -> bool {
        let has_rule =
            |rules: &Rules| !rules.list.is_empty() && rules.index.at(family).next().is_some();
        has_rule(&self.policy) || self.monitors.iter().any(has_rule)
    }

    /// Finds the edges that are left, in the order of their targets, and the memory after each.
    pub fn run(
        &mut self,
        evaluator: &mut Evaluator,
        from: Packed,
        targets: &Targets,
        range: Range<usize>,
    ) -> Result<(), Failure> {
        let has_rules = self.have_rules_for(from.family);
        let Monitors { monitors, policy, budget, edges, memories } = self;
        let width = from.memory.len();
        let add_old_memory = |memories: &mut Vec<u64>, targets: Range<usize>| {
            let words = width * targets.len();
            budget
                .admit_bytes(size_of::<u64>() * (memories.len() + words), MEMORY_BYTES)
                .map_err(|limit| (Box::<Fault>::from(limit), targets.start))?;
            memories.extend(from.memory.iter().cycle().take(words));
            Ok(())
        };
        edges.clear();
        memories.clear();
        let Rules { code, list, index } = policy;
        let is_hers = code.families[from.family.index()].owner == Player::Zero;
        for rule in index.at(from.family).filter(|_| is_hers) {
            for target in range.clone() {
                let first_word = memories.len();
                add_old_memory(memories, target..target + 1)?;
                let ends = [from, targets.get(target)];
                let mut visit =
                    Visit { evaluator, ends, target, memory: &mut memories[first_word..] };
                match visit.apply(code, &list[rule as usize])? {
                    true => edges.push(KeptEdge { target, rule }),
                    false => memories.truncate(first_word),
                }
            }
            if !edges.is_empty() {
                break;
            }
        }
        if edges.is_empty() {
            add_old_memory(memories, range.clone())?;
            edges.extend(range.map(|target| KeptEdge { target, rule: Restriction::NO_RULE }));
        }
        if !has_rules {
            return Ok(());
        }
        for (position, KeptEdge { target, rule }) in edges.iter_mut().enumerate() {
            let memory = &mut memories[position * width..][..width];
            let ends = [from, targets.get(*target)];
            let mut visit = Visit { evaluator, ends, target: *target, memory };
            if !is_hers {
                *rule = policy.apply_first(&mut visit)?;
            }
            monitors.iter().try_for_each(|monitor| monitor.apply_first(&mut visit).map(drop))?;
        }
        Ok(())
    }

    /// What [`Monitors::run`] has found, each edge with its memory.
    pub fn edges(&self) -> impl Iterator<Item = (KeptEdge, &[u64])> {
        let width = self.memories.len() / self.edges.len();
        let memory = move |position: usize| &self.memories[position * width..][..width];
        self.edges.iter().enumerate().map(move |(position, &edge)| (edge, memory(position)))
    }
}

impl Rules<'_> {
    /// Returns the position of the rule, or [`Restriction::NO_RULE`].
    #[inline]
    fn apply_first(&self, visit: &mut Visit) -> Result<u32, Failure> {
        for rule in self.index.at(visit.ends[0].family) {
            if visit.apply(self.code, &self.list[rule as usize])? {
                return Ok(rule);
            }
        }
        Ok(Restriction::NO_RULE)
    }
}

impl Visit<'_> {
    /// Returns whether the rule matches. The edge leaves a vertex of its family.
    #[inline]
    fn apply(&mut self, code: &ArenaCode, rule: &MemoryRule) -> Result<bool, Failure> {
        let Visit { evaluator, ends, target, memory } = self;
        evaluator.steps.take(1);
        if !rule.edge.to.admits(ends[1].family) {
            return Ok(false);
        }
        let outcome = on_edge(evaluator, code, &rule.edge, *ends, |evaluator| {
            for Assignment { first_bit, declared, value } in &rule.assignments {
                // The term has made sure that its value fits.
                let value = evaluator.evaluate(value)?;
                Packer::over(memory, *first_bit, declared).pack(&evaluator.heap, value, declared);
            }
            evaluator.spend(4 * memory.len() as u64)
        });
        outcome.map(|it| it.is_some()).map_err(|fault| (fault.within(rule.span), *target))
    }
}
