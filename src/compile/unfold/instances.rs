//! A cost function or a pair has an instance for each value of its parameters.

use rustc_hash::FxHashMap;

use super::Context;
use crate::compile::code::Variable;
use crate::compile::eval::{Evaluated, Fault, Value, write_list};
use crate::compile::program::{Signature, Use};
use crate::ir::Vertex;

/// The position of each instance of a cost function or pair, by its name.
pub type InstanceIndex = FxHashMap<String, usize>;

impl Context<'_> {
    /// Binds the parameters of a cost function or pair, and gives the name of that instance.
    pub(super) fn bind_instance(&mut self, signature: &Signature, rank: u64) -> String {
        let machine = &mut self.matcher.machine;
        machine.bind_combination(&signature.parameters, rank);
        machine.steps.earn(self.arena.vertex_count() / 2);
        let values: Vec<Value> =
            signature.parameters.iter().map(|it| machine.get(it.slot)).collect();
        self.instance_name(signature, &values)
    }

    fn instance_name(&self, signature: &Signature, values: &[Value]) -> String {
        let mut name = self.matcher.origin.program.symbols.text(signature.name.symbol).to_string();
        if !values.is_empty() {
            let arguments = values.iter().zip(&signature.parameters);
            write_list(&mut name, ["(", ")"], arguments, usize::MAX, |out, (&value, parameter)| {
                self.matcher.machine.heap.write(value, &parameter.of_type, out, usize::MAX);
            });
        }
        name
    }

    /// The position of the instance that `used` names.
    pub(super) fn instance(
        &mut self,
        used: &Use,
        of: &Signature,
        index: &InstanceIndex,
    ) -> Evaluated<usize> {
        let machine = &mut self.matcher.machine;
        machine.steps.begin_task();
        let values: Evaluated<Vec<Value>> =
            used.arguments.iter().map(|it| machine.evaluate(it)).collect();
        let values = values.map_err(|fault| fault.within(used.span.unwrap_or(of.name.span)))?;
        Ok(index[&self.instance_name(of, &values)])
    }

    pub(super) fn cost_instance(&mut self, used: &Use, index: &InstanceIndex) -> Evaluated<usize> {
        self.instance(used, &self.matcher.origin.program.costs[used.declaration].signature, index)
    }

    #[cold]
    pub(super) fn at_vertex(
        &self,
        fault: Box<Fault>,
        parameters: &[Variable],
        vertex: Vertex,
    ) -> Box<Fault> {
        let fault = self.matcher.machine.with_values(fault, parameters);
        self.matcher.origin.at_vertex(fault, vertex, self.arena, self.start_count)
    }
}
