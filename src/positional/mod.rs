//! Section 5 of the paper: from finite-state strategies to positional ones.
