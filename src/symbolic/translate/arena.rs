//! Translates the arena with its monitors and any policy, in the order of `unfold/expansion.rs`.
//!
//! Each move is one condition on its source, its choices and its target. With the choices quantified
//! away, the moves of all families together are one relation. A policy takes edges out of that, and
//! its rules and those of the monitors add the memory of the target.

use std::collections::BTreeSet;

use super::loops::Rounds;
use super::patterns::NextMemory;
use super::{Choice, Translator};
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::program::{Body, FamilyId, MonitorCode, Move, PolicyRules};
use crate::compile::unfold::{PackedVertex, Pick};
use crate::diagram::Bdd;
use crate::ir::Player;
use crate::model::MAX_COLOR;
use crate::symbolic::encoding::{End, bits, words};
use crate::symbolic::values::{Integer, Value, by_significance, unpack};

/// Its sets may hold vertices that no play reaches, and spellings that are no vertex.
pub struct Arena {
    /// All spellings that are vertices.
    pub declared: Bdd,
    pub starts: Bdd,
    /// Those that are declared for Player 0.
    pub hers: Bdd,
    pub color: Integer,
    /// They mean nothing at a vertex with a fault.
    pub edges: Bdd,
    pub stopped: Bdd,
    /// The families of the two ends of some edge.
    pub links: BTreeSet<[FamilyId; 2]>,
    /// By rule of the policy, the edges that it keeps or on which it updates the memory.
    pub deciding: Vec<Bdd>,
    /// The vertices that have an error of any kind, those with no move, and the edges on which a
    /// rule fails.
    pub faults: Bdd,
    pub dead_ends: Bdd,
    pub faulty_edges: Bdd,
}

/// All rounds of one move. Its parts read the choices.
struct Targets {
    condition: Bdd,
    /// The packed arguments.
    bits: Vec<Bdd>,
    faults: Bdd,
    choices: Vec<Choice>,
    chosen: Bdd,
}

impl<'a> Translator<'a> {
    pub fn arena(&mut self, policy: Option<&PolicyRules>) -> Evaluated<Arena> {
        let monitors =
            Vec::from_iter(self.program.monitors.iter().chain(policy.map(|it| &it.monitor)));
        let mut stopped = Bdd::FALSE;
        for line in &self.program.stops {
            stopped |= self.under(&!&stopped, |this| this.selection(line))?;
        }
        let mut arena = self.moves(stopped)?;
        let (is_valid, is_first) = self.memories(&monitors)?;
        arena.starts = self.starts(&arena.declared)? & is_first;
        arena.declared &= is_valid;
        let mut memory = self.encoding.literals(self.encoding.memory(), End::Source);
        if let Some(policy) = policy {
            self.restrict(&mut arena, &policy.monitor, &mut memory)?;
        }
        for monitor in &self.program.monitors {
            let mut open = Bdd::TRUE;
            for rule in &monitor.rules {
                let matches = self.under(&arena.edges, |this| {
                    this.under(&open, |this| this.memory_rule(rule, &open, &mut memory))
                });
                open -= matches.map_err(|fault| fault.within(rule.span))?;
            }
        }
        arena.faulty_edges = self.take_faults();
        arena.faults |= arena.faulty_edges.preimage(&Bdd::TRUE);
        arena.edges &= self.encoding.spell(self.encoding.memory(), End::Target, &memory);
        for family in self.encoding.families() {
            let stopped = &arena.stopped & self.encoding.is_in(family, End::Source);
            if !stopped.is_false() {
                let variables = [self.encoding.arguments(family), self.encoding.memory()].concat();
                let old = self.encoding.literals(&variables, End::Source);
                let stays = self.encoding.spell(&variables, End::Target, &old);
                arena.edges |= stopped & self.encoding.is_in(family, End::Target) & stays;
                arena.links.insert([family; 2]);
            }
        }
        Ok(arena)
    }

    /// The arena without its starts and memory, and without the edges of stopped vertices.
    fn moves(&mut self, stopped: Bdd) -> Evaluated<Arena> {
        let code = &self.program.arena;
        let encoding = self.encoding;
        let mut faults = vec![self.take_faults()];
        let [mut declared, mut hers, mut edges] = [const { Vec::new() }; 3];
        let mut colors = Vec::new();
        let mut links = BTreeSet::new();
        for (family, line) in encoding.families().zip(&code.families) {
            let here = encoding.is_in(family, End::Source);
            let goes_on = &here - &stopped;
            let is_valid = self.bind(code.parameters(family), &self.bits_of(family, End::Source));
            declared.push(&here & is_valid);
            hers.extend((line.owner == Player::Zero).then(|| here.clone()));
            let template = match &line.body {
                Body::Template(template) => &code.templates[*template as usize],
                Body::Plain { color, moves } => {
                    for &to in &code.plain_targets[moves.start as usize..moves.end as usize] {
                        edges.push(&goes_on & encoding.is_in(to, End::Target));
                        links.insert([family, to]);
                    }
                    colors.push((here, i128::from(*color).into()));
                    continue;
                }
            };
            let color = match &template.color {
                Some((color, span)) => self.integer(color).map_err(|it| it.within(*span))?,
                None => 0.into(),
            };
            colors.push((here.clone(), self.between(&color, 0, MAX_COLOR.into())));
            faults.push(here & self.take_faults());
            for single_move in &template.moves {
                let targets = self.targets(single_move)?;
                edges.push(&goes_on & self.reached(single_move, &targets, End::Target));
                faults.push(&goes_on & targets.faults.exists(&targets.chosen));
                links.insert([family, single_move.target]);
                self.diagrams.check().map_err(|limit| Fault::of_limit(limit, single_move.span))?;
            }
        }
        let edges = Bdd::any(edges);
        let dead_ends = !(edges.preimage(&Bdd::TRUE) | &stopped);
        Ok(Arena {
            declared: Bdd::any(declared),
            starts: Bdd::FALSE,
            hers: Bdd::any(hers),
            color: Integer::of_cases(&colors),
            edges,
            stopped,
            links,
            deciding: Vec::new(),
            faults: Bdd::any(faults) | &dead_ends,
            dead_ends,
            faulty_edges: Bdd::FALSE,
        })
    }

    fn targets(&mut self, single_move: &Move) -> Evaluated<Targets> {
        let parameters = self.program.arena.parameters(single_move.target);
        let mut condition = Bdd::FALSE;
        let mut bits = Vec::new();
        let outcome = self.each(&single_move.clauses, Rounds::Chosen, &mut |this, so_far| {
            condition = so_far.clone();
            for ((argument, _), parameter) in single_move.arguments.iter().zip(parameters) {
                let value = this.fitted(argument, &parameter.of_type)?;
                value.pack(&parameter.of_type, &mut bits, this.diagrams)?;
            }
            Ok(())
        });
        outcome.map_err(|fault| fault.within(single_move.span))?;
        let chosen = self.chosen_since(0);
        let choices = std::mem::take(&mut self.choices);
        Ok(Targets { condition, bits, faults: self.take_faults(), choices, chosen })
    }

    /// Where the vertex at `end` is the target of the round, whatever its memory.
    fn is_target(&self, single_move: &Move, targets: &Targets, end: End) -> Bdd {
        let family = single_move.target;
        self.encoding.is_in(family, end)
            & self.encoding.spell(self.encoding.arguments(family), end, &targets.bits)
    }

    /// The same for some round.
    fn reached(&self, single_move: &Move, targets: &Targets, end: End) -> Bdd {
        targets.condition.and_exists(&self.is_target(single_move, targets, end), &targets.chosen)
    }

    /// Whatever their memory. A move with a fault is left to [`Translator::first_fault`].
    fn starts(&mut self, declared: &Bdd) -> Evaluated<Bdd> {
        let Some((_, moves)) = &self.program.arena.start else { return Ok(declared.clone()) };
        let reached = |single_move| {
            self.targets(single_move).map(|it| self.reached(single_move, &it, End::Source))
        };
        Ok(Bdd::any(moves.iter().map(reached).collect::<Evaluated<Vec<_>>>()?))
    }

    /// Where the memory is valid, and where it has its first values.
    fn memories(&self, monitors: &[&MonitorCode]) -> Evaluated<(Bdd, Bdd)> {
        let bits = self.encoding.literals(self.encoding.memory(), End::Source);
        let rest = &mut &bits[..];
        let mut validity = Vec::new();
        let mut first = Vec::new();
        for (memory, &word) in monitors.iter().flat_map(|it| it.memory.iter().zip(&it.initial)) {
            unpack(rest, &memory.of_type, &mut validity);
            let value = Value::constant(&self.program.heap, word);
            value.pack(&memory.of_type, &mut first, self.diagrams)?;
        }
        Ok((Bdd::all(validity), self.encoding.spell(self.encoding.memory(), End::Source, &first)))
    }

    /// At a vertex of hers, the first rule that matches any edge drops the others. On an edge that
    /// is kept, that is also the first rule that matches.
    fn restrict(
        &mut self,
        arena: &mut Arena,
        policy: &MonitorCode,
        memory: &mut NextMemory,
    ) -> Evaluated<()> {
        let mut unmatched = Bdd::TRUE;
        let mut open = arena.edges.clone();
        for rule in &policy.rules {
            let matches = self.under(&open, |this| this.memory_rule(rule, &unmatched, memory));
            let matches = matches.map_err(|fault| fault.within(rule.span))?;
            let kept = &open & &matches;
            open -= &matches | (kept.preimage(&Bdd::TRUE) & &arena.hers);
            unmatched -= matches;
            arena.deciding.push(kept);
        }
        arena.edges = Bdd::any(arena.deciding.iter().cloned()) | open;
        Ok(())
    }

    /// The moves of the vertex with its arguments bound, or else those of the `start` line.
    fn moves_from(&mut self, vertex: Option<&PackedVertex>) -> &'a [Move] {
        let code = &self.program.arena;
        let Some(vertex) = vertex else { return code.start.as_ref().map_or(&[], |it| &it.1) };
        let Body::Template(template) = code.families[vertex.family.index()].body else {
            return &[];
        };
        let template = &code.templates[template as usize];
        self.bind(&template.parameters, &Vec::from_iter(bits(&vertex.arguments).map(Bdd::from)));
        &template.moves
    }

    /// The first round that fails, of the moves of a vertex or of the `start` line.
    pub fn first_fault(&mut self, vertex: Option<&PackedVertex>) -> Evaluated<Option<Pick>> {
        for (position, single_move) in self.moves_from(vertex).iter().enumerate() {
            let targets = self.targets(single_move)?;
            if !targets.faults.is_false() {
                return Ok(Some(self.first_round(position, &targets, targets.faults.clone()).0));
            }
        }
        Ok(None)
    }

    /// The first round that leads into `wanted`, of the moves of a vertex or of the `start` line,
    /// and its target, whatever the memory. `wanted` does not read the memory.
    pub fn first_into(
        &mut self,
        vertex: Option<&PackedVertex>,
        wanted: &Bdd,
    ) -> Evaluated<Option<(Pick, Bdd)>> {
        let code = &self.program.arena;
        if let Some(Body::Plain { moves, .. }) =
            vertex.map(|it| &code.families[it.family.index()].body)
        {
            let targets = code.plain_targets[moves.start as usize..moves.end as usize].iter();
            let mut targets = targets.map(|&to| self.encoding.is_in(to, End::Source)).enumerate();
            let first = targets.find(|(_, target)| target.meets(wanted));
            return Ok(
                first.map(|(position, target)| (Pick { position, values: Vec::new() }, target))
            );
        }
        for (position, single_move) in self.moves_from(vertex).iter().enumerate() {
            if !wanted.meets(&self.encoding.is_in(single_move.target, End::Source)) {
                continue;
            }
            let targets = self.targets(single_move)?;
            let is_target = self.is_target(single_move, &targets, End::Source);
            let spelling = self.diagrams.set_of(self.encoding.variables());
            let rounds = (&targets.condition & &is_target).and_exists(wanted, &spelling);
            if !rounds.is_false() {
                let (pick, round) = self.first_round(position, &targets, rounds);
                return Ok(Some((pick, is_target.given(&round))));
            }
        }
        Ok(None)
    }

    /// The first of some rounds, which are given by their choices, and its own choices. Loops ascend,
    /// so it is the least.
    fn first_round(&self, position: usize, targets: &Targets, mut rounds: Bdd) -> (Pick, Bdd) {
        for Choice { of_type, variables } in &targets.choices {
            rounds = self.encoding.least(rounds, by_significance(&mut &variables[..], of_type));
        }
        let ones = rounds.example().unwrap_or_default();
        let value = |choice: &Choice| {
            (words(choice.variables.iter().map(|it| ones.contains(it))), choice.of_type.clone())
        };
        (Pick { position, values: targets.choices.iter().map(value).collect() }, rounds)
    }
}
