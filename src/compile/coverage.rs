//! Lets a property test show that it has reached the paths that only large programs take.
//! Outside tests, [`Path::note`] does nothing.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    TooManyReads,
    KeyTooLarge,
    TablesFull,
    MemoHit,
    ListUsed,
    ListTooCostly,
    ListsFull,
    ListGivenUp,
    ListMetError,
    ShorterListFound,
    InvariantArguments,
    FullBatch,
    DirectVertices,
    NarrowVertices,
    HashedVertices,
    PatternIndexed,
    PatternIndexesFull,
    EdgesBySources,
    EdgesBySearch,
    EdgesByPredecessors,
    TargetsKept,
    TargetsFull,
    SelectionShared,
    CostShared,
}

#[cfg(test)]
thread_local! {
    /// A bit for each path that this thread has taken.
    static TAKEN: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

impl Path {
    #[inline(always)]
    pub fn note(self) {
        #[cfg(test)]
        TAKEN.set(TAKEN.get() | 1 << self as u32);
    }
}

/// Fails unless the paths have been taken on this thread since the last call.
#[cfg(test)]
#[track_caller]
pub fn assert_taken(paths: &[Path]) {
    let taken = TAKEN.take();
    let missed = Vec::from_iter(paths.iter().filter(|&&path| taken >> path as u32 & 1 == 0));
    assert!(missed.is_empty(), "never taken: {missed:?}");
}
