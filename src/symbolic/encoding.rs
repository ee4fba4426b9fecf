//! Spells vertices in variables: the number of the family, the packed arguments, and the packed
//! memory. An edge has its source in the plain variables and its target in their primed twins.
//!
//! A set of vertices never reads, within one family, the variables that only other families have.

use std::cell::RefCell;

use super::order::{Order, Role};
use super::tuning::MOST_BITS;
use super::values::width;
use crate::budget::Limit;
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::program::{FamilyId, MonitorCode, Program};
use crate::compile::term;
use crate::compile::unfold::PackedVertex;
use crate::diagram::{Bdd, Diagrams, Variable};
use crate::model::Count;

/// An end of an edge. A lone vertex is a source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Source,
    Target,
}

impl End {
    fn of(self, variable: Variable) -> Variable {
        if self == End::Target { variable.primed() } else { variable }
    }
}

pub struct Encoding {
    pub diagrams: Diagrams,
    pub order: RefCell<Order>,
    family: Vec<Variable>,
    /// By family. It is absent for one without parameters.
    arguments: Vec<Option<Vec<Variable>>>,
    memory: Option<Vec<Variable>>,
}

/// Packs bits into at least one word.
pub fn words(bits: impl Iterator<Item = bool>) -> Vec<u64> {
    let mut words = vec![0];
    for (position, bit) in bits.enumerate() {
        words.resize(position / 64 + 1, 0);
        words[position / 64] |= u64::from(bit) << (position % 64);
    }
    words
}

pub fn bits(words: &[u64]) -> impl Iterator<Item = bool> + '_ {
    (0..64 * words.len()).map(|position| words[position / 64] >> (position % 64) & 1 == 1)
}

impl Encoding {
    pub fn new(
        program: &Program,
        monitors: &[&MonitorCode],
        diagrams: &Diagrams,
    ) -> Evaluated<Encoding> {
        let mut order = Order::new(program, diagrams);
        let code = &program.arena;
        let family = order.for_families(width(1, code.families.len() as i128));
        let mut variables_of = |names: &[term::Variable], role| {
            if term::Variable::tuple_size(names).bits > MOST_BITS {
                let widest = names.iter().max_by_key(|name| name.of_type.size().bits);
                let limit = Limit::Declined("a vertex with so many bits");
                return Err(Fault::of_limit(limit, widest.expect("there are bits").span));
            }
            let typed = names.iter().map(|name| (name.span, &name.of_type));
            let variables = (!names.is_empty()).then(|| order.for_values(typed, role));
            Ok(diagrams.spend(names.len() as u64).map(|()| variables)?)
        };
        let families = (0..code.families.len() as u32).map(FamilyId);
        let arguments =
            families.map(|family| variables_of(code.parameters(family), Role::Argument));
        let arguments = arguments.collect::<Evaluated<_>>()?;
        let memory = Vec::from_iter(monitors.iter().flat_map(|it| &it.memory).cloned());
        let memory = variables_of(&memory, Role::Memory)?;
        Ok(Encoding { diagrams: diagrams.clone(), order: order.into(), family, arguments, memory })
    }

    pub fn families(&self) -> impl Iterator<Item = FamilyId> + use<> {
        (0..self.arguments.len() as u32).map(FamilyId)
    }

    pub fn arguments(&self, family: FamilyId) -> &[Variable] {
        self.arguments[family.index()].as_deref().unwrap_or(&[])
    }

    pub fn memory(&self) -> &[Variable] {
        self.memory.as_deref().unwrap_or(&[])
    }

    /// Those of any vertex, each once.
    pub fn variables(&self) -> Vec<Variable> {
        let arguments = self.arguments.iter().flatten().flatten();
        let mut all =
            Vec::from_iter(self.family.iter().chain(arguments).chain(self.memory()).copied());
        all.sort_unstable();
        all.dedup();
        all
    }

    fn variables_of(&self, family: FamilyId, end: End) -> impl Iterator<Item = Variable> {
        self.arguments(family).iter().chain(self.memory()).map(move |&variable| end.of(variable))
    }

    pub fn literals(&self, variables: &[Variable], end: End) -> Vec<Bdd> {
        variables.iter().map(|&variable| self.diagrams.literal(end.of(variable), true)).collect()
    }

    /// Where the variables have these values.
    pub fn spell(&self, variables: &[Variable], end: End, values: &[Bdd]) -> Bdd {
        Bdd::all(
            self.literals(variables, end).iter().zip(values).map(|(one, other)| one.iff(other)),
        )
    }

    pub fn is_in(&self, family: FamilyId, end: End) -> Bdd {
        let number = [family.0.into()];
        self.diagrams.cube(self.family.iter().map(|&it| end.of(it)).zip(bits(&number)))
    }

    pub fn singleton(&self, vertex: &PackedVertex) -> Bdd {
        let arguments = self.arguments(vertex.family).iter().copied().zip(bits(&vertex.arguments));
        let memory = self.memory().iter().copied().zip(bits(&vertex.memory));
        self.is_in(vertex.family, End::Source) & self.diagrams.cube(arguments.chain(memory))
    }

    /// The vertex at one end, in an assignment that is given by its true variables, ascending.
    pub fn vertex_at(&self, ones: &[Variable], end: End) -> PackedVertex {
        let read = |variables: &Vec<Variable>| {
            words(variables.iter().map(|&it| ones.binary_search(&end.of(it)).is_ok()))
        };
        // After a limit the number may be anything.
        let family = (read(&self.family)[0] as usize).min(self.arguments.len() - 1);
        let [arguments, memory] =
            [&self.arguments[family], &self.memory].map(|it| it.as_ref().map_or(Vec::new(), read));
        PackedVertex { family: FamilyId(family as u32), arguments, memory }
    }

    pub fn example(&self, set: &Bdd) -> Result<Option<PackedVertex>, Limit> {
        self.diagrams.check()?;
        Ok(set.example().map(|ones| self.vertex_at(&ones, End::Source)))
    }

    /// The part of `set` in which the variables spell the least number, the first of them the most
    /// significant.
    pub fn least(&self, set: Bdd, variables: impl IntoIterator<Item = Variable>) -> Bdd {
        variables.into_iter().fold(set, |set, variable| {
            let is_zero = self.diagrams.literal(variable, false);
            if set.meets(&is_zero) { set & is_zero } else { set }
        })
    }

    pub fn count_in(&self, family: FamilyId, set: &Bdd) -> Count {
        let variables = Vec::from_iter(self.variables_of(family, End::Source));
        self.diagrams.count(&set.given(&self.is_in(family, End::Source)), &variables)
    }

    pub fn count_by_family(&self, set: &Bdd) -> Vec<Count> {
        self.families().map(|family| self.count_in(family, set)).collect()
    }

    pub fn count(&self, set: &Bdd) -> Count {
        self.count_by_family(set).into_iter().sum()
    }

    pub fn count_edges(&self, [from, to]: [FamilyId; 2], edges: &Bdd) -> Count {
        let variables =
            self.variables_of(from, End::Source).chain(self.variables_of(to, End::Target));
        let families = self.is_in(from, End::Source) & self.is_in(to, End::Target);
        self.diagrams.count(&edges.given(&families), &Vec::from_iter(variables))
    }
}
