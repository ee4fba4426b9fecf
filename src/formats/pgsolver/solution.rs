//! Solutions: `paritysol N;` and rows `ID WINNER SUCCESSOR;`, where a row has a successor if the
//! winner owns the vertex.

use std::io::{self, Write};

use super::Numbering;
use super::scanner::Scanner;
use super::statement::{Fault, Statement};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::{Quotes, SolutionFile, Stream};
use crate::ir::{
    Arena, Condition, Demand, Family, GoalName, Solution, Strategy, Vertex, VertexSet,
};
use crate::model::{Model, NamedObjective};
use crate::verify::{ClaimedBound, ClaimedSolution};

const PARITY: GoalName =
    GoalName::Condition(Condition { demand: Demand::Classical, family: Family::Parity });

/// Refuses what a PGSolver solution cannot say.
pub fn require_expressible(objectives: &[NamedObjective]) -> Result<(), Diagnostic> {
    let refusal = |message: String| Diagnostic::new(Code::InexpressibleSolution, message);
    match objectives {
        [only] if only.objective.goal_name() == PARITY => Ok(()),
        [only] => {
            let name = &only.name;
            let condition = only.objective.goal_name();
            Err(refusal(format!(
                "a PGSolver solution is for `parity`, but `{name}` is `{condition}`"
            ))
            .note("that format has no place for the condition, for memory or for a bound")
            .help("use `--format json --strategy`"))
        }
        _ => Err(refusal("a PGSolver solution has one objective, but the game has several".into())
            .help("choose one with `--objective NAME`")),
    }
}

/// The solution must have the positional strategies of both players.
pub fn write_solution(out: &mut dyn Write, model: &Model, solution: &Solution) -> io::Result<()> {
    let numbering = Numbering::for_solutions(model);
    let highest = numbering.vertices().last().map_or(0, |&vertex| numbering.id(vertex));
    writeln!(out, "paritysol {highest};")?;
    let mut row = String::new();
    let mut digits = itoa::Buffer::new();
    for &vertex in numbering.vertices() {
        let winner = solution.winner_at(vertex);
        row.clear();
        row.extend([digits.format(numbering.id(vertex)), [" 0", " 1"][winner.index()]]);
        if model.arena.owner(vertex) == winner {
            let successor = solution.strategy(winner).and_then(|it| it.successor(0, vertex));
            let successor = successor.ok_or_else(|| io::Error::other("a move is missing"))?;
            row.extend([" ", digits.format(numbering.id(successor))]);
        }
        row.push_str(";\n");
        out.write_all(row.as_bytes())?;
    }
    Ok(())
}

pub fn read_solution(
    stream: Stream,
    model: &Model,
    budget: &Budget,
    quotes: &mut Quotes<'_>,
) -> Result<SolutionFile, Diagnostic> {
    let mut scanner = Scanner::new(stream, budget, quotes)?;
    let mut rows = Rows {
        arena: &model.arena,
        numbering: Numbering::for_solutions(model),
        regions: [(); 2].map(|()| VertexSet::empty(model.arena.vertex_count())),
        moves: Default::default(),
    };
    let mut is_first = true;
    while scanner.reach_statement()? {
        let length = scanner.statement_length()?;
        scanner.parse(length, |statement| match is_first && !statement.has_number() {
            true => parse_header(statement),
            false => rows.parse(statement),
        })?;
        scanner.skip(length);
        is_first = false;
    }
    let claimed = ClaimedSolution {
        size: [None; 2],
        condition: Some(PARITY),
        deadlines: None,
        winner: None,
        regions: rows.regions,
        bound: ClaimedBound::default(),
        waits: Vec::new(),
        strategies: rows.moves.map(|moves| Some(Strategy::positional(moves))),
    };
    Ok(vec![(None, claimed)])
}

/// The number is not kept: tools disagree on what it counts, and the rows say it all.
fn parse_header(statement: &mut Statement<'_>) -> Result<(), Fault> {
    if !statement.eat("paritysol") {
        let _ = statement.eat("parity") || statement.eat("start");
        let error = Diagnostic::new(Code::WrongKindOfFile, "this is a game, not a solution")
            .help("a solution comes after its game: `costgame verify GAME SOLUTION`");
        return Err(statement.fault(error, "a solution begins with `paritysol`"));
    }
    statement.number("the size of the game")?;
    statement.finish("`;`")
}

struct Rows<'a> {
    arena: &'a Arena,
    numbering: Numbering,
    regions: [VertexSet; 2],
    moves: [Vec<(Vertex, Vertex)>; 2],
}

impl Rows<'_> {
    fn parse(&mut self, statement: &mut Statement<'_>) -> Result<(), Fault> {
        let vertex = self.vertex(statement, "a vertex id")?;
        if self.regions.iter().any(|region| region.contains(vertex)) {
            let message = format!("vertex {} has two rows", self.numbering.id(vertex));
            return Err(statement
                .fault(Diagnostic::new(Code::RepeatedInSolution, message), "this is the second"));
        }
        let winner = statement.player("winner")?;
        self.regions[winner.index()].insert(vertex);
        if !statement.has_number() {
            return statement.finish("a successor or `;`");
        }
        let successor = self.vertex(statement, "a successor")?;
        // A move of the loser says nothing of who wins, and other verifiers skip it too.
        if self.arena.owner(vertex) == winner {
            self.moves[winner.index()].push((vertex, successor));
        }
        statement.finish("`;`")
    }

    fn vertex(&self, statement: &mut Statement<'_>, what: &str) -> Result<Vertex, Fault> {
        let id = statement.number(what)?;
        self.numbering.find(id).ok_or_else(|| {
            let error = Diagnostic::new(
                Code::UnknownVertexInSolution,
                format!("the game has no vertex {id}"),
            );
            statement.fault(error, "unknown vertex")
        })
    }
}
