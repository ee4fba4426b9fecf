//! The steps that narrow the optimal bound, cheapest first.
//!
//! They run under one rule: a step that does not fit the limit on size is skipped, and the next one
//! goes on from what it had found. Only if the question is still open after the last step is that
//! limit reported. A timeout ends them all. Each step moves a side of the interval only on evidence
//! of its own, so leaving one out may cost time or leave the interval wider or unproved, but never
//! makes it false. docs/performance.md shows what each one saves.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::part::{Part, has_choice, reachable_within};
use super::{Inquiry, floor};
use crate::budget::{Budget, Limit, unless_too_large};
use crate::ir::{Certificate, Interval, Player, Problem, VertexSet, Wait};
use crate::solve::deadlines::round_robin::{self, RoundRobin, Service};
use crate::solve::deadlines::{Decider, Opponent, Question, search, small_budget};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::machine::{Forcing, Machine, Waits, measure_candidate, measure_waits};
use crate::solve::regions::Regions;
use crate::solve::tuning::{
    BURST_STATES_PER_VERTEX, HALVES_BEFORE_A_LEAP, MOST_SEARCHED_KINDS, MOST_UNASKED_WORK,
    ROUND_ROBIN_GROWTH, ROUND_ROBIN_GROWTH_IF_ASKED, STATES_FOR_A_TRY,
};

struct Step {
    is_due: fn(&Run<'_, '_>) -> bool,
    run: fn(&mut Run<'_, '_>) -> Result<(), Limit>,
}

const STEPS: [Step; 6] = [
    Step { is_due: |run| run.is_open() && run.affords_floor(), run: raise_to_the_floor },
    Step { is_due: |run| run.is_open() && run.wants_round_robin(), run: try_round_robins },
    Step { is_due: |run| run.is_searching() && run.has_few_kinds(), run: refute_by_bursts },
    Step { is_due: |run| run.is_searching(), run: bisect },
    Step { is_due: |run| run.lacks_certificate(), run: certify_by_the_slowest_kind },
    Step { is_due: |run| run.lacks_certificate(), run: certify_by_all_kinds },
];

/// What is known of the bounds, and what the steps keep from one question to the next.
pub struct Narrowing {
    /// By subject.
    known: FxHashMap<Vec<usize>, Known>,
    /// The nodes of the first strategy, if it has memory. A round robin then often waits less.
    first_nodes: Option<usize>,
    /// Whether Player 0 has several moves anywhere in the part, once that has been looked at.
    has_choice: Option<bool>,
    /// Made when the first step needs it.
    part: Option<Part>,
}

struct Known {
    at_least: Wait,
    certificate: Option<Certificate>,
    /// The most that any certificate has proved.
    certified: Wait,
    /// Whether the floor has been computed.
    has_floor: bool,
    /// The round robins that have not been measured, the more promising first.
    untried: Vec<Service>,
    /// Bursts have failed to refute this candidate, or did not fit, so no larger one is tried.
    survives_bursts: Wait,
}

/// One question, and what may be spent on it.
pub struct Attempt<'a> {
    /// The kinds that the bound is about, ascending.
    pub subject: &'a [usize],
    pub inquiry: Inquiry,
    pub wants_certificate: bool,
    /// The waits of the best strategy so far, with the guarantee for the subject.
    pub best: Waits,
    /// Gets each better strategy, which has entries for her start vertices at least. It may improve
    /// on its waits.
    pub adopt: &'a mut dyn FnMut(Machine, &mut Waits) -> Result<(), Limit>,
    pub budget: &'a Budget,
}

struct Run<'a, 'b> {
    known: &'a mut Known,
    part: &'a mut Part,
    attempt: Attempt<'b>,
    decider: Decider,
    first_nodes: Option<usize>,
    has_choice: bool,
    /// Whether the whole game is small enough for a floor that nobody asked for.
    is_small: bool,
}

impl Narrowing {
    pub fn new(first_nodes: Option<usize>) -> Narrowing {
        Narrowing { known: FxHashMap::default(), first_nodes, has_choice: None, part: None }
    }

    pub fn at_least(&self, subject: &[usize]) -> Wait {
        self.known.get(subject).map_or(0, |known| known.at_least)
    }

    /// The strongest one, if it is new since the last call.
    pub fn take_certificate(&mut self, subject: &[usize]) -> Option<Certificate> {
        self.known.get_mut(subject)?.certificate.take()
    }

    /// `allowed` are the vertices outside Player 1's region. It fails if a limit leaves the
    /// question open.
    pub fn run(
        &mut self,
        problem: Problem<'_>,
        allowed: &VertexSet,
        attempt: Attempt<'_>,
    ) -> Result<(), Limit> {
        let first_nodes = self.first_nodes;
        let work = problem.arena.edge_count() * problem.objective.kind_count();
        let is_small = work <= MOST_UNASKED_WORK;
        let is_asked = attempt.inquiry != Inquiry::Unasked;
        if attempt.best.guarantee == 0 {
            return Ok(());
        }
        let known = self.known.entry(attempt.subject.to_vec()).or_insert_with(|| Known {
            at_least: 0,
            certificate: None,
            certified: 0,
            has_floor: false,
            untried: vec![Service::Patrol, Service::OnDemand],
            survives_bursts: Wait::MAX,
        });
        let vertices = LazyCell::new(|| reachable_within(problem, allowed));
        let has_choice =
            *self.has_choice.get_or_insert_with(|| has_choice(problem, &vertices, allowed));
        // The guarantee of a strategy is optimal if there is no other.
        if !has_choice {
            known.at_least = attempt.best.guarantee;
        }
        let is_worth_a_step = is_asked || is_small || first_nodes.is_some();
        if !(attempt.wants_certificate || has_choice && is_worth_a_step) {
            return Ok(());
        }
        let part = self.part.get_or_insert_with(|| Part::new(problem, vertices.to_vec()));
        let mut run = Run {
            known,
            part,
            attempt,
            decider: Decider::new(),
            first_nodes,
            has_choice,
            is_small,
        };
        let mut last_limit = None;
        for step in STEPS {
            if (step.is_due)(&run) {
                last_limit = (step.run)(&mut run).err().or(last_limit);
                debug_assert!(run.known.at_least <= run.at_most(), "a lower bound is false");
            }
            if let Some(Limit::Timeout(_) | Limit::Cancelled) = last_limit {
                break;
            }
        }
        last_limit.filter(|_| run.is_open()).map_or(Ok(()), Err)
    }
}

fn raise_to_the_floor(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    let problem = run.part.game.problem();
    let Attempt { subject, budget, .. } = run.attempt;
    let floor = floor::of_each_kind_alone(problem, subject, run.at_most(), budget)?;
    run.known.at_least = run.known.at_least.max(floor);
    run.known.has_floor = true;
    Ok(())
}

/// Tries those that have not been measured yet.
fn try_round_robins(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    let budget = run.attempt.budget;
    let growth = if run.is_searching() { ROUND_ROBIN_GROWTH_IF_ASKED } else { ROUND_ROBIN_GROWTH };
    let nodes = run.first_nodes.unwrap_or(run.part.vertices.len());
    let for_each = &budget.at_most((STATES_FOR_A_TRY + growth * nodes) as u64);
    budget.begin_phase("trying simple strategies");
    run.part.find_distances(budget)?;
    let round_robin = RoundRobin::new(run.part.game.problem(), &run.part.distances);
    for service in run.known.untried.clone() {
        let problem = run.part.game.problem();
        let built = round_robin.machine(service, problem, &run.part.distances, for_each);
        let Some(machine) = unless_too_large(built)? else { continue };
        let waits =
            measure_candidate(&machine, problem, &run.deadlines(run.at_most() - 1), budget)?;
        run.known.untried.retain(|&other| other != service);
        if let Some(waits) = waits {
            run.adopt(machine.with_entries_everywhere(), waits)?;
        }
        if !run.is_open() {
            break;
        }
    }
    Ok(())
}

/// Player 1 can often force the guarantee by bursts alone, which settles the question at once.
fn refute_by_bursts(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    run.begin_search()?;
    run.report_interval();
    let candidate = run.clip(run.at_most() - 1);
    if candidate < run.known.survives_bursts
        && !run.refute(&run.deadlines(candidate), Opponent::Bursts, &run.small_budget())?
    {
        run.known.survives_bursts = candidate;
    }
    Ok(())
}

/// Decides candidates until the question is answered. Refuting a small one is cheaper than finding
/// a strategy for a large one, so they rise from the lower bound, and at most double.
///
/// But the known strategy is often optimal, and bisecting up to its guarantee takes many
/// refutations. So if no better one turns up while the interval is halved a few times, the next
/// candidate leaps to just below the guarantee.
fn bisect(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    run.begin_search()?;
    // How many candidates have halved the interval. Absent once a better strategy has been found.
    let mut refuted_halves = Some(0);
    while run.is_open() {
        run.report_interval();
        let at_least = run.known.at_least;
        let at_most = run.at_most();
        let middle = at_least.midpoint(at_most - 1);
        let candidate = run.clip(match refuted_halves {
            Some(HALVES_BEFORE_A_LEAP) => at_most - 1,
            _ => middle.min(2 * at_least + 1),
        });
        refuted_halves = refuted_halves.map(|count| count + u32::from(candidate >= middle));
        if run.decide(candidate)? {
            refuted_halves = None;
        }
    }
    Ok(())
}

/// One kind alone always shows the optimum if Player 0 has no choice. With very many kinds it often
/// does, and costs far less than all of them.
fn certify_by_the_slowest_kind(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    if run.has_choice && run.has_few_kinds() {
        return Ok(());
    }
    let mut deadlines = vec![None; run.part.game.objective.kind_count()];
    deadlines[run.attempt.best.slowest_kind] = Some(run.known.at_least - 1);
    if !run.refute(&deadlines, Opponent::Bursts, &run.small_budget())? {
        run.refute(&deadlines, Opponent::Free, run.attempt.budget)?;
    }
    Ok(())
}

/// Decides the candidate just below an optimum that was settled without a certificate. With very
/// many kinds, the search is not worth more than a try.
fn certify_by_all_kinds(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    run.begin_search()?;
    let candidate = run.known.at_least - 1;
    let deadlines = &run.deadlines(candidate);
    let small = &run.small_budget();
    if !run.refute(deadlines, Opponent::Bursts, small)?
        && (run.has_few_kinds() || !run.refute(deadlines, Opponent::Free, small)?)
    {
        run.decide(candidate)?;
    }
    Ok(())
}

impl<'b> Run<'_, 'b> {
    fn at_most(&self) -> Wait {
        self.attempt.best.guarantee
    }

    /// Whether the question is still to be answered.
    fn is_open(&self) -> bool {
        let known = Interval { at_least: self.known.at_least, at_most: Some(self.at_most()) };
        !self.attempt.inquiry.is_answered_by(known)
    }

    fn is_searching(&self) -> bool {
        self.attempt.inquiry != Inquiry::Unasked && self.is_open()
    }

    fn has_few_kinds(&self) -> bool {
        self.part.game.objective.kind_count() <= MOST_SEARCHED_KINDS
    }

    fn affords_floor(&self) -> bool {
        !self.known.has_floor && (self.is_small || self.is_searching() && self.has_few_kinds())
    }

    fn wants_round_robin(&self) -> bool {
        (self.is_searching() || self.first_nodes.is_some())
            && self.part.game.objective.kind_count() <= round_robin::MOST_KINDS
            && !self.known.untried.is_empty()
    }

    /// It gets a search of its own only once the question is answered.
    fn lacks_certificate(&self) -> bool {
        self.attempt.wants_certificate
            && !self.is_open()
            && self.known.certified < self.known.at_least
    }

    /// By kind, what it has to keep to if the subject keeps to `candidate`.
    fn deadlines(&self, candidate: Wait) -> Vec<Option<Wait>> {
        let mut deadlines = self.part.game.objective.deadlines();
        for &kind in self.attempt.subject {
            deadlines[kind] = Some(deadlines[kind].map_or(candidate, |own| own.min(candidate)));
        }
        deadlines
    }

    /// A candidate above the one that was asked about would answer less, and cost more.
    fn clip(&self, candidate: Wait) -> Wait {
        match self.attempt.inquiry {
            Inquiry::KeepsTo(asked) => candidate.min(asked),
            Inquiry::Unasked | Inquiry::Optimum => candidate,
        }
    }

    /// For a search that may come to nothing.
    fn small_budget(&self) -> Budget {
        small_budget(&self.part.game.arena, BURST_STATES_PER_VERTEX, self.attempt.budget)
    }

    fn report_interval(&self) {
        self.attempt.budget.report_interval(self.known.at_least, self.at_most());
    }

    /// The distances only say which of her moves the search tries first, so it can do without.
    fn begin_search(&mut self) -> Result<(), Limit> {
        self.attempt.budget.begin_phase("lowering the bound");
        if self.has_few_kinds() {
            unless_too_large(self.part.find_distances(self.attempt.budget))?;
        }
        Ok(())
    }

    /// Player 1's strategy is the certificate. If it does not fit, the answer stands without it.
    fn effort(&self) -> Effort<'b> {
        let wanted = self.attempt.wants_certificate;
        let his = if wanted { Allowance::UpTo(u64::MAX) } else { Allowance::None };
        Effort::new(self.attempt.budget, [Allowance::Unlimited, his])
    }

    /// Whether a search within `budget` shows that she cannot keep to `deadlines`. They are those
    /// of one candidate, or some of them.
    fn refute(
        &mut self,
        deadlines: &[Option<Wait>],
        opponent: Opponent,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let Part { game, distances, .. } = &*self.part;
        let question =
            Question { problem: game.problem(), deadlines, ends_at_a_loss: true, distances };
        let effort = &self.effort();
        let regions = &mut Regions::undecided(game.arena.vertex_count());
        unless_too_large(search(question, opponent, regions, effort, budget))?;
        if !question.is_lost(regions) {
            return Ok(false);
        }
        let candidate = self.attempt.subject.iter().filter_map(|&kind| deadlines[kind]).max();
        self.raise(candidate.expect("the subject has the candidate") + 1, regions, effort);
        Ok(true)
    }

    /// Whether some strategy keeps to `candidate`. Either way, one side of the interval moves.
    fn decide(&mut self, candidate: Wait) -> Result<bool, Limit> {
        let deadlines = &self.deadlines(candidate);
        let effort = &self.effort();
        let Part { game, distances, .. } = &*self.part;
        let problem = game.problem();
        let question = Question { problem, deadlines, ends_at_a_loss: true, distances };
        let regions = &mut Regions::undecided(game.arena.vertex_count());
        self.decider.decide(question, regions, effort)?;
        if !question.is_lost(regions) {
            let machine = regions.machine(&game.arena, Player::Zero);
            let waits = measure_waits(&machine, problem, |_| {}, effort.budget)?;
            return self.adopt(machine, waits).map(|()| true);
        }
        // A larger candidate helps a kind only as far as its own deadline allows.
        let helping = self.attempt.subject.iter().filter_map(|&kind| {
            let unrefuted = self.decider.least_unrefuted(question, kind)?;
            game.objective.deadline(kind).is_none_or(|own| unrefuted <= own).then_some(unrefuted)
        });
        let at_least = helping.min().unwrap_or(candidate + 1);
        self.raise(at_least, regions, effort);
        Ok(false)
    }

    fn adopt(&mut self, machine: Machine, mut waits: Waits) -> Result<(), Limit> {
        waits = waits.about(self.attempt.subject);
        (self.attempt.adopt)(machine.renamed(&self.part.vertices), &mut waits)?;
        self.attempt.best = waits;
        Ok(())
    }

    /// Player 1 has won a start vertex in `regions`, by a strategy that refutes all below
    /// `at_least`.
    fn raise(&mut self, at_least: Wait, regions: &Regions, effort: &Effort<'_>) {
        self.known.at_least = self.known.at_least.max(at_least);
        let problem = self.part.game.problem();
        let lost = problem.starts.iter().find(|&it| regions.winner(it) == Some(Player::One));
        if let Some(start) = lost.filter(|_| effort.wants(Player::One)) {
            let forcing = Forcing { problem, deadlines: &self.deadlines(at_least - 1) };
            let mut nogoods = forcing.nogoods(&regions.machine(problem.arena, Player::One), start);
            for nogood in &mut nogoods {
                nogood.vertex = self.part.vertices[nogood.vertex.index()];
            }
            self.known.certificate = Some(Certificate { at_least, nogoods });
            self.known.certified = at_least;
        }
    }
}
