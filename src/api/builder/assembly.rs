//! Resolves a [`Builder`]'s ids and names, and words what is wrong with them in the user's terms.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::{Builder, Charge, Pair};
use crate::api::objective::{Goal, Objective};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{ArenaBuilder, Costs, Vertex, VertexSet, Wait};
use crate::model::{
    DeclaredGoal, DeclaredObjective, Instance, MAX_COLOR, MAX_PAIRS, Model, ModelBuilder,
    NamedCosts, NamedPair, Source, VertexTable,
};
use crate::syntax::write_typed_name;

/// The most vertices, and the most edges, that 32-bit ids leave room for.
const CAPACITY: usize = i32::MAX as usize;

type Checked<T = ()> = Result<T, Diagnostic>;

pub fn assemble(parts: &Builder) -> Checked<Model> {
    Names::new("vertex", parts.vertices.iter().map(|(name, ..)| name))?;
    Names::new("objective", parts.objectives.iter().map(|(name, _)| name))?;
    let starts = parts.starts.iter().map(|&id| vertex(parts, id)).collect::<Checked<Vec<_>>>();
    let starts = Some(starts.map_err(within("`start`"))?).filter(|starts| !starts.is_empty());
    let mut assembly = Assembly {
        parts,
        model: ModelBuilder::new(arena(parts)?, starts)?,
        costs: Names::new("cost function", parts.costs.iter().map(|(name, _)| name))?,
        pairs: Names::new("pair", parts.pairs.iter().map(|pair| &pair.name))?,
    };
    for (name, charges) in &parts.costs {
        assembly.add_costs(name, charges).map_err(within(format!("the cost function `{name}`")))?;
    }
    for pair in &parts.pairs {
        assembly.add_pair(pair).map_err(within(format!("the pair `{}`", pair.name)))?;
    }
    for (name, it) in &parts.objectives {
        assembly.add_objective(name, it).map_err(within(format!("the objective `{name}`")))?;
    }
    let names = VertexNames(parts.vertices.iter().map(|(name, ..)| name.clone()).collect());
    Ok(assembly.model.finish(Box::new(names), Source::Code))
}

fn within(part: impl std::fmt::Display) -> impl FnOnce(Diagnostic) -> Diagnostic {
    move |error| error.note(format!("in {part}"))
}

fn malformed<T>(message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::new(Code::MalformedModel, message))
}

fn vertex(parts: &Builder, id: usize) -> Checked<Vertex> {
    match id < parts.vertices.len() {
        true => Ok(Vertex(id as u32)),
        false => Err(Diagnostic::new(Code::UnknownVertex, format!("no vertex has the id {id}"))),
    }
}

fn arena(parts: &Builder) -> Checked<ArenaBuilder> {
    if parts.vertices.len().max(parts.edges.len()) > CAPACITY {
        let message = format!("the game has more than {CAPACITY} vertices or edges");
        return Err(Diagnostic::new(Code::TooManyStates, message));
    }
    let edge = |&(from, to): &(usize, usize)| {
        let ends = vertex(parts, from).and_then(|from| Ok((from, vertex(parts, to)?)));
        ends.map_err(|error| error.note(format!("in the edge from {from} to {to}")))
    };
    let mut edges = parts.edges.iter().map(edge).collect::<Checked<Vec<_>>>()?;
    edges.sort_unstable();
    let mut arena = ArenaBuilder::with_capacity(parts.vertices.len());
    let mut rest = &edges[..];
    for (id, (name, owner, color)) in parts.vertices.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at(rest.iter().take_while(|(it, _)| it.index() == id).count());
        if own.is_empty() {
            return Err(Diagnostic::new(Code::DeadEnd, format!("`{name}` has no move")));
        }
        if *color > MAX_COLOR {
            let message = format!("the color of `{name}` is more than {MAX_COLOR}");
            return Err(Diagnostic::new(Code::BadColor, message));
        }
        arena.push(*owner, *color, own.iter().map(|&(_, to)| to));
    }
    Ok(arena)
}

/// Names in the order of their declaration. As in the language, two that differ only in how their
/// accents are encoded are one.
struct Names {
    noun: &'static str,
    positions: FxHashMap<String, usize>,
}

impl Names {
    fn new<'a>(noun: &'static str, all: impl Iterator<Item = &'a String>) -> Checked<Names> {
        let mut names = Names { noun, positions: FxHashMap::default() };
        for (position, name) in all.enumerate() {
            if names.positions.insert(name.nfc().collect(), position).is_some() {
                let message = format!("the {noun} `{name}` is declared twice");
                return Err(Diagnostic::new(Code::DeclaredTwice, message));
            }
        }
        Ok(names)
    }

    fn position(&self, name: &str) -> Checked<usize> {
        self.positions.get(&String::from_iter(name.nfc())).copied().ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("unknown {} `{name}`", self.noun))
        })
    }

    /// Each position once, in the order of its first mention.
    fn positions(&self, names: &[String]) -> Checked<Vec<usize>> {
        let mut is_listed = vec![false; self.positions.len()];
        let mut found =
            names.iter().map(|name| self.position(name)).collect::<Checked<Vec<_>>>()?;
        found.retain(|&position| !std::mem::replace(&mut is_listed[position], true));
        Ok(found)
    }
}

struct Assembly<'a> {
    parts: &'a Builder,
    model: ModelBuilder,
    costs: Names,
    pairs: Names,
}

impl Assembly<'_> {
    fn set(&self, ids: &[usize]) -> Checked<VertexSet> {
        let members = ids.iter().map(|&id| vertex(self.parts, id)).collect::<Checked<Vec<_>>>()?;
        Ok(VertexSet::of(self.parts.vertices.len(), members))
    }

    fn add_costs(&mut self, name: &str, charges: &[Charge]) -> Checked {
        let arena = self.model.arena();
        let mut table = vec![0; arena.edge_count()];
        let mut is_set = vec![false; arena.edge_count()];
        for &(from, to, cost) in charges {
            let edge = arena.edge_between(vertex(self.parts, from)?, vertex(self.parts, to)?);
            let [from, to] = [from, to].map(|id| &self.parts.vertices[id].0);
            let Some(edge) = edge.map(|edge| edge.index()) else {
                return malformed(format!("there is no edge from `{from}` to `{to}`"));
            };
            if is_set[edge] && table[edge] != cost {
                return malformed(format!("the edge from `{from}` to `{to}` has two costs"));
            }
            table[edge] = cost;
            is_set[edge] = true;
        }
        self.model.add_costs(NamedCosts { name: instance(name), costs: Costs::from_table(&table) })
    }

    /// Declares `steps` on its first use, unless the user has.
    fn costs_named(&mut self, name: &str) -> Checked<usize> {
        let steps = NamedCosts::steps();
        if name == steps.name.declared && !self.costs.positions.contains_key(name) {
            self.costs.positions.insert(name.to_owned(), self.parts.costs.len());
            self.model.add_costs(steps)?;
        }
        self.costs.position(name)
    }

    fn add_pair(&mut self, Pair { name, requests, responses, costs }: &Pair) -> Checked {
        if self.pairs.position(name)? as u64 >= MAX_PAIRS {
            let message = format!("there are more than {MAX_PAIRS} pairs");
            return Err(Diagnostic::new(Code::TooManyPairs, message));
        }
        let everywhere = || Ok(VertexSet::full(self.parts.vertices.len()));
        let request = Arc::new(requests.as_ref().map_or_else(everywhere, |ids| self.set(ids))?);
        let response = Arc::new(self.set(responses)?);
        let costs = costs.as_deref().map(|name| self.costs_named(name)).transpose()?;
        self.model.add_pair(NamedPair { name: instance(name), request, response, costs })
    }

    fn add_objective(&mut self, name: &str, objective: &Objective) -> Checked {
        let declared = DeclaredObjective {
            name: name.to_owned(),
            goal: self.goal(objective)?,
            assumed: self.pairs.positions(&objective.assumed)?,
            avoided: objective.avoided.as_deref().map(|ids| self.set(ids)).transpose()?,
        };
        self.model.add_objective(declared)
    }

    fn goal(&mut self, objective: &Objective) -> Checked<DeclaredGoal> {
        let costs = objective.costs.as_deref().map(|name| self.costs_named(name)).transpose()?;
        let takes_costs = match objective.goal {
            Goal::Parity(demand) | Goal::Streett(demand, _) => demand.takes_costs(),
            Goal::Reach(_) => true,
            Goal::Safety => false,
        };
        if costs.is_some() && !takes_costs {
            let message = "`using` is only for `reach` and for a demand with costs";
            return Err(Diagnostic::new(Code::MisplacedClause, message));
        }
        if !objective.deadlines.is_empty() && !matches!(objective.goal, Goal::Streett(..)) {
            let message = "`within` is only for the pairs of a Streett goal";
            return Err(Diagnostic::new(Code::MisplacedClause, message));
        }
        Ok(match &objective.goal {
            Goal::Parity(_) if takes_costs && costs.is_none() => {
                let message = "the demand needs a cost function: name one with `using`";
                return Err(Diagnostic::new(Code::NoCostFunction, message));
            }
            &Goal::Parity(demand) => DeclaredGoal::Parity { demand, costs },
            Goal::Streett(demand, names) => {
                let pairs = self.pairs.positions(names)?;
                let measured = pairs.iter().filter(|_| takes_costs);
                let costs = measured.map(|&pair| costs.map_or_else(|| self.own_costs(pair), Ok));
                DeclaredGoal::Streett {
                    demand: *demand,
                    costs: costs.collect::<Checked<_>>()?,
                    deadlines: self.deadlines(objective, &pairs)?,
                    pairs,
                }
            }
            Goal::Reach(targets) => DeclaredGoal::Reach { targets: self.set(targets)?, costs },
            Goal::Safety if !objective.assumed.is_empty() => {
                let message = "an assumption never excuses an avoided vertex";
                return Err(Diagnostic::new(Code::MisplacedClause, message));
            }
            Goal::Safety => DeclaredGoal::Safety,
        })
    }

    /// For each of the covered `pairs`, its tightest.
    fn deadlines(&self, objective: &Objective, pairs: &[usize]) -> Checked<Vec<Option<Wait>>> {
        let mut deadlines = vec![None; pairs.len()];
        for (name, deadline) in &objective.deadlines {
            let pair = self.pairs.position(name)?;
            let Some(kind) = pairs.iter().position(|&covered| covered == pair) else {
                let message = format!("`{name}` has a deadline, but the goal does not cover it");
                return Err(Diagnostic::new(Code::MisplacedClause, message));
            };
            deadlines[kind] = deadlines[kind].into_iter().chain([Wait::from(*deadline)]).min();
        }
        Ok(deadlines)
    }

    fn own_costs(&self, pair: usize) -> Checked<usize> {
        let Pair { name, costs, .. } = &self.parts.pairs[pair];
        let lacking = || {
            Diagnostic::new(Code::NoCostFunction, format!("the pair `{name}` has no cost function"))
                .help("give it one, or give one to all pairs with `using`")
        };
        self.costs.position(costs.as_deref().ok_or_else(lacking)?)
    }
}

fn instance(name: &str) -> Instance {
    Instance { declared: name.to_owned(), arguments: Vec::new() }
}

struct VertexNames(Vec<String>);

impl VertexTable for VertexNames {
    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        out.push_str(&self.0[vertex.index()]);
    }

    fn write_typed(&self, vertex: Vertex, out: &mut String) {
        write_typed_name(&self.0[vertex.index()], out);
    }
}
