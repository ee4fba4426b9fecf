use std::io::Cursor;

use super::{Bound, Error, ErrorKind, Game, Options, Solution};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::Driver;
use crate::formats::{Quotes, Stream};
use crate::ir::SearchStatus;
use crate::model::Unverified;
use crate::text;
use crate::verify::ClaimedSolution;

impl Solution {
    /// Checks the regions, the strategies and the bound with the verifier, which shares no algorithm
    /// with the solvers. It needs [`Options::strategies`], and has the limits that the solve had.
    ///
    /// It gives as much of the bound as it can vouch for. The proof that no strategy does better
    /// needs [`Options::optimal`], and may not fit the limits.
    ///
    /// ```
    /// use costgame::{Bound, Game, Options};
    ///
    /// let game = Game::parse(
    ///     "arena { player0 ask color 1 -> ask, done; player1 done color 2 -> ask; }
    ///      objective prompt: bounded parity;",
    /// )?;
    /// let solution = game.solve_with("prompt", &Options::new().strategies(true).optimal(true))?;
    /// assert_eq!(solution.verify()?, Bound::Optimal(1));
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn verify(&self) -> Result<Bound, Error> {
        let solved = self.with_strategies()?;
        self.limits().run(|budget| {
            let vouched = Driver::new(self.game().model(), budget).verify(self.index(), solved);
            vouched.map(Bound::of).map_err(|why| self.game().unverified(why))
        })
    }
}

impl Game {
    /// Checks a solution with strategies from any solver, in JSON or in PGSolver's format, like
    /// `costgame verify`. It has the limits that the load had. Unlike the command, it fails unless
    /// it has checked the regions of both players.
    ///
    /// It gives a solution for each objective that the text speaks of. Its
    /// [bound](Solution::bound) is [`Bound::NotAsked`], unless the text proves one to be optimal.
    ///
    /// ```
    /// use costgame::{ErrorKind, Game, Player};
    ///
    /// let game = Game::parse("parity 1;\n0 1 0 0,1;\n1 2 1 0;\n")?;
    /// let right = game.verify("paritysol 1;\n0 0 1;\n1 0;\n")?;
    /// assert_eq!(right[0].winner(), Some(Player::Zero));
    /// let wrong = game.verify("paritysol 1;\n0 0 0;\n1 0;\n");
    /// assert_eq!(wrong.unwrap_err().kind(), ErrorKind::Rejected);
    /// # Ok::<(), costgame::Error>(())
    /// ```
    pub fn verify(&self, solution: impl AsRef<[u8]>) -> Result<Vec<Solution>, Error> {
        let content = solution.as_ref().to_vec();
        self.limits().run(|budget| {
            let driver = Driver::new(self.model(), budget);
            let claims = self.read_claims(driver, content)?.into_iter();
            claims.map(|(objective, claimed)| self.judge(driver, objective, claimed)).collect()
        })
    }

    fn read_claims(
        &self,
        driver: Driver<'_>,
        content: Vec<u8>,
    ) -> Result<Vec<(usize, ClaimedSolution)>, Error> {
        const NAME: &str = "<solution>";
        let objectives = 0..self.model().objectives.len();
        if objectives.is_empty() {
            return Err(Error::coded(Code::NoObjective, "the game has no objective"));
        }
        let mut sources = self.sources().clone();
        Stream::open(Box::new(Cursor::new(content)))
            .map_err(|error| text::cannot_read(NAME, &error))
            .and_then(|content| {
                driver.read_claims(content, objectives, &mut Quotes::new(NAME, &mut sources))
            })
            .map_err(|error| Error::new(&[error], &sources))
    }

    fn judge(
        &self,
        driver: Driver<'_>,
        objective: usize,
        claimed: ClaimedSolution,
    ) -> Result<Solution, Error> {
        if !claimed.has_strategies() {
            let name = &self.model().objectives[objective].name;
            let message = format!("the solution has no strategies for `{name}`");
            return Err(Error::unplaced(Diagnostic::new(Code::NoStrategy, message)));
        }
        let (mut solved, _) =
            driver.verify_claims(objective, claimed, false).map_err(|why| self.unverified(why))?;
        if solved.optimum().is_some() {
            solved.search = SearchStatus::Finished;
        }
        let options = Options { limits: self.limits().clone(), ..Options::new().strategies(true) };
        Ok(Solution::new(self.clone(), objective, solved, options))
    }

    fn unverified(&self, why: Unverified) -> Error {
        match why {
            Unverified::Rejected(error) => {
                Error::new(&[error], self.sources()).of_kind(ErrorKind::Rejected)
            }
            Unverified::Stopped(error) | Unverified::NoStrategies(error) => {
                Error::new(&[error], self.sources())
            }
        }
    }
}
