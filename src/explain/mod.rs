//! Plays that show why the winner wins, and how they are told.
