//! Other tools' file formats: PGSolver, JSON and DOT.
