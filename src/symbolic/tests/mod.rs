mod engines;
mod errors;
mod integers;
mod limits;
mod proofs;
