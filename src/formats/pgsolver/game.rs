//! Reads a game: `parity N;`, `start ID;` and records `ID PRIORITY OWNER SUCCESSORS "LABEL";`.

use std::ops::Range;

use super::plain_lines;
use super::records::{Order, Records, Repeats, Undefined};
use super::scanner::Scanner;
use super::statement::{Fault, Statement};
use super::trail::Trail;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::formats::{Quotes, Stream};
use crate::ir::{ArenaBuilder, Color, Demand, Family, Vertex};
use crate::model::{
    DeclaredGoal, DeclaredObjective, MAX_COLOR, Model, ModelBuilder, Overrides, Source, Translation,
};
use crate::text::counted;
use crate::text::windows_1252::decode_piece;

/// The model has one objective, `main`, which is parity unless the overrides say otherwise.
pub fn read_game(
    stream: Stream,
    overrides: &Overrides,
    budget: &Budget,
    quotes: &mut Quotes<'_>,
) -> Translation {
    let mut diagnostics = Vec::new();
    let outcome = demand_of(overrides).and_then(|demand| {
        let mut reader = Reader {
            scanner: Scanner::new(stream, budget, quotes)?,
            budget,
            records: Records::new(),
            trail: Trail::default(),
            header: None,
            start: None,
            open_lines: None,

            warnings: &mut diagnostics,
        };
        reader.read_statements()?;
        reader.into_model(demand)
    });
    let model = outcome.map_err(|error| diagnostics.push(error)).ok();
    Translation { model, diagnostics }
}

fn demand_of(overrides: &Overrides) -> Result<Demand, Diagnostic> {
    if !overrides.defines.is_empty() {
        return Err(Diagnostic::new(
            Code::InapplicableOverride,
            "a PGSolver file has no constants for `-D` to set",
        ));
    }
    let Some(condition) = overrides.condition else { return Ok(Demand::Classical) };
    let missing = match condition.family {
        Family::Streett => "pairs",
        Family::Parity if condition.demand.takes_costs() => "costs",
        Family::Parity => return Ok(condition.demand),
    };
    let message = format!("`{condition}` needs {missing}, and a PGSolver file has none");
    Err(Diagnostic::new(Code::InapplicableOverride, message)
        .note("it can be solved under `parity`, `bounded-parity` and `finitary-parity`")
        .help(format!("`costgame convert FILE --to game` gives a file to add {missing} to")))
}

struct Reader<'a, 'q> {
    scanner: Scanner<'a, 'q>,
    budget: &'a Budget,
    records: Records,
    trail: Trail,
    header: Option<(u64, Span)>,
    start: Option<(u64, Span)>,
    /// How many statements lack their `;`, and the end of the first.
    open_lines: Option<(usize, Span)>,

    warnings: &'a mut Vec<Diagnostic>,
}

enum Parsed {
    Header(u64, Range<usize>),
    Start(u64, Range<usize>),
    Record { foreign_label: Option<Range<usize>> },
}

impl Reader<'_, '_> {
    fn read_statements(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.read_plain_lines();
            self.records.admit(self.budget)?;
            if !self.scanner.reach_statement()? {
                return Ok(());
            }
            let is_first = self.records.len() == 0 && self.header.is_none();
            let (parsed, length) = self.parse_statement()?;
            self.note_statement(parsed, is_first)?;
            self.scanner.skip(length);
            self.scanner.skip_line_end();
        }
    }

    fn read_plain_lines(&mut self) {
        let first = self.records.len();
        let position = self.scanner.position();
        if position.column == 1 {
            let (length, lines) = plain_lines::take(self.scanner.unread(), &mut self.records);
            if lines > 0 {
                self.trail.note(first, position);
                self.scanner.skip_lines(length, lines);
            }
        }
    }

    /// With its length.
    fn parse_statement(&mut self) -> Result<(Parsed, usize), Diagnostic> {
        if let Some(found) = self.parse_open_line()? {
            return Ok(found);
        }
        let length = self.scanner.statement_length()?;
        let parsed = self.scanner.parse(length, |statement| parse(statement, &mut self.records));
        Ok((
            parsed.map_err(|error| {
                match error.is(Code::CutShort) && self.open_lines.is_some() {
                    true => error
                        .help("if the file is whole, end its last record with `;` or a line end"),
                    false => error,
                }
            })?,
            length,
        ))
    }

    /// Takes a whole statement on a line that lacks its `;`. No more of it can follow, since a
    /// number only ever comes after a comma.
    fn parse_open_line(&mut self) -> Result<Option<(Parsed, usize)>, Diagnostic> {
        let Some(length) = self.scanner.open_line_length()? else { return Ok(None) };
        let records = self.records.len();
        let is_habit = records > 0 && self.open_lines.is_some_and(|(count, _)| count >= records);
        // Where other records have a `;`, a last one without may have lost more than that.
        if !is_habit && records > 0 && self.scanner.ends_after(length)? {
            return Ok(None);
        }
        let mut statement = Statement::open_line(&self.scanner.unread()[..length]);
        match parse(&mut statement, &mut self.records) {
            Ok(parsed) => {
                let last = statement.taken();
                self.open_lines.get_or_insert_with(|| (0, self.scanner.quote(last))).0 += 1;
                Ok(Some((parsed, length)))
            }
            Err(fault) if is_habit => Err(self.scanner.place(fault)),
            // The record may go on in the next line.
            Err(_) => {
                self.records.drop_unfinished();
                Ok(None)
            }
        }
    }

    fn note_statement(&mut self, parsed: Parsed, is_first: bool) -> Result<(), Diagnostic> {
        match parsed {
            Parsed::Header(size, range) if is_first => {
                self.header = Some((size, self.scanner.quote(range)));
            }
            Parsed::Header(_, range) => {
                return Err(Diagnostic::new(
                    Code::MisplacedHeader,
                    "a `parity` line comes after the beginning",
                )
                .at(self.scanner.quote(0..range.end), "a second game seems to begin here")
                .note("a file holds one game"));
            }
            Parsed::Start(id, range) => {
                let span = self.scanner.quote(range);
                if let Some((_, first)) = self.start.replace((id, span)) {
                    return Err(Diagnostic::new(
                        Code::MisplacedHeader,
                        "there is a second `start` line",
                    )
                    .at(span, "a PGSolver game has one start vertex")
                    .see(first, "the first is here"));
                }
            }
            Parsed::Record { foreign_label } => {
                self.trail.note(self.records.len() - 1, self.scanner.position());
                if let Some(range) = foreign_label.filter(|_| self.warnings.is_empty()) {
                    let message = "a label is not UTF-8; reading such labels as Windows-1252";
                    let span = self.scanner.quote(range);
                    let warning = Diagnostic::new(Code::LegacyLabel, message);
                    self.warnings.push(warning.at(span, "check that this is the text you meant"));
                }
            }
        }
        Ok(())
    }

    fn into_model(mut self, demand: Demand) -> Result<Model, Diagnostic> {
        if self.records.len() == 0 {
            let error = Diagnostic::new(Code::CutShort, "the file ends before its first vertex");
            let last = self.start.or(self.header);
            return Err(last
                .into_iter()
                .fold(error, |it, (_, span)| it.at(span, "nothing follows")));
        }
        self.warnings.extend(self.open_lines.map(missing_semicolons));
        let mut order = self.records.order();
        self.budget.admit_states(order.vertex_count, "vertices")?;
        if let Some(repeats) = &order.repeats {
            let warning = self.repeated(repeats);
            self.warnings.push(warning);
        }
        let arena =
            self.records.take_arena(&mut order).map_err(|it| self.undefined(&it, &order))?;
        let find_start = |(id, span)| {
            let error = || self.no_vertex("the start vertex", id, span, &order);
            order.find(id).ok_or_else(error)
        };
        let start = self.start.map(find_start).transpose()?;
        self.warnings.extend(self.unfitting_header(&order));
        model(arena, order, start, demand)
    }

    fn quote(&mut self, record: usize, nth: usize) -> Span {
        self.trail.quote(&self.records, &mut self.scanner, record, nth)
    }

    fn repeated(&mut self, &Repeats { count, first: [earlier, later] }: &Repeats) -> Diagnostic {
        let message = format!("vertex {} is defined more than once", self.records.id(later));
        let warning = Diagnostic::new(Code::RepeatedId, message)
            .at(self.quote(later, 0), "defined again here")
            .see(self.quote(earlier, 0), "this record is dropped")
            .note("the last record of a vertex counts, as in PGSolver");
        match count {
            1 => warning,
            _ => warning.note(format!("{count} records are dropped in all")),
        }
    }

    fn undefined(
        &mut self,
        &Undefined { id, record, nth }: &Undefined,
        order: &Order,
    ) -> Diagnostic {
        const FIELDS_BEFORE_SUCCESSORS: usize = 3;
        let span = self.quote(record, FIELDS_BEFORE_SUCCESSORS + nth);
        self.no_vertex("successor", id, span, order)
    }

    fn no_vertex(&self, role: &str, id: u64, span: Span, order: &Order) -> Diagnostic {
        let error = Diagnostic::new(Code::UndefinedVertex, format!("{role} {id} is not defined"))
            .at(span, "no record has this id");
        match self.header {
            Some((size, _)) if id > order.highest_id() && id <= size => error.note(format!(
                "the header says {size} and the highest id is {}, so the file may be cut short",
                order.highest_id()
            )),
            _ => error,
        }
    }

    /// Tools disagree on whether the header is the number of vertices or the highest id.
    fn unfitting_header(&self, order: &Order) -> Option<Diagnostic> {
        let (size, span) = self.header?;
        let count = order.vertex_count as u64;
        let highest = order.highest_id();
        if [count - 1, count, highest, highest.saturating_add(1)].contains(&size) {
            return None;
        }
        let found = format!("the number of vertices is {count}, and the highest id is {highest}");
        let warning = Diagnostic::new(Code::UnfittingHeader, "the header does not fit the game")
            .at(span, found);
        Some(match size > highest {
            true => warning.note("that does no harm, unless the file is cut short"),
            false => warning.note("every record is read all the same"),
        })
    }
}

fn missing_semicolons((count, first): (usize, Span)) -> Diagnostic {
    let message = format!("{} without `;`", counted(count, "line ends", "lines end"));
    Diagnostic::new(Code::MissingSemicolons, message)
        .at(first, "the line end is taken for one")
        .note("other programs may refuse the file")
}

fn parse(statement: &mut Statement<'_>, records: &mut Records) -> Result<Parsed, Fault> {
    let parsed = if statement.eat("parity") {
        Parsed::Header(statement.number("the size of the game")?, statement.taken())
    } else if statement.eat("start") {
        Parsed::Start(statement.number("the start vertex")?, statement.taken())
    } else {
        return parse_record(statement, records);
    };
    statement.finish("`;`")?;
    Ok(parsed)
}

fn parse_record(statement: &mut Statement<'_>, records: &mut Records) -> Result<Parsed, Fault> {
    let id = statement.number("a vertex id")?;
    let color = statement.number_up_to(MAX_COLOR.into(), "a priority")? as Color;
    if statement.eat(",") {
        let error =
            Diagnostic::new(Code::UnsupportedFormat, format!("vertex {id} has several priorities"))
                .note("this seems to be a generalized parity game, which cannot be read");
        return Err(statement.fault(error, "a PGSolver game has one"));
    }
    let owner = statement.player("owner")?;
    if statement.has_ended() || statement.has("\"") {
        let error = Diagnostic::new(Code::NoSuccessor, format!("vertex {id} has no successor"))
            .note("a record reads `ID PRIORITY OWNER SUCCESSOR,...;`")
            .help("plays never end, so give a last vertex an edge to itself");
        return Err(statement.fault(error, "expected a successor after this"));
    }
    loop {
        let successor = records.encode(statement.number("a successor")?);
        records.add_successor(successor);
        if !statement.eat(",") {
            break;
        }
    }
    let label = statement.label()?;
    let foreign_label = label.filter(|it| str::from_utf8(it).is_err()).map(|_| statement.taken());
    statement.finish(if label.is_some() { "`;`" } else { "`,`, a label or `;`" })?;
    let code = records.encode(id);
    records.finish_record(code, color, owner, &decode_piece(label.unwrap_or_default()));
    Ok(Parsed::Record { foreign_label })
}

fn model(
    arena: ArenaBuilder,
    order: Order,
    start: Option<Vertex>,
    demand: Demand,
) -> Result<Model, Diagnostic> {
    let mut builder = ModelBuilder::new(arena, start.map(|start| vec![start]))?;
    builder.add_objective(DeclaredObjective::new(
        "main",
        DeclaredGoal::Parity { demand, costs: None },
    ))?;
    Ok(builder.finish(Box::new(order.names), Source::PgSolver))
}
