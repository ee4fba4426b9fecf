//! The numbered stages in which a play is told.

use std::collections::BTreeMap;

use super::phrases::{Remarks, raising, raising_again};
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::{Vertex, Wait};
use crate::plays::Play;
use crate::report::{Folding, Meter, Moves, Narrator, Stretch};

pub struct Explanation {
    /// The reason, with labels on the source.
    pub reason: Diagnostic,
    /// How the play was chosen.
    pub preface: String,
    /// The play, in order. A stage may have several lines.
    pub stages: Vec<String>,
    pub conclusion: String,
}

/// Each route begins where the one before ends.
pub struct Script<'a> {
    narrator: Narrator<'a>,
    moves: Moves<'a>,
    folding: Folding,
    stages: Vec<String>,
    /// The routes so far, each with how often it is played in a row.
    played: Vec<(Vec<Vertex>, Wait)>,
    /// The rules of a policy that the play has used, by their numbers.
    rules: BTreeMap<usize, Span>,
}

impl<'a> Script<'a> {
    pub fn new(narrator: Narrator<'a>, folding: Folding) -> Script<'a> {
        let moves = Moves::new(narrator);
        let rules = BTreeMap::new();
        Script { narrator, moves, folding, stages: Vec::new(), played: Vec::new(), rules }
    }

    /// The number of the next stage.
    pub fn next_number(&self) -> usize {
        self.stages.len() + 1
    }

    pub fn sentence(&mut self, text: &str) {
        self.stages.push(format!("{text}."));
    }

    /// Adds nothing if the path has no move.
    pub fn route(&mut self, title: &str, path: &[Vertex]) {
        self.route_with(title, path, Vec::new(), None);
    }

    /// A route on which a request waits.
    pub fn wait(&mut self, title: &str, path: &[Vertex], meter: Meter) {
        self.route_with(title, path, Vec::new(), Some(meter));
    }

    /// The meter is shown only if the objective measures waits.
    pub fn route_with(
        &mut self,
        title: &str,
        path: &[Vertex],
        remarks: Remarks,
        meter: Option<Meter>,
    ) {
        if path.len() < 2 {
            return;
        }
        let narrator = self.narrator;
        self.rules
            .extend(path.windows(2).filter_map(|edge| narrator.policy_rule(edge[0], edge[1])));
        let route = self.moves.route(Stretch {
            path,
            before: self.before(),
            remarks: &remarks,
            meter: meter.filter(|_| self.measures_waits()),
            has_older_request: meter
                .is_some_and(|meter| self.oldest_wait(meter.kind) > meter.waited),
            folding: self.folding,
        });
        self.stages.push(format!("{title}:{route}"));
        self.played.push((path.to_vec(), meter.and_then(|meter| meter.turns).unwrap_or(1)));
    }

    fn measures_waits(&self) -> bool {
        self.narrator.objective.objective.demand().measures_waits()
    }

    /// The last vertex but one of the play so far.
    fn before(&self) -> Option<Vertex> {
        self.played.last().map(|(path, _)| path[path.len() - 2])
    }

    /// What the oldest open request of a kind has waited so far. It is 0 if there is none, or if the
    /// objective does not measure waits.
    pub fn oldest_wait(&self, kind: usize) -> Wait {
        if !self.measures_waits() {
            return 0;
        }
        let problem = self.narrator.problem();
        let cost = |path: &[Vertex]| self.narrator.cost(kind, path);
        let mut wait: Option<Wait> = None;
        for (path, turns) in &self.played {
            let answer = path.iter().rposition(|&vertex| problem.answers(vertex, kind));
            let rest = &path[answer.unwrap_or(0)..];
            let request = rest.iter().position(|&vertex| problem.raises(vertex, kind));
            let since_request = request.map(|position| cost(&rest[position..]));
            wait = match answer {
                Some(_) => since_request,
                None => {
                    let first_turn =
                        wait.map(|wait| wait.saturating_add(cost(path))).or(since_request);
                    first_turn.map(|wait| wait.saturating_add(cost(path).saturating_mul(turns - 1)))
                }
            };
        }
        wait.unwrap_or(0)
    }

    /// A request is raised where `path` begins, and is still open where it ends.
    pub fn open_request(&mut self, kind: usize, path: &[Vertex]) {
        let narrator = self.narrator;
        let raised = match self.oldest_wait(kind) {
            0 => raising(narrator, kind, path[0]),
            older => raising_again(narrator, kind, path[0], older),
        };
        let sequel = if narrator.is_standing(kind) { "goes on" } else { "stays open" };
        match path {
            [_] => self.sentence(&raised),
            _ => self.wait(&format!("{raised} and {sequel}"), path, Meter::from_request(kind)),
        }
    }

    /// `titles` are for the stem and for the loop, and `remarks` for the loop.
    pub fn lasso(&mut self, titles: [&str; 2], play: &Play, remarks: Remarks) {
        self.route(titles[0], &play.entry());
        self.route_with(titles[1], &play.turn(), remarks, None);
    }

    /// A move that the play does not make, like `` `sense` with green = {1, 2} ``.
    pub fn alternative(&self, from: Vertex, to: Vertex) -> String {
        let told = self.moves.tell(self.before(), from, to);
        match told.detail.as_str() {
            "" => format!("`{}`", told.target),
            detail => format!("`{}` with `{detail}`", told.target),
        }
    }

    pub fn finish(
        self,
        reason: Diagnostic,
        preface: String,
        conclusions: impl IntoIterator<Item = String>,
    ) -> Explanation {
        let label = |reason: Diagnostic, (number, span)| {
            reason.see(span, format!("rule {number} of the policy"))
        };
        let reason = self.rules.into_iter().fold(reason, label);
        let conclusion = Vec::from_iter(conclusions).join("\n");
        Explanation { reason, preface, stages: self.stages, conclusion }
    }
}
