//! The plays that a strategy allows, and what can be read off them: cycles, waits, and examples to
//! show.
//!
//! All of it works on a [`Graph`] in which the strategy is already fixed, so nothing here solves a
//! game. The verifier rests on it. No solver uses any of it, so that a fault here cannot hide one
//! there.

mod components;
mod cycles;
mod defeat;
mod graph;
mod lasso;
mod longest_wait;
mod open_requests;
mod overrun;
mod pursuit;
mod round;
mod timely;
mod track;
mod waits;
mod walks;

pub use components::{Neighbors, components};
pub use cycles::{Judgment, accepted_component, fair_cycle, has_fair_play, tour};
pub use defeat::{Defeat, Ending, Loss, Losses};
pub use graph::{Graph, Node, Step, trace_back};
pub use lasso::{Play, cost_along};
pub use longest_wait::{LongestWait, Scope, longest_wait};
pub use open_requests::{Events, OpenRequests, Request, raised_at};
pub use overrun::{Overrun, Trail};
pub use round::Round;
pub use track::Track;
pub use waits::{OpenPaths, Stall};
pub use walks::{Heights, any_play};
