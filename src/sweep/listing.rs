//! Rows as a table, as CSV or as JSON, one at a time.

use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::driver::sweep::{Answer, Axis, Row, Trouble};
use crate::formats::json;
use crate::ir::Wait;
use crate::model::{Count, Model};
use crate::report::{Style, Tone, wording};
use crate::text::printable;

/// What follows the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Objective,
    Policy,
    Pair,
    Vertices,
    Winner,
    Guarantee,
    Bound,
    Wait,
    Deadline,
    Seconds,
    Choices,
}

const COLUMNS: [(Column, &str); 10] = [
    (Column::Objective, "objective"),
    (Column::Policy, "policy"),
    (Column::Pair, "pair"),
    (Column::Vertices, "vertices"),
    (Column::Winner, "winner"),
    (Column::Guarantee, "guarantee"),
    (Column::Bound, "bound"),
    (Column::Wait, "wait"),
    (Column::Deadline, "deadline"),
    (Column::Seconds, "seconds"),
];

/// The last column. A table has it only for a file with policies.
const CHOICES: (Column, &str) = (Column::Choices, "choices");

impl Column {
    /// Names are aligned to the left.
    fn holds_names(self) -> bool {
        matches!(self, Column::Objective | Column::Policy | Column::Pair | Column::Winner)
    }

    fn is_about_a_pair(self) -> bool {
        matches!(self, Column::Pair | Column::Wait | Column::Deadline)
    }

    fn cell(self, row: &Row) -> Option<String> {
        let answer = row.answer.as_ref();
        Some(match self {
            Column::Objective => row.objective.clone()?,
            Column::Policy => row.policy.clone()?,
            Column::Pair => row.pair.as_ref()?.name.clone(),
            Column::Vertices => row.vertices.as_ref()?.to_string(),
            Column::Winner => match answer {
                Some(answer) => answer.winner.as_ref().map_or("split", |(_, name)| name).to_owned(),
                None => row.trouble.as_ref()?.word().to_owned(),
            },
            Column::Guarantee => answer?.guarantee?.to_string(),
            Column::Bound => answer?.optimum()?.to_string(),
            Column::Wait => row.pair.as_ref()?.wait?.to_string(),
            Column::Deadline => row.pair.as_ref()?.deadline?.to_string(),
            Column::Seconds => format!("{:.3}", row.time.as_secs_f64()),
            Column::Choices => row.choices.as_ref()?.to_string(),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Table,
    Csv,
    Json,
}

pub struct Listing<'a> {
    format: Format,
    axes: &'a [Axis],
    columns: Vec<(Column, &'static str)>,
    style: Style,
    /// By column of the table.
    widths: Vec<usize>,
    has_header: bool,
}

impl<'a> Listing<'a> {
    pub fn new(format: Format, axes: &'a [Axis], by_pair: bool, style: Style) -> Listing<'a> {
        let mut columns = COLUMNS.to_vec();
        columns.retain(|(column, _)| by_pair || !column.is_about_a_pair());
        columns.extend((format != Format::Table).then_some(CHOICES));
        let mut listing =
            Listing { format, axes, columns, style, widths: Vec::new(), has_header: false };
        listing.widths = listing.header().iter().map(|name| name.width()).collect();
        for (place, axis) in axes.iter().enumerate() {
            axis.values.iter().for_each(|value| listing.widen(Some(place), value));
        }
        listing.widen(listing.place_of(Column::Winner), "stopped");
        listing
    }

    /// Makes room for the names of a game, since earlier rows cannot be aligned again.
    pub fn make_room(&mut self, model: &Model) {
        let [objective, policy, pair, winner] =
            [Column::Objective, Column::Policy, Column::Pair, Column::Winner]
                .map(|column| self.place_of(column));
        for named in &model.objectives {
            self.widen(objective, &named.name);
            for kind in 0..json::keys(model, named).len() {
                self.widen(pair, &wording::kind_name(model, named, kind));
            }
        }
        model.policies.iter().for_each(|it| self.widen(policy, &it.name));
        model.restriction.iter().for_each(|it| self.widen(policy, &it.name));
        model.player_names.iter().for_each(|name| self.widen(winner, name));
        let has_policies = model.restriction.is_some() || !model.policies.is_empty();
        if has_policies && self.place_of(Column::Choices).is_none() {
            self.columns.push(CHOICES);
            self.widths.push(CHOICES.1.len());
            self.has_header = false;
        }
    }

    /// Among all columns, those of the constants too. Absent if it is not shown.
    fn place_of(&self, column: Column) -> Option<usize> {
        Some(self.axes.len() + self.columns.iter().position(|&(it, _)| it == column)?)
    }

    fn widen(&mut self, place: Option<usize>, cell: &str) {
        if let Some(place) = place.filter(|&place| cell.width() > self.widths[place]) {
            self.widths[place] = cell.width();
            self.has_header &= self.format != Format::Table;
        }
    }

    /// No two columns have one title. A name holds no space, so `const seconds` cannot be taken.
    fn header(&self) -> Vec<String> {
        let titles = self.columns.iter().map(|&(_, title)| title.to_owned());
        let title = |Axis { name, .. }: &Axis| match titles.clone().any(|it| it == *name) {
            true => format!("const {name}"),
            false => name.clone(),
        };
        self.axes.iter().map(title).chain(titles.clone()).collect()
    }

    /// The text of a row, after the header if that is due.
    pub fn add(&mut self, row: &Row) -> String {
        for column in [Column::Vertices, Column::Choices] {
            let digits = column.cell(row).map_or(0, |cell| cell.len());
            if self.place_of(column).is_some_and(|place| digits > self.widths[place]) {
                // Counts tend to grow, and each widening repeats the header.
                self.widen(self.place_of(column), &" ".repeat(digits + 8));
            }
        }
        let is_first = !std::mem::replace(&mut self.has_header, true);
        let header = is_first.then(|| self.header());
        match self.format {
            Format::Table => {
                let header = header.map(|cells| self.table_line(cells, |_| Tone::Heading) + "\n");
                header.unwrap_or_default() + &self.table_row(row)
            }
            Format::Csv => {
                let mut cells = self.cells(row);
                let column = if row.answer.is_some() { Column::Bound } else { Column::Winner };
                if let Some((trouble, place)) = row.trouble.as_ref().zip(self.place_of(column)) {
                    cells[place] = format!("{}: {}", trouble.word(), trouble.message);
                }
                header.into_iter().chain([cells]).map(csv_line).collect()
            }
            Format::Json => format!("{}\n  {}", if is_first { "[" } else { "," }, self.json(row)),
        }
    }

    /// What follows the last row.
    pub fn end(&self) -> &'static str {
        if self.format == Format::Json && self.has_header { "\n]\n" } else { "" }
    }

    fn cells(&self, row: &Row) -> Vec<String> {
        let constants = self.axes.iter().zip(&row.point).map(|(axis, &at)| axis.values[at].clone());
        let results = self.columns.iter().map(|(column, _)| column.cell(row).unwrap_or_default());
        constants.chain(results).collect()
    }

    fn table_row(&self, row: &Row) -> String {
        let dashed = |cell: String| if cell.is_empty() { "-".to_owned() } else { cell };
        let tone = |column| match row.winner() {
            _ if Some(column) != self.place_of(Column::Winner) => Tone::Plain,
            Some(&(player, _)) => Tone::Player(player),
            None if row.answer.is_some() => Tone::Plain,
            None => Tone::Bad,
        };
        let mut line = self.table_line(self.cells(row).into_iter().map(dashed).collect(), tone);
        if let Some(trouble) = &row.trouble {
            let lead = if row.answer.is_some() { "stopped: " } else { "" };
            self.style.paint(
                Tone::Bad,
                &format!("  {lead}{}", printable(&trouble.message)),
                &mut line,
            );
        }
        line + "\n"
    }

    fn table_line(&self, cells: Vec<String>, tone: impl Fn(usize) -> Tone) -> String {
        let mut line = String::new();
        for (column, (cell, width)) in cells.iter().zip(&self.widths).enumerate() {
            let cell = printable(cell);
            let result = column.checked_sub(self.axes.len());
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            let is_name = result.is_some_and(|result| self.columns[result].0.holds_names());
            line.extend([if column == 0 { "" } else { "  " }, if is_name { "" } else { &padding }]);
            self.style.paint(tone(column), &cell, &mut line);
            line.push_str(if is_name { &padding } else { "" });
        }
        line
    }

    fn json(&self, row: &Row) -> String {
        let constant = |(axis, &at): (&Axis, &usize)| {
            let text = &axis.values[at];
            let typed =
                text.parse::<i64>().map(Value::from).or(text.parse::<bool>().map(Value::from));
            (axis.name.clone(), typed.unwrap_or_else(|_| json!(text)))
        };
        let answer = row.answer.as_ref();
        let bound = answer.and_then(Answer::optimum);
        let open = answer.and_then(|it| it.bound).filter(|_| bound.is_none());
        let trouble = |is_limit| {
            row.trouble.as_ref().filter(|it| it.is_limit == is_limit).map(|it| &*it.message)
        };
        let object = JsonRow {
            constants: self.axes.iter().zip(&row.point).map(constant).collect(),
            objective: row.objective.as_deref(),
            policy: row.policy.as_deref(),
            pair: self.place_of(Column::Pair).map(|_| JsonPair {
                pair: row.pair.as_ref().map(|pair| &*pair.name),
                wait: row.pair.as_ref().and_then(|pair| pair.wait),
                deadline: row.pair.as_ref().and_then(|pair| pair.deadline),
            }),
            vertices: row.vertices.as_ref().map(json_number),
            winner: row.winner().map(|(player, _)| ["player0", "player1"][player.index()]),
            guarantee: answer.and_then(|it| it.guarantee),
            bound,
            bound_interval: open
                .map(|known| JsonInterval { at_least: known.at_least, at_most: known.at_most }),
            seconds: row.time.as_micros() as f64 / 1e6,
            choices: row.choices.as_ref().map(json_number),
            symbolic: row.is_symbolic,
            stopped: trouble(true),
            error: trouble(false),
        };
        serde_json::to_string(&object).expect("its keys are strings")
    }
}

/// With all its digits, however many.
fn json_number(count: &Count) -> Box<RawValue> {
    RawValue::from_string(count.to_string()).expect("digits are JSON")
}

#[derive(Serialize)]
struct JsonRow<'a> {
    constants: serde_json::Map<String, Value>,
    objective: Option<&'a str>,
    policy: Option<&'a str>,
    #[serde(flatten)]
    pair: Option<JsonPair<'a>>,
    vertices: Option<Box<RawValue>>,
    winner: Option<&'a str>,
    guarantee: Option<Wait>,
    bound: Option<Wait>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound_interval: Option<JsonInterval>,
    seconds: f64,
    choices: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    symbolic: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonPair<'a> {
    pair: Option<&'a str>,
    wait: Option<Wait>,
    deadline: Option<Wait>,
}

#[derive(Serialize)]
struct JsonInterval {
    at_least: Wait,
    at_most: Option<Wait>,
}

impl Trouble {
    fn word(&self) -> &'static str {
        if self.is_limit { "stopped" } else { "error" }
    }
}

/// A spreadsheet would run a cell that begins like a formula, so that gets an apostrophe.
fn csv_line(cells: Vec<String>) -> String {
    let harmless = |cell: &String| match printable(cell) {
        cell if cell.starts_with(['=', '+', '-', '@']) && cell.parse::<i64>().is_err() => {
            format!("'{cell}")
        }
        cell => cell.into_owned(),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.iter().map(harmless)).expect("memory takes any write");
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any write")).into_owned()
}
