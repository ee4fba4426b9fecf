//! The steps that narrow the optimal bound, cheapest first.
//!
//! They run under one rule: a step that does not fit the limit on size is skipped, and the next one
//! goes on from what it had found. Only if the question is still open after the last step is that
//! limit reported. A timeout ends them all. Each step moves a side of the interval only on evidence
//! of its own, so leaving one out may cost time or leave the interval wider or unproved, but never
//! makes it false. docs/performance.md shows what each one saves.
//!
//! All work on the part of Player 0's region that plays from her start vertices can reach. No
//! winning strategy leaves that part, so it has the same optimum as the whole game.

use super::round_robin::{self, RoundRobin, Service};
use super::search::{Opponent, Setting};
use super::vectors::Lanes;
use super::{Decision, Inquiry, LowerBound, by_product, candidate, floor};
use crate::budget::{Budget, Limit};
use crate::ir::{Certificate, Interval, Player, Problem, Vertex, VertexSet, Wait};
use crate::solve::derived::Derived;
use crate::solve::distances::{Distances, Lingering, distances};
use crate::solve::machine::{Machine, Waits, measure_candidate};
use crate::solve::product::Clock;
use crate::solve::tuning::{
    BURST_STATES_PER_VERTEX, HALVES_BEFORE_A_LEAP, MOST_SEARCHED_KINDS, MOST_UNASKED_WORK,
    ROUND_ROBIN_GROWTH, ROUND_ROBIN_GROWTH_IF_ASKED, STATES_FOR_A_TRY,
};

struct Step {
    is_due: fn(&Run<'_, '_>) -> bool,
    run: fn(&mut Run<'_, '_>) -> Result<(), Limit>,
}

const STEPS: [Step; 7] = [
    Step { is_due: |run| run.is_open() && !run.part.has_choice, run: accept_the_only_strategy },
    Step { is_due: |run| run.is_open() && run.affords_floor(), run: raise_to_the_floor },
    Step { is_due: |run| run.is_open() && run.wants_round_robin(), run: try_round_robins },
    Step { is_due: |run| run.is_searching() && run.has_few_kinds(), run: refute_by_bursts },
    Step { is_due: |run| run.is_searching(), run: bisect },
    Step { is_due: |run| run.lacks_certificate(), run: certify_by_the_slowest_kind },
    Step { is_due: |run| run.lacks_certificate(), run: certify_by_all_kinds },
];

/// What is known of the bound, and what the steps keep from one question to the next.
pub struct Narrowing {
    known: Known,
    /// Made when the first step needs it.
    part: Option<Part>,
}

struct Known {
    at_least: Wait,
    /// The nodes of the first strategy, if it has memory. A round robin then often waits less.
    first_nodes: Option<usize>,
    certificate: Option<Certificate>,
    /// The most that any certificate has proved.
    certified: Wait,
}

/// The subgame that the steps work on.
struct Part {
    game: Derived,
    /// By vertex of the subgame, the one of the whole game.
    vertices: Vec<Vertex>,
    /// Whether Player 0 has several moves anywhere.
    has_choice: bool,
    /// Whether the floor has been computed.
    has_floor: bool,
    /// By kind, the cost to an answer. Empty until a step needs them, or if they do not fit.
    distances: Vec<Distances>,
    /// The round robins that have not been measured, the more promising first.
    untried: Vec<Service>,
    /// Bursts have failed to refute this candidate, or did not fit, so no larger one is tried.
    survives_bursts: Wait,
}

/// One question, and what may be spent on it.
pub struct Attempt<'a> {
    pub inquiry: Inquiry,
    pub wants_certificate: bool,
    /// The waits of the best strategy so far.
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
    /// Whether the whole game is small enough for a floor that nobody asked for.
    is_small: bool,
}

impl Narrowing {
    pub fn new(first_nodes: Option<usize>) -> Narrowing {
        let known = Known { at_least: 0, first_nodes, certificate: None, certified: 0 };
        Narrowing { known, part: None }
    }

    pub fn at_least(&self) -> Wait {
        self.known.at_least
    }

    /// The strongest one, if it is new since the last call.
    pub fn take_certificate(&mut self) -> Option<Certificate> {
        self.known.certificate.take()
    }

    /// `region` is Player 0's. It fails if a limit leaves the question open.
    pub fn run(
        &mut self,
        problem: Problem<'_>,
        region: &VertexSet,
        attempt: Attempt<'_>,
    ) -> Result<(), Limit> {
        let known = &mut self.known;
        let work = problem.arena.edge_count() * problem.objective.kind_count();
        let is_small = work <= MOST_UNASKED_WORK;
        let is_asked = attempt.inquiry != Inquiry::Unasked;
        if attempt.best.guarantee == 0 || !(is_asked || is_small || known.first_nodes.is_some()) {
            return Ok(());
        }
        let part = self.part.get_or_insert_with(|| Part::new(problem, region));
        let mut run = Run { known, part, attempt, is_small };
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

/// The guarantee of a strategy is optimal if there is no other.
fn accept_the_only_strategy(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    run.known.at_least = run.at_most();
    Ok(())
}

fn raise_to_the_floor(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    let problem = run.part.game.problem();
    let floor = floor::of_each_kind_alone(problem, run.at_most(), run.attempt.budget)?;
    run.known.at_least = run.known.at_least.max(floor);
    run.part.has_floor = true;
    Ok(())
}

/// Tries those that have not been measured yet.
fn try_round_robins(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    let budget = run.attempt.budget;
    let growth = if run.is_searching() { ROUND_ROBIN_GROWTH_IF_ASKED } else { ROUND_ROBIN_GROWTH };
    let nodes = run.known.first_nodes.unwrap_or(run.part.vertices.len());
    let for_each = &budget.at_most((STATES_FOR_A_TRY + growth * nodes) as u64);
    budget.begin_phase("trying simple strategies");
    run.part.find_distances(budget)?;
    let round_robin = RoundRobin::new(run.part.game.problem(), &run.part.distances);
    for service in run.part.untried.clone() {
        let problem = run.part.game.problem();
        let built = round_robin.machine(service, problem, &run.part.distances, for_each);
        let Some(machine) = unless_too_large(built)? else { continue };
        let waits = measure_candidate(&machine, problem, run.at_most() - 1, budget)?;
        run.part.untried.retain(|&other| other != service);
        if let Some(waits) = waits {
            run.adopt(machine.with_entries_everywhere(), waits)?;
        }
        if !run.is_open() {
            break;
        }
    }
    Ok(())
}

/// Raises the lower bound to what Player 1 can force by bursts alone, which is often the optimum.
/// So the first candidate is just below the guarantee, and the others bisect.
fn refute_by_bursts(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    run.begin_search()?;
    let mut unrefuted = run.part.survives_bursts.min(run.at_most());
    let mut candidate = unrefuted.saturating_sub(1);
    while run.is_open() && run.known.at_least < unrefuted {
        run.report_interval();
        candidate = run.clip(candidate);
        if !run.refute(run.all_kinds(), candidate, Opponent::Bursts, &run.small_budget())? {
            unrefuted = candidate;
            run.part.survives_bursts = candidate;
        }
        candidate = run.known.at_least.midpoint(unrefuted);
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
    let mut clock = Clock::new();
    let mut is_searchable = run.has_few_kinds();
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
        let budget = run.attempt.budget;
        let mut decision = None;
        if is_searchable {
            let kinds = run.all_kinds();
            match run.part.search(kinds, candidate, Opponent::Free, budget, candidate::decide) {
                Err(Limit::Size { .. }) => is_searchable = false,
                decided => decision = decided?,
            }
        }
        let decision = match decision {
            Some(decision) => decision,
            None => by_product::decide(run.part.game.problem(), &mut clock, candidate, budget)?,
        };
        match decision {
            Decision::Kept(machine, waits) => {
                run.adopt(machine, waits)?;
                refuted_halves = None;
            }
            Decision::Refuted(refutation) => run.raise(refutation),
        }
    }
    Ok(())
}

/// One kind alone always shows the optimum if Player 0 has no choice. With very many kinds it often
/// does, and costs far less than all of them.
fn certify_by_the_slowest_kind(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    if run.part.has_choice && run.has_few_kinds() {
        return Ok(());
    }
    run.certify(vec![run.attempt.best.slowest_kind], run.attempt.budget)
}

/// With very many kinds, a certificate is not worth more than a try.
fn certify_by_all_kinds(run: &mut Run<'_, '_>) -> Result<(), Limit> {
    if !run.has_few_kinds() {
        return run.certify(run.all_kinds(), &run.small_budget());
    }
    run.begin_search()?;
    run.certify(run.all_kinds(), run.attempt.budget)
}

impl Run<'_, '_> {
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
        !self.part.has_floor && (self.is_small || self.is_searching() && self.has_few_kinds())
    }

    fn wants_round_robin(&self) -> bool {
        (self.is_searching() || self.known.first_nodes.is_some())
            && self.part.game.objective.kind_count() <= round_robin::MOST_KINDS
            && !self.part.untried.is_empty()
    }

    /// Only a bound on the whole play has a certificate, and it gets a search of its own only once
    /// the question is answered.
    fn lacks_certificate(&self) -> bool {
        self.attempt.wants_certificate
            && self.part.game.objective.demand().is_bounded()
            && !self.is_open()
            && self.known.certified < self.known.at_least
    }

    fn all_kinds(&self) -> Vec<usize> {
        Vec::from_iter(0..self.part.game.objective.kind_count())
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
        let states = STATES_FOR_A_TRY + BURST_STATES_PER_VERTEX * self.part.vertices.len();
        self.attempt.budget.at_most(states as u64)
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

    /// Searches again just below an optimum that was settled without a certificate.
    fn certify(&mut self, kinds: Vec<usize>, budget: &Budget) -> Result<(), Limit> {
        let candidate = self.known.at_least - 1;
        if !self.refute(kinds.clone(), candidate, Opponent::Bursts, &self.small_budget())? {
            self.refute(kinds, candidate, Opponent::Free, budget)?;
        }
        Ok(())
    }

    /// Whether a search within `budget` shows that the waits of `kinds` cannot keep to `candidate`.
    fn refute(
        &mut self,
        kinds: Vec<usize>,
        candidate: Wait,
        opponent: Opponent,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let outcome = self.part.search(kinds, candidate, opponent, budget, candidate::refute);
        let refutation = unless_too_large(outcome)?.flatten();
        Ok(refutation.map(|refutation| self.raise(refutation)).is_some())
    }

    fn adopt(&mut self, machine: Machine, mut waits: Waits) -> Result<(), Limit> {
        (self.attempt.adopt)(machine.renamed(&self.part.vertices), &mut waits)?;
        self.attempt.best = waits;
        Ok(())
    }

    fn raise(&mut self, LowerBound { at_least, nogoods }: LowerBound) {
        self.known.at_least = at_least;
        if let Some(mut nogoods) = nogoods.filter(|_| self.attempt.wants_certificate) {
            for nogood in &mut nogoods {
                nogood.vertex = self.part.vertices[nogood.vertex.index()];
            }
            self.known.certificate = Some(Certificate { at_least, nogoods });
            self.known.certified = at_least;
        }
    }
}

impl Part {
    fn new(problem: Problem<'_>, region: &VertexSet) -> Part {
        let vertices = reachable_within(problem, region);
        let game = Derived::subgame(problem, &vertices);
        let is_choice = |vertex| {
            game.arena.owner(vertex) == Player::Zero && game.arena.successors(vertex).len() > 1
        };
        Part {
            has_choice: game.arena.vertices().any(is_choice),
            game,
            vertices,
            has_floor: false,
            distances: Vec::new(),
            untried: vec![Service::Patrol, Service::OnDemand],
            survives_bursts: Wait::MAX,
        }
    }

    fn find_distances(&mut self, budget: &Budget) -> Result<(), Limit> {
        let problem = self.game.problem();
        let Problem { arena, objective, .. } = problem;
        let bytes = objective.kind_count() * arena.vertex_count() * Distances::BYTES_PER_VERTEX;
        budget.admit_bytes(bytes, "bytes for distances")?;
        for kind in self.distances.len()..objective.kind_count() {
            let costs = objective.costs(kind);
            let answers = |vertex| problem.answers(vertex, kind);
            let found = distances(arena, costs, answers, |_| false, Lingering::Ends, budget)?;
            self.distances.push(found);
        }
        Ok(())
    }

    /// Sets up the search for one candidate. It finds nothing if that is too large for a lane.
    fn search<Found>(
        &self,
        kinds: Vec<usize>,
        candidate: Wait,
        opponent: Opponent,
        budget: &Budget,
        search: fn(Setting<'_>) -> Result<Option<Found>, Limit>,
    ) -> Result<Option<Found>, Limit> {
        let problem = self.game.problem();
        let Some(lanes) = &Lanes::new(problem, kinds, candidate, budget)? else { return Ok(None) };
        search(Setting { problem, lanes, distances: &self.distances, opponent, budget })
    }
}

/// Treats a limit on size as "nothing found", for the parts of a step that it can do without.
fn unless_too_large<T>(outcome: Result<T, Limit>) -> Result<Option<T>, Limit> {
    match outcome {
        Err(Limit::Size { .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The part of her region that plays from her start vertices can reach, ascending.
pub(super) fn reachable_within(problem: Problem<'_>, region: &VertexSet) -> Vec<Vertex> {
    let mut pending = Vec::from_iter(problem.starts.iter().filter(|&start| region.contains(start)));
    let mut reachable = VertexSet::of(problem.arena.vertex_count(), pending.iter().copied());
    while let Some(vertex) = pending.pop() {
        let successors = problem.arena.successors(vertex).iter();
        pending.extend(successors.filter(|&&next| region.contains(next) && reachable.insert(next)));
    }
    reachable.iter().collect()
}
