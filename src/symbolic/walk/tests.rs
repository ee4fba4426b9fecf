//! Every play that is walked is one of the listed game, and is won by the listed winner.

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;

use fastrand::Rng;

use super::{End, Plans, Starts, Walk, Walker};
use crate::budget::Budget;
use crate::compile::report::Report;
use crate::compile::{self, Question};
use crate::explain::explain_walked;
use crate::interactive::{Board, Position};
use crate::ir::{Caveat, Goal, Player, Problem, Solution, Vertex, VertexSet};
use crate::model::{Model, Overrides};
use crate::plays::{Defeat, Ending, Graph, Overrun, Play, longest_wait};
use crate::report::Folding;
use crate::solve::{Options, solve};
use crate::stack;
use crate::symbolic::Game;
use crate::testing::{random_program, seeds};
use crate::verify::tests::is_won_by_zero;

/// How often each kind of play has occurred.
type Seen = BTreeMap<&'static str, usize>;

/// One objective of the listed game.
struct Listed<'a> {
    by_name: &'a BTreeMap<String, Vertex>,
    problem: Problem<'a>,
    solution: Solution,
    budget: &'a Budget,
}

impl Listed<'_> {
    fn twins(&self, excerpt: &Model, vertices: &[Vertex]) -> Vec<Vertex> {
        vertices.iter().map(|&vertex| self.by_name[&excerpt.vertices.typed(vertex)]).collect()
    }

    fn path(&self, excerpt: &Model, path: &[Vertex]) -> Vec<Vertex> {
        let path = self.twins(excerpt, path);
        assert!(path.windows(2).all(|it| self.problem.arena.edge_between(it[0], it[1]).is_some()));
        path
    }

    fn lasso(&self, excerpt: &Model, play: &Play) -> Play {
        self.path(excerpt, &play.unrolled(1));
        Play { stem: self.twins(excerpt, &play.stem), cycle: self.twins(excerpt, &play.cycle) }
    }

    /// Checks a play that she is to win, and gives its graph.
    fn won(&self, excerpt: &Model, walk: &Walk) -> Graph {
        let Listed { problem, budget, .. } = *self;
        let path = self.path(excerpt, &walk.path);
        assert!(problem.starts.contains(path[0]));
        match walk.play() {
            Some(play) => {
                let is_bounded = problem.objective.demand().depends_on_prefix();
                assert!(is_won_by_zero(problem, &self.lasso(excerpt, &play), is_bounded));
            }
            None => assert_eq!(problem.objective.ends_at(path[path.len() - 1]), Some(Player::Zero)),
        }
        let back_to = if let End::Loop(first) = walk.end { Some(first) } else { None };
        Graph::of_play(problem.arena, &path, back_to, budget).unwrap()
    }

    fn check_victory(&self, walker: &mut Walker<'_>, note: &mut impl FnMut(&'static str)) {
        let Listed { problem, budget, .. } = *self;
        let walk = walker.victory().unwrap();
        let graph = self.won(walker.model(), &walk);
        note(if walk.end == End::Over { "goal" } else { "won loop" });
        let solution = walker.solution();
        if let Some((optimum, listed)) = solution.optimum().zip(self.solution.optimum()) {
            assert_eq!(optimum, listed);
            let longest = longest_wait(problem, &graph, budget).unwrap();
            let longest = longest.filter(|it| problem.objective.deadline(it.kind).is_none());
            assert_eq!(longest.map_or(0, |it| it.wait), optimum);
            note(if optimum > 0 { "bound" } else { "bound 0" });
        }
        for caveat in solution.caveats {
            let Some(walk) = walker.witness(caveat).unwrap() else { continue };
            self.won(walker.model(), &walk);
            if let Caveat::Forgiven { .. } = caveat {
                let objective = &problem.objective.strict_twin().unwrap();
                let play = self.lasso(walker.model(), &walk.play().unwrap());
                assert!(!is_won_by_zero(Problem { objective, ..problem }, &play, true));
                note("forgiven");
            }
        }
    }

    fn check_defeat(&self, walker: &mut Walker<'_>, start: Vertex) -> &'static str {
        let problem = self.problem;
        let Ok(Defeat { way_in, rounds, ending }) = Defeat::of(walker, start, self.budget) else {
            panic!("no defeat is found");
        };
        let excerpt = walker.model();
        self.path(excerpt, &way_in);
        let plays = Vec::from_iter(rounds.iter().map(|round| self.lasso(excerpt, &round.play)));
        assert!(plays.iter().all(|play| !is_won_by_zero(problem, play, true)));
        match ending {
            Ending::Avoided(path) => {
                assert!(problem.objective.avoids(self.path(excerpt, &path)[path.len() - 1]));
                "avoided"
            }
            Ending::Late { miss, .. } => {
                let waiting = self.path(excerpt, &miss.path).split_off(miss.request);
                assert!(Overrun::first_miss(problem, &waiting).is_some());
                assert_eq!(miss.way_back.is_none(), problem.objective.demand().is_bounded());
                self.path(excerpt, &miss.way_back.unwrap_or_default());
                "late"
            }
            Ending::Stays => {
                let is_bounded = problem.objective.demand().depends_on_prefix();
                assert!(!is_won_by_zero(problem, &plays[plays.len() - 1], is_bounded));
                "stays"
            }
            Ending::Repeats { .. } | Ending::GoesOn => {
                assert!(problem.objective.demand().is_eventually_bounded());
                "restarts"
            }
        }
    }

    /// The loser moves at random.
    fn check_session(&self, walker: Walker<'_>, start: Vertex, rng: &mut Rng) {
        let winner = walker.winner_at(start);
        let mut board = Board::Walked(walker.into());
        let mut position = Position::new(&board, start);
        for _ in 0..12 {
            if let Some(victor) = position.victor(&board) {
                return assert_eq!(victor, winner);
            }
            let from = position.vertex();
            let moves = board.moves(from, 4).unwrap();
            let narrator = board.narrator();
            let twin = self.twins(narrator.model, &[from])[0];
            let successors = self.problem.arena.successors(twin);
            let mut shown = self.twins(narrator.model, &moves);
            shown.sort_unstable();
            shown.dedup();
            shown.retain(|to| successors.contains(to));
            assert_eq!(shown.len(), successors.len().min(4));
            assert_eq!(narrator.move_count(from), successors.len().into());
            let is_winners_turn = self.problem.arena.owner(twin) == winner;
            assert!(!is_winners_turn || position.winning_state(&board).is_some());
            let to = match is_winners_turn || rng.bool() {
                true => board.best_move(&position).unwrap(),
                false => *rng.choice(&moves).unwrap(),
            };
            position.advance(&board, to);
            assert_ne!(position.winner(&board), Some(winner.opponent()));
        }
    }
}

fn check_program(text: &str, rng: &mut Rng, seen: &mut Seen) {
    let budget = &Budget::new(50_000, None);
    let Question { unfolder, .. } = compile::prepare(text, &Overrides::default(), budget).unwrap();
    let policy = rng.usize(..=unfolder.program.policies.len()).checked_sub(1);
    let Ok(model) = unfolder.unfold(policy, None, budget, &mut Report::default()) else { return };
    let Ok(game) = &Game::new(&unfolder, policy, budget) else { return };
    let vertex_count = model.arena.vertex_count();
    let names = model.arena.vertices().map(|vertex| (model.vertices.typed(vertex), vertex));
    let by_name = &BTreeMap::from_iter(names);
    let mut note = |what| *seen.entry(what).or_default() += 1;
    for (index, named) in model.objectives.iter().enumerate() {
        // Goals and deadlines are rare.
        let is_rare =
            matches!(named.objective.goal, Goal::Reach { .. }) || named.objective.has_deadlines();
        if !is_rare && rng.u8(..5) > 0 {
            continue;
        }
        let (starts, listed_starts) = match rng.choice(by_name).filter(|_| rng.bool()) {
            Some((name, &vertex)) => {
                (Starts::named(game, name).unwrap().unwrap(), VertexSet::of(vertex_count, [vertex]))
            }
            None => (Starts::all(game), model.starts.clone()),
        };
        let problem = Problem { starts: &listed_starts, ..model.problem(named) };
        let options = Options { optimal: true, ..Options::default() };
        let Ok(solution) = solve(problem, options, budget) else { continue };
        let optimal = rng.bool();
        let Ok(plans) = Plans::new(game, index, starts, optimal) else { continue };
        let mut walker = Walker::new(game, plans).unwrap();
        let listed = Listed { by_name, problem, solution, budget };
        let starts = Vec::from_iter(walker.starts().iter());
        let lost = starts.iter().copied().find(|&start| walker.winner_at(start) == Player::One);
        let first_lost = listed_starts.iter().find(|&it| !listed.solution.region0.contains(it));
        assert_eq!(lost.map(|start| listed.twins(walker.model(), &[start])[0]), first_lost);
        match lost {
            Some(start) => note(listed.check_defeat(&mut walker, start)),
            None => listed.check_victory(&mut walker, &mut note),
        }
        let told = explain_walked(&mut walker, optimal, Folding::Folded, budget).unwrap();
        let winner = &model.player_names[usize::from(lost.is_some())];
        assert!(told[0].reason.message.starts_with(&format!("{winner} wins")));
        if rng.bool() {
            listed.check_session(walker, starts[0], rng);
        }
    }
}

#[test]
fn walked_plays_are_those_of_the_listed_game() {
    let mut seen = Seen::new();
    for seed in seeds(50) {
        let rng = &mut Rng::with_seed(seed);
        let text = random_program(rng);
        let check = || stack::run(|| check_program(&text, rng, &mut seen)).unwrap();
        let outcome = std::panic::catch_unwind(AssertUnwindSafe(check));
        assert!(outcome.is_ok(), "in seed {seed}:\n{text}");
    }
    println!("{seen:?}");
    for what in ["goal", "won loop", "bound", "forgiven", "avoided", "late", "stays", "restarts"] {
        assert!(seen.contains_key(what), "{what}");
    }
}
