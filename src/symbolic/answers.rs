//! Solves objectives, and puts what it finds into the shapes that reports take.

use std::collections::BTreeMap;
use std::time::Duration;

use super::check::check;
use super::encoding::End;
use super::objective::Objective;
use super::sampler::Sampler;
use super::solve::{Regions, Solver, Suspicion, with_fair_play};
use super::tuning::{
    EXAMPLES, FEW_KINDS, MOST_STEPS_REPEATED, STEPS_FOR_A_BOUND, STEPS_FOR_MANY_KINDS,
};
use super::{Game, Wishes};
use crate::budget::Limit;
use crate::compile::eval::Evaluated;
use crate::compile::report::Report;
use crate::diagnostic::{Code, Diagnostic};
use crate::diagram::Bdd;
use crate::ir::{Interval, SearchStatus, Solution, VertexSet, Wait};
use crate::model::{Claim, Comparison, PolicyGame, Solved, Tally, Unverified, Verified, claims};

/// What is known of one objective.
struct Answer<'a> {
    objective: &'a Objective,
    solver: Solver<'a>,
    regions: Regions,
    /// The start vertices that Player 0 wins.
    starts: Bdd,
    caveats: Vec<Suspicion>,
    /// Its sets are still empty.
    solution: Solution,
}

impl Game {
    /// Keeps all that it finds before a limit, and finds all winners before any bound. The model's
    /// arena is an excerpt.
    pub fn answer(&self, objectives: &[usize], wishes: Wishes) -> Result<PolicyGame, Diagnostic> {
        let budget = &self.space.budget;
        let mut sampler = self.examples_for_warnings().map_err(|fault| fault.into_diagnostic())?;
        budget.begin_phase("solving on diagrams");
        let mut answers =
            Vec::from_iter(objectives.iter().map(|&it| self.attempt(|| self.winners(it, wishes))));
        for (&index, answer) in objectives.iter().zip(&mut answers) {
            answer.iter_mut().for_each(|answer| self.refine(index, answer, wishes));
        }
        let verify = |(&index, answer): (&usize, &mut Result<Answer<'_>, Limit>)| {
            Some(self.verify(index, answer.as_mut().ok().filter(|_| wishes.verifies)?))
        };
        let verifications = Vec::from_iter(objectives.iter().zip(&mut answers).map(verify));
        // What a limit has left is still to be told.
        budget.restart_clock(LEAST_TIME);
        self.space.diagrams().resume(budget);
        let mut report = Report::default();
        self.add_examples(&mut sampler, objectives, &answers)?;
        let model =
            sampler.model(&self.space.unfolder, &mut report).map_err(|it| it.into_diagnostic())?;
        let solved = objectives.iter().zip(answers).zip(verifications).map(
            |((&objective, answer), verification)| {
                let outcome = answer.map(|Answer { regions, caveats, solution, .. }| {
                    let caveat = |(caveat, starts): &Suspicion| {
                        sampler.part_of(starts).iter().next().map(caveat)
                    };
                    let caveats = caveats.iter().filter_map(caveat).collect();
                    Solution { region0: sampler.part_of(&regions.won), caveats, ..solution }
                });
                let judge = |solution| claims::judge_all(&model, objective, solution).collect();
                let verdicts = outcome.as_ref().map_or(Vec::new(), judge);
                Solved { objective, outcome, unbuilt: None, verdicts, verification, defeat: None }
            },
        );
        let solved = solved.collect();
        self.space.diagrams().check()?;
        budget.end_phase();
        Ok(PolicyGame { model, solved, warnings: report.finish() })
    }

    /// After a limit other work can go on, with all the steps of the budget again.
    pub(super) fn attempt<T>(&self, work: impl FnOnce() -> Result<T, Limit>) -> Result<T, Limit> {
        let outcome = work();
        let outcome = self.space.diagrams().check().and(outcome);
        self.space.diagrams().resume(&self.space.budget);
        outcome
    }

    fn winners(&self, index: usize, wishes: Wishes) -> Result<Answer<'_>, Limit> {
        let objective = &self.requirements.objectives[&index];
        let mut solver = Solver::new(&self.space, objective.clone(), wishes.verifies)?;
        let regions = solver.regions(&objective.deadlines())?;
        let mut solution = Solution::from_region(VertexSet::empty(0));
        let has_bound = self.requirements.outline.objectives[index].objective.is_about_a_bound();
        let starts = &regions.won & &self.space.arena.starts;
        solution.bound = (has_bound && !starts.is_false()).then_some(Interval::UNKNOWN);
        Ok(Answer { objective, solver, regions, starts, caveats: Vec::new(), solution })
    }

    /// Adds the caveats and the bounds that are wished for.
    fn refine(&self, index: usize, answer: &mut Answer<'_>, wishes: Wishes) {
        let Answer { objective, solver, regions, starts, caveats, solution } = answer;
        if starts.is_false() {
            return;
        }
        if wishes.caveats {
            self.space.budget.begin_phase("looking for caveats");
            *caveats = self.attempt(|| solver.caveats(&regions.won, starts)).unwrap_or_default();
        }
        // By their pairs, or by none for the objective's own bound.
        let mut bound_claims =
            BTreeMap::<_, Vec<_>>::from_iter(solution.bound.map(|_| (None, Vec::new())));
        for expectation in claims::about(&self.requirements.outline, index) {
            if let Claim::Bound { comparison, value, of } = &expectation.claim
                && *starts == self.space.arena.starts
                && objective.demand.measures_waits()
            {
                let kinds = of.as_ref().map(|pairs| pairs.kinds.clone());
                bound_claims.entry(kinds).or_default().push((*comparison, *value));
            }
        }
        for (pairs, claims) in bound_claims {
            self.space.budget.begin_phase("searching for the bound");
            let kinds = &pairs.clone().unwrap_or_else(|| objective.kinds_without_deadline());
            let mut known = Interval::UNKNOWN;
            let is_asked = wishes.optimal || wishes.settles_claims && !claims.is_empty();
            let outcome = self.attempt(|| {
                if is_asked {
                    let claims = (!wishes.optimal).then_some(&claims[..]);
                    return self.narrow(solver, kinds, starts, claims, &mut known);
                }
                let mut found = Interval::UNKNOWN;
                if wishes.cheap_bounds {
                    self.if_cheap(kinds, || solver.optimize(kinds, starts, &mut found))?;
                }
                known = found.optimum().map_or(known, Interval::exactly);
                Ok(())
            });
            let limit = outcome.err().filter(|_| is_asked);
            match pairs {
                Some(kinds) => {
                    solution.pair_bounds.insert(kinds, known);
                    solution.pair_limit = solution.pair_limit.take().or(limit);
                }
                None => {
                    solution.bound = Some(known);
                    let ended =
                        if is_asked { SearchStatus::Finished } else { SearchStatus::NotAsked };
                    solution.search = limit.map_or(ended, SearchStatus::Stopped);
                }
            }
        }
    }

    /// For work on a bound over `kinds` that nobody has asked for.
    pub(super) fn if_cheap<T>(
        &self,
        kinds: &[usize],
        work: impl FnOnce() -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        let diagrams = self.space.diagrams();
        let steps = STEPS_FOR_A_BOUND + 2 * diagrams.steps().min(MOST_STEPS_REPEATED);
        if kinds.len() <= FEW_KINDS { diagrams.within(steps, work) } else { Ok(None) }
    }

    /// As far as `claims` need, or without any to the optimum. One that fails is told with that too.
    pub(super) fn narrow(
        &self,
        solver: &mut Solver<'_>,
        kinds: &[usize],
        starts: &Bdd,
        claims: Option<&[(Comparison, i64)]>,
        known: &mut Interval,
    ) -> Result<(), Limit> {
        let mut search = || {
            for &(comparison, value) in claims.unwrap_or_default() {
                for candidate in comparison.candidates(value) {
                    if comparison.outcome(*known, value).is_none() {
                        solver.decide(kinds, starts, candidate, known)?;
                    }
                }
            }
            let holds = |&(comparison, value): &(Comparison, i64)| {
                comparison.outcome(*known, value) == Some(true)
            };
            match claims.is_some_and(|claims| claims.iter().all(holds)) {
                true => Ok(()),
                false => solver.optimize(kinds, starts, known),
            }
        };
        match kinds.len() <= FEW_KINDS {
            true => search(),
            false => (self.space.diagrams().within(STEPS_FOR_MANY_KINDS, search)?)
                .ok_or(Limit::Declined("a bound over so many kinds of request")),
        }
    }

    /// An optimal bound is checked as two deadlines: she keeps to it, and not to the one below.
    fn verify(&self, index: usize, answer: &mut Answer<'_>) -> Result<Verified, Unverified> {
        let Answer { objective, solver, regions, starts, solution, .. } = answer;
        let space = &self.space;
        space.budget.restart_clock(LEAST_TIME);
        space.budget.begin_phase("verifying");
        let outcome = self.attempt(|| {
            let mut verdict = check(space, objective, &regions.proof, &regions.won);
            let Interval { at_least, at_most } = solution.bound.unwrap_or(Interval::UNKNOWN);
            let kept = at_most.map(|bound: Wait| (bound, true));
            for (bound, is_kept) in
                kept.into_iter().chain(at_least.checked_sub(1).map(|it| (it, false)))
            {
                let deadlines =
                    objective.deadlines_with(&objective.kinds_without_deadline(), bound);
                let Regions { won, proof } = solver.regions(&deadlines)?;
                let is_right = starts.implies(&won) == is_kept;
                verdict = verdict.and(check(space, objective, &proof, &won));
                verdict = verdict.and(is_right.then_some(()).ok_or("the bound is wrong"));
            }
            Ok(verdict)
        });
        let code = &space.program().objectives[index];
        let name = &code.name;
        match outcome {
            Ok(Ok(())) => Ok(Verified { bound: solution.bound, has_his_region: true }),
            Ok(Err(flaw)) => Err(Unverified::Rejected(
                Diagnostic::new(Code::WrongWinner, format!("the ranks for `{name}` prove nothing"))
                    .at(code.span, flaw)
                    .note("this is a bug in costgame; please report it"),
            )),
            Err(limit) => Err(Unverified::Stopped(
                Diagnostic::from(limit).at(code.span, format!("stopped while verifying `{name}`")),
            )),
        }
    }

    /// All that the reports ask about.
    fn add_examples(
        &self,
        sampler: &mut Sampler<'_>,
        objectives: &[usize],
        answers: &[Result<Answer<'_>, Limit>],
    ) -> Result<(), Limit> {
        let space = &self.space;
        let encoding = &space.encoding;
        space.budget.begin_phase("picking examples");
        for (&index, answer) in objectives.iter().zip(answers) {
            let Ok(Answer { objective, regions: Regions { won, .. }, caveats, .. }) = answer else {
                continue;
            };
            let regions = [won.clone(), &space.vertices - won];
            let claims = claims::about(&self.requirements.outline, index).map(|it| it.claim_span);
            let claimed = Vec::from_iter(
                claims.filter_map(|it| self.requirements.claimed.get_key_value(&it)),
            );
            let families = encoding.families().map(|family| encoding.is_in(family, End::Source));
            let sets =
                claimed.iter().map(|(_, set)| (*set).clone()).chain([space.arena.starts.clone()]);
            for set in sets.chain(families.filter(|_| space.is_exact)) {
                regions
                    .iter()
                    .try_for_each(|region| sampler.show_some(&(&set & region), EXAMPLES))?;
            }
            caveats.iter().try_for_each(|(_, starts)| sampler.show(starts))?;
            let by_player =
                |set: &Bdd| regions.each_ref().map(|region| encoding.count(&(set & region)));
            let tally = Tally {
                won_starts: encoding.count(&(won & &space.arena.starts)),
                won: space.is_exact.then(|| encoding.count_by_family(won)),
                avoided: space
                    .is_exact
                    .then(|| encoding.count(&(&objective.avoided & &space.vertices))),
                claimed: claimed.into_iter().map(|(&span, set)| (span, by_player(set))).collect(),
            };
            sampler.rest.census.tallies.insert(index, tally);
        }
        Ok(())
    }

    pub(super) fn examples_for_warnings(&self) -> Evaluated<Sampler<'_>> {
        let Game { space, requirements, .. } = self;
        space.budget.begin_phase("picking examples");
        let mut sampler = Sampler::new(space);
        sampler.add(&space.first_start(&space.arena.starts)?);
        sampler.show_the_arena()?;
        requirements.telling_vertices.iter().try_for_each(|set| sampler.show(set))?;
        requirements.telling_edges.iter().try_for_each(|edges| sampler.show_edge(edges))?;
        sampler.rest.census = self.census.clone();
        for (&index, objective) in
            requirements.objectives.iter().filter(|(_, it)| !it.assumed.is_empty())
        {
            let free =
                objective.kinds.iter().map(|kind| &space.arena.edges - kind.cost.is_positive());
            if !objective.kinds.is_empty() && !Bdd::any(free).meets(&space.vertices) {
                sampler.rest.charge_every_step.push(index);
            }
            let fair = || with_fair_play(space, &objective.assumed, &space.vertices, &Bdd::FALSE);
            if space.unasked(fair)?.is_some_and(|fair| !fair.meets(&space.arena.starts)) {
                sampler.rest.never_fair.push(index);
            }
        }
        // The first answer would lift a limit, and with it the only sign that the examples are void.
        space.diagrams().check()?;
        Ok(sampler)
    }
}

/// What verifying and the report get, however short the timeout is.
const LEAST_TIME: Duration = Duration::from_secs(10);
