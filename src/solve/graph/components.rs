//! Strongly connected components in linear time, after Pearce, *A Space-Efficient Algorithm for
//! Finding Strongly Connected Components* (2016).
//!
//! A depth-first search notes for each id the earliest discovery that it is known to reach, among
//! the ids that are in no component yet. If the search leaves an id that reaches nothing earlier
//! than itself, that id and all those discovered since and still unplaced form a component. The
//! stack is explicit, since a path can be as long as the arena.

use crate::budget::{Budget, Limit};
use crate::ir::Vertex;

/// A dense id of a vertex or a node.
pub trait Id: Copy {
    fn index(self) -> usize;
}

impl Id for Vertex {
    fn index(self) -> usize {
        self.0 as usize
    }
}

const UNSEEN: u32 = 0;
const PLACED: u32 = u32::MAX;

struct Frame<T> {
    id: T,
    next_successor: u32,
    discovered: u32,
}

/// The components found by the last search. Each comes after all those that it can reach.
pub struct Components<T> {
    /// The earliest discovery that an id is known to reach. All are `UNSEEN` between searches.
    earliest: Vec<u32>,
    path: Vec<Frame<T>>,
    unplaced: Vec<T>,
    members: Vec<T>,
    /// Component `i` is `members[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
}

impl<T: Id> Components<T> {
    pub fn new(id_count: usize) -> Components<T> {
        let earliest = vec![UNSEEN; id_count];
        Components {
            earliest,
            path: Vec::new(),
            unplaced: Vec::new(),
            members: Vec::new(),
            bounds: Vec::new(),
        }
    }

    /// Decomposes all that `roots` can reach along the edges that it `follows`.
    pub fn search<'graph>(
        &mut self,
        roots: impl IntoIterator<Item = T>,
        successors: impl Fn(T) -> &'graph [T],
        follows: impl Fn(T, T) -> bool,
        budget: &Budget,
    ) -> Result<(), Limit>
    where
        T: 'graph,
    {
        self.members.clear();
        self.bounds.clear();
        self.bounds.push(0);
        let mut clock = 0;
        for root in roots {
            if self.earliest[root.index()] == UNSEEN {
                self.discover(root, &mut clock);
            }
            while let Some(frame) = self.path.last_mut() {
                budget.check()?;
                let id = frame.id;
                let mut earliest = self.earliest[id.index()];
                let mut unseen = None;
                for &next in &successors(id)[frame.next_successor as usize..] {
                    frame.next_successor += 1;
                    if follows(id, next) {
                        match self.earliest[next.index()] {
                            UNSEEN => {
                                unseen = Some(next);
                                break;
                            }
                            reached => earliest = earliest.min(reached),
                        }
                    }
                }
                self.earliest[id.index()] = earliest;
                match unseen {
                    Some(next) => self.discover(next, &mut clock),
                    None => self.retreat(earliest),
                }
            }
        }
        for member in &self.members {
            self.earliest[member.index()] = UNSEEN;
        }
        Ok(())
    }

    fn discover(&mut self, id: T, clock: &mut u32) {
        *clock += 1;
        self.earliest[id.index()] = *clock;
        self.path.push(Frame { id, next_successor: 0, discovered: *clock });
    }

    fn retreat(&mut self, earliest: u32) {
        let Some(Frame { id, discovered, .. }) = self.path.pop() else { return };
        if earliest < discovered {
            self.unplaced.push(id);
            if let Some(parent) = self.path.last() {
                let of_parent = &mut self.earliest[parent.id.index()];
                *of_parent = earliest.min(*of_parent);
            }
            return;
        }
        while let Some(member) =
            self.unplaced.pop_if(|member| self.earliest[member.index()] >= discovered)
        {
            self.earliest[member.index()] = PLACED;
            self.members.push(member);
        }
        self.earliest[id.index()] = PLACED;
        self.members.push(id);
        self.bounds.push(self.members.len() as u32);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        self.bounds.windows(2).map(|bounds| &self.members[bounds[0] as usize..bounds[1] as usize])
    }

    /// All that the search reached.
    pub fn members(&self) -> &[T] {
        &self.members
    }
}
