//! The values that decide how fast compiling is, and how much memory it takes for that.
//!
//! None of them changes a model, though they bear on how many steps it takes. Most are
//! `tuned(real, in unit tests)`: the small values take small programs down the paths of large ones,
//! and [`coverage`](super::coverage) shows that they do. The limits that the manual documents are
//! not here, but where they are enforced.

use crate::tuning::tuned;

// Analysis of terms

/// A term that reads more locals, or parts of them, gets no table. Its key would be too large in
/// any case, and the list of reads is searched for each read that is added.
pub const MOST_READS: usize = tuned(12, 4);

/// The elements of a constant array up to this length are read to bound `ARRAY[i]`. That is done
/// anew at each mention of the array, so it has to be brief.
pub const LONGEST_ARRAY_BOUNDED: usize = tuned(256, 4);

/// A term that reads no local is evaluated at once if it takes at most so many steps. It may stand
/// in a branch that is never taken, so a costlier one gets a memo and waits until it is needed.
pub const MOST_STEPS_FOLDED: u64 = tuned(64, 8);

// Keys and tables

/// Each lookup reads every digit of its key, so a key of more saves little over most terms.
pub const MOST_DIGITS: usize = tuned(16, 5);

/// A local of more parts is not searched for digits. It is four times [`MOST_DIGITS`], since the
/// records and arrays around the digits count as parts too.
pub const MOST_PARTS_IN_KEY: u64 = 4 * MOST_DIGITS as u64;

/// The words of all tables of a program together: 64 MiB, which is little beside an arena that
/// needs so many.
pub const MOST_TABLE_WORDS: usize = tuned(1 << 23, 1 << 9);

// Memos

/// A term of fewer steps is as quick to evaluate as to look up.
pub const FEWEST_STEPS_MEMOIZED: u64 = 5;

/// A memo may have so many rows for each step of its term. A large table misses the cache, which
/// only a costly term makes up for.
pub const MEMO_ROWS_PER_STEP: u64 = tuned(1 << 11, 1 << 4);

/// The rows of one memo: 2 MiB of scalars, so that one table does not crowd out the others.
pub const MOST_MEMO_ROWS: u64 = tuned(1 << 18, 1 << 8);

/// The scalars of a record or an array in a memo. Each lookup copies them all.
pub const WIDEST_MEMO_ROW: usize = tuned(16, 2);

// Indexes of loops

/// Each start of a loop may have to ask all of its indexes, and to build a list for each.
pub const MOST_INDEXES_PER_LOOP: usize = tuned(4, 2);

/// The rows of one index: 16 MiB, a quarter of [`MOST_TABLE_WORDS`]. That is more than for a memo,
/// since one lookup saves a whole loop.
pub const MOST_INDEX_ROWS: u64 = tuned(1 << 22, 1 << 8);

/// A clause that an earlier one may guard is run without that guard only if it is estimated at no
/// more than so many steps: the guard may be there to avoid its cost. `eval/indexes` says what
/// happens if the estimate is far too low.
pub const MOST_STEPS_UNGUARDED: u64 = tuned(200, 30);

/// The estimated steps of building one list. It is a small part of the steps that one vertex may
/// take by default, so an index that turns out useless delays a run only briefly.
pub const MOST_STEPS_PER_LIST: u128 = tuned(1 << 24, 1 << 9);

/// The same for a loop of `any` or `all`. That may stop at its first value, and then all of the
/// building is waste.
pub const MOST_STEPS_PER_LIST_IF_STOPPING_EARLY: u128 = tuned(1 << 16, 1 << 6);

/// No list is begun once the lists and their entries together are more than this: 64 MiB of
/// entries, as much as [`MOST_TABLE_WORDS`].
pub const MOST_LIST_ENTRIES: usize = tuned(1 << 23, 1 << 6);

/// A list with more than half of the domain is given up, since it saves less than it takes in
/// memory. One of at most so many entries takes too little for that to matter.
pub const ENTRIES_ALWAYS_KEPT: usize = tuned(64, 2);

/// A list of so few entries is used at once. Going through it costs about as much as asking a
/// further index.
pub const FEW_ENTRIES: usize = tuned(8, 1);

/// So is a list with at most one in so many values of the domain, which has made most of the gain
/// that there is to make.
pub const VALUES_PER_ENTRY_IF_SELECTIVE: usize = 8;

// Evaluation

/// Steps between two looks at the limits and the clock. They take well under a millisecond, and
/// the look is nothing beside them.
pub const STEPS_PER_REVIEW: i64 = tuned(1 << 16, 1 << 8);

/// The steps that one evaluator of a debug build spends on checking its tables. In property tests
/// that covers small programs in full, and elsewhere it adds no time that one would notice.
pub const STEPS_FOR_RECHECKS: u64 = tuned(1 << 16, 1 << 18);

// Unfolding

/// Targets that are looked up together. It is more than the cache misses that a processor keeps in
/// flight, and their results still fit in a few cache lines.
pub const TARGETS_PER_BATCH: usize = tuned(32, 3);

/// The targets of vertices that are kept for their other copies: 64 MiB. Beyond that, moves are
/// evaluated for each copy, as they would be with the memory among the parameters.
pub const MOST_TARGET_WORDS_KEPT: usize = tuned(1 << 23, 1 << 5);

/// The vertices of a family are found in an array by their packed arguments while the greatest is
/// below so many for each member. At four bytes an entry, it spends up to 256 bytes on a member to
/// save hashing and probing.
pub const DIRECT_ENTRIES_PER_MEMBER: u64 = tuned(32, 4);

/// The length of such an array: 256 MiB.
pub const MOST_DIRECT_ENTRIES: u64 = tuned(1 << 26, 1 << 6);

/// A smaller family is quicker to match against a pattern one by one than to index.
pub const FEWEST_MEMBERS_INDEXED: usize = tuned(32, 3);

/// The indexes for patterns together may have so many entries for each vertex, which keeps them
/// in proportion to the arena.
pub const PATTERN_ENTRIES_PER_VERTEX: usize = tuned(2, 1);

/// They may always have so many: 128 MiB.
pub const FREE_PATTERN_ENTRIES: usize = tuned(1 << 24, 1 << 4);

/// A cost rule finds its edges from their targets if it has so many sources for each. That may take
/// the lists of predecessors, which cost a pass over all edges.
pub const SOURCES_PER_TARGET: usize = tuned(64, 8);

/// With fewer sources, each is searched for an edge to the target, and no such lists are needed.
pub const FEWEST_SOURCES_FOR_PREDECESSORS: usize = tuned(64, 12);

// Advice on an arena. These choose which advice is given, so tests keep them.

/// A smaller arena is unfolded and solved at once, so its needless vertices are not worth a word.
pub const FEWEST_VERTICES_ADVISED: usize = 10_000;

/// Each set that an objective avoids or aims at takes a search of the arena to try as a `stop`.
pub const MOST_ENDINGS_TRIED: usize = 16;

/// A parameter or a memory with fewer values is not what makes an arena too large.
pub const FEWEST_VALUES_BLAMED: usize = 10;

/// The vertices of a family whose values are counted after a limit, which takes a millisecond for
/// each parameter.
pub const MOST_VALUES_SAMPLED: usize = 100_000;

/// Where all claims are under policies, `check` looks for the faults of the whole game only if it
/// has at most so many vertices, which takes some hundredths of a second.
pub const MOST_VERTICES_UNCLAIMED: u64 = 100_000;

// Syntax errors with two readings. These two choose which advice is given, so tests keep them.

/// Each trial of a reading checks the whole file again, so only the first errors get one.
pub const MOST_TRIALS: usize = 8;

/// The length of the file times its trials, so that the errors of a huge file come at once.
pub const MOST_BYTES_TRIED: usize = 1 << 20;
