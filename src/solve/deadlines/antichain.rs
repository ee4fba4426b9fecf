//! A set of vectors of waits that finds those above or below a given vector.
//!
//! One vector is above another if it is at least as large in every lane. The caller removes what a
//! new entry supersedes, which keeps the set an antichain or nearly one. That makes it small, but
//! nothing here relies on it.
//!
//! A short set is a list. A long one is a k-d tree (Bentley, 1975): it is split in two by the lane in
//! which its entries differ most, and each half has an *envelope*, the least and the most that it
//! has in each lane. No entry is above a vector unless the most is, so one comparison rules out a
//! whole half:
//!
//! ```text
//! split at lane 0 <= 1     entries           least    most
//! lower half               (0,5) (1,3)       (0,3)    (1,5)
//! upper half               (2,1) (4,0)       (2,0)    (4,1)
//! ```
//!
//! A search above (1,2) skips the upper half, and one below (3,2) the lower. At worst a query still
//! looks at every entry. A tree is built again once it has had as many new entries as it began with,
//! which keeps it shallow whatever their order.

use smallvec::SmallVec;

use super::vectors::{Lanes, Vector};
use crate::solve::tuning::LONGEST_LIST;

/// Where an entry stands to a vector. An equal one is on both sides.
#[derive(Clone, Copy)]
pub enum Side {
    Above,
    Below,
}

pub enum Antichain {
    /// Each entry is a vector and then its id, oldest first.
    List(Vec<u64>),
    Tree(Box<Tree>),
}

pub struct Tree {
    lane: usize,
    /// The most that an entry of the lower half has in that lane.
    threshold: u64,
    halves: [Half; 2],
    /// How many more entries it takes before it is built again.
    room: usize,
}

struct Half {
    /// The envelope. It may be wider than the entries need.
    least: Vector,
    most: Vector,
    set: Antichain,
}

impl Side {
    #[inline(always)]
    fn has(self, lanes: &Lanes, entry: &[u64], vector: &[u64]) -> bool {
        match self {
            Side::Above => lanes.is_below(vector, entry),
            Side::Below => lanes.is_below(entry, vector),
        }
    }
}

impl Default for Antichain {
    fn default() -> Antichain {
        Antichain::List(Vec::new())
    }
}

impl Antichain {
    /// About what an entry takes, in a list that is half full.
    pub fn entry_bytes(lanes: &Lanes) -> usize {
        2 * (lanes.words + 1) * size_of::<u64>()
    }

    fn of(lanes: &Lanes, entries: Vec<u64>) -> Antichain {
        let count = entries.len() / (lanes.words + 1);
        let all = || entries.chunks_exact(lanes.words + 1);
        let split = (count > LONGEST_LIST).then(|| lanes.widest_spread(all()));
        let Some((lane, threshold)) = split.flatten() else { return Antichain::List(entries) };
        let halves = [false, true].map(|is_upper| {
            let own = || all().filter(|entry| (lanes.value(entry, lane) > threshold) == is_upper);
            let first = Vector::from_slice(&own().next().expect("the lane differs")[..lanes.words]);
            let set = Antichain::of(lanes, own().flatten().copied().collect());
            let mut half = Half { least: first.clone(), most: first, set };
            own().for_each(|entry| half.widen(lanes, entry));
            half
        });
        Antichain::Tree(Box::new(Tree { lane, threshold, halves, room: count }))
    }

    fn append_to(self, all: &mut Vec<u64>) {
        match self {
            Antichain::List(mut entries) => all.append(&mut entries),
            Antichain::Tree(tree) => tree.halves.into_iter().for_each(|it| it.set.append_to(all)),
        }
    }

    pub fn push(&mut self, lanes: &Lanes, vector: &[u64], id: u32) {
        if let Antichain::Tree(tree) = self
            && tree.room > 0
        {
            tree.room -= 1;
            let half =
                &mut tree.halves[usize::from(lanes.value(vector, tree.lane) > tree.threshold)];
            half.widen(lanes, vector);
            return half.set.push(lanes, vector, id);
        }
        let mut entries = Vec::new();
        match std::mem::take(self) {
            Antichain::List(list) => entries = list,
            tree => tree.append_to(&mut entries),
        }
        entries.extend_from_slice(vector);
        entries.push(id.into());
        *self = Antichain::of(lanes, entries);
    }

    /// An entry on that side of `vector`. In a list it is the newest.
    pub fn find(&self, lanes: &Lanes, side: Side, vector: &[u64]) -> Option<u32> {
        match self {
            Antichain::List(entries) => {
                let mut newest_first = entries.rchunks_exact(lanes.words + 1);
                let entry = newest_first.find(|entry| side.has(lanes, entry, vector))?;
                Some(entry[lanes.words] as u32)
            }
            Antichain::Tree(tree) => {
                let [lower, upper] = &tree.halves;
                let likelier_first = match side {
                    Side::Above => [upper, lower],
                    Side::Below => [lower, upper],
                };
                let mut halves =
                    likelier_first.into_iter().filter(|it| it.may_have(lanes, side, vector));
                halves.find_map(|half| half.set.find(lanes, side, vector))
            }
        }
    }

    /// Takes out all entries on that side of `vector`, and returns their ids.
    pub fn remove(&mut self, lanes: &Lanes, side: Side, vector: &[u64]) -> SmallVec<[u32; 4]> {
        let mut gone = SmallVec::new();
        self.remove_into(lanes, side, vector, &mut gone);
        gone
    }

    fn remove_into(
        &mut self,
        lanes: &Lanes,
        side: Side,
        vector: &[u64],
        gone: &mut SmallVec<[u32; 4]>,
    ) {
        let length = lanes.words + 1;
        match self {
            Antichain::List(entries) => {
                let goes = |entry: &[u64]| side.has(lanes, entry, vector);
                let Some(first) = entries.chunks_exact(length).position(goes) else { return };
                let mut kept = first * length;
                for start in (kept..entries.len()).step_by(length) {
                    if goes(&entries[start..start + length]) {
                        gone.push(entries[start + lanes.words] as u32);
                    } else {
                        entries.copy_within(start..start + length, kept);
                        kept += length;
                    }
                }
                entries.truncate(kept);
            }
            Antichain::Tree(tree) => {
                for half in tree.halves.iter_mut().filter(|it| it.may_have(lanes, side, vector)) {
                    half.set.remove_into(lanes, side, vector, gone);
                }
            }
        }
    }
}

impl Half {
    fn widen(&mut self, lanes: &Lanes, vector: &[u64]) {
        for ((least, most), &word) in self.least.iter_mut().zip(&mut self.most).zip(vector) {
            *least = lanes.min(*least, word);
            *most = lanes.max(*most, word);
        }
    }

    #[inline(always)]
    fn may_have(&self, lanes: &Lanes, side: Side, vector: &[u64]) -> bool {
        match side {
            Side::Above => lanes.is_below(vector, &self.most),
            Side::Below => lanes.is_below(&self.least, vector),
        }
    }
}
