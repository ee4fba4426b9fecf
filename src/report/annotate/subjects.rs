//! The items that get a result, and what is said of each.

use super::arena::{Members, Winners};
use super::remarks::Remarks;
use crate::diagnostic::Span;
use crate::ir::Vertex;
use crate::model::{Expectation, Model, Solved, SolvedPolicy, SourceMap};
use crate::report::{Narrator, Results, Tone, policy, strategy_table, wording};
use crate::text::printable;

pub const SEPARATOR: &str = " | ";
/// A longer strategy is cut short, since the file would drown in it.
const MOST_ROWS: usize = 200;

#[derive(Clone, Copy)]
pub enum Subject {
    Family(u32),
    /// The first pair of a declaration.
    Pair(u32),
    /// A position among the solved objectives.
    Objective(u32),
    /// The first claim of an `expect`.
    Expectation(u32),
    /// A position among the solved policies.
    Policy(u32),
    /// The same, and a position among that policy's expectations.
    ExpectationUnder(u32, u32),
    /// The policy that the whole game is under.
    Restriction,
    /// What the command line changed. It goes at the end.
    Flags,
}

pub struct Subjects<'a> {
    results: &'a Results<'a>,
    map: &'a SourceMap,
    source: &'a str,
    flags: &'a str,
    members: Members,
    /// What each of the model's objectives is called in a remark.
    labels: Vec<String>,
}

impl<'a> Subjects<'a> {
    pub fn new(
        results: &'a Results<'a>,
        map: &'a SourceMap,
        source: &'a str,
        flags: &'a str,
    ) -> Self {
        let objectives = results.model.objectives.iter().zip(&map.objectives);
        let labels = objectives.map(|(named, span)| match span {
            Some(_) => named.name.clone(),
            None => named.objective.goal_name().to_string(),
        });
        Subjects {
            results,
            map,
            source,
            flags,
            members: Members::new(results.model, map),
            labels: labels.collect(),
        }
    }

    /// In source order, each with an offset on the line that it is about.
    pub fn anchored(&self) -> Vec<(u32, Subject)> {
        let mut anchored = if self.results.stopped.is_some() { Vec::new() } else { self.of_game() };
        for (solved, at) in self.results.policies.iter().zip(0..) {
            anchored.push((solved.header.start, Subject::Policy(at)));
            let expectations =
                solved.outcome.iter().flat_map(|game| items(&game.model.expectations));
            anchored.extend(expectations.map(|(expectation, nth)| {
                (expectation.span.end - 1, Subject::ExpectationUnder(at, nth))
            }));
        }
        anchored.sort_by_key(|&(offset, _)| offset);
        anchored
    }

    fn of_game(&self) -> Vec<(u32, Subject)> {
        let map = self.map;
        let families = map.families.iter().zip(0..);
        let mut anchored =
            Vec::from_iter(families.map(|(it, at)| (it.name_span.start, Subject::Family(at))));
        let pairs =
            (0..map.pairs.len()).filter(|&at| at == 0 || map.pairs[at - 1] != map.pairs[at]);
        anchored.extend(pairs.map(|at| (map.pairs[at].header.start, Subject::Pair(at as u32))));
        let objectives = self.results.solved.iter().zip(0..);
        anchored.extend(objectives.filter_map(|(solved, at)| {
            Some((map.objectives[solved.objective]?.end - 1, Subject::Objective(at)))
        }));
        let expectations = items(&self.results.model.expectations);
        anchored.extend(expectations.map(|(it, at)| (it.span.end - 1, Subject::Expectation(at))));
        let restriction = self.results.model.restriction.as_ref();
        anchored.extend(restriction.map(|policy| (policy.header.start, Subject::Restriction)));
        anchored
    }

    /// What to call a subject whose place does not tell.
    pub fn title(&self, subject: Subject) -> Option<String> {
        let quote = |span: Span| wording::quote(&self.source[span.range()]);
        Some(match subject {
            Subject::Family(at) => quote(self.map.families[at as usize].name_span),
            Subject::Pair(at) => self.results.model.pairs[at as usize].name.declared.clone(),
            Subject::Objective(at) => {
                self.labels[self.results.solved[at as usize].objective].clone()
            }
            Subject::Expectation(at) => {
                quote(self.results.model.expectations[at as usize].claim_span)
            }
            Subject::Policy(at) => self.results.policies[at as usize].name.clone(),
            Subject::ExpectationUnder(at, nth) => {
                let game = self.results.policies[at as usize].outcome.as_ref().ok()?;
                quote(game.model.expectations[nth as usize].claim_span)
            }
            Subject::Restriction => self.results.model.restriction.as_ref()?.name.clone(),
            Subject::Flags => return None,
        })
    }

    /// Writes `prompt, strict: `, unless that goes without saying.
    pub fn write_label(&self, objectives: &[usize], out: &mut String) {
        const ALL: &str = "all objectives";
        if objectives.is_empty() || matches!(self.map.objectives[..], [Some(_)]) {
            return;
        }
        let start = out.len();
        for (position, &objective) in objectives.iter().enumerate() {
            out.extend([if position == 0 { "" } else { ", " }, &self.labels[objective]]);
        }
        if objectives.len() == self.labels.len().max(3) && out.len() - start > ALL.len() {
            out.replace_range(start.., ALL);
        }
        out.push_str(": ");
    }

    pub fn write_on_one_line(&self, remarks: &Remarks, out: &mut String) {
        for (position, (remark, text)) in remarks.iter().enumerate() {
            out.push_str(if position == 0 { "" } else { SEPARATOR });
            self.write_label(&remark.objectives, out);
            out.push_str(text);
        }
    }

    pub fn describe(&self, subject: Subject, remarks: &mut Remarks) {
        remarks.clear();
        match subject {
            Subject::Family(at) => self.family(at as usize, remarks),
            Subject::Pair(at) => self.pair(at as usize, remarks),
            Subject::Objective(at) => {
                let solved = &self.results.solved[at as usize];
                self.outcome(solved).into_iter().for_each(|remark| remarks.add(None, remark));
                self.strategies(solved, remarks);
            }
            Subject::Expectation(at) => {
                expectation(self.results.model, self.results.solved, at, remarks)
            }
            Subject::Policy(at) => {
                self.policy_outcomes(&self.results.policies[at as usize], remarks)
            }
            Subject::ExpectationUnder(at, nth) => {
                if let Ok(game) = &self.results.policies[at as usize].outcome {
                    expectation(&game.model, &game.solved, nth, remarks);
                }
            }
            Subject::Restriction => add_choices(self.results.model, remarks),
            Subject::Flags => self.flags(remarks),
        }
    }

    fn winners(&self) -> impl Iterator<Item = Winners<'a>> {
        let model = self.results.model;
        self.results.solved.iter().filter_map(move |Solved { objective, outcome, .. }| {
            Some(Winners { model, objective: *objective, solution: outcome.as_ref().ok()? })
        })
    }

    fn family(&self, family: usize, remarks: &mut Remarks) {
        match self.members.of(family) {
            [] => remarks.add(None, (Tone::Quiet, "never reached".to_owned())),
            _ if !self.results.model.is_counted() => {}
            &[vertex] if !self.map.families[family].has_parameters => {
                self.winners().for_each(|winners| winners.at_vertex(vertex, remarks));
            }
            members => {
                self.winners().for_each(|winners| winners.in_family(family, members, remarks));
                self.winners().for_each(|winners| winners.moves_in_family(members, remarks));
            }
        }
    }

    fn pair(&self, first: usize, remarks: &mut Remarks) {
        let declaration = self.map.pairs[first];
        let instances = self.map.pairs.iter().filter(|&&pair| pair == declaration).count();
        for Winners { model, objective: index, solution } in self.winners() {
            let objective = &model.objectives[index];
            let is_here = |&kind: &usize| self.map.pairs[objective.pairs[kind]] == declaration;
            let kinds = (0..objective.pairs.len().min(solution.waits.len())).filter(is_here);
            let wait = |kind| wording::wait(model, objective, kind, solution.waits[kind]);
            let waits = Vec::from_iter(kinds.clone().map(wait));
            let phrases = match waits.len() == instances && waits.iter().all(|it| *it == waits[0]) {
                true => vec![format!("waits {}", waits[0])],
                false => wording::waits(model, objective, solution, kinds),
            };
            phrases.into_iter().for_each(|phrase| remarks.add(Some(index), (Tone::Plain, phrase)));
        }
    }

    fn outcome(&self, solved: &Solved) -> Vec<(Tone, String)> {
        let model = self.results.model;
        let solution = match &solved.outcome {
            Ok(solution) => solution,
            Err(limit) => return vec![(Tone::Bad, format!("stopped: {limit}"))],
        };
        let objective = &model.objectives[solved.objective];
        let mut remarks = wording::result(model, objective, solution);
        if objective.objective.odd_colors().is_some() {
            let waits = wording::waits(model, objective, solution, 0..solution.waits.len());
            remarks.extend(waits.into_iter().map(|phrase| (Tone::Plain, phrase)));
        }
        remarks
    }

    fn strategies(&self, solved: &Solved, remarks: &mut Remarks) {
        let Ok(solution) = &solved.outcome else { return };
        let has_own_line = |vertex: Vertex| {
            !self.map.families[self.results.model.vertices.family_of(vertex)].has_parameters
        };
        let model = self.results.model;
        let narrator = Narrator { model, objective: &model.objectives[solved.objective] };
        for (player, strategy) in self.results.strategies_to_list(solution) {
            let lines = strategy_table::table(narrator, player, strategy, MOST_ROWS, has_own_line);
            let tones = std::iter::once(Tone::Player(player)).chain(std::iter::repeat(Tone::Plain));
            remarks.below.extend(tones.zip(lines));
        }
    }

    fn policy_outcomes(&self, solved: &SolvedPolicy, remarks: &mut Remarks) {
        match &solved.outcome {
            Ok(game) => {
                policy::outcomes(self.results, game)
                    .into_iter()
                    .for_each(|it| remarks.add(None, it));
                add_choices(&game.model, remarks);
            }
            Err(error) => remarks.add(None, (Tone::Bad, policy::stopped(error))),
        }
    }

    fn flags(&self, remarks: &mut Remarks) {
        let stopped = self.results.stopped.map(policy::without_whole_game);
        remarks.below.extend(stopped.map(|text| (Tone::Bad, text)));
        if !self.flags.is_empty() {
            remarks.below.push((Tone::Quiet, format!("solved with {}", printable(self.flags))));
        }
        for solved in self.results.solved {
            if self.map.objectives[solved.objective].is_none() {
                remarks.below.extend(self.outcome(solved));
                self.strategies(solved, remarks);
            }
        }
        remarks.below.extend(self.results.provenance().into_iter().map(|it| (Tone::Quiet, it)));
    }

    /// Whether it is an objective or a policy whose results are from diagrams.
    pub fn is_symbolic(&self, subject: Subject) -> bool {
        match subject {
            Subject::Objective(_) => self.results.model.is_symbolic(),
            Subject::Policy(at) => {
                self.results.policies[at as usize].outcome.iter().any(|it| it.model.is_symbolic())
            }
            _ => false,
        }
    }
}

fn expectation(model: &Model, all: &[Solved], index: u32, remarks: &mut Remarks) {
    let index = index as usize;
    let objective = model.expectations[index].objective;
    if let Some(solved) = all.iter().find(|solved| solved.objective == objective)
        && let Ok(solution) = &solved.outcome
        && let Ok(position) = solved.verdicts.binary_search_by_key(&index, |&(index, _)| index)
        && let Some(verdicts) = wording::by_item(model, &solved.verdicts[position..]).next()
    {
        remarks.add(None, wording::verdict(model, verdicts, solution));
    }
}

/// The first claim of each `expect`, with its position.
fn items(expectations: &[Expectation]) -> impl Iterator<Item = (&Expectation, u32)> {
    let is_first = |&(claim, at): &(&Expectation, u32)| {
        at == 0 || expectations[at as usize - 1].span != claim.span
    };
    expectations.iter().zip(0..).filter(is_first)
}

fn add_choices(model: &Model, remarks: &mut Remarks) {
    policy::choices(model).into_iter().for_each(|text| remarks.add(None, (Tone::Plain, text)));
}
