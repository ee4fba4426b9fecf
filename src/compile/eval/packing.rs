//! Packs the arguments of a vertex, or the memory of monitors and a policy, into bits, and unpacks them. Each
//! scalar takes as few whole bits as its type allows.
//!
//! A scalar is its distance from the least value of its type. A set has a bit for each possible
//! member, the least one lowest. The parts of a record or an array follow one another, and so do
//! the arguments, from the lowest bit of the first word up, across the ends of words.
//!
//! ```text
//! v(n: 3..7, s: set of 1..3, b: bool)     b   s     n
//! v(5, {1, 3}, true)                      1   101   010   = 0b1101010
//! ```
//!
//! Each part has a fixed place, each of its values one pattern there, and unused bits are zero. So
//! two vertices of a family (those declared under one name) are equal exactly if their words are,
//! and can be hashed and compared without a heap. The price is that a set takes as many bits as it
//! has possible members.
//!
//! Packing also checks that a value lies in its type. Both directions take constant time for each
//! scalar and each set that is a mask (see `eval/mod.rs`). Other sets take time for up to each
//! possible member. No steps are counted here.

use super::sets::{SetBuilder, is_small, mask};
use super::{Heap, Value};
use crate::compile::types::{Type, bits_between};

pub struct Packer<'a> {
    /// All zero to begin with.
    words: &'a mut [u64],
    /// The next bit to write.
    position: usize,
}

impl Packer<'_> {
    #[inline]
    pub fn new(words: &mut [u64]) -> Packer<'_> {
        Packer { words, position: 0 }
    }

    /// For a value that takes the place of the one at this bit.
    #[inline]
    pub fn over<'w>(words: &'w mut [u64], position: usize, declared: &Type) -> Packer<'w> {
        let end = position + declared.size().bits as usize;
        let mut bit = position;
        while bit < end {
            let last = (end - 1).min(bit | 63);
            words[bit / 64] &= !mask(bit as i64 % 64, last as i64 % 64);
            bit = last + 1;
        }
        Packer { words, position }
    }

    /// Goes on at this bit. The bits that the next value takes must still be zero.
    #[inline]
    pub fn skip_to(&mut self, position: usize) {
        self.position = position;
    }

    /// Makes the bits of a value all ones or all zeros, for the mask of the arguments that a
    /// pattern fixes.
    pub fn fill(&mut self, declared: &Type, with_ones: bool) {
        let bits = declared.size().bits;
        for width in (0..bits).step_by(64).map(|done| (bits - done).min(64)) {
            self.put(if with_ones { mask(0, width as i64 - 1) } else { 0 }, width as u32);
        }
    }

    /// Returns whether the value fits the type. If not, the words are of no use.
    #[inline(always)]
    pub fn pack(&mut self, heap: &Heap, value: Value, declared: &Type) -> bool {
        let (low, high) = match declared {
            Type::Set(member) if member.is_scalar() => {
                return self.pack_set(heap, value, member.bounds());
            }
            Type::Record(_) | Type::Array(_) | Type::Set(_) => {
                return self.pack_parts(heap, value, declared);
            }
            _ => declared.bounds(),
        };
        let fits = (low..=high).contains(&value);
        if fits {
            self.put(value.abs_diff(low), bits_between(low, high));
        }
        fits
    }

    fn pack_parts(&mut self, heap: &Heap, value: Value, declared: &Type) -> bool {
        match declared {
            Type::Record(record) => {
                let mut fields = record.fields.iter().enumerate();
                fields.all(|(at, field)| self.pack(heap, heap.part(value, at), &field.declared))
            }
            Type::Array(array) => {
                (0..array.length).all(|at| self.pack(heap, heap.part(value, at), &array.element))
            }
            Type::Set(member) if heap.fits(value, declared) => {
                for &element in heap.sorted_members(value) {
                    let bit = self.position + heap.rank_of(element, member) as usize;
                    self.words[bit / 64] |= 1 << (bit % 64);
                }
                self.position += declared.size().bits as usize;
                true
            }
            _ => false,
        }
    }

    /// Within `0..=62` the set is a mask already, and only shifted: `{1, 3}` is `0b1010`, and
    /// `0b101` as a `set of 1..3`. A set on the heap is a negative word, so its sign bit makes it a
    /// misfit.
    #[inline]
    fn pack_set(&mut self, heap: &Heap, set: Value, (low, high): (i64, i64)) -> bool {
        if low > high || !is_small(low, high) {
            return self.pack_large_set(heap, set, (low, high));
        }
        self.put((set as u64 & mask(low, high)) >> low, (high - low) as u32 + 1);
        set as u64 & !mask(low, high) == 0
    }

    fn pack_large_set(&mut self, heap: &Heap, set: Value, (low, high): (i64, i64)) -> bool {
        let fits = heap.lies_between(set, (low, high));
        if !fits || low > high {
            return fits;
        }
        for member in heap.runs(set).flat_map(|(first, last)| first..=last) {
            let bit = self.position + (member - low) as usize;
            self.words[bit / 64] |= 1 << (bit % 64);
        }
        self.position += (high - low) as usize + 1;
        true
    }

    /// Appends `width` bits. At position 62, `0b101` leaves `01` at the top of this word and `1` at
    /// the bottom of the next.
    #[inline]
    fn put(&mut self, bits: u64, width: u32) {
        debug_assert!(bits.unbounded_shr(width) == 0, "a value spills into the next");
        let word = self.position / 64;
        let shift = self.position as u32 % 64;
        if width > 0 {
            self.words[word] |= bits << shift;
        }
        if shift + width > 64 {
            self.words[word + 1] |= bits >> (64 - shift);
        }
        self.position += width as usize;
    }
}

pub struct Unpacker<'a> {
    words: &'a [u64],
    position: usize,
}

impl Unpacker<'_> {
    #[inline]
    pub fn new(words: &[u64]) -> Unpacker<'_> {
        Unpacker { words, position: 0 }
    }

    /// Begins at this bit.
    #[inline]
    pub fn at(words: &[u64], position: usize) -> Unpacker<'_> {
        Unpacker { words, position }
    }

    #[inline]
    pub fn skip(&mut self, declared: &Type) {
        self.position += declared.size().bits as usize;
    }

    #[inline(always)]
    pub fn unpack(&mut self, heap: &mut Heap, declared: &Type) -> Value {
        let (low, high) = match declared {
            Type::Set(member) if member.is_scalar() => {
                return self.unpack_set(heap, member.bounds());
            }
            Type::Set(member) => return self.unpack_sorted_set(heap, member),
            Type::Record(record) => {
                return self.unpack_parts(heap, record.fields.iter().map(|it| &it.declared));
            }
            Type::Array(array) => {
                return self.unpack_parts(heap, (0..array.length).map(|_| &array.element));
            }
            _ => declared.bounds(),
        };
        low.wrapping_add_unsigned(self.take(bits_between(low, high)))
    }

    #[inline(never)]
    fn unpack_parts<'t>(
        &mut self,
        heap: &mut Heap,
        types: impl ExactSizeIterator<Item = &'t Type>,
    ) -> Value {
        let whole = heap.allocate(types.len());
        for (position, declared) in types.enumerate() {
            let part = self.unpack(heap, declared);
            heap.set_part(whole, position, part);
        }
        whole
    }

    #[inline]
    fn unpack_set(&mut self, heap: &mut Heap, (low, high): (i64, i64)) -> Value {
        if low <= high && is_small(low, high) {
            return (self.take((high - low) as u32 + 1) << low) as Value;
        }
        self.unpack_large_set(heap, low, high)
    }

    fn unpack_sorted_set(&mut self, heap: &mut Heap, member: &Type) -> Value {
        heap.set_of_ranks(member, (0..member.size().values).filter(|_| self.take(1) == 1))
    }

    fn unpack_large_set(&mut self, heap: &mut Heap, low: i64, high: i64) -> Value {
        let mut builder = SetBuilder::new(heap);
        for first in (low..=high).step_by(64) {
            let bits = self.take((high - first).min(63) as u32 + 1);
            builder.add_bits(heap, first, bits);
        }
        builder.finish(heap)
    }

    /// The bits of the next value, 64 at a time.
    pub fn into_words(mut self, declared: &Type) -> impl Iterator<Item = u64> {
        let bits = declared.size().bits;
        (0..bits).step_by(64).map(move |done| self.take((bits - done).min(64) as u32))
    }

    /// Reads the next `width` bits, at most 64.
    #[inline]
    fn take(&mut self, width: u32) -> u64 {
        if width == 0 {
            return 0;
        }
        let word = self.position / 64;
        let shift = self.position as u32 % 64;
        let mut bits = self.words[word] >> shift;
        if shift + width > 64 {
            bits |= self.words[word + 1] << (64 - shift);
        }
        self.position += width as usize;
        bits & mask(0, i64::from(width) - 1)
    }
}
