//! Finds a wanted vertex in a list that is searched again and again, such as the successors of a
//! vertex that an attractor has not reached yet.
//!
//! An ordinary attractor counts those successors, and has to set all counts before it begins. A
//! *watch* only remembers where the last search of its list ended, and the next search goes round
//! from there. A search fails only after a full round, so it is right wherever it begins, and a
//! watch never needs resetting. While the set of wanted vertices only shrinks, the searches of a
//! list up to the first failure take two rounds in all, and one more look for each search.

use crate::ir::Vertex;

/// A position in a list, which must be the same list in every search.
#[derive(Clone, Copy, Default)]
pub struct Watch(u32);

impl Watch {
    /// Adds the number of vertices that it looks at to `work`.
    #[inline]
    pub fn find(
        &mut self,
        list: &[Vertex],
        work: &mut usize,
        is_wanted: impl Fn(Vertex) -> bool,
    ) -> Option<Vertex> {
        let mut index = self.0 as usize;
        for _ in 0..list.len() {
            *work += 1;
            if is_wanted(list[index]) {
                self.0 = index as u32;
                return Some(list[index]);
            }
            index = if index + 1 == list.len() { 0 } else { index + 1 };
        }
        None
    }
}
