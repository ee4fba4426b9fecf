use super::{Bound, Error, Options, Player};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::driver::loading::Loaded;
use crate::driver::{Driver, Errand};
use crate::model::{PolicyGame, lookup};
use crate::solve;

/// Who wins one objective from the start. [`Loader::answer`](super::Loader::answer) finds that even
/// for games that are too large to be a [`Game`](super::Game).
#[derive(Clone, Debug)]
pub struct Answer {
    winner: Option<Player>,
    bound: Bound,
    vertex_count: Option<String>,
    is_symbolic: bool,
}

impl Answer {
    /// Solves the game if it is a listed one.
    pub(super) fn new(
        Loaded { model, symbolic, question, diagnostics, sources, .. }: Loaded<PolicyGame>,
        objective: &str,
        options: &Options,
        errand: Errand,
        budget: &Budget,
    ) -> Result<Answer, Error> {
        let PolicyGame { model, solved, .. } = match (model, symbolic) {
            (Some(model), _) => {
                let index = lookup::objective(&model, objective).map_err(Error::unplaced)?;
                let solve::Options { algorithm, optimal, .. } = options.solver;
                let asked =
                    solve::Options { algorithm, optimal, only_starts: true, ..Default::default() };
                errand.solve_listed(model, question.as_ref(), budget, |model, budget| {
                    Driver::new(model, budget).solve_all(&[index], asked, false)
                })
            }
            (None, Some(game)) => game,
            (None, None) => return Err(Error::new(&diagnostics, &sources)),
        };
        let solution = solved[0].outcome.as_ref().map_err(|limit| {
            let stop = Driver::new(&model, budget).shortfall(&solved[0]);
            Error::new(&[stop.unwrap_or_else(|| Diagnostic::from(limit.clone()))], &sources)
        })?;
        Ok(Answer {
            winner: solution.winner_from(&model.starts),
            bound: if options.solver.optimal { Bound::of(solution.bound) } else { Bound::NotAsked },
            vertex_count: model.vertex_count().map(|count| count.to_string()),
            is_symbolic: model.is_symbolic(),
        })
    }

    /// The player who wins from every start vertex, unless they are split.
    pub fn winner(&self) -> Option<Player> {
        self.winner
    }

    /// The optimal bound, if [`Options::optimal`] was set.
    pub fn bound(&self) -> Bound {
        self.bound
    }

    /// The number of vertices in decimal digits, as it may fit no integer type. It is absent if the
    /// vertices that plays reach were not found, as on a long counter.
    pub fn vertex_count(&self) -> Option<&str> {
        self.vertex_count.as_deref()
    }

    /// Whether it was found on decision diagrams, without a list of the vertices.
    pub fn is_symbolic(&self) -> bool {
        self.is_symbolic
    }
}
