//! Words a rejection.

use super::narrator::Narrator;
use super::route::{Moves, Stretch};
use super::wording;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Demand, Goal, Player, State, Vertex, Wait};
use crate::model::{Model, NamedObjective};
use crate::plays::Play;
use crate::verify::Rejection;

impl Rejection {
    pub fn diagnostic(&self, model: &Model, objective: &NamedObjective) -> Diagnostic {
        let narrator = Narrator { model, objective };
        match *self {
            Rejection::WrongSize { claimed, what } => Diagnostic::new(
                Code::OtherGame,
                format!("the solution is for a game with {claimed} {what}"),
            )
            .note(format!("this game has {}", wording::size(model)))
            .help("if it was solved with `-D`, pass the same here"),
            Rejection::WrongCondition { claimed } => {
                let name = &objective.name;
                let actual = objective.objective.goal_name();
                let message =
                    format!("the solution is for `{claimed}`, but `{name}` is `{actual}`");
                Diagnostic::new(Code::OtherGame, message)
                    .help(format!("`--condition {claimed}` replaces the game's own objectives"))
            }
            Rejection::WrongDeadline { kind, claimed } => narrator.wrong_deadline(kind, claimed),
            Rejection::NotAPartition { vertex, is_in_both } => {
                let place = if is_in_both { "both regions" } else { "neither region" };
                let message =
                    format!("`{}` is in {place} of `{}`", narrator.name(vertex), objective.name);
                Diagnostic::new(Code::NotAPartition, message)
                    .at(narrator.vertex_span(vertex), "exactly one player wins from each vertex")
            }
            Rejection::WrongWinner { ref region0 } => {
                let outcome = wording::who_wins(model, objective, region0);
                Diagnostic::new(
                    Code::WrongWinner,
                    format!("the `winner` of `{}` is wrong", objective.name),
                )
                .note(format!("by the regions, {outcome}"))
            }
            Rejection::NoStrategy { player, vertex } => narrator.no_strategy(player, vertex),
            Rejection::NotAnEdge { player, from, to } => narrator.not_an_edge(player, from, to),
            Rejection::NoMove { player, ref path, state } => narrator.no_move(player, path, state),
            Rejection::LeavesRegion { player, ref path } => narrator.leaves_region(player, path),
            Rejection::EndsBadly { player, ref path } => narrator.ends_badly(player, path),
            Rejection::LeftOpen { ref play, .. } | Rejection::Unanswered { ref play, .. }
                if narrator.is_rejecting(play.cycle[0]) =>
            {
                narrator.rejected(Code::Unanswered, play)
            }
            Rejection::Stalled { ref play, .. } if narrator.is_rejecting(play.cycle[0]) => {
                narrator.rejected(Code::Stalled, play)
            }
            Rejection::LeftOpen { kind, request, ref play } => {
                narrator.left_open(kind, request, play)
            }
            Rejection::GapInCertificate { nogood } => narrator.gap_in_certificate(nogood),
            Rejection::EndlessCertificate => narrator.endless_certificate(),
            Rejection::BoundOutsideInterval => {
                let message = format!(
                    "the `bound_interval` of `{}` does not hold its `bound`",
                    objective.name
                );
                Diagnostic::new(Code::WrongBound, message)
            }
            Rejection::MayNotRestart { player } => narrator.may_not_restart(player),
            Rejection::Unanswered { kind, ref play } => narrator.unanswered(kind, play),
            Rejection::Stalled { kind, request, ref play, ref way_back } => {
                narrator.stalled(kind, request, play, way_back)
            }
            Rejection::MissesDeadline { kind, request, wait, ref path } => {
                narrator.misses_deadline(kind, request, wait, path)
            }
            Rejection::Escaped { ref play, restarts } => narrator.escaped(play, restarts),
            Rejection::NoGuarantee { player } => narrator.no_guarantee(player),
            Rejection::WrongGuarantee { claimed, actual } => {
                narrator.wrong_number(format!("the guarantee {claimed}"), actual)
            }
            Rejection::WrongWait { kind, claimed, actual } => {
                let request = narrator.request(kind);
                let strategy = narrator.strategy(Player::Zero);
                let message = format!("{request} waits up to {actual}, and not up to {claimed}");
                Diagnostic::new(Code::WrongBound, message)
                    .note(format!("`waits` must hold the longest waits under {strategy}"))
            }
            Rejection::BoundExists { actual } => {
                narrator.wrong_number("that there is no bound".to_owned(), actual)
            }
            Rejection::WrongBound { claimed, actual } => {
                narrator.wrong_number(format!("the bound {claimed}"), actual)
            }
        }
    }
}

impl Narrator<'_> {
    fn route(self, path: &[Vertex]) -> String {
        Moves::new(self).route(Stretch { path, ..Stretch::default() })
    }

    fn strategy(self, player: Player) -> String {
        format!("the strategy of {} for {}", self.player(player), self.title())
    }

    fn wrong_deadline(self, kind: usize, claimed: Option<Wait>) -> Diagnostic {
        let [claimed, actual] = [claimed, self.deadline(kind)].map(|deadline| {
            deadline.map_or("no deadline".into(), |it| format!("the deadline {it}"))
        });
        let request = self.request(kind);
        let title = self.title();
        let message =
            format!("the solution gives {request} {claimed}, but {title} gives it {actual}");
        Diagnostic::new(Code::OtherGame, message)
            .at(
                self.deadline_span(kind).or(self.objective_span()),
                "the solution is for other deadlines",
            )
            .help("if it was solved with `-D`, pass the same here")
    }

    fn no_strategy(self, player: Player, vertex: Vertex) -> Diagnostic {
        let name = self.player(player);
        let vertex = self.name(vertex);
        Diagnostic::new(Code::NoStrategy, format!("{} is missing", self.strategy(player)))
            .note(format!("without it, nothing shows that {name} wins from `{vertex}`"))
            .help("`costgame solve --format json --strategy` includes the strategies")
    }

    fn not_an_edge(self, player: Player, from: Vertex, to: Vertex) -> Diagnostic {
        let strategy = self.strategy(player);
        let edge = [from, to].map(|it| self.name(it));
        let message = format!("{strategy} uses `{}`, which is no edge", edge.join(" -> "));
        Diagnostic::new(Code::NotAnEdge, message)
            .at(self.vertex_span(from), format!("no move leads to `{}`", edge[1]))
    }

    fn no_move(self, player: Player, path: &[Vertex], state: State) -> Diagnostic {
        let vertex = path[path.len() - 1];
        let message = format!("{} has no move at `{}`", self.strategy(player), self.name(vertex));
        let note = match path.len() {
            1 => format!("a play can begin there, in memory state {state}"),
            _ => format!("this play gets there in memory state {state}:{}", self.route(path)),
        };
        let label = format!("{} has to move here", self.player(player));
        Diagnostic::new(Code::NoMove, message).at(self.vertex_span(vertex), label).note(note)
    }

    fn leaves_region(self, player: Player, path: &[Vertex]) -> Diagnostic {
        let from = path[path.len() - 2];
        let to = path[path.len() - 1];
        let strategy = self.strategy(player);
        let start = self.name(path[0]);
        let mover = match self.model.arena.owner(from) {
            owner if owner == player => "the strategy moves".to_owned(),
            owner => format!("{} can move", self.player(owner)),
        };
        let exit = format!("{mover} from `{}` to `{}`", self.name(from), self.name(to));
        let opponent = self.player(player.opponent());
        Diagnostic::new(Code::LeavesRegion, format!("{strategy} leaves its region from `{start}`"))
            .at(self.move_span(from, to), "this move leaves the region")
            .note(format!("{exit}, where the solution says that {opponent} wins"))
            .note(format!("the losing play begins:{}", self.route(path)))
    }

    fn ends_badly(self, player: Player, path: &[Vertex]) -> Diagnostic {
        let last = path[path.len() - 1];
        let start = self.name(path[0]);
        let (code, clause, end) = match player {
            Player::Zero => (Code::VisitsAvoided, self.avoided_span(), "is to be avoided"),
            Player::One => (Code::Escaped, self.response_span(0, last), "is the goal"),
        };
        Diagnostic::new(code, format!("{} loses from `{start}`", self.strategy(player)))
            .at(clause.or(self.vertex_span(last)), format!("`{}` {end}", self.name(last)))
            .note(format!("the losing play:{}", self.route(path)))
    }

    /// For a play that misses a transition of an automaton.
    fn rejected(self, code: Code, play: &Play) -> Diagnostic {
        let sink = play.cycle[0];
        let state = play.stem.iter().copied().rfind(|&vertex| vertex != sink);
        self.loses(code, Player::Zero, play).note(self.missing_transition(state, sink))
    }

    fn left_open(self, kind: usize, request: Vertex, play: &Play) -> Diagnostic {
        if self.is_standing(kind) {
            return self.missed(kind, play);
        }
        let name = self.request(kind);
        let raised_at = self.name(request);
        self.loses_fairly(play)
            .at(self.request_span(kind, request), "this request is never answered")
            .note(format!("{name}, raised at `{raised_at}`, stays open for ever"))
    }

    /// For a goal to reach or to recur, which has no request to point at.
    fn missed(self, kind: usize, play: &Play) -> Diagnostic {
        self.loses_fairly(play)
            .at(self.response_span(kind, play.cycle[0]), "the loop never gets here")
            .note(format!("the loop goes on without {}", self.request(kind)))
    }

    fn loses_fairly(self, play: &Play) -> Diagnostic {
        let error = self.loses(Code::Unanswered, Player::Zero, play);
        error.see(self.assumed_span(), "the play is fair")
    }

    fn may_not_restart(self, player: Player) -> Diagnostic {
        let opponent = self.player(Player::One);
        Diagnostic::new(Code::MayNotRestart, format!("{} may not restart", self.strategy(player)))
            .note(format!("`restart` is only for {opponent}, in finitary and cost conditions"))
    }

    fn loses(self, code: Code, player: Player, play: &Play) -> Diagnostic {
        let strategy = self.strategy(player);
        let start = self.name(play.start());
        let error = Diagnostic::new(code, format!("{strategy} loses from `{start}`"));
        let cycle = self.route(&play.turn());
        if play.stem.is_empty() {
            return error.note(format!("the losing play goes round this loop:{cycle}"));
        }
        let stem = self.route(&play.entry());
        error
            .note(format!("the losing play begins:{stem}"))
            .note(format!("it then goes round this loop:{cycle}"))
    }

    fn unanswered(self, kind: usize, play: &Play) -> Diagnostic {
        if self.is_standing(kind) {
            return self.missed(kind, play);
        }
        let request = self.request(kind);
        let vertex = self.name(play.cycle[0]);
        self.loses_fairly(play)
            .at(self.request_span(kind, play.cycle[0]), "this request is never answered")
            .note(format!("each turn raises {request} at `{vertex}`, and none answers it"))
    }

    fn stalled(self, kind: usize, request: Vertex, play: &Play, way_back: &[Vertex]) -> Diagnostic {
        let turn = play.turn();
        let rule = turn.windows(2).find_map(|edge| self.cost_rule_span(kind, edge[0], edge[1]));
        let name = self.request(kind);
        let raised_at = self.name(request);
        let cost = self.amount(kind, self.cost(kind, &turn));
        let (label, note) = match self.is_standing(kind) {
            true => ("the wait for this has no bound", format!("the loop goes on without {name}")),
            false => (
                "this request waits without bound",
                format!("{name}, raised at `{raised_at}`, stays open there"),
            ),
        };
        let error = self
            .loses(Code::Stalled, Player::Zero, play)
            .at(self.request_span(kind, request), label)
            .see(rule, "this charges for the loop")
            .see(self.assumed_span(), "no assumption excuses a long wait")
            .note(format!("{note} at {cost} a turn"));
        match way_back {
            [] => error,
            _ => error.note(format!(
                "the play can come back, to wait longer each time:{}",
                self.route(way_back)
            )),
        }
    }

    fn misses_deadline(
        self,
        kind: usize,
        request: Vertex,
        wait: Wait,
        path: &[Vertex],
    ) -> Diagnostic {
        let objective = &self.objective.objective;
        let strategy = self.strategy(Player::Zero);
        let message = format!("{strategy} misses a deadline from `{}`", self.name(path[0]));
        let deadline = objective.deadline(kind).unwrap_or_default();
        let waits = format!(
            "{} waits {}, and may wait {deadline}",
            self.request(kind),
            self.amount(kind, wait)
        );
        let error = Diagnostic::new(Code::Stalled, message)
            .at(self.request_span(kind, request), waits)
            .see(self.assumed_span(), "no assumption excuses a long wait")
            .note(format!("the losing play begins:{}", self.route(path)));
        match objective.demand().is_bounded() {
            true => error,
            false => error.note("the play can come back, to miss it again and again"),
        }
    }

    fn escaped(self, play: &Play, restarts: bool) -> Diagnostic {
        let turn = play.turn();
        let opponent = self.player(Player::Zero);
        let why = match self.unfairness(play) {
            Some(why) => format!("it is not fair: {why}"),
            None if self.objective.objective.goal == Goal::Safety => {
                "it visits no avoided vertex".to_owned()
            }
            None => "every request that the loop raises is answered".to_owned(),
        };
        let error = self
            .loses(Code::Escaped, Player::One, play)
            .at(self.move_span(turn[0], turn[1]), "the loop begins with this move")
            .note(format!("{opponent} wins it, as {why}"));
        let error = match self.objective.objective.has_deadlines() {
            true => error.note("the loop misses no deadline"),
            false => error,
        };
        match self.objective.objective.demand() {
            Demand::Classical => error,
            Demand::Strict if self.unfairness(play).is_some() => error,
            Demand::Strict => error.note("so is every earlier request"),
            Demand::Finitary | Demand::Cost if !restarts => {
                error.note("without `restart`, a request that is raised only once does not count")
            }
            _ => error.note("no earlier request waits without bound either"),
        }
    }

    fn gap_in_certificate(self, nogood: usize) -> Diagnostic {
        let message = format!("threat {nogood} in the lower bound of {} is false", self.title());
        Diagnostic::new(Code::WrongLowerBound, message).note(
            "its waits do not follow from the threat before it, or a move from it is not covered",
        )
    }

    fn endless_certificate(self) -> Diagnostic {
        let message = format!("the lower bound of {} proves nothing", self.title());
        Diagnostic::new(Code::WrongLowerBound, message).note(format!(
            "{} wins a play that follows its threats for ever",
            self.player(Player::Zero)
        ))
    }

    fn no_guarantee(self, player: Player) -> Diagnostic {
        let name = &self.objective.name;
        let controller = self.player(Player::Zero);
        let reason = match self.objective.objective.demand() {
            _ if player == Player::One => format!("only {controller} has a guarantee"),
            Demand::Classical | Demand::Strict => {
                "this objective does not measure waits".to_owned()
            }
            _ if !self.objective.objective.is_about_a_bound() => {
                "each of its pairs has a deadline".to_owned()
            }
            _ => format!("{controller} wins from no start vertex"),
        };
        Diagnostic::new(
            Code::WrongBound,
            format!("the solution of `{name}` claims a bound where none is"),
        )
        .note(reason)
    }

    fn wrong_number(self, claim: String, actual: Wait) -> Diagnostic {
        let name = &self.objective.name;
        let controller = self.player(Player::Zero);
        Diagnostic::new(
            Code::WrongBound,
            format!("the solution of `{name}` wrongly claims {claim}"),
        )
        .note(format!("the least bound that the strategy of {controller} keeps to is {actual}"))
    }
}
