//! Finds the patterns that can match a vertex, without a look at those of other families.

use rustc_hash::FxHashMap;

use crate::compile::program::FamilyId;

/// The positions of some patterns in their list.
#[derive(Default)]
pub struct ByFamily {
    named: FxHashMap<u32, Vec<u32>>,
    /// Those that are `_`.
    wildcards: Vec<u32>,
}

impl ByFamily {
    pub fn new(families: impl Iterator<Item = Option<FamilyId>>) -> ByFamily {
        let mut index = ByFamily::default();
        for (family, position) in families.zip(0..) {
            match family {
                Some(family) => index.named.entry(family.0).or_default().push(position),
                None => index.wildcards.push(position),
            }
        }
        index
    }

    /// Ascending.
    #[inline]
    pub fn at(&self, family: FamilyId) -> impl Iterator<Item = u32> + Clone + '_ {
        let mut named = self.named.get(&family.0).map_or(&[][..], Vec::as_slice);
        let mut wildcards = &self.wildcards[..];
        std::iter::from_fn(move || match (named.first(), wildcards.first()) {
            (Some(one), other) if other.is_none_or(|other| one < other) => named.split_off_first(),
            _ => wildcards.split_off_first(),
        })
        .copied()
    }
}
