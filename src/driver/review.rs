//! What there is to say after the results of a game and its policies: the limits that were met, and
//! the verifier's word.

use super::Driver;
use super::policies::Games;
use crate::diagnostic::Diagnostic;
use crate::model::{Solved, SolvedPolicy, Unverified};
use crate::text::some_of;

#[derive(Default)]
struct Review {
    messages: Vec<Diagnostic>,
    verified: usize,
    is_any_unverified: bool,
    /// The optimal bounds that the verifier vouches for, and the objectives of the others.
    proved_optima: usize,
    unproved_optima: Vec<String>,
    /// The objectives with deadlines whose loss it does not vouch for.
    unproved_losses: Vec<String>,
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

impl Review {
    fn add(&mut self, driver: Driver<'_>, all: &[Solved]) -> Result<(), Unverified> {
        for solved in all {
            match &solved.verification {
                None => {}
                Some(Ok(vouched)) => {
                    self.verified += 1;
                    if !vouched.has_his_region {
                        self.unproved_losses.push(driver.name_of(solved.objective));
                    }
                    match solved.outcome.as_ref().ok().and_then(|solution| solution.optimum()) {
                        None => {}
                        optimum if optimum == vouched.bound.and_then(|it| it.optimum()) => {
                            self.proved_optima += 1
                        }
                        Some(_) => self.unproved_optima.push(driver.name_of(solved.objective)),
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
        if self.verified == 0 || self.is_any_unverified {
            return self.messages;
        }
        let is_partial = self.messages.iter().any(Diagnostic::is_error);
        let which = if is_partial { " that were found" } else { "" };
        let mut text = format!("the verifier accepts the regions and strategies{which}");
        text += &match self.proved_optima {
            0 => String::new(),
            1 => ", and the proof that a bound is optimal".to_owned(),
            count => format!(", and the proofs that {count} bounds are optimal"),
        };
        let doubts = [
            (!self.unproved_losses.is_empty())
                .then(|| cannot_vouch_for_losses(&self.unproved_losses)),
            (!self.unproved_optima.is_empty()).then(|| cannot_vouch(&self.unproved_optima)),
        ];
        for (doubt, joint) in doubts.iter().flatten().zip([", but ", ", and "]) {
            text.extend([joint, doubt]);
        }
        self.messages.push(Diagnostic::remark(text));
        self.messages
    }
}

/// `objectives` are in quotes.
pub fn cannot_vouch(objectives: &[String]) -> String {
    without_certificate("a bound is optimal", objectives)
}

pub fn cannot_vouch_for_losses(objectives: &[String]) -> String {
    without_certificate("the deadlines cannot be met", objectives)
}

fn without_certificate(result: &str, objectives: &[String]) -> String {
    const NAMES_WIDTH: usize = 80;
    let names = some_of(objectives.iter().cloned(), objectives.len(), NAMES_WIDTH);
    format!(
        "cannot vouch that {result}, since there is no certificate for {names} that fits the limits"
    )
}
