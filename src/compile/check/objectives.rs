//! Objectives.

use super::Checker;
use super::costs_and_pairs::Block;
use super::scope::Namespace;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::program::{
    ExpectationCode, GoalCode, ListedPair, ObjectiveCode, ObjectiveCosts, PairCode, Use,
};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Condition, Demand, Family};
use crate::model::{NamedCosts, ObjectiveSource, Overrides};
use crate::syntax::ast::{Goal, Instance, ItemKind, Name, Objective, PairEntry};

impl Checker<'_> {
    /// With another condition, the file's own objectives and expectations are checked and dropped.
    pub(super) fn objectives(
        &mut self,
        overrides: &Overrides,
        pairs: &[PairCode],
    ) -> (Vec<ObjectiveCode>, Vec<ExpectationCode>) {
        let pairs_use_steps = self.uses_steps;
        let mut names = Namespace::new("objective");
        let mut objectives = Vec::new();
        for item in &self.file.items {
            let ItemKind::Objective(written) = &item.kind else { continue };
            objectives.push(self.objective(written, item.span, pairs));
            if let Err(first) = names.declare(written.name, written) {
                self.duplicate("objective", written.name, first);
            }
        }
        let expectations = self.expectations(&names, overrides.drops_expectations);
        let Some(condition) = overrides.condition else { return (objectives, expectations) };
        self.uses_steps = pairs_use_steps;
        (vec![self.replacement(condition, pairs)], Vec::new())
    }

    fn objective(&mut self, written: &Objective, span: Span, pairs: &[PairCode]) -> ObjectiveCode {
        let name = self.spelling(written.name);
        self.define(|this| {
            let signature = this.excerpt(Span { end: span.end - 1, ..span });
            Draft::new(DefinitionKind::Objective, name, [written.name.span, span], signature)
        });
        let assumed = self.listed_pairs(&written.assumed);
        if let Some(deadline) = first_deadline(&written.assumed) {
            let error = Diagnostic::new(Code::MisplacedClause, "an assumption takes no deadline")
                .at(deadline, "an assumed pair only has to be answered in the end");
            self.error(
                error.help("to limit how long the environment may delay, count in the arena"),
            );
        }
        let avoided = written.avoided.as_ref().map(|it| self.selection(it));
        let mut source = ObjectiveSource {
            targets: None,
            assumed: span_of(&written.assumed),
            avoided: avoided.as_ref().map(|it| it.span),
            deadlines: Vec::new(),
        };
        let goal = match &written.goal {
            Goal::Safety => GoalCode::Safety,
            Goal::Reach(targets) => {
                source.targets = Some(targets.span);
                let costs =
                    written.using.as_ref().and_then(|using| self.use_block(Block::Cost, using));
                GoalCode::Reach { targets: self.selection(targets), costs }
            }
            Goal::Condition { words, span, pairs: listed } => {
                let condition = condition_of(words);
                let using = written.using.as_ref();
                let goal = self.condition(condition, listed, using);
                if let Some(error) = misuse(condition, *span, listed, using) {
                    self.error(error);
                } else if condition.demand.takes_costs() && using.is_none() {
                    self.demand_own_costs(condition, *span, covered(&goal, &assumed, pairs));
                }
                goal
            }
        };
        ObjectiveCode { name: name.into(), span: Some(span), source, goal, assumed, avoided }
    }

    fn listed_pairs(&mut self, listed: &[PairEntry]) -> Vec<ListedPair> {
        listed.iter().filter_map(|entry| self.scoped(|this| this.listed_pair(entry))).collect()
    }

    fn listed_pair(&mut self, entry: &PairEntry) -> Option<ListedPair> {
        let clauses = self.clauses(&entry.clauses, entry.span);
        let pair = self.use_block(Block::Pair, &entry.pair);
        let value = entry.deadline.as_ref().map(|deadline| &deadline.value);
        let deadline = value.map(|value| (self.expect(value, &Type::Int), value.span));
        Some(ListedPair { span: entry.span, pair: pair?, deadline, clauses })
    }

    fn condition(
        &mut self,
        condition: Condition,
        listed: &[PairEntry],
        using: Option<&Instance>,
    ) -> GoalCode {
        let listed = (!listed.is_empty()).then(|| self.listed_pairs(listed));
        let costs = using.and_then(|cost| self.using(cost, condition.family));
        goal_of(condition, listed, costs.unwrap_or(ObjectiveCosts::Own))
    }

    fn using(&mut self, instance: &Instance, family: Family) -> Option<ObjectiveCosts> {
        let color = self.file.symbols.find("color").filter(|_| family == Family::Parity);
        self.scoped(|this| {
            if let Some(symbol) = color {
                // No definition has this span, so the uses of `color` lead nowhere.
                let nowhere = Span { end: instance.span.start, ..instance.span };
                this.push_local(Name { symbol, span: nowhere }, Type::Int);
            }
            let cost = this.use_block(Block::Cost, instance)?;
            Some(match this.uses_from(0) {
                0 => ObjectiveCosts::Shared(cost),
                _ => ObjectiveCosts::ByColor(cost),
            })
        })
    }

    fn demand_own_costs(&mut self, condition: Condition, span: Span, covered: Vec<&PairCode>) {
        let plain = self.costs.entries.iter().find(|it| it.meaning.is_empty());
        let cost = plain.map_or(NamedCosts::STEPS, |it| self.spelling(it.name));
        if condition.family == Family::Parity {
            let error = Diagnostic::new(
                Code::NoCostFunction,
                format!("`{}` needs a cost function", words(condition)),
            );
            return self.error(error.at(span, format!("add `using {cost}`")));
        }
        if let Some(pair) = covered.into_iter().find(|it| it.cost.is_none()) {
            let name = pair.signature.name;
            let help = match pair.request {
                Some(_) => {
                    format!("add `cost {cost};` to the pair, or `using {cost}` to the objective")
                }
                None => format!(
                    "add `using {cost}` to the objective, or list the pair after `assuming`"
                ),
            };
            let error = Diagnostic::new(
                Code::NoCostFunction,
                format!("the pair `{}` has no cost", self.spelling(name)),
            )
            .at(span, "this condition needs one for every pair")
            .see(name.span, "declared here");
            self.missing(error.help(help));
        }
    }

    /// The objective of `--condition`.
    fn replacement(&mut self, condition: Condition, pairs: &[PairCode]) -> ObjectiveCode {
        let lacks_cost =
            condition.family == Family::Parity || pairs.iter().any(|it| it.cost.is_none());
        let needs_cost = condition.demand.takes_costs() && lacks_cost;
        let cost = needs_cost.then(|| self.only_cost(condition)).flatten();
        ObjectiveCode {
            name: "main".into(),
            span: None,
            source: ObjectiveSource::default(),
            goal: goal_of(condition, None, cost.map_or(ObjectiveCosts::Own, ObjectiveCosts::OwnOr)),
            assumed: Vec::new(),
            avoided: None,
        }
    }

    fn only_cost(&mut self, condition: Condition) -> Option<Use> {
        let entries = &self.costs.entries;
        let plain: Vec<usize> =
            (0..entries.len()).filter(|&it| entries[it].meaning.is_empty()).collect();
        if let [declaration] = plain[..] {
            self.costs.entries[declaration].is_used = true;
            return Some(Use { declaration, arguments: Vec::new(), span: None });
        }
        let count = if plain.is_empty() { "none".to_string() } else { plain.len().to_string() };
        let example =
            plain.first().map_or("COST", |&position| self.spelling(entries[position].name));
        let message = format!("`--condition {condition}` cannot tell which cost function to use");
        let mut error = Diagnostic::new(Code::NoCostFunction, message)
            .note(format!("it takes the only one without parameters, and the file has {count}"))
            .help(format!(
                "write `objective main: {} using {example};` in the file",
                words(condition)
            ));
        for &candidate in plain.iter().take(3) {
            error = error.see(entries[candidate].name.span, "it could be this one");
        }
        self.missing(error);
        None
    }
}

pub fn condition_of(words: &str) -> Condition {
    Condition::named(words).expect("the grammar has no other")
}

pub fn words(condition: Condition) -> String {
    condition.to_string().replace('-', " ")
}

fn goal_of(
    Condition { demand, family }: Condition,
    listed: Option<Vec<ListedPair>>,
    costs: ObjectiveCosts,
) -> GoalCode {
    match family {
        Family::Parity => GoalCode::Parity { demand, costs },
        Family::Streett => GoalCode::Streett { demand, listed, costs },
    }
}

/// The declarations of which the goal is sure to cover an instance. Where only some instances are
/// assumed, unfolding finds out.
fn covered<'a>(
    goal: &GoalCode,
    assumed: &[ListedPair],
    pairs: &'a [PairCode],
) -> Vec<&'a PairCode> {
    match goal {
        GoalCode::Streett { listed: Some(listed), .. } => {
            listed.iter().map(|it| &pairs[it.pair.declaration]).collect()
        }
        GoalCode::Streett { listed: None, .. } => {
            let is_covered =
                |&position: &usize| assumed.iter().all(|it| it.pair.declaration != position);
            (0..pairs.len()).filter(is_covered).map(|it| &pairs[it]).collect()
        }
        GoalCode::Parity { .. } | GoalCode::Reach { .. } | GoalCode::Safety => Vec::new(),
    }
}

fn first_deadline(list: &[PairEntry]) -> Option<Span> {
    list.iter().find_map(|entry| Some(entry.deadline.as_ref()?.span))
}

fn span_of(list: &[PairEntry]) -> Option<Span> {
    Some(list.first()?.span.to(list.last()?.span))
}

fn misuse(
    condition: Condition,
    span: Span,
    listed: &[PairEntry],
    using: Option<&Instance>,
) -> Option<Diagnostic> {
    let takes_deadlines = condition.family == Family::Streett && condition.demand.measures_waits();
    if let Some(deadline) = first_deadline(listed).filter(|_| !takes_deadlines) {
        return Some(misplaced_deadline(condition, span, deadline));
    }
    if let (Some(listed), Family::Parity) = (span_of(listed), condition.family) {
        let error = Diagnostic::new(Code::MisplacedClause, "a parity condition has no pairs")
            .at(listed, "only a Streett condition lists pairs");
        return Some(error.note("its requests and responses are the colors"));
    }
    let demand = match condition.demand {
        Demand::Classical | Demand::Finitary => Demand::Cost,
        Demand::Bounded => Demand::BoundedCost,
        Demand::Strict => Demand::StrictCost,
        Demand::BoundedCost | Demand::Cost | Demand::StrictCost => return None,
    };
    let with_costs = words(Condition { demand, ..condition });
    let error = Diagnostic::new(
        Code::MisplacedClause,
        format!("`{}` takes no cost function", words(condition)),
    )
    .at(using?.span, "this would be ignored")
    .help(format!("did you mean `{with_costs}`?"));
    Some(error.with_fix(span, with_costs))
}

fn misplaced_deadline(condition: Condition, span: Span, deadline: Span) -> Diagnostic {
    let timed = words(Condition { demand: Demand::StrictCost, family: Family::Streett });
    let label = match condition.family {
        Family::Parity => "only a pair can have one",
        Family::Streett => "the condition lets requests wait for any time",
    };
    Diagnostic::new(Code::MisplacedClause, format!("`{}` takes no deadline", words(condition)))
        .at(deadline, label)
        .help(format!("`{timed}` has every request answered, and keeps each to its deadline"))
        .with_fix(span, timed)
}
