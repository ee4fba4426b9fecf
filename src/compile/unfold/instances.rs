//! A cost function or a pair has an instance for each value of its parameters.

use rustc_hash::FxHashMap;

use super::Context;
use crate::compile::described;
use crate::compile::eval::{Evaluated, Evaluator, Fault, Heap, Value};
use crate::compile::program::{Program, Signature, Use};
use crate::compile::term::Variable;
use crate::ir::Vertex;
use crate::model::{DeclaredGoal, DeclaredObjective, Instance};

/// The position of each instance of a cost function or pair, by its arguments.
pub type InstanceIndex = FxHashMap<Instance, usize>;

impl Context<'_> {
    /// Binds the parameters of a cost function or pair, to evaluate that instance.
    pub(super) fn bind_instance(&mut self, signature: &Signature, rank: u64) {
        self.matcher.evaluator.bind_combination(&signature.parameters, rank);
        self.matcher.evaluator.steps.earn(self.arena.vertex_count() / 2);
    }

    pub(super) fn name_instance(
        &mut self,
        signature: &Signature,
        rank: u64,
    ) -> Evaluated<Instance> {
        self.budget.check()?;
        let evaluator = &mut self.matcher.evaluator;
        let mark = evaluator.heap.mark();
        evaluator.bind_combination(&signature.parameters, rank);
        let values = Vec::from_iter(signature.parameters.iter().map(|it| evaluator.get(it.slot)));
        let name = instance_with(self.matcher.origin.program, &evaluator.heap, signature, &values);
        evaluator.heap.release(mark);
        Ok(name)
    }

    pub(super) fn cost_instance(&mut self, used: &Use, index: &InstanceIndex) -> Evaluated<usize> {
        let program = self.matcher.origin.program;
        // `steps` comes after all declared instances.
        let Some(cost) = program.costs.get(used.declaration) else { return Ok(index.len()) };
        let evaluator = &mut self.matcher.evaluator;
        evaluator.steps.begin_task();
        Ok(index[&named_instance(program, evaluator, used, &cost.signature)?])
    }

    #[cold]
    pub(super) fn at_vertex(
        &self,
        fault: Box<Fault>,
        parameters: &[Variable],
        (vertex, successor): (Vertex, Option<Vertex>),
    ) -> Box<Fault> {
        let fault = self.matcher.evaluator.with_values(fault, parameters);
        let origin = self.matcher.origin;
        let place = (vertex, successor.map(|to| origin.shown(to)));
        origin.at_vertex(fault, place, self.arena, self.start_count)
    }
}

/// By instance, whether it has to be evaluated.
pub struct Needed {
    pub costs: Vec<bool>,
    pub pairs: Vec<bool>,
}

impl Needed {
    pub fn add(&mut self, objective: &DeclaredObjective) {
        let (pairs, costs): (&[usize], &[usize]) = match &objective.goal {
            DeclaredGoal::Parity { costs, .. } | DeclaredGoal::Reach { costs, .. } => {
                (&[], costs.as_slice())
            }
            DeclaredGoal::ParityWithOwnCosts { costs, .. } => (&[], costs),
            DeclaredGoal::Streett { pairs, costs, .. } => (pairs, costs),
            DeclaredGoal::Safety => (&[], &[]),
        };
        pairs.iter().chain(&objective.assumed).for_each(|&pair| self.pairs[pair] = true);
        costs.iter().for_each(|&cost| self.costs[cost] = true);
    }
}

/// The instance that `used` names. Without arguments, that is the bare name.
pub fn named_instance(
    program: &Program,
    evaluator: &mut Evaluator,
    used: &Use,
    of: &Signature,
) -> Evaluated<Instance> {
    let values: Evaluated<Vec<Value>> =
        used.arguments.iter().map(|it| evaluator.evaluate(it)).collect();
    let values = values.map_err(|fault| fault.within(used.span.unwrap_or(of.name.span)))?;
    Ok(instance_with(program, &evaluator.heap, of, &values))
}

fn instance_with(
    program: &Program,
    heap: &Heap,
    signature: &Signature,
    values: &[Value],
) -> Instance {
    let arguments = values.iter().zip(&signature.parameters);
    Instance {
        declared: program.symbols.text(signature.name.symbol).to_owned(),
        arguments: arguments
            .map(|(&value, parameter)| described::value(heap, value, &parameter.of_type))
            .collect(),
    }
}
