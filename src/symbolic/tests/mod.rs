mod engines;
mod integers;
mod proofs;
