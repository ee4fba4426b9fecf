//! Makes a model of the game under a policy.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::assumptions;
use super::origin::{Place, locate};
use super::policy_arena::{Failure, PolicyArena, PolicyExpander};
use super::unfolded::Unfolded;
use super::unmatched::Audit;
use crate::budget::Budget;
use crate::compile::described;
use crate::compile::eval::{Evaluated, Fault, Heap, Unpacker};
use crate::compile::program::PolicyRules;
use crate::compile::report::Report;
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic, Severity, Span};
use crate::intern::Interner;
use crate::ir::{Vertex, VertexSet};
use crate::model::{
    self, FamilySource, Locator, Model, ModelBuilder, PolicyCode, Source, SourceMap, Translation,
    VertexTable,
};
use crate::stack;

impl PolicyCode for Arc<Unfolded> {
    fn apply(&self, base: &Model, policy: usize, budget: &Budget) -> Translation {
        let mut report = Report::default();
        budget.begin_phase("applying a policy");
        let outcome = stack::run(|| restrict(self, base, policy, budget, &mut report));
        budget.end_phase();
        let outcome =
            outcome.and_then(|restricted| restricted.map_err(|fault| fault.into_diagnostic()));
        let header = base.policies[policy].header;
        let placed = |error: Diagnostic| match error.primary_span() {
            None if error.severity == Severity::Limit => error.at(header, "under this policy"),
            _ => error,
        };
        let model = outcome.map_err(|error| report.add(placed(error))).ok();
        Translation { model, diagnostics: report.finish() }
    }
}

fn restrict(
    unfolded: &Arc<Unfolded>,
    base: &Model,
    policy: usize,
    budget: &Budget,
    report: &mut Report,
) -> Evaluated<Model> {
    let rules = &unfolded.program.policies[policy];
    let mut expander = PolicyExpander::new(base, rules, unfolded.matcher(budget), budget);
    if let Err(failure) = expander.expand() {
        return Err(located(failure, unfolded, rules, &expander.found, base.starts.len()));
    }
    let PolicyArena { arena, search, memories, deciding } = { expander }.found;
    let (originals, memory_of): (Vec<_>, _) = search.into_states().into_iter().unzip();
    warn_of_idle_rules(rules, &deciding, report);
    let reached = VertexSet::of(base.arena.vertex_count(), originals.iter().copied());
    Audit { matcher: unfolded.matcher(budget), report }.claims_under(policy, &reached);

    let originals: Arc<[Vertex]> = originals.into();
    let builder =
        ModelBuilder::under_policy(base, policy, arena, originals.clone(), deciding, budget)?;
    let copies =
        Arc::new(Copies { unfolded: unfolded.clone(), policy, originals, memory_of, memories });
    let source = base.source_map().map_or(Source::Code, |map| Source::Game(copies.source_map(map)));
    let model = builder.finish(Box::new(copies), source);
    assumptions::warn_of_unmet_ones(&model, Some(base), budget, report);
    Ok(model)
}

fn located(
    failure: Failure,
    unfolded: &Unfolded,
    rules: &PolicyRules,
    found: &PolicyArena,
    start_count: usize,
) -> Box<Fault> {
    const LONGEST_NAME: usize = 600;
    let Failure { fault, vertex, successor } = failure;
    let shown = |vertex: Vertex| {
        let (original, memory) = found.search.states()[vertex.index()];
        let mut name = unfolded.origin().shown(original);
        write_memory(&rules.memory, &found.memories[memory], &mut name, LONGEST_NAME);
        name
    };
    let place = Place { vertex, successor: successor.map(|it| unfolded.origin().shown(it)) };
    locate(fault, place, found.arena.so_far(), start_count, shown)
}

fn warn_of_idle_rules(policy: &PolicyRules, deciding: &[u32], report: &mut Report) {
    let mut decides = FixedBitSet::with_capacity(policy.rules.len());
    decides.extend(deciding.iter().map(|&it| it as usize).filter(|&it| it < policy.rules.len()));
    for idle in decides.zeroes() {
        let label =
            "it matches no edge that the policy lets plays reach, or earlier rules come first";
        let warning = Diagnostic::new(Code::IdlePolicyRule, "this rule never decides");
        report.warn(warning.at(policy.rules[idle].span, label));
    }
}

/// Appends ` | a = 1, b = true`, or nothing for no memory.
fn write_memory(memory: &[Variable], packed: &[u64], out: &mut String, limit: usize) {
    let mut heap = Heap::default();
    let mut unpacker = Unpacker::new(packed);
    for (position, Variable { name, of_type, .. }) in memory.iter().enumerate() {
        out.extend([if position == 0 { " | " } else { ", " }, name, " = "]);
        let value = unpacker.unpack(&mut heap, of_type);
        heap.write(value, of_type, out, limit);
    }
}

/// The vertices of the game under a policy, each a copy of a vertex with a memory.
struct Copies {
    unfolded: Arc<Unfolded>,
    policy: usize,
    originals: Arc<[Vertex]>,
    memory_of: Vec<u32>,
    memories: Interner<[u64]>,
}

impl Copies {
    fn original(&self, vertex: Vertex) -> Vertex {
        self.originals[vertex.index()]
    }

    fn variables(&self) -> &[Variable] {
        &self.unfolded.program.policies[self.policy].memory
    }

    fn packed(&self, vertex: Vertex) -> &[u64] {
        &self.memories[self.memory_of[vertex.index()]]
    }

    fn source_map(self: &Arc<Self>, base: &SourceMap) -> SourceMap {
        let has_memory = !self.variables().is_empty();
        let family = |source: &FamilySource| FamilySource {
            has_parameters: source.has_parameters || has_memory,
            ..*source
        };
        SourceMap {
            families: base.families.iter().map(family).collect(),
            pairs: base.pairs.clone(),
            objectives: base.objectives.clone(),
            clauses: base.clauses.clone(),
            locator: Box::new(Arc::clone(self)),
        }
    }
}

impl VertexTable for Arc<Copies> {
    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        self.unfolded.write_plain(self.original(vertex), out);
        write_memory(self.variables(), self.packed(vertex), out, usize::MAX);
    }

    fn write_typed(&self, vertex: Vertex, out: &mut String) {
        self.unfolded.write_typed(self.original(vertex), out);
        write_memory(self.variables(), self.packed(vertex), out, usize::MAX);
    }

    fn family_of(&self, vertex: Vertex) -> usize {
        self.unfolded.family_of(self.original(vertex))
    }

    fn family(&self, index: usize) -> model::Family {
        self.unfolded.family(index)
    }

    fn values(&self, vertex: Vertex) -> Vec<model::Value> {
        self.unfolded.values(self.original(vertex))
    }

    fn memory_fields(&self) -> Vec<model::Field> {
        self.variables()
            .iter()
            .map(|variable| described::field(&variable.name, &variable.of_type))
            .collect()
    }

    fn memory(&self, vertex: Vertex) -> Vec<model::Value> {
        described::unpacked(self.variables(), self.packed(vertex))
    }

    fn number(&self, vertex: Vertex) -> Option<u64> {
        self.unfolded.number(self.original(vertex)).filter(|_| self.variables().is_empty())
    }
}

impl Locator for Arc<Copies> {
    fn move_span(&self, from: Vertex, to: Vertex) -> Option<Span> {
        self.unfolded.move_span(self.original(from), self.original(to))
    }

    fn cost_rule_span(&self, costs: usize, from: Vertex, to: Vertex) -> Option<Span> {
        self.unfolded.cost_rule_span(costs, self.original(from), self.original(to))
    }
}
