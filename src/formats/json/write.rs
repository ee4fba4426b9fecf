//! Streams solutions, with a row of a table or a few names on each line.

use std::io::{self, Write};

use super::values::Description;
use super::{FORMAT, PLAYERS, kinds};
use crate::ir::{
    Caveat, Certificate, Move, Nogood, Player, SearchStatus, Solution, State, Strategy, Update,
    Vertex, Wait,
};
use crate::model::{Model, NamedObjective};

const LINE_WIDTH: usize = 100;
const CHUNK: usize = 1 << 16;

/// What is written besides the regions and bounds.
#[derive(Clone, Copy)]
pub struct Parts {
    pub strategies: bool,
    pub values: bool,
}

pub fn write(
    out: &mut dyn Write,
    model: &Model,
    solutions: &[(&NamedObjective, &Solution)],
    parts: Parts,
) -> io::Result<()> {
    let mut writer = Writer { out, model, text: Vec::new(), name: String::new(), depth: 0 };
    writer.open("{");
    writer.number_field("format", Some(FORMAT.into()));
    writer.number_field("vertices", Some(model.arena.vertex_count() as Wait));
    writer.number_field("edges", Some(model.arena.edge_count() as Wait));
    if parts.values {
        writer.values()?;
    }
    writer.key("objectives");
    writer.table(["[", "]"], solutions, |writer, (objective, solution)| {
        writer.objective(objective, solution, parts.strategies)
    })?;
    writer.close("}");
    writer.put("\n");
    writer.out.write_all(&writer.text)
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    model: &'a Model,
    /// What is not yet sent. It is never empty, since its last byte tells if a comma is due.
    text: Vec<u8>,
    name: String,
    depth: usize,
}

impl Writer<'_> {
    fn objective(
        &mut self,
        objective: &NamedObjective,
        solution: &Solution,
        with_strategies: bool,
    ) -> io::Result<()> {
        self.open("{");
        self.string_field("name", Some(&objective.name))?;
        self.string_field("condition", Some(&objective.objective.goal_name().to_string()))?;
        let keys = kinds::keys(self.model, objective);
        self.numbers_by_kind("deadlines", &keys, |kind| objective.objective.deadline(kind))?;
        let winner = solution.winner_from(&self.model.starts);
        self.string_field("winner", winner.map(|player| PLAYERS[player.index()]))?;
        self.key("regions");
        self.open("{");
        for player in Player::BOTH {
            self.key(PLAYERS[player.index()]);
            self.names(solution.region(player).iter())?;
        }
        self.close("}");
        self.caveats(&solution.caveats)?;
        self.numbers_by_kind("waits", &keys, |kind| solution.waits.get(kind).copied())?;
        self.bound(solution);
        if with_strategies {
            solution.certificate.iter().try_for_each(|proof| self.certificate(proof))?;
            self.key("strategies");
            self.open("{");
            for player in Player::BOTH {
                solution.strategy(player).map_or(Ok(()), |strategy| {
                    self.strategy(player, strategy, solution.guarantee())
                })?;
            }
            self.close("}");
        }
        self.close("}");
        Ok(())
    }

    /// Writes nothing if no kind has a number.
    fn numbers_by_kind(
        &mut self,
        key: &str,
        keys: &[String],
        number: impl Fn(usize) -> Option<Wait>,
    ) -> io::Result<()> {
        let entry = |(kind, name)| Some((name, number(kind)?));
        let entries = Vec::from_iter(keys.iter().enumerate().filter_map(entry));
        if entries.is_empty() {
            return Ok(());
        }
        self.key(key);
        self.table(["{", "}"], &entries, |writer, (name, number)| {
            put_string(&mut writer.text, name)?;
            write!(writer.text, ": {number}")
        })
    }

    fn caveats(&mut self, caveats: &[Caveat]) -> io::Result<()> {
        if caveats.is_empty() {
            return Ok(());
        }
        self.key("caveats");
        self.table(["{", "}"], caveats, |writer, caveat| {
            let (key, from) = match *caveat {
                Caveat::Forgiven { from } => ("forgiven", from),
                Caveat::Late { from } => ("late", from),
                Caveat::Unfair { from } => ("unfair", from),
            };
            write!(writer.text, "\"{key}\": ")?;
            writer.vertex(from)
        })
    }

    fn values(&mut self) -> io::Result<()> {
        self.key("values");
        self.table(["{", "}"], &Vec::from_iter(self.model.arena.vertices()), |writer, &vertex| {
            writer.vertex(vertex)?;
            writer.put(": ");
            for character in serde_json::to_string(&Description(writer.model, vertex))?.chars() {
                put_printable(&mut writer.text, character)?;
            }
            Ok(())
        })
    }

    fn certificate(&mut self, proof: &Certificate) -> io::Result<()> {
        self.key("lower_bound");
        self.open("{");
        self.number_field("at_least", Some(proof.at_least));
        self.key("threats");
        self.table(["[", "]"], &proof.nogoods, |writer, Nogood { vertex, waits, next }| {
            writer.put("[");
            writer.vertex(*vertex)?;
            let waits =
                Vec::from_iter(waits.iter().map(|(kind, wait)| format!("[{kind}, {wait}]")));
            write!(writer.text, ", [{}], {next:?}]", waits.join(", "))
        })?;
        self.close("}");
        Ok(())
    }

    fn bound(&mut self, solution: &Solution) {
        if let Some((_, known)) = solution.stopped_search() {
            self.key("bound_interval");
            self.open("{");
            self.number_field("at_least", Some(known.at_least));
            self.number_field("at_most", known.at_most);
            self.close("}");
        } else if let Some(optimum) = solution.optimum() {
            self.number_field("bound", Some(optimum));
        } else if solution.bound.is_none() && solution.search != SearchStatus::NotAsked {
            self.number_field("bound", None);
        }
    }

    fn strategy(
        &mut self,
        player: Player,
        strategy: &Strategy,
        guarantee: Option<Wait>,
    ) -> io::Result<()> {
        self.key(PLAYERS[player.index()]);
        self.open("{");
        self.number_field("memory", Some(strategy.memory.into()));
        self.key("initial");
        self.table(["{", "}"], &strategy.initial, |writer, &(vertex, state)| {
            writer.vertex(vertex)?;
            writer.put(": ");
            writer.put(itoa::Buffer::new().format(state));
            Ok(())
        })?;
        self.key("update");
        self.table(["[", "]"], &strategy.updates, |writer, &Update { from, state, to, next }| {
            writer.row(state, [from, to], Some(next))
        })?;
        self.key("moves");
        self.table(["[", "]"], &strategy.moves, |writer, &Move { vertex, state, successor }| {
            writer.row(state, [vertex, successor], None)
        })?;
        if player == Player::Zero {
            self.number_field("guarantee", guarantee);
        } else {
            self.key("restart");
            self.put(if strategy.restarts { "true" } else { "false" });
        }
        self.close("}");
        Ok(())
    }

    fn row(&mut self, state: State, edge: [Vertex; 2], next: Option<State>) -> io::Result<()> {
        self.put("[");
        self.put(itoa::Buffer::new().format(state));
        for vertex in edge {
            self.put(", ");
            self.vertex(vertex)?;
        }
        if let Some(next) = next {
            self.put(", ");
            self.put(itoa::Buffer::new().format(next));
        }
        self.put("]");
        Ok(())
    }

    fn table<T>(
        &mut self,
        [opening, closing]: [&str; 2],
        rows: &[T],
        write_row: impl Fn(&mut Self, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.open(opening);
        for row in rows {
            self.next_line();
            write_row(self, row)?;
            self.send()?;
        }
        self.close(closing);
        Ok(())
    }

    /// Fills lines with names.
    fn names(&mut self, vertices: impl Iterator<Item = Vertex>) -> io::Result<()> {
        const QUOTES_AND_COMMA: usize = 4;
        self.open("[");
        let mut width = LINE_WIDTH;
        for vertex in vertices {
            self.look_up(vertex);
            width += self.name.len() + QUOTES_AND_COMMA;
            if width > LINE_WIDTH {
                self.send()?;
                self.next_line();
                width = 2 * self.depth + self.name.len() + QUOTES_AND_COMMA;
            } else {
                self.put(", ");
            }
            put_string(&mut self.text, &self.name)?;
        }
        self.close("]");
        Ok(())
    }

    fn look_up(&mut self, vertex: Vertex) {
        self.name.clear();
        self.model.vertices.write_plain(vertex, &mut self.name);
    }

    fn vertex(&mut self, vertex: Vertex) -> io::Result<()> {
        self.look_up(vertex);
        put_string(&mut self.text, &self.name)
    }

    fn string_field(&mut self, key: &str, value: Option<&str>) -> io::Result<()> {
        self.key(key);
        match value {
            Some(value) => put_string(&mut self.text, value),
            None => self.text.write_all(b"null"),
        }
    }

    fn number_field(&mut self, key: &str, value: Option<Wait>) {
        self.key(key);
        self.put(&value.map_or("null".to_owned(), |number| number.to_string()));
    }

    fn key(&mut self, key: &str) {
        self.next_line();
        self.put(&format!("\"{key}\": "));
    }

    fn open(&mut self, bracket: &str) {
        self.put(bracket);
        self.depth += 1;
    }

    fn close(&mut self, bracket: &str) {
        self.depth -= 1;
        if !self.has_just_opened() {
            self.break_line();
        }
        self.put(bracket);
    }

    fn has_just_opened(&self) -> bool {
        matches!(self.text.last(), Some(b'[' | b'{'))
    }

    fn next_line(&mut self) {
        if !self.has_just_opened() {
            self.put(",");
        }
        self.break_line();
    }

    fn break_line(&mut self) {
        self.put("\n");
        self.text.resize(self.text.len() + 2 * self.depth, b' ');
    }

    fn put(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }

    fn send(&mut self) -> io::Result<()> {
        if self.text.len() > CHUNK {
            let sent = self.text.len() - 1;
            self.out.write_all(&self.text[..sent])?;
            self.text.drain(..sent);
        }
        Ok(())
    }
}

/// Escapes more than JSON asks for, so that nothing that steers a terminal reaches one.
fn put_string(out: &mut Vec<u8>, text: &str) -> io::Result<()> {
    out.push(b'"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        out.extend_from_slice(text.as_bytes());
    } else {
        for character in text.chars() {
            match character {
                '"' | '\\' => write!(out, "\\{character}")?,
                _ => put_printable(out, character)?,
            }
        }
    }
    out.push(b'"');
    Ok(())
}

fn put_printable(out: &mut Vec<u8>, character: char) -> io::Result<()> {
    match crate::text::is_unprintable(character) {
        true => write!(out, "\\u{:04x}", character as u32),
        false => write!(out, "{character}"),
    }
}
