//! Tells of a game that was solved on diagrams. Its plays are walked, where those of a listed game are
//! searched for, and then they are told alike.

use super::phrases::{TOO_LONG, headline, place, preface};
use super::script::{Explanation, Script};
use super::victory::{Sequel, Victory, WorstWait};
use super::{forgiven, optimum, tell_lateness, tell_loss, tell_victory};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::ir::{Caveat, Player, Problem, Vertex, VertexSet, Wait};
use crate::plays::{Defeat, Ending, Graph, Loss, Losses, OpenRequests, Overrun, Round};
use crate::report::{Folding, Narrator, wording};
use crate::symbolic::walk::{End, Walk, Walker};

/// All that [`super::explain`] and its sequels tell.
pub fn explain_walked(
    walker: &mut Walker<'_>,
    optimal: bool,
    folding: Folding,
    budget: &Budget,
) -> Result<Vec<Explanation>, Diagnostic> {
    let lost = walker.starts().iter().find(|&start| walker.winner_at(start) == Player::One);
    let mut told = match lost {
        Some(start) => vec![loss(walker, start, folding, budget)?],
        None => win(walker, optimal, folding, budget)?,
    };
    let mut reason = told[0].reason.clone().note("solved on decision diagrams");
    if walker.may_be_unreached() {
        reason = reason.note("it is not known whether plays from the start reach that vertex");
    }
    told[0].reason = reason;
    Ok(told)
}

fn narrator<'a>(walker: &'a Walker<'_>) -> Narrator<'a> {
    Narrator { model: walker.model(), objective: walker.objective() }
}

fn graph(walker: &Walker<'_>, Walk { path, end }: &Walk, budget: &Budget) -> Result<Graph, Limit> {
    let back_to = if let End::Loop(first) = *end { Some(first) } else { None };
    Graph::of_play(&walker.model().arena, path, back_to, budget)
}

fn loss(
    walker: &mut Walker<'_>,
    start: Vertex,
    folding: Folding,
    budget: &Budget,
) -> Result<Explanation, Diagnostic> {
    let defeat = Defeat::of(walker, start, budget);
    let narrator = narrator(walker);
    match defeat {
        Ok(defeat) => {
            Ok(tell_loss(narrator, &walker.starts(), &defeat, &walker.solution(), folding))
        }
        Err(Halt::Failed(error)) => Err(error),
        Err(Halt::Cut(path)) => {
            let why = "the play that shows how is very long";
            let reason = headline(narrator, Player::One, &place(narrator, start), why)
                .at(narrator.objective_span(), "this fails");
            let mut script = Script::new(narrator, folding);
            script.route(if path[0] == start { "The play begins" } else { "Later on" }, &path);
            Ok(script.finish(reason, preface(narrator, "tries to hold out"), [TOO_LONG.to_owned()]))
        }
    }
}

fn win(
    walker: &mut Walker<'_>,
    optimal: bool,
    folding: Folding,
    budget: &Budget,
) -> Result<Vec<Explanation>, Diagnostic> {
    let walk = walker.victory()?;
    let solution = &walker.solution();
    let starts = &walker.starts();
    let mut told = Vec::new();
    let teller = narrator(walker);
    if walk.end == End::Cut {
        told.push(tell_victory::tell_unfinished(teller, starts, &walk.path, solution, folding));
    } else {
        let first = &VertexSet::of(starts.capacity(), [walk.path[0]]);
        let problem = Problem { starts: first, ..teller.problem() };
        let graph = graph(walker, &walk, budget)?;
        let victory = Victory::among(problem, &graph, &solution.region0, budget)?;
        told.push(tell_victory::tell(teller, starts, &victory, solution, folding));
        if let Some(bound @ 1..) = solution.optimum().filter(|_| optimal) {
            let forced = forced_wait(victory, bound);
            told.extend(forced.map(|forced| optimum::tell(teller, &forced, bound, folding)));
        }
    }
    for &caveat in &solution.caveats {
        let Some(walk) = walker.witness(caveat)? else { continue };
        let narrator = narrator(walker);
        match (caveat, walk.play()) {
            (Caveat::Forgiven { .. }, Some(play)) => {
                let round = forgiven::blame(narrator.problem(), play);
                told.push(forgiven::tell(narrator, &round, folding));
            }
            (Caveat::Forgiven { .. }, None) => {
                let note = wording::caveat(narrator.model, narrator.objective, caveat);
                told[0].reason = told[0].reason.clone().note(note);
            }
            (Caveat::Late { .. } | Caveat::Unfair { .. }, _) => {
                let graph = graph(walker, &walk, budget)?;
                let problem = narrator.problem();
                // The request may never be answered in this play, and then has no longest wait.
                let miss = forgiven::late_among(problem, &graph, budget)?
                    .or_else(|| Overrun::first_miss(problem, &walk.path));
                told.extend(
                    miss.map(|miss| tell_lateness::tell_forgiven(narrator, &miss, folding)),
                );
            }
        }
    }
    Ok(told)
}

/// Player 1 has followed his strategy against any lower bound, so the worst wait is `bound`.
fn forced_wait(victory: Victory, bound: Wait) -> Option<Overrun> {
    match victory {
        Victory::Arrival(path) => {
            Some(Overrun { path, kind: 0, request: 0, wait: bound, way_back: None })
        }
        Victory::Wait(WorstWait { way_in, kind, waiting, wait, sequel }) => {
            let way_back = if let Sequel::Answered { way_back } = sequel { way_back } else { None };
            let path = [&way_in, &waiting[1..]].concat();
            Some(Overrun { path, kind, request: way_in.len() - 1, wait, way_back })
        }
        Victory::Quiet(_) | Victory::Fair(_) | Victory::Unfair(_) | Victory::Safe(_) => None,
    }
}

pub enum Halt {
    /// The play is too long.
    Cut(Vec<Vertex>),
    Failed(Diagnostic),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Failed(limit.into())
    }
}

impl Losses for Walker<'_> {
    type Error = Halt;

    fn problem(&self) -> Problem<'_> {
        narrator(self).problem()
    }

    fn loss(&mut self, open: &OpenRequests, previous: Option<&Round>) -> Result<Loss, Halt> {
        let walk = self.defeat(open.vertex(), open.requests()).map_err(Halt::Failed)?;
        let problem = self.problem();
        let last = walk.path[walk.path.len() - 1];
        Ok(match walk.play() {
            Some(play) => Loss::Starved(Round::new(problem, play, previous).expect("he wins")),
            None if walk.end == End::Cut => return Err(Halt::Cut(walk.path)),
            None if problem.objective.avoids(last) => Loss::Ended(Ending::Avoided(walk.path)),
            None => {
                Loss::Ended(self.late(Overrun::first_miss(problem, &walk.path).expect("he wins")))
            }
        })
    }

    /// He can stay in a loop that raises the request again and again.
    fn restarts_in(&self, round: &Round) -> bool {
        self.problem().objective.demand().is_eventually_bounded() && !round.is_raised_each_turn()
    }

    /// How much later the answer comes at the earliest is not looked for.
    fn late(&self, miss: Overrun) -> Ending {
        Ending::Late { earliest: Some(miss.wait), miss }
    }
}
