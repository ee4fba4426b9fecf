//! What there is to say after the results of a game and its policies: the limits that were met, and
//! the verifier's word.

use super::policies::Games;
use super::{Doubts, Driver};
use crate::diagnostic::Diagnostic;
use crate::model::{Solved, SolvedPolicy, Unverified};

#[derive(Default)]
struct Review {
    messages: Vec<Diagnostic>,
    verified: usize,
    is_any_unverified: bool,
    /// Whether Player 1's region of some objective was left unchecked.
    lacks_a_region: bool,
    proved_optima: usize,
    doubts: Doubts,
    /// These two count apart what was verified on diagrams.
    verified_by_ranks: usize,
    optima_by_ranks: usize,
}

impl Games<'_> {
    /// Fails if the verifier has rejected a solution. None may be shown then.
    pub fn review(
        self,
        solved: &[Solved],
        policies: &[SolvedPolicy],
    ) -> Result<Vec<Diagnostic>, Unverified> {
        let mut review = Review::default();
        self.loaded.into_iter().try_for_each(|model| review.add(self.driver(model), solved))?;
        for policy in policies {
            match &policy.outcome {
                Ok(game) => review.add(self.driver(&game.model), &game.solved)?,
                Err(error) => review.messages.push(error.clone()),
            }
        }
        Ok(review.messages())
    }
}

/// What `--verify` comes to on diagrams.
pub(super) fn vouched_by_ranks(proved: &str) -> Diagnostic {
    Diagnostic::remark(format!(
        "on decision diagrams, the verifier accepts the ranks that prove {proved}"
    ))
    .note("it takes on trust that the diagrams are those of the file, and the paper's reductions")
}

impl Review {
    fn add(&mut self, driver: Driver<'_>, all: &[Solved]) -> Result<(), Unverified> {
        for solved in all {
            match &solved.verification {
                None => {}
                Some(Ok(vouched)) if driver.model.is_symbolic() => {
                    self.verified_by_ranks += 1;
                    self.optima_by_ranks += usize::from(vouched.has_optimum());
                }
                Some(Ok(vouched)) => {
                    self.verified += 1;
                    self.lacks_a_region |= !vouched.has_his_region;
                    if let Ok(solution) = &solved.outcome {
                        let is_optimal = solution.optimum().is_some();
                        self.proved_optima += usize::from(is_optimal && vouched.has_optimum());
                        self.doubts.add(driver, solved.objective, solution, vouched, is_optimal);
                    }
                }
                Some(Err(Unverified::Stopped(error))) => {
                    self.is_any_unverified = true;
                    self.messages.push(error.clone());
                }
                Some(Err(rejected)) => return Err(rejected.clone()),
            }
            self.messages.extend(driver.shortfall(solved));
        }
        Ok(())
    }

    fn messages(mut self) -> Vec<Diagnostic> {
        if self.is_any_unverified {
            return self.messages;
        }
        let is_partial = self.messages.iter().any(Diagnostic::is_error);
        let which = if is_partial { " that were found" } else { "" };
        if self.verified_by_ranks > 0 {
            let optima = match self.optima_by_ranks {
                0 => String::new(),
                1 => ", and that a bound is optimal".to_owned(),
                count => format!(", and that {count} bounds are optimal"),
            };
            self.messages.push(vouched_by_ranks(&format!("the regions{which}{optima}")));
        }
        if self.verified == 0 {
            return self.messages;
        }
        let mut text = match self.lacks_a_region {
            true => format!(
                "the verifier rejects nothing{}",
                if is_partial { " that was found" } else { "" }
            ),
            false => format!("the verifier accepts the regions and strategies{which}"),
        };
        let accepts = if self.lacks_a_region { "accepts " } else { "" };
        text += &match self.proved_optima {
            0 => String::new(),
            1 => format!(", and {accepts}the proof that a bound is optimal"),
            count => format!(", and {accepts}the proofs that {count} bounds are optimal"),
        };
        for (index, doubt) in self.doubts.phrases().enumerate() {
            text.extend([if index == 0 { ", but " } else { ", and " }, &doubt]);
        }
        self.messages.push(Diagnostic::remark(text));
        self.messages
    }
}
