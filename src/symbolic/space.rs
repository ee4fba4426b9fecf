//! The arena on diagrams, with the vertices that are worth looking at.
//!
//! Those are the reachable ones, if they can be found. Sets of others are often far larger diagrams,
//! since parts of a vertex depend on each other. On a long counter they may not be found, and then
//! all declared vertices that lead to no error will do: no play leaves them, so the winners are the
//! same.

use super::encoding::{Encoding, End};
use super::search::Search;
use super::translate::{Arena, Translator};
use super::tuning::STEPS_UNASKED;
use crate::budget::{Budget, Limit};
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::program::{PolicyRules, Program};
use crate::compile::unfold::{PackedVertex, Pick, Unfolder};
use crate::diagram::{Bdd, Diagrams};
use crate::ir::Player;

pub struct Space {
    pub unfolder: Unfolder,
    pub policy: Option<usize>,
    pub budget: Budget,
    pub encoding: Encoding,
    pub arena: Arena,
    /// It has the starts, and no edge leaves it. If it has a fault, so has the game, and nothing
    /// else holds of it.
    pub vertices: Bdd,
    /// Whether plays reach all of `vertices`.
    pub is_exact: bool,
    /// Under a policy, the vertices that are declared for Player 0 and keep several moves.
    pub choices: Bdd,
}

impl Space {
    pub fn new(unfolder: &Unfolder, policy: Option<usize>, budget: &Budget) -> Evaluated<Space> {
        budget.begin_phase("translating to diagrams");
        let program = &*unfolder.program;
        refuse_names_with_brackets(program)?;
        let diagrams = &Diagrams::new(budget);
        diagrams.allow_sifting();
        let rules = policy.map(|policy| &program.policies[policy]);
        let monitors = Vec::from_iter(program.monitors.iter().chain(rules.map(|it| &it.monitor)));
        let encoding = Encoding::new(program, &monitors, diagrams)?;
        let arena = Translator::new(program, &encoding).arena(rules)?;
        diagrams.check()?;
        Ok(Space {
            unfolder: unfolder.clone(),
            policy,
            budget: budget.clone(),
            vertices: arena.starts.clone(),
            encoding,
            arena,
            is_exact: false,
            choices: Bdd::FALSE,
        })
    }

    pub fn program(&self) -> &Program {
        &self.unfolder.program
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.encoding.diagrams
    }

    pub fn translator(&self) -> Translator<'_> {
        Translator::new(self.program(), &self.encoding)
    }

    fn rules(&self) -> Option<&PolicyRules> {
        self.policy.map(|policy| &self.program().policies[policy])
    }

    /// The vertices at which Player 0 moves.
    pub fn hers(&self) -> Bdd {
        match self.rules().and_then(|rules| rules.ties) {
            Some(Player::One) => &self.arena.hers - &self.choices,
            Some(Player::Zero) | None => self.arena.hers.clone(),
        }
    }

    /// Finds `vertices` and `choices`.
    pub fn explore(&mut self, has_to_be_exact: bool) -> Result<(), Limit> {
        self.budget.begin_phase("finding what plays reach");
        let Arena { declared, starts, edges, faults, .. } = &self.arena;
        let diagrams = &self.encoding.diagrams;
        let reached =
            Search::forward(diagrams, edges, &Bdd::TRUE).run(starts, faults, !has_to_be_exact)?;
        self.is_exact = reached.is_some();
        self.vertices = match reached {
            Some(reached) => reached,
            None => {
                match Search::backward(diagrams, edges, declared).run(faults, &Bdd::FALSE, true)? {
                    Some(failing) if !failing.meets(starts) => declared - failing,
                    _ => return self.explore(true),
                }
            }
        };
        if self.policy.is_some() && !self.vertices.meets(faults) {
            self.choices = self.with_several_moves(&(&self.vertices & &self.arena.hers));
        }
        // A warning names such a vertex, and counts them.
        if !self.is_exact && !self.choices.is_false() {
            return self.explore(true);
        }
        self.diagrams().check()
    }

    /// Two targets differ in their family, or else in a bit of their arguments.
    fn with_several_moves(&self, vertices: &Bdd) -> Bdd {
        let encoding = &self.encoding;
        let edges = &self.arena.edges & vertices;
        let mut several = Bdd::FALSE;
        let mut some = Bdd::FALSE;
        for family in encoding.families() {
            let edges = edges.given(&encoding.is_in(family, End::Target));
            let sources = edges.preimage(&Bdd::TRUE);
            several |= &some & &sources;
            some |= sources;
            for bit in encoding.literals(encoding.arguments(family), End::Source) {
                several |= edges.preimage(&bit) & edges.preimage(&!bit);
            }
        }
        several
    }

    /// For work that nobody has asked for. It gives nothing if that would take long.
    pub fn unasked<T>(&self, work: impl FnOnce() -> Result<T, Limit>) -> Result<Option<T>, Limit> {
        self.diagrams().within(STEPS_UNASKED + self.diagrams().steps() / 2, work)
    }

    pub fn successors(&self, vertex: &PackedVertex) -> Bdd {
        self.arena.edges.image(&self.encoding.singleton(vertex))
    }

    /// The same vertices with any memory.
    pub fn forget(&self, set: &Bdd) -> Bdd {
        set.exists(&self.diagrams().set_of(self.encoding.memory().iter().copied()))
    }

    /// The first edge into `wanted`, in the order of the evaluator. A stopped vertex has its one edge
    /// from no move, and so has none here.
    pub fn first_edge(
        &self,
        from: &PackedVertex,
        wanted: &Bdd,
    ) -> Evaluated<Option<(Pick, PackedVertex)>> {
        if self.encoding.singleton(from).meets(&self.arena.stopped) {
            return Ok(None);
        }
        let wanted = self.successors(from) & wanted;
        let first = self.translator().first_into(Some(from), &self.forget(&wanted))?;
        let (pick, target) = first.unzip();
        Ok(pick.zip(self.encoding.example(&(wanted & target.unwrap_or(Bdd::FALSE)))?))
    }
}

/// Unfolding compares such names with those of all members of a family.
fn refuse_names_with_brackets(program: &Program) -> Evaluated<()> {
    let code = &program.arena;
    let has_parameters = code.templates.iter().any(|template| !template.parameters.is_empty());
    match code.families.iter().position(|family| program.symbols.text(family.name).contains('(')) {
        Some(family) if has_parameters => {
            let limit = Limit::Declined("a name that could be that of a family's member");
            Err(Fault::of_limit(limit, code.sources[family].name_span))
        }
        _ => Ok(()),
    }
}
