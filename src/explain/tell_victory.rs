//! Words a win of Player 0.
//!
//! In an excerpt the play was not picked from all plays. So it is said to be the worst only if it has
//! the optimal bound, and otherwise the headline says no more than the objective does.

use super::phrases::{
    TOO_LONG, cost_rules, fair_loop, first_in_turn, headline, listed, place, spot,
};
use super::script::{Explanation, Script};
use super::victory::{CloseCall, Sequel, Victory, WorstWait};
use crate::diagnostic::Diagnostic;
use crate::ir::{Caveat, Demand, Goal, Player, Solution, Vertex, VertexSet, Wait};
use crate::plays::{Play, raised_at};
use crate::report::{Folding, Meter, Narrator, bound, wording};
use crate::text::number;

pub fn tell(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    victory: &Victory,
    solution: &Solution,
    folding: Folding,
) -> Explanation {
    let place = places(narrator, starts);
    let script = Script::new(narrator, folding);
    let teller = Teller { narrator, place, solution, script };
    let mut explanation = match victory {
        Victory::Wait(worst) => teller.wait(worst),
        Victory::Quiet(play) if narrator.is_excerpt() => teller.one_quiet(play),
        Victory::Unfair(play) if narrator.is_excerpt() => teller.unfair(play),
        Victory::Quiet(play) => teller.quiet(play),
        Victory::Fair(play) => teller.fair(play),
        Victory::Unfair(play) => return teller.unfair(play),
        Victory::Arrival(path) => teller.arrival(path),
        Victory::Safe(call) => teller.safe(call),
    };
    let mut reason = explanation.reason;
    if !matches!(victory, Victory::Safe(_)) {
        reason = reason.see(narrator.avoided_span(), "no play gets here");
    }
    explanation.reason = with_caveats(reason, narrator, solution);
    explanation
}

/// For a play that has neither ended nor closed a loop.
pub fn tell_unfinished(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    path: &[Vertex],
    solution: &Solution,
    folding: Folding,
) -> Explanation {
    let script = Script::new(narrator, folding);
    let mut teller = Teller { narrator, place: places(narrator, starts), solution, script };
    let reason = teller.headline(&teller.promise()).at(narrator.objective_span(), "this holds");
    teller.script.route("The play begins", path);
    let conclusions = [TOO_LONG.to_owned()].into_iter().chain(teller.conclusions(None)).collect();
    let mut explanation = teller.finish(reason, "", conclusions);
    explanation.reason = with_caveats(explanation.reason, narrator, solution);
    explanation
}

/// A forgiven request gets a play of its own.
fn with_caveats(reason: Diagnostic, narrator: Narrator<'_>, solution: &Solution) -> Diagnostic {
    let caveats = solution.caveats.iter().filter(|it| !matches!(it, Caveat::Forgiven { .. }));
    let notes = caveats.map(|&caveat| wording::caveat(narrator.model, narrator.objective, caveat));
    notes.fold(reason, Diagnostic::note)
}

/// `starts` is one vertex, or else the start vertices.
fn places(narrator: Narrator<'_>, starts: &VertexSet) -> String {
    let model = narrator.model;
    let count = model.census.as_ref().map_or(starts.len().into(), |it| it.starts.clone());
    let is_all = match &model.census {
        Some(census) => census.families.as_ref().is_some_and(|it| count == it.iter().sum()),
        None => starts.len() == model.arena.vertex_count(),
    };
    match starts.iter().next() {
        Some(only) if starts.len() == 1 => place(narrator, only),
        _ if is_all || !model.has_chosen_starts => "everywhere".to_owned(),
        _ => format!("from all {} start vertices", number(count)),
    }
}

struct Teller<'a> {
    narrator: Narrator<'a>,
    place: String,
    solution: &'a Solution,
    script: Script<'a>,
}

impl Teller<'_> {
    fn headline(&self, why: &str) -> Diagnostic {
        headline(self.narrator, Player::Zero, &self.place, why)
    }

    fn demand(&self) -> Demand {
        self.narrator.objective.objective.demand()
    }

    /// `aim` says how the play was chosen.
    fn finish(self, reason: Diagnostic, aim: &str, conclusions: Vec<String>) -> Explanation {
        let winner = self.narrator.player(Player::Zero);
        let preface = format!("This is one play of the strategy of {winner}{aim}.");
        self.script.finish(reason, preface, conclusions)
    }

    /// What the assumptions excuse, if there are any.
    fn excuse(&self) -> Option<String> {
        let assumed = &self.narrator.objective.assumed;
        let duty = if self.narrator.is_reaching() { "reach the goal" } else { "answer" };
        let names = (!assumed.is_empty()).then(|| listed(self.narrator, assumed))?;
        Some(format!("Only a fair play has to {duty}: this assumes {names}."))
    }

    fn if_fair(&self) -> &'static str {
        if self.narrator.objective.assumed.is_empty() { "" } else { " on every fair play" }
    }

    /// Whether no play has a longer wait, or one closer to its deadline.
    fn is_worst(&self, kind: usize, wait: Wait) -> bool {
        let is_optimum = self.solution.optimum() == Some(wait);
        !self.narrator.is_excerpt() || is_optimum && self.narrator.deadline(kind).is_none()
    }

    /// What the objective asks for.
    fn promise(&self) -> String {
        let objective = &self.narrator.objective.objective;
        let limits = match (objective.has_deadlines(), objective.is_about_a_bound()) {
            (false, _) => "all waits are bounded",
            (true, true) => "every deadline is met, and all other waits are bounded",
            (true, false) => "every deadline is met",
        };
        let duty = match (&objective.goal, self.demand()) {
            (Goal::Safety, _) => return "no play visits an avoided vertex".to_owned(),
            (Goal::Reach { .. }, _) => "the goal is reached",
            (_, Demand::Classical) => "whatever is requested again and again is answered",
            (_, Demand::Strict) => "every request is answered",
            (_, Demand::Finitary | Demand::Cost) => return format!("in the long run, {limits}"),
            (_, Demand::Bounded | Demand::BoundedCost | Demand::StrictCost) => {
                return limits.to_owned();
            }
        };
        format!("{duty}{}", self.if_fair())
    }

    fn wait(mut self, worst: &WorstWait) -> Explanation {
        let narrator = self.narrator;
        let is_measured = self.demand().measures_waits();
        let wait = narrator.amount(worst.kind, worst.wait);
        self.script.route("The way in", &worst.way_in);
        self.script.open_request(worst.kind, &worst.waiting[..1]);
        let meter = Meter::from_request(worst.kind);
        match &worst.sequel {
            Sequel::Answered { way_back } => {
                let after = if is_measured { format!(" after {wait}") } else { String::new() };
                self.script.wait(&format!("The answer comes{after}"), &worst.waiting, meter);
                let way_back = way_back.as_deref().unwrap_or_default();
                self.script.route("Back to the request, and so on", way_back);
            }
            Sequel::Unanswered(play) => {
                self.script.wait(&format!("The request waits {wait}"), &worst.waiting, meter);
                let title = match narrator.unfairness(play) {
                    Some(why) => format!("No answer comes, but this loop is free and {why}"),
                    None => "No answer comes, but this loop costs nothing".to_owned(),
                };
                let meter = Meter { waited: worst.wait, ..meter };
                self.script.wait("It stays open, for free", &play.entry(), meter);
                self.script.wait(&title, &play.turn(), meter);
            }
        }
        let aim = match self.demand() {
            Demand::Classical => ", in which a request recurs",
            Demand::Strict => "",
            _ if !self.is_worst(worst.kind, worst.wait) => "",
            _ if narrator.deadline(worst.kind).is_some() => {
                ", in which a request comes closest to its deadline"
            }
            _ if narrator.has_deadlines() => {
                ", in which a request without a deadline waits the longest"
            }
            _ => ", in which a request waits the longest",
        };
        let reason = self.reason(worst);
        let conclusions = self.conclusions(Some((worst.kind, worst.wait)));
        self.finish(reason, aim, conclusions)
    }

    fn reason(&self, worst: &WorstWait) -> Diagnostic {
        let narrator = self.narrator;
        let kind = worst.kind;
        let waiting = &worst.waiting;
        let request = narrator.request(kind);
        let wait = narrator.amount(kind, worst.wait);
        let limits = match (narrator.has_deadlines(), narrator.deadline(kind)) {
            (false, _) => format!("no request waits more than {wait}"),
            (true, None) => {
                format!("every deadline is met, and no other request waits more than {wait}")
            }
            (true, Some(_)) => "every deadline is met".to_owned(),
        };
        let why = match self.demand() {
            _ if !self.is_worst(kind, worst.wait) => self.promise(),
            _ if narrator.is_reaching() => format!("no play runs up more than {wait}"),
            Demand::Classical | Demand::Strict => self.promise(),
            Demand::Bounded | Demand::BoundedCost | Demand::StrictCost => limits,
            Demand::Finitary | Demand::Cost => format!("in the long run, {limits}"),
        };
        let mut reason = self
            .headline(&why)
            .at(narrator.request_span(kind, waiting[0]), format!("{request} is requested"));
        for rule in cost_rules(narrator, kind, waiting) {
            reason = reason.see(rule, "this charges for the wait");
        }
        if let Some(deadline) = narrator.deadline(kind) {
            let scope = if narrator.is_excerpt() { " in this play" } else { "" };
            let label = format!("this is met with {} to spare{scope}", deadline - worst.wait);
            reason = reason.see(narrator.deadline_span(kind), label);
        }
        let answer = narrator.response_span(kind, waiting[waiting.len() - 1]);
        match (&worst.sequel, self.demand().measures_waits()) {
            (Sequel::Unanswered(_), _) => reason,
            (_, false) => reason.see(answer, format!("{request} is answered")),
            (_, true) => reason.see(answer, format!("{request} is answered after {wait}")),
        }
    }

    /// `longest` is the play's longest wait, with its kind.
    fn conclusions(&self, longest: Option<(usize, Wait)>) -> Vec<String> {
        let winner = self.narrator.player(Player::Zero);
        let Narrator { model, objective } = self.narrator;
        let bound = if self.demand().measures_waits() {
            let scope = bound::scope(model, objective);
            let ending = bound::ending(model, self.solution);
            let guarantees = |(kind, wait)| {
                format!("{winner} guarantees {}{scope}{ending}", self.narrator.amount(kind, wait))
            };
            let first_kind = objective.objective.kinds_without_deadline().first().copied();
            match longest.filter(|&(kind, wait)| self.is_worst(kind, wait)) {
                Some(worst) => self.narrator.deadline(worst.0).is_none().then(|| guarantees(worst)),
                None => first_kind.map(|kind| match self.solution.optimum() {
                    Some(optimum) => guarantees((kind, optimum)),
                    None => bound::not_measured(self.solution),
                }),
            }
        } else if objective.objective.goal == Goal::Safety {
            None
        } else if self.narrator.is_reaching() {
            Some("With `using steps`, or a cost function, the objective has a bound.".to_owned())
        } else {
            Some("This condition sets no bound on how long an answer may take.".to_owned())
        };
        [bound, self.waits(), self.excuse()].into_iter().flatten().collect()
    }

    /// Each pair's wait beside its deadline, if there are deadlines.
    fn waits(&self) -> Option<String> {
        let Narrator { model, objective } = self.narrator;
        let kinds = 0..self.solution.waits.len();
        let waits = wording::waits(model, objective, self.solution, kinds);
        let is_told = self.narrator.has_deadlines() && !waits.is_empty();
        is_told.then(|| format!("Under this strategy:\n  {}", waits.join("\n  ")))
    }

    fn quiet(mut self, play: &Play) -> Explanation {
        let narrator = self.narrator;
        let request_at = |&vertex| Some((vertex, raised_at(narrator.problem(), vertex).next()?));
        let (reason, conclusion) = match play.stem.iter().find_map(request_at) {
            Some((vertex, kind)) => (
                self.headline("every play stops raising requests").at(
                    narrator.request_span(kind, vertex),
                    format!("{} is requested, but only finitely often", narrator.request(kind)),
                ),
                "This condition forgives finitely many requests, answered or not.",
            ),
            None => (
                self.headline("no request ever has to wait")
                    .at(narrator.objective_span(), "the strategy avoids every open request"),
                "With no request open, there is nothing to answer.",
            ),
        };
        let titles = ["The way in", "For ever round a loop with no request"];
        self.script.lasso(titles, play, Vec::new());
        self.finish(reason, "", vec![conclusion.to_owned()])
    }

    /// Other plays may have requests.
    fn one_quiet(mut self, play: &Play) -> Explanation {
        let span = self.narrator.objective_span();
        let reason = self.headline(&self.promise()).at(span, "no request recurs in this play");
        self.script.lasso(
            ["The way in", "For ever round a loop with no request"],
            play,
            Vec::new(),
        );
        let conclusions = self.conclusions(None);
        self.finish(reason, "", conclusions)
    }

    fn fair(mut self, play: &Play) -> Explanation {
        const MOST_LABELS: usize = 3;
        let narrator = self.narrator;
        let problem = self.narrator.problem();
        let kinds = 0..problem.objective.kind_count();
        let why = match self.demand() {
            _ if !kinds.is_empty() && kinds.clone().all(|kind| narrator.is_standing(kind)) => {
                let goals = listed(narrator, &narrator.objective.pairs);
                format!("the strategy meets {goals} again and again")
            }
            Demand::Strict => "every request is answered".to_owned(),
            _ => "whatever is requested again and again is answered".to_owned(),
        };
        let mut reason = self.headline(&format!("{why}{}", self.if_fair()));
        let (mut remarks, fairness) = fair_loop(narrator, play);
        let mut spans = Vec::new();
        for kind in kinds {
            let raised = first_in_turn(play, |vertex| problem.raises(vertex, kind));
            let answered = first_in_turn(play, |vertex| problem.answers(vertex, kind));
            let name = narrator.kind(kind);
            let is_standing = narrator.is_standing(kind);
            let Some(answered) = answered.filter(|_| is_standing || raised.is_some()) else {
                continue;
            };
            remarks
                .extend(raised.filter(|_| !is_standing).map(|at| (at, format!("requests {name}"))));
            remarks.push((
                answered,
                format!("{} {name}", if is_standing { "meets" } else { "answers" }),
            ));
            spans.extend(narrator.response_span(kind, play.cycle[answered % play.cycle.len()]));
        }
        spans.dedup();
        for span in spans.into_iter().take(MOST_LABELS) {
            reason = reason.at(span, "every turn of the loop gets here");
        }
        reason = reason.see(narrator.assumed_span(), "a play that breaks this need not answer");
        self.script.lasso(["The way in", "For ever round a loop"], play, remarks);
        let conclusions = fairness.into_iter().chain(self.conclusions(None)).collect();
        self.finish(reason, "", conclusions)
    }

    fn unfair(mut self, play: &Play) -> Explanation {
        let narrator = self.narrator;
        let span = narrator.assumed_span();
        let reason = match narrator.is_excerpt() {
            true => self.headline(&self.promise()).at(span, "this play does not meet this"),
            false => self
                .headline("no play of the strategy is fair")
                .at(span, "no play meets this")
                .help("check that the opponent can meet the assumptions, whatever the controller does"),
        };
        let why = narrator.unfairness(play).unwrap_or_default();
        let title = format!("For ever round a loop in which {why}");
        self.script.lasso(["The way in", &title], play, Vec::new());
        let conclusions = Vec::from_iter(self.excuse());
        self.finish(reason, "", conclusions)
    }

    fn arrival(mut self, path: &[Vertex]) -> Explanation {
        let narrator = self.narrator;
        let wait = narrator.cost(0, path);
        let (within, aim) = match self.demand().measures_waits() {
            _ if !self.is_worst(0, wait) => (String::new(), ""),
            true => (format!(" within {}", narrator.amount(0, wait)), ", the costliest"),
            false if narrator.objective.assumed.is_empty() => (String::new(), ", the longest"),
            false => (String::new(), ""),
        };
        let mut reason = self
            .headline(&format!("the goal is reached{within}{}", self.if_fair()))
            .at(narrator.response_span(0, path[path.len() - 1]), "the play ends here");
        for rule in cost_rules(narrator, 0, path) {
            reason = reason.see(rule, "this charges for the way");
        }
        match path {
            [_] => self.script.sentence("The play begins at the goal"),
            _ => self.script.wait("The way to the goal", path, Meter::from_request(0)),
        }
        let conclusions = self.conclusions(Some((0, wait)));
        self.finish(reason, aim, conclusions)
    }

    fn safe(mut self, CloseCall { way_in, blunder, onward }: &CloseCall) -> Explanation {
        let narrator = self.narrator;
        let here = onward.start();
        let [controller, opponent] = Player::BOTH.map(|player| narrator.player(player));
        let objective = &narrator.objective.objective;
        let mut reason = self
            .headline("no play visits an avoided vertex")
            .at(narrator.avoided_span(), "no play gets here");
        self.script.route("The way in", way_in);
        let always_safe = format!("Wherever the play leads, {controller} has a safe move.");
        let conclusion = match *blunder {
            Some(to) => {
                let spot = spot(narrator, here);
                let other = self.script.alternative(here, to);
                let harm = match objective.avoids(to) {
                    true => "is avoided".to_owned(),
                    false => format!("lets {opponent} force an avoided vertex"),
                };
                self.script.sentence(&format!("A wrong move {spot} is {other}, which {harm}"));
                let label = format!("{controller} has to choose with care here");
                reason = reason.see(narrator.move_span(here, to), label);
                always_safe
            }
            None if objective.avoided.iter().all(|avoided| avoided.is_empty()) => {
                "No vertex of the arena is an avoided one, so no move of either player leads there."
                    .to_owned()
            }
            None if narrator.is_excerpt() => always_safe,
            None => format!("On the plays of this strategy, every move of {controller} is safe."),
        };
        let stem = if blunder.is_some() { "The play goes on" } else { "The way in" };
        self.script.lasso([stem, "For ever round a safe loop"], onward, Vec::new());
        self.finish(reason, "", vec![conclusion])
    }
}
