//! Every threshold of the solvers, with the reason for its value.
//!
//! None decides who wins or what the optimal bound is: they choose between ways to the same answer,
//! or say how much optional work is worth doing. The second value of each `tuned` is for the
//! property tests, whose games have a few dozen vertices.

use crate::tuning::tuned;

// Attractors

/// The vertices whose predecessors are fetched together: enough to keep the memory busy, and few
/// enough for their edges to stay in the first cache.
pub const BATCH: usize = tuned(128, 4);
/// A smaller batch has too few cache misses to overlap.
pub const WORTH_PREFETCHING: usize = tuned(8, 2);

// Checks of invariants

/// Debug builds check invariants only in arenas with at most this many edges, since a check may
/// take quadratic time after every step. The property tests afford more.
pub const MOST_CHECKED_EDGES: usize = tuned(48, 128);
/// A check that tries every subset of a subgame takes only subgames of up to this many vertices.
pub const MOST_ENUMERATED_VERTICES: usize = 6;

// Splitting into components

/// What is left of a component this small is solved as it is: splitting it would cost more.
pub const SMALL_COMPONENT: usize = tuned(12, 3);
/// The vertices that are sampled to tell whether an arena's edges are short.
pub const EDGE_SAMPLES: usize = tuned(256, 8);
/// An edge is short if the numbers of its ends differ by at most this, so that their data lie in
/// the same few cache lines. An arena with no more vertices is too small to be worth splitting
/// before the first attempt.
pub const SHORT_EDGE: u32 = tuned(64, 4);
/// Edges count as short if fewer than one sampled vertex in this many has a long one.
pub const LONG_EDGE_RARITY: usize = 4;
/// The edges in the first neighborhood, for each vertex that has lost an edge. That holds one link
/// of the chains in Jurdziński's games.
pub const FIRST_NEIGHBORHOOD: usize = tuned(32, 4);
/// With this factor, all neighborhoods that find nothing cost a third more than the last.
pub const NEIGHBORHOOD_GROWTH: usize = 4;
/// A neighborhood has at most one edge for this many vertices of a whole round. A larger one would
/// cost a good part of the round, which unlike the neighborhood is sure to make progress.
pub const VERTICES_PER_NEARBY_EDGE: usize = 2;

// Classical parity

/// How often Zielonka's algorithm may pass over a subgame before the race begins. Ordinary games
/// need fewer passes, and so never pay for sorting their vertices and setting up the racers.
pub const ZIELONKA_PASSES: usize = tuned(24, 3);
/// How often it may pass over an arena with long edges before that is split, which costs about as
/// much.
pub const ZIELONKA_PASSES_BEFORE_SPLITTING: usize = tuned(8, 2);
/// What a racer spends in one turn, for each vertex: enough to make up for the cold cache that a
/// turn begins with.
pub const TURN_PER_VERTEX: usize = tuned(16, 2);
/// What the race charges for a unit of a racer's work. The prices are about in the ratio of the
/// times that the units take, so that all racers but justification get the same time. This unit is
/// the quickest.
pub const PROMOTION_PRICE: usize = 2;
/// Its unit takes about one and a half times as long as that of promotion.
pub const TANGLE_LEARNING_PRICE: usize = 3;
/// Its unit takes about two and a half times as long as that of promotion.
pub const LAZY_ZIELONKA_PRICE: usize = 5;
/// Twice what its unit takes, so that it gets half the time of the others. Where justification is
/// the fastest racer it ends the race early, so more time for it would mostly be wasted.
pub const JUSTIFICATION_PRICE: usize = 6;
/// The vertices that share one mark of emptiness in an ordered set. A block is scanned in a few
/// cache lines, and so are the marks of a set of 65,000 vertices.
pub const SET_BLOCK: usize = tuned(256, 4);

// Parity with costs

/// If this many passes have each removed something, a chain is probably falling link by link. It is
/// then quicker to look near the last removals and to split what is left than to go on passing.
pub const TOLERANCE_PASSES: usize = tuned(6, 2);
/// The rounds of Algorithm 1 on an arena with long edges before it is split. Random games need no
/// more.
pub const ROUNDS_BEFORE_SPLITTING: usize = tuned(3, 1);
/// How often only the free core of a layer is solved, before the whole layer is copied and solved.
/// Cores are usually small, but each may uncover just one more, and that would take quadratic time.
pub const ATTEMPTS_ON_THE_CORE: usize = tuned(2, 1);

// Streett

/// A part of a subgame that requests at most this many pairs is left to the recursion, and not cut
/// away as idle. That is cheap, and gives smaller strategies than serving pairs on demand.
pub const FEW_PAIRS: usize = tuned(3, 1);
/// With more tracked pairs than this, not counting dominated ones, the product can have over 65,000
/// states for each vertex. So Player 0 is first asked to keep few of them open.
pub const MANY_PAIRS: usize = tuned(16, 2);
/// How few, in turn. The number of sets of open pairs is then about squared each time, so the
/// attempts that fail cost little next to the one after them.
pub const MOST_OPEN_PAIRS: &[usize] = tuned(&[1, 2, 4], &[1, 2]);

// Work that nobody asked for

/// The most edges, times kinds of request, of a game that gets caveats, and a lower bound without
/// `--optimal`. Each takes a pass over the edges for each kind, which is then well under a second.
pub const MOST_UNASKED_WORK: usize = 2_000_000;
/// The states that the search for caveats may have in any game, and then for each vertex. It then
/// costs about as much as reading the game.
pub const CAVEAT_STATES: (usize, usize) = (10_000, 4);
/// The most nodes of a finite-state strategy that is built only to annotate the source.
pub const CHEAP_NODES: u64 = 200_000;
/// In a larger arena no such strategy is tried, as it tends to have ten nodes for each vertex.
pub const CHEAP_VERTICES: usize = 20_000;
/// Nor with more pairs of a vertex and a kind of request: building one takes a step for each.
pub const CHEAP_VERTICES_TIMES_KINDS: usize = 1_000_000;

// Deadlines and bounds

/// The states that a step which may come to nothing can have in any game. They take milliseconds.
pub const STATES_FOR_A_TRY: usize = tuned(20_000, 16);
/// Beyond those, a round robin may have this many nodes for each node of the first strategy. If no
/// optimum is asked for, it should not cost much more than that strategy did.
pub const ROUND_ROBIN_GROWTH: usize = 2;
/// If one is, it is still far cheaper than the search that it may save.
pub const ROUND_ROBIN_GROWTH_IF_ASKED: usize = 20;
/// The search against bursts is only worth its while as long as it has a few states for each
/// vertex.
pub const BURST_STATES_PER_VERTEX: usize = 4;
/// An objective without its deadlines is only worth solving if its product is about the size of the
/// arena, as it is when the vertices say what is open.
pub const RELAXED_STATES_PER_VERTEX: usize = 16;
/// A guess for a deadline is this many times the last one. One that is too large costs little more
/// than the right one, and each that is too small costs a refutation.
pub const GUESS_GROWTH: u128 = 4;
/// With fewer kinds of request, the search soon comes to a state that it has seen, and rounding the
/// deadlines would only be a detour.
pub const FEWEST_ROUNDED_KINDS: usize = tuned(13, 2);
/// The states of the search under rounded deadlines, for the square of the kinds. Their longest period
/// grows with the kinds, and the waits take a number of periods to fall into step that does too.
pub const ROUNDED_STATES_PER_SQUARE: usize = tuned(100, 10);
/// With this factor, all earlier turns of a method cost a third of its last.
pub const TURN_GROWTH: u64 = 4;
/// With more kinds of request, a vector of waits takes more room than the product of a parity
/// game, which remembers only the requests that matter.
pub const MOST_SEARCHED_KINDS: usize = tuned(256, 3);
/// If this many states at one vertex have each outgrown the one before, a cheap loop is counting up
/// to a large bound, and the product of waits will be quicker.
pub const MOST_GROWTH: u32 = tuned(2_000, 100);
/// Once this many halves of the interval are refuted in a row, the known strategy is likely to be
/// optimal, and the next candidate is just below its guarantee.
pub const HALVES_BEFORE_A_LEAP: u32 = 2;
/// The vertices that a search for Player 1's way back looks at. A round of a model has far fewer.
pub const DETOUR_HORIZON: usize = tuned(32, 6);
/// A shorter antichain is faster to scan than to split.
pub const LONGEST_LIST: usize = tuned(32, 2);
/// The search begins to count the answers that are due once it has learned a nogood for each vertex,
/// and this many more. Getting ready for that has then cost no more than the search so far.
pub const NOGOODS_BEFORE_COUNTING: usize = tuned(32, 0);
/// How many answers it looks ahead. Further on, the work that is due has nearly always fallen behind
/// the time.
pub const COUNTED_ANSWERS_PER_KIND: usize = tuned(8, 2);
/// If work comes faster than time passes, it catches up in the end, and the first state is refuted.
pub const COUNTED_ANSWERS_WHEN_OVERLOADED: usize = tuned(4096, 16);
