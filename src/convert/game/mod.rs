//! A model as a `.game` file in which every vertex stands on its own.

mod draft;
mod names;
mod objectives;
mod pairs;

use std::ops::Range;

use draft::{Draft, Written};
use names::Names;

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::fmt;

use crate::ir::{Costs, VertexSet};
use crate::model::Model;
use crate::text::{counted, printable};

pub struct GameFile<'a> {
    model: &'a Model,
    /// Indices into the model's objectives.
    objectives: Range<usize>,
    /// How many vertices a `start` line would cut off. Only a PGSolver file can have any.
    unreachable: usize,
    names: Names<'a>,
}

impl<'a> GameFile<'a> {
    pub fn new(model: &'a Model, objectives: Range<usize>) -> GameFile<'a> {
        let mut reached = model.starts.clone();
        let mut pending = Vec::from_iter(model.starts.iter());
        while let Some(vertex) = pending.pop() {
            pending.extend(model.arena.successors(vertex).iter().filter(|&&it| reached.insert(it)));
        }
        let unreachable = model.arena.vertex_count() - reached.len();
        GameFile { model, names: Names::new(model, &objectives), objectives, unreachable }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let lost = counted(self.unreachable, "vertex", "vertices");
        let warning = Diagnostic::new(Code::LossyConversion, "the `start` line becomes a comment")
            .note(format!("in a .game file it would drop {lost} that it does not reach"))
            .note("the regions stay the same, but the winner and the bound are now about all vertices");
        let policies = self.model.policies.first().map(|first| {
            Diagnostic::new(Code::LossyConversion, "policies and their expectations are left out")
                .at(first.header, "its rules need the parameters of the vertices")
                .help("`--policy NAME` converts the game under a policy")
        });
        (self.unreachable > 0).then_some(warning).into_iter().chain(policies).collect()
    }

    /// In the style of `costgame fmt`.
    pub fn text(&self, budget: &Budget) -> Result<String, Diagnostic> {
        let draft = &mut Draft { text: String::new(), budget };
        let [player0, player1] = &self.model.player_names;
        if [player0, player1] != ["player0", "player1"] {
            draft.line(&format!("players {player0}, {player1};\n"))?;
        }
        self.write_arena(draft)?;
        self.write_costs(draft)?;
        self.write_pairs(draft)?;
        self.write_objectives(draft)?;
        self.write_expectations(draft)?;
        Ok(fmt::lay_out(&draft.text))
    }

    fn write_arena(&self, draft: &mut Draft<'_>) -> Written {
        let Model { arena, vertices: names, player_names, starts, .. } = self.model;
        draft.line("arena {")?;
        if self.unreachable > 0 {
            let starts = self.names.vertices(starts.iter()).join(", ");
            draft.line("// This line would drop the vertices that it does not reach:")?;
            draft.line(&format!("// start {starts};"))?;
        } else if self.model.has_chosen_starts {
            draft.list("start", &self.names.vertices(starts.iter()))?;
        }
        let has_colors = arena.colors().iter().any(|&color| color != 0);
        for vertex in arena.vertices() {
            let owner = &player_names[arena.owner(vertex).index()];
            let mut head = format!("{owner} {}", self.names.vertex(vertex));
            if has_colors {
                head.extend([" color ", itoa::Buffer::new().format(arena.color(vertex))]);
            }
            let successors = self.names.vertices(arena.successors(vertex).iter().copied());
            let comment = names.label(vertex).map(|label| format!(" // {}", printable(label)));
            let comment = comment.unwrap_or_default();
            draft.line(&format!("{head} -> {};{}", successors.join(", "), comment.trim_end()))?;
        }
        draft.line("}")
    }

    fn write_costs(&self, draft: &mut Draft<'_>) -> Written {
        for index in self.plain_costs() {
            draft.line(&format!("\ncost {} {{", self.names.costs[index]))?;
            self.write_rules(draft, &self.model.costs[index].costs, "")?;
            draft.line("}")?;
        }
        self.write_costs_by_color(draft)
    }

    /// The rules of a cost function, each with `guard` before its colon.
    fn write_rules(&self, draft: &mut Draft<'_>, costs: &Costs, guard: &str) -> Written {
        let mut rule = |from: &str, to: &str, cost| match cost {
            0 => Ok(()),
            _ => draft.line(&format!("{from} -> {to}{guard}: {cost};")),
        };
        if let Costs::Uniform(cost) = *costs {
            return rule("_", "_", cost);
        }
        for from in self.model.arena.vertices() {
            let edges = self.model.arena.edges(from).map(|(edge, to)| (to, costs.of(edge)));
            let mut charged = edges.clone().filter(|&(_, cost)| cost > 0);
            let Some((_, first)) = charged.clone().next() else { continue };
            let name = self.names.vertex(from);
            if edges.len() > 1 && edges.clone().all(|(_, cost)| cost == first) {
                rule(&name, "_", first)?;
            } else {
                charged.try_for_each(|(to, cost)| rule(&name, &self.names.vertex(to), cost))?;
            }
        }
        Ok(())
    }

    fn patterns(&self, set: &VertexSet) -> Vec<String> {
        match set.len() {
            0 => vec!["none".to_owned()],
            count if count == self.model.arena.vertex_count() => vec!["_".to_owned()],
            _ => self.names.vertices(set.iter()),
        }
    }
}
