//! A game between the user and a computed strategy.
