//! Checks a solution by fixing each strategy and looking for a bad cycle in what is left.
//! It shares no algorithm with the solvers.
