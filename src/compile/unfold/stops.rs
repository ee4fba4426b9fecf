//! Tells whether a vertex is in one of some sets, while the arena is still being found.

use super::by_family::ByFamily;
use super::matching::{Packed, Test, selects};
use crate::compile::eval::{Evaluated, Evaluator};
use crate::compile::program::{Alternative, ArenaCode, Selection};

pub struct Stops<'a> {
    code: &'a ArenaCode,
    /// Set by set, first the patterns before `except`.
    patterns: Vec<Entry<'a>>,
    index: ByFamily,
}

struct Entry<'a> {
    set: usize,
    includes: bool,
    alternative: &'a Alternative,
}

impl<'a> Stops<'a> {
    pub fn new(code: &'a ArenaCode, sets: &'a [Selection]) -> Stops<'a> {
        let mut patterns = Vec::new();
        for (set, selection) in sets.iter().enumerate() {
            for (list, includes) in [(&selection.included, true), (&selection.excluded, false)] {
                patterns.extend(list.iter().map(|alternative| Entry {
                    set,
                    includes,
                    alternative,
                }));
            }
        }
        let index = ByFamily::new(patterns.iter().map(|entry| match entry.alternative {
            Alternative::Family(family, _) => Some(*family),
            Alternative::General(general) => general.pattern.family,
        }));
        Stops { code, patterns, index }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// As in any set of vertices, a guard is not asked where it changes nothing.
    pub fn contains(&self, evaluator: &mut Evaluator, vertex: Packed) -> Evaluated<bool> {
        // The set that has the vertex, unless one of its patterns that are still to come excludes it.
        let mut holder = None;
        for position in self.index.at(vertex.family) {
            let Entry { set, includes, alternative } = self.patterns[position as usize];
            if holder.is_some_and(|holder| holder != set) {
                break;
            }
            if holder.is_some() == includes {
                continue;
            }
            let is_match = match alternative {
                Alternative::Family(..) => true,
                Alternative::General(general) => {
                    selects(evaluator, self.code, Test::of(general), vertex)
                        .map_err(|fault| fault.within(general.span))?
                }
            };
            if is_match {
                holder = includes.then_some(set);
            }
        }
        Ok(holder.is_some())
    }
}
