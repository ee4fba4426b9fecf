//! The records of a game in the order of the file, and the arena that they make.

use std::fmt::Write as _;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::names::IdNames;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::labels::Labels;
use crate::ir::{ArenaBuilder, Color, Player, Vertex};

/// Ids below this are their own code. Codes from here on count through [`Records::large_ids`].
const FIRST_LARGE: u32 = 1 << 31;
/// A file may always repeat ids this often, whatever its size.
const FREE_REPEATS: usize = 500_000;
/// On average, beyond the free repeats.
const MOST_RECORDS_PER_ID: usize = 4;

/// Ids are held as 32-bit codes in a [`Vertex`]. So the arrays of a file that counts 0, 1, 2, ...
/// are those of its arena already.
pub struct Records {
    /// By record. Empty for as long as each record's id is its index.
    codes: Vec<Vertex>,
    colors: Vec<Color>,
    owners: Vec<Player>,
    first_successor: Vec<u32>,
    successors: Vec<Vertex>,
    labels: Labels,
    large_ids: Vec<u64>,
    large_codes: FxHashMap<u64, Vertex>,
    /// How many records there were when repeats were last counted.
    last_census: usize,
}

/// A successor that no record defines.
pub struct Undefined {
    pub id: u64,
    pub record: usize,
    /// Its place among the record's successors.
    pub nth: usize,
}

/// The records that a later one with the same id replaces.
pub struct Repeats {
    pub count: usize,
    /// The first record that repeats an id, after the one that it replaces.
    pub first: [usize; 2],
}

/// The records that count, by ascending id.
pub struct Order {
    /// Empty if that is all records in the order of the file, with the ids 0, 1, 2, ...
    records: Vec<u32>,
    pub names: IdNames,
    pub vertex_count: usize,
    pub repeats: Option<Repeats>,
}

impl Order {
    pub fn find(&self, id: u64) -> Option<Vertex> {
        self.names.find(id, self.vertex_count)
    }

    pub fn highest_id(&self) -> u64 {
        self.names.id(Vertex(self.vertex_count as u32 - 1))
    }
}

impl Records {
    pub fn new() -> Records {
        Records {
            codes: Vec::new(),
            colors: Vec::new(),
            owners: Vec::new(),
            first_successor: vec![0],
            successors: Vec::new(),
            labels: Labels::default(),
            large_ids: Vec::new(),
            large_codes: FxHashMap::default(),
            last_census: FREE_REPEATS,
        }
    }

    pub fn len(&self) -> usize {
        self.colors.len()
    }

    pub fn encode(&mut self, id: u64) -> Vertex {
        if id < FIRST_LARGE.into() {
            return Vertex(id as u32);
        }
        *self.large_codes.entry(id).or_insert_with(|| {
            self.large_ids.push(id);
            Vertex(FIRST_LARGE + self.large_ids.len() as u32 - 1)
        })
    }

    fn decode(&self, code: Vertex) -> u64 {
        code.0.checked_sub(FIRST_LARGE).map_or(code.0.into(), |at| self.large_ids[at as usize])
    }

    pub fn id(&self, record: usize) -> u64 {
        self.codes.get(record).map_or(record as u64, |&code| self.decode(code))
    }

    #[inline(always)]
    pub fn add_successor(&mut self, code: Vertex) {
        self.successors.push(code);
    }

    /// Ends a record that has the successors added since the last one.
    #[inline(always)]
    pub fn finish_record(&mut self, code: Vertex, color: Color, owner: Player, label: &str) {
        if code.index() != self.len() || !self.codes.is_empty() {
            self.codes.extend((self.codes.len() as u32..self.len() as u32).map(Vertex));
            self.codes.push(code);
        }
        self.labels.set(self.len(), label);
        self.colors.push(color);
        self.owners.push(owner);
        self.first_successor.push(self.successors.len() as u32);
    }

    pub fn drop_unfinished(&mut self) {
        self.successors.truncate(self.first_successor[self.len()] as usize);
    }

    fn successor_range(&self, record: usize) -> Range<usize> {
        self.first_successor[record] as usize..self.first_successor[record + 1] as usize
    }

    /// Fails once there is more than the budget allows.
    pub fn admit(&mut self, budget: &Budget) -> Result<(), Diagnostic> {
        if self.codes.len() > 2 * self.last_census {
            self.admit_repeats()?;
        }
        let possible_repeats = if self.codes.is_empty() { 0 } else { FREE_REPEATS };
        let vertices = self.len().saturating_sub(possible_repeats).max(self.large_ids.len());
        budget.admit_states(vertices, "vertices")?;
        budget.admit_edges(self.successors.len(), "edges")?;
        Ok(budget.admit_bytes(self.labels.byte_count(), "bytes of labels")?)
    }

    fn admit_repeats(&mut self) -> Result<(), Diagnostic> {
        self.last_census = self.codes.len();
        let mut distinct = self.codes.clone();
        distinct.sort_unstable();
        distinct.dedup();
        if self.codes.len() > MOST_RECORDS_PER_ID * distinct.len() + FREE_REPEATS {
            let message = format!("the file repeats ids more than {FREE_REPEATS} times");
            return Err(Diagnostic::new(Code::TooManyRepeats, message));
        }
        Ok(())
    }

    /// The record in its usual layout.
    pub fn text(&self, record: usize) -> String {
        let color = self.colors[record];
        let owner = self.owners[record].index();
        let mut text = format!("{} {color} {owner}", self.id(record));
        for (nth, &code) in self.successors[self.successor_range(record)].iter().enumerate() {
            let _ = write!(text, "{}{}", if nth == 0 { ' ' } else { ',' }, self.decode(code));
        }
        match self.labels.get(record) {
            "" => text + ";",
            label => format!("{text} \"{label}\";"),
        }
    }

    pub fn order(&self) -> Order {
        let mut sorted = Vec::from_iter((0..self.codes.len()).map(|at| (self.id(at), at as u32)));
        sorted.sort_unstable();
        let repeated = sorted.array_windows().filter(|[one, next]| one.0 == next.0);
        let first = repeated.clone().min_by_key(|[_, later]| later.1);
        let repeats = first.map(|pair| Repeats {
            count: repeated.count(),
            first: pair.map(|(_, record)| record as usize),
        });
        let counting = sorted.chunk_by(|one, next| one.0 == next.0).filter_map(<[_]>::last);
        let (mut ids, records): (Vec<u64>, Vec<u32>) = counting.copied().unzip();
        let vertex_count = if records.is_empty() { self.len() } else { records.len() };
        if ids.last().is_some_and(|&highest| highest == vertex_count as u64 - 1) {
            ids = Vec::new();
        }
        Order { records, names: IdNames { ids, labels: Labels::default() }, vertex_count, repeats }
    }

    /// Leaves the records as they are if it fails, and of no further use if it succeeds.
    pub fn take_arena(&mut self, order: &mut Order) -> Result<ArenaBuilder, Undefined> {
        if !order.records.is_empty() {
            return self.gather_arena(order);
        }
        if self.successors.iter().map(|code| code.index()).max() >= Some(self.len()) {
            (0..self.len()).try_for_each(|record| self.resolve(record, order, &mut Vec::new()))?;
        }
        self.sort_successors();
        let Records { first_successor, successors, owners, colors, labels, .. } =
            std::mem::replace(self, Records::new());
        order.names.labels = labels;
        Ok(ArenaBuilder::from_parts(first_successor, successors, owners, colors))
    }

    fn gather_arena(&self, order: &mut Order) -> Result<ArenaBuilder, Undefined> {
        let mut builder = ArenaBuilder::with_capacity(order.vertex_count);
        let mut found = vec![];
        for index in 0..order.vertex_count {
            let record = order.records[index] as usize;
            self.resolve(record, order, &mut found)?;
            builder.push(self.owners[record], self.colors[record], found.drain(..));
            order.names.labels.set(index, self.labels.get(record));
        }
        Ok(builder)
    }

    fn resolve(
        &self,
        record: usize,
        order: &Order,
        out: &mut Vec<Vertex>,
    ) -> Result<(), Undefined> {
        for (nth, &code) in self.successors[self.successor_range(record)].iter().enumerate() {
            let id = self.decode(code);
            out.push(order.find(id).ok_or(Undefined { id, record, nth })?);
        }
        Ok(())
    }

    /// Makes each record's successors distinct and ascending, in place.
    fn sort_successors(&mut self) {
        // They all are if the only descents are those from one record to the next.
        let is_descent = |[one, next]: &[Vertex; 2]| one >= next;
        let descents = self.successors.array_windows().filter(|pair| is_descent(pair)).count();
        let boundaries = self.first_successor[1..self.len()].iter().map(|&first| first as usize);
        let between = boundaries.filter(|&at| self.successors[at - 1] >= self.successors[at]);
        if descents == between.count() {
            return;
        }
        let mut kept = 0;
        for record in 0..self.len() {
            let range = self.successor_range(record);
            let first = kept;
            self.first_successor[record] = first as u32;
            self.successors[range.clone()].sort_unstable();
            for at in range {
                if kept == first || self.successors[kept - 1] != self.successors[at] {
                    self.successors[kept] = self.successors[at];
                    kept += 1;
                }
            }
        }
        self.first_successor[self.colors.len()] = kept as u32;
        self.successors.truncate(kept);
    }
}
