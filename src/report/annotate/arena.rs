//! Who wins at a line of the arena, and with which move.

use super::remarks::Remarks;
use crate::ir::{Player, Solution, Vertex};
use crate::model::{Count, Model, SourceMap};
use crate::report::Tone;
use crate::report::strategy_rows::moves_at;
use crate::report::wording::{name, write_name};
use crate::text::{counted, number, some_of};

/// How many bytes of examples a family gets.
const EXAMPLES_WIDTH: usize = 40;
const LONGEST_MOVE: usize = 70;
/// With a longer count, like one above 10^12, each player gets a remark of its own.
const LONGEST_COUNT: usize = 15;

/// The vertices of each family, ascending.
pub struct Members {
    first: Vec<u32>,
    vertices: Vec<Vertex>,
}

impl Members {
    pub fn new(model: &Model, map: &SourceMap) -> Members {
        let family_of = |vertex| model.vertices.family_of(vertex);
        let mut first = vec![0; map.families.len() + 1];
        model.arena.vertices().for_each(|vertex| first[family_of(vertex)] += 1);
        (1..first.len()).for_each(|family| first[family] += first[family - 1]);
        let mut vertices = vec![Vertex(0); model.arena.vertex_count()];
        for vertex in model.arena.vertices().rev() {
            let slot = &mut first[family_of(vertex)];
            *slot -= 1;
            vertices[*slot as usize] = vertex;
        }
        Members { first, vertices }
    }

    pub fn of(&self, family: usize) -> &[Vertex] {
        &self.vertices[self.first[family] as usize..self.first[family + 1] as usize]
    }
}

/// One objective's view of the arena.
pub struct Winners<'a> {
    pub model: &'a Model,
    pub objective: usize,
    pub solution: &'a Solution,
}

impl Winners<'_> {
    pub fn at_vertex(&self, vertex: Vertex, remarks: &mut Remarks) {
        let winner = self.solution.winner_at(vertex);
        remarks.write(Some(self.objective), Tone::Player(winner), |out| {
            out.push_str(self.player(winner));
            out.push_str(" wins");
            self.write_choice(vertex, out);
        });
    }

    fn write_choice(&self, vertex: Vertex, out: &mut String) {
        let Some(strategy) = self.solution.strategy(self.solution.winner_at(vertex)) else {
            return;
        };
        if !self.has_choice(vertex) {
            return;
        }
        let moves = moves_at(strategy, vertex);
        let Some(first) = moves.first() else { return };
        out.push_str(", plays ");
        if moves.iter().all(|row| row.successor == first.successor) {
            return write_name(self.model, first.successor, out);
        }
        let mut successors = Vec::from_iter(moves.iter().map(|row| row.successor));
        successors.sort_unstable();
        successors.dedup();
        if let [one, other] = successors[..] {
            out.push_str(&format!("{} or {} ", name(self.model, one), name(self.model, other)));
        }
        out.push_str("by memory");
    }

    fn has_choice(&self, vertex: Vertex) -> bool {
        let arena = &self.model.arena;
        arena.owner(vertex) == self.solution.winner_at(vertex)
            && arena.successors(vertex).len() > 1
            && self.model.objectives[self.objective].objective.ends_at(vertex).is_none()
    }

    /// `members` are those of the family that the arena has.
    pub fn in_family(&self, family: usize, members: &[Vertex], remarks: &mut Remarks) {
        let won_by = |player| {
            members.iter().filter(move |&&vertex| self.solution.winner_at(vertex) == player)
        };
        let counts = self
            .tallied(family)
            .unwrap_or_else(|| Player::BOTH.map(|it| won_by(it).count().into()));
        let most = if counts[0] >= counts[1] { Player::Zero } else { Player::One };
        let winner = self.player(most);
        let total = number(&counts[0] + &counts[1]);
        let mut add = |tone, text| remarks.add(Some(self.objective), (tone, text));
        let rest = &counts[most.opponent().index()];
        if *rest == Count::ZERO {
            let all = match &*total {
                "1" => name(self.model, members[0]),
                "2" => "both".to_owned(),
                _ => format!("all {total}"),
            };
            return add(Tone::Player(most), format!("{winner} wins {all}"));
        }
        let names = won_by(most.opponent()).map(|&vertex| name(self.model, vertex));
        let names = some_of(names, rest.clone(), EXAMPLES_WIDTH);
        let count = number(&counts[most.index()]);
        let other = self.player(most.opponent());
        if total.len() <= LONGEST_COUNT {
            return add(
                Tone::Plain,
                format!("{winner} wins {count} of {total}; {other} wins {names}"),
            );
        }
        add(Tone::Player(most), format!("{winner} wins {count}"));
        add(Tone::Player(most.opponent()), format!("{other} wins {names}"));
    }

    /// For an excerpt, how many of a family's vertices each player wins in the whole game.
    fn tallied(&self, family: usize) -> Option<[Count; 2]> {
        let census = self.model.census.as_ref()?;
        let hers = &census.tallies.get(&self.objective)?.won.as_ref()?[family];
        Some([hers.clone(), &census.families.as_ref()?[family] - hers])
    }

    /// A policy's `ties` may have given some of a family's vertices to the other player.
    pub fn moves_in_family(&self, members: &[Vertex], remarks: &mut Remarks) {
        Player::BOTH.into_iter().for_each(|owner| self.moves_of(owner, members, remarks));
    }

    /// A few of the moves of one player, if they need no memory.
    fn moves_of(&self, owner: Player, members: &[Vertex], remarks: &mut Remarks) {
        let Some(strategy) = self.solution.strategy(owner).filter(|it| it.is_positional()) else {
            return;
        };
        let choices = members
            .iter()
            .copied()
            .filter(|&vertex| self.model.arena.owner(vertex) == owner && self.has_choice(vertex));
        let moves = choices.clone().filter_map(|vertex| {
            let successor = name(self.model, strategy.successor(0, vertex)?);
            Some(match members {
                [_] => successor,
                _ => format!("{} -> {successor}", name(self.model, vertex)),
            })
        });
        let text = match moves.clone().next() {
            None => return,
            Some(first) if first.len() > LONGEST_MOVE => {
                let moves = counted(choices.count(), "positional move", "positional moves");
                format!("{moves}, listed by --strategy")
            }
            Some(_) => format!("plays {}", some_of(moves, choices.count(), EXAMPLES_WIDTH)),
        };
        let policy = self.model.restriction.as_ref();
        let first = members.iter().find(|&&vertex| self.model.arena.owner(vertex) == owner);
        let text = match policy.zip(first).and_then(|(policy, &first)| policy.first_of_tie(first)) {
            Some(_) => format!("{}, breaking ties: {text}", self.player(owner)),
            None => text,
        };
        remarks.add(Some(self.objective), (Tone::Player(owner), text));
    }

    fn player(&self, player: Player) -> &str {
        &self.model.player_names[player.index()]
    }
}
