//! Translates the costs, pairs, objectives and claims of a game.
//!
//! Which pairs an objective covers, and with which costs and deadlines, depends on no vertex but for
//! the colors. So that is read off an *outline*: the model of an excerpt with a vertex of each color.

use std::collections::BTreeMap;

use super::objective::{Kind, Objective, Pair};
use super::order::Path;
use super::sampler::Sampler;
use super::space::Space;
use super::translate::Translator;
use super::tuning::MOST_CASES;
use super::values::Integer;
use crate::budget::Limit;
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::program::{GoalCode, ObjectiveCosts, Program, Selection, Signature};
use crate::compile::report::Report;
use crate::compile::term::Variable;
use crate::compile::unfold::Unfolder;
use crate::diagnostic::Span;
use crate::diagram::Bdd;
use crate::ir::Goal;
use crate::model::{MAX_PAIRS, Model};

pub struct Requirements {
    /// Its costs and pairs are not evaluated.
    pub outline: Model,
    /// Those that [`Unfolder::evaluated`] names.
    pub objectives: BTreeMap<usize, Objective>,
    /// The vertices of each `wins from`, by the span of the claim.
    pub claimed: BTreeMap<Span, Bdd>,
    /// The sets of vertices and of edges of which the warnings have to see a member.
    pub telling_vertices: Vec<Bdd>,
    pub telling_edges: Vec<Bdd>,
}

struct Reader<'a> {
    space: &'a Space,
    translator: Translator<'a>,
    /// Whether something fails at a vertex that plays may or may not reach.
    is_in_doubt: bool,
}

/// The declaration and the rank of each instance, in the order of a model's.
fn instances<'a>(signatures: impl Iterator<Item = &'a Signature>) -> Vec<(usize, u64)> {
    let count = |signature: &Signature| Variable::tuple_size(&signature.parameters).values;
    signatures.enumerate().flat_map(|(at, it)| (0..count(it)).map(move |rank| (at, rank))).collect()
}

/// Whether its errors or verdicts depend on just which vertices plays reach.
pub fn need_exact_vertices(program: &Program, policy: Option<usize>) -> bool {
    let is_by_color =
        |goal| matches!(goal, &GoalCode::Parity { costs: ObjectiveCosts::ByColor(_), .. });
    program.objectives.iter().any(|objective| is_by_color(&objective.goal))
        || program.expectations.iter().any(|it| it.policy == policy && it.claimed().is_some())
}

impl Requirements {
    /// Absent if only the exact vertices can tell whether they have an error.
    pub fn new(space: &Space) -> Evaluated<Option<Requirements>> {
        space.budget.begin_phase("translating to diagrams");
        let program = space.program();
        let mut reader = Reader { space, translator: space.translator(), is_in_doubt: false };
        let mut ends = Vec::new();
        for objective in &program.objectives {
            let targets = objective.targets().map(|it| reader.selection(it)).transpose()?;
            let avoided = objective.avoided.as_ref().map(|it| reader.selection(it)).transpose()?;
            ends.push((targets, avoided.unwrap_or(Bdd::FALSE)));
        }
        let mut claimed = BTreeMap::new();
        for expectation in program.expectations.iter().filter(|it| it.policy == space.policy) {
            if let Some(selection) = expectation.claimed() {
                claimed.insert(expectation.claim_span, reader.selection(selection)?);
            }
        }
        if reader.is_in_doubt {
            return Ok(None);
        }
        let colors = colors(space)?;
        let mut telling_vertices = Vec::from_iter(colors.values().chain(claimed.values()).cloned());
        let outline = outline(space, &telling_vertices)?;

        let unfolder = &space.unfolder;
        let named = Vec::from_iter(
            unfolder.evaluated().into_iter().map(|it| (it, &outline.objectives[it])),
        );
        let mut costs = BTreeMap::new();
        let mut telling_edges = Vec::new();
        let cost_instances = instances(program.costs.iter().map(|cost| &cost.signature));
        for ranks in
            Vec::from_iter(cost_instances.iter().enumerate()).chunk_by(|a, b| a.1.0 == b.1.0)
        {
            let code = &program.costs[ranks[0].1.0];
            let mut decided = vec![Bdd::FALSE; code.rules.len()];
            for &(index, &(_, rank)) in ranks {
                if unfolder.evaluates_all || named.iter().any(|(_, it)| it.costs.contains(&index)) {
                    reader.translator.bind_instance(&code.signature, rank);
                    let (cost, by_rule) = reader.translator.cost(code)?;
                    reader.check()?;
                    decided.iter_mut().zip(by_rule).for_each(|(all, edges)| *all |= edges);
                    costs.insert(index, cost);
                }
            }
            telling_edges.extend(decided);
        }
        let mut pairs = BTreeMap::new();
        let pair_instances = instances(program.pairs.iter().map(|pair| &pair.signature));
        for (index, (declaration, rank)) in pair_instances.into_iter().enumerate() {
            let mut used = named.iter().flat_map(|(_, it)| it.pairs.iter().chain(&it.assumed));
            if unfolder.evaluates_all || used.any(|&pair| pair == index) {
                let (pair, path) = reader.pair(declaration, rank)?;
                telling_vertices.extend([
                    pair.request.clone(),
                    !&pair.request,
                    pair.response.clone(),
                ]);
                pairs.insert(index, (pair, path));
            }
        }

        let mut objectives = BTreeMap::new();
        for (index, named) in named {
            let (targets, avoided) = ends[index].clone();
            let listed = &named.objective;
            let kind = |kind: usize| {
                let (Pair { request, response }, place) = match (listed.odd_colors(), &targets) {
                    (Some(odd), _) => {
                        (pair_of_color(&colors, odd[kind].into()), (Path::new(), kind))
                    }
                    (_, Some(targets)) => (
                        Pair { request: Bdd::TRUE, response: targets - &avoided },
                        (Path::new(), 0),
                    ),
                    (None, None) => {
                        let (pair, path) = pairs[&named.pairs[kind]].clone();
                        (pair, (path, named.pairs[kind]))
                    }
                };
                let cost = match named.costs.get(kind) {
                    // The built-in one comes after all that are declared.
                    Some(index) => costs.get(index).cloned().unwrap_or(1.into()),
                    None => Integer::from(i128::from(listed.demand().measures_waits())),
                };
                let deadline = listed.deadline(kind);
                Kind { raises: request - &response, answers: response, cost, deadline, place }
            };
            let kinds = Vec::from_iter((0..listed.kind_count()).map(kind));
            let assumed = named.assumed.iter().map(|pair| pairs[pair].0.clone()).collect();
            let targets =
                matches!(listed.goal, Goal::Reach { .. }).then(|| kinds[0].answers.clone());
            objectives.insert(
                index,
                Objective { demand: listed.demand(), kinds, assumed, avoided, targets },
            );
        }
        telling_vertices.extend(
            ends.into_iter().flat_map(|(targets, avoided)| targets.into_iter().chain([avoided])),
        );
        telling_vertices.append(&mut reader.translator.matches);
        telling_edges.extend(space.arena.deciding.iter().cloned());
        space.diagrams().check()?;
        let requirements =
            Requirements { outline, objectives, claimed, telling_vertices, telling_edges };
        Ok((!reader.is_in_doubt).then_some(requirements))
    }
}

impl Reader<'_> {
    /// Fails if plays reach a fault of what was last translated.
    fn check(&mut self) -> Evaluated<()> {
        for faults in self.translator.take_faults_in_turn() {
            match self.space.is_exact {
                true => self.space.check(&faults)?,
                false => {
                    self.is_in_doubt |=
                        (faults & &self.space.arena.edges).meets(&self.space.vertices)
                }
            }
        }
        Ok(())
    }

    fn selection(&mut self, selection: &Selection) -> Evaluated<Bdd> {
        let set = self.translator.selection(selection)?;
        self.check().map(|()| set)
    }

    fn pair(&mut self, declaration: usize, rank: u64) -> Evaluated<(Pair, Path)> {
        let code = &self.space.program().pairs[declaration];
        let arguments = self.translator.bind_instance(&code.signature, rank);
        let request = code.request.as_ref().map_or(Ok(Bdd::TRUE), |it| self.selection(it))?;
        let response = self.selection(&code.response)?;
        let order = self.space.encoding.order.borrow();
        let parameters = code.signature.parameters.iter().zip(arguments);
        let path = parameters.map(|(parameter, argument)| order.index(parameter.span, argument));
        Ok((Pair { request, response }, path.collect()))
    }
}

/// The vertices of each color, if an objective is about colors.
fn colors(space: &Space) -> Evaluated<BTreeMap<i128, Bdd>> {
    let mut objectives = space.program().objectives.iter();
    let Some(parity) = objectives.find(|it| matches!(it.goal, GoalCode::Parity { .. })) else {
        return Ok(BTreeMap::new());
    };
    let color = &space.arena.color;
    match color.cases(&space.vertices, MOST_CASES.min(2 * MAX_PAIRS as usize)) {
        Ok(cases) => Ok(cases.into_iter().map(|(it, _)| (it, color.equals(&it.into()))).collect()),
        Err(_) => {
            let limit = Limit::Declined("so many colors");
            Err(parity.span.map_or(limit.clone().into(), |span| Fault::of_limit(limit, span)))
        }
    }
}

fn pair_of_color(colors: &BTreeMap<i128, Bdd>, odd: i128) -> Pair {
    let even_above = colors.range(odd..).filter(|(color, _)| *color % 2 == 0);
    Pair { request: colors[&odd].clone(), response: Bdd::any(even_above.map(|(_, it)| it.clone())) }
}

fn outline(space: &Space, sets: &[Bdd]) -> Evaluated<Model> {
    let mut sampler = Sampler::new(space);
    [&space.arena.starts].into_iter().chain(sets).try_for_each(|set| sampler.show(set))?;
    let unfolder = Unfolder { chosen: Vec::new(), evaluates_all: false, ..space.unfolder.clone() };
    sampler.model(&unfolder, &mut Report::default())
}
