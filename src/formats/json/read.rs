//! Reads solutions, and checks their form but none of their claims.

use std::io::Read;

use rustc_hash::FxHashSet;

use super::name_index::NameIndex;
use super::node::{Fault, Field, Json, range_in};
use super::{FORMAT, PLAYERS, kinds, strategy, values};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::{Quotes, SolutionFile, Stream};
use crate::ir::{Certificate, GoalName, Interval, Nogood, Player, VertexSet};
use crate::model::Model;
use crate::text::{Position, windows_1252};
use crate::verify::{ClaimedBound, ClaimedSolution};

const MOST_TEXT: usize = 1 << 30;
const CHUNK: u64 = 1 << 22;

pub fn read(
    stream: Stream,
    model: &Model,
    budget: &Budget,
    quotes: &mut Quotes<'_>,
) -> Result<SolutionFile, Diagnostic> {
    let text = read_text(stream, budget, quotes)?;
    let Fault { diagnostic, place } = match read_document(&text, model, budget) {
        Ok(file) => return Ok(file),
        Err(fault) => fault,
    };
    let Some((part, label)) = place else { return Err(*diagnostic) };
    let range = range_in(&text, part);
    Err(diagnostic.at(quotes.span(text, Position { line: 1, column: 1 }, range), label))
}

fn read_text(stream: Stream, budget: &Budget, quotes: &Quotes<'_>) -> Result<String, Diagnostic> {
    let cannot_read = |error| quotes.cannot_read(&error);
    let mut reader = stream.into_ascii_compatible().map_err(cannot_read)?;
    let mut bytes = vec![];
    while reader.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(cannot_read)? > 0 {
        budget.check()?;
        if bytes.len() > MOST_TEXT {
            let message = format!("the solution is longer than {} GiB", MOST_TEXT >> 30);
            return Err(Diagnostic::new(Code::SolutionTooLong, message));
        }
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|other| {
        windows_1252::decode(other.as_bytes(), windows_1252::prevails(other.as_bytes()))
            .into_owned()
    }))
}

fn read_document<'a>(
    text: &'a str,
    model: &Model,
    budget: &Budget,
) -> Result<SolutionFile, Fault<'a>> {
    let [format, vertices, edges, described, objectives] =
        Json::parse(text)?.fields(["format", "vertices", "edges", "values", "objectives"])?;
    format.optional(check_format)?;
    let vertices = vertices.optional(Json::number)?;
    let edges = edges.optional(Json::number)?;
    let mut names = NameIndex::new(model, budget)?;
    let actual = model.arena.vertex_count() as u64;
    names.note = vertices.filter(|&claimed| claimed != actual).map(|claimed| {
        format!("the solution is for {claimed} vertices and the game has {actual}; check any `-D`")
    });
    described.optional(|table| values::check(table, model, &names, budget))?;
    let mut reader = Reader {
        model,
        names,
        size: [vertices, edges],
        budget,
        objective_names: FxHashSet::default(),
    };
    let list = objectives.required()?;
    let mut objectives = Vec::new();
    list.for_each_item(|node| reader.objective(node).map(|claimed| objectives.push(claimed)))?;
    if objectives.is_empty() {
        return Err(list.fault(
            Diagnostic::new(Code::MalformedSolution, "the solution has no objective"),
            "empty",
        ));
    }
    Ok(objectives)
}

fn check_format(node: Json<'_>) -> Result<(), Fault<'_>> {
    let error = match node.number::<u64>()? {
        FORMAT => return Ok(()),
        0 => Diagnostic::new(Code::UnknownFormatVersion, "there is no format 0"),
        newer => Diagnostic::new(
            Code::UnknownFormatVersion,
            format!("format {newer} is newer than this program"),
        )
        .help("read it with the release of costgame that wrote it, or a later one"),
    };
    Err(node.fault(error, format!("this release reads format {FORMAT}")))
}

struct Reader<'b> {
    model: &'b Model,
    names: NameIndex,
    size: [Option<u64>; 2],
    budget: &'b Budget,
    objective_names: FxHashSet<String>,
}

impl Reader<'_> {
    fn objective<'a>(
        &mut self,
        node: Json<'a>,
    ) -> Result<(Option<String>, ClaimedSolution), Fault<'a>> {
        let keys = [
            "name",
            "condition",
            "winner",
            "regions",
            "bound",
            "bound_interval",
            "lower_bound",
            "strategies",
            "deadlines",
            "waits",
        ];
        let [
            name,
            condition,
            winner,
            regions,
            bound,
            interval,
            certificate,
            strategies,
            by_kind @ ..,
        ] = node.fields(keys)?;
        let name = self.objective_name(name.required()?)?;
        let [region0, region1] = regions.required()?.fields(PLAYERS)?;
        let mut claimed = ClaimedSolution {
            size: self.size,
            condition: condition.optional(read_condition)?,
            winner: winner.value.map(|_| winner.optional(read_player)).transpose()?,
            regions: [self.region(region0.required()?)?, self.region(region1.required()?)?],
            bound: ClaimedBound {
                optimum: bound.value.map(|_| bound.optional(Json::number)).transpose()?,
                interval: interval.optional(read_interval)?,
                guarantees: [None; 2],
                certificate: certificate.optional(|node| self.certificate(node))?,
            },
            deadlines: None,
            waits: Vec::new(),
            strategies: [None, None],
        };
        self.numbers_by_kind(by_kind, &name, &mut claimed)?;
        strategies.optional(|node| self.strategies(node, &mut claimed))?;
        Ok((Some(name), claimed))
    }

    /// They are skipped if they are about another game or objective, since the solution is then
    /// refused for that plainer reason.
    fn numbers_by_kind<'a>(
        &self,
        [deadlines, waits]: [Field<'a>; 2],
        name: &str,
        claimed: &mut ClaimedSolution,
    ) -> Result<(), Fault<'a>> {
        let named = self.model.objectives.iter().find(|named| {
            named.name == name
                && claimed.condition.is_none_or(|it| it == named.objective.goal_name())
        });
        let is_other_game = self.names.note.is_some();
        let Some(named) = named.filter(|_| !is_other_game) else { return Ok(()) };
        let keys = kinds::keys(self.model, named);
        claimed.deadlines = deadlines.optional(|node| kinds::read_some(node, &keys))?;
        claimed.waits = waits.optional(|node| kinds::read_all(node, &keys))?.unwrap_or_default();
        Ok(())
    }

    fn objective_name<'a>(&mut self, node: Json<'a>) -> Result<String, Fault<'a>> {
        let name = node.string("the name of an objective")?.into_owned();
        if !self.objective_names.insert(name.clone()) {
            return Err(node.repeats(format!("the objective `{name}` occurs twice")));
        }
        let bytes_each = size_of::<ClaimedSolution>() + self.names.vertex_count() / 4;
        self.budget.admit_bytes(self.objective_names.len() * bytes_each, "bytes of regions")?;
        Ok(name)
    }

    fn region<'a>(&self, node: Json<'a>) -> Result<VertexSet, Fault<'a>> {
        let mut region = VertexSet::empty(self.names.vertex_count());
        node.for_each_item(|item| match region.insert(self.names.vertex(item)?) {
            true => Ok(self.budget.check()?),
            false => Err(item.repeats("this vertex is in the region twice")),
        })?;
        Ok(region)
    }

    fn certificate<'a>(&self, node: Json<'a>) -> Result<Certificate, Fault<'a>> {
        let [at_least, rows] = node.fields(["at_least", "threats"])?;
        let mut nogoods = Vec::new();
        rows.required()?.for_each_item(|row| {
            let [vertex, waits, next] = row.row("[vertex, waits, next]")?;
            let mut nogood =
                Nogood { vertex: self.names.vertex(vertex)?, waits: Vec::new(), next: Vec::new() };
            waits.for_each_item(|item| {
                let [kind, wait] = item.row("[kind, wait]")?;
                nogood.waits.push((kind.number()?, wait.number()?));
                Ok(())
            })?;
            next.for_each_item(|item| item.number().map(|index| nogood.next.push(index)))?;
            nogoods.push(nogood);
            Ok(self.budget.admit_states(nogoods.len(), "threats in a lower bound")?)
        })?;
        Ok(Certificate { at_least: at_least.required()?.number()?, nogoods })
    }

    fn strategies<'a>(
        &self,
        node: Json<'a>,
        claimed: &mut ClaimedSolution,
    ) -> Result<(), Fault<'a>> {
        for (player, field) in node.fields(PLAYERS)?.into_iter().enumerate() {
            let read = field.optional(|node| strategy::read(node, &self.names, self.budget))?;
            if let Some((strategy, guarantee)) = read {
                claimed.strategies[player] = Some(strategy);
                claimed.bound.guarantees[player] = guarantee;
            }
        }
        Ok(())
    }
}

fn read_condition(node: Json<'_>) -> Result<GoalName, Fault<'_>> {
    let condition = GoalName::named(&node.string("a condition")?);
    condition.ok_or_else(|| node.is_not("a condition such as \"bounded-cost-parity\""))
}

fn read_player(node: Json<'_>) -> Result<Player, Fault<'_>> {
    let name = node.string("a player").ok();
    let player = Player::BOTH.into_iter().find(|it| name.as_deref() == Some(PLAYERS[it.index()]));
    player.ok_or_else(|| node.is_not("\"player0\", \"player1\" or null"))
}

fn read_interval(node: Json<'_>) -> Result<Interval, Fault<'_>> {
    let [at_least, at_most] = node.fields(["at_least", "at_most"])?;
    Ok(Interval {
        at_least: at_least.required()?.number()?,
        at_most: at_most.optional(Json::number)?,
    })
}
