//! Writes a model as a `.game` file without parameters, or as a PGSolver file.

mod game;
mod pg;

pub use game::GameFile;
pub use pg::PgFile;
