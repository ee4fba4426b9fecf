//! Does the work of `explain` and `play` on diagrams.

use std::time::Duration;

use super::explaining::Explained;
use super::{Driver, Engine, Found, Obtained, obtain};
use crate::budget::Budget;
use crate::compile::Question;
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::explain_walked;
use crate::model::{Model, PolicyGame};
use crate::report::Folding;
use crate::symbolic::walk::{Plans, Starts, Walker};
use crate::symbolic::{Game, Wishes};

/// Which plays are wanted. Each result comes with an excerpt, for the names in the game.
#[derive(Clone, Copy)]
pub struct Walking<'a> {
    pub engine: Engine,
    /// The name of the vertex at which they begin.
    pub from: Option<&'a str>,
    pub optimal: bool,
}

/// A game that is ready to be played, or else why it is not.
pub type Playable = Result<(Game, Plans), Diagnostic>;

impl Walking<'_> {
    pub fn explain(
        self,
        question: &Question,
        folding: Folding,
        budget: &Budget,
    ) -> Obtained<(Model, Explained)> {
        obtain(question, self.engine, self.wishes(), budget, |game| {
            let starts = match self.from.map(|name| Starts::named(&game, name)).transpose()? {
                Some(Err(error)) => {
                    let explained = Explained { explanations: Vec::new(), stops: vec![error] };
                    return found(&game, explained);
                }
                Some(Ok(vertex)) => vertex,
                None => Starts::all(&game),
            };
            let mut is_whole = true;
            let mut tell = |objective| {
                let plans = Plans::new(&game, objective, starts.clone(), self.optimal)?;
                let walker = &mut Walker::new(&game, plans)?;
                let told = explain_walked(walker, self.optimal, folding, budget)?;
                is_whole &= !walker.has_given_up();
                let solution = walker.solution();
                walker.check()?;
                Ok((told, solution))
            };
            let outcomes =
                Vec::from_iter(question.unfolder.chosen.iter().map(|&it| (it, tell(it))));
            game.resume();
            let mut found = found(&game, Explained::default())?;
            let (model, Explained { explanations, stops }) = &mut found.result;
            let driver = Driver::new(model, budget);
            for (objective, outcome) in outcomes {
                match outcome {
                    Ok((told, solution)) => {
                        explanations.extend(told);
                        stops.extend(driver.stopped_search(objective, &solution));
                    }
                    Err(error) => stops.push(driver.stopped_by(objective, error, "explaining")),
                }
            }
            found.is_whole = is_whole && stops.is_empty();
            Ok(found)
        })
    }

    /// It solves nothing unless just one objective is chosen.
    pub fn prepare(
        self,
        question: &Question,
        budget: &Budget,
    ) -> Obtained<(Model, Option<Playable>)> {
        obtain(question, self.engine, self.wishes(), budget, |game| {
            let &[objective] = &question.unfolder.chosen[..] else { return found(&game, None) };
            let start = match self.from {
                Some(name) => Starts::named(&game, name)?,
                None => Ok(Starts::first(&game)?),
            };
            let plans = match start {
                Ok(start) => Plans::new(&game, objective, start, self.optimal)?,
                Err(error) => return found(&game, Some(Err(error))),
            };
            let mut found = found(&game, None)?;
            let (model, playable) = &mut found.result;
            let stop = Driver::new(model, budget).stopped_search(objective, &plans.outline());
            found.is_whole = stop.is_none();
            *playable = Some(stop.map_or(Ok((game, plans)), Err));
            Ok(found)
        })
    }

    /// If one of the `stops` of the listed solver is a limit on size, `auto` gives diagrams their turn.
    pub fn rescue<T>(
        self,
        stops: &[Diagnostic],
        question: Option<&Question>,
        budget: &Budget,
        work: impl FnOnce(Self, &Question) -> Obtained<(Model, T)>,
    ) -> Option<T> {
        let is_too_large = stops.iter().any(|stop| stop.is(Code::TooManyStates));
        let question = question.filter(|_| self.engine == Engine::Auto && is_too_large)?;
        budget.restart_clock(Duration::ZERO);
        match work(Walking { engine: Engine::Symbolic, ..self }, question) {
            Obtained::Symbolic(found) => Some(found.result.1),
            Obtained::Listed(_) => None,
        }
    }

    fn wishes(self) -> Wishes {
        Wishes { optimal: self.optimal, caveats: true, cheap_bounds: true, ..Wishes::default() }
    }
}

/// Adds an excerpt, and the warnings about the game.
fn found<T>(game: &Game, result: T) -> Result<Found<(Model, T)>, Diagnostic> {
    let PolicyGame { model, warnings, .. } = game.answer(&[], Wishes::default())?;
    Ok(Found { result: (model, result), warnings, is_whole: true })
}
