//! The thresholds of the symbolic engine. None changes an answer: they decide how fast it comes, and
//! what is left out or declined.

use crate::tuning::tuned;

/// Operations recurse once for each variable, and a game with more is hopeless anyway.
pub const MOST_BITS: u64 = 1 << 13;
/// How many members or values are gone through one by one, before that is declined.
pub const MOST_CASES: usize = 1 << 14;
/// Of a set that is computed, as `values/sets.rs` keeps it.
pub const MOST_PIECES: usize = 1 << 18;
/// The size of a long range with gaps takes time in the square of their number.
pub const MOST_BORDERS: usize = 128;
/// So many members are gone through one by one, which lets constants fold. For more, `any` and `all`
/// take variables, and a range is known by its ends.
pub const MOST_MEMBERS_UNROLLED: u128 = tuned(1 << 10, 5);
/// The same for subsets, arrays and the values of a type, by their bits.
pub const MOST_BITS_UNROLLED: usize = tuned(6, 2);

/// The analysis of the order stops looking into functions after so many terms.
pub const MOST_TERMS_ANALYZED: usize = 1 << 20;
/// Integers of this many bits are interleaved with those that they meet in arithmetic.
pub const WIDE_BITS: u64 = 3;
/// Interleaving costs a factor for each integer. So the elements of an array are interleaved only if
/// the program compares them, they have this many bits, and it is no longer than this.
pub const FEWEST_BITS_INTERLEAVED: u64 = 2;
pub const LONGEST_INTERLEAVED_ARRAY: usize = 6;

/// After so many rounds a search tries to square the relation, as it may be following a counter.
/// It is a power of two.
pub const ROUNDS_BEFORE_SQUARING: usize = tuned(256, 4);
pub const STEPS_FOR_SQUARING: u64 = tuned(2_000_000, 3_000);
/// After so many rounds a search ends unfinished, if what it has found takes only so many nodes for
/// each bit of a vertex. Then it tells little that the types do not.
pub const ROUNDS_BEFORE_GIVING_UP: usize = tuned(1 << 12, 8);
pub const PLAIN_NODES_PER_BIT: usize = 50;
/// A longer way to an error is not shown.
pub const LONGEST_PATH: usize = 1 << 12;
/// How many vertices of a region a report can name, for each family.
pub const EXAMPLES: usize = 3;

/// Each answer that nobody asked for may take so many steps, and half of all before it: a
/// caveat, a warning or the number of edges.
pub const STEPS_UNASKED: u64 = 2_000_000;
/// A bound is worth more: so many steps, and twice those before it, of which at most so many count.
pub const STEPS_FOR_A_BOUND: u64 = 8_000_000;
pub const MOST_STEPS_REPEATED: u64 = 50_000_000;
/// A counter for each of more kinds of request seldom fits. Such a bound is not tried unasked, and
/// is declined after `STEPS_FOR_MANY_KINDS`.
pub const FEW_KINDS: usize = 8;
pub const STEPS_FOR_MANY_KINDS: u64 = 30_000_000;
/// With more different costs, the way to a goal gets a counter like any other wait.
pub const MOST_AMOUNTS: usize = tuned(64, 3);
/// How many solved subgames are remembered.
pub const MOST_SUBGAMES: usize = 1 << 12;

/// A play that is walked is given up after so many moves. Each walk of it counts as some more, since
/// it has the excerpt evaluated again.
pub const LONGEST_WALK: usize = 10_000;
pub const MOVES_FOR_A_WALK: usize = 50;
/// A player without a strategy heads only for what is so many moves away at most.
pub const FARTHEST_AIM: usize = 256;
