//! Translation between `.game` and PGSolver files.
