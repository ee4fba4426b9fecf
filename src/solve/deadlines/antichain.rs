//! A set of vectors of waits that finds those above or below a given vector.
//!
//! One vector is above another if it is at least as large in every lane. The caller removes what a
//! new entry supersedes, which keeps the set an antichain or nearly one. That makes it small, but
//! nothing here relies on it.
//!
//! A short set is scanned. A long one has an index, which is only a filter: it compares *levels*,
//! which are waits rounded in a way that keeps their order, so it never drops an entry that fits,
//! and what it lets through is compared exactly. For each lane and level it has a row with a bit
//! for each entry that reaches that level. With four entries and two lanes:
//!
//! ```text
//! entry                0      1      2      3
//! its levels         (2,0)  (1,3)  (3,2)  (2,1)
//! lane 0, level 2      1      0      1      1
//! lane 1, level 1      0      1      1      1
//! ```
//!
//! The entries above (2,1) are in both rows, so one `&` leaves 2 and 3. The entries below a vector
//! are those in none of the rows one level up. A query still takes time linear in the set, but
//! looks at 64 entries with one word for each lane.

use smallvec::SmallVec;

use super::vectors::Lanes;
use crate::solve::tuning::FEWEST_INDEXED;

/// Where an entry stands to a vector. An equal one is on both sides.
#[derive(Clone, Copy)]
pub enum Side {
    Above,
    Below,
}

#[derive(Default)]
pub struct Antichain {
    /// Each is a vector and then its id, oldest first. With an index, removed ones stay for a
    /// while.
    entries: Vec<u64>,
    index: Option<Box<Index>>,
}

impl Side {
    #[inline]
    pub fn has(self, lanes: &Lanes, entry: &[u64], vector: &[u64]) -> bool {
        match self {
            Side::Above => lanes.is_below(vector, entry),
            Side::Below => lanes.is_below(entry, vector),
        }
    }
}

impl Antichain {
    /// About what an entry takes in a long set: with an index half full, two bits in each row.
    pub fn entry_bytes(lanes: &Lanes) -> usize {
        (lanes.words + 1) * size_of::<u64>() + Index::row_count(lanes) / 4
    }

    pub fn push(&mut self, lanes: &Lanes, vector: &[u64], id: u32) {
        let room = self.index.as_ref().map_or(FEWEST_INDEXED, |index| 64 * index.stride);
        if self.entries.len() == room * (lanes.words + 1) {
            self.make_room(lanes);
        }
        if let Some(index) = &mut self.index {
            index.insert(lanes, vector, self.entries.len() / (lanes.words + 1));
        }
        self.entries.extend_from_slice(vector);
        self.entries.push(id.into());
    }

    /// Drops the removed entries, and builds an index with room for as many again.
    fn make_room(&mut self, lanes: &Lanes) {
        if let Some(index) = self.index.take() {
            self.retain(lanes, |position, _| {
                index.present[position / 64] >> (position % 64) & 1 == 1
            });
        }
        let entries = self.entries.chunks_exact(lanes.words + 1);
        let mut index = Index::new(lanes, 2 * entries.len() + 1);
        for (position, entry) in entries.enumerate() {
            index.insert(lanes, &entry[..lanes.words], position);
        }
        self.index = Some(Box::new(index));
    }

    fn retain(&mut self, lanes: &Lanes, mut keeps: impl FnMut(usize, &[u64]) -> bool) {
        let length = lanes.words + 1;
        let mut kept = 0;
        for (position, start) in (0..self.entries.len()).step_by(length).enumerate() {
            if keeps(position, &self.entries[start..start + length]) {
                self.entries.copy_within(start..start + length, kept);
                kept += length;
            }
        }
        self.entries.truncate(kept);
    }

    fn entry(&self, lanes: &Lanes, position: usize) -> &[u64] {
        &self.entries[position * (lanes.words + 1)..][..=lanes.words]
    }

    /// The newest entry on that side of `vector`.
    #[inline]
    pub fn find(&self, lanes: &Lanes, side: Side, vector: &[u64]) -> Option<u32> {
        let fits = |entry: &&[u64]| side.has(lanes, entry, vector);
        let entry = match &self.index {
            None => self.entries.chunks_exact(lanes.words + 1).rfind(fits),
            Some(index) => {
                index.candidates(lanes, side, vector).map(|it| self.entry(lanes, it)).find(fits)
            }
        };
        entry.map(|entry| entry[lanes.words] as u32)
    }

    /// Takes out all entries on that side of `vector`, and returns their ids.
    pub fn remove(&mut self, lanes: &Lanes, side: Side, vector: &[u64]) -> SmallVec<[u32; 4]> {
        let mut gone = SmallVec::new();
        let mut goes = |entry: &[u64]| {
            let goes = side.has(lanes, entry, vector);
            gone.extend(goes.then_some(entry[lanes.words] as u32));
            goes
        };
        match self.index.take() {
            None => self.retain(lanes, |_, entry| !goes(entry)),
            Some(mut index) => {
                let candidates = index.candidates(lanes, side, vector);
                for position in Vec::from_iter(candidates.filter(|&it| goes(self.entry(lanes, it))))
                {
                    index.present[position / 64] &= !(1 << (position % 64));
                }
                self.index = Some(index);
            }
        }
        gone
    }
}

/// The rows of the file's opening comment.
struct Index {
    /// Words in a row.
    stride: usize,
    rows: Vec<u64>,
    /// A row of the entries that have not been removed.
    present: Vec<u64>,
}

impl Index {
    /// A lane has a last row that nothing reaches.
    fn row_count(lanes: &Lanes) -> usize {
        lanes.kinds.len() * (lanes.level_count + 1)
    }

    fn new(lanes: &Lanes, capacity: usize) -> Index {
        let stride = capacity.div_ceil(64);
        Index { stride, rows: vec![0; stride * Index::row_count(lanes)], present: vec![0; stride] }
    }

    fn insert(&mut self, lanes: &Lanes, vector: &[u64], position: usize) {
        let word = position / 64;
        let bit = 1 << (position % 64);
        self.present[word] |= bit;
        for (lane, level) in lanes.levels(vector).enumerate() {
            let first = lane * (lanes.level_count + 1);
            (first..=first + level).for_each(|row| self.rows[row * self.stride + word] |= bit);
        }
    }

    /// The positions of the entries whose levels are on that side, descending.
    #[inline]
    fn candidates(&self, lanes: &Lanes, side: Side, vector: &[u64]) -> impl Iterator<Item = usize> {
        // Being at most a level is not reaching the next one.
        let (step, flip) = match side {
            Side::Above => (0, 0),
            Side::Below => (1, u64::MAX),
        };
        let start = |(lane, level)| (lane * (lanes.level_count + 1) + level + step) * self.stride;
        let starts =
            SmallVec::<[usize; 32]>::from_iter(lanes.levels(vector).enumerate().map(start));
        let words = self.present.iter().enumerate().rev().filter(|&(_, &present)| present != 0);
        words.flat_map(move |(word, &present)| {
            let mut bits =
                starts.iter().fold(present, |all, start| all & (self.rows[start + word] ^ flip));
            std::iter::from_fn(move || {
                let highest = bits.checked_ilog2()?;
                bits ^= 1 << highest;
                Some(64 * word + highest as usize)
            })
        })
    }
}
