mod engines;
mod errors;
mod integers;
mod proofs;
